//! `asterix info`: what a recording holds.

mod print;
mod span;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use asterix_catalog::{Expanded, SacSic, ValueView};

use self::span::Times;
use crate::Failure;
use crate::input::{InputInfo, Summary};
use crate::output::{Format, Printer};
use crate::scan::{Consumer, Entry, Location, ScanArgs};

/// Damage can make up any number of senders. Those beyond count as unknown.
const ROWS: usize = 4096;

pub fn consumer(args: &ScanArgs) -> Box<dyn Consumer> {
    Box::new(Info { format: args.format, ..Info::default() })
}

#[derive(Default)]
struct Info {
    format: Format,
    inputs: Vec<InputInfo>,
    /// By sender and category.
    rows: BTreeMap<(Option<SacSic>, u8), Traffic>,
    total: Traffic,
}

#[derive(Default)]
struct Traffic {
    blocks: u64,
    last_block: Option<u64>,
    records: u64,
    /// How often it is damaged.
    damage: u64,
    /// How often each edition was used. A category with no spec has none.
    editions: BTreeMap<&'static str, u64>,
    times: Times,
}

impl Consumer for Info {
    fn take(&mut self, entry: Entry<'_>, _: &mut Printer) -> Result<(), Failure> {
        match entry {
            Entry::Record(&location, record, &codec) => {
                let time = location.origin.time.is_none().then(|| time_of_day(record)).flatten();
                self.count(location, Some(codec.edition().number()), time, |it| it.records += 1);
            }
            Entry::BlockEnd(&location, 0, &codec) => {
                self.count(location, Some(codec.edition().number()), None, |_| {});
            }
            Entry::Unknown(&location, _) => self.count(location, None, None, |_| {}),
            Entry::Fault(fault) if !fault.is_continuation => {
                let edition = fault.edition.map(|it| it.number());
                self.count(fault.location, edition, None, |it| it.damage += 1);
            }
            _ => {}
        }
        Ok(())
    }

    fn begin(&mut self, input: &InputInfo) {
        self.inputs.push(input.clone());
    }

    fn end(&mut self, input: &InputInfo) {
        let begun = self.inputs.iter_mut().rfind(|it| it.name == input.name);
        begun.into_iter().for_each(|it| it.clone_from(input));
    }

    fn finish(&mut self, _: &Summary, out: &mut Printer) -> Result<(), Failure> {
        match self.format {
            Format::Json => print::json(self, out),
            _ => print::text(self, out),
        }
        Ok(())
    }
}

impl Info {
    /// Octets that are no block count only in the total.
    fn count(
        &mut self,
        location: Location<'_>,
        edition: Option<&'static str>,
        time_of_day: Option<f64>,
        add: impl Fn(&mut Traffic),
    ) {
        let row = location.category.filter(|_| location.block.is_some()).map(|category| {
            let has_room =
                self.rows.len() < ROWS || self.rows.contains_key(&(location.sender, category));
            let row =
                self.rows.entry((location.sender.filter(|_| has_room), category)).or_default();
            edition.into_iter().for_each(|it| *row.editions.entry(it).or_default() += 1);
            row
        });
        for traffic in row.into_iter().chain([&mut self.total]) {
            if location.block.is_some() && traffic.last_block != location.block {
                (traffic.blocks, traffic.last_block) = (traffic.blocks + 1, location.block);
                traffic.times.note_clock(location.origin.time);
            }
            // A suspect record's time may be any three octets.
            traffic.times.add(location.origin.time, time_of_day.filter(|_| !location.is_suspect));
            add(traffic);
        }
    }

    /// Records a second, over the time span of the whole input or, if it has no one clock, their own.
    fn rate(&self, traffic: &Traffic) -> Option<f64> {
        let times = [self.total.times, traffic.times].into_iter().find(|it| !it.has_several_clocks);
        let seconds = times?.span()?.seconds();
        (seconds > 0.0 && traffic.records > 0).then(|| traffic.records as f64 / seconds)
    }
}

impl Traffic {
    /// The most used first.
    fn editions(&self) -> Vec<&'static str> {
        let mut editions: Vec<_> = self.editions.keys().copied().collect();
        editions.sort_by_key(|edition| Reverse(self.editions[edition]));
        editions
    }
}

/// The seconds of the record's first item that is a time of day.
fn time_of_day(record: &Expanded<'_>) -> Option<f64> {
    let mut first = None;
    record.for_each_field(|item| {
        if let (None, ValueView::Time(seconds)) = (first, item.value()) {
            first = Some(seconds);
        }
    });
    first
}
