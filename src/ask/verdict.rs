//! Checks a list of approximations, in a scalar that is chosen at run time.

use super::answer::Answer;
use super::input::Input;
use super::question::Question;
use super::retries::Attempts;
use crate::answer::{Mismatch, Roots};
use crate::arithmetic::{
    BigFloat, ComplexOps, Kind, Precision, Scalar, converted, in_default_mode,
};
use crate::driver::Solver;
use crate::support::Error;
use num_complex::Complex;

/// The roots are proved to so many more digits than the list is to have.
const SPARE_DIGITS: u32 = 2;

/// Numbers that can be rounded to any scalar: a slice of complex numbers, or a [`List`](crate::io::List).
pub trait Approximations {
    /// The numbers, each rounded once. A scalar of variable precision gets at least `bits` bits.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a number beyond the range of `T`, and any error that says why one has no value.
    fn points<T: Scalar>(&self, bits: u32) -> Result<Vec<Complex<T>>, Error>;
}

impl<U: Scalar> Approximations for [Complex<U>] {
    fn points<T: Scalar>(&self, bits: u32) -> Result<Vec<Complex<T>>, Error> {
        let point = |(index, z): (usize, &Complex<U>)| {
            let point: Complex<T> = converted(z, Precision::new(bits));
            let has_vanished = point.taxicab() == 0.0.into() && z.taxicab() != 0.0.into();
            if has_vanished { Err(Error::NotFinite { index }) } else { Ok(point) }
        };
        in_default_mode(|| self.iter().enumerate().map(point).collect())
    }
}

/// A [`Verification`](crate::Verification) whose roots are an [`Answer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether it is proved that the approximations pair off with all the roots, each to the digits asked.
    pub is_proved: bool,
    /// What is wrong: first with the approximations, in order, and then what is missing.
    pub mismatches: Vec<Mismatch>,
    /// The fewest digits that an accepted approximation is proved to have; infinite if all are exact.
    pub digits: f64,
    /// The true roots.
    pub answer: Answer,
}

impl Question<'_> {
    /// Checks that a list has all the roots, as [`Solver::verify`] does.
    ///
    /// ```
    /// use allroots::{Complex64, Input, Polynomial, Solver};
    ///
    /// let input = Input::from("x^2 - 2".parse::<Polynomial>()?);
    /// let list = [1.4142136, -1.4142136].map(Complex64::from);
    /// assert!(Solver::new().digits(6).ask(&input).verify(&list[..])?.is_proved);
    /// assert!(!Solver::new().digits(20).ask(&input).verify(&list[..])?.is_proved);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::verify`] and of the list. [`Error::NeedsAllRoots`] with an exact type or an uncertainty.
    pub fn verify(&self, list: &(impl Approximations + ?Sized)) -> Result<Verdict, Error> {
        self.check_plain()?;
        Attempts::new(self.solver).climb(
            self.input,
            self.scalar(SPARE_DIGITS),
            &|solver, input, scalar| match scalar {
                Kind::Double => match verdict::<f64>(solver, input, list) {
                    Err(Error::NotFinite { .. }) => verdict::<BigFloat>(solver, input, list),
                    outcome => outcome,
                },
                _ => verdict::<BigFloat>(solver, input, list),
            },
        )
    }
}

fn verdict<T: Scalar>(
    solver: &Solver,
    input: &Input,
    list: &(impl Approximations + ?Sized),
) -> Result<Verdict, Error>
where
    Answer: From<Roots<T>>,
{
    let mut solver = solver.as_scalar::<T>();
    let bits = solver.options.goal(T::KIND)?.precision().bits();
    let points = solver.within_limits(|| list.points(bits))??;
    let verification = solver.verify(&input.polynomial, &points)?;
    Ok(Verdict {
        is_proved: verification.is_proved(),
        mismatches: verification.mismatches().to_vec(),
        digits: verification.digits(),
        answer: verification.into_roots().into(),
    })
}
