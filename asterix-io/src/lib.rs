#![doc = include_str!("../README.md")]

// Octets flow one way: a `window` buffers them, `detect` names their form, and that form's parser
// puts blocks and damage in the `queue`, from which the caller takes them. No parser does any I/O.

mod blocks;
mod capture;
mod cause;
#[cfg(feature = "tokio")]
mod codec;
mod datagram;
mod detect;
mod error;
mod event;
mod gzip;
mod hex;
mod live;
mod note;
mod options;
mod pull;
mod queue;
mod reader;
mod recording;
mod stream;
mod summary;
mod text;
mod time;
mod window;
mod writer;

pub use asterix_core::Block;
pub use cause::Cause;
#[cfg(feature = "tokio")]
pub use codec::{BlockCodec, OwnedBlock};
pub use error::{Error, ErrorKind, OtherFormat, WriteError};
pub use event::{Damage, Datagram, Event, Origin, Place, Received, Unit};
pub use live::{Endpoint, Listener, Sender, Stopper};
pub use note::{Note, Remedy};
pub use options::{Form, Options};
pub use reader::Reader;
pub use summary::Summary;
pub use time::Time;
pub use writer::Writer;

/// What the `asterix` program shares with this crate to read JSON Lines. It is no API.
#[doc(hidden)]
pub mod internal {
    pub use crate::detect::recognise;
    pub use crate::text::as_text;
    pub use crate::window::Window;
}
