//! The first try for a short list. Most have simple roots that `f64` proves, in less time than a plan would take.

use super::progress::Journal;
use super::settings::Settings;
use crate::answer::{Report, Roots};
use crate::arithmetic::Kind;
use crate::enclosure::{MAX_SHORT_DEGREE, PAIR_WORK, Problem, ShortList};
use crate::plan::Method;
use crate::proof::{AsBall, prove_short_list};
use crate::search::search_short_list;
use num_complex::Complex64;

const STEP: (&str, &str) =
    ("short list", "all roots of so short a list fit in the vector lanes at once");

/// The answer, or `None` if the planner has to find it. That is then also what reports a limit.
pub(super) fn solve_short_list(problem: &Problem, settings: &Settings) -> Option<Roots> {
    let is_open = settings.kind == Kind::Double && matches!(settings.start.method, Method::Auto);
    let list = ShortList::of(problem.coefficients().filter(|_| is_open)?, problem.backend)?;
    let (degree, meter) = (list.degree(), &problem.meter);
    let mut journal =
        Journal::new(Report::new(problem.backend, 1), meter, settings.observers, degree as u64);
    let points = &mut [Complex64::ZERO; MAX_SHORT_DEGREE][..degree];
    let rounds = search_short_list(&list, problem.backend, points)?;
    let (disks, meets_goal) = (prove_short_list(&list, points)?, settings.goal.test());
    let is_good = disks.disks().iter().all(|disk| meets_goal(disk.ball()));
    if !is_good || settings.check_memory(degree as u64).is_err() {
        return None;
    }
    let evaluations = (rounds + 1) * degree;
    meter
        .spend(PAIR_WORK * (evaluations * degree) as u64)
        .and_then(|()| meter.charge(evaluations))
        .ok()?;
    journal.book_proofs(1.0 / (rounds + 1) as f64, degree as u64);
    journal.end_step(STEP, true, degree as u64);
    let digits = settings.goal.binding_digits(problem.evidence);
    Some(Roots::new(disks, problem.evidence, digits, journal.finish()))
}
