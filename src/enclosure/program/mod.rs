//! A formula as straight-line code, which runs on any algebra.
//!
//! The accumulator stays in vector registers, and decoding an instruction overlaps with the
//! arithmetic. So a user's formula needs no inlining to be fast, and all kernels are compiled once,
//! in this crate. And the search and the proof are sure to see one and the same polynomial.

mod compile;
mod dispatch;
mod escape;
mod form;
mod kernels;
mod record;
#[cfg(test)]
mod tests;
mod values;

use super::Formula;
use crate::arithmetic::{Algebra, Ball, ComplexOps, LeadingTerms, Outlined, in_default_mode};
use crate::support::Error;
use num_complex::Complex64;

/// The most values that a formula may need at once. Each takes up to 512 bytes on every thread.
const MAX_SLOTS: usize = 1 << 16;

/// Where an instruction finds a value.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Operand {
    Variable,
    Slot(u32),
    Constant(u32),
}

/// One step. The accumulator is the first operand and takes the result.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Instruction {
    Load(Operand),
    Store(u32),
    Negate,
    Add(Operand),
    Subtract(Operand),
    MultiplyAdd { factor: Operand, addend: Operand },
    SquareAdd { addend: Operand, times: u32 },
}

/// A run of instructions, after which the search checks whether the accumulator has escaped.
#[derive(Clone, Debug)]
struct Stage {
    code: Vec<Instruction>,
    /// The power to which the later stages raise a huge accumulator.
    remaining_power: f64,
}

impl Stage {
    /// Joins equal squarings into one instruction.
    fn new(code: &[Instruction], remaining_power: f64) -> Self {
        let mut code = code.to_vec();
        code.dedup_by(|next, kept| match (*next, kept) {
            (
                Instruction::SquareAdd { addend: a, .. },
                Instruction::SquareAdd { addend, times },
            ) if a == *addend => {
                *times += 1;
                true
            }
            _ => false,
        });
        Self { code, remaining_power }
    }
}

/// A recorded and compiled [`Formula`].
#[derive(Clone, Debug)]
pub struct Program {
    stages: Vec<Stage>,
    constants: Vec<Complex64>,
    /// At least 1, and the size of every constant.
    largest_constant: f64,
    slots: usize,
    /// The number of instructions.
    length: usize,
}

/// What the leading and trailing terms of a program prove about its polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The degree is at most this, unless it is `u64::MAX`.
    pub degree_bound: u64,
    /// Whether the degree is known to equal that bound.
    pub is_degree_sharp: bool,
    /// The polynomial vanishes at 0 to at least this order.
    pub zero_order: u64,
    /// Whether the term of that order is known to be present.
    pub is_zero_order_sharp: bool,
}

impl Program {
    pub(crate) fn record(formula: &impl Formula) -> Result<Self, Error> {
        let record = in_default_mode(|| record::Record::of(formula))?;
        let program = in_default_mode(|| Self::new(&record));
        if program.slots > MAX_SLOTS { Err(Error::FormulaTooLarge) } else { Ok(program) }
    }

    fn new(record: &record::Record) -> Self {
        let compile::Compiled { code, cuts, constants, slots } = compile::compile(record);
        let largest_constant = constants.iter().map(|c| c.l1_norm()).fold(1.0, f64::max);
        let stages = escape::stages(&code, &cuts, &constants);
        let length = stages.iter().map(|stage| stage.code.len()).sum();
        Self { stages, constants, largest_constant, slots, length }
    }

    /// Whether every constant is real, and so the polynomial too.
    pub(crate) fn is_real(&self) -> bool {
        in_default_mode(|| self.constants.iter().all(|constant| constant.im == 0.0))
    }

    /// The number of instructions.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// Whether ball arithmetic shows that p(1) ≠ 0.
    pub(crate) fn is_non_zero_at_one(&self) -> bool {
        let Outlined(value) = self.value_at(Outlined(Ball::point(Complex64::ONE)));
        value.center.modulus_below() > value.radius
    }

    pub(crate) fn shape(&self) -> Shape {
        let at_infinity = self.value_at(LeadingTerms::power(-1));
        let at_zero = self.value_at(LeadingTerms::power(1));
        let saturated = |order: i128| u64::try_from(order.max(0)).unwrap_or(u64::MAX);
        Shape {
            degree_bound: saturated(-at_infinity.order()),
            is_degree_sharp: at_infinity.is_sharp(),
            zero_order: saturated(at_zero.order()),
            is_zero_order_sharp: at_zero.is_sharp(),
        }
    }

    /// p(z), once.
    #[inline(never)]
    pub(crate) fn value_at<A: Algebra>(&self, z: A) -> A {
        self.run(z, &mut Vec::new())
    }

    /// p(z). `slots` is scratch space, which can serve for many calls.
    #[inline(always)]
    fn run<A: Algebra>(&self, z: A, slots: &mut Vec<A>) -> A {
        let mut accumulator = self.start(&z, slots);
        for stage in &self.stages {
            accumulator = self.run_stage(stage, accumulator, &z, slots);
        }
        accumulator
    }

    /// Prepares the slots, and returns the first value of the accumulator.
    #[inline(always)]
    fn start<A: Algebra>(&self, z: &A, slots: &mut Vec<A>) -> A {
        if slots.len() < self.slots {
            *slots = vec![z.clone(); self.slots];
        }
        z.clone()
    }

    #[inline(always)]
    fn run_stage<A: Algebra>(&self, stage: &Stage, mut value: A, z: &A, slots: &mut [A]) -> A {
        for &instruction in &stage.code {
            match instruction {
                Instruction::Load(operand) => value = self.fetch(operand, z, slots),
                Instruction::Store(slot) => slots[slot as usize] = value.clone(),
                Instruction::Negate => value = value.negated(),
                Instruction::Add(addend) => value = value.plus(&self.fetch(addend, z, slots)),
                Instruction::Subtract(term) => {
                    value = value.plus(&self.fetch(term, z, slots).negated())
                }
                Instruction::MultiplyAdd { factor, addend } => {
                    value = value
                        .times_plus(&self.fetch(factor, z, slots), &self.fetch(addend, z, slots));
                }
                Instruction::SquareAdd { addend, times } => {
                    let addend = self.fetch(addend, z, slots);
                    for _ in 0..times {
                        value = value.square_plus(&addend);
                    }
                }
            }
        }
        value
    }

    #[inline(always)]
    fn fetch<A: Algebra>(&self, operand: Operand, z: &A, slots: &[A]) -> A {
        match operand {
            Operand::Variable => z.clone(),
            Operand::Slot(slot) => slots[slot as usize].clone(),
            Operand::Constant(index) => z.lift(self.constants[index as usize]),
        }
    }
}
