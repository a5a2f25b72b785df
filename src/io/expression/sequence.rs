//! Arithmetic on lists, where Python repeats and joins them and MATLAB computes with their entries.

use super::Fault;
use super::graph::{Graph, Id, Node};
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
    /// The factor, if Python would repeat the list so many times.
    copies: Option<usize>,
}

impl Sequence {
    pub fn new(runs: Vec<Run>, is_array: bool, is_computed: bool) -> Self {
        Self { runs, is_array, is_computed, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.runs.iter().fold(0, |sum, run| sum.saturating_add(run.count))
    }

    /// `whole` is the factor, if that is written as digits.
    pub fn times(
        mut self,
        factor: Id,
        whole: Option<usize>,
        graph: &mut Graph,
        place: usize,
    ) -> Result<Self, Fault> {
        self.copies = whole.filter(|_| self.factor.is_none() && !self.is_array);
        let product = |earlier| graph.add(Node::Product(earlier, factor), place);
        self.factor = Some(self.factor.map_or(Ok(factor), product)?);
        Ok(Self { is_computed: true, ..self })
    }

    /// The terms of a sum as one list, with their factors applied. There is at least one.
    pub fn joined(mut terms: Vec<Self>, graph: &mut Graph, place: usize) -> Result<Self, Fault> {
        let is_sum = terms.len() > 1;
        let is_repeated = terms.iter().any(|term| term.copies.is_some());
        for term in &mut terms {
            match (term.copies.take(), term.factor.take(), &mut term.runs[..]) {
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
