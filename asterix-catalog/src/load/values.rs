//! A record and an expansion of an edition that was loaded.

use std::fmt;
use std::hash::{Hash, Hasher};

use asterix_core::rt::interpreter::{Program, Record};
use asterix_core::rt::{View, Visit};

use crate::expansion::ExpansionEntry;
use crate::record::EditionEntry;

macro_rules! loaded {
    ($(#[$doc:meta])* $name:ident, $entry:ty) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name {
            pub(crate) entry: &'static $entry,
            pub(crate) program: &'static Program,
            pub(crate) values: Record,
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.entry, other.entry) && self.values == other.values
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.values.hash(state);
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let items = |visit: &mut Visit<'_>| self.program.view(&self.values, visit);
                f.debug_struct(stringify!($name))
                    .field("category", &self.entry.edition.category)
                    .field("edition", &self.entry.edition.number)
                    .field("items", &Shown(View::Object(&items)))
                    .finish()
            }
        }
    };
}

loaded! {
    /// A record of an edition that was loaded. The methods of [`Record`](crate::Record) read it.
    ///
    /// Two are equal only if they come from one catalog or its clones.
    LoadedRecord, EditionEntry
}

loaded! {
    /// A Reserved Expansion Field of an edition that was loaded. The methods of
    /// [`Expanded`](crate::Expanded) read it.
    LoadedExpansion, ExpansionEntry
}

struct Shown<'a>(View<'a>);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            View::Integer(number) => number.fmt(f),
            View::Quantity { value, .. } => value.fmt(f),
            View::Text(octets) => write!(f, "\"{}\"", octets.escape_ascii()),
            View::Hex(digits) => write!(f, "0x{digits}"),
            View::List(entries) => {
                let mut list = f.debug_list();
                entries(&mut |_, entry| _ = list.entry(&Shown(*entry)));
                list.finish()
            }
            View::Object(members) | View::RandomFields(members) => {
                let mut map = f.debug_map();
                members(&mut |key, member| _ = map.entry(&key.name, &Shown(*member)));
                map.finish()
            }
        }
    }
}
