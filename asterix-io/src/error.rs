//! What can go wrong in reading and writing.

use std::{fmt, io};

use crate::queue::Cursor;
use crate::{Cause, Damage, Form, Note};

/// Damage, after which reading goes on, or an input that cannot be read any further.
///
/// Displays with the input's name, as in `radar.pcap, packet 7, offset 1042: the frame is cut short`.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    input: String,
    kind: ErrorKind,
    /// Of damage alone.
    octets: Vec<u8>,
    at: Cursor,
}

impl Error {
    pub(crate) fn new(input: &str, kind: impl Into<ErrorKind>) -> Self {
        let (input, kind) = (input.to_owned(), kind.into());
        Self(Box::new(Details { input, kind, octets: Vec::new(), at: Cursor::default() }))
    }

    /// The name of the input.
    pub fn input(&self) -> &str {
        &self.0.input
    }

    /// What is wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Whether the input cannot be read any further.
    pub fn is_fatal(&self) -> bool {
        !matches!(self.kind(), ErrorKind::Damage(_) | ErrorKind::Fault(_))
    }

    /// The place and the octets, if this is damage.
    pub fn damage(&self) -> Option<Damage<'_>> {
        let Details { input, kind: ErrorKind::Damage(cause), octets, at } = &*self.0 else {
            return None;
        };
        Some(Damage { cause: *cause, octets, place: at.place(input), origin: &at.origin })
    }
}

impl From<Damage<'_>> for Error {
    fn from(Damage { cause, octets, place, origin }: Damage<'_>) -> Self {
        let at = Cursor { unit: place.unit, offset: place.offset, origin: *origin };
        let (input, kind) = (place.input.to_owned(), ErrorKind::Damage(cause));
        Self(Box::new(Details { input, kind, octets: octets.to_vec(), at }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.damage() {
            Some(damage) => damage.fmt(f),
            None => write!(f, "{}: {}", self.input(), self.kind()),
        }
    }
}

impl std::error::Error for Error {}

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Some octets give no block. Reading goes on.
    #[error(transparent)]
    Damage(Cause),
    /// Data was lost or left unread, in no one place. Reading goes on.
    #[error("{0}")]
    Fault(Note),
    /// The system cannot open or read the input.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The content fits no [`Form`].
    #[error("cannot tell the form of this input")]
    UnknownForm,
    /// The input is a file of another kind.
    #[error(transparent)]
    OtherFormat(#[from] OtherFormat),
    /// The input was said to be a capture.
    #[error("this is not a pcap or pcapng capture")]
    NotACapture,
    /// No interface of the capture has a supported link type. This is the type of one.
    #[error("link type {0} is not supported; capture on Ethernet, loopback or Linux's `any`")]
    LinkType(u16),
    /// A pcapng file has no interface at all.
    #[error("the capture describes no interface")]
    NoInterface,
    /// A live feed was said to have a form that only files have.
    #[error("a live feed holds blocks or ORADIS frames, and cannot be read as {0}")]
    LiveForm(Form),
}

/// A kind of file that is recognised but not read. Most display with a command that converts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OtherFormat {
    /// The definition of a category.
    #[error("this is an ASTERIX spec, not a recording or its records")]
    Spec,
    /// Decoded records.
    #[error("this is JSON Lines, not a recording")]
    JsonLines,
    /// What `hexdump` and `od` print by default, with the octets in the machine's order.
    #[error("this is a dump of words, whose octets may be swapped; make it with `hexdump -C`")]
    WordDump,
    /// Compressed by the program of this name.
    #[error("this is compressed with {0}; unpack it first, with `{0} -dc FILE`")]
    Compressed(&'static str),
    /// An archive.
    #[error("this is a zip archive; unpack it first, with `unzip -p FILE`")]
    Zip,
    /// Octets as text.
    #[error("this looks like base64; decode it first, with `base64 -d FILE`")]
    Base64,
    /// A capture in the format of this name.
    #[error("this is a {0} capture; convert it first, with `editcap -F pcapng FILE NEW.pcapng`")]
    Capture(&'static str),
}

/// Why a block cannot be written or sent.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system refuses it.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is longer than a datagram can be.
    #[error("a block of {length} octets does not fit in a datagram, which holds {limit}")]
    TooLarge {
        /// The octets given.
        length: usize,
        /// The most that fit.
        limit: usize,
    },
    /// Its time, in seconds, is beyond what pcap can hold.
    #[error("a time of {0} s is past the year 2106, the last that pcap holds")]
    TimeTooLate(u64),
}
