//! A list that a program would compute: `[-7] + [4] * 2`, `1e3 * [1 2]`, `[1, zeros(1, 5), -1]` or `[1, 2*pi]`.
//!
//! The grammar of expressions reads it, when a text is no table of plain numbers.

use super::List;
use super::cells::Found;
use super::spelling::Spelling;
use super::token;
use crate::enclosure::Number;
use crate::io::expression::{Entry, Run, read_list};
use crate::io::text::{Text, bracket_balance, is_one_of};
use crate::support::Error;
use num_complex::Complex;

/// How a program spells a number.
const CODE: Spelling = Spelling { has_decimal_comma: false, has_thousands: false, is_code: true };

/// The list, or else the error of the reader that got farther. `as_table` is that of the other one.
pub(super) fn read(mut text: Text, as_table: Error) -> Result<List, Error> {
    let order = token::blank_syntax(&mut text);
    let (mut skipped_lines, mut has_started) = (Vec::new(), false);
    text.edit_lines(|text, number, span| {
        let line = &text.as_str()[span.clone()];
        let is_title = !has_started
            && line.len() > 2
            && line.starts_with(|c: char| c.is_ascii_alphabetic())
            && !line.contains(['[', '{', '(', '*', '/', '=', ',', '?'])
            && !read_list(&Vec::from_iter(format!("[{line}]").chars()), |_| false)
                .is_ok_and(|runs| !runs.is_empty());
        has_started |= !is_title && !line.is_empty();
        if is_title {
            skipped_lines.push(number);
            text.blank(span);
        }
        Ok(())
    })?;
    let Some(value) = assigned(text.as_str()) else { return Err(as_table) };
    let (start, first_line) = (text.offset_of(value), value.lines().next().unwrap_or_default());
    let mut source = Vec::from_iter(text.span_of(value).map(|offset| text.character(offset)));
    // MATLAB's `...` joins two lines. Alone on its line it stands for what was left out.
    for line in value.lines().filter(|line| line.trim_ascii().ends_with(" ...")) {
        let end = text.span_of(line).end - start;
        let dots = end - (line.len() - line.trim_ascii_end().len()) - "...".len();
        source.get_mut(dots..=end).unwrap_or_default().fill(' ');
    }
    // Without brackets, dates and ranges would pass for arithmetic. A first line that is only `pi` may be a header.
    let is_irrational = |word: &str| is_one_of(word, "pi sqrt cbrt exp log ln sin cos tan");
    let has_constant = (value.split(|c: char| !c.is_ascii_alphabetic()).any(is_irrational)
        || source.iter().any(|c| "π√".contains(*c)))
        && !is_one_of(first_line.trim_ascii(), "pi ?");
    let is_bare = has_constant && !value.contains('[');
    if is_bare {
        source = [&['['], &source[..], &[']']].concat();
    }
    let offset = |place: usize| (start + place).saturating_sub(is_bare.into());
    let is_plain = |entry: &[char]| {
        CODE.number(String::from_iter(entry).trim_end_matches([',', ';', ' ', '\t', '\n'])).is_ok()
    };
    let runs = match read_list(&source, is_plain) {
        Ok(runs) if runs.is_empty() => return Err(as_table),
        Ok(runs) => runs,
        Err(fault) => {
            let place = |error: &Error| match *error {
                Error::Parse { line, column, .. } => Some((line, column)),
                _ => None,
            };
            let error = text.error(offset(fault.place), fault.message);
            let has_operator =
                has_constant || (value.contains(['*', '^']) && value.contains(['[', '{', '(']));
            let is_better = fault.is_certain || (has_operator && place(&error) > place(&as_table));
            return Err(if is_better { error } else { as_table });
        }
    };
    let (mut found, mut irrationals) = (Found::default(), Vec::new());
    for Run { entry, count, span } in runs {
        for entry in std::iter::repeat_n(entry, count) {
            let number = match entry {
                Entry::Rational(number) => number,
                Entry::Irrational(constant) => {
                    irrationals.push((found.numbers.len(), constant));
                    Complex::new(Number::ZERO, Number::ZERO)
                }
            };
            found.push(number, offset(span.start));
        }
    }
    let list = List::from_text(&text, found, "a list with arithmetic".into())?;
    Ok(List { irrationals, order, skipped_lines, ..list })
}

/// The value of one statement, after any names and declarations. `None` if there are several statements.
fn assigned(code: &str) -> Option<&str> {
    let code = code.trim_ascii();
    let (mut start, mut depth, mut has_value, mut has_ended) = (0, 0, false, false);
    for index in 0..code.len() {
        depth += bracket_balance(&code[index..=index]);
        match code.as_bytes()[..=index] {
            _ if depth != 0 => {}
            [.., b'=' | b':'] | [.., b'<', b'-'] if has_ended => return None,
            [.., b'=' | b':'] | [.., b'<', b'-'] => (start, has_value) = (index + 1, false),
            [.., b';' | b'\n'] => has_ended |= has_value,
            [.., b' ' | b'\t'] => {}
            _ => has_value = true,
        }
    }
    Some(code[start..].trim_ascii_start().trim_end_matches([';', ' ', '\n']))
}
