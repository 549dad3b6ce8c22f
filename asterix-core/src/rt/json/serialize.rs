//! Serializing whatever a [`View`] shows.

use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::RAW_KEY;
use crate::rt::view::Members;
use crate::rt::{Format, Key, View};
use crate::text::Latin1;

pub fn serialize<F: Format, S: Serializer>(
    value: &F::Value,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut serializer = Some(serializer);
    let mut outcome = None;
    F::view(value, &Key::ENTRY, &mut |_, view| {
        outcome = serializer.take().map(|serializer| Viewed(*view).serialize(serializer));
    });
    outcome.unwrap_or_else(|| Err(S::Error::custom("a format showed no value")))
}

pub struct Viewed<'a>(pub View<'a>);

impl Serialize for Viewed<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            View::Integer(number) => match u64::try_from(number) {
                Ok(number) => serializer.serialize_u64(number),
                Err(_) => serializer.serialize_i64(number as i64),
            },
            View::Quantity { value, exact: true, .. } => serializer.serialize_f64(value),
            View::Quantity { raw, .. } => Single(RAW_KEY, View::Integer(raw)).serialize(serializer),
            View::Text(octets) => match Latin1(octets).as_ascii() {
                Some(text) => serializer.serialize_str(text),
                None => serializer.collect_str(&Latin1(octets)),
            },
            View::Hex(hex) => serializer.collect_str(&hex),
            View::Object(members) => {
                let mut map = serializer.serialize_map(None)?;
                try_each(members, |key, view| map.serialize_entry(key.name, &Viewed(*view)))?;
                map.end()
            }
            View::List(members) => {
                let mut list = serializer.serialize_seq(None)?;
                try_each(members, |_, view| list.serialize_element(&Viewed(*view)))?;
                list.end()
            }
            View::RandomFields(members) => {
                let mut list = serializer.serialize_seq(None)?;
                try_each(members, |key, view| list.serialize_element(&Single(key.name, *view)))?;
                list.end()
            }
        }
    }
}

/// An object with one key.
struct Single<'a>(&'static str, View<'a>);

impl Serialize for Single<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(self.0, Viewed(self.1))])
    }
}

#[inline]
fn try_each<E>(
    members: Members<'_>,
    mut act: impl FnMut(&Key, &View<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let mut outcome = Ok(());
    members(&mut |key, view| {
        if outcome.is_ok() {
            outcome = act(key, view);
        }
    });
    outcome
}
