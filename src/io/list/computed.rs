//! A list that a program would compute: `[-7] + [4] * 2`, `1e3 * [1 2]`, `[1, zeros(1, 5), -1]` or `[1, 2*pi]`.
//!
//! It is tried when a text is no list of plain numbers. `None` means that it is not of this kind either.

use super::spelling::Spelling;
use super::token::is_wrapper;
use crate::enclosure::MAX_LENGTH;
use crate::io::expression::{Entry, EntryReader};
use crate::io::text::{Text, bracket_balance, is_digits, is_one_of};
use std::rc::Rc;

/// The longest text, and the most entries before they are repeated.
pub(super) const MAX_TEXT: usize = 1 << 20;
/// The deepest nesting of lists.
const MAX_DEPTH: usize = 8;
/// The most characters that all entries and their factors stand for.
const MAX_CHARACTERS: usize = 1 << 25;

pub(super) const AMBIGUOUS: &str = "Python would join or repeat these lists, and NumPy or MATLAB would compute with their entries; write the list out";

/// An entry, how often it stands in a row, and where it starts.
pub(super) struct Run<T = Entry> {
    pub entry: T,
    pub count: usize,
    pub offset: usize,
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

/// What came of a text.
#[derive(Default)]
pub(super) struct Computed {
    pub runs: Option<Vec<Run>>,
    pub skipped_lines: Vec<usize>,
    /// Where the languages disagree, if they do.
    pub doubt: Option<usize>,
}

struct Reader<'a> {
    text: &'a Text,
    has_arithmetic: bool,
    doubt: Option<usize>,
    characters: usize,
}

pub(super) fn read(mut text: Text) -> Computed {
    let (mut skipped_lines, mut has_started) = (Vec::new(), false);
    let _ = text.edit_lines(|text, number, span| {
        let line = &text.as_str()[span.clone()];
        let is_comment = |&(index, marker): &(usize, &str)| {
            let (before, after) = (&line[..index], &line[index + 1..]);
            let is_maxima = marker == "%"
                && (after.starts_with("pi")
                    || after.split(|c: char| !c.is_ascii_alphabetic()).next() == Some("i"));
            (before.is_empty() || before.ends_with([' ', '\t', ';']))
                && !is_maxima
                && (marker != "/" || after.starts_with('/'))
                && (before.is_empty()
                    || !after.trim_ascii_start().starts_with(|c: char| c.is_ascii_digit()))
        };
        let code = line[..line
            .match_indices(['#', '%', '!', '/'])
            .find(is_comment)
            .map_or(line.len(), |(index, _)| index)]
            .trim_ascii_end();
        let is_title = !has_started
            && code.len() > 2
            && code.starts_with(|c: char| c.is_ascii_alphabetic())
            && !code.contains(['[', '{', '(', '*', '/', '=', ',', '?']);
        has_started |= !is_title && !code.is_empty();
        skipped_lines.extend(is_title.then_some(number));
        let kept = if is_title { 0 } else { code.len() };
        let is_continued = code.ends_with(" ...") && span.end < text.bytes().len();
        text.blank(span.start + kept..span.end);
        if is_continued && !is_title {
            // The offsets of later lines are only used on the caller's text.
            text.blank(span.start + kept - 3..span.end);
            text.set(text.find("\n", span.end).unwrap_or(span.end), b' ');
        }
        Ok(())
    });
    let mut reader = Reader { text: &text, has_arithmetic: false, doubt: None, characters: 0 };
    let runs = reader.statement(text.as_str());
    Computed { runs, skipped_lines, doubt: reader.doubt }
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
        ("", _) | ("r_", b'[') | ("zeros" | "ones" | "c", b'(') => true,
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
        if names.iter().any(|name| name.contains([';', '\n'])) {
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
            None if has_constant && self.doubt.is_none() && !value.contains('[') => {
                self.entries(value, 0)?
            }
            sequence => sequence?,
        };
        if !self.has_arithmetic || !(1..=MAX_LENGTH).contains(&sequence.len()) {
            return None;
        }
        let (mut reader, mut bits) = (EntryReader::default(), 0u64);
        let evaluate = |Run { entry, count, offset }: Run<Rc<[char]>>| {
            /// The most bits in all numbers, copies included.
            const MAX_BITS: u64 = 1 << 30;
            let entry = reader.read(&entry)?;
            let length = match &entry {
                Entry::Rational(z) => [&z.re, &z.im]
                    .map(|part| part.to_fraction())
                    .iter()
                    .map(|a| a.numerator.bits() + a.denominator.bits())
                    .sum(),
                Entry::Irrational(_) => MAX_BITS / MAX_TEXT as u64,
            };
            bits += length * count as u64;
            (bits <= MAX_BITS).then_some(Run { entry, count, offset })
        };
        sequence.runs.into_iter().map(evaluate).collect()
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

    fn refuse(&mut self, code: &str) -> Option<Sequence> {
        self.doubt = Some(self.text.offset_of(code));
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
            return self.refuse(code);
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
            let count: usize = count.parse().ok()?;
            if let [run] = &mut sequence.runs[..] {
                run.count = run.count.checked_mul(count)?;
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
                return self.refuse(code);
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
        let (name, bracket, inside) = group(code).filter(|_| depth < MAX_DEPTH)?;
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
                self.has_arithmetic |=
                    Spelling { is_code: true, ..Spelling::default() }.number(piece).is_err();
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
