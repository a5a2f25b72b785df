//! A run whose settled disks are in a store.

use super::identity::{choose_probes, fingerprint};
use super::memory::Budget;
use super::run::{Ended, Ending, find};
use super::settings::{Reach, Settings};
use super::{Method, Options, Solver};
use crate::answer::{Error, Evidence, Root, Roots, StopReason};
use crate::certify::{Disks, Goal, Ledger, judge, order};
use crate::evaluable::{Evaluable, Meter, Problem};
use crate::scalar::{Backend, DoubleDouble, Kind, Scalar};
use crate::store::{Folder, Link, Manifest, Session, Store, StoreError, Team, disk_estimate};
use crate::workers::Workers;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

type Prepare<'a> = dyn Fn(Backend, Meter) -> Result<Problem<'a>, Error> + Sync + 'a;

impl<T: Scalar> Solver<T> {
    /// Finds all roots of `p` as [`solve`](Self::solve) does, and keeps them in a directory, which must be new,
    /// empty, or the [store](crate::store) of the same problem. It needs the feature `store`.
    ///
    /// A run that was stopped in any way goes on from there, and damaged files are computed again. A
    /// finished store is only checked. The memory used stays under the
    /// [`memory_limit`](Self::memory_limit), whose default here is 1 GiB, or five times what the threads need.
    /// Each thread takes 24 MiB or more of it, and only as many are used as fit.
    ///
    /// Roots that `f64` cannot tell apart keep their own disks, in double-double. The method is the flow
    /// search, for a [`Polynomial`](crate::Polynomial) too.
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
        self.fill(p, directory.as_ref(), None)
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
        self.fill(p, directory.as_ref(), Some(team))
    }

    /// About the most bytes that a store for `p` takes while it is made. A new store is refused if
    /// fewer are free. The finished one takes under half.
    pub fn disk_estimate(&self, p: &impl Evaluable) -> u64 {
        disk_estimate(p.degree(), p.is_real(), if T::KIND == Kind::Double { 53 } else { 103 })
    }

    fn fill(
        &self,
        p: &impl Evaluable,
        directory: &Path,
        team: Option<&dyn Team>,
    ) -> Result<Store, Error> {
        let prepare: &Prepare = &|backend, meter| Problem::new(p, backend, meter);
        self.options.fill((self.options.goal::<T>(), T::KIND), prepare, directory, team)
    }
}

impl Options {
    /// This is not generic, so it is compiled once.
    fn fill(
        &self,
        (goal, kind): (Result<Goal, Error>, Kind),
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
            } else if !matches!(self.method, Method::Auto | Method::Flow) {
                return refusal(
                    "a store is filled by the flow search; leave the method at its default",
                );
            } else if directory.as_os_str().is_empty() {
                return refusal("the path of the store is empty; name a directory");
            }
            let problem = prepare(self.common_backend(link)?, Meter::start(self.limits.clone()))?;
            let settings = Settings::new(self, goal?, kind, Reach::of(&problem))?;
            let wanted = self
                .threads
                .unwrap_or_else(|| Workers::for_degree(problem.stated_degree).threads());
            let (budget, most) =
                Budget::for_store(self.memory_limit, problem.stated_degree, wanted)?;
            let threads = if most < wanted { Some(most) } else { self.threads };
            Self { threads, ..self.clone() }.with_workers(problem.stated_degree, |workers| {
                let session = begin(&problem, &settings, budget, directory, link)?;
                let settings = Settings { budget, shelf: &session, ..settings };
                run(&problem, &settings, &session, workers).inspect_err(|_| session.abandon())
            })?
        })
    }

    /// All ranks have to round alike, since each keeps the ledger for itself.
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
    settings: &Settings,
    budget: Budget,
    directory: &Path,
    link: &'a Link,
) -> Result<Session<'a>, Error> {
    let folder = Folder::new(directory);
    let (probes, seed) = link.by_first("probes", || match folder.inspect()? {
        Some(manifest) => Ok((manifest.probes, manifest.seal.0)),
        None => Ok((
            choose_probes(problem).map_err(Error::Interrupted)?,
            RandomState::new().hash_one(()) as u32,
        )),
    })?;
    let print = |seed| fingerprint(problem, &probes, seed).map_err(Error::Interrupted);
    let manifest = Manifest {
        degree: problem.stated_degree,
        fingerprint: print(0)?,
        seal: (seed, print(seed)?),
        probes,
        mirrored: problem.is_real,
        rigorous: problem.evidence == Evidence::Rigorous,
        digits: if settings.goal.is_binding(problem.evidence) { settings.goal.digits() } else { 0 },
        bits: settings.answer_bits,
        isolate: settings.goal.is_isolating(),
    };
    let space = disk_estimate(manifest.degree, manifest.mirrored, manifest.bits);
    Session::begin(folder, link, manifest, (budget.limit.unwrap_or(u64::MAX), space))
}

fn run(
    problem: &Problem,
    settings: &Settings,
    session: &Session,
    workers: Workers,
) -> Result<Store, Error> {
    if let Some(store) = session.finished()? {
        return Ok(store);
    }
    let rest = match find(problem, settings, workers) {
        Ending::DoubleDouble(ended) => ended.rest(settings.goal),
        Ending::Multiple(ended) => ended.rest(settings.goal),
    };
    session.check()?;
    let (disks, roots) = rest.map_err(|error| match error.stop_reason() {
        Some(StopReason::NotSeparated | StopReason::OutOfRange) => Error::InvalidOption(
            "some roots are too close, too large or too small for the 30 digits of a store; solve without one".into(),
        ),
        reason => reason.map_or(error, Error::Interrupted),
    })?;
    let count = |disks: &mut dyn Iterator<Item = &Root<DoubleDouble>>| {
        disks.map(Root::multiplicity).sum::<u64>()
    };
    let on_axis = count(&mut roots.iter().filter(|root| root.is_real()));
    let is_axis_real = roots.real_roots().is_ok_and(|real| count(&mut real.iter()) == on_axis);
    let mut store = session.finish(&disks, is_axis_real)?;
    store.report = Some(roots.report);
    Ok(store)
}

impl<W: Scalar> Ended<'_, W> {
    /// The disks of the ledger, if with the settled ones they are a full answer: as they are to be stored,
    /// and as the answer for the polynomial of their roots.
    fn rest(self, goal: Goal) -> Result<(Disks, Roots<DoubleDouble>), Error> {
        let Self { mut findings, bulk, journal } = self;
        let (stated, settled) = (findings.subject.degree, bulk.count());
        if settled > stated.min(findings.degree) || findings.ledger.count() > stated - settled {
            let found = findings.degree.max(settled + findings.ledger.count());
            return Err(Error::Interrupted(StopReason::WrongDegree { stated, found }));
        }
        (findings.subject.degree, findings.degree) = (stated - settled, findings.degree - settled);
        let roots: Roots<DoubleDouble> = judge(&findings, goal, || journal.finish())?;

        // Narrowing may have made disks larger, so they are entered anew and kept from the settled ones.
        let plain = findings.ledger.plain().iter().flat_map(|batch| &batch.roots);
        let (mut disks, mut is_plain) =
            (Disks::<DoubleDouble>::default(), vec![false; roots.len()]);
        for root in plain {
            if let Ok(index) =
                roots.disks.binary_search_by(|other| order(other, &root.converted(103)))
            {
                is_plain[index] = true;
                disks.plain.push(*root);
            }
        }
        let fine =
            roots.iter().zip(is_plain).filter(|(_, is_plain)| !is_plain).map(|(root, _)| *root);
        let mut ledger = Ledger::new(bulk.frame().mirrored, 103, Workers::ONE);
        ledger.add_both_halves(disks.plain, fine.collect());
        let (count, mut disks) = (ledger.count(), ledger.into_disks());
        let length = disks.len();
        bulk.drop_known(&mut disks, 0).map_err(Error::Interrupted)?;
        if count != roots.degree() || disks.len() != length {
            return Err(Error::Interrupted(StopReason::NotSeparated));
        }
        Ok((disks, roots))
    }
}
