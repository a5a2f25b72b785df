//! The `.pol` files of MPSolve, in both syntaxes.

use super::Definition;
use super::text::{ITEM_WORK, Text, paced, quoted};
use crate::arithmetic::{Claim, checkpoint, in_default_mode};
use crate::enclosure::Basis;
use crate::enclosure::{Number, Polynomial};
use crate::family::Family;
use crate::support::{Error, MAX_DEGREE, push_sparingly, reserved_bytes};
use num_complex::Complex;
use std::collections::{BTreeMap, HashSet};
use std::str::SplitAsciiWhitespace;

const ONLY_MONOMIAL: &str =
    "is not supported; give the coefficients of the powers of x (the monomial form)";

/// A file shows within so many bytes whether it is a `.pol` file.
const HEADER_BYTES: usize = 1 << 20;

/// What a `.pol` file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PolFile<P = Polynomial> {
    /// The polynomial.
    pub polynomial: P,
    /// How many words follow its last coefficient. The format ignores them, and some files rely on
    /// that, but they may also mean that the degree is wrong.
    pub surplus: usize,
    /// How many coefficients it lists, zeros included.
    pub coefficients: usize,
    /// How many terms of a sparse file are beyond the count in its header. They are read, as MPSolve reads them.
    pub uncounted_terms: usize,
    /// Why MPSolve would refuse the file or may read another polynomial from it, in words.
    pub mpsolve_difference: Option<String>,
    form: Form,
}

/// What the numbers of a file are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Form {
    #[default]
    Monomial,
    Chebyshev,
    Secular,
}

impl<P> PolFile<P> {
    /// What its numbers are, in words.
    pub fn description(&self) -> &'static str {
        match self.form {
            Form::Monomial => "the coefficients of powers",
            Form::Chebyshev => "a Chebyshev series",
            Form::Secular => "the weights and poles of a secular equation",
        }
    }

    fn try_map<Q>(self, change: impl FnOnce(P) -> Result<Q, Error>) -> Result<PolFile<Q>, Error> {
        let Self { polynomial, surplus, coefficients, uncounted_terms, mpsolve_difference, form } =
            self;
        Ok(PolFile {
            polynomial: change(polynomial)?,
            surplus,
            coefficients,
            uncounted_terms,
            mpsolve_difference,
            form,
        })
    }
}

/// Reads a polynomial in MPSolve's format: the old syntax (`dri 0 2 …`) or the new one
/// (`Degree=2;`, `Real;` and other options, each on a line), dense or sparse. Every number is exact, whatever precision the file states.
///
/// ```
/// let file = allroots::io::read_pol("Degree=2;\nReal;\nRational;\n-1/4 0 1")?;
/// assert_eq!(file.polynomial.degree(), 2);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// [`Error::Parse`], with the line and column, which includes secular equations, the Chebyshev basis
/// and user-defined polynomials; and [`Error::ZeroPolynomial`].
pub fn read_pol(source: impl AsRef<[u8]>) -> Result<PolFile, Error> {
    in_default_mode(|| read(source.as_ref(), false)?.try_map(polynomial))
}

/// As [`read_pol`], but it also reads the forms `Chebyshev;` and `Secular;`, as formulas.
///
/// ```
/// let file = allroots::io::read_pol_definition("Secular;\nDegree=2;\nReal;\n2 0  2 3")?;
/// assert_eq!(file.polynomial.degree(), 2);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// [`Error::Parse`], and those of [`Polynomial`] and of [`Family::from_series`].
pub fn read_pol_definition(source: impl AsRef<[u8]>) -> Result<PolFile<Definition>, Error> {
    let file = in_default_mode(|| read(source.as_ref(), true))?;
    let form = file.form;
    file.try_map(|terms| match form {
        Form::Monomial => polynomial(terms).map(Definition::Coefficients),
        Form::Secular => {
            let pairs = terms.chunks_exact(2).map(|pair| (&pair[0].1, &pair[1].1));
            Family::from_secular(pairs).map(Definition::Formula)
        }
        Form::Chebyshev => {
            let terms = BTreeMap::from_iter(paced(terms));
            let (top, zero) = (terms.keys().next_back(), Complex::new(Number::ZERO, Number::ZERO));
            let coefficients =
                (0..=*top.unwrap_or(&0)).map(|index| terms.get(&index).unwrap_or(&zero));
            Family::from_series(Basis::Chebyshev, coefficients).map(Definition::Formula)
        }
    })
}

/// The numbers of a file, each with its power or its place.
type Terms = Vec<(u64, Complex<Number>)>;

fn polynomial(terms: Terms) -> Result<Polynomial, Error> {
    let _claim = Claim::of(reserved_bytes(&terms));
    Polynomial::from_terms(paced(terms))
}

fn read(source: &[u8], takes_any_form: bool) -> Result<PolFile<Terms>, Error> {
    let text = &without_comments(source)?;
    let (header, mut words) = match old_kind(text) {
        Some(kind) => old_header(text, kind)?,
        None => new_header(text, takes_any_form)?,
    };
    let (mut terms, mut powers) = (Vec::new(), HashSet::new());
    let count = if header.form == Form::Secular { 2 * header.degree } else { header.degree + 1 };
    let (mut claim, mut heap) = (Claim::default(), 0);
    for index in 0..count {
        let mut power = index;
        if header.is_sparse {
            if index >= header.terms.unwrap_or(0) && words.rest.clone().next().is_none() {
                break;
            }
            let word = words.next("a power")?;
            power = whole_number(text, word, header.degree, "power")?;
            if !powers.insert(power) {
                return Err(text.error_in(word, "is a power that came before; add up its terms"));
            }
        }
        let re = words.number(&header, power)?;
        let im = if header.is_real { Number::ZERO } else { words.number(&header, power)? };
        let more = re.heap_bytes() + im.heap_bytes();
        checkpoint(ITEM_WORK + more as u64);
        heap += more;
        push_sparingly(&mut terms, (power, Complex::new(re, im)));
        claim.raise_to(heap + reserved_bytes(&terms) + powers.capacity() * size_of::<u64>());
    }
    let (coefficients, surplus) = (terms.len(), paced(words.rest.clone()).count());
    if let Some(word) = words.rest.next() {
        if header.is_sparse {
            return Err(text.error_in(
                word,
                "follows a term for every power; remove it, or correct the degree",
            ));
        }
        if header.is_real_in_doubt {
            return Err(text.error_in(word, "is left over, and MPSolve would read complex numbers, since it takes one option from each line; put `Real;` or `Complex;` on a line of its own"));
        }
    }
    let uncounted_terms = header.terms.map_or(0, |count| coefficients - count as usize);
    let mpsolve_difference = difference_in_lines(source)
        .or(words.foreign)
        .or_else(|| (header.degree == 0).then(|| "MPSolve refuses the degree 0".into()));
    Ok(PolFile {
        polynomial: terms,
        form: header.form,
        surplus,
        coefficients,
        uncounted_terms,
        mpsolve_difference,
    })
}

/// The first line that MPSolve reads otherwise. It takes ASCII, and one option from each line until one has none.
fn difference_in_lines(source: &[u8]) -> Option<String> {
    /// MPSolve refuses an option on a longer line.
    const MAX_LINE: usize = 254;
    let (mut has_options, mut has_ended) = (false, false);
    for (whole, number) in paced(String::from_utf8_lossy(source).split('\n')).zip(1..) {
        let line = whole.split_once('!').map_or(whole, |(line, _)| line);
        let cause = match line.split_once(';') {
            _ if !line.is_ascii() || line.contains('\0') => "refuses text that is not ASCII".into(),
            _ if whole.trim_ascii_end().contains('\r') && whole != line => {
                "ends a comment only at a line feed".into()
            }
            None => {
                has_ended |=
                    !whole.starts_with('!') && (has_options || !line.trim_ascii().is_empty());
                continue;
            }
            Some(_) if has_ended => "reads no option after a line that has none".into(),
            Some((_, rest)) if !rest.trim_ascii().is_empty() => format!(
                "takes one option from each line, so it ignores {}",
                quoted(rest.trim_ascii())
            ),
            Some((option, _)) if option.trim_ascii().is_empty() || line.len() > MAX_LINE => {
                "refuses an option that is empty or so long".into()
            }
            Some(_) => {
                has_options = true;
                continue;
            }
        };
        return Some(format!("in line {number}, MPSolve {cause}"));
    }
    None
}

/// Whether the text starts as a `.pol` file does, in either syntax.
pub fn is_pol(source: impl AsRef<[u8]>) -> bool {
    let source = source.as_ref();
    without_comments(&source[..source.len().min(HEADER_BYTES)]).is_ok_and(|text| {
        let states_degree = |option: &str| {
            option.split_once('=').is_some_and(|(name, value)| {
                name.trim().eq_ignore_ascii_case("degree")
                    && !value.trim().contains(char::is_whitespace)
            })
        };
        let options = text.as_str().rsplit_once(';').map_or("", |(options, _)| options);
        old_kind(&text).is_some() || options.split(';').any(states_degree)
    })
}

fn without_comments(source: &[u8]) -> Result<Text, Error> {
    let mut text = Text::decode(source)?;
    text.blank_comments(b'!');
    Ok(text)
}

#[derive(Default)]
struct Header {
    form: Form,
    degree: u64,
    /// The number of terms, where the file states it.
    terms: Option<u64>,
    is_sparse: bool,
    is_real: bool,
    /// Whether `Real;` follows another option on its line, where MPSolve does not see it.
    is_real_in_doubt: bool,
    /// Whether each number is two words: a numerator and a denominator.
    is_paired: bool,
    /// Whether the numbers are said to be integers or rationals.
    is_rational: bool,
}

struct Words<'a> {
    text: &'a Text,
    rest: SplitAsciiWhitespace<'a>,
    /// What MPSolve says of the first word that it refuses.
    foreign: Option<String>,
}

impl<'a> Words<'a> {
    fn next(&mut self, what: impl std::fmt::Display) -> Result<&'a str, Error> {
        self.rest.next().ok_or_else(|| {
            let end = self.text.as_str().trim_end().len();
            self.text.error(
                end,
                format_args!("the file ends before {what}; complete it, or correct its header"),
            )
        })
    }

    fn check_spelling(&mut self, header: &Header, word: &str) {
        let (signs, kind) = if header.is_rational {
            (&b"-/"[..], "an integer or a rational")
        } else {
            (&b"-+.eE"[..], "a float")
        };
        let is_known = |byte: u8| byte.is_ascii_digit() || signs.contains(&byte);
        if self.foreign.is_none() && (word.starts_with('+') || !word.bytes().all(is_known)) {
            self.foreign = Some(format!("MPSolve expects {kind}, and refuses {}", quoted(word)));
        }
    }

    fn number(&mut self, header: &Header, power: u64) -> Result<Number, Error> {
        let kind = if header.is_real { "" } else { "complex " };
        let word = match header.form {
            Form::Monomial => {
                self.next(format_args!("the {kind}coefficient of x^{power} is complete"))
            }
            Form::Chebyshev => {
                self.next(format_args!("the {kind}coefficient of T_{power} is complete"))
            }
            Form::Secular => {
                self.next(format_args!("{kind}weight and pole {} are complete", power / 2 + 1))
            }
        }?;
        self.check_spelling(header, word);
        let number = if header.is_paired {
            let bottom = self.next(format_args!("the denominator for x^{power}"))?;
            self.check_spelling(header, bottom);
            Number::parse(bottom).map_err(|cause| self.text.error_in(bottom, cause))?;
            Number::quotient(word, bottom)
        } else {
            Number::parse(word)
        };
        number.map_err(|cause| self.text.error_in(word, cause))
    }
}

fn whole_number(text: &Text, word: &str, max: u64, what: &str) -> Result<u64, Error> {
    let number = word.parse().ok().filter(|&number| number <= max);
    number.ok_or_else(|| {
        text.error_in(word, format_args!("is no {what}; give a whole number from 0 to {max}"))
    })
}

/// The three letters that open the old syntax.
fn old_kind(text: &Text) -> Option<&str> {
    let word = text.as_str().split_ascii_whitespace().next()?;
    let is_kind = matches!(
        word.to_ascii_lowercase().as_bytes(),
        [b'd' | b's' | b'u', b'r' | b'c', b'i' | b'q' | b'f']
    );
    is_kind.then_some(word)
}

fn old_header<'a>(text: &'a Text, kind: &str) -> Result<(Header, Words<'a>), Error> {
    let letters = kind.to_ascii_lowercase();
    if letters.starts_with('u') {
        return Err(text.error_in(
            kind,
            format_args!("names a polynomial built into MPSolve, which {ONLY_MONOMIAL}"),
        ));
    }
    let foreign = (letters != kind).then(|| format!("MPSolve refuses the capitals in `{kind}`"));
    let mut words = Words { text, rest: text.as_str().split_ascii_whitespace(), foreign };
    words.rest.next();
    whole_number(text, words.next("the precision")?, u64::MAX, "precision")?;
    let degree = whole_number(text, words.next("the degree")?, MAX_DEGREE, "degree")?;
    let (is_sparse, is_real, is_paired) =
        (letters.starts_with('s'), letters.contains('r'), letters.ends_with('q'));
    let mut header = Header {
        degree,
        is_sparse,
        is_real,
        is_paired,
        is_rational: !letters.ends_with('f'),
        ..Header::default()
    };
    if is_sparse {
        header.terms = Some(whole_number(
            text,
            words.next("the number of terms")?,
            degree + 1,
            "number of terms",
        )?);
    }
    Ok((header, words))
}

fn new_header(text: &Text, takes_any_form: bool) -> Result<(Header, Words<'_>), Error> {
    let missing = || {
        text.error(0, "a .pol file starts with options such as `Degree=5;`, or with letters such as `dri`; add them")
    };
    let (options, body) = text.as_str().rsplit_once(';').ok_or_else(missing)?;
    let (mut header, mut degree, mut foreign) = (Header::default(), None, None);
    for option in options.split(';').map(str::trim).filter(|option| !option.is_empty()) {
        let (name, value) = option.split_once('=').unwrap_or((option, &option[option.len()..]));
        match name.trim().to_ascii_lowercase().as_str() {
            "real" | "complex" | "sparse" | "dense" | "monomial" | "secular" | "chebyshev"
            | "integer" | "rational" | "floatingpoint"
                if option.contains('=') =>
            {
                return Err(text.error_in(option, "gives a value to a flag, which MPSolve refuses too; write the flag alone, such as `Real;` or `Complex;`, `Dense;` or `Sparse;`"));
            }
            "degree" => degree = Some(whole_number(text, value.trim(), MAX_DEGREE, "degree")?),
            "real" => {
                let before = text.as_str()[..text.offset_of(option)].trim_end_matches([' ', '\t']);
                (header.is_real, header.is_real_in_doubt) = (true, before.ends_with(';'));
            }
            "complex" => (header.is_real, header.is_real_in_doubt) = (false, false),
            "sparse" => header.is_sparse = true,
            "dense" => header.is_sparse = false,
            "monomial" => header.form = Form::Monomial,
            "integer" | "rational" => header.is_rational = true,
            "floatingpoint" => header.is_rational = false,
            "precision" if value.trim().parse::<u32>().is_ok_and(|digits| digits > 0) => {}
            "precision" => {
                foreign = Some(format!("MPSolve needs a positive integer in {}", quoted(option)))
            }
            "secular" if takes_any_form => header.form = Form::Secular,
            "chebyshev" if takes_any_form => header.form = Form::Chebyshev,
            "secular" | "chebyshev" => {
                return Err(text.error_in(
                    option,
                    "is a form that is not supported by `read_pol`; use `read_pol_definition`",
                ));
            }
            _ => {
                return Err(text.error_in(
                    option,
                    "is no option of a .pol file; use Degree, Real, Complex, Dense or Sparse",
                ));
            }
        }
    }
    header.degree = degree.ok_or_else(missing)?;
    // MPSolve reads a secular equation in full, whatever its density is said to be.
    header.is_sparse &= header.form != Form::Secular;
    Ok((header, Words { text, rest: body.split_ascii_whitespace(), foreign }))
}
