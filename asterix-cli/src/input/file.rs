//! Opens the files and the standard input that the command line names.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use asterix_io::{Options, Reader};

use super::{Console, InputError, InputProblem, is_url};

/// A file or standard input, open for reading.
pub struct InputFile {
    /// What messages call it.
    pub name: String,
    file: File,
    /// Known only of a regular file.
    pub length: Option<u64>,
}

/// The inputs named, or else standard input.
pub fn paths_or_stdin(paths: &[PathBuf]) -> impl Iterator<Item = &Path> {
    let stdin = paths.is_empty().then_some(Path::new("-"));
    paths.iter().map(PathBuf::as_path).chain(stdin)
}

/// Asked without opening the path, which would wait for the writer of a FIFO.
pub(super) fn is_pipe(path: &Path) -> bool {
    let metadata = if path == Path::new("-") {
        stdin().and_then(|file| file.metadata())
    } else {
        fs::metadata(path)
    };
    metadata.is_ok_and(|metadata| !metadata.is_file())
}

impl InputFile {
    /// Opens a path, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let (name, file) = match path {
            _ if path == Path::new("-") => ("standard input".to_owned(), stdin()),
            _ if is_url(path) => return Err(InputProblem::NotLive.at(&path.to_string_lossy())),
            _ => (path.display().to_string(), File::open(path)),
        };
        let file = file.map_err(|error| InputProblem::from(error).at(&name))?;
        let length = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        Ok(Self { name, file, length })
    }

    /// Whether its data may be long in coming.
    pub fn is_pipe(&self) -> bool {
        self.length.is_none()
    }

    /// Its octets, with a progress bar if it is long.
    pub fn tracked(&self, console: &Console) -> Box<dyn Read + '_> {
        console.track(&self.file, self.length.unwrap_or(0), &self.name)
    }

    /// A reader of its blocks, with a progress bar if it is long.
    pub fn reader(&self, options: &Options, console: &Console) -> Reader<Box<dyn Read + '_>> {
        Reader::with_options(self.tracked(console), options)
            .named(&self.name)
            .may_block(self.is_pipe())
    }

    /// Waits for data, and tells whether none came in that time. Only Unix can wait.
    pub(super) fn is_silent_for(&self, patience: Duration) -> bool {
        #[cfg(unix)]
        if let Ok(timeout) = patience.try_into() {
            use rustix::event::{PollFd, PollFlags, poll};
            return poll(&mut [PollFd::new(&self.file, PollFlags::IN)], Some(&timeout)) != Ok(1);
        }
        true
    }
}

/// Standard input without the buffer that std gives it, so that the system knows what is unread.
fn stdin() -> io::Result<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    handle.map(File::from)
}
