//! An expression as a list of operations, in which equal parts are shared.

use super::Fault;
use crate::arithmetic::{Elementary, checkpoint};
use crate::enclosure::Number;
use std::collections::{BTreeMap, HashMap};

/// The highest degree of any part of an expression.
const MAX_DEGREE: u64 = 1 << 31;
/// The most operations. Only common denominators make more than one for each character.
const MAX_NODES: usize = 1 << 21;
/// A list is long if it has more powers of the variable than this.
const LONG_LIST: usize = 1024;
/// About the nanoseconds to make or to visit a node.
const NODE_WORK: u64 = 200;

pub(super) const TOO_LONG: &str =
    "this takes more than 2^21 operations; use fewer denominators or repetitions";

/// The index of a node. It is above those of its operands.
pub(super) type Id = usize;

/// An operation on operands of type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node<T = Id> {
    /// An index for [`Graph::number`].
    Number(usize),
    Variable,
    ImaginaryUnit,
    Pi,
    /// Only of a constant.
    SquareRoot(T),
    /// Only of a constant.
    Reciprocal(T),
    /// Only of a constant.
    Function(Elementary, T),
    /// The real root of a constant, with its index.
    Root(T, u32),
    /// A constant to a constant power that need not be whole.
    AnyPower(T, T),
    Negative(T),
    Sum(T, T),
    Product(T, T),
    Power(T, u64),
}

impl<T> Node<T> {
    /// Whether it may make an irrational number of rational ones.
    pub fn is_irrational(&self) -> bool {
        matches!(
            self,
            Self::Pi
                | Self::SquareRoot(_)
                | Self::Function(..)
                | Self::Root(..)
                | Self::AnyPower(..)
        )
    }
}

impl Node {
    pub fn map<V>(self, mut value: impl FnMut(Id) -> V) -> Node<V> {
        match self {
            Self::Number(index) => Node::Number(index),
            Self::Variable => Node::Variable,
            Self::ImaginaryUnit => Node::ImaginaryUnit,
            Self::Pi => Node::Pi,
            Self::SquareRoot(a) => Node::SquareRoot(value(a)),
            Self::Reciprocal(a) => Node::Reciprocal(value(a)),
            Self::Function(function, a) => Node::Function(function, value(a)),
            Self::Root(a, index) => Node::Root(value(a), index),
            Self::AnyPower(a, b) => Node::AnyPower(value(a), value(b)),
            Self::Negative(a) => Node::Negative(value(a)),
            Self::Sum(a, b) => Node::Sum(value(a), value(b)),
            Self::Product(a, b) => Node::Product(value(a), value(b)),
            Self::Power(a, exponent) => Node::Power(value(a), exponent),
        }
    }
}

/// A node, and what can be told of it without multiplying it out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub node: Node,
    /// The index of its sign in the source.
    pub place: usize,
    /// An upper bound on its degree.
    pub degree: u64,
    /// An upper bound on the number of its terms.
    pub terms: f64,
    /// log₂ of the number of its terms before like ones are collected.
    pub spread: f64,
    /// About the bits of its longest coefficient.
    pub bits: f64,
    /// Whether no part of it may be irrational.
    pub is_rational: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    entries: Vec<Entry>,
    ids: HashMap<Node, Id>,
    numbers: Vec<Number>,
    spellings: HashMap<String, usize>,
    /// Copies of entries, which count as operations.
    reserved: usize,
}

impl std::ops::Index<Id> for Graph {
    type Output = Entry;
    fn index(&self, id: Id) -> &Entry {
        &self.entries[id]
    }
}

impl Graph {
    pub fn number(&self, index: usize) -> &Number {
        &self.numbers[index]
    }

    /// All nodes, each after its operands.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.entries.iter().map(|entry| entry.node)
    }

    /// The node for a decimal number.
    pub fn add_number(&mut self, spelling: &str, place: usize) -> Result<Id, Fault> {
        if !self.spellings.contains_key(spelling) {
            let number =
                Number::parse(spelling).map_err(|cause| Fault::about(place, spelling, cause))?;
            self.spellings.insert(spelling.into(), self.numbers.len());
            self.numbers.push(number);
        }
        self.add(Node::Number(self.spellings[spelling]), place)
    }

    /// A new node for a number that was computed.
    pub fn add_value(&mut self, number: Number, place: usize) -> Result<Id, Fault> {
        self.numbers.push(number);
        self.add(Node::Number(self.numbers.len() - 1), place)
    }

    /// The node for an operation, which may exist already.
    pub fn add(&mut self, node: Node, place: usize) -> Result<Id, Fault> {
        checkpoint(NODE_WORK);
        let key = match node {
            Node::Power(a, 1) => return Ok(a),
            Node::Sum(a, b) => Node::Sum(a.min(b), a.max(b)),
            Node::Product(a, b) => Node::Product(a.min(b), a.max(b)),
            other => other,
        };
        if let Some(&id) = self.ids.get(&key) {
            return Ok(id);
        }
        let mut is_rational = !node.is_irrational();
        let operands = node.map(|id| {
            is_rational &= self[id].is_rational;
            self[id]
        });
        let (degree, terms, bits) = match operands {
            Node::Number(index) => {
                let a = self.numbers[index].to_fraction();
                (
                    0,
                    1.0,
                    (a.numerator.bits() + a.denominator.bits() + 4 * a.tens.unsigned_abs()) as f64,
                )
            }
            Node::Variable => (1, 1.0, 0.0),
            Node::ImaginaryUnit | Node::Pi => (0, 1.0, 1.0),
            Node::SquareRoot(a) | Node::Reciprocal(a) | Node::Function(_, a) | Node::Root(a, _) => {
                (0, 1.0, 2.0 * a.bits)
            }
            Node::AnyPower(a, b) => (0, 1.0, 2.0 * (a.bits + b.bits)),
            Node::Negative(a) => (a.degree, a.terms, a.bits),
            Node::Sum(a, b) if a.degree + b.degree == 0 => (0, 1.0, a.bits + b.bits + 1.0),
            Node::Sum(a, b) => {
                (a.degree.max(b.degree), a.terms + b.terms, a.bits.max(b.bits) + 1.0)
            }
            Node::Product(a, b) => (a.degree + b.degree, a.terms * b.terms, a.bits + b.bits),
            Node::Power(a, exponent) => {
                let times = exponent as f64;
                (
                    a.degree.saturating_mul(exponent),
                    (times + 1.0).powf(a.terms - 1.0),
                    a.bits * times,
                )
            }
        };
        let spread = match operands {
            _ if degree == 0 => 0.0,
            Node::Negative(a) => a.spread,
            Node::Sum(a, b) => {
                a.spread.max(b.spread) + (1.0 + (-(a.spread - b.spread).abs()).exp2()).log2()
            }
            Node::Product(a, b) => a.spread + b.spread,
            Node::Power(a, exponent) => a.spread * exponent as f64,
            _ => 0.0,
        };
        if degree > MAX_DEGREE {
            return Err(Fault::new(
                place,
                "the degree is above the limit of 2^31; use lower powers",
            ));
        }
        self.reserve(0, place)?;
        let terms = terms.min(degree as f64 + 1.0);
        self.ids.insert(key, self.entries.len());
        self.entries.push(Entry { node, place, degree, terms, spread, bits, is_rational });
        Ok(self.entries.len() - 1)
    }

    /// Counts so many operations that make no node, and checks that there is room for one more.
    pub fn reserve(&mut self, count: usize, place: usize) -> Result<(), Fault> {
        self.reserved = self.reserved.saturating_add(count);
        let has_room = self.reserved < MAX_NODES - self.entries.len();
        has_room.then_some(()).ok_or_else(|| Fault::certain(place, TOO_LONG))
    }

    /// The nodes that `root` is made of, itself included, and how often each is an operand among them.
    pub fn parts(&self, root: Id) -> BTreeMap<Id, usize> {
        let (mut waiting, mut parts) = (BTreeMap::from([(root, 0)]), Vec::new());
        // From the top down, each node has all its uses when its turn comes, and few are waiting.
        while let Some((id, uses)) = waiting.pop_last() {
            checkpoint(NODE_WORK);
            self[id].node.map(|operand| *waiting.entry(operand).or_default() += 1);
            parts.push((id, uses));
        }
        parts.into_iter().rev().collect()
    }

    /// Whether a node has a long list of terms written out in it, which is no shorter as a formula.
    pub fn is_list(&self, root: Id) -> bool {
        let is_term =
            |id: &Id| matches!(self[*id].node, Node::Power(a, _) if self[a].node == Node::Variable);
        self.parts(root).into_keys().filter(is_term).count() > LONG_LIST
    }

    /// Applies `step` to each part of `root` in turn, with its place. No value is kept after its last use.
    pub fn evaluate<V: Clone, E>(
        &self,
        root: Id,
        mut step: impl FnMut(Node<V>, usize) -> Result<V, E>,
    ) -> Result<V, E> {
        let (ids, mut uses): (Vec<_>, Vec<_>) = self.parts(root).into_iter().unzip();
        let place = |operand: Id| ids.partition_point(|&id| id < operand);
        // A linear part waits for its first use, or else all denominators of a long sum would be held at once.
        let mut turns = vec![root; ids.len()];
        for (own, &id) in ids.iter().enumerate().rev() {
            checkpoint(NODE_WORK);
            turns[own] = if self[id].degree > 1 { id } else { turns[own] };
            self[id].node.map(place).map(|operand| turns[operand] = turns[operand].min(turns[own]));
        }
        let mut order = Vec::from_iter(0..ids.len());
        order.sort_by_key(|&own| turns[own]);
        let mut values: Vec<Option<V>> = vec![None; ids.len()];
        for own in order {
            checkpoint(NODE_WORK);
            let operands = self[ids[own]].node.map(place).map(|operand| {
                uses[operand] -= 1;
                let value = if uses[operand] == 0 {
                    values[operand].take()
                } else {
                    values[operand].clone()
                };
                value.expect("operands come first")
            });
            values[own] = Some(step(operands, self[ids[own]].place)?);
        }
        Ok(values.pop().flatten().expect("the root comes last"))
    }

    /// The factors that a product of powers is written with, and their exponents; and whether a minus is left over.
    pub fn factors(&self, root: Id) -> (BTreeMap<Id, u64>, bool) {
        let (mut waiting, mut factors) = (BTreeMap::from([(root, 1u64)]), BTreeMap::new());
        let mut is_negative = false;
        // From the top down, so that a shared node is opened once. The limit on the degree bounds the exponents.
        while let Some((id, exponent)) = waiting.pop_last() {
            checkpoint(NODE_WORK);
            let mut open = |operand: Id, times: u64| {
                let sum = waiting.entry(operand).or_default();
                *sum = sum.saturating_add(exponent.saturating_mul(times));
            };
            match self[id].node {
                Node::Product(a, b) if self[id].degree > 0 => {
                    [a, b].into_iter().for_each(|a| open(a, 1))
                }
                Node::Power(a, times) if self[id].degree > 0 => open(a, times),
                Node::Negative(a) if self[id].degree > 0 => {
                    is_negative ^= exponent % 2 == 1;
                    open(a, 1);
                }
                _ => drop(factors.insert(id, exponent)),
            }
        }
        (factors, is_negative)
    }
}
