//! Long integers against `num-bigint`.

use super::*;
use crate::arithmetic::{Alarm, Cutoff};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// A random number of so many bits, the largest one, and a negative power of two.
fn samples(bits: u64) -> [BigInt; 3] {
    let mut random = ChaCha8Rng::seed_from_u64(bits);
    let digits = (0..bits.div_ceil(32)).map(|_| random.next_u32()).collect();
    let top = BigInt::one() << (bits - 1);
    [split(&BigUint::new(digits).into(), bits - 1).1 + &top, &top * 2 - 1, -top]
}

#[test]
fn the_fields_have_primes_and_the_arithmetic_of_integers() {
    let mut last = 1 << 62;
    for field in Field::all().take(8) {
        let prime = BigInt::from(field.prime);
        assert!(std::mem::replace(&mut last, field.prime) > field.prime);
        for base in [2, 5, 7, 11] {
            assert!(BigInt::from(base).modpow(&(&prime - 1), &prime).is_one());
        }
        for (a, b) in samples(200).iter().zip(samples(64).iter().rev()) {
            let product = field.times(field.residue(a), field.residue(b));
            assert_eq!(BigInt::from(field.word(product)), (a * b).mod_floor(&prime));
            assert_eq!(field.word(field.times(product, field.inverse(product))), 1);
        }
    }
}

#[test]
fn products_are_exact() {
    for (short, long) in [(1, 70), (64, 64), (4096, 4096), (70_001, 9003), (5000, 600_000)] {
        for (a, b) in [(0, 0), (1, 1), (0, 2), (2, 2)] {
            let (a, b) = (&samples(short)[a], &samples(long)[b]);
            assert!(product(a, b) == a * b, "{short} by {long}");
            assert!(long > PIECE || transformed_product(a, b) == *(a * b).magnitude());
        }
    }
    let [a, _, b] = samples(LONG_FACTOR);
    assert!(product(&a, &(&b - 1)) == a * (b - 1));
}

#[test]
fn quotients_are_rounded_down() {
    for (top, bottom) in [(90, 40), (40, 90), (53_000, 27_000), (53_000, 52_990), (30_000, 99)] {
        for b in samples(bottom).map(|b| b.abs()) {
            let [a, _, negative] = samples(top);
            let multiple = &a - &a % &b;
            for a in [a, negative, &multiple - 1, multiple] {
                assert!(divide_by_reciprocal(&a, &b) == a.div_mod_floor(&b), "{top} by {bottom}");
            }
        }
    }
    let ([a, ..], [b, ..]) = (samples(LONG_DIVIDEND + 9), samples(5000));
    assert!([-&a, a].iter().all(|a| divide(a, &b) == a.div_mod_floor(&b)));
}

#[test]
fn square_roots_are_rounded_down() {
    for bits in [1, 513, 514, 1500, 4097, 70_000] {
        for root in samples(bits).map(|root| root.abs()) {
            for rest in [BigInt::ZERO, &root / 3, &root * 2] {
                assert!(square_root(&(&root * &root + &rest)) == (root.clone(), rest), "{bits}");
            }
        }
    }
}

#[test]
fn decimal_digits_keep_their_zeros() {
    for tens in [0, 19, 20, 41, 170_001] {
        assert!(decimal(&(ten_to(tens as i64) * 10 + 7)) == format!("1{}7", "0".repeat(tens)));
    }
    let [a, ..] = samples(PIECE + 9);
    assert!(decimal(&a) == a.to_string());
}

#[test]
fn a_common_factor_is_the_greatest_unless_that_takes_long() {
    let ([a, ..], [b, ..], [c, ..]) = (samples(900), samples(700), samples(300));
    assert_eq!(common_factor(&(&a * &c), &(-&b * &c), &mut 0), a.gcd(&b) * &c);
    let ([a, ..], [b, ..], mut work) = (samples(200_000), samples(200_001), 0);
    assert!(common_factor(&(a * &c), &(b * &c), &mut work).is_one());
    assert!(work < 2 * COMMON_FACTOR_WORK);
}

#[test]
fn each_operation_can_be_stopped() {
    let cutoff = Cutoff { cancelled: Some(Arc::new(true.into())), ..Cutoff::NONE };
    let ([a, ..], [b, ..]) = (samples(1 << 21), samples(1 << 20));
    let outcomes = [
        cutoff.run(|| drop(product(&a, &b))),
        cutoff.run(|| drop(divide(&a, &b))),
        cutoff.run(|| drop(square_root(&a))),
        cutoff.run(|| drop(decimal(&a))),
        cutoff.run(|| drop(ten_to(1_000_000))),
        cutoff.run(|| drop(gcd(&a, &b, |_| Ok::<_, ()>(())))),
    ];
    assert_eq!(outcomes, [Err(Alarm::Cancelled); 6]);
}
