//! A short name for a polynomial, by which a store of another one is nearly always refused at once. Equal names
//! prove nothing.

use super::receipts::key_of;
use crate::arithmetic::Residue;
use crate::enclosure::Problem;
use crate::search::{Sweep, SweepPlan};
use crate::support::{Disk, Halt, Workers};
use num_complex::Complex64;
use twox_hash::XxHash3_64;

/// The number of roots at which an evaluator is probed, and of other points.
const PROBES: u32 = 128;

/// The points at which to fingerprint an evaluator that is no formula. Near a root, p/p′ shows the least
/// change of that root.
pub(super) fn choose_probes(problem: &Problem) -> Result<Vec<[f64; 2]>, Halt> {
    if problem.program().is_some() {
        return Ok(Vec::new());
    }
    let Disk { center, radius } = problem.root_disk();
    let plan = SweepPlan {
        upper_half: false,
        least_tasks: 1,
        ..SweepPlan::for_all(problem, problem.stated_degree)
    };
    let ratios = |points: &[Complex64], out: &mut [Complex64]| problem.ratios(points, out);
    let ends =
        Sweep::new(Box::new(ratios), plan, problem.backend)?.sample(PROBES.into(), Workers::ONE)?;
    let spiral = |k: f64| {
        center + Complex64::from_polar(1.1 * radius * (k / f64::from(PROBES)).sqrt(), 2.4 * k)
    };
    let points = (1..=PROBES).map(f64::from).map(spiral).chain(ends);
    Ok(points.map(|z| [z.re, z.im]).collect())
}

/// A hash of a formula's residues at four points, each modulo another number, or of another evaluator's ratios
/// at the `probes`. It is part of the format.
pub(super) fn fingerprint(problem: &Problem, probes: &[[f64; 2]]) -> Result<String, Halt> {
    if let Some(program) = problem.program() {
        let words = |point: u8| [0, 1, 2].map(|k| XxHash3_64::oneshot(&[point, k]));
        let value =
            |point| program.value_at(Residue::new(words(point))).parts.map(u64::to_le_bytes);
        return problem.meter.interruptible(|| Ok(key_of(&[0, 1, 2, 3].map(value))));
    }
    let points: Vec<_> = probes.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
    let mut ratios = points.clone();
    problem.ratios(&points, &mut ratios)?;
    // The bits of a NaN differ between machines.
    let bytes = |x: f64| if x.is_nan() { u64::MAX } else { x.to_bits() }.to_le_bytes();
    Ok(key_of(&ratios.iter().map(|z| [z.re, z.im].map(bytes)).collect::<Vec<_>>()))
}
