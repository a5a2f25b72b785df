//! Whether a run may use a directory. Nothing is written before that is settled.

use super::presence::{BEAT, Presence, is_presence_file};
use crate::arithmetic::{DoubleDouble, Kind};
use crate::proof::Row;
use crate::store::format::documents::Manifest;
use crate::store::format::folder::{CHUNKS, Folder, LOCK, SCRATCH, WORK, at, names_in};
use crate::support::StoreError;
use std::fs::{self, File, TryLockError};
use std::path::Path;

/// The bytes on disk at the peak, when the disks of the first sweep stand both as they were found and
/// merged. Some are found more than once.
pub fn disk_estimate(degree: u64, mirrored: bool, kind: Kind) -> u64 {
    let row = if kind == Kind::Double { f64::BYTES } else { DoubleDouble::BYTES } as u64;
    let rows = degree >> u32::from(mirrored);
    rows.saturating_mul(row * 5 / 2).saturating_add(1 << 20)
}

/// What keeps other runs out of a store, until it is dropped.
pub struct Hold {
    presence: Option<Presence>,
    _lock: File,
}

impl Hold {
    /// Whether another run has taken the store all the same.
    pub fn is_lost(&self) -> bool {
        self.presence.as_ref().is_some_and(Presence::is_lost)
    }
}

impl Folder {
    /// The manifest that is there, if any, unless the directory is refused.
    pub(super) fn check(
        &self,
        wanted: &Manifest,
        needed: u64,
    ) -> Result<Option<Manifest>, StoreError> {
        let path = self.path.clone();
        match self.inspect()? {
            // The index may be of a newer format too.
            Some(found) if found.unsealed() == wanted.unsealed() => {
                self.index(wanted).map(|_| Some(found))
            }
            Some(found) => Err(self.other_problem(&found, wanted)),
            None => match free_space(&path).filter(|&available| available < needed) {
                Some(available) => Err(StoreError::NoSpace { path, needed, available }),
                None => Ok(None),
            },
        }
    }

    pub fn other_problem(&self, found: &Manifest, wanted: &Manifest) -> StoreError {
        let (found, wanted) = (found.to_string(), wanted.to_string());
        StoreError::OtherProblem { path: self.path.clone(), found, wanted }
    }

    /// Takes the store for one run, and makes it if need be. Returns the manifest that it has.
    pub fn admit(&self, wanted: &Manifest, needed: u64) -> Result<(Hold, Manifest), StoreError> {
        self.check(wanted, needed)?;
        fs::create_dir_all(&self.path).map_err(at(&self.path))?;
        let path = self.path.join(LOCK);
        // Windows does not lock a file that is open only for appending.
        let lock =
            File::options().create(true).read(true).append(true).open(&path).map_err(at(&path))?;
        let is_locked = match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                return Err(StoreError::InUse { path: self.path.clone() });
            }
            outcome => outcome.is_ok(),
        };
        for path in [CHUNKS, WORK, SCRATCH].map(|name| self.path.join(name)) {
            fs::create_dir_all(&path).map_err(at(&path))?;
        }
        let hold = Hold { presence: Presence::take(self, is_locked, BEAT)?, _lock: lock };
        let manifest = match self.check(wanted, needed)? {
            Some(found) => found,
            None if names_in(&self.path.join(WORK))?.is_empty() => wanted.clone(),
            // Work that has lost its manifest may be anyone's.
            None => wanted.unsealed(),
        };
        self.clear_scratch()?;
        self.write_manifest(&manifest)?;
        Ok((hold, manifest))
    }

    /// Only the run that holds the store may do this.
    pub fn clear_scratch(&self) -> Result<(), StoreError> {
        self.remove_from(SCRATCH, |name| !is_presence_file(name))
    }
}

/// The free bytes where `path` is or would be, if the system tells.
fn free_space(path: &Path) -> Option<u64> {
    let path = std::path::absolute(path).ok()?;
    let space = fs4::statvfs(path.ancestors().find(|path| path.exists())?).ok()?;
    // A file system that keeps no count, as some in user space do, gives 0 for all sizes.
    (space.total_space() > 0).then(|| space.available_space())
}
