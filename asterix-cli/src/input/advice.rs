//! Adds the program's options to the library's notes.

use asterix_io::{Note, Remedy};

/// The note, and the option that would mend what it tells of.
pub fn advise(note: &Note) -> String {
    match note.remedy() {
        Some(Remedy::Port) => format!("{note}; --port reads a port as ASTERIX"),
        Some(Remedy::Prefix(octets)) => format!("{note}; try --prefix {octets}"),
        Some(Remedy::Trailer(octets)) => format!("{note}; try --trailer {octets}"),
        _ => note.to_string(),
    }
}
