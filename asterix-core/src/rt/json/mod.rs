//! Values to and from serde's data model, in the shapes of the JSON contract.
//!
//! Input is first read into a [`Json`] tree: the form of a `case` can depend on a key that comes
//! later, and this way no generated code is compiled once for each deserializer.

mod deserialize;
mod impls;
mod object;
mod serialize;
mod value;

use alloc::string::ToString;
use alloc::vec::Vec;

pub use deserialize::deserialize;
#[cfg(feature = "interpreter")]
pub(crate) use object::ObjectReader;
pub use serde::{Deserialize, Deserializer, Serialize, Serializer};
pub use serialize::{Viewed, serialize};
pub use value::{Json, Member};

use super::selectors::FoundSelectors;
use super::{Compound, Expansion, Format, Items, Result, Selectors, root};
use crate::{AsterixRecord, Error, ErrorKind};

/// The key under which a quantity has its raw value, if an `f64` is too short for it.
const RAW_KEY: &str = "_raw";

pub fn parse_record<R: AsterixRecord>(json: &Json) -> Result<R> {
    parse_root(json).map_err(|error| error.in_category(R::CATEGORY))
}

pub fn parse_expansion<E: Expansion>(json: &Json) -> Result<E> {
    parse_root(json).map_err(|error| root::in_expansion(error, E::CATEGORY))
}

/// Parses an item or field on its own.
pub fn parse_part<F: Format>(json: &Json) -> Result<F::Value> {
    F::parse(json, Selectors::default())
}

fn parse_root<T: Items>(json: &Json) -> Result<T> {
    if T::SELECTORS.is_empty() {
        return parse_part::<Compound<T>>(json);
    }
    let selector = |&path| Some((path, json.selector(path)?));
    let selectors: Vec<_> = T::SELECTORS.iter().filter_map(selector).collect();
    let root = Compound::<T>::parse(json, Selectors(&selectors))?;
    FoundSelectors::in_record(&root).check(Error::new).map(|()| root)
}

#[cold]
fn malformed(message: impl ToString) -> Error {
    Error::new(ErrorKind::Malformed(message.to_string()))
}
