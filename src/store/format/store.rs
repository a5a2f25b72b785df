//! A finished store.

use super::documents::{INDEX, Index, Manifest};
use super::folder::Folder;
use crate::answer::Report;
use crate::enclosure::Evidence;
use crate::support::{Error, StoreError};
use std::fmt;
use std::path::{Path, PathBuf};

/// A finished store: disjoint disks that account for all roots of one polynomial.
///
/// [`Solver::solve_in_store`](crate::Solver::solve_in_store) makes one. This value holds only its index.
#[derive(Clone)]
pub struct Store {
    pub(super) path: PathBuf,
    pub(super) manifest: Manifest,
    pub(super) index: Index,
    report: Option<Report>,
}

impl Store {
    /// The store that has this manifest and this index.
    pub(crate) fn new(
        path: &Path,
        manifest: Manifest,
        index: Index,
        report: Option<Report>,
    ) -> Self {
        Self { path: path.into(), manifest, index, report }
    }

    /// Reads the manifest and the index. It writes nothing, and takes no lock. The chunks are checked
    /// when they are read.
    ///
    /// # Errors
    /// [`Error::Store`] if the directory is no store, is unfinished, damaged or of a newer format, or
    /// cannot be read.
    pub fn open(directory: impl AsRef<Path>) -> Result<Self, Error> {
        let (folder, path) = (Folder::new(directory.as_ref()), directory.as_ref().to_owned());
        let Some(manifest) = folder.inspect()? else {
            return Err(StoreError::NotAStore { path }.into());
        };
        match folder.index(&manifest)? {
            Some(index) => Ok(Self { path, manifest, index, report: None }),
            None if path.join(INDEX).exists() => {
                Err(StoreError::Damaged { path: path.join(INDEX) }.into())
            }
            None => Err(StoreError::Unfinished { path }.into()),
        }
    }

    /// The directory.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The sum of all multiplicities. That is the degree of the polynomial, unless the store is for a window.
    pub fn degree(&self) -> u64 {
        self.index.roots(&self.manifest)
    }

    /// The [window](crate::Solver::window) in words and exact fractions, if the store has only the roots in one.
    pub fn window(&self) -> Option<&str> {
        self.manifest.window.as_deref()
    }

    /// The [digits](crate::Solver::digits) that every disk has. For a black box it is 0, unless some were asked for.
    pub fn digits(&self) -> u32 {
        self.manifest.digits
    }

    /// The number of disks.
    pub fn len(&self) -> u64 {
        self.index.disks()
    }

    /// Whether there are no disks.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it is proved that the disks hold all roots, each exactly its multiplicity.
    pub fn is_proved(&self) -> bool {
        self.index.is_proved(&self.manifest)
    }

    /// What stands behind the disks. Without a proof, a radius is an estimate of |p/p′| at the center.
    pub fn evidence(&self) -> Evidence {
        if self.is_proved() { Evidence::Rigorous } else { Evidence::FloatingPoint }
    }

    /// The number of real roots, with multiplicity, if [`real_roots`](Self::real_roots) can list them.
    pub fn real_count(&self) -> Option<u64> {
        self.index.real()
    }

    /// What this process did to finish the store; `None` if it was finished before.
    pub fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }
}

/// Leaves out the index, which may list a million blocks.
impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store")
            .field("path", &self.path)
            .field("degree", &self.degree())
            .field("evidence", &self.evidence())
            .finish_non_exhaustive()
    }
}
