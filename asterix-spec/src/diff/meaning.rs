//! Whether the same bits mean the same to the reader and the sender.

use std::collections::HashSet;

use super::layout::{Field, Form};
use super::reading::{Effect, Reading};
use super::words;
use crate::range::{RawRange, Scale, describe, raw_range};
use crate::shape::forms;
use crate::spec::{Bds, Content, Number, TableEntry};
use crate::wording;

impl Reading<'_> {
    pub(super) fn content(&mut self, contents: [&Content; 2], bits: [usize; 2]) {
        let is_plain = |content: &Content| {
            matches!(content, Content::Raw | Content::Integer { signed: false, .. })
        };
        let effect = match contents {
            [Content::Table(ours), Content::Table(theirs)] => return self.table(ours, theirs),
            [ours, theirs] => match (Scale::of(ours), Scale::of(theirs)) {
                (Some(our_scale), Some(their_scale)) => {
                    return self.number(contents, [our_scale, their_scale], bits);
                }
                _ if is_plain(ours) && is_plain(theirs) => return,
                _ if ours == theirs && bits[0] == bits[1] => return,
                _ => match (ours, theirs) {
                    (Content::Raw | Content::Bds(Bds::At(None)), _) => Effect::Loses,
                    (_, Content::Table(_)) if is_plain(ours) => Effect::Loses,
                    (Content::Table(_), Content::Raw) => Effect::Harmless,
                    (_, Content::Raw | Content::Bds(Bds::At(None))) => Effect::Unsure,
                    (Content::Table(_), _) if is_plain(theirs) => Effect::Unsure,
                    _ => Effect::Misreads,
                },
            },
        };
        self.read_as(effect, contents);
    }

    fn read_as(&mut self, effect: Effect, contents: [&Content; 2]) {
        let [ours, theirs] = contents.map(words::content);
        self.report(effect, format!("sent as {theirs}, read as {ours}"));
    }

    fn number(&mut self, contents: [&Content; 2], [ours, theirs]: [Scale; 2], bits: [usize; 2]) {
        let (Some(capacity), Some(sent)) = (ours.capacity(bits[0]), allowed(bits[1], contents[1]))
        else {
            return;
        };
        if let Some(effect) = scale_effect(&ours, &theirs) {
            self.read_as(effect, contents);
        } else if sent.min < 0 && (!ours.signed || bits[0] != bits[1]) {
            self.report(Effect::Misreads, "negative values are read as positive");
        } else if sent.max > capacity.max {
            self.report(Effect::Misreads, "large values are read as negative");
        } else if let (Some(known), Some(range)) =
            (raw_range(bits[0], contents[0]), describe(contents[0]))
        {
            let is_sent =
                |raw: &i128| (sent.min..=sent.max).contains(raw) && !sent.excluded.contains(raw);
            if sent.min < known.min || known.max < sent.max || known.excluded.iter().any(is_sent) {
                self.report(Effect::Harmless, format!("may break the reader's range of {range}"));
            }
        }
    }

    fn table(&mut self, ours: &[TableEntry], theirs: &[TableEntry]) {
        let (ours, theirs) = (words::meanings(ours), words::meanings(theirs));
        let unnamed: Vec<u64> =
            theirs.keys().copied().filter(|value| !ours.contains_key(value)).collect();
        if !unnamed.is_empty() {
            self.report(Effect::Loses, format!("no name for {}", words::values(&unnamed)));
        }

        let [our_gists, their_gists] = [&ours, &theirs]
            .map(|table| table.values().map(|text| wording::gist(text)).collect::<HashSet<_>>());
        let both =
            theirs.iter().filter_map(|(value, &sent)| Some((*value, [*ours.get(value)?, sent])));
        let differing = both.filter(|(_, [read, sent])| wording::gist(read) != wording::gist(sent));
        for (values, [read, sent]) in words::gather(differing) {
            // A text that has moved to another value is no rewording.
            let has_moved = our_gists.contains(&wording::gist(sent))
                || their_gists.contains(&wording::gist(read));
            let effect =
                if has_moved || self.in_unknown_arm { Effect::Misreads } else { Effect::Unsure };
            let [read, sent] = [read, sent].map(words::quoted);
            self.report(
                effect,
                format!("{} sent as {sent}, read as {read}", words::values(&values)),
            );
        }
    }
}

/// The raw values that a sender may give an integer or a quantity.
fn allowed(bits: usize, content: &Content) -> Option<RawRange> {
    raw_range(bits, content).or_else(|| Scale::of(content)?.capacity(bits))
}

/// Whether every value that the field may have fits in fewer bits.
pub fn stays_below(field: &Field, bits: usize) -> bool {
    let Form::Element(rule) = field.form else {
        return false;
    };
    let fits = |raw: i128| raw >= 0 && (i128::BITS - raw.leading_zeros()) as usize <= bits;
    forms(rule).all(|content| match content {
        Content::Table(entries) => {
            words::meanings(entries).into_keys().all(|value| fits(value.into()))
        }
        _ => allowed(field.bits.len(), content)
            .is_some_and(|range| fits(range.min) && fits(range.max)),
    })
}

/// `None` when one step of the raw value is the same amount on both sides.
fn scale_effect(ours: &Scale, theirs: &Scale) -> Option<Effect> {
    let is_same_lsb = ours.lsb == theirs.lsb;
    match (in_si_units(ours), in_si_units(theirs)) {
        (Some(ours), Some(theirs)) => (ours != theirs).then_some(Effect::Misreads),
        _ if ours.unit == theirs.unit => (!is_same_lsb).then_some(Effect::Misreads),
        _ if ours.unit.is_empty() && is_same_lsb => Some(Effect::Loses),
        _ => Some(Effect::Unsure),
    }
}

/// One LSB in metres or seconds, so that 1/4 FL equals 25 ft.
fn in_si_units(scale: &Scale) -> Option<(Number, &'static str)> {
    let (numerator, denominator, unit) = match scale.unit {
        "m" => (1, 1, "m"),
        "km" => (1000, 1, "m"),
        "NM" => (1852, 1, "m"),
        "ft" => (3048, 10_000, "m"),
        "FL" => (3048, 100, "m"),
        "s" => (1, 1, "s"),
        "ms" => (1, 1000, "s"),
        "ns" => (1, 1_000_000_000, "s"),
        "m/s" => (1, 1, "m/s"),
        "kt" => (1852, 3600, "m/s"),
        "NM/s" => (1852, 1, "m/s"),
        "ft/min" => (3048, 600_000, "m/s"),
        _ => return None,
    };
    Some((&scale.lsb * Number::new(numerator.into(), denominator.into()), unit))
}
