//! Attempts to get a false certificate, judged in exact arithmetic.
//!
//! Every root is a pair of `f64`. So one polynomial can be given as a product, whose balls are tight, as
//! coefficients, and as Horner's rule on those, where nearly everything cancels.

use crate::common::{Planted, cases, random_point, seeded, solvers};
use crate::exact::{Dyadic, Point, assert_holds, held, with_roots, with_roots_and_factor};
use allroots::certify::{certify_to_digits, warranty};
use allroots::{Complex, Complex64, DoubleDouble, Error, Evaluable, Method, Roots, Solver};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

fn pick<V: Copy>(rng: &mut ChaCha8Rng, values: &[V]) -> V {
    values[rng.random_range(0..values.len())]
}

fn two_to(power: i32) -> f64 {
    f64::from(power).exp2()
}

/// A few roots at one scale, each perhaps with a twin at any distance that `f64` can express.
fn plant(rng: &mut ChaCha8Rng, is_real: bool) -> Vec<Complex64> {
    let powers = [0, 0, rng.random_range(-40..40), rng.random_range(-900..900)];
    let (scale, mut roots) = (two_to(pick(rng, &powers)), Vec::new());
    for _ in 0..rng.random_range(1..=if is_real { 2 } else { 3 }) {
        let z = random_point(rng, scale) * two_to(-pick(rng, &[0, 0, 3, 30]));
        let z = pick(rng, &[z, z, z.re.into(), Complex64::new(0.0, z.im), scale.into()]);
        // Off a zero part, a twin can be far closer than a rounding of the other part.
        let depth = if z.im == 0.0 && rng.random_bool(0.5) { 160 } else { 54 };
        let distance = z.norm() * two_to(-rng.random_range(1..depth));
        let direction = if depth > 54 { Complex64::I } else { random_point(rng, 2.0) };
        roots.extend([z, z + direction * distance].into_iter().take(pick(rng, &[1, 2, 2])));
    }
    roots.extend(rng.random_bool(0.1).then_some(Complex64::ZERO));
    mirrored(roots, is_real)
}

fn mirrored(mut roots: Vec<Complex64>, is_real: bool) -> Vec<Complex64> {
    roots.extend(roots.clone().iter().filter(|z| is_real && z.im != 0.0).map(Complex::conj));
    roots
}

fn exactly(roots: &[Complex64]) -> Vec<Point> {
    roots.iter().map(|z| Point::of(&z.re, &z.im)).collect()
}

/// Whatever is claimed is true. Returns whether the answer is complete.
fn is_sound<T: Dyadic>(result: &Result<Roots<T>, Error>, truth: &[Point], digits: u32) -> bool {
    let partial = match result {
        Ok(roots) => {
            assert_holds(roots, truth, digits);
            if let Ok(real) = roots.real_roots() {
                let on_axis: Vec<_> = truth.iter().filter(|point| point.is_real()).collect();
                assert!(real.iter().all(|root| root.multiplicity() == held(root, on_axis.clone())));
                assert_eq!(
                    real.iter().map(|root| root.multiplicity()).sum::<u64>(),
                    on_axis.len() as u64
                );
            }
            return true;
        }
        Err(error) => error.roots(),
    };
    if let Some(roots) = partial {
        assert!(roots.iter().all(|root| held(root, truth) >= root.multiplicity()), "{roots:?}");
        assert!(
            truth
                .iter()
                .all(|point| roots.iter().map(|root| held(root, [point])).sum::<u64>() <= 1)
        );
    }
    false
}

/// Solves with random options, and returns the disks in `f64`. Only a limit on precision, or the last
/// digits of a scalar, excuse an incomplete answer.
fn attack(
    rng: &mut ChaCha8Rng,
    solver: &Solver,
    p: &impl Evaluable,
    truth: &[Point],
) -> Option<Roots> {
    let digits = pick(rng, &[1, 6, 12, 12, 14, 15]);
    let limit = pick(rng, &[None, None, Some(53), Some(103)]);
    let solver = limit.map_or(solver.clone(), |bits| solver.clone().precision_limit(bits));
    if limit != Some(53) && rng.random_bool(0.2) {
        let mut result = solver.clone().scalar::<DoubleDouble>().digits(2 * digits).solve(p);
        if digits > 12 && matches!(result, Err(Error::InvalidOption(_))) {
            // Charts do not give so many digits.
            result = solver.method(Method::Auto).scalar().digits(2 * digits).solve(p);
        }
        assert!(
            is_sound(&result, truth, 2 * digits) || limit.is_some() || digits > 12,
            "{result:?}"
        );
        return None;
    }
    let result = solver.digits(digits).solve(p);
    assert!(is_sound(&result, truth, digits) || limit.is_some() || digits > 12, "{result:?}");
    result.ok()
}

fn attack_in_some_form(
    rng: &mut ChaCha8Rng,
    solver: &Solver,
    roots: &[Complex64],
) -> Option<Roots> {
    let truth = exactly(roots);
    let is_tame = roots.iter().all(|z| z.norm() == 0.0 || (1e-20..1e20).contains(&z.norm()));
    match rng.random_range(0..9) {
        0 if is_tame && roots.len() <= 5 => {
            attack(rng, &solver.clone().method(Method::Flow), &with_roots(&truth), &truth)
        }
        1 | 2 => attack(rng, &solver.clone().method(Method::Charts), &with_roots(&truth), &truth),
        0..5 => attack(rng, solver, &with_roots(&truth), &truth),
        _ => attack(rng, solver, &Planted(roots.to_vec()), &truth),
    }
}

/// Each seed gives one polynomial, and a second one with a further root on the edge of a disk of the first.
#[test]
fn no_planted_polynomial_gets_a_false_certificate() {
    let attack_all = |solver: Solver| {
        for seed in cases(250) {
            let mut rng = seeded(seed);
            let is_real = rng.random_bool(0.5);
            let mut roots = plant(&mut rng, is_real);
            println!("seed {seed}: {roots:?}");
            let found = attack_in_some_form(&mut rng, &solver, &roots);
            let (center, radius) = match found {
                Some(found) => found
                    .iter()
                    .nth(rng.random_range(0..found.len()))
                    .map(|root| (root.value(), root.radius()))
                    .unwrap(),
                None => (roots[0], 1e-15 * roots[0].norm()),
            };
            let turn = Complex64::cis(rng.random_range(0.0..7.0));
            let offset = pick(&mut rng, &[turn, Complex64::ONE, Complex64::I])
                * pick(&mut rng, &[0.99, 1.0, 1.01, 2.0, 4.0]);
            roots.extend(mirrored(vec![center + offset * radius], is_real));
            attack_in_some_form(&mut rng, &solver, &roots);
        }
    };
    std::thread::scope(|scope| {
        solvers().for_each(|solver| drop(scope.spawn(move || attack_all(solver))))
    });
}

/// About a point that is far off, the radius is barely more than the distance: the root is on the edge.
#[test]
fn disks_about_rough_points_hold_their_roots() {
    let mut proved = [0, 0];
    for seed in cases(400) {
        let mut rng = seeded(1 << 40 | seed);
        let roots = plant(&mut rng, false);
        let (truth, p) = (exactly(&roots), Planted(roots.clone()));
        let error = two_to(-rng.random_range(4..56));
        let mut points: Vec<_> =
            roots.iter().map(|z| z + z * random_point(&mut rng, error)).collect();
        if rng.random_bool(0.2) {
            // Two points for one root, and none for another.
            points[0] = roots[roots.len() - 1] * (1.0 + error);
        }
        println!("seed {seed}: {roots:?}");
        proved[0] += u64::from(is_sound(&certify_to_digits(&p, &points, 1), &truth, 1));
        let warranted = warranty(&p, &points);
        if let Ok(disks) = &warranted {
            assert!(
                disks.count() == truth.len() as u64
                    && disks.iter().all(|root| held(root, &truth) == 1)
            );
            proved[1] += 1;
        } else {
            is_sound(&warranted, &truth, 0);
        }
    }
    assert!(proved.iter().all(|&count| count > cases(400).end / 5), "{proved:?}");
}

/// The planted roots hide among those of a random factor, which make long bands and full charts. Those are not
/// known, so only the planted ones are checked. The gate's count covers the others.
#[test]
fn charts_find_roots_that_are_planted_in_a_crowd() {
    for seed in cases(24) {
        let mut rng = seeded(2 << 40 | seed);
        let (is_real, n) = (rng.random_bool(0.5), rng.random_range(20..200));
        let z = Complex64::from_polar(
            1.0 + rng.random_range(-3.0..3.0) / n as f64,
            rng.random_range(0.0..7.0),
        );
        let twin = z + random_point(&mut rng, 1.0) * two_to(-rng.random_range(4..50));
        let truth = exactly(&mirrored(vec![z, twin], is_real));
        let crowd: Vec<i64> =
            (0..n).map(|_| rng.random_range(1..1000) * pick(&mut rng, &[-1, 1])).collect();
        let solver = solvers().nth(seed as usize % 2).unwrap_or_default().method(Method::Charts);
        let roots = solver.solve(&with_roots_and_factor(&truth, &crowd)).unwrap();
        println!("seed {seed}: {z} {twin}");
        assert!(
            roots.is_proved() && roots.iter().all(|root| held(root, &truth) <= root.multiplicity())
        );
        assert_eq!(roots.iter().map(|root| held(root, &truth)).sum::<u64>(), truth.len() as u64);
    }
}
