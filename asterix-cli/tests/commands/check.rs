//! `asterix check`.

use serde_json::json;

use crate::program::{STATUS, octets, run};
use crate::reports::{NORMAL, captured, recording, service, system, without};

#[test]
fn sound_records_give_only_the_count() {
    let output = run("check", STATUS).succeeded();
    assert_eq!(
        (&*output.stdout, &*output.stderr),
        ("checked 1 record: 0 errors, 0 warnings\n", "")
    );
    let output = run("check --format json", STATUS).succeeded();
    assert_eq!(
        (&*output.stdout, &*output.stderr),
        ("", "checked 1 record: 0 errors, 0 warnings\n")
    );
}

#[test]
fn an_error_fails_and_has_its_place() {
    let output = run(
        "check --format json",
        recording(&[captured(5, without("110", service(1, 0, NORMAL)))]),
    );
    let [finding] = &mut output.json()[..] else { panic!("{}", output.stdout) };
    assert!(finding["message"].take().as_str().unwrap().contains("Service Status"));
    // The file's header, the packet's, Ethernet, IP, UDP and the block's.
    let offset = 24 + 16 + 14 + 20 + 8 + 3;
    let expected = json!({
        "severity": "error", "item": "I023/110", "message": null, "input": "standard input", "cat": 23,
        "rule": "presence", "edition": "1.3", "block": 0, "offset": offset, "time": 1_728_000_005, "source": "127.0.0.1:8600",
    });
    assert_eq!((output.status, &*finding), (1, &expected));
}

#[test]
fn warnings_alone_pass() {
    let findings = run("check --format json", recording(&[without("070", service(1, 0, NORMAL))]))
        .succeeded()
        .json();
    assert_eq!([&findings[0]["severity"], &findings[0]["item"]], ["warning", "I023/070"]);
}

#[test]
fn a_finding_about_a_whole_block_has_no_item() {
    let mut line = system(1, 0, json!({}));
    line["block"] = json!(0);
    for input in [recording(&[line.clone(), line]), b"170003".to_vec()] {
        let findings = run("check --format json", input).succeeded().json();
        let [finding] = &findings[..] else { panic!("{findings:?}") };
        assert_eq!(
            [&finding["severity"], &finding["item"], &finding["offset"]],
            [&json!("warning"), &json!(null), &json!(0)]
        );
    }
}

#[test]
fn damage_is_one_error_each() {
    let input = octets(&format!("{STATUS} 1700058001 170002{}", "00".repeat(100_000)));
    let output = run("check --format json --input raw", input);
    output.assert_failed(1, "checked 1 record: 2 errors, 0 warnings");
    let places: Vec<_> =
        output.json().iter().map(|it| json!([it["rule"], it["item"], it["offset"]])).collect();
    assert_eq!(places, [json!(["damage", "I023/010", 15]), json!(["damage", null, 17])]);
}

#[test]
fn text_groups_repeats_although_their_values_differ() {
    let lines: Vec<_> = (0..3000).map(|second| service(1, 86_400 + second, NORMAL)).collect();
    let output = run("check", recording(&lines)).succeeded();
    let text: Vec<_> = output.stdout.lines().collect();
    assert!(text[0].starts_with("warning: I023/070: Time of Day is 86400 s"), "{}", text[0]);
    let rest = [
        "  in standard input, offset 3",
        "  and 2999 more times with this or other values, last in standard input, offset 47987",
        "",
        "checked 3000 records: 0 errors, 3000 warnings",
    ];
    assert_eq!(text[1..], rest);
}

#[test]
fn text_groups_findings_that_quote_different_strings() {
    let miniplan = |callsign: String| json!({"cat": 32, "items": {"400": callsign}});
    let lines: Vec<_> = ('a'..='z').map(|letter| miniplan(format!("{letter} {letter}x"))).collect();
    let output = run("check", recording(&lines));
    assert_eq!(output.stdout.matches("I032/400").count(), 1, "{}", output.stdout);
}

#[test]
fn text_keeps_a_missing_item_apart_from_a_forbidden_one() {
    let mut forbidden = service(1, 0, NORMAL);
    forbidden["items"]["000"] = json!(3);
    let output = run("check", recording(&[without("110", service(1, 0, NORMAL)), forbidden]));
    assert_eq!(output.stdout.matches("error: I023/110").count(), 2, "{}", output.stdout);
}
