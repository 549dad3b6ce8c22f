//! The evidence about one sender, and what follows from it.

use alloc::vec;
use alloc::vec::Vec;

use super::Verdict;
use super::fit::{Fit, Reading};
use crate::{Block, Codec, SacSic, blocks};

/// How many blocks of a sender are heard. Two editions may differ in one block of a hundred.
const BLOCKS: u32 = 512;
/// An edition must be better in this many blocks to be chosen.
const SEVERAL: u32 = 5;
/// A strong sign counts for this many weak ones.
const STRONG: u32 = 4;
/// How much of a flawless start is kept.
const KEPT_OCTETS: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub verdict: Verdict,
    /// One for each candidate. While the presumed edition is flawless, no other can be better, so
    /// those are not tried and there are none.
    scores: Vec<Score>,
    /// Blocks from that time, which may yet speak against another edition.
    kept: Vec<u8>,
}

/// How one edition fares beside the presumed one. All counts are of blocks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    /// By each fit of the presumed edition, how often this one is better.
    pub mends: [u32; Fit::ALL.len()],
    /// The weight of the blocks in which it is worse.
    against: u32,
    /// Those with a strong sign against it.
    misfits: u32,
    /// The weight of all that speaks against it, for choosing among the others.
    burden: u32,
}

impl Trial {
    pub(super) fn new(presumed: Codec, sender: Option<SacSic>) -> Self {
        let verdict = Verdict { is_final: false, ..Verdict::presuming(presumed, sender) };
        Self { verdict, scores: Vec::new(), kept: Vec::new() }
    }

    pub(super) fn hear(&mut self, candidates: &[Codec], block: &Block<'_>) {
        self.verdict.blocks += 1;
        if self.scores.is_empty() && Reading::new(candidates[0], block).fit(&[]) == Fit::Flawless {
            if self.kept.len() + block.body().len() < KEPT_OCTETS {
                block.write_to(&mut self.kept);
            }
        } else {
            self.scores.resize(candidates.len(), Score::default());
            let kept = core::mem::take(&mut self.kept);
            blocks(&kept).flatten().chain([*block]).for_each(|it| self.compare(candidates, &it));
            self.conclude(candidates);
        }
        if self.verdict.blocks == BLOCKS {
            (self.verdict.is_final, self.scores, self.kept) = (true, vec![], vec![]);
        }
    }

    fn compare(&mut self, candidates: &[Codec], block: &Block<'_>) {
        let readings: Vec<_> = candidates.iter().map(|it| Reading::new(*it, block)).collect();
        let presumed = readings[0].fit(&readings);
        for (score, reading) in self.scores.iter_mut().zip(&readings) {
            let own = reading.fit(&readings);
            // Octets that read only as records from nowhere are no better than damage.
            if own < presumed && own < Fit::Anonymous {
                score.mends[presumed as usize] += 1;
            } else if presumed < own && presumed < Fit::Anonymous {
                score.against += weight(own);
            }
            score.misfits += u32::from(own > Fit::Odd);
            score.burden += weight(own) + own as u32;
        }
    }

    fn conclude(&mut self, candidates: &[Codec]) {
        let others = candidates.iter().zip(&self.scores).skip(1);
        let Some((&other, score)) = others.min_by_key(|(_, score)| score.burden) else { return };
        let better: u32 = score.mends.iter().sum();
        let support: u32 =
            Fit::ALL.iter().zip(score.mends).map(|(&fit, it)| weight(fit) * it).sum();
        // Now and then a damaged block reads under another edition by chance. But most do not.
        let explains = 5 * better >= self.scores[0].misfits;
        let fits_better = explains && support > 2 * score.against;
        self.verdict.better = fits_better.then_some((other, *score));
        self.verdict.is_clear = fits_better
            && support >= 4 * score.against
            && better - score.mends[Fit::Odd as usize] >= SEVERAL;
    }
}

fn weight(fit: Fit) -> u32 {
    match fit {
        Fit::Flawless => 0,
        Fit::Odd => 1,
        Fit::OutOfRange | Fit::Anonymous | Fit::Fails => STRONG,
    }
}
