//! What the catalog knows of a loaded edition: all that the generator would have written for it.

use std::path::Path;
use std::string::ToString;

use asterix_spec::catalog;
use asterix_spec::errata::Action;
use asterix_spec::layout::Layout;
use asterix_spec::rules::Rules;
use asterix_spec::wording::printable;

use super::program::program;
use super::{keep, keep_all, keep_one};
use crate::expansion::{self, ExpansionEntry};
#[cfg(feature = "describe")]
use crate::label::{Kind, Label};
use crate::record::{self, EditionEntry};
use crate::{Edition, Erratum};

/// A spec on its way into the catalog.
pub(super) struct Lowered<'a> {
    pub layout: &'a Layout<'a>,
    pub rules: &'a Rules,
    /// `None` for the text of a built-in edition.
    pub file: Option<&'a Path>,
}

impl Lowered<'_> {
    pub(super) fn edition_entry(&self) -> &'static EditionEntry {
        keep_one(EditionEntry {
            edition: self.edition(),
            engine: record::Engine::Interpreted(keep_one(program(self.layout, self.rules))),
            layout_digest: catalog::layout_digest(self.layout),
            starts_with_sender: catalog::starts_with_sender(self.layout),
            expansion_key: catalog::expansion_item(self.layout)
                .map(|index| keep(&self.layout.items[index].name)),
            #[cfg(feature = "describe")]
            labels: labels(&catalog::labels(self.layout, self.rules)),
        })
    }

    pub(super) fn expansion_entry(&self) -> &'static ExpansionEntry {
        keep_one(ExpansionEntry {
            edition: self.edition(),
            engine: expansion::Engine::Interpreted(keep_one(program(self.layout, self.rules))),
            #[cfg(feature = "describe")]
            labels: labels(&catalog::labels(self.layout, self.rules)),
        })
    }

    fn edition(&self) -> Edition {
        let spec = self.layout.spec;
        Edition {
            category: spec.category,
            number: keep(&spec.edition.to_string()),
            title: keep(&printable(&spec.title)),
            date: keep(&spec.date.to_string()),
            errata: keep_all(spec.errata.iter().map(|erratum| Erratum {
                item: keep(&erratum.reference()),
                is_corrected: erratum.action == Action::Correct,
                sentence: keep(&erratum.to_string()),
            })),
            file: self.file.map(|path| keep(&path.to_string_lossy())),
        }
    }
}

#[cfg(feature = "describe")]
fn labels(all: &[catalog::Label]) -> &'static [Label] {
    keep_all(all.iter().map(|label| Label {
        name: keep(&label.name),
        word: asterix_core::rt::first_eight(label.name.as_bytes()),
        title: keep(&label.title),
        kind: match &label.kind {
            catalog::Kind::Plain => Kind::Plain,
            catalog::Kind::Raw(bits) => Kind::Raw(*bits),
            catalog::Kind::Table => Kind::Table,
            catalog::Kind::Quantity(unit) => Kind::Quantity(keep(unit)),
            catalog::Kind::Time => Kind::Time,
            catalog::Kind::Fields(members) => Kind::Fields(labels(members)),
        },
        meanings: keep_all(label.meanings.iter().map(|(a, b, text)| (*a, *b, keep(text)))),
        is_list: label.is_list,
    }))
}
