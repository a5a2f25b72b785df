//! Finds where an evaluation of p/p′ may stop early.
//!
//! In a recurrence such as w ← w² + z, once w is huge the rest of the program only raises it to a
//! power k, to within rounding, and p/p′ = w/(k·w′). That is quicker than going on, and it avoids
//! overflow. Only the search uses this: proofs run every instruction.

use super::{Instruction, Operand, Stage};
use crate::arithmetic::checkpoint;
use num_complex::Complex64;
use std::collections::HashMap;

/// A stage raises the accumulator to at least this power, so that few checks are made. From below
/// the escape size it then stays within the range of `f64`.
const STAGE_POWER: f64 = 8.0;
/// A longer piece is not analysed: its lower terms might outweigh the leading one.
const MAX_PIECE: usize = 12;
/// A constant factor below this size might undo the growth.
const LEAST_FACTOR: f64 = 1.0 / 256.0;

/// How a value grows with the accumulator w at the start of a piece of code.
#[derive(Clone, Copy)]
struct Growth {
    power: f64,
    /// Whether the leading term is w^`power` times a constant that is not small.
    is_pure: bool,
}

impl Growth {
    fn of(constant: Complex64) -> Self {
        Self { power: 0.0, is_pure: constant.l1_norm() >= LEAST_FACTOR }
    }

    fn times(self, other: Self) -> Self {
        Self { power: self.power + other.power, is_pure: self.is_pure && other.is_pure }
    }

    /// `None` if the leading terms might cancel, or if neither depends on w.
    fn plus(self, other: Self) -> Option<Self> {
        (self.power != other.power).then_some(if self.power > other.power { self } else { other })
    }
}

/// The power to which a piece of code raises a huge accumulator, if that is all it does.
fn power_of(piece: &[Instruction], [constants, exact]: [&[Complex64]; 2]) -> Option<f64> {
    if piece.len() > MAX_PIECE {
        return None;
    }
    let mut slots = HashMap::new();
    let mut growth = Growth { power: 1.0, is_pure: true };
    for &instruction in piece {
        let of = |operand| match operand {
            Operand::Variable => Some(Growth { power: 0.0, is_pure: false }),
            Operand::Slot(slot) => slots.get(&slot).copied(),
            Operand::Constant(index) => Some(Growth::of(constants[index as usize])),
        };
        growth = match instruction {
            Instruction::Load(operand) => of(operand)?,
            Instruction::LoadExact(index) => Growth::of(exact[index as usize]),
            Instruction::Store(slot) => *slots.entry(slot).insert_entry(growth).get(),
            Instruction::Negate => growth,
            Instruction::Add(term) | Instruction::Subtract(term) => growth.plus(of(term)?)?,
            Instruction::MultiplyAdd { factor, addend } => {
                growth.times(of(factor)?).plus(of(addend)?)?
            }
            Instruction::SquareAdd { addend, .. } => growth.times(growth).plus(of(addend)?)?,
        };
    }
    (growth.is_pure && growth.power > 0.0).then_some(growth.power)
}

/// Splits code, in which no instruction is repeated yet, at some of its `cuts`. The second list of
/// `constants` has the exact ones, rounded.
pub(super) fn stages(
    mut code: Vec<Instruction>,
    cuts: &[usize],
    constants: [&[Complex64]; 2],
) -> Vec<Stage> {
    let mut stages = Vec::new();
    let mut stage_power = 1.0;
    let (mut piece_end, mut power) = (code.len(), 1.0);
    for &cut in cuts.iter().rev() {
        checkpoint(50);
        let Some(factor) = power_of(&code[cut..piece_end], constants) else { break };
        (piece_end, power) = (cut, power * factor);
        if power >= STAGE_POWER * stage_power {
            stages.push(Stage::new(code.split_off(cut), stage_power));
            stage_power = power;
        }
    }
    stages.push(Stage::new(code, stage_power));
    stages.reverse();
    stages
}
