//! The polynomial whose roots are the zeros of a rational function, in the form that is cheapest to solve.

use super::calculator::{Calculator, TOO_LARGE, ZERO_DIVISOR};
use super::graph::{Graph, Id, Node};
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
    let image =
        if is_shorter_as_formula(graph, top) { calculator.image(graph, top)? } else { None };
    let mut is_reduced = image.is_some();
    if let Some(image) = &image {
        for &id in function.denominator.keys() {
            is_reduced = is_reduced
                && match calculator.image(graph, id)? {
                    Some(base) => calculator.proves(|ring| ring.are_coprime(image, &base))?,
                    None => false,
                };
        }
        // Only coefficients give every multiplicity exactly, so a formula is preferred only if there is none.
        if is_reduced
            && calculator.proves(|ring| ring.is_square_free(image))?
            && let Ok(family) = formula::family(graph, top)
        {
            return Ok((Definition::Formula(family), 0));
        }
    }
    let fault = match multiply_out(graph, function) {
        Ok((value, cancelled)) => {
            return Ok((Definition::Coefficients(Polynomial::from_exact(&value)?), cancelled));
        }
        Err(fault) => fault,
    };
    let is_solvable =
        |(&id, &times): (&Id, &u64)| graph[id].degree == 0 || times <= MAX_MULTIPLICITY;
    if fault.message == TOO_LARGE
        && graph.factors(top).0.iter().all(is_solvable)
        && let Ok(family) = formula::family(graph, top)
    {
        match if is_reduced { Ok(()) } else { refuse_common_roots(graph, &family, function) } {
            Ok(()) => return Ok((Definition::Formula(family), 0)),
            Err(other) if other.halt.is_some() => return Err(other.into()),
            Err(_) => {}
        }
    }
    Err(fault.into())
}

/// Whether a sum is raised to so high a power, or multiplied so often, that its coefficients are many and long.
fn is_shorter_as_formula(graph: &Graph, root: Id) -> bool {
    let is_dense_product = |id: &Id| match graph[*id].node {
        Node::Power(..) => graph[*id].terms > FEW_TERMS,
        Node::Product(a, b) => {
            graph[*id].terms > FEW_TERMS && graph[a].terms.min(graph[b].terms) > 1.0
        }
        _ => false,
    };
    graph.parts(root).keys().any(is_dense_product)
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
