//! From the rules of a spec to the table that the runtime walks.

use std::string::String;
use std::vec::Vec;

use asterix_core::Severity;
use asterix_core::rt::{Check, Rule, Types};
use asterix_spec::rules::{self, PresenceTable, Rules};

use super::{keep, keep_all};

pub(super) fn table(rules: &Rules) -> &'static [Rule] {
    let types = keep_all(rules.tables.iter().enumerate().map(types));
    keep_all(rules.list.iter().map(|rule| {
        let new = match severity(rule.severity) {
            Severity::Error => Rule::error,
            Severity::Warning => Rule::warning,
        };
        let plain = new(keep(&rule.path), check(&rule.check, types, rules), keep(&rule.message));
        match &rule.unless {
            Some((flag, value)) => plain.unless(keep(flag), (*value).into()),
            None => plain,
        }
    }))
}

pub(super) fn one_per_block(rules: &Rules) -> Option<(Severity, &'static str)> {
    rules.one_record_per_block.as_ref().map(|(level, message)| (severity(*level), keep(message)))
}

fn severity(severity: rules::Severity) -> Severity {
    match severity {
        rules::Severity::Error => Severity::Error,
        rules::Severity::Warning => Severity::Warning,
    }
}

fn types((number, table): (usize, &PresenceTable)) -> Types {
    let columns = table.columns.iter().map(|(name, values)| (keep(name), rows(values)));
    Types { number, by: paths(&table.by), columns: keep_all(columns) }
}

fn check(check: &rules::Check, types: &'static [Types], rules: &Rules) -> Check {
    match check {
        rules::Check::Presence(table, cells) => Check::Presence(&types[*table], keep(cells)),
        rules::Check::Listed(table) => Check::Listed(&types[*table]),
        rules::Check::Requires(other) => Check::Requires(keep(other)),
        rules::Check::AnyOf(all) => Check::AnyOf(paths(all)),
        rules::Check::OnlyOneOf(all) => Check::OnlyOneOf(paths(all)),
        rules::Check::Range(min, max) => Check::Range(*min, *max),
        rules::Check::Excluded(values) => Check::Excluded(keep_all(values.clone())),
        rules::Check::Never(values) => Check::Never(keep_all(values.clone())),
        rules::Check::Code(runs) => Check::Code(keep_all(runs.clone())),
        rules::Check::Count(min, max) => {
            Check::Count((*min).into(), max.map_or(usize::MAX, usize::from))
        }
        rules::Check::Text(allowed, min) => Check::Text(keep(allowed), (*min).into()),
        rules::Check::Derived(index) => {
            let derivation = &rules.derivations[*index];
            Check::Derived(paths(&derivation.from), rows(&derivation.table))
        }
    }
}

fn paths(paths: &[String]) -> &'static [&'static str] {
    keep_all(paths.iter().map(|path| keep(path)))
}

fn rows(rows: &[Vec<u64>]) -> &'static [&'static [i128]] {
    keep_all(rows.iter().map(|row| keep_all(row.iter().map(|&value| value.into()))))
}
