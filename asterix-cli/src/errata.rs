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

    /// Whether there can be any [`news`](Self::news).
    #[inline]
    pub fn may_concern(record: &Expanded<'_>, codec: &Codec) -> bool {
        !codec.edition().errata().is_empty() || record.expansion().is_some()
    }

    /// What to say about a record that has not been said: the corrections to its edition, and the
    /// cautions about its items.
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

    /// Adds advice to the cause for which a line is refused, if it names a corrected field.
    pub fn explain(cause: String, codec: Codec) -> String {
        let editions = [codec.edition()].into_iter().chain(codec.expansions());
        let mut errata = editions.flat_map(|it| it.errata());
        match errata.find(|it| it.is_corrected() && cause.starts_with(it.item())) {
            Some(erratum) => format!(
                "{cause}; {} is corrected, so JSON with the published values needs --no-errata",
                erratum.item()
            ),
            None => cause,
        }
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
            let (corrections, mut cautions): (Vec<_>, Vec<_>) =
                edition.errata().iter().partition(|it| it.is_corrected());
            let is_said = |it: &Erratum| self.met.iter().any(|(met, _)| met.errata().contains(it));
            cautions.retain(|it| !is_said(it) || self.met.iter().any(|(_, due)| due.contains(it)));
            let items: Vec<_> =
                corrections.iter().filter(|it| !is_said(it)).map(Erratum::item).collect();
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
        while let Some(&caution) = self.met[index].1.iter().find(|it| it.concerns(record)) {
            news.push(format!("warning: {caution}"));
            // Several editions may share it.
            self.met.iter_mut().for_each(|(_, due)| due.retain(|it| *it != caution));
        }
    }
}
