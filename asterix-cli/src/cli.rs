//! The command line.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::commands::{check, decode, encode, info, list, replay, spec, status};
use crate::failure::{Failure, Verdict};
use crate::input::Console;
use crate::output::{Format, Printer, discard_draft_on_signal};
use crate::scan::{self, Consumer, ScanArgs};

/// Decode, encode, check and monitor EUROCONTROL ASTERIX
#[derive(Debug, Parser)]
#[command(
    name = "asterix",
    version,
    after_help = "\
Examples:
  asterix info recording.pcap
  asterix decode recording.pcap
  asterix decode --format json recording.pcap | asterix encode -o blocks.raw
  asterix check recording.pcap
  asterix status udp://239.1.2.3:8600

Exit status:
  0  all well
  1  damaged data, a line that cannot be encoded, a broken rule in `check`, or `status --fail-on`
  2  wrong usage, or an input or output that cannot be used"
)]
enum Command {
    /// Print the records of recordings or live feeds
    #[command(after_help = "\
Examples:
  asterix decode recording.pcap
  asterix decode --format json --cat 23 --edition 23=1.2 recording.raw
  asterix decode --format csv --cat 48 --fields time,010/SAC,090/FL radar.pcap
  echo '17 00 07 c0 14 db 01' | asterix decode
  asterix decode udp://239.1.2.3:8600 --interface eth1 --count 10")]
    Decode(decode::DecodeArgs),

    /// Show what a recording holds: its time span, senders, categories, editions and damage
    #[command(after_help = "\
Examples:
  asterix info recording.pcap
  asterix info udp://239.1.2.3:8600 --count 1000")]
    Info(ScanArgs),

    /// Turn JSON Lines into data blocks
    #[command(after_help = r#"Examples:
  asterix encode --strict reports.jsonl -o reports.raw
  asterix encode reports.jsonl --output pcap -o reports.pcap
  asterix encode reports.jsonl -o udp://127.0.0.1:8600
  echo '{"cat":23,"items":{"010":{"SAC":20,"SIC":219},"000":1}}' | asterix encode --output hex"#)]
    Encode(encode::EncodeArgs),

    /// Report damaged data and the encoding rules that records break
    #[command(after_help = "\
Examples:
  asterix check recording.pcap
  asterix check --format json --cat 32 recording.raw -o findings.jsonl
  asterix check udp://0.0.0.0:8600 --count 1000")]
    Check(ScanArgs),

    /// Show the health of ground stations and their services, from CAT023 and CAT025
    #[command(after_help = "\
Examples:
  asterix status recording.pcap
  asterix status udp://239.1.2.3:8600 udp://239.1.2.4:8600
  asterix status recording.pcap --format html -o report.html
  asterix status udp://0.0.0.0:8600 --expect stations.toml --serve 127.0.0.1:9600
  asterix status udp://0.0.0.0:8600 --expect stations.toml --duration 130 --fail-on critical
  asterix status --format json udp://0.0.0.0:8600 >> changes.jsonl")]
    Status(status::StatusArgs),

    /// Send the datagrams of recordings again, unchanged and at their recorded pace
    #[command(after_help = "\
Examples:
  asterix replay recording.pcap -o udp://127.0.0.1:8600
  asterix replay recording.pcap.gz --port 8600 --speed 10 -o udp://239.1.2.3:8600 --interface eth1")]
    Replay(replay::ReplayArgs),

    /// List the categories and editions that are built in or loaded
    #[command(after_help = "\
Examples:
  asterix list
  asterix list --format json")]
    List(list::ListArgs),

    /// Add further categories from their specs, or check and compare specs
    #[command(
        subcommand,
        after_help = "\
Examples:
  git clone https://github.com/zoranbosnjak/asterix-specs && asterix spec add asterix-specs
  asterix spec lint cat-1.0.ast
  asterix spec diff cat-1.31.ast cat-1.32.ast"
    )]
    Spec(spec::SpecCommand),
}

impl Command {
    fn run(&self, console: &Console) -> Result<Verdict, Failure> {
        match self {
            Self::Decode(decode::DecodeArgs { scan, fields }) => {
                run_scan(scan, decode::consumer(scan, fields, console)?, console)
            }
            Self::Info(args) => run_scan(args, info::consumer(args), console),
            Self::Encode(args) => {
                guard_output(args.output.destination.as_deref(), &args.inputs, false)?;
                encode::run(args, console)
            }
            Self::Check(args) => run_scan(args, check::consumer(args, console), console),
            Self::Status(args) => {
                let ScanArgs { destination, input, .. } = &args.scan;
                guard_output(destination.as_deref(), &input.inputs, input.is_live())?;
                status::run(args, console)
            }
            Self::Replay(args) => replay::run(args, console),
            Self::List(args) => list::run(args, console),
            Self::Spec(command) => spec::run(command, console),
        }
    }

    /// Whether it writes to standard output while it reads a file, and not only at the end.
    fn prints_as_it_reads(&self) -> bool {
        let destination = match self {
            Self::Check(args) if args.format == Format::Text => return false,
            Self::Decode(args) => &args.scan.destination,
            Self::Check(args) => &args.destination,
            Self::Encode(args) => &args.output.destination,
            Self::Status(_) | Self::Replay(_) | Self::Info(_) | Self::List(_) | Self::Spec(_) => {
                return false;
            }
        };
        destination.as_ref().is_none_or(|path| path == Path::new("-"))
    }
}

/// Runs the program.
pub fn main() -> ExitCode {
    let command = Command::parse();
    let console = Console::new(command.prints_as_it_reads());
    let ended = command.run(&console);
    ExitCode::from(match ended {
        Ok(verdict) => verdict.exit_status(),
        Err(failure) if failure.is_closed_pipe() => 0,
        Err(failure) => {
            console.say(format_args!("error: {failure}"));
            failure.exit_status()
        }
    })
}

fn run_scan(
    args: &ScanArgs,
    mut consumer: Box<dyn Consumer>,
    console: &Console,
) -> Result<Verdict, Failure> {
    guard_output(args.destination.as_deref(), &args.input.inputs, args.input.is_live())?;
    let mut out = Printer::open(args.destination.as_deref())?;
    scan::run(args, None, &mut *consumer, &mut out, console)
}

/// Sees that `-o` neither replaces an input nor leaves its draft behind.
fn guard_output(output: Option<&Path>, inputs: &[PathBuf], is_live: bool) -> Result<(), Failure> {
    let Some(output) = output else {
        return Ok(());
    };
    let file = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    if let Some(target) = file(output)
        && inputs.iter().any(|input| file(input).as_ref() == Some(&target))
    {
        let output = output.display();
        return Err(Failure::Usage(format!("{output} is an input, and -o would replace it")));
    }
    // A signal is the proper end of a live run.
    if !is_live {
        discard_draft_on_signal();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_output_that_scrolls_by_displaces_the_progress_bar() {
        let prints = |words: &str| {
            Command::parse_from(["asterix"].into_iter().chain(words.split(' ')))
                .prints_as_it_reads()
        };
        for words in
            ["decode", "decode -o -", "decode --format csv", "encode", "check --format json"]
        {
            assert!(prints(words), "{words}");
        }
        for words in [
            "decode -o out",
            "decode --format csv -o out",
            "info",
            "encode -o out",
            "check",
            "status",
        ] {
            assert!(!prints(words), "{words}");
        }
    }
}
