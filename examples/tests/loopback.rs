//! The examples as programs, talking to each other and to the test's own sockets on loopback.

use std::io::{BufRead, BufReader, read_to_string};
use std::net::UdpSocket;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use asterix_io::{Origin, Time, Writer};

/// Only keeps a failing test from hanging.
const PATIENCE: Duration = Duration::from_secs(60);

struct Example {
    child: Child,
    stderr: BufReader<ChildStderr>,
}

impl Example {
    fn start(command_line: &str) -> Self {
        let mut words = command_line.split(' ');
        // Cargo puts this test in `deps`, and the programs in `examples` beside it.
        let folder = env::current_exe().unwrap().parent().unwrap().with_file_name("examples");
        let mut child = Command::new(folder.join(words.next().unwrap()))
            .args(words)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("`cargo test -p examples`, without `--test`, builds the programs");
        Self { stderr: BufReader::new(child.stderr.take().unwrap()), child }
    }

    /// Waits until the program listens.
    fn address(&mut self) -> String {
        let mut line = String::new();
        self.stderr.read_line(&mut line).unwrap();
        line.trim_end().strip_prefix("listening on ").expect(&line).into()
    }

    /// Waits until the program stops by itself, and returns its standard output and error.
    #[track_caller]
    fn exits_with(mut self, code: i32) -> (String, String) {
        let deadline = Instant::now() + PATIENCE;
        while self.child.try_wait().unwrap().is_none() {
            assert!(Instant::now() < deadline, "the program did not stop");
            thread::sleep(Duration::from_millis(10));
        }
        let stderr = read_to_string(&mut self.stderr).unwrap();
        assert_eq!(self.child.wait().unwrap().code(), Some(code), "{stderr}");
        (read_to_string(self.child.stdout.take().unwrap()).unwrap(), stderr)
    }
}

impl Drop for Example {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn socket() -> (UdpSocket, String) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let address = socket.local_addr().unwrap().to_string();
    (socket, address)
}

fn receive(socket: &UdpSocket) -> Vec<u8> {
    let mut buffer = [0; 1500];
    let len = socket.recv(&mut buffer).unwrap();
    buffer[..len].to_vec()
}

#[test]
fn the_monitor_sees_the_station_and_the_miniplan_through_the_gateway() {
    let mut monitor = Example::start("monitor 127.0.0.1:0 --count 3");
    let to = monitor.address();
    let mut gateway =
        Example::start(&format!("gateway 127.0.0.1:0 {to} --old 25/201 --new 26/7 --count 3"));
    let to = gateway.address();
    Example::start(&format!("station {to} --sac 25 --sic 201 --period 1 --count 2")).exits_with(0);
    Example::start(&format!("miniplan {to} --callsign TEST123")).exits_with(0);
    assert_eq!(gateway.exits_with(0).1, "");

    let (printed, _) = monitor.exits_with(0);
    let without_time = |line: &str| match (line.split_once(" at "), line.split_once(" s,")) {
        (Some((before, _)), Some((_, after))) => format!("{before},{after}"),
        _ => line.into(),
    };
    let station = "station 26/7, data Released, time source Valid";
    let service = "station 26/7, service 1 (ADS-B extended squitter): Normal";
    assert_eq!(
        printed.lines().map(without_time).collect::<Vec<_>>(),
        [station, service, station, service, "skipped a block of CAT032"]
    );
}

#[test]
fn the_monitor_prints_findings_and_goes_on_after_damage() {
    let mut monitor = Example::start("monitor 127.0.0.1:0 --count 1");
    let cut_short = [23, 0, 5, 0x80, 25];
    let lacks_its_status = [23, 0, 10, 0xd0, 25, 201, 1, 0, 0, 0xc0];
    socket().0.send_to(&[&cut_short[..], &lacks_its_status].concat(), monitor.address()).unwrap();

    let (printed, _) = monitor.exits_with(0);
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(lines.len(), 3, "{printed}");
    assert!(lines[0].starts_with("damaged: I023/010 at byte 4: "), "{printed}");
    assert_eq!(lines[1], "a record that is no standard report");
    assert!(lines[2].starts_with("  error: I023/100: "), "{printed}");
}

#[test]
fn the_gateway_changes_the_code_and_nothing_else() {
    let stream = |sac: u8, sic: u8| {
        [
            // An unknown extent of I023/100 and spare bits in I023/110, then another station.
            &[23, 0, 14, 0x89, 0x80, sac, sic, 0x11, 0x79, 0xa4, 0xf8, 0x80, 25, 202][..],
            // Another category.
            &[48, 0, 6, 0x80, 25, 201],
            // A good record and a damaged one.
            &[23, 0, 8, 0x80, 25, 201, 0x80, 25],
            // Two records that stay in one block, the second of an unlisted type.
            &[25, 0, 10, 0x80, sac, sic, 0xc0, sac, sic, 0xff],
            &[32, 0, 8, 0xa0, sac, sic, sac, sic],
            // A LEN beyond the datagram.
            &[23, 0, 99, 0x80, 25, 201],
        ]
        .concat()
    };
    let (socket, address) = socket();
    let mut gateway =
        Example::start(&format!("gateway 127.0.0.1:0 {address} --old 25/201 --new 26/7 --count 1"));
    socket.send_to(&stream(25, 201), gateway.address()).unwrap();
    assert_eq!(receive(&socket), stream(26, 7));
    assert_eq!(gateway.exits_with(0).1.matches("passed on unchanged").count(), 2);
}

#[test]
fn only_a_miniplan_that_keeps_the_rules_is_sent() {
    let (socket, address) = socket();
    let (_, refusal) = Example::start(&format!("miniplan {address} --callsign test")).exits_with(1);
    assert!(refusal.starts_with("warning: I032/400: "), "{refusal}");
    Example::start(&format!("miniplan {address} --callsign TEST1")).exits_with(0);

    let datagram = receive(&socket);
    let (before_time, after_time) = (&datagram[..11], &datagram[14..]);
    assert_eq!(before_time, [32, 0, 40, 0xbd, 0xcf, 0x60, 25, 100, 25, 101, 0x11]);
    assert_eq!(after_time, b"\x0a\xbc\x02\x9cTEST1  LSZHEGLL\x05\x78A320M");
}

#[test]
fn no_program_has_a_default_address() {
    for (command_line, missing) in [
        ("station --sac 1 --sic 2 --count 0", "<DESTINATION>"),
        ("monitor --count 0", "<LISTEN>"),
        ("miniplan --callsign lower", "<DESTINATION>"),
        ("gateway 127.0.0.1:0 --old 1/2 --new 3/4 --count 0", "<DESTINATION>"),
    ] {
        let (_, usage) = Example::start(command_line).exits_with(2);
        assert!(usage.contains(&format!("not provided:\n  {missing}")), "{usage}");
    }
}

#[test]
fn capture_prints_the_reports_of_a_recording_and_reads_on_after_damage() {
    let status = [23, 0, 12, 0xD8, 1, 2, 1, 0x54, 0x60, 0, 0x91, 60];
    let origin = Origin::new(Time::from_seconds(1_709_294_400.25), "192.0.2.1:4000".parse().ok());
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut writer = Writer::pcap(&file).unwrap();
    writer.write(&status[..5], &origin).unwrap();
    writer.write(&status, &origin).unwrap();
    let (reports, errors) =
        Example::start(&format!("capture {}", file.path().display())).exits_with(0);
    assert!(reports.starts_with("2024-03-01 12:00:00.250 UTC  192.0.2.1:4000  station 1/2, data "));
    assert!(errors.contains("packet 1, offset 82: the block is cut short"), "{errors}");
}
