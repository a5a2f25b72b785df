//! Errors as a code and a message.

use allroots::{Error, StopReason};
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a call returns. Later versions may add codes, so take any but 0 for a failure.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    /// The result is complete and proved.
    Ok = 0,
    /// An argument was refused.
    BadInput = 1,
    /// The time limit was reached.
    TimeLimit = 2,
    /// The roots do not fit in the memory that is allowed.
    MemoryLimit = 3,
    /// The options were cancelled.
    Cancelled = 4,
    /// The answer could not be proved, for another reason.
    Incomplete = 5,
    /// A defect of the library was caught.
    Defect = 6,
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

pub(crate) fn refusal(message: &str) -> Error {
    Error::InvalidOption(message.into())
}

/// Runs a job, and lets no panic out.
pub(crate) fn guarded(job: impl FnOnce() -> Result<(), Error>) -> Status {
    let job = || job().map_err(|error| (status_of(&error), error.to_string()));
    let (status, message) = match catch_unwind(AssertUnwindSafe(job)) {
        Ok(Ok(())) => return Status::Ok,
        Ok(Err(failure)) => failure,
        Err(_) => (Status::Defect, "this is a defect of allroots; please report it".into()),
    };
    // A thread that is ending has no place for a message.
    let _ = MESSAGE.try_with(|place| place.replace(CString::new(message).unwrap_or_default()));
    status
}

fn status_of(error: &Error) -> Status {
    match (error, error.stop_reason()) {
        (Error::OutOfMemory { .. } | Error::TooManyRoots { .. }, _)
        | (_, Some(StopReason::MemoryLimit)) => Status::MemoryLimit,
        (_, Some(StopReason::TimeLimit)) => Status::TimeLimit,
        (_, Some(StopReason::Cancelled)) => Status::Cancelled,
        (Error::FloatingPointMode | Error::ExtendedPrecision | Error::NotProvedReal(_), _)
        | (_, Some(_)) => Status::Incomplete,
        (_, None) => Status::BadInput,
    }
}

/// The cause and the remedy of the last failure on this thread, in UTF-8. It is valid until the next one, or until
/// the thread ends.
#[unsafe(no_mangle)]
pub extern "C" fn allroots_error_message() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
