//! Trusted: every form of polynomial behind one trait.
//!
//! An *enclosure* is a ball that is sure to hold a value. A [`Form`](form::Form) gives a bound on the
//! degree, and enclosures of p, p′ and the Taylor coefficients in any precision. A recorded formula,
//! a list of coefficients and a user's [`Evaluable`] are forms. Later layers see only a [`Problem`],
//! which is a form together with the limits of one run.

mod ball;
mod bernstein;
mod boundary;
mod branches;
pub mod charts;
mod closure;
mod costs;
mod evaluable;
mod exact_point;
mod factor;
mod footprint;
mod form;
mod forms;
mod formula;
mod matrices;
pub(crate) mod polynomial;
mod problem;
mod program;
mod rows;
mod separation;
mod series;
mod short_list;
mod step_bounds;
mod taylor_terms;
mod uncertainty;
mod view;
mod window;

pub use ball::Ball;
pub use bernstein::{Bernstein, split_work};
pub use boundary::{Boundary, RoundedBoundary, rational};
pub use closure::Closure;
pub use costs::{Costs, PAIR_WORK, horner_step_work};
pub(crate) use evaluable::evaluable_behind_pointers;
pub use evaluable::{Enclosure, Evaluable};
pub use exact_point::ExactPoint;
pub use factor::{Factor, FactorFacts, PointValue};
pub use footprint::Footprint;
pub use form::{Evidence, Prepared, Tier};
pub use forms::prepare;
pub use formula::Formula;
pub use polynomial::{
    Coefficient, Exact, ExactNumber, Horner, MAX_LENGTH, Number, Polygon, Polynomial, RoundedTerm,
    Sample, compare_exact, exact_number, exactly,
};
pub use problem::Problem;
pub use program::{
    Branch, NARROW, Operation, Program, Record, Sturm, Sweeps, Term, ThreeTerms, Tridiagonal,
    WrittenFactor,
};
pub use rows::{CoefficientRows, RowBlock, RowCoefficient, in_double_double};
pub use separation::{Separation, separations};
pub use series::{Basis, BasisSeries, CONSTANT_BYTES, CircleCosts, CircleList, TERM_WORK};
pub use short_list::{MAX_SHORT_DEGREE, ShortList};
pub use step_bounds::StepBounds;
pub use taylor_terms::TaylorTerms;
pub use uncertainty::{Perturbation, Uncertainty};
pub use view::{Frame, MODERATE_SCALE, View};
pub use window::{Side, Window};
