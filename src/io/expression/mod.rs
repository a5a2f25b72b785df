//! A polynomial, or a rational function, that is written as an expression.
//!
//! `lines`, `token`, `statement` and `names` bring the spellings of many programs into one form. `parser` builds a
//! `graph` from that, and `zeros` chooses between multiplying it out and keeping it as a formula.

mod calculator;
mod closure;
mod constants;
mod division;
mod entries;
mod formula;
mod graph;
mod lines;
mod names;
mod parser;
mod poles;
mod quotient;
mod sequence;
mod series;
mod statement;
#[cfg(test)]
mod tests;
mod token;
mod zeros;

pub(crate) use closure::{top_and_bottom, zeros_of};
pub(super) use constants::{Entry, read_list};
pub(super) use lines::MAX_LENGTH;
pub(super) use sequence::Run;

use super::Definition;
use super::text::{Text, quoted};
use crate::arithmetic::{checkpoint, in_default_mode};
use crate::enclosure::{Polynomial, Program};
use crate::support::{Error, Halt};
use calculator::Calculator;
use lines::Source;
use quotient::{Builder, Quotient};
use std::fmt::{self, Display};
use std::str::FromStr;
use token::Token;

/// What is wrong, and the index of the character where.
pub(super) struct Fault {
    pub place: usize,
    pub message: String,
    /// Whether the text has been understood, so that no other reader knows better what is wrong.
    pub is_certain: bool,
    /// Why the work was stopped, if it is not the text that is wrong.
    halt: Option<Halt>,
}

impl Fault {
    fn new(place: usize, message: impl Into<String>) -> Self {
        Self { place, message: message.into(), is_certain: false, halt: None }
    }

    fn certain(place: usize, message: impl Into<String>) -> Self {
        Self { is_certain: true, ..Self::new(place, message) }
    }

    /// The end of work that met the limits of this thread. It unwinds where it can, so that no reader takes it
    /// for a text that it cannot read.
    fn halted(halt: Halt) -> Self {
        checkpoint(u64::MAX);
        Self { halt: Some(halt), ..Self::new(0, "") }
    }

    /// A fault that quotes the text.
    fn about(place: usize, text: &str, message: impl Display) -> Self {
        Self::new(place, format!("{} {message}", quoted(text)))
    }
}

/// A fault at a place, or an error of the whole.
enum Failure {
    At(Fault),
    Whole(Error),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::At(fault)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Whole(error)
    }
}

/// Reads an expression in one variable, as it is typed or as a program prints it.
///
/// It may have π, e, roots and exp, log, sin and cos of constants, negative powers, and the variable in denominators. The
/// [manual](crate::manual::formats) has the forms.
///
/// ```
/// use allroots::io::{Definition, ExpressionReader};
///
/// // The zero at 1 cancels against the pole.
/// let expression = ExpressionReader::new().read("H(z) = (1 - z^-2) / (1 - z^-1)")?;
/// assert_eq!((expression.definition().degree(), expression.cancelled_degree()), (1, 2));
///
/// let growth = ExpressionReader::new().read("(1 + r)^365 - sqrt(2)")?;
/// assert!(matches!(growth.definition(), Definition::Formula(family) if family.degree() == 365));
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExpressionReader {
    variable: Option<String>,
}

/// An expression that was read, and the polynomial whose roots are its zeros.
pub struct Expression {
    parsed: Parsed,
    definition: Definition,
    cancelled_degree: u64,
}

/// An expression before anything is computed.
struct Parsed {
    text: Text,
    source: Source,
    builder: Builder,
    function: Quotient,
    variable: Option<String>,
    name: Option<String>,
    /// Whether it has the polynomials of a basis.
    is_series: bool,
}

impl Parsed {
    fn new(source: &[u8], variable: Option<&str>, is_strict: bool) -> Result<Self, Error> {
        let mut text = Text::decode(source)?;
        let source = lines::join(&mut text)?;
        let parse = || {
            let characters = &source.characters;
            let statement = statement::unwrap(token::tokens(characters, variable)?)?;
            let stated = variable.or(statement.variable.as_deref());
            let (tokens, variable) =
                names::resolve(&statement.tokens, characters, stated, variable.is_some())?;
            let variable =
                variable.filter(|_| tokens.iter().any(|(token, _)| *token == Token::Variable));
            if let (None, Some((_, place))) =
                (&variable, tokens.iter().find(|(token, _)| *token == Token::ImaginaryUnit))
            {
                return Err(Fault::new(
                    *place,
                    "i is the imaginary unit, so there is no variable; use another letter, or set `ExpressionReader::variable` to i",
                ));
            }
            let (builder, function) = parser::parse(&tokens, characters.len(), is_strict)?;
            let is_series = tokens
                .iter()
                .any(|(token, _)| matches!(token, Token::Function(token::Function::Basis(..))));
            Ok((builder, function, variable, statement.name, is_series))
        };
        let (builder, function, variable, name, is_series) =
            parse().map_err(|fault| locate(&text, &source, fault.into()))?;
        Ok(Self { text, source, builder, function, variable, name, is_series })
    }

    fn multiplied_out(&self) -> Result<Polynomial, Error> {
        let outcome = zeros::multiply_out(&self.builder.graph, &self.function);
        let (value, _) = outcome.map_err(|fault| locate(&self.text, &self.source, fault.into()))?;
        Polynomial::from_exact(&value)
    }
}

fn locate(text: &Text, source: &Source, failure: Failure) -> Error {
    match failure {
        Failure::At(Fault { halt: Some(halt), .. }) => halt.into(),
        Failure::At(Fault { place, message, .. }) => {
            let end = source.offsets.last().map_or(0, |last| last + 1);
            text.error(source.offsets.get(place).copied().unwrap_or(end), message)
        }
        Failure::Whole(error) => error,
    }
}

impl ExpressionReader {
    /// A reader that works out which name is the variable.
    pub fn new() -> Self {
        Self::default()
    }

    /// States the name of the variable. That is needed for `i`, and for `e` where `2e+1` is not 20.
    pub fn variable(self, name: impl Into<String>) -> Self {
        Self { variable: Some(name.into()) }
    }

    /// Reads UTF-8 or UTF-16.
    ///
    /// # Errors
    /// [`Error::Parse`], with the line and column; [`Error::ZeroPolynomial`]; [`Error::InvalidConstant`] for
    /// constants that have no value; and [`Error::InvalidOption`] for a variable that is no name.
    pub fn read(&self, source: impl AsRef<[u8]>) -> Result<Expression, Error> {
        in_default_mode(|| self.read_bytes(source.as_ref()))
    }

    fn read_bytes(&self, source: &[u8]) -> Result<Expression, Error> {
        if self.variable.as_ref().is_some_and(|name| !name.starts_with(char::is_alphabetic)) {
            return Err(Error::InvalidOption(
                "the name of the variable must start with a letter".into(),
            ));
        }
        let mut parsed = Parsed::new(source, self.variable.as_deref(), false)?;
        let mut define = || {
            let alike;
            zeros::check_divisors(&parsed.builder)?;
            (parsed.function, alike) =
                parsed.builder.cancel_alike(parsed.function.clone(), false)?;
            let (graph, calculator) = (&parsed.builder.graph, Calculator::default());
            let (definition, mut degree) = zeros::define(graph, &parsed.function)?;
            for (base, times) in alike {
                degree += times * zeros::divisor_degree(graph, base, &calculator)?;
            }
            Ok((definition, degree))
        };
        let (definition, cancelled_degree) =
            define().map_err(|failure| locate(&parsed.text, &parsed.source, failure))?;
        Ok(Expression { parsed, definition, cancelled_degree })
    }
}

impl Expression {
    /// The polynomial whose roots are the zeros of the expression: its numerator in lowest terms.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The same polynomial by its coefficients, up to a constant factor.
    ///
    /// # Errors
    /// [`Error::Parse`] if it has irrational constants, or would take more than a second or two to multiply out.
    pub fn multiplied_out(&self) -> Result<Polynomial, Error> {
        in_default_mode(|| self.parsed.multiplied_out())
    }

    /// Its numerator and denominator as formulas. Only factors that are written alike have been cancelled.
    pub(super) fn fraction(&self) -> Result<(Program, Option<Program>), Error> {
        let Parsed { text, source, builder, function, .. } = &self.parsed;
        builder.clone().into_programs(function).map_err(|failure| locate(text, source, failure))
    }

    /// The name of the variable, unless the expression is a constant.
    pub fn variable(&self) -> Option<&str> {
        self.parsed.variable.as_deref()
    }

    /// The name on the left side of an assignment such as `y = …` or `p(x) := …`, which was dropped.
    pub fn assigned_name(&self) -> Option<&str> {
        self.parsed.name.as_deref()
    }

    /// Whether the variable is in a denominator, or has a negative power.
    pub fn has_denominator(&self) -> bool {
        !self.parsed.builder.divisors.is_empty()
    }

    /// How many roots of the numerator were cancelled against the common denominator.
    pub fn cancelled_degree(&self) -> u64 {
        self.cancelled_degree
    }

    /// The lines that were taken for titles or commands, from 1.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.parsed.source.skipped_lines
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expression")
            .field("variable", &self.parsed.variable)
            .field("definition", &self.definition)
            .finish_non_exhaustive()
    }
}

/// Whether a text that is no list of several numbers is meant as an expression, be it a bad one.
///
/// Ask a [`ListReader`](super::ListReader) first: a title above negative numbers can spell an expression too.
///
/// ```
/// use allroots::io::is_expression;
///
/// assert!(is_expression("x^2 - 2") && is_expression("2t + 1") && !is_expression("1 + 2j"));
/// ```
pub fn is_expression(source: impl AsRef<[u8]>) -> bool {
    /// So many bytes show what a text is that is too long to be read.
    const SAMPLE: usize = 1 << 16;
    let source = source.as_ref();
    let parsed = (source.len() <= 4 * lines::MAX_LENGTH)
        .then(|| in_default_mode(|| Parsed::new(source, None, false)));
    let is_past_limit = |message: &str| [parser::TOO_DEEP, graph::TOO_LONG].contains(&message);
    let is_past_limit =
        matches!(&parsed, Some(Err(Error::Parse { message, .. })) if is_past_limit(message));
    let Some(Ok(parsed)) = parsed else {
        let Ok(text) = Text::decode(&source[..source.len().min(SAMPLE)]) else { return false };
        let is_numeric = |line: &&str| {
            line.contains(|c: char| c.is_ascii_digit())
                && !line.contains(|c: char| c.is_ascii_alphabetic() && !"eEij".contains(c))
        };
        let characters: Vec<_> =
            (0..text.bytes().len()).map(|offset| text.character(offset)).collect();
        // Products such as (x - 1)(x - 2) have no power.
        let is_letter = |c: char| c.is_ascii_alphabetic() && !"eEij".contains(c);
        let is_term = |part: &[char]| matches!(part, ['(' | '*' | '/', x, '+' | '-' | ' ' | ')' | '*'] if is_letter(*x));
        if (is_past_limit || source.len() > lines::MAX_LENGTH) && characters.windows(3).any(is_term)
        {
            return !text.as_str().contains(',');
        }
        // SymPy prints exponents on lines of their own, and draws the bars of fractions.
        return has_power(&characters)
            && (characters.contains(&'─') || text.as_str().lines().filter(is_numeric).count() < 2);
    };
    let characters = &parsed.source.characters;
    let has = |signs: &str| characters.iter().any(|&c| signs.contains(c));
    // Without a power, a column of numbers with units or a complex number would pass for one.
    let is_linear = has("+-=/") && (has("*/") || !has("\n"));
    parsed.variable.is_some_and(|name| {
        has_power(characters)
            || parsed.is_series
            || (is_linear && !["j", "J", "m"].contains(&name.as_str()))
            || (name == "m" && is_linear && !has("i"))
    })
}

/// Whether a name or a bracket is raised to a power, or multiplied as in print.
fn has_power(characters: &[char]) -> bool {
    (0..characters.len()).any(|index| {
        let is_base = characters[index].is_alphabetic() || ")#".contains(characters[index]);
        is_base
            && match characters[index + 1..] {
                ['^', ..]
                | ['*', '*', ..]
                | ['.' | ' ', '^', ..]
                | [' ', '*', '*', ..]
                | ['1', '^', ..]
                | [' ', '.', '^', ..]
                | ['o', 'w', '(', ..]
                | ['·' | '⋅', ..]
                | ['₁'..='₉', '(', ..] => true,
                [next, ..] => token::SUPERSCRIPTS.contains(&next),
                [] => false,
            }
    })
}

/// Reads an expression in any one variable, and multiplies it out exactly.
///
/// It may have `+ - * /`, `^` or `**`, brackets, `i`, decimals and one `=`. A product needs no
/// sign, and goes from left to right with quotients: `1/2x` is x/2. For irrational constants, and denominators
/// that hold the variable, use an [`ExpressionReader`].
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
        in_default_mode(|| Parsed::new(text.as_bytes(), None, true)?.multiplied_out())
    }
}
