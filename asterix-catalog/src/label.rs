//! The static tables of titles, units and meanings.

/// Describes an item, a field, or one form of a `case`. A list has the label of its entries.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// For a form, the name and then the form: `NATURE(1)`.
    pub name: &'static str,
    pub title: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Plain,
    /// First value, last value and their meaning.
    Table(&'static [(u64, u64, &'static str)]),
    Quantity(&'static str),
    Time,
    Fields(&'static [Label]),
}

type Text = &'static str;

#[allow(dead_code, reason = "the specs decide which kinds occur")]
impl Label {
    pub(crate) const fn plain(name: Text, title: Text) -> Self {
        Self { name, title, kind: Kind::Plain }
    }

    pub(crate) const fn table(
        name: Text,
        title: Text,
        meanings: &'static [(u64, u64, Text)],
    ) -> Self {
        Self { name, title, kind: Kind::Table(meanings) }
    }

    pub(crate) const fn quantity(name: Text, title: Text, unit: Text) -> Self {
        Self { name, title, kind: Kind::Quantity(unit) }
    }

    pub(crate) const fn time(name: Text, title: Text) -> Self {
        Self { name, title, kind: Kind::Time }
    }

    pub(crate) const fn fields(name: Text, title: Text, fields: &'static [Self]) -> Self {
        Self { name, title, kind: Kind::Fields(fields) }
    }
}
