//! Where the tokens in a bracket fall apart into entries.

use super::Fault;
use super::token::{Function, Placed, Token};
use Token::Sign;

const DOUBTFUL: &str = "this may start a new entry, or go on with the last; put a comma or an operator here, or remove the space";

/// For each token, whether it is outside all brackets, or opens one of the outermost.
fn outermost(tokens: &[Placed]) -> impl Iterator<Item = bool> {
    tokens.iter().scan(0, |depth, (token, _)| {
        let is_outside = *depth == 0;
        *depth += i32::from(*token == Sign('(')) - i32::from(*token == Sign(')'));
        Some(is_outside)
    })
}

/// The index of the bracket that closes one before the tokens.
pub(super) fn closing(tokens: &[Placed]) -> Option<usize> {
    outermost(tokens).zip(tokens).position(|(is_outside, it)| is_outside && it.0 == Sign(')'))
}

/// The parts between the outermost signs of one kind.
pub(super) fn split(tokens: &[Placed], sign: char) -> Vec<&[Placed]> {
    let mut outside = outermost(tokens);
    tokens.split(|(token, _)| outside.next() == Some(true) && *token == Sign(sign)).collect()
}

/// The spaces before a token. Its place is after any module, as in `np.pi`.
fn gap<'a>(source: &'a [char], tokens: &[Placed], index: usize) -> &'a [char] {
    let (start, end) = (tokens[index - 1].1, tokens.get(index).map_or(0, |next| next.1));
    let between = &source[start..end.max(start)];
    let end = between.iter().rposition(|c| !c.is_ascii_alphabetic() && !".:\\'\"".contains(*c));
    let between = &between[..end.map_or(0, |last| last + 1)];
    &between[between.iter().rposition(|c| !c.is_whitespace()).map_or(0, |last| last + 1)..]
}

/// The entries of one row or one column, and whether commas separate them. Where only spaces do, as in MATLAB and
/// Julia, `1 -2` is two entries and `1 - 2` is one.
pub(super) fn entries<'a>(
    source: &[char],
    mut tokens: &'a [Placed],
    has_braces: bool,
) -> Result<(Vec<&'a [Placed]>, bool), Fault> {
    while let [rest @ .., (Sign(',' | ';'), _)] = tokens {
        tokens = rest;
    }
    let outside = || outermost(tokens).enumerate().filter(|it| it.1).map(|it| it.0).skip(1);
    let is_break = |index| gap(source, tokens, index).contains(&'\n');
    let has_commas = split(tokens, ',').len() > 1;
    let has_rows = outside().any(|index| tokens[index].0 == Sign(';') || is_break(index));
    let (mut entries, mut start) = (Vec::new(), 0);
    for index in outside() {
        let (token, place) = &tokens[index];
        let is_apart = start < index
            && !gap(source, tokens, index).is_empty()
            && !matches!(tokens[index - 1].0, Sign('+' | '-' | '*' | '/' | '^'));
        let is_sign = matches!(token, Sign('+' | '-'))
            && !source.get(place + 1).is_some_and(|next| next.is_whitespace());
        let is_operand = !matches!(token, Sign(sign) if *sign != '(');
        // People and Mathematica write these after a space as factors.
        let is_factor = has_braces
            || matches!(token, Token::Pi | Token::ImaginaryUnit)
            || "√∛\\".contains(source[*place]);
        let is_mixed_number = *token == Token::Function(Function::Frac)
            && matches!(tokens[index - 1].0, Token::Number(_));
        let is_start = if has_rows { is_break(index) } else { is_sign || is_operand };
        if *token == Sign(if has_commas { ',' } else { ';' }) {
            entries.extend((has_commas || start < index).then(|| &tokens[start..index]));
            start = index + 1;
        } else if is_apart && !has_commas && is_start {
            entries.push(&tokens[start..index]);
            start = index;
        } else if is_apart
            && (is_sign || is_mixed_number || (is_operand && (is_break(index) || !is_factor)))
        {
            // `[1 -2, 3]` has three entries in MATLAB and two in Python.
            return Err(Fault::new(*place, DOUBTFUL));
        }
    }
    entries.push(&tokens[start..]);
    Ok((entries, has_commas))
}
