//! Prints the results as the Markdown tables of `docs/performance.md`.

use crate::race::{
    HAND_DECODE, HAND_ENCODE, ITERATOR, RASTERIX_DECODE, RASTERIX_ENCODE, REUSED, SLICE, Times, VEC,
};

/// The times without LTO, and with it.
pub type Builds = [Times; 2];

/// Each of our loops, with its hand-written and its rasterix counterpart.
pub const LOOPS: [(&str, &str, &str); 4] = [
    (REUSED, HAND_DECODE, RASTERIX_DECODE),
    (ITERATOR, HAND_DECODE, RASTERIX_DECODE),
    (VEC, HAND_ENCODE, RASTERIX_ENCODE),
    (SLICE, HAND_ENCODE, RASTERIX_ENCODE),
];

pub fn against_hand_written(builds: &Builds) {
    head(
        "Against hand-written code",
        &["CAT023", "million records a second", "time ÷ hand-written"],
    );
    for (ours, by_hand, _) in LOOPS {
        let rate = cell(builds, 0, |times| 1e3 / time(times, 23, ours));
        let ratio = cell(builds, 2, |times| time(times, 23, ours) / time(times, 23, by_hand));
        row(&[ours, &rate, &ratio]);
    }
}

pub fn against_rasterix(builds: &Builds) {
    head("Against rasterix", &["rate ÷ rasterix's", "CAT023", "CAT025", "CAT032"]);
    for (ours, _, theirs) in LOOPS {
        let [cat023, cat025, cat032] = [23, 25, 32].map(|category| {
            cell(builds, 1, |times| time(times, category, theirs) / time(times, category, ours))
        });
        row(&[ours, &cat023, &cat025, &cat032]);
    }
}

pub fn time(times: &Times, category: u8, contender: &str) -> f64 {
    times[&(category, contender.to_owned())]
}

/// A figure without LTO, and in brackets with it.
pub fn cell(builds: &Builds, decimals: usize, figure: impl Fn(&Times) -> f64) -> String {
    let [plain, lto] = builds.each_ref().map(figure);
    format!("{plain:.decimals$} ({lto:.decimals$})")
}

pub fn head(title: &str, columns: &[&str]) {
    println!("\n## {title}\n");
    row(columns);
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}
