//! The factors that the operations of a formula show: those of its products and powers, and those that the two
//! terms of a sum have in common.
//!
//! The formula is run on products of powers of its own sums. Two sums are the same only if their operations and exact
//! constants are. A product adds exponents, and a sum keeps the powers that its terms share, by the distributive law.
//! So the factors multiply to the formula, up to a constant.

use super::Program;
use super::record::{Operation, Record};
use crate::arithmetic::{Algebra, Claim, RoundedConstant, WithConstants, in_default_mode};
use num_complex::Complex64;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

/// The most instructions of a formula whose factors are sought, and the bytes that each takes meanwhile.
const MAX_LENGTH: usize = 1 << 16;
const BYTES_EACH: usize = 512;
/// The most operations of all factors together. Each has its own copy of what they share.
const MAX_FACTOR_OPERATIONS: usize = 1 << 21;
/// Taking factors out of sums may take so many new operations for each instruction.
const OPERATIONS_EACH: usize = 16;
/// The first nodes of a trace.
const VARIABLE: u32 = 0;
const ZERO: u32 = 1;
const ONE: u32 = 2;

/// A factor of a formula that is not constant, and its exponent.
pub struct WrittenFactor {
    pub program: Arc<Program>,
    pub power: u64,
}

impl WrittenFactor {
    pub fn degree(&self) -> u64 {
        self.program.shape().degree_bound
    }
}

impl Program {
    /// Whether it is written with a power of a sum as a factor.
    pub(crate) fn shows_power(&self) -> bool {
        self.traced(|_, value| Some(value.powers.iter().any(|power| power.exponent > 1)))
    }

    /// Factors whose powers multiply to a constant multiple of the formula. They may share roots, and have multiple
    /// ones. There are none unless two are sums or one is repeated, and each has a known degree.
    pub(crate) fn written_factors(&self) -> Vec<WrittenFactor> {
        self.traced(|trace, value| {
            let room = Cell::new(MAX_FACTOR_OPERATIONS);
            let factor = |&Power { sum, exponent }: &Power| {
                let record = trace.record_of(sum);
                room.set(room.get().checked_sub(record.nodes.len())?);
                let program = Program::new(record).ok()?;
                program.checked_shape().ok().filter(|shape| shape.is_degree_sharp)?;
                Some(WrittenFactor { program: program.into(), power: exponent })
            };
            let mut factors = value.powers.iter().map(factor).collect::<Option<Vec<_>>>()?;
            factors.retain(|factor| factor.degree() > 0);
            if factors.len() < 2 && factors.iter().all(|factor| factor.power == 1) {
                return None;
            }
            let monomial = factor(&Power { sum: value.monomial, exponent: 1 })?;
            factors.extend((monomial.degree() > 0).then_some(monomial));
            Some(factors)
        })
    }

    fn traced<V: Default>(&self, look: impl FnOnce(&Trace, &Factored) -> Option<V>) -> V {
        let job = || {
            let _claim = Claim::of(BYTES_EACH * self.length);
            let trace = RefCell::new(Trace::new(OPERATIONS_EACH * (self.length + 64)));
            let value = self.value_at(Factored::monomial(&trace, VARIABLE));
            look(&trace.borrow(), &value)
        };
        (self.length <= MAX_LENGTH).then(|| in_default_mode(job)).flatten().unwrap_or_default()
    }
}

/// A record in which operations that are written alike are one node.
struct Trace {
    record: Record,
    nodes: HashMap<Operation, u32>,
    /// The nodes of the constants, by the bits of their nearest `Complex64`.
    constants: HashMap<[u64; 2], Vec<u32>>,
    /// How many more operations may go into taking factors out of sums.
    spare: usize,
}

impl Trace {
    fn new(spare: usize) -> Self {
        let (nodes, constants) = (HashMap::new(), HashMap::new());
        let mut trace = Self { record: Record::default(), nodes, constants, spare };
        trace.node(Operation::Variable);
        trace.constant(Complex64::ZERO, None);
        trace.constant(Complex64::ONE, None);
        trace
    }

    fn node(&mut self, operation: Operation) -> u32 {
        *self.nodes.entry(operation).or_insert_with(|| {
            self.record.nodes.push(operation);
            self.record.nodes.len() as u32 - 1
        })
    }

    /// The node of a float, or of the `exact` constant that it is nearest to.
    fn constant(&mut self, near: Complex64, exact: Option<&Arc<RoundedConstant>>) -> u32 {
        let record = &mut self.record;
        let alike =
            self.constants.entry([near.re, near.im].map(|x| (x + 0.0).to_bits())).or_default();
        let is_same = |node: &&u32| match record.nodes[**node as usize] {
            Operation::Exact(index) => exact == Some(&record.exact[index as usize]),
            _ => exact.is_none(),
        };
        alike.iter().find(is_same).copied().unwrap_or_else(|| {
            alike.push(record.nodes.len() as u32);
            let operation = add_constant(record, near, exact);
            record.nodes.push(operation);
            record.nodes.len() as u32 - 1
        })
    }

    fn product(&mut self, a: u32, b: u32) -> u32 {
        match (a, b) {
            (ONE, other) | (other, ONE) => other,
            _ => self.node(Operation::Product(a.min(b), a.max(b))),
        }
    }

    fn sum(&mut self, a: u32, b: u32) -> u32 {
        self.node(Operation::Sum(a.min(b), a.max(b)))
    }

    /// The node for a value without the `common` powers, which must divide it.
    fn cofactor(&mut self, value: &Factored, common: &[Power]) -> u32 {
        value.powers.iter().fold(value.monomial, |product, &Power { sum, exponent }| {
            let left = exponent - exponent_in(common, sum);
            let power = (0..u64::BITS - left.leading_zeros()).rev().fold(ONE, |power, bit| {
                let square = self.product(power, power);
                if left >> bit & 1 == 1 { self.product(square, sum) } else { square }
            });
            self.product(product, power)
        })
    }

    /// The record of one node, with only what that depends on.
    fn record_of(&self, result: u32) -> Record {
        let (mut needed, mut waiting) = (BTreeSet::from([VARIABLE]), vec![result]);
        while let Some(node) = waiting.pop() {
            match self.record.nodes[node as usize] {
                _ if !needed.insert(node) => {}
                Operation::Negative(a) => waiting.push(a),
                Operation::Sum(a, b)
                | Operation::Difference(a, b)
                | Operation::Product(a, b)
                | Operation::Quotient(a, b) => waiting.extend([a, b]),
                Operation::Variable | Operation::Constant(_) | Operation::Exact(_) => {}
            }
        }
        let places: BTreeMap<u32, u32> = needed.into_iter().zip(0..).collect();
        let (mut record, whole) = (Record::default(), &self.record);
        for &node in places.keys() {
            let operation = match whole.nodes[node as usize] {
                Operation::Variable => Operation::Variable,
                Operation::Constant(k) => {
                    add_constant(&mut record, whole.constants[k as usize], None)
                }
                Operation::Exact(k) => {
                    add_constant(&mut record, Complex64::ZERO, Some(&whole.exact[k as usize]))
                }
                Operation::Negative(a) => Operation::Negative(places[&a]),
                Operation::Sum(a, b) => Operation::Sum(places[&a], places[&b]),
                Operation::Difference(a, b) => Operation::Difference(places[&a], places[&b]),
                Operation::Product(a, b) => Operation::Product(places[&a], places[&b]),
                Operation::Quotient(a, b) => Operation::Quotient(places[&a], places[&b]),
            };
            record.nodes.push(operation);
        }
        record.result = places[&result];
        record
    }
}

/// Adds the exact constant to a record or, if there is none, the float.
fn add_constant(
    record: &mut Record,
    float: Complex64,
    exact: Option<&Arc<RoundedConstant>>,
) -> Operation {
    if let Some(exact) = exact {
        record.exact.push(exact.clone());
        return Operation::Exact(record.exact.len() as u32 - 1);
    }
    record.constants.push(float);
    Operation::Constant(record.constants.len() as u32 - 1)
}

#[derive(Clone, Copy)]
struct Power {
    /// The node of the base.
    sum: u32,
    exponent: u64,
}

fn exponent_in(powers: &[Power], sum: u32) -> u64 {
    powers.binary_search_by_key(&sum, |power| power.sum).map_or(0, |place| powers[place].exponent)
}

/// The value of a node, which equals `monomial` times the `powers`.
#[derive(Clone)]
struct Factored<'a> {
    trace: &'a RefCell<Trace>,
    node: u32,
    monomial: u32,
    /// In the order of their bases, which all differ.
    powers: Rc<[Power]>,
}

impl<'a> Factored<'a> {
    fn monomial(trace: &'a RefCell<Trace>, node: u32) -> Self {
        Self { trace, node, monomial: node, powers: Rc::new([]) }
    }

    /// A value whose factors are not followed.
    fn whole(&self, node: u32) -> Self {
        Self { node, monomial: ONE, powers: Rc::new([Power { sum: node, exponent: 1 }]), ..*self }
    }

    fn times(&self, other: &Self) -> Self {
        let mut trace = self.trace.borrow_mut();
        let node = trace.product(self.node, other.node);
        let monomial = trace.product(self.monomial, other.monomial);
        match joined(&self.powers, &other.powers) {
            Some(powers) => Self { node, monomial, powers, ..*self },
            None => self.whole(node),
        }
    }
}

/// The powers of a product, unless an exponent overflows.
fn joined(a: &Rc<[Power]>, b: &Rc<[Power]>) -> Option<Rc<[Power]>> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.is_empty() {
        return Some(long.clone());
    }
    let mut powers = long.to_vec();
    for &power in short.iter() {
        match powers.binary_search_by_key(&power.sum, |power| power.sum) {
            Ok(k) => powers[k].exponent = powers[k].exponent.checked_add(power.exponent)?,
            Err(k) => powers.insert(k, power),
        }
    }
    Some(powers.into())
}

impl Algebra for Factored<'_> {
    fn lift(&self, value: Complex64) -> Self {
        Self::monomial(self.trace, self.trace.borrow_mut().constant(value, None))
    }
    fn negated(&self) -> Self {
        let [node, monomial] = [self.node, self.monomial]
            .map(|node| self.trace.borrow_mut().node(Operation::Negative(node)));
        Self { node, monomial, ..self.clone() }
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        let (a, b) =
            if self.powers.len() < other.powers.len() { (self, other) } else { (other, self) };
        if a.node == ZERO || b.node == ZERO {
            return if a.node == ZERO { b } else { a }.clone();
        }
        let shared = |power: &Power| {
            let exponent = power.exponent.min(exponent_in(&b.powers, power.sum));
            (exponent > 0).then_some(Power { exponent, ..*power })
        };
        let common: Rc<[Power]> = a.powers.iter().filter_map(shared).collect();
        let mut trace = self.trace.borrow_mut();
        let node = trace.sum(a.node, b.node);
        if common.is_empty() || trace.spare < b.powers.len() {
            return self.whole(node);
        }
        trace.spare -= b.powers.len();
        let [a, b] = [a, b].map(|term| trace.cofactor(term, &common));
        let rest = self.whole(trace.sum(a, b));
        joined(&common, &rest.powers).map_or(self.whole(node), |powers| Self {
            node,
            powers,
            ..rest
        })
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}

impl WithConstants for Factored<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        Self::monomial(self.trace, self.trace.borrow_mut().constant(constant.high, Some(constant)))
    }
}
