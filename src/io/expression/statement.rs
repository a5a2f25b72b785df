//! The statement of a program around an expression: `p(x) = …;`, `lambda x: …` or `Poly(…, x)`.

use super::entries::{closing, split};
use super::names::is_free;
use super::token::{Placed, Token};
use super::{Fault, series};
use crate::io::text::is_one_of;
use Token::{Name, Sign};

/// Words that declare what follows them.
const KEYWORDS: &str = "def function return const static double float auto var let local";
/// Functions whose result has the zeros of their first argument, or is those zeros.
const WRAPPERS: &str = "poly purepoly polynomial expand factor simplify sympify collect solve nsolve solveset fsolve vpasolve \
                        roots root nroots polroots allroots all_roots";
/// No statement has more layers than this.
const MAX_LAYERS: usize = 8;

/// An expression, and what stood around it.
#[derive(Default)]
pub(super) struct Statement {
    pub tokens: Vec<Placed>,
    /// The variable, if the statement names it.
    pub variable: Option<String>,
    /// The name that the expression was assigned to.
    pub name: Option<String>,
}

pub(super) fn unwrap(tokens: Vec<Placed>) -> Result<Statement, Fault> {
    let mut statement = Statement { tokens: without_line_ends(tokens), ..Statement::default() };
    for _ in 0..MAX_LAYERS {
        while statement
            .tokens
            .pop_if(|(token, _)| matches!(token, Sign(';' | ',' | '\n')))
            .is_some()
        {}
        if let [_, .., (Sign('/'), _), (Sign('/'), _), (Name(name), _)] = &statement.tokens[..]
            && (name == "N" || is_one_of(name, WRAPPERS))
        {
            // Mathematica can put a function after its argument.
            statement.tokens.truncate(statement.tokens.len() - 3);
        } else if let Some(sum) = series::as_sum(&statement.tokens) {
            statement.tokens = sum;
        } else if !(statement.drop_definition()
            || statement.drop_head()
            || statement.drop_wrapper()?)
        {
            break;
        }
    }
    Ok(statement)
}

/// Keeps only the line ends between two operands. A product needs a sign there, or two lines would pass for one.
fn without_line_ends(tokens: Vec<Placed>) -> Vec<Placed> {
    let (mut kept, mut line_end) = (Vec::<Placed>::with_capacity(tokens.len()), None);
    for (token, place) in tokens {
        if token == Sign('\n') {
            line_end = Some(place);
            continue;
        }
        let is_between_operands = match (kept.last().map(|(last, _)| last), &token) {
            (None, _) | (Some(Sign(')')), Sign('(')) => false,
            (Some(Sign(last)), _) if *last != ')' => false,
            (_, Sign(next)) => *next == '(',
            _ => true,
        };
        kept.extend(line_end.take().filter(|_| is_between_operands).map(|_| (Sign('\n'), place)));
        kept.push((token, place));
    }
    kept
}

fn names(tokens: &[Placed]) -> impl Iterator<Item = &str> {
    tokens
        .iter()
        .filter_map(|(token, _)| if let Name(name) = token { Some(name.as_str()) } else { None })
}

impl Statement {
    /// Drops `p(double x) { … ; }`, and says whether it was there.
    fn drop_definition(&mut self) -> bool {
        let [
            (Name(name), _),
            (Sign('('), _),
            (Name(kind), _),
            (Name(variable), _),
            (Sign(')'), _),
            (Sign('('), _),
            body @ ..,
            (Sign(';'), _),
            (Sign(')'), _),
        ] = &self.tokens[..]
        else {
            return false;
        };
        let is_definition = is_one_of(kind, KEYWORDS);
        if is_definition {
            *self = Self {
                tokens: body.to_vec(),
                variable: Some(variable.clone()),
                name: Some(name.clone()),
            };
        }
        is_definition
    }

    /// Drops a keyword, a left side or the head of a function, and says whether there was one.
    fn drop_head(&mut self) -> bool {
        let head: Vec<_> = self.tokens.iter().take(5).map(|(token, _)| token).collect();
        let (length, name, variable) = match head[..] {
            [Name(word), Name(variable), Sign(':'), ..] if word == "lambda" => {
                (3, None, Some(variable))
            }
            [Name(word), Name(_), ..] if is_one_of(word, KEYWORDS) => (1, None, None),
            [Name(word), Token::Number(_) | Sign('(' | '-' | '+'), ..] if word == "return" => {
                (1, None, None)
            }
            [Sign('@'), Sign('('), Name(variable), Sign(')'), ..] => (4, None, Some(variable)),
            [Name(variable), Sign('→'), ..] => (2, None, Some(variable)),
            [Name(name), Sign('('), Name(variable), Sign(')'), Sign('=' | ':')] => {
                (5, Some(name), Some(variable))
            }
            [Name(name), Sign('=' | ':'), ..] => (2, Some(name), None),
            _ => return false,
        };
        // `x = x^2 - 1`, `xx = 2x` and `x = 2` are equations.
        if let Some(name) = name {
            let right = || names(&self.tokens[length..]).filter(|other| is_free(other));
            let letter = |word: &str| {
                let mut letters = word.chars().filter(|c| !"iI".contains(*c));
                letters.next().filter(|&first| letters.all(|c| c == first))
            };
            let is_alike = |other: &str| {
                other == name || letter(name).is_some_and(|c| letter(other) == Some(c))
            };
            let is_constant =
                right().all(|other| variable.is_none() && ["j", "im"].contains(&other));
            if !is_free(name) || is_constant || right().any(is_alike) {
                return false;
            }
        }
        self.name = self.name.take().or(name.cloned());
        // Mathematica writes a parameter as `x_`.
        self.variable =
            variable.map(|name| name.trim_end_matches('_').into()).or(self.variable.take());
        self.tokens.drain(..length);
        true
    }

    /// Drops a call around all the rest, and says whether there was one.
    fn drop_wrapper(&mut self) -> Result<bool, Fault> {
        let [(Name(name), _), (Sign('('), _), inside @ .., (Sign(')'), _)] = &self.tokens[..]
        else {
            return Ok(false);
        };
        if !(is_one_of(name, WRAPPERS) || name == "Eq") {
            return Ok(false);
        }
        if closing(inside).is_some() {
            return Ok(false);
        }
        let arguments = split(inside, ',');
        let mut tokens = arguments[0].to_vec();
        let mut comma = tokens.len();
        for (index, &argument) in arguments[1..].iter().enumerate() {
            let place = inside[comma].1;
            comma += argument.len() + 1;
            match argument {
                _ if name == "Eq" => tokens.extend([&[(Sign('≡'), place)], argument].concat()),
                [(Name(variable), _)] if index == 0 => self.variable = Some(variable.clone()),
                [(Token::Number(_), _)] if name == "Root" => {}
                [(Name(key), _), (Sign('='), _), ..]
                    if key == "domain" && !names(argument).any(|name| is_one_of(name, "gf ff")) => {
                }
                _ => {
                    let message = "this argument may change the polynomial or its roots; remove it";
                    return Err(Fault::new(place, message));
                }
            }
        }
        self.tokens = tokens;
        Ok(true)
    }
}
