//! Turns the reader's events into a command's entries.

use std::ops::ControlFlow;

use asterix_catalog::{Block, Catalog, Codec, ErrorKind};

use super::tally::Tally;
use super::{Consumer, Entry, Fault, Location, ScanArgs};
use crate::choices::uap_options;
use crate::failure::{Failure, Verdict};
use crate::input::{BLOCK_HEADER, Console, Event, Inputs, Received, Summary, advise};
use crate::output::Printer;
use crate::repeats::{Kind, Throttle};

/// The lines of a block leave together, so that `encode` does not wait within one, up to this much.
const BLOCK_OUTPUT: usize = 1 << 20;
/// How many damaged octets a message shows.
const OCTETS_SHOWN: usize = 16;

pub(super) struct Pipeline<'a> {
    catalog: Catalog,
    is_wanted: [bool; 256],
    count: u64,
    next_block: u64,
    consumer: &'a mut dyn Consumer,
    out: &'a mut Printer,
    tally: Tally,
    messages: Throttle,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        args: &ScanArgs,
        consumer: &'a mut dyn Consumer,
        out: &'a mut Printer,
        console: Console,
    ) -> Result<Self, Failure> {
        let catalog = args.choices.catalog()?;
        let is_wanted = std::array::from_fn(|index| {
            let category = index as u8;
            (args.categories.is_empty() || args.categories.contains(&category))
                && (consumer.reads(category) || catalog.get(category).is_none())
        });
        Ok(Self {
            catalog,
            is_wanted,
            count: args.count.map_or(u64::MAX, Into::into),
            next_block: 0,
            consumer,
            out,
            tally: Tally::default(),
            messages: Throttle::new(console),
        })
    }

    /// Breaks with `Ok` once `--count` is reached.
    #[inline]
    pub fn handle(&mut self, event: Event<'_>) -> ControlFlow<Result<(), Failure>> {
        let handled = match event {
            Event::Block(block) => self.block(block),
            Event::Damage(damage) => self.fault(&Fault::unframed(damage)),
            Event::Waiting => self.flush(),
            Event::Begin(input) => {
                self.consumer.begin(input);
                Ok(())
            }
            Event::End(_) | Event::Paused => Ok(()),
            Event::Tick(time) => self.give(Entry::Clock(time)),
        };
        match handled.and_then(|()| Ok(self.out.spill()?)) {
            Ok(()) if self.tally.records < self.count => ControlFlow::Continue(()),
            ended => ControlFlow::Break(ended),
        }
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        Ok(self.out.flush()?)
    }

    pub fn finish(&mut self, summary: &Summary) -> Result<(), Failure> {
        self.consumer.finish(summary, self.out)?;
        Ok(self.out.finish()?)
    }

    pub fn verdict(&self, summary: &Summary) -> Verdict {
        let is_damaged =
            self.tally.faults > 0 || summary.notes().iter().any(|note| note.is_fault());
        if is_damaged || self.consumer.has_found_errors() {
            Verdict::Faulty
        } else {
            Verdict::AllWell
        }
    }

    /// The closing lines for standard error. Files that were all well have none.
    pub fn notes(&self, inputs: &Inputs, is_live: bool) -> Vec<String> {
        let mut notes = Vec::from_iter(self.messages.note("error"));
        let is_report = self.consumer.is_report();
        let count =
            (!is_report && (is_live || self.tally.has_undecoded())).then(|| self.tally.count());
        let guess = inputs.guess_note().filter(|_| self.tally.faults > 0);
        notes.extend(count.into_iter().chain(guess).reduce(|count, guess| count + "; " + &guess));
        notes.extend(self.tally.advice());
        let unreported =
            inputs.summary().notes().into_iter().filter(|note| !(is_report && note.is_fault()));
        notes.extend(unreported.map(|note| advise(&note)));
        notes
    }

    #[inline]
    fn give(&mut self, entry: Entry<'_>) -> Result<(), Failure> {
        self.consumer.take(entry, self.out)
    }

    #[inline]
    fn block(&mut self, received: Received<'_>) -> Result<(), Failure> {
        let (block, place, origin) = (received.block(), received.place(), received.origin());
        let category = block.category();
        let location =
            Location { category: Some(category), block: Some(self.next_block), place, origin };
        self.next_block += 1;
        if let Some(time) = origin.time {
            self.give(Entry::Clock(time))?;
        }
        if !self.is_wanted[usize::from(category)] {
            return Ok(());
        }
        let Some(codec) = self.catalog.get(category) else {
            self.tally.unknown_block(category);
            return self.give(Entry::Unknown(location.after(BLOCK_HEADER), block.body()));
        };
        self.records(location, block, codec)
    }

    #[inline]
    fn records(
        &mut self,
        start: Location<'_>,
        block: Block<'_>,
        codec: Codec,
    ) -> Result<(), Failure> {
        let mut records = codec.records(&block);
        let (mut length, mut expansion_failed) = (0, false);
        while !records.remaining().is_empty() {
            if self.tally.records == self.count {
                return Ok(());
            }
            let rest = records.remaining();
            let location = start.after(BLOCK_HEADER + block.body().len() - rest.len());
            match &records.next() {
                Some(Ok(record)) => match &codec.expand(record) {
                    Ok(record) => {
                        self.tally.records += 1;
                        self.give(Entry::Record(location, record, codec))?;
                    }
                    Err(error) => {
                        expansion_failed = true;
                        let octets = &rest[..rest.len() - records.remaining().len()];
                        self.fault(&Fault::in_expansion(location, codec, error, octets))?;
                    }
                },
                Some(Err(error)) => {
                    let mut fault = Fault::in_records(location, codec, error, rest);
                    match uap_options(codec).filter(|_| *error.kind() == ErrorKind::NoUap) {
                        Some(options) => fault.cause = format!("{}; give {options}", error.kind()),
                        None => self.tally.failed_edition(codec, |other| reads(other, &block)),
                    }
                    return self.fault(&fault);
                }
                None => break,
            }
            length += 1;
            self.out.spill_beyond(BLOCK_OUTPUT)?;
        }
        if expansion_failed {
            self.tally.failed_expansion(codec, |other| expands(other, &block));
        }
        self.give(Entry::BlockEnd(start, length, codec))
    }

    #[cold]
    fn fault(&mut self, fault: &Fault<'_>) -> Result<(), Failure> {
        self.give(Entry::Fault(fault))?;
        if fault.is_continuation {
            return Ok(());
        }
        self.tally.faults += 1;
        if !self.consumer.is_report() && self.messages.admits(Kind::of(fault.item, &fault.cause)) {
            // On a terminal the message then stands where the damage does.
            self.flush()?;
            self.messages.say(format_args!(
                "error: {}: {fault}{}",
                fault.location,
                excerpt(fault.octets)
            ));
        }
        Ok(())
    }
}

fn reads(codec: Codec, block: &Block<'_>) -> bool {
    codec.records(block).all(|record| record.is_ok())
}

fn expands(codec: Codec, block: &Block<'_>) -> bool {
    codec.records(block).flatten().all(|record| codec.expand(&record).is_ok())
}

fn excerpt(octets: &[u8]) -> String {
    match octets.split_at_checked(OCTETS_SHOWN) {
        _ if octets.is_empty() => String::new(),
        Some((shown, [_, ..])) => format!(" [{}...]", hex::encode(shown)),
        _ => format!(" [{}]", hex::encode(octets)),
    }
}
