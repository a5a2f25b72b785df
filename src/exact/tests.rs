//! Exact polynomials against naive arithmetic, and against planted factors.

use super::*;
use crate::arithmetic::long::Field;
use crate::support::{CancelToken, Halt, Limits, Meter, StopReason};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

fn meter() -> Meter {
    Meter::start(Limits::default())
}

fn of(terms: &[(u64, i64)]) -> ExactPolynomial {
    ExactPolynomial::whole(terms.iter().map(|&(k, a)| (k, BigInt::from(a).into())))
}

/// A polynomial of so many terms, with gaps up to `gap`. Some parts are as large as the bits allow.
fn any(random: &mut ChaCha8Rng, terms: u64, gap: u64, bits: u64, parts: u64) -> ExactPolynomial {
    let part = |random: &mut ChaCha8Rng| {
        let is_extreme = random.random_ratio(1, 4);
        let bit = |sum: BigInt, _| 2 * sum + u8::from(is_extreme || random.random());
        (1..bits).fold(BigInt::one(), bit) * if random.random() { 1 } else { -1 }
    };
    let mut power = 0;
    let term = |place| {
        power += if place == 0 { 0 } else { random.random_range(1..=gap) };
        let im = if parts == 2 { part(random) } else { BigInt::ZERO };
        (power, Gaussian::new(part(random), im))
    };
    ExactPolynomial::whole((0..terms).map(term))
}

fn naive(factors: &[&ExactPolynomial]) -> ExactPolynomial {
    factors.iter().fold(ExactPolynomial::monomial(0), |a, b| {
        let mut terms = BTreeMap::<u64, Gaussian>::new();
        for (i, x) in a.terms() {
            b.terms().iter().for_each(|(j, y)| *terms.entry(i + j).or_default() += x * y);
        }
        ExactPolynomial::new(terms, a.denominator() * b.denominator())
    })
}

fn are_equal(a: &ExactPolynomial, b: &ExactPolynomial) -> bool {
    let scaled = |a: &ExactPolynomial, b: &ExactPolynomial| {
        a.terms().iter().map(|(k, x)| (*k, x * b.denominator())).collect::<Vec<_>>()
    };
    scaled(a, b) == scaled(b, a)
}

/// Whether they are equal once each is multiplied by the other's leading coefficient.
fn are_alike(a: &ExactPolynomial, b: &ExactPolynomial) -> bool {
    let lead =
        |a: &ExactPolynomial| ExactPolynomial::whole([(0, a.terms().last().unwrap().1.clone())]);
    naive(&[a, &lead(b)]).terms() == naive(&[b, &lead(a)]).terms()
}

#[test]
fn a_quotient_and_a_remainder_give_the_dividend_back() {
    let random = &mut ChaCha8Rng::seed_from_u64(5);
    for case in 0..60 {
        let over = |p: ExactPolynomial, bottom: u64| {
            ExactPolynomial::new(p.terms().to_vec(), bottom.into())
        };
        let a = over(any(random, 1 + case % 7, 3, 20, 1 + case % 2), 1 + case);
        let b = over(any(random, 1 + case % 4, 2, 6, 1 + case / 30), 61 - case);
        let Division { quotient, remainder } = a.divided(&b, &meter()).unwrap();
        assert!(remainder.is_zero() || remainder.degree() < b.degree());
        assert!(are_equal(&naive(&[&quotient, &b]).plus(remainder, &meter()).unwrap(), &a));
    }
}

#[test]
fn sums_products_and_quotients_agree_with_naive_ones() {
    let (mut random, meter, mut packed) = (ChaCha8Rng::seed_from_u64(1), meter(), 0);
    for _ in 0..150 {
        let gap = [1, 1, 2, 1 << 40][random.random_range(0..4)];
        let [a, b] = [(); 2].map(|()| {
            let [terms, bits, parts, bottom] =
                [50, 70, 2, 12].map(|top| random.random_range(1..=top));
            let terms = any(&mut random, terms, gap, bits, parts).terms().to_vec();
            ExactPolynomial::new(terms, BigInt::from(bottom) * 2 - 13)
        });
        packed += u32::from(a.size().packed_work(b.size()) < a.size().plain_work(b.size()));
        let product = a.times(&b, &meter).unwrap();
        assert!(are_equal(&product, &naive(&[&a, &b])));
        let mut sum = BTreeMap::<u64, Gaussian>::new();
        for (x, y) in [(&a, &b), (&b, &a)] {
            x.terms().iter().for_each(|(k, x)| *sum.entry(*k).or_default() += x * y.denominator());
        }
        let sum = ExactPolynomial::new(sum, a.denominator() * b.denominator());
        assert!(are_equal(&a.clone().plus(b.clone(), &meter).unwrap(), &sum));
        let divisor = b.primitive(&meter).unwrap();
        let quotient = product.quotient(&divisor, &meter).unwrap().unwrap();
        assert!(are_alike(&divisor, &b) && are_equal(&naive(&[&quotient, &divisor]), &product));
        let off = product.plus(of(&[(0, 1)]), &meter).unwrap();
        assert!(b.degree() == 0 || off.quotient(&divisor, &meter).unwrap().is_none());
    }
    assert!((30..120).contains(&packed), "both ways to multiply are tried: {packed}");
}

#[test]
fn a_quotient_may_be_longer_than_the_dividend() {
    let meter = meter();
    let [top, bottom] = [31, 1].map(|k| of(&[(0, -1), (k, 1)]).power(40, &meter).unwrap());
    let dense = any(&mut ChaCha8Rng::seed_from_u64(2), 31, 1, 2, 1);
    let top = naive(&[&top, &dense]);
    let quotient = top.quotient(&bottom, &meter).unwrap().unwrap();
    assert!(quotient.size().bits > 3 * top.size().bits);
    assert!(are_equal(&naive(&[&quotient, &bottom]), &top));
}

#[test]
fn the_half_gcd_agrees_with_euclid_whatever_the_quotients() {
    let (mut random, meter, field) = (ChaCha8Rng::seed_from_u64(3), meter(), Field::FIRST[0]);
    let ring = Residues::new(field, &meter);
    for (common, degree, longest) in [(1, 1100, 1), (300, 1300, 3), (2, 1500, 150), (700, 1400, 20)]
    {
        let mut any = |most: usize, is_exact: bool| -> Image {
            let length = if is_exact { most } else { random.random_range(2..=most) };
            (0..length).map(|_| random.random_range(1..field.prime)).collect()
        };
        // Euclid's algorithm backwards, from the divisor up.
        let divisor = any(common, true);
        let (mut a, mut b) = (divisor.clone(), Image::new());
        while a.len() < degree {
            let quotient = any(longest + 1, false);
            b.resize(a.len() + quotient.len() - 1, 0);
            for (i, &x) in quotient.iter().enumerate() {
                b[i..]
                    .iter_mut()
                    .zip(&a)
                    .for_each(|(sum, &y)| *sum = field.plus(*sum, field.times(x, y)));
            }
            (a, b) = (b, a);
        }
        assert!(ring.gcd(&a, &b).unwrap() == ring.monic(divisor), "{common}, {degree}");
    }
}

#[test]
fn planted_factors_are_found_with_their_multiplicities() {
    let (mut random, meter) = (ChaCha8Rng::seed_from_u64(4), meter());
    for _ in 0..40 {
        let (parts, mut power) = (random.random_range(1..=2), 0);
        let planted: Vec<_> = (0..random.random_range(1..=3))
            .map(|place| {
                power += random.random_range(1..=2) + u64::from(place == 0 && parts == 2);
                let bits = [12, 40, 150, 500][random.random_range(0..4)];
                let terms = random.random_range(3..6);
                (power, any(&mut random, terms, 2, bits, parts))
            })
            .collect();
        let copies = planted.iter().flat_map(|(power, factor)| (0..*power).map(move |_| factor));
        let found = naive(&copies.collect::<Vec<_>>()).repeated_factors(&meter).unwrap();
        assert_eq!(found.len(), if power == 1 { 0 } else { planted.len() });
        assert!(found.iter().zip(&planted).all(|(a, b)| a.0 == b.0 && are_alike(&a.1, &b.1)));
    }
}

#[test]
fn a_short_factor_takes_one_prime_however_long_the_other_is() {
    let work = |bits| {
        let (long, meter) = (any(&mut ChaCha8Rng::seed_from_u64(5), 600, 1, bits, 1), meter());
        let short = of(&[(0, -3), (1, 7)]);
        let factors = naive(&[&short, &short, &long]).repeated_factors(&meter).unwrap();
        assert!(are_alike(&factors[0].1, &long) && are_alike(&factors[1].1, &short));
        meter.work()
    };
    assert!(work(600) < 4 * work(10));
}

#[test]
fn sparse_polynomials_of_huge_degree_stay_cheap() {
    let (meter, n) = (meter(), 1 << 40);
    let (common, other) = (of(&[(0, -2), (n, 3)]), of(&[(0, 1), (n, 1)]));
    let found = naive(&[&common, &other]).gcd(&naive(&[&common, &common]), &meter).unwrap();
    assert!(are_alike(&found.divisor, &common) && are_alike(&found.first, &other));
    assert!(of(&[(0, -2), (n, 1)]).repeated_factors(&meter).unwrap().is_empty());
    assert!(meter.work() < 100_000);
}

#[test]
fn a_wrong_factorisation_is_noticed() {
    let check = |factor: (u64, &[(u64, i64)]), p: [i64; 3]| {
        let p = of(&[(0, p[0]), (1, p[1]), (2, p[2])]);
        p.is_product_of(&[(factor.0, of(factor.1))], &meter()).unwrap()
    };
    assert!(check((2, &[(0, -1), (1, 2)]), [3, -12, 12]));
    assert!(!check((2, &[(0, -1), (1, 2)]), [4, -12, 12]));
    assert!(!check((1, &[(0, -1), (1, 2)]), [-1, 2, 2]));
    assert!(!check((2, &[]), [3, -12, 12]));
}

#[test]
fn primes_that_join_roots_or_lower_the_degree_do_not_mislead() {
    let primes: BigInt = Field::all().take(3).map(|field| BigInt::from(field.prime)).product();
    let linear = |a: BigInt, b: BigInt| ExactPolynomial::whole([(0, a.into()), (1, b.into())]);
    let one = of(&[(0, -1), (1, 1)]);
    for other in [linear(-&primes - 1, One::one()), linear(One::one(), primes.clone())] {
        assert!(naive(&[&one, &other]).repeated_factors(&meter()).unwrap().is_empty());
        let factors = naive(&[&one, &other, &other]).repeated_factors(&meter()).unwrap();
        assert!(are_alike(&factors[0].1, &one) && are_alike(&factors[1].1, &other));
        assert!(!factors[1].1.terms()[0].1.is_zero() && factors[1].0 == 2);
    }
}

#[test]
fn a_budget_a_cancellation_and_a_size_are_told_apart() {
    let (p, meter) = (any(&mut ChaCha8Rng::seed_from_u64(6), 5000, 1, 10, 1), meter());
    assert!(meter.within(100_000, || p.repeated_factors(&meter)).unwrap().is_none());
    assert!(unless_too_large(p.power(1 << 20, &meter)).unwrap().is_none());
    let token = CancelToken::new();
    token.cancel();
    let cancelled = Meter::start(Limits { cancel: Some(token), ..Limits::default() });
    let outcome = unless_too_large(p.repeated_factors(&cancelled));
    assert!(matches!(outcome, Err(Halt::Stopped(StopReason::Cancelled))));
}
