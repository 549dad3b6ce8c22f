//! Tells the user of the errata of the editions that are read, once each.

use asterix_catalog::{Codec, Edition, Erratum, Expanded};

pub struct Errata {
    are_wanted: bool,
    /// The editions with errata that have been met, and their cautions that are still to be said.
    met: Vec<(Edition, Vec<Erratum>)>,
}

impl Errata {
    pub fn new(are_wanted: bool) -> Self {
        Self { are_wanted, met: Vec::new() }
    }

    /// What to say about a record that has not been said: the corrections to its edition, and the
    /// cautions about its items.
    #[inline]
    pub fn news(&mut self, record: &Expanded<'_>, codec: Codec) -> Vec<String> {
        let mut news = Vec::new();
        if !codec.edition().errata().is_empty() {
            self.of_edition(codec.edition(), "edition", record, &mut news);
        }
        if let Some(expansion) = record.expansion().and(codec.expansion()) {
            self.of_edition(expansion, "expansion", record, &mut news);
        }
        news
    }

    fn of_edition(
        &mut self,
        edition: Edition,
        kind: &str,
        record: &Expanded<'_>,
        news: &mut Vec<String>,
    ) {
        if !self.are_wanted {
            return;
        }
        // By address, because this is asked for every record.
        let is_it = |(other, _): &(Edition, _)| {
            std::ptr::eq(other.errata(), edition.errata()) && other.number() == edition.number()
        };
        let index = self.met.iter().position(is_it).unwrap_or_else(|| {
            let (corrections, cautions): (Vec<_>, _) =
                edition.errata().iter().partition(|it| it.is_corrected());
            let items: Vec<_> = corrections.iter().map(Erratum::item).collect();
            news.extend((!items.is_empty()).then(|| {
                format!(
                    "note: the published spec of CAT{:03} {kind} {} is corrected at {}; \
                     `asterix list` says how, and --no-errata reads it as published",
                    edition.category(),
                    edition.number(),
                    items.join(", ")
                )
            }));
            self.met.push((edition, cautions));
            self.met.len() - 1
        });
        let due = self.met[index].1.extract_if(.., |caution| caution.concerns(record));
        news.extend(due.map(|caution| format!("warning: {caution}")));
    }
}
