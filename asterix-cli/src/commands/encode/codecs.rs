//! Which codec a line asks for.

use asterix_catalog::Codec;

use super::line::Line;
use crate::choices::{Choice, Choices};

pub(super) struct Codecs<'a> {
    choices: Choices<'a>,
    /// What lines have asked for: a category, and an edition, an expansion and a UAP.
    known: Vec<(u8, [Option<String>; 3], Codec)>,
}

impl<'a> Codecs<'a> {
    pub fn new(choices: Choices<'a>) -> Self {
        Self { choices, known: Vec::new() }
    }

    pub fn has(&self, category: u8) -> bool {
        self.choices.has(category)
    }

    /// The codec that a line asks for, with the options where it is silent.
    pub fn of(&mut self, category: u8, line: &Line<'_>) -> Result<Codec, String> {
        let names = [&line.edition, &line.expansion, &line.uap].map(Option::as_deref);
        let known = self.known.iter().find(|(own, own_names, _)| {
            *own == category && own_names.iter().map(Option::as_deref).eq(names)
        });
        if let Some(&(.., codec)) = known {
            return Ok(codec);
        }
        let codec = self.choose(category, names)?;
        self.known.push((category, names.map(|name| name.map(str::to_owned)), codec));
        Ok(codec)
    }

    fn choose(&self, category: u8, names: [Option<&str>; 3]) -> Result<Codec, String> {
        let ([edition, expansion, uap], options) = (names, self.choices.of(category));
        let choice = Choice {
            edition: edition.or(options.edition),
            expansion: expansion.or(options.expansion),
            uap: None,
        };
        let codec = self.choices.codec(category, choice)?;
        match uap.or(options.uap) {
            // Elsewhere the record's own items pick its UAP.
            Some(uap) if codec.uaps().next().is_some() => {
                codec.with_uap(uap).map_err(|error| error.to_string())
            }
            _ => Ok(codec),
        }
    }
}
