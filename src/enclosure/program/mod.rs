//! A formula as straight-line code, which runs on any algebra.
//!
//! The accumulator stays in vector registers, and decoding an instruction overlaps with the
//! arithmetic. So a user's formula needs no inlining to be fast, and all kernels are compiled once,
//! in this crate. And the search and the proof are sure to see one and the same polynomial.

mod balls;
mod branch;
mod compile;
mod covariance;
mod differences;
pub(super) mod dispatch;
mod escape;
mod expansion;
mod factors;
mod huge_degree;
mod kernels;
mod linear;
mod range;
mod record;
mod recurrence;
mod remainder;
mod shape;
mod sturm;
mod tape;
mod term;
mod terms;
#[cfg(test)]
mod tests;
mod three_terms;
mod twisted;

pub use branch::{Branch, NARROW};
pub use factors::WrittenFactor;
pub use record::{Operation, Record};
pub use sturm::{Sturm, Sweeps, Tridiagonal};
pub use term::Term;
pub use three_terms::ThreeTerms;

use super::Footprint;
use crate::arithmetic::{
    Claim, Expression, RoundedConstant, WithConstants, checkpoint, in_default_mode,
};
use crate::support::{Error, reserved_bytes};
use num_complex::Complex64;
use std::sync::{Arc, OnceLock};

/// The most values that a formula may need at once. Each takes up to 512 bytes on every thread.
const MAX_SLOTS: usize = 1 << 16;

/// About the nanoseconds of an instruction on an algebra that has no lanes.
const INSTRUCTION_WORK: u64 = 50;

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
    /// An index into the exact constants.
    LoadExact(u32),
    Store(u32),
    Negate,
    Add(Operand),
    Subtract(Operand),
    MultiplyAdd {
        factor: Operand,
        addend: Operand,
    },
    SquareAdd {
        addend: Operand,
        times: u32,
    },
}

/// So many stages at the end are never joined.
const LATE_STAGES: usize = 2;

/// A run of instructions, after which the search checks whether the accumulator has escaped.
#[derive(Clone, Debug)]
struct Stage {
    code: Vec<Instruction>,
    /// The power to which the later stages raise a huge accumulator.
    remaining_power: f64,
}

impl Stage {
    /// Joins equal squarings into one instruction.
    fn new(mut code: Vec<Instruction>, remaining_power: f64) -> Self {
        code.dedup_by(|next, kept| match (*next, kept) {
            (
                Instruction::SquareAdd { addend: a, times: more },
                Instruction::SquareAdd { addend, times },
            ) if a == *addend => {
                *times += more;
                true
            }
            _ => false,
        });
        code.shrink_to_fit();
        Self { code, remaining_power }
    }

    fn joined(stages: &[Self]) -> Self {
        let code: Vec<_> = stages.iter().flat_map(|stage| stage.code.iter().copied()).collect();
        Self::new(code, stages.last().map_or(1.0, |last| last.remaining_power))
    }
}

/// A recorded and compiled [`Formula`](super::Formula).
#[derive(Clone, Debug)]
pub struct Program {
    stages: Vec<Stage>,
    /// The same with all but the last few as one stage. Near the roots nothing escapes before those.
    /// It is empty if there are no more stages than those few.
    joined: Vec<Stage>,
    constants: Vec<Complex64>,
    /// The constants that are no `f64`.
    exact: Vec<Arc<RoundedConstant>>,
    /// At least 1, and the size of every constant.
    largest_constant: f64,
    slots: usize,
    /// The number of instructions.
    length: usize,
    /// The memory of the instructions and the constants.
    bytes: usize,
    shape: OnceLock<shape::Shape>,
    /// The tapes for p and p′, once plain balls have failed.
    tapes: OnceLock<[tape::Tape; 2]>,
    recurrence: OnceLock<Option<recurrence::Recurrence>>,
    three_terms: OnceLock<Option<(ThreeTerms, Vec<twisted::Row>)>>,
}

impl Program {
    /// Records a formula that is known to be the same at each call.
    pub(crate) fn record_once(formula: &mut dyn FnMut(Term) -> Term) -> Result<Self, Error> {
        Self::new(Record::of(formula)?)
    }

    /// Records a formula, and refuses it unless a second call does the same.
    pub(crate) fn record_twice(formula: &mut dyn FnMut(Term) -> Term) -> Result<Self, Error> {
        Self::new(Record::of_repeatable(formula)?)
    }

    /// The record must have no quotient.
    pub(crate) fn new(record: Record) -> Result<Self, Error> {
        in_default_mode(|| {
            let _claim = Claim::of(record.bytes());
            let compile::Compiled { code, cuts, constants, slots } = compile::compile(&record);
            if slots > MAX_SLOTS {
                return Err(Error::FormulaTooLarge);
            }
            drop((record.nodes, record.constants));
            let rounded: Vec<_> = record.exact.iter().map(|constant| constant.high).collect();
            let sizes = constants.iter().chain(&rounded).map(|constant| constant.l1_norm());
            let stages = escape::stages(code, &cuts, [&constants, &rounded]);
            let late = stages.len().saturating_sub(LATE_STAGES).max(1);
            let joined = match stages.split_at(late) {
                ([_], _) => Vec::new(),
                (early, late) => [&[Stage::joined(early)], late].concat(),
            };
            let code = stages.iter().chain(&joined).map(|stage| size_of_val(&stage.code[..]));
            let lists = reserved_bytes(&constants) + reserved_bytes(&record.exact);
            Ok(Self {
                bytes: code.sum::<usize>() + lists + record.exact_bytes,
                largest_constant: sizes.fold(1.0, f64::max),
                length: stages.iter().map(|stage| stage.code.len()).sum(),
                stages,
                joined,
                constants,
                exact: record.exact,
                slots,
                shape: OnceLock::new(),
                tapes: OnceLock::new(),
                recurrence: OnceLock::new(),
                three_terms: OnceLock::new(),
            })
        })
    }

    /// Whether every constant is real, and so the polynomial too.
    pub(crate) fn is_real(&self) -> bool {
        in_default_mode(|| self.constants.iter().all(|constant| constant.im == 0.0))
            && self.exact.iter().all(|constant| constant.expression.is_real())
    }

    /// Whether no constant is irrational.
    fn is_rational(&self) -> bool {
        self.exact.iter().all(|constant| matches!(*constant.expression, Expression::Rational(_)))
    }

    /// Whether an evaluation may stop early once its value is huge.
    fn has_stages(&self) -> bool {
        self.stages.len() > 1
    }

    /// The stages, with all but the last few as one.
    #[inline(always)]
    fn joined(&self) -> &[Stage] {
        if self.joined.is_empty() { &self.stages } else { &self.joined }
    }

    /// The most registers that a tape needs.
    fn registers(&self) -> usize {
        self.tapes()[0].registers.max(self.tapes()[1].registers)
    }

    fn tapes(&self) -> &[tape::Tape; 2] {
        self.tapes.get_or_init(|| tape::Tape::pair(self))
    }

    /// The memory that it takes.
    pub(super) fn footprint(&self) -> Footprint {
        let tapes = self.tapes.get().into_iter().flatten().map(|tape| tape.bytes());
        let recurrence = self.recurrence.get().into_iter().flatten().map(|it| it.bytes());
        let rows =
            self.three_terms.get().into_iter().flatten().map(|(_, rows)| size_of_val(&rows[..]));
        Footprint {
            held: (self.bytes + tapes.chain(recurrence).chain(rows).sum::<usize>()) as u64,
            slots: self.slots as u64,
            exact_constants: self.exact.len() as u64,
        }
    }

    /// The number of instructions.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    /// p(z), once. It can be stopped after any instruction.
    #[inline(never)]
    pub(crate) fn value_at<A: WithConstants>(&self, z: A) -> A {
        self.run_noting::<A, INSTRUCTION_WORK>(z, &mut Vec::new())
    }

    /// p(z). `slots` is scratch space, which can serve for many calls.
    #[inline(always)]
    fn run<A: WithConstants>(&self, z: A, slots: &mut Vec<A>) -> A {
        self.run_noting::<A, 0>(z, slots)
    }

    /// The same with a checkpoint for each instruction, unless their `WORK` is 0.
    #[inline(always)]
    fn run_noting<A: WithConstants, const WORK: u64>(&self, z: A, slots: &mut Vec<A>) -> A {
        let mut accumulator = self.start(&z, slots);
        for stage in self.joined() {
            accumulator = self.run_stage::<A, WORK>(stage, accumulator, &z, slots);
        }
        accumulator
    }

    /// Prepares the slots, and returns the first value of the accumulator.
    #[inline(always)]
    fn start<A: WithConstants>(&self, z: &A, slots: &mut Vec<A>) -> A {
        if slots.len() < self.slots {
            *slots = vec![z.clone(); self.slots];
        }
        z.clone()
    }

    #[inline(always)]
    fn run_stage<A: WithConstants, const WORK: u64>(
        &self,
        stage: &Stage,
        mut value: A,
        z: &A,
        slots: &mut [A],
    ) -> A {
        for &instruction in &stage.code {
            if WORK > 0 {
                checkpoint(WORK);
            }
            match instruction {
                Instruction::Load(operand) => value = self.fetch(operand, z, slots),
                Instruction::LoadExact(index) => value = z.lift_exact(&self.exact[index as usize]),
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
                        if WORK > 0 {
                            checkpoint(WORK);
                        }
                        value = value.square_plus(&addend);
                    }
                }
            }
        }
        value
    }

    #[inline(always)]
    fn fetch<A: WithConstants>(&self, operand: Operand, z: &A, slots: &[A]) -> A {
        match operand {
            Operand::Variable => z.clone(),
            Operand::Slot(slot) => slots[slot as usize].clone(),
            Operand::Constant(index) => z.lift(self.constants[index as usize]),
        }
    }
}
