//! A loaded spec gives the records, findings and errors of its generated code.

use construct_tests::twins;
use fastrand::Rng;
use serde_json::{Value, json};

/// Small and sparse octets make counts, lengths and FSPECs that the data can satisfy.
fn likely_octet(rng: &mut Rng) -> u8 {
    match rng.u8(..4) {
        0 => rng.u8(..4),
        1 => 1 << rng.u8(3..8),
        2 => rng.u8(..) & rng.u8(..) & 0xfe,
        _ => rng.u8(..),
    }
}

/// Changes one thing, somewhere within.
fn spoil(value: &mut Value, rng: &mut Rng) {
    let strangers =
        [json!(0), json!(1), json!(-1), json!(1e9), json!("0a"), json!("é!"), json!([]), json!({})];
    let stranger = rng.choice(strangers).unwrap();
    match (value, rng.u8(..8)) {
        (Value::Object(members), action) if !members.is_empty() => {
            let key = rng.choice(members.keys().cloned().collect::<Vec<_>>()).unwrap();
            match action {
                0 => _ = members.remove(&key),
                1 => {
                    _ = members
                        .insert(rng.choice(["_spare", "_extents", "X"]).unwrap().into(), stranger)
                }
                _ => spoil(&mut members[&key], rng),
            }
        }
        (Value::Array(entries), action) if !entries.is_empty() => match action {
            0 => entries.clear(),
            1 => entries.resize(256, entries[0].clone()),
            _ => spoil(rng.choice(entries).unwrap(), rng),
        },
        (value, _) => *value = stranger,
    }
}

#[test]
fn both_agree_on_random_octets_and_on_spoilt_json() {
    let mut rng = Rng::with_seed(200);
    for twins in twins::all() {
        let (mut decoded, mut refused, mut earlier) = (0, 0, Value::Null);
        // An expansion must end where its octets do, which few random ones achieve.
        for _ in 0..if twins.name.ends_with("Expansion") { 10_000 } else { 1000 } {
            let len = rng.usize(1..6) * rng.usize(1..12);
            let octets: Vec<_> = (0..len).map(|_| likely_octet(&mut rng)).collect();
            let Some(text) = twins.read_octets(&octets) else { continue };
            decoded += 1;
            assert!(twins.read_json(text.as_bytes()), "{}: {text}", twins.name);

            let mut record: Value = serde_json::from_str(&text).unwrap();
            // Items of two records may contradict a selector, or belong to two UAPs.
            let before = std::mem::replace(&mut earlier, record.clone());
            match before {
                Value::Object(items) if rng.bool() => record.as_object_mut().unwrap().extend(items),
                _ => spoil(&mut record, &mut rng),
            }
            refused += u32::from(!twins.read_json(record.to_string().as_bytes()));
        }
        // Nothing decodes where the caller must name a UAP and does not.
        let is_undecided = twins.name.ends_with("in no UAP");
        assert!(
            is_undecided || decoded >= 5 && refused > 0,
            "{}: {decoded}, {refused}",
            twins.name
        );
        twins.read_json(b"{}");
    }
}
