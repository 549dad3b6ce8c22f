//! Turns files, standard input and live feeds into a stream of [`Event`]s.
//!
//! Octets flow one way: a `window` buffers them, `detect` names their form, and that form's
//! reader hands data blocks and damage to the `outlet`. Nothing here looks inside a block.

mod args;
mod blocks;
mod capture;
mod console;
mod datagram;
mod detect;
mod error;
mod event;
mod frames;
mod hex;
mod lines;
mod live;
pub(crate) mod net;
mod outlet;
mod reader;
mod stream;
mod summary;
mod text;
mod time;
mod window;

pub use args::{Form, InputArgs};
pub use blocks::HEADER as BLOCK_HEADER;
pub use console::Console;
pub use error::{InputError, Mistaken, Problem};
pub use event::{Block, Cause, Damage, Event, Origin, Place, Unit};
pub use lines::{LineEvent, MAX_LINE, read_lines, read_lines_from};
pub use reader::Reader;
pub use summary::Summary;
pub use time::Time;
