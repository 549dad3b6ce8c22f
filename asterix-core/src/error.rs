//! The one error type, which says where and why.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;

/// Why data could not be decoded, a record could not be encoded or converted, or a value could not be made.
///
/// It reads as `I023/120[1] at byte 19: needs 6 octets, but only 2 are left`.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

// Boxed, so that a `Result` on the hot path stays as small as its value.
#[derive(Clone, PartialEq)]
struct Details {
    kind: ErrorKind,
    category: Option<u8>,
    item: String,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Unknown,
    /// Decoders know only how much is left; the caller that knows the end turns it into an offset.
    BeforeEnd(usize),
    Offset(usize),
    /// Among several records that were to be encoded.
    Record(usize),
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data ends too early.
    #[non_exhaustive]
    Truncated {
        /// Octets needed at this place.
        needed: usize,
        /// Octets left.
        available: usize,
    },
    /// A block's LEN is less than its own header's three octets.
    BlockLength(u16),
    /// Records were asked for from a block of this other category.
    WrongCategory(u8),
    /// An FSPEC or a random field names this FRN, which is spare or undefined in the edition.
    UndefinedFrn(usize),
    /// The length octet of an explicit item is 0, though it counts itself.
    ZeroLength,
    /// A record has no items.
    EmptyRecord,
    /// This many octets follow the last item of an expansion.
    TrailingOctets(usize),
    /// The category has several UAPs, and neither the record nor the caller picks one.
    NoUap,
    /// The record holds an item that its UAP has no slot for.
    NotInUap,
    /// A number does not fit its field. All three are in the field's unit.
    #[non_exhaustive]
    DoesNotFit {
        /// The number.
        value: f64,
        /// The least that the field holds.
        min: f64,
        /// The most that the field holds.
        max: f64,
    },
    /// A list, a string or an explicit item is too long or too short for its field.
    #[non_exhaustive]
    Length {
        /// Its entries, characters or octets.
        len: usize,
        /// The fewest that the field holds.
        min: usize,
        /// The most that the field holds.
        max: usize,
    },
    /// A string has a character that its alphabet lacks.
    Character(char),
    /// A field has another form than the one that its selecting fields pick.
    WrongForm,
    /// A field that selects another's form is sent twice, as a random field, with different values.
    ConflictingSelector,
    /// Unknown extents are not whole extents of this item, chained by their FX bits.
    MalformedExtents,
    /// A block would be this many octets long, more than its LEN can say.
    BlockTooLong(usize),
    /// The buffer is too small for the block.
    #[non_exhaustive]
    BufferTooSmall {
        /// The length of the block.
        needed: usize,
        /// The length of the buffer.
        available: usize,
    },
    /// A serialized record has a wrong key or a value of the wrong shape, or a text cannot be parsed.
    Malformed(String),
    /// The edition that a record is converted to has no place for this item, extent or these bits.
    NotInTargetEdition,
    /// The edition that a record is converted to needs this field, which the record's own lacks.
    NotInSourceEdition,
    /// This item or field means something else in the edition that a record is converted to.
    OtherMeaning,
    /// This value of a table means something else, or nothing, in the edition that a record is
    /// converted to.
    OtherCode(u64),
    /// A quantity is no whole number of LSBs in the edition that a record is converted to. Both are
    /// in that edition's unit.
    #[non_exhaustive]
    Precision {
        /// The number.
        value: f64,
        /// The step in which the field counts.
        lsb: f64,
    },
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The category of the block or record, where there is one.
    pub fn category(&self) -> Option<u8> {
        self.0.category
    }

    /// The item and field at fault, such as `I023/120[1]/CV`. List entries count from 0.
    pub fn item(&self) -> Option<&str> {
        Some(self.0.item.as_str()).filter(|item| !item.is_empty())
    }

    /// Where decoding failed, in bytes from the start of the input.
    pub fn offset(&self) -> Option<usize> {
        match self.0.place {
            Place::Offset(offset) => Some(offset),
            _ => None,
        }
    }

    /// Which record [`encode_records`](crate::encode_records) refused, counting from 0.
    pub fn record_index(&self) -> Option<usize> {
        match self.0.place {
            Place::Record(index) => Some(index),
            _ => None,
        }
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, category: None, item: String::new(), place: Place::Unknown }))
    }

    /// A decoding error at the place from which `left` octets remain.
    #[cold]
    pub(crate) fn before_end(kind: ErrorKind, left: usize) -> Self {
        let mut error = Self::new(kind);
        error.0.place = Place::BeforeEnd(left);
        error
    }

    #[cold]
    pub(crate) fn truncated(needed: usize, available: usize) -> Self {
        Self::before_end(ErrorKind::Truncated { needed, available }, available)
    }

    #[cold]
    pub(crate) fn length(len: usize, min: usize, max: usize) -> Self {
        Self::new(ErrorKind::Length { len, min, max })
    }

    /// Puts the name of the enclosing item or field in front of the path.
    #[cold]
    pub(crate) fn within(mut self, name: &str) -> Self {
        let inner = &self.0.item;
        let slash = if inner.is_empty() || inner.starts_with('[') { "" } else { "/" };
        self.0.item = format!("{name}{slash}{inner}");
        self
    }

    #[cold]
    pub(crate) fn within_entry(self, index: usize) -> Self {
        self.within(&format!("[{index}]"))
    }

    #[cold]
    pub(crate) fn in_category(mut self, category: u8) -> Self {
        self.0.category = Some(category);
        if self.0.item.is_empty() { self } else { self.within(&format!("I{category:03}")) }
    }

    #[cold]
    pub(crate) fn in_record(mut self, index: usize) -> Self {
        self.0.place = Place::Record(index);
        self
    }

    /// Fixes the offset, given that of the end of the data that was being decoded.
    #[cold]
    pub(crate) fn ending_at(mut self, end: usize) -> Self {
        if let Place::BeforeEnd(left) = self.0.place {
            self.0.place = Place::Offset(end.wrapping_sub(left));
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.item(), self.category()) {
            (Some(item), _) => f.write_str(item)?,
            (None, Some(category)) => write!(f, "CAT{category:03}")?,
            (None, None) => return self.kind().fmt(f),
        }
        match self.0.place {
            Place::Offset(offset) => write!(f, " at byte {offset}")?,
            Place::Record(index) => write!(f, " in records[{index}]")?,
            Place::Unknown | Place::BeforeEnd(_) => {}
        }
        write!(f, ": {}", self.kind())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("category", &self.category())
            .field("item", &self.item())
            .field("offset", &self.offset())
            .field("record_index", &self.record_index())
            .field("kind", self.kind())
            .finish()
    }
}

impl core::error::Error for Error {}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated { needed, available } => {
                write!(f, "needs {}, but ", OctetCount(*needed))?;
                match available {
                    0 => f.write_str("none is left"),
                    1 => f.write_str("only 1 is left"),
                    _ => write!(f, "only {available} are left"),
                }
            }
            Self::BlockLength(len) => write!(f, "LEN is {len}, less than the header's 3 octets"),
            Self::WrongCategory(found) => write!(f, "the block is of category {found}"),
            Self::UndefinedFrn(frn) => write!(f, "FRN {frn} is spare or undefined in this edition"),
            Self::ZeroLength => f.write_str("the length octet is 0, but it must count itself"),
            Self::EmptyRecord => f.write_str("the record has no items"),
            Self::TrailingOctets(count) => write!(f, "{} after the last item", OctetCount(*count)),
            Self::NoUap => f.write_str("the category has several UAPs, and none is selected"),
            Self::NotInUap => f.write_str("the record's UAP has no slot for this item"),
            Self::DoesNotFit { value, min, max } => {
                write!(f, "{} does not fit: the field holds {min} to {max}", Brief(*value))
            }
            Self::Length { len, min, max } if min == max => {
                write!(f, "the length is {len}, but must be {max}")
            }
            Self::Length { len, min, .. } if len < min => {
                write!(f, "the length is {len}, but must be at least {min}")
            }
            Self::Length { len, max, .. } => {
                write!(f, "the length is {len}, but the field holds at most {max}")
            }
            Self::Character(character) => write!(f, "{character:?} is not in the field's alphabet"),
            Self::WrongForm => f.write_str("the selecting fields pick another form than this one"),
            Self::ConflictingSelector => f.write_str("a selecting field is sent with two values"),
            Self::MalformedExtents => {
                f.write_str("the unknown extents are not whole extents chained by their FX bits")
            }
            Self::BlockTooLong(len) => {
                write!(f, "the block would be {len} octets long, but LEN stops at 65535")
            }
            Self::BufferTooSmall { needed, available } => {
                write!(f, "the block needs {needed} octets, but the buffer has {available}")
            }
            Self::Malformed(message) => f.write_str(message),
            Self::NotInTargetEdition => f.write_str("the target edition has no place for it"),
            Self::NotInSourceEdition => {
                f.write_str("the target edition needs it, but this one lacks it")
            }
            Self::OtherMeaning => f.write_str("it means something else in the target edition"),
            Self::OtherCode(code) => {
                write!(f, "the value {code} does not mean the same in the target edition")
            }
            Self::Precision { value, lsb } => {
                write!(
                    f,
                    "{} is too precise: the target edition counts in steps of {lsb}",
                    Brief(*value)
                )
            }
        }
    }
}

struct OctetCount(usize);

impl fmt::Display for OctetCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} octet{}", self.0, if self.0 == 1 { "" } else { "s" })
    }
}

/// Keeps 1e300 from being written out in full.
struct Brief(f64);

impl fmt::Display for Brief {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.abs() < 1e21 { write!(f, "{}", self.0) } else { write!(f, "{:e}", self.0) }
    }
}
