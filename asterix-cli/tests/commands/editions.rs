//! Judging which edition a sender uses.

use std::io::Write;
use std::net::UdpSocket;
use std::thread;
use std::time::Duration;

use crate::made_up::{ALIKE, DAMAGED, Folder, NEW, OLD, block};
use crate::program::{Output, Running, octets};

fn decode(options: &str, runs: &[(&str, usize)]) -> Output {
    let input: String = runs.iter().map(|(records, times)| block(records).repeat(*times)).collect();
    Folder::with_editions().run(&format!("decode --format json --specs specs{options}"), input)
}

fn editions(output: &Output) -> Vec<String> {
    let mut editions: Vec<_> = output.json().iter().map(|it| it["edition"].to_string()).collect();
    editions.dedup();
    editions.iter().map(|it| it.replace('"', "")).collect()
}

#[test]
fn the_newest_is_kept_without_a_word_where_nothing_speaks_against_it() {
    let output = decode("", &[(ALIKE, 20), (NEW, 3)]).succeeded();
    assert_eq!((editions(&output), &output.stderr[..]), (vec!["2.0".to_owned()], ""));
}

#[test]
fn evidence_further_on_decides_for_the_first_block_too_and_is_said_once() {
    let output = decode("", &[(ALIKE, 300), (OLD, 6), (ALIKE, 400), (OLD, 1)]).succeeded();
    assert_eq!(editions(&output), ["1.0"]);
    let note = "note: CAT200 from 1/2 is read as edition 1.0: \
        edition 1.0 fits better than 2.0, under which 6 of 512 blocks fail\n";
    assert_eq!(output.stderr, note);
}

#[test]
fn values_out_of_range_and_records_without_their_sender_are_evidence() {
    for (record, why) in [("900102 96", "out of range"), ("840102 011005", "lack their SAC/SIC")] {
        let output = decode("", &[(record, 8)]).succeeded();
        assert_eq!(editions(&output), ["1.0"]);
        assert!(output.stderr.contains(why), "{}", output.stderr);
    }
}

#[test]
fn an_edition_that_only_lacks_a_range_does_not_hide_the_finding() {
    let output = Folder::with_editions().run("check --specs specs", block("880102 96").repeat(50));
    assert_eq!((output.status, &output.stderr[..]), (1, ""));
    assert!(output.stdout.contains("I200/050"), "{}", output.stdout);
}

#[test]
fn little_or_weak_evidence_only_names_the_edition_that_fits() {
    for (runs, status) in [(&[(OLD, 4)][..], 1), (&[("a00102 f1", 200)], 0)] {
        let output = decode("", runs);
        output.assert_failed(status, "warning: CAT200 from 1/2 is read as edition 2.0, but");
        assert_eq!(output.stderr.matches("try --edition 200=1.0").count(), 1, "{}", output.stderr);
        assert_eq!(editions(&output), ["2.0"]);
    }
}

#[test]
fn damage_moves_no_choice() {
    // By chance some damaged blocks read under the older edition.
    for runs in [&[(OLD, 6), (NEW, 100)][..], &[(NEW, 100), (OLD, 6)], &[(OLD, 6), (DAMAGED, 100)]]
    {
        let output = decode("", runs);
        assert_eq!(editions(&output), ["2.0"]);
        assert!(!output.stderr.contains("fits better"), "{}", output.stderr);
    }
    assert_eq!(editions(&decode("", &[(DAMAGED, 20), (NEW, 1), (OLD, 10)])), ["1.0"]);
}

#[test]
fn each_sender_has_an_edition_of_its_own() {
    let input = (block(OLD) + &block("820304 0707")).repeat(10);
    let output =
        Folder::with_editions().run("decode --format json --specs specs", input).succeeded();
    assert_eq!(editions(&output), ["1.0", "2.0"].repeat(10));
    assert_eq!(output.stderr.lines().count(), 1);
}

#[test]
fn a_named_edition_is_obeyed_with_a_warning_if_it_fits_badly() {
    for (named, record, better) in [("2.0", OLD, "1.0"), ("1.0", NEW, "2.0")] {
        let output = decode(&format!(" --edition 200={named}"), &[(record, 30)]);
        output.assert_failed(1, &format!("as named, but edition {better} fits better"));
        assert_eq!(editions(&output), [named]);
    }
    assert_eq!(decode(" --edition 200=1.0", &[(OLD, 30)]).succeeded().stderr, "");
}

#[test]
fn failures_beyond_the_look_ahead_end_in_advice() {
    let output = decode("", &[(ALIKE, 512), (OLD, 9)]);
    output.assert_failed(1, "edition 1.0 reads 9 of 9 failed CAT200 blocks: try --edition 200=1.0");
}

#[test]
fn what_is_held_back_keeps_its_order_and_count_ends_within_it() {
    let input = [&block(OLD), "c70004ab\n", &block(DAMAGED), &block(OLD).repeat(9)].concat();
    let output = Folder::with_editions().run("decode --format json --specs specs --count 2", input);
    let blocks: Vec<_> = output.json().iter().map(|line| line["block"].as_u64().unwrap()).collect();
    assert_eq!((output.status, blocks), (1, vec![0, 1, 2, 3]));
}

#[test]
fn a_pipe_that_pauses_is_not_held_back_and_its_edition_is_found_as_it_comes() {
    let folder = Folder::with_editions();
    let mut program = Running::of(folder.command("decode --format json --input hex --specs specs"));
    for edition in ["2.0", "2.0", "2.0", "2.0", "1.0", "1.0"] {
        program.write(&block(OLD));
        let line = program.stdout.line();
        assert!(line.contains(&format!("\"edition\":\"{edition}\"")), "{line}");
    }
    program.end().assert_failed(1, "note: CAT200 from 1/2 is read as edition 1.0");
}

#[test]
fn a_live_feed_is_not_held_back() {
    let folder = Folder::with_editions();
    let program = Running::of(folder.command("decode --specs specs udp://127.0.0.1:0"));
    let address = program.stderr.line().replace("listening on udp://", "");
    UdpSocket::bind("127.0.0.1:0").unwrap().send_to(&octets(block(ALIKE).trim()), address).unwrap();
    assert!(program.stdout.line().starts_with("CAT200 2.0"));
}

#[test]
fn a_pipe_that_trickles_without_a_pause_is_not_held_back() {
    let folder = Folder::with_editions();
    let mut program = Running::of(folder.command("decode --format json --input hex --specs specs"));
    let mut stdin = program.stdin.take().unwrap();
    let trickle = thread::spawn(move || {
        let mut write = |_: &usize| {
            thread::sleep(Duration::from_millis(20));
            stdin.write_all(block(ALIKE).as_bytes()).is_ok()
        };
        (0..500).take_while(&mut write).count()
    });
    program.stdout.line();
    drop(program);
    assert!(trickle.join().unwrap() < 500, "nothing came before the pipe ended");
}

#[test]
fn the_records_of_a_block_that_fails_later_are_suspect() {
    let folder = Folder::with_editions();
    // More than are kept while the block is read to its end.
    for sound in [1, 64, 150] {
        let input = block(&(ALIKE.repeat(sound) + DAMAGED)) + &block(&ALIKE.repeat(sound));
        let output = folder.run("decode --format json --specs specs", &input);
        let marks: Vec<_> = output.json().iter().map(|line| line["suspect"] == true).collect();
        assert_eq!(marks, [vec![true; sound], vec![false; sound + 1]].concat());
        assert_eq!(
            folder.run("encode --specs specs --output hex", output.stdout).succeeded().stdout,
            input
        );
        assert_eq!(
            folder.run("decode --specs specs", &input).stdout.matches("SUSPECT").count(),
            sound
        );
    }
}
