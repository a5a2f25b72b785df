//! A series as a list of coefficients in z, where t = (z + 1/z)/2.
//!
//! For a series s of degree d, the *circle list* is a multiple of z^d·s(t). It has degree 2d, reads the same in both
//! directions, and has the roots z and 1/z for each root t. The interval [−1, 1] becomes the unit circle.
//!
//! Only charts are built from a rounded list, and they add its slack to the relative error of each term. It has no
//! other enclosure, so no other test can take it for exact.

use super::{Basis, BasisSeries, legendre};
use crate::arithmetic::{Backend, Claim, DoubleDouble, checkpoint, long};
use crate::enclosure::Polynomial;
use crate::enclosure::polynomial::Term;
use crate::support::{Error, Halt, Meter};
use num_complex::{Complex, Complex64};

/// The work of copying a term.
const COPY_WORK: u64 = 50;

/// A circle list that is exact, or known closely enough for charts.
pub enum CircleList {
    Exact(Polynomial),
    Rounded(RoundedList),
}

/// Coefficients that are known only to a relative error.
pub struct RoundedList {
    /// Their nearest `f64`. It has no root at 0.
    pub(in crate::enclosure) high: Polynomial,
    /// What each of those lacks, by its power.
    pub(in crate::enclosure) low: Vec<Complex64>,
    /// Each true coefficient is within this share of the modulus of the sum of both. It is below 2^-20.
    pub(in crate::enclosure) slack: f64,
    /// Whether the true coefficients are real.
    pub(in crate::enclosure) is_real: bool,
}

impl RoundedList {
    pub fn slack(&self) -> f64 {
        self.slack
    }
}

/// The work of making a circle list.
#[derive(Clone, Copy, Debug)]
pub struct CircleCosts {
    pub exact: u64,
    /// `None` if there is no rounded one.
    pub rounded: Option<u64>,
}

impl BasisSeries {
    pub fn circle_costs(&self) -> CircleCosts {
        let (terms, degree) = (&self.coefficients.terms, self.coefficients.degree());
        if self.basis == Basis::Chebyshev {
            return CircleCosts { exact: COPY_WORK * terms.len() as u64, rounded: None };
        }
        let products: u64 = terms.iter().map(|term| term.power / 2 + 1).sum();
        CircleCosts {
            exact: products
                .saturating_mul(legendre::EXACT_WORK + 2 * long::product_work(degree, degree)),
            rounded: Some(legendre::ROUNDED_WORK * products + legendre::WEIGHT_WORK * degree),
        }
    }

    /// The exact circle list.
    pub fn exact_circle_list(&self, meter: &Meter) -> Result<CircleList, Halt> {
        meter.spend(self.circle_costs().exact)?;
        let degree = self.coefficients.degree();
        let list = match self.basis {
            Basis::Legendre => {
                mirrored(&legendre::exact_half(&self.coefficients, meter)?, degree, false)
            }
            // T_k(t) is (z^k + z^−k)/2.
            _ => mirrored(&self.coefficients, degree, true),
        };
        Ok(CircleList::Exact(list?))
    }

    /// The circle list of a series of Legendre in double-double, unless that lacks the range, or a coefficient
    /// cancels in most of its digits.
    pub fn rounded_circle_list(
        &self,
        backend: Backend,
        meter: &Meter,
    ) -> Result<Option<CircleList>, Halt> {
        let degree = self.coefficients.degree();
        let _claim = Claim::of(legendre::BYTES * degree as usize);
        let half = (self.basis == Basis::Legendre)
            .then(|| legendre::rounded_half(&self.coefficients, backend, meter));
        let Some((half, slack)) = half.transpose()?.flatten() else { return Ok(None) };
        let all = || half.iter().rev().chain(&half[1..]);
        let part = |part: fn(&DoubleDouble) -> f64| {
            all().map(move |a| Complex64::new(part(&a.re), part(&a.im)))
        };
        let (high, low) =
            (Polynomial::from_ascending(part(|x| x.high()))?, part(|x| x.low()).collect());
        let is_whole = high.degree() == 2 * degree && high.zero_order() == 0;
        let list = RoundedList { high, low, slack, is_real: self.coefficients.is_real };
        Ok(is_whole.then_some(CircleList::Rounded(list)))
    }
}

/// The list with the term of power k in `half` at the powers `middle` ± k.
fn mirrored(half: &Polynomial, middle: u64, doubles_middle: bool) -> Result<Polynomial, Error> {
    let _claim = Claim::of(2 * half.bytes);
    let mut terms = Vec::with_capacity(2 * half.terms.len());
    let moved = |term: &Term, power| {
        checkpoint(COPY_WORK);
        Term { power, value: term.value.clone() }
    };
    terms.extend(half.terms.iter().rev().map(|term| moved(term, middle - term.power)));
    if let Some(Term { value, .. }) =
        terms.last_mut().filter(|term| doubles_middle && term.power == middle)
    {
        *value = Complex::new(value.re.doubled(), value.im.doubled());
    }
    let above = half.terms.iter().filter(|term| term.power > 0);
    terms.extend(above.map(|term| moved(term, middle + term.power)));
    Polynomial::new(terms)
}
