//! The work that each way takes until its need is met, in the units of [`Costs`].
//!
//! The numbers are typical ones, from the benchmarks. They decide only which way is tried first, and an error
//! by a factor of two or three does little harm. A step that only prepares others, such as the probe or the
//! splitting, is priced without what follows it. So it is taken first whenever it is cheap.

use super::situation::{Coefficients, Situation};
use crate::arithmetic::Precision;
use crate::enclosure::{Costs, PAIR_WORK, ThreeTerms, horner_step_work, split_work};
use crate::search::{
    MAX_CLUSTER, QR_STEP_WORK, chart_work, deflation_work, most_care, precise_chart_work,
};

/// The evaluations for each root in a sweep, and for each missing root in a round of completion.
const SWEEP_EVALUATIONS: f64 = 25.0;
const COMPLETION_EVALUATIONS: f64 = 100.0;
/// The evaluations that start a sweep, or that a few orbits take, with the lanes that they leave empty.
const SEED_EVALUATIONS: f64 = 600.0;
/// The evaluations that polish a point near a root, and prove it.
const POLISH_EVALUATIONS: f64 = 4.0;
/// The rings of charts that count, if the roots are near one circle.
const USUAL_RINGS: usize = 4;
/// The rounds of the secular search in `f64`, and those in more bits if it needs any.
const PLAIN_ROUNDS: f64 = 7.0;
const PRECISE_ROUNDS: f64 = 15.0;
/// The Taylor series that it takes to find the middle of a cluster, and to prove its disk.
const CLUSTER_SERIES: f64 = 8.0;
/// A search for clusters ends if so many points show none.
const CLUSTER_SAMPLE: f64 = 8.0;
/// Leaving a formula takes some work however short it is.
const EXPANSION_SETUP: f64 = 1e5;
/// A polynomial has about so many real roots.
const REAL_ROOTS: f64 = 8.0;
/// The passes that find and prove the eigenvalues in `f64`.
const EIGENVALUE_PASSES: f64 = 16.0;
/// The splits of full length that the rule of signs takes.
const SPLITS: f64 = 12.0;
/// An operation on exact polynomials, and each product of two terms in it.
const EXACT_OPERATION: f64 = 2000.0;
const EXACT_TERM: f64 = 100.0;
/// What any run takes, and what the gate takes for each root.
const RUN_WORK: f64 = 2e4;
const GATE_WORK: f64 = 50.0;

fn evaluation(s: &Situation, precision: Precision) -> f64 {
    s.costs.evaluation(precision) as f64
}

fn taylor(s: &Situation, order: u64, precision: Precision) -> f64 {
    s.costs.taylor(order, precision) as f64
}

/// The number of roots that get the digits. Most roots of a series are real.
fn wanted(s: &Situation) -> f64 {
    if s.is_only_real && s.circle_costs.is_none() {
        REAL_ROOTS.min(s.degree as f64)
    } else {
        s.degree as f64
    }
}

/// Newton's method and the proof for so many roots. Each step doubles their digits, and then also the precision.
pub fn polishing(s: &Situation, roots: f64, precision: Precision) -> f64 {
    let doublings = f64::from((precision.bits() / Precision::DOUBLE.bits()).ilog2().min(2));
    roots * (POLISH_EVALUATIONS + doublings) * evaluation(s, precision)
}

/// What is left to do for the answer after a search in `f64`.
fn finishing(s: &Situation) -> f64 {
    if s.answer > Precision::DOUBLE {
        polishing(s, half_if_real(s, wanted(s)), s.answer)
    } else {
        0.0
    }
}

/// Only the secular search needs the roots below the axis of a real polynomial.
fn half_if_real(s: &Situation, roots: f64) -> f64 {
    if s.is_real { roots / 2.0 } else { roots }
}

pub fn probe(s: &Situation) -> f64 {
    SEED_EVALUATIONS * evaluation(s, Precision::DOUBLE)
}

/// Where more bits are needed, orbits have to pass more scales.
pub fn sweep(s: &Situation, precision: Precision) -> f64 {
    let scales = f64::from(precision.bits()) / f64::from(Precision::DOUBLE.bits());
    (SEED_EVALUATIONS + SWEEP_EVALUATIONS * scales * half_if_real(s, s.degree as f64))
        * evaluation(s, precision)
        + finishing(s)
}

pub fn careful_sweep(s: &Situation) -> f64 {
    (sweep(s, Precision::DOUBLE) - finishing(s)) * (1.0 + most_care(s.degree) / 7.0)
}

/// One round for so many roots.
pub fn completion(s: &Situation, missing: u64, precision: Precision) -> f64 {
    let step = evaluation(s, precision) + deflation_work(s.degree - missing.min(s.degree)) as f64;
    (SEED_EVALUATIONS + COMPLETION_EVALUATIONS * missing as f64) * step
}

/// The given points, and then the roots that they lack.
pub fn given_points(s: &Situation, may_sweep: bool) -> f64 {
    let rest = match s.degree.saturating_sub(s.given) {
        0 => 0.0,
        rest => completion(s, rest, Precision::DOUBLE),
    } + finishing(s);
    polishing(s, s.given as f64, Precision::DOUBLE)
        + if may_sweep { rest.min(sweep(s, Precision::DOUBLE)) } else { rest }
}

/// Aberth's method or the circle method: about a step for each pair of roots.
pub fn all_pairs(s: &Situation, precision: Precision) -> f64 {
    (s.degree as f64).powi(2) * evaluation(s, precision)
}

pub fn charts(s: &Situation) -> f64 {
    let roots = match s.coefficients {
        Coefficients::Split { distinct, .. } => distinct,
        _ => s.degree,
    };
    let refining =
        if refines_after_charts(s) { finishing(s) } else { precise_chart_work(roots, s.accuracy) };
    chart_work(roots, USUAL_RINGS) as f64 + refining
}

/// Whether many digits are cheaper from the polynomial itself, root by root, than from charts in fixed point.
pub fn refines_after_charts(s: &Situation) -> bool {
    s.answer > Precision::DOUBLE_DOUBLE
        && (s.is_only_real || finishing(s) < precise_chart_work(s.degree, s.accuracy))
}

/// The secular search on so many exact coefficients, where some `hard` roots need that precision.
fn secular_on(s: &Situation, degree: f64, hard: f64, precision: Precision) -> f64 {
    let steps = if s.is_list { degree.min(16.0 * s.costs.operations as f64) } else { degree };
    let value = |precision, point| steps * horner_step_work(precision, point) as f64;
    let refining = if s.answer > Precision::DOUBLE { wanted(s).min(degree) } else { 0.0 };
    PLAIN_ROUNDS * degree * degree * PAIR_WORK as f64
        + PRECISE_ROUNDS * hard * value(precision, Precision::DOUBLE)
        + 4.0 * refining * value(s.answer, s.answer)
}

/// The coefficients of a formula usually cancel in about a bit for each root, at half of the roots.
fn secular_on_expansion(s: &Situation, degree: u64) -> f64 {
    let cancelling = Precision::LEAST_MULTIPLE.plus(degree.min(1 << 24) as u32);
    secular_on(s, degree as f64, degree as f64 / 2.0, cancelling)
}

pub fn secular(s: &Situation) -> f64 {
    let degree = match s.coefficients {
        Coefficients::Split { distinct, .. } => distinct,
        _ => s.degree,
    };
    let (size, precision) = (degree as f64, s.least_useful.max(Precision::LEAST_MULTIPLE));
    match s.coefficients {
        // It starts from a circle, where it takes rounds in proportion to the degree.
        Coefficients::Unknown => {
            size * (PRECISE_ROUNDS * taylor(s, 0, precision) + size * size * PAIR_WORK as f64 / 8.0)
                + EXPANSION_SETUP
                + finishing(s)
        }
        _ if !s.is_list => secular_on_expansion(s, degree),
        _ if s.least_useful == Precision::DOUBLE => secular_on(s, size, 0.0, precision),
        _ => secular_on(s, size, s.open.missing.min(degree) as f64, precision),
    }
}

/// The exact coefficients of a formula, and the secular search on them if roots are missing. Where those seem to be
/// multiple, only short factors would be left to search.
pub fn expansion(s: &Situation) -> f64 {
    let needs_search = s.open.missing + s.open.wide > 0 && !s.open.suspects_multiple_roots;
    let search = if needs_search { secular_on_expansion(s, s.degree) } else { 0.0 };
    EXPANSION_SETUP + s.expansion_work.map_or(f64::INFINITY, |work| work as f64) + search
}

pub fn splitting(s: &Situation) -> f64 {
    match s.coefficients {
        Coefficients::Unsplit { splitting_work } => splitting_work as f64,
        _ => 0.0,
    }
}

pub fn repeated_factors(s: &Situation, precision: Precision) -> f64 {
    let Coefficients::Split { repeated, .. } = s.coefficients else { return 0.0 };
    secular_on(s, repeated as f64, repeated as f64, precision)
}

/// Only its first points count, since it ends unless those gain something.
pub fn small_clusters(s: &Situation, precision: Precision) -> f64 {
    CLUSTER_SAMPLE.min(s.open.points as f64) * taylor(s, 4, precision)
}

/// A first look at some points, and then each cluster. Few points can stand for many roots only in large clusters.
pub fn clusters(s: &Situation, precision: Precision) -> f64 {
    let (missing, points) = (s.open.missing, s.open.points as f64);
    let size = (missing / s.open.points.max(1)).clamp(2, MAX_CLUSTER);
    CLUSTER_SAMPLE.min(points) * taylor(s, missing.clamp(4, 16), precision)
        + points.min(missing as f64) * CLUSTER_SERIES * taylor(s, size, precision)
}

pub fn shrinking(s: &Situation, precision: Precision) -> f64 {
    let clusters = s.open.clusters;
    clusters.wide as f64 * CLUSTER_SERIES * taylor(s, clusters.largest, precision)
}

/// A few series at each cluster, the product over them, and one pass modulo its power.
pub fn small_factors(s: &Situation, precision: Precision) -> f64 {
    let (count, largest) = (s.open.clusters.count as f64, s.open.clusters.largest);
    let degree = count * largest as f64;
    let pairs = if s.costs.is_horner { degree } else { degree * degree };
    2.0 * count * taylor(s, largest, precision)
        + s.costs.operations as f64 * (EXACT_OPERATION + EXACT_TERM * pairs)
}

/// A sweep for each factor, and a second pass of all disks through the gate.
pub fn written_factors(s: &Situation) -> f64 {
    let Some(product) = s.product else { return f64::INFINITY };
    let costs = Costs { operations: product.operations, ..s.costs };
    sweep(&Situation { degree: product.distinct, costs, ..*s }, Precision::DOUBLE)
        + RUN_WORK * product.factors as f64
        + GATE_WORK * product.distinct as f64
}

/// The work for the circle list of a series: exact, or rounded if there is such a one.
fn circle_lists(s: &Situation) -> [f64; 2] {
    let Some(costs) = s.circle_costs else { return [f64::INFINITY; 2] };
    let list = Situation {
        degree: 2 * s.degree,
        is_list: true,
        is_only_real: false,
        coefficients: Coefficients::SquareFree,
        ..*s
    };
    // What double-double cannot give has to come from the formula.
    let beyond = if precise_chart_work(1, s.accuracy) > 0.0 { finishing(s) } else { 0.0 };
    let rounded = |work| work as f64 + chart_work(list.degree, USUAL_RINGS) as f64 + beyond;
    [
        costs.exact as f64 + charts(&list).min(secular(&list)),
        costs.rounded.map_or(f64::INFINITY, rounded),
    ]
}

pub fn prefers_rounded_list(s: &Situation) -> bool {
    let [exact, rounded] = circle_lists(s);
    rounded < exact
}

pub fn unit_circle(s: &Situation) -> f64 {
    let [exact, rounded] = circle_lists(s);
    exact.min(rounded)
}

/// Each pass takes every root through all steps of the recurrence, in real numbers.
pub fn eigenvalues(s: &Situation) -> f64 {
    let costs = Costs { operations: s.degree, ..s.costs };
    let step = |precision| costs.evaluation(precision) as f64 / 4.0;
    let digits = if s.answer > Precision::DOUBLE { wanted(s) * step(s.answer) } else { 0.0 };
    EIGENVALUE_PASSES * s.degree as f64 * step(Precision::DOUBLE) + POLISH_EVALUATIONS * digits
}

/// An eigenvalue takes about two passes over half of the matrix.
pub fn qr_iteration(s: &Situation) -> f64 {
    let degree = s.degree as f64;
    QR_STEP_WORK as f64 * degree * degree
        + polishing(s, half_if_real(s, degree), Precision::DOUBLE)
        + finishing(s)
}

/// The first splits take a few bits for each root, and the later ones add up to about as much.
pub fn real_roots(s: &Situation) -> f64 {
    let (degree, bits) = (s.degree as f64, s.degree.saturating_mul(4));
    let value = degree * horner_step_work(s.answer.max(Precision::LEAST_MULTIPLE), s.answer) as f64;
    EXACT_OPERATION * degree
        + SPLITS * split_work(s.degree, bits) as f64
        + 2.0 * POLISH_EVALUATIONS * wanted(s) * value
}

/// A whole run by the cheapest search, if nothing goes wrong.
pub fn all_roots(s: &Situation) -> f64 {
    let of_list =
        [s.allows_charts.then(|| charts(s)), (s.is_list && s.allows_secular).then(|| secular(s))];
    let of_form = [
        s.three_terms.map(|kind| {
            if kind == ThreeTerms::Symmetric { eigenvalues(s) } else { qr_iteration(s) }
        }),
        Some(unit_circle(s)),
    ];
    of_list.into_iter().chain(of_form).flatten().fold(sweep(s, Precision::DOUBLE), f64::min)
        + GATE_WORK * s.degree as f64
}

/// About the work of a whole run whose first step has that `estimate`, to tell whether threads will pay.
/// Nothing shows beforehand whether a list needs more bits, which make it ten times dearer.
pub fn likely_work(s: &Situation, estimate: f64) -> f64 {
    if s.is_list { estimate.max(10.0 * secular(s)) } else { estimate }
}
