//! How a failure travels from deep inside a run to its end.

use super::{Error, StopReason};

/// Why work on a run cannot go on.
#[derive(Clone, Debug)]
pub enum Halt {
    /// The run ends, and reports the disks that it has.
    Stopped(StopReason),
    /// The run ends with this error alone, as when its store cannot be read.
    Failed(Box<Error>),
    /// The budget of a piece of work is spent. Whoever set that budget catches this, and goes another way.
    OverBudget,
}

impl Halt {
    /// Why the first job that did not finish stopped. A spent budget comes before all else, since which other
    /// jobs got how far then depends on the threads.
    pub fn first_of<V>(outcomes: &[Result<V, Self>]) -> Result<(), Self> {
        let halts = || outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
        let first = halts().find(|halt| matches!(halt, Self::OverBudget)).or(halts().next());
        first.cloned().map_or(Ok(()), Err)
    }

    /// The reason, unless the run has failed.
    pub fn reason(&self) -> Option<StopReason> {
        if let Self::Stopped(reason) = self { Some(*reason) } else { None }
    }
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted(reason) => Self::Stopped(reason),
            error => Self::Failed(Box::new(error)),
        }
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(reason) => Self::Interrupted(reason),
            Halt::Failed(error) => *error,
            Halt::OverBudget => Self::Interrupted(StopReason::Stalled),
        }
    }
}

/// Hands over the value of every job that finished, and returns why the first other one did not. If a budget
/// was spent, nothing is kept.
pub fn keep_successes<V>(outcomes: Vec<Result<V, Halt>>, keep: impl FnMut(V)) -> Result<(), Halt> {
    let outcome = Halt::first_of(&outcomes);
    if !matches!(outcome, Err(Halt::OverBudget)) {
        outcomes.into_iter().flatten().for_each(keep);
    }
    outcome
}
