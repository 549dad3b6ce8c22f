//! `asterix list`: what is built in.

use asterix_catalog::{Catalog, Codec, Edition};
use serde::Serialize;

use crate::failure::{Failure, Verdict};
use crate::output::{Format, Printer};

#[derive(Clone, Debug, clap::Args)]
pub struct ListArgs {
    /// The format of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Category {
    cat: u8,
    title: &'static str,
    default: &'static str,
    editions: Vec<Version>,
    refs: Vec<Version>,
}

#[derive(Serialize)]
struct Version {
    edition: &'static str,
    date: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    uaps: Vec<&'static str>,
}

pub fn run(args: &ListArgs) -> Result<Verdict, Failure> {
    let mut out = Printer::open(None)?;
    for category in (0..=u8::MAX).filter_map(|category| Codec::new(category).ok()).map(describe) {
        match args.format {
            Format::Text | Format::Html => print(&category, &mut out),
            Format::Json => out.json_line(&category),
        }
    }
    out.finish()?;
    Ok(Verdict::AllWell)
}

fn describe(newest: Codec) -> Category {
    let cat = newest.edition().category();
    let is_own = |edition: &Edition| edition.category() == cat;
    let version =
        |edition: Edition, uaps| Version { edition: edition.number(), date: edition.date(), uaps };
    let uaps = |edition: Edition| {
        newest.with_edition(edition.number()).iter().flat_map(Codec::uaps).collect()
    };
    Category {
        cat,
        title: newest.edition().title(),
        default: newest.edition().number(),
        editions: Catalog::editions().filter(is_own).map(|it| version(it, uaps(it))).collect(),
        refs: Catalog::expansions().filter(is_own).map(|it| version(it, Vec::new())).collect(),
    }
}

fn print(category: &Category, out: &mut Printer) {
    writeln!(out, "CAT{:03}  {}", category.cat, category.title);
    for Version { edition, date, uaps } in &category.editions {
        write!(out, "  edition {edition:<5} {date}");
        if *edition == category.default {
            out.push("  (default)");
        }
        if !uaps.is_empty() {
            write!(out, "  needs --uap: {}", uaps.join(", "));
        }
        out.push("\n");
    }
    for Version { edition, date, .. } in &category.refs {
        writeln!(out, "  ref     {edition:<5} {date}");
    }
}
