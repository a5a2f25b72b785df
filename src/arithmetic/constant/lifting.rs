//! How each algebra holds an exact constant.

use super::RoundedConstant;
use crate::arithmetic::{Algebra, Ball, Dual, Lanes, LeadingTerms, Outlined, Real, Scaled, Series};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// An algebra that a recorded formula can run on, whatever its constants are.
pub trait WithConstants: Algebra {
    /// An exact constant, as well as this algebra can hold it.
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self;
}

impl<R: Real> WithConstants for Ball<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        constant.ball_like(&self.center.re)
    }
}

impl<R: Real> WithConstants for Complex<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        constant.ball_like(&self.re).center
    }
}

impl<L: Lanes, R: Real<Size = L>> WithConstants for Scaled<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self::normalized(self.mantissa.lift_exact(constant), self.exponent.constant(0.0))
    }
}

impl<A: WithConstants> WithConstants for Dual<A> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self { value: self.value.lift_exact(constant), slope: self.value.lift(Complex64::ZERO) }
    }
}

impl<A: WithConstants> WithConstants for Series<A> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        self.constant(self.terms[0].lift_exact(constant))
    }
}

impl<A: WithConstants> WithConstants for Outlined<A> {
    #[inline(never)]
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self(self.0.lift_exact(constant))
    }
}

impl WithConstants for LeadingTerms {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self::inexact_constant(constant.is_non_zero())
    }
}
