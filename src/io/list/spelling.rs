//! One number as programs and spreadsheets spell it, brought into the form that a coefficient has.

use crate::arithmetic::ParseNumberError;
use crate::enclosure::{Exact, Number};
use crate::io::text::{is_digits, is_one_of};
use crate::io::words::TYPE_SUFFIXES;
use num_complex::Complex;
use std::borrow::Cow;

/// What stands where a value is missing, or is not a decimal. None may pass for a title.
const GAPS: &str = "na n/a none null missing pi";

/// How the numbers of one list are written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spelling {
    pub has_decimal_comma: bool,
    /// Whether commas, or points if the decimal mark is a comma, stand between thousands.
    pub has_thousands: bool,
    /// Whether the list is in the brackets of a program.
    pub is_code: bool,
}

impl Spelling {
    pub fn number(self, word: &str) -> Result<Complex<Number>, ParseNumberError> {
        match word.exact() {
            Err(ParseNumberError::Syntax) => self.plain(word).exact(),
            Ok(_) if self.has_decimal_comma && word.contains('.') => self.plain(word).exact(),
            outcome => outcome,
        }
    }

    /// The word as [`Exact`] reads it, if it is a number.
    fn plain(self, word: &str) -> String {
        let word = word.trim_ascii();
        // In accounts, brackets mean a minus. Python puts them around a complex number.
        let word: Cow<str> = match word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            Some(inside) if inside.ends_with('j') => inside.into(),
            Some(inside) => format!("-{}", inside.trim_ascii()).into(),
            // Some ledgers put the minus last.
            None => word
                .strip_suffix('-')
                .filter(|size| size.ends_with(|c: char| c.is_ascii_digit()))
                .map_or(word.into(), |size| format!("-{size}").into()),
        };
        let (sign, size) = word.split_at(usize::from(word.starts_with(['-', '+'])));
        let size = size.trim_ascii_start();
        let (group, decimal) = if self.has_decimal_comma { ('.', ',') } else { (',', '.') };
        let mut marks = ['\'', '_', ' '].into_iter().chain(self.has_thousands.then_some(group));
        let mut size = match marks.find(|&mark| has_groups(size, mark)) {
            Some(mark) => size.replace(mark, ""),
            None => size.into(),
        };
        if size.contains(group) {
            return String::new();
        }
        for (other, usual) in
            [("*^", "e"), (" E", "e"), ("//", "/"), ("*im", "i"), ("im", "i"), ("%i", "i")]
        {
            size = size.replace(other, usual);
        }
        let size = without_kinds(&size.replace(decimal, "."));
        let suffix = size
            .rfind(['f', 'i', 'u'])
            .filter(|start| size.len() - start == 3)
            .unwrap_or(size.trim_end_matches(char::is_alphabetic).len());
        let is_typed = is_one_of(&size[suffix..], if self.is_code { TYPE_SUFFIXES } else { "f" });
        let size = if is_typed && suffix > 0 { &size[..suffix] } else { &size };
        // Fortran leaves the letter out before an exponent of three digits.
        if let Some((mantissa, tens)) = size.split_at_checked(size.len().saturating_sub(4))
            && tens.strip_prefix(['+', '-']).is_some_and(is_digits)
            && mantissa.split_once('.').is_some_and(|(whole, fraction)| {
                whole.len() < 2 && fraction.len() > 3 && is_digits(fraction)
            })
        {
            return format!("{sign}{mantissa}e{tens}");
        }
        // Fortran, Maxima and Julia have letters of their own for the exponent.
        let exponent = |(index, letter): (usize, char)| {
            let is_exponent = "dDqQbf".contains(letter)
                && size[..index].ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && ("dD".contains(letter) || size[..index].contains('.'));
            if is_exponent { 'e' } else { letter }
        };
        sign.chars().chain(size.char_indices().map(exponent)).collect()
    }
}

/// The text without Mathematica's marks of precision, as in ``1.5`20.``, and Fortran's kinds, as in `1.5_dp`.
fn without_kinds(text: &str) -> String {
    let mut pieces = text.split('`');
    let mut plain = String::from(pieces.next().unwrap_or(""));
    plain.extend(
        pieces.map(|piece| piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')),
    );
    match plain.split_once('_') {
        Some((number, kind))
            if is_one_of(
                kind,
                "4 8 16 sp dp qp wp rk f32 f64 real32 real64 real128 int32 int64",
            ) =>
        {
            number.into()
        }
        _ => plain,
    }
}

/// Whether a word is meant as a number, be it a bad one.
pub(super) fn is_value(word: &str) -> bool {
    let reads = |has_decimal_comma| {
        let spelling = Spelling { has_decimal_comma, has_thousands: true, is_code: true };
        !matches!(spelling.number(word), Err(ParseNumberError::Syntax))
    };
    // Of the numbers only i, j, NaN and infinity start with a letter.
    let is_word = word.starts_with(|c: char| c.is_ascii_alphabetic() && !"ijnIJN".contains(c));
    (!is_word && (reads(false) || reads(true))) || word.starts_with('#') || is_one_of(word, GAPS)
}

/// Whether a word ends as an imaginary number does.
pub(super) fn is_imaginary(word: &str) -> bool {
    word.ends_with(['i', 'j', 'I', 'J']) || word.ends_with("im")
}

/// Whether `mark` may group the thousands of `number`, as in -1,234,567.8 or India's 12,34,567.
pub(super) fn has_groups(number: &str, mark: char) -> bool {
    let size = number.trim_matches(['-', '+', '(', ')', ' ']);
    let (whole, fraction) =
        size.split_once(|c| c != mark && ".,".contains(c)).unwrap_or((size, "0"));
    let Some(((first, middle), last)) = whole
        .rsplit_once(mark)
        .map(|(rest, last)| (rest.split_once(mark).unwrap_or((rest, "")), last))
    else {
        return false;
    };
    let has_length =
        |length: usize| middle.split(mark).all(|group| group.len() == length && is_digits(group));
    is_first_group(first)
        && is_later_group(last)
        && (fraction.is_empty() || is_digits(fraction))
        && (whole.len() == first.len() + 4 || has_length(3) || (has_length(2) && first.len() <= 2))
}

/// Whether a field may be the digits before a separator of thousands.
pub(super) fn is_first_group(field: &str) -> bool {
    let digits = field.trim_start_matches(['-', '+', ' ']);
    digits.len() <= 3 && is_digits(digits) && !digits.starts_with('0')
}

/// Whether a field may be the digits after a separator of thousands.
pub(super) fn is_later_group(field: &str) -> bool {
    let (whole, fraction) = field.split_once(['.', ',']).unwrap_or((field, "0"));
    whole.len() == 3 && is_digits(whole) && is_digits(fraction)
}
