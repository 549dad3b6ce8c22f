//! Runs the reader and keeps what it gives.

use std::io::{self, Read};

use asterix_io::{Cause, Event, Form, Note, Options, Origin, Reader, Remedy, Summary, Time, Unit};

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
    pub form: Option<Form>,
    pub summary: Summary,
}

impl Outcome {
    pub fn keep(&mut self, event: Event<'_>) {
        match event {
            Event::Block(block) => {
                self.blocks.push(block.octets().to_vec());
                self.inputs.push(block.place().input.to_owned());
                self.offsets.push(block.place().offset);
                self.units.push(block.place().unit);
                self.origins.push(*block.origin());
            }
            Event::Damage(damage) => {
                self.damage.push((damage.cause(), damage.octets().to_vec()));
                self.messages.push(damage.to_string());
            }
            _ => {}
        }
    }

    pub fn notes(&self) -> Vec<String> {
        self.summary.notes().iter().map(Note::to_string).collect()
    }

    pub fn remedies(&self) -> Vec<Remedy> {
        self.summary.notes().iter().filter_map(Note::remedy).collect()
    }

    pub fn seconds(&self) -> Vec<String> {
        self.origins.iter().map(|origin| origin.time.map(seconds).unwrap_or_default()).collect()
    }

    #[track_caller]
    pub fn assert_clean(&self, blocks: &[&[u8]]) {
        self.assert_gives(blocks, &[]);
        assert!(!self.summary.notes().iter().any(Note::is_fault), "{:?}", self.notes());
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
    let text = format!("{}.{:09}", time.elapsed().as_secs(), time.elapsed().subsec_nanos());
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

pub fn read(input: &[u8]) -> Outcome {
    read_with(Options::new(), input)
}

pub fn read_with(options: Options, input: impl Read) -> Outcome {
    let mut outcome = Outcome::default();
    let mut reader = Reader::with_options(input, &options).named("test");
    while let Some(event) = reader.next_event() {
        match event {
            Ok(event) => outcome.keep(event),
            Err(error) => outcome.error = Some(error.to_string()),
        }
    }
    Outcome { summary: reader.summary().clone(), form: reader.form(), ..outcome }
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
