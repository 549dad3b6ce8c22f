//! Items, their structures, and `case`.
//!
//! `owner` is the column of the item or the arm being read: all that belongs to it lies further right.

use super::content::content;
use super::scanner::Scanner;
use crate::parse::{EMPTY_SLOT, FX_IN_FSPEC, Parsed, build, fault};
use crate::spec::{Arm, Case, Count, Explicit, Item, Member, Path, Rule, Structure};

const STRUCTURE: &str = "`element`, `group`, `extended`, `repetitive`, `explicit` or `compound`";

pub fn item(s: &mut Scanner, depth: usize) -> Parsed<Item> {
    let owner = s.column;
    let (name, span) = s.name("a name")?;
    s.continues(owner)?;
    let title = s.quoted("a title")?;
    let definition = prose(s, owner, "definition")?;
    let description = prose(s, owner, "description")?;
    let structure = rule(s, owner, STRUCTURE, |s, owner| structure(s, owner, depth))?;
    let remark = prose(s, owner, "remark")?;
    Ok(Item { name, title, definition, description, remark, structure, span })
}

fn prose(s: &mut Scanner, owner: usize, keyword: &'static str) -> Parsed<Option<String>> {
    let mut next = *s;
    if next.continues(owner)? {
        let column = next.column;
        if next.keyword(keyword) {
            *s = next;
            return s.prose(keyword, column);
        }
    }
    Ok(None)
}

pub fn structure(s: &mut Scanner, owner: usize, depth: usize) -> Parsed<Structure> {
    let start = *s;
    let depth = build::deeper(depth, s.here())?;
    Ok(match s.word() {
        "element" => Structure::Element {
            bits: s.unsigned("a number of bits")?,
            content: rule(s, owner, "the element's content", |s, _| content(s))?,
        },
        "group" => Structure::Group(s.list(start.column, "a field", |s| {
            let advice = "only `extended` has FX bits; for an unused bit, write `spare 1`";
            refuse_word(s, "fx", advice)?;
            let start = *s;
            if s.eat("-") { fault(s.since(start), advice) } else { member(s, depth) }
        })?),
        "extended" => {
            let entry = |s: &mut Scanner| {
                refuse_word(s, "fx", "write `-` for an FX bit")?;
                dash_or(s, |s| member(s, depth))
            };
            Structure::Extended(build::parts(s.list(start.column, "a field", entry)?))
        }
        "repetitive" => {
            let count = octets_or_fx(s, "`fx` or the octets of REP")?.map_or(Count::Fx, Count::Rep);
            s.indented(owner, STRUCTURE)?;
            Structure::Repetitive { count, entry: Box::new(structure(s, owner, depth)?) }
        }
        "explicit" => {
            let kinds = [("re", Explicit::ReservedExpansion), ("sp", Explicit::SpecialPurpose)];
            Structure::Explicit(s.choice(&kinds)?.unwrap_or(Explicit::Plain))
        }
        "compound" => Structure::Compound(subitems(s, start.column, depth)?),
        _ => return start.expected(STRUCTURE),
    })
}

/// `None` for `fx`.
pub fn octets_or_fx(s: &mut Scanner, what: &str) -> Parsed<Option<usize>> {
    s.skip_spaces()?;
    if s.keyword("fx") { Ok(None) } else { s.unsigned(what).map(Some) }
}

pub fn subitems(s: &mut Scanner, column: usize, depth: usize) -> Parsed<Vec<Option<Item>>> {
    s.list(column, "a subitem", |s| {
        refuse_word(s, "fx", FX_IN_FSPEC)?;
        refuse_word(s, "spare", EMPTY_SLOT)?;
        dash_or(s, |s| item(s, depth))
    })
}

/// Refuses a word that is out of place here, unless a title follows and makes it a name.
pub fn refuse_word(s: &Scanner, word: &str, advice: &str) -> Parsed<()> {
    let mut next = *s;
    if next.word().eq_ignore_ascii_case(word) {
        next.continues(s.column)?;
        if !next.rest().starts_with('"') {
            return fault(s.here(), advice);
        }
    }
    Ok(())
}

fn dash_or<T>(s: &mut Scanner, entry: impl Fn(&mut Scanner) -> Parsed<T>) -> Parsed<Option<T>> {
    if s.dash()? { Ok(None) } else { entry(s).map(Some) }
}

fn member(s: &mut Scanner, depth: usize) -> Parsed<Member> {
    let mut next = *s;
    if next.keyword("spare") {
        next.continues(s.column)?;
        // With a title, this is a field that is called `spare`.
        if !next.rest().starts_with('"') {
            *s = next;
            return s.unsigned("a number of bits").map(Member::Spare);
        }
    }
    Ok(Member::Field(Box::new(item(s, depth)?)))
}

fn rule<T>(
    s: &mut Scanner,
    owner: usize,
    what: &str,
    form: impl Fn(&mut Scanner, usize) -> Parsed<T>,
) -> Parsed<Rule<T>> {
    s.indented(owner, what)?;
    let start = *s;
    if !s.keyword("case") {
        return form(s, owner).map(Rule::Always);
    }
    let selectors = one_or_tuple(s, path)?;
    let (mut arms, mut default) = (Vec::new(), None);
    s.list(start.column, "a value or `default`", |s| {
        let label = *s;
        let values = match s.keyword("default") {
            true => None,
            false => Some(one_or_tuple(s, |s| s.unsigned("a value or `default`"))?),
        };
        let span = s.since(label);
        s.colon_after(label)?;
        s.indented(label.column, what)?;
        let form = form(s, label.column)?;
        match values {
            Some(values) => arms.push(Arm { values, form, span }),
            None if default.is_none() => default = Some(form),
            None => return fault(span, "this case already has a default"),
        }
        Ok(())
    })?;
    match default {
        Some(default) => Ok(Rule::Case(Box::new(Case { selectors, arms, default }))),
        None => fault(start.here(), "this case has no `default:`"),
    }
}

fn one_or_tuple<T>(s: &mut Scanner, one: impl Fn(&mut Scanner) -> Parsed<T>) -> Parsed<Vec<T>> {
    s.skip_spaces()?;
    if !s.eat("(") {
        return Ok(vec![one(s)?]);
    }
    let mut all = Vec::new();
    loop {
        all.push(one(s)?);
        s.skip_spaces()?;
        if s.eat(")") {
            return Ok(all);
        }
        if !s.eat(",") {
            return s.expected("`,` or `)`");
        }
    }
}

pub fn path(s: &mut Scanner) -> Parsed<Path> {
    s.skip_spaces()?;
    let start = *s;
    let mut names = Vec::new();
    loop {
        names.push(s.name("a path, such as 020/TYP")?.0);
        if !s.eat_slash() {
            return Ok(Path { names, span: s.since(start) });
        }
    }
}
