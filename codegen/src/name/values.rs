//! Names for the values of a table.

use super::words::{Namespace, Words, stand_out};
use crate::module::TableValue;
use asterix_spec::layout::Table;

const SHORT_WORDS: usize = 8;
const LONG_WORDS: usize = 14;

/// A value is named after the start of its text. Where that is the same for two values, both take
/// their whole text, and if that is the same too, both gain their number.
pub(super) fn name(table: &Table<'_>, chosen: &[(u64, &str)]) -> Vec<TableValue> {
    let wishes = |words: &dyn Fn(&str) -> Words| -> Vec<Words> {
        table.values.iter().map(|(_, text)| words(text)).collect()
    };
    let short = wishes(&|text| Words::of(headline(text)).first(SHORT_WORDS));
    let long = wishes(&|text| Words::of(text).first(LONG_WORDS));
    let choices = [&short, &long].map(|wishes| (wishes, stand_out(wishes)));
    let spell = |words: Words| match table.names_every_pattern() {
        true => words.camel(),
        false => words.snake().to_uppercase(),
    };

    let mut names = Namespace::default();
    let chosen: Vec<_> = chosen
        .iter()
        .map(|(value, name)| (*value, names.claim(&spell_chosen(name, table))))
        .collect();
    let named = table.values.iter().enumerate().map(|(index, &(value, text))| {
        let name = match chosen.iter().find(|(chosen, _)| *chosen == value) {
            Some((_, name)) => name.clone(),
            None => {
                let number = Words::of(&value.to_string());
                let words = match choices.iter().find(|(_, stands_out)| stands_out[index]) {
                    Some((wishes, _)) => wishes[index].clone().or_after("v"),
                    None if short[index].is_empty() => number.or_after("value"),
                    None => short[index].clone().or_after("v").then(&number),
                };
                names.claim(&spell(words))
            }
        };
        TableValue { value, name, text: text.to_owned() }
    });
    named.collect()
}

fn spell_chosen(name: &str, table: &Table<'_>) -> String {
    if table.names_every_pattern() {
        name.to_owned()
    } else {
        Words::of(name).snake().to_uppercase()
    }
}

/// The text before any explanation.
fn headline(text: &str) -> &str {
    let end = ["(", ":", ";", ". "].iter().filter_map(|mark| text.find(mark)).min();
    &text[..end.unwrap_or(text.len())]
}
