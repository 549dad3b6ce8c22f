//! Every item and field of CAT023, alone in a record so that the FSPEC shows its FRN.

use asterix_cat023::v1_3::*;
use serde_json::json;

#[test]
fn i010_is_sac_then_sic() {
    pin023!("80 19c9", data_source_identifier: DataSourceIdentifier { sac: 25, sic: 201 },
        {"010": {"SAC": 25, "SIC": 201}});
}

#[test]
fn i000_names_three_report_types() {
    pin023!("40 03", report_type: ReportType::SERVICE_STATISTICS, {"000": 3});
    assert_codes!(ReportType: GROUND_STATION_STATUS = 1, SERVICE_STATUS = 2,
        SERVICE_STATISTICS = 3);
}

#[test]
fn i015_has_the_identification_above_the_type() {
    let service = ServiceTypeAndIdentification { sid: 12, styp: Styp::MLT };
    pin023!("20 c9", service_type_and_identification: service, {"015": {"SID": 12, "STYP": 9}});
    assert_codes!(Styp: ADS_B_VDL4 = 1, ADS_B_EXTENDED_SQUITTER = 2, ADS_B_UAT = 3, TIS_B_VDL4 = 4,
        TIS_B_EXTENDED_SQUITTER = 5, TIS_B_UAT = 6, FIS_B_VDL4 = 7, GRAS_VDL4 = 8, MLT = 9);
}

#[test]
fn i070_counts_128ths_of_a_second_without_a_sign() {
    for (octets, seconds) in
        [("10 000001", 0.0078125), ("10 123456", 9320.671875), ("10 ffffff", 131071.9921875)]
    {
        let time = TimeOfDay::new(seconds).unwrap();
        pin023!(octets, time_of_day: time, {"070": seconds});
        assert_eq!(time.value(), seconds);
    }
}

#[test]
fn i100_has_a_bit_for_each_flag() {
    let clear = || GroundStationStatus {
        nogo: Nogo::Released,
        odp: Odp::NoOverload,
        oxt: Oxt::NoOverload,
        msc: Msc::NotConnected,
        tsv: Tsv::Valid,
        spo: Spo::NotDetected,
        rn: Rn::NotRestarted,
        ext1: None,
    };
    for (octets, key, status) in [
        ("08 80", "NOGO", GroundStationStatus { nogo: Nogo::NotReleased, ..clear() }),
        ("08 40", "ODP", GroundStationStatus { odp: Odp::Overload, ..clear() }),
        ("08 20", "OXT", GroundStationStatus { oxt: Oxt::Overload, ..clear() }),
        ("08 10", "MSC", GroundStationStatus { msc: Msc::Connected, ..clear() }),
        ("08 08", "TSV", GroundStationStatus { tsv: Tsv::Invalid, ..clear() }),
        ("08 04", "SPO", GroundStationStatus { spo: Spo::PotentialAttack, ..clear() }),
        ("08 02", "RN", GroundStationStatus { rn: Rn::Restarted, ..clear() }),
    ] {
        let mut flags =
            json!({"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 0, "TSV": 0, "SPO": 0, "RN": 0});
        flags[key] = json!(1);
        pin023!(octets, ground_station_status: status.clone(), {"100": flags});
        assert_eq!(status.gssp(), None);
    }
}

#[test]
fn i100_has_the_period_in_its_extent() {
    let gssp = Gssp::new(100.0).unwrap();
    let ext1 = Some(GroundStationStatusExt1 { gssp, ..Default::default() });
    let status = GroundStationStatus { msc: Msc::Connected, ext1, ..Default::default() };
    pin023!("08 11 c8", ground_station_status: status.clone(), {"100":
        {"NOGO": 0, "ODP": 0, "OXT": 0, "MSC": 1, "TSV": 0, "SPO": 0, "RN": 0, "GSSP": 100.0}});
    assert_eq!(status.gssp(), Some(gssp));
}

#[test]
fn i101_has_a_first_part_of_two_octets_and_an_extent_of_one() {
    // The lowest bit of RP is where a one-octet part would have its FX.
    let rp = Rp::new(100.5).unwrap();
    let short = ServiceConfiguration { rp, sc: Sc::NRA, ..Default::default() };
    pin023!("04 c9 20", service_configuration: short.clone(), {"101": {"RP": 100.5, "SC": 1}});

    let ssrp = Ssrp::new(67.0).unwrap();
    let ext1 = Some(ServiceConfigurationExt1 { ssrp, ..Default::default() });
    let long = ServiceConfiguration { ext1, ..short.clone() };
    pin023!("04 c9 21 86", service_configuration: long.clone(),
        {"101": {"RP": 100.5, "SC": 1, "SSRP": 67.0}});
    assert_eq!((short.ssrp(), long.ssrp()), (None, Some(ssrp)));
    assert_codes!(Sc: NO_INFORMATION = 0, NRA = 1);
}

#[test]
fn i200_is_in_nautical_miles() {
    pin023!("02 fa", operational_range: OperationalRange::new(250.0).unwrap(), {"200": 250.0});
    assert_eq!([OperationalRange::UNIT, TimeOfDay::UNIT, Rp::UNIT], ["NM", "s", "s"]);
}

#[test]
fn i110_has_the_status_in_bits_4_to_2() {
    pin023!("0180 06", service_status: ServiceStatus { stat: Stat::DEGRADED, ..Default::default() },
        {"110": {"STAT": 3}});
    assert_codes!(Stat: UNKNOWN = 0, FAILED = 1, DISABLED = 2, DEGRADED = 3, NORMAL = 4,
        INITIALISATION = 5);
}

#[test]
fn i120_lists_counters_of_32_bits() {
    let counter = |type_, ref_, cv| Counter { type_, ref_, cv, spare: 0 };
    let counters = [
        counter(CounterType::TOTAL_MESSAGES_RECEIVED, CounterReference::FromLastReport, 0x01020304),
        counter(CounterType::BASIC_MESSAGES_RECEIVED, CounterReference::FromMidnight, u32::MAX),
    ];
    pin023!("0140 02 038001020304 1500ffffffff", service_statistics: counters.into(), {"120": [
        {"TYPE": 3, "REF": 1, "CV": 16909060},
        {"TYPE": 21, "REF": 0, "CV": 4294967295u32},
    ]});
    assert_codes!(CounterType:
        UNKNOWN_MESSAGES_RECEIVED = 0,
        TOO_OLD_MESSAGES_RECEIVED = 1,
        FAILED_MESSAGE_CONVERSIONS = 2,
        TOTAL_MESSAGES_RECEIVED = 3,
        TOTAL_MESSAGES_TRANSMITTED = 4,
        TIS_B_MANAGEMENT_MESSAGES_RECEIVED = 20,
        BASIC_MESSAGES_RECEIVED = 21,
        HIGH_DYNAMIC_MESSAGES_RECEIVED = 22,
        FULL_POSITION_MESSAGES_RECEIVED = 23,
        BASIC_GROUND_MESSAGES_RECEIVED = 24,
        TCP_MESSAGES_RECEIVED = 25,
        UTC_TIME_MESSAGES_RECEIVED = 26,
        DATA_MESSAGES_RECEIVED = 27,
        HIGH_RESOLUTION_MESSAGES_RECEIVED = 28,
        AIRCRAFT_TARGET_AIRBORNE_MESSAGES_RECEIVED = 29,
        AIRCRAFT_TARGET_GROUND_MESSAGES_RECEIVED = 30,
        GROUND_VEHICLE_TARGET_MESSAGES_RECEIVED = 31,
        TWO_SLOT_TCP_MESSAGES_RECEIVED = 32,
    );
}

#[test]
fn re_is_frn_13_and_sp_is_frn_14() {
    pin023!("0104 03 80ab", reserved_expansion_field: [0x80, 0xab].into(), {"RE": "80ab"});
    pin023!("0102 02 0f", special_purpose_field: [0x0f].into(), {"SP": "0f"});
}
