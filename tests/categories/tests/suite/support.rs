//! Assertions that the topics share.

use asterix_catalog::Codec;
use asterix_core::{AsterixRecord, Error, blocks};
use category_tests::block;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The editions that these tests know. The catalog may hold more.
pub const EDITIONS: [(u8, &str); 7] =
    [(23, "1.2"), (23, "1.3"), (25, "1.5"), (25, "1.6"), (32, "1.0"), (32, "1.1"), (32, "1.2")];

pub fn codec(category: u8, edition: &str) -> Codec {
    Codec::new(category).unwrap().with_edition(edition).unwrap()
}

pub fn codecs(category: u8) -> impl Iterator<Item = Codec> {
    EDITIONS.into_iter().filter(move |own| own.0 == category).map(|own| codec(own.0, own.1))
}

/// The records of the only block in `data`.
pub fn decode<R: AsterixRecord>(data: &[u8]) -> Result<Vec<R>, Error> {
    let [block] = blocks(data).collect::<Result<Vec<_>, _>>()?[..] else { panic!("not one block") };
    block.records().collect()
}

/// Values made from seeded bytes: none at first, and then more and more.
pub fn made_up<T: for<'a> arbitrary::Arbitrary<'a>>(count: usize) -> impl Iterator<Item = T> {
    let mut random = fastrand::Rng::with_seed(11);
    (0..count).map(move |len| {
        let bytes: Vec<_> = (0..len.min(1000)).map(|_| random.u8(..)).collect();
        arbitrary::Unstructured::new(&bytes).arbitrary().unwrap()
    })
}

/// Asserts that the octets, the typed record and the JSON each give the others.
#[track_caller]
pub fn pin<R: AsterixRecord + Serialize + DeserializeOwned>(octets: &str, record: R, json: Value) {
    let data = block(R::CATEGORY, octets);
    assert_eq!(decode::<R>(&data), Ok(vec![record.clone()]), "decoded in {}", R::EDITION);

    let mut appended = Vec::new();
    record.encode_block(&mut appended).unwrap();
    assert_eq!(appended, data, "encoded in {}", R::EDITION);
    let mut buffer = vec![0xee; data.len()];
    assert_eq!(record.encode_block_into(&mut buffer), Ok(data.len()));
    assert_eq!(buffer, data, "encoded into a slice in {}", R::EDITION);

    assert_eq!(serde_json::to_value(&record).unwrap(), json);
    assert_eq!(serde_json::from_value::<R>(json).unwrap(), record);
}

/// Pins a record of one item in several editions. One expression serves them all, so this compiles
/// only while they share the item's type.
macro_rules! pin_item {
    ([$($record:ty),+], $octets:expr, $field:ident: $value:expr, $json:tt) => {$({
        let mut record = <$record>::default();
        let _ = record.$field.insert($value);
        $crate::support::pin($octets, record, serde_json::json!($json));
    })+};
}

macro_rules! pin023 {
    ($($item:tt)+) => {
        pin_item!([asterix_cat023::v1_2::Record, asterix_cat023::v1_3::Record], $($item)+)
    };
}

macro_rules! pin025 {
    ($($item:tt)+) => {
        pin_item!([asterix_cat025::v1_5::Record, asterix_cat025::v1_6::Record], $($item)+)
    };
}

macro_rules! pin032 {
    ($($item:tt)+) => {
        pin_item!(
            [
                asterix_cat032::v1_0::Record,
                asterix_cat032::v1_1::Record,
                asterix_cat032::v1_2::Record
            ],
            $($item)+
        )
    };
}

/// Asserts the number on the wire of each named value of a table.
macro_rules! assert_codes {
    ($table:ident: $($name:ident = $code:literal),+ $(,)?) => {
        $(assert_eq!($table::$name.raw(), $code, "{:?}", $table::$name);)+
    };
}
