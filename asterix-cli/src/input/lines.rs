//! Reads the lines of JSON Lines, however an editor or a shell saved them.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::error::{Halt, Step, conclude};
use super::reader::keep_break;
use super::window::{Waiter, Window, name_of, paths_or_stdin};
use super::{Console, InputError, Mistaken, Problem, detect, net, text};

/// The longest line, in octets of UTF-8: 16 for each octet of the longest block.
pub const MAX_LINE: usize = 1 << 20;

/// One thing that happened in a text input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEvent<'a> {
    /// A line that is not blank.
    Line {
        /// The input's name.
        input: &'a str,
        /// Counted from 1, blank lines included.
        number: u64,
        /// The line without its ending.
        text: &'a str,
    },
    /// The reader may now block on a pipe: flush the output.
    Waiting {
        /// Whether a part of the next line has come.
        within_line: bool,
    },
}

/// Hands `handler` the lines of each file, or of standard input for `-` or no paths, until they
/// end or it breaks, whose value is then returned.
pub fn read_lines<B>(
    paths: &[PathBuf],
    console: &Console,
    mut handler: impl FnMut(LineEvent<'_>) -> ControlFlow<B>,
) -> Result<Option<B>, InputError> {
    for path in paths_or_stdin(paths) {
        let window = match net::udp_address(path) {
            Some(_) => Err(Problem::LiveLines.into()),
            None => Window::open(path, console).map_err(Halt::from),
        };
        if let Some(stop) = run(window, &name_of(path), &mut handler)? {
            return Ok(Some(stop));
        }
    }
    Ok(None)
}

/// Like [`read_lines`], but reads `source` as a pipe called `input`: for tests and fuzzing.
pub fn read_lines_from<B>(
    input: &str,
    source: impl Read,
    handler: impl FnMut(LineEvent<'_>) -> ControlFlow<B>,
) -> Result<Option<B>, InputError> {
    run(Ok(Window::new(Box::new(source), true)), input, handler)
}

fn run<B>(
    window: Step<Window>,
    input: &str,
    mut handler: impl FnMut(LineEvent<'_>) -> ControlFlow<B>,
) -> Result<Option<B>, InputError> {
    let mut stop = None;
    let mut caller =
        Caller { handler: &mut |event| keep_break(handler(event), &mut stop), within_line: false };
    conclude(window.and_then(|window| read(window, input, &mut caller)), input)?;
    Ok(stop)
}

struct Caller<'a> {
    handler: &'a mut dyn FnMut(LineEvent<'_>) -> Step,
    within_line: bool,
}

impl Waiter for Caller<'_> {
    fn waiting(&mut self) -> Step {
        (self.handler)(LineEvent::Waiting { within_line: self.within_line })
    }
}

fn read(mut window: Window, input: &str, caller: &mut Caller) -> Step {
    refuse_other_kinds(window.fill(4, caller)?)?;
    let mut window = window.into_utf8(caller)?;
    for number in 1.. {
        let length = next_line(&mut window, caller)?;
        if length == 0 {
            break;
        } else if length > MAX_LINE {
            return Err(Problem::LineTooLong(number).into());
        }
        let line =
            str::from_utf8(&window.data()[..length]).map_err(|_| Problem::NotUnicode(number))?;
        // Joined files leave byte-order marks inside.
        let text = line.trim_start_matches('\u{FEFF}').trim_end();
        if !text.is_empty() {
            (caller.handler)(LineEvent::Line { input, number, text })?;
        }
        window.consume(length);
    }
    Ok(())
}

/// Reads a line and gives its length with its ending, or gives up once it passes the limit.
fn next_line(window: &mut Window, caller: &mut Caller) -> Step<usize> {
    let mut searched = 0;
    loop {
        if let Some(position) = memchr::memchr(b'\n', &window.data()[searched..]) {
            return Ok(searched + position + 1);
        }
        searched = window.data().len();
        if window.ended() || searched > MAX_LINE {
            return Ok(searched);
        }
        caller.within_line = searched > 0;
        window.read_more(caller)?;
    }
}

fn refuse_other_kinds(start: &[u8]) -> Result<(), Mistaken> {
    // Whatever follows, a line that opens an object is best reported by its number.
    let opens_object = start.starts_with(b"{\"");
    match detect::recognise(start, false) {
        Err(Mistaken::JsonLines) => Ok(()),
        Err(mistaken) => Err(mistaken),
        _ if opens_object => Ok(()),
        Ok(Some(_)) => Err(Mistaken::Recording),
        Ok(None) => text::as_text(start).map(drop).ok_or(Mistaken::Binary),
    }
}
