use std::fs;
use std::path::Path;
use std::time::Duration;

use asterix_cli::input::{Origin, Time};
use asterix_cli::output::{OutputArgs, OutputError, OutputForm as Form, Sink};

use crate::{A, B};

fn open(form: Form, destination: impl AsRef<Path>) -> Result<Sink, OutputError> {
    Sink::open(&OutputArgs {
        form,
        destination: Some(destination.as_ref().into()),
        interface: None,
    })
}

fn write(form: Form, path: &Path, origin: Origin) -> Vec<u8> {
    let mut sink = open(form, path).unwrap();
    sink.write(A, &origin).unwrap();
    sink.write(B, &origin).unwrap();
    sink.finish().unwrap();
    fs::read(path).unwrap()
}

#[test]
fn raw_is_the_blocks_and_hex_is_one_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    assert_eq!(write(Form::Hex, &path, Origin::default()), b"170007c0010201\n190006800304\n");
    assert_eq!(write(Form::Raw, &path, Origin::default()), [A, B].concat());
}

#[test]
fn pcap_keeps_time_and_source_and_goes_to_port_8600() {
    let folder = tempfile::tempdir().unwrap();
    for source in ["192.0.2.7:4000", "[2001:db8::7]:4000"] {
        let time = Some(Time::Utc(Duration::from_millis(1_700_000_000_250)));
        let origin = Origin::new(time, source.parse().ok());
        let capture = write(Form::Pcap, &folder.path().join("out"), origin);
        let mut reader = asterix_io::Reader::new(&capture[..]);
        for block in [A, B] {
            let received = reader.next_block().unwrap().unwrap();
            assert_eq!((received.octets(), received.origin()), (block, &origin));
            let udp_header = &capture[received.place().offset as usize - 8..];
            assert_eq!(udp_header[2..4], 8600_u16.to_be_bytes());
        }
    }
}

#[test]
fn a_block_too_large_for_a_datagram_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let mut sink = open(Form::Pcap, folder.path().join("out")).unwrap();
    sink.write(&[0; 65_507], &Origin::default()).unwrap();
    let error = sink.write(&[0; 65_508], &Origin::default()).unwrap_err();
    assert!(error.to_string().contains("65508 octets does not fit"));
}

#[test]
fn a_run_that_does_not_finish_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    fs::write(&path, "precious").unwrap();
    let mut sink = open(Form::Raw, &path).unwrap();
    sink.write(A, &Origin::default()).unwrap();
    sink.flush().unwrap();
    drop(sink);
    assert_eq!(fs::read(&path).unwrap(), b"precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, file] = ["link", "file"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    write(Form::Hex, &link, Origin::default());
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    write(Form::Raw, &link, Origin::default());
    assert!(link.is_symlink());
    assert_eq!(fs::read(&file).unwrap(), [A, B].concat());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_fifo_is_written_directly_and_its_closing_is_recognised() {
    use std::io::Read;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    // Opened for writing too, so that neither end waits for the other.
    let mut fifo = fs::File::options().read(true).write(true).open(&path).unwrap();
    let mut sink = open(Form::Raw, &path).unwrap();
    sink.write(A, &Origin::default()).unwrap();
    sink.flush().unwrap();
    let mut received = [0; 7];
    fifo.read_exact(&mut received).unwrap();
    assert_eq!(received, A);
    drop(fifo);
    // A process that another test is starting may hold the reading end for a moment.
    let error = std::iter::repeat_with(|| sink.write(A, &Origin::default())).find_map(Result::err);
    assert!(error.unwrap().is_closed_pipe());
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_takes_hex_only() {
    // Opening this makes a new pseudo-terminal.
    let terminal = "/dev/ptmx";
    for form in [Form::Raw, Form::Pcap] {
        assert!(open(form, terminal).err().unwrap().to_string().contains("--output hex"));
    }
    assert!(open(Form::Hex, terminal).is_ok());
}
