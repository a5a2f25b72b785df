//! Finds **all** complex roots of a polynomial by Newton's method, and **proves** that none is
//! missing.
//!
//! ```
//! use allroots::{families::MandelbrotCenters, find_all_roots};
//!
//! let roots = find_all_roots(&MandelbrotCenters::new(15)?)?; // degree 16,384
//! assert!(roots.is_proved());
//! for root in roots.iter().take(3) {
//!     // Exactly `multiplicity()` roots lie within `radius()` of `value()`.
//!     println!("{} ± {:e} ({})", root.value(), root.radius(), root.multiplicity());
//! }
//! # Ok::<(), allroots::Error>(())
//! ```
//!
//! Only the Newton ratio p/p′ is evaluated, so coefficients never have to exist. There are three
//! ways to bring a polynomial of your own:
//!
//! | you write | and get |
//! |---|---|
//! | a [`Formula`]: p(z), once | the derivative, overflow safety, vector lanes, every [`Scalar`], and proofs |
//! | an [`Evaluable`]: p/p′ and, if you like, enclosures | whatever it provides |
//! | a [`Closure`] for p/p′ | all roots, with a warranty in floating point but no proof |
//!
//! [`Solver`] has the options, and [`certify`] checks approximations from any other source.
//!
//! [`CircleMethod`] is the algorithm of Schleicher and Stoll's "Newton's method in practice". Its
//! parts are in [`schedule`], [`stopping`], [`precision`], [`certify`] and [`statistics`].
//!
//! # Features
//! - `mpfr`: any precision, as `rug::Float`. It builds GMP and MPFR, which are under the LGPL and
//!   need `m4` and a C compiler.

#![warn(clippy::print_stdout, clippy::print_stderr)]

// Each module imports only from those above it.
mod scalar;

mod ring;

mod seeded;
mod workers;

mod answer;

mod evaluable;

pub mod families;
mod polynomial;

pub mod precision;
pub mod schedule;
pub mod stopping;

mod search;

pub mod certify;

mod solver;

pub mod io;
pub mod statistics;

pub use answer::{
    Disk, Error, Evidence, Incomplete, MAX_DEGREE, Phase, Report, Root, Roots, StopReason,
};
pub use evaluable::{CancelToken, Closure, Enclosure, Evaluable, Formula};
pub use num_complex::{Complex, Complex64};
pub use polynomial::{Coefficient, Polynomial};
pub use ring::Ring;
#[cfg(feature = "mpfr")]
pub use rug;
pub use scalar::{Backend, BigFloat, DoubleDouble, ParseNumberError, Scalar};
pub use solver::{CircleMethod, Method, Mismatch, Progress, Solver, Verification, find_all_roots};

/// The examples in the README are tests too.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
