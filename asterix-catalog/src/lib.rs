//! Decodes a mixed EUROCONTROL ASTERIX stream under a choice of editions.
//!
//! ```
//! use asterix_catalog::{Catalog, Codec, Record, blocks};
//!
//! let mut catalog = Catalog::new();
//! catalog.insert(Codec::new(23)?.with_edition("1.2")?);
//!
//! let datagram = [23, 0, 6, 0x80, 10, 20, 199, 0, 4, 0xff];
//! let mut stations = Vec::new();
//! for block in blocks(&datagram) {
//!     let block = block?;
//!     let Some(codec) = catalog.get(block.category()) else { continue };
//!     for record in codec.records(&block) {
//!         if let Record::Cat023V1_2(report) = record? {
//!             stations.extend(report.data_source_identifier.map(|id| (id.sac, id.sic)));
//!         }
//!     }
//! }
//! assert_eq!(stations, [(10, 20)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | feature | default | effect |
//! |---|---|---|
//! | `std` | yes | Turns on `std` in dependencies. The crate itself needs only `alloc`. |
//! | `serde` | no | Records implement `Serialize`, and a [`Codec`] deserializes them. |
//! | `describe` | no | `Record::fields` gives titles, units and the meaning of each table value. |
//! | `load` | no | A `Loader` reads further editions from their specs at run time. It needs `std`. |

#![no_std]

extern crate alloc;
#[cfg(feature = "load")]
extern crate std;

mod catalog;
mod codec;
#[cfg(feature = "describe")]
mod describe;
mod edition;
mod erratum;
mod expanded;
mod expansion;
mod family;
#[cfg(feature = "describe")]
mod field_view;
mod generated;
mod judge;
#[cfg(feature = "describe")]
mod label;
#[cfg(feature = "load")]
mod load;
mod record;
mod records;

#[doc(no_inline)]
pub use asterix_core::{Block, Blocks, Error, ErrorKind, Finding, SacSic, Severity, blocks};
pub use catalog::Catalog;
pub use codec::{Codec, NotBuiltIn};
#[cfg(feature = "describe")]
pub use describe::{Field, Value};
pub use edition::Edition;
pub use erratum::Erratum;
pub use expanded::Expanded;
#[cfg(feature = "describe")]
pub use field_view::{FieldView, ValueView};
pub use generated::crates::*;
pub use generated::{Expansion, Record};
pub use judge::{Judge, Verdict};
#[cfg(feature = "load")]
pub use load::{LoadError, LoadedExpansion, LoadedRecord, Loader};
pub use records::Records;

/// What the program needs to read and write JSON quickly. This is no public API.
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod internal {
    pub use asterix_core::rt::json::{Json, Member, Viewed, deserialize};
    pub use asterix_core::rt::{Hexadecimal, Key, Members, View};
}
