//! An expression as a formula, which is not multiplied out.

use super::graph::{Graph, Id, Node};
use crate::arithmetic::{Constant, Value};
use crate::enclosure::{Program, Term};
use crate::family::Family;
use crate::support::Error;
use num_complex::Complex64;
use std::convert::Infallible;

/// The sum of the squared bits of all constants. Reducing them takes quadratic time: about a second at this.
const BUDGET: f64 = 2e10;

#[derive(Clone)]
enum Operand {
    Constant(Constant),
    Term(Term),
}

/// The work of computing the constants in a node, as a share of what one input may take.
pub(super) fn share_of_budget(graph: &Graph, root: Id) -> f64 {
    let constants =
        graph.parts(root).into_keys().map(|id| graph[id]).filter(|entry| entry.degree == 0);
    constants.map(|entry| entry.bits * entry.bits).sum::<f64>() / BUDGET
}

/// The formula for a node.
pub(super) fn family(graph: &Graph, root: Id) -> Result<Family, Error> {
    Family::of(program(graph, root)?)
}

/// The same, even if it is 0.
pub(super) fn program(graph: &Graph, root: Id) -> Result<Program, Error> {
    if !(share_of_budget(graph, root) <= 1.0) {
        return Err(Error::InvalidConstant(
            "has too many digits; use shorter numbers or lower powers".into(),
        ));
    }
    Program::record_once(&mut |z| match evaluate(graph, root, &Operand::Term(z)) {
        Operand::Constant(value) => z.constant(value),
        Operand::Term(term) => term,
    })
}

/// The value of a node without the variable.
pub(super) fn constant(graph: &Graph, root: Id) -> Constant {
    let no_value = || Constant::invalid("holds the variable; remove it");
    match evaluate(graph, root, &Operand::Constant(no_value())) {
        Operand::Constant(value) => value,
        Operand::Term(_) => no_value(),
    }
}

/// Whether a short node without the variable is proved not to be 0.
pub(super) fn is_non_zero(graph: &Graph, root: Id) -> bool {
    /// Longer constants are not worth the time.
    const MAX_BITS: f64 = 1e4;
    match graph[root].node {
        Node::Number(index) => !graph.number(index).is_zero(),
        _ => {
            graph[root].bits < MAX_BITS
                && !matches!(constant(graph, root).reciprocal().0, Value::Invalid(_))
        }
    }
}

fn evaluate(graph: &Graph, root: Id, variable: &Operand) -> Operand {
    use Operand::{Constant as C, Term as T};
    let step = |node, _| {
        Ok::<_, Infallible>(match node {
            Node::Number(index) => C(Constant::from(graph.number(index))),
            Node::Variable => variable.clone(),
            Node::ImaginaryUnit => C(Complex64::I.into()),
            Node::Pi => C(Constant::pi()),
            Node::SquareRoot(C(a)) => C(a.sqrt()),
            Node::Reciprocal(C(a)) => C(a.reciprocal()),
            Node::Function(function, C(a)) => C(a.function(function)),
            Node::Root(C(a), index) => C(a.nth_root(index)),
            Node::AnyPower(C(a), C(b)) => C(a.pow(b)),
            Node::SquareRoot(_)
            | Node::Reciprocal(_)
            | Node::Function(..)
            | Node::Root(..)
            | Node::AnyPower(..) => C(Constant::invalid("holds the variable; remove it")),
            Node::Negative(C(a)) => C(-a),
            Node::Negative(T(a)) => T(-a),
            Node::Sum(C(a), C(b)) => C(a + b),
            Node::Sum(T(a), C(b)) | Node::Sum(C(b), T(a)) => T(a + b),
            Node::Sum(T(a), T(b)) => T(a + b),
            Node::Product(C(a), C(b)) => C(a * b),
            Node::Product(T(a), C(b)) | Node::Product(C(b), T(a)) => T(a * b),
            Node::Product(T(a), T(b)) => T(a * b),
            Node::Power(C(a), exponent) => C(a.raised(exponent)),
            Node::Power(T(_), 0) => C(1.into()),
            Node::Power(T(a), exponent) => T(a.pow(exponent)),
        })
    };
    let Ok(value) = graph.evaluate(root, step);
    value
}
