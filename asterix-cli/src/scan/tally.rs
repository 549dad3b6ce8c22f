//! The counts behind the closing summary, and the advice that follows from them.

use std::collections::BTreeMap;

use asterix_catalog::{Codec, Edition};

use crate::words::count;

/// How many unknown categories the summary names.
const CATEGORIES_NAMED: usize = 12;

#[derive(Default)]
pub(super) struct Tally {
    pub records: u64,
    pub faults: u64,
    /// What to advise if a category is unknown.
    how_to_add: &'static str,
    /// Blocks, by category.
    unknown: BTreeMap<u8, u64>,
    /// By category and the option that would choose another edition.
    failures: BTreeMap<(u8, &'static str), Failures>,
}

/// Blocks that failed under the chosen edition, and how many of them each other one reads.
struct Failures {
    blocks: u64,
    /// Oldest first.
    others: Vec<(&'static str, Codec, u64)>,
}

impl Tally {
    pub fn new(how_to_add: &'static str) -> Self {
        Self { how_to_add, ..Self::default() }
    }

    pub fn unknown_block(&mut self, category: u8) {
        *self.unknown.entry(category).or_default() += 1;
    }

    /// Counts a damaged block; `reads` tries it under another codec.
    pub fn failed_edition(&mut self, codec: Codec, reads: impl Fn(Codec) -> bool) {
        let other = |edition: Edition| codec.with_edition(edition.number()).ok();
        self.failed("--edition", codec.edition(), codec.editions(), other, reads);
    }

    /// Counts a block in which a Reserved Expansion Field failed.
    pub fn failed_expansion(&mut self, codec: Codec, reads: impl Fn(Codec) -> bool) {
        let other = |edition: Edition| codec.with_expansion(edition.number()).ok();
        if let Some(chosen) = codec.expansion() {
            self.failed("--ref", chosen, codec.expansions(), other, reads);
        }
    }

    fn failed(
        &mut self,
        option: &'static str,
        chosen: Edition,
        editions: impl Iterator<Item = Edition>,
        codec_of: impl Fn(Edition) -> Option<Codec>,
        reads: impl Fn(Codec) -> bool,
    ) {
        let failures = self.failures.entry((chosen.category(), option)).or_insert_with(|| {
            let others = editions
                .filter(|other| *other != chosen)
                .filter_map(|other| Some((other.number(), codec_of(other)?, 0)));
            Failures { blocks: 0, others: others.collect() }
        });
        failures.blocks += 1;
        for (_, codec, blocks_read) in &mut failures.others {
            *blocks_read += u64::from(reads(*codec));
        }
    }

    pub fn has_undecoded(&self) -> bool {
        self.faults > 0 || !self.unknown.is_empty()
    }

    pub fn count(&self) -> String {
        let decoded = format!("decoded {}", count(self.records, "record"));
        match self.faults {
            0 => decoded,
            faults => format!("{decoded}; the data is damaged in {}", count(faults, "place")),
        }
    }

    pub fn advice(&self) -> impl Iterator<Item = String> {
        let editions = self.failures.iter().filter_map(|((category, option), failures)| {
            let (number, _, read) = failures.others.iter().max_by_key(|(.., read)| read)?;
            let blocks = count(failures.blocks, &format!("failed CAT{category:03} block"));
            // A few damaged blocks read under another edition by chance.
            (2 * read >= failures.blocks).then(|| {
                format!(
                    "edition {number} reads {read} of {blocks}: try {option} {category}={number}"
                )
            })
        });
        editions.chain(self.unknown_note())
    }

    fn unknown_note(&self) -> Option<String> {
        let name = |(category, blocks): (&u8, &u64)| {
            format!("CAT{category:03} ({})", count(*blocks, "block"))
        };
        let mut names: Vec<_> = self.unknown.iter().take(CATEGORIES_NAMED).map(name).collect();
        let others: u64 = self.unknown.values().skip(CATEGORIES_NAMED).sum();
        if others > 0 {
            names.push(format!("others ({})", count(others, "block")));
        }
        (!names.is_empty())
            .then(|| format!("not built in: {}; {}", names.join(", "), self.how_to_add))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edition_that_reads_the_most_failed_blocks_is_advised() {
        let chosen = Codec::new(32).unwrap().with_edition("1.2").unwrap();
        let mut tally = Tally::default();
        tally.failed_edition(chosen, |_| false);
        assert_eq!(tally.advice().next(), None);
        tally.failed_edition(chosen, |other| other.edition().number() == "1.0");
        tally.failed_edition(chosen, |_| false);
        assert_eq!(tally.advice().next(), None);
        tally.failed_edition(chosen, |_| true);
        assert_eq!(
            Vec::from_iter(tally.advice()),
            ["edition 1.0 reads 2 of 4 failed CAT032 blocks: try --edition 32=1.0"]
        );
    }
}
