//! The directory of a store. Every file in it appears whole or not at all: write, sync, rename.

use crate::support::{StoreError, lock};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread::JoinHandle;

/// The roots.
pub const CHUNKS: &str = "chunks";
/// What a run needs in order to resume.
pub const WORK: &str = "work";
/// What is worthless once a run has ended.
pub const SCRATCH: &str = "scratch";
/// The file that a run locks.
pub const LOCK: &str = "allroots.lock";

/// Says which file an error of the system is about.
pub fn at(path: &Path) -> impl Fn(io::Error) -> StoreError {
    move |error| StoreError::Io {
        path: path.into(),
        kind: error.kind(),
        message: error.to_string(),
    }
}

/// `None` if the file is not there.
pub fn if_present<V>(path: &Path, outcome: io::Result<V>) -> Result<Option<V>, StoreError> {
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        outcome => outcome.map(Some).map_err(at(path)),
    }
}

/// The names in a directory, in order. One that is not there has none.
pub fn names_in(path: &Path) -> Result<Vec<String>, StoreError> {
    let mut names = Vec::new();
    for entry in if_present(path, fs::read_dir(path))?.into_iter().flatten() {
        names.push(entry.map_err(at(path))?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    Ok(names)
}

/// A file in the making. Unless it is committed, it goes away.
pub struct Draft {
    file: File,
    path: PathBuf,
    length: u64,
}

impl Draft {
    /// Appends bytes, and returns where they start.
    pub fn append(&mut self, bytes: &[u8]) -> Result<u64, StoreError> {
        self.file.write_all(bytes).map_err(at(&self.path))?;
        self.length += bytes.len() as u64;
        Ok(self.length - bytes.len() as u64)
    }

    /// Replaces the first bytes. Nothing may be appended afterwards.
    pub fn rewrite_start(&mut self, bytes: &[u8]) -> Result<(), StoreError> {
        self.file.rewind().and_then(|()| self.file.write_all(bytes)).map_err(at(&self.path))
    }

    fn commit(self, target: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(&self.path, target)?;
        // Not every system can sync a directory. A lost name costs only work.
        let _ = target.parent().map(|parent| File::open(parent).and_then(|file| file.sync_all()));
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Files with their names in the store.
pub type Drafts = Vec<(Draft, String)>;

pub struct Folder {
    pub path: PathBuf,
    /// The thread that syncs the last files, while the run goes on.
    committer: Mutex<Option<JoinHandle<Result<(), StoreError>>>>,
}

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), committer: Mutex::default() }
    }

    /// A new file that starts with `bytes`.
    pub fn draft(&self, bytes: &[u8]) -> Result<Draft, StoreError> {
        let name = format!("{:016x}.tmp", RandomState::new().hash_one(std::process::id()));
        let path = self.path.join(SCRATCH).join(name);
        let mut draft =
            Draft { file: File::create_new(&path).map_err(at(&path))?, path, length: 0 };
        draft.append(bytes)?;
        Ok(draft)
    }

    /// Starts to put files in place, in order. [`flush`](Self::flush) waits for that.
    pub fn commit(&self, drafts: Drafts) -> Result<(), StoreError> {
        self.flush()?;
        let root = self.path.clone();
        let commit = move |(draft, name): (Draft, String)| {
            let target = root.join(name);
            draft.commit(&target).map_err(at(&target))
        };
        let thread = std::thread::Builder::new().spawn(|| drafts.into_iter().try_for_each(commit));
        *lock(&self.committer) = Some(thread.map_err(at(&self.path))?);
        Ok(())
    }

    pub fn flush(&self) -> Result<(), StoreError> {
        let outcome = lock(&self.committer).take().map(JoinHandle::join);
        outcome.map_or(Ok(()), |end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }

    /// Puts a file in place, and waits for that.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<(), StoreError> {
        self.commit(vec![(self.draft(bytes)?, name.into())])?;
        self.flush()
    }

    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, StoreError> {
        let path = self.path.join(name);
        if_present(&path, fs::read(&path))
    }

    pub fn remove(&self, name: &str) -> Result<(), StoreError> {
        let path = self.path.join(name);
        if_present(&path, fs::remove_file(&path)).map(drop)
    }

    /// Removes the files in a directory of the store whose names `is_chosen` picks.
    pub fn remove_from(
        &self,
        directory: &str,
        is_chosen: impl Fn(&str) -> bool,
    ) -> Result<(), StoreError> {
        let names = names_in(&self.path.join(directory))?;
        let mut chosen = names.iter().filter(|name| is_chosen(name));
        chosen.try_for_each(|name| self.remove(&format!("{directory}/{name}")))
    }
}
