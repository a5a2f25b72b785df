//! The real roots of small polynomials, beside the crates `polycool` and `roots`: the time on random input in [0, 1],
//! and how often each is wrong about the number of distinct roots on hard input.

use allroots::small_real_roots;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::hint::black_box;
use std::time::Instant;

const CASES: usize = 100_000;

/// The product of x − r.
fn expanded<const N: usize>(roots: &[f64]) -> [f64; N] {
    let one = std::array::from_fn(|k| f64::from(k == 0));
    roots
        .iter()
        .fold(one, |p, r| std::array::from_fn(|k| if k > 0 { p[k - 1] } else { 0.0 } - r * p[k]))
}

fn nanoseconds<const N: usize>(cases: &[[f64; N]], solve: impl Fn([f64; N]) -> usize) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(cases.iter().map(|&p| solve(black_box(p))).sum::<usize>());
        start.elapsed().as_secs_f64() * 1e9 / cases.len() as f64
    };
    (0..9).map(once).fold(f64::INFINITY, f64::min)
}

fn ours<const N: usize>(p: [f64; N]) -> usize {
    black_box(small_real_roots(p, 0.0..=1.0)).map_or(usize::MAX, |roots| roots.len())
}

fn distinct(roots: &[f64]) -> usize {
    let mut inside = Vec::from_iter(roots.iter().copied().filter(|x| (0.0..=1.0).contains(x)));
    inside.sort_by(f64::total_cmp);
    inside.dedup();
    inside.len()
}

fn compare<const N: usize>(theirs: impl Fn([f64; N]) -> usize, others: &[(&str, Count<N>)]) {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let coefficients =
        Vec::from_iter((0..CASES).map(|_| [0; N].map(|_| rng.random_range(-1.0..1.0))));
    let roots =
        Vec::from_iter((0..CASES).map(|_| expanded::<N>(&[0; N].map(|_| rng.random())[1..])));
    for (name, cases) in [("coefficients", coefficients), ("roots", roots)] {
        let (own, other) = (nanoseconds(&cases, ours), nanoseconds(&cases, &theirs));
        println!(
            "degree {}, random {name}: {own:.0} ns, polycool {other:.0} ns, ratio {:.2}",
            N - 1,
            own / other
        );
    }
    // Roots of so few bits are multiplied out exactly. One is double, or 2^-20 from the next, or at an end.
    let mut planted = |kind: usize| {
        let mut roots = [0; N].map(|_| f64::from(rng.random_range(1..64)) / 64.0)[1..].to_vec();
        roots[0] = [roots[1], roots[1] + 0.5f64.powi(20), 1.0][kind];
        (expanded::<N>(&roots), distinct(&roots))
    };
    for (kind, name) in ["a double root", "a close pair", "a root at an end"].iter().enumerate() {
        let cases = Vec::from_iter((0..CASES / 10).map(|_| planted(kind)));
        for (solver, count) in [("allroots", ours as Count<N>)].iter().chain(others) {
            let wrong = cases.iter().filter(|(p, truth)| count(*p) != *truth).count();
            println!("degree {}, {name}: {solver} is wrong in {wrong} of {}", N - 1, cases.len());
        }
    }
}

/// The number of distinct roots in [0, 1] that a solver finds.
type Count<const N: usize> = fn([f64; N]) -> usize;

fn main() {
    let cubic = |p| polycool::Poly::<4>::new(p).roots_between(0.0, 1.0, 1e-12);
    compare::<4>(
        |p| black_box(cubic(p)).len(),
        &[
            ("polycool", |p| distinct(&polycool::Poly::<4>::new(p).roots_between(0.0, 1.0, 1e-12))),
            ("roots", |[d, c, b, a]| distinct(roots::find_roots_cubic(a, b, c, d).as_ref())),
        ],
    );
    let quintic = |p| polycool::Poly::<6>::new(p).roots_between(0.0, 1.0, 1e-12);
    compare::<6>(
        |p| black_box(quintic(p)).len(),
        &[("polycool", |p| distinct(&polycool::Poly::<6>::new(p).roots_between(0.0, 1.0, 1e-12)))],
    );
}
