//! One run's hold on a store: its start, the sharing of jobs among ranks, and its end.

use super::chunk::{Chunk, EncodedPart, Pair, PairWriter};
use super::documents::{INDEX, Index, Manifest};
use super::folder::{CHUNKS, Folder, SCRATCH, WORK, at};
use super::span::unless_damaged;
use super::team::{Link, to_bytes};
use super::{Store, StoreError};
use crate::answer::{Error, Root, StopReason};
use crate::certify::Disks;
use crate::scalar::Scalar;
use crate::workers::lock;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::HashSet;
use std::fs::File;
use std::io::ErrorKind;
use std::sync::{Arc, Mutex};
use twox_hash::XxHash3_128;

/// Raise this when receipts or the tasks of a sweep change their meaning. Older work is then done again.
const WORK_VERSION: u32 = 1;
/// A rank that stops leaves this file, so that the others do not go on for hours.
const STOP: &str = "stop";

/// Names a result by all that it depends on.
pub fn key_of(inputs: &impl Serialize) -> String {
    format!("{:024x}", XxHash3_128::oneshot(&to_bytes(inputs)) >> 32)
}

/// The first error of a store. The solver knows only reasons to stop, so it is told of a cancellation.
#[derive(Clone, Default)]
pub(super) struct Trouble(Arc<Mutex<Option<Error>>>);

impl Trouble {
    pub fn stop_for(&self, error: Error) -> StopReason {
        if let Error::Interrupted(reason) = error {
            return reason;
        }
        lock(&self.0).get_or_insert(error);
        StopReason::Cancelled
    }
}

/// What the sweeps so far have left.
pub(super) struct History {
    /// Stands for the problem and for every disk that is settled.
    pub key: String,
    /// The keys of the receipts that led here.
    pub keys: Vec<String>,
    pub pairs: Vec<Pair>,
}

pub struct Session<'a> {
    pub(super) folder: Folder,
    pub(super) link: &'a Link,
    /// The limit on memory of this process.
    pub(super) memory: u64,
    pub(super) history: Mutex<History>,
    pub(super) trouble: Trouble,
    manifest: Manifest,
    /// The first rank holds it.
    _lock: Option<File>,
}

impl<'a> Session<'a> {
    /// Takes the store, or makes it if `space` bytes are free.
    pub fn begin(
        folder: Folder,
        link: &'a Link,
        manifest: Manifest,
        (memory, space): (u64, u64),
    ) -> Result<Self, Error> {
        link.gather(&key_of(&manifest), ())?;
        // Without the seal, files have the same names in every store of a problem.
        let nameless = Manifest { seal: Default::default(), ..manifest.clone() };
        let (key, mut held) = (key_of(&(WORK_VERSION, nameless)), None);
        // Each rank has to find a file that the first one has just made.
        let token = link.by_first("admit", || {
            held = Some(folder.admit(&manifest, space)?);
            let token = format!("{SCRATCH}/{}", key_of(&std::time::UNIX_EPOCH.elapsed().ok()));
            (link.size > 1).then(|| folder.write(&token, b"")).transpose()?;
            Ok(token)
        })?;
        if link.rank > 0 && folder.read(&token)?.is_none() {
            return Err(StoreError::RanksDisagree.into());
        }
        let history = Mutex::new(History { key, keys: Vec::new(), pairs: Vec::new() });
        Ok(Self {
            folder,
            link,
            memory,
            history,
            trouble: Trouble::default(),
            manifest,
            _lock: held,
        })
    }

    /// The store, if it is finished and every byte of it is intact. Otherwise it counts as unfinished
    /// from now on.
    pub fn finished(&self) -> Result<Option<Store>, Error> {
        let index = self.link.by_first("index", || Ok(self.folder.index(&self.manifest)?))?;
        if let Some(index) = index {
            let verify =
                |job: usize| Ok(unless_damaged(index.chunks[job].verify(&self.folder.path))?);
            if self.share("verify", index.chunks.len(), verify)?.iter().all(Option::is_some) {
                return Ok(Some(self.store(index)));
            }
        }
        self.link.by_first("reopen", || Ok(self.folder.remove(INDEX)?))?;
        Ok(None)
    }

    /// The error for which the solver was stopped, if any.
    pub fn check(&self) -> Result<(), Error> {
        lock(&self.trouble.0).take().map_or(Ok(()), Err)
    }

    /// Adds the last disks, with which all roots are accounted for, and writes the index.
    /// `is_axis_real` says whether the real roots are just those in the disks on the axis.
    pub fn finish(&self, rest: &Disks, is_axis_real: bool) -> Result<Store, Error> {
        let History { key, keys, pairs } = &*lock(&self.history);
        let index = self.link.by_first(key, || {
            let mut writer = PairWriter::new(&self.folder, &format!("{key}-rest"))?;
            writer.push(EncodedPart::new(rest))?;
            let (last, drafts) = writer.finish()?;
            self.folder.commit(drafts)?;
            let pairs = || pairs.iter().chain([&last]);
            let mut chunks: Vec<Chunk> = pairs().flat_map(|pair| pair.chunks.clone()).collect();
            chunks.iter_mut().for_each(|chunk| chunk.blocks.retain(|block| block.span.rows > 0));
            chunks.retain(|chunk| chunk.rows() > 0);
            let shared = surplus(&rest.plain, self.manifest.mirrored)
                + surplus(&rest.fine, self.manifest.mirrored);
            let index = Index {
                fingerprint: self.manifest.fingerprint.clone(),
                disks: self.manifest.degree - shared,
                real: is_axis_real.then(|| pairs().map(|pair| pair.on_axis).sum()),
                chunks,
            };
            // A reader may take all files in the directory, so strays go first.
            let files: HashSet<_> = index.chunks.iter().map(|chunk| &*chunk.file).collect();
            self.folder
                .remove_from(CHUNKS, |name| name.ends_with(".npy") && !files.contains(name))?;
            let is_used = |name: &str| keys.iter().any(|key| name.starts_with(key));
            self.folder.remove_from(WORK, |name| !is_used(name) && !name.ends_with(".json"))?;
            self.folder.write_document(INDEX, &index)?;
            Ok(index)
        })?;
        Ok(self.store(index))
    }

    fn store(&self, index: Index) -> Store {
        if self.link.rank == 0 {
            let _ = self.folder.remove_from(SCRATCH, |_| true);
        }
        Store {
            path: self.folder.path.clone(),
            manifest: self.manifest.clone(),
            index,
            report: None,
        }
    }

    /// Tells the other ranks that this one stops.
    pub fn abandon(&self) {
        if self.link.size > 1 {
            let _ = File::create(self.folder.path.join(SCRATCH).join(STOP));
        }
    }

    /// Fails if another rank has stopped.
    pub(super) fn check_team(&self) -> Result<(), Error> {
        if self.link.size > 1 && self.folder.path.join(SCRATCH).join(STOP).exists() {
            self.link.gather(STOP, ())?;
        }
        Ok(())
    }

    /// Has each of `count` jobs done by one rank, and gives all results to all, in order. The files
    /// that the jobs committed are then in place.
    ///
    /// A rank starts on a block of its own, since neighbouring jobs use the same data. Then it helps
    /// a few others from the ends of theirs.
    pub(super) fn share<V: Serialize + DeserializeOwned>(
        &self,
        step: &str,
        count: usize,
        mut job: impl FnMut(usize) -> Result<V, Error>,
    ) -> Result<Vec<V>, Error> {
        let (Link { rank, size, .. }, mut results) = (self.link, Vec::new());
        let block = |rank: usize| rank * count / size..(rank + 1) * count / size;
        let mut work_through = |jobs: &mut dyn Iterator<Item = usize>| {
            for number in jobs {
                self.check_team()?;
                if !self.claim(number)? {
                    break;
                }
                results.push((number, job(number)?));
            }
            Ok::<_, Error>(())
        };
        work_through(&mut block(*rank))?;
        for distance in
            (0..usize::BITS).map(|power| 1 << power).take_while(|distance| distance < size)
        {
            work_through(&mut block((rank + distance) % size).rev())?;
        }
        self.folder.flush()?;
        let mut all: Vec<_> = self.link.gather(step, results)?.into_iter().flatten().collect();
        all.sort_by_key(|result| result.0);
        if !all.iter().map(|result| result.0).eq(0..count) {
            return Err(StoreError::RanksDisagree.into());
        }
        Ok(all.into_iter().map(|result| result.1).collect())
    }

    /// Whether this rank is the first to ask for a job.
    fn claim(&self, job: usize) -> Result<bool, StoreError> {
        let path =
            self.folder.path.join(format!("{SCRATCH}/claim-{}-{job}", self.link.exchanges()));
        match (self.link.size > 1).then(|| File::create_new(&path)) {
            Some(Err(error)) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
            outcome => outcome.transpose().map(|_| true).map_err(at(&path)),
        }
    }
}

impl Drop for Session<'_> {
    /// The lock outlasts the last write.
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.abandon();
        }
        let _ = self.folder.flush();
    }
}

/// How many more roots than disks there are.
fn surplus<T: Scalar>(disks: &[Root<T>], mirrored: bool) -> u64 {
    disks.iter().map(|root| (root.count - 1) << u32::from(mirrored && !root.is_real())).sum()
}
