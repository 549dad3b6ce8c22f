//! The macro that turns the generated list of expansions into `Expansion`.

#[cfg(feature = "serde")]
use asterix_core::{Octets, rt::json::Json};

use crate::{Edition, Error, Expansion};

/// An edition of an expansion, and its typed functions with the types erased.
pub(crate) struct ExpansionEntry {
    pub edition: Edition,
    pub decode: fn(&[u8]) -> Result<Expansion, Error>,
    #[cfg(feature = "serde")]
    pub encode: fn(&Json) -> Result<Octets, Error>,
}

macro_rules! expansions {
    ($(
        $(#[$doc:meta])*
        $variant:ident($krate:ident::$module:ident, $labels:path, $title:literal, $date:literal),
    )*) => {
        /// The content of a Reserved Expansion Field, in any edition that is built in.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a box would cost every record an allocation")]
        pub enum Expansion {
            $($(#[$doc])* $variant($krate::$module::Expansion),)*
        }

        pub(crate) static EXPANSIONS: &[$crate::expansion::ExpansionEntry] = &[$(
            $crate::expansion::ExpansionEntry {
                edition: $crate::Edition {
                    category: $krate::$module::Expansion::CATEGORY,
                    number: $krate::$module::Expansion::EDITION,
                    title: $title,
                    date: $date,
                },
                decode: |content| $krate::$module::Expansion::decode(content).map(Expansion::$variant),
                #[cfg(feature = "serde")]
                encode: |items| {
                    asterix_core::rt::json::parse_expansion::<$krate::$module::Expansion>(items)?.encode()
                },
            },
        )*];

        // Matching on `*self` lets the list be empty.
        impl Expansion {
            pub(crate) fn validate(&self) -> alloc::vec::Vec<$crate::Finding> {
                match *self {
                    $(Self::$variant(ref expansion) => expansion.validate(),)*
                }
            }

            #[cfg(any(feature = "serde", feature = "describe"))]
            pub(crate) fn view_items(&self, _visit: &mut asterix_core::rt::Visit<'_>) {
                match *self {
                    $(Self::$variant(ref expansion) => asterix_core::rt::view_items(expansion, _visit),)*
                }
            }

            #[cfg(feature = "describe")]
            pub(crate) fn labels(&self) -> &'static [$crate::label::Label] {
                match *self {
                    $(Self::$variant(_) => $labels,)*
                }
            }
        }
    };
}
pub(crate) use expansions;
