//! Where written octets go, such that a failed run destroys no file.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Stdout, Write};
use std::path::Path;

use super::draft::Draft;

pub(super) enum Target {
    Stdout(Stdout),
    /// A device, a FIFO or an open descriptor, which cannot be replaced.
    Direct(File),
    Draft(Draft),
}

impl Target {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else {
            return Ok(Self::Stdout(io::stdout()));
        };
        // Opening also refuses a folder, a loop of links, and a file that the user may not write.
        let old = match File::options().append(true).open(path) {
            Ok(file) => match file.metadata()? {
                metadata if metadata.is_file() && !is_descriptor(path) => Some(metadata),
                _ => return Ok(Self::Direct(file)),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        Draft::create(path, old.as_ref()).map(Self::Draft)
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Self::Stdout(stdout) => stdout.is_terminal(),
            Self::Direct(file) => file.is_terminal(),
            Self::Draft(_) => false,
        }
    }

    pub fn is_draft(&self) -> bool {
        matches!(self, Self::Draft(_))
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Self::Draft(draft) = self { draft.commit() } else { Ok(()) }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stdout(stdout) => stdout,
            Self::Direct(file) => file,
            Self::Draft(draft) => draft.as_file_mut(),
        }
    }
}

impl Write for Target {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        self.writer().write(octets)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|prefix| path.starts_with(prefix))
}
