//! Hands out identifiers that clash neither with each other nor with a keyword.

use std::collections::HashSet;

use super::words::join_camel;

/// The keywords of every Rust edition.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// Identifiers that must differ from each other.
#[derive(Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// Inherited names that have not been handed out yet. They are in `taken` too.
    reserved: HashSet<String>,
}

impl Namespace {
    pub fn with(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { taken: names.into_iter().map(Into::into).collect(), reserved: HashSet::new() }
    }

    /// Keeps inherited names from every `claim`, so that nothing new can take them.
    pub fn reserving<'n>(mut self, names: impl IntoIterator<Item = &'n str>) -> Self {
        let free = names.into_iter().filter(|name| self.taken.insert((*name).to_owned()));
        self.reserved.extend(free.map(str::to_owned));
        self
    }

    /// Hands out a reserved name, once.
    pub fn take_reserved(&mut self, name: Option<&str>) -> Option<String> {
        self.reserved.take(name?)
    }

    pub fn is_free(&self, name: &str) -> bool {
        !is_keyword(name) && !self.taken.contains(name)
    }

    /// `candidate` if it is free. A keyword gains `_`, and a name that is taken gains a number.
    pub fn claim(&mut self, candidate: &str) -> String {
        let first =
            if is_keyword(candidate) { format!("{candidate}_") } else { candidate.to_owned() };
        let stem = candidate.trim_end_matches('_');
        let numbered = (2..).map(|number: usize| match stem.starts_with(char::is_lowercase) {
            true => format!("{stem}_{number}"),
            false => join_camel(stem, &number.to_string()),
        });
        let mut candidates = [first].into_iter().chain(numbered);
        candidates.find(|name| self.taken.insert(name.clone())).expect("the numbers do not end")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_gains_an_underscore_and_a_clash_a_number() {
        let mut names = Namespace::default();
        let claimed =
            ["type", "type", "Self", "Mode5", "Mode5"].map(|candidate| names.claim(candidate));
        assert_eq!(claimed, ["type_", "type_2", "Self_", "Mode5", "Mode5_2"]);
    }
}
