//! The time of one operation of `BigFloat`, beside that of MPFR.
//!
//! Run it with `cargo bench --features mpfr --bench big_float`. An operator that takes values is
//! timed with the clones that feed it. The rows with `&` have no clones, as in the solver.

use allroots::{BigFloat, Scalar};
use rug::Float;
use std::hint::black_box;
use std::time::Instant;

const PRECISIONS: [u32; 8] = [128, 192, 256, 300, 512, 1024, 2048, 4096];
/// The operands of one repetition. They differ in sign and size, so that branches vary.
const OPERANDS: usize = 200;
const REPETITIONS: usize = 150;

/// Numbers that use all their bits.
fn operands<T: Scalar>(bits: u32) -> Vec<T> {
    let number = |value: f64| T::from_f64(value, bits);
    (1..=OPERANDS)
        .map(|k| number((k * k) as f64 % 101.0 - 50.5) / number(2.0 + (k as f64).sin()))
        .collect()
}

/// The nanoseconds for one operation, in one repetition.
fn time<T>(operands: &[T], operation: impl Fn(&T, &T, &T) -> T) -> f64 {
    let start = Instant::now();
    for three in black_box(operands).windows(3) {
        black_box(&operation(&three[0], &three[1], &three[2]));
    }
    start.elapsed().as_secs_f64() * 1e9 / (operands.len() - 2) as f64
}

fn compare(
    name: &str,
    bits: u32,
    ours: impl Fn(&BigFloat, &BigFloat, &BigFloat) -> BigFloat,
    theirs: impl Fn(&Float, &Float, &Float) -> Float,
) {
    let (our_operands, their_operands) = (operands(bits), operands(bits));
    let (mut big_float, mut mpfr) = (f64::INFINITY, f64::INFINITY);
    // Taking turns gives both the same share of any other load on the machine.
    for _ in 0..REPETITIONS {
        big_float = big_float.min(time(&our_operands, &ours));
        mpfr = mpfr.min(time(&their_operands, &theirs));
    }
    println!("{bits:>5} {name:<12} {big_float:>11.1} {mpfr:>9.1} {:>6.2}", big_float / mpfr);
}

fn main() {
    println!(" bits operation    BigFloat/ns   MPFR/ns  ratio");
    for bits in PRECISIONS {
        macro_rules! by_value {
            ($name:literal, $operation:expr) => {
                compare($name, bits, $operation, $operation)
            };
        }
        by_value!("a + b", |a, b, _| a.clone() + b.clone());
        by_value!("a * b", |a, b, _| a.clone() * b.clone());
        by_value!("a * b + c", |a, b, c| a.clone() * b.clone() + c.clone());
        by_value!("a / b", |a, b, _| a.clone() / b.clone());
        by_value!("-a", |a, _, _| -a.clone());
        compare("&a + &b", bits, |a, b, _| a + b, |a, b, _| Float::with_val(bits, a + b));
        compare("&a * &b", bits, |a, b, _| a * b, |a, b, _| Float::with_val(bits, a * b));
        compare(
            "&a * &b + &c",
            bits,
            |a, b, c| a * b + c,
            |a, b, c| Float::with_val(bits, a * b + c),
        );
        compare("&a / &b", bits, |a, b, _| a / b, |a, b, _| Float::with_val(bits, a / b));
    }
}
