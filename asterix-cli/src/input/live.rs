//! A live run: it listens until a signal comes or its time is up.

use std::io;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use asterix_io::{Listener, Stopper, Summary};

use super::reader::pass_on;
use super::{Console, Event, InputArgs, InputError, InputInfo, InputKind, InputProblem};
use super::{endpoint, is_url};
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
    let mut listener = open(args)?;
    let feeds = listener.endpoints().iter();
    let feeds: Vec<_> = feeds.map(|it| InputInfo::new(it.to_string(), InputKind::Live)).collect();
    stop_on_signal(listener.stopper(), args.duration)
        .map_err(|error| InputProblem::from(error).at(&feeds[0].name))?;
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

fn stop_on_signal(stopper: Stopper, duration: Option<Duration>) -> io::Result<()> {
    let [has_come, is_fatal] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    for signal in signals::ending() {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&is_fatal))?;
        signal_hook::flag::register(signal, Arc::clone(&has_come))?;
    }
    let (start, duration) = (Instant::now(), duration.unwrap_or(Duration::MAX));
    thread::spawn(move || {
        while !has_come.load(Relaxed) && start.elapsed() < duration {
            thread::sleep(POLL.min(duration.saturating_sub(start.elapsed())));
        }
        stopper.stop();
        // A run stuck on its output must be killable, but `timeout` sends its one signal twice.
        thread::sleep(GRACE);
        is_fatal.store(true, Relaxed);
    });
    Ok(())
}
