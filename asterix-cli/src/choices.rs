//! The options that choose an edition, an expansion and a UAP for each category.

use asterix_catalog::{Catalog, Codec, NotBuiltIn};

use crate::Failure;
use crate::errata::Errata;
use crate::input::Console;
use crate::specs::{SpecArgs, how_to_add, say_warnings};

/// The options `--edition`, `--ref` and `--uap`, and those that load specs.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ChoiceArgs {
    /// Use this edition of a category, as in 23=1.2 (repeatable)
    #[arg(long = "edition", value_name = "CAT=EDITION", value_parser = assignment)]
    pub editions: Vec<(u8, String)>,

    /// Read a category's Reserved Expansion Field in this edition, as in 48=1.13 (repeatable)
    #[arg(long = "ref", value_name = "CAT=EDITION", value_parser = assignment)]
    pub expansions: Vec<(u8, String)>,

    /// Name the UAP of a category whose records do not tell theirs (repeatable)
    #[arg(long = "uap", value_name = "CAT=NAME", value_parser = assignment)]
    pub uaps: Vec<(u8, String)>,

    /// The specs.
    #[command(flatten)]
    pub specs: SpecArgs,
}

impl ChoiceArgs {
    /// Finds the specs, and checks every option.
    pub(crate) fn load(&self, console: &Console) -> Result<Choices<'_>, Failure> {
        let catalog = self.specs.catalog(console)?;
        let choices = Choices { args: self, catalog, console: console.clone() };
        let options = [("edition", &self.editions), ("ref", &self.expansions), ("uap", &self.uaps)];
        for (option, assignments) in options {
            for (category, value) in assignments {
                if let Some(first) = assigned(assignments, *category).filter(|first| first != value)
                {
                    return Err(Failure::Usage(format!(
                        "--{option} gives CAT{category:03} both {first} and {value}"
                    )));
                }
                choices.codec(*category, choices.of(*category)).map_err(Failure::Usage)?;
            }
        }
        Ok(choices)
    }
}

/// The editions that a run knows, and what its options choose among them.
pub struct Choices<'a> {
    args: &'a ChoiceArgs,
    catalog: Catalog,
    console: Console,
}

impl<'a> Choices<'a> {
    pub fn of(&self, category: u8) -> Choice<'a> {
        Choice {
            edition: assigned(&self.args.editions, category),
            expansion: assigned(&self.args.expansions, category),
            uap: assigned(&self.args.uaps, category),
        }
    }

    /// Whether the category is built in or has a spec. It parses nothing.
    pub fn has(&self, category: u8) -> bool {
        self.catalog.categories().any(|known| known == category)
    }

    /// The codec, or else a message that lists what there is.
    pub fn codec(&self, category: u8, choice: Choice<'_>) -> Result<Codec, String> {
        let newest = self.catalog.get(category);
        say_warnings(&self.catalog, &self.console);
        let newest = newest.ok_or_else(|| {
            let built_in = self.catalog.categories().filter(|&it| Codec::new(it).is_ok());
            let names: Vec<_> = built_in.map(|it| it.to_string()).collect();
            format!(
                "CAT{category:03} is not built in (built in: {}); {}",
                names.join(", "),
                self.how_to_add()
            )
        })?;
        choice.apply(newest).map_err(|error| error.to_string())
    }

    pub fn how_to_add(&self) -> &'static str {
        how_to_add(&self.catalog)
    }

    pub fn errata(&self) -> Errata {
        Errata::new(!self.args.specs.no_errata)
    }
}

/// What is chosen for one category.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub edition: Option<&'a str>,
    pub expansion: Option<&'a str>,
    pub uap: Option<&'a str>,
}

impl Choice<'_> {
    fn apply(self, codec: Codec) -> Result<Codec, NotBuiltIn> {
        let codec = self.edition.map_or(Ok(codec), |number| codec.with_edition(number))?;
        let codec = self.expansion.map_or(Ok(codec), |number| codec.with_expansion(number))?;
        self.uap.map_or(Ok(codec), |name| codec.with_uap(name))
    }
}

/// The options among which the user must choose, if the category leaves its UAP to them.
pub fn uap_options(codec: Codec) -> Option<String> {
    let category = codec.edition().category();
    let options: Vec<_> = codec.uaps().map(|name| format!("--uap {category}={name}")).collect();
    (!options.is_empty()).then(|| options.join(" or "))
}

/// Reads `23`, `023` or `CAT023`.
pub fn category(text: &str) -> Result<u8, String> {
    let lower = text.to_ascii_lowercase();
    let digits = lower.strip_prefix("cat").unwrap_or(&lower);
    digits.parse().map_err(|_| "a category is a number from 0 to 255".to_owned())
}

fn assignment(text: &str) -> Result<(u8, String), String> {
    let (number, value) = text
        .split_once('=')
        .ok_or("expected a category, `=` and a choice, as in 23=1.2; `asterix list` shows them")?;
    Ok((category(number)?, value.to_owned()))
}

fn assigned(assignments: &[(u8, String)], category: u8) -> Option<&str> {
    assignments.iter().find(|(own, _)| *own == category).map(|(_, value)| value.as_str())
}
