//! Not trusted: an input of any kind and a question give an answer.
//!
//! This layer picks the scalar at run time, and makes every retry: in a wider scalar, or on another form of the
//! input. The program and the bindings only translate to and from it.

mod answer;
mod input;
mod problem_file;
mod question;
mod retries;
#[cfg(feature = "store")]
mod store;
mod verdict;

pub use answer::{Answer, AnswerVisitor};
pub use input::Input;
pub(crate) use input::{Expansion, Fraction};
pub use question::Question;
pub use verdict::{Approximations, Verdict};
