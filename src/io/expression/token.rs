//! Cuts an expression into numbers, names and signs, in the spelling of any common program.

use super::Fault;
use crate::arithmetic::Elementary;
use crate::io::text::{is_digits, is_one_of};
use crate::io::words::{TYPE_SUFFIXES, WRAPPERS};

pub(super) const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];
/// The variable of a list. No name is spelled so, and so each has to be a constant.
pub(super) const NO_VARIABLE: &str = "no variable";
/// What may stand before the name of a function or a constant.
const MODULES: &str = "np numpy sp sym sympy math mathf cmath mp mpmath std base";
/// The commands of LaTeX that only change the look.
const DECORATIONS: &str = "left right big bigl bigr bigg biggl biggr displaystyle textstyle nonumber \
                           mathrm mathit mathbf text operatorname";

/// A basis of NumPy's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Power,
    Chebyshev,
    Legendre,
    Laguerre,
    Hermite,
    HermiteE,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    SquareRoot,
    CubeRoot,
    /// LaTeX's `\sqrt[n]{a}`.
    Radical,
    Elementary(Elementary),
    Tangent,
    /// The polynomial of that degree in a basis.
    Basis(Kind, u32),
    /// The logarithm to a base that is spelled so.
    Logarithm(&'static str),
    /// LaTeX's `\frac{a}{b}`.
    Frac,
    /// `Rational(a, b)`.
    Rational,
    /// `pow(a, b)`.
    Power,
    /// `complex(a, b)`.
    Complex,
    /// One that only gives its argument a type, such as `float(a)`.
    Identity,
    /// `zeros(n)` or `ones(n)`, with that digit.
    Filled(&'static str),
    /// `concatenate((a, b))`.
    Concatenate,
    /// One that makes an array of a list, such as `array([a, b])` or `c(a, b)`.
    Array,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A decimal number, with `e` before its exponent.
    Number(String),
    /// A name whose meaning is not settled yet.
    Name(String),
    Variable,
    ImaginaryUnit,
    Pi,
    Function(Function),
    /// An operator or a bracket. `==` is `≡`, `:=` and `<-` are `:`, `->` is `→`, and a line end is itself.
    Sign(char),
}

/// A token, and the index of its first character.
pub(super) type Placed = (Token, usize);

/// The tokens. `variable` is the name of the variable, if the caller states it.
pub(super) fn tokens(source: &[char], variable: Option<&str>) -> Result<Vec<Placed>, Fault> {
    let mut scanner = Scanner {
        source,
        variable,
        at: 0,
        tokens: Vec::new(),
        brackets: Vec::new(),
        closing_quote: None,
        free_names: free_names(source),
        has_caret: source.contains(&'^'),
        has_stars: source.windows(2).any(|pair| pair == ['*', '*']),
    };
    // Each step moves on by at least one character.
    while scanner.at < source.len() {
        scanner.step()?;
    }
    Ok(scanner.tokens)
}

/// The letters that stand as names and follow no number. Any other name is listed as `…`.
fn free_names(source: &[char]) -> Vec<char> {
    let mut names = Vec::new();
    for (index, &letter) in source.iter().enumerate() {
        let is_attached = match source[..index] {
            [.., '0'..='9', ' '] => letter == 'E',
            [.., last] => last.is_alphanumeric() || "._".contains(last),
            [] => false,
        };
        let name =
            if source.get(index + 1).is_some_and(|c| c.is_alphabetic()) { '…' } else { letter };
        let name = if name.is_ascii() { name } else { '…' };
        // The name of a left side is no variable.
        let is_assigned = names.is_empty()
            && matches!(source[index + 1..], ['=', ..] | [' ', '=', ..] | ['(', _, ')', ..]);
        if (letter.is_alphabetic() || letter == '#')
            && !is_attached
            && !is_assigned
            && !"iI".contains(name)
            && !names.contains(&name)
        {
            names.push(name);
        }
    }
    names
}

struct Scanner<'a> {
    source: &'a [char],
    variable: Option<&'a str>,
    at: usize,
    tokens: Vec<Placed>,
    /// What closes each open bracket.
    brackets: Vec<char>,
    closing_quote: Option<usize>,
    free_names: Vec<char>,
    has_caret: bool,
    has_stars: bool,
}

impl Scanner<'_> {
    fn end_of(&self, start: usize, belongs: impl Fn(char) -> bool) -> usize {
        start + self.source[start..].iter().take_while(|&&c| belongs(c)).count()
    }

    fn text(&self, start: usize, end: usize) -> String {
        self.source[start..end].iter().collect()
    }

    fn emit(&mut self, token: Token, length: usize) {
        self.tokens.push((token, self.at));
        self.at += length;
    }

    fn sign(&mut self, sign: char, length: usize) {
        self.emit(Token::Sign(sign), length);
    }

    fn last(&self) -> Option<&Token> {
        self.tokens.last().map(|(token, _)| token)
    }

    fn may_start_entry(&self) -> bool {
        self.variable == Some(NO_VARIABLE)
            && matches!(self.source[..self.at], [.., ' ' | '\t' | '\n' | ';'])
    }

    fn step(&mut self) -> Result<(), Fault> {
        match self.source[self.at..] {
            _ if self.closing_quote == Some(self.at) => self.at += 1,
            ['*', '*', ..] => self.sign('^', 2),
            ['=', '=', ..] => self.sign('≡', 2),
            [':', '=', ..] => self.sign(':', 2),
            ['<', '-', ' ', ..] => self.sign(':', 2),
            ['-' | '=', '>', ..] => self.sign('→', 2),
            // Julia's fractions. Python, which has `**`, would round them down.
            ['/', '/', '0'..='9', ..]
                if !self.has_stars && self.at > 0 && self.source[self.at - 1].is_ascii_digit() =>
            {
                self.sign('/', 2)
            }
            ['/', '/', ' ', '0'..='9', ..]
                if !self.has_stars && matches!(self.source[..self.at], [.., '0'..='9', ' ']) =>
            {
                self.sign('/', 2)
            }
            ['.', '^' | '*' | '/' | '+' | '-', ..] | ['.' | '~'] => self.at += 1,
            [sign @ ('+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | ':' | '@'), ..] => {
                self.sign(sign, 1)
            }
            ['\n', ..] if self.brackets.is_empty() => self.sign('\n', 1),
            ['·' | '×' | '⋅' | '∗' | '∙', ..] => self.sign('*', 1),
            ['÷' | '⁄', ..] => self.sign('/', 1),
            ['√', ..] => self.emit(Token::Function(Function::SquareRoot), 1),
            ['π', ..] => self.emit(Token::Pi, 1),
            ['ⅈ', ..] => self.emit(Token::ImaginaryUnit, 1),
            // NumPy's `{T}_{2}` and `{He}_{2}`.
            ['{', 'A'..='Z', '}', '_', '{', ..] | ['{', 'H', 'e', '}', '_', '{', ..] => {
                let close = self.end_of(self.at, |c| c != '}');
                let end = self.end_of_subscript(close + 1);
                self.emit(
                    Token::Name(self.text(self.at + 1, close) + &self.text(close + 1, end)),
                    end - self.at,
                );
            }
            ['(' | '[' | '{' | ')' | ']' | '}', ..] => return self.bracket(),
            ['0'..='9' | '.', ..] => return self.number(),
            ['\\', ..] => return self.command(),
            // Mathematica's pure functions.
            ['#', '1', ..] => self.emit(Token::Name("#".into()), 2),
            ['#', ..] => self.emit(Token::Name("#".into()), 1),
            // These end a formula or align it, so no product goes on across them.
            ['&' | '$', ..] => self.sign('\n', 1),
            // Maxima's constants.
            ['%', 'p', 'i', ..] => self.emit(Token::Pi, 3),
            ['%', 'e', ..] => self.emit(Token::Name("M_E".into()), 2),
            ['ℯ' | 'ⅇ', ..] => self.emit(Token::Name("M_E".into()), 1),
            ['∛', ..] => self.emit(Token::Function(Function::CubeRoot), 1),
            ['%', 'i', ..] => self.emit(Token::ImaginaryUnit, 2),
            [quote @ ('\'' | '"'), ..] => return self.quotation(quote),
            [digit, ..] if SUPERSCRIPTS.contains(&digit) => self.superscript(),
            [letter, ..] if letter.is_alphabetic() => self.name(),
            ['_', letter, ..] if letter.is_alphabetic() => self.name(),
            [space, ..] if space.is_whitespace() => self.at += 1,
            _ => return Err(self.meaningless(1)),
        }
        Ok(())
    }

    fn meaningless(&self, length: usize) -> Fault {
        let text = self.text(self.at, self.at + length);
        Fault::about(
            self.at,
            &text,
            "has no meaning here; use numbers, one variable, i, pi, sqrt, + - * / ^ and brackets",
        )
    }

    fn bracket(&mut self) -> Result<(), Fault> {
        let bracket = self.source[self.at];
        if let Some(kind) = "([{".find(bracket) {
            let is_index = bracket == '['
                && !self.may_start_entry()
                && matches!(self.last(), Some(Token::Name(name)) if name.len() == 1)
                && self.source.get(self.end_of(self.at + 1, |c| c.is_ascii_digit())) == Some(&']');
            if is_index {
                return Err(Fault::new(
                    self.at,
                    "this looks like an index; write the variable without one",
                ));
            }
            self.brackets.push([')', ']', '}'][kind]);
            self.sign('(', 1);
        } else if self.brackets.pop().is_some_and(|wanted| wanted != bracket) {
            return Err(Fault::new(self.at, "this closes a bracket of another kind; correct it"));
        } else {
            self.sign(')', 1);
        }
        Ok(())
    }

    /// Quotes around an operand are dropped. One after an operand may be a derivative, and is refused.
    fn quotation(&mut self, quote: char) -> Result<(), Fault> {
        let end = self.end_of(self.at + 1, |c| c != quote);
        if end == self.source.len()
            || !(self.may_start_entry()
                || matches!(self.last(), None | Some(Token::Sign('(' | '=' | ',' | ':' | '\n'))))
        {
            return Err(self.meaningless(1));
        }
        (self.closing_quote, self.at) = (Some(end), self.at + 1);
        Ok(())
    }

    fn superscript(&mut self) {
        self.sign('^', 0);
        if self.source[self.at] == '⁻' {
            self.sign('-', 1);
        }
        let digit = |c: &char| SUPERSCRIPTS[..10].iter().position(|digit| digit == c);
        let digits: String =
            self.source[self.at..].iter().map_while(digit).map(|digit| digit.to_string()).collect();
        let length = digits.len();
        self.emit(Token::Number(digits), length);
    }

    /// Whether a letter after a number can only be a part of it, since something else is the variable.
    fn is_spare(&self, letter: char) -> bool {
        match self.variable {
            Some(name) => !name.chars().eq([letter]),
            None => !self.free_names.is_empty() && !self.free_names.contains(&letter),
        }
    }

    fn number(&mut self) -> Result<(), Fault> {
        let is_digit = |c: char| c.is_ascii_digit();
        let mut end = self.end_of(self.at, |c| is_digit(c) || c == '.');
        while self.source.get(end) == Some(&'_') && self.end_of(end + 1, is_digit) == end + 4 {
            end = self.end_of(end + 1, |c| is_digit(c) || c == '.');
        }
        let mut spelling = self.text(self.at, end).replace('_', "");
        let has_point = spelling.contains('.');
        if self.source.get(end) == Some(&'`') {
            end = self.end_of(end, |c| is_digit(c) || "`.".contains(c));
        }
        let mark = match self.source[end..] {
            [letter @ ('e' | 'E'), '+' | '-', ..]
                if self.variable.is_some() && !self.is_spare(letter) =>
            {
                0
            }
            ['e' | 'E', ..] => 1,
            ['*', '^', ..] => 2,
            [' ', 'E', ..] if has_point && self.is_spare('E') => 2,
            // Without a point, `2d+1` has a second variable, unless powers are written as in Fortran.
            [letter @ ('d' | 'D' | 'b' | 'f'), next, ..]
                if self.is_spare(letter)
                    && (has_point || is_digit(next) || self.has_stars)
                    && (letter != 'f' || is_digit(next)) =>
            {
                1
            }
            _ => 0,
        };
        if let (1.., ['0'..='9', ..] | ['+' | '-', '0'..='9', ..]) =
            (mark, &self.source[end + mark..])
        {
            let last = self.end_of(end + mark + 1, is_digit);
            // The letter is kept where it may be the variable, so that this can be told later.
            spelling.push(if self.source[end] == 'E' { 'E' } else { 'e' });
            spelling += &self.text(end + mark, last);
            end = last;
        }
        let word_end = self.end_of(end, |c| c.is_alphanumeric() || c == '_');
        end = match self.source[end..word_end] {
            [letter @ ('f' | 'F' | 'L')]
                if has_point && !self.has_caret && self.is_spare(letter) =>
            {
                word_end
            }
            ['_', 'a'..='z', ..] | ['_', '4' | '8'] => word_end,
            _ if self.variable == Some(NO_VARIABLE)
                && is_one_of(&self.text(end, word_end), TYPE_SUFFIXES) =>
            {
                word_end
            }
            _ => end,
        };
        let length = end - self.at;
        self.emit(Token::Number(spelling), length);
        Ok(())
    }

    /// The function that makes a list, if one is called here, and the length of its name with any modules.
    fn list_function(&self) -> Option<(Function, usize)> {
        let end = self.end_of(self.at, |c| c.is_ascii_alphanumeric() || "._".contains(c));
        let function = match (self.text(self.at, end).rsplit('.').next()?, &self.source[end..]) {
            ("zeros", ['(', ..]) => Function::Filled("0"),
            ("ones", ['(', ..]) => Function::Filled("1"),
            ("concatenate" | "hstack", ['(', ..]) => Function::Concatenate,
            ("list" | "tuple", ['(', '[' | '(', ..]) => Function::Identity,
            ("c" | "r_", ['(' | '[', ..]) => Function::Array,
            (name, ['(' | '[', inside @ ..]) if is_one_of(name, WRAPPERS) => {
                matches!(inside.iter().find(|c| !c.is_whitespace())?, '(' | '[')
                    .then_some(Function::Array)?
            }
            _ => return None,
        };
        Some((function, end - self.at))
    }

    fn name(&mut self) {
        // A name inside a word has been looked at with that word.
        if self.variable == Some(NO_VARIABLE)
            && !matches!(self.source[..self.at], [.., '0'..='9' | '.'])
            && let Some((function, length)) = self.list_function()
        {
            return self.emit(Token::Function(function), length);
        }
        if let Some(name) = self.variable.filter(|name| !name.chars().all(char::is_alphabetic)) {
            let length = name.chars().count();
            if self.source[self.at..].iter().copied().take(length).eq(name.chars()) {
                return self.emit(Token::Name(name.into()), length);
            }
        }
        let mut end = self.end_of(self.at + 1, |c| c.is_alphabetic() && c != 'π');
        let digits = self.end_of(end, |c| c.is_ascii_digit());
        if is_one_of(&self.text(self.at, end), "float") && self.source.get(digits) == Some(&'(') {
            return self.emit(Token::Function(Function::Identity), digits - self.at);
        }
        let is_module = is_one_of(&self.text(self.at, end), MODULES);
        match self.source[end..] {
            ['.', 'a'..='z' | 'A'..='Z', ..] if is_module => self.at = end + 1,
            [':', ':', ..] if is_module => self.at = end + 2,
            _ => {
                end = self.end_of_subscript(end);
                self.emit(Token::Name(self.text(self.at, end)), end - self.at);
            }
        }
    }

    /// Where a name ends whose letters end at `end`. In `x2` the digit is a slip, and in `x2^3` or `p2 =` it is not.
    fn end_of_subscript(&self, end: usize) -> usize {
        let digits = self.end_of(end, |c| c.is_ascii_digit());
        let name = Token::Name(self.text(self.at, digits));
        /// An earlier use of the name is sought among so many tokens.
        const MEMORY: usize = 64;
        match self.source[end..] {
            ['_', '{', ..] => (self.end_of(end, |c| c != '}') + 1).min(self.source.len()),
            ['_', ..] => self.end_of(end, |c| c.is_ascii_alphanumeric() || c == '_'),
            ['₀'..='₉', ..] => self.end_of(end, |c| ('₀'..='₉').contains(&c)),
            _ if digits == end => end,
            _ if matches!(self.source[digits..], ['^', ..] | ['*', '*', ..]) => digits,
            _ if self.tokens.is_empty()
                && matches!(
                    self.source[digits..],
                    ['=' | '(' | ':', ..] | [' ', '=' | ':', ..]
                )
                && self.source[digits..].iter().skip(2).any(|c| c.is_alphabetic()) =>
            {
                digits
            }
            _ if self.tokens.iter().rev().take(MEMORY).any(|(token, _)| *token == name) => digits,
            _ => end,
        }
    }

    /// What starts with a backslash: a command of LaTeX, or a letter of Mathematica.
    fn command(&mut self) -> Result<(), Fault> {
        let end = self.end_of(self.at + 1, |c| c.is_ascii_alphabetic());
        let (word, length) = (self.text(self.at + 1, end), end - self.at);
        match (word.as_str(), &self.source[end..]) {
            ("", ['[', 'A'..='Z', 'a'..='z', ..]) => {
                let close = self.end_of(end + 1, |c| c.is_ascii_alphabetic());
                let length = (close + 1).min(self.source.len()) - self.at;
                self.emit(Token::Name(self.text(end + 1, close)), length);
            }
            ("", ['\\', ..]) => self.sign('\n', 2),
            ("quad" | "qquad", _) => self.sign('\n', length),
            ("", [',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')', ..]) => self.at += 2,
            ("", ['{' | '}', ..]) => self.at += 1,
            ("", _) => return Err(self.meaningless(length)),
            ("sqrt", ['[', ..]) => self.emit(Token::Function(Function::Radical), length),
            ("begin" | "end", _) => {
                self.at = (self.end_of(end, |c| c != '}') + 1).min(self.source.len())
            }
            ("mapsto", _) => self.sign('→', length),
            // NumPy greys out a term that is 0 together with its sign, so these braces make no factor.
            ("color", ['{', ..]) => {
                self.at = (self.end_of(end, |c| c != '}') + 1).min(self.source.len());
                if let ['{', ' ', '+' | '-', ..] = self.source[self.at..] {
                    self.sign('+', 0);
                }
            }
            ("cdot" | "times", _) => self.sign('*', length),
            ("frac" | "dfrac" | "tfrac", after) => {
                let is_whole =
                    matches!(self.last(), Some(Token::Number(number)) if is_digits(number));
                let is_exponent = matches!(self.tokens[..], [.., (Token::Sign('^'), _), _]);
                if is_whole
                    && !is_exponent
                    && !self.may_start_entry()
                    && matches!(after, ['{', '0'..='9', ..] | ['0'..='9', ..])
                {
                    return Err(Fault::new(
                        self.at,
                        "this may be a mixed number or a product; put `+` or `\\cdot` here",
                    ));
                }
                self.emit(Token::Function(Function::Frac), length);
                // Without braces, each digit is an argument.
                for _ in 0..2 {
                    if let Some(digit) = self.source.get(self.at).filter(|c| c.is_ascii_digit()) {
                        self.emit(Token::Number(digit.to_string()), 1);
                    }
                }
            }
            _ if is_one_of(&word, DECORATIONS) => self.at = end,
            (_, ['_', ..]) => {
                self.at += 1;
                self.name();
            }
            _ => self.emit(Token::Name(word), length),
        }
        Ok(())
    }
}
