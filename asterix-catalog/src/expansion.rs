//! What the catalog knows of an expansion, and the macro that turns their list into `Expansion`.

#[cfg(feature = "load")]
use asterix_core::rt::interpreter::Program;
#[cfg(feature = "serde")]
use asterix_core::{Octets, rt::json::Json};

#[cfg(feature = "load")]
use crate::LoadedExpansion;
use crate::{Edition, Error, Expansion};

/// An edition of an expansion, built in or loaded.
pub(crate) struct ExpansionEntry {
    pub edition: Edition,
    pub engine: Engine,
    #[cfg(feature = "describe")]
    pub labels: &'static [crate::label::Label],
}

pub(crate) enum Engine {
    /// The typed functions, with the types erased.
    #[allow(dead_code, reason = "the specs decide whether an expansion is built in")]
    Generated {
        decode: fn(&[u8]) -> Result<Expansion, Error>,
        #[cfg(feature = "serde")]
        encode: fn(&Json) -> Result<Octets, Error>,
    },
    #[cfg(feature = "load")]
    Interpreted(&'static Program),
}

impl ExpansionEntry {
    pub(crate) fn decode(&'static self, content: &[u8]) -> Result<Expansion, Error> {
        match self.engine {
            Engine::Generated { decode, .. } => decode(content),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => {
                let values = program.decode_expansion(content)?;
                Ok(Expansion::Loaded(LoadedExpansion { entry: self, program, values }))
            }
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn encode(&self, items: &Json) -> Result<Octets, Error> {
        match self.engine {
            Engine::Generated { encode, .. } => encode(items),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => {
                program.encode_expansion(&program.parse_expansion(items)?)
            }
        }
    }
}

macro_rules! expansions {
    ($(
        $(#[$doc:meta])*
        $variant:ident(
            $krate:ident::$module:ident, $labels:path, $title:literal, $date:literal
            $(, errata: [$(($item:literal, $is_corrected:literal, $sentence:literal),)*])?
        ),
    )*) => {
        /// The content of a Reserved Expansion Field, in any edition.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a box would cost every record an allocation")]
        pub enum Expansion {
            $($(#[$doc])* $variant($krate::$module::Expansion),)*
            /// An edition that was loaded at run time.
            #[cfg(feature = "load")]
            Loaded($crate::LoadedExpansion),
        }

        pub(crate) static EXPANSIONS: &[$crate::expansion::ExpansionEntry] = &[$(
            $crate::expansion::ExpansionEntry {
                edition: $crate::edition::built_in!(
                    $krate::$module::Expansion, $title, $date, [$($(($item, $is_corrected, $sentence),)*)?]
                ),
                engine: $crate::expansion::Engine::Generated {
                    decode: |content| {
                        $krate::$module::Expansion::decode(content).map(Expansion::$variant)
                    },
                    #[cfg(feature = "serde")]
                    encode: |items| {
                        asterix_core::rt::json::parse_expansion::<$krate::$module::Expansion>(items)?
                            .encode()
                    },
                },
                #[cfg(feature = "describe")]
                labels: $labels,
            },
        )*];

        // Matching on `*self` lets the list be empty.
        impl Expansion {
            pub(crate) fn validate(&self) -> alloc::vec::Vec<$crate::Finding> {
                match *self {
                    $(Self::$variant(ref expansion) => expansion.validate(),)*
                    #[cfg(feature = "load")]
                    Self::Loaded(ref it) => it.program.validate_expansion(&it.values),
                }
            }

            pub(crate) fn view_items(&self, _visit: &mut asterix_core::rt::Visit<'_>) {
                match *self {
                    $(Self::$variant(ref expansion) => asterix_core::rt::view_items(expansion, _visit),)*
                    #[cfg(feature = "load")]
                    Self::Loaded(ref it) => it.program.view(&it.values, _visit),
                }
            }

            #[cfg(feature = "describe")]
            pub(crate) fn labels(&self) -> &'static [$crate::label::Label] {
                match *self {
                    $(Self::$variant(_) => $labels,)*
                    #[cfg(feature = "load")]
                    Self::Loaded(ref it) => it.entry.labels,
                }
            }
        }
    };
}
pub(crate) use expansions;
