//! `--format html` and the live page. `cargo test -- --ignored` runs those that need Chromium.

use serde_json::json;
use tempfile::NamedTempFile;

use super::browser::Browser;
use super::options::file;
use super::sample;
use super::serve::{AWKWARD_STATIONS, Server, eventually};
use crate::program::{run, run_with};
use crate::reports::{FAILED, NORMAL, captured, recording, running, system, with};

fn open(page: &str) -> (Browser, NamedTempFile) {
    let file = tempfile::Builder::new().suffix(".html").tempfile().unwrap();
    std::fs::write(&file, page).unwrap();
    (Browser::open(&format!("file://{}", file.path().display())), file)
}

/// 200 stations that report every six hours for a month, of which each third fails now and then.
fn month() -> String {
    let report = |round: u32, sic: u32| {
        let state = u8::from(sic.is_multiple_of(3) && (round * 7 + sic).is_multiple_of(11));
        let state = json!({"100": {"NOGO": 0, "OPS": 0, "SSTAT": state}});
        captured(round * 21_600, system(sic as u8, round % 4 * 21_600, state))
    };
    let lines =
        Vec::from_iter((0..=120).flat_map(|round| (0..200).map(move |sic| report(round, sic))));
    let station =
        |sic| format!("[[station]]\nsac = 1\nsic = {sic}\nname = \"Site {sic}\"\nperiod = 21600\n");
    let stations = file(&String::from_iter((0..200).map(station)));
    run_with("status --format html --expect", &[stations.path()], recording(&lines))
        .succeeded()
        .stdout
}

#[test]
fn the_report_has_every_figure_and_refers_to_nothing_outside() {
    let page = sample::status(" --format html").succeeded().stdout;
    for part in ["Harbour", "88.33 %", "Longest gap", " a second", "state: Normal → Failed"] {
        assert!(page.contains(part), "{part}");
    }
    for part in ["http", "src=", "url(", "@import", "<script"] {
        assert!(!page.contains(part), "{part}");
    }
}

#[test]
fn names_and_designators_stay_text() {
    let report = recording(&[with("020", json!("<A>&\""), running(1, 0))]);
    let stations = file(AWKWARD_STATIONS);
    let page =
        run_with("status --format html --expect", &[stations.path()], report).succeeded().stdout;
    assert!(
        page.contains("&#60;b id=&#34;x&#34;&#62;N") && page.contains("(&#60;A&#62;&#38;&#34;)")
    );
    assert!(!page.contains("<A>") && !page.contains("<b id"));
}

#[test]
fn an_empty_input_gives_a_page_that_says_so() {
    assert!(
        run("status --format html", "")
            .succeeded()
            .stdout
            .contains("CRITICAL: no station has reported")
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_sample_is_drawn_to_scale_and_needs_no_colour() {
    let (mut browser, _file) = open(&sample::status(" --format html").succeeded().stdout);
    browser.screenshot("network.png", 1000);
    assert_eq!(browser.value("performance.getEntriesByType('resource').length"), 0);
    // Station 3 fails from minute 12 to minute 19 of 60.
    let outage = browser.value("document.querySelector('#station-0-3 path.critical').getBBox().x");
    assert!((198.0..=202.0).contains(&outage.as_f64().unwrap()), "{outage}");
    let mut height =
        |class| browser.value(&format!("document.querySelector('path.{class}').getBBox().height"));
    assert_eq!(["ok", "warning", "critical"].map(&mut height), [3, 7, 12]);

    assert!(!browser.text().contains("Total messages received"));
    browser.value("document.querySelector('#station-0-10 summary').click()");
    assert!(browser.text().contains("Total messages received"));
    browser.call("Emulation.setEmulatedVisionDeficiency", json!({"type": "achromatopsia"}));
    browser.screenshot("without-colour.png", 1600);
}

#[test]
#[ignore = "needs Chromium"]
fn a_month_of_200_stations_stays_small_and_fits_the_width() {
    let page = month();
    assert!(page.len() < 1 << 20, "{}", page.len());
    let (mut browser, _file) = open(&page);
    browser.screenshot("month.png", 1400);
    assert_eq!(browser.value("document.querySelectorAll('article').length"), 200);
    assert_eq!(browser.value("document.documentElement.scrollWidth <= innerWidth"), true);
    assert!(browser.text().contains("The latest 1000 of "));
}

#[test]
#[ignore = "needs Chromium"]
fn the_live_page_follows_the_feed_and_says_when_it_has_lost_the_program() {
    let server = Server::live();
    server.report(NORMAL);
    let mut browser = Browser::open(&format!("http://{}/", server.address));
    assert!(browser.text().contains("1 station, all well"));
    assert!(browser.text().contains(r#"<b id="x">N</b> & 'S'"#));
    browser.value("document.querySelector('details').open = false");
    server.report(FAILED);
    eventually(|| browser.text().contains("1 critical"));
    assert_eq!(browser.value("document.querySelector('details').open"), false);
    assert!(!browser.text().contains("Connection lost"));
    drop(server);
    eventually(|| browser.text().contains("Connection lost"));
    browser.screenshot("lost.png", 500);
}
