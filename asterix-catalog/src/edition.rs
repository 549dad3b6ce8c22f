//! What identifies an edition.

/// An edition of a category, or of its Reserved Expansion Field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edition {
    pub(crate) category: u8,
    pub(crate) number: &'static str,
    pub(crate) title: &'static str,
    pub(crate) date: &'static str,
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
}
