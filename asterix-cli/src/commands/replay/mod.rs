//! `asterix replay`: sends the datagrams of recordings again, at their recorded pace.

mod pace;

use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use asterix_io::{Error, ErrorKind, Sender};
use indicatif::ProgressBar;

use self::pace::{Pace, UNTIMED_GAP};
use crate::failure::{Failure, Verdict};
use crate::input::{Console, InputArgs, InputFile, Summary, Time};
use crate::input::{advise, endpoint, paths_or_stdin};
use crate::output::OutputProblem;
use crate::repeats::{MessageKind, Throttle};
use crate::words::count;

/// How often the bar moves while a datagram is awaited.
const REFRESH: Duration = Duration::from_millis(200);

#[derive(Clone, Debug, clap::Args)]
#[command(mut_arg("inputs", |inputs| inputs.help("Recordings, or `-` or nothing for standard input")))]
#[command(mut_arg("prefix", |it| it.help("Expect N octets before the blocks; they are sent too")))]
#[command(mut_arg("trailer", |it| it.help("Expect N octets after the blocks; they are sent too")))]
pub struct ReplayArgs {
    /// Where to send the datagrams
    #[arg(short = 'o', value_name = "udp://ADDRESS:PORT")]
    destination: PathBuf,

    /// How many times faster than recorded, such as 10 or 0.5
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = speed)]
    speed: f64,

    #[command(flatten)]
    input: InputArgs,
}

fn speed(text: &str) -> Result<f64, &'static str> {
    let speed = text.parse().ok().filter(|speed: &f64| speed.is_finite() && *speed > 0.0);
    speed.ok_or("expected a number above 0")
}

pub fn run(args: &ReplayArgs, console: &Console) -> Result<Verdict, Failure> {
    let name = args.destination.display().to_string();
    let sender = endpoint(&args.destination, args.input.interface.as_deref())
        .and_then(|destination| Sender::open(&destination))
        .map_err(|error| OutputProblem::from(error).at(&name))?;
    let bar = console.clock_bar(|| duration(args));
    let mut errors = Throttle::new(console.clone());
    let (mut start, mut sent, mut has_untimed) = (None, 0, false);
    let summary = read(args, |step| {
        match step {
            Step::Datagram { payload, time, due } => {
                if time.is_none() && !std::mem::replace(&mut has_untimed, true) {
                    let gap = scale(UNTIMED_GAP, args.speed);
                    console.say(format_args!(
                        "warning: the input has no times; sending every {gap:?}"
                    ));
                }
                wait(*start.get_or_insert_with(Instant::now), due, &bar);
                sender.send(payload).map_err(|error| OutputProblem::from(error).at(&name))?;
                sent += 1;
            }
            Step::Damage(error)
                if errors.admits(MessageKind::of(None, &error.kind().to_string())) =>
            {
                errors.say(format_args!("error: {error}"));
            }
            Step::Damage(_) => {}
        }
        Ok(())
    });
    bar.finish_and_clear();
    let seconds = start.map_or(0.0, |start| start.elapsed().as_secs_f64());
    errors.note("error").into_iter().for_each(|note| console.say(note));
    console.say(format_args!("sent {} in {seconds:.1} s", count(sent, "datagram")));
    let summary = summary?;
    let notes = summary.notes();
    notes.iter().for_each(|note| console.say(advise(note)));
    let is_faulty = summary.damage() > 0 || notes.iter().any(|note| note.is_fault());
    Ok(if is_faulty { Verdict::Faulty } else { Verdict::AllWell })
}

enum Step<'a> {
    /// It is `due` this long after the first.
    Datagram {
        payload: &'a [u8],
        time: Option<Time>,
        due: Duration,
    },
    Damage(Error),
}

fn read(
    args: &ReplayArgs,
    mut take: impl FnMut(Step<'_>) -> Result<(), Failure>,
) -> Result<Summary, Failure> {
    let (mut summary, mut pace) = (Summary::default(), Pace::default());
    for path in paths_or_stdin(&args.input.inputs) {
        let file = InputFile::open(path)?;
        let mut reader = file.reader(&args.input.options(), &Console::silent());
        pace.begin_input();
        while let Some(datagram) = reader.next_datagram() {
            match datagram {
                Ok(datagram) => {
                    let (payload, time) = (datagram.payload(), datagram.origin().time);
                    take(Step::Datagram {
                        payload,
                        time,
                        due: scale(pace.next(time), args.speed),
                    })?;
                }
                Err(error) if error.is_fatal() => return Err(Failure::Input(error.into())),
                Err(error) => match error.kind() {
                    // The summary has the faults of a whole input.
                    ErrorKind::Fault(_) | ErrorKind::Damage(asterix_io::Cause::Continued) => {}
                    _ => take(Step::Damage(error))?,
                },
            }
        }
        summary.merge(reader.summary());
    }
    Ok(summary)
}

/// How long the replay will take, if the inputs can be read twice.
fn duration(args: &ReplayArgs) -> Option<Duration> {
    if args.input.has_pipe() || paths_or_stdin(&args.input.inputs).any(|it| it == Path::new("-")) {
        return None;
    }
    let mut longest = Duration::ZERO;
    let read = read(args, |step| {
        if let Step::Datagram { due, .. } = step {
            longest = longest.max(due);
        }
        Ok(())
    });
    read.ok().map(|_| longest)
}

fn scale(recorded: Duration, speed: f64) -> Duration {
    Duration::try_from_secs_f64(recorded.as_secs_f64() / speed).unwrap_or(Duration::MAX)
}

fn wait(start: Instant, due: Duration, bar: &ProgressBar) {
    loop {
        let elapsed = start.elapsed();
        bar.set_position(elapsed.min(due).as_millis() as u64);
        match due.checked_sub(elapsed) {
            Some(left) => thread::sleep(left.min(REFRESH)),
            None => return,
        }
    }
}
