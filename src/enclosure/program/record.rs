//! The ring that records a formula as a list of operations.

use crate::arithmetic::{Ring, Sealed};
use crate::enclosure::Formula;
use crate::support::{Error, check_finite};
use num_complex::Complex64;
use std::cell::RefCell;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// The most operations that a formula may take.
const MAX_OPERATIONS: usize = 1 << 24;

/// One operation. Its operands are the indices of earlier ones.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Variable,
    /// An index into the constants.
    Constant(u32),
    Negative(u32),
    Sum(u32, u32),
    Difference(u32, u32),
    Product(u32, u32),
}

/// A recorded formula.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub nodes: Vec<Operation>,
    pub constants: Vec<Complex64>,
    pub result: u32,
}

impl Record {
    pub fn of(formula: &impl Formula) -> Result<Self, Error> {
        let record = RefCell::new(Self { nodes: vec![Operation::Variable], ..Self::default() });
        let result = formula.evaluate(Term { record: &record, node: 0 }).node;
        let record = Self { result, ..record.into_inner() };
        if record.nodes.len() > MAX_OPERATIONS {
            return Err(Error::FormulaTooLarge);
        }
        check_finite(&record.constants)?;
        Ok(record)
    }
}

/// A value of the formula: the operation that produced it.
#[derive(Clone, Copy)]
struct Term<'a> {
    record: &'a RefCell<Record>,
    node: u32,
}

impl Term<'_> {
    fn push(self, node: Operation) -> Self {
        let nodes = &mut self.record.borrow_mut().nodes;
        if nodes.len() <= MAX_OPERATIONS {
            nodes.push(node);
        }
        Self { node: nodes.len() as u32 - 1, ..self }
    }
}

impl Sealed for Term<'_> {}

impl Ring for Term<'_> {
    fn constant(self, value: impl Into<Complex64>) -> Self {
        let value = value.into();
        let index = self.record.borrow().constants.len();
        if index <= MAX_OPERATIONS {
            self.record.borrow_mut().constants.push(value);
        }
        self.push(Operation::Constant(index as u32))
    }
}

impl Neg for Term<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.push(Operation::Negative(self.node))
    }
}

impl Add for Term<'_> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.push(Operation::Sum(self.node, other.node))
    }
}

impl Sub for Term<'_> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.push(Operation::Difference(self.node, other.node))
    }
}

impl Mul for Term<'_> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.push(Operation::Product(self.node, other.node))
    }
}

macro_rules! with_constants {
    ($($constant:ty),+) => {$(
        impl Add<$constant> for Term<'_> {
            type Output = Self;
            fn add(self, value: $constant) -> Self {
                self.add(self.constant(value))
            }
        }
        impl Sub<$constant> for Term<'_> {
            type Output = Self;
            fn sub(self, value: $constant) -> Self {
                self.add(-value)
            }
        }
        impl Mul<$constant> for Term<'_> {
            type Output = Self;
            fn mul(self, value: $constant) -> Self {
                self.mul(self.constant(value))
            }
        }
    )+};
}
with_constants!(f64, Complex64);

macro_rules! assignments {
    ($($assign_trait:ident $assign:ident $trait:ident $method:ident),+) => {$(
        impl<Operand> $assign_trait<Operand> for Term<'_>
        where
            Self: $trait<Operand, Output = Self>,
        {
            fn $assign(&mut self, operand: Operand) {
                *self = self.$method(operand);
            }
        }
    )+};
}
assignments!(AddAssign add_assign Add add, SubAssign sub_assign Sub sub, MulAssign mul_assign Mul mul);
