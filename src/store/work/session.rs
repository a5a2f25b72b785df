//! One run's hold on a store: its start, the sharing of jobs among ranks, and its end.

use super::admission::Hold;
use super::receipts::key_of;
use super::team::Link;
use crate::answer::{Report, Roots};
use crate::arithmetic::DoubleDouble;
use crate::enclosure::Problem;
use crate::proof::{CheckedRows, MixedDisks};
use crate::store::format::chunk::{Chunk, EncodedPart, Pair, PairWriter};
use crate::store::format::documents::{INDEX, Index, Manifest};
use crate::store::format::folder::{CHUNKS, Folder, SCRATCH, WORK, at, if_present};
use crate::store::format::lookup::open_afresh;
use crate::store::format::sealing::{FirstGeneration, Rows};
use crate::store::format::store::Store;
use crate::support::{Error, StoreError, Workers, lock};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::HashSet;
use std::fs::File;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Mutex;

/// Raise this when receipts or the tasks of a sweep change their meaning. Older work is then done again.
const WORK_VERSION: u32 = 2;
/// A rank that stops leaves this file, so that the others do not go on for hours.
const STOP: &str = "stop";

/// What the sweeps so far have left.
pub(super) struct History {
    /// Stands for the problem and for every disk that is settled.
    pub key: String,
    /// The keys of the receipts that led here.
    pub keys: Vec<String>,
    /// The chunks that have rows.
    pub chunks: Vec<Chunk>,
    pub first_generation: Option<FirstGeneration>,
}

impl History {
    pub fn add_chunks(&mut self, pair: &Pair) {
        for mut chunk in pair.chunks.iter().filter(|chunk| chunk.rows() > 0).cloned() {
            chunk.blocks.retain(|block| block.span.rows > 0);
            self.chunks.push(chunk);
        }
    }
}

pub struct Session<'a> {
    pub(super) folder: Folder,
    pub(super) link: &'a Link,
    /// The limit on memory of this process.
    pub(super) memory: u64,
    pub(super) history: Mutex<History>,
    pub(super) rows: CheckedRows,
    /// That of this run.
    pub(super) manifest: Manifest,
    /// That which the store had when this run took it.
    pub(super) found: Manifest,
    /// Starts the names of the files by which the ranks of this run signal to each other.
    token: String,
    /// The first rank has it.
    hold: Option<Hold>,
}

impl<'a> Session<'a> {
    /// Takes the store, or makes it if `space` bytes are free.
    pub fn begin(
        folder: Folder,
        link: &'a Link,
        manifest: Manifest,
        rows: CheckedRows,
        memory: u64,
        space: u64,
    ) -> Result<Self, Error> {
        if link.gather("manifest", manifest.clone())?.iter().any(|other| *other != manifest) {
            return Err(StoreError::RanksDisagree.into());
        }
        // Without the seal, files have the same names in every store of a problem.
        let (key, mut hold) = (key_of(&(WORK_VERSION, manifest.unsealed().key_fields())), None);
        // Each rank has to find a file that the first one has just made.
        let (token, found) = link.by_first("admit", || {
            let (taken, found) = folder.admit(&manifest, space)?;
            hold = Some(taken);
            let token = format!("{SCRATCH}/{}", key_of(&std::time::UNIX_EPOCH.elapsed().ok()));
            (link.size > 1).then(|| folder.write(&token, b"")).transpose()?;
            Ok((token, found))
        })?;
        let path = folder.path.join(&token);
        if link.rank > 0 && if_present(&path, open_afresh(&path))?.is_none() {
            return Err(StoreError::RanksDisagree.into());
        }
        let history = Mutex::new(History {
            key,
            keys: Vec::new(),
            chunks: Vec::new(),
            first_generation: None,
        });
        Ok(Self { folder, link, memory, history, rows, manifest, found, token, hold })
    }

    /// Adds the last `disks`, passes all chunks through the gate, and writes the index. `rest` is those disks
    /// with their mirror images.
    pub fn finish(
        &self,
        problem: &Problem,
        disks: &MixedDisks,
        rest: &Roots<DoubleDouble>,
        workers: Workers,
    ) -> Result<Store, Error> {
        let history = &mut *lock(&self.history);
        let last = self.link.by_first(&history.key, || {
            let mut writer = PairWriter::new(&self.folder, &format!("{}-rest", history.key))?;
            writer.push(EncodedPart::new(disks, self.rows))?;
            let (last, drafts) = writer.finish()?;
            self.folder.commit(drafts).and_then(|()| self.folder.flush())?;
            Ok(last)
        })?;
        self.notice_new_files();
        history.add_chunks(&last);
        let History { key, chunks, first_generation, .. } = &*history;
        let rows =
            Rows { store: &self.folder.path, chunks, first_generation: first_generation.as_ref() };
        let index = rows.seal(problem, &self.manifest, rest, workers, &|count, job| {
            self.share(key, count, job)
        })?;
        self.write_index(history, &index)?;
        Ok(self.store(index, Some(rest.report().clone())))
    }

    /// Removes the files that the history does not name, and then writes the index.
    pub(super) fn write_index(
        &self,
        History { key, keys, chunks, .. }: &History,
        index: &Index,
    ) -> Result<(), Error> {
        self.link.by_first(key, || {
            self.check_hold()?;
            // A reader may take all files in the directory, so strays go first.
            let files: HashSet<_> = chunks.iter().map(|chunk| &*chunk.file).collect();
            self.folder
                .remove_from(CHUNKS, |name| name.ends_with(".npy") && !files.contains(name))?;
            let is_used = |name: &str| keys.iter().any(|key| name.starts_with(key));
            self.folder.remove_from(WORK, |name| !is_used(name) && !name.ends_with(".json"))?;
            self.folder.write_manifest(&self.manifest)?;
            Ok(self.folder.write_document(INDEX, self.manifest.version(), index)?)
        })
    }

    pub(super) fn store(&self, index: Index, report: Option<Report>) -> Store {
        if self.link.rank == 0 && self.check_hold().is_ok() {
            let _ = self.folder.clear_scratch();
        }
        Store::new(&self.folder.path, self.manifest.clone(), index, report)
    }

    fn signal(&self, name: &str) -> PathBuf {
        self.folder.path.join(format!("{}-{name}", self.token))
    }

    /// Fails if another run has taken the store.
    pub fn check_hold(&self) -> Result<(), Error> {
        if self.hold.as_ref().is_some_and(Hold::is_lost) {
            return Err(StoreError::InUse { path: self.folder.path.clone() }.into());
        }
        Ok(())
    }

    /// Opening a directory makes NFS forget the files that other ranks have replaced in it.
    fn notice_new_files(&self) {
        if self.link.size > 1 {
            for name in [CHUNKS, WORK] {
                let _ = std::fs::read_dir(self.folder.path.join(name));
            }
        }
    }

    /// Tells the other ranks that this one stops.
    pub fn abandon(&self) {
        if self.link.size > 1 {
            let _ = File::create(self.signal(STOP));
        }
    }

    /// Fails if another rank has stopped, or another run has taken the store.
    pub(super) fn check_team(&self) -> Result<(), Error> {
        self.check_hold()?;
        if self.link.size > 1 && self.signal(STOP).exists() {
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
        self.notice_new_files();
        all.sort_by_key(|result| result.0);
        if !all.iter().map(|result| result.0).eq(0..count) {
            return Err(StoreError::RanksDisagree.into());
        }
        Ok(all.into_iter().map(|result| result.1).collect())
    }

    /// Whether this rank is the first to ask for a job.
    fn claim(&self, job: usize) -> Result<bool, StoreError> {
        let path = self.signal(&format!("claim-{}-{job}", self.link.exchanges()));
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
