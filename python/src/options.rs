//! The keywords of a call.

use crate::region::Region;
use allroots::{Input, Question, Solver, Uncertainty};
use pyo3::prelude::*;
use std::time::Duration;

/// `Options` of `_options.py`, which has checked them.
#[derive(Clone, Default, FromPyObject)]
pub struct Options {
    digits: Option<u32>,
    pub isolate: bool,
    exact: bool,
    window: Option<Region>,
    pub real: Option<(f64, f64)>,
    relative_uncertainty: Option<f64>,
    /// With the radius of the constant term first.
    absolute_uncertainty: Option<Vec<f64>>,
    time_limit: Option<f64>,
    memory_limit: Option<u64>,
    precision_limit: Option<u32>,
    pub threads: Option<usize>,
}

impl Options {
    pub fn fits_floats(&self) -> bool {
        self.digits.is_none_or(|asked| asked <= f64::DIGITS)
    }

    /// A solver with all options but those on time and threads, which are the worker's.
    pub fn solver(&self) -> Solver {
        let mut solver = self.digits.into_iter().fold(Solver::new(), Solver::digits);
        if self.isolate {
            solver = solver.isolate(true);
        }
        if let Some(Region(window)) = &self.window {
            solver = solver.window(window.clone());
        }
        if let Some((low, high)) = self.real {
            solver = solver.only_real(low..=high);
        }
        if let Some(bytes) = self.memory_limit {
            solver = solver.memory_limit(bytes);
        }
        if let Some(bits) = self.precision_limit {
            solver = solver.precision_limit(bits);
        }
        solver
    }

    /// A limit that is too long for a `Duration` is none.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    }

    pub fn ask<'a>(&self, solver: &'a Solver, input: &'a Input) -> Question<'a> {
        let absolute = self.absolute_uncertainty.clone().map(Uncertainty::ascending);
        let uncertainty = absolute.or(self.relative_uncertainty.map(Uncertainty::relative));
        let question = uncertainty.into_iter().fold(solver.ask(input), Question::uncertainty);
        if self.exact { question.exact_type() } else { question }
    }
}
