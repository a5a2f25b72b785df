//! The polynomial whose roots are the zeros of a rational function, in the form that is cheapest to solve.

use super::calculator::{Calculator, TOO_LARGE, ZERO_DIVISOR};
use super::division::cancel;
use super::graph::{Entry, Graph, Id, Node};
use super::poles::refuse_common_roots;
use super::quotient::{Builder, Quotient};
use super::{Failure, Fault, formula};
use crate::arithmetic::{Precision, ZeroTest};
use crate::enclosure::{Polynomial, Program, horner_step_work};
use crate::exact::ExactPolynomial;
use crate::family::Family;
use crate::io::Definition;
use crate::search::chart_work;

/// Coefficients answer more questions than a formula. So they may take this much more work: about two milliseconds.
const UNNOTICED: f64 = 2e6;
/// So many bits may cancel before `f64` misses the usual digits.
const SPARE_BITS: f64 = 13.0;

const UNKNOWN_DIVISOR: &str = "this divides by something that cannot be told from 0; simplify it";

/// The numerator in lowest terms, and the degree of what was cancelled.
pub(super) fn define(graph: &Graph, function: &Quotient) -> Result<(Definition, u64), Failure> {
    let top = function.numerator;
    if !function.is_rational(graph) {
        let family = formula::family(graph, top)?;
        if !function.is_reduced {
            refuse_common_roots(graph, &family, function)?;
        }
        return Ok((Definition::Formula(family), 0));
    }
    let entry = graph[top];
    let may_pay = (has_product_of_sums(graph, top) || !function.denominator.is_empty())
        && !graph.is_list(top)
        && list_work(entry.degree, entry.spread) > UNNOTICED;
    let formula = if may_pay { Some(reduced_formula(graph, function)?) } else { None };
    if let Some(Some((family, cancelled))) = &formula
        && family.recorded().is_ok_and(|program| is_cheaper(program, entry))
    {
        return Ok((Definition::Formula(family.clone()), *cancelled));
    }
    match multiply_out(graph, function) {
        Ok((value, cancelled)) => {
            Ok((Definition::Coefficients(Polynomial::from_exact(&value)?), cancelled))
        }
        Err(fault) if fault.message == TOO_LARGE => {
            let formula = formula.map_or_else(|| reduced_formula(graph, function), Ok)?;
            let (family, cancelled) = formula.ok_or(fault)?;
            Ok((Definition::Formula(family), cancelled))
        }
        Err(fault) => Err(fault.into()),
    }
}

/// The numerator in lowest terms as a formula, if it can be had, and the degree of what was cancelled.
pub(super) fn reduced_formula(
    graph: &Graph,
    function: &Quotient,
) -> Result<Option<(Family, u64)>, Fault> {
    if function.is_reduced {
        return Ok(formula::family(graph, function.numerator).ok().map(|family| (family, 0)));
    }
    let (mut extended, calculator) = (graph.clone(), Calculator::default());
    let bases: Vec<_> = function.denominator.keys().copied().collect();
    let doubtful = may_share_roots(&mut extended, function.numerator, &bases)?;
    let (mut left, mut cancelled) = (Quotient::from(function.numerator), 0);
    let unless_halted = |fault: Fault| if fault.halt.is_some() { Err(fault) } else { Ok(None) };
    for base in doubtful {
        let times = function.denominator[&base];
        match cancel(&mut extended, left.numerator, base, times, &calculator) {
            Ok(reduced) => {
                (left.numerator, cancelled) = (reduced.top, cancelled + reduced.cancelled)
            }
            Err(fault) if fault.halt.is_some() => return Err(fault),
            Err(_) => drop(left.denominator.insert(base, times)),
        }
    }
    let Ok(family) = formula::family(&extended, left.numerator) else { return Ok(None) };
    refuse_common_roots(&extended, &family, &left)
        .map_or_else(unless_halted, |()| Ok(Some((family, cancelled))))
}

/// The bases that are not proved to have no root in common with `top`. All are tried at once, and then by halves.
fn may_share_roots(graph: &mut Graph, top: Id, bases: &[Id]) -> Result<Vec<Id>, Fault> {
    let degree = bases.iter().map(|&base| graph[base].degree).sum();
    let calculator = Calculator::for_degree(degree);
    let (mut waiting, mut doubtful) = (vec![bases], Vec::new());
    while let Some(all @ [first, rest @ ..]) = waiting.pop() {
        let product = rest
            .iter()
            .try_fold(*first, |product, &base| graph.add(Node::Product(product, base), 0));
        if !product.map_or(Ok(false), |product| calculator.proves_coprime(graph, top, product))? {
            match all.split_at(all.len() / 2) {
                ([], _) => doubtful.push(*first),
                (low, high) => waiting.extend([high, low]),
            }
        }
    }
    Ok(doubtful)
}

fn has_product_of_sums(graph: &Graph, root: Id) -> bool {
    graph.parts(root).into_keys().any(|id| match graph[id].node {
        Node::Power(a, _) => graph[a].terms > 1.0,
        Node::Product(a, b) => graph[a].terms.min(graph[b].terms) > 1.0,
        _ => false,
    })
}

/// About the work of the secular search on coefficients in which so many bits cancel: 15 values for each root.
fn list_work(degree: u64, cancelling: f64) -> f64 {
    let precision = Precision::LEAST_MULTIPLE.plus(cancelling.min(1e7) as u32);
    15.0 * (degree as f64).powi(2) * horner_step_work(precision, Precision::DOUBLE) as f64
}

/// Whether a formula is noticeably less work than the coefficients of the node that it comes from.
fn is_cheaper(program: &Program, node: Entry) -> bool {
    let sweep = |p: &Program| 20.0 * p.shape().degree_bound as f64 * (p.length() as f64 + 10.0);
    let factors = if program.shows_power() { program.written_factors() } else { Vec::new() };
    let shape = program.shape();
    let (degree, cancelling) = (shape.degree_bound, node.spread - node.terms.log2());
    let by_formula = match &factors[..] {
        [] => sweep(program),
        factors => factors.iter().map(|factor| sweep(&factor.program)).sum(),
    };
    // Near a multiple root all digits cancel.
    let by_list = match cancelling > SPARE_BITS || !factors.is_empty() {
        true => list_work(degree, node.spread) + program.expansion_work() as f64,
        false => chart_work(degree, 1) as f64,
    };
    shape.is_degree_sharp && by_formula + UNNOTICED < by_list
}

/// Refuses a quotient unless each divisor is proved not to be 0.
pub(super) fn check_divisors(builder: &Builder) -> Result<(), Failure> {
    if builder.divisors.is_empty() {
        return Ok(());
    }
    let is_non_zero = Calculator::default().non_zero_nodes(&builder.graph)?;
    let mut doubtful = Vec::from_iter(builder.divisors.iter().filter(|&&id| !is_non_zero[id]));
    if let Some(has_degree) = doubtful.first().and_then(|_| nodes_with_their_degree(&builder.graph))
    {
        doubtful.retain(|&&id| !has_degree[id]);
    }
    let calculator = Calculator::default();
    doubtful
        .into_iter()
        .try_for_each(|&id| divisor_degree(&builder.graph, id, &calculator).map(drop))
}

/// For each node, whether its leading term cannot have cancelled. This serves for irrational constants too.
fn nodes_with_their_degree(graph: &Graph) -> Option<Vec<bool>> {
    let mut known = Vec::new();
    for (id, node) in graph.nodes().enumerate() {
        known.push(match node {
            Node::Variable | Node::Pi | Node::ImaginaryUnit => true,
            Node::Number(index) => !graph.number(index).is_zero(),
            Node::Negative(a) | Node::Power(a, _) => known[a],
            Node::Product(a, b) => known[a] && known[b],
            Node::Sum(a, b) if graph[a].degree > graph[b].degree => known[a],
            Node::Sum(a, b) if graph[a].degree < graph[b].degree => known[b],
            Node::Sum(..) => false,
            Node::Reciprocal(a) if known[a] => true,
            _ if formula::is_non_zero(graph, id) => true,
            // A constant that may have no value must not pass as a lower term.
            _ => return None,
        });
    }
    Some(known)
}

/// The degree of a divisor, as far as its leading terms can be followed. It must be proved not to be 0.
pub(super) fn divisor_degree(
    graph: &Graph,
    id: Id,
    calculator: &Calculator,
) -> Result<u64, Failure> {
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
        ZeroTest::NonZero => Ok(degree),
        ZeroTest::Zero => Err(Fault::new(graph[id].place, ZERO_DIVISOR).into()),
        ZeroTest::Unknown => Err(Fault::new(graph[id].place, UNKNOWN_DIVISOR).into()),
    }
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
