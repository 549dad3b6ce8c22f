//! Runs the parser of an input's form over its octets, wherever they come from.

use crate::capture::{self, Pcap, Pcapng};
use crate::hex::Hex;
use crate::queue::{Cursor, Queue};
use crate::recording::{FINAL, Frames, Gps, ORADIS, REPLAY, RFF, Raw};
use crate::summary::PortTraffic;
use crate::window::Window;
use crate::{Cause, ErrorKind, Form, Options, Unit, blocks, detect};

/// Reads one form.
pub(crate) trait Parser: Send + Sync {
    /// Reads the frame, packet or header that the window begins with, and returns its length.
    /// The window is not empty. After [`Stop::NeedMore`] it is called again on the same octets.
    fn parse(&mut self, window: &Window, out: &mut Queue) -> Result<usize, Stop>;

    /// Called at the end of the input.
    fn finish(&mut self, _out: &mut Queue) -> Result<(), ErrorKind> {
        Ok(())
    }
}

/// Why a parser has consumed nothing.
pub(crate) enum Stop {
    NeedMore,
    /// There is no telling where the next frame begins, so all that is left is damage.
    Lost(Cause, Option<Unit>),
    Failed(Box<ErrorKind>),
}

impl<K: Into<ErrorKind>> From<K> for Stop {
    fn from(kind: K) -> Self {
        Self::Failed(Box::new(kind.into()))
    }
}

/// What a step has come to.
#[derive(PartialEq)]
pub(crate) enum Progress {
    Made,
    NeedMore,
    Ended,
}

pub(crate) struct Stream {
    pub window: Window,
    options: Options,
    form: Option<Form>,
    parser: Option<Box<dyn Parser>>,
    lost: Option<(Cause, Option<Unit>)>,
}

impl Stream {
    pub fn new(options: &Options, may_block: bool) -> Self {
        let mut window = Window::default();
        window.may_block = may_block;
        Self { window, options: options.clone(), form: options.form, parser: None, lost: None }
    }

    pub fn form(&self) -> Option<Form> {
        self.form
    }

    /// Whether no more blocks can be found.
    pub fn is_lost(&self) -> bool {
        self.lost.is_some()
    }

    /// Parses one frame or packet, so that the counts never run far ahead of the caller.
    #[inline]
    pub fn step(&mut self, out: &mut Queue) -> Result<Progress, ErrorKind> {
        if self.window.data().is_empty() {
            if !self.window.ended() {
                return Ok(Progress::NeedMore);
            }
            self.parser.take().map_or(Ok(()), |mut parser| parser.finish(out))?;
            return Ok(Progress::Ended);
        }
        let parsed = match (&mut self.parser, self.lost) {
            (_, Some((cause, unit))) => Ok(self.report_lost(cause, unit, out)),
            (Some(parser), None) => parser.parse(&self.window, out),
            (None, None) => self.begin().map(|()| 0),
        };
        match parsed {
            Ok(length) => self.window.consume(length),
            Err(Stop::NeedMore) => return Ok(Progress::NeedMore),
            Err(Stop::Lost(cause, unit)) => self.lost = Some((cause, unit)),
            Err(Stop::Failed(kind)) => return Err(*kind),
        }
        Ok(Progress::Made)
    }

    /// An empty input, as from a capturing program that failed, has nothing for any named port.
    #[cold]
    pub fn note_if_empty(&self, out: &mut Queue) {
        if self.window.offset() == 0 && self.window.data().is_empty() {
            let silent = self.options.ports.iter().map(|&port| (port, PortTraffic::default()));
            out.summary.named_ports.extend(silent);
        }
    }

    /// Parses all that the window holds.
    pub fn drain(&mut self, out: &mut Queue) -> Result<(), ErrorKind> {
        while self.step(out)? == Progress::Made {}
        Ok(())
    }

    #[cold]
    fn begin(&mut self) -> Result<(), Stop> {
        let (window, options) = (&mut self.window, &self.options);
        let form = match options.form {
            None => detect::detect(window, options)?,
            Some(Form::Oradis) if capture::has_magic(window.need(4)?) => Form::Pcap,
            Some(Form::Final | Form::Oradis | Form::Rply) if is_hex(window, options)? => Form::Hex,
            Some(form) => form,
        };
        self.parser = Some(match form {
            Form::Raw => Box::new(Raw { prefix: options.prefix }),
            Form::Hex => {
                window.need(4)?;
                window.read_as_text();
                Box::new(Hex::new(options))
            }
            Form::Pcap if Pcap::has_magic(window.need(4)?) => Box::new(Pcap::new(options)),
            Form::Pcap if Pcapng::has_magic(window.data()) => Box::new(Pcapng::new(options)),
            Form::Pcap => return Err(ErrorKind::NotACapture.into()),
            Form::Final => Box::new(Frames::new(&FINAL)),
            Form::Oradis => Box::new(Frames::new(&ORADIS)),
            Form::Gps => Box::new(Gps::default()),
            Form::Rff => Box::new(Frames::new(&RFF)),
            Form::Rply => Box::new(Frames::new(&REPLAY)),
        });
        self.form = Some(form);
        Ok(())
    }

    #[cold]
    fn report_lost(&mut self, cause: Cause, unit: Option<Unit>, out: &mut Queue) -> usize {
        let data = self.window.data();
        let piece = &data[..data.len().min(blocks::MAX_LENGTH)];
        out.damage(cause, piece, &mut Cursor::new(unit, self.window.offset()));
        self.lost = Some((Cause::Continued, unit));
        piece.len()
    }
}

/// Whether frames that were named as the form are given as hex.
fn is_hex(window: &Window, options: &Options) -> Result<bool, Stop> {
    /// The header of any frame has a control character or an octet beyond ASCII by then.
    const HEADER: usize = 8;
    if !window.need(HEADER)?.iter().take(HEADER).all(|it| matches!(it, b'\t'..=b'\r' | b' '..=b'~'))
    {
        return Ok(false);
    }
    match detect::detect(window, options) {
        Err(Stop::NeedMore) => Err(Stop::NeedMore),
        detected => Ok(matches!(detected, Ok(Form::Hex))),
    }
}
