//! Splits a polynomial into powers of factors that have no multiple roots.

use super::Polynomial;
use crate::arithmetic::long::Field;
use crate::exact::{Residues, unless_too_large};
use crate::support::{Halt, Meter};

/// About the nanoseconds to read one coefficient, and to pass over one power.
const TERM_WORK: u64 = 300;
const POWER_WORK: u64 = 40;

/// Factors with multiplicities whose product is a constant multiple of the polynomial, less its roots at 0.
/// There are none if it has no other multiple root, or if its integers would be too long.
pub fn split(polynomial: &Polynomial, meter: &Meter) -> Result<Vec<(u64, Polynomial)>, Halt> {
    let find = || {
        // Clearing long denominators takes longer than the test that mostly makes it needless.
        let is_long = polynomial.numbers().any(|number| number.to_double_double().is_none());
        if is_long && unless_too_large(is_square_free(polynomial, meter))? == Some(true) {
            return Ok(Vec::new());
        }
        polynomial.cleared(meter)?.without_zero_roots(u64::MAX).repeated_factors(meter)
    };
    let convert = |(power, factor)| Some((power, Polynomial::from_exact(&factor).ok()?));
    meter.interruptible(|| {
        let factors = unless_too_large(find())?.unwrap_or_default();
        Ok(factors.into_iter().map(convert).collect::<Option<_>>().unwrap_or_default())
    })
}

/// About the work of [`split`] if no root is multiple. The first remainder has the degree of the second term.
pub fn splitting_work(polynomial: &Polynomial) -> u64 {
    let terms = polynomial.terms.len();
    let power = |place: usize| polynomial.terms[place].power - polynomial.zero_order();
    let passes = TERM_WORK * terms as u64 + POWER_WORK * power(terms - 1);
    passes.saturating_add(Residues::gcd_work(power(terms.saturating_sub(2))))
}

/// Whether its image modulo one prime proves that it has no multiple root other than 0.
fn is_square_free(polynomial: &Polynomial, meter: &Meter) -> Result<bool, Halt> {
    let (field, ring) = (Field::FIRST[0], Residues::new(Field::FIRST[0], meter));
    let mut image = ring.blank(polynomial.degree() - polynomial.zero_order())?;
    for (power, a) in polynomial.reduced_terms() {
        meter.spend(2 * TERM_WORK)?;
        let (Some(re), Some(im)) = (a.re.image(field), a.im.image(field)) else { return Ok(false) };
        image[power as usize] = field.plus(re, field.times(ring.unit, im));
    }
    Ok(image.last() != Some(&0) && ring.is_square_free(&image)?)
}
