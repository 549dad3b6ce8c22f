//! How a record keeps its values: in one run of octets, so that decoding is little more than a copy.
//!
//! | value | on the tape |
//! |---|---|
//! | an element, a group, an extended item | as on the wire |
//! | a list of those elements or groups | its entries as on the wire, without the count |
//! | an explicit item | its content |
//! | a record, a compound, random fields, any other list | a frame for each member |
//!
//! A frame is the member's index, the length of its value, and the value. Unlike the wire, the tape
//! can hold what JSON can say and no UAP can send, so that comes to light in encoding, as it does
//! with a generated struct.

use alloc::vec::Vec;

use crate::rt::Result;

const LEN_OCTETS: usize = size_of::<usize>();

/// Appends a frame whose value `fill` appends. After an error it holds what was appended until then.
#[inline]
pub(super) fn frame(
    tape: &mut Vec<u8>,
    index: usize,
    fill: impl FnOnce(&mut Vec<u8>) -> Result,
) -> Result {
    let mut head = [0; 2 + LEN_OCTETS];
    // A checked spec has far fewer items.
    head[..2].copy_from_slice(&(index as u16).to_le_bytes());
    tape.extend_from_slice(&head);
    let start = tape.len();
    let outcome = fill(tape);
    let len = tape.len() - start;
    tape[start - LEN_OCTETS..start].copy_from_slice(&len.to_le_bytes());
    outcome
}

/// The index and the value of each frame.
#[inline]
pub(super) fn frames(mut tape: &[u8]) -> impl Iterator<Item = (usize, &[u8])> + Clone {
    core::iter::from_fn(move || {
        let (index, rest) = tape.split_first_chunk()?;
        let (len, rest) = rest.split_first_chunk()?;
        let value;
        (value, tape) = rest.split_at(usize::from_le_bytes(*len));
        Some((u16::from_le_bytes(*index).into(), value))
    })
}

/// The 1 to 64 bits from `first_bit` on, as a number.
#[inline]
pub(super) fn bits(octets: &[u8], first_bit: usize, width: usize) -> u64 {
    let (first, last) = (first_bit / 8, (first_bit + width - 1) / 8);
    let after = 7 - (first_bit + width - 1) % 8;
    let earlier = octets[first..last].iter().fold(0, |word, &octet| word << 8 | u64::from(octet));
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
            assert_eq!(bits(&[0xff; 16], first_bit, width).count_ones() as usize, width);
        }
    }
}
