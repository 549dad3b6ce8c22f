//! Tests of signals and multicast run again in a process of their own, the latter with no network
//! but the one that it makes.

use std::net::UdpSocket;
use std::ops::ControlFlow;
use std::process::Command;

use asterix_cli::input::{Cause, Console, Event, InputArgs, Origin, Reader, Time};
use asterix_cli::output::{OutputArgs, Sink};

use crate::make::*;
use crate::read::Outcome;

fn free_url() -> String {
    format!("udp://{}", UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap())
}

fn reader(urls: &[&str], interface: Option<&str>) -> Reader {
    let inputs = urls.iter().map(Into::into).collect();
    Reader::new(
        InputArgs { inputs, interface: interface.map(Into::into), ..InputArgs::default() },
        Console::default(),
    )
}

fn send(url: &str, interface: Option<&str>, payload: &[u8]) {
    let args = OutputArgs {
        destination: Some(url.into()),
        interface: interface.map(Into::into),
        ..OutputArgs::default()
    };
    Sink::open(&args).unwrap().write(payload, &Origin::default()).unwrap();
}

/// Calls `start` once listening, and reads until a tick follows the last block expected.
fn listen(reader: &mut Reader, blocks: usize, start: impl FnOnce()) -> Outcome {
    let (mut outcome, mut start, mut ticks) = (Outcome::default(), Some(start), 0);
    let result = reader.run(|event| {
        if let Some(start) = start.take() {
            start();
        }
        match event {
            Event::Tick(_) if outcome.blocks.len() >= blocks => return ControlFlow::Break(()),
            Event::Tick(_) => ticks += 1,
            _ => {}
        }
        assert!(ticks < 120, "the run did not end: {outcome:?}");
        outcome.keep(event)
    });
    result.unwrap();
    outcome
}

#[test]
fn several_feeds_are_read_at_once_and_damage_spoils_no_other_datagram() {
    let (plain, framed) = (free_url(), free_url());
    let mut outcome = listen(&mut reader(&[&plain, &framed], None), 2, || {
        send(&plain, None, &A[..2]);
        send(&plain, None, A);
        send(&framed, None, &oradis(1000, B));
    });
    let index = outcome.blocks.iter().position(|block| block == A).unwrap();
    let origin = outcome.origins[index];
    assert!(matches!(origin.time, Some(Time::Utc(_))) && origin.source.unwrap().ip().is_loopback());
    assert_eq!(outcome.offsets[index], 2);
    assert!(outcome.messages[0].starts_with(&format!("{plain}, datagram 1, offset 0")));
    outcome.blocks.sort();
    outcome.assert_gives(&[A, B], &[(Cause::HeaderCut, &A[..2])]);
}

#[test]
fn wrong_usage_is_refused_before_listening() {
    for (urls, interface, expected) in [
        (&["udp://:8600"][..], None, "udp://ADDRESS:PORT"),
        (&["udp://127.0.0.1"], None, "udp://ADDRESS:PORT"),
        (&["udp://127.0.0.1:0", "file"], None, "together with files"),
        (&["udp://127.0.0.1:0"], Some("absent0"), "--interface absent0"),
    ] {
        let error = reader(urls, interface).run(|_| ControlFlow::Break(())).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

/// Runs the calling test again under `wrapper`, unless this is that run.
#[cfg(unix)]
fn is_rerun(test: &str, wrapper: &[&str]) -> bool {
    const MARK: &str = "ASTERIX_TEST_RERUN";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let mut command = Command::new(wrapper[0]);
    command.args(&wrapper[1..]).arg(std::env::current_exe().unwrap());
    let output = command.args(["--exact", test]).env(MARK, "1").output().unwrap();
    let [report, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}{errors}");
    assert!(errors.contains("listening on udp://"));
    false
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_live_run_cleanly() {
    if is_rerun("live::a_signal_ends_a_live_run_cleanly", &["env"]) {
        let mut reader = reader(&["udp://127.0.0.1:0"], None);
        listen(&mut reader, 1, || {
            signal_hook::low_level::raise(signal_hook::consts::SIGTERM).unwrap()
        })
        .assert_clean(&[]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn multicast_groups_are_joined_on_the_chosen_interface() {
    use std::io::Write;
    const NETWORK: &str = "ip link set lo up && ip link add near type veth peer name far \
        && ip link set near up && ip link set far up && ip address add 192.0.2.1/24 dev near \
        && ip address add 2001:db8::1/64 dev near nodad \
        && ip -6 route replace multicast ff00::/8 dev near table local && exec \"$@\"";
    let wrapper = ["unshare", "-rn", "sh", "-c", NETWORK, "sh"];
    let probe = Command::new(wrapper[0]).args(&wrapper[1..]).arg("true").output();
    if !probe.as_ref().is_ok_and(|probe| probe.status.success()) {
        assert!(std::env::var_os("CI").is_none(), "no network namespace: {probe:?}");
        writeln!(std::io::stderr(), "multicast is not tested: no network namespace").unwrap();
    } else if is_rerun("live::multicast_groups_are_joined_on_the_chosen_interface", &wrapper) {
        let groups = ["udp://239.1.1.1:8600", "udp://239.1.1.2:8600", "udp://[ff15::1]:8600"];
        let mut outcome = listen(&mut reader(&groups, Some("near")), 3, || {
            for group in groups {
                send(group, Some("192.0.2.1"), A);
            }
        });
        outcome.inputs.sort();
        assert_eq!(outcome.inputs, groups);
    }
}
