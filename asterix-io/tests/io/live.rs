//! Live feeds on loopback.

use std::io::Write;
use std::net::{TcpListener, TcpStream, UdpSocket};
use std::time::Duration;

use asterix_io::{Cause, Endpoint, ErrorKind, Event, Listener, Sender, Time};

use crate::make::*;
use crate::read::Outcome;

pub fn listen(urls: &[&str]) -> Listener {
    Listener::open(&urls.iter().map(|url| url.parse().unwrap()).collect::<Vec<_>>()).unwrap()
}

pub fn send(destination: &Endpoint, payload: &[u8]) {
    Sender::open(destination).unwrap().send(payload).unwrap();
}

/// All that has arrived by the first tick after that many blocks.
pub fn receive(listener: &mut Listener, blocks: usize) -> Outcome {
    let (mut outcome, mut ticks) = (Outcome::default(), 0);
    let stopper = listener.stopper();
    while let Some(event) = listener.next_event() {
        match event.unwrap() {
            Event::Tick(_) if outcome.blocks.len() >= blocks => stopper.stop(),
            Event::Tick(_) => ticks += 1,
            event => outcome.keep(event),
        }
        assert!(ticks < 120, "not all came: {outcome:?}");
    }
    Outcome { summary: listener.summary().clone(), ..outcome }
}

#[test]
fn several_feeds_are_read_at_once_and_damage_spoils_no_other_datagram() {
    let mut listener = listen(&["udp://127.0.0.1:0", "udp://127.0.0.1:0"]);
    let [plain, framed] = listener.endpoints().to_vec().try_into().unwrap();
    send(&plain, &A[..2]);
    send(&plain, A);
    send(&framed, &oradis(1000, B));
    let outcome = receive(&mut listener, 2);
    outcome.assert_gives(&[A, B], &[(Cause::HeaderCut, &A[..2])]);
    assert_eq!(outcome.inputs, [plain.to_string(), framed.to_string()]);
    let origin = outcome.origins[0];
    assert!(matches!(origin.time, Some(Time::Utc(_))) && origin.source.unwrap().ip().is_loopback());
    assert_eq!(outcome.offsets[0], 2);
    assert!(outcome.messages[0].starts_with(&format!("{plain}, datagram 1, offset 0")));
}

#[test]
fn a_port_is_free_again_once_its_listener_is_dropped() {
    let url = listen(&["udp://127.0.0.1:0"]).endpoints()[0].to_string();
    UdpSocket::bind(url.strip_prefix("udp://").unwrap()).unwrap();
}

#[test]
fn a_wrong_url_is_refused_with_its_cause() {
    for (url, expected) in [
        ("udp://:8600", "udp://ADDRESS:PORT"),
        ("udp://127.0.0.1", "udp://ADDRESS:PORT"),
        ("tcp://127.0.0.1", "tcp://HOST:PORT"),
        ("tcp://127.0.0.1:1?interface=lo", "takes no parameters"),
        ("udp://127.0.0.1:0?iface=lo", "unknown parameter \"iface=lo\""),
        ("udp://127.0.0.1:0?interface=lo&interface=lo", "repeats"),
        ("udp://127.0.0.1:0?interface=absent0", "interface absent0 is none of"),
        ("udp://127.0.0.1:0?source=radar", "\"radar\" is no IP address"),
        ("udp://127.0.0.1:0?source=127.0.0.1", "only a multicast group"),
    ] {
        let error = url.parse().and_then(|feed| Listener::open(&[feed])).unwrap_err().to_string();
        assert!(error.starts_with(url) && error.contains(expected), "{error}");
    }
}

#[test]
fn a_stopped_listener_still_gives_all_that_had_arrived() {
    let mut listener = listen(&["udp://127.0.0.1:0"]);
    let sender = Sender::open(&listener.endpoints()[0]).unwrap();
    (0..200).for_each(|_| sender.send(A).unwrap());
    listener.stopper().stop();
    receive(&mut listener, usize::MAX).assert_clean(&[A; 200]);
}

#[test]
fn a_tick_tells_the_arrival_of_blocks_that_have_their_senders_time() {
    let mut listener = listen(&["udp://127.0.0.1:0"]);
    send(&listener.endpoints()[0], &oradis(1000, A));
    let mut before = None;
    loop {
        match listener.next_event().unwrap().unwrap() {
            Event::Block(block) => break assert_eq!(block.time(), Time::from_seconds(1.0)),
            Event::Tick(time) => before = Some(time),
            _ => before = None,
        }
    }
    assert!(matches!(before, Some(Time::Utc(_))));
}

#[cfg(target_os = "linux")]
#[test]
fn every_datagram_that_a_slow_caller_misses_is_counted() {
    const SENT: u64 = 1000;
    let mut listener = listen(&["udp://127.0.0.1:0"]);
    let (sender, long) = (Sender::open(&listener.endpoints()[0]).unwrap(), block(62, 60_000));
    (0..SENT).for_each(|_| sender.send(&long).unwrap());
    listener.stopper().stop();
    let mut errors = Vec::new();
    while let Some(received) = listener.next_block() {
        errors.extend(received.err());
    }
    let summary = listener.summary();
    assert!(summary.dropped() > 0 && summary.blocks() + summary.dropped() == SENT, "{summary:?}");
    assert!(errors[0].to_string().contains("dropped by the system") && !errors[0].is_fatal());
}

/// A listener of a server on loopback, and the server's end of the connection.
fn connect() -> (Listener, TcpStream) {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let listener = listen(&[&format!("tcp://localhost:{}", server.local_addr().unwrap().port())]);
    (listener, server.accept().unwrap().0)
}

#[test]
fn a_tcp_stream_gives_each_block_once_it_is_whole_and_ends_with_the_connection() {
    let (mut listener, mut server) = connect();
    server.write_all(&[A, &B[..2]].concat()).unwrap();
    let first = listener.next_block().unwrap().unwrap();
    assert_eq!((first.octets(), first.source()), (A, server.local_addr().ok()));
    assert!(matches!(first.time(), Some(Time::Utc(_))));
    server.write_all(&[&B[2..], &A[..5]].concat()).unwrap();
    drop(server);
    receive(&mut listener, usize::MAX)
        .assert_gives(&[B], &[(Cause::BlockCut { declared: 7, present: 5 }, &A[..5])]);
}

#[test]
fn a_tcp_stream_that_has_lost_its_framing_is_left() {
    let (mut listener, mut server) = connect();
    server.write_all(&[A, &[23, 0, 1]].concat()).unwrap();
    let outcome = receive(&mut listener, usize::MAX);
    outcome.assert_gives(&[A], &[(Cause::LengthBelowThree(1), &[23, 0, 1])]);
    assert!(outcome.notes()[0].ends_with("no more blocks can be found in it"));
}

#[test]
fn a_connection_that_is_reset_is_a_fault_and_one_that_is_refused_is_fatal() {
    let (mut listener, server) = connect();
    socket2::SockRef::from(&server).set_linger(Some(Duration::ZERO)).unwrap();
    drop(server);
    assert!(matches!(listener.next_block().unwrap().unwrap_err().kind(), ErrorKind::Fault(_)));
    assert!(listener.next_block().is_none());

    // Bound but not listening, so that no other test can have the port.
    let closed = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    closed.bind(&"127.0.0.1:0".parse::<std::net::SocketAddr>().unwrap().into()).unwrap();
    let url = format!("tcp://{}", closed.local_addr().unwrap().as_socket().unwrap());
    let error = Listener::open(&[url.parse().unwrap()]).unwrap_err();
    assert!(error.is_fatal() && error.to_string().contains("cannot connect"), "{error}");
}
