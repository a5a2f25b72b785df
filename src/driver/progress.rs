//! Tells the observer how far a run is, and books time and evaluations by phase.

use crate::answer::{Phase, Report, StepReport};
use crate::arithmetic::{Cutoff, Precision, in_default_mode};
use crate::search::Log;
use crate::support::Meter;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// The state of a run, as its observer sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Progress {
    /// The phase that starts now.
    pub phase: Phase,
    /// The number of roots found. Before disks are merged it is an estimate, so it can fall.
    pub found: u64,
    /// The number of roots to find. For a window it is 0 until they are counted.
    pub degree: u64,
    /// The number of evaluations so far.
    pub evaluations: u64,
    /// The time since the run started.
    pub elapsed: Duration,
    /// A rough estimate of the share of all work that is done, from 0 to 1. It counts what a store
    /// held at the start, and it stays 0 except in the flow search and the chart search.
    pub done: f64,
    /// A rough estimate of the time left, once there is one.
    pub time_left: Option<Duration>,
}

/// The usual shares of the first sweep, its merge, and all completion.
fn weight(phase: Phase) -> f64 {
    match phase {
        Phase::Search | Phase::Proof => 0.55,
        Phase::Merge => 0.15,
        Phase::Completion => 0.3,
    }
}

/// A function of the caller's that is told of events.
type Callback<Event> = Option<Arc<dyn Fn(&Event) + Send + Sync>>;

/// Who is told how a run goes.
#[derive(Clone, Default)]
pub struct Observers {
    pub progress: Callback<Progress>,
    pub steps: Callback<StepReport>,
}

impl fmt::Debug for Observers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observers")
    }
}

/// The caller's code may change the floating-point mode, and does not expect to be unwound.
fn tell<Event>(callback: &Callback<Event>, event: &Event) {
    if let Some(callback) = callback {
        Cutoff::NONE.extend_to(|| in_default_mode(|| callback(event)));
    }
}

/// The state of a run when a step began.
#[derive(Clone, Copy)]
struct StepStart {
    time: Duration,
    work: u64,
    roots: u64,
    highest_precision: Precision,
}

/// The report of a run in the making.
pub(super) struct Journal<'a> {
    pub report: Report,
    meter: &'a Meter,
    observers: &'a Observers,
    step_start: StepStart,
    /// The state when the present phase started.
    last: Progress,
    /// The time and the share of all work when this run first did new work.
    pace: Option<(Duration, f64)>,
    base: u64,
}

impl<'a> Journal<'a> {
    pub fn new(report: Report, meter: &'a Meter, observers: &'a Observers, degree: u64) -> Self {
        let last = Progress {
            phase: Phase::Search,
            found: 0,
            degree,
            evaluations: 0,
            elapsed: Duration::ZERO,
            done: 0.0,
            time_left: None,
        };
        tell(&observers.progress, &last);
        let step_start = StepStart {
            time: meter.elapsed(),
            work: meter.work(),
            roots: 0,
            highest_precision: Precision::DOUBLE,
        };
        Self { report, meter, observers, step_start, last, pace: None, base: 0 }
    }

    /// Says how many roots there are to find, once a window has been counted, and how many of those other parts of
    /// the window have given.
    pub fn expect(&mut self, roots: u64, base: u64) {
        (self.last.degree, self.last.found, self.base) = (roots, base, base);
    }

    /// The roots that other parts of a window have given.
    pub fn base(&self) -> u64 {
        self.base
    }

    /// About the number of roots in disks.
    pub fn found(&self) -> u64 {
        self.last.found
    }

    /// Notes that so many more roots of a window are found.
    pub fn advance_by_roots(&mut self, roots: u64) {
        self.advance_by(roots as f64 / self.last.degree.max(1) as f64, true);
    }

    /// Begins a step with so many roots in disks. Its time and work count from the end of the last one.
    pub fn begin_step(&mut self, roots: u64) {
        self.step_start.roots = roots;
        self.step_start.highest_precision =
            std::mem::replace(&mut self.report.highest_precision, Precision::DOUBLE);
    }

    pub fn end_step(
        &mut self,
        (name, reason): (&'static str, &'static str),
        has_finished: bool,
        roots: u64,
    ) {
        let (start, time, work) = (self.step_start, self.meter.elapsed(), self.meter.work());
        let report = StepReport {
            name,
            reason,
            precision: self.report.highest_precision,
            work: work - start.work,
            time: time - start.time,
            roots_gained: roots as i64 - start.roots as i64,
            has_finished,
        };
        self.report.note_precision(start.highest_precision);
        self.report.steps.push(report);
        (self.step_start.time, self.step_start.work) = (time, work);
        tell(&self.observers.steps, &report);
    }

    /// Ends the present phase, in which proofs took `share` of the time, and so many `evaluations`.
    pub fn book_proofs(&mut self, share: f64, evaluations: u64) {
        let Progress { phase, found, elapsed: start, evaluations: before, .. } = self.last;
        self.enter(Phase::Proof, found);
        let time = (self.last.elapsed - start).mul_f64(share.clamp(0.0, 0.999));
        let evaluations = evaluations.min(self.last.evaluations - before);
        self.report.times[phase as usize] -= time;
        self.report.times[Phase::Proof as usize] += time;
        self.report.evaluations[phase as usize] -= evaluations;
        self.report.evaluations[Phase::Proof as usize] += evaluations;
    }

    /// Notes that a further `share` of a phase is done, now or by an earlier run.
    pub fn advance(&mut self, phase: Phase, share: f64, is_new: bool) {
        // The first round of completion is most of it.
        let decay = 0.8 * 0.2f64.powi(self.report.completion_rounds as i32 - 1);
        let step = weight(phase) * share * if phase == Phase::Completion { decay } else { 1.0 };
        self.advance_by(step, is_new);
    }

    /// The same for a `step` that is a share of all work.
    pub fn advance_by(&mut self, step: f64, is_new: bool) {
        let (start, skipped) = self.pace.get_or_insert((self.last.elapsed, self.last.done));
        if !is_new {
            (*start, *skipped) =
                (*start + (self.meter.elapsed() - self.last.elapsed), *skipped + step);
        }
        self.last.done = (self.last.done + step).min(1.0);
        let (spent, gained) =
            (self.meter.elapsed().saturating_sub(*start), self.last.done - *skipped);
        let seconds = spent.as_secs_f64() * (1.0 - self.last.done) / gained;
        self.last.time_left = Duration::try_from_secs_f64(seconds).ok().filter(|_| gained > 1e-12);
    }

    /// The call that ends the last phase, and gives the report.
    pub fn finisher(mut self) -> impl FnMut() -> Report + 'a {
        move || self.finish()
    }

    pub fn finish(&mut self) -> Report {
        self.enter(Phase::Merge, self.last.found);
        let steps = std::mem::take(&mut self.report.steps);
        Report { steps, ..self.report.clone() }
    }
}

impl Log for Journal<'_> {
    fn enter(&mut self, phase: Phase, found: u64) {
        let (evaluations, elapsed) = (self.meter.evaluations(), self.meter.elapsed());
        self.report.evaluations[self.last.phase as usize] += evaluations - self.last.evaluations;
        self.report.times[self.last.phase as usize] += elapsed - self.last.elapsed;
        self.report.elapsed = elapsed;
        self.last = Progress {
            phase,
            found: found.min(self.last.degree),
            evaluations,
            elapsed,
            ..self.last
        };
        tell(&self.observers.progress, &self.last);
    }

    fn report(&mut self) -> &mut Report {
        &mut self.report
    }
}
