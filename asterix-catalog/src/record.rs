//! The macro that turns the generated list of editions into `Record`.

use asterix_core::AsterixRecord;
#[cfg(feature = "serde")]
use asterix_core::rt::json::{Json, parse_record};

use crate::{Block, Edition, Error, Finding, Record};

type NextRecord = Option<Result<Record, Error>>;

/// An edition, and its typed functions with the types erased. A UAP is an index into its names.
pub(crate) struct EditionEntry {
    pub edition: Edition,
    pub decode: fn(&mut Block<'_>, Option<usize>) -> NextRecord,
    pub uap_name: fn(usize) -> Option<&'static str>,
    pub validate_record_count: fn(usize) -> Option<Finding>,
    #[cfg(feature = "serde")]
    pub parse: fn(&Json, Option<usize>) -> Result<Record, Error>,
    /// The name of the item that is the Reserved Expansion Field.
    #[cfg(any(feature = "serde", feature = "describe"))]
    pub expansion_key: Option<&'static str>,
    #[cfg(feature = "describe")]
    pub labels: &'static [crate::label::Label],
}

fn uap<R: AsterixRecord>(index: Option<usize>) -> Option<R::NamedUap> {
    R::NAMED_UAPS.get(index?).map(|(_, uap)| *uap)
}

pub(crate) fn uap_name<R: AsterixRecord>(index: usize) -> Option<&'static str> {
    R::NAMED_UAPS.get(index).map(|(name, _)| *name)
}

/// Decodes the first record of `rest`, and leaves the others there.
pub(crate) fn decode<R: AsterixRecord + Into<Record>>(
    rest: &mut Block<'_>,
    uap_index: Option<usize>,
) -> NextRecord {
    let mut records = rest.records::<R>();
    if let Some(uap) = uap::<R>(uap_index) {
        records = records.in_uap(uap);
    }
    Some(records.next()?.and_then(|record| {
        let offset = rest.offset().wrapping_add(rest.body().len() - records.remaining().len());
        *rest = Block::new(rest.category(), records.remaining())?.with_offset(offset);
        Ok(record.into())
    }))
}

#[cfg(feature = "serde")]
pub(crate) fn parse<R: AsterixRecord + Into<Record>>(
    items: &Json,
    uap_index: Option<usize>,
) -> Result<Record, Error> {
    let mut record: R = parse_record(items)?;
    record.set_uap(uap::<R>(uap_index));
    Ok(record.into())
}

macro_rules! records {
    ($(
        $(#[$doc:meta])*
        $variant:ident(
            $krate:ident::$module:ident, $labels:path, $title:literal, $date:literal
            $(, ($expansion_key:literal, $expansion_field:ident))?
        ),
    )*) => {
        /// A record of any edition that is built in.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a box would cost every record an allocation")]
        pub enum Record {
            $($(#[$doc])* $variant($krate::$module::Record),)*
        }

        /// Numbers the editions.
        enum EditionIndex {
            $($variant,)*
        }

        pub(crate) static EDITIONS: &[$crate::record::EditionEntry] = &[$(
            $crate::record::EditionEntry {
                edition: $crate::Edition {
                    category: $krate::$module::Record::CATEGORY,
                    number: $krate::$module::Record::EDITION,
                    title: $title,
                    date: $date,
                },
                decode: $crate::record::decode::<$krate::$module::Record>,
                uap_name: $crate::record::uap_name::<$krate::$module::Record>,
                validate_record_count:
                    <$krate::$module::Record as asterix_core::AsterixRecord>::validate_record_count,
                #[cfg(feature = "serde")]
                parse: $crate::record::parse::<$krate::$module::Record>,
                #[cfg(any(feature = "serde", feature = "describe"))]
                expansion_key: [$(Some($expansion_key),)? None][0],
                #[cfg(feature = "describe")]
                labels: $labels,
            },
        )*];

        $(impl From<$krate::$module::Record> for Record {
            #[inline]
            fn from(record: $krate::$module::Record) -> Self {
                Self::$variant(record)
            }
        })*

        impl Record {
            /// The category and edition.
            #[inline]
            pub fn edition(&self) -> $crate::Edition {
                self.entry().edition
            }

            /// The name of the record's UAP, if the category has several.
            pub fn uap(&self) -> Option<&'static str> {
                match self {
                    $(Self::$variant(record) => asterix_core::AsterixRecord::uap_name(record),)*
                }
            }

            /// Every encoding rule and declared range that the record breaks.
            #[must_use]
            pub fn validate(&self) -> alloc::vec::Vec<$crate::Finding> {
                match self {
                    $(Self::$variant(record) => record.validate(),)*
                }
            }

            /// Appends the FSPEC and the items, with no block header.
            ///
            /// # Errors
            ///
            /// If a value does not fit its field, or the record has no items. `out` is then as it
            /// was.
            pub fn encode(&self, out: &mut alloc::vec::Vec<u8>) -> Result<(), $crate::Error> {
                match self {
                    $(Self::$variant(record) => record.encode(out),)*
                }
            }

            /// Appends a data block that holds this record.
            ///
            /// # Errors
            ///
            /// As [`encode`](Self::encode).
            pub fn encode_block(&self, out: &mut alloc::vec::Vec<u8>) -> Result<(), $crate::Error> {
                match self {
                    $(Self::$variant(record) => record.encode_block(out),)*
                }
            }

            #[inline]
            pub(crate) fn entry(&self) -> &'static $crate::record::EditionEntry {
                &EDITIONS[match self {
                    $(Self::$variant(_) => EditionIndex::$variant,)*
                } as usize]
            }

            pub(crate) fn expansion_content(&self) -> Option<&[u8]> {
                match self {
                    $(Self::$variant(_record) => [$(_record.$expansion_field.as_deref(),)? None][0],)*
                }
            }

            #[cfg(any(feature = "serde", feature = "describe"))]
            pub(crate) fn view_items(&self, visit: &mut asterix_core::rt::Visit<'_>) {
                match self {
                    $(Self::$variant(record) => asterix_core::rt::view_items(record, visit),)*
                }
            }
        }
    };
}
pub(crate) use records;
