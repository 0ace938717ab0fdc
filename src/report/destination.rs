//! Saving a file atomically.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Writes what a file is to hold.
type Contents<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// A file that could be written when it was checked. A reader sees either its old contents or all of
/// the new ones.
#[derive(Clone, Debug)]
pub struct Destination {
    /// As the user typed it.
    name: PathBuf,
    /// With links followed, so that saving replaces the file and not the link to it.
    target: PathBuf,
    /// A device, a pipe or an open descriptor, which is added to and must never be replaced.
    is_stream: bool,
}

impl Destination {
    /// Finds now what would otherwise fail only after a long search.
    pub fn new(path: &Path) -> io::Result<Self> {
        let destination = Self {
            name: path.to_owned(),
            target: fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
            is_stream: is_stream(path),
        };
        destination.try_out().map(|()| destination)
    }

    /// As it was given.
    pub fn path(&self) -> &Path {
        &self.name
    }

    /// Whether saving adds to it, so that it can take only one report.
    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// Replaces the file. A failure leaves the old one whole.
    pub fn save(&self, contents: Contents<'_>) -> io::Result<()> {
        if self.is_stream { self.append(contents) } else { self.replace(contents) }
    }

    fn try_out(&self) -> io::Result<()> {
        if self.is_stream {
            return Ok(());
        }
        let typed = self.name.to_string_lossy();
        if self.target.is_dir() || typed.is_empty() || typed.ends_with(std::path::is_separator) {
            return Err(io::Error::other("expected the name of a file, not of a folder"));
        }
        // Renaming would replace even a file that its owner has protected.
        match File::options().append(true).open(&self.target) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        self.create_draft()?.close()
    }

    fn append(&self, contents: Contents<'_>) -> io::Result<()> {
        contents(&mut File::options().append(true).open(&self.name)?)
    }

    fn replace(&self, contents: Contents<'_>) -> io::Result<()> {
        let mut draft = self.create_draft()?;
        if let Ok(old) = fs::metadata(&self.target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        contents(draft.as_file_mut())?;
        draft.as_file().sync_all()?;
        draft.persist(&self.target)?;
        // The new name outlasts a crash only once the folder is synced, which not all systems allow.
        File::open(self.folder()).and_then(|folder| folder.sync_all()).or_else(|error| {
            use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
            let is_refused = matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported);
            if is_refused { Ok(()) } else { Err(error) }
        })
    }

    /// A file with the usual permissions, beside the target: a rename is atomic only within one
    /// file system.
    fn create_draft(&self) -> io::Result<NamedTempFile> {
        let mut names = tempfile::Builder::new();
        names.prefix(".boxwise-").suffix(".tmp").make_in(self.folder(), |it| File::create_new(it))
    }

    fn folder(&self) -> &Path {
        self.target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }
}

fn is_stream(path: &Path) -> bool {
    // These lead to a plain file when the shell has redirected the descriptor to one.
    let descriptors = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    let is_descriptor = descriptors.iter().any(|start| path.starts_with(start));
    fs::metadata(path).is_ok_and(|found| !found.is_dir() && (is_descriptor || !found.is_file()))
}
