//! Whether the names that `rules.json` chooses are names in Rust.

use asterix_spec::Diagnostic;
use asterix_spec::rules::{Names, Naming, RulesFile};

use super::namespace::is_keyword;
use super::words::{Words, join_camel};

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
    let values = values.0.iter().map(|it| &it.1).filter(|it| !is_constant(it));
    let upper = [type_name, entry, variant].into_iter().flatten();
    let name = upper.chain(values).find(|it| !is_camel_case(it))?;
    Some(format!("{name:?} is not an UpperCamelCase Rust name"))
}

fn is_snake_case(name: &str) -> bool {
    let stem = unescaped(name);
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        && Words::of_mnemonic(stem).snake() == stem
        && !is_keyword(name)
}

fn is_constant(name: &str) -> bool {
    !name.contains(char::is_lowercase) && is_snake_case(&format!("{}_0", name.to_lowercase()))
}

/// `_` may keep two numbers apart, as in `V1_5M`.
pub(super) fn is_camel_case(name: &str) -> bool {
    let pieces: Vec<_> = unescaped(name).split('_').collect();
    name.starts_with(|first: char| first.is_ascii_uppercase())
        && pieces.iter().all(|piece| piece.bytes().all(|it| it.is_ascii_alphanumeric()))
        && pieces.windows(2).all(|it| join_camel(it[0], it[1]) == it.join("_"))
        && !is_keyword(name)
}

/// `type` for `type_`.
fn unescaped(name: &str) -> &str {
    name.strip_suffix('_').filter(|stem| is_keyword(stem)).unwrap_or(name)
}
