//! Starts the program and reads what it prints.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::Value;

/// How long a test waits for what must come.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// So that a newer edition changes no test.
const EDITIONS: [&str; 3] = ["23=1.3", "25=1.6", "32=1.2"];

/// CAT023 from station 1/2: a ground station status at 12:00:00 with NOGO 0, MSC 1 and GSSP 30.
pub const STATUS: &str = "17000cd8010201546000113c";
/// Its record.
pub const RECORD: &str = "d8010201546000113c";

pub struct Output {
    pub status: i32,
    pub octets: Vec<u8>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn assert_failed(&self, status: i32, message: &str) {
        assert!(self.stderr.contains(message), "{message:?} is not in: {}", self.stderr);
        assert_eq!(self.status, status, "{}", self.stderr);
    }
}

pub fn octets(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// `words` are split at spaces; `paths` follow them as they are.
pub fn command(words: &str, paths: &[&std::path::Path]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_asterix"));
    command.args(words.split(' ')).args(paths);
    // No spec that the user has added may take part.
    command.env("XDG_DATA_HOME", env!("CARGO_TARGET_TMPDIR")).env_remove("ASTERIX_SPECS");
    if ["decode", "encode", "check", "status"].iter().any(|name| words.starts_with(name)) {
        let unset = EDITIONS.iter().filter(|edition| !words.contains(&edition[..3]));
        command.args(unset.flat_map(|edition| ["--edition", edition]));
    }
    command
}

pub fn spawn(words: &str, paths: &[&std::path::Path]) -> Child {
    with_pipes(command(words, paths))
}

fn with_pipes(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn run(words: &str, input: impl AsRef<[u8]>) -> Output {
    run_with(words, &[], input)
}

pub fn run_with(words: &str, paths: &[&std::path::Path], input: impl AsRef<[u8]>) -> Output {
    let mut child = spawn(words, paths);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = thread::scope(|scope| {
        // The program may rightly end before it has read it all.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    finish(output)
}

pub fn finish(output: std::process::Output) -> Output {
    Output {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        octets: output.stdout,
    }
}

/// The program while it runs. It is killed when the test ends.
pub struct Running {
    pub child: Child,
    pub stdin: Option<ChildStdin>,
    pub stdout: Lines,
    pub stderr: Lines,
}

impl Running {
    pub fn start(words: &str) -> Self {
        Self::start_with(words, &[])
    }

    pub fn start_with(words: &str, paths: &[&std::path::Path]) -> Self {
        Self::of(command(words, paths))
    }

    pub fn of(command: Command) -> Self {
        let mut child = with_pipes(command);
        let stdout = Lines::of(child.stdout.take().unwrap());
        let stderr = Lines::of(child.stderr.take().unwrap());
        Self { stdin: child.stdin.take(), child, stdout, stderr }
    }

    pub fn write(&mut self, text: &str) {
        self.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// The rest of both outputs, and the exit status.
    pub fn end(mut self) -> Output {
        self.stdin = None;
        let (stdout, stderr) = (self.stdout.rest(), self.stderr.rest());
        let status = self.child.wait().unwrap().code().unwrap();
        Output { status, octets: stdout.clone().into(), stdout, stderr }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub struct Lines(Receiver<String>);

impl Lines {
    fn of(pipe: impl Read + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(pipe)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self(receiver)
    }

    #[track_caller]
    pub fn line(&self) -> String {
        self.0.recv_timeout(PATIENCE).expect("a line")
    }

    fn rest(&self) -> String {
        let mut rest = String::new();
        loop {
            match self.0.recv_timeout(PATIENCE) {
                Ok(line) => rest += &(line + "\n"),
                Err(mpsc::RecvTimeoutError::Disconnected) => return rest,
                Err(timeout) => panic!("the program does not end: {timeout}"),
            }
        }
    }
}
