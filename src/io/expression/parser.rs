//! The grammar of an expression: sums of products of powers. Where a list is read, a bracket or a call may make one.

use super::Fault;
use super::calculator::{Calculator, IRRATIONAL};
use super::entries::{closing, entries, split};
use super::graph::{Graph, Id, Node};
use super::quotient::{Builder, Quotient};
use super::sequence::{Run, Sequence};
use super::series::Bases;
use super::token::{Function, Placed, Token};
use crate::arithmetic::Elementary;
use crate::exact::ExactPolynomial;
use crate::io::text::is_digits;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// The deepest nesting of brackets, and of signs and powers beside those. It keeps the stack small.
const MAX_DEPTH: usize = 64;

pub(super) const TOO_DEEP: &str =
    "the nesting is deeper than 64; use fewer brackets, or give a list of coefficients";

const NEVER_CLOSED: &str = "this bracket is never closed; add `)`";
const NO_NUMBER: &str = "a list is not a number, and cannot stand here; write its entries out";

type Outcome<V = Quotient> = Result<V, Fault>;

enum Value {
    One(Quotient),
    List(Sequence),
}

#[derive(Default)]
struct Parser<'a> {
    /// The tokens that are still to come.
    tokens: &'a [Placed],
    end: usize,
    /// The open brackets, and the open signs and powers.
    depths: [usize; 2],
    bases: Bases,
    builder: Builder,
    calculator: Calculator,
    /// The characters of the tokens, while a list may stand here. Spaces and kinds of brackets matter to a list.
    list_source: Option<&'a [char]>,
    /// Whether only a polynomial with rational coefficients will do.
    is_strict: bool,
}

/// The function that the tokens spell. An equation is its left side less its right side.
pub(super) fn parse(
    tokens: &[Placed],
    end: usize,
    is_strict: bool,
) -> Outcome<(Builder, Quotient)> {
    let mut parser = Parser { tokens, end, is_strict, ..Parser::default() };
    let mut value = parser.one(Parser::sum)?;
    if let Some((_, place)) = parser.take(&['=', '≡']) {
        let right = parser.one(Parser::sum)?;
        let right = parser.builder.negative(right, place)?;
        value = parser.builder.sum(value, right, place)?;
    }
    parser.finish().map(|()| (parser.builder, value))
}

/// The list that the tokens of the `source` spell, if they spell one.
pub(super) fn parse_list(tokens: &[Placed], source: &[char]) -> Outcome<(Graph, Option<Sequence>)> {
    let mut parser = Parser { end: source.len(), list_source: Some(source), ..Parser::default() };
    let list = if let Value::List(list) = parser.whole(tokens)? { Some(list) } else { None };
    Ok((parser.builder.graph, list))
}

impl<'a> Parser<'a> {
    fn finish(&self) -> Outcome<()> {
        Err(self.fault(match self.tokens.first() {
            None => return Ok(()),
            Some((Token::Sign(','), _)) => "`,` has no meaning here; write a decimal point, and no separators between thousands",
            Some((Token::Sign(';' | '\n'), _)) => "a second expression seems to start here; keep only one, or put an operator between them",
            _ => "an operator is missing, or this is one too many; correct it",
        }))
    }

    /// What `parse` reads where no list may stand.
    fn one(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<Value>) -> Outcome {
        let (source, place) = (self.list_source.take(), self.place());
        let value = parse(self);
        self.list_source = source;
        if let Value::One(value) = value? { Ok(value) } else { Err(Fault::new(place, NO_NUMBER)) }
    }

    /// The value of other tokens than the next.
    fn whole(&mut self, tokens: &'a [Placed]) -> Outcome<Value> {
        let rest = std::mem::replace(&mut self.tokens, tokens);
        let value = self.sum()?;
        self.finish()?;
        self.tokens = rest;
        Ok(value)
    }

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

    fn sum(&mut self) -> Outcome<Value> {
        let place = self.place();
        let mut sum = match self.product()? {
            Value::One(first) => first,
            Value::List(first) => {
                let mut terms = vec![first];
                while let Some((_, place)) = self.take(&['+']) {
                    let Value::List(term) = self.product()? else {
                        return Err(Fault::new(place, NO_NUMBER));
                    };
                    terms.push(term);
                }
                return Sequence::joined(terms, &mut self.builder.graph, &self.calculator, place)
                    .map(Value::List);
            }
        };
        while let Some((sign, place)) = self.take(&['+', '-']) {
            let mut term = self.one(Self::product)?;
            if sign == '-' {
                term = self.builder.negative(term, place)?;
            }
            sum = self.builder.sum(sum, term, place)?;
        }
        Ok(Value::One(sum))
    }

    fn product(&mut self) -> Outcome<Value> {
        let earlier = self.tokens;
        let mut product = self.signed()?;
        let mut is_integer = matches!(product, Value::List(_)) || self.is_integer_since(earlier);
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
            let earlier = self.tokens;
            let may_be_list = sign == '*' && !is_implicit && matches!(product, Value::One(_));
            let mut factor =
                if may_be_list { self.signed()? } else { Value::One(self.one(Self::signed)?) };
            is_integer &=
                sign == '*' && (matches!(factor, Value::List(_)) || self.is_integer_since(earlier));
            divisor = None;
            if let ('/', Value::One(value)) = (sign, &factor) {
                divisor = Some(!self.is_strict && !self.builder.is_constant(value));
                factor = Value::One(self.reciprocal(value.clone(), place)?);
            }
            product = match (product, factor) {
                (Value::One(a), Value::One(b)) => Value::One(self.builder.product(a, b, place)?),
                (Value::One(a), Value::List(list)) | (Value::List(list), Value::One(a))
                    if !is_implicit =>
                {
                    Value::List(list.times(
                        a.numerator,
                        is_integer,
                        &mut self.builder.graph,
                        place,
                    )?)
                }
                _ => return Err(Fault::new(place, NO_NUMBER)),
            };
        }
    }

    /// Whether what was taken since the tokens were `earlier` is arithmetic on integers, as Python writes it.
    fn is_integer_since(&self, earlier: &[Placed]) -> bool {
        let Some(source) = self.list_source else { return false };
        earlier[..earlier.len() - self.tokens.len()].iter().all(|(token, place)| match token {
            Token::Number(digits) => is_digits(digits),
            Token::Sign(_) => "+-*()".contains(source[*place]),
            _ => false,
        })
    }

    /// What a bracket holds, where that may be a list. The bracket has been taken.
    fn bracketed(&mut self, source: &[char], opening: usize) -> Outcome<Value> {
        let length = closing(self.tokens).ok_or_else(|| Fault::new(opening, NEVER_CLOSED))?;
        let (inside, end) = (&self.tokens[..length], self.tokens[length].1);
        self.tokens = &self.tokens[length + 1..];
        // R's `c` makes a list of anything.
        if source[opening] == '('
            && !source[..opening].ends_with(&['c'])
            && split(inside, ',').len() == 1
        {
            return self.whole(inside);
        }
        let (entries, has_commas) = entries(source, inside, source[opening] == '{')?;
        let is_array = source[opening] == '{' || (!has_commas && entries.len() > 1);
        let mut list = Sequence::new(Vec::new(), is_array, false);
        for (index, &entry) in entries.iter().enumerate() {
            let start = |entry: &[Placed]| entry.first().map(|(_, place)| *place);
            let next = entries.get(index + 1).and_then(|next| start(next)).unwrap_or(end);
            let span = start(entry).unwrap_or(next)..next;
            let is_filled =
                |(token, _): &Placed| matches!(token, Token::Function(Function::Filled(_)));
            let value = match entry {
                [(Token::Number(digits), place)]
                    if is_digits(digits) && digits.len() == 3 && digits.starts_with('0') =>
                {
                    return Err(Fault::new(
                        *place,
                        "this may be a group of thousands; remove the separator, or the 0",
                    ));
                }
                [] => {
                    return Err(Fault::new(
                        next,
                        "a number is missing here; write 0 if that is meant",
                    ));
                }
                // Python unpacks a list after a star.
                [(Token::Sign('*'), _), rest @ ..] => {
                    list.is_computed = true;
                    self.whole(rest)?
                }
                _ if entries.len() == 1 || entry.iter().any(is_filled) => self.whole(entry)?,
                _ => Value::One(self.one(|parser| parser.whole(entry))?),
            };
            match value {
                Value::One(value) => list.runs.push(Run { entry: value.numerator, count: 1, span }),
                Value::List(part) => {
                    list.is_computed |= part.is_computed;
                    list.is_array |= part.is_array && entry[0].0 != Token::Sign('*');
                    list.runs.extend(part.runs);
                }
            }
        }
        Ok(Value::List(list))
    }

    /// The array that a call makes. Its name has been taken.
    fn array(&mut self, function: Function, place: usize) -> Outcome<Value> {
        let arguments = self.tokens.get(1..).unwrap_or_default();
        let length = closing(arguments).ok_or_else(|| Fault::new(place, NEVER_CLOSED))?;
        let mut parts = split(&arguments[..length], ',');
        parts.pop_if(|last| last.is_empty());
        let mut list = Sequence::new(Vec::new(), true, function != Function::Array);
        let is_one =
            |part: &[Placed]| matches!(part, [(Token::Number(digits), _)] if digits == "1");
        match (function, &parts[..]) {
            // With one argument MATLAB makes a square matrix, which no list could hold.
            (Function::Filled(digit), [rows] | [rows, _]) => {
                let count = if parts.len() == 2 && is_one(rows) { parts[1] } else { *rows };
                let count = match count {
                    [(Token::Number(count), _)]
                        if parts.len() == 1 || parts.iter().any(|part| is_one(part)) =>
                    {
                        count.parse().ok()
                    }
                    _ => None,
                };
                let count = count.ok_or_else(|| {
                    Fault::new(place, "this makes no row of a stated length; give one whole number")
                })?;
                list.runs.push(Run {
                    entry: self.builder.graph.add_number(digit, place)?,
                    count,
                    span: place..place,
                });
            }
            (
                Function::Concatenate,
                [[(Token::Sign('('), _), inside @ .., (Token::Sign(')'), _)]],
            ) => {
                for part in split(inside, ',').into_iter().filter(|part| !part.is_empty()) {
                    let Value::List(part) = self.nested(true, |parser| parser.whole(part))? else {
                        return Err(Fault::new(
                            place,
                            "only lists can be joined; put each number in brackets",
                        ));
                    };
                    list.runs.extend(part.runs);
                }
            }
            (Function::Array, _) => {
                return Ok(match self.atom()? {
                    Value::List(mut list) => {
                        list.is_array = true;
                        Value::List(list)
                    }
                    one => one,
                });
            }
            _ => {
                return Err(Fault::new(
                    place,
                    "these arguments are not understood; write the list out",
                ));
            }
        }
        self.tokens = &arguments[length + 1..];
        Ok(Value::List(list))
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

    fn nested<V>(
        &mut self,
        is_bracket: bool,
        parse: impl FnOnce(&mut Self) -> Outcome<V>,
    ) -> Outcome<V> {
        let kind = usize::from(is_bracket);
        if self.depths[kind] == MAX_DEPTH {
            return Err(Fault::certain(self.place().saturating_sub(1), TOO_DEEP));
        }
        self.depths[kind] += 1;
        let value = parse(self);
        self.depths[kind] -= 1;
        value
    }

    /// The argument of a function, which without brackets may be a call again.
    fn argument(&mut self) -> Outcome {
        self.one(|parser| match parser.tokens.first() {
            Some((Token::Function(_), _)) => parser.nested(false, Self::atom),
            _ => parser.atom(),
        })
    }

    fn signed(&mut self) -> Outcome<Value> {
        let Some((sign, place)) = self.take(&['+', '-']) else {
            let base = self.atom()?;
            let Some((_, place)) = self.take(&['^']) else { return Ok(base) };
            let Value::One(base) = base else { return Err(Fault::new(place, NO_NUMBER)) };
            let exponent = self.one(|parser| parser.nested(false, Self::signed))?;
            return self.power(base, &exponent, place).map(Value::One);
        };
        match self.nested(false, Self::signed)? {
            value if sign == '+' => Ok(value),
            Value::One(value) => self.builder.negative(value, place).map(Value::One),
            Value::List(list) => {
                let factor = self.builder.graph.add_number("-1", place)?;
                list.times(factor, false, &mut self.builder.graph, place).map(Value::List)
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
            true => Fault::new(opening, NEVER_CLOSED),
            false => self.fault("an operator or `)` is missing; add it"),
        })
    }

    fn atom(&mut self) -> Outcome<Value> {
        let place = self.place();
        let missing = || Fault::new(place, "a number, the variable or `(` is missing; add it");
        let [(token, _), rest @ ..] = self.tokens else { return Err(missing()) };
        self.tokens = rest;
        Ok(Value::One(match (token, self.list_source) {
            (Token::Sign('('), Some(source)) => {
                return self.nested(true, |parser| parser.bracketed(source, place));
            }
            (
                Token::Function(
                    function @ (Function::Filled(_) | Function::Concatenate | Function::Array),
                ),
                _,
            ) => return self.array(*function, place),
            (Token::Function(Function::Identity), Some(_)) => {
                return self.nested(false, Self::atom);
            }
            (Token::Sign('('), None) => {
                let value = self.nested(true, |parser| parser.one(Self::sum))?;
                self.close(place).map(|()| value)?
            }
            (Token::Number(spelling), _) => self.builder.graph.add_number(spelling, place)?.into(),
            (Token::Variable, _) => self.leaf(Node::Variable, place)?,
            (Token::ImaginaryUnit, _) => self.leaf(Node::ImaginaryUnit, place)?,
            (Token::Pi, _) => self.leaf(Node::Pi, place)?,
            (Token::Function(function), _) => self.call(*function, place)?,
            (Token::Name(_) | Token::Sign(_), _) => return Err(missing()),
        }))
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
                let argument = |parser: &mut Self| parser.nested(true, |it| it.one(Self::sum));
                let a = argument(self)?;
                let b = self.take(&[',']).map(|_| argument(self)).transpose()?;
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
