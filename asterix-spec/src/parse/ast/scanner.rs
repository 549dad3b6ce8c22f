//! The words, comments and indentation of `.ast` text.

use std::str::FromStr;

use crate::parse::build::{self, column_after, indentation};
use crate::parse::lines::{name_in, starts_structure};
use crate::parse::{Parsed, fault};
use crate::spec::Span;

/// A position in the text. Methods read at that position; they skip only what they say they skip.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    /// From 0.
    pub column: usize,
    /// The terms of all numbers so far.
    pub terms: usize,
    last_prose: Option<Prose>,
}

/// Prose takes whatever is indented, so a wrong indentation shows only in what comes after it.
#[derive(Clone, Copy)]
struct Prose {
    keyword: &'static str,
    span: Span,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, column: 0, terms: 0, last_prose: None }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.offset += bytes;
        self.column = taken.chars().fold(self.column, column_after);
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.advance(rest.find(|c| !wanted(c)).unwrap_or(rest.len()))
    }

    /// The text from an earlier position to this one.
    pub fn since(&self, start: Self) -> Span {
        Span { start: start.offset, end: self.offset }
    }

    /// The word, or else the character, at this position.
    pub fn here(&self) -> Span {
        let mut end = *self;
        if end.word().is_empty() {
            end.advance(self.rest().chars().next().map_or(0, char::len_utf8));
        }
        end.since(*self)
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        self.blame_prose()?;
        let span = self.here();
        let found = match &self.text[span.start..span.end] {
            "" => "the end of the file".to_owned(),
            "\n" => "the end of the line".to_owned(),
            word => format!("`{word}`"),
        };
        let keyword = found.to_lowercase();
        let advice = if what.contains(&keyword) && keyword != found {
            format!("; write {keyword}")
        } else if found == "`:`" && self.text[..span.start].ends_with(char::is_alphabetic) {
            "; leave out the colon".to_owned()
        } else {
            String::new()
        };
        fault(span, format!("expected {what}, found {found}{advice}"))
    }

    /// Fails if this position follows prose that has taken too many lines, or none.
    fn blame_prose(&self) -> Parsed<()> {
        let Some(Prose { keyword, span }) = self.last_prose else { return Ok(()) };
        if !self.text[span.end..self.offset].trim().is_empty() {
            return Ok(());
        }
        let prose = &self.text[span.start..span.end];
        if prose.is_empty() {
            let message = format!("if this is the {keyword}'s text, indent it beyond `{keyword}`");
            return if self.line().is_empty() { Ok(()) } else { fault(self.here(), message) };
        }
        let mut lines = prose.lines().map(str::trim);
        let missed = match keyword {
            "preamble" => lines.find(|line| *line == "items").zip(Some("that word")),
            // A remark ends its item, so what is missed is the next item or section.
            "remark" => {
                let item = lines.clone().next_back().filter(|line| name_in(line).is_some());
                let section = lines.find(|line| matches!(*line, "uap" | "uaps"));
                section.zip(Some("`items`")).or(item.zip(Some("its neighbours")))
            }
            _ => lines.find(|line| starts_structure(line)).zip(Some("that word")),
        };
        let Some((line, place)) = missed else { return Ok(()) };
        let start = line.as_ptr().addr() - self.text.as_ptr().addr();
        let message = format!(
            "this line is indented beyond the `{keyword}` above, so it is read as text; \
            indent it like {place}"
        );
        fault(Span { start, end: start + line.len() }, message)
    }

    /// Skips spaces and comments, up to the end of the line.
    pub fn skip_spaces(&mut self) -> Parsed<()> {
        loop {
            self.take_while(|c| c.is_whitespace() && c != '\n');
            if self.rest().starts_with("//") {
                self.rest_of_line();
            } else if self.rest().starts_with("/*") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    /// Skips spaces, comments and line ends.
    pub fn skip_lines(&mut self) -> Parsed<()> {
        self.skip_spaces()?;
        while self.eat("\n") {
            self.skip_spaces()?;
        }
        Ok(())
    }

    fn skip_block_comment(&mut self) -> Parsed<()> {
        let start = self.here();
        let mut depth = 0_usize;
        while let Some(character) = self.rest().chars().next() {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else {
                self.advance(character.len_utf8());
            }
            if depth == 0 {
                return Ok(());
            }
        }
        fault(start, "this comment has no closing `*/`")
    }

    /// Moves to the next word if that lies to the right of `column`.
    pub fn continues(&mut self, column: usize) -> Parsed<bool> {
        let mut next = *self;
        next.skip_lines()?;
        let continues = next.column > column && !next.rest().is_empty();
        if continues {
            *self = next;
        }
        Ok(continues)
    }

    /// Moves to the next word, which must lie to the right of `column`.
    pub fn indented(&mut self, column: usize, what: &str) -> Parsed<()> {
        if self.continues(column)? {
            return Ok(());
        }
        self.blame_prose()?;
        fault(self.here(), format!("expected {what}, indented on the next line"))
    }

    /// One or more entries, aligned with one another to the right of `column`.
    pub fn list<T>(
        &mut self,
        column: usize,
        what: &str,
        mut entry: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.indented(column, what)?;
        let (alignment, first) = (self.column, self.offset);
        let mut entries = vec![entry(self)?];
        loop {
            let end = *self;
            if !self.continues(column)? {
                return Ok(entries);
            }
            if !self.text[end.offset..self.offset].contains('\n') {
                return self.expected("the end of the line");
            }
            if self.column != alignment {
                let line = self.text[..first].matches('\n').count() + 1;
                let indented =
                    format!("{what} indented by {alignment} like the one at line {line}");
                return self.expected(&indented);
            }
            entries.push(entry(self)?);
        }
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    /// Takes a `-`, and refuses the longer dashes that a word processor makes of it.
    pub fn dash(&mut self) -> Parsed<bool> {
        if self.rest().starts_with(['–', '—', '−', '‐']) {
            return fault(self.here(), "this is a typographic dash; write `-`");
        }
        Ok(self.eat("-"))
    }

    /// Takes the colon after a value of a table or a case, which begins at `start`.
    pub fn colon_after(&mut self, start: Self) -> Parsed<()> {
        if self.eat(":") {
            return Ok(());
        }
        let value = &self.text[start.offset..self.offset];
        let text =
            self.line().trim_start_matches(|c: char| c.is_whitespace() || "=:-–.,)>".contains(c));
        let next_value = text.trim_start_matches("to ").split_once(':').map(|(it, _)| it.trim());
        let advice = if next_value.is_some_and(|it| it.parse::<u64>().is_ok()) {
            "give each value a line of its own".to_owned()
        } else {
            format!("write `{}`", format!("{value}: {text}").trim_end())
        };
        fault(self.here(), format!("expected `:` straight after the value; {advice}"))
    }

    /// Takes a `/` that starts neither a comment nor `/=`.
    pub fn eat_slash(&mut self) -> bool {
        !["//", "/*", "/="].iter().any(|mark| self.rest().starts_with(mark)) && self.eat("/")
    }

    pub fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    /// Empty when no word starts here.
    pub fn word(&mut self) -> &'a str {
        self.take_while(|c| c.is_alphanumeric() || c == '_')
    }

    /// Takes `keyword` if it is the whole of the next word.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        let mut next = *self;
        let found = next.word() == keyword;
        if found {
            *self = next;
        }
        found
    }

    /// Skips spaces, then takes the keyword of one of the choices if it is there.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<Option<T>> {
        self.skip_spaces()?;
        Ok(choices.iter().find(|(keyword, _)| self.keyword(keyword)).map(|&(_, value)| value))
    }

    pub fn name(&mut self, what: &str) -> Parsed<(String, Span)> {
        let start = *self;
        match self.word() {
            "" => self.expected(what),
            name => Ok((name.to_owned(), self.since(start))),
        }
    }

    /// Skips spaces, then takes a number in decimal digits.
    pub fn unsigned<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        self.skip_spaces()?;
        let start = *self;
        let word = self.word();
        if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return start.expected(what);
        }
        word.parse().or_else(|_| fault(self.since(start), format!("this is too large for {what}")))
    }

    /// Text in double quotes, without the spaces at its ends.
    pub fn quoted(&mut self, what: &str) -> Parsed<String> {
        let start = *self;
        if !self.eat("\"") {
            return self.expected(&format!("{what} in double quotes"));
        }
        let mut text = String::new();
        loop {
            text += self.take_while(|c| !matches!(c, '"' | '\\' | '\n'));
            if self.eat("\"") {
                return Ok(text.trim().to_owned());
            } else if self.eat("\\") {
                text.push(self.escaped()?);
            } else {
                return fault(self.since(start), "this text has no closing `\"` on its line");
            }
        }
    }

    fn escaped(&mut self) -> Parsed<char> {
        let start = *self;
        let named = [("\"", '"'), ("\\", '\\'), ("'", '\''), ("n", '\n'), ("t", '\t')];
        if let Some(&(_, character)) = named.iter().find(|(name, _)| self.eat(name)) {
            return Ok(character);
        }
        let radix = if self.eat("x") { 16 } else { 10 };
        let code = u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix);
        match code.ok().and_then(char::from_u32) {
            Some(character) => Ok(character),
            None => fault(start.here(), "unknown escape; write a backslash as `\\\\`"),
        }
    }

    /// Comment marks are ordinary text here.
    pub fn rest_of_line(&mut self) -> &'a str {
        self.advance(self.line().len())
    }

    /// The following lines that are indented beyond `column`. Comment marks are ordinary text here.
    pub fn prose(&mut self, keyword: &'static str, column: usize) -> Parsed<Option<String>> {
        self.skip_spaces()?;
        if !self.line().is_empty() {
            return self.expected("the text to start on the next line");
        }
        let (start, mut next) = (self.offset, *self);
        while next.eat("\n") {
            let line = next.rest_of_line();
            if line.trim().is_empty() {
                continue;
            }
            if indentation(line) <= column {
                break;
            }
            *self = next;
        }
        self.last_prose = Some(Prose { keyword, span: Span { start, end: self.offset } });
        Ok(build::prose(&self.text[start..self.offset]))
    }
}
