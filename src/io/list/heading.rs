//! The lines before the numbers: titles, a header, and a name such as `p =`.

use super::token::{Kind, Token, is_value};
use crate::io::text::Text;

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
        self.words.first().is_none_or(is_part)
            && (opens || self.words.len() > 1 && self.words.iter().all(is_part))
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
        // `sqrt(2)`, `π`, and below a header `about 3`, are spoilt rows and no titles.
        let are_others_numbers = !others.is_empty() && others.iter().all(|word| is_number(word));
        let is_call = self.tokens.get(1).is_some_and(|token| {
            token.kind == Kind::Open && token.span.start == self.tokens[0].span.end
        });
        let is_spoilt =
            (are_others_numbers && (is_call || !is_first) && self.count(Kind::Label) == 0)
                || self.words == ["?"];
        !is_number(first) && !is_spoilt && self.words.iter().any(|word| is_name(word))
    }

    /// Whether it is empty, or a line of dashes.
    fn is_blank(&self) -> bool {
        let is_rule =
            |word: &&str| word.len() > 2 && word.bytes().all(|byte| b"-_*".contains(&byte));
        self.words.iter().all(is_rule) && self.count(Kind::Open) == 0
    }
}

/// A lone `i` may name a column.
fn is_number(word: &str) -> bool {
    is_value(word) && !["i", "j", "I", "J"].contains(&word)
}

fn is_name(word: &str) -> bool {
    let is_prose = word.bytes().filter(u8::is_ascii_alphabetic).count() > 2
        || !word.bytes().any(|byte| byte.is_ascii_digit());
    let is_identifier = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    !is_value(word)
        && !word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && (is_prose || is_identifier)
}

/// The heading, and the tokens after it.
pub(super) fn split<'a>(text: &Text, mut tokens: &'a [Token]) -> (Heading, &'a [Token]) {
    let (mut heading, source) = (Heading::default(), text.as_str());
    for number in 1.. {
        let Some(end) = tokens.iter().position(|token| token.kind == Kind::Newline) else { break };
        let line = Line::new(source, &tokens[..end]);
        let mut labels = (0..end).filter(|&index| tokens[index].kind == Kind::Label).take(4);
        if let Some(label) =
            labels.find(|label| Line::new(source, &tokens[label + 1..end]).is_list())
        {
            let name = Line::new(source, &tokens[..label]);
            heading.depth = name.count(Kind::Open).saturating_sub(name.count(Kind::Close));
            return (heading, &tokens[label + 1..]);
        }
        if line.is_title(heading.lines.is_empty()) {
            heading.lines.push(number);
            heading.names = line.words.iter().map(|word| word.to_ascii_lowercase()).collect();
            let mut kinds = line.tokens.iter().map(|token| token.kind);
            heading.separator =
                kinds.find(|kind| matches!(kind, Kind::Comma | Kind::Semicolon | Kind::Tab));
        } else if !line.is_blank() {
            break;
        }
        tokens = &tokens[end + 1..];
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
    (heading, tokens)
}
