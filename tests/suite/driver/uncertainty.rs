//! Uncertain coefficients, against polynomials that are drawn within the bounds.

use crate::common::{cases, seeded};
use allroots::io::Format;
use allroots::{
    BigFloat, BigRational, Complex, Complex64, Error, Polynomial, Region, Roots, Solver,
    Uncertainty,
};
use rand::Rng;

fn exactly(x: f64) -> BigRational {
    BigRational::from_float(x).unwrap()
}

/// Draws polynomials with each coefficient inside its bound or on its edge. Each has the counts of the disks.
/// Returns for each disk how near a root came to its edge, as a share of its radius.
fn strain(roots: &Roots, coefficients: &[f64], radii: &[f64], draws: u64) -> Vec<f64> {
    let (mut rng, mut strains) = (seeded(draws), vec![0.0f64; roots.len()]);
    for draw in 0..draws {
        let drawn = |(k, (&a, &radius)): (usize, (&f64, &f64))| {
            let sign = if (draw >> 1 & k as u64 ^ draw) & 1 == 0 { 5.0 } else { -5.0 };
            let corners =
                [(5.0, 0.0), (-5.0, 0.0), (0.0, 5.0), (3.0, -4.0), (-4.0, -3.0), (1.0, 2.0)];
            // The first four line up for the positive and the negative axis.
            let (re, im) = if draw < 4 { (sign, 0.0) } else { corners[rng.random_range(0..6)] };
            let part = |share: f64| exactly(radius) * exactly(share) / exactly(5.0);
            Complex::new(exactly(a) + part(re), part(im))
        };
        let p = Polynomial::from_ascending(coefficients.iter().zip(radii).enumerate().map(drawn))
            .unwrap();
        let (found, mut counts) =
            (Solver::new().digits(15).solve(&p).unwrap(), vec![0; roots.len()]);
        for root in &found {
            let distance = |index: usize| (roots[index].value() - root.value()).norm();
            let index = (0..roots.len())
                .find(|&index| distance(index) <= roots[index].radius() + root.radius())
                .unwrap();
            counts[index] += root.multiplicity();
            strains[index] = strains[index].max(distance(index) / roots[index].radius());
        }
        assert!(roots.is_proved() && roots.iter().map(|root| root.multiplicity()).eq(counts));
    }
    strains
}

fn relative(coefficients: &[f64], fraction: f64) -> (Roots, Vec<f64>) {
    let p = Polynomial::from_ascending(coefficients).unwrap();
    let roots = Solver::new().solve_uncertain(&p, &Uncertainty::relative(fraction)).unwrap();
    let radii: Vec<_> =
        coefficients.iter().map(|a| (a.abs() * fraction).next_down().max(0.0)).collect();
    let strains = strain(&roots, coefficients, &radii, 12);
    (roots, strains)
}

fn with_roots(roots: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let times = |p: Vec<f64>, root: f64| {
        (0..=p.len())
            .map(|k| p.get(k.wrapping_sub(1)).unwrap_or(&0.0) - root * p.get(k).unwrap_or(&0.0))
            .collect()
    };
    roots.into_iter().fold(vec![1.0], times)
}

#[test]
fn a_rounded_triple_root_is_one_tight_cluster() {
    let (roots, strains) = relative(&[0.027000000000000003, 0.27, 0.9, 1.0], 1e-15);
    assert_eq!((roots.len(), roots[0].multiplicity()), (1, 3));
    assert!((roots[0].value() + 0.3).norm() < 1e-9 && strains[0] > 0.85, "{strains:?}");
    assert!(matches!(roots.real_roots(), Err(Error::NotProvedReal(_))));
}

#[test]
fn disks_about_simple_roots_are_as_tight_as_the_bounds_allow() {
    let (roots, strains) = relative(&with_roots([-3.0, -1.0, -0.5, -7.0]), 1e-9);
    assert!(
        roots.real_roots().unwrap().len() == 4 && strains.iter().all(|&strain| strain > 0.97),
        "{strains:?}"
    );
}

#[test]
fn the_sensitive_roots_of_wilkinson_merge_and_the_others_stay() {
    let (roots, _) = relative(&with_roots((1..=16).map(f64::from)), 1e-11);
    assert!(roots[0].radius() < 1e-7 && (5..16).contains(&roots.len()), "{roots:?}");
    let count = roots.count_in(&Region::disk(0, 2).unwrap()).unwrap();
    assert_eq!((count.inside, count.undecided, count.outside), (1, 1, 14));
}

#[test]
fn random_polynomials_keep_their_counts_for_any_bounds() {
    let mut clusters = 0;
    for seed in cases(40) {
        let mut rng = seeded(seed);
        let scale = 10f64.powi([0, 0, 20, -20][seed as usize % 4]);
        let mut coefficients: Vec<f64> = match rng.random_bool(0.5) {
            true => with_roots(
                (0..rng.random_range(1..8))
                    .map(|_| scale * f64::from(rng.random_range(-2..3)) / 3.0),
            ),
            false => (0..rng.random_range(2..25)).map(|_| rng.random_range(-1.0..1.0)).collect(),
        };
        let fraction = 0.9 * 10f64.powi(-rng.random_range(0..14));
        clusters += relative(&coefficients, fraction)
            .0
            .iter()
            .filter(|root| root.multiplicity() > 1)
            .count();

        coefficients.insert(0, 0.0);
        let top = coefficients[coefficients.len() - 1].abs();
        let radii: Vec<_> = coefficients
            .iter()
            .map(|_| top * fraction * f64::from(rng.random_range(0..2)))
            .collect();
        let p = Polynomial::from_ascending(&coefficients).unwrap();
        let roots = Solver::new()
            .solve_uncertain(&p, &Uncertainty::descending(radii.iter().rev().copied()))
            .unwrap();
        strain(&roots, &coefficients, &radii, 6);
    }
    assert!(clusters > 10);
}

#[test]
fn one_disk_holds_roots_at_zero_or_at_the_edge_of_the_range() {
    let radii = (0..=300).map(|power| if power == 299 { 1e-6 } else { 0.0 });
    let roots = Solver::new()
        .solve_uncertain(
            &Polynomial::from_terms([(300, 1)]).unwrap(),
            &Uncertainty::ascending(radii),
        )
        .unwrap();
    assert!(roots.len() == 1 && (1e-6..1.1e-6).contains(&roots[0].radius()), "{roots:?}");
    let huge = Polynomial::from_terms([(40, "1"), (0, "-1e12280")]).unwrap();
    let solver = Solver::new().scalar::<allroots::DoubleDouble>();
    let roots = solver.solve_uncertain(&huge, &Uncertainty::relative(0.8)).unwrap();
    assert!(roots.count() == 40 && roots.iter().all(|root| root.radius().high() < 1.2e307));
    // So near a leading coefficient of 0, only a disk thousands of times too large can be proved.
    let beyond = solver.solve_uncertain(&huge, &Uncertainty::relative(0.99));
    assert!(matches!(beyond, Err(Error::Interrupted(allroots::StopReason::OutOfRange))));
}

#[test]
fn a_wide_scalar_resolves_a_tiny_uncertainty() {
    let p = Polynomial::from_descending([1, 0, -4]).unwrap();
    let roots = Solver::new()
        .scalar::<BigFloat>()
        .digits(60)
        .solve_uncertain(&p, &Uncertainty::relative(1e-40))
        .unwrap();
    assert!(
        roots
            .iter()
            .all(|root| (2e-40..2.1e-40).contains(&allroots::Scalar::to_f64(&root.radius())))
    );
}

/// The power of the root is too small even for the radii of multiple precision.
#[test]
fn a_root_whose_power_underflows_gets_no_false_disk() {
    let (degree, part) = (1u64 << 20, |top: i32, twos| BigFloat::from_parts(top.into(), twos, 53));
    let terms = [(degree, part(1, 900)), (degree - 1, part(-16_383, 886 - (1 << 20)))];
    let radii = (0..=degree).map(|power| if power == degree { 2f64.powi(899) } else { 0.0 });
    let solver = Solver::new().scalar::<BigFloat>();
    let p = Polynomial::from_terms(terms).unwrap();
    match solver.solve_uncertain(&p, &Uncertainty::ascending(radii)) {
        // With half the leading coefficient, the root is twice as large.
        Ok(roots) => assert!(roots.iter().any(|root| root.radius() > part(1, -2 - (1 << 20)))),
        Err(error) => assert!(matches!(error, Error::Interrupted(_)), "{error}"),
    }
}

#[test]
fn bad_bounds_are_refused_with_their_cause() {
    let p = Polynomial::from_ascending([1, 2, 3]).unwrap();
    let rows = [
        (Uncertainty::relative(-1e-9), "negative"),
        (Uncertainty::relative(f64::NAN), "NaN"),
        (Uncertainty::relative(1.0), "leading coefficient may be 0"),
        (Uncertainty::ascending([0.0, 0.0, 3.0]), "leading coefficient may be 0"),
        (Uncertainty::descending([1e-9, 0.0, 0.0, 0.0]), "leading coefficient may be 0"),
        (Uncertainty::ascending([0.1, 0.1]), "one radius for each"),
    ];
    for (uncertainty, cause) in rows {
        assert!(
            Solver::new()
                .solve_uncertain(&p, &uncertainty)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{cause}"
        );
    }
}

/// The zeros of a ferromagnet lie on the unit circle. Those near −1 drown, and those near 1 barely move.
#[test]
fn a_swollen_cluster_leaves_well_determined_roots_alone() {
    let (degree, mut binomial) = (40, 1.0);
    let coefficient = |k: i32| {
        let a = binomial * (1.2 * f64::from(2 * k - degree).powi(2) / f64::from(2 * degree)).exp();
        binomial *= f64::from(degree - k) / f64::from(k + 1);
        a
    };
    let (roots, _) = relative(&(0..=degree).map(coefficient).collect::<Vec<_>>(), 1e-4);
    let largest = roots.iter().map(|root| root.multiplicity()).max().unwrap();
    let sharp = roots.iter().filter(|root| root.radius() < 0.01).count();
    assert!((2..=10).contains(&largest) && sharp >= 20, "{largest} {sharp}");
}

#[test]
fn a_leading_coefficient_may_be_nearly_all_uncertainty() {
    // The root of (1 − f)·x − (1 + f) is about 2/(1 − f).
    let (roots, _) = relative(&[-1.0, 1.0], 0.999_999);
    let disk = roots.iter().next().unwrap();
    assert!(roots.is_proved() && (disk.value() - 1.9e6).norm() < disk.radius());
}

/// Here the roots are 0.03 apart, and the disk that has to pass between two has a radius above 1.
#[test]
fn the_printed_disk_of_a_large_cluster_passes_between_close_roots() {
    let mut log = 0.0;
    let coefficient = |k: i32| {
        let a = (log + 1.2 * f64::from(2 * k - 200).powi(2) / 400.0).exp();
        log += (f64::from(200 - k) / f64::from(k + 1)).ln();
        a
    };
    let p = Polynomial::from_ascending((0..=200).map(coefficient)).unwrap();
    let roots = Solver::new().solve_uncertain(&p, &Uncertainty::relative(1e-13)).unwrap();
    assert!(roots.iter().filter(|root| root.radius() < 1e-9).count() >= 10, "{roots:?}");
    for format in [Format::Csv, Format::Table] {
        let mut bytes = Vec::new();
        allroots::io::Listing::all(&roots).write(format, &mut bytes).unwrap();
        let numbers = |line: &str| {
            let cells = line.split([',', ' ']).filter(|cell| !cell.is_empty());
            Vec::from_iter(cells.map(|cell| cell.parse::<f64>().unwrap()))
        };
        let rows = Vec::from_iter(str::from_utf8(&bytes).unwrap().lines().skip(1).map(numbers));
        for (k, (a, root)) in rows.iter().zip(&roots).enumerate() {
            assert!((root.value() - Complex64::new(a[0], a[1])).norm() + root.radius() <= a[2]);
            assert!(rows[..k].iter().all(|b| (a[0] - b[0]).hypot(a[1] - b[1]) > a[2] + b[2]));
        }
    }
}
