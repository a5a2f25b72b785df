//! Compiled programs against the formulas that they came from.

mod covariance;
mod factors;
mod form;
mod shape;

use super::*;
use crate::arithmetic::scalar::tests::seeded;
use crate::arithmetic::{Backend, ComplexOps, Ring};
use crate::enclosure::form::Enclose;
use crate::enclosure::{Formula, Polynomial};
use crate::support::{Disk, Meter};
use proptest::prelude::*;

/// Each step is an operation and two earlier values, counted from the last.
#[derive(Debug)]
struct Steps(Vec<(u8, usize, usize)>);

impl Steps {
    fn fold<V: Clone>(&self, z: V, apply: impl Fn(u8, V, V, f64) -> V) -> V {
        let mut values = vec![z];
        for &(operation, a, b) in &self.0 {
            let value = |back: usize| values[values.len() - 1 - back % values.len()].clone();
            values.push(apply(operation, value(a), value(b), b as f64 - 2.0));
        }
        values.pop().unwrap()
    }

    /// The coefficients, if all of them on the way are small integers.
    fn coefficients(&self) -> Option<Vec<f64>> {
        let at = |p: &[f64], k: usize| p.get(k).copied().unwrap_or(0.0);
        self.fold(Some(vec![0.0, 1.0]), |operation, a, b, c| {
            let (a, b) = (a?, if operation >= 4 { vec![c] } else { b? });
            let coefficient = |k: usize| match operation {
                0 | 4 => at(&a, k) + at(&b, k),
                1 => at(&a, k) - at(&b, k),
                2 | 5 => (0..=k).map(|j| at(&a, j) * at(&b, k - j)).sum(),
                3 => -at(&a, k),
                _ => at(&b, k),
            };
            let mut p: Vec<f64> = (0..a.len() + b.len()).map(coefficient).collect();
            p.truncate(p.iter().rposition(|&c| c != 0.0).map_or(0, |degree| degree + 1));
            (p.len() < 12 && p.iter().all(|c| c.abs() < 1e4)).then_some(p)
        })
    }
}

impl Formula for Steps {
    fn degree(&self) -> u64 {
        0
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(1.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        self.fold(z, |operation, a, b, c| match operation {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => -a,
            4 => a + c,
            5 => a * c,
            _ => a.constant(c),
        })
    }
}

proptest! {
    #![proptest_config(seeded(10_000))]

    /// On Gaussian integers all arithmetic is exact, so the results must be equal.
    #[test]
    fn compiling_keeps_value_derivative_and_shape(
        steps in prop::collection::vec((0..7u8, 0..4usize, 0..6usize), 0..16),
    ) {
        let formula = Steps(steps);
        let Some(coefficients) = formula.coefficients() else { return Ok(()) };
        let (program, z) = (Program::record(&formula).unwrap(), Complex64::new(1.0, -2.0));
        let horner = |(p, dp), &c: &f64| (p * z + c, dp * z + p);
        let expected = coefficients.iter().rev().fold((Complex64::ZERO, Complex64::ZERO), horner);
        let found = program.run(crate::arithmetic::Dual::variable(z), &mut Vec::new());
        prop_assert_eq!((found.value, found.slope), expected);

        let shape = program.shape();
        match coefficients.iter().position(|&c| c != 0.0) {
            None => prop_assert!(matches!(program.checked_shape(), Err(Error::ZeroPolynomial))),
            Some(order) => {
                let degree = coefficients.len() as u64 - 1;
                prop_assert_eq!((shape.zero_order, shape.degree_bound), (order as u64, degree));
                prop_assert!(shape.is_degree_sharp && shape.is_zero_order_sharp);
                let exact = program.expansion(&Meter::start(Default::default())).unwrap().unwrap();
let expansion = Polynomial::from_exact(&exact).unwrap();
                prop_assert_eq!(expansion.to_string(), Polynomial::from_ascending(&coefficients).unwrap().to_string());
            }
        }
    }
}

/// P_21.
struct Centers;

impl Formula for Centers {
    fn degree(&self) -> u64 {
        1 << 20
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, c: R) -> R {
        (1..21).fold(c, |w, _| w.square() + c)
    }
}

#[test]
fn stopping_at_escape_agrees_with_scaled_arithmetic() {
    let program = Program::record(&Centers).unwrap();
    assert!(program.stages.len() > 4);
    let points: Vec<_> =
        (0..301).map(|k| Complex64::from_polar(0.5 + 0.01 * f64::from(k), 0.4)).collect();
    let (mut expected, mut found) = (points.clone(), points.clone());
    program.scaled_ratios(&0.0, &points, &mut expected);
    for backend in Backend::available() {
        program.ratios(backend, &points, &mut found);
        for (found, expected) in found.iter().zip(&expected) {
            assert!((found.over(expected) - 1.0).norm() < 1e-12, "{backend}: {found} {expected}");
        }
    }
}
