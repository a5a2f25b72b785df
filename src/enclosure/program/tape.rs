//! A program as a list of operations w = ab + c on numbered registers, for p or for p′.
//!
//! The covariance of two values can be kept only if each has a name, which the accumulator lacks. A tape is
//! made by running the program on an algebra that writes down what it is asked to do.

use super::Program;
use crate::arithmetic::{Algebra, Claim, Dual, RoundedConstant, WithConstants, checkpoint};
use crate::support::{push_sparingly, reserved_bytes};
use num_complex::Complex64;
use std::cell::RefCell;
use std::sync::Arc;

/// Where an operand comes from. Register 0 holds the variable at the start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Zero,
    One,
    Register(u32),
    Constant(u32),
    Exact(u32),
}

/// The operation `factors[0]`·a·b + `factors[1]`·c, whose factors are ±1, ±2 or ±4.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub target: u32,
    pub operands: [Source; 3],
    pub factors: [i8; 2],
}

/// Operations whose last gives the result. There is at least one.
#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    pub steps: Vec<Step>,
    pub constants: Vec<Complex64>,
    pub exact: Vec<Arc<RoundedConstant>>,
    pub registers: usize,
}

impl Tape {
    /// The tapes for p and for p′.
    pub fn pair(program: &Program) -> [Self; 2] {
        [
            Self::of(&|z| program.value_at(z)),
            Self::of(&|z| program.value_at(Dual::variable(z)).slope),
        ]
    }

    fn of(function: &dyn Fn(Traced) -> Traced) -> Self {
        let (tape, claim) = (RefCell::default(), RefCell::default());
        let result =
            function(Traced { tape: &tape, claim: &claim, source: Source::Register(0), factor: 1 });
        result.step(&result.with(Source::One), &result.with(Source::Zero));
        let mut tape: Self = tape.into_inner();
        tape.share_registers();
        tape.steps.shrink_to_fit();
        drop(claim);
        Claim::of(tape.bytes()).keep();
        tape
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + reserved_bytes(&self.constants) + reserved_bytes(&self.exact)
    }

    /// Drops unused steps, and lets values share a register unless they are needed at the same time. Until
    /// then, step k writes register k + 1.
    fn share_registers(&mut self) {
        // Going backwards, a value gets its register at its last use, and frees it where it is made.
        let mut places: Vec<Option<u32>> = vec![None; self.steps.len() + 1];
        let (mut free, mut count) = (Vec::new(), 2);
        (places[0], places[self.steps.len()]) = (Some(0), Some(1));
        for step in self.steps.iter_mut().rev() {
            checkpoint(10);
            let Some(target) = places[step.target as usize] else {
                step.target = 0;
                continue;
            };
            step.target = target;
            free.push(target);
            for operand in &mut step.operands {
                if let Source::Register(value) = operand {
                    *value = *places[*value as usize].get_or_insert_with(|| {
                        free.pop().unwrap_or_else(|| {
                            count += 1;
                            count - 1
                        })
                    });
                }
            }
        }
        self.steps.retain(|step| step.target != 0);
        self.registers = count as usize;
    }
}

/// `factor` times an operand, where that is ±1 or ±2.
#[derive(Clone, Copy)]
struct Traced<'a> {
    tape: &'a RefCell<Tape>,
    claim: &'a RefCell<Claim>,
    source: Source,
    factor: i8,
}

impl Traced<'_> {
    fn with(&self, source: Source) -> Self {
        Self { source, factor: 1, ..*self }
    }

    fn step(&self, b: &Self, c: &Self) -> Self {
        let tape = &mut *self.tape.borrow_mut();
        // The steps have room for a quarter more, and sharing the registers takes a place for each.
        let more = tape.steps.len() * (size_of::<Step>() / 4 + size_of::<Option<u32>>());
        self.claim.borrow_mut().raise_to(tape.bytes() + more);
        let (target, steps) = (tape.steps.len() as u32 + 1, &mut tape.steps);
        let operands = [self.source, b.source, c.source];
        push_sparingly(
            steps,
            Step { target, operands, factors: [self.factor * b.factor, c.factor] },
        );
        self.with(Source::Register(target))
    }
}

impl Algebra for Traced<'_> {
    fn lift(&self, value: Complex64) -> Self {
        self.with(match value {
            Complex64::ZERO => Source::Zero,
            Complex64::ONE => Source::One,
            _ => {
                let constants = &mut self.tape.borrow_mut().constants;
                push_sparingly(constants, value);
                Source::Constant(constants.len() as u32 - 1)
            }
        })
    }
    fn negated(&self) -> Self {
        Self { factor: -self.factor, ..*self }
    }
    fn doubled(&self) -> Self {
        if self.factor.abs() == 1 {
            Self { factor: 2 * self.factor, ..*self }
        } else {
            self.plus(self)
        }
    }
    fn plus(&self, other: &Self) -> Self {
        self.times_plus(&self.with(Source::One), other)
    }
    #[inline(never)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let is_one = |x: &Self| x.source == Source::One && x.factor == 1;
        match addend.source {
            _ if self.source == Source::Zero || factor.source == Source::Zero => *addend,
            Source::Zero if is_one(factor) => *self,
            Source::Zero if is_one(self) => *factor,
            _ => self.step(factor, addend),
        }
    }
}

impl WithConstants for Traced<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        let exact = &mut self.tape.borrow_mut().exact;
        push_sparingly(exact, constant.clone());
        self.with(Source::Exact(exact.len() as u32 - 1))
    }
}
