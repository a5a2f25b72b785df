//! Answers, as text and as data.

mod printed_digits;
#[cfg(feature = "serde")]
mod serialization;
