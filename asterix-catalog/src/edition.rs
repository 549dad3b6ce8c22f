//! What identifies an edition.

use crate::Erratum;

/// An edition of a category, or of its Reserved Expansion Field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edition {
    pub(crate) category: u8,
    pub(crate) number: &'static str,
    pub(crate) title: &'static str,
    pub(crate) date: &'static str,
    pub(crate) errata: &'static [Erratum],
    pub(crate) file: Option<&'static str>,
}

impl Edition {
    /// The category.
    pub fn category(&self) -> u8 {
        self.category
    }

    /// The edition's number, such as `"1.3"`.
    pub fn number(&self) -> &'static str {
        self.number
    }

    /// The title of the specification.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The date of the edition, as `2021-09-27`.
    pub fn date(&self) -> &'static str {
        self.date
    }

    /// The known faults of its published spec: those that are corrected, and those to beware of.
    pub fn errata(&self) -> &'static [Erratum] {
        self.errata
    }

    /// The spec file that it was loaded from, unless it is built in.
    pub fn file(&self) -> Option<&'static str> {
        self.file
    }
}

/// The `Edition` of a generated `Record` or `Expansion`.
macro_rules! built_in {
    (
        $root:ty, $title:literal, $date:literal,
        [$(($item:literal, $is_corrected:literal, $sentence:literal),)*]
    ) => {
        $crate::Edition {
            category: <$root>::CATEGORY,
            number: <$root>::EDITION,
            title: $title,
            date: $date,
            errata: &[$($crate::Erratum {
                item: $item,
                is_corrected: $is_corrected,
                sentence: $sentence,
            },)*],
            file: None,
        }
    };
}
pub(crate) use built_in;
