//! Octets that the spec gives no meaning: explicit items, wide elements and unknown extents.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Deref, DerefMut};

use tinyvec::TinyVec;

/// The content of an explicit item (RE, SP), without its length octet.
///
/// It derefs to `[u8]`, and up to 30 octets do not allocate.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Octets(TinyVec<[u8; 30]>);

impl Deref for Octets {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Octets {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl AsRef<[u8]> for Octets {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl From<&[u8]> for Octets {
    #[inline]
    fn from(octets: &[u8]) -> Self {
        Self(octets.into())
    }
}

impl<const N: usize> From<[u8; N]> for Octets {
    fn from(octets: [u8; N]) -> Self {
        octets[..].into()
    }
}

impl From<Vec<u8>> for Octets {
    fn from(octets: Vec<u8>) -> Self {
        Self(TinyVec::Heap(octets))
    }
}

impl fmt::Debug for Octets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_hex("Octets", self, f)
    }
}

/// An element of more than 64 bits: big-endian, with any unused bits at the front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wide<const OCTETS: usize>(pub [u8; OCTETS]);

impl<const OCTETS: usize> Default for Wide<OCTETS> {
    fn default() -> Self {
        Self([0; OCTETS])
    }
}

impl<const OCTETS: usize> fmt::Debug for Wide<OCTETS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_hex("Wide", &self.0, f)
    }
}

/// Extents after the last one that the edition defines, kept so that encoding loses nothing.
///
/// Each is taken to be as long as the last defined part. It derefs to their octets, FX bits
/// included. The default is none.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Extents(ExtentOctets);

/// Not an `Option`: the `Option`s around an extended item's parts share this wide tag, so dropping
/// the item is one branch that is never taken, and no guess at which parts it had.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[repr(usize)]
enum ExtentOctets {
    #[default]
    Absent,
    #[allow(clippy::box_collection, reason = "it is rare, so it should be one word")]
    Present(Box<Vec<u8>>),
}

impl Extents {
    pub(crate) fn new(octets: &[u8]) -> Self {
        Self(if octets.is_empty() {
            ExtentOctets::Absent
        } else {
            ExtentOctets::Present(octets.to_vec().into())
        })
    }

    #[inline]
    pub(crate) fn octets(&self) -> Option<&[u8]> {
        match &self.0 {
            ExtentOctets::Absent => None,
            ExtentOctets::Present(octets) => Some(octets),
        }
    }
}

impl Deref for Extents {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.octets().unwrap_or_default()
    }
}

impl fmt::Debug for Extents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_hex("Extents", self, f)
    }
}

fn debug_hex(name: &str, octets: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{name}({})", crate::rt::Hexadecimal::whole(octets))
}
