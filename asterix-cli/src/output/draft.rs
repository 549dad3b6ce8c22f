//! A file that is written under another name, and takes its place only when it is complete.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::interrupt;

pub(super) struct Draft {
    file: NamedTempFile,
    path: PathBuf,
    /// Whether it can take the old file's place with the same owner and permissions.
    is_replacement: bool,
}

impl Draft {
    /// A draft of the file at `path`, which has this metadata if it exists.
    pub fn create(path: &Path, old: Option<&Metadata>) -> io::Result<Self> {
        let path = follow_links(std::path::absolute(path)?);
        let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".asterix-");
        let (file, is_replacement) = match old {
            // Created as any new file is, and not private as a temporary one would be.
            None => (builder.make_in(folder, |path| File::create_new(path))?, true),
            Some(old) => match builder.tempfile_in(folder) {
                Ok(file) => {
                    let is_alike = take_over(file.as_file(), old).is_ok();
                    (file, is_alike)
                }
                // The file may be written, but its folder may not.
                Err(_) => (builder.tempfile()?, false),
            },
        };
        interrupt::note_draft(file.path());
        Ok(Self { file, path, is_replacement })
    }

    pub fn as_file_mut(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { mut file, path, is_replacement } = self;
        // Or a power cut could leave an empty file in place of the old one.
        file.as_file().sync_all()?;
        let _uninterrupted = interrupt::hold_off();
        if is_replacement {
            match file.persist(&path) {
                Ok(_) => return Ok(()),
                // A file that is a mount point, as in a container, cannot be renamed over.
                Err(refusal) => file = refusal.file,
            }
        }
        copy_into(file.as_file_mut(), &path).map_err(|error| match file.keep() {
            Ok((_, kept)) => io::Error::new(
                error.kind(),
                format!("{error}; the output is in {}", kept.display()),
            ),
            Err(_) => error,
        })
    }
}

fn take_over(draft: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let own = draft.metadata()?;
        if (own.uid(), own.gid()) != (old.uid(), old.gid()) {
            fchown(draft, Some(old.uid()), Some(old.gid()))?;
        }
    }
    draft.set_permissions(old.permissions())
}

fn copy_into(draft: &mut File, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).truncate(true).open(path)?;
    draft.rewind()?;
    io::copy(draft, &mut file)?;
    file.sync_all()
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
