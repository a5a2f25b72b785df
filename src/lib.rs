//! Finds **all** complex roots of a polynomial by Newton's method, and **proves** that none is
//! missing.
//!
//! ```
//! use allroots::{Polynomial, families::MandelbrotCenters, find_all_roots};
//!
//! let roots = find_all_roots(&Polynomial::from_descending([1, 0, -2, 2])?)?; // x³ − 2x + 2
//! for root in roots.iter() {
//!     // Exactly `multiplicity()` roots lie within `radius()` of `value()`.
//!     println!("{} ± {:e} ({})", root.value(), root.radius(), root.multiplicity());
//! }
//!
//! let centers = find_all_roots(&MandelbrotCenters::new(15)?)?; // degree 16,384, by a recurrence
//! assert!(centers.is_proved());
//! # Ok::<(), allroots::Error>(())
//! ```
//!
//! # By task
//!
//! **Give a polynomial.** There are five ways, and only the first needs coefficients.
//!
//! | you write | and get |
//! |---|---|
//! | a [`Polynomial`]: exact [`Coefficient`]s, dense or sparse | proofs with no tuning, any range, and exact multiplicities |
//! | a closure on [`Term`]s and [`Constant`]s, for [`roots_of`] or [`Family`] | the degree, the derivative, overflow safety, vector lanes, every [`Scalar`], and proofs |
//! | a [`Formula`]: p(z) on any [`Ring`], with its degree and root [`Disk`] | the same |
//! | an [`Evaluable`]: p/p′ and, if you like, an [`Enclosure`] from [`Ball`]s | whatever it provides |
//! | a [`Closure`] for p/p′ | all roots, with a warranty in floating point but no proof |
//!
//! A [`Family`] also takes a series in another [`Basis`]. [`families`] has those of quadratic dynamics, and [`io`]
//! reads files and expressions. An [`Input`] holds any of these, if the kind is chosen at run time.
//!
//! **Ask a question.** [`Solver`] has the options, such as digits, limits and the [`Method`].
//!
//! | to | call | and get |
//! |---|---|---|
//! | find all roots | [`find_all_roots`], [`Solver::solve`] | [`Roots`], a list of [`Root`]s |
//! | let the library pick the scalar, and retry | [`Solver::ask`], which starts a [`Question`] | an [`Answer`] or a [`Verdict`] |
//! | get more digits | [`Solver::scalar`] with [`DoubleDouble`] or [`BigFloat`] | [`Roots`] in that scalar |
//! | find only the roots in a [`Region`], at any degree | [`Solver::window`] | [`Roots`] |
//! | count the roots in a region | [`Solver::count`] | a [`Count`] or a [`BigCount`] |
//! | allow for an [`Uncertainty`] | [`Solver::solve_uncertain`] | disks for every polynomial within it |
//! | find the real roots of a cubic or quintic in a hot loop | [`small_real_roots`] | [`SmallRoots`] on the stack |
//! | solve many small [`CoefficientRows`] | [`Solver::solve_batch`] | a [`Batch`] of [`RowRoots`] |
//! | find the eigenvalues of a matrix polynomial | [`polyeig`] | [`Roots`] |
//! | get weights or residues at the roots | [`Roots::evaluate`] | a [`Disk`] for each |
//! | go back to coefficients | [`Roots::select`], [`Roots::coefficients`] | a monic polynomial |
//! | check another program's list | [`Solver::verify`] | a [`Verification`], with each [`Mismatch`] |
//!
//! **Follow a run.** [`Progress`] tells how far it is, and a [`CancelToken`] stops it. Its [`Report`] has a
//! [`StepReport`] for each step, and its costs by [`Phase`]. An [`Error`] names its cause and the remedy. If a run
//! falls short, the error is [`Incomplete`] and has a [`StopReason`].
//!
//! **Repeat the paper.** [`CircleMethod`] is the algorithm of Schleicher and Stoll's "Newton's method in
//! practice". Its parts are in [`schedule`], [`stopping`], [`precision`], [`certify`] and [`statistics`].
//!
//! The [`manual`] has the rest, with worked examples.
//!
//! # Features
//! - `cli`: the program `allroots`.
//! - `json`, `wav`: lists of numbers from the JSON of roots, and from WAV files.
//! - `plot`: pictures of roots, as PNG.
//! - `serde`: `Serialize` and `Deserialize` for [`Roots`], what it holds, and the scalars.
//! - `store`: runs that keep their roots in a directory, within a limit on memory, and resume after a crash.
//! - `mpi`: a store that the ranks of an MPI job fill together. It needs an MPI library and libclang.
//! - `mpfr`: `rug::Float` as a scalar, and MPFR for formulas in high precision. It builds GMP and
//!   MPFR, which are under the LGPL and need `m4` and a C compiler.

#![warn(clippy::print_stdout, clippy::print_stderr)]

// The layers. Each imports only from those above it, and a test sees to that. These six are trusted.
mod arithmetic;

mod support;

mod exact;

mod enclosure;

mod proof;

mod answer;

// No fault in the next three, or in the work of a store, can cause a false certificate.
mod search;

mod plan;

mod driver;

#[cfg(feature = "store")]
pub mod store;

mod ask;

// What is built on the layers.
pub mod certify;
pub mod families;
mod family;
pub mod io;
pub mod manual;
mod polyeig;
pub mod precision;
mod series;
mod small;
pub mod statistics;
mod values;

pub use answer::{
    Batch, BigCount, Count, Mismatch, Phase, Region, Report, Root, Roots, RowRoots, StepReport,
    Verification, coefficients_of,
};
pub use arithmetic::{Backend, BigFloat, Constant, DoubleDouble, ParseNumberError, Ring, Scalar};
// For the Python package, whose conversions of numbers need it too. It is no part of the public interface.
#[doc(hidden)]
pub use arithmetic::in_default_mode;
pub use ask::{Answer, AnswerVisitor, Approximations, Input, Question, Verdict};
pub use driver::{Progress, Solver, find_all_roots};
pub use enclosure::{
    Ball, Basis, Closure, Coefficient, CoefficientRows, Enclosure, Evaluable, Evidence, Formula,
    Polynomial, RowCoefficient, Term, Uncertainty,
};
pub use family::{Family, roots_of};
#[cfg(feature = "mpi")]
pub use mpi;
pub use num_bigint::BigInt;
pub use num_complex::{Complex, Complex64};
pub use num_rational::BigRational;
pub use plan::Method;
pub use polyeig::polyeig;
#[cfg(feature = "mpfr")]
pub use rug;
pub use search::{CircleMethod, schedule, stopping};
pub use small::{RealRoot, SmallRoots, small_real_roots};
pub use support::{CancelToken, Disk, Error, Incomplete, MAX_DEGREE, StopReason};
pub use values::values_at;

/// The examples in the README are tests too.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
