//! How a record keeps its values: in one run of octets, so that decoding is little more than a copy.
//!
//! | value | on the tape |
//! |---|---|
//! | an element, a group, an extended item | as on the wire |
//! | a list of those elements or groups | its entries as on the wire, without the count |
//! | an explicit item | its content |
//! | a record, a compound, random fields, any other list | a frame for each member |
//!
//! A frame is the member's index, the length of its value, the value, and zeros up to a multiple of
//! eight octets. Most values are then written and read as one word.
//!
//! Unlike the wire, the tape can hold what JSON can say and no UAP can send. That comes to light in
//! encoding, as it does with a generated struct.

use alloc::vec::Vec;

use crate::rt::{Result, first_eight};

pub(super) const WORD: usize = 8;

/// Appends a frame whose value `fill` appends. After an error it holds what was appended until then.
#[inline]
pub(super) fn frame(
    tape: &mut Vec<u8>,
    index: usize,
    fill: impl FnOnce(&mut Vec<u8>) -> Result,
) -> Result {
    tape.extend_from_slice(&head(index, 0));
    let start = tape.len();
    let outcome = fill(tape);
    let len = tape.len() - start;
    tape[start - WORD..start].copy_from_slice(&head(index, len));
    tape.extend_from_slice(&[0; WORD]);
    tape.truncate(start + len.next_multiple_of(WORD));
    outcome
}

/// Appends a frame whose value is the first `len` of these octets, from 1 to 8.
#[inline]
pub(super) fn short_frame(tape: &mut Vec<u8>, index: usize, octets: &[u8], len: usize) {
    let value = first_eight(octets) & u64::MAX >> (64 - 8 * len);
    tape.extend_from_slice([head(index, len), value.to_le_bytes()].as_flattened());
}

/// Appends the first `len` of these octets. Most values are too short to be worth a `memcpy`.
#[inline]
pub(super) fn copy(tape: &mut Vec<u8>, octets: &[u8], len: usize) {
    let end = tape.len() + len;
    match len {
        ..=WORD => tape.extend_from_slice(&first_eight(octets).to_le_bytes()),
        _ => tape.extend_from_slice(&octets[..len]),
    }
    tape.truncate(end);
}

/// A checked spec has far fewer items than 16 bits can count.
#[inline]
fn head(index: usize, len: usize) -> [u8; WORD] {
    ((len as u64) << 16 | index as u64).to_le_bytes()
}

/// The index and the value of each frame.
#[inline]
pub(super) fn frames(tape: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    open_frames(tape).map(|(index, rest, len)| (index, &rest[..len]))
}

/// The index of each frame, the tape from its value on, and the length of that value.
#[inline]
pub(super) fn open_frames(mut tape: &[u8]) -> impl Iterator<Item = (usize, &[u8], usize)> {
    core::iter::from_fn(move || {
        let (&head, rest) = tape.split_first_chunk()?;
        let head = u64::from_le_bytes(head);
        let len = (head >> 16) as usize;
        tape = &rest[len.next_multiple_of(WORD)..];
        Some(((head as u16).into(), rest, len))
    })
}

/// Reads the fields of a value. Most lie within its first 64 bits, which it keeps as one number.
#[derive(Clone, Copy)]
pub(super) struct BitFields<'a> {
    pub octets: &'a [u8],
    /// The first 64 bits of `octets`, with the first as the highest.
    pub start: u64,
}

impl<'a> BitFields<'a> {
    #[inline]
    pub(super) fn of(octets: &'a [u8]) -> Self {
        Self { octets, start: first_eight(octets).swap_bytes() }
    }

    /// The 1 to 64 bits from `first_bit` on, as a number.
    #[inline]
    pub(super) fn get(&self, first_bit: usize, width: usize) -> u64 {
        if first_bit + width <= 64 {
            self.start << first_bit >> (64 - width)
        } else {
            bits(self.octets, first_bit, width)
        }
    }
}

/// The 1 to 64 bits from `first_bit` on, as a number.
pub(super) fn bits(octets: &[u8], first_bit: usize, width: usize) -> u64 {
    let (first, last) = (first_bit / 8, (first_bit + width - 1) / 8);
    let after = 7 - (first_bit + width - 1) % 8;
    let earlier = first_eight(&octets[first..last]).swap_bytes();
    let earlier = earlier.unbounded_shr(64 - 8 * (last - first) as u32);
    (earlier << (8 - after) | u64::from(octets[last] >> after)) & (u64::MAX >> (64 - width))
}

/// Sets those bits, which are clear, to the last `width` of `number`.
#[cfg(feature = "serde")]
pub(super) fn set_bits(octets: &mut [u8], first_bit: usize, width: usize, number: u64) {
    let after = 7 - (first_bit + width - 1) % 8;
    let word = u128::from(number & (u64::MAX >> (64 - width))) << after;
    let covering = &mut octets[first_bit / 8..=(first_bit + width - 1) / 8];
    covering.iter_mut().rev().zip(word.to_le_bytes()).for_each(|(octet, bits)| *octet |= bits);
}

/// The start and the width of each octet of a wide element, whose first may be short.
pub(super) fn wide_octets(first_bit: usize, width: usize) -> impl Iterator<Item = (usize, usize)> {
    let leading = (width - 1) % 8 + 1;
    let whole = (first_bit + leading..first_bit + width).step_by(8).map(|start| (start, 8));
    [(first_bit, leading)].into_iter().chain(whole)
}

#[cfg(all(test, feature = "serde"))]
mod tests {
    use super::*;

    #[test]
    fn bits_of_any_width_lie_at_any_position() {
        let pattern = 0xd3a5_96c7_1e2f_48b1_u64;
        for (first_bit, width) in
            (0..16).flat_map(|first_bit| (1..=64).map(move |width| (first_bit, width)))
        {
            let (mut octets, number) = ([0; 16], pattern >> (64 - width));
            set_bits(&mut octets, first_bit, width, number);
            assert_eq!(
                u128::from_be_bytes(octets),
                u128::from(number) << (128 - first_bit - width)
            );
            assert_eq!(bits(&octets, first_bit, width), number);
            assert_eq!(BitFields::of(&octets).get(first_bit, width), number);
            assert_eq!(bits(&[0xff; 16], first_bit, width).count_ones() as usize, width);
        }
    }
}
