//! Live feeds on loopback.

use std::net::UdpSocket;

use asterix_io::{Cause, Endpoint, Event, Listener, Sender, Time};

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
