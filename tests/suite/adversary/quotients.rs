//! Closures that divide, matrix polynomials, and values at the roots.

use super::attack;
use super::judge::{ExactDisk, Truth};
use super::planting::{exactly, plant};
use crate::exact::{Gaussian, Point};
use allroots::{Complex64, Family, Method, Polynomial, Term};
use num_traits::One;
use rand::Rng;

fn product(z: Term, roots: &[Complex64]) -> Term {
    roots.iter().map(|&root| z - root).product()
}

/// The factor that cancels is hidden in a sum. A pole may be the next float to a root, which then stays.
#[test]
fn planted_common_factors() {
    attack("planted common factors", 56, 0.7, |case| {
        let is_real = case.chance(0.5);
        let (roots, mut common) = (plant(case, is_real, 20), plant(case, is_real, 20));
        common.truncate(4);
        common.extend(case.chance(0.5).then_some(roots[0]));
        let near = Complex64::new(roots[0].re.next_up(), roots[0].im);
        let poles =
            Vec::from_iter([near, 7.25.into()].into_iter().filter(|pole| !roots.contains(pole)));
        let formula = |z: Term| {
            let (shared, own) = (product(z, &common), product(z, &roots));
            (shared * (own - z) + z * shared)
                / (product(z, &poles) * (shared + 1) - product(z, &poles))
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        assert_eq!(p.degree(), roots.len() as u64);
        case.solve(Method::Auto, &p, &Truth::of(exactly(&roots)));
    });
}

/// A Jordan form with some infinite eigenvalues, after row and column operations that floats do exactly.
#[test]
fn planted_jordan_forms() {
    attack("planted Jordan forms", 42, 0.9, |case| {
        let (size, height) = (case.rng.random_range(1..9), case.pick(&[0.0, 1.0]));
        let (mut matrices, mut roots) =
            (vec![vec![vec![Complex64::ZERO; size]; size]; 3], Vec::new());
        for k in 0..size {
            let mut root = || Complex64::new(case.rng.random_range(-2..3).into(), height) / 4.0;
            let (a, b) = (root(), root());
            let degree = case.rng.random_range(0..3);
            let entry = [
                [1.0.into(), 0.0.into(), 0.0.into()],
                [-a, 1.0.into(), 0.0.into()],
                [a * b, -a - b, 1.0.into()],
            ];
            matrices.iter_mut().zip(entry[degree]).for_each(|(matrix, a)| matrix[k][k] = a);
            matrices[0][k][..k].fill(1.0.into());
            roots.extend(&[a, b][..degree]);
        }
        for _ in 0..3 * size {
            let [i, j, k, l] = [0; 4].map(|_| case.rng.random_range(0..size));
            for matrix in &mut matrices {
                let other = matrix[j].clone();
                matrix[i].iter_mut().zip(other).for_each(|(a, b)| *a += b * f64::from(i != j));
                matrix.iter_mut().for_each(|row| row[k] = row[k] - row[l] * f64::from(k != l));
            }
        }
        let p = case.ask(&|| Polynomial::from_determinant(&matrices).unwrap());
        assert_eq!(
            p.coefficients().unwrap(),
            Polynomial::from_roots(&roots).unwrap().coefficients().unwrap()
        );
        case.solve(Method::Auto, &p, &Truth::of(exactly(&roots)));
    });
}

/// The function is a continued fraction, along which plain balls grow. It may have a pole at a root, or next to one.
#[test]
fn values_at_planted_roots() {
    attack("values at planted roots", 42, 0.7, |case| {
        let (roots, depth) = (plant(case, false, 20), case.rng.random_range(0..40));
        let pole = case.pick(&[roots[0], roots[0] * (1.0 + 1e-9), 3.0.into()]);
        let function = |z: Term| (0..depth).fold(z, |w, _| z - 3 / w) / (z - pole) + 1;
        let (solver, p) = (case.solver.clone(), Polynomial::from_roots(&roots).unwrap());
        let Ok(found) = case.ask(&|| solver.solve(&p)) else { return case.record(false) };
        let values = case.ask(&|| found.evaluate(function)).unwrap();
        for (disk, value) in found.iter().zip(&values) {
            for &root in roots.iter().filter(|&&root| ExactDisk::of(disk).contains(&root.into())) {
                if value.radius.is_finite() && root != Complex64::ZERO {
                    let z = Point::from(root);
                    let step = |(before, last): (Gaussian, Gaussian), _| {
                        (last.clone(), &z.top * last - before * (z.bottom.pow(2) * 3u8))
                    };
                    let (before, last) = (0..depth).fold((Gaussian::one(), z.top.clone()), step);
                    let whole = |top| Point { top, bottom: 1.into() };
                    let top = whole(last).over(&whole(before * &z.bottom));
                    assert_ne!(root, pole);
                    let exact = top.over(&z.plus(&(-pole).into())).plus(&Point::new(1, 0, 0));
                    assert!(ExactDisk::of_disk(value).contains(&exact), "{value:?} at {root}");
                }
            }
            case.record(value.radius.is_finite());
        }
    });
}
