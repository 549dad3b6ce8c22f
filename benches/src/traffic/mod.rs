//! Seeded records, packed bit by bit from the layouts in the standards and by none of the
//! contenders, so that each can be checked against the values that went in.

mod cat023;
mod cat025;
mod cat032;
pub mod network;

use std::ops::RangeInclusive;

use fastrand::Rng;

/// One value of a record. Spare bits are none.
pub struct Field {
    /// Its bits, as an unsigned number.
    pub bits: u64,
    /// The number with its sign, or the text.
    pub meaning: String,
}

/// A data block of one record, which is how ground stations send them.
pub struct Sample {
    pub block: Vec<u8>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy)]
pub struct Traffic {
    pub category: u8,
    fill: fn(&mut Draft),
}

pub const CAT023: Traffic = Traffic { category: 23, fill: cat023::fill };
pub const CAT025: Traffic = Traffic { category: 25, fill: cat025::fill };
pub const CAT032: Traffic = Traffic { category: 32, fill: cat032::fill };

impl Traffic {
    pub fn samples(self, count: usize) -> impl Iterator<Item = Sample> {
        let mut rng = Rng::with_seed(self.category.into());
        (0..count).map(move |_| {
            let mut draft = Draft { rng: rng.fork(), bits: Vec::new(), fields: Vec::new() };
            (self.fill)(&mut draft);
            draft.finish(self.category)
        })
    }

    pub fn blocks(self, count: usize) -> Vec<u8> {
        self.samples(count).flat_map(|sample| sample.block).collect()
    }
}

/// A record in the making.
struct Draft {
    rng: Rng,
    bits: Vec<bool>,
    fields: Vec<Field>,
}

impl Draft {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    /// Writes an FSPEC in which each FRN has its chance, in percent, and returns those that are set.
    fn fspec(&mut self, chances: &[u8]) -> Vec<usize> {
        let mut frns = Vec::new();
        while frns.is_empty() {
            frns.extend((1..=chances.len()).filter(|frn| self.chance(chances[frn - 1])));
        }
        let octets = frns[frns.len() - 1].div_ceil(7);
        for octet in 0..octets {
            self.bits.extend((1..=7).map(|bit| frns.contains(&(7 * octet + bit))));
            self.bits.push(octet + 1 < octets);
        }
        frns
    }

    fn put(&mut self, width: u32, bits: u64) {
        self.bits.extend((0..width).rev().map(|bit| bits >> bit & 1 == 1));
    }

    fn field(&mut self, width: u32, bits: u64, meaning: String) {
        self.put(width, bits);
        self.fields.push(Field { bits, meaning });
    }

    fn number(&mut self, width: u32, range: RangeInclusive<u64>) {
        let bits = self.rng.u64(range);
        self.field(width, bits, bits.to_string());
    }

    /// Fields of these widths, with any values.
    fn any(&mut self, widths: &[u32]) {
        for &width in widths {
            self.number(width, 0..=(1 << width) - 1);
        }
    }

    fn signed(&mut self, width: u32) {
        let value = self.rng.i64(..) >> (64 - width);
        self.field(width, value.cast_unsigned() & ((1 << width) - 1), value.to_string());
    }

    fn time_of_day(&mut self) {
        self.number(24, 0..=86_400 * 128 - 1);
    }

    /// `len` characters out of `alphabet`, each coded as the last `width` bits of its ASCII code.
    fn text(&mut self, len: u32, width: u32, alphabet: RangeInclusive<char>) {
        let text: String = (0..len).map(|_| self.rng.char(alphabet.clone())).collect();
        let code = |character| u64::from(character) & ((1 << width) - 1);
        let bits = text.bytes().fold(0, |bits, character| bits << width | code(character));
        self.field(len * width, bits, text);
    }

    fn letters(&mut self, len: u32) {
        self.text(len, 8, 'A'..='Z');
    }

    fn spare(&mut self, width: u32) {
        self.put(width, 0);
    }

    /// Ends a part of an extended item, and returns whether another follows.
    fn fx(&mut self, percent: u8) -> bool {
        let more = self.chance(percent);
        self.bits.push(more);
        more
    }

    fn repeat(&mut self, count: RangeInclusive<u64>, entry: impl Fn(&mut Self)) {
        let count = self.rng.u64(count);
        self.put(8, count);
        (0..count).for_each(|_| entry(self));
    }

    /// The statistics of CAT023 and CAT025: one to four counters, and one time in ten up to eight.
    fn counters(&mut self) {
        let count = if self.chance(10) { 5..=8 } else { 1..=4 };
        self.repeat(count, |draft| {
            draft.number(8, 0..=4);
            draft.any(&[1]);
            draft.spare(7);
            draft.any(&[32]);
        });
    }

    fn finish(self, category: u8) -> Sample {
        let (octets, odd_bits) = self.bits.as_chunks::<8>();
        assert!(odd_bits.is_empty(), "a record is whole octets");
        let [high, low] = (3 + octets.len() as u16).to_be_bytes();
        let pack = |bits: &[bool; 8]| bits.iter().fold(0, |octet, &bit| octet << 1 | u8::from(bit));
        let block = [category, high, low].into_iter().chain(octets.iter().map(pack)).collect();
        Sample { block, fields: self.fields }
    }
}
