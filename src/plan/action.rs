//! What a step does. The [table](super::table) says when, and the driver how.

/// One thing that a run can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Polishes and proves the points that the caller or the polynomial gave.
    GivenPoints,
    /// Solves a series as a list of twice its length.
    UnitCircle,
    /// Solves a real three-term recurrence by counting its changes of sign.
    Eigenvalues,
    /// Finds the eigenvalues for any other three-term recurrence, and polishes and proves those.
    QrIteration,
    /// Isolates the real roots of a list by Descartes' rule of signs. It ends the run.
    RealRoots,
    /// Follows a few orbits, to see whether many roots are multiple.
    Probe,
    /// Follows orbits from far outside to all roots.
    Sweep,
    /// The same with shorter steps.
    CarefulSweep,
    /// Aberth's method on p/p′.
    Aberth,
    /// The circle method, until its starting points run out.
    Circle,
    /// The chart search, on each factor if those are known. Its disks replace all others.
    Charts,
    /// Charts in more bits, or smaller ones, where the last have left cells undone.
    FinerCharts,
    /// The secular search. Its disks replace all others, and it ends the run.
    Secular,
    /// A sweep for the roots that are missing.
    Completion,
    /// Looks for double and triple roots at the points where no simple root was proved.
    FindSmallClusters,
    /// Looks there for clusters of any size.
    FindClusters,
    /// Polishes and proves on the polynomial itself the points that charts could not prove.
    ProveLeftovers,
    /// Polishes and proves again the disks of single roots.
    Refine,
    /// Looks again at the disks that hold several roots.
    ShrinkClusters,
    /// Replaces the clusters that are multiple roots of a factor with short rational coefficients by those roots.
    SmallFactors,
    /// Solves each factor that a formula is written with. Its disks replace all others, and it ends the run.
    WrittenFactors,
    /// Computes the exact coefficients of a formula.
    Expand,
    /// Splits exact coefficients into powers of factors without multiple roots.
    Split,
    /// Solves the factors that are repeated.
    RepeatedFactors,
}

impl Action {
    /// Whether the run has to know a disk about all roots before this step.
    pub fn needs_root_disk(self) -> bool {
        !matches!(self, Self::UnitCircle | Self::Eigenvalues | Self::QrIteration)
    }
}
