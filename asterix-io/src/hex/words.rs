//! Finds the octets among the punctuation, names and comments of pasted text.

use crate::blocks;

/// How far a word, an escape or a name may reach. The end of a long line's part is left unread.
const LOOK_AHEAD: usize = 64;

/// What is wrong, and where in the text.
pub(super) enum Fault {
    NotHex(usize),
    /// A run of digits ends here, after giving this many octets.
    Odd {
        end: usize,
        octets: usize,
    },
    /// A decimal number, an expression or an escape that is no octet.
    NotOctet(usize),
}

/// What one line leaves open for the next.
#[derive(Default)]
pub(super) struct Words {
    mode: Mode,
    /// How many brackets are open.
    depth: usize,
    /// Whether a name or `=` has shown that the open brackets are a program's.
    is_code: bool,
    /// Of the bare numbers of the open list, once that is known.
    radix: Option<u32>,
    /// How many numbers of this line have had `0x`.
    prefixed: usize,
    /// Whether a string of this literal has had escapes, so that the others are no digits either.
    has_escapes: bool,
    /// Whether the last thing read was a number or a line's closing backslash.
    may_wrap: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    #[default]
    Words,
    LineComment,
    BlockComment,
    /// In a string whose characters and escapes are octets, until this quote.
    Bytes(char),
}

/// Joined files leave byte-order marks inside.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

pub(super) fn is_blank(text: &str) -> bool {
    let text = text.trim_start_matches(is_space);
    text.is_empty() || is_comment_line(text)
}

fn is_comment_line(text: &str) -> bool {
    ["#", "//", ";", "%", "--", "```"].iter().any(|mark| text.starts_with(mark))
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn is_digits(word: &str) -> bool {
    word.bytes().all(|octet| octet.is_ascii_hexdigit())
}

/// Whether what could be a program's names has a block's worth of hex digits among them.
fn has_octets(names: &str) -> bool {
    let words = || names.split([' ', '\t', ':']);
    let is_slip = |it: char| it.is_alphabetic() && !it.is_ascii_hexdigit();
    let runs = || words().map(|word| word.trim_end_matches(is_slip)).filter(|run| is_digits(run));
    runs().map(str::len).sum::<usize>() >= 2 * blocks::HEADER
        && runs().any(|run| run.contains(|it: char| it.is_ascii_digit()))
}

/// Whether a value is a count, such as the length that `xxd -i` declares, and no block.
fn is_count(value: &str) -> bool {
    value.trim().parse::<u32>().is_ok() && !blocks::fill(&leading_octets(value))
}

fn word_at(text: &str) -> &str {
    &text[..text.find(|character| !is_word(character)).unwrap_or(text.len())]
}

/// The octets of a line up to its first fault, to see what it would be if it were all data.
pub(super) fn leading_octets(text: &str) -> Vec<u8> {
    let mut octets = Vec::new();
    let _ = Words::default().read(text, false, false, &mut octets);
    octets
}

impl Words {
    pub fn is_between_words(&self) -> bool {
        self.mode == Mode::Words
    }

    pub fn is_plain(&self) -> bool {
        self.is_between_words() && self.depth == 0
    }

    pub fn is_in_block_comment(&self) -> bool {
        self.mode == Mode::BlockComment
    }

    /// Returns whether the octets plainly go on in the next line.
    pub fn end_line(&mut self, had_fault: bool) -> bool {
        let is_open_string = matches!(self.mode, Mode::Bytes(_)) && self.may_wrap;
        if had_fault || !(self.mode == Mode::BlockComment || is_open_string) {
            self.mode = Mode::Words;
        }
        self.prefixed = 0;
        self.has_escapes &= self.depth > 0 || self.may_wrap;
        std::mem::take(&mut self.may_wrap)
    }

    /// Appends the octets of `text`, and returns the length read: all, unless the line `goes_on`.
    pub fn read(
        &mut self,
        text: &str,
        is_line_start: bool,
        goes_on: bool,
        octets: &mut Vec<u8>,
    ) -> Result<usize, Fault> {
        let mut position = if is_line_start { self.lead_in(text) } else { 0 };
        let end = text.len().saturating_sub(if goes_on { LOOK_AHEAD } else { 0 });
        while position < end {
            let rest = &text[position..];
            let character = rest.chars().next().unwrap_or_default();
            position += match self.mode {
                Mode::Words if is_word(character) => self.word(text, position, goes_on, octets)?,
                Mode::Words => self.punctuation(text, position).ok_or(Fault::NotHex(position))?,
                Mode::LineComment => rest.len(),
                Mode::BlockComment if rest.starts_with("*/") => self.enter(Mode::Words, 2),
                Mode::BlockComment => character.len_utf8(),
                Mode::Bytes(quote) if character == quote => self.enter(Mode::Words, 1),
                Mode::Bytes(_) if rest == "\\" => self.wrap(),
                Mode::Bytes(_) => {
                    let (octet, length) = string_octet(rest).ok_or(Fault::NotOctet(position))?;
                    octets.push(octet);
                    length
                }
            };
        }
        Ok(position)
    }

    fn enter(&mut self, mode: Mode, length: usize) -> usize {
        self.mode = mode;
        length
    }

    fn wrap(&mut self) -> usize {
        self.may_wrap = true;
        1
    }

    /// The length of what comes before a line's data: `let data: [u8; 7] = `, `bytes.fromhex`.
    fn lead_in(&mut self, line: &str) -> usize {
        let text = line.trim_start_matches(is_space);
        let position_of = |rest: &str| line.len() - rest.len();
        match self.mode {
            Mode::Words if is_comment_line(text) => return self.enter(Mode::LineComment, 0),
            Mode::Words if text.starts_with(|first: char| first.is_ascii_alphabetic()) => {}
            Mode::Words => return 0,
            _ => return position_of(text),
        }
        let is_code = |character| is_word(character) || " \t.:!&*<>".contains(character);
        let is_name =
            |text: &str| !text.split(|it| !is_word(it)).all(is_digits) && !has_octets(text);
        let declared = text.split_once('=').filter(|(name, _)| {
            name.chars().all(|character| is_code(character) || "[];+".contains(character))
                && (is_name(name) || !name.trim_end_matches([' ', '+']).contains([' ', ':']))
                && !has_octets(name)
        });
        let value = declared.map_or(text, |(_, value)| value);
        let literal = value.trim_start_matches(is_code);
        let names = &value[..value.len() - literal.len()];
        let rest = match literal.chars().next() {
            // The last word may be the `b` of a string.
            Some('"' | '\'') if is_name(names) => &value[names.trim_end_matches('b').len()..],
            Some('(' | '[' | '{') if is_name(names) => literal,
            Some(';') if declared.is_some() && is_count(names) => literal,
            _ if declared.is_some() => value,
            _ => return 0,
        };
        self.is_code = true;
        position_of(rest)
    }

    /// The length of the punctuation at `position`, if that is what it is.
    fn punctuation(&mut self, text: &str, position: usize) -> Option<usize> {
        let (before, rest) = text.split_at(position);
        let character = rest.chars().next()?;
        match character {
            '#' => self.mode = Mode::LineComment,
            '/' if rest.starts_with("//") => self.mode = Mode::LineComment,
            '/' if rest.starts_with("/*") => return Some(self.enter(Mode::BlockComment, 2)),
            '(' | '[' | '{' => self.depth += 1,
            ')' | ']' | '}' => {
                (self.depth, self.may_wrap) = (self.depth.saturating_sub(1), false);
                if self.depth == 0 {
                    (self.is_code, self.radix) = (false, None);
                }
            }
            '"' | '\'' => self.open_string(character, before.ends_with('b'), &rest[1..]),
            '\\' if rest[1..].starts_with('x') => return Some(2),
            '\\' if rest[1..].trim_start().is_empty() => return Some(self.wrap()),
            // A method or a question mark after a literal.
            '.' | '?' if before.ends_with([')', ']', '"']) => {
                let name = word_at(&rest[1..]);
                return (name.is_empty() || !is_digits(name)).then_some(1 + name.len());
            }
            ':' | ',' | ';' | '-' | '+' | '&' | '<' | '>' | '`' | '–' | '“' | '”' | '‘' | '’' =>
                {}
            _ if is_space(character) => {}
            _ => return None,
        }
        Some(character.len_utf8())
    }

    /// Quotes around hex digits are mere punctuation. Any other string is its characters.
    fn open_string(&mut self, quote: char, follows_b: bool, rest: &str) {
        let (content, is_closed) = rest.split_once(quote).map_or((rest, false), |it| (it.0, true));
        let is_escape = |after: &str| after.starts_with(|it: char| it == 'x' || it.is_digit(8));
        self.has_escapes |= content.split('\\').skip(1).any(is_escape);
        // A closing quote after the digit b is not the start of a string.
        let is_bytes = follows_b && is_closed && content.contains('\\');
        self.may_wrap = false;
        if self.has_escapes || is_bytes {
            self.mode = Mode::Bytes(quote);
        }
    }

    /// Reads the word at `position`, and returns its length.
    fn word(
        &mut self,
        text: &str,
        position: usize,
        goes_on: bool,
        octets: &mut Vec<u8>,
    ) -> Result<usize, Fault> {
        let word = word_at(&text[position..]);
        let (before, after) = (text[..position].trim_end(), &text[position + word.len()..]);
        let is_prefix = word == "b" && after.starts_with(['"', '\'']);
        let is_name =
            word.starts_with(char::is_alphabetic) && !is_digits(word) && !has_octets(word);
        if is_prefix || (is_name && after.starts_with('(')) {
            return Ok(word.len());
        }
        self.may_wrap = self.depth > 0;
        let number = ["_u8", "u8", "u", "U"].iter().find_map(|suffix| word.strip_suffix(suffix));
        let number = number.filter(|number| self.depth > 0 && !number.is_empty()).unwrap_or(word);
        let is_listed = before.ends_with(',') || after.trim_start().starts_with(',');
        let radix = match self.depth {
            1.. if is_listed || self.radix.is_some() => self.list_radix(&text[position..]),
            // The inside of a program's list, pasted without its brackets.
            0 if is_listed && self.prefixed > 1 && (number.len() <= 3 || is_binary(number)) => {
                Some(10)
            }
            _ => None,
        };
        self.prefixed += usize::from(has_hex_prefix(number));
        let is_in_list = radix.is_some() || is_listed && (self.depth > 0 || has_hex_prefix(number));
        let follows_operator =
            radix == Some(10) && before.ends_with(['-', '+', '<', '>', '&', ';']);
        // `(1) + 1` is an expression too.
        let beyond = after.strip_prefix(')').filter(|_| before.ends_with('(')).unwrap_or(after);
        if follows_operator || is_in_list && self.begins_with_operator(beyond, radix) {
            // Expressions are not worked out.
            return Err(Fault::NotOctet(position));
        } else if radix == Some(10) && !has_hex_prefix(number) {
            let is_quoted = before.ends_with('\'');
            let octet = literal_octet(number).filter(|_| !is_quoted);
            octets.push(octet.ok_or(Fault::NotOctet(position))?);
            return Ok(word.len());
        }
        let (mut read, mut high) = (0, None);
        // Whether a single digit is an octet, and how many octets this run has given.
        let (mut may_be_short, mut given) = (radix == Some(16), 0);
        for (index, character) in number.char_indices() {
            match (character.to_digit(16), high.take()) {
                (Some(digit), None) => high = Some(digit as u8),
                (Some(low), Some(high)) => {
                    octets.push(high << 4 | low as u8);
                    (read, given) = (index + 1, given + 1);
                }
                (None, Some(0)) if matches!(character, 'x' | 'X') => {
                    (may_be_short, given) = (true, 0)
                }
                (None, None) if character == '_' && may_be_short => {}
                (None, _) => return Err(Fault::NotHex(position + index)),
            }
        }
        match high {
            _ if goes_on && after.is_empty() && read > 0 => return Ok(read),
            Some(digit) if may_be_short && given == 0 => octets.push(digit),
            Some(_) => return Err(Fault::Odd { end: position + word.len(), octets: given }),
            None => {}
        }
        Ok(word.len())
    }

    /// Whether the text after a number of a list makes it the start of an expression or a fraction.
    fn begins_with_operator(&self, after: &str, radix: Option<u32>) -> bool {
        // `-` and `;` may separate hex octets, but not a program's numbers.
        let is_operator =
            |it| "+*/%|&^<>=!?.".contains(it) || radix == Some(10) && "-;".contains(it);
        let mut after = after.trim_start();
        while let Some(comment) = after.strip_prefix("/*") {
            after = comment.split_once("*/").map_or("", |(_, rest)| rest.trim_start());
        }
        let operand =
            || after.trim_start_matches(|it| is_operator(it) || is_space(it) || it == '(');
        after.starts_with(is_operator)
            && !after.starts_with("//")
            // A list without brackets may end in a mark such as `;`.
            && (self.depth > 0 || operand().starts_with(is_word))
    }

    /// How the bare numbers of a list are written, as far as the rest of its line shows.
    fn list_radix(&mut self, rest: &str) -> Option<u32> {
        if self.radix.is_none() {
            // Enough to hold a LEN, and short enough to look at for each number.
            let list = rest.split([')', ']', '}', '#', '/']).next().unwrap_or_default();
            let numbers = || list.split(|it| !is_word(it)).filter(|it| !it.is_empty()).take(64);
            let is_hex = |number: &str| {
                let is_padded = number.len() == 2 && number.starts_with('0');
                is_digits(number) && (is_padded || number.contains(char::is_alphabetic))
            };
            let is_decimal = |number: &str| number.len() == 3;
            let is_marked = |number: &str| has_hex_prefix(number) || is_binary(number);
            self.radix = match () {
                () if numbers().any(is_marked) => Some(10),
                () if numbers().any(is_hex) => Some(16),
                () if self.is_code || numbers().any(is_decimal) => Some(10),
                () => None,
            };
        }
        self.radix
    }
}

fn has_hex_prefix(word: &str) -> bool {
    word.starts_with("0x") || word.starts_with("0X")
}

/// Whether it is an octet's bits. Anything shorter could as well be hex.
fn is_binary(word: &str) -> bool {
    let is_bits = |bits: &str| bits.replace('_', "").len() == 8;
    word.strip_prefix("0b")
        .is_some_and(|bits| is_bits(bits) && !bits.contains(|it| !"01_".contains(it)))
}

/// A program's binary or decimal number. With a leading zero it is octal to some and not to others.
fn literal_octet(number: &str) -> Option<u8> {
    match number.strip_prefix("0b") {
        Some(bits) => u8::from_str_radix(&bits.replace('_', ""), 2).ok(),
        None => number.parse().ok().filter(|&octet| octet < 8 || !number.starts_with('0')),
    }
}

/// The octet that a string's next character or escape stands for, and its length.
fn string_octet(text: &str) -> Option<(u8, usize)> {
    let number = |start: usize, most: usize, radix: u32| {
        let digits = text[start..].chars().take(most).take_while(|it| it.is_digit(radix)).count();
        Some((u8::from_str_radix(&text[start..start + digits], radix).ok()?, start + digits))
    };
    match *text.as_bytes() {
        [b'\\', b'x', ..] => number(2, 2, 16),
        [b'\\', b'0'..=b'7', ..] => number(1, 3, 8),
        [b'\\', letter, ..] => {
            let index = b"abfnrtv\\'\"?".iter().position(|&known| known == letter)?;
            Some((b"\x07\x08\x0C\n\r\t\x0B\\'\"?"[index], 2))
        }
        [plain @ b' '..=b'~', ..] => Some((plain, 1)),
        _ => None,
    }
}
