//! A list that a program would compute: `[-7] + [4] * 2`, `1e3 * [1 2]`, `[1, zeros(1, 5), -1]` or `[1, 2*pi]`.
//!
//! It is tried when a text is no list of plain numbers. `None` means that it is not of this kind either.

use super::List;
use super::cells::Found;
use super::spelling::Spelling;
use super::token::{self, is_wrapper};
use crate::enclosure::{MAX_LENGTH, Number};
use crate::io::expression::{Entry, EntryReader};
use crate::io::text::{Text, bracket_balance, is_digits, is_one_of, quoted};
use crate::support::Error;
use num_complex::Complex;
use std::rc::Rc;

/// The longest text, and the most entries before they are repeated.
pub(super) const MAX_TEXT: usize = 1 << 20;
/// The deepest nesting of lists.
const MAX_DEPTH: usize = 8;
/// The most characters that all entries and their factors stand for.
const MAX_CHARACTERS: usize = 1 << 25;

/// The most bits in all numbers, copies included.
const MAX_BITS: u64 = 1 << 30;
/// How a program spells a number.
const CODE: Spelling = Spelling { has_decimal_comma: false, has_thousands: false, is_code: true };

pub(super) const TOO_LONG: &str =
    "a list with arithmetic may have at most 2^20 characters; write its numbers out";
const TOO_MANY: &str = "this makes more than 2^24 + 1 numbers, or more than 2^30 bits; give only the terms that are not zero, as an expression";
const TOO_DEEP: &str = "lists are nested more than 8 deep here; use fewer brackets";
const AMBIGUOUS: &str = "Python would join or repeat these lists, and NumPy or MATLAB would compute with their entries; write the list out";

/// An entry, how often it stands in a row, and where it starts.
struct Run<T = Entry> {
    entry: T,
    count: usize,
    offset: usize,
}

#[derive(Default)]
struct Sequence {
    runs: Vec<Run<Rc<[char]>>>,
    /// Whether it is no Python list, so that arithmetic is on its entries.
    is_array: bool,
    /// Whether it is one entry that is repeated, which only Python does.
    is_repeated: bool,
}

impl Sequence {
    fn len(&self) -> usize {
        self.runs.iter().fold(0, |sum, run| sum.saturating_add(run.count))
    }
}

struct Reader<'a> {
    text: &'a Text,
    /// The same with all its line ends.
    source: &'a Text,
    has_arithmetic: bool,
    /// What is wrong, once the text is known to be of this kind.
    fault: Option<Error>,
    characters: usize,
}

pub(super) fn read(mut text: Text) -> Option<Result<List, Error>> {
    let (source, order) = (text.clone(), token::blank_syntax(&mut text));
    let (mut skipped_lines, mut has_started) = (Vec::new(), false);
    let _ = text.edit_lines(|text, number, span| {
        let line = &text.as_str()[span.clone()];
        let is_title = !has_started
            && line.len() > 2
            && line.starts_with(|c: char| c.is_ascii_alphabetic())
            && !line.contains(['[', '{', '(', '*', '/', '=', ',', '?']);
        has_started |= !is_title && !line.is_empty();
        if is_title {
            skipped_lines.push(number);
            text.blank(span);
        } else if line.ends_with(" ...")
            && let Some(end) = text.find("\n", span.end)
        {
            text.blank(span.end - 3..span.end);
            text.set(end, b' ');
        }
        Ok(())
    });
    let mut reader =
        Reader { text: &text, source: &source, has_arithmetic: false, fault: None, characters: 0 };
    let Some(runs) = reader.statement(text.as_str()) else { return reader.fault.map(Err) };
    let (mut found, mut irrationals) = (Found::default(), Vec::new());
    for Run { entry, count, offset } in runs {
        for entry in std::iter::repeat_n(entry, count) {
            let number = match entry {
                Entry::Rational(number) => number,
                Entry::Irrational(constant) => {
                    irrationals.push((found.numbers.len(), constant));
                    Complex::new(Number::ZERO, Number::ZERO)
                }
            };
            found.push(number, offset);
        }
    }
    let list = List::from_text(&source, found, "a list with arithmetic".into());
    Some(list.map(|list| List { irrationals, order, skipped_lines, ..list }))
}

/// The pieces between the characters outside all brackets for which `is_cut` holds. It gets what is before and from there on.
fn split(code: &str, is_cut: impl Fn(&str, &str) -> bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for index in 0..code.len() {
        depth += bracket_balance(&code[index..=index]);
        if depth == 0 && is_cut(&code[start..index], &code[index..]) {
            pieces.push(code[start..index].trim_ascii());
            start = index + 1;
        }
    }
    pieces.push(code[start..].trim_ascii());
    pieces
}

fn split_at<'a>(code: &'a str, marks: &[char]) -> Vec<&'a str> {
    split(code, |_, rest| rest.starts_with(marks))
}

/// The terms of a sum, which is not cut at a sign of an exponent or a factor.
fn terms<'a>(code: &'a str, signs: &[char]) -> Vec<&'a str> {
    split(code, |before, rest| {
        rest.starts_with(signs)
            && !before.trim_ascii().is_empty()
            && !before.ends_with(['e', 'E'])
            && !before.trim_ascii_end().ends_with(['*', '/', '^'])
    })
}

/// The entries of a row of MATLAB or Julia, where `1 -2` is two and `1 - 2` is one.
fn spaced_entries(code: &str) -> Vec<&str> {
    let is_cut = |before: &str, rest: &str| {
        let [space, next, after @ ..] = rest.as_bytes() else { return false };
        let is_operator = b"*/^".contains(next)
            || (b"+-".contains(next) && after.first().is_some_and(u8::is_ascii_whitespace));
        space.is_ascii_whitespace()
            && !next.is_ascii_whitespace()
            && !is_operator
            && !before.trim_ascii_end().ends_with(['+', '-', '*', '/', '^'])
    };
    split(code, is_cut)
}

/// The name, the opening bracket and the inside of `name(…)`, `name[…]` or `name{…}`. The name may be empty.
fn group(code: &str) -> Option<(&str, u8, &str)> {
    let open = code.find(['(', '[', '{'])?;
    let (name, inside) =
        (code[..open].trim_ascii(), code[open + 1..].strip_suffix([')', ']', '}'])?);
    let mut depth = 0;
    let is_whole = (0..inside.len()).all(|index| {
        depth += bracket_balance(&inside[index..=index]);
        depth >= 0
    });
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._".contains(&byte))
        && !name.starts_with(|c: char| c.is_ascii_digit());
    (is_whole && is_name).then_some((
        name.rsplit('.').next().unwrap_or(name),
        code.as_bytes()[open],
        inside.trim_ascii(),
    ))
}

fn is_list(code: &str) -> bool {
    group(code).is_some_and(|(name, bracket, inside)| match (name, bracket) {
        ("", b'(') => split_at(inside, &[',']).len() > 1 || inside.starts_with('['),
        ("", _) | ("r_" | "c", b'[') | ("zeros" | "ones" | "c", b'(') => true,
        _ => {
            (is_wrapper(name) || is_one_of(name, "concatenate hstack"))
                && inside.starts_with(['[', '('])
        }
    })
}

impl Reader<'_> {
    fn statement(&mut self, code: &str) -> Option<Vec<Run>> {
        let sides = split(code.trim_ascii(), |before, rest| {
            rest.starts_with(['=', ':']) || (rest.starts_with('-') && before.ends_with('<'))
        });
        let (value, names) = sides.split_last()?;
        if names.iter().any(|name| split_at(name, &[';', '\n']).len() > 1) {
            return None;
        }
        let value = value.trim_end_matches([';', ' ', '\n']);
        // Without brackets, dates and ranges would pass for arithmetic.
        let is_irrational = |word: &str| is_one_of(word, "pi sqrt cbrt exp log ln sin cos tan");
        let has_constant = value.split(|c: char| !c.is_ascii_alphabetic()).any(is_irrational)
            || self.text.span_of(value).any(|offset| "π√".contains(self.text.character(offset)));
        // A first line that is only `pi` may be a header.
        let has_constant =
            has_constant && !is_one_of(value.split('\n').next()?.trim_ascii(), "pi ?");
        let sequence = match self.sequence(value, 0) {
            None if has_constant && self.fault.is_none() && !value.contains('[') => {
                self.entries(value, 0)?
            }
            sequence => sequence?,
        };
        if sequence.len() > MAX_LENGTH {
            return self.refuse(value, TOO_MANY);
        } else if !self.has_arithmetic || sequence.len() == 0 {
            return None;
        }
        let (mut reader, mut bits, mut runs) = (EntryReader::default(), 0u64, Vec::new());
        let has_operator = |run: &Run<Rc<[char]>>| {
            run.count > 1 || run.entry.iter().skip(1).any(|c| "*^(".contains(*c))
        };
        // Or else the reader of plain lists knows better what is wrong.
        let is_computed = has_constant || sequence.runs.iter().any(has_operator);
        for Run { entry, count, offset } in sequence.runs {
            let word = String::from_iter(&*entry);
            let entry = match CODE.number(&word).ok().filter(|_| !word.contains(['(', ' '])) {
                Some(number) => Entry::Rational(number),
                None => match reader.read(&entry) {
                    Ok(entry) => entry,
                    Err(cause) => {
                        let message = format_args!("{} is not a number: {cause}", quoted(&word));
                        self.fault = is_computed.then(|| self.source.error(offset, message));
                        return None;
                    }
                },
            };
            bits += count as u64
                * match &entry {
                    Entry::Rational(z) => [&z.re, &z.im]
                        .map(Number::to_fraction)
                        .iter()
                        .map(|a| a.numerator.bits() + a.denominator.bits())
                        .sum(),
                    Entry::Irrational(_) => MAX_BITS / MAX_TEXT as u64,
                };
            if bits > MAX_BITS {
                return self.refuse(value, TOO_MANY);
            }
            runs.push(Run { entry, count, offset });
        }
        Some(runs)
    }

    /// The characters of some pieces of the text, with `between` between them.
    fn source(&mut self, pieces: [&str; 2], between: &[char]) -> Option<Rc<[char]>> {
        self.characters += pieces[0].len() + between.len() + pieces[1].len();
        let characters = |piece| self.text.span_of(piece).map(|offset| self.text.character(offset));
        (self.characters <= MAX_CHARACTERS).then(|| {
            characters(pieces[0])
                .chain(between.iter().copied())
                .chain(characters(pieces[1]))
                .collect()
        })
    }

    fn refuse<V>(&mut self, code: &str, message: &str) -> Option<V> {
        self.fault = Some(self.source.error(self.text.offset_of(code), message));
        None
    }

    fn sequence(&mut self, code: &str, depth: usize) -> Option<Sequence> {
        let parts = terms(code, &['+']);
        let mut parts = parts
            .into_iter()
            .map(|part| self.multiple(part, depth, code.len() > part.len()))
            .collect::<Option<Vec<_>>>()?;
        if parts.len() == 1 {
            return parts.pop();
        }
        let is_python = parts.iter().any(|part| part.is_repeated || part.len() != parts[0].len())
            || parts[0].len() == 1;
        if !is_python || parts.iter().any(|part| part.is_array) {
            return self.refuse(code, AMBIGUOUS);
        }
        self.has_arithmetic = true;
        Some(Sequence {
            runs: parts.into_iter().flat_map(|part| part.runs).collect(),
            ..Sequence::default()
        })
    }

    /// A list with factors before or after it. In a sum, a factor can only repeat it.
    fn multiple(&mut self, code: &str, depth: usize, is_in_sum: bool) -> Option<Sequence> {
        let factors = split_at(code, &['*', '/']);
        let list = factors
            .iter()
            .map(|factor| factor.trim_start_matches('-').trim_end_matches('.').trim_ascii())
            .find(|factor| is_list(factor))?;
        let span = self.text.span_of(list);
        let start = self.text.offset_of(code);
        let (before, after) =
            (code[..span.start - start].trim_ascii(), code[span.end - start..].trim_ascii());
        let mut sequence = self.list(list, depth)?;
        if before.is_empty() && after.is_empty() {
            return Some(sequence);
        }
        self.has_arithmetic = true;
        if before.ends_with('/')
            || code.contains("]**")
            || terms(code, &['+', '-']).len() > 1
            || split_at(code, &[',', ';', '\n']).len() > 1
        {
            return None;
        }
        let count = match (before.strip_suffix('*'), after.strip_prefix('*')) {
            (Some(count), None) if after.is_empty() => count.trim_ascii(),
            (None, Some(count)) if before.is_empty() => count.trim_ascii(),
            _ => "",
        };
        if is_digits(count) && !sequence.is_array {
            let count: usize = count.parse().unwrap_or(usize::MAX);
            if let [run] = &mut sequence.runs[..] {
                run.count = run.count.saturating_mul(count);
            } else if is_in_sum && sequence.runs.len().checked_mul(count)? <= MAX_TEXT {
                let copy = |run: &Run<Rc<[char]>>| Run { entry: run.entry.clone(), ..*run };
                self.characters +=
                    sequence.runs.iter().map(|run| run.entry.len()).sum::<usize>() * count;
                (self.characters <= MAX_CHARACTERS).then_some(())?;
                sequence.runs = sequence
                    .runs
                    .iter()
                    .cycle()
                    .take(sequence.runs.len() * count)
                    .map(copy)
                    .collect();
            } else {
                return self.refuse(code, AMBIGUOUS);
            }
            return Some(Sequence { is_repeated: true, ..sequence });
        }
        for run in &mut sequence.runs {
            let entry: Vec<_> =
                ['('].into_iter().chain(run.entry.iter().copied()).chain([')']).collect();
            run.entry = self.source([before, after], &entry)?;
        }
        Some(Sequence { is_array: true, ..sequence })
    }

    fn list(&mut self, code: &str, depth: usize) -> Option<Sequence> {
        let (name, bracket, inside) = group(code)?;
        if depth == MAX_DEPTH {
            return self.refuse(code, TOO_DEEP);
        }
        let sequence = match name {
            "zeros" | "ones" => {
                // With one argument MATLAB makes a square matrix, which no list could hold.
                let ([count] | ["1", count] | [count, "1"]) = split_at(inside, &[','])[..] else {
                    return None;
                };
                self.has_arithmetic = true;
                let entry = Rc::from([if name == "zeros" { '0' } else { '1' }]);
                let run =
                    Run { entry, count: count.parse().ok()?, offset: self.text.offset_of(code) };
                Sequence { runs: vec![run], ..Sequence::default() }
            }
            "concatenate" | "hstack" => {
                let parts = split_at(group(inside)?.2, &[','])
                    .into_iter()
                    .map(|part| self.sequence(part, depth + 1));
                let runs = parts
                    .collect::<Option<Vec<_>>>()?
                    .into_iter()
                    .flat_map(|part| part.runs)
                    .collect();
                self.has_arithmetic = true;
                Sequence { runs, ..Sequence::default() }
            }
            "" if bracket == b'(' && inside.starts_with('[') => {
                return self.sequence(inside, depth + 1);
            }
            "" | "r_" | "c" => self.entries(inside, depth)?,
            _ => {
                let arguments = split_at(inside, &[',']);
                arguments[1..].iter().all(|argument| argument.starts_with("dtype")).then_some(())?;
                self.sequence(arguments[0], depth + 1)?
            }
        };
        Some(Sequence {
            is_array: sequence.is_array || !name.is_empty() || bracket == b'{',
            ..sequence
        })
    }

    /// The entries of one row or one column.
    fn entries(&mut self, code: &str, depth: usize) -> Option<Sequence> {
        let code = code.trim_end_matches([',', ';', ' ', '\n']);
        let (by_comma, by_row) = (split_at(code, &[',']), split_at(code, &[';', '\n']));
        let is_array = by_comma.len() == 1;
        let pieces = match (by_comma.len(), by_row.len()) {
            (1, 1) => spaced_entries(code),
            (1, _) => by_row.into_iter().filter(|row| !row.is_empty()).collect(),
            _ => by_comma,
        };
        let mut runs = Vec::new();
        for &piece in &pieces {
            // `[1 -2, 3]` has three entries in MATLAB and two in Python. `1,000` may be one.
            let has_loose_sign =
                spaced_entries(piece)[1..].iter().any(|part| part.starts_with(['+', '-']));
            if has_loose_sign
                || piece.contains('\n') && !piece.contains(['(', '['])
                || (piece.len() == 3 && is_digits(piece) && piece.starts_with('0'))
            {
                return None;
            }
            if piece.starts_with('*')
                || piece.contains("zeros(")
                || piece.contains("ones(")
                || (pieces.len() == 1 && piece.starts_with('['))
            {
                runs.extend(self.sequence(piece.trim_start_matches('*'), depth + 1)?.runs);
                self.has_arithmetic |= piece.starts_with('*');
            } else {
                self.has_arithmetic |= CODE.number(piece).is_err();
                runs.push(Run {
                    entry: self.source([piece, &piece[piece.len()..]], &[])?,
                    count: 1,
                    offset: self.text.offset_of(piece),
                });
            }
        }
        Some(Sequence { runs, is_array: is_array && pieces.len() > 1, is_repeated: false })
    }
}
