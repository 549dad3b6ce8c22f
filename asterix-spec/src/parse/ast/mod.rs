//! The `.ast` syntax: a spec's header, its list of items and its UAPs.

mod content;
mod old_syntax;
mod scanner;
mod structure;
#[cfg(test)]
mod tests;

use self::scanner::Scanner;
use super::{Parsed, build, fault};
use crate::spec::{Date, Edition, Item, Kind, Slot, Span, Spec, Structure, Uap, UapSelector};

/// The first two lines.
struct Head {
    is_expansion: bool,
    category: u8,
    title: String,
    span: Span,
    edition: Edition,
}

pub fn key(text: &str) -> Option<(u8, bool, Edition)> {
    head(&mut Scanner::new(text)).ok().map(|it| (it.category, it.is_expansion, it.edition))
}

fn head(s: &mut Scanner) -> Parsed<Head> {
    s.skip_lines()?;
    let start = *s;
    let Some(is_expansion) = s.choice(&[("asterix", false), ("ref", true)])? else {
        return s.expected("`asterix` or `ref` to start a spec");
    };
    let category = s.unsigned("a category number (0 to 255)")?;
    s.skip_lines()?;
    let title = s.quoted("a title")?;
    let span = s.since(start);
    Ok(Head { is_expansion, category, title, span, edition: edition(s)? })
}

pub fn parse(text: &str) -> Parsed<Spec> {
    spec(&mut Scanner::new(text)).map_err(|fault| old_syntax::find(text).unwrap_or(fault))
}

fn spec(s: &mut Scanner) -> Parsed<Spec> {
    let Head { is_expansion, category, title, span, edition } = head(s)?;
    let date = date(s)?;

    let mut preamble = None;
    let (items, kind) = if is_expansion {
        expansion(s)?
    } else {
        if let Some(column) = optional_section(s, "preamble")? {
            preamble = s.prose("preamble", column)?;
        }
        let column = section(s, "items")?;
        let items = s.list(column, "an item", |s| {
            for section in ["uap", "uaps"] {
                structure::refuse_word(s, section, "this is no item; indent it like `items`")?;
            }
            structure::item(s, 0)
        })?;
        let kind = profiles(s, &items)?;
        (items, kind)
    };

    s.skip_lines()?;
    if !s.rest().is_empty() {
        return s.expected("the end of the file");
    }
    Ok(Spec { category, title, edition, date, preamble, items, kind, errata: Vec::new(), span })
}

/// One structure, with no item around it.
pub fn lone_structure(text: &str) -> Parsed<Structure> {
    let s = &mut Scanner::new(text);
    let structure = structure::structure(s, 0, 0)?;
    if s.rest().is_empty() { Ok(structure) } else { s.expected("the end of the structure") }
}

/// Takes the keyword if it comes next, and gives its column.
fn optional_section(s: &mut Scanner, keyword: &str) -> Parsed<Option<usize>> {
    s.skip_lines()?;
    let column = s.column;
    Ok(s.keyword(keyword).then_some(column))
}

fn section(s: &mut Scanner, keyword: &str) -> Parsed<usize> {
    optional_section(s, keyword)?.map_or_else(|| s.expected(&format!("`{keyword}`")), Ok)
}

fn edition(s: &mut Scanner) -> Parsed<Edition> {
    section(s, "edition")?;
    let major = s.unsigned("an edition, such as 1.2")?;
    s.expect(".")?;
    let minor = s.unsigned("an edition, such as 1.2")?;
    Ok(Edition { major, minor })
}

fn date(s: &mut Scanner) -> Parsed<Date> {
    section(s, "date")?;
    s.skip_spaces()?;
    let start = *s;
    let text = s.take_while(|c| c.is_ascii_digit() || c == '-');
    let fields = || {
        let (year, rest) = text.split_once('-')?;
        let (month, day) = rest.split_once('-')?;
        Some((year.parse().ok()?, month.parse().ok()?, day.parse().ok()?))
    };
    match fields() {
        Some((year, month, day)) => build::date(year, month, day, s.since(start)),
        None => start.expected("a date, such as 2024-12-31"),
    }
}

fn expansion(s: &mut Scanner) -> Parsed<(Vec<Item>, Kind)> {
    let column = section(s, "compound")?;
    let fspec_octets = structure::octets_or_fx(s, "`fx` or the octets of the FSPEC")?;
    Ok(build::expansion(fspec_octets, structure::subitems(s, column, 0)?))
}

fn profiles(s: &mut Scanner, items: &[Item]) -> Parsed<Kind> {
    // Where an item has the name, `rfs` means that item: nothing else could place it.
    let rfs_is_item = items.iter().any(|item| item.name == "rfs");
    let slots = |s: &mut Scanner, column| s.list(column, "a slot", |s| slot(s, rfs_is_item));

    s.skip_lines()?;
    let start = *s;
    if s.keyword("uap") {
        let uap = Uap { name: String::new(), span: s.since(start), slots: slots(s, start.column)? };
        return Ok(Kind::Category { uaps: vec![uap], selector: None });
    }
    if !s.keyword("uaps") {
        return s.expected("`uap` or `uaps`");
    }
    s.indented(start.column, "`variations`")?;
    let column = section(s, "variations")?;
    let uaps = s.list(column, "the name of a UAP", |s| {
        let column = s.column;
        let (name, span) = uap_name(s)?;
        Ok(Uap { name, span, slots: slots(s, column)? })
    })?;
    let selector = if s.continues(start.column)? { Some(selector(s)?) } else { None };
    Ok(Kind::Category { uaps, selector })
}

fn slot(s: &mut Scanner, rfs_is_item: bool) -> Parsed<Slot> {
    if s.dash()? {
        Ok(Slot::Spare)
    } else if !rfs_is_item && s.keyword("rfs") {
        Ok(Slot::Rfs)
    } else {
        let (name, span) = s.name("the name of an item, `-` or `rfs`")?;
        if s.eat_slash() {
            return fault(span, format!("a UAP has an item's name alone; write {}", s.word()));
        }
        Ok(Slot::Item(name, span))
    }
}

fn uap_name(s: &mut Scanner) -> Parsed<(String, Span)> {
    s.skip_spaces()?;
    let start = *s;
    match s.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
        "" => s.expected("the name of a UAP"),
        name => Ok((name.to_owned(), s.since(start))),
    }
}

fn selector(s: &mut Scanner) -> Parsed<UapSelector> {
    let column = section(s, "case")?;
    let path = structure::path(s)?;
    let cases = s.list(column, "a value and the UAP that it picks", |s| {
        let start = *s;
        let value = s.unsigned("a value of the selector")?;
        s.colon_after(start)?;
        let (name, _) = uap_name(s)?;
        Ok((value, name, s.since(start)))
    })?;
    Ok(UapSelector { path, cases })
}
