//! Sorts any number of lines by time in little memory: sorted runs wait in a temporary file.
//!
//! A sliding window would not do: without arrival times a gap is found only at its end, however
//! long it was.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::time::Duration;

use crate::output::Printer;

/// The octets of text that make a run.
const RUN_LENGTH: usize = 512 << 10;
/// What all runs together buffer while they are merged.
const MERGE_BUFFERS: usize = 256 << 10;

type Nanos = u128;

pub(super) struct Journal {
    /// The lines of the present run. Each ends in its only line feed.
    text: Printer,
    /// The time of each, and where it starts.
    lines: Vec<(Nanos, usize)>,
    file: Option<File>,
    runs: Vec<Range<u64>>,
    /// The time of the last line in the file.
    last_written: Nanos,
}

impl Default for Journal {
    fn default() -> Self {
        Self {
            text: Printer::in_memory(),
            lines: Vec::new(),
            file: None,
            runs: Vec::new(),
            last_written: 0,
        }
    }
}

impl Journal {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.runs.is_empty()
    }

    /// Where to print exactly one line of this time.
    pub fn next_line(&mut self, time: Duration) -> io::Result<&mut Printer> {
        if self.text.buffer().len() >= RUN_LENGTH {
            self.write_run()?;
        }
        self.lines.push((time.as_nanos(), self.text.buffer().len()));
        Ok(&mut self.text)
    }

    /// The lines by time, and those of one time in the order in which they came.
    pub fn sorted(&mut self) -> io::Result<Merge<'_>> {
        let mut last = Vec::new();
        self.drain_sorted(&mut last)?;
        let capacity = MERGE_BUFFERS.div_ceil(self.runs.len().max(1));
        let mut runs: Vec<Box<dyn BufRead>> = Vec::new();
        if let Some(file) = &self.file {
            for rest in self.runs.drain(..) {
                runs.push(Box::new(BufReader::with_capacity(capacity, Run { file, rest })));
            }
        }
        runs.push(Box::new(io::Cursor::new(last)));
        let mut merge = Merge { runs, heads: BinaryHeap::new() };
        (0..merge.runs.len()).try_for_each(|run| merge.advance(run))?;
        Ok(merge)
    }

    fn write_run(&mut self) -> io::Result<()> {
        let mut file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
        let times = || self.lines.iter().map(|(time, _)| *time);
        let (first, last) = (times().min().unwrap_or(0), times().max().unwrap_or(0));
        let start = file.stream_position()?;
        self.drain_sorted(&mut BufWriter::with_capacity(64 << 10, &file))?;
        let end = file.stream_position()?;
        match self.runs.last_mut().filter(|_| first >= self.last_written) {
            Some(run) => run.end = end,
            None => self.runs.push(start..end),
        }
        (self.file, self.last_written) = (Some(file), last);
        Ok(())
    }

    fn drain_sorted(&mut self, writer: &mut impl Write) -> io::Result<()> {
        self.lines.sort_unstable();
        for (time, start) in self.lines.drain(..) {
            let rest = &self.text.buffer()[start..];
            writer.write_all(&time.to_le_bytes())?;
            writer.write_all(
                &rest[..memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1)],
            )?;
        }
        self.text.buffer().clear();
        writer.flush()
    }
}

/// A part of the file.
struct Run<'a> {
    file: &'a File,
    rest: Range<u64>,
}

impl Read for Run<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.rest.start))?;
        let length = self.file.take(self.rest.end - self.rest.start).read(buffer)?;
        self.rest.start += length as u64;
        Ok(length)
    }
}

pub(super) struct Merge<'a> {
    runs: Vec<Box<dyn BufRead + 'a>>,
    /// The time of the next line of each run, with the run's number.
    heads: BinaryHeap<Reverse<(Nanos, usize)>>,
}

impl Merge<'_> {
    /// Replaces `out` with the next line, if there is one.
    pub fn next_into(&mut self, out: &mut Vec<u8>) -> io::Result<bool> {
        let Some(Reverse((_, run))) = self.heads.pop() else { return Ok(false) };
        out.clear();
        self.runs[run].read_until(b'\n', out)?;
        self.advance(run).map(|()| true)
    }

    fn advance(&mut self, run: usize) -> io::Result<()> {
        let reader = &mut self.runs[run];
        if !reader.fill_buf()?.is_empty() {
            let mut time = [0; size_of::<Nanos>()];
            reader.read_exact(&mut time)?;
            self.heads.push(Reverse((Nanos::from_le_bytes(time), run)));
        }
        Ok(())
    }
}
