//! Counts in regions, against planted factors on, near and off the boundary.

use crate::common::{cases, seeded};
use crate::exact::{Point, with_roots};
use allroots::{
    Closure, Constant, Disk, Error, Evaluable, Family, Polynomial, Region, Solver, StopReason,
};
use num_bigint::BigInt;
use rand::Rng;
use std::cmp::Ordering;

fn count(p: &impl Evaluable, region: &Region) -> [u64; 4] {
    let count = Solver::new().count(p, region).unwrap();
    [count.inside, count.on, count.outside, count.undecided]
}

const LEHMER: &str = "(x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1)";

#[test]
fn known_factors_are_counted_on_the_unit_circle_and_the_imaginary_axis() {
    let (disk, half) = (Region::unit_disk(), Region::left_half_plane());
    let rows = [
        ("(x^2 + 1)^2 (2x - 1) (x + 4)", &disk, [1, 4, 1]),
        ("(x^2 + 1)^2 (2x - 1) (x + 4)", &half, [1, 4, 1]),
        (LEHMER, &disk, [1, 8, 1]),
        (&format!("{LEHMER}^2 (3x - 1) (x^105 - 1)"), &disk, [3, 121, 2]),
        ("x^3 (x - 1 - 1e-60) (x + 1 - 1e-60)", &disk, [4, 0, 1]),
        ("(x - 1 - 1e-60) (x - 1) (x (1 + 1e-60) - 1)", &disk, [1, 1, 1]),
        ("x^2 (x^2 + 1e-60 x + 2) (x^2 + 2) (x^2 - 1e-300 x + 3)", &half, [2, 4, 2]),
        ("(x - 1e-400) (x + 1e400) (x - 1e400i)", &half, [1, 1, 1]),
        ("x^3000 - 1", &disk, [0, 3000, 0]),
        ("7", &disk, [0, 0, 0]),
    ];
    for (text, region, [inside, on, outside]) in rows {
        assert_eq!(
            count(&text.parse::<Polynomial>().unwrap(), region),
            [inside, on, outside, 0],
            "{text}"
        );
    }
}

/// Points on the boundaries of all three regions, and at their corners, are nudged or left there.
#[test]
fn planted_roots_are_on_the_right_side_of_a_disk_a_half_plane_and_a_rectangle() {
    let regions = [
        Region::disk("0.1+0.2i", "0.5"),
        Region::half_plane("0.1", "1+2i"),
        Region::rectangle(["-0.2", "0.4"], ["-0.2", "0.6"]),
    ];
    let mut on_boundary = 0;
    for seed in cases(25) {
        let mut rng = seeded(seed);
        let mut draw = |_| {
            let (re, im) = [(4, 6), (-2, -2), (6, 2), (1, 0), (3, -1), (-2, 6), (1, 2), (0, 0)]
                [rng.random_range(0..8)];
            let nudge = Point::new(
                rng.random_range(-1..2),
                rng.random_range(-1..2),
                -rng.random_range(2..70),
            );
            Point::new(re, im, -1).plus(&if rng.random_bool(0.5) {
                nudge
            } else {
                Point::new(0, 0, 0)
            })
        };
        let roots: Vec<_> = (0..5).map(&mut draw).collect();
        for (index, region) in regions.iter().enumerate() {
            let side = |root: &Point| {
                let from = |re, im| root.minus(&Point::new(re, im, -1));
                let (zero, low, high) = (BigInt::ZERO, from(-2, -2).top, from(4, 6).top);
                match index {
                    0 => (from(1, 2).top.norm_sqr() * 4u8).cmp(&from(1, 2).bottom.pow(2)),
                    1 => (from(1, 0).top.re + from(1, 0).top.im * 2u8).cmp(&zero),
                    _ => [-low.re, -low.im, high.re, high.im]
                        .iter()
                        .map(|part| part.cmp(&zero))
                        .max()
                        .unwrap(),
                }
            };
            let [inside, on, outside] = [Ordering::Less, Ordering::Equal, Ordering::Greater]
                .map(|wanted| roots.iter().filter(|root| side(root) == wanted).count() as u64);
            assert_eq!(
                count(&with_roots(&roots), region.as_ref().unwrap()),
                [inside, on, outside, 0],
                "{seed} {index}"
            );
            on_boundary += on;
        }
    }
    assert!(on_boundary > 30);
}

#[test]
fn a_formula_is_decided_exactly_only_if_its_constants_are_rational() {
    let disk = Region::unit_disk();
    assert_eq!(count(&Family::new(|z| (z.pow(6) - 1) * (3 * z - 1)).unwrap(), &disk), [1, 6, 0, 0]);
    let root = Constant::from(2).sqrt();
    assert_eq!(
        count(&Family::new(|z| (z * z - z * &root + 1) * (z - 2)).unwrap(), &disk),
        [0, 0, 1, 2]
    );
    assert_eq!(
        count(&Family::new(|z| z * z - z * &root + 1 + "1e-60").unwrap(), &disk),
        [0, 0, 2, 0]
    );
}

#[test]
fn empty_regions_black_boxes_and_limits_give_errors() {
    let regions = [
        Region::disk(0, 0),
        Region::disk(0, "1i"),
        Region::half_plane(1, 0),
        Region::rectangle([1, 0], [0, 1]),
        Region::disk(f64::NAN, 1),
    ];
    assert!(regions.iter().all(|region| matches!(region, Err(Error::InvalidOption(_)))));
    let black_box = Closure::new(1, Disk::about_origin(1.0), |z: allroots::Complex64| z - 0.5);
    assert!(matches!(
        Solver::new().count(&black_box, &Region::unit_disk()),
        Err(Error::InvalidOption(_))
    ));
    let limited = Solver::new()
        .evaluation_limit(20)
        .count(&LEHMER.parse::<Polynomial>().unwrap(), &Region::unit_disk());
    assert!(matches!(limited, Err(Error::Interrupted(StopReason::EvaluationLimit))), "{limited:?}");
}
