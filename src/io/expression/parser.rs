//! The grammar of an expression: sums of products of powers.

use super::Fault;
use super::calculator::{Calculator, IRRATIONAL};
use super::graph::{Id, Node};
use super::quotient::{Builder, Quotient};
use super::series::Bases;
use super::token::{Function, Placed, Token};
use crate::arithmetic::Elementary;
use crate::exact::ExactPolynomial;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// The deepest nesting of brackets, and of signs and powers beside those. It keeps the stack small.
const MAX_DEPTH: usize = 64;

pub(super) const TOO_DEEP: &str =
    "the nesting is deeper than 64; use fewer brackets, or give a list of coefficients";

type Outcome = Result<Quotient, Fault>;

pub(super) struct Parser<'a> {
    /// The tokens that are still to come.
    tokens: &'a [Placed],
    end: usize,
    /// The open brackets, and the open signs and powers.
    depths: [usize; 2],
    bases: Bases,
    builder: Builder,
    calculator: &'a Calculator,
    /// Whether only a polynomial with rational coefficients will do.
    is_strict: bool,
}

/// The function that the tokens spell. An equation is its left side less its right side.
pub(super) fn parse(
    tokens: &[Placed],
    end: usize,
    is_strict: bool,
    calculator: &Calculator,
) -> Result<(Builder, Quotient), Fault> {
    let mut parser = Parser {
        tokens,
        end,
        depths: [0; 2],
        bases: Bases::default(),
        builder: Builder::default(),
        calculator,
        is_strict,
    };
    let mut value = parser.sum()?;
    if let Some((_, place)) = parser.take(&['=', '≡']) {
        let right = parser.sum()?;
        let right = parser.builder.negative(right, place)?;
        value = parser.builder.sum(value, right, place)?;
    }
    match parser.tokens.first() {
        None => Ok((parser.builder, value)),
        Some((Token::Sign(','), _)) => Err(parser.fault(
            "`,` has no meaning here; write a decimal point, and no separators between thousands",
        )),
        Some((Token::Sign(';' | '\n'), _)) => {
            Err(parser.fault("a second expression seems to start here; keep only one, or put an operator between them"))
        }
        _ => Err(parser.fault("an operator is missing, or this is one too many; correct it")),
    }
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

    fn sum(&mut self) -> Outcome {
        let mut sum = self.product()?;
        while let Some((sign, place)) = self.take(&['+', '-']) {
            let mut term = self.product()?;
            if sign == '-' {
                term = self.builder.negative(term, place)?;
            }
            sum = self.builder.sum(sum, term, place)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Outcome {
        let mut product = self.signed()?;
        // After a divisor, whether that holds the variable.
        let mut divisor = None;
        // Each pass takes a token. A number needs a sign before it: `x2` and `1 000` are slips.
        loop {
            let next = self.tokens.first().map(|(token, _)| token);
            let is_irrational = match next {
                Some(Token::Function(function)) => !matches!(
                    function,
                    Function::Frac
                        | Function::Basis(..)
                        | Function::Rational
                        | Function::Power
                        | Function::Complex
                        | Function::Identity
                ),
                _ => next == Some(&Token::Pi),
            };
            let is_implicit = is_irrational
                || matches!(
                    next,
                    Some(
                        Token::Variable
                            | Token::ImaginaryUnit
                            | Token::Function(_)
                            | Token::Sign('(')
                    )
                );
            if is_implicit && divisor.is_some_and(|has_variable| has_variable || is_irrational) {
                return Err(self.fault("this factor may be above or below the line; put brackets around the denominator, or `*` here"));
            }
            let Some((sign, place)) =
                self.take(&['*', '/']).or(is_implicit.then_some(('*', self.place())))
            else {
                return Ok(product);
            };
            let mut factor = self.signed()?;
            divisor = None;
            if sign == '/' {
                divisor = Some(!self.is_strict && !self.builder.is_constant(&factor));
                factor = self.reciprocal(factor, place)?;
            }
            product = self.builder.product(product, factor, place)?;
        }
    }

    fn reciprocal(&mut self, value: Quotient, place: usize) -> Outcome {
        if !self.is_strict || self.builder.is_constant(&value) {
            return self.builder.reciprocal(value, place);
        }
        if self.calculator.expand(&self.builder.graph, value.numerator)?.degree() > 0 {
            return Err(Fault::new(
                place,
                "a polynomial has no variable in a denominator; multiply through by it, or read it with `io::ExpressionReader`",
            ));
        }
        Ok(self.builder.graph.add(Node::Reciprocal(value.numerator), place)?.into())
    }

    fn nested(&mut self, is_bracket: bool, parse: fn(&mut Self) -> Outcome) -> Outcome {
        let kind = usize::from(is_bracket);
        if self.depths[kind] == MAX_DEPTH {
            return Err(Fault::new(self.place().saturating_sub(1), TOO_DEEP));
        }
        self.depths[kind] += 1;
        let value = parse(self);
        self.depths[kind] -= 1;
        value
    }

    /// The argument of a function, which without brackets may be a call again.
    fn argument(&mut self) -> Outcome {
        match self.tokens.first() {
            Some((Token::Function(_), _)) => self.nested(false, Self::atom),
            _ => self.atom(),
        }
    }

    fn signed(&mut self) -> Outcome {
        match self.take(&['+', '-']) {
            Some(('-', place)) => {
                let value = self.nested(false, Self::signed)?;
                self.builder.negative(value, place)
            }
            Some(_) => self.nested(false, Self::signed),
            None => {
                let base = self.atom()?;
                let Some((_, place)) = self.take(&['^']) else { return Ok(base) };
                let exponent = self.nested(false, Self::signed)?;
                self.power(base, &exponent, place)
            }
        }
    }

    fn power(&mut self, mut base: Quotient, exponent: &Quotient, place: usize) -> Outcome {
        let graph = &self.builder.graph;
        let halves = match exponent.denominator.is_empty() && graph[exponent.numerator].is_rational
        {
            true => halves(&self.calculator.expand(graph, exponent.numerator)?),
            false => None,
        };
        let exponent = match halves {
            Some(halves) if halves % 2 == 0 => halves / 2,
            Some(halves) if self.builder.is_constant(&base) => {
                base = self.of_constant(&base, Node::SquareRoot, place)?;
                halves
            }
            None if self.builder.is_constant(&base) && self.builder.is_constant(exponent) => {
                return self.leaf(Node::AnyPower(base.numerator, exponent.numerator), place);
            }
            _ => {
                return Err(Fault::new(
                    place,
                    "the exponent must be a whole number, and not a huge one; correct it",
                ));
            }
        };
        if exponent < 0 {
            base = self.reciprocal(base, place)?;
        }
        self.builder.power(base, exponent.unsigned_abs(), place)
    }

    fn of_constant(
        &mut self,
        value: &Quotient,
        node: impl Fn(Id) -> Node,
        place: usize,
    ) -> Outcome {
        let message = match node(value.numerator) {
            node if self.builder.is_constant(value) => return self.leaf(node, place),
            Node::Function(..) => {
                "a polynomial has no variable inside exp, log, sin or cos; substitute a new variable for that function"
            }
            _ => {
                "a polynomial has no variable under a root; substitute a new variable for the root"
            }
        };
        Err(Fault::new(place, message))
    }

    fn elementary(&mut self, function: Elementary, value: &Quotient, place: usize) -> Outcome {
        self.of_constant(value, |a| Node::Function(function, a), place)
    }

    fn leaf(&mut self, node: Node, place: usize) -> Outcome {
        if self.is_strict && node.is_irrational() {
            return Err(Fault::new(place, IRRATIONAL));
        }
        Ok(self.builder.graph.add(node, place)?.into())
    }

    fn close(&mut self, opening: usize) -> Result<(), Fault> {
        let is_at_end = self.tokens.is_empty();
        self.take(&[')']).map(drop).ok_or_else(|| match is_at_end {
            true => Fault::new(opening, "this bracket is never closed; add `)`"),
            false => self.fault("an operator or `)` is missing; add it"),
        })
    }

    fn atom(&mut self) -> Outcome {
        let missing = self.fault("a number, the variable or `(` is missing; add it");
        let [(token, place), rest @ ..] = self.tokens else { return Err(missing) };
        self.tokens = rest;
        match token {
            Token::Sign('(') => {
                let value = self.nested(true, Self::sum)?;
                self.close(*place).map(|()| value)
            }
            Token::Number(spelling) => Ok(self.builder.graph.add_number(spelling, *place)?.into()),
            Token::Variable => self.leaf(Node::Variable, *place),
            Token::ImaginaryUnit => self.leaf(Node::ImaginaryUnit, *place),
            Token::Pi => self.leaf(Node::Pi, *place),
            Token::Function(function) => self.call(*function, *place),
            Token::Name(_) | Token::Sign(_) => Err(missing),
        }
    }

    fn call(&mut self, function: Function, place: usize) -> Outcome {
        let (a, b) = match function {
            Function::Identity => return self.argument(),
            Function::SquareRoot => {
                let value = self.argument()?;
                return self.of_constant(&value, Node::SquareRoot, place);
            }
            Function::CubeRoot => {
                let value = self.argument()?;
                return self.of_constant(&value, |a| Node::Root(a, 3), place);
            }
            Function::Radical => {
                let index = match self.tokens {
                    [_, (Token::Number(index), _), (Token::Sign(')'), _), ..] => index.parse().ok(),
                    _ => None,
                };
                let index = index.ok_or_else(|| {
                    self.fault("the index of a root must be a whole number; correct it")
                })?;
                self.tokens = &self.tokens[3..];
                let value = self.argument()?;
                return self.of_constant(&value, |a| Node::Root(a, index), place);
            }
            Function::Elementary(function) => {
                let value = self.argument()?;
                return self.elementary(function, &value, place);
            }
            Function::Basis(kind, degree) => {
                let value = self.argument()?;
                return self.bases.polynomial(&mut self.builder, kind, degree, value, place);
            }
            Function::Tangent => {
                let value = self.argument()?;
                (
                    self.elementary(Elementary::Sin, &value, place)?,
                    self.elementary(Elementary::Cos, &value, place)?,
                )
            }
            Function::Logarithm(base) => {
                let (value, base) =
                    (self.argument()?, self.builder.graph.add_number(base, place)?.into());
                (
                    self.elementary(Elementary::Log, &value, place)?,
                    self.elementary(Elementary::Log, &base, place)?,
                )
            }
            Function::Frac => (self.argument()?, self.argument()?),
            _ => {
                let (_, opening) =
                    self.take(&['(']).ok_or_else(|| self.fault("`(` is missing; add it"))?;
                let a = self.nested(true, Self::sum)?;
                let b = self.take(&[',']).map(|_| self.nested(true, Self::sum)).transpose()?;
                self.close(opening)?;
                match b {
                    Some(b) => (a, b),
                    None if function == Function::Power => {
                        return Err(Fault::new(place, "the exponent is missing; add it"));
                    }
                    None => return Ok(a),
                }
            }
        };
        match function {
            Function::Power => self.power(a, &b, place),
            Function::Complex => {
                let unit = self.leaf(Node::ImaginaryUnit, place)?;
                let b = self.builder.product(b, unit, place)?;
                self.builder.sum(a, b, place)
            }
            _ => {
                let b = self.reciprocal(b, place)?;
                self.builder.product(a, b, place)
            }
        }
    }
}

/// Twice the value, if that is a whole number.
fn halves(value: &ExactPolynomial) -> Option<i64> {
    match value.terms() {
        [] => Some(0),
        [(0, top)] if top.im.is_zero() && top.re.bits() < 4096 => {
            let (halves, rest) = (&top.re * 2u8).div_rem(value.denominator());
            halves.to_i64().filter(|_| rest.is_zero())
        }
        _ => None,
    }
}
