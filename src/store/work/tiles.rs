//! Fills a store with the roots in a window. Each tile is one job, with a pair of chunks and a receipt.

use super::admission::disk_estimate;
use super::receipts::key_of;
use super::session::Session;
use super::team::Link;
use crate::answer::Region;
use crate::arithmetic::Kind;
use crate::driver::{Options, Settings, TiledRun};
use crate::enclosure::{Problem, Window};
use crate::proof::{CheckedRows, Identity, TileTally, Tiling};
use crate::store::format::chunk::{Chunk, EncodedPart, Pair, PairWriter};
use crate::store::format::documents::{Index, Manifest, Seal};
use crate::store::format::folder::Folder;
use crate::store::format::store::Store;
use crate::support::{Error, StopReason, Workers, lock};
use std::path::Path;

/// The memory of a process unless a limit is given.
const USUAL_MEMORY: u64 = 1 << 30;

impl Options {
    pub(super) fn fill_window(
        &self,
        problem: &Problem,
        region: &Region,
        kind: Kind,
        directory: &Path,
        link: &Link,
    ) -> Result<Store, Error> {
        let message = "a store takes a rectangle or a disk as its window, and a formula or a list; solve without one";
        let refusal = || Error::InvalidOption(message.into());
        let (window, identity) =
            Window::of(&region.boundaries).zip(Identity::of(problem)?).ok_or_else(refusal)?;
        let Settings { goal, answer, .. } = Settings::new(self, self.goal(kind)?, kind, problem)?;
        let manifest = Manifest {
            degree: problem.stated_degree,
            // The identity is in the name too, so that no other formula takes the store over.
            fingerprint: identity.to_string().split_off("sha256:".len()),
            seal: Seal::of(Some(identity)),
            probes: Vec::new(),
            mirrored: false,
            rigorous: true,
            digits: goal.binding_digits(problem.evidence),
            bits: answer.bits(),
            isolate: goal.is_isolating(),
            window: Some(window.to_string()),
        };
        let folder = Folder::new(directory);
        link.by_first("manifest", || Ok(folder.check(&manifest, 0).map(drop)?))?;
        let mut run = TiledRun::new(problem, self, &window, goal, answer)?;
        let memory = link
            .gather("memory", self.limits.memory.unwrap_or(USUAL_MEMORY))?
            .into_iter()
            .fold(u64::MAX, u64::min);
        let space = disk_estimate(run.roots(), false, Kind::Double);
        let session =
            Session::begin(folder, link, manifest, CheckedRows::of(problem), memory, space)?;
        let finished = link.by_first("index", || {
            let is_intact =
                |index: &Index| index.chunks().iter().all(|chunk| chunk.verify(directory).is_ok());
            Ok(session.folder.index(&session.manifest)?.filter(is_intact))
        })?;
        if let Some(index) = finished {
            return Ok(session.store(index, None));
        }
        let outcome = self.with_workers(run.roots(), |workers| {
            let index = session.fill_tiles(&mut run, workers)?;
            Ok(session.store(index, Some(run.finish())))
        })?;
        outcome.inspect_err(|_| session.abandon())
    }
}

impl Session<'_> {
    fn fill_tiles(&self, run: &mut TiledRun, workers: Workers) -> Result<Index, Error> {
        let tiling = run.tiling(self.memory)?;
        let history = &mut *lock(&self.history);
        // A tile is named by all tiles, since its disks were kept clear of the cuts between those.
        let tiles: Vec<_> = (0..tiling.len()).map(|index| tiling.tile(index).to_string()).collect();
        let key = key_of(&(&history.key, tiles));
        let done = self.share(&key, tiling.len(), |index| {
            self.fill_tile(run, &tiling, index, &format!("{key}-{index}"), workers)
        })?;
        history.keys.push(key);
        done.iter().for_each(|(pair, _)| history.add_chunks(pair));
        let certificate = tiling.close(&Vec::from_iter(done.iter().map(|(_, tally)| *tally)));
        let index = certificate
            .and_then(|certificate| Index::of_window(&self.manifest, certificate, &history.chunks));
        let index = index.ok_or(Error::Interrupted(StopReason::Rejected))?;
        self.write_index(history, &index).map(|()| index)
    }

    fn fill_tile(
        &self,
        run: &mut TiledRun,
        tiling: &Tiling,
        index: usize,
        name: &str,
        workers: Workers,
    ) -> Result<(Pair, TileTally), Error> {
        let is_intact = |chunk: &Chunk| chunk.verify(&self.folder.path).is_ok();
        if let Some((pair, tally)) = self
            .folder
            .recall::<(Pair, TileTally)>(name)?
            .filter(|(pair, _)| pair.chunks.iter().all(is_intact))
        {
            run.skip(tally);
            return Ok((pair, tally));
        }
        let (disks, tally) = run.solve(tiling, index, workers)?;
        let mut writer = PairWriter::new(&self.folder, name)?;
        writer.push(EncodedPart::new(&disks, self.rows))?;
        let (pair, drafts) = writer.finish()?;
        self.folder.record(name, &(&pair, tally), drafts)?;
        Ok((pair, tally))
    }
}
