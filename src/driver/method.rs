//! The choice of search.

use crate::search::CircleMethod;

/// How the [`Solver`](crate::Solver) looks for roots. The answer is proved with any of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// `Aberth` for a [`Polynomial`](crate::Polynomial), unless it is large and sparse, and `Flow` for all others.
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
}

impl From<CircleMethod> for Method {
    fn from(method: CircleMethod) -> Self {
        Self::Circle(method)
    }
}
