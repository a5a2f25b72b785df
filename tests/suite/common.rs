//! Polynomials and checks that the tests share. None of the checks uses the library's own.

use allroots::{Backend, Complex64, Disk, Error, Formula, Ring, Roots, Solver, StopReason};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// A number with uniform modulus below `radius` and uniform angle.
pub fn random_point(rng: &mut ChaCha8Rng, radius: f64) -> Complex64 {
    Complex64::from_polar(rng.random_range(0.0..radius), rng.random_range(0.0..TAU))
}

/// A solver for each back end of this machine.
pub fn solvers() -> impl Iterator<Item = Solver> {
    Backend::available().into_iter().map(|backend| Solver::new().backend(backend))
}

pub fn reason<T: std::fmt::Debug>(result: &Result<T, Error>) -> StopReason {
    result.as_ref().unwrap_err().stop_reason().expect("a run was started")
}

/// z^k·(z^n − 1), with a degree and a disk that may be wrong.
#[derive(Clone, Copy)]
pub struct Unity {
    pub k: u64,
    pub n: u64,
    pub degree: u64,
    pub radius: f64,
}

impl Unity {
    pub fn new(k: u64, n: u64) -> Self {
        Self { k, n, degree: k + n, radius: 1.0 }
    }

    pub fn roots(&self) -> Vec<Complex64> {
        // Angles within ±π keep their error below 1e-15.
        let turn = |j: u64| (j as f64 - (self.n / 2) as f64) / self.n as f64;
        let zeros = (0..self.k).map(|_| Complex64::ZERO);
        (0..self.n).map(|j| Complex64::cis(TAU * turn(j))).chain(zeros).collect()
    }
}

impl Formula for Unity {
    fn degree(&self) -> u64 {
        self.degree
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(self.radius)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z.pow(self.k) * (z.pow(self.n) - 1.0)
    }
}

/// The product of z − a over the given roots a.
pub struct Planted(pub Vec<Complex64>);

impl Formula for Planted {
    fn degree(&self) -> u64 {
        self.0.len() as u64
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(self.0.iter().map(|a| a.norm()).fold(1e-280, f64::max))
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        self.0.iter().fold(z.constant(1.0), |product, &a| product * (z - a))
    }
}

/// For each disk, how many of the true roots, known to within `slack`, are in it.
pub fn counts(roots: &Roots, truth: &[Complex64], slack: f64) -> Vec<u64> {
    // A slanted axis spreads out roots that lie on a vertical line.
    let key = |z: Complex64| 0.8 * z.re + 0.6 * z.im;
    let mut truth = truth.to_vec();
    truth.sort_by(|a, b| key(*a).total_cmp(&key(*b)));
    let count = |root: &allroots::Root| {
        let (z, radius) = (root.value(), root.radius() + slack);
        let window = radius + 1e-14 * z.norm();
        let near = truth[truth.partition_point(|&a| key(a) < key(z) - window)..].iter();
        near.take_while(|&&a| key(a) <= key(z) + window)
            .filter(|&a| (a - z).norm() <= radius)
            .count() as u64
    };
    roots.iter().map(count).collect()
}

/// The answer is complete, sorted and accurate, and each disk holds exactly what it claims.
pub fn assert_matches(roots: &Roots, truth: &[Complex64], slack: f64) {
    assert!(roots.is_complete());
    assert_eq!(roots.count(), truth.len() as u64);
    assert!(roots.as_slice().is_sorted_by_key(|root| (root.value().re, root.value().im)));
    for (root, count) in roots.iter().zip(counts(roots, truth, slack)) {
        assert_eq!(root.multiplicity(), count, "{root:?}");
        assert!(root.radius() <= 1e-12 * root.value().norm(), "{root:?}");
    }
}

/// The error carries at least `least` roots, in disks that hold them, and does not claim more.
pub fn assert_partial(error: &Error, truth: &[Complex64], slack: f64, least: u64) {
    let roots = error.roots().expect("a run was started");
    assert!(roots.count() >= least, "{error}");
    assert!(!roots.is_complete() || roots.count() == truth.len() as u64);
    for (root, count) in roots.iter().zip(counts(roots, truth, slack)) {
        assert!(count >= root.multiplicity(), "{root:?}");
    }
}

/// `ALLROOTS_CASES` multiplies the number of cases, for a long run.
pub fn cases(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("ALLROOTS_CASES").map_or(1, |factor| factor.parse().unwrap())
}
