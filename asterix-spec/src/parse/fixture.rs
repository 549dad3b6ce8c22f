//! Small specs for the tests of the front end.

use crate::source::Source;
use crate::spec::{Content, Rule, Spec, Structure};

pub const HEADER: &str = "asterix 200 \"Test\"\nedition 1.0\ndate 2024-02-29\n";

pub fn source(text: &str) -> Source {
    Source { path: "test.ast".into(), text: text.into() }
}

pub fn spec(text: &str) -> Spec {
    super::parse(&source(text)).unwrap_or_else(|error| panic!("{error}"))
}

/// Expands one-line shorthand, where `{` and `}` indent and `;` starts a line.
pub fn outline(shorthand: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for piece in shorthand.split_inclusive(['{', '}', ';']) {
        let line = piece.trim_end_matches(['{', '}', ';']).trim();
        if !line.is_empty() {
            text += &format!("{}{}\n", "    ".repeat(depth), line.replace('\'', "\""));
        }
        depth += usize::from(piece.ends_with('{'));
        depth -= usize::from(piece.ends_with('}'));
    }
    text
}

/// A category with these items and this `uap` or `uaps` section, in shorthand.
pub fn category(items: &str, uap: &str) -> String {
    HEADER.to_owned() + &outline(&format!("items {{ {items} }} {uap}"))
}

/// A category whose only item, 010, has this structure, in shorthand.
pub fn single(structure: &str) -> String {
    category(&format!("010 '' {{ {structure} }}"), "uap { 010 }")
}

/// An expansion, in shorthand.
pub fn expansion(compound: &str) -> String {
    HEADER.replace("asterix", "ref") + &outline(compound)
}

pub fn content(text: &str) -> Content {
    match spec(&single(&format!("element 8 {{ {text} }}"))).items.remove(0).structure {
        Rule::Always(Structure::Element { content: Rule::Always(content), .. }) => content,
        other => panic!("not plain content: {other:?}"),
    }
}
