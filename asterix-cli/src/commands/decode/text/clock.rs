//! Times as `Display` shows them, with each second formatted only once.

use std::mem::{Discriminant, discriminant};

use crate::input::Time;
use crate::output::Printer;

#[derive(Default)]
pub(super) struct Clock {
    /// The kind of the last time, and its whole seconds.
    second: Option<(Discriminant<Time>, u64)>,
    /// Its text before and after the milliseconds.
    before: String,
    after: String,
}

impl Clock {
    pub fn write(&mut self, time: Time, out: &mut Printer) {
        let second = Some((discriminant(&time), time.elapsed().as_secs()));
        if self.second != second {
            let text = time.to_string();
            let millis = text.find('.').expect("a time has milliseconds") + 1;
            let (before, after) = (text[..millis].to_owned(), text[millis + 3..].to_owned());
            *self = Self { second, before, after };
        }
        out.push(&self.before);
        out.padded::<3>(time.elapsed().subsec_millis().into());
        out.push(&self.after);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_time_is_as_display_shows_it() {
        let (mut clock, [a, b, c]) =
            (Clock::default(), [5_007, 5_999, 6_000].map(Duration::from_millis));
        for time in
            [Time::Utc(a), Time::Utc(b), Time::OfDay(b), Time::OfDay(c), Time::SinceStart(c)]
        {
            let mut out = Printer::in_memory();
            clock.write(time, &mut out);
            assert_eq!(str::from_utf8(out.buffer()).unwrap(), time.to_string());
        }
    }
}
