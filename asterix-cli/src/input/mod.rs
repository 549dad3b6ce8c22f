//! Reads what the command line names: data blocks through `asterix_io`, or JSON Lines.

mod advice;
mod args;
mod console;
mod error;
mod file;
mod lines;
mod live;
mod reader;

pub use advice::advise;
pub use args::{InputArgs, InputForm, endpoint, is_url};
pub use asterix_io::{Cause, Damage, Form, Origin, Place, Received, Summary, Time, Unit};
pub use console::Console;
pub use error::{InputError, InputProblem};
pub use file::{InputFile, paths_or_stdin};
pub use lines::{LineEvent, MAX_LINE, read_lines, read_lines_from};
pub use reader::{Event, InputInfo, InputKind, Inputs};

/// The length of CAT and LEN.
pub const BLOCK_HEADER: usize = 3;
