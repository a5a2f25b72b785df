//! The estimates of the required precision, and the escape radius.

use crate::common::*;
use allroots::precision::{Estimate::*, Requirements, ScalarChoice, escape_radius};

#[test]
fn the_estimates_for_p21_have_their_known_values() {
    let p21 = Requirements::new(1 << 20, 2.69e-11).unwrap();
    for (estimate, beta, bits, scalar) in [
        (WorstCase, 3.616e-38, 124.4, ScalarChoice::Multiple { bits: 125 }),
        (Geodesic, 2.119e-26, 85.3, ScalarChoice::DoubleDouble),
        (Practical, 3.440e-8, 24.8, ScalarChoice::F64),
    ] {
        assert!((p21.relative_accuracy(estimate) / beta - 1.0).abs() < 5e-4);
        assert!((p21.bits(estimate) - bits).abs() < 0.05);
        assert_eq!(p21.choose(estimate, 2.0), scalar);
    }
    // The second estimate is 1/(2Mτ).
    let tau = 20.0 * 2f64.ln();
    assert!(
        (2.0 * p21.iteration_bound() * tau * p21.relative_accuracy(Geodesic) - 1.0).abs() < 1e-12
    );
    assert!(
        (p21.bits(Geodesic) - p21.with_tau(tau / 2.0).unwrap().bits(Geodesic) - 3.0).abs() < 1e-12
    );
}

#[test]
fn close_roots_and_huge_degrees_are_handled() {
    let close = Requirements::new(1 << 20, 1.4e-16).unwrap();
    assert_eq!(close.choose(Practical, 2.0), ScalarChoice::DoubleDouble);
    let huge = Requirements::new(1 << 60, 1e-300).unwrap();
    assert!((330.0..335.0).contains(&huge.bits(WorstCase)));
    assert!(huge.relative_accuracy(WorstCase) > 0.0 && huge.iteration_bound().is_finite());
    assert!(Requirements::new(1, 0.1).is_err() && Requirements::new(5, 0.0).is_err());
    assert!(close.with_tau(14.0).is_err());
}

#[test]
fn orbits_beyond_the_escape_radius_escape() {
    let mut rng = seeded(7);
    for radius in [2.0, 50.0].into_iter().cycle().take(1000) {
        let (c, direction) = (random_point(&mut rng, radius), random_point(&mut rng, 1.0));
        // The worst direction is the one in which z² points against c.
        for direction in [direction, (-c).sqrt()] {
            let z = direction / direction.norm() * escape_radius(c) * (1.0 + 1e-9);
            assert!(
                (0..100)
                    .scan(z, |z, _| Some(std::mem::replace(z, *z * *z + c)))
                    .any(|z| z.norm() > 1e100)
            );
        }
    }
}
