//! Whether the names that `rules.json` chooses are names in Rust.

use asterix_spec::Diagnostic;
use asterix_spec::rules::{Names, Naming, RulesFile};

use super::words::{Words, is_keyword};

pub fn check(file: &RulesFile, names: &Names<'_>) -> Result<(), Diagnostic> {
    names.entries().try_for_each(|(naming, span)| match fault(naming) {
        Some(message) => Err(Diagnostic::error(&file.source, span, message)),
        None => Ok(()),
    })
}

fn fault(Naming { name, type_name, entry, variant, values, .. }: &Naming) -> Option<String> {
    if let Some(name) = name.as_ref().filter(|name| !is_snake_case(name)) {
        return Some(format!("{name:?} is not a snake_case Rust name"));
    }
    let upper = [type_name, entry, variant].into_iter().flatten();
    let name = upper.chain(values.0.iter().map(|it| &it.1)).find(|it| !is_camel_case(it))?;
    Some(format!("{name:?} is not an UpperCamelCase Rust name"))
}

fn is_snake_case(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        && Words::of_mnemonic(name).snake() == name
        && !is_keyword(name)
}

fn is_camel_case(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric())
        && !is_keyword(name)
}
