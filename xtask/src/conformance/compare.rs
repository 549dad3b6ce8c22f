//! Comparing decoded records with expected ones.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

/// Whether keys that start with `_` count. The expected records of recordings leave them out.
#[derive(Clone, Copy, PartialEq)]
pub enum Extras {
    Compared,
    Ignored,
}

pub fn records(found: &[Value], expected: &[Value], extras: Extras) -> Result<()> {
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        for key in ["cat", "edition", "items"] {
            same(&found[key], &expected[key], extras)
                .with_context(|| format!("record {index}: {key}"))?;
        }
    }
    ensure!(
        found.len() == expected.len(),
        "found {} records, expected {}",
        found.len(),
        expected.len()
    );
    Ok(())
}

fn same(found: &Value, expected: &Value, extras: Extras) -> Result<()> {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            let counts = |key: &&String| extras == Extras::Compared || !key.starts_with('_');
            let [ours, theirs] =
                [found, expected].map(|it| it.keys().filter(counts).collect::<Vec<_>>());
            ensure!(ours == theirs, "found the keys {ours:?}, expected {theirs:?}");
            theirs
                .into_iter()
                .try_for_each(|key| same(&found[key], &expected[key], extras).context(key.clone()))
        }
        (Value::Array(found), Value::Array(expected)) if found.len() == expected.len() => {
            let mut pairs = found.iter().zip(expected).enumerate();
            pairs.try_for_each(|(index, (ours, theirs))| same(ours, theirs, extras).context(index))
        }
        _ if found == expected || close(found, expected) => Ok(()),
        _ => bail!("found {found}, expected {expected}"),
    }
}

/// Only quantities have a tolerance; an integer is exact.
fn close(found: &Value, expected: &Value) -> bool {
    let numbers =
        found.as_f64().zip(expected.as_f64()).filter(|_| found.is_f64() && expected.is_f64());
    numbers.is_some_and(|(ours, theirs)| (ours - theirs).abs() <= 1e-12 * theirs.abs())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_rounding_is_forgiven() {
        let differs = |found, expected| same(&found, &expected, Extras::Compared).is_err();
        assert!(!differs(json!({"A": [0.1 + 0.2]}), json!({"A": [0.3]})));
        assert!(differs(json!({"A": [0.300_001]}), json!({"A": [0.3]})));
        assert!(differs(json!(4_000_000_000_001_u64), json!(4_000_000_000_000_u64)));
        assert!(differs(json!({"A": 1, "B": 2}), json!({"B": 2, "A": 1})));
        assert!(differs(json!({"A": 1, "_spare": 2}), json!({"A": 1})));
        assert!(differs(json!([1]), json!([1, 1])));
    }
}
