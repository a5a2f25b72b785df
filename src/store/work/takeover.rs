//! Trusted: what a run may believe of the disks that it finds in a store.
//!
//! If the manifest has the identity of this run's polynomial, all disks in the store are proved for it. Otherwise
//! they are proved afresh before any is used: those of the index if the store is finished, and else those of all
//! receipts. Only then does the manifest get this run's seal, and only after that is anything added. So a store
//! with an identity never holds a disk that was not proved for it.

use super::merging::{GROUP, Group};
use super::session::Session;
use super::task_files::{OUTLINES, Outline, RECEIPT, ROWS, Section};
use crate::enclosure::Problem;
use crate::proof::{CheckedRows, Confirmation, MixedDisks, confirm};
use crate::store::format::chunk::Chunk;
use crate::store::format::documents::{INDEX, Index};
use crate::store::format::folder::{Folder, WORK, names_in};
use crate::store::format::span::unless_damaged;
use crate::store::format::store::Store;
use crate::support::{Error, StoreError, Workers};

impl Session<'_> {
    /// The store, if it is finished, every byte of it is intact, and it holds for this problem. Otherwise it counts
    /// as unfinished from now on, and its receipts can be taken up.
    pub fn take_over(&self, problem: &Problem, workers: Workers) -> Result<Option<Store>, Error> {
        let checker = Checker { folder: &self.folder, problem, workers };
        let is_vouched_for = self.found.vouches_for(&self.manifest);
        let index = self.link.by_first("index", || Ok(self.folder.index(&self.manifest)?))?;
        if let Some(index) = index {
            let chunks = index.chunks();
            let holds = is_vouched_for || {
                let confirmation = self.confirm_each(chunks, |chunk| checker.chunk(chunk))?;
                index.holds_for(problem, &self.manifest, confirmation)
            };
            if holds && self.is_intact(&index, problem)? {
                return Ok(Some(self.store(index, None)));
            }
        }
        let mut confirmation = Confirmation::Empty;
        if !is_vouched_for {
            let names =
                self.link.by_first("work", || Ok(names_in(&self.folder.path.join(WORK))?))?;
            confirmation = self.confirm_each(&names, |name| checker.receipt(name))?;
        }
        self.link.by_first("reopen", || {
            self.folder.remove(INDEX)?;
            // A release whose receipts cannot be read here may go on with them until this run has finished.
            if self.found.seal.is_identity() || confirmation != Confirmation::Empty {
                self.folder.write_manifest(&self.manifest)?;
            }
            Ok(())
        })?;
        Ok(None)
    }

    fn is_intact(&self, index: &Index, problem: &Problem) -> Result<bool, Error> {
        let verdicts = self.share("verify", index.chunks().len(), |job| {
            problem.meter.charge(0)?;
            Ok(unless_damaged(index.chunks()[job].verify(&self.folder.path))?)
        })?;
        Ok(verdicts.iter().all(Option::is_some))
    }

    /// Shares the items among the ranks, and refuses the store if a disk in one of them fails.
    fn confirm_each<I>(
        &self,
        items: &[I],
        check: impl Fn(&I) -> Result<Confirmation, Error>,
    ) -> Result<Confirmation, Error> {
        let all = self.share("confirm", items.len(), |job| match check(&items[job])? {
            Confirmation::Failed => {
                Err(self.folder.other_problem(&self.found, &self.manifest).into())
            }
            confirmation => Ok(confirmation),
        })?;
        Ok(least(all))
    }
}

fn least(all: impl IntoIterator<Item = Confirmation>) -> Confirmation {
    all.into_iter().min().unwrap_or(Confirmation::Empty)
}

/// Proves the disks in files afresh. Rows that fail their checksum are passed over, since no run can use them.
struct Checker<'a> {
    folder: &'a Folder,
    problem: &'a Problem<'a>,
    workers: Workers,
}

impl Checker<'_> {
    /// For the disks that `read` gets from each of the items.
    fn each<I: Sync>(
        &self,
        items: &[I],
        read: impl Fn(&I) -> Result<Option<MixedDisks>, StoreError> + Sync,
    ) -> Result<Confirmation, Error> {
        let all = self.workers.map(items.iter().collect(), |item| {
            self.problem.meter.charge(0)?;
            read(item)?.map_or(Ok(Confirmation::Unread), |disks| confirm(self.problem, &disks))
        });
        Ok(least(all.into_iter().collect::<Result<Vec<_>, _>>()?))
    }

    fn chunk(&self, chunk: &Chunk) -> Result<Confirmation, Error> {
        self.each(&chunk.blocks, |block| {
            unless_damaged(chunk.read(&self.folder.path, block, CheckedRows::UNPROVED))
        })
    }

    fn pending(&self, outlines: &[Outline]) -> Result<Confirmation, Error> {
        self.each(outlines, |it| Ok(it.pending.results(CheckedRows::UNPROVED).map(|it| it.disks)))
    }

    /// For all disks that a run could get by way of a file in the directory of work.
    fn receipt(&self, name: &str) -> Result<Confirmation, Error> {
        let mut all = Vec::new();
        if name.ends_with(OUTLINES) {
            all.push(self.pending(&self.folder.recall::<Vec<_>>(name)?.unwrap_or_default())?);
        } else if name.ends_with(GROUP) {
            for chunk in self.folder.recall::<Group>(name)?.iter().flat_map(|it| &it.pair.chunks) {
                all.push(self.chunk(chunk)?);
            }
        } else if let Some(stem) = name.strip_suffix(RECEIPT)
            && let Some((outline, sections)) =
                self.folder.recall::<(Outline, Vec<Section>)>(name)?
        {
            let path = self.folder.path.join(WORK).join(format!("{stem}{ROWS}"));
            all.push(self.pending(&[outline])?);
            all.push(self.each(&sections, |section| {
                let mut disks = MixedDisks::default();
                let outcome = section.read(&path, CheckedRows::UNPROVED, &mut disks);
                Ok(unless_damaged(outcome)?.map(|()| disks))
            })?);
        }
        Ok(least(all))
    }
}
