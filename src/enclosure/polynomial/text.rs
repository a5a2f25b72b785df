//! A polynomial as exact text, for `Display` and for `serde`.

use super::number::Fraction;
use super::{Number, Polynomial};
use crate::arithmetic::{in_default_mode, long};
use num_integer::Integer;
use num_traits::{One, Signed};
use std::fmt;

/// A decimal number is written without an exponent if that takes at most this many characters.
const PLAIN_LENGTH: usize = 24;
/// A longer fraction is not put in lowest terms, which would take seconds.
const REDUCED_BITS: u64 = 1 << 17;

impl Number {
    /// Text that [`Number::parse`] reads as exactly this number.
    pub(crate) fn to_text(&self) -> String {
        if let Self::Float(value) = self {
            let short = value.to_string();
            let is_exact = |read: Self| read.to_rational() == self.to_rational();
            if short.len() <= PLAIN_LENGTH && Self::parse(&short).is_ok_and(is_exact) {
                return short;
            }
        }
        let Fraction { mut numerator, mut denominator, tens } = self.to_fraction();
        if numerator.bits() + denominator.bits() <= REDUCED_BITS {
            let common = numerator.gcd(&denominator);
            (numerator, denominator) = (numerator / &common, denominator / common);
        }
        let (sign, digits) =
            (if numerator.is_negative() { "-" } else { "" }, long::decimal(&numerator.abs()));
        let places = tens.unsigned_abs() as usize;
        let top = match tens {
            0.. if places <= PLAIN_LENGTH => digits + &"0".repeat(places),
            ..0 if places <= PLAIN_LENGTH => {
                let padded = format!("{digits:0>0$}", places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                format!("{whole}.{fraction}")
            }
            _ => format!("{digits}e{tens}"),
        };
        if denominator.is_one() {
            format!("{sign}{top}")
        } else {
            format!("{sign}{top}/{}", long::decimal(&denominator))
        }
    }
}

impl Polynomial {
    /// Each power, with the real and the imaginary part of its coefficient as exact text.
    pub(crate) fn term_texts(&self) -> impl Iterator<Item = (u64, [String; 2])> {
        let text = |number: &Number| in_default_mode(|| number.to_text());
        self.terms.iter().map(move |term| (term.power, [&term.value.re, &term.value.im].map(text)))
    }
}

/// The terms in x, from the highest power down. Each coefficient is exact, so a float such as `0.1` shows
/// as the fraction that it is, and `parse` reads the text as the same polynomial.
///
/// ```
/// let p = allroots::Polynomial::from_descending(["-1", "0", "2/3", "0.25-2i"])?;
/// assert_eq!(p.to_string(), "-x^3 + 2/3*x + (0.25 - 2*i)");
/// # Ok::<(), allroots::Error>(())
/// ```
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signed = |number: &Number| {
            let text = in_default_mode(|| number.to_text());
            text.strip_prefix('-').map_or(('+', text.clone()), |size| ('-', size.into()))
        };
        for (index, term) in self.terms.iter().rev().enumerate() {
            let (mut sign, mut factor) = signed(&term.value.re);
            let (im_sign, im) = signed(&term.value.im);
            if im != "0" {
                let minus = if sign == '-' { "-" } else { "" };
                (sign, factor) = ('+', format!("({minus}{factor} {im_sign} {im}*i)"));
            }
            match (index, sign) {
                (0, '+') => {}
                (0, _) => write!(f, "-")?,
                _ => write!(f, " {sign} ")?,
            }
            match term.power {
                0 => write!(f, "{factor}")?,
                _ if factor == "1" => write!(f, "x")?,
                _ => write!(f, "{factor}*x")?,
            }
            if term.power > 1 {
                write!(f, "^{}", term.power)?;
            }
        }
        Ok(())
    }
}

#[cfg(feature = "serde")]
mod serialization {
    use super::{Number, Polynomial};
    use num_complex::Complex;
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

    /// The version of the form of a [`Polynomial`].
    const VERSION: u32 = 1;
    /// Every number that is written in no more characters can be read.
    const SAFE_LENGTH: usize = 500_000;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Polynomial")]
    struct Form {
        version: u32,
        /// A power, and the real and the imaginary part of its coefficient.
        terms: Vec<(u64, String, String)>,
    }

    /// The fields `version` and `terms`. A term is a power, and the two parts of its coefficient as exact text.
    impl Serialize for Polynomial {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let text = |text: String| match text {
                text if text.len() <= SAFE_LENGTH || Number::parse(&text).is_ok() => Ok(text),
                _ => Err(ser::Error::custom(
                    "a coefficient is too long to be read back; scale the polynomial",
                )),
            };
            let terms =
                self.term_texts().map(|(power, [re, im])| Ok((power, text(re)?, text(im)?)));
            Form { version: VERSION, terms: terms.collect::<Result<_, S::Error>>()? }
                .serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Polynomial {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Form { version, terms } = Form::deserialize(deserializer)?;
            if version != VERSION {
                return Err(de::Error::custom(format!(
                    "this polynomial has version {version}; upgrade allroots"
                )));
            }
            let terms = terms.iter().map(|(power, re, im)| (*power, Complex::new(re, im)));
            Self::from_terms(terms).map_err(de::Error::custom)
        }
    }
}
