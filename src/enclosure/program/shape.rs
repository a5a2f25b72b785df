//! What the leading and trailing terms of a program prove: its degree, the order of its root at 0, and whether
//! it is 0. Each question is put to the cheapest algebra first.

use super::Program;
use super::terms::{Budget, Center, MAX_ORDER, Terms, ball_work};
use crate::arithmetic::{
    Ball, BigFloat, ComplexOps, LeadingTerms, Outlined, Precision, Rational, Residue, Scalar, Wide,
    ZeroTest, converted, deciding_bits, in_default_mode,
};
use crate::support::Error;
use num_complex::{Complex, Complex64};

/// The work that one end of the polynomial may take: about half a second.
const END_WORK: u64 = 1 << 29;
/// The numbers of terms that are tried in turn.
const LENGTHS: [usize; 7] = [2, 8, 32, 128, 512, 2048, 8192];
/// The work that the terms at a rational point may take, for each operation and each product of two terms.
const POINT_WORK: u64 = 1000;
/// The largest prime below 2^64.
pub(super) const PRIME: u64 = u64::MAX - 58;
/// Any point will do that no formula is written to vanish at.
const GENERIC_POINT: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0x6a09_e667_f3bc_c909];
/// The same for balls. At the second, high powers do not overflow.
const GENERIC_POINTS: [Complex64; 2] = [Complex64::new(0.6, 0.7), Complex64::new(0.0007, 0.0006)];

/// What the leading and trailing terms of a program prove about its polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The degree is at most this, unless it is `u64::MAX`.
    pub degree_bound: u64,
    /// Whether the degree is known to equal that bound.
    pub is_degree_sharp: bool,
    /// The polynomial vanishes at 0 to at least this order.
    pub zero_order: u64,
    /// Whether the term of that order is known to be present.
    pub is_zero_order_sharp: bool,
}

/// The first term of a series that is not known to be 0.
struct FirstTerm {
    order: i128,
    /// A ball that holds its coefficient, if that is proved not to be 0.
    coefficient: Option<Ball<Wide>>,
    /// Whether it is a ball that holds 0. More terms cannot decide that, but more bits may.
    is_blurred: bool,
}

impl Program {
    /// The shape of a polynomial that is proved not to be 0.
    pub(crate) fn checked_shape(&self) -> Result<Shape, Error> {
        match self.zero_test() {
            ZeroTest::NonZero => Ok(self.shape()),
            ZeroTest::Zero | ZeroTest::Unknown => Err(Error::ZeroPolynomial),
        }
    }

    /// Whether the polynomial is 0, by its ends or by a value.
    pub(crate) fn zero_test(&self) -> ZeroTest {
        let Shape { degree_bound, is_degree_sharp, zero_order, is_zero_order_sharp } = self.shape();
        let has_value = || {
            let mut precisions = [Precision::DOUBLE.bits()].into_iter().chain(self.deciding_bits());
            let is_non_zero =
                |bits| GENERIC_POINTS.iter().any(|&z| self.is_non_zero_at::<BigFloat>(z, bits));
            self.residue_at(GENERIC_POINT).proves_non_zero() || precisions.any(is_non_zero)
        };
        if zero_order > degree_bound {
            ZeroTest::Zero
        } else if is_degree_sharp || is_zero_order_sharp || in_default_mode(has_value) {
            ZeroTest::NonZero
        } else {
            ZeroTest::Unknown
        }
    }

    /// The precisions in which to look again at a ball that holds 0, as far as one pass in each is affordable.
    fn deciding_bits(&self) -> impl Iterator<Item = u32> {
        let written = self.exact.iter().map(|constant| constant.expression.written_bits()).sum();
        deciding_bits(written).take_while(|&bits| self.length as u64 * ball_work(bits) <= END_WORK)
    }

    pub(crate) fn shape(&self) -> Shape {
        *self.shape.get_or_init(|| {
            in_default_mode(|| {
                let saturated = |order: i128| u64::try_from(order.max(0)).unwrap_or(u64::MAX);
                let (at_infinity, is_degree_sharp) = self.order(-1);
                let (at_zero, is_zero_order_sharp) = self.order(1);
                Shape {
                    degree_bound: saturated(-at_infinity),
                    is_degree_sharp,
                    zero_order: saturated(at_zero),
                    is_zero_order_sharp,
                }
            })
        })
    }

    /// A lower bound on the order in t, with z = t^`power`, and whether it is sharp.
    fn order(&self, power: i128) -> (i128, bool) {
        let quick = self.value_at(LeadingTerms::power(power));
        let order = quick.order();
        if quick.is_sharp() || (power > 0 && order == 0 && self.is_non_zero_at_zero()) {
            return (order, true);
        }
        if order <= -MAX_ORDER {
            return (order, false);
        }
        let first = self.first_term(power);
        (order.max(first.order), first.coefficient.is_some())
    }

    /// The first term in t, with z = t^`power`. Each try has more terms, or more bits.
    fn first_term(&self, power: i128) -> FirstTerm {
        // The first try has no budget, and so computes one ball.
        let mut first = self.first_term_within(power, &Budget::new(0, 1, Wide::from(0.0)));
        let (mut left, mut bits, mut precisions) = (END_WORK, None, self.deciding_bits());
        let mut lengths = LENGTHS.into_iter().peekable();
        while let Some(&length) = lengths.peek()
            && first.coefficient.is_none()
            && first.order < MAX_ORDER
            && left > 0
        {
            let next;
            (next, left) = if let Some(bits) = bits {
                let budget = Budget::new(left, length, BigFloat::from_f64(0.0, bits));
                (self.first_term_within(power, &budget), budget.left())
            } else {
                let budget = Budget::new(left, length, Wide::from(0.0));
                (self.first_term_within(power, &budget), budget.left())
            };
            if next.is_blurred {
                bits = precisions.next();
                left = if bits.is_some() { left } else { 0 };
            } else {
                lengths.next();
            }
            first = FirstTerm { order: first.order.max(next.order), ..next };
        }
        first
    }

    fn first_term_within<R: Center>(&self, power: i128, budget: &Budget<R>) -> FirstTerm {
        let terms = self.value_at(Terms::power(power, budget));
        let coefficient =
            terms.is_sharp().then(|| R::wide_ball(terms.coefficients[0].ball(budget)));
        let is_blurred = coefficient.is_none() && !terms.coefficients.is_empty();
        FirstTerm { order: terms.order, coefficient, is_blurred }
    }

    /// Whether ball arithmetic shows that p(z) ≠ 0.
    fn is_non_zero_at<T: Scalar>(&self, z: Complex64, bits: u32) -> bool {
        let z: Complex<T> = converted(&z, Precision::new(bits));
        let Outlined(value) = self.value_at(Outlined(Ball::point(z)));
        value.center.modulus_below() > value.radius
    }

    fn is_non_zero_at_zero(&self) -> bool {
        self.is_non_zero_at::<f64>(Complex64::ZERO, Precision::DOUBLE.bits())
            || self.residue_at([0, 0]).proves_non_zero()
    }

    fn residue_at(&self, [re, im]: [u64; 2]) -> Residue {
        self.value_at(Residue::new([re, im, PRIME]))
    }

    /// A ball that holds the coefficient of z^`degree`, where that is a bound on the degree.
    pub(in crate::enclosure) fn leading_coefficient(&self, degree: u64) -> Option<Ball<Wide>> {
        let FirstTerm { order, coefficient, .. } = self.first_term(-1);
        coefficient.filter(|_| -order == i128::from(degree))
    }

    /// The most work that [`vanishes_at`](Self::vanishes_at) takes.
    pub(in crate::enclosure) fn vanishing_work(&self, order: u64) -> u64 {
        let work = (POINT_WORK * self.length as u64).saturating_mul(order.saturating_pow(2));
        work.clamp(END_WORK >> 10, END_WORK)
    }

    /// Whether exact arithmetic shows, with little work, that `point` is a root of at least that order.
    pub(in crate::enclosure) fn vanishes_at(&self, point: Rational, order: u64) -> bool {
        let length = (order as usize).max(2);
        let budget = Budget::new(self.vanishing_work(order), length, Wide::from(0.0));
        self.value_at(Terms::about(point, &budget)).order >= i128::from(order)
    }
}
