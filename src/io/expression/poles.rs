//! Finds the roots of denominators that exact arithmetic cannot cancel, to show that the numerator has none of them.

use super::graph::Graph;
use super::quotient::Quotient;
use super::{Fault, formula};
use crate::arithmetic::{BigFloat, Scalar};
use crate::driver::Solver;
use crate::family::Family;
use crate::proof::has_no_root_in;
use crate::support::{Error, Limits, StopReason};

/// The highest degree of a denominator whose roots are computed.
const MAX_POLES: u64 = 4096;
/// The work for all of them: a few seconds.
const BUDGET: u64 = 1 << 32;
/// About the evaluations that a root takes.
const EVALUATIONS: u64 = 16;

const MAY_SHARE: &str = "this denominator may share a root with the numerator, and irrational numbers or its size keep that from being cancelled exactly; cancel it, or give the numerator alone";

/// Refuses a quotient unless it is proved that no root of a denominator is one of the numerator.
pub(super) fn refuse_common_roots(
    graph: &Graph,
    numerator: &Family,
    function: &Quotient,
) -> Result<(), Fault> {
    let mut left = BUDGET;
    for &id in function.denominator.keys() {
        let refusal = || Fault::new(graph[id].place, MAY_SHARE);
        let base = formula::family(graph, id).ok().filter(|base| base.degree() <= MAX_POLES);
        let base = base.ok_or_else(refusal)?;
        let mut is_clear = are_apart(Solver::new(), numerator, &base, 2, &mut left)?;
        // Two roots may agree to as many bits as the numbers that define them have.
        let most_bits = 2.0 * (graph[id].bits + graph[function.numerator].bits) + 512.0;
        let mut bits = 128;
        while !is_clear && f64::from(bits) <= most_bits.min(1e6) {
            bits *= 2;
            let solver = Solver::new().scalar::<BigFloat>().digits(bits / 4);
            let work = 400 + u64::from(bits / 32).pow(2);
            is_clear = are_apart(solver, numerator, &base, work, &mut left)?;
        }
        is_clear.then_some(()).ok_or_else(refusal)?;
    }
    Ok(())
}

/// One try with the disks of this solver, in which an operation takes so much `work` of what is `left`.
fn are_apart<T: Scalar>(
    solver: Solver<T>,
    numerator: &Family,
    base: &Family,
    work: u64,
    left: &mut u64,
) -> Result<bool, Fault> {
    let (Ok(bottom), Ok(top)) = (base.recorded(), numerator.recorded()) else { return Ok(false) };
    let [own, other] = [bottom, top].map(|p| work * (p.length() as u64 + 8));
    if (EVALUATIONS * own + 2 * other).saturating_mul(base.degree()) > *left {
        return Ok(false);
    }
    let Limits { time, cancel, memory, .. } = Limits::inherited();
    let solver = solver.threads(1).evaluation_limit(*left / own);
    let solver = memory.into_iter().fold(solver, Solver::memory_limit);
    let solver = time.into_iter().fold(solver, Solver::time_limit);
    match cancel.into_iter().fold(solver, Solver::cancel_token).solve(base) {
        Ok(poles) => {
            let used = poles.report().evaluations() * own + 2 * other * base.degree();
            *left = left.saturating_sub(used);
            let is_clear = |pole| has_no_root_in(top, pole);
            Ok(poles.is_proved() && poles.iter().all(is_clear))
        }
        Err(error) => match error.stop_reason() {
            Some(
                reason @ (StopReason::TimeLimit | StopReason::MemoryLimit | StopReason::Cancelled),
            ) => Err(Fault::halted(Error::Interrupted(reason).into())),
            _ => {
                let used = error.roots().map_or(0, |roots| roots.report().evaluations());
                *left = left.saturating_sub(used * own);
                Ok(false)
            }
        },
    }
}
