//! What surrounds a list or an expression that was copied from a terminal, a program or a web page.

use super::text::{Text, bracket_balance, is_one_of};
use crate::support::Error;
use std::ops::Range;

/// The prompts of Python, MATLAB, Octave, Julia, PARI/GP, Sage, IPython, Mathematica and Maxima. `#` is a number.
const PROMPTS: &[&str] = &[
    ">>>",
    ">>",
    "octave:#>",
    "octave>",
    "julia>",
    "gp >",
    "(#:#) gp >",
    "sage:",
    "In [#]:",
    "In[#]:=",
    "(%i#)",
];
/// The prompts for the further lines of a command.
const FURTHER_PROMPTS: &[&str] = &["...:", "... "];
/// What the same programs put before a result.
const RESULT_LABELS: &[&str] = &["Out[#]:", "Out[#]=", "Out[#]//InputForm=", "(%o#)", "%# ="];
/// The first words of lines that only prepare a program.
const PREPARATIONS: &str = "import from using syms format clc clear pkg";
/// Calls that declare a variable, or use a polynomial that another line defines.
const CALLS: &[&str] =
    &["symbols(", "Symbol(", "sym(", "var(", "tf('", "roots(", "solve(", "print(", "disp("];

/// Blanks Markdown's code marks, prompts, and the commands above a printed result. Returns the lines
/// that were dropped, from 1. `may_be_roots` says whether a root finder's result is welcome.
pub(super) fn clean(text: &mut Text, may_be_roots: bool) -> Result<Vec<usize>, Error> {
    let mut transcript = Transcript::default();
    text.edit_lines(|text, number, span| {
        let span = blank_code_marks(text, span);
        transcript.take(text, number, span)
    })?;
    let Transcript { commands, mut dropped, result, .. } = transcript;
    if let Some(result) = result {
        let above = commands.iter().rev().find(|(_, span)| span.start < result);
        let command =
            above.map_or(String::new(), |(_, span)| text.as_str()[span.clone()].to_lowercase());
        if !may_be_roots && ["root", "solve"].iter().any(|word| command.contains(word)) {
            return Err(
                text.error(result, "this result seems to be roots; keep only the polynomial")
            );
        }
        dropped.extend(commands);
    } else {
        dropped.extend(
            commands.into_iter().filter(|(_, span)| is_preparation(&text.as_str()[span.clone()])),
        );
    }
    dropped.iter().for_each(|(_, span)| text.blank(span.clone()));
    let mut lines: Vec<_> = dropped.into_iter().map(|(number, _)| number).collect();
    lines.sort_unstable();
    Ok(lines)
}

#[derive(Default)]
struct Transcript {
    /// The number and the span of each line that was typed.
    commands: Vec<(usize, Range<usize>)>,
    dropped: Vec<(usize, Range<usize>)>,
    /// Where the printed result starts.
    result: Option<usize>,
    has_prompt: bool,
    is_in_result: bool,
    /// The brackets that the last command has left open, and whether its line asks for another.
    depth: isize,
    is_continued: bool,
}

impl Transcript {
    fn take(&mut self, text: &mut Text, number: usize, span: Range<usize>) -> Result<(), Error> {
        let line = &text.as_str()[span.clone()];
        let is_open = self.depth > 0 || self.is_continued;
        let Some(first) = line.bytes().next() else { return Ok(()) };
        if self.is_in_result && (first.is_ascii_digit() || first == b'-') {
            return Ok(());
        }
        // The prompts of PARI/GP and R are one sign, which a spoilt number may start with too.
        let is_short_prompt = match line.as_bytes() {
            [b'?'] | [b'?', b' ', ..] => {
                text.character(span.start) == '?' && (line.len() > 1 || self.has_prompt)
            }
            [b'>', b' ', next, ..] => !next.is_ascii_digit() && *next != b'-',
            bytes => bytes == b">",
        };
        let prompt = prefix_length(line, PROMPTS).or(is_short_prompt.then_some(1));
        if let Some(length) =
            prompt.or(is_open.then(|| prefix_length(line, FURTHER_PROMPTS).unwrap_or(0)))
        {
            let command = line[length..].trim_ascii();
            self.depth = bracket_balance(command)
                + if prompt.is_some() && first != b'>' { 0 } else { self.depth };
            self.is_continued =
                command.ends_with(['+', '-', '*', ',', '\\']) || command.ends_with("...");
            self.commands.extend((!command.is_empty()).then(|| (number, text.span_of(command))));
            (self.has_prompt, self.is_in_result) = (true, false);
            text.blank(span.start..span.start + length);
            return Ok(());
        }
        let label = prefix_length(line, RESULT_LABELS);
        if label.is_none()
            && (b"#%!".contains(&first) || line.starts_with("//"))
            && !line.ends_with('&')
        {
            return Ok(());
        }
        if label.is_none() && is_preparation(line) {
            self.dropped.push((number, span));
            return Ok(());
        }
        // Before the first prompt, a line of words is a title.
        if !self.is_in_result
            && (self.has_prompt || label.is_some() || !first.is_ascii_alphabetic())
        {
            if self.result.replace(span.start).is_some() {
                return Err(
                    text.error(span.start, "this is a second printed result; keep only one")
                );
            }
            self.is_in_result = true;
        }
        text.blank(span.start..span.start + label.unwrap_or(0));
        Ok(())
    }
}

/// The length of the first of the `patterns` that the line starts with.
fn prefix_length(line: &str, patterns: &[&str]) -> Option<usize> {
    patterns.iter().find_map(|pattern| {
        let rest = pattern.chars().try_fold(line, |rest, wanted| match wanted {
            '#' => Some(rest.trim_start_matches(|c: char| c.is_ascii_digit()))
                .filter(|after| after.len() < rest.len()),
            _ => rest.strip_prefix(wanted),
        })?;
        Some(line.len() - rest.len())
    })
}

/// Whether a line of a program holds nothing of the polynomial.
fn is_preparation(line: &str) -> bool {
    let first = line.split([' ', ';']).next().unwrap_or(line);
    let has_arithmetic = line.contains(|c: char| c.is_ascii_digit() || "+-^[?".contains(c));
    !has_arithmetic
        && (is_one_of(first, PREPARATIONS) && !line.contains([',', '\t'])
            || first == "from" && line.contains(" import ")
            || !line.contains('*')
                && bracket_balance(line) == 0
                && CALLS.iter().any(|call| line.contains(call)))
}

/// Blanks a fence with its language, or the backticks around a line. Returns what is left of the line.
fn blank_code_marks(text: &mut Text, span: Range<usize>) -> Range<usize> {
    // A caption in bold.
    if let Some(length) = text.as_str()[span.clone()]
        .strip_prefix("**")
        .filter(|rest| rest.starts_with(char::is_alphabetic))
        .and_then(|rest| rest.find("**"))
    {
        text.blank(span.start..span.start + 2);
        text.blank(span.start + length + 2..span.start + length + 4);
    }
    let line = &text.as_str()[span.clone()];
    let is_fence = (line.starts_with("```") && !line.trim_start_matches('`').contains('`'))
        || line.starts_with("~~~");
    let Some(open) = line.find('`').filter(|_| !is_fence) else {
        return if is_fence {
            text.blank(span.clone());
            span.start..span.start
        } else {
            span
        };
    };
    // After a digit, a backtick is Mathematica's mark of precision.
    if line[..open].ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return span;
    }
    let inside = text.span_of(line[open..].trim_matches('`'));
    text.blank(span.start + open..inside.start.max(span.start + open));
    text.blank(inside.end..span.end);
    text.span_of(text.as_str()[span].trim_ascii())
}
