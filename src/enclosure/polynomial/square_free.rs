//! Splits a polynomial into powers of factors that have no multiple roots.
//!
//! The factors are guessed from their images modulo primes. No proof relies on that: they are
//! multiplied out exactly, and the product is compared with the polynomial.

use super::Polynomial;
use super::integers::cleared;
use super::modular::{Field, Spend};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::cell::Cell;

type Gaussian = Complex<BigInt>;
/// A multiplicity, and the ascending coefficients of a factor.
type Factor<C> = (u64, Vec<C>);
type Factors<C> = Vec<Factor<C>>;

/// What came of a search for repeated factors.
pub enum Splitting {
    /// Factors with multiplicities whose product is a constant multiple of the polynomial, less its roots
    /// at 0. There are none if it has no other multiple root, or if its integers would be too long.
    Done(Vec<(u64, Polynomial)>),
    /// The work was not enough to tell.
    Undecided,
}

/// Splits the polynomial, unless the test for one prime takes more than about so many nanoseconds of `work`.
/// Its degree must be from 1 to 2^30. That test takes O(d²) at worst, and often O(d) if the polynomial is
/// sparse. If there are factors, it is repeated for as many primes as their coefficients are long.
pub fn split(polynomial: &Polynomial, work: u64, meter: &Meter) -> Result<Splitting, Halt> {
    let left = Cell::new(work);
    let spend = |cost: u64| {
        left.set(left.get().checked_sub(cost).ok_or(None)?);
        meter.charge(0).map_err(Some)
    };
    match seems_square_free(polynomial, &spend) {
        Ok(true) => Ok(Splitting::Done(Vec::new())),
        Ok(false) => Ok(Splitting::Done(repeated_factors(polynomial, meter)?.unwrap_or_default())),
        Err(halt) => halt.map_or(Ok(Splitting::Undecided), Err),
    }
}

pub(super) fn repeated_factors(
    polynomial: &Polynomial,
    meter: &Meter,
) -> Result<Option<Vec<(u64, Polynomial)>>, Halt> {
    let Some(p) = with_real_lead(polynomial) else { return Ok(None) };
    // By Mignotte's bound no factor's coefficients are longer than this, and no more primes than
    // that many bits for each root can divide the discriminant.
    let bits =
        p.iter().map(|a| a.re.bits().max(a.im.bits())).max().unwrap_or(0) as usize + p.len() + 64;
    let (mut lifted, mut modulus) = (Factors::new(), BigInt::one());
    for field in Field::all().take(bits.saturating_mul(p.len())) {
        meter.charge(0)?;
        let Some(images) = images(field, &p, polynomial.is_real, meter)? else { continue };
        // Roots that coincide modulo a prime only ever lower this count.
        let (found, known) = (distinct_roots(&images), distinct_roots(&lifted));
        if found > known {
            let blank =
                |(count, factor): &(u64, Vec<_>)| (*count, vec![Gaussian::zero(); factor.len()]);
            (lifted, modulus) = (images.iter().map(blank).collect(), BigInt::one());
        } else if !have_one_shape(&images, &lifted) {
            continue;
        }
        if found == p.len() - 1 {
            break;
        }
        let is_stable = lift(&mut lifted, &mut modulus, &images, field);
        let factors: Factors<_> = lifted
            .iter()
            .filter(|_| is_stable)
            .map(|(count, factor)| (*count, primitive(factor)))
            .collect();
        if is_stable && multiply_out_to(&factors, &p, meter)? {
            let build = |(count, factor)| Some((count, Polynomial::from_ascending(factor).ok()?));
            return Ok(factors.into_iter().map(build).collect());
        }
    }
    Ok(None)
}

/// The quick test, by one prime. It is never true of a polynomial with a multiple root.
fn seems_square_free<E>(polynomial: &Polynomial, spend: Spend<E>) -> Result<bool, E> {
    let length = (polynomial.degree() - polynomial.zero_order()) as usize + 1;
    let image = |field: Field| {
        let (mut image, unit) = (vec![0; length], field.imaginary_unit());
        for (power, a) in polynomial.reduced_terms() {
            image[power as usize] =
                field.plus(field.image(&a.re)?, field.times(unit, field.image(&a.im)?));
        }
        (image[length - 1] != 0).then_some((field, image))
    };
    let Some((field, image)) = Field::all().take(64).find_map(image) else { return Ok(false) };
    field.is_square_free(&image, spend)
}

/// A multiple of the polynomial whose coefficients are Gaussian integers, the leading one real.
fn with_real_lead(polynomial: &Polynomial) -> Option<Vec<Gaussian>> {
    let numbers: Vec<_> = polynomial.reduced_terms().flat_map(|(_, a)| [&a.re, &a.im]).collect();
    let mut integers = cleared(&numbers)?.into_iter();
    let mut p = Vec::new();
    for (power, _) in polynomial.reduced_terms() {
        p.resize(power as usize, Gaussian::zero());
        p.push(Gaussian::new(integers.next()?, integers.next()?));
    }
    let lead = p.last()?.conj();
    Some(if lead.im.is_zero() { p } else { p.iter().map(|a| a * &lead).collect() })
}

fn distinct_roots<C>(factors: &Factors<C>) -> usize {
    factors.iter().map(|(_, factor)| factor.len() - 1).sum()
}

fn have_one_shape<A, B>(a: &Factors<A>, b: &Factors<B>) -> bool {
    a.iter()
        .map(|(count, factor)| (count, factor.len()))
        .eq(b.iter().map(|(count, factor)| (count, factor.len())))
}

/// The real and imaginary parts of the factors modulo a prime, scaled to the leading coefficient of
/// `p`, which makes them Gaussian integers. `None` if the prime is of no use.
fn images(
    field: Field,
    p: &[Gaussian],
    is_real: bool,
    meter: &Meter,
) -> Result<Option<Factors<[u32; 2]>>, Halt> {
    let residues: Vec<_> = p.iter().map(|a| (field.residue(&a.re), field.residue(&a.im))).collect();
    let (lead, unit) = (residues[p.len() - 1].0, field.imaginary_unit());
    if lead == 0 {
        return Ok(None);
    }
    let factors_at = |unit| {
        let image: Vec<_> =
            residues.iter().map(|&(re, im)| field.plus(re, field.times(unit, im))).collect();
        field.square_free(&image, &|_| meter.charge(0))
    };
    let plus = factors_at(unit)?;
    let minus = if is_real { plus.clone() } else { factors_at(field.minus(0, unit))? };
    let half = field.times(lead, field.inverse(2));
    let half_over_unit = field.times(half, field.inverse(unit));
    let parts = |(&a, &b): (&u32, &u32)| {
        [field.times(field.plus(a, b), half), field.times(field.minus(a, b), half_over_unit)]
    };
    let factor = |((count, a), (_, b)): (&Factor<u32>, &Factor<u32>)| {
        (*count, a.iter().zip(b).map(parts).collect())
    };
    Ok(have_one_shape(&plus, &minus).then(|| plus.iter().zip(&minus).map(factor).collect()))
}

/// One step of the Chinese remainder theorem. Returns whether it changed nothing.
fn lift(
    lifted: &mut Factors<Gaussian>,
    modulus: &mut BigInt,
    images: &Factors<[u32; 2]>,
    field: Field,
) -> bool {
    let (inverse, mut is_stable) = (field.inverse(field.residue(modulus)), true);
    let integers =
        lifted.iter_mut().flat_map(|(_, factor)| factor).flat_map(|a| [&mut a.re, &mut a.im]);
    for (integer, &image) in
        integers.zip(images.iter().flat_map(|(_, factor)| factor.as_flattened()))
    {
        let digit = field.times(field.minus(image, field.residue(integer)), inverse);
        is_stable &= digit == 0;
        *integer += &*modulus
            * (i64::from(digit) - i64::from(if digit > field.prime / 2 { field.prime } else { 0 }));
    }
    *modulus *= field.prime;
    is_stable
}

/// The polynomial divided by the greatest common divisor of its integers.
fn primitive(p: &[Gaussian]) -> Vec<Gaussian> {
    let integers = p.iter().rev().flat_map(|a| [&a.re, &a.im]);
    let content = integers.fold(BigInt::zero(), |content, a| {
        if content.is_zero() { a.clone() } else { content.gcd(&(a % &content)) }
    });
    p.iter().map(|a| if content.is_zero() { a.clone() } else { a / &content }).collect()
}

/// Whether the product of the factors is a multiple of `p`, other than 0.
pub(super) fn multiply_out_to(
    factors: &Factors<Gaussian>,
    p: &[Gaussian],
    meter: &Meter,
) -> Result<bool, Halt> {
    let mut product = vec![Gaussian::one()];
    for factor in factors.iter().flat_map(|(count, factor)| (0..*count).map(move |_| factor)) {
        let mut next = vec![Gaussian::zero(); product.len() + factor.len() - 1];
        for (place, a) in factor.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            meter.charge(0)?;
            next[place..].iter_mut().zip(&product).for_each(|(sum, b)| *sum += a * b);
        }
        product = next;
    }
    let (ours, theirs) = (&product[product.len() - 1], &p[p.len() - 1]);
    Ok(product.len() == p.len()
        && !ours.is_zero()
        && product.iter().zip(p).all(|(a, b)| a * theirs == b * ours))
}
