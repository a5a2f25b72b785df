//! All that the planner knows of a run.

use super::method::Method;
use crate::arithmetic::{Precision, Wide};
use crate::enclosure::{CircleCosts, Costs, Problem, ThreeTerms, WrittenFactor};

/// What keeps a run from being finished. The planner sees to these in turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// Some roots are in no disk.
    Roots,
    /// Some disks of single roots are too wide.
    Digits,
    /// Some disks hold several roots, which may be distinct.
    Clusters,
}

/// What is known of the exact coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coefficients {
    Unknown,
    /// They are known, and were not searched for repeated factors yet. That takes about so much work.
    Unsplit {
        splitting_work: u64,
    },
    /// No factor is repeated.
    SquareFree,
    /// They are a product of powers of factors. The degrees of all these factors add up to `distinct`,
    /// and those of the repeated ones to `repeated`.
    Split {
        distinct: u64,
        repeated: u64,
    },
}

impl Coefficients {
    pub fn before_splitting(problem: &Problem) -> Self {
        problem
            .splitting_work()
            .map_or(Self::Unknown, |splitting_work| Self::Unsplit { splitting_work })
    }
}

/// The factors that a formula is written with.
#[derive(Clone, Copy, Debug)]
pub struct Product {
    pub factors: u64,
    /// The sum of their degrees.
    pub distinct: u64,
    /// The mean length of their formulas, over all those roots.
    pub operations: u64,
    pub highest_power: u64,
}

impl Product {
    pub fn of(factors: &[WrittenFactor]) -> Option<Self> {
        let highest_power = factors.iter().map(|factor| factor.power).max()?;
        let distinct = factors.iter().map(WrittenFactor::degree).sum();
        let work = factors.iter().map(|it| it.degree() * it.program.length() as u64).sum::<u64>();
        Some(Self {
            factors: factors.len() as u64,
            distinct,
            operations: work / distinct,
            highest_power,
        })
    }
}

/// The disks that hold several roots, which are not known to be equal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clusters {
    /// How many of them are wider than the answer could show.
    pub wide: u64,
    /// How many there are, with their mirror images.
    pub count: u64,
    /// The most roots in one.
    pub largest: u64,
    /// How many should have exact multiplicities: all if roots are to be isolated, and else those on the real
    /// axis, which only these show to be real.
    pub undecided: u64,
    /// Whether the question cannot be answered without those multiplicities.
    pub must_decide: bool,
}

/// What is left to do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Open {
    /// The roots that are in no disk.
    pub missing: u64,
    /// The disks of single roots that lack digits.
    pub wide: u64,
    pub clusters: Clusters,
    /// The points at which a search ended, and no simple root could be proved.
    pub points: u64,
    /// The highest precision in which clusters were sought at those points.
    pub points_seen_in: Option<Precision>,
    /// The work of the next round of charts, if some cells are undone. Rounds that gained nothing add to it.
    pub finer_charts_work: Option<u64>,
    /// Whether those points are so many that they, and not stray orbits, explain the missing roots.
    pub suspects_multiple_roots: bool,
}

/// The state of a run, in numbers.
#[derive(Clone, Copy, Debug)]
pub struct Situation<'a> {
    pub method: &'a Method,
    /// The number of roots, less those at 0.
    pub degree: u64,
    /// What the form of the polynomial can do, and what that costs.
    pub costs: Costs,
    /// The work of computing the exact coefficients of a formula, if it has any.
    pub expansion_work: Option<u64>,
    pub is_real: bool,
    /// Whether the polynomial was given by its coefficients.
    pub is_list: bool,
    /// Whether those are rounded, which only charts allow for.
    pub is_rounded: bool,
    /// For a series, the work of making its circle list.
    pub circle_costs: Option<CircleCosts>,
    /// Its kind, if it is a three-term recurrence.
    pub three_terms: Option<ThreeTerms>,
    pub coefficients: Coefficients,
    pub product: Option<Product>,
    /// The number of approximations that the caller or the polynomial gave.
    pub given: u64,
    /// Whether charts can give the digits, and fit in memory.
    pub allows_charts: bool,
    /// Whether the secular search fits in memory.
    pub allows_secular: bool,
    /// Whether other processes, or earlier runs, do part of the work.
    pub is_shared: bool,
    /// Whether digits are asked of the real roots alone.
    pub is_only_real: bool,
    /// Whether those are a full answer.
    pub may_skip_complex: bool,
    /// The precision that the scalar of the answer has.
    pub answer: Precision,
    /// The multiple precision that the digits need.
    pub goal: Precision,
    /// The relative radius that is asked of the disks.
    pub accuracy: Wide,
    /// The precision of the disks that `f64` cannot hold.
    pub fine: Precision,
    /// Below this precision, values were seen to be mostly rounding error where roots are missing.
    pub least_useful: Precision,
    /// The highest precision that may be used.
    pub limit: Precision,
    pub open: Open,
}

impl Situation<'_> {
    /// Whether the polynomial is known as a product of powers of its factors.
    pub(super) fn is_split(&self) -> bool {
        matches!(self.coefficients, Coefficients::Split { .. })
    }

    /// How much of a need is left.
    pub(super) fn left_of(&self, need: Need) -> u64 {
        let Open { missing, wide, clusters, .. } = self.open;
        match need {
            Need::Roots => missing,
            Need::Digits => wide,
            Need::Clusters => clusters.wide + clusters.undecided,
        }
    }
}
