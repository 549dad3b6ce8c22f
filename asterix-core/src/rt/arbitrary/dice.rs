//! Where the choices of a made-up value come from.

/// A fuzzer's bytes, which run out into zeros, or else a pseudo-random sequence.
#[derive(Clone, Copy)]
pub(super) struct Dice<'a> {
    bytes: Option<&'a [u8]>,
    /// How many bytes were thrown, or where the sequence stands.
    pub state: u64,
}

impl<'a> Dice<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: Some(bytes), state: 0 }
    }

    /// Dice for a further try, after `used` has given nothing that encodes.
    pub(super) fn after(used: &[u8], attempt: u64) -> Self {
        let mix = |seed: u64, &octet: &u8| seed.wrapping_mul(257).wrapping_add(octet.into());
        Self { bytes: None, state: used.iter().fold(attempt, mix) }
    }

    pub(super) fn octet(&mut self) -> u8 {
        if let Some(bytes) = self.bytes {
            self.state += 1;
            return bytes.get(self.state as usize - 1).copied().unwrap_or(0);
        }
        // The SplitMix64 generator.
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 56) as u8
    }

    /// A number from 0 to `count` - 1.
    pub(super) fn below(&mut self, count: usize) -> usize {
        let octets = if count > 256 { 4 } else { 1 };
        (0..octets).fold(0, |number, _| number << 8 | usize::from(self.octet())) % count
    }

    /// True once in `count` throws, and never for a zero.
    pub(super) fn once_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }
}
