//! The program's commands, flags and their values, as its help lists them.

use std::collections::BTreeSet;

use anyhow::Result;

use super::Outcome;
use crate::program::Program;

pub fn check([released, today]: &[Program; 2]) -> Result<Outcome> {
    let (released, today) = (usages(released, "")?, usages(today, "")?);
    let mut outcome = Outcome::default();
    for usage in released {
        outcome.note((!today.contains(&usage)).then(|| format!("`asterix{usage}` is gone")));
    }
    Ok(outcome)
}

/// What may follow `asterix`, for a command and all below it.
fn usages(program: &Program, command: &str) -> Result<BTreeSet<String>> {
    let help = String::from_utf8(program.run(&format!("{command} --help"), None, &[])?.output)?;
    let mut found: BTreeSet<_> =
        options(&help).iter().map(|it| format!("{command} {it}")).collect();
    for name in section(&help, "Commands:").filter_map(|line| line.split_whitespace().next()) {
        if name != "help" {
            found.insert(format!("{command} {name}"));
            found.extend(usages(program, &format!("{command} {name}"))?);
        }
    }
    Ok(found)
}

fn section<'a>(help: &'a str, heading: &str) -> impl Iterator<Item = &'a str> {
    let lines = help.lines().skip_while(move |line| *line != heading).skip(1);
    lines.take_while(|line| line.starts_with(' '))
}

/// Such as `--strict`, `-o VALUE`, `--input raw` and `--input [default: auto]`.
fn options(help: &str) -> Vec<String> {
    let (mut found, mut flag) = (Vec::new(), "");
    for line in help.lines().map(str::trim) {
        if let Some((value, _)) = line.strip_prefix("- ").and_then(|it| it.split_once(':')) {
            found.push(format!("{flag} {value}"));
        } else if line.starts_with('-') {
            let head = line.split("  ").next().unwrap_or(line);
            let value = if head.contains('<') { " VALUE" } else { "" };
            for name in head.split([' ', ',']).filter(|word| word.starts_with('-')) {
                flag = name;
                found.push(format!("{flag}{value}"));
            }
        }
        let note = |key| Some(line.split_once(key)?.1.split_once(']')?.0);
        found.extend(note("[default: ").map(|value| format!("{flag} [default: {value}]")));
        let values = note("[possible values: ").into_iter().flat_map(|it| it.split(", "));
        found.extend(values.map(|value| format!("{flag} {value}")));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_and_the_long_layout_of_help_list_the_same() {
        let short = "Options:
          -f, --format <FORMAT>  The format [default: text] [possible values: text, json]
              --strict           Refuse <anything>";
        let long = "Options:
          -f, --format <KIND>
                  What is written

                  Possible values:
                  - text: For people
                  - json: For programs

                  [default: text]

              --strict";
        let expected = "-f VALUE|--format VALUE|--format [default: text]|--format text|\
            --format json|--strict";
        for help in [short, long] {
            assert_eq!(
                BTreeSet::from_iter(options(help)),
                expected.split('|').map(str::to_owned).collect()
            );
        }
    }
}
