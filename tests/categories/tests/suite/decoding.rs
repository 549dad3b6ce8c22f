//! Damaged input: what the error says, and what is still delivered.

use asterix_cat023::v1_3::{Record, ReportType};
use asterix_core::{AsterixRecord, Error, ErrorKind, blocks};
use category_tests::{USUAL_RECORDS, block};

use crate::support::{codecs, decode};

/// The error for a block that follows another of 10 octets, so that its records start at byte 13.
#[track_caller]
fn error(category: u8, records: &str) -> Error {
    let stream = [block(48, "00000000000000"), block(category, records)].concat();
    let block = blocks(&stream).nth(1).unwrap().unwrap();
    let errors: Vec<_> = codecs(category)
        .map(|codec| codec.records(&block).find_map(Result::err).expect("an error"))
        .collect();
    assert!(errors.iter().all(|error| *error == errors[0]), "editions differ: {errors:?}");
    assert_eq!(errors[0].category(), Some(category));
    errors[0].clone()
}

#[test]
fn a_cut_names_the_item_the_place_and_what_is_missing() {
    for (category, records, item, offset, octets) in [
        (23, "81", None, 14, (1, 0)),
        (23, "90 19c9 1234", Some("I023/070"), 16, (3, 2)),
        (23, "40 01  08 11", Some("I023/100"), 17, (1, 0)),
        (23, "0180 09 01", Some("I023/110"), 17, (1, 0)),
        (23, "0140", Some("I023/120"), 15, (1, 0)),
        (23, "0140 02 030000000001 0400", Some("I023/120[1]"), 22, (6, 2)),
        (25, "0110 05 aabb", Some("I025/SP"), 16, (4, 2)),
        (32, "02 010003 02", Some("I032/050[1]"), 17, (3, 1)),
        (32, "010108 50 02 01 4c17", Some("I032/500/TOD[0]"), 19, (4, 2)),
    ] {
        let error = error(category, records);
        let &ErrorKind::Truncated { needed, available, .. } = error.kind() else {
            panic!("{error}")
        };
        assert_eq!((error.item(), error.offset()), (item, Some(offset)), "{records}");
        assert_eq!((needed, available), octets, "{records}");
    }
}

#[test]
fn what_has_no_known_length_is_an_error_and_never_a_guess() {
    use ErrorKind::{EmptyRecord, UndefinedFrn, ZeroLength};

    for (category, records, item, offset, kind) in [
        (23, "0120 00", None, 13, UndefinedFrn(10)),
        (23, "0110 00", None, 13, UndefinedFrn(11)),
        (23, "40 01  4108 01 00", None, 15, UndefinedFrn(12)),
        (23, "010180 00", None, 13, UndefinedFrn(15)),
        (25, "0102 00", None, 13, UndefinedFrn(14)),
        (32, "010104 00", None, 13, UndefinedFrn(20)),
        (32, "01010180 00", None, 13, UndefinedFrn(22)),
        (32, "010108 0140 00", Some("I032/500"), 16, UndefinedFrn(9)),
        (23, "0104 00", Some("I023/RE"), 15, ZeroLength),
        (25, "0110 00", Some("I025/SP"), 15, ZeroLength),
        (23, "40 01  00", None, 15, EmptyRecord),
        (32, "010100", None, 13, EmptyRecord),
    ] {
        let error = error(category, records);
        assert_eq!((error.item(), error.offset(), error.kind()), (item, Some(offset), &kind));
    }
}

#[test]
fn the_message_has_the_path_the_offset_and_the_cause() {
    let message = error(23, "0140 02 030000000001 0400").to_string();
    assert_eq!(message, "I023/120[1] at byte 22: needs 6 octets, but only 2 are left");
    assert!(error(25, "0102").to_string().starts_with("CAT025 at byte 13: FRN 14 "));
}

#[test]
fn records_before_a_fault_are_delivered_and_the_next_block_is_read() {
    let stream = [block(23, "4001 4002 0120 4003"), block(23, "4004")].concat();
    let delivered: Vec<_> = blocks(&stream)
        .flat_map(|block| block.unwrap().records::<Record>())
        .map(|record| record.map(|it| it.report_type.unwrap().raw()).map_err(|it| it.offset()))
        .collect();
    assert_eq!(delivered, [Ok(1), Ok(2), Err(Some(7)), Ok(4)]);
}

#[test]
fn the_rest_of_a_damaged_block_stays_available() {
    let data = block(23, "4001 0120 4003");
    let block = blocks(&data).next().unwrap().unwrap();
    let mut typed = block.records::<Record>();
    let mut any = codecs(23).next().unwrap().records(&block);
    assert_eq!((typed.by_ref().count(), any.by_ref().count()), (2, 2));
    assert_eq!((typed.offset(), typed.remaining()), (5, &data[5..]));
    assert_eq!((any.offset(), any.remaining()), (5, &data[5..]));
}

#[test]
fn a_block_of_another_category_is_not_decoded() {
    let error = decode::<Record>(&block(25, "80 19c9")).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::WrongCategory(25));
}

#[test]
fn next_into_never_keeps_anything_of_the_previous_record() {
    fn check<R: AsterixRecord>(others: &[&'static str]) {
        let usual = USUAL_RECORDS.iter().filter(|it| it.0 == R::CATEGORY).map(|it| it.1);
        let records: Vec<_> = usual.chain(others.iter().copied()).collect();
        for (first, second) in records.iter().flat_map(|a| records.iter().map(move |b| (a, b))) {
            let data = block(R::CATEGORY, &format!("{first} {second}"));
            let mut reader = blocks(&data).next().unwrap().unwrap().records();
            let mut record = R::default();
            reader.next_into(&mut record).unwrap().unwrap();
            reader.next_into(&mut record).unwrap().unwrap();
            assert_eq!(Ok(vec![record]), decode(&block(R::CATEGORY, second)), "after {first}");
        }
    }
    // The same items with more and with fewer extents, entries, subfields and octets.
    check::<Record>(&["0dc6 1179a4 05211502 f9fe 00 03aabb 01", "0dc6 10 0520 08 00 01 02cc"]);
    check::<asterix_cat025::v1_6::Record>(&["02 018180", "03f0 00 06010203040506 00 00 01"]);
    check::<asterix_cat032::v1_2::Record>(&["030118 010002 00 00", "110108 23 10 0112060780"]);
}

#[test]
fn next_into_leaves_no_items_after_an_error() {
    let data = block(23, "4180 02 08  d0 19c9 01 1234");
    let mut reader = blocks(&data).next().unwrap().unwrap().records();
    let mut record = Record::default();
    assert_eq!(reader.next_into(&mut record), Some(Ok(())));
    assert_eq!(record.report_type, Some(ReportType::SERVICE_STATUS));
    assert!(reader.next_into(&mut record).unwrap().is_err());
    assert_eq!((reader.next_into(&mut record), record), (None, Record::default()));
}
