//! Multicast and broadcast. Each test runs again in a network namespace of its own, where what is
//! sent from the card `farN` arrives on `nearN`. `near3` and `far4` have no address at all.

use std::io::Write;
use std::process::Command;

use asterix_io::{Endpoint, Listener};

use crate::live::{listen, receive, send};
use crate::make::*;

const NETWORK: &str = "set -e
    ip link set lo up
    echo 1 > /proc/sys/net/ipv4/conf/all/accept_local
    for which in all default; do echo 0 > /proc/sys/net/ipv4/conf/$which/rp_filter; done
    for n in 1 2 3 4; do
        ip link add near$n type veth peer name far$n
        for card in near$n far$n; do ip link set $card addrgenmode none up; done
    done
    for n in 1 2 4; do
        ip address add 10.0.$n.1/24 dev near$n
        ip address add 2001:db8:$n::1/64 dev near$n nodad
    done
    for n in 1 2 3; do for host in 2 3; do
        ip address add 10.0.$n.$host/24 dev far$n
        ip address add 2001:db8:$n::$host/64 dev far$n nodad
    done; done
    for card in near1 far1 near2 far2 far3; do
        ip -6 route append multicast ff00::/8 dev $card table local metric 9
    done
    exec \"$@\"";

/// Runs the calling test again in the namespace, unless this is that run.
fn is_in_namespace() -> bool {
    const MARK: &str = "ASTERIX_TEST_IN_NAMESPACE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let in_namespace = || {
        let mut command = Command::new("unshare");
        command.args(["-rn", "sh", "-c", NETWORK, "sh"]);
        command
    };
    let probe = in_namespace().arg("true").output();
    if !probe.as_ref().is_ok_and(|probe| probe.status.success()) {
        assert!(std::env::var_os("CI").is_none(), "no network namespace: {probe:?}");
        // Unlike `eprintln!`, this is not captured.
        std::io::stderr().write_all(b"not tested, for lack of a network namespace\n").unwrap();
        return false;
    }
    let test = std::thread::current().name().unwrap().to_owned();
    let mut command = in_namespace();
    command.arg(std::env::current_exe().unwrap()).args(["--exact", &test]).env(MARK, "1");
    let output = command.output().unwrap();
    let [report, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}{errors}");
    false
}

fn endpoint(url: &str) -> Endpoint {
    url.parse().unwrap()
}

/// The feeds on which anything has arrived, once that many blocks have.
fn heard(mut listener: Listener, blocks: usize) -> Vec<String> {
    let mut inputs = receive(&mut listener, blocks).inputs;
    inputs.sort();
    inputs
}

#[test]
fn a_group_on_two_cards_hears_each_link_alone() {
    if !is_in_namespace() {
        return;
    }
    for group in ["239.1.1.1", "[ff15::1]", "[ff12::1]"] {
        let on = |card| format!("udp://{group}:8600?interface={card}");
        let mut listener = listen(&[&on("near1"), &on("near2")]);
        send(&endpoint(&on("far1")), A);
        send(&endpoint(&on("far2")), B);
        let outcome = receive(&mut listener, 2);
        let mut heard = Vec::from_iter(outcome.inputs.into_iter().zip(outcome.blocks));
        heard.sort();
        assert_eq!(heard, [(on("near1"), A.to_vec()), (on("near2"), B.to_vec())]);
    }
}

#[test]
fn a_default_interface_serves_groups_and_leaves_other_feeds_alone() {
    if is_in_namespace() {
        let urls = ["udp://127.0.0.1:8601", "udp://239.1.1.1:8600", "udp://[ff15::1]:8600"];
        let listener = Listener::open(&urls.map(|url| endpoint(url).or_interface("10.0.1.1")));
        send(&endpoint("udp://239.1.1.2:8600?interface=far1"), A);
        for url in urls {
            send(&endpoint(url).or_interface("far1"), A);
        }
        assert_eq!(heard(listener.unwrap(), 3), urls);
    }
}

#[test]
fn a_group_is_joined_for_one_source() {
    let cases =
        [("232.1.1.1", "10.0.1.", "mcfilter"), ("[ff35::8000:1]", "2001:db8:1::", "mcfilter6")];
    if !is_in_namespace() {
        return;
    }
    for (group, network, table) in cases {
        let url =
            |card, host| format!("udp://{group}:8600?interface={card}&source={network}{host}");
        let mut listener = listen(&[&url("near1", 3)]);
        // Routers are told the source only if the kernel knows it.
        assert!(std::fs::read_to_string(format!("/proc/net/{table}")).unwrap().contains("near1"));
        send(&endpoint(&url("far1", 2)), A);
        send(&endpoint(&url("far1", 3)), B);
        receive(&mut listener, 1).assert_clean(&[B]);
    }
}

#[test]
fn a_card_needs_no_address_to_receive_or_to_send() {
    if is_in_namespace() {
        let urls = [
            "udp://232.1.1.1:8600?interface=near3&source=10.0.3.2",
            "udp://239.1.1.1:8600?interface=near3",
            "udp://239.1.1.1:8600?interface=near4",
        ];
        let listener = listen(&urls);
        send(&endpoint("udp://232.1.1.1:8600?interface=far3"), A);
        send(&endpoint("udp://239.1.1.1:8600?interface=far3"), A);
        send(&endpoint("udp://239.1.1.1:8600?interface=far4"), A);
        assert_eq!(heard(listener, 3), urls);
    }
}

#[test]
fn a_broadcast_reaches_every_listener() {
    if !is_in_namespace() {
        return;
    }
    for address in ["10.0.1.255", "255.255.255.255"] {
        let on = |card| format!("udp://{address}:8600?interface={card}");
        let listeners = [listen(&[&on("near1")]), listen(&[&on("near1")])];
        send(&endpoint(&on("far1")), A);
        for listener in listeners {
            assert_eq!(heard(listener, 1), [on("near1")]);
        }
    }
}

#[test]
fn a_wildcard_and_a_group_share_a_port_and_no_datagram_comes_twice() {
    let cases = [("0.0.0.0", "239.1.1.1"), ("[::]", "239.1.1.1"), ("[::]", "[ff15::1]")];
    if !is_in_namespace() {
        return;
    }
    for (wildcard, group) in cases {
        let wildcard = format!("udp://{wildcard}:8600");
        let on = |card| format!("udp://{group}:8600?interface={card}");
        let mut listener = listen(&[&wildcard, &on("near1")]);
        // Two on one port would each get only some of the datagrams.
        assert!(Listener::open(&[endpoint(&wildcard)]).is_err());
        send(&endpoint("udp://127.0.0.1:8600"), A);
        send(&endpoint(&on("far1")), B);
        let outcome = receive(&mut listener, 2);
        outcome.assert_clean(&[A, B]);
        assert_eq!(outcome.inputs, [wildcard, on("near1")]);
    }
}
