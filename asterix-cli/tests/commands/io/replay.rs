use std::net::UdpSocket;
use std::time::{Duration, Instant};

use crate::program::{Output, PATIENCE, STATUS, octets, run};

/// Replays the input, and returns that many datagrams of it.
fn replay(options: &str, input: impl AsRef<[u8]>, datagrams: usize) -> (Output, Vec<String>) {
    let receiver = UdpSocket::bind("127.0.0.1:0").unwrap();
    receiver.set_read_timeout(Some(PATIENCE)).unwrap();
    let output =
        run(&format!("replay -o udp://{}{options}", receiver.local_addr().unwrap()), input);
    assert!(output.stderr.contains(&format!("sent {datagrams} datagram")), "{}", output.stderr);
    let mut buffer = [0; 256];
    let mut receive = || receiver.recv(&mut buffer).map(|length| hex::encode(&buffer[..length]));
    (output, (0..datagrams).map(|_| receive().unwrap()).collect())
}

/// A capture with a datagram of each payload, a minute apart.
fn capture(payloads: &[&str]) -> Vec<u8> {
    let mut writer = asterix_io::Writer::pcap(Vec::new()).unwrap();
    for (minute, payload) in (0..).zip(payloads) {
        let time = asterix_io::Time::Utc(Duration::from_secs(1_700_000_000 + 60 * minute));
        writer.write(&octets(payload), &asterix_io::Origin::new(Some(time), None)).unwrap();
    }
    writer.into_inner()
}

#[test]
fn datagrams_leave_unchanged_and_none_before_its_time() {
    let payloads = [&STATUS.repeat(2), &format!("001200000001{STATUS}"), STATUS];
    let start = Instant::now();
    let (output, received) = replay(" --speed 200", capture(&payloads), 3);
    assert!(start.elapsed() >= Duration::from_millis(600));
    assert_eq!(received, payloads);
    output.succeeded();
}

#[test]
fn damage_and_trailers_are_sent_as_recorded_and_reported() {
    let (output, received) = replay(" --speed 1e6", capture(&[&STATUS[..10], STATUS]), 2);
    assert_eq!(received, [&STATUS[..10], STATUS]);
    output.assert_failed(1, "packet 1, offset 82: the block is cut short");

    let with_trailer = format!("{STATUS}abcd");
    let (output, received) = replay(" --trailer 2", capture(&[&with_trailer]), 1);
    assert_eq!((received, output.status), (vec![with_trailer], 0));
}

#[test]
fn an_input_without_times_is_sent_a_block_at_a_time_and_said_to_have_none() {
    let (output, received) = replay("", octets(&STATUS.repeat(2)), 2);
    assert_eq!(received, [STATUS; 2]);
    assert_eq!(output.succeeded().stderr.matches("has no times").count(), 1);
}

#[test]
fn wrong_usage_is_refused() {
    for (words, message) in [
        ("replay", "-o <udp://ADDRESS:PORT>"),
        ("replay -o file", "expected udp://ADDRESS:PORT"),
        ("replay -o tcp://127.0.0.1:9", "only be sent to udp://"),
        ("replay -o udp://127.0.0.1:9 --speed 0", "above 0"),
        ("replay -o udp://127.0.0.1:9 --speed nan", "above 0"),
        ("replay -o udp://127.0.0.1:9 udp://127.0.0.1:0", "not a live feed"),
    ] {
        run(words, "").assert_failed(2, message);
    }
}
