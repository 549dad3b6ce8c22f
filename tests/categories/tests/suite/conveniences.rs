//! What Rust users reach for.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use asterix_cat023::v1_3::*;
use asterix_core::{Ascii, AsterixRecord, Error, ErrorKind, Icao, List, Octal, SacSic};
use category_tests::{USUAL_RECORDS, octets};

use crate::support::{decode, made_up};

#[test]
fn enums_and_plain_groups_are_ordered_as_on_the_wire() {
    let station = |sac, sic| DataSourceIdentifier { sac, sic };
    let stations =
        BTreeMap::from([(station(2, 1), Nogo::Released), (station(1, 9), Nogo::NotReleased)]);
    assert!(stations.keys().eq(&[station(1, 9), station(2, 1)]));
    assert_eq!(stations.into_values().max(), Some(Nogo::NotReleased));
}

#[test]
fn a_table_value_shows_its_meaning_or_else_its_number() {
    assert_eq!(Stat::NORMAL.to_string(), "Normal");
    assert_eq!(format!("{:>8}|{:>3}", Tsv::Invalid, Stat(7)), " Invalid|  7");
    assert_eq!([Stat::FAILED, Stat(7)].map(Stat::meaning), [Some("Failed"), None]);
    assert_eq!(Sc(5).meaning(), Some("Reserved for future use"));
    assert_eq!(Sc(5).to_string(), "Reserved for future use (5)");
}

#[test]
fn a_table_value_converts_to_and_from_its_number() -> Result<(), Error> {
    assert_eq!([u8::from(Stat::NORMAL), u8::from(Nogo::NotReleased)], [4, 1]);
    assert_eq!((Nogo::try_from(1u8)?, Stat::from(7)), (Nogo::NotReleased, Stat(7)));
    assert_eq!(
        Nogo::try_from(2u8).unwrap_err().to_string(),
        "2 does not fit: the field holds 0 to 1"
    );
    Ok(())
}

#[test]
fn a_time_converts_to_a_duration_exactly_and_back_to_the_nearest_lsb() {
    let time_of_day = TimeOfDay::from_raw(86_399 * 128 + 127);
    assert_eq!(Duration::from(time_of_day), Duration::new(86_399, 992_187_500));
    assert_eq!(Duration::from(time_of_day).try_into(), Ok(time_of_day));

    let period = |millis| Rp::try_from(Duration::from_millis(millis)).map(Rp::raw);
    assert_eq!([249, 250, 127_749].map(period), [Ok(0), Ok(1), Ok(255)]);
    assert_eq!(
        period(128_000).unwrap_err().to_string(),
        "128 does not fit: the field holds 0 to 127.5"
    );
    assert!(TimeOfDay::try_from(Duration::MAX).is_err());
}

#[test]
fn every_sac_and_sic_is_one_type() {
    use asterix_cat032::v1_2::{DataSourceIdentificationTag, ServerIdentificationTag};

    let station = SacSic { sac: 25, sic: 201 };
    let all: BTreeSet<SacSic> = BTreeSet::from([
        DataSourceIdentifier { sac: 25, sic: 201 }.into(),
        asterix_cat025::v1_6::DataSourceIdentifier { sac: 25, sic: 201 }.into(),
        DataSourceIdentificationTag { sac: 25, sic: 201 }.into(),
        ServerIdentificationTag::from(station).into(),
    ]);
    assert!(all.iter().eq([&station]));
    assert_eq!(format!("{station}|{station:8}|"), "25/201|25/201  |");
    for text in ["25", "25/256", "25/1/1", "/"] {
        assert!(text.parse::<SacSic>().unwrap_err().to_string().contains("is not a SAC/SIC"));
    }
}

#[test]
fn octal_digits_are_a_number() {
    const EMERGENCY: Octal<4> = Octal::from_raw(0o7700).unwrap();
    assert!(matches!("7700".parse(), Ok(EMERGENCY)));
    assert_eq!((EMERGENCY.raw(), EMERGENCY.as_str()), (0xfc0, "7700"));
    assert_eq!(Octal::<4>::from_raw(7).unwrap(), "0007");
    assert_eq!(Octal::<4>::from_raw(7700), None);
}

#[test]
fn a_string_lends_its_text() {
    assert_eq!(Ascii::from(*b"SWR18  ").as_str(), Some("SWR18"));
    assert_eq!(Ascii::from([0xc3, 0xa9]).as_str(), None);
    assert_eq!("WAM".parse::<Icao<8>>().unwrap().as_str(), "WAM");
}

#[test]
fn an_entry_is_removed_from_a_short_or_a_long_list() {
    for len in [3, 9] {
        let mut list: List<u8> = (0..len).collect();
        assert_eq!(list.remove(1), 1);
        assert!(list.into_iter().eq((0..len).filter(|entry| *entry != 1)));
    }
}

#[test]
fn the_encoded_length_is_known_without_a_buffer() {
    for (_, notation) in USUAL_RECORDS.into_iter().filter(|(category, _)| *category == 23) {
        let record: Record = decode(&category_tests::block(23, notation)).unwrap().remove(0);
        assert_eq!(record.encoded_len(), Ok(octets(notation).len()));
    }
    assert_eq!(Record::default().encoded_len().unwrap_err().kind(), &ErrorKind::EmptyRecord);
}

#[test]
fn a_finding_is_an_error_and_names_its_rule() {
    let finding = Record::default().validate().remove(0);
    assert_eq!(finding.rule(), "presence");
    assert_eq!(serde_json::to_value(&finding).unwrap()["rule"], "presence");
    let error: Box<dyn std::error::Error> = finding.into();
    assert!(error.to_string().starts_with("error: I023/000: "));
}

/// A second `From` for `Error` would leave the closure's error type open.
#[test]
fn the_error_type_of_a_closure_is_still_inferred() -> Result<(), Error> {
    [1.0].into_iter().try_for_each(|seconds| {
        TimeOfDay::new(seconds)?;
        Ok(())
    })?;
    Ok(())
}

#[test]
fn made_up_records_encode_and_use_every_item() {
    fn check<R: AsterixRecord + serde::Serialize + for<'a> arbitrary::Arbitrary<'a>>(items: usize) {
        let mut keys = BTreeSet::new();
        for record in made_up::<R>(200) {
            let mut block = Vec::new();
            record.encode_block(&mut block).unwrap();
            keys.extend(
                serde_json::to_value(&record).unwrap().as_object().unwrap().keys().cloned(),
            );
            assert_eq!(decode(&block), Ok(vec![record]));
        }
        assert_eq!(keys.len(), items);
    }
    check::<Record>(11);
    check::<asterix_cat025::v1_6::Record>(13);
    check::<asterix_cat032::v1_2::Record>(20);
}
