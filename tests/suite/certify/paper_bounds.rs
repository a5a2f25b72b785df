//! The disks, the improved bound and the Viète tests of Schleicher and Stoll.

use crate::common::*;
use allroots::certify::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::statistics::least_distance;
use allroots::{Complex64, Disk, Roots, StopReason, find_all_roots};
use rand::Rng;

fn holds(disk: Disk, roots: &[Complex64]) -> bool {
    roots.iter().any(|root| (root - disk.center).norm() <= disk.radius)
}

/// With the paper's radii of d·1e-16 some disks meet, and the improved bound parts them.
fn assert_improved_bound_separates(roots: &Roots) {
    let bounds: Vec<_> =
        roots.iter().map(|root| StepBound { point: root.value(), size: 1e-16 }).collect();
    let plain: Vec<_> = bounds.iter().map(|bound| bound.disk(1 << 20)).collect();
    assert!((2..1000).contains(&overlapping(&plain).unwrap().len()));
    let improved = improved_disks(1 << 20, &bounds).unwrap();
    assert!(overlapping(&improved).unwrap().is_empty());
    assert!(improved.iter().all(|disk| (1e-16..1.1e-16).contains(&disk.radius)));
}

#[test]
fn the_papers_figures_hold_at_degree_two_to_the_twenty() {
    let periodic = |c| find_all_roots(&PeriodicPoints::new(c, 20).unwrap()).unwrap();
    let centers = find_all_roots(&MandelbrotCenters::new(21).unwrap()).unwrap();
    for (roots, distance, sum, product) in [
        (centers, 2.69e-11, -524_288.0, Some(-Complex64::ONE)),
        (periodic(Complex64::I), 5.47e-11, 0.0, Some(Complex64::new(-1.0, 1.0))),
        (periodic(2.0.into()), 2.17e-10, 0.0, None),
    ] {
        assert!((least_distance(&roots).unwrap() / distance - 1.0).abs() < 2.5e-3);
        let viete = Viete::of(&roots);
        assert!(
            (viete.sum - sum).norm() <= viete.sum_error.expected
                && viete.sum_error.expected < 1e-10
        );
        assert!(viete.product_error.expected < 1e-9);
        if let Some(product) = product {
            assert!(
                (viete.product().unwrap() / product - 1.0).norm() <= viete.product_error.expected
            );
            assert_improved_bound_separates(&roots);
        } else {
            // The constant term is the 20th iterate of 0. From the 6th on, adding 2 is negligible.
            let expected = (0..6).fold(0f64, |w, _| w * w + 2.0).log2() * 16384.0;
            let found = viete.product_exponent as f64 + viete.product_mantissa.re.log2();
            assert!(viete.product().is_none() && (found - expected).abs() < 1e-8);
        }
    }
}

#[test]
fn the_worked_example_of_the_lemma() {
    let (degree, step) = (1_000_000, 1e-14);
    let ring = |count: u32, radius: f64| {
        let angle = std::f64::consts::TAU / f64::from(count);
        (0..count).map(move |k| Disk::new(Complex64::from_polar(radius, angle * f64::from(k)), 0.0))
    };
    let known: Vec<_> =
        ring(500_000, 1.0).chain(ring(300_000, 0.1)).chain(ring(100_000, 1e-3)).collect();
    let known = KnownDisks::new(degree, &known).unwrap();
    let bound = StepBound { point: Complex64::ZERO, size: step };
    let (plain, improved) = (bound.disk(degree).radius, known.improved_disk(bound).unwrap().radius);
    let expected = 0.1 * plain * (1.0 + 103.5 * plain);
    assert!((plain / 1e-8 - 1.0).abs() < 1e-14);
    assert!(
        expected * (1.0 - 1e-14) <= improved && improved < expected * (1.0 + 1e-5),
        "{improved}"
    );
}

#[test]
fn the_bounds_hold_a_planted_root_or_decline() {
    let (mut rng, mut applied, mut declined) = (seeded(4), 0, 0);
    for _ in 0..300 {
        let degree = rng.random_range(2..40);
        let truth: Vec<_> = (0..degree).map(|_| random_point(&mut rng, 1.0)).collect();
        let (known, unknown) = truth.split_at(rng.random_range(0..degree));
        let disks: Vec<_> =
            known.iter().map(|a| Disk::new(a + random_point(&mut rng, 1e-6), 1e-6)).collect();
        let known_disks = KnownDisks::new(degree as u64, &disks).unwrap();
        let near =
            |a: &Complex64| a + random_point(&mut rng, 1.0) * 10f64.powi(-rng.random_range(0..9));
        let points: Vec<_> = truth.iter().map(near).collect();
        let bounds = bound_steps(&Planted(truth.clone()), &points).unwrap();
        assert!(
            improved_disks(degree as u64, &bounds).unwrap().iter().all(|&disk| holds(disk, &truth))
        );
        for bound in bounds {
            assert!(holds(bound.disk(degree as u64), &truth));
            let gaps =
                disks.iter().map(|disk| ((bound.point - disk.center).norm() - 1e-6).max(0.0));
            let pull = bound.size * gaps.map(f64::recip).sum::<f64>();
            if let Some(disk) = known_disks.improved_disk(bound) {
                assert!(pull < 1.0 && holds(disk, unknown));
                applied += 1;
            } else {
                assert!(pull > 0.45, "{pull}");
                declined += 1;
            }
        }
    }
    assert!(applied > 2000 && declined > 2000, "{applied} {declined}");
}

#[test]
fn the_improved_bound_needs_an_unknown_root_and_disjoint_disks() {
    let disks = [Disk::new(Complex64::ONE, 0.1), Disk::new(Complex64::I, 0.1)];
    let bound = StepBound { point: -Complex64::ONE, size: 1e-9 };
    assert!(KnownDisks::new(2, &disks).unwrap().improved_disk(bound).is_none());
    assert!(KnownDisks::new(1, &disks).is_err() && KnownDisks::new(5, &[disks[0]; 2]).is_err());
}

#[test]
fn the_warranty_needs_d_disjoint_disks() {
    let p = Unity::new(1, 99);
    let mut points: Vec<_> = p.roots().iter().map(|z| z + 1e-5).collect();
    let roots = warranty(&p, &points).unwrap();
    assert!(
        roots.is_proved() && roots.iter().all(|root| (root.radius() / 1e-3 - 1.0).abs() < 0.01)
    );
    assert_eq!(counts(&roots, &p.roots(), 0.0), [1; 100]);
    // At the radius d·|N|, this disk covers its neighbours.
    points[5] += 1e-3;
    assert_eq!(counts(&warranty(&p, &points).unwrap(), &p.roots(), 0.0), [1; 100]);
    points[5] = points[6];
    assert!(matches!(
        reason(&warranty(&p, &points)),
        StopReason::SameRoot { first: 5, second: 6, .. }
    ));
    assert_eq!(reason(&warranty(&p, &points[6..])), StopReason::TooFewApproximations);
}

#[cfg(feature = "mpfr")]
#[test]
fn vietes_error_counts_the_rounding_of_the_sum() {
    let solver = allroots::Solver::new().scalar::<allroots::rug::Float>().digits(50);
    let viete = Viete::of(&solver.solve(&PeriodicPoints::new(Complex64::I, 8).unwrap()).unwrap());
    assert!(viete.sum.norm() <= viete.sum_error.worst && viete.sum_error.worst < 1e-25);
}
