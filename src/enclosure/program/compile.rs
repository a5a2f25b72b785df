//! Turns a record into instructions for a machine with one accumulator.
//!
//! Unused operations are dropped, a product that only feeds one sum is fused with it, and a value
//! is stored only if something other than the next instruction needs it.

use super::record::{Operation, Record};
use super::{Instruction, Operand};
use crate::arithmetic::{Claim, checkpoint};
use crate::support::{push_sparingly, reserved_bytes};
use num_complex::Complex64;
use std::collections::HashMap;

/// The instructions for a record.
pub(super) struct Compiled {
    pub code: Vec<Instruction>,
    /// The positions in the code at which only the accumulator and the variable are still needed.
    pub cuts: Vec<usize>,
    pub constants: Vec<Complex64>,
    pub slots: usize,
}

/// Constant 0 is the number zero.
const ZERO: Operand = Operand::Constant(0);

struct Compiler<'a> {
    record: &'a Record,
    /// How many reads of each node are still to come.
    reads: Vec<u32>,
    /// Where each node can be read from, once it has a place.
    places: Vec<Option<Operand>>,
    accumulator: u32,
    free_slots: Vec<u32>,
    constant_indices: HashMap<[u64; 2], u32>,
    output: Compiled,
}

pub(super) fn compile(record: &Record) -> Compiled {
    let per_node = size_of::<u32>() + size_of::<bool>() + size_of::<Option<Operand>>();
    let (_tables, mut claim) = (Claim::of(per_node * record.nodes.len()), Claim::default());
    let (reads, fused) = count_reads(record);
    let mut compiler = Compiler {
        record,
        places: vec![None; reads.len()],
        reads,
        accumulator: 0,
        free_slots: Vec::new(),
        constant_indices: HashMap::from([([0, 0], 0)]),
        output: Compiled { code: vec![], cuts: vec![], constants: vec![Complex64::ZERO], slots: 0 },
    };
    for (node, &operation) in record.nodes.iter().enumerate() {
        checkpoint(30);
        if compiler.reads[node] > 0 && !fused[node] {
            compiler.emit(node as u32, operation, &fused);
            claim.raise_to(compiler.bytes());
        }
    }
    compiler.bring(record.result);
    compiler.output
}

/// The number of reads of each node that the result depends on, and which products are fused.
fn count_reads(record: &Record) -> (Vec<u32>, Vec<bool>) {
    let mut reads = vec![0; record.nodes.len()];
    reads[record.result as usize] = 1;
    for (node, &operation) in record.nodes.iter().enumerate().rev() {
        checkpoint(5);
        match operation {
            _ if reads[node] == 0 => {}
            Operation::Variable | Operation::Constant(_) | Operation::Exact(_) => {}
            Operation::Negative(a) => reads[a as usize] += 1,
            Operation::Product(a, b) if a == b => reads[a as usize] += 1,
            Operation::Sum(a, b)
            | Operation::Difference(a, b)
            | Operation::Product(a, b)
            | Operation::Quotient(a, b) => {
                reads[a as usize] += 1;
                reads[b as usize] += 1;
            }
        }
    }
    let mut fused = vec![false; reads.len()];
    for (node, &operation) in record.nodes.iter().enumerate() {
        if let (Operation::Sum(a, b), 1..) = (operation, reads[node]) {
            let is_lone_product = |&term: &u32| {
                matches!(record.nodes[term as usize], Operation::Product(..))
                    && reads[term as usize] == 1
            };
            if let Some(product) = [a.max(b), a.min(b)].into_iter().find(is_lone_product) {
                fused[product as usize] = true;
            }
        }
    }
    (reads, fused)
}

impl Compiler<'_> {
    /// The memory that grows with the output. A hash table is there beside its double while it grows.
    fn bytes(&self) -> usize {
        let Compiled { code, cuts, constants, .. } = &self.output;
        let table = 4 * self.constant_indices.len() * size_of::<([u64; 2], u32)>();
        reserved_bytes(code) + reserved_bytes(cuts) + reserved_bytes(constants) + table
    }

    fn emit(&mut self, node: u32, operation: Operation, fused: &[bool]) {
        let instruction = match operation {
            Operation::Variable => return self.places[node as usize] = Some(Operand::Variable),
            Operation::Constant(index) => return self.place_constant(node, index),
            Operation::Exact(index) => {
                self.save(0);
                Instruction::LoadExact(index)
            }
            Operation::Negative(a) => {
                self.bring(a);
                Instruction::Negate
            }
            Operation::Difference(a, b) => {
                self.bring(a);
                Instruction::Subtract(self.read(b))
            }
            Operation::Product(..) => self.product(operation, None),
            Operation::Quotient(..) => unreachable!("denominators are cleared before"),
            Operation::Sum(a, b) if fused[a as usize] => self.product(self.operation(a), Some(b)),
            Operation::Sum(a, b) if fused[b as usize] => self.product(self.operation(b), Some(a)),
            Operation::Sum(a, b) => {
                let (first, second) = self.accumulator_first(a, b);
                self.bring(first);
                Instruction::Add(self.read(second))
            }
        };
        push_sparingly(&mut self.output.code, instruction);
        self.accumulator = node;
        if self.free_slots.len() == self.output.slots {
            push_sparingly(&mut self.output.cuts, self.output.code.len());
        }
    }

    fn operation(&self, node: u32) -> Operation {
        self.record.nodes[node as usize]
    }

    fn product(&mut self, product: Operation, addend: Option<u32>) -> Instruction {
        let Operation::Product(a, b) = product else { unreachable!("only products are fused") };
        let (first, second) = self.accumulator_first(a, b);
        self.bring(first);
        let addend = addend.map_or(ZERO, |addend| self.read(addend));
        if a == b {
            Instruction::SquareAdd { addend, times: 1 }
        } else {
            Instruction::MultiplyAdd { factor: self.read(second), addend }
        }
    }

    fn accumulator_first(&self, a: u32, b: u32) -> (u32, u32) {
        if b == self.accumulator { (b, a) } else { (a, b) }
    }

    fn place_constant(&mut self, node: u32, index: u32) {
        let value = self.record.constants[index as usize];
        let constants = &mut self.output.constants;
        let key = [value.re.to_bits(), value.im.to_bits()];
        let index = *self.constant_indices.entry(key).or_insert_with(|| {
            push_sparingly(constants, value);
            constants.len() as u32 - 1
        });
        self.places[node as usize] = Some(Operand::Constant(index));
    }

    /// Stores the accumulator if it will be read again, after so many reads that come at once.
    fn save(&mut self, reads_now: u32) {
        let held = self.accumulator as usize;
        let later_reads = self.reads[held] - reads_now;
        if later_reads > 0 && self.places[held].is_none() {
            let slot = self.free_slots.pop().unwrap_or_else(|| {
                self.output.slots += 1;
                self.output.slots as u32 - 1
            });
            self.places[held] = Some(Operand::Slot(slot));
            push_sparingly(&mut self.output.code, Instruction::Store(slot));
        }
    }

    /// Puts `node` in the accumulator.
    fn bring(&mut self, node: u32) {
        self.save(u32::from(node == self.accumulator));
        if node == self.accumulator {
            self.release(node);
        } else {
            let operand = self.read(node);
            push_sparingly(&mut self.output.code, Instruction::Load(operand));
        }
    }

    fn read(&mut self, node: u32) -> Operand {
        self.release(node);
        self.places[node as usize].expect("a value that is still needed was stored")
    }

    /// Counts one read. A slot that is freed is reused no earlier than by the next operation.
    fn release(&mut self, node: u32) {
        self.reads[node as usize] -= 1;
        if let (0, Some(Operand::Slot(slot))) =
            (self.reads[node as usize], self.places[node as usize])
        {
            self.free_slots.push(slot);
        }
    }
}
