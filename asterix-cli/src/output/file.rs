//! Where written octets go, such that a failed run destroys no file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::interrupt;

pub(super) enum Target {
    Stdout(Stdout),
    /// A device, a FIFO or an open descriptor, which cannot be replaced.
    Direct(File),
    /// A draft beside the file that it will replace.
    Draft {
        draft: NamedTempFile,
        path: PathBuf,
    },
}

impl Target {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else {
            return Ok(Self::Stdout(io::stdout()));
        };
        // Opening also refuses a folder, a loop of links, and a file that the user may not write.
        let permissions = match File::options().append(true).open(path) {
            Ok(file) => match file.metadata()? {
                metadata if metadata.is_file() && !is_descriptor(path) => {
                    Some(metadata.permissions())
                }
                _ => return Ok(Self::Direct(file)),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let path = follow_links(std::path::absolute(path)?);
        let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
        // Created as any new file is, and not private as a temporary one would be.
        let create = |path: &Path| File::create_new(path);
        let draft = tempfile::Builder::new().prefix(".asterix-").make_in(folder, create)?;
        interrupt::note_draft(draft.path());
        if let Some(permissions) = permissions {
            draft.as_file().set_permissions(permissions)?;
        }
        Ok(Self::Draft { draft, path })
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Self::Stdout(stdout) => stdout.is_terminal(),
            Self::Direct(file) => file.is_terminal(),
            Self::Draft { .. } => false,
        }
    }

    pub fn is_draft(&self) -> bool {
        matches!(self, Self::Draft { .. })
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Self::Draft { draft, path } = self {
            // Or a power cut could leave an empty file in place of the old one.
            draft.as_file().sync_all()?;
            interrupt::halt_if_interrupted();
            draft.persist(path)?;
        }
        Ok(())
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stdout(stdout) => stdout,
            Self::Direct(file) => file,
            Self::Draft { draft, .. } => draft.as_file_mut(),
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

/// The file that a path leads to, whether or not it exists.
fn follow_links(mut path: PathBuf) -> PathBuf {
    const MAX_LINKS: usize = 40;
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}
