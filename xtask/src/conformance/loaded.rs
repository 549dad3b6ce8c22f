//! Specs that the program loads at run time: its errata, its choice of editions, and that it reads
//! as generated code does.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use asterix_spec::SpecFile;
use asterix_spec::errata::{self, Action};

use super::vectors;
use crate::program::Program;

/// Real recordings with no expected records, and the edition that each is known to be in.
pub const SAMPLES: [(&str, &str); 1] = [("samples/adsb-0.23.raw", "0.23")];

pub fn picks_edition(program: &Program, file: &Path) -> Result<usize> {
    let (_, edition) =
        SAMPLES.iter().find(|(name, _)| file.ends_with(name)).context("no sample")?;
    let decoded = program.run("decode --format json", Some(file.as_os_str()), &[])?;
    let records = decoded.with_status(&[0])?.records()?;
    ensure!(!records.is_empty(), "there is no record");
    ensure!(records.iter().all(|it| it["edition"] == *edition), "a record is not of {edition}");
    Ok(records.len())
}

/// Each erratum is said, and each correction gives the right values, in the last edition that it lists.
///
/// Our own specs never had the faults of their published twins.
pub fn tells_errata(program: &Program, own: &[SpecFile]) -> Result<usize> {
    let mut cases = 0;
    for erratum in errata::all().iter().filter(|it| !own.iter().any(|own| it.lists(&own.spec))) {
        let option = if erratum.expansion { "ref" } else { "edition" };
        // The others are held to generated code, and parsing a category is slow in a debug build.
        let edition = erratum.editions.last().context("an erratum lists no edition")?;
        let decode = format!("decode --format json --{option} {}={edition}", erratum.category);
        let decoded = program.run(&decode, None, erratum.hex.as_bytes())?.with_status(&[0])?;
        let reference = erratum.reference();
        ensure!(decoded.messages.contains(&reference), "nothing is said of {reference}");
        let records = decoded.records()?;
        for (path, expected) in erratum.expect.iter().filter(|_| erratum.action == Action::Correct)
        {
            let found = records.first().and_then(|it| it["items"].pointer(&format!("/{path}")));
            ensure!(found.and_then(|it| it.as_f64()) == Some(*expected), "{path} is {found:?}");
        }
        cases += 1;
    }
    Ok(cases)
}

/// Both give the same output and messages for a file of vectors, and for damaged copies of them.
pub fn agrees(loaded: &Program, generated: &Program, file: &Path) -> Result<usize> {
    let (category, edition) = vectors::edition_of(file)?;
    let mut blocks =
        vectors::read(file)?.iter().map(vectors::octets).collect::<Result<Vec<_>>>()?;
    let mut random = fastrand::Rng::with_seed(category.into());
    for mut block in blocks.clone() {
        let place = random.usize(3..block.len());
        block[place] ^= 1 << random.u8(..8);
        blocks.push(block);
    }
    let run = |words: &str, input: &[u8]| {
        let words = format!("{words} --edition {category}={edition}");
        let (ours, theirs) =
            (loaded.run(&words, None, input)?, generated.run(&words, None, input)?);
        ensure!(ours.status != Some(2), "`{words}` fails: {}", ours.messages);
        ensure!(ours == theirs, "`{words}` differs between the interpreter and generated code");
        Ok(ours.output)
    };
    let lines = run("decode --input raw --format json", &blocks.concat())?;
    run("encode", &lines)?;
    run("decode --input raw", &blocks.concat())?;
    run("check --input raw --format json", &blocks.concat())?;
    Ok(blocks.len())
}
