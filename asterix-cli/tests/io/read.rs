//! Runs the reader and keeps what it gives.

use std::io::{self, Read};
use std::ops::ControlFlow;

use asterix_cli::input::{Cause, Console, Event, InputArgs, Origin, Reader, Summary, Time, Unit};

#[derive(Debug, Default)]
pub struct Outcome {
    pub blocks: Vec<Vec<u8>>,
    pub inputs: Vec<String>,
    pub offsets: Vec<u64>,
    pub units: Vec<Option<Unit>>,
    pub origins: Vec<Origin>,
    pub damage: Vec<(Cause, Vec<u8>)>,
    pub messages: Vec<String>,
    pub error: Option<String>,
    pub summary: Summary,
}

impl Outcome {
    pub fn keep(&mut self, event: Event<'_>) -> ControlFlow<()> {
        match event {
            Event::Block(block) => {
                self.blocks.push(block.octets.to_vec());
                self.inputs.push(block.place.input.to_owned());
                self.offsets.push(block.place.offset);
                self.units.push(block.place.unit);
                self.origins.push(*block.origin);
            }
            Event::Damage(damage) => {
                self.damage.push((damage.cause, damage.octets.to_vec()));
                self.messages.push(damage.to_string());
            }
            Event::Waiting | Event::Tick(_) => {}
        }
        ControlFlow::Continue(())
    }

    pub fn seconds(&self) -> Vec<String> {
        self.origins.iter().map(|origin| origin.time.map(seconds).unwrap_or_default()).collect()
    }

    #[track_caller]
    pub fn assert_clean(&self, blocks: &[&[u8]]) {
        self.assert_gives(blocks, &[]);
        assert_eq!(self.summary.stray_datagrams, 0);
    }

    #[track_caller]
    pub fn assert_gives(&self, blocks: &[&[u8]], damage: &[(Cause, &[u8])]) {
        assert_eq!(self.error, None);
        let found: Vec<_> =
            self.damage.iter().map(|(cause, octets)| (*cause, &octets[..])).collect();
        assert_eq!(found, damage);
        assert_eq!(self.blocks, blocks);
    }
}

pub fn seconds(time: Time) -> String {
    let mut text = Vec::new();
    time.write_seconds(&mut text);
    String::from_utf8(text).unwrap()
}

pub fn read(input: &[u8]) -> Outcome {
    read_with(InputArgs::default(), input)
}

pub fn read_with(args: InputArgs, input: impl Read) -> Outcome {
    let mut outcome = Outcome::default();
    let mut reader = Reader::new(args, Console::default());
    let result = reader.run_on("test", input, |event| outcome.keep(event));
    Outcome {
        error: result.err().map(|error| error.to_string()),
        summary: reader.summary().clone(),
        ..outcome
    }
}

/// A pipe that delivers one octet at a time.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

/// A pipe on which a read would never return.
pub struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("the reader waited for more input");
    }
}
