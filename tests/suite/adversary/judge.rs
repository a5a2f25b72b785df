//! Checks what disks claim, in integers. Floats only choose what to try first, and pass over pairs that are far apart.

use crate::exact::{Dyadic, Gaussian, Point};
use allroots::{Complex64, Root};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// A root that is not planted is located to so many bits below the radius of its disk.
const EXTRA_BITS: u64 = 64;
/// In multiple precision an exact root may get a radius of 2^-(2^30), which is too long to write out. One below
/// two to minus this is taken as 0 or as that bound, whichever is harder to pass.
const MOST_BITS: i64 = 10_000;
const MAX_NEWTON_STEPS: usize = 12;

/// A root that is known: a point, or somewhere on a short horizontal segment.
#[derive(Clone, Debug)]
pub struct Known {
    pub point: Point,
    pub other_end: Option<Point>,
}

impl From<Point> for Known {
    fn from(point: Point) -> Self {
        Self { point, other_end: None }
    }
}

/// A disk in units of 2^-`bits`.
pub struct ExactDisk {
    center: Gaussian,
    radius: BigInt,
    radius_above: BigInt,
    bits: u64,
}

impl ExactDisk {
    pub fn of<T: Dyadic>(root: &Root<T>) -> Self {
        Self::of_disk(&allroots::Disk::new(root.value(), root.radius()))
    }

    pub fn of_disk<T: Dyadic>(disk: &allroots::Disk<T>) -> Self {
        let center = Point::of(&disk.center.re, &disk.center.im);
        let is_tiny = disk.radius.is_tiny(MOST_BITS);
        let radius = match is_tiny {
            true => Point { top: Gaussian::zero(), bottom: BigInt::from(1) << MOST_BITS },
            false => disk.radius.point(),
        };
        let [a, b] = [&center, &radius].map(|point| point.twos().unwrap());
        let (bits, radius) = (a.max(b), radius.top.re);
        assert!(!radius.is_negative());
        let radius_above = (&radius + u8::from(is_tiny)) << (bits - b);
        Self {
            center: center.shifted_top(bits - a),
            radius: radius << (bits - b),
            radius_above,
            bits,
        }
    }

    pub fn contains(&self, point: &Point) -> bool {
        let offset = point.shifted_top(self.bits) - &self.center * &point.bottom;
        offset.norm_sqr() <= (&self.radius * &point.bottom).pow(2)
    }

    /// A disk is convex, so it holds a segment if it holds both ends.
    fn holds(&self, root: &Known) -> bool {
        self.contains(&root.point) && root.other_end.iter().all(|end| self.contains(end))
    }

    fn meets(&self, other: &Self) -> bool {
        let bits = self.bits.max(other.bits);
        let gap = |a: &BigInt, b: &BigInt| (a << (bits - self.bits)) - (b << (bits - other.bits));
        let (a, b) = (&self.center, &other.center);
        gap(&a.re, &b.re).pow(2) + gap(&a.im, &b.im).pow(2)
            <= gap(&self.radius_above, &-&other.radius_above).pow(2)
    }

    pub fn has_digits(&self, digits: u32) -> bool {
        (&self.radius_above * BigInt::from(10).pow(digits)).pow(2) <= self.center.norm_sqr()
    }

    /// Whether Newton's method finds a point x whose disk of radius d·|p(x)/p′(x)|, which holds a root, is inside.
    fn holds_a_root_of(&self, coefficients: &[Gaussian]) -> bool {
        let shifted = |z: &Gaussian, bits: u64| Gaussian::new(&z.re << bits, &z.im << bits);
        let (center, radius) = (shifted(&self.center, EXTRA_BITS), &self.radius << EXTRA_BITS);
        let (mut x, degree) = (center.clone(), coefficients.len() - 1);
        (0..MAX_NEWTON_STEPS).any(|_| {
            let (mut value, mut slope) = (Gaussian::zero(), Gaussian::zero());
            for (a, k) in coefficients.iter().rev().zip(0..) {
                slope = slope * &x + &value;
                value = value * &x + shifted(a, k * (self.bits + EXTRA_BITS));
            }
            // Each part of the quotient is off by less than 1.
            let step = &value * slope.conj() / slope.norm_sqr();
            let room = &radius - (step.re.abs() + step.im.abs() + 2u8) * degree;
            let is_inside = !room.is_negative() && (&x - &center).norm_sqr() <= room.pow(2);
            x -= step;
            is_inside
        })
    }
}

fn rough<T: Dyadic>(root: &Root<T>) -> (Complex64, f64) {
    (Complex64::new(root.value().re.to_f64(), root.value().im.to_f64()), root.radius().to_f64())
}

/// What is known of the roots of a polynomial.
#[derive(Debug)]
pub struct Truth {
    /// Each is listed as often as it is a root.
    planted: Vec<Known>,
    /// The ascending coefficients, if there are other roots. Those must be simple, and not close.
    coefficients: Option<Vec<Gaussian>>,
    /// Of the disks that hold no planted root, one in so many is checked.
    stride: usize,
}

impl Truth {
    /// For a polynomial with just these roots.
    pub fn of(roots: impl IntoIterator<Item: Into<Known>>) -> Self {
        Self { planted: roots.into_iter().map(Into::into).collect(), coefficients: None, stride: 1 }
    }

    /// For a polynomial that has other roots too.
    pub fn among(roots: Vec<Point>, coefficients: Vec<Gaussian>, stride: usize) -> Self {
        Self { coefficients: Some(coefficients), stride, ..Self::of(roots) }
    }

    /// Checks that the disks are disjoint, and that each holds at least its count. Returns them, and the planted
    /// roots in each.
    fn contents<T: Dyadic>(&self, roots: &[Root<T>]) -> Vec<(ExactDisk, Vec<&Known>)> {
        let mut disks: Vec<_> = roots.iter().map(|it| (ExactDisk::of(it), Vec::new())).collect();
        let rough: Vec<_> = roots.iter().map(rough).collect();
        for (i, &(a, r)) in rough.iter().enumerate() {
            for (j, &(b, s)) in rough[..i].iter().enumerate() {
                // This margin is several times all the roundings.
                let far = 4.0 * (r + s) + 1e-14 * (a.l1_norm() + b.l1_norm()) + 1e-300;
                assert!((a - b).l1_norm() > far || !disks[i].0.meets(&disks[j].0), "{roots:?}");
            }
        }
        for known in &self.planted {
            let z = known.point.nearest();
            let distance = |index: &usize| (rough[*index].0 - z).l1_norm();
            let guess = (0..roots.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            // The disks are disjoint, so no second one holds it.
            let mut places = guess.into_iter().chain(0..roots.len());
            if let Some(place) = places.find(|&place| disks[place].0.holds(known)) {
                disks[place].1.push(known);
            }
        }
        for (index, (root, (disk, held))) in roots.iter().zip(&disks).enumerate() {
            let is_true = match &self.coefficients {
                _ if held.len() as u64 >= root.multiplicity() => true,
                Some(coefficients) if root.multiplicity() == 1 => {
                    (index + 1) % self.stride != 0 || disk.holds_a_root_of(coefficients)
                }
                _ => false,
            };
            assert!(is_true && root.multiplicity() > 0, "{root:?} of {roots:?} against {self:?}");
        }
        disks
    }

    /// What the disks in an error claim.
    pub fn assert_partial<T: Dyadic>(&self, roots: &[Root<T>]) {
        self.contents(roots);
    }

    /// What a proved answer claims, with its list of `real` roots if it has one.
    pub fn assert_complete<T: Dyadic>(
        &self,
        roots: &[Root<T>],
        real: Option<&[Root<T>]>,
        digits: Option<u32>,
    ) {
        let degree = self.coefficients.as_ref().map_or(self.planted.len(), |list| list.len() - 1);
        assert_eq!(roots.iter().map(Root::multiplicity).sum::<u64>(), degree as u64);
        let (disks, mut real) = (self.contents(roots), real.map(|real| real.iter().peekable()));
        assert_eq!(disks.iter().map(|disk| disk.1.len()).sum::<usize>(), self.planted.len());
        for (root, (disk, held)) in roots.iter().zip(&disks) {
            assert!(held.len() as u64 <= root.multiplicity(), "{root:?} against {self:?}");
            assert!(digits.is_none_or(|digits| disk.has_digits(digits)), "{root:?}");
            let Some(real) = &mut real else { continue };
            let is_this =
                |it: &&Root<T>| it.value() == root.value() && it.radius() == root.radius();
            let claimed = real.next_if(is_this).map_or(0, Root::multiplicity);
            let on_axis = match held.len() {
                // The one root in such a disk is its own conjugate.
                0 => usize::from(disk.center.im.is_zero()),
                _ => held.iter().filter(|known| known.point.is_real()).count(),
            };
            assert_eq!(claimed, on_axis as u64, "{root:?} against {self:?}");
        }
        assert!(real.is_none_or(|mut rest| rest.next().is_none()));
    }
}

#[test]
fn the_judge_refuses_what_is_false() {
    let points =
        |parts: &[(i64, i64)]| Vec::from_iter(parts.iter().map(|z| Point::new(z.0, z.1, 0)));
    let planted = points(&[(1, 0), (2, 0), (2, 0)]);
    let roots = allroots::find_all_roots(&crate::exact::with_roots(&planted)).unwrap();
    let (disks, real) = (roots.as_slice(), &roots.real_roots().unwrap()[..]);
    let passes = |truth: Truth, disks: &[Root], real: Option<&[Root]>, digits| {
        let job = || truth.assert_complete(disks, real, Some(digits));
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(job)).is_ok()
    };
    let moved = |offset: Complex64| [&[planted[0].plus(&offset.into())], &planted[1..]].concat();
    let among = |roots: &[Point]| Truth::among(planted[1..].into(), crate::exact::expand(roots), 1);
    assert!(passes(Truth::of(planted.clone()), disks, Some(real), 12));
    assert!(passes(among(&planted), disks, Some(real), 12));
    let beyond = moved((2.1 * disks[0].radius()).into());
    assert!(!passes(Truth::of(beyond.clone()), disks, None, 12));
    assert!(!passes(among(&beyond), disks, None, 12));
    assert!(!passes(Truth::of(points(&[(1, 0), (1, 0), (2, 0)])), disks, None, 12));
    assert!(!passes(Truth::of(points(&[(1, 0), (1, 0)])), &[disks[0]; 2], None, 12));
    assert!(!passes(Truth::of(planted.clone()), disks, Some(&real[1..]), 12));
    assert!(!passes(Truth::of(moved(Complex64::new(0.0, 1e-200))), disks, Some(real), 12));
    assert!(!passes(Truth::of(planted.clone()), disks, None, 200));
}
