//! What the readers give, as the inputs of a question.

use super::definition::Definition;
use super::expression::Expression;
use super::list::List;
use crate::arithmetic::Scalar;
use crate::ask::{Approximations, Input};
use crate::support::Error;
use num_complex::Complex;
use std::sync::Arc;

/// An expression that is kept as a formula is multiplied out if a question needs that.
impl From<Expression> for Input {
    fn from(expression: Expression) -> Self {
        let expression = Arc::new(expression);
        let mut input = match expression.definition().clone() {
            Definition::Coefficients(polynomial) => polynomial.into(),
            Definition::Formula(family) => {
                let expression = expression.clone();
                Self::expandable(family, move || expression.multiplied_out())
            }
        };
        input.fraction = Some(Arc::new(move || expression.fraction()));
        input
    }
}

impl Approximations for List {
    fn points<T: Scalar>(&self, bits: u32) -> Result<Vec<Complex<T>>, Error> {
        self.points(bits)
    }
}
