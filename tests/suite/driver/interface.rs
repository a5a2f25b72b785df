//! The conveniences that users expect of the types.

use crate::common::{Unity, seeded};
use allroots::schedule::{Schedule, Semicircle};
use allroots::stopping::{Standard, StoppingRule};
use allroots::{
    BigFloat, CircleMethod, Complex64, Disk, Error, Formula, Polynomial, Ring, Roots, Scalar,
    Solver, find_all_roots,
};
use rand::Rng;
use std::sync::Arc;

/// 2·((z + i)·z − 1) − z, by assignments.
struct Assigned;

impl Formula for Assigned {
    fn degree(&self) -> u64 {
        2
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(3.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        let mut w = z;
        w += Complex64::I;
        w *= z;
        w -= 1.0;
        w *= 2.0;
        w -= z;
        w
    }
}

#[test]
fn assignments_pointers_and_boxed_parts() {
    let roots = find_all_roots(&Arc::new(Box::new(&Assigned))).unwrap();
    assert!(
        roots
            .iter()
            .map(|root| root.value())
            .all(|z| (2.0 * ((z + Complex64::I) * z - 1.0) - z).norm() < 1e-14)
    );

    let schedule: Box<dyn Schedule> = Box::new(Semicircle);
    let rule: Box<dyn StoppingRule> = Box::new(Standard::new());
    let solve = |method: CircleMethod| {
        Solver::new().method(method).solve(&Unity::new(0, 50)).unwrap().report().evaluations()
    };
    assert_eq!(
        solve(CircleMethod::new().schedule(schedule).stopping(rule)),
        solve(CircleMethod::new().schedule(Semicircle))
    );
}

#[test]
fn roots_print_and_cross_threads() {
    fn is_shareable<T: Clone + Send + Sync + 'static>(_: &T) {}
    let p: Polynomial = "x^2 (4x^2 + 1)".parse().unwrap();
    let result: Result<Roots<BigFloat>, Error> = Solver::new().scalar().solve(&p);
    is_shareable(&(result.clone(), Solver::new(), p.clone()));
    assert!(result.unwrap().iter().any(|root| format!("{root:.2}").contains("0.00-0.50i ± ")));
    assert!(find_all_roots(&p).unwrap().iter().any(|root| root.to_string() == "0+0i ± 0 (×2)"));
}

#[test]
fn remainders_and_square_roots_of_big_floats_agree_with_f64() {
    let mut rng = seeded(3);
    for _ in 0..500 {
        let [a, b] =
            [(); 2].map(|()| rng.random_range(-1.0..1.0) * 2f64.powi(rng.random_range(-80..80)));
        assert_eq!((BigFloat::from(a) % BigFloat::from(b)).to_f64(), a % b);
        assert_eq!(BigFloat::from_f64(a.abs(), 200).sqrt().to_f64(), a.abs().sqrt());
    }
    assert!(
        !BigFloat::from(-1.0).sqrt().is_finite()
            && !(BigFloat::from(1.0) % BigFloat::default()).is_finite()
    );
    let huge = BigFloat::from_parts(1.into(), 1_000_000_001, 53);
    assert_eq!((huge % BigFloat::from(3.0)).to_f64(), 2.0);
}

#[test]
fn a_family_may_cross_catch_unwind() {
    let family = allroots::Family::new(|z| z - 1 / z).unwrap();
    assert_eq!(std::panic::catch_unwind(|| family.degree()).unwrap(), 2);
    assert_eq!(std::panic::catch_unwind(move || family.degree()).unwrap(), 2);
}
