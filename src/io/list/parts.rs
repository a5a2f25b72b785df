//! Signs that the numbers of a text are not one list: a count before them, or a second list after the first.

use super::{Layout, List, ListReader};
use crate::arithmetic::Wide;
use crate::enclosure::Number;
use crate::io::text::{Text, is_digits, is_one_of, paced};
use crate::support::Error;
use num_complex::Complex;

/// What a comment calls one of several lists.
const PARTS: &str =
    "numerator denominator num den denom zeros poles section stage feedback feedforward";
/// So long a list is seldom as long as its first number by chance.
const MANY: usize = 10;

const COUNT: &str = "this may be the count of the numbers below, or the first of them; set `ListReader::skip` to the number of lines before the first row, which may be 0";

pub(super) fn check(text: &Text, list: &List, options: &ListReader) -> Result<(), Error> {
    let lines = || paced(text.as_str().lines()).map(str::trim_ascii);
    if options.skip.is_none()
        && options.layout == Layout::Auto
        && may_start_with_count(list)
        && let Some(line) = lines().nth(list.lines[0] - 1)
        && is_digits(line.split(['#', '%', '!', '/']).next().unwrap_or(line).trim_ascii())
    {
        return Err(text.error(text.offset_of(line), COUNT));
    }
    let (first, last) = (list.lines[0], list.lines[list.len() - 1]);
    if options.is_consecutive
        || options.layout == Layout::Rows
        || list.lines.windows(2).all(|pair| pair[1] <= pair[0] + 1)
    {
        return Ok(());
    }
    let mut is_after_blank = false;
    for (index, line) in lines().enumerate().take(last).skip(first) {
        let comment = line.trim_start_matches(['#', '%', '!', '/']);
        let mut words = comment.split(|c: char| !c.is_ascii_alphabetic());
        let is_heading = words.any(|word| is_one_of(word, PARTS))
            || is_one_of(comment.trim_matches([' ', ':', '=']), "a b")
            || (is_after_blank && comment.ends_with(':'));
        if comment.len() < line.len() && is_heading {
            let remedy = "set `ListReader::consecutive` to join them, or keep only one";
            let message = format_args!(
                "a second list seems to start here; set `ListReader::skip` to {} for it alone, {remedy}",
                index + 1
            );
            return Err(text.error(text.offset_of(line), message));
        }
        is_after_blank = line.is_empty();
    }
    Ok(())
}

/// Whether the first number is the count of the others or their degree, and is unlike them.
fn may_start_with_count(list: &List) -> bool {
    let value = |z: &Complex<Number>| [&z.re, &z.im].map(Number::to_wide);
    let [first, rest @ ..] = &list.numbers[..] else { return false };
    let is_first = |count: usize| value(first) == [Wide::from(count as f64), 0.0.into()];
    if rest.len() < 3
        || value(first) == value(&rest[0])
        || !(is_first(rest.len()) || is_first(rest.len() - 1))
    {
        return false;
    }
    let is_whole = |z: &&Complex<Number>| value(z).iter().all(|x| x.to_f64().fract() == 0.0);
    let mirrors = |sign: f64| {
        rest.iter()
            .zip(rest.iter().rev())
            .all(|(a, b)| value(a) == value(b).map(|x| x * sign.into()))
    };
    let counts_on = (value(&rest[0])[0].to_f64() - value(first)[0].to_f64()).abs() <= 1.0;
    2 * rest.iter().filter(is_whole).count() <= rest.len()
        || mirrors(1.0)
        || mirrors(-1.0)
        || (rest.len() >= MANY && is_first(rest.len()) && !counts_on)
}
