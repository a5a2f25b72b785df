//! The C interface. It only translates, and `Solver::ask` decides.
//!
//! # Safety
//! One contract holds for every function, and every `unsafe` block rests on it. A pointer is null, or else valid for
//! its type and the length that goes with it. A string ends with a zero byte. A handle comes from this library and has
//! not been freed. While a call uses a handle, no other thread changes or frees it. Cancelling counts as a use.

#![expect(clippy::missing_safety_doc, reason = "the contract above is that of every function")]

mod answer;
mod options;
mod pointers;
mod polynomial;
mod region;
mod status;

pub use {answer::*, options::*, polynomial::*, region::*, status::*};
