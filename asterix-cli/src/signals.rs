//! The signals by which people and systems end a run.

use std::ffi::c_int;

use signal_hook::consts::{SIGINT, SIGTERM};

/// Ctrl-C, SIGTERM, and the SIGHUP of a closed terminal unless `nohup` has asked to ignore it.
pub fn ending() -> Vec<c_int> {
    let mut signals = vec![SIGINT, SIGTERM];
    #[cfg(unix)]
    signals.extend((!is_hangup_ignored()).then_some(signal_hook::consts::SIGHUP));
    signals
}

#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal_hook::consts::SIGHUP - 1) & 1 == 1,
        // Only Linux tells without `unsafe`, but `nohup` also takes the terminal away.
        None => !std::io::stderr().is_terminal(),
    }
}
