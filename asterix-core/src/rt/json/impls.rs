//! serde for the runtime's own value types, so that any field of a record can be serialized alone.

use alloc::vec::Vec;

use super::{Deserialize, Deserializer, Serialize, Serializer, deserialize, parse_part, serialize};
use crate::rt::Explicit;
use crate::{Ascii, Icao, List, Octal, Octets};

macro_rules! by_format {
    ($name:ty, $format:ty $(, $len:ident)?) => {
        impl<$(const $len: usize)?> Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize::<$format, S>(self, serializer)
            }
        }

        impl<'de, $(const $len: usize)?> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize(deserializer, parse_part::<$format>)
            }
        }
    };
}

by_format!(Ascii<LEN>, Self, LEN);
by_format!(Icao<LEN>, Self, LEN);
by_format!(Octal<LEN>, Self, LEN);
by_format!(Octets, Explicit);

impl<T: Default + Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, T: Default + Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
