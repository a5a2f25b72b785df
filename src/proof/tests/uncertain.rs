//! Disks for uncertain coefficients, each of which some polynomial within the bounds would prove false.

use super::*;
use crate::enclosure::{Perturbation, Uncertainty};

/// Whether a ball about 1 is proved, for a monic polynomial whose roots are in these disks.
fn proves(roots: &[(Complex64, f64, u64)], radii: &[f64], radius: f64, arcs: u64) -> bool {
    let degree = radii.len() as u64 - 1;
    let disk =
        |&(center, radius, count): &_| ProvedDisk::new(Ball { center, radius }, count).into();
    let disks = MixedDisks::<f64> { plain: Vec::new(), fine: roots.iter().map(disk).collect() };
    let uncertainty = Uncertainty::ascending(radii.iter().copied());
    let perturbation = Perturbation::new(&of_degree(degree), &uncertainty).unwrap();
    let ball = Ball { center: Complex64::ONE, radius };
    let (p, checked) = (of_degree(degree), pass(degree, false, disks).unwrap());
    let findings = narrow::<_, f64>(&checked, Precision::DOUBLE, Workers::ONE);
    let problem = Problem::unlimited(&p).unwrap();
    let uncertain = Uncertain::new(&problem, &perturbation, &findings);
    uncertain.is_some_and(|uncertain| uncertain.prove(&ball, arcs).is_ok())
}

#[test]
fn a_root_may_be_anywhere_in_its_disk() {
    let one = Complex64::ONE;
    assert_eq!(
        [0.14, 0.16].map(|radius| proves(&[(one, 0.1, 1)], &[0.05, 0.0], radius, 0)),
        [false, true]
    );
    assert_eq!(
        [0.25, 0.6].map(|radius| proves(&[(one, 0.5, 2)], &[1e-3, 0.0, 0.0], radius, 0)),
        [false, true]
    );
    // Nothing is known of the second root.
    assert!(!proves(&[(one, 0.0, 1)], &[1e-3, 0.0, 0.0], 0.5, 0));
}

#[test]
fn the_uncertainty_counts_at_the_far_side_of_the_circle() {
    // The root of z/2 − 1 is 2.
    for (arcs, enough) in [(0, 1.01), (128, 1.1)] {
        let proves = |radius| proves(&[(Complex64::ONE, 0.0, 1)], &[0.0, 0.5], radius, arcs);
        assert!(!proves(0.99) && proves(enough), "{arcs}");
    }
}

#[test]
fn no_part_of_the_circle_is_left_out() {
    for turn in 0..24 {
        let neighbour = |distance| 1.0 + Complex64::from_polar(distance, f64::from(turn) * 0.2618);
        let proves = |distance, arcs| {
            proves(
                &[(Complex64::ONE, 0.0, 1), (neighbour(distance), 0.0, 1)],
                &[0.02, 0.0, 0.0],
                1.0,
                arcs,
            )
        };
        assert!([0, 2, 9, 999].iter().all(|&arcs| !proves(1.01, arcs)) && proves(1.1, 16));
    }
}

/// On the unit circle about 1, |p| is least next to either neighbour, where it is 0.01·2.01.
#[test]
fn arcs_are_halved_until_they_meet_the_true_bound() {
    for turn in 0..24 {
        let neighbour = 1.0 + Complex64::from_polar(1.01, f64::from(turn) * 0.2618);
        let roots = [(Complex64::ONE, 0.0, 1), (neighbour, 0.0, 1), (2.0 - neighbour, 0.0, 1)];
        let proves = |radius| proves(&roots, &[radius, 0.0, 0.0, 0.0], 1.0, 999);
        assert_eq!([0.0198, 0.020_11].map(proves), [true, false], "{turn}");
    }
}
