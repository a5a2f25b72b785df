//! Records a formula as a list of operations. The record is kept by the thread, so that a [`Term`](super::Term) needs
//! no lifetime, and a closure no annotation.

use crate::arithmetic::{Claim, Expression, RoundedConstant, checkpoint, in_default_mode};
use crate::support::{Error, check_finite, push_sparingly, reserved_bytes};
use num_complex::Complex64;
use std::cell::RefCell;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// The most operations that a formula may take.
const MAX_OPERATIONS: usize = 1 << 24;
/// The counts of an `Arc`, and the header of its block.
const ARC_BYTES: usize = 32;
/// A constant of so many bytes is long.
const LONG_CONSTANT: usize = 256;

/// One operation. Its operands are the indices of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Variable,
    /// An index into the constants.
    Constant(u32),
    /// An index into the exact constants.
    Exact(u32),
    Negative(u32),
    Sum(u32, u32),
    Difference(u32, u32),
    Product(u32, u32),
    /// A record with one of these is a rational function, and makes no program.
    Quotient(u32, u32),
}

/// A recorded formula.
#[derive(Debug, Default, PartialEq)]
pub struct Record {
    pub nodes: Vec<Operation>,
    pub constants: Vec<Complex64>,
    /// The constants that are no `f64`.
    pub exact: Vec<Arc<RoundedConstant>>,
    pub result: u32,
    /// The bytes that the exact constants have on the heap.
    pub exact_bytes: usize,
}

/// An operation of one recording.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    recording: u64,
    node: u32,
}

/// A record that is being written.
#[derive(Default)]
struct Recording {
    /// No other recording of this process has the same number. It is 0 while nothing is recorded.
    number: u64,
    record: Record,
    /// The first thing that was wrong.
    fault: Option<Error>,
    claim: Claim,
    /// The addresses of the long constants, which count once however often they are used.
    long_constants: HashSet<usize>,
}

impl Recording {
    fn push_exact(&mut self, constant: RoundedConstant) -> Operation {
        let (record, expression) = (&mut self.record, &constant.expression);
        let digits = expression.written_bits() as usize / 8;
        let bytes = expression.size() * (ARC_BYTES + size_of::<Expression>()) + digits;
        let is_new =
            bytes < LONG_CONSTANT || self.long_constants.insert(Arc::as_ptr(expression).addr());
        record.exact_bytes += ARC_BYTES + size_of_val(&constant) + if is_new { bytes } else { 0 };
        push_sparingly(&mut record.exact, Arc::new(constant));
        Operation::Exact(record.exact.len() as u32 - 1)
    }
}

/// What a formula is unwound with, once it is too long. It might never end otherwise.
struct TooLong;

thread_local! {
    static RECORDING: RefCell<Recording> = RefCell::default();
}

impl Record {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let constants = reserved_bytes(&self.constants) + reserved_bytes(&self.exact);
        reserved_bytes(&self.nodes) + constants + self.exact_bytes
    }

    pub fn has_quotient(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Operation::Quotient(..)))
    }

    /// Calls the formula once. It may itself record another.
    pub(super) fn of_places(formula: &mut dyn FnMut(Place) -> Place) -> Result<Self, Error> {
        static COUNT: AtomicU64 = AtomicU64::new(1);
        let number = COUNT.fetch_add(1, Relaxed);
        let record = Self { nodes: vec![Operation::Variable], ..Self::default() };
        let outer = RECORDING.replace(Recording { number, record, ..Recording::default() });
        let variable = Place { recording: number, node: 0 };
        let outcome = catch_unwind(AssertUnwindSafe(|| in_default_mode(|| formula(variable))));
        let Recording { record, fault, .. } = RECORDING.replace(outer);
        let result = match outcome {
            Err(cause) if cause.is::<TooLong>() => return Err(Error::FormulaTooLarge),
            Err(cause) => resume_unwind(cause),
            Ok(result) => result,
        };
        fault.map_or(Ok(()), Err)?;
        check_finite(&record.constants)?;
        if result.recording != number {
            return Err(Error::FormulaNotRepeatable);
        }
        Ok(Self { result: result.node, ..record })
    }
}

/// Adds the operation that `make` returns to the present recording, if there is one.
fn append(make: impl FnOnce(&mut Recording) -> Operation) -> Place {
    checkpoint(20);
    let (place, is_full) = RECORDING.with_borrow_mut(|recording| {
        let node = recording.record.nodes.len();
        let is_full = node >= MAX_OPERATIONS;
        if is_full {
            recording.fault.get_or_insert(Error::FormulaTooLarge);
        } else if recording.number != 0 {
            let operation = make(recording);
            push_sparingly(&mut recording.record.nodes, operation);
            recording.claim.raise_to(recording.record.bytes());
        }
        (Place { recording: recording.number, node: node as u32 }, is_full)
    });
    if is_full && cfg!(panic = "unwind") && !std::thread::panicking() {
        resume_unwind(Box::new(TooLong));
    }
    place
}

/// Records an operation on two earlier ones.
pub(super) fn push([a, b]: [Place; 2], operation: fn(u32, u32) -> Operation) -> Place {
    append(|recording| {
        if [a.recording, b.recording] != [recording.number; 2] {
            recording.fault.get_or_insert(Error::FormulaNotRepeatable);
        }
        operation(a.node, b.node)
    })
}

/// Records a constant that is a float.
pub(super) fn float(value: Complex64) -> Place {
    append(|Recording { record, .. }| {
        push_sparingly(&mut record.constants, value);
        Operation::Constant(record.constants.len() as u32 - 1)
    })
}

/// Records a constant that is none.
pub(super) fn exact(value: RoundedConstant) -> Place {
    append(|recording| recording.push_exact(value))
}

/// Notes that the recording has to fail.
pub(super) fn fault(error: Error) -> Place {
    append(|recording| {
        recording.fault.get_or_insert(error);
        Operation::Variable
    })
}

/// The value of a node of the present recording, if it is a constant that is a float.
pub(super) fn float_at(place: Place) -> Option<Complex64> {
    RECORDING.with_borrow(|Recording { number, record, .. }| {
        match record.nodes.get(place.node as usize).filter(|_| place.recording == *number)? {
            Operation::Constant(index) => Some(record.constants[*index as usize]),
            _ => None,
        }
    })
}
