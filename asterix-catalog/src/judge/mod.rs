//! Telling from its blocks which edition a sender uses.

mod fit;
mod trial;
mod verdict;

use alloc::vec::Vec;

use self::trial::Trial;
pub use self::verdict::Verdict;
use crate::{Block, Codec, SacSic};

/// Finds the edition that each sender of one category uses. Nothing on the wire tells it.
///
/// Show it the first blocks of a recording, and then read each block as its verdict says:
///
/// ```
/// use asterix_catalog::{Codec, Judge, blocks};
///
/// # let recording = [23, 0, 6, 0x80, 10, 20];
/// let all: Vec<_> = blocks(&recording).collect::<Result<_, _>>()?;
/// let mut judge = Judge::new(Codec::new(23)?);
/// for block in &all {
///     judge.observe(block);
/// }
/// for block in &all {
///     for record in judge.verdict(block).codec().records(block) {
///         println!("{:?}", record?);
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// On a live feed, use what `observe` returns. The first few blocks of an older edition are then
/// misread, until there is enough evidence.
///
/// Against an edition count blocks that fail, values out of range and records without their sender.
/// Spare bits that are set and unknown extents count little, and never decide alone.
#[derive(Clone, Debug)]
pub struct Judge {
    /// The presumed edition, and then one of each other layout, newest first.
    candidates: Vec<Codec>,
    /// The [`number`] of each sender, sorted. Its trial has the same index.
    senders: Vec<u32>,
    trials: Vec<Trial>,
    /// For a sender that has no trial.
    presumption: Verdict,
}

/// Damage can make up any number of senders.
const SENDERS: usize = 1024;

impl Judge {
    /// A judge that keeps the edition of `presumed` unless another one is clearly better.
    pub fn new(presumed: Codec) -> Self {
        let mut others: Vec<_> =
            presumed.editions().flat_map(|it| presumed.with_edition(it.number())).collect();
        let mut candidates = Vec::from([presumed]);
        while let Some(other) = others.pop() {
            if candidates.iter().all(|it| it.entry.layout_digest != other.entry.layout_digest) {
                candidates.push(other);
            }
        }
        Self {
            candidates,
            senders: Vec::new(),
            trials: Vec::new(),
            presumption: Verdict::presuming(presumed, None),
        }
    }

    /// Takes a block of the category as evidence, and returns the verdict on its sender so far.
    ///
    /// After 512 blocks of a sender the verdict is final, and this costs next to nothing.
    #[inline]
    pub fn observe(&mut self, block: &Block<'_>) -> &Verdict {
        let [presumed, _, ..] = &self.candidates[..] else { return &self.presumption };
        if block.category() != presumed.edition().category() {
            return &self.presumption;
        }
        let sender = presumed.sender(block.body());
        let index = match self.senders.binary_search(&number(sender)) {
            Ok(index) => index,
            Err(_) if self.senders.len() == SENDERS => return &self.presumption,
            Err(index) => {
                self.senders.insert(index, number(sender));
                self.trials.insert(index, Trial::new(*presumed, sender));
                index
            }
        };
        let trial = &mut self.trials[index];
        if !trial.verdict.is_final() {
            trial.hear(&self.candidates, block);
        }
        &trial.verdict
    }

    /// The verdict on the sender of a block, from the evidence so far.
    #[inline]
    pub fn verdict(&self, block: &Block<'_>) -> &Verdict {
        let index = self.senders.binary_search(&number(self.candidates[0].sender(block.body())));
        index.map_or(&self.presumption, |index| &self.trials[index].verdict)
    }
}

/// One number compares without a branch.
#[inline]
fn number(sender: Option<SacSic>) -> u32 {
    sender.map_or(0, |SacSic { sac, sic }| u32::from_be_bytes([0, 1, sac, sic]))
}
