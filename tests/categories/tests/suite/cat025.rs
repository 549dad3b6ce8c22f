//! Every item and field of CAT025, alone in a record so that the FSPEC shows its FRN.

use asterix_cat025::{v1_5, v1_6::*};

#[test]
fn i010_is_sac_then_sic() {
    pin025!("80 19c9", data_source_identifier: DataSourceIdentifier { sac: 25, sic: 201 },
        {"010": {"SAC": 25, "SIC": 201}});
}

#[test]
fn i000_has_the_type_above_the_generation_bit() {
    pin025!("40 05", report_type: ReportType { rtyp: Rtyp::COMPONENT_STATUS, rg: Rg::EventDriven },
        {"000": {"RTYP": 2, "RG": 1}});
    assert_codes!(Rtyp: SERVICE_AND_SYSTEM_STATUS = 1, COMPONENT_STATUS = 2,
        SERVICE_STATISTICS = 3);
    assert_codes!(Rg: Periodic = 0, EventDriven = 1);
}

#[test]
fn i200_and_i015_are_plain_numbers() {
    pin025!("20 fedcba", message_identification: 0xfedcba, {"200": 16702650});
    pin025!("10 c5", service_identification: 197, {"015": 197});
}

#[test]
fn i020_has_eight_characters_of_six_bits() {
    pin025!("08 c70e70 0444c2", service_designator: "1090ADSB".parse().unwrap(),
        {"020": "1090ADSB"});
    pin025!("08 5c1360 820820", service_designator: "WAM".parse().unwrap(), {"020": "WAM"});
}

#[test]
fn i070_counts_128ths_of_a_second() {
    pin025!("04 a8bfff", time_of_day: TimeOfDay::new(86399.9921875).unwrap(),
        {"070": 86399.9921875});
}

#[test]
fn i100_has_the_overall_state_and_then_its_two_causes() {
    let short = SystemAndServiceStatus {
        nogo: Nogo::NotReleased,
        ops: Ops::Standby,
        sstat: Sstat::DEGRADED,
        ext1: None,
    };
    pin025!("02 a4", system_and_service_status: short.clone(),
        {"100": {"NOGO": 1, "OPS": 1, "SSTAT": 2}});

    let (systat, sestat) = (Systat::UNDEFINED, Sestat::DEGRADED);
    let long = SystemAndServiceStatus {
        nogo: Nogo::Released,
        ops: Ops::Maintenance,
        sstat: Sstat::FAILED,
        ext1: Some(SystemAndServiceStatusExt1 { systat, sestat, ..Default::default() }),
    };
    pin025!("02 43 34", system_and_service_status: long.clone(),
        {"100": {"NOGO": 0, "OPS": 2, "SSTAT": 1, "SYSTAT": 3, "SESTAT": 2}});
    assert_eq!((short.systat(), short.sestat()), (None, None));
    assert_eq!((long.systat(), long.sestat()), (Some(systat), Some(sestat)));

    assert_codes!(Ops: Operational = 0, Standby = 1, Maintenance = 2, Reserved = 3);
    assert_codes!(Sstat: RUNNING = 0, FAILED = 1, DEGRADED = 2, UNDEFINED = 3);
    assert_codes!(Systat: RUNNING = 0, FAILED = 1, DEGRADED = 2, UNDEFINED = 3);
    assert_codes!(Sestat: OK = 0, FAILED = 1, DEGRADED = 2, UNDEFINED = 3);
}

#[test]
fn i105_lists_error_codes() {
    let codes = [ErrorCode::CBIT_FAILED, ErrorCode::TIME_SOURCE_COASTING, ErrorCode(200)];
    pin025!("0180 03 0803c8", system_and_service_error_codes: codes.into(), {"105": [8, 3, 200]});
    assert_codes!(ErrorCode: NO_ERROR_DETECTED = 0, UNDEFINED_ERROR = 1, TIME_SOURCE_INVALID = 2,
        TIME_SOURCE_COASTING = 3, TRACK_NUMBERING_RESTARTED = 4, DATA_PROCESSOR_OVERLOAD = 5,
        COMMUNICATIONS_OVERLOAD = 6, STOPPED_BY_OPERATOR = 7, CBIT_FAILED = 8,
        TEST_TARGET_FAILURE = 9);
}

#[test]
fn i120_lists_components_and_edition_1_6_names_two_more_codes() {
    let old = [
        v1_5::Component { cid: 0x0102, errc: v1_5::Errc(2), cs: Cs::Failed },
        v1_5::Component { cid: 0xffff, errc: v1_5::Errc(35), cs: Cs::Maintenance },
    ];
    let new = [
        Component { cid: 0x0102, errc: Errc::ALERT, cs: Cs::Failed },
        Component { cid: 0xffff, errc: Errc(35), cs: Cs::Maintenance },
    ];
    let octets = "0140 02 010209 ffff8e";
    let json =
        serde_json::json!([{"CID": 258, "ERRC": 2, "CS": 1}, {"CID": 65535, "ERRC": 35, "CS": 2}]);
    pin_item!([v1_5::Record], octets, component_status: old.into(), {"120": json});
    pin_item!([Record], octets, component_status: new.into(), {"120": json});

    assert_eq!(format!("{:?} {:?}", old[0].errc, new[0].errc), "Errc(2) ALERT");
    assert_codes!(Errc: NO_ERROR_DETECTED = 0, UNDEFINED_ERROR = 1, ALERT = 2, ALARM = 3);
    assert_codes!(Cs: Running = 0, Failed = 1, Maintenance = 2, Reserved = 3);
}

#[test]
fn i140_lists_counters_of_32_bits() {
    let counter = |type_, ref_, count| Counter { type_, ref_, count, spare: 0 };
    let counters = [
        counter(CounterType::TOTAL_MESSAGES_RECEIVED, CounterReference::FromLastReport, 0x01020304),
        counter(CounterType(200), CounterReference::FromMidnight, u32::MAX),
    ];
    pin025!("0120 02 038001020304 c800ffffffff", service_statistics: counters.into(), {"140": [
        {"TYPE": 3, "REF": 1, "COUNT": 16909060},
        {"TYPE": 200, "REF": 0, "COUNT": 4294967295u32},
    ]});
    assert_codes!(CounterType: UNKNOWN_MESSAGES_RECEIVED = 0, TOO_OLD_MESSAGES_RECEIVED = 1,
        FAILED_MESSAGE_CONVERSIONS = 2, TOTAL_MESSAGES_RECEIVED = 3,
        TOTAL_MESSAGES_TRANSMITTED = 4);
}

#[test]
fn sp_is_frn_11() {
    pin025!("0110 03 abcd", special_purpose_field: [0xab, 0xcd].into(), {"SP": "abcd"});
}

/// The asterix-specs project gives both the LSB of latitude, which halves every longitude.
#[test]
fn i600_has_twice_the_lsb_in_longitude_as_in_latitude() {
    let steps = 2f64.powi(32);
    for (octets, lat, lon) in [
        ("0108 40000000 40000000", 45.0, 90.0),
        ("0108 d0000000 6c000000", -33.75, 151.875),
        ("0108 00000001 ffffffff", 180.0 / steps, -360.0 / steps),
        ("0108 80000000 7fffffff", -90.0, 180.0 - 360.0 / steps),
        ("0108 7fffffff 80000000", 90.0 - 180.0 / steps, -180.0),
    ] {
        let position = ReferencePoint { lat: Lat::new(lat).unwrap(), lon: Lon::new(lon).unwrap() };
        pin025!(octets, position_of_the_system_reference_point: position,
            {"600": {"LAT": lat, "LON": lon}});
        assert_eq!((position.lat.value(), position.lon.value()), (lat, lon));
    }
}

#[test]
fn i610_counts_quarters_of_a_metre_with_a_sign() {
    for (octets, metres) in [
        ("0104 06c1", 432.25),
        ("0104 ffff", -0.25),
        ("0104 8000", -8192.0),
        ("0104 7fff", 8191.75),
    ] {
        let height = ReferenceHeight::new(metres).unwrap();
        pin025!(octets, height_of_the_system_reference_point: height, {"610": metres});
        assert_eq!(height.value(), metres);
    }
}
