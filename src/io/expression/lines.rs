//! The lines of a text as one expression: without titles and comments, and with raised exponents put in place.

use super::token::SUPERSCRIPTS;
use crate::io::pasted;
use crate::io::text::{Text, bracket_balance, is_digits};
use crate::support::Error;
use std::ops::Range;

/// The longest expression, in characters.
pub(in crate::io) const MAX_LENGTH: usize = 1 << 20;

/// The characters of an expression.
#[derive(Default)]
pub(super) struct Source {
    pub characters: Vec<char>,
    /// The offset of each in its text.
    pub offsets: Vec<usize>,
    /// The lines that were dropped as titles or commands, from 1.
    pub skipped_lines: Vec<usize>,
}

impl Source {
    fn push(&mut self, character: char, offset: usize) {
        self.characters.push(character);
        self.offsets.push(offset);
    }
}

pub(super) fn join(text: &mut Text) -> Result<Source, Error> {
    if text.bytes().len() > MAX_LENGTH {
        let message = "the expression is longer than 2^20 characters; give a list of coefficients";
        return Err(text.error(MAX_LENGTH, message));
    }
    let mut source = Source { skipped_lines: pasted::clean(text, false)?, ..Source::default() };
    text.blank_between("/*", "*/");
    text.blank_between("(*", "*)");
    let (mut lines, has_slots) = (Vec::new(), text.as_str().contains('&'));
    text.edit_lines(|text, number, span| {
        let line = text.as_str()[span.clone()].to_owned();
        let code = line[..comment_start(&line, has_slots)].trim_ascii_end();
        lines.extend((!code.is_empty()).then_some((number, span.start..span.start + code.len())));
        Ok(())
    })?;
    let content = |span: &Range<usize>| &text.as_str()[span.clone()];
    let titles = lines
        .iter()
        .take(lines.len().saturating_sub(1))
        .take_while(|(_, span)| is_title(content(span)))
        .count();
    source.skipped_lines.extend(lines.drain(..titles).map(|(number, _)| number));
    source.skipped_lines.sort_unstable();
    if let Some((bar, end)) = stacked_fraction(text, &lines) {
        for (index, (number, span)) in lines.iter().enumerate() {
            let (before, after) = if index + 1 == bar {
                ("(", ")/")
            } else if index == bar + 1 {
                ("(", ")")
            } else {
                ("", "")
            };
            if index >= end || (index + 1 < bar && !content(span).ends_with('=')) {
                source.skipped_lines.push(*number);
            } else if index != bar {
                before.chars().for_each(|sign| source.push(sign, span.start));
                span.clone().for_each(|offset| source.push(text.character(offset), offset));
                after.chars().for_each(|sign| source.push(sign, span.end - 1));
            }
        }
        return Ok(source);
    }
    let mut raised = Vec::new();
    for (index, (number, span)) in lines.iter().enumerate() {
        let line = content(span);
        if lines.len() > 1 && span.clone().all(|offset| " -─".contains(text.character(offset))) {
            return Err(text.error(
                span.start,
                "this looks like the bar of a fraction; print the expression on one line, with `/`",
            ));
        }
        let below = lines.get(index + 1).filter(|(next, _)| *next == number + 1);
        if let Some(exponents) = below.and_then(|(_, below)| raised_exponents(text, span, below)) {
            raised = exponents;
            continue;
        }
        // A mark of continuation joins the lines without a space, since Mathematica breaks numbers with it.
        let code = line
            .strip_suffix("...")
            .or(line.strip_suffix('&'))
            .or(line.strip_suffix('\\').filter(|rest| !rest.ends_with('\\')));
        let code = code.filter(|_| index + 1 < lines.len());
        // Fortran's fixed form marks a further line in its sixth column.
        let is_further = line.starts_with('@') && text.as_str()[..span.start].ends_with("\n     ");
        let mut exponents = std::mem::take(&mut raised).into_iter().peekable();
        for offset in span.start + usize::from(is_further)..span.start + code.unwrap_or(line).len()
        {
            source.push(text.character(offset), offset);
            if let Some((_, exponent)) = exponents.next_if(|(base, _)| *base == offset) {
                for digit in exponent {
                    let index = char::from(text.bytes()[digit]).to_digit(10).unwrap_or(10);
                    source.push(SUPERSCRIPTS[index as usize], digit);
                }
            }
        }
        if index + 1 < lines.len() && !(code.is_some() && line.ends_with('\\')) {
            source.push(if code.is_some() || line.ends_with('\\') { ' ' } else { '\n' }, span.end);
        }
    }
    Ok(source)
}

/// A transfer function as MATLAB, Octave and python-control print it: the index of its bar, and of the first remark below it.
fn stacked_fraction(text: &Text, lines: &[(usize, Range<usize>)]) -> Option<(usize, usize)> {
    let content = |index: usize| &text.as_str()[lines[index].1.clone()];
    let is_bar = |&index: &usize| {
        let dashes = content(index).rsplit(':').next().unwrap_or("").trim_ascii();
        dashes.len() > 2 && dashes.bytes().all(|byte| byte == b'-')
    };
    let bar = (1..lines.len().saturating_sub(1)).find(is_bar)?;
    let is_remark = |index: usize| {
        [
            "Continuous",
            "Discrete",
            "Sampl",
            "Model",
            "dt =",
            "<Transfer",
            "Inputs (1)",
            "Outputs (1)",
        ]
        .iter()
        .any(|word| content(index).starts_with(word))
    };
    let is_whole = |index: usize| bracket_balance(content(index)) == 0;
    let is_alone = (0..bar - 1).all(|index| content(index).ends_with('=') || is_remark(index))
        && (bar + 2..lines.len()).all(is_remark);
    (is_alone && is_whole(bar - 1) && is_whole(bar + 1) && lines[bar + 1].0 == lines[bar - 1].0 + 2)
        .then_some((bar, bar + 2))
}

/// Where a comment starts, or else the length. After code it needs a word, since `5 % 3` and `5!` are arithmetic.
fn comment_start(line: &str, has_slots: bool) -> usize {
    let is_comment = |&(start, marker): &(usize, &str)| {
        let (before, after) = (&line[..start], &line[start + 1..]);
        if marker == "/" && !after.starts_with('/') {
            return false;
        }
        let word = after
            .strip_prefix('/')
            .unwrap_or(after)
            .trim_ascii_start()
            .bytes()
            .take(3)
            .take_while(u8::is_ascii_alphabetic)
            .count();
        let is_operand = match marker {
            "#" => has_slots && word < 2,
            "%" => (after.starts_with('i') && word == 1) || (after.starts_with("pi") && word == 2),
            _ => false,
        };
        let is_set_off =
            before.ends_with([' ', '\t']) && after.starts_with([' ', '/']) && word == 3;
        !is_operand && (before.is_empty() || is_set_off || before.trim_ascii_end().ends_with(';'))
    };
    line.match_indices(['#', '%', '!', '/']).find(is_comment).map_or(line.len(), |(start, _)| start)
}

/// Whether a line is prose: it has a word of several letters, and no arithmetic.
fn is_title(line: &str) -> bool {
    let has_word = line.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word.len() > 3);
    let is_phrase = line.contains(' ')
        || line.ends_with(':')
        || line.starts_with(|c: char| c.is_ascii_uppercase());
    has_word
        && is_phrase
        && line.starts_with(|c: char| c.is_ascii_alphabetic())
        && !line.contains(['+', '-', '*', '/', '^', '=', '(', '[', '\\', '?'])
}

/// The exponents of a line that stands above another, as NumPy's `poly1d`, SymPy and Maxima print them.
/// Each comes with the offset of the last character of its base. `None` unless all fit.
fn raised_exponents(
    text: &Text,
    above: &Range<usize>,
    below: &Range<usize>,
) -> Option<Vec<(usize, Range<usize>)>> {
    let line_start =
        |span: &Range<usize>| text.as_str()[..span.start].rfind('\n').map_or(0, |end| end + 1);
    let shift = line_start(below) - line_start(above);
    let exponent = |word: &str| {
        let span = text.span_of(word);
        let base = Some(span.start + shift - 1).filter(|base| below.contains(base))?;
        let is_base = text.character(base).is_alphabetic() || text.bytes()[base] == b')';
        let is_clear =
            (base + 1..below.end.min(span.end + shift)).all(|offset| text.bytes()[offset] == b' ');
        (is_digits(word.strip_prefix('-').unwrap_or(word)) && is_base && is_clear)
            .then_some((base, span))
    };
    text.as_str()[above.clone()].split_ascii_whitespace().map(exponent).collect()
}
