//! Live feeds while the program is held up.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use crate::program::{PATIENCE, Running, STATUS, octets};

pub fn signal(process: u32, name: &str) {
    let kill = format!("kill -{name} {process}");
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = std::time::Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "it never happened");
        thread::sleep(Duration::from_millis(10));
    }
}

/// Does something while no thread of the program runs.
fn while_paused(program: &Running, action: impl FnOnce()) {
    let process = program.child.id();
    signal(process, "STOP");
    wait_until(|| {
        let mut threads = fs::read_dir(format!("/proc/{process}/task")).unwrap().flatten();
        threads.all(|it| fs::read_to_string(it.path().join("stat")).unwrap().contains(") T "))
    });
    action();
    signal(process, "CONT");
}

fn address(program: &Running) -> SocketAddr {
    program.stderr.line().strip_prefix("listening on udp://").unwrap().parse().unwrap()
}

fn now() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs_f64()
}

#[test]
fn what_came_during_a_pause_has_its_time_of_arrival_and_its_order_across_feeds() {
    let decode =
        Running::start("decode --format json --count 100 udp://127.0.0.1:0 udp://127.0.0.1:0");
    let feeds = [address(&decode), address(&decode)];
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    let mut sent = Vec::new();
    while_paused(&decode, || {
        // The kernel begins to stamp datagrams a moment after it is asked to.
        thread::sleep(Duration::from_millis(200));
        for sic in 0..100 {
            let before = now();
            sender.send_to(&[23, 0, 6, 0x80, 1, sic], feeds[usize::from(sic % 3 == 0)]).unwrap();
            sent.push(before - 1e-6..=now() + 1e-6);
        }
    });
    let lines = decode.end().succeeded().json();
    assert_eq!(lines.len(), sent.len());
    for (sic, (line, sent)) in lines.iter().zip(sent).enumerate() {
        assert_eq!(line["items"]["010"]["SIC"], sic);
        assert!(sent.contains(&line["time"].as_f64().unwrap()), "{line} {sent:?}");
    }
}

#[test]
fn a_pause_of_the_monitor_makes_no_station_overdue() {
    let status = Running::start("status udp://127.0.0.1:0 udp://127.0.0.1:0");
    let feeds = [address(&status), address(&status)];
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    // Each station has a feed of its own, and announces a report every second.
    let report = || {
        let [_, time @ ..] = (((now() % 86_400.0) * 128.0) as u32).to_be_bytes();
        for (sic, feed) in (1..).zip(feeds) {
            let block = [&[23, 0, 12, 0xD8, 1, sic, 1][..], &time, &[0x11, 2]].concat();
            sender.send_to(&block, feed).unwrap();
        }
    };
    report();
    status.stdout.line();
    while_paused(&status, || {
        for _ in 0..50 {
            report();
            thread::sleep(Duration::from_millis(100));
        }
    });
    signal(status.child.id(), "TERM");
    let output = status.end().succeeded();
    assert!(output.stdout.contains("1/2"), "{}", output.stdout);
    assert!(!output.stdout.to_lowercase().contains("overdue"), "{}", output.stdout);
}

#[test]
fn datagrams_that_the_system_drops_are_counted_and_fail_the_run() {
    const SENT: usize = 300;
    let decode = Running::start("decode --format json --cat 23 udp://127.0.0.1:0");
    let (feed, sender) = (address(&decode), UdpSocket::bind("127.0.0.1:0").unwrap());
    let datagram = [octets(STATUS), vec![0, 0xF0, 0], vec![0; 0xF000 - 3]].concat();
    while_paused(&decode, || (0..SENT).for_each(|_| _ = sender.send_to(&datagram, feed).unwrap()));
    signal(decode.child.id(), "TERM");
    let output = decode.end();
    let dropped = SENT - output.json().len();
    output.assert_failed(1, &format!("\n{dropped} datagrams dropped by the system"));
}

#[test]
fn a_tcp_feed_is_read_until_its_server_hangs_up() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let decode =
        Running::start(&format!("decode --format json tcp://{}", server.local_addr().unwrap()));
    let (mut connection, _) = server.accept().unwrap();
    connection.write_all(&octets(STATUS)).unwrap();
    assert!(decode.stdout.line().contains("\"time\":"));
    drop(connection);
    assert!(decode.end().succeeded().stderr.ends_with("closed the connection\ndecoded 1 record\n"));
}

#[test]
fn a_second_signal_kills_a_run_that_is_stuck_on_its_output() {
    let mut decode = crate::program::spawn("decode udp://127.0.0.1:0", &[]);
    let greeting = BufReader::new(decode.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    // Their text is far more than a pipe holds, and nobody reads it.
    let blocks = octets(STATUS).repeat(5000);
    sender.send_to(&blocks, greeting.strip_prefix("listening on udp://").unwrap()).unwrap();
    wait_until(|| {
        signal(decode.id(), "TERM");
        decode.try_wait().unwrap().is_some()
    });
    assert_eq!(decode.wait().unwrap().signal(), Some(15));
}
