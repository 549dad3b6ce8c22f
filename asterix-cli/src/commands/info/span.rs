//! The first and the last of some times.

use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use crate::input::Time;

const DAY: f64 = 86_400.0;

/// By the input's clock where it has one, and else by the times of day in the records.
#[derive(Clone, Copy, Default)]
pub(super) struct Times {
    pub of_input: Option<Span>,
    pub of_records: Option<Span>,
    /// The kind of time that the first block came with, if any.
    clock: Option<Option<Discriminant<Time>>>,
    /// Whether others came with another kind, so that the span does not cover them all.
    pub has_several_clocks: bool,
}

/// Each time comes with its seconds, in which a time of day counts on through midnight.
#[derive(Clone, Copy)]
pub(super) struct Span {
    first: (f64, Time),
    last: (f64, Time),
    previous: f64,
}

impl Times {
    pub fn note_clock(&mut self, of_block: Option<Time>) {
        let clock = of_block.as_ref().map(discriminant);
        self.has_several_clocks |= *self.clock.get_or_insert(clock) != clock;
    }

    pub fn add(&mut self, of_input: Option<Time>, of_record: Option<f64>) {
        let of_record = of_record.filter(|seconds| *seconds < DAY);
        Span::add(&mut self.of_input, of_input);
        Span::add(
            &mut self.of_records,
            of_record.map(|it| Time::OfDay(Duration::from_secs_f64(it))),
        );
    }

    pub fn span(&self) -> Option<Span> {
        self.of_input.or(self.of_records)
    }
}

impl Span {
    fn add(span: &mut Option<Self>, time: Option<Time>) {
        let Some(time) = time else { return };
        let mut seconds = time.elapsed().as_secs_f64();
        let at = (seconds, time);
        let span = span.get_or_insert(Self { first: at, last: at, previous: seconds });
        // Inputs with different kinds of clock have no span in common.
        if discriminant(&time) != discriminant(&span.first.1) {
            return;
        }
        if let Time::OfDay(_) = time {
            seconds += DAY * ((span.previous - seconds) / DAY).round();
        }
        span.previous = seconds;
        if seconds < span.first.0 {
            span.first = (seconds, time);
        } else if seconds > span.last.0 {
            span.last = (seconds, time);
        }
    }

    pub fn first(&self) -> Time {
        self.first.1
    }

    pub fn last(&self) -> Time {
        self.last.1
    }

    /// To the microsecond, which is all that an `f64` holds of a date.
    pub fn seconds(&self) -> f64 {
        ((self.last.0 - self.first.0) * 1e6).round() / 1e6
    }
}
