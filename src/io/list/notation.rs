//! The notation that programs put around a list. It is blanked, or rewritten in place as brackets and commas.

use crate::io::text::{Text, is_digits};
use crate::support::Error;

/// What the notation has told about the list.
#[derive(Default)]
pub(super) struct Notation {
    /// Whether MATLAB or Octave has broken one row into blocks of columns.
    pub is_one_row: bool,
    /// The power of ten that MATLAB or Octave has printed once for all numbers.
    pub scale: Option<i32>,
    /// The offset of the last currency sign beside a digit.
    pub currency: Option<usize>,
    /// The length that a declaration or a heading states, and its offset.
    pub length: Option<(usize, usize)>,
    /// Whether it is Fortran's `data` statement, in which `3*0` is three zeros.
    pub is_data_statement: bool,
}

pub(super) fn rewrite(text: &mut Text) -> Result<Notation, Error> {
    let mut notation = Notation::default();
    text.blank_between("/*", "*/");
    text.blank_between("(*", "*)");
    if text.as_str().contains("(/") {
        text.replace("(/", "[");
        text.replace("/)", "]");
    }
    // A slice of Rust.
    ["&[", "&mut ["]
        .into_iter()
        .for_each(|start| text.replace(start, &format!("{:>1$}", "[", start.len())));
    latex(text);
    for end in ["]$", "]~", "}$"] {
        text.replace(end, &end[..1]);
    }
    text.replace("$[", " [");
    // How many rows of numbers have come since the last heading of columns.
    let mut rows_in_block = 0;
    text.edit_lines(|text, _, span| {
        let line = &text.as_str()[span.clone()];
        let words: Vec<_> = match line.bytes().next() {
            Some(_) if line.ends_with(['*', ':']) || line.starts_with("Co") => line.trim_end_matches(':').split_ascii_whitespace().collect(),
            Some(_) => Vec::new(),
            None => return Ok(()),
        };
        match words[..] {
            ["Column", first] | ["Columns", first, "through" | "and", _] if is_digits(first) && (words.len() > 2 || notation.is_one_row) => {
                if (first == "1") == notation.is_one_row {
                    return Err(text.error(span.start, "a block of columns is missing, or a second list starts here; give one whole list"));
                }
                (notation.is_one_row, rows_in_block) = (true, 0);
                text.blank(span);
            }
            [factor, "*"] | ["Common", "scale", "factor", "is", factor] if notation.scale.is_none() && power_of_ten(factor).is_some() => {
                notation.scale = power_of_ten(factor);
                text.blank(span);
            }
            // Julia's heading.
            [size, kind, ..] if line.ends_with("}:") && kind.contains('{') && size.starts_with(|c: char| c.is_ascii_digit()) => {
                notation.length = size.strip_suffix("-element").and_then(|count| Some((count.parse().ok()?, span.start)));
                text.blank(span);
            }
            _ => {
                rows_in_block += usize::from(!line.starts_with(['#', '%']));
                if notation.is_one_row && rows_in_block > 1 {
                    return Err(text.error(span.start, "this is a matrix in blocks of columns; print one row"));
                }
                rewrite_line(text, span, &mut notation);
            }
        }
        Ok(())
    })?;
    Ok(notation)
}

/// The exponent of a scale factor such as `1.0e+03`, `100` or `1.0000e-05`.
fn power_of_ten(factor: &str) -> Option<i32> {
    let scientific = format!("{:e}", factor.parse::<f64>().ok()?);
    scientific.strip_prefix("1e")?.parse().ok()
}

fn latex(text: &mut Text) {
    if !["\\begin{", "\\left", "\\{", "\\frac", "\\,", "\\ "]
        .iter()
        .any(|command| text.as_str().contains(command))
    {
        return;
    }
    for environment in ["bmatrix", "pmatrix", "matrix", "array"] {
        text.replace(&format!("\\begin{{{environment}}}"), "[");
        text.replace(&format!("\\end{{{environment}}}"), "]");
    }
    // The alignment of an array's columns.
    if let Some(start) = ["{c", "{r", "{l"]
        .iter()
        .find_map(|opening| text.find(&format!("            {opening}"), 0))
        && let Some(end) = text.find("}", start)
    {
        text.blank(start..end + 1);
    }
    let commands = [
        ("\\\\\n", ""),
        ("\\\\", ";"),
        ("\\left", ""),
        ("\\right", ""),
        ("\\{", "{"),
        ("\\}", "}"),
        ("\\[", ""),
        ("\\]", ""),
        (",\\,", ","),
        (", \\,", ","),
        ("\\;", ""),
        ("\\ ", ""),
        ("&", ","),
        ("$", ""),
    ];
    for (old, new) in commands {
        text.replace(old, if old.ends_with('\n') { "; \n" } else { new });
    }
}

/// Rewrites marks of continuation, Markdown's tables, currency signs and declarations.
fn rewrite_line(text: &mut Text, span: std::ops::Range<usize>, notation: &mut Notation) {
    if text.bytes()[span.clone()].iter().all(|byte| !b"&\\|$={/".contains(byte)) {
        return;
    }
    let (line, start) = (text.as_str()[span.clone()].to_owned(), span.start);
    let code = line.split('!').next().unwrap_or(&line).trim_ascii_end();
    // Mathematica breaks a long number with a backslash, which must not make two of it.
    if code.ends_with('&') || code.strip_suffix('\\').is_some_and(|rest| rest.ends_with([' ', ',']))
    {
        text.set(start + code.len() - 1, b' ');
    }
    if line.starts_with('&') {
        text.set(start, b' ');
    }
    if line.starts_with('|') && line.ends_with('|') {
        if line.bytes().all(|byte| b"|-: ".contains(&byte)) && line.contains("--") {
            return text.blank(span);
        }
        for (index, _) in line.match_indices('|') {
            text.set(
                start + index,
                if index == 0 || index + 1 == line.len() { b' ' } else { b'\t' },
            );
        }
    }
    for (index, _) in line.match_indices('$') {
        let (before, after) = (
            line[..index].trim_ascii_end(),
            line[index + 1..].trim_start_matches([' ', '(', '-', '.']),
        );
        if before.ends_with(|c: char| c.is_ascii_digit())
            || after.starts_with(|c: char| c.is_ascii_digit())
        {
            notation.currency = Some(start + index);
        }
        // Accounts show 0 as a dash.
        if let Some(rest) = line[index + 1..].trim_ascii_start().strip_prefix('-')
            && rest
                .trim_start_matches(' ')
                .bytes()
                .next()
                .is_none_or(|byte| b"\",;\t".contains(&byte))
        {
            text.set(start + line.len() - rest.len() - 1, b'0');
        }
        // A sign or a bracket before the currency moves up to the digits.
        let sign = line[..index].bytes().next_back().filter(|byte| b"-+(".contains(byte));
        text.set(start + index, sign.unwrap_or(b' '));
        if sign.is_some() {
            text.set(start + index - 1, b' ');
        }
    }
    // C fills an array up with zeros, so its stated length counts.
    if let Some((name, value)) = line.split_once('=')
        && value.trim_ascii_start().bytes().next().is_none_or(|byte| byte == b'{')
        && let Some((name, length)) =
            name.trim_ascii_end().strip_suffix(']').and_then(|name| name.split_once('['))
        && name.contains(' ')
    {
        notation.length = length.parse().ok().map(|length| (length, start + name.len()));
    }
    if line.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("data "))
        && let Some(open) = line.find('/')
        && let Some(close) = text.find("/", start + open + 1)
        && !notation.is_data_statement
    {
        notation.is_data_statement = true;
        text.blank(start..start + open);
        text.set(start + open, b'[');
        text.set(close, b']');
    }
}
