//! A recorded closure that divides by terms, as a quotient in a graph. From there on it is an expression.

use super::calculator::ZERO_DIVISOR;
use super::graph::{Graph, Id, Node, TOO_LONG};
use super::quotient::{Builder, Quotient};
use super::{Failure, Fault, zeros};
use crate::arithmetic::{Expression, Rational, in_default_mode};
use crate::ask::Expansion;
use crate::enclosure::{Number, Operation, Polynomial, Program, Record};
use crate::io::Definition;
use crate::support::Error;
use num_bigint::BigInt;
use std::collections::HashMap;
use std::sync::Arc;

/// The polynomial whose roots are the zeros of the function, and a way to its coefficients.
pub fn zeros_of(record: &Record) -> Result<(Definition, Expansion), Error> {
    let define = || {
        let (builder, function) = quotient(record)?;
        // A closure stays a formula. Where a factor cancels, the coefficients may be the cheaper form.
        let reduced = function
            .is_rational(&builder.graph)
            .then(|| zeros::reduced_formula(&builder.graph, &function));
        let definition = match reduced.transpose()?.flatten() {
            Some((family, 0)) => Definition::Formula(family),
            _ => zeros::define(&builder.graph, &function)?.0,
        };
        let expansion: Expansion = Arc::new(move || {
            let exact = in_default_mode(|| zeros::multiply_out(&builder.graph, &function));
            let refusal = |fault: Fault| fault.halt.map_or(Error::NoExactCoefficients, Error::from);
            Polynomial::from_exact(&exact.map_err(refusal)?.0)
        });
        Ok((definition, expansion))
    };
    define().map_err(error)
}

/// A numerator and, if it has one, a denominator of the function. They need not be in lowest terms.
pub fn top_and_bottom(record: &Record) -> Result<(Program, Option<Program>), Error> {
    let programs = || {
        let (builder, function) = quotient(record)?;
        builder.into_programs(&function)
    };
    programs().map_err(error)
}

/// A closure has no text in which a fault could have a place.
fn error(failure: Failure) -> Error {
    match failure {
        Failure::Whole(error) => error,
        Failure::At(Fault { halt: Some(halt), .. }) => halt.into(),
        Failure::At(Fault { message, .. }) => match message.as_str() {
            ZERO_DIVISOR => Error::ZeroDenominator,
            TOO_LONG => Error::FormulaTooLarge,
            _ => Error::UndecidedCancellation(message),
        },
    }
}

fn operands(operation: Operation) -> impl Iterator<Item = usize> {
    let pair = match operation {
        Operation::Variable | Operation::Constant(_) | Operation::Exact(_) => [None; 2],
        Operation::Negative(a) => [Some(a), None],
        Operation::Sum(a, b)
        | Operation::Difference(a, b)
        | Operation::Product(a, b)
        | Operation::Quotient(a, b) => [Some(a), Some(b)],
    };
    pair.into_iter().flatten().map(|node| node as usize)
}

/// The function, with each divisor proved not to be 0.
fn quotient(record: &Record) -> Result<(Builder, Quotient), Failure> {
    let result = record.result as usize;
    let mut reads = vec![0u32; result + 1];
    reads[result] = 1;
    for node in (0..=result).rev() {
        if reads[node] > 0 {
            operands(record.nodes[node]).for_each(|operand| reads[operand] += 1);
        }
    }
    let (mut builder, mut constants) = (Builder::default(), Constants::default());
    let mut values = HashMap::<usize, Quotient>::new();
    for node in 0..=result {
        if reads[node] == 0 {
            continue;
        }
        // The last read takes the value, so that a long denominator is not copied.
        let mut read = |operand: u32| {
            let operand = operand as usize;
            reads[operand] -= 1;
            let value = if reads[operand] == 0 {
                values.remove(&operand)
            } else {
                values.get(&operand).cloned()
            };
            value.expect("operands come first")
        };
        let graph = &mut builder.graph;
        let value = match record.nodes[node] {
            Operation::Variable => graph.add(Node::Variable, 0)?.into(),
            Operation::Constant(k) => {
                let value = record.constants[k as usize];
                let parts = [value.re, value.im]
                    .map(|x| (Key::Float((x + 0.0).to_bits()), Number::Float(x)));
                constants.complex(graph, parts)?.into()
            }
            Operation::Exact(k) => {
                constants.exact(graph, &record.exact[k as usize].expression)?.into()
            }
            Operation::Negative(a) => builder.negative(read(a), 0)?,
            Operation::Sum(a, b) => builder.sum(read(a), read(b), 0)?,
            Operation::Difference(a, b) => {
                let (a, b) = (read(a), builder.negative(read(b), 0)?);
                builder.sum(a, b, 0)?
            }
            Operation::Product(a, b) | Operation::Quotient(a, b) => {
                let (a, mut b) = (read(a), read(b));
                if let Operation::Quotient(..) = record.nodes[node] {
                    b = builder.reciprocal(b, 0)?;
                }
                // Or else each step of an iterated map would pass on a factor that cancels.
                let product = builder.product(a, b, 0)?;
                builder.cancel_alike(product, true)?.0
            }
        };
        values.insert(node, value);
    }
    zeros::check_divisors(&builder)?;
    Ok((builder, values.remove(&result).expect("the result is read once")))
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Float(u64),
    Fraction(BigInt, BigInt),
}

/// The nodes of the numbers so far, so that a factor that is written twice is one node.
#[derive(Default)]
struct Constants(HashMap<Key, Id>);

impl Constants {
    fn real(&mut self, graph: &mut Graph, (key, number): (Key, Number)) -> Result<Id, Fault> {
        if let Some(&id) = self.0.get(&key) {
            return Ok(id);
        }
        Ok(*self.0.entry(key).or_insert(graph.add_value(number, 0)?))
    }

    fn complex(&mut self, graph: &mut Graph, [re, im]: [(Key, Number); 2]) -> Result<Id, Fault> {
        let re = self.real(graph, re)?;
        if im.1.is_zero() {
            return Ok(re);
        }
        let im = Node::Product(self.real(graph, im)?, graph.add(Node::ImaginaryUnit, 0)?);
        let im = graph.add(im, 0)?;
        graph.add(Node::Sum(re, im), 0)
    }

    fn rational(&mut self, graph: &mut Graph, value: &Rational) -> Result<Id, Failure> {
        let value = value.to_exact();
        let [re, im] = [value.re, value.im].map(|part| {
            let (top, bottom) = part.into_raw();
            let number = Number::fraction(top.clone(), bottom.clone(), 0);
            let number = number.map_err(|cause| Error::InvalidConstant(cause.to_string()));
            number.map(|number| (Key::Fraction(top, bottom), number))
        });
        Ok(self.complex(graph, [re?, im?])?)
    }

    fn exact(&mut self, graph: &mut Graph, expression: &Expression) -> Result<Id, Failure> {
        let node = match expression {
            Expression::Rational(value) => return self.rational(graph, value),
            Expression::Pi => Node::Pi,
            Expression::SquareRoot(a) => Node::SquareRoot(self.exact(graph, a)?),
            Expression::Reciprocal(a) => Node::Reciprocal(self.exact(graph, a)?),
            Expression::Function(function, a) => Node::Function(*function, self.exact(graph, a)?),
            Expression::Sum(a, b) => Node::Sum(self.exact(graph, a)?, self.exact(graph, b)?),
            Expression::Product(a, b) => {
                Node::Product(self.exact(graph, a)?, self.exact(graph, b)?)
            }
        };
        Ok(graph.add(node, 0)?)
    }
}
