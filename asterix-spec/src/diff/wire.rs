//! Which of the reader's fields gets each of the sender's bits.

use super::bits::{FlatField, FlatItem, FlatPart};
use super::reading::{Effect, Reading};
use super::words;
use crate::layout::Value;
use crate::wording::count;

const MOVED: &str = "is read from other bits than it is sent in";

impl<'a> Reading<'a> {
    pub(super) fn bit_by_bit(&mut self, our_value: &'a Value<'a>, their_value: &'a Value<'a>) {
        let (Some(ours), Some(theirs)) = (FlatItem::of(our_value), FlatItem::of(their_value))
        else {
            let [ours, theirs] = [our_value, their_value].map(words::structure);
            return self.out_of_step(format!("{theirs} is read as {ours}"));
        };
        let sent =
            if theirs.repeats && !ours.repeats { ours.parts.len() + 1 } else { theirs.parts.len() };
        for (index, part) in (0..sent).filter_map(|index| Some((index, theirs.part(index)?))) {
            let subject = match (theirs.repeats, sent) {
                (_, 1) => "it".to_owned(),
                (true, _) => format!("entry {}", index + 1),
                (false, _) => format!("part {}", index + 1),
            };
            // The runtime takes an unknown extent to be as long as the last part that it knows.
            let Some(expected) = ours.part(index).or(ours.parts.last()) else {
                return;
            };
            if expected.bits != part.bits {
                let size = count(part.bits, "bit");
                return self.out_of_step(format!(
                    "{subject} has {size} where {} are expected",
                    expected.bits
                ));
            }
            if ours.part(index).is_some() {
                self.part([expected, part], [&ours, &theirs]);
            } else {
                let names: Vec<String> = part
                    .fields
                    .iter()
                    .filter(|field| !field.names.is_empty())
                    .map(FlatField::name)
                    .collect();
                let fields = if names.is_empty() {
                    String::new()
                } else {
                    format!(" ({})", words::some_of(&names))
                };
                self.report(
                    Effect::Loses,
                    format!("{subject}{fields} is kept as an unknown extent"),
                );
            }
            if expected.fx && part.ends_in_a_field() {
                return self.out_of_step(format!("the last bit of {subject} is taken for FX"));
            }
            if !expected.fx && (theirs.repeats || index + 1 < sent) {
                return self.out_of_step(format!("nothing is expected after {subject}"));
            }
        }
    }

    fn part(&mut self, [ours, theirs]: [&FlatPart<'a>; 2], items: [&FlatItem<'a>; 2]) {
        for sent in &theirs.fields {
            self.inside(&sent.names, |this| match ours.overlapping(sent)[..] {
                // The caller reports this one.
                [] if ours.fx && sent.bits.end == ours.bits => {}
                [] if items[0].has(sent) => this.report(Effect::Misreads, MOVED),
                [] => this.report(Effect::Loses, "is taken for spare bits"),
                [expected] if expected.bits == sent.bits => this.field(expected, sent, items),
                [expected] if expected.is_akin(sent) && theirs.overlapping(expected).len() == 1 => {
                    this.resized(expected, sent);
                }
                [expected]
                    if expected.is_akin(sent) && expected.is_raw() && expected.contains(sent) =>
                {
                    this.report(Effect::Loses, "is read as raw bits");
                }
                ref several => {
                    let names: Vec<String> = several.iter().map(|field| field.name()).collect();
                    let is_split = sent.is_raw()
                        && several.iter().all(|f| f.is_akin(sent) && sent.contains(f));
                    let effect = if is_split { Effect::Unsure } else { Effect::Misreads };
                    this.report(effect, format!("its bits are read as {}", words::some_of(&names)));
                }
            });
        }
        for unsent in ours.fields.iter().filter(|field| theirs.overlapping(field).is_empty()) {
            self.inside(&unsent.names, |this| {
                if items[1].has(unsent) {
                    this.report(Effect::Misreads, MOVED);
                } else {
                    this.report(Effect::Harmless, "is read from bits that the sender leaves spare");
                }
            });
        }
    }

    /// Two fields on the same bits.
    fn field(
        &mut self,
        ours: &FlatField<'a>,
        theirs: &FlatField<'a>,
        [our_item, their_item]: [&FlatItem<'a>; 2],
    ) {
        if !ours.is_akin(theirs) {
            if our_item.has(theirs) || their_item.has(ours) {
                return self
                    .report(Effect::Misreads, format!("its bits are read as {}", ours.name()));
            }
            self.renamed([ours.title, theirs.title], &ours.name());
        } else if ours.names == theirs.names {
            let fields = their_item.parts.iter().flat_map(|part| &part.fields);
            let siblings = fields.filter(|it| {
                it.names.split_last().map(|it| it.1) == theirs.names.split_last().map(|it| it.1)
            });
            self.namesakes([ours.title, theirs.title], siblings.map(|it| it.title));
        }
        self.same_bits([ours.value, theirs.value]);
    }

    /// A field that has grown into spare bits, or given some up.
    fn resized(&mut self, ours: &FlatField<'a>, theirs: &FlatField<'a>) {
        let (expected, sent) = (ours.bits.len(), theirs.bits.len());
        if ours.bits.end != theirs.bits.end {
            self.report(Effect::Misreads, MOVED);
        } else if sent > expected && !super::meaning::stays_below(&theirs.value.shape, expected) {
            self.report(
                Effect::Misreads,
                format!("only the low {expected} of its {sent} bits are read"),
            );
        } else {
            self.same_bits([ours.value, theirs.value]);
        }
    }

    fn same_bits(&mut self, values: [&'a Value<'a>; 2]) {
        self.each_form(values, |this, [ours, theirs]| {
            if ours.shape.is_element() && theirs.shape.is_element() {
                this.element([&ours.shape, &theirs.shape]);
            } else {
                this.bit_by_bit(ours, theirs);
            }
        });
    }
}
