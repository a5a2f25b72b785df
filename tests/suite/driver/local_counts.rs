//! A few roots on or near the boundary are decided where they are, with no second run on the whole polynomial.

use allroots::families::MandelbrotCenters;
use allroots::{Constant, Evaluable, Family, Polynomial, Region, Solver};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The count, and the roots that the steps of all its runs have found.
fn counted(p: &impl Evaluable, region: &Region) -> ([u64; 4], u64) {
    let found = Arc::new(AtomicU64::new(0));
    let total = found.clone();
    let solver = Solver::new().step_observer(move |step| {
        total.fetch_add(step.roots_gained().max(0) as u64, Relaxed);
    });
    let count = solver.count(p, region).unwrap();
    ([count.inside, count.on, count.outside, count.undecided], found.load(Relaxed))
}

#[test]
fn only_the_symmetric_part_is_solved_again() {
    // Each row has a factor, its roots inside, on and outside the circle, and the degree of what is solved again.
    let rows = [
        ("(x - 1 - 1e-20)", [0, 0, 1], 0),
        ("(x^2 + x + 1 - 1e-40)", [2, 0, 0], 0),
        ("(x + 1)", [0, 1, 0], 1),
        ("(x^2 + x + 1)(x - 1 + 1e-20)", [1, 2, 0], 2),
    ];
    for (factor, [inside, on, outside], again) in rows {
        let p: Polynomial = format!("{factor} (3x^150 - x - 1)").parse().unwrap();
        let (count, found) = counted(&p, &Region::unit_disk());
        assert_eq!(count, [150 + inside, on, outside, 0], "{factor}");
        assert!((150..=p.degree() + again).contains(&found), "{factor} {found}");
    }
}

#[test]
fn a_symmetric_list_is_solved_once() {
    let ones = Polynomial::from_ascending([1; 201]).unwrap();
    assert_eq!(counted(&ones, &Region::unit_disk()), ([0, 200, 0, 0], 200));
}

#[test]
fn a_rational_root_of_a_formula_is_decided_without_coefficients() {
    let pi = Constant::pi();
    let p = Family::new(|z| (z + 1).pow(2) * (z * z * 5 - z * 6 + 5) * (z - &pi)).unwrap();
    assert_eq!(counted(&p, &Region::unit_disk()).0, [0, 4, 1, 0]);
    let near = Family::new(|z| (z + 1 + "1e-30") * (z - &pi)).unwrap();
    assert_eq!(counted(&near, &Region::unit_disk()).0, [0, 0, 2, 0]);
    // The center −1 has the period 2.
    let centers = MandelbrotCenters::new(8).unwrap();
    let by_disks = Solver::new().solve(&centers).unwrap().count_in(&Region::unit_disk()).unwrap();
    assert_eq!(
        counted(&centers, &Region::unit_disk()).0,
        [by_disks.inside, 1, by_disks.outside, 0]
    );
}

#[test]
fn sides_that_share_thousands_of_digits_fit_the_stack() {
    let root = (num_bigint::BigInt::from(2) * num_bigint::BigInt::from(100).pow(4000)).sqrt();
    let sides = [format!("{root}e-4000"), format!("{}e-4000", &root + 1)];
    let region = Region::rectangle([&*sides[0], &*sides[1]], [-1, 1]).unwrap();
    let p = Polynomial::from_descending([1, 0, -2]).unwrap();
    let small = std::thread::Builder::new().stack_size(1 << 20);
    let count = small.spawn(move || counted(&p, &region).0).unwrap().join().unwrap();
    assert_eq!(count, [1, 0, 1, 0]);
}
