//! Removes the draft of an output file when a signal kills the run, since no destructor runs then.

use std::ffi::c_int;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread;

static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C, SIGTERM and SIGHUP remove the draft before they kill. If they cannot be caught,
/// they only kill.
pub fn discard_draft_on_signal() {
    #[cfg(unix)]
    {
        let ending = crate::signals::ending();
        let Ok(mut signals) = signal_hook::iterator::Signals::new(&ending) else {
            return;
        };
        for signal in ending {
            let _ = signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED));
        }
        thread::spawn(move || signals.forever().for_each(die_of));
    }
}

/// Removes the draft, and ends the program as the signal would have.
pub fn die_of(signal: c_int) {
    let draft = DRAFT.lock();
    if let Ok(Some(draft)) = draft.as_deref() {
        let _ = std::fs::remove_file(draft);
    }
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

pub(super) fn note_draft(path: &Path) {
    *DRAFT.lock().expect("no thread has panicked") = Some(path.to_owned());
}

/// Makes a signal wait until the value is dropped, and never returns if one has come already:
/// Ctrl-C also ends the program that feeds a pipe, and that must not pass for the end of the input.
pub(super) fn hold_off() -> impl Drop {
    while INTERRUPTED.load(SeqCst) {
        thread::park();
    }
    DRAFT.lock().expect("no thread has panicked")
}
