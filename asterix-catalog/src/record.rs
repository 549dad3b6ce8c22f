//! What the catalog knows of an edition, and the macro that turns their list into `Record`.

use asterix_core::AsterixRecord;
use asterix_core::rt::RuleSet;
#[cfg(feature = "load")]
use asterix_core::rt::interpreter::{Program, UapChoice};
#[cfg(feature = "serde")]
use asterix_core::rt::json::{Json, parse_record};

#[cfg(feature = "load")]
use crate::LoadedRecord;
use crate::{Block, Edition, Error, Finding, Record};

/// Decodes the first record of a block into a slot, and leaves the others in the block.
type Decode = fn(&mut Block<'_>, Option<usize>, &mut Option<Record>) -> Result<(), Error>;

/// An edition, built in or loaded.
pub(crate) struct EditionEntry {
    pub edition: Edition,
    pub engine: Engine,
    /// The same for editions that no data can tell apart.
    pub layout_digest: u64,
    /// Whether FRN 1 is the sender's SAC and SIC.
    pub starts_with_sender: bool,
    /// The name of the item that is the Reserved Expansion Field.
    pub expansion_key: Option<&'static str>,
    #[cfg(feature = "describe")]
    pub labels: &'static [crate::label::Label],
}

/// What reads an edition. A UAP is an index into the names among which the caller must choose.
pub(crate) enum Engine {
    /// The typed functions, with the types erased.
    Generated {
        decode: Decode,
        uap_name: fn(usize) -> Option<&'static str>,
        rules: &'static RuleSet,
        validate_record_count: fn(usize) -> Option<Finding>,
        #[cfg(feature = "serde")]
        parse: fn(&Json, Option<usize>) -> Result<Record, Error>,
    },
    #[cfg(feature = "load")]
    Interpreted(&'static Program),
}

impl EditionEntry {
    /// Decodes the first record of `rest` into `slot`, and leaves the others there.
    #[inline]
    pub(crate) fn decode(
        &'static self,
        rest: &mut Block<'_>,
        uap: Option<usize>,
        slot: &mut Option<Record>,
    ) -> Result<(), Error> {
        match self.engine {
            Engine::Generated { decode, .. } => decode(rest, uap, slot),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => loop {
                match slot {
                    Some(Record::Loaded(record)) => {
                        (record.entry, record.program) = (self, program);
                        return advance(rest, program.decode(&mut record.values, rest, uap)?);
                    }
                    _ => {
                        let values = Default::default();
                        *slot = Some(Record::Loaded(LoadedRecord { entry: self, program, values }));
                    }
                }
            },
        }
    }

    pub(crate) fn uap_name(&self, index: usize) -> Option<&'static str> {
        match self.engine {
            Engine::Generated { uap_name, .. } => uap_name(index),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => match program.uap_choice {
                UapChoice::Caller => program.uaps.get(index).map(|uap| uap.name),
                _ => None,
            },
        }
    }

    pub(crate) fn rules(&self) -> &'static RuleSet {
        match self.engine {
            Engine::Generated { rules, .. } => rules,
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => &program.rules,
        }
    }

    pub(crate) fn validate_record_count(&self, count: usize) -> Option<Finding> {
        match self.engine {
            Engine::Generated { validate_record_count, .. } => validate_record_count(count),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => program.validate_record_count(count),
        }
    }

    #[cfg(feature = "serde")]
    pub(crate) fn parse(&'static self, items: &Json, uap: Option<usize>) -> Result<Record, Error> {
        match self.engine {
            Engine::Generated { parse, .. } => parse(items, uap),
            #[cfg(feature = "load")]
            Engine::Interpreted(program) => {
                let values = program.parse(items, uap)?;
                Ok(Record::Loaded(LoadedRecord { entry: self, program, values }))
            }
        }
    }
}

/// Makes `rest` a block of its `remaining` records.
#[inline]
fn advance<'a>(rest: &mut Block<'a>, remaining: &'a [u8]) -> Result<(), Error> {
    let offset = rest.offset().wrapping_add(rest.body().len() - remaining.len());
    *rest = Block::new(rest.category(), remaining)?.with_offset(offset);
    Ok(())
}

fn uap<R: AsterixRecord>(index: Option<usize>) -> Option<R::NamedUap> {
    R::NAMED_UAPS.get(index?).map(|(_, uap)| *uap)
}

pub(crate) fn uap_name<R: AsterixRecord>(index: usize) -> Option<&'static str> {
    R::NAMED_UAPS.get(index).map(|(name, _)| *name)
}

pub(crate) fn decode<R: AsterixRecord>(
    rest: &mut Block<'_>,
    uap_index: Option<usize>,
    record: &mut R,
) -> Result<(), Error> {
    let mut records = rest.records::<R>();
    if let Some(uap) = uap::<R>(uap_index) {
        records = records.in_uap(uap);
    }
    records.next_into(record).transpose()?;
    advance(rest, records.remaining())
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
            $krate:ident::$module:ident, $labels:path, $title:literal, $date:literal,
            layout: $layout_digest:literal, starts_with_sender: $starts_with_sender:literal
            $(, ($expansion_key:literal, $expansion_field:ident))?
            $(, errata: [$(($item:literal, $is_corrected:literal, $sentence:literal),)*])?
        ),
    )*) => {
        /// A record of any edition.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a box would cost every record an allocation")]
        pub enum Record {
            $($(#[$doc])* $variant($krate::$module::Record),)*
            /// An edition that was loaded at run time.
            #[cfg(feature = "load")]
            Loaded($crate::LoadedRecord),
        }

        /// Numbers the editions.
        enum EditionIndex {
            $($variant,)*
        }

        pub(crate) static EDITIONS: &[$crate::record::EditionEntry] = &[$(
            $crate::record::EditionEntry {
                edition: $crate::edition::built_in!(
                    $krate::$module::Record, $title, $date, [$($(($item, $is_corrected, $sentence),)*)?]
                ),
                engine: $crate::record::Engine::Generated {
                    decode: |rest, uap, slot| loop {
                        match slot {
                            Some(Record::$variant(record)) => {
                                return $crate::record::decode(rest, uap, record);
                            }
                            _ => *slot = Some(Record::$variant(Default::default())),
                        }
                    },
                    uap_name: $crate::record::uap_name::<$krate::$module::Record>,
                    rules: &asterix_core::rt::RuleSet::new(
                        <$krate::$module::Record as asterix_core::AsterixRecord>::RULES,
                    ),
                    validate_record_count:
                        <$krate::$module::Record as asterix_core::AsterixRecord>::validate_record_count,
                    #[cfg(feature = "serde")]
                    parse: $crate::record::parse::<$krate::$module::Record>,
                },
                layout_digest: $layout_digest,
                starts_with_sender: $starts_with_sender,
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
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.uap_name(&it.values),
                }
            }

            /// Every encoding rule and declared range that the record breaks.
            #[must_use]
            pub fn validate(&self) -> alloc::vec::Vec<$crate::Finding> {
                match self {
                    $(Self::$variant(record) => record.validate(),)*
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.validate(&it.values),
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
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.encode(&it.values, out),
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
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.encode_block(&it.values, out),
                }
            }

            #[inline]
            pub(crate) fn entry(&self) -> &'static $crate::record::EditionEntry {
                &EDITIONS[match self {
                    $(Self::$variant(_) => EditionIndex::$variant,)*
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => return it.entry,
                } as usize]
            }

            pub(crate) fn expansion_content(&self) -> Option<&[u8]> {
                match self {
                    $(Self::$variant(_record) => [$(_record.$expansion_field.as_deref(),)? None][0],)*
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.content(&it.values, it.entry.expansion_key?),
                }
            }

            pub(crate) fn view_items(&self, visit: &mut asterix_core::rt::Visit<'_>) {
                match self {
                    $(Self::$variant(record) => asterix_core::rt::view_items(record, visit),)*
                    #[cfg(feature = "load")]
                    Self::Loaded(it) => it.program.view(&it.values, visit),
                }
            }
        }
    };
}
pub(crate) use records;
