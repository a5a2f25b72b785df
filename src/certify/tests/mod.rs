//! Each step of the proof on its own, with input that it has to refuse.

mod bounds;
mod cells;
mod overlaps;

use super::{Ledger, are_apart, overlap};
use crate::answer::Root;
use crate::scalar::{BigFloat, DoubleDouble, Scalar, tests::seeded};
use crate::workers::Workers;
use num_complex::{Complex, Complex64};
use proptest::prelude::*;

fn sorted(disks: impl IntoIterator<Item = (f64, f64, f64)>) -> Vec<Root> {
    let disk = |(x, y, radius)| Root::simple(Complex64::new(x, y), radius);
    let mut roots: Vec<_> = disks.into_iter().map(disk).collect();
    overlap::sort(&mut roots, Workers::ONE);
    roots
}

fn any_disks() -> impl Strategy<Value = Vec<Root>> {
    let place = || prop_oneof![-1.0..1.0, (-2..3).prop_map(|k| f64::from(k) / 2.0)];
    let radius = (-14.0..-2.0f64).prop_map(f64::exp2);
    prop::collection::vec((place(), place(), radius), 0..120).prop_map(sorted)
}

fn meet(a: &Root, b: &Root, margin: f64) -> bool {
    (a.value() - b.value()).norm() <= margin * (a.radius() + b.radius())
}

fn fine(high: f64, low: f64, im: f64) -> Root<DoubleDouble> {
    Root::simple(Complex::new(DoubleDouble::from_sum(high, low), im.into()), 1e-28)
}
