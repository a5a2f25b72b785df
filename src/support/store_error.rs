//! Everything that can go wrong with a store.

use super::escape_controls;
use std::io::ErrorKind;
use std::path::PathBuf;

/// Why a [store](crate::store) was refused, or could not be read or written. A directory that is
/// refused stays untouched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// A file could not be read or written. The work that was done is kept.
    #[error("{}: {}; {}, and run again", escape_controls(path.display()), escape_controls(message), remedy(*kind))]
    #[non_exhaustive]
    Io {
        /// The file or the directory.
        path: PathBuf,
        /// The kind of the system's error.
        kind: ErrorKind,
        /// Its text.
        message: String,
    },
    /// The directory is no store and, if one was to be made there, is not empty.
    #[error("{} is not a store; name an existing store or, for a new one, an empty or new directory", escape_controls(path.display()))]
    #[non_exhaustive]
    NotAStore {
        /// The directory.
        path: PathBuf,
    },
    /// The store belongs to another polynomial, or to other digits, another scalar or another goal.
    #[error("{} holds {found}, {}; repeat the options that it was made with, or name another directory", escape_controls(path.display()), contrast(found, wanted))]
    #[non_exhaustive]
    OtherProblem {
        /// The directory.
        path: PathBuf,
        /// What it holds, in words.
        found: String,
        /// What was asked for.
        wanted: String,
    },
    /// A later release wrote the store.
    #[error("{} has format version {version}, which is newer than this release; upgrade allroots", escape_controls(path.display()))]
    #[non_exhaustive]
    NewerFormat {
        /// The file that says so.
        path: PathBuf,
        /// Its version.
        version: u64,
    },
    /// Another run is working on the store.
    #[error("another run is using {}; wait for it, or stop it", escape_controls(path.display()))]
    #[non_exhaustive]
    InUse {
        /// The directory.
        path: PathBuf,
    },
    /// The file system is too small for a new store.
    #[error("{} needs about {needed} bytes and {available} are free; free some space, or choose another disk", escape_controls(path.display()))]
    #[non_exhaustive]
    NoSpace {
        /// The directory.
        path: PathBuf,
        /// The estimate of the peak, in bytes.
        needed: u64,
        /// The free bytes.
        available: u64,
    },
    /// The run that fills the store has not ended.
    #[error("{} is not finished; repeat the run that started it", escape_controls(path.display()))]
    #[non_exhaustive]
    Unfinished {
        /// The directory.
        path: PathBuf,
    },
    /// A file is missing, cut short, or fails its checksum.
    #[error("{} is damaged or missing; repeat the run that made the store, which computes it again", escape_controls(path.display()))]
    #[non_exhaustive]
    Damaged {
        /// The file.
        path: PathBuf,
    },
    /// Both copies of the manifest are damaged, so there is no telling whose roots these are.
    #[error("{} and its copy are damaged; restore one from a backup, or delete the store and run again", escape_controls(path.display()))]
    #[non_exhaustive]
    ManifestLost {
        /// The manifest.
        path: PathBuf,
    },
    /// Another process of the team stopped.
    #[error("rank {rank} stopped: {}", escape_controls(message))]
    #[non_exhaustive]
    Rank {
        /// That process.
        rank: usize,
        /// The text of its error.
        message: String,
    },
    /// The processes of a team are not doing the same run.
    #[error(
        "the ranks are not doing the same run; give all the same program, polynomial, options and shared directory"
    )]
    RanksDisagree,
}

fn remedy(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::FileTooLarge => "raise `ulimit -f`",
        // This is how the system refuses a thread.
        ErrorKind::WouldBlock => "raise `ulimit -u` or lower the number of threads",
        _ => "free some space or mend the access",
    }
}

/// Different polynomials can have the same short name.
fn contrast(found: &str, wanted: &str) -> String {
    match found == wanted {
        true => "with disks that cannot be proved for the polynomial that is given now".into(),
        false => format!("and this is {wanted}"),
    }
}
