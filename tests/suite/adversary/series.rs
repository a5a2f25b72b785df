//! Series in other bases and secular equations, whose terms are worked out from planted roots.

use super::judge::{ExactDisk, Truth};
use super::planting::{exactly, plant, two_to};
use super::{Case, attack};
use crate::exact::{Gaussian, Point};
use allroots::{Basis, BigRational, Complex, Complex64, Family, Input, Method, Uncertainty};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rand::Rng;

const MAX_DEGREE: usize = 4;

fn few_roots(case: &mut Case, range: i32) -> Vec<Complex64> {
    let is_real = case.chance(0.5);
    let mut roots = plant(case, is_real, range);
    roots.truncate(MAX_DEGREE);
    roots
}

/// A multiple of the series times t − `root`. Those of Bernstein lack their binomials.
fn times_factor(basis: Basis, series: &[Gaussian], root: &Point) -> Vec<Gaussian> {
    let mut next = vec![Gaussian::zero(); series.len() + 1];
    // A multiple of 2, and of each 2k + 1.
    let odd = (0..series.len()).filter(|_| basis == Basis::Legendre).map(|k| 2 * k + 1);
    let common = odd.fold(BigInt::from(2), |common, odd| common.lcm(&odd.into()));
    for (k, a) in series.iter().enumerate() {
        // The shares of the terms k + 1 and k − 1 in t times term k.
        let (up, down): (BigInt, BigInt) = match basis {
            Basis::Chebyshev if k > 0 => (&common / 2, &common / 2),
            Basis::Legendre => (&common / (2 * k + 1) * (k + 1), &common / (2 * k + 1) * k),
            _ => (common.clone(), BigInt::zero()),
        };
        let constant = a * &root.top * &common;
        next[k + 1] += a * (&root.bottom * up);
        next[k.saturating_sub(1)] += a * (&root.bottom * down);
        if basis == Basis::Bernstein {
            next[k + 1] -= &constant;
        }
        next[k] -= constant;
    }
    next
}

#[test]
fn series_in_other_bases() {
    attack("series in other bases", 35, 0.55, |case| {
        let basis = case.pick(&[Basis::Chebyshev, Basis::Legendre, Basis::Bernstein]);
        let places = exactly(&few_roots(case, 3));
        let start = vec![Gaussian::one()];
        let mut series = places.iter().fold(start, |series, t| times_factor(basis, &series, t));
        // The list may be longer than the degree needs. In Bernstein's basis its leading terms then cancel.
        for _ in 0..case.pick(&[0, 0, 1, 2]) {
            series.push(Gaussian::zero());
            for k in (1..series.len()).rev().filter(|_| basis == Basis::Bernstein) {
                series[k] = &series[k] + &series[k - 1];
            }
        }
        let (factorial, last) = (|k: usize| (1..=k).product::<BigInt>(), series.len() - 1);
        for (k, a) in series.iter_mut().enumerate().filter(|_| basis == Basis::Bernstein) {
            *a *= factorial(k) * factorial(last - k);
        }
        let scales = [-1, -1, case.rng.random_range(-200..200)];
        let (tens, from) =
            (case.pick(&scales), case.rng.random_range(-30..30) * case.pick(&[1, 1, 10_000]));
        let ends = [from, from + case.rng.random_range(1..40)];
        let [low, high] =
            [-i64::from(basis != Basis::Bernstein), 1].map(|end| Point::new(end, 0, 0));
        let slope = Point::new(ends[1] - ends[0], 0, tens).over(&high.minus(&low));
        let roots =
            places.iter().map(|t| t.minus(&low).times(&slope).plus(&Point::new(from, 0, tens)));
        let interval = || ends.map(|end| format!("{end}e{tens}"));
        let p = case.ask(&|| Family::from_series_on(basis, &series, interval()).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}

/// Roots at an end or at 0, next to one, and in close pairs on the interval or across it.
fn roots_on_the_interval(case: &mut Case) -> Vec<Point> {
    let (mut roots, inner) = (Vec::new(), case.rng.random_range(-1.0..1.0));
    for place in [-1.0, 1.0, 0.0, inner] {
        let gap = two_to(-case.rng.random_range(10..70));
        let offsets = [vec![], vec![0.0], vec![gap], vec![-gap], vec![0.0, gap], vec![-gap, gap]];
        let (offsets, is_across) = (case.pick(&offsets), case.chance(0.3));
        let turn = if is_across && offsets == [-gap, gap] { Complex64::I } else { Complex64::ONE };
        let place = Point::from(Complex64::from(place));
        roots.extend(offsets.iter().map(|offset| place.plus(&(turn * offset).into())));
    }
    roots
}

/// These are long enough for charts, and for a rounded change of basis.
#[test]
fn long_series_with_roots_at_the_ends() {
    attack("long series", 14, 0.9, |case| {
        let (basis, length) =
            (case.pick(&[Basis::Chebyshev, Basis::Legendre]), case.pick(&[20, 150, 200]));
        let start: Vec<Gaussian> = (0..length)
            .map(|_| BigInt::from(case.rng.random_range(1..1i64 << 40) - (1 << 39)).into())
            .collect();
        let planted = roots_on_the_interval(case);
        let series = planted.iter().fold(start, |series, t| times_factor(basis, &series, t));
        // Only the range of `f64` has a rounded list.
        let unit = BigInt::one() << series[0].re.bits();
        let list = series.iter().map(|a| BigRational::new_raw(a.re.clone(), unit.clone()));
        let (p, digits) = (Family::from_series(basis, list).unwrap(), case.pick(&[12, 12, 14]));
        let result = case.ask(&|| case.solver.clone().digits(digits).solve(&p));
        case.record(result.is_ok());
        let Ok(roots) = result else { return };
        assert!(roots.is_proved() && roots.count() == series.len() as u64 - 1);
        let (disks, real) =
            (Vec::from_iter(roots.iter().map(ExactDisk::of)), roots.real_roots().ok());
        for point in &planted {
            let place = disks.iter().position(|disk| disk.contains(point)).unwrap();
            let held: Vec<_> =
                planted.iter().filter(|other| disks[place].contains(other)).collect();
            assert_eq!(roots[place].multiplicity(), held.len() as u64);
            let claimed = |real: &Vec<allroots::Root>| {
                real.iter()
                    .find(|it| it.value() == roots[place].value())
                    .map_or(0, |it| it.multiplicity())
            };
            assert!(
                real.iter()
                    .all(|real| claimed(real)
                        == held.iter().filter(|it| it.is_real()).count() as u64)
            );
        }
    });
}

/// The roots are planted in a series that is on the edge of the bounds.
#[test]
fn uncertain_series() {
    attack("uncertain series", 42, 0.9, |case| {
        let basis = case.pick(&[Basis::Chebyshev, Basis::Legendre]);
        let (mut places, shift) = (exactly(&few_roots(case, 3)), case.pick(&[0, 7]));
        places.extend(roots_on_the_interval(case).into_iter().take(3));
        let member =
            places.iter().fold(vec![Gaussian::one()], |series, t| times_factor(basis, &series, t));
        let bits: i32 = case.rng.random_range(8..60);
        let mut moved = |a: &Gaussian| {
            let bottom = (BigInt::one() << bits) + case.pick(&[1i32, 1, -1]);
            let part = |x: &BigInt| BigRational::new_raw(x << bits, bottom.clone());
            Complex::new(part(&a.re), part(&a.im))
        };
        let list: Vec<_> = member.iter().map(&mut moved).collect();
        let input =
            Input::from(Family::from_series_on(basis, list, [shift - 4, shift + 4]).unwrap());
        let answer = case.ask(&|| {
            case.solver.ask(&input).uncertainty(Uncertainty::relative(two_to(-bits))).roots()
        });
        let roots =
            places.iter().map(|t| t.times(&Point::new(4, 0, 0)).plus(&Point::new(shift, 0, 0)));
        let answer = answer.ok().and_then(|answer| answer.roots_in::<f64>().cloned());
        answer.iter().for_each(|found| {
            Truth::of(roots.clone()).assert_complete(found.as_slice(), None, None)
        });
        case.record(answer.is_some());
    });
}

/// The weight of the pole b is −Π(b − root)/Π(b − other pole).
#[test]
fn secular_equations() {
    attack("secular equations", 28, 0.55, |case| {
        let floats = few_roots(case, 200);
        let (roots, size) = (exactly(&floats), floats[0].norm());
        let is_on_axis = case.chance(0.5);
        // With these denominators no pole is a root or another pole.
        let mut pole = |(root, prime): (&Point, i64)| {
            let depth = case.rng.random_range(0..60) * case.pick(&[0, 1]);
            let offset = Complex64::from(two_to(size.log2() as i32 - depth));
            let offset = Point::from(offset).over(&Point::new(prime, 0, 0));
            offset.plus(&if is_on_axis { root.real_part() } else { root.clone() })
        };
        let poles: Vec<_> = roots.iter().zip([3, -5, 7, -11]).map(&mut pole).collect();
        let term = |(index, pole): (usize, &Point)| {
            let top =
                roots.iter().fold(Point::new(-1, 0, 0), |top, root| top.times(&pole.minus(root)));
            let others = poles.iter().enumerate().filter(|other| other.0 != index);
            let bottom = others
                .fold(Point::new(1, 0, 0), |bottom, other| bottom.times(&pole.minus(other.1)));
            (top.over(&bottom).ratio(), pole.ratio())
        };
        let terms: Vec<_> = poles.iter().enumerate().map(term).collect();
        let p = case.ask(&|| Family::from_secular(terms.iter().cloned()).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}
