//! Every step that a run can take: when it applies, what it should cost, and why it is taken.
//!
//! In each row, `s` is the situation, `h` the history of the run, and `p` the precision of the step.

use super::action::Action::{self, *};
use super::estimates as cost;
use super::history::History;
use super::method::Method;
use super::situation::{Coefficients, Need, Situation};
use crate::arithmetic::{Precision, Wide};
use crate::enclosure::ThreeTerms;
use crate::search::{MAX_CLUSTER, most_care};

/// A run does not switch from a formula to coefficients that would take more work than this, which is about half
/// a minute. An error that comes at once serves the caller better.
const MOST_WORK_OFF_FORMULA: f64 = 3e10;
/// What nobody has asked for may take as much work as a sweep, and in any case this much.
const OPTIONAL_WORK: f64 = 2e7;
/// A double root takes twice the bits of `f64`, and some for its condition.
pub const CLUSTER_PRECISION: Precision = Precision::LEAST_MULTIPLE.plus(64);

/// How often a step is taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeat {
    /// Once, not counting a turn in which it gave up, and once more after the polynomial is split into factors.
    Once,
    /// Once in each precision, from the first one up.
    InEachPrecision,
    /// In rounds for as long as those gain enough, and then in the next precision.
    InRounds,
    /// Whenever it applies.
    Freely,
}

/// One row of the table.
pub struct Row {
    pub action: Action,
    pub name: &'static str,
    pub reason: &'static str,
    pub needs: &'static [Need],
    /// Whether it meets its need whatever the cause is. Only such a step limits the budget of another.
    pub is_fallback: bool,
    pub repeat: Repeat,
    /// The first precision in which it is taken.
    pub precision: fn(&Situation) -> Precision,
    pub applies: fn(&Situation, &History, Precision) -> bool,
    pub estimate: fn(&Situation, &History, Precision) -> f64,
}

/// Of two rows with the same price, the earlier one is taken.
pub const TABLE: &[Row] = &[
    // The searches for all roots.
    Row {
        action: GivenPoints,
        name: "given points",
        reason: "approximations of the roots were given",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        // The secular search makes better use of a full list.
        applies: |s, h, _| {
            let has_gaps = matches!(s.method, Method::Auto) && s.given < s.degree;
            s.given > 0 && !h.has_searched() && (may_sweep(s) || is_formula_aberth(s) || has_gaps)
        },
        estimate: |s, _, _| cost::given_points(s, may_sweep(s)),
    },
    Row {
        action: UnitCircle,
        name: "unit circle",
        reason: "with x = (z + 1/z)/2, a series is a list of twice its length",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |s| s.fine.max(Precision::LEAST_MULTIPLE).max(s.answer),
        applies: |s, h, _| s.circle_costs.is_some() && is_first_choice(s, h),
        estimate: |s, _, _| cost::unit_circle(s),
    },
    Row {
        action: Eigenvalues,
        name: "eigenvalues",
        reason: "the changes of sign along a three-term recurrence count its roots, which are real",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: cluster_precision,
        applies: |s, h, _| s.three_terms == Some(ThreeTerms::Symmetric) && is_first_choice(s, h),
        estimate: |s, _, _| cost::eigenvalues(s),
    },
    Row {
        action: QrIteration,
        name: "QR iteration",
        reason: "the roots of a three-term recurrence are the eigenvalues of a tridiagonal matrix",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, h, _| {
            s.three_terms == Some(ThreeTerms::General)
                && is_first_choice(s, h)
                && !h.has_begun(QrIteration)
        },
        estimate: |s, _, _| cost::qr_iteration(s),
    },
    Row {
        action: RealRoots,
        name: "real roots",
        reason: "the rule of signs finds the real roots without the others, which are dear",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |s| s.fine.max(Precision::LEAST_MULTIPLE),
        applies: |s, _, _| {
            s.may_skip_complex && s.is_list && s.is_real && matches!(s.method, Method::Auto)
        },
        estimate: |s, _, _| cost::real_roots(s),
    },
    Row {
        action: Probe,
        name: "probe",
        reason: "a few orbits show whether many roots of a sparse list are multiple",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, h, _| s.is_list && may_use_coefficients(s) && is_sweep_due(s, h),
        estimate: |s, _, _| cost::probe(s),
    },
    Row {
        action: Sweep,
        name: "sweep",
        reason: "the polynomial is cheap to evaluate, and most roots are missing",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::InEachPrecision,
        precision: |s| s.least_useful,
        // It is repeated only if the last one ran out of bits.
        applies: |s, h, p| p == s.least_useful && is_sweep_due(s, h) && !awaits_split(s, h),
        estimate: |s, _, p| cost::sweep(s, p),
    },
    Row {
        action: Aberth,
        name: "Aberth's method",
        reason: "this method was asked for",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, h, _| is_formula_aberth(s) && lacks_most(s, h),
        estimate: |s, _, p| cost::all_pairs(s, p),
    },
    Row {
        action: Circle,
        name: "circle method",
        reason: "this method was asked for",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: |s| s.answer,
        applies: |s, _, _| is_circle(s),
        estimate: |s, _, p| cost::all_pairs(s, p),
    },
    Row {
        action: Charts,
        name: "charts",
        reason: "short local models find the roots of a long list in linear time",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: chart_precision,
        applies: |s, h, _| {
            s.allows_charts
                && matches!(s.method, Method::Auto | Method::Charts)
                && !h.has_begun(Secular)
                && !awaits_split(s, h)
        },
        estimate: |s, _, _| cost::charts(s),
    },
    Row {
        action: Secular,
        name: "secular search",
        reason: "it copes with any loss of digits, in quadratic time",
        needs: &[Need::Roots, Need::Digits, Need::Clusters],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: |s| s.fine.max(Precision::LEAST_MULTIPLE),
        applies: |s, h, _| {
            let is_first = matches!(s.method, Method::Auto)
                || (s.is_list && matches!(s.method, Method::Aberth));
            let can_help = s.coefficients != Coefficients::Unknown || s.open.missing > 0;
            s.allows_secular
                && may_use_coefficients(s)
                && (is_first || h.has_searched())
                && can_help
                && is_affordable(s, cost::secular(s))
        },
        estimate: |s, _, _| cost::secular(s),
    },
    // The roots that a search has missed.
    Row {
        action: FinerCharts,
        name: "finer charts",
        reason: "some charts were too inexact or too large, and only those are built again",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::Freely,
        precision: |s| s.fine,
        applies: |s, h, _| s.open.finer_charts_work.is_some() && !h.has_begun(Secular),
        estimate: |s, h, _| {
            let rounds = match s.method {
                Method::Charts => 1.0,
                _ => 1.0 / h.last_share(&[Charts, FinerCharts], None),
            };
            rounds * s.open.finer_charts_work.unwrap_or(0) as f64
        },
    },
    Row {
        action: CarefulSweep,
        name: "careful sweep",
        reason: "over a third of the orbits strayed, as they do where roots fill the plane",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, h, _| {
            h.has_ended(&[Sweep])
                && !h.has_begun(Completion)
                && 3 * s.open.missing > s.degree
                && s.least_useful == Precision::DOUBLE
                && !s.open.suspects_multiple_roots
                && s.costs.has_taylor
                && most_care(s.degree) > 2.0
        },
        estimate: |s, _, _| cost::careful_sweep(s),
    },
    Row {
        action: FindSmallClusters,
        name: "double roots",
        reason: "orbits ended where no simple root was proved, which may be at double roots",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |s| s.fine,
        applies: |s, h, p| !h.has_ended(&[Charts]) && has_unexamined_points(s, p),
        estimate: |s, _, p| cost::small_clusters(s, p),
    },
    Row {
        action: FindClusters,
        name: "clusters",
        reason: "a search ended where no simple root was proved",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::Freely,
        precision: |s| {
            s.open.points_seen_in.map_or(s.fine, |seen| next_precision(s, seen).max(s.fine))
        },
        // More bits make every later step dearer, so those in fewer have their turn first.
        applies: |s, h, p| {
            let is_due = p == s.fine
                || p <= s.least_useful
                || is_circle(s)
                || h.has_stalled(Completion, s.fine, false);
            // The secular search opens the clusters of a list itself.
            is_due
                && has_unexamined_points(s, p)
                && !(s.is_list && h.has_begun(Secular) && !h.has_ended(&[Secular]))
        },
        // Points that showed no small cluster are more often strays than large ones, until completion fails too.
        estimate: |s, h, p| {
            let share = if h.has_begun(Completion) {
                h.share_before_giving_up(FindClusters)
            } else {
                h.last_share(&[FindSmallClusters], None)
            };
            cost::clusters(s, p) / share
        },
    },
    Row {
        action: ProveLeftovers,
        name: "leftovers",
        reason: "the polynomial itself loses fewer digits than its charts",
        needs: &[Need::Roots],
        is_fallback: false,
        repeat: Repeat::InEachPrecision,
        precision: |s| s.fine,
        // Newton's method creeps at a cluster, so those are sought first.
        applies: |s, h, p| {
            h.has_ended(&[Charts]) && s.open.points > 0 && !has_unexamined_points(s, p)
        },
        estimate: |s, _, p| cost::polishing(s, s.open.points.max(s.open.missing) as f64, p),
    },
    Row {
        action: Completion,
        name: "completion",
        reason: "some roots are missing, and the known ones can be divided out",
        needs: &[Need::Roots],
        is_fallback: true,
        repeat: Repeat::InRounds,
        precision: |s| s.least_useful,
        // An orbit that has converged shows no missing root, but a cluster. So the search for those has the first turn.
        applies: |s, h, p| {
            h.has_searched()
                && !is_circle(s)
                && (p == Precision::DOUBLE
                    || !has_unexamined_points(s, p)
                    || h.has_begun(FindClusters))
        },
        estimate: |s, h, p| {
            cost::completion(s, s.open.missing, p) / h.last_share(&[Sweep, Completion], Some(p))
        },
    },
    // Digits and clusters.
    Row {
        action: Refine,
        name: "refinement",
        reason: "some disks are wider than was asked",
        needs: &[Need::Digits],
        is_fallback: true,
        repeat: Repeat::InEachPrecision,
        precision: |s| within_limit(s, s.goal),
        applies: |_, _, _| true,
        estimate: |s, _, p| cost::polishing(s, s.open.wide as f64, p),
    },
    Row {
        action: SmallFactors,
        name: "small factors",
        reason: "the clusters may be the multiple roots of a factor with short coefficients",
        needs: &[Need::Clusters],
        is_fallback: false,
        repeat: Repeat::InEachPrecision,
        precision: cluster_precision,
        // More bits show longer coefficients.
        applies: |s, h, p| {
            s.open.clusters.undecided > 0
                && !is_circle(s)
                && (s.open.clusters.must_decide || !h.has_begun(SmallFactors))
                && is_affordable(s, cost::small_factors(s, p))
        },
        estimate: |s, _, p| cost::small_factors(s, p),
    },
    Row {
        action: ShrinkClusters,
        name: "shrinking clusters",
        reason: "more bits may tell the roots of a cluster apart, or confine them",
        needs: &[Need::Clusters],
        is_fallback: false,
        repeat: Repeat::InEachPrecision,
        precision: cluster_precision,
        applies: |s, _, _| s.open.clusters.wide > 0,
        estimate: |s, _, p| cost::shrinking(s, p),
    },
    // Exact algebra.
    Row {
        action: WrittenFactors,
        name: "written factors",
        reason: "the formula is a product of powers, whose factors are cheaper one by one",
        needs: &[Need::Roots, Need::Clusters],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: |s| s.fine.max(Precision::LEAST_MULTIPLE),
        applies: |s, h, _| {
            let is_free = matches!(s.method, Method::Auto) || (h.has_searched() && !is_circle(s));
            s.product.is_some() && ((is_free && !s.is_shared) || needs_factors(s))
        },
        estimate: |s, _, _| if needs_factors(s) { 0.0 } else { cost::written_factors(s) },
    },
    Row {
        action: Expand,
        name: "expansion",
        reason: "exact coefficients are cheaper than the formula, or show multiplicities",
        needs: &[Need::Roots, Need::Digits, Need::Clusters],
        is_fallback: true,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, h, _| {
            // Coefficients cancel in many bits, so a formula gets its digits from its own values if it can.
            let is_due = match s.open.missing {
                0 => s.open.wide == 0 || h.has_ended(&[Refine]),
                _ => {
                    h.has_searched()
                        || (matches!(s.method, Method::Auto) && s.answer == Precision::DOUBLE)
                }
            };
            s.coefficients == Coefficients::Unknown
                && s.allows_secular
                && may_use_coefficients(s)
                && is_due
                && is_affordable(s, cost::expansion(s))
        },
        estimate: |s, _, _| cost::expansion(s),
    },
    Row {
        action: Split,
        name: "splitting",
        reason: "there are signs of multiple roots, which exact arithmetic can divide out",
        needs: &[Need::Roots, Need::Clusters],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: |_| Precision::DOUBLE,
        applies: |s, _, _| {
            let has_signs = s.open.missing == 0
                || s.open.points > 0
                || s.open.suspects_multiple_roots
                || s.least_useful > Precision::DOUBLE;
            matches!(s.coefficients, Coefficients::Unsplit { .. })
                && may_use_coefficients(s)
                && has_signs
        },
        // Until finer charts have been tried on the last roots, those are as likely to be close as multiple.
        estimate: |s, h, _| {
            let is_bet = s.open.finer_charts_work.is_some()
                && !h.has_begun(FinerCharts)
                && 2 * s.open.missing < s.degree;
            cost::splitting(s) * if is_bet { 2.0 } else { 1.0 }
        },
    },
    Row {
        action: RepeatedFactors,
        name: "repeated factors",
        reason: "the multiple roots are the simple roots of shorter polynomials",
        needs: &[Need::Roots, Need::Digits, Need::Clusters],
        is_fallback: false,
        repeat: Repeat::Once,
        precision: cluster_precision,
        applies: |s, h, _| s.is_split() && h.has_searched(),
        estimate: |s, _, p| cost::repeated_factors(s, p),
    },
];

/// After `f64` comes double-double, and then multiple precision, whose bits double. At the limit it is `precision` itself.
pub fn next_precision(s: &Situation, precision: Precision) -> Precision {
    let next = match precision {
        Precision::DOUBLE => return Precision::DOUBLE_DOUBLE,
        Precision::DOUBLE_DOUBLE => CLUSTER_PRECISION,
        _ => precision.times(2),
    };
    within_limit(s, next).max(precision)
}

/// A multiple precision, lowered to the limit if that allows any.
fn within_limit(s: &Situation, precision: Precision) -> Precision {
    precision.min(s.limit).max(Precision::LEAST_MULTIPLE)
}

/// That of the disks from charts. A proof takes some roundings, so the last digit of double-double needs more.
fn chart_precision(s: &Situation) -> Precision {
    let is_tight = s.accuracy < Wide::new(32.0, -i64::from(s.answer.bits()));
    match s.answer {
        Precision::DOUBLE_DOUBLE if is_tight && s.goal <= s.limit => s.goal,
        _ if s.is_only_real || cost::refines_after_charts(s) => Precision::DOUBLE,
        answer => answer,
    }
}

fn cluster_precision(s: &Situation) -> Precision {
    within_limit(s, CLUSTER_PRECISION.max(s.goal)).max(s.fine)
}

/// Whether a formula is written with a multiplicity that no search for clusters takes.
fn needs_factors(s: &Situation) -> bool {
    s.product.is_some_and(|product| product.highest_power > MAX_CLUSTER)
}

fn is_circle(s: &Situation) -> bool {
    matches!(s.method, Method::Circle(_))
}

/// Whether the run is free to choose its search, and no other has come to its end.
fn is_first_choice(s: &Situation, h: &History) -> bool {
    matches!(s.method, Method::Auto) && !h.has_searched()
}

/// For a list, Aberth's method is the first part of the secular search.
fn is_formula_aberth(s: &Situation) -> bool {
    matches!(s.method, Method::Aberth) && !s.is_list
}

/// Whether a sweep may be the first search. The terms of a dense list may cancel, which only its own searches survive.
fn may_sweep(s: &Situation) -> bool {
    match s.method {
        Method::Flow => true,
        Method::Auto => !s.is_list || 16 * s.costs.operations <= s.degree,
        _ => false,
    }
}

/// Completion is cheaper than a search for all roots, once the given points have shown half of them.
fn lacks_most(s: &Situation, h: &History) -> bool {
    (s.given == 0 || h.has_ended(&[GivenPoints])) && 2 * s.open.missing > s.degree
}

fn is_sweep_due(s: &Situation, h: &History) -> bool {
    may_sweep(s)
        && lacks_most(s, h)
        && !s.is_split()
        && !h.has_begun(Charts)
        && !h.has_begun(Secular)
}

/// Whether many roots seem to be multiple, which would defeat a search on the whole polynomial.
fn awaits_split(s: &Situation, h: &History) -> bool {
    s.open.suspects_multiple_roots
        && matches!(s.coefficients, Coefficients::Unsplit { .. })
        && may_use_coefficients(s)
        && !h.has_begun(Split)
}

/// Whether a search ended at points where clusters have not been sought in that precision.
fn has_unexamined_points(s: &Situation, precision: Precision) -> bool {
    s.costs.has_taylor && s.open.points > 0 && s.open.points_seen_in < Some(precision)
}

/// Whether the method leaves the run free to work on coefficients, and a search on those fits.
fn may_use_coefficients(s: &Situation) -> bool {
    (s.allows_secular || s.allows_charts)
        && match s.method {
            Method::Circle(_) => false,
            Method::Flow if s.is_list => false,
            _ => s.is_list || (s.costs.has_taylor && s.limit >= Precision::LEAST_MULTIPLE),
        }
}

/// Whether so much work on coefficients is in proportion to what is still open.
fn is_affordable(s: &Situation, work: f64) -> bool {
    let (open, clusters) = (s.open, s.open.clusters);
    let is_asked = open.missing + open.wide + clusters.wide > 0 || clusters.must_decide;
    s.is_list
        || work
            <= if is_asked {
                MOST_WORK_OFF_FORMULA
            } else {
                OPTIONAL_WORK.max(cost::sweep(s, Precision::DOUBLE))
            }
}
