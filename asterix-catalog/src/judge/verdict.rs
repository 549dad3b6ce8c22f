//! What the judge has found about one sender.

use core::fmt;

use super::fit::Fit;
use super::trial::Score;
use crate::{Codec, SacSic};

/// The edition of one sender, as far as its blocks tell; see [`Judge`](crate::Judge).
///
/// It displays as the evidence, such as `edition 2.1 fits better than 2.7, under which 15 of 512
/// blocks fail`.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub(super) sender: Option<SacSic>,
    pub(super) presumed: Codec,
    pub(super) better: Option<(Codec, Score)>,
    pub(super) is_clear: bool,
    pub(super) is_final: bool,
    pub(super) blocks: u32,
}

impl Verdict {
    pub(super) fn presuming(presumed: Codec, sender: Option<SacSic>) -> Self {
        Self { sender, presumed, better: None, is_clear: false, is_final: true, blocks: 0 }
    }

    /// The codec to read the sender's blocks with: the presumed one, unless the case
    /// [is clear](Self::is_clear).
    #[inline]
    pub fn codec(&self) -> Codec {
        self.better().filter(|_| self.is_clear).unwrap_or(self.presumed)
    }

    /// An edition that fits better than the presumed one, even if on little evidence.
    #[inline]
    pub fn better(&self) -> Option<Codec> {
        self.better.map(|(codec, _)| codec)
    }

    /// Whether that edition is clearly better, over several blocks.
    #[inline]
    pub fn is_clear(&self) -> bool {
        self.is_clear
    }

    /// Whether further blocks cannot change it.
    #[inline]
    pub fn is_final(&self) -> bool {
        self.is_final
    }

    /// The sender that it is about. Blocks that do not start with theirs are judged together.
    #[inline]
    pub fn sender(&self) -> Option<SacSic> {
        self.sender
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let presumed = self.presumed.edition().number();
        let Some((better, score)) = self.better else {
            return write!(f, "no edition fits better than {presumed}");
        };
        write!(
            f,
            "edition {} fits better than {presumed}, under which",
            better.edition().number()
        )?;
        let signs = [
            (Fit::Fails, "fails", "fail"),
            (Fit::Anonymous, "lacks its SAC/SIC", "lack their SAC/SIC"),
            (Fit::OutOfRange, "has values out of range", "have values out of range"),
            (
                Fit::Odd,
                "has spare bits set or unknown extents",
                "have spare bits set or unknown extents",
            ),
        ];
        let found = signs.into_iter().filter(|(fit, ..)| score.mends[*fit as usize] > 0);
        for (index, (fit, one, several)) in found.enumerate() {
            let count = score.mends[fit as usize];
            let sign = if count == 1 { one } else { several };
            match (index, self.blocks) {
                (0, 1) => write!(f, " the only block {sign}"),
                (0, blocks) => write!(f, " {count} of {blocks} blocks {sign}"),
                _ => write!(f, ", and {count} {sign}"),
            }?;
        }
        Ok(())
    }
}
