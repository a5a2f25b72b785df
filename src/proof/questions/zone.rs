//! The count for a region, from the census of its window or of two windows on either side of its edge.

use super::{Count, Sides};
use crate::enclosure::Window;
use crate::proof::{Census, check_arithmetic};
use crate::support::Error;
use num_bigint::BigInt;

/// A [`Count`] in integers of any length, for degrees beyond `u64`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BigCount {
    /// The roots that are proved to be inside.
    pub inside: BigInt,
    /// The roots that are proved to be exactly on the boundary.
    pub on: BigInt,
    /// The roots that are proved to be outside.
    pub outside: BigInt,
    /// The roots that are on the boundary or very near it, and of which no more is known.
    pub undecided: BigInt,
}

impl From<Count> for BigCount {
    fn from(Count { inside, on, outside, undecided }: Count) -> Self {
        Self {
            inside: inside.into(),
            on: on.into(),
            outside: outside.into(),
            undecided: undecided.into(),
        }
    }
}

impl BigCount {
    /// The same numbers, each cut off at `u64::MAX`.
    pub(crate) fn saturated(&self) -> Count {
        let cut = |number: &BigInt| u64::try_from(number).unwrap_or(u64::MAX);
        Count {
            inside: cut(&self.inside),
            on: cut(&self.on),
            outside: cut(&self.outside),
            undecided: cut(&self.undecided),
        }
    }
}

impl Census {
    /// The count for its extent, if the polynomial has that proved degree.
    pub fn count(&self, degree: &BigInt) -> Result<BigCount, Error> {
        check_arithmetic()?;
        Ok(BigCount {
            inside: self.roots().clone(),
            outside: degree - self.roots(),
            ..BigCount::default()
        })
    }
}

/// What lies between a window that is inside a region and one that holds the region.
pub struct Zone {
    census: Census,
    /// The roots in the inner window. None is on its edge, so all are inside the open region.
    inner: BigInt,
}

impl Zone {
    /// It is `None` unless the windows are proved to lie in each other. A thin region has no inner one.
    pub fn new(inner: Option<&Census>, region: &Window, outer: Census) -> Option<Self> {
        let is_nested = inner.is_none_or(|inner| region.contains(&inner.extent().window))
            && outer.extent().covers(region);
        let census = inner
            .map_or(Some(outer.clone()), |inner| outer.without(inner))
            .filter(|_| is_nested)?;
        Some(Self { census, inner: inner.map_or(BigInt::ZERO, |inner| inner.roots().clone()) })
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    /// The count for the region, if the polynomial has that proved degree. `sides` must be those of the disks that
    /// passed the gate with this census. Without them, all roots of the zone are undecided.
    pub fn count(&self, sides: Option<&Sides>, degree: &BigInt) -> Result<BigCount, Error> {
        check_arithmetic()?;
        let roots = self.census.roots();
        let is_whole = |it: &BigCount| &it.inside + &it.on + &it.outside + &it.undecided == *roots;
        let near = sides.map(|sides| BigCount::from(sides.count())).filter(is_whole);
        let near =
            near.unwrap_or_else(|| BigCount { undecided: roots.clone(), ..BigCount::default() });
        Ok(BigCount {
            inside: near.inside + &self.inner,
            outside: near.outside + degree - roots - &self.inner,
            ..near
        })
    }
}
