//! Cuts an expression into numbers, names and signs, and settles which name is the variable.

use super::Fault;
use crate::enclosure::Number;
use crate::io::text::quoted;

/// Names that would be wrong to take for a variable.
const FUNCTIONS: &[&str] =
    &["pi", "π", "sqrt", "sin", "cos", "tan", "exp", "log", "ln", "abs", "pow", "inf", "nan"];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Debug)]
pub(super) enum Token {
    Number(Number),
    Variable,
    ImaginaryUnit,
    /// One of `+ - * / ^ ( ) =`.
    Sign(char),
}

/// The tokens, each with the index of its first character.
pub(super) fn tokens(source: &[char]) -> Result<Vec<(Token, usize)>, Fault> {
    let end_of = |start: usize, belongs: fn(&char) -> bool| {
        start + source[start..].iter().take_while(|c| belongs(c)).count()
    };
    let (mut tokens, mut variable, mut start) = (Vec::new(), None::<String>, 0);
    while let Some(&character) = source.get(start) {
        let mut end = start + 1;
        let number = |text: String| {
            Number::parse(&text)
                .map(Token::Number)
                .map_err(|cause| Fault::new(start, format!("{} {cause}", quoted(&text))))
        };
        match character {
            '*' if source.get(end) == Some(&'*') => {
                tokens.push((Token::Sign('^'), start));
                end += 1;
            }
            '=' if source.get(end) == Some(&'=') => {}
            '.' if matches!(source.get(end), Some('^' | '*' | '/')) => {}
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | '=' => {
                tokens.push((Token::Sign(character), start))
            }
            '\u{2212}' | '\u{2013}' => tokens.push((Token::Sign('-'), start)),
            '·' | '×' | '⋅' => tokens.push((Token::Sign('*'), start)),
            '0'..='9' | '.' => {
                end = end_of(start, |c| c.is_ascii_digit() || *c == '.');
                if let ['e' | 'E', '0'..='9', ..]
                | ['e' | 'E', '+' | '-' | '\u{2212}', '0'..='9', ..] = source[end..]
                {
                    end = end_of(end + 2, char::is_ascii_digit);
                }
                tokens.push((
                    number(source[start..end].iter().collect::<String>().replace('\u{2212}', "-"))?,
                    start,
                ));
            }
            _ if SUPERSCRIPTS.contains(&character) => {
                end = end_of(start, |c| SUPERSCRIPTS.contains(c));
                let digits = source[start..end]
                    .iter()
                    .filter_map(|c| SUPERSCRIPTS.iter().position(|digit| digit == c));
                tokens.extend([
                    (Token::Sign('^'), start),
                    (number(digits.map(|digit| digit.to_string()).collect())?, start),
                ]);
            }
            _ if character.is_alphabetic() => {
                end = end_of(start, |c| c.is_alphabetic());
                let word: String = source[start..end].iter().collect();
                let follows_number = start > 0 && matches!(source[start - 1], '0'..='9' | '.');
                name(
                    &word,
                    start,
                    follows_number && has_other_letters(source),
                    &mut variable,
                    &mut tokens,
                )?;
            }
            _ if character.is_whitespace() || character == '\u{feff}' => {}
            _ => {
                return Err(Fault::new(
                    start,
                    format!(
                        "{} has no meaning here; use numbers, one variable, i, + - * / ^ and round brackets",
                        quoted(&character.to_string())
                    ),
                ));
            }
        }
        start = end;
    }
    let unit = tokens.iter().find(|(token, _)| matches!(token, Token::ImaginaryUnit));
    match unit.filter(|_| variable.is_none()) {
        Some((_, place)) => Err(Fault::new(
            *place,
            "i is the imaginary unit, so there is no variable; use another letter",
        )),
        None => Ok(tokens),
    }
}

/// Whether there is a variable other than j, so that `2j` is imaginary as in Python.
fn has_other_letters(source: &[char]) -> bool {
    source.iter().any(|c| c.is_alphabetic() && !"ijIeE".contains(*c))
}

fn name(
    word: &str,
    start: usize,
    is_j_imaginary: bool,
    variable: &mut Option<String>,
    tokens: &mut Vec<(Token, usize)>,
) -> Result<(), Fault> {
    if FUNCTIONS.contains(&word.to_lowercase().as_str()) {
        return Err(Fault::new(
            start,
            format!(
                "{} is not exact, or no part of a polynomial; write a decimal or a fraction",
                quoted(word)
            ),
        ));
    }
    let is_unit = |letter: char| matches!(letter, 'i' | 'I') || (letter == 'j' && is_j_imaginary);
    // `ix` and `xx` are products. `xi` alone may be Greek, so it is one only where x is known.
    let letter = word.chars().find(|&letter| !is_unit(letter));
    let is_product = word.chars().all(|c| is_unit(c) || Some(c) == letter)
        && (word != "xi" || variable.as_deref() == Some("x"));
    let own = if is_product { letter.map(String::from) } else { Some(word.to_string()) };
    if let Some(own) = own
        && *variable.get_or_insert_with(|| own.clone()) != own
    {
        let first = quoted(variable.as_deref().unwrap_or_default());
        return Err(Fault::new(
            start,
            format!(
                "{} is a second variable beside {first}; use one, write i for the imaginary unit and `*` between names, and leave out a left side such as `y =`",
                quoted(&own)
            ),
        ));
    }
    if is_product {
        tokens.extend(word.chars().zip(start..).map(|(c, place)| {
            (if is_unit(c) { Token::ImaginaryUnit } else { Token::Variable }, place)
        }));
    } else {
        tokens.push((Token::Variable, start));
    }
    Ok(())
}
