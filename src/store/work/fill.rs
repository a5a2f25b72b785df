//! A run whose settled disks are in a store.

use super::admission::disk_estimate;
use super::fingerprint::{choose_probes, fingerprint};
use super::session::Session;
use super::team::{Link, Team};
use crate::answer::Roots;
use crate::arithmetic::{Backend, DoubleDouble, Kind, Precision, Scalar};
use crate::driver::parts::SettledDisks;
use crate::driver::{
    AnyEnded, Budget, DisjointDisks, Ended, Options, Prepare, Settings, Solver, drive, judge,
};
use crate::enclosure::{Evaluable, Evidence, Problem};
use crate::plan::Method;
use crate::proof::{CheckedRows, Identity, MixedDisks, order};
use crate::store::format::documents::{Manifest, Seal};
use crate::store::format::folder::Folder;
use crate::store::format::store::Store;
use crate::support::{Error, Meter, StopReason, StoreError, Workers};
use std::path::Path;

impl<T: Scalar> Solver<T> {
    /// Finds all roots of `p` as [`solve`](Self::solve) does, and keeps them in a directory, which must be new,
    /// empty, or the [store](crate::store) of the same problem. It needs the feature `store`.
    ///
    /// A run that was stopped in any way goes on from there, and damaged files are computed again. A
    /// finished store is only checked. If the store was made by a formula that is written differently, by an
    /// evaluator of your own or by release 0.2.0 or earlier, its disks are first proved afresh for `p`. The memory used stays under the
    /// [`memory_limit`](Self::memory_limit), whose default here is 1 GiB, or five times what the threads need.
    /// Each thread takes 24 MiB or more of it, and only as many are used as fit.
    ///
    /// Roots that `f64` cannot tell apart keep their own disks, in double-double. The method is the flow
    /// search, for a [`Polynomial`](crate::Polynomial) too. With a [window](Self::window) the store has the roots in
    /// that, and goes on only for the same formula and the same window.
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve), but a run that falls short gives [`Error::Interrupted`].
    /// [`Error::Store`] if the directory is refused or cannot be written. [`Error::InvalidOption`] for
    /// another method, or a scalar beyond [`DoubleDouble`].
    pub fn solve_in_store(
        &self,
        p: &impl Evaluable,
        directory: impl AsRef<Path>,
    ) -> Result<Store, Error> {
        self.options.fill_store(p, T::KIND, directory.as_ref(), None)
    }

    /// As [`solve_in_store`](Self::solve_in_store), as one process of a team. Each makes this call with the same
    /// problem and a directory that all share. Threads and limits are those of each process, and the answer
    /// does not depend on their number.
    ///
    /// # Errors
    /// Those of [`solve_in_store`](Self::solve_in_store). If one process fails, all do.
    pub fn solve_in_shared_store(
        &self,
        p: &impl Evaluable,
        directory: impl AsRef<Path>,
        team: &impl Team,
    ) -> Result<Store, Error> {
        self.options.fill_store(p, T::KIND, directory.as_ref(), Some(team))
    }

    /// About the most bytes that a store for `p` takes while it is made. A new store is refused if
    /// fewer are free. The finished one takes under half. For a window it is 0, since its roots are not counted yet.
    pub fn disk_estimate(&self, p: &impl Evaluable) -> u64 {
        self.options
            .window
            .as_ref()
            .map_or_else(|| disk_estimate(p.degree(), p.is_real(), T::KIND), |_| 0)
    }
}

impl Options {
    pub(crate) fn fill_store(
        &self,
        p: &impl Evaluable,
        kind: Kind,
        directory: &Path,
        team: Option<&dyn Team>,
    ) -> Result<Store, Error> {
        self.fill(kind, &|backend, meter| self.problem(p, backend, meter), directory, team)
    }

    /// This is not generic, so it is compiled once.
    fn fill(
        &self,
        kind: Kind,
        prepare: &Prepare,
        directory: &Path,
        team: Option<&dyn Team>,
    ) -> Result<Store, Error> {
        Link::run(team, |link| {
            let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
            if kind == Kind::Multiple {
                return refusal(
                    "a store holds at most 30 digits, in `DoubleDouble`; ask for no more",
                );
            }
            if self.real_range.is_some() {
                return Err(Error::OnlyRealInStore);
            }
            if !matches!(self.method, Method::Auto | Method::Flow) {
                return refusal(
                    "a store is filled by the flow search; leave the method at its default",
                );
            }
            if directory.as_os_str().is_empty() {
                return refusal("the path of the store is empty; name a directory");
            }
            let problem = prepare(self.common_backend(link)?, Meter::start(self.limits.clone()))?;
            if let Some(region) = &self.window {
                return self.fill_window(&problem, region, kind, directory, link);
            }
            problem.check_ratios()?;
            let settings = Settings::new(self, self.goal(kind)?, kind, &problem)?;
            let wanted = self
                .threads
                .unwrap_or_else(|| Workers::for_degree(problem.stated_degree).threads());
            let (budget, most) = settings.budget.for_store(&problem, wanted)?;
            let threads = if most < wanted { Some(most) } else { self.threads };
            Self { threads, ..self.clone() }.with_workers(problem.stated_degree, |workers| {
                let session = begin(&problem, (&settings, kind), budget, directory, link)?;
                let settings = settings.in_store(budget, &session);
                run(&problem, &settings, &session, workers).map_err(|error| {
                    session.abandon();
                    // A run that has lost the store may first notice that its drafts are gone.
                    session.check_hold().err().unwrap_or(error)
                })
            })?
        })
    }

    /// All ranks have to round alike, since each keeps the pending disks for itself.
    fn common_backend(&self, link: &Link) -> Result<Backend, Error> {
        let own = if self.backend.is_some() {
            vec![self.checked()?]
        } else {
            self.checked().map(|_| Backend::available())?
        };
        let all =
            link.gather("back ends", own.iter().map(Backend::to_string).collect::<Vec<_>>())?;
        let is_common =
            |backend: &Backend| all.iter().all(|names| names.contains(&backend.to_string()));
        Ok(own.into_iter().find(is_common).ok_or(StoreError::RanksDisagree)?)
    }
}

fn begin<'a>(
    problem: &Problem,
    (settings, kind): (&Settings, Kind),
    budget: Budget,
    directory: &Path,
    link: &'a Link,
) -> Result<Session<'a>, Error> {
    let folder = Folder::new(directory);
    let found = link.by_first("manifest", || Ok(folder.inspect()?))?;
    let probes = match &found {
        Some(found) => found.probes.clone(),
        None => link.by_first("probes", || Ok(choose_probes(problem)?))?,
    };
    let seal = Seal::of(Identity::of(problem)?);
    // An earlier release may have scaled the same list by another constant. Its disks are proved afresh anyway.
    let keeps_name = |found: &Manifest| match found.seal.is_identity() {
        true => found.seal == seal,
        false => problem.coefficients().is_some(),
    };
    let manifest = Manifest {
        degree: problem.stated_degree,
        fingerprint: match found.filter(keeps_name) {
            Some(found) => found.fingerprint,
            None => fingerprint(problem, &probes)?,
        },
        seal,
        probes,
        mirrored: problem.is_real,
        rigorous: problem.evidence == Evidence::Rigorous,
        digits: settings.goal.binding_digits(problem.evidence),
        bits: settings.answer.bits(),
        isolate: settings.goal.is_isolating(),
        window: None,
    };
    let space = disk_estimate(manifest.degree, manifest.mirrored, kind);
    let memory = budget.limit.unwrap_or(u64::MAX);
    Session::begin(folder, link, manifest, CheckedRows::of(problem), memory, space)
}

fn run(
    problem: &Problem,
    settings: &Settings,
    session: &Session,
    workers: Workers,
) -> Result<Store, Error> {
    if let Some(store) = session.take_over(problem, workers)? {
        return Ok(store);
    }
    let rest = match drive(problem, settings, &[], workers)? {
        AnyEnded::DoubleDouble(ended) => last_disks(ended, workers),
        AnyEnded::Multiple(ended) => last_disks(ended, workers),
    };
    let (disks, roots) = rest.map_err(|error| match error.stop_reason() {
        Some(StopReason::NotSeparated | StopReason::OutOfRange) => Error::RootsUnfitForStore,
        reason => reason.map_or(error, Error::Interrupted),
    })?;
    session.finish(problem, &disks, &roots, workers)
}

/// The pending disks in at most double-double, if with the settled ones they should be a full answer: as
/// they are to be stored, and with their mirror images.
fn last_disks<W: Scalar>(
    ended: Ended<W>,
    workers: Workers,
) -> Result<(MixedDisks, Roots<DoubleDouble>), Error> {
    let (mut end, settled, mut finish) = ended.into_parts();
    let checked = end.pass_gate(SettledDisks::new(0), workers)?;
    let roots: Roots<DoubleDouble> =
        judge(&checked, &end, Some(settled.root_count()), workers, &mut finish)?;

    // A plain disk that narrowing has left alone is stored as it was.
    let (mut disks, mut is_plain) = (MixedDisks::default(), vec![false; roots.len()]);
    for disk in checked.plain() {
        let widened = disk.converted(Precision::DOUBLE_DOUBLE);
        if let Ok(index) = roots.as_slice().binary_search_by(|root| order(&root.0, &widened)) {
            is_plain[index] = true;
            disks.plain.push(*disk);
        }
    }
    disks.fine.extend(
        roots.iter().zip(is_plain).filter(|(_, is_plain)| !is_plain).map(|(root, _)| root.0),
    );

    // Narrowing may have made disks larger, so they are kept from each other and the settled ones anew.
    let mut disjoint = DisjointDisks::new(checked.symmetry(), Precision::DOUBLE_DOUBLE);
    disjoint.add_both_halves(disks);
    let (count, mut disks) = (disjoint.root_count(), disjoint.into_disks());
    let length = disks.len();
    settled.drop_known(&mut disks, 0)?;
    if count != roots.count() || disks.len() != length {
        return Err(Error::Interrupted(StopReason::NotSeparated));
    }
    Ok((disks, roots))
}
