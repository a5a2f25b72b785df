//! The trait that every form of polynomial implements. It is used as a trait object, so the solver is
//! compiled once, and not for each family.

use super::factor::Values;
use super::series::RoundedList;
use super::{BasisSeries, Costs, Footprint, Polynomial, Program};
use crate::arithmetic::{Backend, Ball, DoubleDouble, Multiple, Scalar};
use crate::support::{Disk, Error};
use num_complex::{Complex, Complex64};
use std::fmt;
use std::sync::Arc;

/// What stands behind the disks of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Evidence {
    /// Enclosures of p and p′ that count every rounding error.
    Rigorous,
    /// The evaluator gave only p/p′, in floating point, so its rounding errors are estimated.
    FloatingPoint,
    /// The disks were deserialised, and nothing is known of their source.
    /// [`Solver::refine`](crate::Solver::refine) proves them afresh, with no search.
    Deserialized,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rigorous => "every rounding error is bounded",
            Self::FloatingPoint => {
                "the evaluator's rounding errors are only estimated; write a `Formula` for a proof"
            }
            Self::Deserialized => "the disks were read from data; `Solver::refine` proves them",
        })
    }
}

/// What is known of a polynomial before any root is sought.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The degree that the polynomial states.
    pub stated_degree: u64,
    /// A proved upper bound on the degree. Without one, the stated degree is taken on trust.
    pub degree_bound: Option<u64>,
    /// Whether the degree is known to equal that bound.
    pub is_degree_sharp: bool,
    /// At least this many roots are at exactly 0.
    pub zero_order: u64,
    /// Whether all coefficients are real.
    pub is_real: bool,
    /// Whether it can be evaluated beyond `f64`.
    pub is_precise: bool,
    /// Whether it has enclosures.
    pub evidence: Evidence,
}

impl Facts {
    /// Those of a polynomial with enclosures, whose degree is known.
    pub(super) fn of_exact_degree(degree: u64, zero_order: u64, is_real: bool) -> Self {
        Self {
            stated_degree: degree,
            degree_bound: Some(degree),
            is_degree_sharp: true,
            zero_order,
            is_real,
            is_precise: true,
            evidence: Evidence::Rigorous,
        }
    }
}

/// A polynomial that can be evaluated in the scalar `T`. All slices of one call are equally long.
pub trait Enclose<T: Scalar>: Sync {
    /// p/p′ at each point. Only searches use it, so it needs no bound on its error.
    fn ratios(&self, backend: Backend, points: &[Complex<T>], out: &mut [Complex<T>]);

    /// For each disk, a proved upper bound on |p(center)|/m, where the ball of p′ on the disk stays
    /// at least m > 0 from zero. If there is no such bound, a number that is not finite. In `f64`, a form that
    /// [is precise](Facts::is_precise) may put any analytic function for p that has the same roots on the disk.
    fn step_bounds(
        &self,
        backend: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    );

    /// Balls that hold p⁽ʲ⁾/j! times `unit`^j on all of `disk`, for j from 0 to `order`, if there are any.
    fn taylor(&self, _disk: Ball<T>, _order: usize, _unit: f64) -> Option<Vec<Ball<T>>> {
        None
    }
}

/// A polynomial that can be evaluated in every scalar.
pub trait Form: Send + Enclose<f64> + Enclose<DoubleDouble> + Enclose<Multiple> {
    /// What it can do, and what that costs.
    fn costs(&self) -> Costs;

    /// The memory that it takes. That of a user's evaluator is not known.
    fn footprint(&self) -> Footprint {
        Footprint::default()
    }

    /// The work of computing its exact coefficients, if it has them and they were not given.
    fn expansion_work(&self) -> Option<u64> {
        None
    }

    /// Whether it is proved that 0 is a root of no higher order than `facts` say.
    fn is_zero_order_exact(&self, facts: &Facts) -> bool;

    /// The operations that evaluate it, if it has any.
    fn program(&self) -> Option<Result<&Program, Error>> {
        None
    }

    /// Its coefficients, if it is given by them.
    fn coefficients(&self) -> Option<&Polynomial> {
        None
    }

    /// The series that it is, if its roots can be had from a circle list.
    fn series(&self) -> Option<&BasisSeries> {
        None
    }

    /// Its coefficients, if it is given by roundings of them.
    fn rounded_list(&self) -> Option<&RoundedList> {
        None
    }

    /// Its values to any accuracy, with its roots at 0 divided out.
    fn values(&self, _facts: &Facts) -> Option<Box<dyn Values + '_>> {
        None
    }
}

/// A polynomial as the solver takes it.
#[expect(missing_debug_implementations, reason = "no caller can name it")]
pub struct Prepared<'a> {
    pub(crate) form: Arc<dyn Form + 'a>,
    pub(crate) facts: Facts,
    /// The root disk, unless the solver is to derive one.
    pub(crate) stated_disk: Option<Disk>,
    /// Approximations that the polynomial itself offers.
    pub(crate) starting_points: Vec<Complex64>,
}

/// A scalar that the solver computes in.
pub trait Tier: Scalar {
    /// The part of a form that works in this scalar.
    fn part_of<'a>(form: &'a (dyn Form + 'a)) -> &'a (dyn Enclose<Self> + 'a);
}

macro_rules! tier {
    ($($scalar:ty),+) => {$(
        impl Tier for $scalar {
            fn part_of<'a>(form: &'a (dyn Form + 'a)) -> &'a (dyn Enclose<Self> + 'a) {
                form
            }
        }
    )+};
}
tier!(f64, DoubleDouble, Multiple);
