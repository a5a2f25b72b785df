//! The lines before the numbers: titles, a header, and a name such as `p =`.

use super::token::{Kind, Token, is_value};
use crate::io::text::Text;

/// What comes before the numbers.
#[derive(Default)]
pub(super) struct Heading {
    /// The lines that were skipped, from 1.
    pub lines: Vec<usize>,
    /// The words of the last of them, in lower case.
    pub names: Vec<String>,
    /// What separates those words, unless it is spaces.
    pub separator: Option<Kind>,
}

/// The heading, and the tokens after it.
pub(super) fn split<'a>(text: &Text, mut tokens: &'a [Token]) -> (Heading, &'a [Token]) {
    let mut heading = Heading::default();
    let words_of = |tokens: &[Token]| -> Vec<&str> {
        tokens
            .iter()
            .filter(|token| token.kind == Kind::Word)
            .map(|token| text.as_str()[token.span.clone()].trim())
            .collect()
    };
    for number in 1.. {
        let Some(end) = tokens.iter().position(|token| token.kind == Kind::Newline) else { break };
        let (line, opens) = (&tokens[..end], |tokens: &[Token]| {
            tokens.iter().any(|token| token.kind == Kind::Open)
        });
        if let Some(label) = line.iter().rposition(|token| token.kind == Kind::Label) {
            // One bare number after a name, as in `degree = 5`, is no list.
            let (rest, words) = (&line[label + 1..], words_of(&line[label + 1..]));
            if words.first().is_none_or(|word| is_value(word))
                && (opens(rest)
                    || words.len() > 1
                        && words.iter().all(|word| is_value(word) || ["+", "-"].contains(word)))
            {
                return (heading, &tokens[label + 1..]);
            }
        }
        let words = words_of(line);
        let is_name = |word: &&str| {
            let is_prose = word.bytes().filter(u8::is_ascii_alphabetic).count() > 2
                || !word.bytes().any(|byte| byte.is_ascii_digit());
            !is_value(word)
                && !word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
                && (is_prose
                    || word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
        };
        let starts_with_number = words.first().is_some_and(|word| {
            is_value(word)
                && word.len()
                    + usize::from(
                        !word.eq_ignore_ascii_case("i") && !word.eq_ignore_ascii_case("j"),
                    )
                    > 1
        });
        let is_rule = words
            .iter()
            .all(|word| word.len() > 2 && word.bytes().all(|byte| b"-_*".contains(&byte)));
        // Below a header, one stray word beside numbers is a spoilt row and no further title.
        let is_spoilt = !heading.lines.is_empty()
            && words.len() > 1
            && words[1..]
                .iter()
                .all(|word| is_value(word) && word.len() > usize::from(word.ends_with(['i', 'j'])))
            && line.iter().all(|token| token.kind != Kind::Label);
        if words.iter().any(is_name) && !starts_with_number && !is_spoilt {
            heading.lines.push(number);
            heading.names = words.iter().map(|word| word.to_ascii_lowercase()).collect();
            heading.separator = line
                .iter()
                .map(|token| token.kind)
                .find(|kind| matches!(kind, Kind::Comma | Kind::Semicolon | Kind::Tab));
        } else if !is_rule || opens(line) {
            break;
        }
        tokens = &tokens[end + 1..];
    }
    (heading, tokens)
}
