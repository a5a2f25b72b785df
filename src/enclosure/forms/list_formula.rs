//! A [`Polynomial`] as an [`Evaluable`].
//!
//! The constants of a formula are `f64`. So the denominators are cleared, and each long integer is
//! spelled out in ring operations. The formula is then an exact multiple of the polynomial.

use super::list::Coefficients;
use crate::arithmetic::long::ten_to;
use crate::arithmetic::{Claim, Ring, Scalar, in_default_mode};
use crate::enclosure::polynomial::{Clearing, Number, Polygon, Polynomial, Term};
use crate::enclosure::{Enclosure, Evaluable, Formula, Prepared, Program};
use crate::support::{Disk, Error};
use num_bigint::{BigInt, Sign};
use num_complex::{Complex, Complex64};
use num_traits::{One, ToPrimitive};

/// The largest power of ten that is exact in `f64`.
const EXACT_TENS: u64 = 22;

struct Cleared<'a> {
    polynomial: &'a Polynomial,
    /// It clears the fractions. A float is a constant as it is.
    clearing: Clearing,
    /// The powers are taken in blocks of this length. With 1 that is Horner's rule.
    block: u64,
}

/// `integer` times ten to the `tens`, in the ring of `like`.
fn spell<R: Ring>(like: R, integer: BigInt, tens: u64) -> R {
    let (powers, rest) =
        if tens > 2 * EXACT_TENS { (tens / EXACT_TENS, tens % EXACT_TENS) } else { (0, tens) };
    let integer = integer * ten_to(rest as i64);
    let value = if integer.bits() <= u64::from(f64::MANTISSA_DIGITS) {
        like.constant(integer.to_f64().unwrap_or(f64::NAN))
    } else {
        let sign = if integer.sign() == Sign::Minus { -1.0 } else { 1.0 };
        let digits = integer.iter_u32_digits().rev().map(|digit| sign * f64::from(digit));
        digits.fold(like.constant(0.0), |sum, digit| sum * 4_294_967_296.0 + digit)
    };
    if powers == 0 { value } else { value * like.constant(1e22).pow(powers) }
}

impl Formula for Cleared<'_> {
    fn degree(&self) -> u64 {
        self.polynomial.degree()
    }

    fn root_disk(&self) -> Disk {
        self.polynomial.root_disk()
    }

    fn evaluate<R: Ring>(&self, z: R) -> R {
        let Clearing { denominator, tens } = &self.clearing;
        let factor = (!denominator.is_one() || *tens > 0)
            .then(|| spell(z, denominator.clone(), *tens as u64));
        let constant =
            |value: Complex64| factor.map_or_else(|| z.constant(value), |factor| factor * value);
        let part = |number: &Number| match number {
            Number::Float(value) => constant((*value).into()),
            Number::Fraction(_) => {
                let (integer, tens) = self.clearing.apply(number);
                spell(z, integer, tens)
            }
        };
        let coefficient = |a: &Complex<Number>| match (&a.re, &a.im) {
            (Number::Float(re), Number::Float(im)) => constant(Complex64::new(*re, *im)),
            (re, im) if im.is_zero() => part(re),
            (re, im) => part(im) * Complex64::I + part(re),
        };
        // The powers within a block are computed once, and then multiplied only by coefficients.
        let mut powers = vec![z];
        (1..self.block).for_each(|k| powers.push(powers[k as usize - 1] * z));
        let stride = powers[powers.len() - 1];
        let in_block = |term: &Term| match term.power % self.block {
            0 => coefficient(&term.value),
            rest => powers[rest as usize - 1] * coefficient(&term.value),
        };
        let mut terms = self.polynomial.terms.iter().rev();
        let start = terms.next().map_or((0, z), |term| (term.power / self.block, in_block(term)));
        let (blocks, sum) = terms.fold(start, |(above, sum), term| {
            let (blocks, addend) = (term.power / self.block, in_block(term));
            (blocks, if blocks == above { sum } else { sum * stride.pow(above - blocks) } + addend)
        });
        if blocks == 0 { sum } else { sum * stride.pow(blocks) }
    }
}

impl Polynomial {
    pub(crate) fn recorded(&self) -> &Result<Program, Error> {
        self.program.get_or_init(|| self.record(1).into())
    }

    /// The formula of Paterson and Stockmeyer, if that has fewer long products: about 2√d.
    pub(super) fn recorded_in_blocks(&self) -> Option<&Program> {
        let block = self.degree().isqrt();
        let record = || self.program_in_blocks.get_or_init(|| self.record(block).into());
        (block > 1 && 2 * block < self.terms.len() as u64).then(record)?.as_ref().as_ref().ok()
    }

    fn record(&self, block: u64) -> Result<Program, Error> {
        in_default_mode(|| {
            let fractions = self.numbers().filter(|number| matches!(number, Number::Fraction(_)));
            let clearing =
                Clearing::of(fractions, self.terms.len()).ok_or(Error::FormulaTooLarge)?;
            let program = Program::record(&Cleared { polynomial: self, clearing, block })?;
            Claim::of(program.footprint().held as usize).keep();
            Ok(program)
        })
    }
}

/// Enclosures are of a positive multiple of the polynomial. If clearing its denominators takes more
/// than 2^24 operations, these methods return NaN or `None`; the default search does not need them.
impl Evaluable for Polynomial {
    fn degree(&self) -> u64 {
        self.degree()
    }

    fn root_disk(&self) -> Disk {
        // No root is beyond twice the largest circle of the Newton polygon (Fujiwara).
        let largest = in_default_mode(|| Polygon::new(&self.rounded_terms()).circles().last());
        Disk::about_origin(
            largest.map_or(1.0, |circle| 2.001 * circle.log_radius.exp2()).max(f64::MIN_POSITIVE),
        )
    }

    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        self.precise_newton_ratio(&z).unwrap_or(Complex64::new(f64::NAN, f64::NAN))
    }

    fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
        Program::ratios_or_nan(self.recorded().as_ref(), points, ratios);
    }

    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        Some(self.recorded().as_ref().ok()?.ratio_at(z))
    }

    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        Some(self.recorded().as_ref().ok()?.enclosure_on(disk))
    }

    fn is_real(&self) -> bool {
        self.is_real
    }

    const MAY_BE_CUSTOM: bool = false;

    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        Some(Ok(Coefficients(self).prepared()))
    }
}

crate::enclosure::evaluable_behind_pointers!(<> Polynomial);
