//! The static tables of titles, units and meanings.

use asterix_core::rt::first_eight;

/// Describes an item, a field, or one form of a `case`. A list has the label of its entries.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// For a form, the name and then the form: `NATURE(1)`.
    pub name: Text,
    /// Its first eight octets.
    pub word: u64,
    pub title: Text,
    pub kind: Kind,
    pub meanings: Meanings,
    pub is_list: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Plain,
    /// Of this many bits.
    Raw(u8),
    Table,
    Quantity(Text),
    Time,
    Fields(&'static [Label]),
}

type Text = &'static str;
/// A first and a last raw value, and what those mean.
type Meanings = &'static [(i128, i128, Text)];

#[allow(dead_code, reason = "the specs decide which kinds occur")]
impl Label {
    pub(crate) const fn plain(name: Text, title: Text) -> Self {
        let word = first_eight(name.as_bytes());
        Self { name, word, title, kind: Kind::Plain, meanings: &[], is_list: false }
    }

    pub(crate) const fn raw(name: Text, title: Text, bits: u8) -> Self {
        Self { kind: Kind::Raw(bits), ..Self::plain(name, title) }
    }

    pub(crate) const fn table(name: Text, title: Text, meanings: Meanings) -> Self {
        Self { kind: Kind::Table, meanings, ..Self::plain(name, title) }
    }

    pub(crate) const fn quantity(name: Text, title: Text, unit: Text) -> Self {
        Self { kind: Kind::Quantity(unit), ..Self::plain(name, title) }
    }

    pub(crate) const fn time(name: Text, title: Text) -> Self {
        Self { kind: Kind::Time, ..Self::plain(name, title) }
    }

    pub(crate) const fn fields(name: Text, title: Text, fields: &'static [Self]) -> Self {
        Self { kind: Kind::Fields(fields), ..Self::plain(name, title) }
    }

    pub(crate) const fn meanings(self, meanings: Meanings) -> Self {
        Self { meanings, ..self }
    }

    pub(crate) const fn list(self) -> Self {
        Self { is_list: true, ..self }
    }

    #[inline]
    pub(crate) fn members(&self) -> &'static [Self] {
        if let Kind::Fields(members) = self.kind { members } else { &[] }
    }
}
