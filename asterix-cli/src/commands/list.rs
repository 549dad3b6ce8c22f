//! `asterix list`: the categories and editions that are built in or loaded.

use asterix_catalog::{Codec, Edition, Erratum};
use serde::Serialize;

use crate::failure::{Failure, Verdict};
use crate::input::Console;
use crate::output::{Format, Printer};
use crate::specs::{SpecArgs, say_warnings};

#[derive(Clone, Debug, clap::Args)]
pub struct ListArgs {
    /// The format of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    specs: SpecArgs,
}

#[derive(Serialize)]
struct ListedCategory {
    cat: u8,
    title: &'static str,
    default: &'static str,
    editions: Vec<ListedEdition>,
    refs: Vec<ListedEdition>,
}

#[derive(Serialize)]
struct ListedEdition {
    edition: &'static str,
    date: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    uaps: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'static str>,
    #[serde(skip)]
    errata: &'static [Erratum],
}

pub fn run(args: &ListArgs, console: &Console) -> Result<Verdict, Failure> {
    let (catalog, mut out) = (args.specs.catalog(console)?, Printer::open(None)?);
    for category in catalog.categories().filter_map(|it| catalog.get(it)).map(describe) {
        if args.format == Format::Json {
            out.json_line(&category);
            continue;
        }
        print(&category, &mut out);
        if !args.specs.no_errata {
            print_errata(&category, &mut out);
        }
    }
    out.finish()?;
    say_warnings(&catalog, console);
    Ok(Verdict::AllWell)
}

fn describe(newest: Codec) -> ListedCategory {
    let version = |it: Edition, uaps| ListedEdition {
        edition: it.number(),
        date: it.date(),
        uaps,
        file: it.file(),
        errata: it.errata(),
    };
    let uaps = |edition: Edition| {
        newest.with_edition(edition.number()).iter().flat_map(Codec::uaps).collect()
    };
    ListedCategory {
        cat: newest.edition().category(),
        title: newest.edition().title(),
        default: newest.edition().number(),
        editions: newest.editions().map(|it| version(it, uaps(it))).collect(),
        refs: newest.expansions().map(|it| version(it, Vec::new())).collect(),
    }
}

fn print(category: &ListedCategory, out: &mut Printer) {
    writeln!(out, "CAT{:03}  {}", category.cat, category.title);
    for (kind, versions) in [("edition", &category.editions), ("ref", &category.refs)] {
        for ListedEdition { edition, date, uaps, file, .. } in versions {
            write!(out, "  {kind:<7} {edition:<5} {date}");
            if kind == "edition" && *edition == category.default {
                out.push("  (default)");
            }
            if !uaps.is_empty() {
                write!(out, "  needs --uap: {}", uaps.join(", "));
            }
            file.iter().for_each(|file| write!(out, "  from {file}"));
            out.push("\n");
        }
    }
}

/// Each once, with the editions that have it.
fn print_errata(category: &ListedCategory, out: &mut Printer) {
    let versions = || category.editions.iter().chain(&category.refs);
    let mut printed = Vec::new();
    for erratum in versions().flat_map(|version| version.errata) {
        if !printed.contains(&erratum) {
            printed.push(erratum);
            let having = versions().filter(|it| it.errata.contains(erratum)).map(|it| it.edition);
            writeln!(out, "  erratum: {erratum} ({})", Vec::from_iter(having).join(", "));
        }
    }
}
