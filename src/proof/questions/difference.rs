//! The roots of exactly one type: an answer without the roots of the polynomials of lower types.

use crate::arithmetic::{Ball, Scalar};
use crate::proof::{AsBall, Findings, Placed, Side, Sorted, are_apart, crossings};

/// The quotients of a period by its prime factors. Each smaller divisor divides one of them, so a point of a
/// lower period has one of these too.
pub fn lower_periods(period: u32) -> impl Iterator<Item = u32> {
    let is_prime = |n: &u32| (2..*n).all(|k| !n.is_multiple_of(k));
    let factors = (2..=period).filter(move |&n| period.is_multiple_of(n)).filter(is_prime);
    factors.map(move |prime| period / prime)
}

/// The period of the centers that are the roots of a lower preperiod l, for the period n. The preperiod is less
/// if P_(l+n−1) = P_(l−1) too. Both are then 0, so 0 is periodic.
pub fn center_period(preperiod: u32, period: u32) -> u32 {
    num_integer::gcd(period, preperiod - 1)
}

/// For each of the `others`, the places of the `disks` that it may meet, in order. All must be finite in `f64`.
pub(super) fn meetings<T: Scalar>(
    disks: &[&Ball<T>],
    others: &[Ball<T>],
) -> Option<Vec<Vec<usize>>> {
    let own = Sorted::new(Placed::all(disks.iter().map(|ball| ball.hull())))?;
    let hulls = Sorted::new(Placed::all(others.iter().map(|ball| ball.hull())))?;
    let mut met = vec![Vec::new(); others.len()];
    for pair in crossings(own.view(), hulls.view()) {
        let (index, other) = (own[pair.many].place, hulls[pair.few].place);
        met[other].extend((!are_apart(disks[index], &others[other])).then_some(index));
    }
    for places in &mut met {
        places.sort_unstable();
        places.dedup();
    }
    Some(met)
}

impl<D: AsBall> Findings<D> {
    /// The answer without the disks that hold the roots of the `factors`, each of which must be a root here too.
    /// It is `None` unless each of those disks holds no other root.
    pub fn without<E: AsBall>(mut self, factors: &[&Findings<E>]) -> Option<Self> {
        if !(self.is_proved() && factors.iter().all(|factor| factor.is_proved())) {
            return None;
        }
        let has_all_needed = |factor: &&Findings<E>| match (factor.extent(), self.extent()) {
            (Some(known), Some(own)) => known.covers(&own.window),
            (known, _) => known.is_none(),
        };
        if !factors.iter().all(has_all_needed) {
            return None;
        }
        let lower = factors.iter().flat_map(|it| it.disks().iter().chain(it.removed()));
        let precision = self.precision();
        let lower: Vec<Ball<D::Scalar>> =
            lower.map(|disk| disk.ball().converted(precision)).collect();
        let all: Vec<_> = self.disks().iter().chain(self.removed()).map(AsBall::ball).collect();
        let met = meetings(&all, &lower)?;
        // A root that is in the extent is in some disk, and so in the only one that its own disk meets.
        let side = self.extent().map(|extent| extent.locator(precision));
        let mut holders = Vec::new();
        for (ball, met) in lower.iter().zip(met) {
            match met.first() {
                Some(&index) if index < self.disks().len() => {
                    let has_one_root = self.is_isolated() || self.disks()[index].count() == 1;
                    let is_inside = side.as_ref().is_none_or(|side| side(ball) == Side::Inside);
                    holders.push((met.len() == 1 && has_one_root && is_inside).then_some(index)?);
                }
                None if side.is_none() => return None,
                _ => {}
            }
        }
        self.remove(&holders);
        Some(self)
    }
}
