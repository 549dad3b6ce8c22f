//! Converts made-up records, and prints a JSON line about each attempt.
//!
//! This is no module of `xtask`. It is compiled in the scratch workspace, against every published
//! spec, with a `main` that calls `run` for each pair of editions.

use std::any::Any;
use std::fmt::Debug;

use arbitrary::{Arbitrary, Unstructured};
use asterix_core::{AsterixRecord, Error};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

const RECORDS: usize = 150;

/// A record or an expansion.
trait Root: Clone + Debug + PartialEq + Serialize + DeserializeOwned + for<'a> Arbitrary<'a> {
    fn octets(&self) -> Result<Vec<u8>, Error>;

    /// JSON does not hold a UAP that the caller names.
    fn take_uap_of(&mut self, _other: &Self) {}
}

macro_rules! record {
    ($record:ty) => {
        impl Root for $record {
            fn octets(&self) -> Result<Vec<u8>, Error> {
                let mut octets = Vec::new();
                self.encode(&mut octets).map(|()| octets)
            }

            fn take_uap_of(&mut self, other: &Self) {
                let named = Self::NAMED_UAPS.iter().find(|it| Some(it.0) == other.uap_name());
                self.set_uap(named.map(|it| it.1));
            }
        }
    };
}

macro_rules! expansion {
    ($expansion:ty) => {
        impl Root for $expansion {
            fn octets(&self) -> Result<Vec<u8>, Error> {
                self.encode().map(|content| content.to_vec())
            }
        }
    };
}

/// After a refusal, the record is tried again without the item at fault.
fn run<A: Root + TryFrom<B>, B: Root + TryFrom<A, Error: Any>>(label: &str) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bytes = [0; 4096];
    for _ in 0..RECORDS {
        random.fill(&mut bytes);
        let mut next = Some(A::arbitrary(&mut Unstructured::new(&bytes)).expect(label));
        while let Some(record) = next.take() {
            let mut items = json!(record);
            let line = match B::try_from(record.clone()) {
                Ok(converted) => json!({
                    "items": items,
                    "converted": converted,
                    "encodes": converted.octets().is_ok(),
                    "same_octets": converted.octets() == record.octets(),
                    "comes_back": A::try_from(converted).is_ok_and(|back| back == record),
                }),
                Err(error) => {
                    let error: &Error = (&error as &dyn Any).downcast_ref().expect(label);
                    remove_item(&mut items, error);
                    next = serde_json::from_value(items).ok();
                    next.iter_mut().for_each(|rest: &mut A| rest.take_uap_of(&record));
                    next = next.filter(|rest| *rest != record && rest.octets().is_ok());
                    json!({"refused": error.item(), "why": error.to_string()})
                }
            };
            println!("{}", json!([label, line]));
        }
    }
}

fn remove_item(items: &mut Value, error: &Error) {
    let path = error.item().unwrap_or_default().replace("/RE/", "/");
    let name = path.split(['/', '[']).nth(1).unwrap_or_default();
    items.as_object_mut().expect("a record is an object").remove(name);
}
