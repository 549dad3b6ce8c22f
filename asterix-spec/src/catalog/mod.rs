//! What the catalog knows of an edition beside its layout, whether it is generated or loaded.

mod digest;
mod labels;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub use self::digest::layout_digest;
pub use self::labels::{Kind, Label, labels};
use crate::layout::{Layout, Member, Shape};
use crate::spec::{Explicit, Number};

/// A wider raw value is hex in JSON, because many readers keep a number in an `f64`.
pub const JSON_INTEGER_BITS: usize = 53;

/// The index of the item that is the Reserved Expansion Field.
pub fn expansion_item(layout: &Layout<'_>) -> Option<usize> {
    let is_it = |item: &Member<'_>| {
        matches!(*item.value.shape, Shape::Explicit(Explicit::ReservedExpansion))
    };
    layout.items.iter().position(is_it).filter(|_| !layout.spec.is_expansion())
}

/// Whether FRN 1 of every UAP is an octet of SAC and an octet of SIC.
pub fn starts_with_sender(layout: &Layout<'_>) -> bool {
    let Some(Member { name, value, .. }) = layout.items.first() else { return false };
    let fields = value.shape.members().map(|field| (field.name.as_str(), field.value.shape.bits()));
    matches!(*value.shape, Shape::Group(_))
        && fields.eq([("SAC", Some(8)), ("SIC", Some(8))])
        && layout
            .uaps
            .iter()
            .all(|uap| uap.slots.first().is_some_and(|it| it.as_ref() == Some(name)))
}

/// An LSB's numerator and denominator, as the runtime computes with them.
pub fn fraction(lsb: &Number) -> (f64, f64) {
    let float = |number: &BigInt| number.to_f64().expect("a checked LSB is finite");
    (float(lsb.numer()), float(lsb.denom()))
}
