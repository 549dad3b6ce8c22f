//! Slips that the syntax allows, but that make a spec say something else than its author meant.
//!
//! They are warnings. If the spec has errors too, a slip may be their cause, so it is listed with
//! them.

use crate::limits;
use crate::parse::CURRENT_SPECS;
use crate::parse::lines::{name_in, starts_structure};
use crate::source::Source;
use crate::spec::{Count, Item, Kind, Span, Spec, Structure};
use crate::structure::{children, fields, forms};

pub fn slips(spec: &Spec, source: &Source) -> Vec<(Span, String)> {
    let mut finder = Finder { spec, text: &source.text, path: Vec::new(), found: Vec::new() };
    spec.items.iter().for_each(|item| finder.item(item));
    if let Kind::Expansion { fspec_octets: Some(octets), slots } = &spec.kind
        && slots.len() <= *octets
    {
        finder.bits_for_octets(spec.span, "compound", *octets);
    }
    finder.found
}

struct Finder<'a> {
    spec: &'a Spec,
    text: &'a str,
    path: Vec<&'a str>,
    found: Vec<(Span, String)>,
}

impl<'a> Finder<'a> {
    fn push(&mut self, span: Span, message: &str) {
        self.found.push((span, format!("{}: {message}", self.spec.reference(&self.path))));
    }

    fn item(&mut self, item: &'a Item) {
        if self.found.len() > limits::DIAGNOSTICS {
            return;
        }
        self.path.push(&item.name);
        forms(&item.structure).for_each(|form| self.structure(form, item.span));
        let swallowed = swallowed_members(item.remark.as_deref().unwrap_or_default());
        if let Some(span) = swallowed.first().and_then(|line| self.line_after(item.span, line)) {
            let names: Vec<_> =
                swallowed.iter().map(|line| name_in(line).unwrap_or(line)).collect();
            let message = format!(
                "this line is indented beyond the `remark` above, so it is read as text, and the spec \
                has no {}; indent the remark further if it is about the field before it, and else \
                indent these lines less",
                names.join(" or ")
            );
            self.push(span, &message);
        }
        self.path.pop();
    }

    fn structure(&mut self, structure: &'a Structure, span: Span) {
        match structure {
            Structure::Repetitive { count, entry } => {
                if let Count::Rep(octets) = count {
                    self.bits_for_octets(span, "repetitive", *octets);
                }
                self.structure(entry, span);
            }
            Structure::Extended(parts) => {
                let named = parts.iter().flat_map(|part| fields(&part.members));
                for field in named.filter(|field| field.name.eq_ignore_ascii_case("fx")) {
                    let message = "this is read as an ordinary field; for an FX bit, write a line \
                        with `-` in its place";
                    self.push(field.span, message);
                }
            }
            _ => {}
        }
        children(structure).into_iter().for_each(|child| self.item(child));
    }

    /// Some files in the old syntax parse, and differ from a current one in nothing else.
    fn bits_for_octets(&mut self, span: Span, keyword: &str, octets: usize) {
        if octets > 0 && octets.is_multiple_of(8) && self.spec.date.year <= 2024 {
            let message = format!(
                "`{keyword} {octets}` counts octets, and {octets} bits are `{keyword} {}`; if this \
                is the syntax from before 2024, which counted bits, {CURRENT_SPECS}",
                octets / 8
            );
            self.push(span, &message);
        }
    }

    /// Where a line of prose is written. A spec in JSON has no such line, and no such slip.
    fn line_after(&self, span: Span, line: &str) -> Option<Span> {
        let after = self.text.get(span.end..)?;
        let remark = after.find("remark")?;
        let start = span.end + remark + after[remark..].find(&format!("{line}\n"))?;
        Some(Span { start, end: start + line.len() })
    }
}

/// The outermost lines of a remark that are a spare, or a name with the rest of an item below it.
fn swallowed_members(remark: &str) -> Vec<&str> {
    let starts_item =
        |line: &str| starts_structure(line) || matches!(line.trim(), "definition" | "description");
    let is_spare = |line: &str| {
        line.trim().strip_prefix("spare ").is_some_and(|bits| bits.parse::<usize>().is_ok())
    };
    let with_next = remark.lines().zip(remark.lines().skip(1).chain([""]));
    let members = with_next
        .filter(|(line, next)| is_spare(line) || name_in(line).is_some() && starts_item(next));
    let members: Vec<_> =
        members.map(|(line, _)| (line.len() - line.trim_start().len(), line.trim())).collect();
    let outermost = members.iter().map(|(indentation, _)| *indentation).min();
    members.into_iter().filter(|it| Some(it.0) == outermost).map(|(_, line)| line).collect()
}

/// What to write, if `written` is one of `names` but for leading zeros, case or an O for a 0.
pub fn suggestion<'n>(written: &str, mut names: impl Iterator<Item = &'n str>) -> String {
    let plain =
        |name: &str| name.to_lowercase().replace('o', "0").trim_start_matches('0').to_owned();
    let written = plain(written);
    names
        .find(|name| plain(name) == written)
        .map(|name| format!("; write {name}"))
        .unwrap_or_default()
}
