//! Seeded random blocks for any edition, made without knowing its layout.
//!
//! The octets come from the generator, never from the encoder. The decoder says only where a record
//! ends and which presence bits are undefined, so these blocks cannot show that it refuses too
//! much: the tests of each item do that.

use asterix_catalog::{Block, Catalog, Codec, ErrorKind};
use fastrand::Rng;

const LONGEST_RECORD: usize = 200;
const ATTEMPTS: usize = 10_000;

/// Every edition that is built in, with each UAP where the caller must choose one.
pub fn all_codecs() -> Vec<Codec> {
    let mut codecs = Vec::new();
    for edition in Catalog::editions() {
        let codec = crate::support::codec(edition.category(), edition.number());
        codecs.extend(codec.uaps().map(|uap| codec.with_uap(uap).unwrap()));
        codecs.extend(codec.uaps().next().is_none().then_some(codec));
    }
    codecs
}

/// An endless series of blocks of one or two records, the same in every run.
pub fn valid_blocks(codec: Codec) -> impl Iterator<Item = Vec<u8>> {
    let category = codec.edition().category();
    let mut rng = Rng::with_seed(category.into());
    std::iter::repeat_with(move || {
        let mut body = Vec::new();
        for _ in 0..rng.u8(1..=2) {
            let record = (0..ATTEMPTS).find_map(|_| try_record(codec, &mut rng));
            body.extend(record.unwrap_or_else(|| panic!("{codec:?} accepts no random record")));
        }
        let mut data = Vec::new();
        Block::new(category, &body).unwrap().write_to(&mut data);
        data
    })
}

fn try_record(codec: Codec, rng: &mut Rng) -> Option<Vec<u8>> {
    let mut data = Vec::new();
    for more in (0..rng.u8(1..=8)).rev() {
        data.push(rng.u8(..) & rng.u8(..) & 0xfe | u8::from(more > 0));
    }
    // Small octets make counts and lengths that the record has room for.
    data.resize_with(LONGEST_RECORD, || if rng.bool() { rng.u8(..5) } else { rng.u8(..) });

    loop {
        let mut records = codec.records(&Block::new(codec.edition().category(), &data).unwrap());
        let Err(error) = records.next()? else {
            return Some(data[..data.len() - records.remaining().len()].to_vec());
        };
        // A random field can name FRN 0, which has no presence bit.
        let &ErrorKind::UndefinedFrn(frn @ 1..) = error.kind() else { return None };
        // The offset is that of the FSPEC, and counts CAT and LEN.
        let octet = data.get_mut(error.offset()? - 3 + (frn - 1) / 7)?;
        let bit = 0x80 >> ((frn - 1) % 7);
        if *octet & bit == 0 {
            return None;
        }
        *octet &= !bit;
    }
}
