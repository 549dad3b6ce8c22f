//! The values to which `rules.json` gives a meaning, such as "255 or more", in only one edition.

use asterix_spec::wording::same_meaning;

use super::Plan;
use super::planner::{Draft, Edition, Planner, Side};

/// The first and the last raw value of the source, and what they mean.
type Run<'e> = (i128, i128, &'e str);

impl<'e> Planner<'e> {
    /// Makes the draft for an element refuse the values that are special in only one edition.
    pub(super) fn except_special(&self, draft: Draft, from: Side<'e>, to: Side<'e>) -> Draft {
        let fraction = match draft.body {
            Plan::Scale(numerator, denominator) => (numerator.into(), denominator.into()),
            Plan::Codes { .. } => (1, 1),
            _ => return draft,
        };
        let (ours, theirs) = (self.from.runs(from, (1, 1)), self.to.runs(to, fraction));
        let mut refused = [unmatched(&ours, &theirs), unmatched(&theirs, &ours)].concat();
        if refused.is_empty() {
            return draft;
        }
        refused.sort_unstable();
        refused.dedup();
        let body = Plan::Except(refused, Box::new(draft.body));
        Draft { body, can_fail: true, changes_nothing: false }
    }
}

impl<'e> Edition<'e> {
    /// This edition's special values, as raw values of the source. One LSB of the source is
    /// `numerator` / `denominator` LSBs of this edition.
    fn runs(&self, side: Side<'e>, (numerator, denominator): (i128, i128)) -> Vec<Run<'e>> {
        let meanings = self.rules.meanings.iter().filter(|it| it.path == side.value.path);
        let runs = meanings.map(|meaning| {
            let ends =
                [meaning.first, meaning.last].map(|raw| raw * denominator * numerator.signum());
            let (low, high, step) = (ends[0].min(ends[1]), ends[0].max(ends[1]), numerator.abs());
            (-(-low).div_euclid(step), high.div_euclid(step), meaning.text.as_str())
        });
        runs.filter(|(first, last, _)| first <= last).collect()
    }
}

/// What is left of `runs` without the values that `others` give the same meaning.
fn unmatched(runs: &[Run<'_>], others: &[Run<'_>]) -> Vec<(i128, i128)> {
    let left_of = |&(first, last, text): &Run<'_>| {
        let alike = others.iter().filter(|other| same_meaning(text, other.2));
        alike.fold(vec![(first, last)], |left, &(start, end, _)| {
            let around = |(first, last): (i128, i128)| {
                [(first, last.min(start - 1)), (first.max(end + 1), last)]
            };
            left.into_iter().flat_map(around).filter(|(first, last)| first <= last).collect()
        })
    };
    runs.iter().flat_map(left_of).collect()
}
