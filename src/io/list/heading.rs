//! The lines before the numbers: titles, a header, and a name such as `p =`.

use super::labels::{Labelled, indexed, is_name, is_number, labelled};
use super::spelling::is_value;
use super::token::{Kind, Token};
use crate::io::text::{Text, is_digits, is_one_of, paced};
use crate::support::Error;

/// Words that make a title of a line such as `degree 3`.
const TITLE_WORDS: &str = "degree deg order n table figure fig example problem run test case version \
                           length size count taps rows page sheet filter polynomial";
/// Words that make a title of a line such as `gain 0.5`, above rows of another shape.
const SETTINGS: &str = "gain fs rate frequency freq cutoff tolerance tol precision digits seed date time offset scale samples";
/// The name of a list ends at one of the first so many `=` or `:` of its line, as in Fortran's declarations.
const MAX_LABELS: usize = 8;
const MAY_BE_DATA: &str = "this line may be a title or a row of the list; set `ListReader::skip` to the number of lines before the first row, which may be 0";

/// What comes before the numbers.
#[derive(Default)]
pub(super) struct Heading {
    /// The lines that were skipped, from 1.
    pub lines: Vec<usize>,
    /// The words of the last of them, or else of a comment just above the numbers, in lower case.
    pub names: Vec<String>,
    /// What separates those words, unless it is spaces.
    pub separator: Option<Kind>,
    /// How many brackets were opened before the name of the list.
    pub depth: usize,
    /// Whether the first row starts with a label.
    pub has_labels: bool,
}

/// The tokens of one line, and its words.
struct Line<'a> {
    tokens: &'a [Token],
    words: Vec<&'a str>,
}

impl<'a> Line<'a> {
    fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        let words = tokens.iter().filter(|token| token.kind == Kind::Word);
        Self { tokens, words: words.map(|token| text[token.span.clone()].trim()).collect() }
    }

    fn count(&self, kind: Kind) -> usize {
        self.tokens.iter().filter(|token| token.kind == kind).count()
    }

    /// Whether these tokens, which follow a name, are a list. One bare number, as in `degree = 5`, is none.
    fn is_list(&self) -> bool {
        let is_part = |word: &&str| is_value(word) || ["+", "-"].contains(word);
        let opens = self.tokens.first().is_some_and(|token| token.kind == Kind::Open);
        let is_one_complex = matches!(self.words[..], [_, "+" | "-", _]);
        self.words.first().is_none_or(is_part)
            && (opens
                || self.words.len() > 1
                    && !is_one_complex
                    && self.count(Kind::Label) == 0
                    && self.words.iter().all(is_part))
    }

    fn is_title(&self, is_first: bool) -> bool {
        let Some((first, others)) = self.words.split_first() else { return false };
        // pandas numbers its columns from 0, after an empty cell for the index.
        if self.tokens[0].kind == Kind::Comma
            && (self.words == ["0"] || self.words == ["0", "1"])
            && is_first
        {
            return true;
        }
        if is_number(first) {
            return false;
        }
        // `sqrt(2)`, `π`, and below a header `about 3`, are spoilt rows and no titles.
        let are_others_numbers = !others.is_empty() && others.iter().all(|word| is_number(word));
        let is_call = self.tokens.get(1).is_some_and(|token| {
            token.kind == Kind::Open && token.span.start == self.tokens[0].span.end
        });
        let is_spoilt =
            (are_others_numbers && (is_call || !is_first) && self.count(Kind::Label) == 0)
                || self.words == ["?"]
                || (others.len() < 2
                    && first
                        .split(|c: char| !c.is_ascii_alphabetic())
                        .any(|part| is_one_of(part, "sqrt pi frac")));
        !is_spoilt && self.words.iter().any(|word| is_name(word))
    }

    /// Whether it is empty, or a line of dashes.
    fn is_blank(&self) -> bool {
        let is_rule =
            |word: &&str| word.len() > 2 && word.bytes().all(|byte| b"-_*".contains(&byte));
        self.words.iter().all(is_rule) && self.count(Kind::Open) == 0
    }

    /// The least and the most cells that it may have, since a comma between digits may be inside one.
    fn widths(&self) -> (usize, usize) {
        let is_tight = |three: &&[Token]| {
            three.iter().map(|token| token.kind).eq([Kind::Word, Kind::Comma, Kind::Word])
                && three[0].span.end + 1 == three[2].span.start
        };
        (self.words.len() - self.tokens.windows(3).filter(is_tight).count(), self.words.len())
    }
}

/// Lines with a label and numbers, just above the other rows. They may be titles or rows.
struct Run<'a> {
    start: Start<'a>,
    last: (Labelled<'a>, Line<'a>),
    /// Whether a blank line follows the last.
    is_set_off: bool,
}

/// How things stood before the first line of a run.
struct Start<'a> {
    tokens: &'a [Token],
    titles: usize,
    names: Vec<String>,
    separator: Option<Kind>,
}

/// What a run of labelled lines is.
enum Verdict {
    Rows,
    Titles,
    InDoubt,
}

impl Run<'_> {
    fn judge(&self, text: &Text, next: &Line, has_currency: bool) -> Verdict {
        let (Labelled { label, end, separator, numbers }, line) = &self.last;
        let (least, most) = Line::new(text.as_str(), &line.tokens[*end..]).widths();
        let has_same_width =
            least < next.widths().1 && next.widths().0 <= most + 1 && next.count(Kind::Open) == 0;
        let is_year = |number: &str| {
            number
                .trim_matches(['(', ')'])
                .parse::<i32>()
                .is_ok_and(|year| (1900..2100).contains(&year))
        };
        let is_negative = |number: &&str| {
            number.starts_with('-')
                || (number.starts_with('(') && number.len() > 3 && !is_year(number))
        };
        let has_negative = numbers.iter().any(is_negative);
        // A header may number its columns, or name them by years.
        let may_be_header = numbers.iter().all(|number| is_year(number))
            || numbers.iter().zip(0..).all(|(number, index)| {
                number.parse().is_ok_and(|n: usize| n == index || n == index + 1)
            });
        let is_setting = label
            .split([' ', '_'])
            .any(|word| is_one_of(word, SETTINGS) || is_one_of(word, TITLE_WORDS));
        let is_amount =
            |number: &&str| number.len() > 2 && !is_year(number) && *separator != Some(Kind::Label);
        let is_term = indexed(label).is_some_and(|(_, index)| index < 10) && next.words.len() == 1;
        let may_be_term = has_negative
            || has_currency
            || is_term
            || (!self.is_set_off && numbers.iter().any(is_amount));
        let has_more_names =
            line.tokens[*end..].iter().filter(|token| token.kind == Kind::Word).count()
                > numbers.len();
        match separator {
            _ if has_more_names
                && next.words.iter().all(|word| is_number(word))
                && !has_negative =>
            {
                Verdict::Titles
            }
            Some(Kind::Label) if is_setting || !may_be_term || next.count(Kind::Open) > 0 => {
                Verdict::Titles
            }
            Some(Kind::Label) => Verdict::InDoubt,
            _ if has_same_width
                && !self.is_set_off
                && (has_negative || (separator.is_some() && !may_be_header)) =>
            {
                Verdict::Rows
            }
            _ if has_same_width || (may_be_term && !is_setting) => Verdict::InDoubt,
            _ => Verdict::Titles,
        }
    }
}

/// The heading, and the tokens after it. The first `skip` lines are titles, and later ones with numbers are not.
pub(super) fn split<'a>(
    text: &'a Text,
    mut tokens: &'a [Token],
    skip: Option<usize>,
    has_currency: bool,
) -> Result<(Heading, &'a [Token]), Error> {
    let (mut heading, source) = (Heading::default(), text.as_str());
    let (mut run, mut empty_cell, mut has_dropped_rows) = (None::<Run>, None, false);
    let mut first_row = None;
    for number in paced(1..) {
        let Some(end) = tokens.iter().position(|token| token.kind == Kind::Newline) else { break };
        let line = Line::new(source, &tokens[..end]);
        let mut labels =
            (0..end).filter(|&index| tokens[index].kind == Kind::Label).take(MAX_LABELS);
        if let Some(label) =
            labels.find(|label| Line::new(source, &tokens[label + 1..end]).is_list())
        {
            let name = Line::new(source, &tokens[..label]);
            heading.depth = name.count(Kind::Open).saturating_sub(name.count(Kind::Close));
            return Ok((heading, &tokens[label + 1..]));
        }
        let is_counted = |row: &Labelled| {
            let last_word = row.label.rsplit(' ').next().unwrap_or("").trim_end_matches('.');
            matches!(row.numbers[..], [count] if is_digits(count))
                && is_one_of(last_word, TITLE_WORDS)
        };
        let row = labelled(text, line.tokens);
        let is_plain_title =
            skip.is_none() && run.is_none() && row.as_ref().is_some_and(is_counted);
        let row = row.filter(|_| !is_plain_title);
        let is_title = is_plain_title || line.is_title(heading.lines.is_empty());
        if row.is_some() || is_title {
            let start = run.take().map(|run| run.start);
            has_dropped_rows |= start.is_some() && row.is_none();
            let start = row.as_ref().map(|_| {
                start.unwrap_or_else(|| Start {
                    tokens,
                    titles: heading.lines.len(),
                    names: std::mem::take(&mut heading.names),
                    separator: heading.separator,
                })
            });
            empty_cell = empty_cell.filter(|_| row.is_some());
            heading.lines.push(number);
            heading.names = line.words.iter().map(|word| word.to_ascii_lowercase()).collect();
            let mut kinds = line.tokens.iter().map(|token| token.kind);
            heading.separator =
                kinds.find(|kind| matches!(kind, Kind::Comma | Kind::Semicolon | Kind::Tab));
            run = start.zip(row).map(|(start, row)| Run {
                start,
                last: (row, line),
                is_set_off: false,
            });
        } else if line.is_blank() {
            run.iter_mut().for_each(|run| run.is_set_off = true);
            empty_cell = empty_cell.or(line
                .tokens
                .iter()
                .find(|token| token.kind == Kind::Missing)
                .filter(|_| !heading.lines.is_empty()));
        } else {
            first_row = Some(line);
            break;
        }
        tokens = &tokens[end + 1..];
    }
    if let Some(run) = run {
        let verdict = match &first_row {
            _ if skip.is_some() => Verdict::Rows,
            None if has_dropped_rows => Verdict::InDoubt,
            None => Verdict::Rows,
            Some(next) => run.judge(text, next, has_currency),
        };
        match verdict {
            Verdict::InDoubt => return Err(text.error(run.start.tokens[0].span.start, MAY_BE_DATA)),
            Verdict::Titles if run.last.1.is_title(heading.lines.len() == 1) => {}
            // What is neither gets the error of a bad number.
            Verdict::Titles | Verdict::Rows => {
                heading.lines.truncate(run.start.titles);
                (heading.names, heading.separator, tokens) =
                    (run.start.names, run.start.separator, run.start.tokens);
                heading.has_labels = matches!(verdict, Verdict::Rows);
            }
        }
    }
    // That is how pandas writes a first number that is NaN.
    if let Some(cell) = empty_cell.filter(|_| first_row.is_some()) {
        return Err(text.error(cell.span.start, "a number may be missing here; write 0 if that is meant, or else set `ListReader::skip` to the number of this line"));
    }
    // NumPy's `savetxt` writes its header as a comment.
    let above = source[..tokens.first().map_or(0, |token| token.span.start)].rsplit('\n').nth(1);
    if let Some(comment) =
        above.and_then(|line| line.strip_prefix('#')).filter(|_| heading.names.is_empty())
    {
        heading.names = comment
            .split([' ', '\t', ',', ';'])
            .filter(|word| !word.is_empty())
            .map(str::to_ascii_lowercase)
            .collect();
    }
    Ok((heading, tokens))
}
