//! The choice of search.

use crate::search::CircleMethod;

/// How the [`Solver`](crate::Solver) looks for roots. The answer is proved with any of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// Whichever way should take the least work, and another if that turns out to be wrong.
    /// [`Report::steps`](crate::Report::steps) tells which were taken.
    #[default]
    Auto,
    /// Follow the Newton flow, and split orbits late: 17 to 40 evaluations for each root.
    Flow,
    /// Move all approximations at once, in O(d²) for each round. A [`Polynomial`](crate::Polynomial) starts from its
    /// Newton polygon and takes about ten rounds, if it is well-conditioned. Any other starts from
    /// its root disk and may take d, and what that misses is found by `Flow`.
    Aberth,
    /// The method of Schleicher and Stoll: about 2.77·d evaluations for each root.
    Circle(CircleMethod),
    /// Cover the plane with short Taylor models, which come from FFTs, in about linear time. It takes a
    /// [`Polynomial`](crate::Polynomial) of degree up to 2^24. Models that are too inexact for the digits, or for
    /// terms that cancel, are built again in more bits. `Aberth` follows if that becomes the cheaper way.
    Charts,
}

impl From<CircleMethod> for Method {
    fn from(method: CircleMethod) -> Self {
        Self::Circle(method)
    }
}
