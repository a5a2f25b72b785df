//! The library's errors as Python's exceptions, in Python's words.

use allroots::{Error, StopReason};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use std::any::Any;

/// What a message of the library names, and what that is called in Python.
const NAMES: [(&str, &str); 9] = [
    ("an exact type is for", "exact=True is for"),
    (", or is a radius below 0", ""),
    (
        "real roots are proved only in a complete answer for real coefficients",
        "a coefficient is not real, or roots are missing, so no root is proved real",
    ),
    ("a `Formula` and ", ""),
    ("`Solver::precision_limit`", "precision_limit"),
    ("set `ExpressionReader::variable` to", "set variable= to"),
    (
        "use `Root::is_real` to list the disks",
        "take the values whose imaginary part is 0, which are the disks",
    ),
    ("ask for `Solver::scalar::<BigFloat>()`", "ask for more digits"),
    ("`roots_in::<BigFloat>()`", "its answer"),
];

pub fn message(error: &Error) -> String {
    NAMES.iter().fold(error.to_string(), |message, (rust, python)| message.replace(rust, python))
}

/// The exception for input that was refused.
pub fn refusal(error: Error) -> PyErr {
    match error {
        Error::OutOfMemory { .. } | Error::TooManyRoots { .. } => {
            PyMemoryError::new_err(message(&error))
        }
        Error::Threads(_) | Error::FloatingPointMode | Error::ExtendedPrecision => {
            PyRuntimeError::new_err(message(&error))
        }
        _ => PyValueError::new_err(message(&error)),
    }
}

/// Why a run fell short, as `IncompleteError.reason` and its message.
pub type Shortfall = (&'static str, String);

/// `None` if no run was started.
pub fn shortfall(error: &Error) -> Option<Shortfall> {
    let reason = match error.stop_reason()? {
        StopReason::TimeLimit => "time_limit",
        StopReason::MemoryLimit => "memory_limit",
        StopReason::PrecisionLimit { .. } => "precision_limit",
        StopReason::MultipleRoot { .. } | StopReason::NotSeparated => "not_separated",
        StopReason::OutOfRange => "out_of_range",
        _ => "other",
    };
    Some((reason, message(error)))
}

/// An ordinary exception for a panic. PyO3's own would pass through `except Exception`.
pub fn defect(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
    PyRuntimeError::new_err(format!("this is a defect of allroots ({cause}); please report it"))
}
