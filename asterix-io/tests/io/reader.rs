//! The ways in which a caller takes from a reader.

use asterix_cat023::v1_3::Record;
use asterix_io::{Cause, ErrorKind, Options, Reader, Remedy, Unit};

use crate::make::*;

#[test]
fn a_file_gives_records_with_their_time_and_source() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, feed(&[A])).unwrap();
    let mut reader = Reader::open(&file).unwrap();
    let received = reader.next_block().unwrap().unwrap();
    assert_eq!(received.block().records::<Record>().flatten().count(), 1);
    assert_eq!(received.time().unwrap().elapsed().as_secs(), 1_700_000_000);
    assert_eq!(received.source(), "192.0.2.1:4000".parse().ok());
    assert_eq!(received.place().input, file.path().to_str().unwrap());
    assert!(reader.next_block().is_none());
}

#[test]
fn reading_goes_on_after_damage() {
    let file = feed(&[A, &A[..5], B]);
    let mut reader = Reader::new(&file[..]);
    reader.next_block().unwrap().unwrap();
    let error = reader.next_block().unwrap().unwrap_err();
    let damage = error.damage().unwrap();
    assert!(!error.is_fatal() && error.to_string().starts_with("input, packet 2, offset 119: "));
    assert_eq!((damage.octets(), damage.place().unit), (&A[..5], Some(Unit::Packet(2))));
    assert_eq!(damage.cause(), Cause::BlockCut { declared: 7, present: 5 });
    assert_eq!(reader.next_block().unwrap().unwrap().octets(), B);
}

#[test]
fn reading_ends_after_a_fatal_error() {
    assert!(Reader::open("absent.pcap").unwrap_err().to_string().starts_with("absent.pcap: "));
    let mut reader = Reader::new(&b"plain prose"[..]);
    assert!(reader.next_block().unwrap().unwrap_err().is_fatal());
    assert!(reader.next_block().is_none());
}

#[test]
fn a_fault_of_the_whole_input_is_the_last_error() {
    let file = feed(&[&[A, &[9, 9]].concat()]);
    let mut reader = Reader::new(&file[..]);
    reader.next_block().unwrap().unwrap();
    let error = reader.next_block().unwrap().unwrap_err();
    let ErrorKind::Fault(note) = error.kind() else { panic!("{error}") };
    assert_eq!(note.remedy(), Some(Remedy::Trailer(2)));
    assert!(reader.next_block().is_none());
}

#[test]
fn datagrams_are_given_as_they_were_sent() {
    let datagrams = |file: &[u8], options: Options| {
        let (mut reader, mut payloads) = (Reader::with_options(file, &options), Vec::new());
        while let Some(datagram) = reader.next_datagram() {
            payloads.extend(datagram.ok().map(|datagram| datagram.payload().to_vec()));
        }
        payloads
    };
    let (both, framed) = ([A, B].concat(), oradis(5, A));
    let sent = [&both, &A[..5], &framed];
    assert_eq!(datagrams(&feed(&sent), Options::new()), sent);
    let wrapped = [&[1], A, &[2, 3]].concat();
    assert_eq!(datagrams(&feed(&[&wrapped]), Options::new().prefix(1).trailer(2)), [wrapped]);
    for file in [final_frame(1, &both), format!("12:00:00.0 {}", hex(&both)).into()] {
        assert_eq!(datagrams(&file, Options::new()), [&both[..]]);
    }
    assert_eq!(datagrams(&both, Options::new()), [A, B]);
    let snapped = [feed(&[]), LITTLE.record(0, &ipv4(8600, &both), 6)].concat();
    assert!(datagrams(&snapped, Options::new()).is_empty());
}

#[test]
fn readers_and_errors_can_go_to_another_thread() {
    fn is_sendable<T: Send + Sync + 'static>() {}
    is_sendable::<(Reader, asterix_io::Listener, asterix_io::Error)>();
}
