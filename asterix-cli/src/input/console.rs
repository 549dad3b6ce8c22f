//! Standard error, shared by messages and the progress bar.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::time::Duration;

use indicatif::{FormattedDuration, MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// A shorter file is read before a bar would be noticed.
const LONG_FILE: u64 = 16 << 20;

/// Prints to standard error without garbling the progress bar. Clones share the bar.
#[derive(Clone, Debug, Default)]
pub struct Console {
    bars: MultiProgress,
    is_silent: bool,
    /// Whether records scroll by on the terminal, where a bar would garble them.
    is_scrolling: bool,
}

impl Console {
    /// For a run that writes to standard output while it reads, or does not.
    pub fn new(prints_as_it_reads: bool) -> Self {
        Self { is_scrolling: prints_as_it_reads && io::stdout().is_terminal(), ..Self::default() }
    }

    /// A console that prints nothing.
    pub fn silent() -> Self {
        Self { is_silent: true, ..Self::default() }
    }

    /// Prints one line.
    pub fn say(&self, message: impl Display) {
        let line = format!("{message}\n");
        if !self.is_silent {
            // If standard error is closed, there is nowhere to say so.
            let _ = self.bars.suspend(|| io::stderr().write_all(line.as_bytes()));
        }
    }

    /// A bar whose position is in milliseconds. Only if it is shown is its `length` worked out.
    pub fn clock_bar(&self, length: impl FnOnce() -> Option<Duration>) -> ProgressBar {
        if !self.may_show_bar() {
            return ProgressBar::hidden();
        }
        let (bar, template) = match length() {
            Some(length) => {
                let millis = length.as_millis().try_into().unwrap_or(u64::MAX);
                let bar =
                    ProgressBar::new(millis).with_message(FormattedDuration(length).to_string());
                (bar, "{wide_bar} {percent}% {elapsed_precise}/{msg}")
            }
            None => (ProgressBar::new_spinner(), "{spinner} {elapsed_precise}"),
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        self.bars.add(bar.with_style(style))
    }

    fn may_show_bar(&self) -> bool {
        !self.is_silent && !self.is_scrolling && io::stderr().is_terminal()
    }

    /// Shows a bar while the file is read, unless records scroll by on the terminal anyway.
    pub(super) fn track<'f>(&self, file: &'f File, length: u64, name: &str) -> Box<dyn Read + 'f> {
        if length < LONG_FILE || !self.may_show_bar() {
            return Box::new(file);
        }
        let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes} {eta}")
            .expect("the template is valid");
        let bar = ProgressBar::new(length)
            .with_style(style)
            .with_message(name.to_owned())
            .with_finish(ProgressFinish::AndClear);
        Box::new(self.bars.add(bar).wrap_read(file))
    }
}
