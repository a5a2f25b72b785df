//! Products of linear factors, whose roots are known exactly.

use crate::common::*;
use allroots::Complex64;
use rand::Rng;

#[test]
fn planted_roots_at_any_scale_and_distance_are_all_found() {
    let (mut rng, solvers) = (seeded(1), solvers().collect::<Vec<_>>());
    for trial in 0..900 {
        let scale = if trial % 2 == 0 { 1.0 } else { 10f64.powi(rng.random_range(-200..200)) };
        let mut truth = Vec::new();
        for _ in 0..rng.random_range(1..12) {
            let mut root = random_point(&mut rng, scale) * 10f64.powi(-rng.random_range(0..4));
            root.im *= f64::from(trial % 5 != 0);
            truth.push(root);
            if rng.random_bool(0.3) {
                truth.push(root + root * 2f64.powi(-rng.random_range(1..52)));
            }
        }
        let result = solvers[trial % solvers.len()].solve(&Planted(truth.clone()));
        let roots = result.unwrap_or_else(|error| panic!("{truth:?}: {error}"));
        assert!(roots.is_proved());
        assert_matches(&roots, &truth, 0.0);
    }
}

#[test]
fn roots_on_a_vertical_line_and_far_from_the_origin() {
    for offset in [0.0, 1e6] {
        let truth: Vec<_> = (1..=60).map(|k| Complex64::new(offset, f64::from(k))).collect();
        assert_matches(&allroots::find_all_roots(&Planted(truth.clone())).unwrap(), &truth, 0.0);
    }
}

#[test]
fn a_constant_has_no_roots() {
    let roots = allroots::find_all_roots(&Planted(Vec::new())).unwrap();
    assert!(roots.is_proved() && roots.is_empty());
}
