//! What an item or a field is called.

/// A name in the spec.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: &'static str,
    /// For a `case`, the form that the value has, such as `(1)` or `(default)`.
    pub form: &'static str,
    /// The name's [`first_eight`] octets, so that it is compared, hashed and printed as one number.
    pub word: u64,
}

impl Key {
    /// An entry of a list has no name.
    pub const ENTRY: Self = Self::new("");
    /// Where an extended item has the extents that its edition does not know.
    pub const EXTENTS: Self = Self::new("_extents");

    #[inline]
    pub const fn new(name: &'static str) -> Self {
        Self { name, form: "", word: first_eight(name.as_bytes()) }
    }

    /// Whether this is `name`, whose first eight octets are `word`.
    #[inline]
    pub fn is(&self, name: &str, word: u64) -> bool {
        self.word == word && (name.len() < 8 || self.name == name)
    }
}

/// Up to eight octets as a number, with the first as its lowest. Those that are lacking are zero.
#[inline]
pub const fn first_eight(octets: &[u8]) -> u64 {
    // Reads that may overlap cover each range of lengths, with no loop and no call to `memcpy`.
    let len = octets.len();
    if let Some(eight) = octets.first_chunk() {
        u64::from_le_bytes(*eight)
    } else if let (Some(start), Some(end)) = (octets.first_chunk(), octets.last_chunk()) {
        u32::from_le_bytes(*start) as u64 | (u32::from_le_bytes(*end) as u64) << (8 * (len - 4))
    } else if len > 0 {
        let (middle, last) = (len / 2, len - 1);
        octets[0] as u64
            | (octets[middle] as u64) << (8 * middle)
            | (octets[last] as u64) << (8 * last)
    } else {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_eight_octets_of_any_length_keep_their_order() {
        let octets = [0xf1, 2, 3, 4, 5, 6, 7, 0x88, 9];
        for len in 0..=octets.len() {
            let padded = core::array::from_fn(|index| if index < len { octets[index] } else { 0 });
            assert_eq!(first_eight(&octets[..len]), u64::from_le_bytes(padded));
        }
    }

    #[test]
    fn names_that_begin_alike_are_told_apart() {
        let names = ["", "A", "ABCDEFG", "ABCDEFGH", "ABCDEFGHI", "ABCDEFGHJ"];
        for (one, other) in names.iter().flat_map(|one| names.map(|other| (*one, other))) {
            assert_eq!(Key::new(one).is(other, first_eight(other.as_bytes())), one == other);
        }
    }
}
