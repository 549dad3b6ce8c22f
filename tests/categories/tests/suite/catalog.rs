//! A mixed stream under a choice of editions, and its description for people.

use asterix_catalog::{Catalog, Codec, Field, Record, Value, blocks};
use category_tests::{MINIPLAN, STATION_STATUS, SYSTEM_STATUS, block};

use crate::support::{EDITIONS, codec};

fn records(catalog: &Catalog, stream: &[u8]) -> Vec<Record> {
    let known = blocks(stream)
        .map(Result::unwrap)
        .filter_map(|it| Some(catalog.get(it.category())?.records(&it)));
    known.flatten().map(Result::unwrap).collect()
}

fn fields(category: u8, edition: &str, octets: &str) -> Vec<Field> {
    let mut catalog = Catalog::new();
    catalog.insert(codec(category, edition));
    records(&catalog, &block(category, octets))[0].fields()
}

fn members(value: &Value) -> Vec<(&str, Value)> {
    let Value::Fields(fields) = value else { panic!("{value:?} has no members") };
    fields.iter().map(|field| (field.name, field.value.clone())).collect()
}

/// The meaning of a code, in lower case.
fn meaning(value: &Value, expected_code: u64) -> Option<String> {
    let &Value::Code(code, meaning) = value else { panic!("{value:?} is no code") };
    assert_eq!(code, expected_code);
    meaning.map(str::to_lowercase)
}

#[test]
fn our_editions_are_listed_oldest_first_with_their_dates() {
    let ours = Catalog::editions().filter(|it| EDITIONS.contains(&(it.category(), it.number())));
    assert_eq!(
        ours.map(|it| it.date()).collect::<Vec<_>>(),
        [
            "2009-03-01",
            "2021-09-27",
            "2021-07-01",
            "2025-10-22",
            "2017-08-04",
            "2020-12-11",
            "2025-06-05"
        ]
    );
}

#[test]
fn the_default_is_the_newest_edition_of_each_category_that_is_built_in() {
    let catalog = Catalog::new();
    for category in 0..=u8::MAX {
        let newest = Catalog::editions().filter(|it| it.category() == category).last();
        assert_eq!(catalog.get(category).map(|codec| codec.edition()), newest);
        assert_eq!(Codec::new(category).is_ok(), newest.is_some());
    }
}

#[test]
fn each_category_of_a_mixed_stream_is_read_in_its_chosen_edition() {
    let stream =
        [block(32, MINIPLAN), block(23, STATION_STATUS), block(25, SYSTEM_STATUS)].concat();
    let mut catalog = Catalog::new();
    for (category, edition) in [(23, "1.2"), (25, "1.6"), (32, "1.0"), (32, "1.1")] {
        catalog.insert(codec(category, edition));
    }
    let records = records(&catalog, &stream);
    let [Record::Cat032V1_1(plan), Record::Cat023V1_2(station), Record::Cat025V1_6(system)] =
        &records[..]
    else {
        panic!("{records:?}")
    };
    assert_eq!(plan.callsign.unwrap(), "SWR188");
    assert_eq!(station.operational_range.unwrap().value(), 250.0);
    assert_eq!(system.service_designator.unwrap(), "1090ADSB");
    assert_eq!(
        records.iter().map(|it| it.edition().number()).collect::<Vec<_>>(),
        ["1.1", "1.2", "1.6"]
    );
}

#[test]
fn an_edition_that_is_not_built_in_is_refused_with_those_that_are() {
    let message = codec(23, "1.3").with_edition("1.x").unwrap_err().to_string();
    assert!(["CAT023", "1.x", "1.2", "1.3"].iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn fields_have_titles_and_units_in_wire_order() {
    let fields = fields(23, "1.3", STATION_STATUS);
    assert_eq!(
        fields.iter().map(|field| (field.name, field.title)).collect::<Vec<_>>(),
        [
            ("010", "Data Source Identifier"),
            ("000", "Report Type"),
            ("070", "Time of Day"),
            ("100", "Ground Station Status"),
            ("200", "Operational Range"),
        ]
    );
    assert_eq!(
        members(&fields[0].value),
        [("SAC", Value::Integer(25)), ("SIC", Value::Integer(201))]
    );
    assert_eq!(meaning(&fields[1].value, 1).unwrap(), "ground station status");
    assert_eq!(fields[2].value, Value::Time(9320.671875));
    assert_eq!(members(&fields[3].value)[7], ("GSSP", Value::Quantity(60.0, "s")));
    assert_eq!(fields[4].value, Value::Quantity(250.0, "NM"));
}

#[test]
fn fields_show_text_hex_and_bits_that_the_edition_does_not_explain() {
    let miniplan = fields(32, "1.2", "014102 'SWR18  ' 038001");
    assert_eq!(miniplan[0].value, Value::Text("SWR18".into()));
    assert_eq!(miniplan[1].value, Value::Hex("8001".into()));
    assert_eq!(
        members(&fields(23, "1.3", "0180 dd fe")[0].value),
        [
            ("_spare", Value::Integer(13)),
            ("STAT", Value::Code(6, None)),
            ("_extents", Value::Hex("fe".into()))
        ]
    );
}

#[test]
fn the_meaning_of_a_code_follows_the_edition_and_the_selector() {
    let errc = |edition| {
        let Value::List(entries) = &fields(25, edition, "0140 01 00010c")[0].value else {
            panic!()
        };
        meaning(&members(&entries[0])[1].1, 3).unwrap_or_default()
    };
    assert_eq!((errc("1.5").contains("alarm"), errc("1.6").contains("alarm")), (false, true));

    let nature = |octets| meaning(&members(&fields(32, "1.2", octets)[0].value)[1].1, 2).unwrap();
    assert!(nature("10 12").contains("update") && nature("10 22").contains("end"));
}
