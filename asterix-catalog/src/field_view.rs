//! A look at the fields of a record, with their titles, units and meanings, that allocates nothing.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use asterix_core::rt::{Key, View, Visit};

use crate::label::{Kind, Label};
use crate::{Codec, Expanded};

/// An item, a subitem, a field or an entry of a list; see [`Expanded::for_each_field`].
///
/// With the `serde` feature it serializes as its value does in a record.
#[derive(Clone, Copy)]
pub struct FieldView<'a> {
    name: &'static str,
    label: &'a Label,
    view: &'a View<'a>,
}

/// The value of a [`FieldView`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum ValueView<'a> {
    /// An integer, or spare bits.
    Integer(i128),
    /// A raw value, such as an address, and how many bits its field has.
    Raw(u64, u8),
    /// The value of a table.
    Code(u64),
    /// A number and its unit.
    Quantity(f64, &'static str),
    /// Seconds, in the form that ASTERIX uses for a time of day: 24 bits of 1/128 s.
    Time(f64),
    /// The characters U+0000 to U+00FF of a string, without its padding.
    Text(&'a [u8]),
    /// Octets, or a raw value of more than 53 bits. It displays as lower-case hex digits.
    Hex(&'a dyn fmt::Display),
    /// A group, an extended or compound item, or the fields sent by RFS. It has members.
    Fields,
    /// A repetitive item. Its members are its entries, which have no names.
    List,
}

impl Expanded<'_> {
    /// Visits the items that are present, in wire order.
    ///
    /// ```
    /// # use asterix_catalog::{Block, Codec};
    /// let codec = Codec::new(23)?;
    /// let record = codec.records(&Block::new(23, &[0x40, 2])?).next().unwrap()?;
    /// codec.expand(&record)?.for_each_field(|item| {
    ///     assert_eq!((item.title(), item.meaning()), ("Report Type", Some("Service status")));
    /// });
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_each_field(&self, mut visit: impl FnMut(FieldView<'_>)) {
        let entry = self.record().entry();
        with_labels(entry.labels, &|each| self.view_items(each), |item| {
            let members = match (item.view, self.expansion()) {
                (View::RandomFields(_), _) => entry.labels,
                (_, Some(expansion)) if Some(item.name) == entry.expansion_key => {
                    expansion.labels()
                }
                _ => return visit(item),
            };
            visit(FieldView { label: &Label::fields(item.name, item.title(), members), ..item });
        });
    }
}

impl<'a> FieldView<'a> {
    /// The name in the spec, which is the key in JSON: `100`, `NOGO`.
    #[inline]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The title in the spec, which may be empty.
    #[inline]
    pub fn title(&self) -> &'static str {
        self.label.title
    }

    /// The value.
    #[inline]
    pub fn value(&self) -> ValueView<'a> {
        match (self.view, self.label.kind) {
            (&View::Integer(code), Kind::Table) => ValueView::Code(code as u64),
            (&View::Integer(raw), Kind::Raw(bits)) => ValueView::Raw(raw as u64, bits),
            (&View::Integer(number), _) => ValueView::Integer(number),
            (&View::Quantity { value, .. }, Kind::Quantity(unit)) => {
                ValueView::Quantity(value, unit)
            }
            (&View::Quantity { value, .. }, _) => ValueView::Time(value),
            (View::Text(text), _) => ValueView::Text(text),
            (View::Hex(digits), _) => ValueView::Hex(digits),
            (View::Object(_) | View::RandomFields(_), _) => ValueView::Fields,
            (View::List(_), _) => ValueView::List,
        }
    }

    /// What the value means, if its table lists it or it is special, as 255 for "255 or more".
    #[inline]
    pub fn meaning(&self) -> Option<&'static str> {
        let (View::Integer(raw) | View::Quantity { raw, .. }) = self.view else { return None };
        let listed =
            self.label.meanings.iter().find(|(first, last, _)| first <= raw && raw <= last);
        listed.map(|(.., meaning)| *meaning)
    }

    /// Visits the members, in wire order, if the value has any.
    #[inline]
    pub fn for_each_member(&self, mut visit: impl FnMut(FieldView<'_>)) {
        match *self.view {
            View::Object(members) | View::RandomFields(members) => {
                with_labels(self.label.members(), members, visit);
            }
            View::List(entries) => {
                entries(&mut |_, view| visit(FieldView { name: "", label: self.label, view }));
            }
            _ => {}
        }
    }
}

/// Labels are in wire order too, so a member's is the next one that fits, and nearly always the next.
#[inline]
fn with_labels(
    labels: &[Label],
    members: &dyn Fn(&mut Visit<'_>),
    mut visit: impl FnMut(FieldView<'_>),
) {
    let mut ahead = labels.iter();
    members(&mut |key, view| {
        let label = ahead.find(|label| describes(label, key)).unwrap_or_else(|| {
            ahead = labels.iter();
            out_of_order(labels, key)
        });
        visit(FieldView { name: key.name, label, view });
    });
}

#[inline]
fn describes(label: &Label, key: &Key) -> bool {
    if key.form.is_empty() {
        return key.is(label.name, label.word);
    }
    label.name.strip_prefix(key.name) == Some(key.form)
}

/// For a random field, an item of a later UAP, or what we add to a spec's names.
#[cold]
fn out_of_order<'l>(labels: &'l [Label], key: &Key) -> &'l Label {
    static SPARE: Label = Label::plain("", "Spare Bits");
    static EXTENTS: Label = Label::plain("", "Unknown Extents");
    let unlabelled = if key.name.starts_with("_spare") { &SPARE } else { &EXTENTS };
    labels.iter().find(|label| describes(label, key)).unwrap_or(unlabelled)
}

impl Codec {
    /// The path of every field that a record can have, such as `010/SAC`, in wire order.
    ///
    /// A list counts as one field, and so do the fields sent by RFS.
    pub fn field_paths(&self) -> Vec<String> {
        let mut paths = Vec::new();
        for label in self.entry.labels {
            let label = match self.expansion {
                Some(expansion) if Some(label.name) == self.entry.expansion_key => {
                    &Label::fields(label.name, label.title, expansion.labels)
                }
                _ => label,
            };
            add_paths("", label, &mut paths);
        }
        paths
    }
}

fn add_paths(parent: &str, label: &Label, paths: &mut Vec<String>) {
    let name = label.name.split_once('(').map_or(label.name, |(name, _form)| name);
    let path = format!("{parent}{name}");
    if label.is_list || label.members().is_empty() {
        paths.extend(Some(path).filter(|path| !paths.contains(path)));
    } else {
        label.members().iter().for_each(|member| add_paths(&format!("{path}/"), member, paths));
    }
}

impl fmt::Debug for FieldView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_field().fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for FieldView<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        asterix_core::rt::json::Viewed(*self.view).serialize(serializer)
    }
}
