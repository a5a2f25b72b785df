//! The polynomial whose roots are the zeros of a rational function, in the form that is cheapest to solve.

use super::arithmetic::{Calculator, TOO_LARGE, Value, ZERO_DIVISOR};
use super::graph::{Graph, Id, Node};
use super::quotient::{Builder, Quotient};
use super::residues::Residues;
use super::{Failure, Fault, formula};
use crate::driver::Solver;
use crate::enclosure::Evaluable;
use crate::family::Family;
use crate::io::Definition;
use crate::support::{Disk, Error};
use std::time::{Duration, Instant};

/// Up to this many terms, coefficients are solved in milliseconds however they cancel.
const FEW_TERMS: f64 = 64.0;
/// The highest multiplicity that the solver proves for a formula.
const MAX_MULTIPLICITY: u64 = 1024;
/// The highest degree of a denominator whose roots are computed, and the time for all of them.
const MAX_POLES: u64 = 4096;
const POLE_TIME: Duration = Duration::from_secs(5);

/// The numerator in lowest terms, and the degree of what was cancelled.
pub(super) fn define(builder: &Builder, function: &Quotient) -> Result<(Definition, u64), Failure> {
    let (graph, top) = (&builder.graph, function.numerator);
    let (mut residues, mut calculator) = (Residues::default(), Calculator::default());
    for &divisor in &builder.divisors {
        refuse_zero(graph, divisor, &mut residues, &mut calculator)?;
    }
    let is_rational =
        graph[top].is_rational && function.denominator.keys().all(|&id| graph[id].is_rational);
    let image = (is_rational && is_shorter_as_formula(graph, top))
        .then(|| residues.of_node(graph, top))
        .flatten();
    let is_reduced = image.as_ref().is_some_and(|image| {
        let mut bases = function.denominator.keys();
        bases.all(|&id| {
            residues.of_node(graph, id).is_some_and(|base| residues.are_coprime(image, &base))
        })
    });
    // Only coefficients give every multiplicity exactly, so a formula is preferred only if there is none.
    if is_reduced
        && image.is_some_and(|image| residues.is_square_free(&image))
        && let Ok(family) = formula::family(graph, top)
    {
        return Ok((Definition::Formula(family), 0));
    }
    if !is_rational {
        let family = formula::family(graph, top)?;
        refuse_common_roots(graph, &family, function)?;
        return Ok((Definition::Formula(family), 0));
    }
    let fault = match multiply_out(graph, function) {
        Ok((value, cancelled)) => {
            return Ok((Definition::Coefficients(value.into_polynomial()?), cancelled));
        }
        Err(fault) => fault,
    };
    let is_solvable =
        |(&id, &times): (&Id, &u64)| graph[id].degree == 0 || times <= MAX_MULTIPLICITY;
    if fault.message == TOO_LARGE
        && graph.factors(top).0.iter().all(is_solvable)
        && let Ok(family) = formula::family(graph, top)
        && (is_reduced || refuse_common_roots(graph, &family, function).is_ok())
    {
        return Ok((Definition::Formula(family), 0));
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

fn refuse_zero(
    graph: &Graph,
    divisor: Id,
    residues: &mut Residues,
    calculator: &mut Calculator,
) -> Result<(), Failure> {
    let is_zero = if residues.of_node(graph, divisor).is_some() {
        false
    } else if graph[divisor].is_rational {
        calculator.expand(graph, divisor)?.terms().len() == 0
    } else {
        match formula::family(graph, divisor) {
            Err(Error::ZeroPolynomial) => true,
            outcome => outcome.map(|_| false)?,
        }
    };
    if is_zero { Err(Fault::new(graph[divisor].place, ZERO_DIVISOR).into()) } else { Ok(()) }
}

/// The exact numerator in lowest terms, and the degree of what was cancelled.
pub(super) fn multiply_out(graph: &Graph, function: &Quotient) -> Result<(Value, u64), Fault> {
    let (mut calculator, mut residues) = (Calculator::default(), Residues::default());
    let mut top = calculator.expand(graph, function.numerator)?;
    let degree = top.degree();
    for (&id, &times) in &function.denominator {
        let at = |message| Fault::new(graph[id].place, message);
        let mut base = calculator.expand(graph, id)?;
        let order = base.terms().next().ok_or(at(ZERO_DIVISOR))?.0;
        (top, base) = (top.without_zero_roots(order * times), base.without_zero_roots(order));
        // What is common to the next power of the base divides what was common to this one.
        for _ in 0..times {
            let images = residues.of_value(&top).zip(residues.of_value(&base));
            if top.degree().min(base.degree()) == 0
                || images.is_some_and(|(a, b)| residues.are_coprime(&a, &b))
            {
                break;
            }
            base = calculator.common_divisor(&top, &base).map_err(at)?;
            top = calculator.divide(top, &base).map_err(at)?.0;
        }
    }
    let cancelled = degree - top.degree();
    Ok((top, cancelled))
}

/// Proves that the numerator is not 0 on any disk that holds roots of the denominator.
fn refuse_common_roots(
    graph: &Graph,
    numerator: &Family,
    function: &Quotient,
) -> Result<(), Fault> {
    let start = Instant::now();
    let is_clear = |id: Id| {
        let base = formula::family(graph, id).ok().filter(|base| base.degree() <= MAX_POLES)?;
        let poles =
            Solver::new().time_limit(POLE_TIME.checked_sub(start.elapsed())?).solve(&base).ok()?;
        let excludes_zero = |disk: Disk| {
            numerator.enclose(&disk).is_some_and(|range| {
                let (value, slope) = (range.value(), range.derivative());
                let change = value.radius + disk.radius * (slope.center.l1_norm() + slope.radius);
                // The factor covers the rounding of this sum, and the summand its underflow.
                value.center.l1_norm() > 2.0 * change + f64::MIN_POSITIVE
            })
        };
        poles.iter().all(|pole| excludes_zero(Disk::new(pole.value(), pole.radius()))).then_some(())
    };
    match function.denominator.keys().find(|&&id| is_clear(id).is_none()) {
        Some(&id) => Err(Fault::new(
            graph[id].place,
            "this denominator may share a root with the numerator, which square roots and π keep from being cancelled exactly; cancel it, or give the numerator alone",
        )),
        None => Ok(()),
    }
}
