//! Two polynomials on one store. The second is built to have the fingerprint of the first.

use super::judge::Truth;
use super::planting::{exactly, plant};
use super::{Case, attack};
use crate::exact::{Point, expand};
use allroots::store::{Store, StoreError};
use allroots::{
    BigInt, Constant, DoubleDouble, Error, Evaluable, Family, Polynomial, Root, Solver,
};
use rand::Rng;
use std::path::Path;

/// The product of the moduli of a fingerprint.
fn moduli() -> BigInt {
    let modulus = |point| twox_hash::XxHash3_64::oneshot(&[point, 2]) | 1 << 63 | 1;
    (0..4).map(|point| BigInt::from(modulus(point))).product()
}

fn disks(store: &Store) -> Vec<Root<DoubleDouble>> {
    store.roots().iter().map(Result::unwrap).collect()
}

/// The disks that a run gets from a store, unless it is refused as another problem's.
fn answer(solver: &Solver, p: &impl Evaluable, path: &Path) -> Option<Vec<Root<DoubleDouble>>> {
    match solver.solve_in_store(p, path) {
        Err(Error::Store(StoreError::OtherProblem { .. })) => None,
        result => Some(disks(&result.inspect(|store| assert!(store.is_proved())).unwrap())),
    }
}

/// Leaves a store finished, or as a crash would have: with its receipts, but no index.
fn maybe_reopen(case: &mut Case, path: &Path) {
    if case.chance(0.5) {
        let _ = std::fs::remove_file(path.join("index.json"));
    }
}

fn product(roots: &[Point]) -> Family {
    let roots = Vec::from_iter(roots.iter().map(|root| Constant::from(root.ratio())));
    Family::new(|z| roots[1..].iter().fold(z - &roots[0], |product, a| product * (z - a))).unwrap()
}

/// One root moves by a multiple of all moduli, which may be far below its radius or far above it.
#[test]
fn a_root_that_has_moved_is_not_answered_from_the_store() {
    attack("pairs on one store", 42, 0.7, |case| {
        let (folder, is_real) = (tempfile::tempdir().unwrap(), case.chance(0.5));
        let mut first = exactly(&plant(case, is_real, 3));
        first.extend(vec![
            Point::new(case.rng.random_range(90..99), 0, -1);
            case.pick(&[1, 1, 2, 3])
        ]);
        let bits: u32 = case.pick(&[256, 280, 296, 300, 304, 310, 400]);
        let mut second = first.clone();
        let moved = second.last_mut().unwrap();
        *moved = moved.plus(&Point { top: moduli().into(), bottom: BigInt::from(1) << bits });
        let is_filled = case.solver.solve_in_store(&product(&first), &folder).is_ok();
        case.record(is_filled);
        if !is_filled {
            return;
        }
        // The first polynomial comes back too, and may find that the second has added to its store.
        for (turn, roots) in [&first, &second, &first, &second].into_iter().enumerate() {
            maybe_reopen(case, folder.path());
            let reversed = Vec::from_iter(roots.iter().rev().cloned());
            let p = product(case.pick(&[roots, &reversed]));
            match case.ask(&|| case.solver.solve_in_store(&p, &folder)) {
                Ok(store) => Truth::of(roots.clone()).assert_complete(&disks(&store), None, None),
                Err(error) => assert!(turn > 0, "{error}"),
            }
        }
    });
}

/// Each pair is x² − a and x² − b, where a and b have the same residues.
#[test]
fn constants_that_no_modulus_tells_apart() {
    let root = |n: u64| Constant::from(n).sqrt();
    let (pi, pi_image) = (Constant::pi(), Constant::from(3_622_009_729_038_561_421u64));
    let over = |n: BigInt| Constant::from(1) / Constant::from(n);
    let pairs = [
        [root(2) + root(10) + root(12), root(3) + root(8) + root(13)],
        [root(11) + root(13), root(2) + root(10) + root(12) + root(11) - root(3) - root(8)],
        [pi.clone(), pi_image.clone()],
        [&pi * &pi + 1, &pi_image * &pi + 1],
        [(&pi + 1).sqrt(), (&pi_image + 1).sqrt()],
        [Constant::from(1) / &pi, Constant::from(1) / (&pi_image * 2 - &pi)],
        [over(moduli()), Constant::from(moduli() + 1)],
        [Constant::from(2), Constant::from(moduli() + 2)],
    ];
    for (pair, is_finished) in pairs.iter().flat_map(|pair| [(pair, true), (pair, false)]) {
        let folder = tempfile::tempdir().unwrap();
        let [a, b] = pair.each_ref().map(|c| Family::new(|z| z * z - c).unwrap());
        let own = answer(&Solver::new(), &a, folder.path()).unwrap();
        if !is_finished {
            std::fs::remove_file(folder.path().join("index.json")).unwrap();
        }
        assert_eq!(answer(&Solver::new(), &b, folder.path()), None, "{pair:?}");
        assert_eq!(answer(&Solver::new(), &a, folder.path()), Some(own));
    }
}

/// A multiple of a polynomial has its roots, so it may get them or be refused. A list of coefficients is
/// recorded as such a multiple.
#[test]
fn multiples_share_only_their_roots() {
    let roots = [Point::new(1, 0, 0), Point::new(-25, 0, -1), Point::new(3, 0, 0)];
    let times = |factor: &BigInt| {
        Polynomial::from_ascending(expand(&roots).iter().map(|a| a * factor).collect::<Vec<_>>())
    };
    let folder = tempfile::tempdir().unwrap();
    for (factor, is_answered) in [(1.into(), true), (moduli() + 1, true), (7.into(), false)] {
        let found = answer(&Solver::new(), &times(&factor).unwrap(), folder.path());
        assert_eq!(found.is_some(), is_answered);
        found.iter().for_each(|it| Truth::of(roots.clone()).assert_complete(it, None, Some(12)));
    }
}
