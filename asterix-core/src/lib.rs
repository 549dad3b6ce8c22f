//! The runtime behind generated EUROCONTROL ASTERIX decoders and encoders.
//!
//! This crate holds what is alike for every category: data blocks, lists, strings, errors and
//! findings. The crate of a category, such as `asterix-cat023`, re-exports all of it, so you depend
//! on this one directly only beside code that `asterix-codegen` makes in your build script.
//!
//! ```
//! let datagram = [23, 0, 6, 0x80, 10, 20, 34, 0, 3];
//! let mut categories = Vec::new();
//! for block in asterix_core::blocks(&datagram) {
//!     categories.push(block?.category());
//! }
//! assert_eq!(categories, [23, 34]);
//! # Ok::<(), asterix_core::Error>(())
//! ```
//!
//! # Features
//!
//! | feature | default | effect |
//! |---|---|---|
//! | `std` | yes | Turns on `std` in dependencies. The crate itself needs only `alloc`. |
//! | `serde` | no | Lets generated types implement `Serialize` and `Deserialize`. |
//! | `arbitrary` | no | Lets generated types implement `arbitrary::Arbitrary`. It needs `std`. |

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod block;
mod draft;
mod error;
mod finding;
mod list;
mod octets;
mod record;
mod records;
mod refused;
mod sac_sic;
mod text;

#[doc(hidden)]
#[allow(missing_docs)]
pub mod rt;

pub use block::{Block, Blocks, blocks};
pub use error::{Error, ErrorKind};
pub use finding::{Finding, Severity};
pub use list::List;
pub use octets::{Extents, Octets, Wide};
pub use record::{AsterixRecord, encode_records};
pub use records::Records;
pub use refused::Refused;
pub use sac_sic::SacSic;
pub use text::{Ascii, Icao, Octal};
