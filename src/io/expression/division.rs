//! Divides a formula by a short polynomial g, so that the quotient is a formula again.
//!
//! Each part u is written as g·Q + R, with a formula Q and an exact remainder R. Sums are taken term by term. For a
//! product, u·v = g·(Q_u·v + R_u·Q_v) + R_u·R_v, and the last term is divided exactly.

use super::Fault;
use super::calculator::{Calculator, TOO_LARGE};
use super::graph::{Graph, Id, Node};
use crate::arithmetic::long::raised;
use crate::enclosure::Number;
use crate::exact::{Division, ExactPolynomial};
use crate::support::{Halt, Meter};
use num_traits::Zero;
use std::cell::RefCell;
use std::collections::HashMap;

/// A node that has no factor in common with some denominators.
pub(super) struct Reduced {
    pub top: Id,
    /// The degree of what was cancelled.
    pub cancelled: u64,
}

/// Cancels the rational node `top` against `base`^`times`, which must be rational too, and not 0.
pub(super) fn cancel(
    graph: &mut Graph,
    top: Id,
    base: Id,
    times: u64,
    calculator: &Calculator,
) -> Result<Reduced, Fault> {
    let (place, base) = (graph[base].place, calculator.expand(graph, base)?);
    let divider = Divider { graph: RefCell::new(graph), calculator, place };
    let (mut common, mut power) = (ExactPolynomial::monomial(0), 0);
    // Once a higher power has no more in common with the top, none has.
    while power < times {
        power = (2 * power).clamp(1, times);
        let modulus = divider.exactly(|meter| base.power(power, meter))?;
        let remainder = divider.divided(top, &modulus)?.remainder;
        let next = divider.exactly(|meter| modulus.gcd(&remainder, meter))?.divisor;
        if next.degree() == common.degree() {
            break;
        }
        common = next;
    }
    let part = (common.degree() > 0).then(|| divider.divided(top, &common)).transpose()?;
    let quotient = part.filter(|part| part.remainder.is_zero()).and_then(|part| part.quotient);
    Ok(quotient
        .map_or(Reduced { top, cancelled: 0 }, |top| Reduced { top, cancelled: common.degree() }))
}

/// A node that equals the divisor times `quotient`, plus `remainder`.
#[derive(Clone)]
struct Part {
    node: Id,
    /// `None` stands for 0, here and below.
    quotient: Option<Id>,
    remainder: ExactPolynomial,
}

struct Divider<'a> {
    graph: RefCell<&'a mut Graph>,
    calculator: &'a Calculator,
    place: usize,
}

impl Divider<'_> {
    fn exactly<V>(&self, job: impl FnOnce(&Meter) -> Result<V, Halt>) -> Result<V, Fault> {
        self.calculator.attempt(job)?.ok_or_else(|| Fault::new(self.place, TOO_LARGE))
    }

    fn add(&self, node: Node) -> Result<Id, Fault> {
        self.graph.borrow_mut().add(node, self.place)
    }

    fn sum(&self, a: Option<Id>, b: Option<Id>) -> Result<Option<Id>, Fault> {
        a.zip(b).map_or(Ok(a.or(b)), |(a, b)| self.add(Node::Sum(a, b)).map(Some))
    }

    fn product(&self, a: Option<Id>, b: Option<Id>) -> Result<Option<Id>, Fault> {
        a.zip(b).map(|(a, b)| self.add(Node::Product(a, b))).transpose()
    }

    fn written(&self, value: &ExactPolynomial) -> Result<Option<Id>, Fault> {
        let (mut sum, variable) = (None, self.add(Node::Variable)?);
        for (power, a) in value.terms() {
            for (part, is_imaginary) in
                [(&a.re, false), (&a.im, true)].into_iter().filter(|it| !it.0.is_zero())
            {
                let number = Number::fraction(part.clone(), value.denominator().clone(), 0);
                let number = number.map_err(|_| Fault::new(self.place, TOO_LARGE))?;
                let mut term = self.graph.borrow_mut().add_value(number, self.place)?;
                let others = [
                    is_imaginary.then_some(Node::ImaginaryUnit),
                    (*power > 0).then_some(Node::Power(variable, *power)),
                ];
                for other in others.into_iter().flatten() {
                    term = self.add(Node::Product(term, self.add(other)?))?;
                }
                sum = self.sum(sum, Some(term))?;
            }
        }
        Ok(sum)
    }

    fn times(&self, u: &Part, v: &Part, divisor: &ExactPolynomial) -> Result<Part, Fault> {
        // The formula of v is kept whole. Taking the simpler operand apart cancels fewer digits.
        let rank = |part: &Part| (!part.remainder.is_zero(), self.graph.borrow()[part.node].degree);
        let (u, v) = if rank(u) <= rank(v) { (u, v) } else { (v, u) };
        let Division { quotient: carry, remainder } =
            self.exactly(|meter| u.remainder.times(&v.remainder, meter)?.divided(divisor, meter))?;
        let rest = if v.quotient.is_some() { self.written(&u.remainder)? } else { None };
        let most = if u.node == v.node {
            self.product(u.quotient, self.sum(Some(u.node), rest)?)?
        } else {
            self.sum(self.product(u.quotient, Some(v.node))?, self.product(rest, v.quotient)?)?
        };
        let quotient = self.sum(most, self.written(&carry)?)?;
        Ok(Part { node: self.add(Node::Product(u.node, v.node))?, quotient, remainder })
    }

    /// The divisor must have a degree of at least 1.
    fn divided(&self, root: Id, divisor: &ExactPolynomial) -> Result<Part, Fault> {
        let mut parts = HashMap::<Id, Part>::new();
        let part = |parts: &HashMap<Id, Part>, node: Id| match parts.get(&node) {
            Some(part) => Ok(part.clone()),
            // It is a constant, or the zeroth power of something.
            None => {
                let remainder = self.calculator.expand(&self.graph.borrow(), node)?;
                Ok::<_, Fault>(Part { node, quotient: None, remainder })
            }
        };
        let nodes = self.graph.borrow().parts(root);
        for node in nodes.into_keys() {
            let entry = self.graph.borrow()[node];
            let whole = match entry.node {
                _ if entry.degree == 0 => continue,
                Node::Negative(a) => {
                    let Part { quotient, remainder, .. } = part(&parts, a)?;
                    let quotient = quotient.map(|it| self.add(Node::Negative(it))).transpose()?;
                    Part { node, quotient, remainder: remainder.negated() }
                }
                Node::Sum(a, b) => {
                    let (a, b) = (part(&parts, a)?, part(&parts, b)?);
                    let remainder = self.exactly(|meter| a.remainder.plus(b.remainder, meter))?;
                    Part { node, quotient: self.sum(a.quotient, b.quotient)?, remainder }
                }
                Node::Product(a, b) => self.times(&part(&parts, a)?, &part(&parts, b)?, divisor)?,
                Node::Power(a, exponent) => {
                    raised(&part(&parts, a)?, exponent, |u, v| self.times(u, v, divisor))?
                }
                // Only the variable is left, since all other nodes are constant.
                _ => {
                    let Division { quotient, remainder } =
                        self.exactly(|meter| ExactPolynomial::monomial(1).divided(divisor, meter))?;
                    Part { node, quotient: self.written(&quotient)?, remainder }
                }
            };
            parts.insert(node, whole);
        }
        part(&parts, root)
    }
}
