//! Sums and products of rational functions, each as a polynomial over powers of polynomials.
//!
//! A denominator stays a product, so that a sum such as a present value gets the least common one.

use super::graph::{Graph, Id, Node, TOO_LONG};
use super::{Failure, Fault, formula};
use crate::enclosure::Program;
use num_integer::Integer;
use std::collections::{BTreeMap, BTreeSet};

/// The most factors that all operations together may pass over.
const MAX_VISITS: usize = 1 << 24;

#[derive(Clone, Debug)]
pub(super) struct Quotient {
    pub numerator: Id,
    /// Factors that hold the variable, and their exponents, none of them 0.
    pub denominator: BTreeMap<Id, u64>,
    /// The product of those powers, if it is at hand. A long sum then takes one step for each term.
    below: Option<Id>,
    /// Whether the way it was built shows that it is in lowest terms, as for a continued fraction. That passes on
    /// to a power, a reciprocal, a sum with a polynomial, and a product with a constant other than 0.
    pub is_reduced: bool,
}

impl From<Id> for Quotient {
    fn from(numerator: Id) -> Self {
        Self { numerator, denominator: BTreeMap::new(), below: None, is_reduced: true }
    }
}

impl Quotient {
    pub fn is_rational(&self, graph: &Graph) -> bool {
        self.denominator.keys().chain([&self.numerator]).all(|&id| graph[id].is_rational)
    }
}

/// Adds the operations on quotients to a graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Builder {
    pub graph: Graph,
    /// Every factor with the variable that anything was divided by.
    pub divisors: BTreeSet<Id>,
    visits: usize,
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

    fn visit(&mut self, factors: usize, place: usize) -> Result<(), Fault> {
        self.visits += factors;
        if self.visits > MAX_VISITS { Err(Fault::new(place, TOO_LONG)) } else { Ok(()) }
    }

    /// The product of the powers, unless there are none. What the exponents of the earlier bases have in common is
    /// taken out, so that each step of an iterated map finds the denominator of the step before.
    pub fn expanded(
        &mut self,
        powers: impl IntoIterator<Item = (Id, u64)>,
        place: usize,
    ) -> Result<Option<Id>, Fault> {
        let (mut product, mut common) = (None, 0);
        for (base, exponent) in powers.into_iter().filter(|(_, exponent)| *exponent > 0) {
            self.visit(1, place)?;
            let next = exponent.gcd(&common);
            let earlier = product
                .map(|it| self.graph.add(Node::Power(it, common / next), place))
                .transpose()?;
            let power = self.graph.add(Node::Power(base, exponent / next), place)?;
            (product, common) = (Some(self.widened(power, earlier, place)?), next);
        }
        product.map(|it| self.graph.add(Node::Power(it, common), place)).transpose()
    }

    fn widened(&mut self, a: Id, factor: Option<Id>, place: usize) -> Result<Id, Fault> {
        factor.map_or(Ok(a), |factor| self.graph.add(Node::Product(a, factor), place))
    }

    /// The whole denominator as one node, unless there is none.
    pub fn below(&mut self, a: &Quotient, place: usize) -> Result<Option<Id>, Fault> {
        a.below.map_or_else(|| self.expanded(a.denominator.clone(), place), |it| Ok(Some(it)))
    }

    /// The formulas of a numerator and, if there is one, of its denominator.
    pub fn into_programs(mut self, a: &Quotient) -> Result<(Program, Option<Program>), Failure> {
        let below = self.below(a, 0)?;
        let program = |id| formula::program(&self.graph, id);
        Ok((program(a.numerator)?, below.map(program).transpose()?))
    }

    pub fn sum(&mut self, a: Quotient, b: Quotient, place: usize) -> Outcome {
        let is_swapped = a.denominator.len() < b.denominator.len();
        let (mut long, short) = if is_swapped { (b, a) } else { (a, b) };
        self.visit(short.denominator.len(), place)?;
        let is_apart = short.denominator.keys().all(|base| !long.denominator.contains_key(base));
        let mut missing = |from: &Quotient, other: &Quotient| {
            let own = |base| from.denominator.get(base).copied().unwrap_or(0);
            match is_apart {
                true => self.below(other, place),
                false => self.expanded(
                    other
                        .denominator
                        .iter()
                        .map(|(base, times)| (*base, times.saturating_sub(own(base)))),
                    place,
                ),
            }
        };
        let (for_long, for_short) = (missing(&long, &short)?, missing(&short, &long)?);
        let terms = [
            self.widened(long.numerator, for_long, place)?,
            self.widened(short.numerator, for_short, place)?,
        ];
        let sum = Node::Sum(terms[usize::from(is_swapped)], terms[usize::from(!is_swapped)]);
        // A product beyond the limit on the degree is a fault only where it is needed.
        let below = if is_apart { for_short } else { long.below };
        long.below = below.and_then(|below| self.widened(below, for_long, place).ok());
        long.is_reduced =
            long.denominator.is_empty() || (long.is_reduced && short.denominator.is_empty());
        for (base, times) in short.denominator {
            let most = long.denominator.entry(base).or_default();
            *most = times.max(*most);
        }
        Ok(Quotient { numerator: self.graph.add(sum, place)?, ..long })
    }

    pub fn product(&mut self, mut a: Quotient, b: Quotient, place: usize) -> Outcome {
        self.visit(b.denominator.len(), place)?;
        let scales = |a: &Quotient, b: &Quotient| {
            b.is_reduced && self.is_constant(a) && formula::is_non_zero(&self.graph, a.numerator)
        };
        a.is_reduced = (a.denominator.is_empty() && b.denominator.is_empty())
            || scales(&a, &b)
            || scales(&b, &a);
        a.below = a.below.filter(|_| b.denominator.is_empty());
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
        a.below = None;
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
        self.visit(denominator.len(), place)?;
        let constant = self.signed_product(is_negative, constants, place)?;
        let constant = self.graph.add(Node::Reciprocal(constant), place)?;
        let above = self.below(&a, place)?;
        Ok(Quotient {
            numerator: self.widened(constant, above, place)?,
            denominator,
            below: None,
            ..a
        })
    }

    fn signed_product(
        &mut self,
        is_negative: bool,
        powers: BTreeMap<Id, u64>,
        place: usize,
    ) -> Result<Id, Fault> {
        let sign = self.graph.add_number(if is_negative { "-1" } else { "1" }, place)?;
        let (constants, others): (Vec<_>, _) =
            powers.into_iter().partition(|(id, _)| self.graph[*id].degree == 0);
        let (constant, rest) = (self.times(sign, constants, place)?, self.expanded(others, place)?);
        self.widened(constant, rest, place)
    }

    /// Cancels the factors that are written alike above and below the line, and returns them too. Unless it
    /// `keeps_sign`, a minus before the factors goes with them. No divisor may turn out to be 0.
    pub fn cancel_alike(
        &mut self,
        mut a: Quotient,
        keeps_sign: bool,
    ) -> Result<(Quotient, Vec<(Id, u64)>), Fault> {
        if a.denominator.is_empty() || a.is_reduced {
            return Ok((a, Vec::new()));
        }
        let (mut factors, is_negative) = self.graph.factors(a.numerator);
        let (mut cancelled, place) = (Vec::new(), self.graph[a.numerator].place);
        self.visit(factors.len(), place)?;
        for (base, above) in &mut factors {
            if let Some(below) = a.denominator.remove(base) {
                let common = below.min(*above);
                *above -= common;
                a.denominator.extend((below > common).then_some((*base, below - common)));
                cancelled.push((*base, common));
            }
        }
        if !cancelled.is_empty() {
            (a.numerator, a.below) =
                (self.signed_product(is_negative && keeps_sign, factors, place)?, None);
        }
        Ok((a, cancelled))
    }
}
