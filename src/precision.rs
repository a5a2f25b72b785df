//! How much precision plain Newton orbits need, after Schleicher and Stoll.
//!
//! Each estimate is a relative error β that every Newton step may have, while the orbit still ends
//! at the same root. They are for planning: no proof of this library depends on them.
//!
//! ```
//! use allroots::precision::{Estimate, Requirements, ScalarChoice};
//!
//! let p21 = Requirements::new(1 << 20, 2.69e-11)?;
//! assert_eq!(p21.bits(Estimate::WorstCase).ceil(), 125.0);
//! assert_eq!(p21.choose(Estimate::Practical, 2.0), ScalarChoice::F64);
//! # Ok::<(), allroots::Error>(())
//! ```

pub use crate::families::escape::escape_radius;

use crate::arithmetic::Precision;
use crate::support::Error;
use std::f64::consts::{E, PI};

/// Bits beyond those that just tell two roots apart, for the rounding errors of an evaluation.
const GUARD_BITS: f64 = 8.0;

/// An estimate of β, for degree d, root separation δ, τ ≤ ln d and L = ln d + |ln δ|.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Estimate {
    /// 1/(128π·e²·d⁵·ln²d·L). The paper **proves** this, to leading order.
    WorstCase,
    /// 1/(128π·d³·τ³·L). This **assumes** that hyperbolic geodesics keep their distance from the
    /// boundary of the basin.
    Geodesic,
    /// 1/(2d·ln d). This is **not proved**: it assumes too that an orbit takes about d steps, as it
    /// does in the experiments.
    Practical,
}

/// The narrowest scalar that has enough bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScalarChoice {
    /// `f64`, for up to 53 bits.
    F64,
    /// [`DoubleDouble`](crate::DoubleDouble), for up to 103 bits.
    DoubleDouble,
    /// [`BigFloat`](crate::BigFloat), or `rug::Float` with the feature `mpfr`.
    Multiple {
        /// The bits that it needs.
        bits: u32,
    },
}

/// What the estimates depend on. They are computed in logarithms, so no degree overflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirements {
    degree: f64,
    separation: f64,
    tau: f64,
}

impl Requirements {
    /// For a polynomial of `degree` whose roots are at least `separation` apart, with τ = ln d.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless the degree is at least 2, and the separation is positive and
    /// finite.
    pub fn new(degree: u64, separation: f64) -> Result<Self, Error> {
        if !(degree >= 2 && separation > 0.0 && separation.is_finite()) {
            let message = "give a degree of at least 2, and a positive, finite separation";
            return Err(Error::InvalidOption(message.into()));
        }
        Ok(Self { degree: degree as f64, separation, tau: (degree as f64).ln() })
    }

    /// Sets τ, the hyperbolic length of a Newton step within its basin.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] unless 0 < τ ≤ ln d.
    pub fn with_tau(self, tau: f64) -> Result<Self, Error> {
        if !(tau > 0.0 && tau <= self.degree.ln()) {
            return Err(Error::InvalidOption(format!(
                "τ is {tau}; give one above 0 and up to ln d"
            )));
        }
        Ok(Self { tau, ..self })
    }

    /// log₂(1/β): the bits to which each Newton step has to be accurate.
    pub fn bits(&self, estimate: Estimate) -> f64 {
        let (d, ln_d, tau) = (self.degree.log2(), self.degree.ln().log2(), self.tau.log2());
        match estimate {
            Estimate::WorstCase => {
                (128.0 * PI * E * E * self.length()).log2() + 5.0 * d + 2.0 * ln_d
            }
            Estimate::Geodesic => (128.0 * PI * self.length()).log2() + 3.0 * d + 3.0 * tau,
            Estimate::Practical => 1.0 + d + ln_d,
        }
    }

    /// The relative error β that each Newton step may have.
    pub fn relative_accuracy(&self, estimate: Estimate) -> f64 {
        (-self.bits(estimate)).exp2()
    }

    /// M = 64π·d³·τ²·L. The paper proves, to leading order, that for each root some orbit from the
    /// circle reaches quadratic convergence within M steps.
    pub fn iteration_bound(&self) -> f64 {
        64.0 * PI * self.degree.powi(3) * self.tau * self.tau * self.length()
    }

    /// log₂(`modulus`/δ): the bits that just tell apart roots of that size. At least 0.
    pub fn separation_bits(&self, modulus: f64) -> f64 {
        (modulus.abs().log2() - self.separation.log2()).max(0.0)
    }

    /// The bits that meet the estimate, and separate roots of size `modulus` with eight to spare.
    pub fn working_bits(&self, estimate: Estimate, modulus: f64) -> u32 {
        self.bits(estimate).max(self.separation_bits(modulus) + GUARD_BITS).ceil() as u32
    }

    /// The scalar for [`working_bits`](Self::working_bits).
    pub fn choose(&self, estimate: Estimate, modulus: f64) -> ScalarChoice {
        match self.working_bits(estimate, modulus) {
            bits if bits <= Precision::DOUBLE.bits() => ScalarChoice::F64,
            bits if bits <= Precision::DOUBLE_DOUBLE.bits() => ScalarChoice::DoubleDouble,
            bits => ScalarChoice::Multiple { bits },
        }
    }

    fn length(&self) -> f64 {
        self.degree.ln() + self.separation.ln().abs()
    }
}
