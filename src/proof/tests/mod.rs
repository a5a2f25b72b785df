//! Each step of the proof on its own, with input that it has to refuse.

mod batch;
mod bounds;
mod cells;
mod gate;
mod overlaps;
#[cfg(feature = "store")]
mod rows;
mod uncertain;

use super::*;
use crate::arithmetic::scalar::tests::seeded;
use crate::arithmetic::{Ball, BigFloat, DoubleDouble, Precision, Ring, Scalar};
use crate::enclosure::{Closure, Evaluable, Formula, Polynomial, Problem};
use crate::support::{Disk, Workers};
use num_complex::{Complex, Complex64};
use proptest::prelude::*;

/// The tests of geometry take their disks on trust.
pub fn disk<T: Scalar>(center: Complex<T>, radius: T::Size) -> FoundDisk<T> {
    ProvedDisk::new(Ball { center, radius }, 1).into()
}

pub fn sorted(disks: impl IntoIterator<Item = (f64, f64, f64)>) -> Vec<FoundDisk> {
    let mut disks: Vec<_> =
        disks.into_iter().map(|(x, y, radius)| disk(Complex64::new(x, y), radius)).collect();
    disks.sort_by(|a, b| a.ball().center.re.total_cmp(&b.ball().center.re));
    disks
}

pub fn balls<T: Scalar>(disks: &[FoundDisk<T>]) -> Vec<Ball<T>> {
    disks.iter().map(|disk| disk.ball().clone()).collect()
}

pub fn any_disks() -> impl Strategy<Value = Vec<(f64, f64, f64)>> {
    let place = || prop_oneof![-1.0..1.0, (-2..3).prop_map(|k| f64::from(k) / 2.0)];
    let radius = (-14.0..-2.0f64).prop_map(f64::exp2);
    prop::collection::vec((place(), place(), radius), 0..120)
}

fn meet(a: &FoundDisk, b: &FoundDisk, margin: f64) -> bool {
    (a.ball().center - b.ball().center).norm() <= margin * (a.ball().radius + b.ball().radius)
}

/// Whether they may meet once their radii are rounded up to three digits or, if they are large, to five.
fn meet_in_print(a: &FoundDisk, b: &FoundDisk) -> bool {
    let printed = |disk: &FoundDisk| {
        let Ball { center, radius } = disk.ball();
        radius * if *radius > center.l1_norm() / 1024.0 { 1.0005 } else { 1.02 }
    };
    (a.ball().center - b.ball().center).norm() <= printed(a) + printed(b)
}

pub fn fine(high: f64, low: f64, im: f64) -> FoundDisk<DoubleDouble> {
    disk(Complex::new(DoubleDouble::from_sum(high, low), im.into()), 1e-28)
}

/// A real polynomial of that degree.
pub fn of_degree(degree: u64) -> Polynomial {
    Polynomial::from_terms([(degree, 1), (0, -1)]).unwrap()
}

/// The polynomial z, as a black box.
fn black_box() -> impl Evaluable {
    Closure::new(1, Disk::about_origin(1.0), |z: Complex64| z)
}

/// What the gate makes of loose disks, for a real polynomial of that degree.
fn pass<W: Scalar>(
    degree: u64,
    is_mirrored: bool,
    mut disks: MixedDisks<W>,
) -> Result<CheckedDisks<W>, Rejection> {
    let polynomial = of_degree(degree);
    let problem = Problem::unlimited(&polynomial).unwrap();
    let symmetry = Symmetry::of(&problem).filter(|_| is_mirrored);
    disks.fold(symmetry);
    Gate::new(&problem, symmetry, None, disks, Precision::LEAST_MULTIPLE)?
        .pass(Vec::new(), Workers::ONE)
}
