//! The polynomial whose roots are the zeros of a rational function, in the form that is cheapest to solve.

use super::calculator::{Calculator, TOO_LARGE, ZERO_DIVISOR};
use super::graph::{Entry, Graph, Id, Node};
use super::poles::refuse_common_roots;
use super::quotient::{Builder, Quotient};
use super::{Failure, Fault, formula};
use crate::arithmetic::ZeroTest;
use crate::enclosure::Polynomial;
use crate::exact::ExactPolynomial;
use crate::io::Definition;
use std::collections::BTreeMap;

/// Up to this many terms, coefficients are solved in milliseconds however they cancel.
const FEW_TERMS: f64 = 64.0;
/// Coefficients are long if they take about so many bits in all.
const LONG_BITS: f64 = (1 << 25) as f64;
/// The highest multiplicity that the solver proves for a formula.
const MAX_MULTIPLICITY: u64 = 1024;

const UNKNOWN_DIVISOR: &str = "this divides by something that cannot be told from 0; simplify it";

/// The numerator in lowest terms, and the degree of what was cancelled.
pub(super) fn define(graph: &Graph, function: &Quotient) -> Result<(Definition, u64), Failure> {
    let (top, calculator) = (function.numerator, Calculator::default());
    let is_rational =
        graph[top].is_rational && function.denominator.keys().all(|&id| graph[id].is_rational);
    if !is_rational {
        let family = formula::family(graph, top)?;
        refuse_common_roots(graph, &family, function)?;
        return Ok((Definition::Formula(family), 0));
    }
    let dense = dense_parts(graph, top);
    let image = if dense.is_empty() { None } else { calculator.image(graph, top)? };
    let mut is_reduced = image.is_some();
    if let Some(image) = &image {
        for &id in function.denominator.keys() {
            is_reduced = is_reduced
                && match calculator.image(graph, id)? {
                    Some(base) => calculator.proves(|ring| ring.are_coprime(image, &base))?,
                    None => false,
                };
        }
    }
    let as_formula = || {
        let is_solvable =
            |(&id, &times): (&Id, &u64)| graph[id].degree == 0 || times <= MAX_MULTIPLICITY;
        let is_solvable = graph.factors(top).0.iter().all(is_solvable);
        let Some(Ok(family)) = is_solvable.then(|| formula::family(graph, top)) else {
            return Ok(None);
        };
        match if is_reduced { Ok(()) } else { refuse_common_roots(graph, &family, function) } {
            Err(fault) if fault.halt.is_some() => Err(fault),
            outcome => Ok(outcome.ok().map(|()| (Definition::Formula(family), 0))),
        }
    };
    // Only coefficients give every multiplicity exactly. So a formula is preferred if there is none, or if they
    // are so long that they would take far longer to solve.
    let is_preferred = dense.iter().any(|part| part.terms * part.bits > LONG_BITS)
        || match &image {
            Some(image) if is_reduced => calculator.proves(|ring| ring.is_square_free(image))?,
            _ => false,
        };
    if is_preferred && let Some(formula) = as_formula()? {
        return Ok(formula);
    }
    match multiply_out(graph, function) {
        Ok((value, cancelled)) => {
            Ok((Definition::Coefficients(Polynomial::from_exact(&value)?), cancelled))
        }
        Err(fault) if fault.message == TOO_LARGE && !is_preferred => {
            as_formula()?.ok_or(fault.into())
        }
        Err(fault) => Err(fault.into()),
    }
}

/// The powers and products of sums that have many more terms than their formula.
fn dense_parts(graph: &Graph, root: Id) -> Vec<Entry> {
    let is_dense = |part: &Entry| match part.node {
        Node::Power(..) => part.terms > FEW_TERMS,
        Node::Product(a, b) => part.terms > FEW_TERMS && graph[a].terms.min(graph[b].terms) > 1.0,
        _ => false,
    };
    let parts: Vec<_> =
        graph.parts(root).into_keys().map(|id| graph[id]).filter(is_dense).collect();
    if parts.is_empty() || graph.is_list(root) { Vec::new() } else { parts }
}

/// The degree of each divisor, as far as its leading terms can be followed. Each must be proved not to be 0.
pub(super) fn divisor_degrees(builder: &Builder) -> Result<BTreeMap<Id, u64>, Failure> {
    let (graph, calculator) = (&builder.graph, Calculator::default());
    let degree = |&id: &Id| {
        let (test, degree) = if calculator.image(graph, id)?.is_some() {
            (ZeroTest::NonZero, graph[id].degree)
        } else if graph[id].is_rational {
            let value = calculator.expand(graph, id)?;
            (if value.is_zero() { ZeroTest::Zero } else { ZeroTest::NonZero }, value.degree())
        } else {
            let program = formula::program(graph, id)?;
            (program.zero_test(), program.shape().degree_bound)
        };
        match test {
            ZeroTest::NonZero => Ok((id, degree)),
            ZeroTest::Zero => Err(Fault::new(graph[id].place, ZERO_DIVISOR).into()),
            ZeroTest::Unknown => Err(Fault::new(graph[id].place, UNKNOWN_DIVISOR).into()),
        }
    };
    builder.divisors.iter().map(degree).collect()
}

/// The exact numerator in lowest terms, and the degree of what was cancelled.
pub(super) fn multiply_out(
    graph: &Graph,
    function: &Quotient,
) -> Result<(ExactPolynomial, u64), Fault> {
    let calculator = Calculator::default();
    let mut top = calculator.expand(graph, function.numerator)?;
    let degree = top.degree();
    for (&id, &times) in &function.denominator {
        let at = |message| Fault::new(graph[id].place, message);
        let mut base = calculator.expand(graph, id)?;
        let order = base.terms().first().ok_or(at(ZERO_DIVISOR))?.0;
        (top, base) = (top.without_zero_roots(order * times), base.without_zero_roots(order));
        // What is common to the next power of the base divides what was common to this one.
        for _ in 0..times {
            if top.degree().min(base.degree()) == 0 {
                break;
            }
            let common = calculator.attempt(|meter| top.gcd(&base, meter))?.ok_or(at(TOO_LARGE))?;
            (top, base) = (common.first, common.divisor);
        }
    }
    let cancelled = degree - top.degree();
    Ok((top, cancelled))
}
