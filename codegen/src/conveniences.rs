//! Finds the types that stand for something which Rust or the runtime has a type for already.

use asterix_spec::layout::{Layout, Place, Shape};
use asterix_spec::range::Scale;
use asterix_spec::spec::Number;
use num_traits::ToPrimitive;

use crate::module::{Body, Integer, Module, Type, TypeId, primitive_bits};

pub enum Convenience {
    /// A quantity of time, which converts to and from `Duration`.
    Duration {
        of: TypeId,
        /// The LSB in seconds, as a fraction.
        lsb: (u32, u64),
        /// Whether a value can be negative, or too long for a `Duration`.
        can_fail: bool,
    },
    /// A group with a SAC and a SIC, and the names of those fields.
    SacSic { of: TypeId, fields: [String; 2], has_others: bool },
}

/// A shared type has its conversions where it is defined.
pub fn find(layout: &Layout<'_>, module: &Module<'_>) -> Vec<Convenience> {
    let of_place = |place: Place<'_, '_>| {
        let def = module.find(&TypeId { path: place.value.path.clone(), part: 0 })?;
        let of = def.home.is_none().then(|| def.id.clone())?;
        match (place.value.entry_shape(), &def.body) {
            (Shape::Number { content, .. }, Body::Quantity { raw, published, .. }) => {
                let published = published.unwrap_or(*raw);
                let widest = Integer {
                    signed: raw.signed || published.signed,
                    bits: raw.bits.max(published.bits),
                };
                duration(of, widest, &Scale::of(content)?)
            }
            (Shape::Group(_), Body::Fields { fields, .. }) => {
                let octet = Type::Int { signed: false, bits: 8 };
                let name = |key| {
                    let field = fields.iter().find(|it| it.key == key && it.ty == octet);
                    Some(field?.name.clone())
                };
                Some(Convenience::SacSic {
                    of,
                    fields: [name("SAC")?, name("SIC")?],
                    has_others: fields.len() > 2,
                })
            }
            _ => None,
        }
    };
    layout.places().into_iter().filter_map(of_place).collect()
}

fn duration(
    of: TypeId,
    Integer { signed, bits }: Integer,
    scale: &Scale<'_>,
) -> Option<Convenience> {
    let (seconds, "s") = scale.in_si_units()? else { return None };
    let lsb = (seconds.numer().to_u32()?, seconds.denom().to_u64()?);
    // `from_raw` takes any value of the primitive, whatever the field's width.
    let largest = u64::MAX >> (64 - primitive_bits(bits));
    let is_too_long =
        seconds * Number::from_integer(largest.into()) > Number::from_integer(u64::MAX.into());
    Some(Convenience::Duration { of, lsb, can_fail: signed || is_too_long })
}
