//! The values of a list whose entries are expressions without a variable.

use super::calculator::{Calculator, TOO_LARGE};
use super::graph::{Graph, Id, Node};
use super::sequence::Run;
use super::token::{self, NO_VARIABLE};
use super::{Fault, formula, names, parser};
use crate::arithmetic::Constant;
use crate::enclosure::{MAX_LENGTH, Number};
use num_complex::Complex;

/// The most bits in all numbers, copies included, and those that an irrational one counts for.
const MAX_BITS: u64 = 1 << 30;
const IRRATIONAL_BITS: u64 = 1 << 10;

const TOO_MANY: &str = "this makes more than 2^24 + 1 numbers, or more than 2^30 bits; give only the terms that are not zero, as an expression";

#[derive(Clone)]
pub(in crate::io) enum Entry {
    Rational(Complex<Number>),
    Irrational(Constant),
}

/// The entries of a list with arithmetic. There are none if the source is no list, or if nothing is done to the list
/// and each entry `is_plain`.
pub(in crate::io) fn read_list(
    source: &[char],
    is_plain: impl Fn(&[char]) -> bool,
) -> Result<Vec<Run<Entry>>, Fault> {
    let tokens = token::tokens(source, Some(NO_VARIABLE))?;
    let (tokens, _) = names::resolve(&tokens, source, Some(NO_VARIABLE), true)?;
    let (graph, list) = parser::parse_list(&tokens, source)?;
    let is_plain = |run: &Run| is_plain(&source[run.span.clone()]);
    let list = list.filter(|list| list.is_computed || !list.runs.iter().all(is_plain));
    let list = list.unwrap_or_default();
    let (calculator, mut share_of_budget, mut bits) = (Calculator::default(), 0.0, 0);
    let too_many = |place| Fault::certain(place, TOO_MANY);
    if list.len() > MAX_LENGTH {
        return Err(too_many(tokens[0].1));
    }
    let value = |Run { entry: id, count, span }| {
        let (entry, size) = if graph[id].is_rational {
            let number = rational(&graph, id, &calculator)
                .map_err(|fault| Fault { is_certain: true, ..fault })?;
            let parts = [&number.re, &number.im].map(Number::to_fraction);
            let size = parts.iter().map(|a| a.numerator.bits() + a.denominator.bits()).sum();
            (Entry::Rational(number), size)
        } else {
            share_of_budget += formula::share_of_budget(&graph, id);
            if !(share_of_budget <= 1.0) {
                return Err(Fault::certain(span.start, TOO_LARGE));
            }
            (Entry::Irrational(formula::constant(&graph, id)), IRRATIONAL_BITS)
        };
        bits += count as u64 * size;
        if bits > MAX_BITS { Err(too_many(span.start)) } else { Ok(Run { entry, count, span }) }
    };
    list.runs.into_iter().filter(|run| run.count > 0).map(value).collect()
}

fn rational(graph: &Graph, id: Id, calculator: &Calculator) -> Result<Complex<Number>, Fault> {
    if let Node::Number(index) = graph[id].node {
        return Ok(Complex::new(graph.number(index).clone(), Number::ZERO));
    }
    let value = calculator.expand(graph, id)?;
    let top = value.terms().first().map(|(_, top)| top.clone()).unwrap_or_default();
    let over = |top| {
        let number = Number::fraction(top, value.denominator().clone(), 0);
        number.map_err(|_| Fault::new(graph[id].place, TOO_LARGE))
    };
    Ok(Complex::new(over(top.re)?, over(top.im)?))
}
