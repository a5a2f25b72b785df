//! Tells one polynomial from another, so that a store is never resumed for the wrong one.

use crate::answer::{Disk, StopReason};
use crate::evaluable::Problem;
use crate::ring::Residue;
use crate::search::{Plan, Sweep};
use crate::store::key_of;
use crate::workers::Workers;
use num_complex::{Complex, Complex64};

/// Arbitrary points, from the fractional digits of √2, √3, √5 and √7. They are part of the format.
const POINTS: [(u64, u64); 2] = [
    (0x6a09_e667_f3bc_c908, 0xbb67_ae85_84ca_a73b),
    (0x3c6e_f372_fe94_f82b, 0xa54f_f53a_5f1d_36f1),
];
/// The number of roots at which an evaluator is probed, and of other points.
const PROBES: u32 = 128;

/// The points at which to fingerprint an evaluator that is no formula. Near a root, p/p′ shows the least
/// change of that root.
pub(super) fn choose_probes(problem: &Problem) -> Result<Vec<[f64; 2]>, StopReason> {
    if problem.program().is_some() {
        return Ok(Vec::new());
    }
    let (count, disk @ Disk { center, radius }) = (problem.stated_degree, problem.disk);
    let plan = Plan {
        count,
        disk,
        upper_half: false,
        orbits_per_root: 2.0,
        offset: 0.5,
        least_tasks: 1,
        bits: 53,
    };
    let ratios = |points: &[Complex64], out: &mut [Complex64]| problem.ratios(points, out);
    let ends = Sweep::new(&ratios, plan, problem.backend)?.sample(PROBES.into(), Workers::ONE)?;
    let spiral = |k: f64| {
        center + Complex64::from_polar(1.1 * radius * (k / f64::from(PROBES)).sqrt(), 2.4 * k)
    };
    let points = (1..=PROBES).map(f64::from).map(spiral).chain(ends);
    Ok(points.map(|z| [z.re, z.im]).collect())
}

/// A hash of a formula's exact values in a finite field, or of another evaluator's ratios at the `probes`.
pub(super) fn fingerprint(problem: &Problem, probes: &[[f64; 2]]) -> Result<String, StopReason> {
    if let Some(program) = problem.program() {
        let values = POINTS.map(|(re, im)| program.value_at(Residue(Complex::new(re, im))).0);
        return Ok(key_of(&values.map(|value| [value.re, value.im].map(u64::to_le_bytes))));
    }
    let points: Vec<_> = probes.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
    let mut ratios = points.clone();
    problem.ratios(&points, &mut ratios)?;
    // The bits of a NaN differ between machines.
    let bytes = |x: f64| if x.is_nan() { u64::MAX } else { x.to_bits() }.to_le_bytes();
    Ok(key_of(&ratios.iter().map(|z| [z.re, z.im].map(bytes)).collect::<Vec<_>>()))
}
