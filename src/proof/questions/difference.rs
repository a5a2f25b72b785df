//! The roots of exactly one type: an answer without the roots of the polynomials of lower types.

use crate::proof::{AsBall, Findings, Placed, Sorted, are_apart, crossings};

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

impl<D: AsBall> Findings<D> {
    /// The answer without the disks that hold the roots of the `factors`, each of which must be a root here too.
    /// It is `None` unless each of those disks holds no other root.
    pub fn without(mut self, factors: &[&Self]) -> Option<Self> {
        if !(self.is_proved() && factors.iter().all(|factor| factor.is_proved())) {
            return None;
        }
        let lower: Vec<_> = factors.iter().flat_map(|it| it.disks()).map(AsBall::ball).collect();
        let own = Sorted::new(Placed::all(self.disks().iter().map(|disk| disk.ball().hull())))?;
        let others = Sorted::new(Placed::all(lower.iter().map(|ball| ball.hull())))?;
        let mut holders = vec![None; lower.len()];
        for pair in crossings(own.view(), others.view()) {
            let (index, root) = (own[pair.many].place, others[pair.few].place);
            if !are_apart(self.disks()[index].ball(), lower[root])
                && holders[root].replace(index).is_some_and(|other| other != index)
            {
                return None;
            }
        }
        let has_one_root = |&index: &usize| self.is_isolated() || self.disks()[index].count() == 1;
        let holders: Option<Vec<_>> = holders.iter().map(|it| it.filter(has_one_root)).collect();
        self.remove(&holders?);
        Some(self)
    }
}
