//! Files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files that exist. Whoever creates, renames or removes one holds the lock.
static TEMPORARY: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files. No other is made or renamed for as long as the result lives.
pub fn remove_temporary_files() -> impl Sized {
    remove(temporary_files())
}

/// The same, unless a thread is at work on those files, which may be this one.
pub fn try_remove_temporary_files() -> Option<impl Sized> {
    TEMPORARY.try_lock().ok().map(remove)
}

fn remove(files: MutexGuard<Vec<PathBuf>>) -> MutexGuard<Vec<PathBuf>> {
    files.iter().for_each(|path| drop(fs::remove_file(path)));
    files
}

/// A file that is written beside its target, and then takes its place.
pub struct Staged {
    pub file: File,
    /// The temporary file and the target. A device or a named pipe is written directly.
    paths: Option<(PathBuf, PathBuf)>,
}

impl Staged {
    /// Fails if `path` cannot be written. Whatever is there stays until [`commit`](Self::commit).
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = match OpenOptions::new().append(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() || path.starts_with("/dev/fd") => {
                return Ok(Self { file, paths: None });
            }
            Ok(file) => Some(file.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // A link keeps pointing at the new file.
        let target = fs::canonicalize(path)
            .or_else(|_| fs::read_link(path).map(|link| path.with_file_name(link)))
            .unwrap_or_else(|_| path.into());
        if target.file_name().is_none()
            || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(ErrorKind::IsADirectory.into());
        }
        let mut files = temporary_files();
        // A file made so gets the usual permissions, and not those of a private one. `Drop` removes it.
        let mut builder = tempfile::Builder::new();
        let folder = std::path::absolute(target.with_file_name("."))?;
        let made = builder
            .prefix(".allroots-")
            .suffix(".tmp")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = made.keep().map_err(|failure| failure.error)?;
        files.push(temporary.clone());
        drop(files);
        let staged = Self { file, paths: Some((temporary, target)) };
        existing.map_or(Ok(()), |permissions| staged.file.set_permissions(permissions))?;
        Ok(staged)
    }

    pub fn commit(self) -> io::Result<()> {
        let Some((temporary, target)) = &self.paths else { return Ok(()) };
        self.file.sync_all()?;
        let _files = temporary_files();
        fs::rename(temporary, target)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.paths {
            let _files = temporary_files();
            let _ = fs::remove_file(temporary);
        }
    }
}
