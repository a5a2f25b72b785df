//! A polynomial that is written as an expression.

mod arithmetic;
mod token;

use crate::arithmetic::in_default_mode;
use crate::enclosure::Polynomial;
use crate::support::Error;
use arithmetic::{Calculator, Value};
use num_complex::Complex;
use num_traits::One;
use std::str::FromStr;
use token::Token;

/// The deepest nesting of brackets, signs and powers. It keeps the stack small.
const MAX_DEPTH: usize = 64;
/// The longest expression, in characters.
const MAX_LENGTH: usize = 1 << 20;

/// What is wrong, and the index of the character where.
struct Fault {
    place: usize,
    message: String,
}

impl Fault {
    fn new(place: usize, message: impl Into<String>) -> Self {
        Self { place, message: message.into() }
    }
}

/// Reads an expression in any one variable, and multiplies it out exactly.
///
/// It may have `+ - * /`, `^` or `**`, round brackets, `i`, decimals and one `=`. A product needs no
/// sign, and goes from left to right with quotients: `1/2x` is x/2.
///
/// ```
/// use allroots::{Polynomial, find_all_roots};
///
/// let p: Polynomial = "(x^2 + 1)^3 - 2x/3".parse()?;
/// assert_eq!(find_all_roots(&p)?.len(), 6);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// The errors are [`Error::ZeroPolynomial`] and [`Error::Parse`]. That includes nesting deeper than
/// 64, a degree above 2^31, and powers that would take more than a second or two to multiply out.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let source: Vec<_> = text.chars().take(MAX_LENGTH + 1).collect();
        let value = in_default_mode(|| evaluate(&source)).map_err(|Fault { place, message }| {
            let lines: Vec<_> = source[..place].split(|&c| c == '\n').collect();
            Error::Parse { line: lines.len(), column: 1 + lines[lines.len() - 1].len(), message }
        })?;
        in_default_mode(|| value.into_polynomial())
    }
}

fn evaluate(source: &[char]) -> Result<Value, Fault> {
    if source.len() > MAX_LENGTH {
        return Err(Fault::new(
            MAX_LENGTH,
            "the expression is longer than 2^20 characters; give a list of coefficients",
        ));
    }
    let tokens = token::tokens(source)?;
    let mut parser =
        Parser { tokens: &tokens, end: source.len(), depth: 0, calculator: Calculator::new() };
    let mut value = parser.sum()?;
    if let Some((_, place)) = parser.take(&['=']) {
        let right = parser.sum()?.negated();
        value = at(place, parser.calculator.sum(value, right))?;
    }
    if parser.tokens.is_empty() {
        Ok(value)
    } else {
        Err(parser.fault("an operator is missing, or this is one too many; correct it"))
    }
}

fn at(place: usize, outcome: Result<Value, &str>) -> Result<Value, Fault> {
    outcome.map_err(|message| Fault::new(place, message))
}

struct Parser<'a> {
    /// The tokens that are still to come.
    tokens: &'a [(Token, usize)],
    end: usize,
    depth: usize,
    calculator: Calculator,
}

impl Parser<'_> {
    fn place(&self) -> usize {
        self.tokens.first().map_or(self.end, |(_, place)| *place)
    }

    fn fault(&self, message: &str) -> Fault {
        Fault::new(self.place(), message)
    }

    /// Takes the next token if it is one of the `signs`.
    fn take(&mut self, signs: &[char]) -> Option<(char, usize)> {
        match self.tokens {
            [(Token::Sign(sign), place), rest @ ..] if signs.contains(sign) => {
                self.tokens = rest;
                Some((*sign, *place))
            }
            _ => None,
        }
    }

    fn sum(&mut self) -> Result<Value, Fault> {
        let mut sum = self.product()?;
        while let Some((sign, place)) = self.take(&['+', '-']) {
            let term = self.product()?;
            sum = at(
                place,
                self.calculator.sum(sum, if sign == '-' { term.negated() } else { term }),
            )?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Value, Fault> {
        let mut product = self.signed()?;
        // Each pass takes a token. A number needs a sign before it: `x2` and `1 000` are slips.
        loop {
            let is_implicit = matches!(
                self.tokens.first(),
                Some((Token::Variable | Token::ImaginaryUnit | Token::Sign('('), _))
            );
            let Some((sign, place)) =
                self.take(&['*', '/']).or(is_implicit.then_some(('*', self.place())))
            else {
                return Ok(product);
            };
            let mut factor = self.signed()?;
            if sign == '/' {
                factor = at(place, self.calculator.reciprocal(&factor))?;
            }
            product = at(place, self.calculator.product(&product, &factor))?;
        }
    }

    fn signed(&mut self) -> Result<Value, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(self.fault(
                "the nesting is deeper than 64; use fewer brackets, or give a list of coefficients",
            ));
        }
        self.depth += 1;
        let value = match self.take(&['+', '-']) {
            Some(('-', _)) => self.signed()?.negated(),
            Some(_) => self.signed()?,
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Result<Value, Fault> {
        let base = self.atom()?;
        let Some((_, place)) = self.take(&['^']) else { return Ok(base) };
        let exponent = self.signed()?.whole_number();
        let exponent = exponent.ok_or(Fault::new(
            place,
            "the exponent must be a whole number, and not a huge one; correct it",
        ))?;
        at(place, self.calculator.power(base, exponent))
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        if let Some((_, place)) = self.take(&['(']) {
            let value = self.sum()?;
            let is_at_end = self.tokens.is_empty();
            return self.take(&[')']).map(|_| value).ok_or_else(|| match is_at_end {
                true => Fault::new(place, "this bracket is never closed; add `)`"),
                false => self.fault("an operator or `)` is missing; add it"),
            });
        }
        let value = match self.tokens.first() {
            Some((Token::Number(number), place)) => at(*place, self.calculator.number(number))?,
            Some((Token::Variable, _)) => Value::monomial(1, One::one(), One::one()),
            Some((Token::ImaginaryUnit, _)) => Value::monomial(0, Complex::i(), One::one()),
            _ => return Err(self.fault("a number, the variable or `(` is missing; add it")),
        };
        self.tokens = &self.tokens[1..];
        Ok(value)
    }
}
