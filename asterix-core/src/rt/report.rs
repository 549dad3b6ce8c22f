//! What typed reports have in common: the check that a record is one, and their methods.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::presence::{Type, Types};
use super::rules::{Check, Checker, Rule};
use super::screen::RuleSet;
use super::view::{Members, View, view_items};
use crate::{AsterixRecord, ErrorKind, Finding, Refused, Severity};

/// The struct for one column of an M/O/X table.
pub trait Report: Sized {
    type Record: AsterixRecord + From<Self>;
    const TYPES: &'static Types;
    const COLUMN: usize;

    /// Moves the items out of a record that has passed [`classify`] as this type, with the values
    /// of `row`.
    fn take(record: Self::Record, row: usize) -> Option<Self>;
}

/// The record and its type, if it keeps the table.
pub fn classify<R: AsterixRecord>(record: R, types: &Types) -> Result<(R, Type), Refused<R>> {
    let rules = const { &RuleSet::new(R::RULES) };
    let verdict = type_of(rules, types, &|visit| view_items(&record, visit), R::CATEGORY);
    match verdict.and_then(|found| check_form(&record, types).map(|()| found)) {
        Ok(found) => Ok((record, found)),
        Err(findings) => Err(Refused::new(record, findings)),
    }
}

pub fn take<T: Report>(record: T::Record, found: Type) -> T {
    T::take(record, found.row).expect("a record that keeps the table has the mandatory items")
}

pub fn try_from<T: Report>(record: T::Record) -> Result<T, Refused<T::Record>> {
    let (record, found) = classify(record, T::TYPES)?;
    if found.column == T::COLUMN {
        return Ok(take(record, found));
    }
    let [found, wanted] = [found.column, T::COLUMN].map(|column| T::TYPES.columns[column].0);
    let message = format!("the type is {found}, not {wanted}");
    Err(Refused::new(record, about_type(T::Record::CATEGORY, T::TYPES.by[0], message)))
}

fn type_of(
    rules: &RuleSet,
    types: &Types,
    items: Members<'_>,
    category: u8,
) -> Result<Type, Vec<Finding>> {
    let found = type_in(rules, types, items, category)?;
    let mut has_random_fields = false;
    items(&mut |_, view| has_random_fields |= matches!(view, View::RandomFields(_)));
    if !has_random_fields {
        return Ok(found);
    }
    // The rules count a random field as its item, but a report needs the item in its own place.
    let in_place: Members<'_> = &|visit| {
        items(&mut |key, view| {
            if !matches!(view, View::RandomFields(_)) {
                visit(key, view);
            }
        });
    };
    type_in(rules, types, in_place, category)
}

fn type_in(
    rules: &RuleSet,
    types: &Types,
    items: Members<'_>,
    category: u8,
) -> Result<Type, Vec<Finding>> {
    let (record, suspects) = rules.screen(items);
    let checker = Checker { record, category, parent: "" };
    let found = types.of(&checker.record);
    let mut findings = Vec::new();
    for rule in suspects {
        if shapes_reports(rule) || found.is_none() && matches!(rule.check, Check::Listed(_)) {
            checker.apply(rule, &mut findings);
        }
    }
    match found {
        _ if !findings.is_empty() => Err(findings),
        Some(found) => Ok(found),
        None => Err(about_type(category, types.by[0], "the record does not say its type".into())),
    }
}

/// Whether every typed report keeps this rule.
pub(crate) fn shapes_reports(rule: &Rule) -> bool {
    rule.severity == Severity::Error
        && matches!(rule.check, Check::Presence(..) | Check::AnyOf(_) | Check::OnlyOneOf(_))
}

/// A report keeps no type field, so one in the wrong form of its `case` would come back changed.
fn check_form<R: AsterixRecord>(record: &R, types: &Types) -> Result<(), Vec<Finding>> {
    let is_type_field = |item: &str| types.by.iter().any(|path| item.ends_with(path));
    match record.encoded_len() {
        Err(error)
            if *error.kind() == ErrorKind::WrongForm && error.item().is_some_and(is_type_field) =>
        {
            Err(vec![Finding::unencodable(error)])
        }
        _ => Ok(()),
    }
}

fn about_type(category: u8, path: &str, message: String) -> Vec<Finding> {
    let item = format!("I{category:03}/{path}");
    vec![Finding::new("report_type", Severity::Error, Some(item), message)]
}

/// `reports!(Record, TYPES, [(Variant, Struct) for each column])`, beside the enum `Report`.
#[doc(hidden)]
#[macro_export]
macro_rules! __reports {
    ($record:ty, $types:expr, [$(($variant:ident, $name:ident)),+ $(,)?] $(,)?) => {
        $crate::__reports!(@methods Report, $record);

        impl ::core::convert::TryFrom<$record> for Report {
            type Error = $crate::Refused<$record>;

            #[inline]
            fn try_from(record: $record) -> ::core::result::Result<Self, $crate::Refused<$record>> {
                let (record, found) = $crate::rt::report::classify(record, &$types)?;
                $(if found.column == <$name as $crate::rt::report::Report>::COLUMN {
                    return Ok(Self::$variant($crate::rt::report::take(record, found)));
                })+
                ::core::unreachable!("every column has a variant")
            }
        }

        impl ::core::convert::From<Report> for $record {
            #[inline]
            fn from(report: Report) -> Self {
                match report {
                    $(Report::$variant(report) => Self::from(report),)+
                }
            }
        }

        $(
            $crate::__reports!(@methods $name, $record);

            impl ::core::convert::From<$name> for Report {
                #[inline]
                fn from(report: $name) -> Self {
                    Self::$variant(report)
                }
            }

            impl ::core::convert::TryFrom<$record> for $name {
                type Error = $crate::Refused<$record>;

                #[inline]
                fn try_from(
                    record: $record,
                ) -> ::core::result::Result<Self, $crate::Refused<$record>> {
                    $crate::rt::report::try_from(record)
                }
            }
        )+
    };
    (@methods $name:ident, $record:ty) => {
        impl $name {
            /// Every rule that the report's values break, and the warnings of the M/O/X table.
            #[must_use]
            #[inline]
            pub fn validate(&self) -> $crate::rt::Vec<$crate::Finding> {
                <$record>::from(self.clone()).validate()
            }

            /// Appends a data block that holds this report. Its `Record` has the other ways to
            /// encode it.
            ///
            /// # Errors
            ///
            /// If a value does not fit its field. `out` is then as it was.
            #[inline]
            pub fn encode_block(
                &self,
                out: &mut $crate::rt::Vec<u8>,
            ) -> ::core::result::Result<(), $crate::Error> {
                <$record>::from(self.clone()).encode_block(out)
            }
        }
    };
}
