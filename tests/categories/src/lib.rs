//! What the test programs share: a notation and a comparison for octets, and usual records that keep every rule.
//!
//! All octets in these tests are worked out from the standards, never taken from the encoder.

/// Reads pairs of hex digits, and text between single quotes: `"01 40 'SWR188 '"`.
pub fn octets(notation: &str) -> Vec<u8> {
    let mut octets = Vec::new();
    for (index, part) in notation.split('\'').enumerate() {
        if index % 2 == 1 {
            octets.extend(part.bytes());
            continue;
        }
        for word in part.split_whitespace() {
            let pair = |at| u8::from_str_radix(&word[at..at + 2], 16).expect("hex digits");
            octets.extend((0..word.len()).step_by(2).map(pair));
        }
    }
    octets
}

/// CAT, LEN and then the records, which are in the notation of [`octets`].
pub fn block(category: u8, records: &str) -> Vec<u8> {
    let body = octets(records);
    let len = u16::try_from(3 + body.len()).expect("a block that LEN can hold");
    [&[category][..], &len.to_be_bytes(), &body].concat()
}

/// Whether `output` is `input` but for FSPECs that end sooner: `a1 01 00` may become `a0`.
pub fn same_but_for_padding(mut input: &[u8], output: &[u8]) -> bool {
    for &octet in output {
        input = match input {
            [same, rest @ ..] if *same == octet => rest,
            [with_fx, rest @ ..] if *with_fx == octet | 1 => {
                let empty = rest.iter().take_while(|&&octet| octet == 1).count();
                let [0, rest @ ..] = &rest[empty..] else { return false };
                rest
            }
            _ => return false,
        };
    }
    input.is_empty()
}

/// CAT023: items 010, 000, 070, 100 and 200.
pub const STATION_STATUS: &str = "da  19c9 01 123456 1178 fa";
/// CAT023: items 010, 000, 015, 070, 101 and 110.
pub const SERVICE_STATUS: &str = "f580  19c9 02 52 123456 052114 08";
/// CAT023: items 010, 000, 015, 070, and 120 with four counters.
pub const SERVICE_STATISTICS: &str =
    "f140  19c9 03 52 123456  04 000000000001 018000000002 030000010000 048000020000";

/// CAT025: every item but 140, with four error codes and four components.
pub const SYSTEM_STATUS: &str = "ffdc  19c9 02 0a0b0c 07 c70e700444c2 123456 0520  04 03050608
    04 010205 030402 050600 ffff00  03abcd  40000000 c0000000  06c1";
/// CAT025: items 010, 000, 015, 070, and 140 with four counters.
pub const SYSTEM_STATISTICS: &str =
    "d520  19c9 06 07 123456  04 000000000001 018000000002 030000010000 048000020000";

/// CAT032 from an FPPS: every item but 050, with four SSR codes and every subfield of 500.
pub const MINIPLAN: &str = "fdfffa  19c9 0102 1a07 11 123456 0abc
    029c 'SWR188 ' 1234 48 'LSZH' 'EGLL' 0578
    0307 'A320' 'M'  04 029c 0fac 0053 0e00
    ff80 40bc614e 02 '16L' 02 4c173a29 12060780 'B42   ' 60 'VEBIT3W' 'ALESO1H'
    03 8001";
/// CAT032 from an SDPS: items 010, 018, 035, 020, and 050 with three slave tracks.
pub const END_OF_CORRELATION: &str = "ba  19c9 1a07 13 123456  010003 020005 030007 040008";

/// Each of the above with its category.
pub const USUAL_RECORDS: [(u8, &str); 7] = [
    (23, STATION_STATUS),
    (23, SERVICE_STATUS),
    (23, SERVICE_STATISTICS),
    (25, SYSTEM_STATUS),
    (25, SYSTEM_STATISTICS),
    (32, MINIPLAN),
    (32, END_OF_CORRELATION),
];

/// Runs the examples of the README and the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../README.md")]
    struct Readme;

    #[doc = include_str!("../../../docs/library.md")]
    struct Library;

    #[doc = include_str!("../../../docs/editions.md")]
    struct Editions;
}
