//! Nothing is masked when encoding, and records are gathered into blocks that LEN can describe.

use asterix_cat023::v1_3 as cat023;
use asterix_cat025::v1_6 as cat025;
use asterix_cat032::v1_2 as cat032;
use asterix_core::{AsterixRecord, Error, ErrorKind, Severity, encode_records};
use category_tests::{MINIPLAN, SERVICE_STATISTICS, SERVICE_STATUS, SYSTEM_STATUS, block};

use crate::support::decode;

/// The error that every way of encoding gives for a good record once spoilt, with no output.
#[track_caller]
fn refusal<R: AsterixRecord>(good: &str, spoil: impl FnOnce(&mut R)) -> Error {
    let good: R = decode(&block(R::CATEGORY, good)).unwrap().remove(0);
    let mut record = good.clone();
    spoil(&mut record);

    let (mut vec, mut slice) = (vec![1, 2, 3], [0xee; 2000]);
    let error = record.encode_block(&mut vec).unwrap_err();
    assert_eq!(record.encode(&mut vec).unwrap_err(), error);
    let second = encode_records([&good, &record, &good], &mut vec).unwrap_err();
    assert_eq!(
        (second.kind(), second.category(), second.item()),
        (error.kind(), error.category(), error.item())
    );
    assert_eq!((error.record_index(), second.record_index()), (None, Some(1)));
    assert_eq!(second.to_string(), error.to_string().replacen(": ", " in records[1]: ", 1));
    assert_eq!(record.encode_block_into(&mut slice).unwrap_err(), error);
    assert_eq!((vec, slice), (vec![1, 2, 3], [0xee; 2000]));
    assert_eq!(error.category(), Some(R::CATEGORY));

    let is_reported =
        |it: &asterix_core::Finding| it.severity() == Severity::Error && it.item() == error.item();
    assert!(record.validate().iter().any(is_reported), "validate misses {error}");
    error
}

#[track_caller]
fn assert_too_wide(error: Error, item: &str, refused: f64, most: f64) {
    let &ErrorKind::DoesNotFit { value, max, .. } = error.kind() else { panic!("{error}") };
    assert_eq!((error.item(), value, max), (Some(item), refused, most));
}

#[track_caller]
fn assert_wrong_length(error: Error, item: &str, refused: usize) {
    let &ErrorKind::Length { len, .. } = error.kind() else { panic!("{error}") };
    assert_eq!((error.item(), len), (Some(item), refused));
}

fn present<T>(item: &mut Option<T>) -> &mut T {
    item.as_mut().unwrap()
}

#[test]
fn a_number_too_wide_for_its_field_is_refused() {
    let error = refusal(SERVICE_STATUS, |it: &mut cat023::Record| {
        present(&mut it.service_type_and_identification).sid = 16;
    });
    assert_too_wide(error, "I023/015/SID", 16.0, 15.0);
    let error = refusal(SYSTEM_STATUS, |it: &mut cat025::Record| {
        it.message_identification = Some(1 << 24);
    });
    assert_too_wide(error, "I025/200", 16777216.0, 16777215.0);
    let error = refusal(MINIPLAN, |it: &mut cat032::Record| {
        it.composed_track_number =
            Some([1, 32768].map(|stn| cat032::UnitTrack { sui: 0, stn }).into());
    });
    assert_too_wide(error, "I032/050[1]/STN", 32768.0, 32767.0);
    let error = refusal(MINIPLAN, |it: &mut cat032::Record| {
        present(&mut present(&mut it.supplementary_flight_data).tod)[1].min = 64;
    });
    assert_too_wide(error, "I032/500/TOD[1]/MIN", 64.0, 63.0);
}

#[test]
fn a_table_value_or_spare_too_wide_for_its_field_is_refused() {
    let error = refusal(SERVICE_STATUS, |it: &mut cat023::Record| {
        present(&mut it.service_status).stat = cat023::Stat(8);
    });
    assert_too_wide(error, "I023/110/STAT", 8.0, 7.0);
    let error = refusal(SERVICE_STATISTICS, |it: &mut cat023::Record| {
        present(&mut it.service_statistics)[3].spare = 128;
    });
    assert_too_wide(error, "I023/120[3]/_spare", 128.0, 127.0);
    let error = refusal(MINIPLAN, |it: &mut cat032::Record| {
        present(&mut it.type_of_message).nature =
            cat032::Nature::Miniplan(cat032::MiniplanNature(16));
    });
    assert_too_wide(error, "I032/035/NATURE", 16.0, 15.0);
}

#[test]
fn a_raw_quantity_too_wide_for_its_field_is_refused_in_its_unit() {
    let error = refusal(SERVICE_STATUS, |it: &mut cat023::Record| {
        it.time_of_day = Some(cat023::TimeOfDay::from_raw(1 << 24));
    });
    assert_too_wide(error, "I023/070", 131072.0, 131071.9921875);
    let error = refusal(SERVICE_STATUS, |it: &mut cat023::Record| {
        present(&mut present(&mut it.service_configuration).ext1).ssrp =
            cat023::Ssrp::from_raw(128);
    });
    assert_too_wide(error, "I023/101/SSRP", 128.0, 127.0);
}

#[test]
fn a_quantity_rounds_to_the_nearest_lsb_and_refuses_what_does_not_fit() {
    let raw = |metres| cat025::ReferenceHeight::new(metres).ok().map(|it| it.raw());
    assert_eq!([0.12, 0.13, -0.12, -0.13].map(raw), [0, 1, 0, -1].map(Some));
    assert_eq!([8191.87, -8192.12].map(raw), [Some(i16::MAX), Some(i16::MIN)]);
    assert_eq!([8191.88, -8192.13, f64::NAN, f64::INFINITY, -1e300].map(raw), [None; 5]);
    assert!(cat025::Lat::new(90.0).is_err() && cat025::Lon::new(180.0).is_err());
    assert!(cat023::TimeOfDay::new(-0.01).is_err() && cat023::Gssp::new(128.0).is_err());
}

#[test]
fn a_list_or_explicit_item_of_an_impossible_length_is_refused() {
    let error = refusal(SYSTEM_STATUS, |it: &mut cat025::Record| {
        it.system_and_service_error_codes = Some([cat025::ErrorCode(1); 256].into());
    });
    assert_wrong_length(error, "I025/105", 256);
    let error = refusal(SYSTEM_STATUS, |it: &mut cat025::Record| {
        it.special_purpose_field = Some([0; 255].into());
    });
    assert_wrong_length(error, "I025/SP", 255);
    let error =
        refusal(MINIPLAN, |it: &mut cat032::Record| it.composed_track_number = Some([].into()));
    assert_wrong_length(error, "I032/050", 0);
}

#[test]
fn a_form_that_the_selector_does_not_pick_is_refused() {
    use cat032::{Family, MiniplanNature, Nature, SucNature, TypeOfMessage};

    for (family, nature) in [
        (Family::FPPS, Nature::Suc(SucNature::END_OF_CORRELATION)),
        (Family::FPPS, Nature::Other(1)),
        (Family(3), Nature::Miniplan(MiniplanNature::MINIPLAN_UPDATE)),
    ] {
        let error = refusal(MINIPLAN, |it: &mut cat032::Record| {
            it.type_of_message = Some(TypeOfMessage { family, nature });
        });
        assert_eq!((error.item(), error.kind()), (Some("I032/035/NATURE"), &ErrorKind::WrongForm));
    }
}

#[test]
fn a_record_with_no_items_is_refused() {
    let error = refusal(SERVICE_STATUS, |it: &mut cat023::Record| *it = Default::default());
    assert_eq!(error.kind(), &ErrorKind::EmptyRecord);
}

#[test]
fn a_buffer_is_written_only_if_the_block_fits_and_only_that_far() {
    let data = block(32, MINIPLAN);
    let record: cat032::Record = decode(&data).unwrap().remove(0);
    for len in 0..data.len() {
        let mut buffer = vec![0xee; len];
        let error = record.encode_block_into(&mut buffer).unwrap_err();
        let &ErrorKind::BufferTooSmall { needed, available, .. } = error.kind() else {
            panic!("{error}")
        };
        assert_eq!((needed, available, buffer), (data.len(), len, vec![0xee; len]));
    }
    let mut buffer = vec![0xee; data.len() + 16];
    assert_eq!(record.encode_block_into(&mut buffer), Ok(data.len()));
    assert_eq!(buffer, [&data[..], &[0xee; 16]].concat());
}

fn appended<R: AsterixRecord>(records: &[R]) -> Vec<u8> {
    let mut out = vec![0xee];
    encode_records(records, &mut out).unwrap();
    assert_eq!(out.remove(0), 0xee);
    out
}

#[test]
fn records_share_a_block_except_in_cat025() {
    let records = [1, 2].map(|it| cat023::Record {
        report_type: Some(cat023::ReportType(it)),
        ..Default::default()
    });
    assert_eq!(appended(&records), [23, 0, 7, 0x40, 1, 0x40, 2]);
    let records = [1, 2].map(|it| cat032::Record { user_number: Some(it), ..Default::default() });
    assert_eq!(appended(&records), [32, 0, 9, 0x40, 0, 1, 0x40, 0, 2]);
    let records =
        [1, 2].map(|it| cat025::Record { service_identification: Some(it), ..Default::default() });
    assert_eq!(appended(&records), [25, 0, 5, 0x10, 1, 25, 0, 5, 0x10, 2]);
    assert_eq!(decode(&[25, 0, 7, 0x10, 1, 0x10, 2]), Ok(records.to_vec()));
}

#[test]
fn no_records_make_no_block() {
    assert!(appended::<cat023::Record>(&[]).is_empty());
}

#[test]
fn a_block_may_have_65535_octets_and_no_more() {
    // Two octets of FSPEC and the length octet come before the content of SP.
    let record_of = |len: usize| cat023::Record {
        special_purpose_field: Some(vec![7; len - 3].into()),
        ..Default::default()
    };
    // 3 + 254 * 257 + 254 = 65535
    let mut records = vec![record_of(257); 254];
    records.push(record_of(254));
    let full = appended(&records);
    assert_eq!((&full[..3], full.len()), (&[23, 0xff, 0xff][..], 65535));
    assert_eq!(decode(&full).as_ref(), Ok(&records));

    records[254] = record_of(255);
    let mut out = vec![1, 2, 3];
    let error = encode_records(&records, &mut out).unwrap_err();
    assert_eq!((error.kind(), out), (&ErrorKind::BlockTooLong(65536), vec![1, 2, 3]));
    assert_eq!(error.record_index(), None);
}

#[test]
fn one_record_that_is_too_long_for_a_block_is_refused() {
    let tracks = vec![cat032::UnitTrack::default(); 21_844];
    let record =
        cat032::Record { composed_track_number: Some(tracks.into()), ..Default::default() };
    let (mut vec, mut slice) = (Vec::new(), vec![0xee; 70_000]);
    let too_long = &ErrorKind::BlockTooLong(3 + 1 + 3 * 21_844);
    assert_eq!(record.encode_block(&mut vec).unwrap_err().kind(), too_long);
    assert_eq!(record.encode_block_into(&mut slice).unwrap_err().kind(), too_long);
    assert!(vec.is_empty() && slice.iter().all(|&octet| octet == 0xee));
}
