//! The bounds on radii, against exact rationals and at the edges of their range.

use super::*;
use crate::arithmetic::scalar::tests::{Exact, two_to};
use crate::arithmetic::{Wide, power_of_two};
use crate::certify::{KnownDisks, StepBound, certify, improved_disks, overlapping};
use crate::proof::inclusion::sum_above;
use num_rational::BigRational;

struct Product(Vec<Complex64>);

impl Formula for Product {
    fn degree(&self) -> u64 {
        self.0.len() as u64
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(1e3)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        self.0.iter().fold(z.constant(1.0), |product, &a| product * (z - a))
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_cluster_has_its_count_and_no_neighbour(roots in prop::collection::vec((-6.0..8.0f64, 0.0..7.0f64), 1..6)) {
        let p = Product(roots.iter().map(|&(size, angle)| Complex64::from_polar(size.exp2(), angle)).collect());
        let problem = Problem::unlimited(&p).unwrap();
        let within = |radius: f64| p.0.iter().filter(|z| z.norm() <= radius).count();
        for count in 1..=roots.len() {
            let is_proved = |radius| prove_cluster(&problem, &Complex64::ZERO, radius, count).unwrap().is_some();
            for radius in (-8..12).map(power_of_two).filter(|&radius| is_proved(radius)) {
                prop_assert_eq!((within(radius), within(4.0 * radius)), (count, count));
            }
            prop_assert_eq!(is_proved(1e5), count == roots.len());
            prop_assert!(![0.0, -1.0, f64::INFINITY, f64::NAN].into_iter().any(is_proved));
        }
    }
}

#[test]
fn a_long_sum_makes_up_for_each_rounding() {
    // Each addition loses its whole term.
    let terms: Vec<_> = std::iter::once(1.0).chain([power_of_two(-53); 1000]).collect();
    let bound = sum_above(terms.iter().map(|&term| Wide::from(term)), 1.0.into());
    assert!(
        bound.exact().unwrap() >= two_to(0) + two_to(-53) * BigRational::from_integer(1000.into())
    );

    // No two of these are summed as a group.
    let disks = balls(&sorted((0..400).map(|k| (power_of_two(2 * k), 0.0, 0.0))));
    let pull = BoxTree::new(&disks, 0..400).pull_above(&disks, &Complex64::ZERO, None, 0.0);
    assert!((4.0 / 3.0 * (1.0 + 400.0 * f64::EPSILON)..1.34).contains(&pull));
    let far = balls(&sorted([(1.7e308, 0.0, 0.0)]));
    assert!(
        BoxTree::new(&far, 0..1).pull_above(&far, &Complex64::ZERO, None, 0.0) >= f64::MIN_POSITIVE
    );
}

#[test]
fn the_improved_bound_declines_what_it_cannot_tell() {
    assert!(radius_above(5e-324, 0.0, 1).is_some_and(|radius| radius > 5e-324));
    assert_eq!((radius_above(0.0, f64::INFINITY, 1), radius_above(0.0, 1.0, 0)), (None, None));
    let known = KnownDisks::new(2, &[Disk::new(Complex64::ONE, 0.1)]).unwrap();
    let bound = |x: f64, size| StepBound { point: x.into(), size };
    for bad in [bound(0.0, -1e-3), bound(f64::NAN, 1e-3), bound(0.0, f64::NAN)] {
        assert!(known.improved_disk(bad).is_none() && improved_disks(2, &[bad]).is_err());
    }
    assert!(
        [bound(0.0, -1.0).disk(2), bound(0.0, 1.0).disk(u64::MAX)]
            .iter()
            .all(|disk| disk.radius == f64::INFINITY)
    );
    assert!(improved_disks(u64::MAX, &[]).is_err());
    let disks = improved_disks(2, &[bound(0.0, 0.1), bound(5.0, 0.1)]).unwrap();
    assert!(disks.len() == 2 && disks.iter().all(|disk| (0.1..0.11).contains(&disk.radius)));
    let disks = [(3.0, 0.6), (0.0, 0.1), (2.0, 0.6)].map(|(x, radius)| Disk::new(x.into(), radius));
    assert_eq!(overlapping(&disks).unwrap(), [0, 2]);
}

#[test]
fn a_point_is_judged_with_all_its_digits() {
    let point = Complex::new(DoubleDouble::from_sum(1.0, 1e-16), 0.0.into());
    let roots = certify(&Product(vec![Complex64::ONE]), &[point]).unwrap();
    assert!(roots[0].radius().high() >= 1e-16);
    let offset = BigFloat::from_parts(1.into(), -3000, 4000);
    let point = Complex::new(&offset + BigFloat::from(1.0), 0.0.into());
    assert!(certify(&Product(vec![Complex64::ONE]), &[point]).unwrap()[0].radius() >= offset);
}

#[test]
fn a_printed_disk_covers_the_rounding_of_its_center() {
    let slack = |x: f64| Ball::point(Complex64::from(x)).printed_radius();
    assert!(slack(1.0) >= power_of_two(-53) && slack(5e-324) >= 5e-324);
}
