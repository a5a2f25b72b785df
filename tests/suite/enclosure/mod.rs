//! Each way to give a polynomial.

mod closures;
mod coefficients;
mod evaluators;
mod quotients;
mod series;
