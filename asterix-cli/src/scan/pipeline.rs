//! Decodes the pieces of the input, and turns them into a command's entries.

use std::fmt::Display;

use asterix_catalog::{Block, Codec, Error, ErrorKind, Record};

use super::batch::Batch;
use super::editions::Editions;
use super::look_ahead::Piece;
use super::tally::Tally;
use super::{Consumer, Entry, Fault, Location, ScanArgs};
use crate::choices::uap_options;
use crate::errata::Errata;
use crate::failure::{Failure, Verdict};
use crate::input::{BLOCK_HEADER, Console, Inputs, Origin, Place, Summary, advise};
use crate::output::Printer;
use crate::repeats::{MessageKind, Throttle};

/// The lines of a block leave together, so that `encode` does not wait within one, up to this much.
const BLOCK_OUTPUT: usize = 1 << 20;
/// How many damaged octets a message shows.
const OCTETS_SHOWN: usize = 16;

pub(super) struct Pipeline<'a> {
    pub editions: Editions<'a>,
    pub consumer: &'a mut dyn Consumer,
    errata: Errata,
    is_wanted: [bool; 256],
    count: u64,
    next_block: u64,
    /// One for each built-in category, so that a record is overwritten by one of its own type.
    /// Loaded records all have one type, and share the first.
    batches: Vec<Batch>,
    out: &'a mut Printer,
    tally: Tally,
    messages: Throttle,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        args: &'a ScanArgs,
        consumer: &'a mut dyn Consumer,
        out: &'a mut Printer,
        console: &Console,
    ) -> Result<Self, Failure> {
        let choices = args.choices.load(console)?;
        consumer.prepare(&choices)?;
        let is_wanted = std::array::from_fn(|index| {
            let category = index as u8;
            (args.categories.is_empty() || args.categories.contains(&category))
                && (consumer.reads(category) || !choices.has(category))
        });
        Ok(Self {
            errata: choices.errata(),
            tally: Tally::new(choices.how_to_add()),
            editions: Editions::new(choices),
            is_wanted,
            count: args.count.map_or(u64::MAX, Into::into),
            next_block: 0,
            batches: (0..=u8::MAX).map(|_| Batch::default()).collect(),
            consumer,
            out,
            messages: Throttle::new(console.clone()),
        })
    }

    #[inline]
    pub fn wants(&self, category: u8) -> bool {
        self.is_wanted[usize::from(category)]
    }

    /// Whether `--count` is reached.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.tally.records >= self.count
    }

    pub fn take(&mut self, piece: Piece<'_>) -> Result<(), Failure> {
        match piece {
            Piece::Block(block, place, origin) => return self.block(block, place, origin),
            Piece::Damage(cause, octets, place, origin) => {
                self.fault(&Fault::unframed(cause, octets, place, origin))
            }
            Piece::Tick(time) => self.give(Entry::Clock(&time)),
        }?;
        Ok(self.out.spill()?)
    }

    /// Inlined, it builds the location in place. A struct that was just written is slow to copy.
    #[inline(always)]
    pub fn block(
        &mut self,
        block: Block<'_>,
        place: Place<'_>,
        origin: &Origin,
    ) -> Result<(), Failure> {
        let number = self.next_block;
        self.next_block += 1;
        self.decode(&mut Location::new(Some(block.category()), Some(number), place, origin), &block)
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
        notes.extend(self.editions.note().into_iter().chain(self.tally.advice()));
        let unreported =
            inputs.summary().notes().into_iter().filter(|note| !(is_report && note.is_fault()));
        notes.extend(unreported.map(|note| advise(&note)));
        notes
    }

    #[inline]
    fn give(&mut self, entry: Entry<'_>) -> Result<(), Failure> {
        self.consumer.take(entry, self.out)
    }

    /// On a terminal the message then stands where its cause does.
    #[cold]
    fn say(&mut self, message: impl Display) -> Result<(), Failure> {
        self.flush().map(|()| self.messages.say(message))
    }

    fn decode(&mut self, location: &mut Location<'_>, block: &Block<'_>) -> Result<(), Failure> {
        let category = block.category();
        if let Some(time) = &location.origin.time {
            self.give(Entry::Clock(time))?;
        }
        if !self.wants(category) {
            return Ok(self.out.spill()?);
        }
        match self.editions.codec(block) {
            Some(codec) => {
                self.editions.news(block).map_or(Ok(()), |news| self.say(news))?;
                let own = codec.edition().file().map_or(usize::from(category), |_| 0);
                let mut batch = std::mem::take(&mut self.batches[own]);
                let outcome = self.records(location, block, &codec, &mut batch);
                self.batches[own] = batch;
                outcome?;
            }
            None => {
                self.tally.unknown_block(category);
                self.give(Entry::Unknown(&location.after(BLOCK_HEADER), block.body()))?;
            }
        }
        Ok(self.out.spill()?)
    }

    /// A record is suspect if its block fails later on, so the end is read before the start is given.
    #[inline]
    fn records(
        &mut self,
        location: &mut Location<'_>,
        block: &Block<'_>,
        codec: &Codec,
        batch: &mut Batch,
    ) -> Result<(), Failure> {
        let (mut records, mut rest) = (codec.records(block), block.body());
        let (start, mut error) = (location.place.offset, None);
        location.place.offset += BLOCK_HEADER as u64;
        let (mut length, mut expansion_failed) = (0, false);
        while error.is_none() && !rest.is_empty() {
            error = batch.refill(&mut records).err();
            if length == 0 && !records.remaining().is_empty() {
                location.is_suspect = error.is_some() || records.clone().any(|it| it.is_err());
            }
            for (record, len) in batch.records() {
                if self.is_done() {
                    return Ok(());
                }
                let octets;
                (octets, rest) = rest.split_at(len);
                location.sender = codec.sender(octets).or(location.sender);
                expansion_failed |= !self.record(location, record, octets, codec)?;
                location.place.offset += len as u64;
                length += 1;
            }
        }
        if let Some(error) = error {
            location.sender = codec.sender(rest).or(location.sender);
            return self.failed_block(
                Fault::in_records(*location, *codec, &error, rest),
                &error,
                *block,
                *codec,
            );
        }
        if expansion_failed {
            self.tally.failed_expansion(*codec, |other| expands(other, block));
        }
        (location.place.offset, location.sender) = (start, None);
        self.give(Entry::BlockEnd(location, length, codec))
    }

    /// Returns whether its Reserved Expansion Field could be read, where that is asked for.
    #[inline]
    fn record(
        &mut self,
        location: &Location<'_>,
        record: &Record,
        octets: &[u8],
        codec: &Codec,
    ) -> Result<bool, Failure> {
        let expanded = codec.expand(record);
        match &expanded {
            Ok(record) => {
                if Errata::may_concern(record, codec) {
                    self.errata.news(record, *codec).into_iter().try_for_each(|it| self.say(it))?;
                }
                self.tally.records += 1;
                self.give(Entry::Record(location, record, codec))?;
            }
            Err(error) => self.fault(&Fault::in_expansion(*location, *codec, error, octets))?,
        }
        self.out.spill_beyond(BLOCK_OUTPUT)?;
        Ok(expanded.is_ok())
    }

    #[cold]
    fn failed_block(
        &mut self,
        mut fault: Fault<'_>,
        error: &Error,
        block: Block<'_>,
        codec: Codec,
    ) -> Result<(), Failure> {
        if self.is_done() {
            return Ok(());
        }
        match uap_options(codec).filter(|_| *error.kind() == ErrorKind::NoUap) {
            Some(options) => fault.cause = format!("{}; give {options}", error.kind()),
            None if self.editions.has_advised(codec, &block) => {}
            None => self.tally.failed_edition(codec, |other| reads(other, &block)),
        }
        self.fault(&fault)
    }

    #[cold]
    fn fault(&mut self, fault: &Fault<'_>) -> Result<(), Failure> {
        self.give(Entry::Fault(fault))?;
        if fault.is_continuation {
            return Ok(());
        }
        self.tally.faults += 1;
        if !self.consumer.is_report()
            && self.messages.admits(MessageKind::of(fault.item, &fault.cause))
        {
            self.say(format_args!("error: {}: {fault}{}", fault.location, excerpt(fault.octets)))?;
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
