//! The ways to give a polynomial.

use crate::pointers::{create, free, list, text};
use crate::status::{Status, refusal};
use allroots::io::ExpressionReader;
use allroots::{Complex64, Input};
use std::ffi::c_char;

/// A polynomial. Several threads may solve it at once.
pub struct Polynomial(pub(crate) Input);

/// Makes a polynomial of `length` coefficients, with the constant term first. Each is taken at its binary value.
/// `im` is null if they are real.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_polynomial_from_doubles(
    re: *const f64,
    im: *const f64,
    length: usize,
    polynomial: *mut *mut Polynomial,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(polynomial, || {
            let (re, im) = (list(re, length)?, list(im, length).unwrap_or_default());
            let numbers = re.iter().zip(im.iter().chain(std::iter::repeat(&0.0)));
            let numbers = numbers.map(|(&re, &im)| Complex64::new(re, im));
            Ok(Polynomial(allroots::Polynomial::from_ascending(numbers)?.into()))
        })
    }
}

/// Makes a polynomial of `length` exact coefficients such as "0.1", "-2/3" or "1+2i", with the constant term first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_polynomial_from_texts(
    texts: *const *const c_char,
    length: usize,
    polynomial: *mut *mut Polynomial,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(polynomial, || {
            let numbers =
                list(texts, length)?.iter().map(|&it| text(it)).collect::<Result<Vec<_>, _>>()?;
            Ok(Polynomial(allroots::Polynomial::from_ascending(numbers)?.into()))
        })
    }
}

/// Makes the polynomial whose roots are the zeros of an expression such as "(1 + r)^365 - sqrt(2)".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_polynomial_from_expression(
    expression: *const c_char,
    polynomial: *mut *mut Polynomial,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(polynomial, || {
            let expression = ExpressionReader::new().read(text(expression)?)?;
            match expression.skipped_lines() {
                [] => Ok(Polynomial(expression.into())),
                [line, ..] => {
                    Err(refusal(&format!("line {line} is no part of the expression; leave it out")))
                }
            }
        })
    }
}

/// Frees a polynomial. A null pointer is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_polynomial_free(polynomial: *mut Polynomial) {
    // SAFETY: The contract of this crate.
    unsafe { free(polynomial) }
}
