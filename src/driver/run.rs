//! The state of a run, and how it has the proposals of a search proved and kept.

use super::disjoint_disks::DisjointDisks;
use super::found_roots::{FoundRoots, LastProposal};
use super::parts::{SettledDisks, SweepResults};
use super::progress::Journal;
use super::proof_results::ProofResults;
use super::prove::{Prover, all_disks};
use super::settings::Settings;
use super::sweep;
use crate::answer::{Phase, Report};
use crate::arithmetic::{BigFloat, Cutoff, DoubleDouble, Multiple, Precision, Scalar, Wide};
use crate::enclosure::{ExactPoint, Problem, Tier};
use crate::plan::Method;
use crate::proof::{FoundDisk, Isolation, MixedDisks, Symmetry, add_reciprocals};
use crate::search::{ChartSearch, ClusterGuess, Log, Proposal, Search, SecularSearch};
use crate::support::{Halt, StopReason, Workers, keep_successes};
use num_complex::Complex;

/// A run whose roots are in `f64` or, where that is not enough, in `W`.
pub(super) struct Run<'a, W: Scalar> {
    pub problem: &'a Problem<'a>,
    pub settings: &'a Settings<'a>,
    pub workers: Workers,
    pub journal: Journal<'a>,
    pub found: FoundRoots<'a, W>,
    /// Approximations from the caller, until the secular search has tried them.
    pub given: &'a [ExactPoint],
    pub notes: Notes<'a>,
}

/// What earlier steps have left for later ones.
pub(super) struct Notes<'a> {
    /// Below this precision, values were mostly rounding error where roots are missing.
    pub least_useful: Precision,
    /// The highest precision in which clusters were sought at the present unproved points.
    pub points_seen_in: Option<Precision>,
    pub has_probed_multiple_roots: bool,
    /// Whether all disks have been refined in the precision of the answer.
    pub is_refined: bool,
    pub charts: Option<Box<UnfinishedCharts<'a>>>,
    /// A secular search that has spent its budget.
    pub paused_secular: Option<Box<SecularSearch<'a>>>,
    /// Whether the disks are those of the secular search.
    pub has_secular_disks: bool,
    pub has_root_disk: bool,
    /// Whether charts have left out the roots of a circle list inside the unit circle.
    pub lacks_inner_rings: bool,
    /// How far the search for the real roots alone has come.
    pub real_roots: Option<Box<RealRoots>>,
    /// Why a step could not work, if one could not.
    pub failure: Option<StopReason>,
}

/// The real roots of a list, as far as they are isolated.
pub(super) struct RealRoots {
    pub isolation: Isolation,
    /// About the root in each of its intervals.
    pub guesses: Vec<Wide>,
    /// The disks of the first of those.
    pub disks: Vec<FoundDisk<BigFloat>>,
    pub is_finished: bool,
}

/// A chart search that has cells left undone.
pub(super) struct UnfinishedCharts<'a> {
    pub search: ChartSearch<'a>,
    /// The points at which its rounds have given up.
    pub abandoned: Vec<Complex<Multiple>>,
    /// The work of its last rounds, if those gained no root.
    pub work_in_vain: f64,
}

/// What came of a proposal.
#[allow(clippy::large_enum_variant, reason = "there is only one at a time")]
enum Proofs<W: Scalar> {
    Points(Vec<Result<ProofResults<W>, Halt>>),
    Clusters(Vec<Result<ProofResults<W>, Halt>>),
    Sweep(sweep::SweepOutcome<W>),
    AllRoots(MixedDisks<Multiple>, Precision),
    MultipleRoots(MixedDisks<Multiple>),
}

impl<'a> Run<'a, DoubleDouble> {
    pub fn new(
        problem: &'a Problem,
        settings: &'a Settings,
        given: &'a [ExactPoint],
        workers: Workers,
    ) -> Self {
        // The circle method counts its orbits as the paper does, on the whole circle unless told otherwise.
        let is_whole_circle =
            matches!(settings.start.method, Method::Circle(circle) if !circle.is_mirrored());
        let symmetry = Symmetry::of(problem).filter(|_| !is_whole_circle);
        let cache_bytes = settings.budget.cache(problem.stated_degree, workers.threads());
        let found = FoundRoots::new(problem, symmetry, Precision::DOUBLE_DOUBLE, cache_bytes);
        let report = Report::new(problem.backend, workers.threads());
        let journal =
            Journal::new(report, &problem.meter, settings.observers, problem.stated_degree);
        let notes = Notes {
            least_useful: Precision::DOUBLE,
            points_seen_in: None,
            has_probed_multiple_roots: false,
            is_refined: false,
            charts: None,
            paused_secular: None,
            has_secular_disks: false,
            has_root_disk: false,
            lacks_inner_rings: false,
            real_roots: None,
            failure: None,
        };
        Self { problem, settings, workers, journal, found, given, notes }
    }
}

impl<'a, W: Tier> Run<'a, W> {
    pub fn widened(self, precision: Precision) -> Run<'a, Multiple> {
        let Self { problem, settings, workers, journal, found, given, notes } = self;
        Run { problem, settings, workers, journal, found: found.widened(precision), given, notes }
    }

    /// That of the fine disks.
    pub fn precision(&self) -> Precision {
        self.found.pending.precision()
    }

    /// Has each proposal of a search proved, and keeps the disks.
    pub fn pursue<T: Tier>(&mut self, search: &mut dyn Search<T>) -> Result<(), Halt> {
        // Each search makes a bounded number of proposals.
        loop {
            let (prover, workers) = (self.prover(), self.workers);
            let (found, journal) = (&self.found, &mut self.journal);
            // What a search has proposed before a limit stopped it is still worth its disks.
            let disks_of = |factors: &[_], least| {
                Cutoff::NONE.extend_to(|| all_disks(prover.problem, factors, least))
            };
            let proofs = match search.propose(found, journal)? {
                None => return Ok(()),
                Some(Proposal::Points(lists)) => {
                    journal.enter(Phase::Proof, found.root_count());
                    Proofs::Points(workers.map(lists, |points| prover.prove(points)))
                }
                Some(Proposal::Clusters(guesses)) => Proofs::Clusters(prover.prove_clusters(
                    guesses.into_iter().map(ClusterGuess::converted).collect(),
                    workers,
                )),
                Some(Proposal::Sweep(tasks)) => Proofs::Sweep(sweep::run(
                    tasks,
                    (prover, found),
                    (self.settings, workers),
                    journal,
                )?),
                Some(Proposal::AllRoots(factors, least)) => {
                    let (disks, precision) = disks_of(&factors, least);
                    Proofs::AllRoots(disks, precision)
                }
                Some(Proposal::MultipleRoots(factors, least)) => {
                    Proofs::MultipleRoots(disks_of(&factors, least).0)
                }
            };
            Cutoff::NONE.extend_to(|| self.keep(proofs))?;
        }
    }

    /// Keeps the disks and the unproved points of some jobs, and returns why the first one stopped.
    pub fn keep_points(&mut self, jobs: Vec<Result<ProofResults<W>, Halt>>) -> Result<(), Halt> {
        self.keep(Proofs::Points(jobs))
    }

    fn keep(&mut self, proofs: Proofs<W>) -> Result<(), Halt> {
        self.notes.has_secular_disks = matches!(proofs, Proofs::AllRoots(..));
        let (jobs, keeps_unproved) = match proofs {
            Proofs::Points(jobs) => {
                self.journal.enter(Phase::Merge, self.found.root_count());
                (jobs, true)
            }
            // The points that led to the clusters stay, to be looked at again in the next precision.
            Proofs::Clusters(jobs) => (jobs, false),
            Proofs::MultipleRoots(disks) => {
                self.found.pending.replace_clusters(disks.converted(self.precision()));
                return Ok(());
            }
            Proofs::Sweep(outcome) => return self.add_sweep(outcome),
            Proofs::AllRoots(disks, precision) => {
                self.forget_disks(Symmetry::of(self.problem), precision);
                self.found.pending.add_both_halves(disks.converted(precision));
                return Ok(());
            }
        };
        let mut results = ProofResults::default();
        let outcome = keep_successes(jobs, |job| results.append(job));
        self.found.last = LastProposal {
            was_fruitful: results.disks.len() > 0,
            unproved: results.unproved.clone(),
        };
        results.unproved.retain(|_| keeps_unproved);
        outcome.and(self.add(results, 0)).and_then(|()| self.check_memory(0))
    }

    fn add_sweep(&mut self, (results, mut wide): sweep::SweepOutcome<W>) -> Result<(), Halt> {
        let SweepResults { cells, parts, pending, outcome } = results;
        if matches!(outcome, Err(Halt::OverBudget)) {
            // How many of its tasks were done depends on the threads, and nothing else may.
            return outcome;
        }
        let (generations, frame) = (self.found.settled.generations(), self.found.frame());
        wide.append(pending.converted(self.precision()));
        self.found.settled.push(cells, parts, frame);
        outcome.and(self.add(wide, generations))
    }

    pub fn prover(&self) -> Prover<'a> {
        Prover {
            problem: self.problem,
            goal: self.settings.goal,
            raised: Some(self.precision())
                .filter(|_| self.settings.start.limit >= Precision::DOUBLE_DOUBLE),
            answer: self.settings.answer,
            symmetry: self.found.pending.symmetry(),
            cluster_tolerance: self.settings.cluster_tolerance(),
        }
    }

    /// Adds disks that are known to be clear of so many `generations` of the settled ones.
    pub fn add(&mut self, mut results: ProofResults<W>, generations: usize) -> Result<(), Halt> {
        if results.was_raised {
            self.journal.report.note_precision(self.precision());
        }
        self.journal.report.raised_roots += results.narrowed;
        if !results.unproved.is_empty() {
            (self.found.unproved, self.notes.points_seen_in) = (results.unproved, None);
        }
        Cutoff::NONE.extend_to(|| {
            if self.notes.lacks_inner_rings {
                add_reciprocals(self.problem, &mut results.disks.plain);
                add_reciprocals(self.problem, &mut results.disks.fine);
            }
            results.disks.fold(self.found.pending.symmetry());
            self.found.settled.drop_known(&mut results.disks, generations)?;
            self.found.pending.add(results.disks);
            Ok(())
        })
    }

    pub fn forget_disks(&mut self, symmetry: Option<Symmetry>, precision: Precision) {
        self.found.settled = SettledDisks::new(u64::MAX);
        self.found.pending = DisjointDisks::new(symmetry, precision);
    }

    /// Checks that `more` fine disks would still fit.
    pub fn check_memory(&self, more: u64) -> Result<(), Halt> {
        self.check_memory_in(self.precision(), more)
    }

    /// The same for disks and unproved points in that precision.
    pub fn check_memory_in(&self, precision: Precision, more: u64) -> Result<(), Halt> {
        let fine = self.found.fine_load(precision) + more;
        self.settings.check_fine(self.found.degree, fine, precision)
    }
}
