//! A live run: it listens until a signal comes or its time is up.

use std::ffi::c_int;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use asterix_io::{Listener, Stopper, Summary};

use super::reader::pass_on;
use super::{Console, Event, InputArgs, InputError, InputInfo, InputKind, InputProblem};
use super::{endpoint, is_url};
use crate::output::die_of;
use crate::signals;

/// How soon a signal is noticed.
const POLL: Duration = Duration::from_millis(50);
/// How long a run has to end cleanly before another signal kills it.
const GRACE: Duration = Duration::from_secs(1);

pub(super) fn read<B>(
    args: &InputArgs,
    console: &Console,
    summary: &mut Summary,
    mut handler: impl FnMut(Event<'_>) -> ControlFlow<B>,
) -> Result<Option<B>, InputError> {
    let stopper = stop_on_signal()
        .map_err(|error| InputProblem::from(error).at(&args.inputs[0].to_string_lossy()))?;
    let mut listener = open(args)?;
    let stopper = stopper.get_or_init(|| listener.stopper()).clone();
    if let Some(duration) = args.duration {
        thread::spawn(move || {
            thread::sleep(duration);
            stopper.stop();
        });
    }
    let feeds = listener.endpoints().iter();
    let feeds: Vec<_> = feeds.map(|it| InputInfo::new(it.to_string(), InputKind::Live)).collect();
    for InputInfo { name, .. } in &feeds {
        let verb = if name.starts_with("tcp:") { "connected to" } else { "listening on" };
        console.say(format_args!("{verb} {name}"));
    }

    let mut flow = feeds.iter().try_for_each(|feed| handler(Event::Begin(feed)));
    let (mut result, mut has_warned) = (Ok(()), false);
    while flow.is_continue() {
        match listener.next_event() {
            Some(Ok(asterix_io::Event::Note(note))) if !note.is_fault() => console.say(note),
            // The summary has the figures, but may be days away.
            Some(Ok(asterix_io::Event::Note(_))) if !std::mem::replace(&mut has_warned, true) => {
                console.say("warning: data is being lost; the closing summary will say how much");
            }
            Some(Ok(event)) => flow = pass_on(event, || true, &mut handler),
            Some(Err(error)) => result = Err(error),
            None => break,
        }
    }
    summary.merge(listener.summary());
    result?;
    let end = || feeds.iter().try_for_each(|feed| handler(Event::End(feed))).break_value();
    Ok(flow.break_value().or_else(end))
}

fn open(args: &InputArgs) -> Result<Listener, InputError> {
    if let Some(file) = args.inputs.iter().find(|input| !is_url(input)) {
        return Err(InputProblem::LiveAmongFiles.at(&file.to_string_lossy()));
    }
    let feeds = args.inputs.iter().map(|url| endpoint(url, args.interface.as_deref()));
    Ok(Listener::open_with(&feeds.collect::<Result<Vec<_>, _>>()?, &args.options())?)
}

/// From now on a signal stops the listener that is put in the cell. If it is not there yet, or a
/// second signal finds the run stuck, the program dies.
fn stop_on_signal() -> io::Result<Arc<OnceLock<Stopper>>> {
    let (received, stopper) = (Arc::new(AtomicUsize::new(0)), Arc::new(OnceLock::new()));
    for signal in signals::ending() {
        signal_hook::flag::register_usize(signal, Arc::clone(&received), signal as usize)?;
    }
    let cell = Arc::clone(&stopper);
    thread::spawn(move || {
        let next_signal = || loop {
            match received.load(Relaxed) {
                0 => thread::sleep(POLL),
                signal => return signal as c_int,
            }
        };
        next_signal();
        if let Some(stopper) = stopper.get() {
            Stopper::stop(stopper);
            // `timeout` sends its one signal twice.
            thread::sleep(GRACE);
            received.store(0, Relaxed);
        }
        die_of(next_signal());
    });
    Ok(cell)
}
