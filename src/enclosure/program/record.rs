//! Records a formula as a list of operations. The record is kept by the thread, so that a [`Term`] needs
//! no lifetime, and a closure no annotation.

use super::Term;
use crate::arithmetic::{Constant, Recorded, RoundedConstant, checkpoint, in_default_mode};
use crate::support::{Error, check_finite};
use num_complex::Complex64;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// The most operations that a formula may take.
const MAX_OPERATIONS: usize = 1 << 24;
/// A power of two beyond the range of `f64` is recorded as a power of two to this.
const TWOS_PER_FACTOR: i64 = 512;

/// One operation. Its operands are the indices of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Variable,
    /// An index into the constants.
    Constant(u32),
    /// An index into the exact constants.
    Exact(u32),
    Negative(u32),
    Sum(u32, u32),
    Difference(u32, u32),
    Product(u32, u32),
}

/// A recorded formula.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Record {
    pub nodes: Vec<Operation>,
    pub constants: Vec<Complex64>,
    /// The constants that are no `f64`.
    pub exact: Vec<Arc<RoundedConstant>>,
    pub result: u32,
}

/// An operation of one recording.
#[derive(Clone, Copy, Debug)]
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
}

/// What a formula is unwound with, once it is too long. It might never end otherwise.
struct TooLong;

thread_local! {
    static RECORDING: RefCell<Recording> = RefCell::default();
}

impl Record {
    /// Calls the formula once. It may itself record another.
    pub fn of(formula: &mut dyn FnMut(Term) -> Term) -> Result<Self, Error> {
        static COUNT: AtomicU64 = AtomicU64::new(1);
        let number = COUNT.fetch_add(1, Relaxed);
        let record = Self { nodes: vec![Operation::Variable], ..Self::default() };
        let outer = RECORDING.replace(Recording { number, record, fault: None });
        let variable = Term::at(Place { recording: number, node: 0 });
        let outcome = catch_unwind(AssertUnwindSafe(|| in_default_mode(|| formula(variable))));
        let Recording { record, fault, .. } = RECORDING.replace(outer);
        let result = match outcome {
            Err(cause) if cause.is::<TooLong>() => return Err(Error::FormulaTooLarge),
            Err(cause) => resume_unwind(cause),
            Ok(result) => result.place,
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
            recording.record.nodes.push(operation);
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

/// Records a constant.
pub(super) fn constant(value: &Constant) -> Place {
    match in_default_mode(|| value.recorded()) {
        Ok(Recorded::Float(value)) => append(|Recording { record, .. }| {
            record.constants.push(value);
            Operation::Constant(record.constants.len() as u32 - 1)
        }),
        Ok(Recorded::Scaled(mantissa, twos)) => {
            let mantissa = Term::at(append(|Recording { record, .. }| {
                record.exact.push(Arc::new(mantissa));
                Operation::Exact(record.exact.len() as u32 - 1)
            }));
            if twos == 0 {
                return mantissa.place;
            }
            let two_to = |twos: i64| crate::arithmetic::power_of_two(twos as i32);
            let factor = mantissa.constant(two_to(TWOS_PER_FACTOR * twos.signum()));
            let factors = (twos / TWOS_PER_FACTOR).unsigned_abs();
            (mantissa * two_to(twos % TWOS_PER_FACTOR) * factor.pow(factors)).place
        }
        Err(cause) => append(|recording| {
            recording.fault.get_or_insert_with(|| Error::InvalidConstant(cause.to_string()));
            Operation::Variable
        }),
    }
}
