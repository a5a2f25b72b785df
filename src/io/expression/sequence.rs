//! Arithmetic on lists, where Python repeats and joins them and MATLAB computes with their entries.

use super::Fault;
use super::calculator::Calculator;
use super::graph::{Graph, Id, Node};
use num_traits::{One, Signed, ToPrimitive};
use std::ops::Range;

const AMBIGUOUS: &str = "Python would join or repeat these lists, and NumPy or MATLAB would compute with their entries; write the list out";

/// An entry, how often it stands in a row, and where it is written.
#[derive(Clone)]
pub(in crate::io) struct Run<T = Id> {
    pub entry: T,
    pub count: usize,
    pub span: Range<usize>,
}

/// A list, times a factor.
#[derive(Default)]
pub(super) struct Sequence {
    pub runs: Vec<Run>,
    /// Whether it is no Python list, so that arithmetic is on its entries.
    pub is_array: bool,
    /// Whether anything was done to it as a whole.
    pub is_computed: bool,
    factor: Option<Id>,
    /// Whether the factor would be an integer in Python, and so repeat the list.
    is_factor_integer: bool,
}

impl Sequence {
    pub fn new(runs: Vec<Run>, is_array: bool, is_computed: bool) -> Self {
        Self { runs, is_array, is_computed, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.runs.iter().fold(0, |sum, run| sum.saturating_add(run.count))
    }

    /// `is_integer` says whether the factor would be one in Python.
    pub fn times(
        mut self,
        factor: Id,
        is_integer: bool,
        graph: &mut Graph,
        place: usize,
    ) -> Result<Self, Fault> {
        self.is_factor_integer = is_integer && (self.factor.is_none() || self.is_factor_integer);
        let product = |earlier| graph.add(Node::Product(earlier, factor), place);
        self.factor = Some(self.factor.map_or(Ok(factor), product)?);
        Ok(Self { is_computed: true, ..self })
    }

    /// How many times Python would repeat it, if it would. A negative factor can only be meant to scale it.
    fn copies(&self, graph: &Graph, calculator: &Calculator) -> Result<Option<usize>, Fault> {
        let Some(factor) = self.factor.filter(|_| self.is_factor_integer && !self.is_array) else {
            return Ok(None);
        };
        let value = calculator.expand(graph, factor)?;
        let count = value.terms().first().map(|(_, count)| count.re.clone()).unwrap_or_default();
        let is_count = value.denominator().is_one() && !count.is_negative();
        Ok(is_count.then(|| count.to_usize().unwrap_or(usize::MAX)))
    }

    /// The terms of a sum as one list, with their factors applied. There is at least one.
    pub fn joined(
        mut terms: Vec<Self>,
        graph: &mut Graph,
        calculator: &Calculator,
        place: usize,
    ) -> Result<Self, Fault> {
        let is_sum = terms.len() > 1;
        let mut is_repeated = false;
        for term in &mut terms {
            let copies = term.copies(graph, calculator)?;
            is_repeated |= copies.is_some();
            match (copies, term.factor.take(), &mut term.runs[..]) {
                (Some(copies), _, [run]) => run.count = run.count.saturating_mul(copies),
                (Some(_), ..) if !is_sum => return Err(Fault::certain(place, AMBIGUOUS)),
                (Some(copies), _, runs) => {
                    let length = runs.len().saturating_mul(copies);
                    graph.reserve(length, place)?;
                    term.runs = runs.iter().cycle().take(length).cloned().collect();
                }
                (None, Some(factor), runs) => {
                    for run in runs {
                        run.entry = graph.add(Node::Product(factor, run.entry), place)?;
                    }
                    term.is_array = true;
                }
                (None, None, _) => {}
            }
        }
        let length = terms[0].len();
        let is_python = is_repeated || length == 1 || terms.iter().any(|term| term.len() != length);
        if !is_sum {
            Ok(terms.remove(0))
        } else if is_python && !terms.iter().any(|term| term.is_array) {
            Ok(Self::new(terms.into_iter().flat_map(|term| term.runs).collect(), false, true))
        } else {
            Err(Fault::certain(place, AMBIGUOUS))
        }
    }
}
