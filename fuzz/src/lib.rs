//! What must hold for any input. Each function panics where it does not.

mod builtin;
mod fixtures;
mod padding;
pub mod reading;
pub mod specs;

use std::sync::LazyLock;

/// An edition, fixture or expansion. A method returns `None` for an input that it refuses.
pub trait Subject: Send + Sync {
    /// What decodes encodes back and survives JSON. Returns the JSON of the first record.
    fn read_octets(&self, octets: &[u8]) -> Option<String>;

    /// What is accepted encodes to octets that decode to the same. Returns those octets.
    fn read_json(&self, text: &[u8]) -> Option<Vec<u8>>;
}

/// Every built-in edition, then every fixture.
pub static SUBJECTS: LazyLock<Vec<Box<dyn Subject>>> =
    LazyLock::new(|| builtin::all().chain(fixtures::all()).collect());

/// The subject that the first octet picks, and the rest.
pub fn pick(data: &[u8]) -> Option<(&'static dyn Subject, &[u8])> {
    let (&index, rest) = data.split_first()?;
    Some((&*SUBJECTS[usize::from(index) % SUBJECTS.len()], rest))
}
