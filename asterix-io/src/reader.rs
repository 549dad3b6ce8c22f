//! Reads a recording from a file or any other source of octets.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::gzip::{self, MaybeGzip};
use crate::pull::Events;
use crate::queue::{Cursor, Queue, Source};
use crate::stream::{Progress, Stream};
use crate::window::Window;
use crate::{Cause, Datagram, Error, ErrorKind, Event, Form, Options, Received, Summary};

/// Reads the data blocks of a recording in any [`Form`], gzip or not.
///
/// It does its own buffering, and its memory does not grow with the input.
///
/// ```
/// let mut reader = asterix_io::Reader::new("17 00 07 c0 14 db 01".as_bytes());
/// let received = reader.next_block().unwrap()?;
/// assert_eq!(received.block().category(), 23);
/// assert!(reader.next_block().is_none());
/// # Ok::<(), asterix_io::Error>(())
/// ```
pub struct Reader<R = File> {
    events: Events<Input<R>>,
}

impl Reader<File> {
    /// Opens a file, whose form is told from its content and never from its name.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &Options::new())
    }

    /// Like [`open`](Self::open), with options.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened.
    pub fn open_with(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::new(&name, error))?;
        let is_file = file.metadata().is_ok_and(|metadata| metadata.is_file());
        Ok(Self::with_options(file, options).named(&name).may_block(!is_file))
    }
}

impl<R: Read> Reader<R> {
    /// A reader of `source`, of which nothing is read yet.
    pub fn new(source: R) -> Self {
        Self::with_options(source, &Options::new())
    }

    /// Like [`new`](Self::new), with options.
    pub fn with_options(source: R, options: &Options) -> Self {
        let input = Input {
            source: MaybeGzip::Plain(source),
            stream: Stream::new(options, true),
            is_at_start: true,
            has_said_waiting: false,
            gzip_damage: None,
        };
        Self { events: Events::new(input, "input".into()) }
    }

    /// Sets what places and errors call the input. A file has its path, and all else `input`.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.events.queue.input = name.into();
        self
    }

    /// Says whether a read may wait for long, as one from a pipe does. That is assumed of all but
    /// a regular file that was opened by its path.
    ///
    /// If so, the form is told from as little as it takes, so that the first block is not held
    /// back, and [`Event::Waiting`] comes before each read.
    #[must_use]
    pub fn may_block(mut self, may_block: bool) -> Self {
        self.events.source.stream.window.may_block = may_block;
        self
    }

    /// The next block, or `None` at the end.
    ///
    /// # Errors
    ///
    /// Damage is an error, after which reading goes on. So is each [note](Summary::notes) that
    /// tells of a fault, at the end. After a [fatal](Error::is_fatal) error no more is read.
    #[inline]
    pub fn next_block(&mut self) -> Option<Result<Received<'_>, Error>> {
        self.events.next_block()
    }

    /// The next datagram as it was sent, to send it again.
    ///
    /// A capture gives the UDP payloads that carry ASTERIX, a recording the content of each frame,
    /// and a log each line. Where the form does not tell, each block is a datagram.
    ///
    /// # Errors
    ///
    /// As for [`next_block`](Self::next_block). A datagram that was recorded whole is given even if
    /// its blocks are damaged, and the error follows it.
    pub fn next_datagram(&mut self) -> Option<Result<Datagram<'_>, Error>> {
        self.events.next_datagram()
    }

    /// The next thing that happens, for a caller that needs more than blocks.
    ///
    /// # Errors
    ///
    /// Only if the input cannot be read any further.
    #[inline]
    pub fn next_event(&mut self) -> Option<Result<Event<'_>, Error>> {
        self.events.next_event()
    }

    /// The form of the input, once enough has been read to tell.
    pub fn form(&self) -> Option<Form> {
        self.events.source.stream.form()
    }

    /// Whether the input has turned out to be gzip.
    pub fn is_gzip(&self) -> bool {
        self.events.source.source.is_gzip()
    }

    /// The counts and notes so far.
    pub fn summary(&self) -> &Summary {
        &self.events.queue.summary
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("input", &self.events.queue.input).finish_non_exhaustive()
    }
}

struct Input<R> {
    source: MaybeGzip<R>,
    stream: Stream,
    /// Whether it is not yet known if this is gzip.
    is_at_start: bool,
    has_said_waiting: bool,
    /// Reported after all that could be unpacked.
    gzip_damage: Option<Cause>,
}

impl<R: Read> Source for Input<R> {
    #[inline]
    fn refill(&mut self, out: &mut Queue) -> Result<bool, ErrorKind> {
        let progress =
            if self.is_at_start { Ok(Progress::NeedMore) } else { self.stream.step(out) };
        match (progress, self.gzip_damage) {
            (Ok(Progress::Made), _) => {}
            (Ok(Progress::NeedMore), _) => self.read(out)?,
            (Ok(Progress::Ended) | Err(ErrorKind::UnknownForm), Some(cause)) => {
                out.damage(cause, &[], &mut Cursor::new(None, self.stream.window.offset()));
                return Ok(false);
            }
            (ended, _) => {
                self.stream.note_if_empty(out);
                return ended.map(|_| false);
            }
        }
        Ok(true)
    }
}

impl<R: Read> Input<R> {
    #[cold]
    fn read(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        let is_named = self.stream.form().is_some();
        let window = &mut self.stream.window;
        self.has_said_waiting = window.may_block && !self.has_said_waiting;
        if self.has_said_waiting {
            out.waiting();
            return Ok(());
        }
        if let Err(error) = window.read_from(&mut self.source) {
            self.gzip_damage = Some(self.source.damage(&error).ok_or(error)?);
            window.end();
        }
        let start = window.data();
        if self.is_at_start && (window.ended() || !gzip::MAGIC[..2].starts_with(start)) {
            self.is_at_start = false;
            if start.starts_with(&gzip::MAGIC) && (!is_named || gzip::unpacks(start)) {
                self.source.unpack(start);
                let may_block = window.may_block;
                *window = Window::default();
                window.may_block = may_block;
            }
        }
        Ok(())
    }
}
