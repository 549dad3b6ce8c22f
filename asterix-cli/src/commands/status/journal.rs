//! Sorts any number of lines by time in little memory: sorted runs wait in a temporary file.
//!
//! No window would do, since a gap is found only at its end, however long ago it began.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::timeline::Nanos;

/// The octets of text that make a run.
const RUN_LENGTH: usize = 512 << 10;
/// What all runs together buffer while they are merged.
const MERGE_BUFFERS: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Journal {
    /// Each ends in its only line feed.
    lines: Vec<(Nanos, Vec<u8>)>,
    length: usize,
    file: Option<File>,
    runs: Vec<Range<u64>>,
}

impl Journal {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.runs.is_empty()
    }

    pub fn push(&mut self, at: Nanos, line: Vec<u8>) -> io::Result<()> {
        self.length += line.len();
        self.lines.push((at, line));
        if self.length >= RUN_LENGTH { self.write_run() } else { Ok(()) }
    }

    /// The lines by time, and those of one time in the order in which they came.
    pub fn sorted(&mut self) -> io::Result<Box<dyn Iterator<Item = io::Result<Vec<u8>>> + '_>> {
        if self.file.is_some() {
            self.write_run()?;
        }
        let Some(file) = &self.file else {
            self.lines.sort_by_key(|(at, _)| *at);
            return Ok(Box::new(self.lines.drain(..).map(|(_, line)| Ok(line))));
        };
        let capacity = MERGE_BUFFERS.div_ceil(self.runs.len());
        let reader = |rest| BufReader::with_capacity(capacity, Run { file, rest });
        let mut merge =
            Merge { runs: self.runs.drain(..).map(reader).collect(), heads: BinaryHeap::new() };
        (0..merge.runs.len()).try_for_each(|run| merge.advance(run))?;
        Ok(Box::new(merge))
    }

    fn write_run(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(tempfile::tempfile()?),
        };
        let mut writer = BufWriter::new(file);
        let start = writer.stream_position()?;
        self.lines.sort_by_key(|(at, _)| *at);
        for (at, line) in self.lines.drain(..) {
            writer.write_all(&at.to_le_bytes())?;
            writer.write_all(&line)?;
        }
        self.runs.push(start..writer.stream_position()?);
        self.length = 0;
        Ok(())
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

struct Merge<'a> {
    runs: Vec<BufReader<Run<'a>>>,
    /// The next line of each run, with its time and the run's number.
    heads: BinaryHeap<Reverse<(Nanos, usize, Vec<u8>)>>,
}

impl Merge<'_> {
    fn advance(&mut self, run: usize) -> io::Result<()> {
        let reader = &mut self.runs[run];
        if !reader.fill_buf()?.is_empty() {
            let (mut at, mut line) = ([0; size_of::<Nanos>()], Vec::new());
            reader.read_exact(&mut at)?;
            reader.read_until(b'\n', &mut line)?;
            self.heads.push(Reverse((Nanos::from_le_bytes(at), run, line)));
        }
        Ok(())
    }
}

impl Iterator for Merge<'_> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let Reverse((_, run, line)) = self.heads.pop()?;
        Some(self.advance(run).map(|()| line))
    }
}
