//! The disks that an error carries.

use super::Roots;
use crate::arithmetic::Scalar;
use crate::support::{Error, Incomplete, StopReason};
use std::fmt;
use std::sync::Arc;

impl Error {
    /// The disks that hold, if a run was started. Each contains at least its count of roots.
    pub fn roots(&self) -> Option<&Roots> {
        if let Self::Incomplete(incomplete) = self { Some(incomplete.roots()) } else { None }
    }

    /// Why the run stopped, if one was started.
    pub fn stop_reason(&self) -> Option<StopReason> {
        match self {
            Self::Interrupted(reason) => Some(*reason),
            _ => self.roots().map(|roots| roots.report().stop_reason()),
        }
    }
}

impl Incomplete {
    /// From the answer in the scalar that was asked for. `in_f64` makes it in `f64`, if need be.
    pub(crate) fn new<T: Scalar>(roots: Roots<T>, in_f64: impl FnOnce() -> Roots) -> Self {
        let mut incomplete = Self { answers: vec![Arc::new(roots)] };
        if incomplete.roots_in::<f64>().is_none() {
            incomplete.add(in_f64());
        }
        incomplete
    }

    pub(crate) fn add<T: Scalar>(&mut self, roots: Roots<T>) {
        self.answers.push(Arc::new(roots));
    }

    /// Takes out the answer in `T`, if it passes a test. It must not be the one in `f64`.
    pub(crate) fn take<T: Scalar>(&mut self, test: impl Fn(&Roots<T>) -> bool) -> Option<Roots<T>> {
        let place =
            self.answers.iter().position(|answer| answer.downcast_ref().is_some_and(&test))?;
        self.answers.remove(place).downcast().ok().map(Arc::unwrap_or_clone)
    }

    /// The disks that hold, in `f64`, with the report of the run. Any beyond its range is left out.
    pub fn roots(&self) -> &Roots {
        self.roots_in().expect("`new` sees to an answer in `f64`")
    }

    /// The same disks in the scalar that was asked for, or in [`BigFloat`](crate::BigFloat) if the reason
    /// is [`OutOfRange`](StopReason::OutOfRange) or [`NotSeparated`](StopReason::NotSeparated). Those are the full answer.
    pub fn roots_in<T: Scalar>(&self) -> Option<&Roots<T>> {
        self.answers.iter().find_map(|answer| answer.downcast_ref())
    }
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots = self.roots();
        let reason = roots.report().stop_reason();
        if matches!(reason, StopReason::OutOfRange | StopReason::NotSeparated) {
            return reason.fmt(f);
        }
        write!(f, "stopped with {} of {} roots in disks: {reason}", roots.count(), roots.degree())?;
        let longest = roots.report().steps().iter().max_by_key(|step| step.time());
        match longest.filter(|_| reason == StopReason::TimeLimit) {
            Some(step) => write!(f, " (the step \"{}\" took {:.2?})", step.name(), step.time()),
            None => Ok(()),
        }
    }
}
