//! Where the starting points lie.

use allroots::schedule::*;
use allroots::{Complex64, Disk};
use std::f64::consts::TAU;

const CENTER: Complex64 = Complex64::new(-0.75, 0.0);

fn points(schedule: &impl Schedule, degree: u64, generations: u32) -> Vec<Complex64> {
    let setting = Setting::new(degree, Disk::new(CENTER, 2.0));
    let all = (0..generations).map_while(|index| schedule.generation(index, setting)).flatten();
    all.map(|z| (z - CENTER) / 2.0).collect()
}

fn assert_turns(points: &[Complex64], turns: &[u32], of: u32) {
    assert_eq!(points.len(), turns.len());
    for (z, &k) in points.iter().zip(turns) {
        assert!((z - Complex64::cis(TAU * f64::from(k) / f64::from(of))).norm() < 2e-15);
    }
}

#[test]
fn circles_are_filled_in_the_papers_order() {
    assert_turns(&points(&Dyadic, 9, 4), &[0, 4, 2, 6, 1, 3, 5, 7], 8);
    assert_turns(&points(&Semicircle, 9, 4), &[0, 4, 2, 1, 3], 8);
    assert_turns(&points(&Equidistant(5), 9, 9), &[0, 1, 2, 3, 4], 5);
    assert_turns(&points(&Guaranteed, 4, 9), &Vec::from_iter(0..20), 20);
    assert_eq!((Guaranteed::count(10), Guaranteed::count(1 << 20)), (80, 5 << 29));
    assert_eq!(points(&Dyadic.around(Disk::new(CENTER, 6.0)), 9, 1), [Complex64::from(3.0)]);
}

#[test]
fn the_universal_set_has_its_published_size() {
    let degree = 1u64 << 48;
    let total =
        f64::from(MultiCircle::circles(degree)) * MultiCircle::points_per_circle(degree) as f64;
    assert!((2.21..2.26).contains(&(total / degree as f64 / (degree as f64).ln().powi(2))));
    let all = points(&MultiCircle, 100, 9);
    assert_eq!((MultiCircle::circles(100), all.len()), (2, 2 * 3835));
    for (z, exponent, angle) in [(all[0], 0.125, TAU / 7670.0), (all[3835], 0.375, 0.0)] {
        let radius = (1.0 + 2f64.sqrt()) * 0.99f64.powf(exponent);
        assert!((z - Complex64::from_polar(radius, angle)).norm() < 1e-14);
    }
}

#[test]
fn random_points_are_seeded_and_uniform_by_area() {
    let annulus = |seed| points(&Random::annulus(1.0..3.0, seed).unwrap(), 9, 13);
    assert!(annulus(1) == annulus(1) && annulus(1) != annulus(2) && annulus(1).len() == 4096);
    assert!(annulus(1).iter().all(|z| (1.0..3.0).contains(&z.norm())));
    let share = |points: Vec<Complex64>, radius| {
        points.iter().filter(|z| z.norm() < radius && z.im > 0.0).count() as f64 / 4096.0
    };
    assert!((share(annulus(1), 2.0) - 3.0 / 16.0).abs() < 0.02);
    assert!((share(points(&Random::disk(3), 9, 13), 0.5) - 1.0 / 8.0).abs() < 0.02);
    assert!(Random::annulus(2.0..1.0, 0).is_err() && Random::annulus(0.0..f64::NAN, 0).is_err());
}

#[test]
fn huge_generations_are_lazy() {
    let setting = Setting::new(1 << 48, Disk::about_origin(1.0));
    let schedules: [(&dyn Schedule, u32); 5] = [
        (&Dyadic, 63),
        (&Semicircle, 63),
        (&Guaranteed, 0),
        (&MultiCircle, 3),
        (&Random::disk(0), 61),
    ];
    for (schedule, index) in schedules {
        assert!(schedule.generation(index, setting).unwrap().nth(3).unwrap().is_finite());
        assert!(schedule.generation(64, setting).is_none());
    }
}
