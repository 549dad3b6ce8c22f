//! Warns of what is valid in a spec, but is probably a mistake.

use crate::check::slips;
use crate::diagnostic::{Diagnostic, Findings};
use crate::errata;
use crate::range::{Scale, decimal, describe};
use crate::source::Source;
use crate::spec::{Bound, Content, Number, Relation, Span, Spec, Structure};
use crate::structure::{children, forms, is_in_a_uap};
use crate::wording::count;

/// The warnings for a spec that has passed [`check`](crate::check::check), in the order of the file.
pub fn lint(spec: &Spec, source: &Source) -> Vec<Diagnostic> {
    let mut warnings = Findings::default();
    for item in &spec.items {
        let mut warn = |path: &[&str], span, message: &str| {
            warnings.push(span, format!("{}: {message}", spec.reference(path)));
        };
        if is_in_a_uap(spec, &item.name) {
            forms(&item.structure).for_each(|form| ranges(form, &[&item.name], &mut warn));
        } else {
            warn(&[&item.name], item.span, "no UAP has this item, so it is not generated");
        }
    }
    for (span, message) in slips(spec, source).into_iter().chain(errata::inherited(spec)) {
        warnings.push(span, message);
    }
    warnings.into_warnings(source)
}

/// Warns of each faulty range in the structure at `path`.
fn ranges(structure: &Structure, path: &[&str], warn: &mut impl FnMut(&[&str], Span, &str)) {
    match structure {
        Structure::Element { bits, content } => {
            let faults = forms(content).filter_map(|form| range_fault(*bits, form));
            faults.for_each(|(span, message)| warn(path, span, &message));
        }
        Structure::Repetitive { entry, .. } => ranges(entry, path, warn),
        _ => {
            for child in children(structure) {
                let path = [path, &[&child.name]].concat();
                forms(&child.structure).for_each(|form| ranges(form, &path, warn));
            }
        }
    }
}

fn range_fault(bits: usize, content: &Content) -> Option<(Span, String)> {
    let scale = Scale::of(content)?;
    let declared = describe(content)?;
    let capacity = scale.capacity(bits)?;
    let value = |raw: i128| Number::from_integer(raw.into()) * &scale.lsb;

    // Standards round their limits: 90 ° stands for the last value below it.
    let tolerated = Number::from_integer((capacity.min - 1).into())
        ..=Number::from_integer((capacity.max + 1).into());
    let is_out_of_reach = |bound: &&Bound| {
        bound.relation != Relation::NotEqual && !tolerated.contains(&(&bound.limit / &scale.lsb))
    };
    if let Some(bound) = scale.bounds.iter().find(is_out_of_reach) {
        let mut ends = [value(capacity.min), value(capacity.max)];
        ends.sort();
        let reach = scale.with_unit(&format!("{} to {}", decimal(&ends[0]), decimal(&ends[1])));
        let size = count(bits, "bit");
        let message = format!("the declared range is {declared}, but {size} can only hold {reach}");
        return Some((bound.span, message));
    }
    if scale.allowed(&capacity).is_none() {
        let message =
            format!("the declared range, {declared}, holds no value, so it is not enforced");
        return Some((scale.bounds.first()?.span, message));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::fixture::{category, expansion, single, source, spec};

    fn warnings(text: &str) -> Vec<String> {
        let found = lint(&spec(text), &source(text));
        assert!(found.iter().all(|warning| !warning.is_error()));
        found.iter().map(|warning| warning.message().to_owned()).collect()
    }

    fn octet(content: &str) -> Vec<String> {
        warnings(&single(&format!("element 8 {{ {content} }}")))
    }

    #[test]
    fn a_halved_lsb_cannot_reach_the_declared_range() {
        let text =
            single("group { LON '' { element 8 { signed quantity 180/2^8 '°' >= -180 < 180 } } }");
        assert_eq!(
            warnings(&text),
            ["I200/010/LON: the declared range is -180 to below 180 °, \
              but 8 bits can only hold -90 to 89.296875 °"]
        );
    }

    #[test]
    fn a_limit_may_lie_one_lsb_out_of_reach_and_no_more() {
        assert!(octet("signed integer >= -129 <= 128").is_empty());
        assert_eq!(octet("signed integer <= 129").len(), 1);
        assert_eq!(octet("signed integer >= -130").len(), 1);
    }

    #[test]
    fn a_negative_lsb_reaches_downwards() {
        assert!(octet("unsigned quantity -1 'dBm' >= -255 <= 0").is_empty());
        assert!(octet("unsigned quantity -1 'dBm' <= 255")[0].ends_with("hold -255 to 0 dBm"));
    }

    #[test]
    fn a_reversed_range_is_empty() {
        assert_eq!(
            octet("signed integer <= -5 >= 5"),
            ["I200/010: the declared range, 5 to -5, holds no value, so it is not enforced"]
        );
    }

    #[test]
    fn ranges_are_found_in_lists_cases_and_expansions() {
        let text = expansion(
            "compound 1 { S '' { element 8 { raw } } L '' { repetitive 1 { group { V '' { element 8 {
                case S { 0: { unsigned integer <= 999 } default: { raw } } } } } } } }",
        );
        assert!(warnings(&text)[0].starts_with("I200/RE/L/V: the declared range is at most 999"));
    }

    #[test]
    fn an_item_outside_every_uap_is_reported() {
        let text = category("010 '' { explicit } 020 '' { explicit }", "uap { 010 }");
        assert_eq!(warnings(&text), ["I200/020: no UAP has this item, so it is not generated"]);
    }
}
