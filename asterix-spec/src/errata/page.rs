//! The page of the manual that lists the errata.

use super::all;
use crate::erratum::{Action, Confidence, Erratum};

/// The text of `docs/errata.md`, but for the line that says it is generated.
pub fn page() -> String {
    let mut text = include_str!("page.md").to_owned();
    for (action, heading) in [(Action::Correct, "Corrections"), (Action::Caution, "Cautions")] {
        text += &format!(
            "\n## {heading}\n\n| where | editions | what is true | basis | evidence |\n|---|---|---|---|---|\n"
        );
        let errata: Vec<_> = all().iter().filter(|it| it.action == action).collect();
        let is_one_fault = |one: &&Erratum, other: &&Erratum| row(one) == row(other);
        for alike in errata.chunk_by(is_one_fault) {
            let places: Vec<_> = alike.iter().map(|it| it.reference()).collect();
            text += &format!("| {} | {} |\n", places.join(", "), row(alike[0]));
        }
    }
    text
}

fn row(erratum: &Erratum) -> String {
    let basis = match erratum.confidence {
        Confidence::Standard => "standard",
        Confidence::Corroborated => "corroborated",
        Confidence::Doubtful => "doubtful",
    };
    let Erratum { editions, summary, evidence, .. } = erratum;
    format!("{} | {summary} | {basis} | {evidence}", editions.join(", "))
}
