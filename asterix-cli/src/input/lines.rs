//! Reads the lines of JSON Lines, however an editor or a shell saved them.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::PathBuf;

use asterix_io::internal::{Window, as_text, recognise};
use asterix_io::{Options, OtherFormat};

use super::{Console, InputError, InputFile, InputProblem, paths_or_stdin};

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
        let file = InputFile::open(path)?;
        let lines = Lines::new(file.tracked(console), &file.name, file.is_pipe());
        if let Some(stop) = lines.read(&mut handler).map_err(|problem| problem.at(&file.name))? {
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
    Lines::new(source, input, true).read(handler).map_err(|problem| problem.at(input))
}

struct Lines<'a, R> {
    source: R,
    input: &'a str,
    is_pipe: bool,
    window: Window,
    /// Whether the window's encoding is known.
    is_text: bool,
    /// How much of the window is known to hold no line ending.
    searched: usize,
}

impl<'a, R: Read> Lines<'a, R> {
    fn new(source: R, input: &'a str, is_pipe: bool) -> Self {
        Self { source, input, is_pipe, window: Window::default(), is_text: false, searched: 0 }
    }

    fn read<B>(
        mut self,
        mut handler: impl FnMut(LineEvent<'_>) -> ControlFlow<B>,
    ) -> Result<Option<B>, InputProblem> {
        let mut number = 0;
        loop {
            let Some(length) = self.line_length()? else {
                let waiting = LineEvent::Waiting { within_line: self.searched > 0 };
                if let Some(ControlFlow::Break(stop)) = self.is_pipe.then(|| handler(waiting)) {
                    return Ok(Some(stop));
                }
                self.window.read_from(&mut self.source)?;
                continue;
            };
            number += 1;
            let line = match length {
                0 => return Ok(None),
                1..=MAX_LINE => str::from_utf8(&self.window.data()[..length]),
                _ => return Err(InputProblem::LineTooLong(number)),
            };
            let line = line.map_err(|_| InputProblem::NotUnicode(number))?;
            // Joined files leave byte-order marks inside.
            let text = line.trim_start_matches('\u{FEFF}').trim_end();
            if !text.is_empty()
                && let ControlFlow::Break(stop) =
                    handler(LineEvent::Line { input: self.input, number, text })
            {
                return Ok(Some(stop));
            }
            self.window.consume(length);
            self.searched = 0;
        }
    }

    /// The length of the next line with its ending, once it is whole or has passed the limit.
    fn line_length(&mut self) -> Result<Option<usize>, InputProblem> {
        if !self.is_text {
            if self.window.data().len() < 4 && !self.window.ended() {
                return Ok(None);
            }
            refuse_other_kinds(self.window.data())?;
            self.window.read_as_text();
            self.is_text = true;
        }
        let data = self.window.data();
        if let Some(position) = memchr::memchr(b'\n', &data[self.searched..]) {
            return Ok(Some(self.searched + position + 1));
        }
        self.searched = data.len();
        Ok((self.window.ended() || data.len() > MAX_LINE).then_some(data.len()))
    }
}

fn refuse_other_kinds(start: &[u8]) -> Result<(), InputProblem> {
    // Whatever follows, a line that opens an object is best reported by its number.
    let opens_object = start.starts_with(b"{\"");
    match recognise(start, false, &Options::new()) {
        Err(OtherFormat::JsonLines) => Ok(()),
        Err(format) => Err(InputProblem::OtherFormat(format)),
        _ if opens_object => Ok(()),
        Ok(Some(_)) => Err(InputProblem::Recording),
        Ok(None) => as_text(start).map(drop).ok_or(InputProblem::Binary),
    }
}
