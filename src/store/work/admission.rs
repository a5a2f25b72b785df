//! Whether a run may use a directory. Nothing is written before that is settled.

use crate::arithmetic::{DoubleDouble, Kind};
use crate::proof::Row;
use crate::store::format::documents::{Manifest, manifest_names};
use crate::store::format::folder::{CHUNKS, Folder, LOCK, SCRATCH, WORK, at};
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

impl Folder {
    fn check(&self, wanted: &Manifest, needed: u64) -> Result<(), StoreError> {
        let path = self.path.clone();
        match self.inspect()? {
            // The index may be of a newer format too.
            Some(found) if found == *wanted => self.index(wanted).map(drop),
            Some(found) => Err(StoreError::OtherProblem {
                path,
                found: found.to_string(),
                wanted: wanted.to_string(),
            }),
            None => match free_space(&path).filter(|&available| available < needed) {
                Some(available) => Err(StoreError::NoSpace { path, needed, available }),
                None => Ok(()),
            },
        }
    }

    /// Takes the store for one run, and makes it if need be. It is held until the file is closed.
    pub fn admit(&self, manifest: &Manifest, needed: u64) -> Result<File, StoreError> {
        // Of two runs that start together, each has drawn its own seal. The lock decides between them.
        let rival = self.inspect()?.filter(|found| found.seal.0 != manifest.seal.0);
        self.check(rival.as_ref().unwrap_or(manifest), needed)?;
        fs::create_dir_all(&self.path).map_err(at(&self.path))?;
        let path = self.path.join(LOCK);
        let lock = File::options().create(true).append(true).open(&path).map_err(at(&path))?;
        // Some cluster file systems have no locks. Checksums then still keep two runs from a wrong answer.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(StoreError::InUse { path: self.path.clone() });
        }
        self.check(manifest, needed)?;
        for path in [CHUNKS, WORK, SCRATCH].map(|name| self.path.join(name)) {
            fs::create_dir_all(&path).map_err(at(&path))?;
        }
        self.remove_from(SCRATCH, |_| true)?;
        for name in manifest_names() {
            if self.read_document(&name)?.intact().as_ref() != Some(manifest) {
                self.write_document(&name, manifest)?;
            }
        }
        Ok(lock)
    }
}

/// The free bytes where `path` is or would be, if the system tells.
fn free_space(path: &Path) -> Option<u64> {
    fs4::available_space(std::path::absolute(path).ok()?.ancestors().find(|path| path.exists())?)
        .ok()
}
