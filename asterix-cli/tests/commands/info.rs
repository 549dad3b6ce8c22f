//! `asterix info`.

use serde_json::json;

use crate::made_up::{DAMAGED, Folder, NEW, OLD, block};
use crate::program::run;

#[test]
fn text_has_the_form_the_span_and_a_row_for_each_sender_and_category() {
    // 23:59:58 from 1/2; then 00:00:02 from 3/4 and from 1/2 in one block; an unknown category.
    let input = "170009 900102a8bf00  17000f 900304000100 900102000100  c70004ab";
    let expected = "\
standard input: hex
from 23:59:58.000 to 00:00:02.000 (4.000 s, by the records' times)

SAC/SIC  category  edition  blocks  records  records/s  damaged
-        CAT199    no spec       1        -          -        0
1/2      CAT023    1.3           2        2      0.500        0
3/4      CAT023    1.3           1        1      0.250        0
total                            3        3      0.750        0
";
    assert_eq!(run("info", input).succeeded().stdout, expected);
}

#[test]
fn json_has_the_judged_edition_the_damage_and_the_times_of_the_capture() {
    let line = |(second, records): (usize, &str)| {
        format!(
            "{}\n",
            json!({"cat": 200, "time": 1_700_000_000 + second, "raw": &block(records).trim()[6..]})
        )
    };
    let other = NEW.replace("0102", "0304");
    let lines: String =
        [OLD; 7].into_iter().chain([DAMAGED, &other]).enumerate().map(line).collect();
    let capture = run("encode --output pcap", lines).succeeded().octets;
    let output = Folder::with_editions().run("info --format json --specs specs", capture);
    let lines = output.json();
    assert_eq!((output.status, lines.len()), (1, 4));
    assert_eq!(
        lines[0],
        json!({"type": "input", "input": "standard input", "form": "pcap", "gzip": false})
    );
    let old = json!({
        "type": "sender", "sac": 1, "sic": 2, "cat": 200, "edition": "1.0",
        "blocks": 8, "records": 7, "damaged": 1, "rate": 0.875,
        "first": 1_700_000_000, "last": 1_700_000_007, "seconds": 7.0,
    });
    assert_eq!(lines[1], old);
    assert_eq!([&lines[2]["edition"], &lines[3]["records"]], [&json!("2.0"), &json!(8)]);
}

#[test]
fn an_empty_input_has_nothing() {
    let text = run("info", "").succeeded().stdout;
    assert!(
        text.contains("no times\n") && text.ends_with(" 0        0          -        0\n"),
        "{text}"
    );
}

#[test]
fn no_rate_is_taken_over_the_span_of_another_clock() {
    let folder = Folder::new();
    let line = |time| format!("{}\n", json!({"cat": 23, "time": time, "raw": "800304"}));
    let lines = line(1_700_000_000) + &line(1_700_000_001);
    folder.write("a.pcap", run("encode --output pcap", lines).succeeded().octets);
    // From 1/2, four seconds apart.
    folder.write("b.hex", "170009 900102000100 170009 900102000300");
    let lines = folder.run("info --format json a.pcap b.hex", "").succeeded().json();
    let rates = Vec::from_iter(lines[2..].iter().map(|it| it["rate"].clone()));
    assert_eq!(rates, [json!(0.5), json!(2.0), json!(null)]);
}
