//! Every item and field of CAT032, alone in a record so that the FSPEC shows its FRN.

use asterix_cat032::{v1_0, v1_1, v1_2::*};

/// Pins I032/500 with one subfield.
macro_rules! pin_subfield {
    ($octets:literal, $field:ident: $value:expr, $json:tt) => {
        let data = SupplementaryFlightData { $field: Some($value), ..Default::default() };
        pin032!(concat!("010108 ", $octets), supplementary_flight_data: data.clone(),
            {"500": $json});
    };
}

#[test]
fn i010_and_i018_are_sac_then_sic() {
    pin032!("80 19c9", server_identification_tag: ServerIdentificationTag { sac: 25, sic: 201 },
        {"010": {"SAC": 25, "SIC": 201}});
    pin032!("20 e107",
        data_source_identification_tag: DataSourceIdentificationTag { sac: 225, sic: 7 },
        {"018": {"SAC": 225, "SIC": 7}});
}

#[test]
fn i015_i040_and_i410_are_numbers_of_16_bits() {
    pin032!("40 8102", user_number: 33026, {"015": 33026});
    pin032!("04 fabc", track_number: 64188, {"040": 64188});
    pin032!("0120 9234", plan_number: 37428, {"410": 37428});
}

#[test]
fn i035_has_one_table_of_natures_before_edition_1_2() {
    use v1_0::{Family, Nature, TypeOfMessage};

    pin_item!([v1_0::Record, v1_1::Record], "10 14",
        type_of_message:
        TypeOfMessage { family: Family::FPPS, nature: Nature::MINIPLAN_CANCELLATION },
        {"035": {"FAMILY": 1, "NATURE": 4}});
    assert_codes!(Nature: INITIAL_CORRELATION = 1, MINIPLAN_UPDATE = 2, END_OF_CORRELATION = 3,
        MINIPLAN_CANCELLATION = 4, RETAINED_MINIPLAN = 5);
}

#[test]
fn i035_takes_the_meaning_of_its_nature_from_the_family_in_edition_1_2() {
    for (octets, family, nature) in [
        ("10 13", Family::FPPS, Nature::Miniplan(MiniplanNature::END_OF_CORRELATION)),
        ("10 23", Family::SUC, Nature::Suc(SucNature::CHANGE_OF_CORRELATION)),
        ("10 93", Family(9), Nature::Other(3)),
    ] {
        pin_item!([Record], octets, type_of_message: TypeOfMessage { family, nature },
            {"035": {"FAMILY": family.raw(), "NATURE": 3}});
    }
    assert_codes!(MiniplanNature: INITIAL_CORRELATION = 1, MINIPLAN_UPDATE = 2,
        END_OF_CORRELATION = 3,
        MINIPLAN_CANCELLATION = 4, RETAINED_MINIPLAN = 5);
    assert_codes!(SucNature: INITIAL_CORRELATION = 1, END_OF_CORRELATION = 2,
        CHANGE_OF_CORRELATION = 3);
}

#[test]
fn i020_counts_128ths_of_a_second() {
    pin032!("08 a8bfff", time_of_report: TimeOfReport::new(86399.9921875).unwrap(),
        {"020": 86399.9921875});
}

/// The asterix-specs project allows only the master track.
#[test]
fn i050_is_a_master_track_and_any_number_of_slave_tracks() {
    let master = UnitTrack { sui: 129, stn: 0x1234 };
    pin032!("02 812468", composed_track_number: [master].into(),
        {"050": [{"SUI": 129, "STN": 4660}]});
    let tracks = [master, UnitTrack { sui: 2, stn: 32767 }, UnitTrack { sui: 255, stn: 1 }];
    pin032!("02 812469 02ffff ff0002", composed_track_number: tracks.into(),
        {"050": [{"SUI": 129, "STN": 4660}, {"SUI": 2, "STN": 32767}, {"SUI": 255, "STN": 1}]});
}

#[test]
fn i060_has_four_octal_digits_and_keeps_leading_zeros() {
    for (octets, code) in [("0180 0fac", "7654"), ("0180 0013", "0023")] {
        pin032!(octets, track_mode_3a: TrackMode3a { mode3a: code.parse().unwrap(), spare: 0 },
            {"060": {"MODE3A": code}});
    }
}

#[test]
fn texts_are_padded_with_spaces_on_the_wire_only() {
    pin032!("0140 'SWR18  '", callsign: "SWR18".parse().unwrap(), {"400": "SWR18"});
    pin032!("0108 'LSZH'", departure_aerodrome: "LSZH".parse().unwrap(), {"440": "LSZH"});
    pin032!("0104 'EGLL'", destination_aerodrome: "EGLL".parse().unwrap(), {"450": "EGLL"});
    pin032!("010140 'F50 '", type_of_aircraft: "F50".parse().unwrap(), {"430": "F50"});
}

#[test]
fn i420_has_traffic_type_rules_and_three_subcategory_bits() {
    let (gatoat, fr1fr2) = (TrafficType::OperationalAirTraffic, FlightRules::Visual);
    for (octets, [sp3, sp2, sp1]) in
        [("0110 98", [1, 0, 0]), ("0110 94", [0, 1, 0]), ("0110 92", [0, 0, 1])]
    {
        pin032!(octets, flight_category: FlightCategory { gatoat, fr1fr2, sp3, sp2, sp1, spare: 0 },
            {"420": {"GATOAT": 2, "FR1FR2": 1, "SP3": sp3, "SP2": sp2, "SP1": sp1}});
    }
    assert_codes!(TrafficType: Unknown = 0, GeneralAirTraffic = 1, OperationalAirTraffic = 2,
        NotApplicable = 3);
    assert_codes!(FlightRules: Instrument = 0, Visual = 1, NotApplicable = 2, ControlledVisual = 3);
}

#[test]
fn i480_counts_quarters_of_a_flight_level_without_a_sign() {
    for (octets, level) in [("0102 0579", 350.25), ("0102 ffff", 16383.75)] {
        pin032!(octets,
            current_cleared_flight_level: CurrentClearedFlightLevel::new(level).unwrap(),
            {"480": level});
    }
}

#[test]
fn i490_is_centre_then_position() {
    pin032!("010180 83c7", current_control_position: CurrentControlPosition { cen: 131, pos: 199 },
        {"490": {"CEN": 131, "POS": 199}});
}

#[test]
fn i435_is_a_letter() {
    pin032!("010120 'J'", wake_turbulence_category: WakeTurbulenceCategory::SUPER, {"435": 74});
    assert_codes!(WakeTurbulenceCategory: LIGHT = b'L', MEDIUM = b'M', HEAVY = b'H', SUPER = b'J');
}

#[test]
fn i460_lists_codes_digit_by_digit() {
    let code = |[oct1, oct2, oct3, oct4]: [u8; 4]| SsrCode { oct1, oct2, oct3, oct4, spare: 0 };
    pin032!("010110 02 029c 0fac",
        allocated_ssr_codes: [[1, 2, 3, 4], [7, 6, 5, 4]].map(code).into(),
    {"460": [
        {"OCT1": 1, "OCT2": 2, "OCT3": 3, "OCT4": 4},
        {"OCT1": 7, "OCT2": 6, "OCT3": 5, "OCT4": 4},
    ]});
}

#[test]
fn i500_ifi_has_a_number_of_27_bits() {
    pin_subfield!("80 85f5e0ff", ifi: Ifi { typ: FlightIdType::Unit2, nbr: 99_999_999, spare: 0 },
        {"IFI": {"TYP": 2, "NBR": 99999999}});
    assert_codes!(FlightIdType: PlanNumber = 0, Unit1 = 1, Unit2 = 2, Unit3 = 3);
}

#[test]
fn i500_rvp_has_rvsm_above_the_priority() {
    pin_subfield!("40 05", rvp: Rvp { rvsm: Rvsm::Exempt, hpr: Hpr::HighPriority, spare: 0 },
        {"RVP": {"RVSM": 2, "HPR": 1}});
    assert_codes!(Rvsm: Unknown = 0, Approved = 1, Exempt = 2, NotApproved = 3);
    assert_codes!(Hpr: NormalPriority = 0, HighPriority = 1);
}

#[test]
fn i500_rds_is_two_digits_and_a_letter() {
    let [nu1, nu2, ltr] = ["1", "6", "L"].map(|text| text.parse().unwrap());
    pin_subfield!("20 '16L'", rds: Rds { nu1, nu2, ltr },
        {"RDS": {"NU1": "1", "NU2": "6", "LTR": "L"}});
}

#[test]
fn i500_tod_lists_times() {
    let time = |typ, day, [hor, min, sec]: [u8; 3], avs| FlightTime {
        typ,
        day,
        hor,
        min,
        avs,
        sec,
        ..Default::default()
    };
    let times = [
        time(FlightTimeType::PREDICTED_LANDING_TIME, Day::Tomorrow, [23, 58, 41], Avs::Available),
        time(FlightTimeType::ESTIMATED_TAKE_OFF_TIME, Day::Yesterday, [6, 7, 0], Avs::NotAvailable),
    ];
    pin_subfield!("10 02 4c173a29 12060780", tod: times.into(), {"TOD": [
        {"TYP": 9, "DAY": 2, "HOR": 23, "MIN": 58, "AVS": 0, "SEC": 41},
        {"TYP": 2, "DAY": 1, "HOR": 6, "MIN": 7, "AVS": 1, "SEC": 0},
    ]});
    assert_codes!(Day: Today = 0, Yesterday = 1, Tomorrow = 2, Invalid = 3);
    assert_codes!(FlightTimeType:
        SCHEDULED_OFF_BLOCK_TIME = 0,
        ESTIMATED_OFF_BLOCK_TIME = 1,
        ESTIMATED_TAKE_OFF_TIME = 2,
        ACTUAL_OFF_BLOCK_TIME = 3,
        PREDICTED_TIME_AT_RUNWAY_HOLD = 4,
        ACTUAL_TIME_AT_RUNWAY_HOLD = 5,
        ACTUAL_LINE_UP_TIME = 6,
        ACTUAL_TAKE_OFF_TIME = 7,
        ESTIMATED_TIME_OF_ARRIVAL = 8,
        PREDICTED_LANDING_TIME = 9,
        ACTUAL_LANDING_TIME = 10,
        ACTUAL_TIME_OFF_RUNWAY = 11,
        PREDICTED_TIME_TO_GATE = 12,
        ACTUAL_ON_BLOCK_TIME = 13,
    );
}

#[test]
fn i500_sts_has_occupancy_above_availability() {
    pin_subfield!("04 60", sts: Sts { emp: Emp::Occupied, avl: Avl::Unknown, spare: 0 },
        {"STS": {"EMP": 1, "AVL": 2}});
    assert_codes!(Emp: Empty = 0, Occupied = 1, Unknown = 2, Invalid = 3);
    assert_codes!(Avl: Available = 0, NotAvailable = 1, Unknown = 2, Invalid = 3);
}

#[test]
fn i500_has_three_texts_and_the_last_needs_a_second_octet_of_presence_bits() {
    pin_subfield!("08 'B42   '", ast: "B42".parse().unwrap(), {"AST": "B42"});
    pin_subfield!("02 'VEBIT3W'", sid: "VEBIT3W".parse().unwrap(), {"SID": "VEBIT3W"});
    pin_subfield!("0180 'BIG1H  '", star: "BIG1H".parse().unwrap(), {"STAR": "BIG1H"});
}

#[test]
fn re_is_frn_21() {
    pin032!("010102 03 8001", reserved_expansion_field: [0x80, 0x01].into(), {"RE": "8001"});
}
