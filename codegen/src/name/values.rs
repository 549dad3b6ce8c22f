//! Names for the values of a table.

use asterix_spec::layout::Table;
use asterix_spec::wording::{is_reserved, same_meaning, same_text};

use super::namespace::Namespace;
use super::scheme::Scheme;
use super::words::{Words, are_unique};
use crate::module::{TableHistory, TableValue};

/// What `rules.json` calls the values of a table.
pub(super) struct Chosen<'n> {
    pub all: Vec<(u64, &'n str)>,
    /// Those that begin with this edition.
    pub new: Vec<(u64, &'n str)>,
}

/// A value keeps its name while it keeps its meaning, and a name never gets a second meaning.
pub(super) fn name(
    table: &Table<'_>,
    chosen: &Chosen<'_>,
    before: Option<&TableHistory>,
    scheme: Scheme,
) -> TableHistory {
    let is_enum = table.names_every_pattern() && before.is_none_or(|it| it.is_enum);
    let is_camel_case = before.map_or(is_enum, |it| it.is_camel_case);
    let former: Vec<_> = before.iter().flat_map(|it| it.values.iter().chain(&it.retired)).collect();

    // A name that was chosen for an earlier edition was meant for the text that the value had
    // there. So it applies here only to a value that no earlier edition has.
    let is_unused = |(value, _): &&(u64, &str)| {
        former.iter().all(|it| it.value != *value) && chosen.new.iter().all(|it| it.0 != *value)
    };
    let choices: Vec<_> = (chosen.new.iter().chain(chosen.all.iter().filter(is_unused)))
        .map(|&(value, name)| (value, spell_chosen(name, is_camel_case)))
        .collect();
    let is_chosen = |name: &str| choices.iter().any(|(_, chosen)| chosen == name);
    let former: Vec<_> = former.into_iter().filter(|it| !is_chosen(&it.name)).collect();
    let mut names = Namespace::default().reserving(former.iter().map(|it| it.name.as_str()));
    let choices: Vec<_> = choices.iter().map(|(value, name)| (*value, names.claim(name))).collect();

    let mut settled: Vec<Option<String>> = (table.values.iter())
        .map(|(value, _)| Some(choices.iter().find(|it| it.0 == *value)?.1.clone()))
        .collect();
    let stayed: Inherits = |old, value, text| old.value == value && same_meaning(&old.text, text);
    let moved: Inherits = |old, _, text| same_text(&old.text, text) && !is_reserved(text);
    for inherits in [stayed, moved] {
        for (&(value, text), name) in table.values.iter().zip(&mut settled) {
            let mut namesakes = former.iter().filter(|old| inherits(old, value, text));
            *name = name
                .take()
                .or_else(|| namesakes.find_map(|it| names.take_reserved(Some(&it.name))));
        }
    }

    let derived = DerivedNames::new(table, scheme, is_camel_case);
    let is_former = |name: &str| former.iter().any(|it| it.name == name);
    let values: Vec<_> = (table.values.iter().zip(settled).enumerate())
        .map(|(index, (&(value, text), name))| {
            let name =
                name.unwrap_or_else(|| names.claim(&derived.candidate(index, value, is_former)));
            TableValue { value, name, text: text.to_owned() }
        })
        .collect();
    let is_retired = |old: &&TableValue| values.iter().all(|it| it.name != old.name);
    let retired = former.into_iter().filter(is_retired).cloned().collect();
    TableHistory { is_enum, is_camel_case, values, retired }
}

/// Whether the value with this number and text takes the name of a former one.
type Inherits = fn(&TableValue, u64, &str) -> bool;

/// Names for the values that neither inherit one nor have one in `rules.json`, made from their
/// texts.
struct DerivedNames {
    /// For each length of name, the shortest first: the candidate of each value, and whether it is
    /// unique among those.
    by_length: Vec<(Vec<Words>, Vec<bool>)>,
    is_camel_case: bool,
}

impl DerivedNames {
    fn new(table: &Table<'_>, scheme: Scheme, is_camel_case: bool) -> Self {
        let by_value: Vec<_> = table.values.iter().map(|(_, text)| scheme.value(text)).collect();
        let by_length = (0..by_value.first().map_or(0, Vec::len)).map(|length| {
            let candidates: Vec<_> =
                by_value.iter().map(|candidates| candidates[length].clone()).collect();
            let is_unique = are_unique(&candidates);
            (candidates, is_unique)
        });
        Self { by_length: by_length.collect(), is_camel_case }
    }

    /// The shortest name that tells the value from the others, or else one with its number.
    fn candidate(&self, index: usize, value: u64, is_former: impl Fn(&str) -> bool) -> String {
        let spell = |words: Words| match self.is_camel_case {
            true => words.camel(),
            false => words.snake().to_uppercase(),
        };
        let telling = self.by_length.iter().filter(|(_, is_unique)| is_unique[index]);
        let mut names =
            telling.map(|(candidates, _)| spell(candidates[index].clone().or_after("v")));
        names.find(|name| !is_former(name)).unwrap_or_else(|| {
            let (shortest, number) = (&self.by_length[0].0[index], Words::of(&value.to_string()));
            spell(match shortest.is_empty() {
                true => number.or_after("value"),
                false => shortest.clone().or_after("v").then(&number),
            })
        })
    }
}

/// `PowerUp` and `POWER_UP` each serve for a variant and for a constant.
fn spell_chosen(name: &str, is_camel_case: bool) -> String {
    match (is_camel_case, super::chosen::is_camel_case(name)) {
        (true, true) => name.to_owned(),
        (true, false) => Words::of_mnemonic(name).camel(),
        (false, _) if name.contains(char::is_lowercase) => Words::of(name).snake().to_uppercase(),
        (false, _) => name.to_owned(),
    }
}
