//! Sums and products of rational functions, each as a polynomial over powers of polynomials.
//!
//! A denominator stays a product, so that a sum such as a present value gets the least common one.

use super::Fault;
use super::graph::{Graph, Id, Node};
use std::collections::{BTreeMap, BTreeSet};

/// The most different factors in all denominators. Each sum passes over them.
const MAX_DIVISORS: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Quotient {
    pub numerator: Id,
    /// Factors that hold the variable, and their exponents, none of them 0.
    pub denominator: BTreeMap<Id, u64>,
}

impl From<Id> for Quotient {
    fn from(numerator: Id) -> Self {
        Self { numerator, denominator: BTreeMap::new() }
    }
}

/// Adds the operations on quotients to a graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Builder {
    pub graph: Graph,
    /// Every factor with the variable that anything was divided by.
    pub divisors: BTreeSet<Id>,
}

type Outcome = Result<Quotient, Fault>;

impl Builder {
    pub fn is_constant(&self, a: &Quotient) -> bool {
        self.graph[a.numerator].degree == 0 && a.denominator.is_empty()
    }

    pub fn negative(&mut self, a: Quotient, place: usize) -> Outcome {
        Ok(Quotient { numerator: self.graph.add(Node::Negative(a.numerator), place)?, ..a })
    }

    /// `start` times the powers.
    fn times(
        &mut self,
        start: Id,
        powers: impl IntoIterator<Item = (Id, u64)>,
        place: usize,
    ) -> Result<Id, Fault> {
        powers.into_iter().filter(|(_, exponent)| *exponent > 0).try_fold(
            start,
            |product, (base, exponent)| {
                let power = self.graph.add(Node::Power(base, exponent), place)?;
                self.graph.add(Node::Product(product, power), place)
            },
        )
    }

    pub fn sum(&mut self, a: Quotient, b: Quotient, place: usize) -> Outcome {
        let exponent = |of: &Quotient, base| of.denominator.get(&base).copied().unwrap_or(0);
        let bases = a.denominator.keys().chain(b.denominator.keys());
        let common: BTreeMap<_, _> =
            bases.map(|&base| (base, exponent(&a, base).max(exponent(&b, base)))).collect();
        let mut widened = |of: &Quotient| {
            let missing = common.iter().map(|(&base, &times)| (base, times - exponent(of, base)));
            self.times(of.numerator, missing, place)
        };
        let sum = Node::Sum(widened(&a)?, widened(&b)?);
        Ok(Quotient { numerator: self.graph.add(sum, place)?, denominator: common })
    }

    pub fn product(&mut self, mut a: Quotient, b: Quotient, place: usize) -> Outcome {
        for (base, exponent) in b.denominator {
            let sum = a.denominator.entry(base).or_default();
            *sum += exponent;
            // The graph sees to the limit on the degree.
            self.graph.add(Node::Power(base, *sum), place)?;
        }
        Ok(Quotient {
            numerator: self.graph.add(Node::Product(a.numerator, b.numerator), place)?,
            ..a
        })
    }

    pub fn power(&mut self, mut a: Quotient, exponent: u64, place: usize) -> Outcome {
        for (&base, times) in &mut a.denominator {
            *times = times.saturating_mul(exponent);
            self.graph.add(Node::Power(base, *times), place)?;
        }
        a.denominator.retain(|_, times| *times > 0);
        Ok(Quotient { numerator: self.graph.add(Node::Power(a.numerator, exponent), place)?, ..a })
    }

    pub fn reciprocal(&mut self, a: Quotient, place: usize) -> Outcome {
        if self.is_constant(&a) {
            return Ok(self.graph.add(Node::Reciprocal(a.numerator), place)?.into());
        }
        let (factors, is_negative) = self.graph.factors(a.numerator);
        let (constants, denominator): (BTreeMap<_, _>, _) =
            factors.into_iter().partition(|(id, _)| self.graph[*id].degree == 0);
        self.divisors.extend(denominator.keys());
        if self.divisors.len() > MAX_DIVISORS {
            return Err(Fault::new(
                place,
                "there are more than 256 different denominators; multiply through by them",
            ));
        }
        let sign = self.graph.add_number(if is_negative { "-1" } else { "1" }, place)?;
        let constant = self.times(sign, constants, place)?;
        let constant = self.graph.add(Node::Reciprocal(constant), place)?;
        Ok(Quotient { numerator: self.times(constant, a.denominator, place)?, denominator })
    }

    /// Cancels the factors that are written alike above and below the line, up to a sign. Also returns their degree.
    /// `degrees` has each divisor, and only such as are proved not to be 0.
    pub fn cancel_alike(
        &mut self,
        mut a: Quotient,
        degrees: &BTreeMap<Id, u64>,
    ) -> Result<(Quotient, u64), Fault> {
        let (mut factors, _) = self.graph.factors(a.numerator);
        let (mut degree, place) = (0, self.graph[a.numerator].place);
        let mut has_cancelled = false;
        a.denominator.retain(|base, below| {
            if let Some(above) = factors.get_mut(base) {
                let common = (*above).min(*below);
                (*above, *below) = (*above - common, *below - common);
                degree += common * degrees[base];
                has_cancelled = true;
            }
            *below > 0
        });
        if has_cancelled {
            let one = self.graph.add_number("1", place)?;
            a.numerator = self.times(one, factors, place)?;
        }
        Ok((a, degree))
    }
}
