//! The factors and the divisors of a program, against its coefficients.

use crate::arithmetic::Constant;
use crate::enclosure::program::expansion::Expanded;
use crate::enclosure::{Program, Term};
use crate::exact::ExactPolynomial;
use crate::support::{Limits, Meter};
use num_bigint::BigInt;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn program(mut formula: impl FnMut(Term) -> Term) -> Program {
    Program::record_twice(&mut formula).unwrap()
}

#[test]
fn the_written_factors_multiply_to_the_formula() {
    let (meter, mut random, mut products) =
        (Meter::start(Limits::default()), ChaCha8Rng::seed_from_u64(3), 0);
    let expanded = |p: &Program| p.value_at(Expanded::variable(&meter)).value.unwrap();
    for _ in 0..400 {
        let steps: [[usize; 3]; 7] =
            std::array::from_fn(|_| [7, 4, 4].map(|end| random.random_range(0..end)));
        let p = program(|z| {
            let mut values = vec![z, z + 1, z / 3 - 1, z / (1.0 / 3.0) + 1];
            for [operation, a, b] in steps {
                let [a, b] = [a, b].map(|back| values[values.len() - 1 - back]);
                values.push([a + b, a - b, a * b, a * b, -a, a * z, a / 3][operation]);
            }
            values[values.len() - 1]
        });
        let factors = p.written_factors();
        if !factors.is_empty() && !expanded(&p).is_zero() {
            let product = factors.iter().fold(ExactPolynomial::monomial(0), |product, factor| {
                product
                    .times(&expanded(&factor.program).power(factor.power, &meter).unwrap(), &meter)
                    .unwrap()
            });
            assert!(product.is_multiple_of(&expanded(&p), &meter).unwrap(), "{steps:?}");
            products += 1;
        }
    }
    assert!(products > 50, "{products}");
}

#[test]
fn a_factor_divides_to_its_power_and_no_higher() {
    let meter = Meter::start(Limits::default());
    let base = ExactPolynomial::whole([(0, -1), (2, 2)].map(|(k, a)| (k, BigInt::from(a).into())));
    let powers = |p: Program| [1, 2, 3].map(|power| p.is_divisible(&base, power, &meter).unwrap());
    assert_eq!(powers(program(|z| (z.pow(4) - z * z + 0.25) * (z + 1))), [true, true, false]);
    let (pi, half) = (Constant::pi(), |z: Term| z * z - 0.5);
    assert_eq!(powers(program(|z| half(z) * (z - &pi) * half(z))), [true, true, false]);
    // Irrational constants are never taken to cancel.
    assert_eq!(
        powers(program(|z| half(z) * &pi - half(z) * Constant::from(2).sqrt())),
        [true, false, false]
    );
    assert_eq!(powers(program(|z| z * z * &pi - 0.5)), [false; 3]);
}
