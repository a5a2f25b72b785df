//! A program as a linear recurrence, if it is one.
//!
//! Each *value* of such a recurrence is a sum of earlier ones, with factors αx + β. Value 0 is the constant 1. The
//! form is made by running the program on an algebra that writes down a row whenever it cannot keep a result as one
//! such summand.

use super::Program;
use crate::arithmetic::{Algebra, Claim, RoundedConstant, WithConstants, checkpoint};
use num_complex::Complex64;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// A row of at most so many summands is merged into the only row that uses it.
const SHORT_ROW: usize = 3;

/// `slope`·x + `offset`, where `None` is exactly 0.
#[derive(Clone)]
pub(super) struct Affine<C> {
    pub slope: Option<C>,
    pub offset: Option<C>,
}

pub(super) fn sum<C: Algebra>(a: &Option<C>, b: &Option<C>) -> Option<C> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.plus(b)),
        _ => a.as_ref().or(b.as_ref()).cloned(),
    }
}

pub(super) fn product<C: Algebra>(a: &Option<C>, b: &Option<C>) -> Option<C> {
    let (a, b) = (a.as_ref()?, b.as_ref()?);
    Some(a.times_plus(b, &a.lift(Complex64::ZERO)))
}

impl<C: Algebra> Affine<C> {
    fn is_zero(&self) -> bool {
        self.slope.is_none() && self.offset.is_none()
    }

    fn plus(&self, other: &Self) -> Self {
        Self { slope: sum(&self.slope, &other.slope), offset: sum(&self.offset, &other.offset) }
    }

    /// The product, unless it has a square of x.
    fn times(&self, other: &Self) -> Option<Self> {
        (self.slope.is_none() || other.slope.is_none()).then(|| Self {
            slope: sum(&product(&self.slope, &other.offset), &product(&self.offset, &other.slope)),
            offset: product(&self.offset, &other.offset),
        })
    }
}

#[derive(Clone)]
pub(super) struct Summand<C> {
    pub factor: Affine<C>,
    pub value: usize,
}

/// Row k is the sum that gives value k, with its summands in the order of their values. The last is the polynomial.
/// Row 0 is empty, and so are those that nothing uses.
pub(super) type Rows<C> = Vec<Vec<Summand<C>>>;

impl Program {
    /// The rows, with constants in the algebra of `one`.
    pub(super) fn linear_rows<C: WithConstants>(&self, one: C) -> Option<Rows<C>> {
        let _claim = Claim::of(self.length * (size_of::<Summand<C>>() + size_of::<Vec<C>>()));
        let writer =
            Writer { rows: RefCell::new(vec![Vec::new()]), is_linear: Cell::new(true), one };
        let x =
            Summand { factor: Affine { slope: Some(writer.one.clone()), offset: None }, value: 0 };
        let result = self.value_at(Traced { writer: &writer, summand: x }).summand;
        let mut rows = writer.rows.into_inner();
        rows.push(vec![result]);
        writer.is_linear.get().then(|| merged(rows))
    }
}

/// The same values with fewer and longer rows.
fn merged<C: Algebra>(mut rows: Rows<C>) -> Rows<C> {
    let mut uses = vec![0u32; rows.len()];
    uses[rows.len() - 1] = 1;
    for (index, row) in rows.iter_mut().enumerate().rev() {
        if uses[index] == 0 {
            row.clear();
        }
        row.iter().for_each(|summand| uses[summand.value] += 1);
    }
    for index in 1..rows.len() {
        checkpoint(200);
        let mut row = Vec::with_capacity(2);
        for outer in std::mem::take(&mut rows[index]) {
            let inner = &mut rows[outer.value];
            let times = |it: &Summand<C>| {
                Some(Summand { factor: it.factor.times(&outer.factor)?, value: it.value })
            };
            let is_private = outer.value > 0 && uses[outer.value] == 1 && inner.len() <= SHORT_ROW;
            match is_private.then(|| inner.iter().map(times).collect::<Option<Vec<_>>>()).flatten()
            {
                Some(summands) => {
                    *inner = Vec::new();
                    row.extend(summands);
                }
                None => row.push(outer),
            }
        }
        row.sort_by_key(|summand| summand.value);
        row.dedup_by(|next, kept| {
            if next.value == kept.value {
                kept.factor = kept.factor.plus(&next.factor);
            }
            next.value == kept.value
        });
        rows[index] = row;
    }
    rows
}

struct Writer<C> {
    rows: RefCell<Rows<C>>,
    is_linear: Cell<bool>,
    one: C,
}

#[derive(Clone)]
struct Traced<'a, C> {
    writer: &'a Writer<C>,
    summand: Summand<C>,
}

impl<C: Algebra> Traced<'_, C> {
    fn with(&self, factor: Affine<C>, value: usize) -> Self {
        Self { writer: self.writer, summand: Summand { factor, value } }
    }

    fn constant(&self, offset: Option<C>) -> Self {
        self.with(Affine { slope: None, offset }, 0)
    }

    /// `factor` times the new value that is the sum of a row.
    fn of_row(&self, factor: Affine<C>, row: Vec<Summand<C>>) -> Self {
        let rows = &mut *self.writer.rows.borrow_mut();
        rows.push(row);
        self.with(factor, rows.len() - 1)
    }

    fn times(&self, other: &Self) -> Self {
        let (a, b) = (&self.summand, &other.summand);
        let (long, short) = if b.value == 0 { (a, b) } else { (b, a) };
        if short.value > 0 || !self.writer.is_linear.get() {
            self.writer.is_linear.set(false);
            return self.constant(None);
        }
        match long.factor.times(&short.factor) {
            Some(factor) if factor.is_zero() => self.constant(None),
            Some(factor) => self.with(factor, long.value),
            None => self.of_row(short.factor.clone(), vec![long.clone()]),
        }
    }
}

impl<C: Algebra> Algebra for Traced<'_, C> {
    fn lift(&self, value: Complex64) -> Self {
        self.constant((value != Complex64::ZERO).then(|| self.writer.one.lift(value)))
    }
    fn negated(&self) -> Self {
        let Summand { factor: Affine { slope, offset }, value } = &self.summand;
        self.with(
            Affine {
                slope: slope.as_ref().map(C::negated),
                offset: offset.as_ref().map(C::negated),
            },
            *value,
        )
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        let (a, b) = (&self.summand, &other.summand);
        if a.factor.is_zero() || !self.writer.is_linear.get() {
            other.clone()
        } else if b.factor.is_zero() {
            self.clone()
        } else if a.value == b.value {
            self.with(a.factor.plus(&b.factor), a.value)
        } else {
            self.of_row(
                Affine { slope: None, offset: Some(self.writer.one.clone()) },
                vec![a.clone(), b.clone()],
            )
        }
    }
    #[inline(never)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}

impl<C: WithConstants> WithConstants for Traced<'_, C> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        self.constant(Some(self.writer.one.lift_exact(constant)))
    }
}
