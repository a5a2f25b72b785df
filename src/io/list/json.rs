//! The JSON that this library writes: roots, and a serialized `Polynomial`.

use super::List;
use super::cells::Found;
use crate::enclosure::Number;
use crate::io::text::Text;
use crate::support::Error;
use num_complex::Complex;
use serde::Deserialize;
use serde_json::value::RawValue;

/// The version that this library writes.
const VERSION: u32 = 1;

#[derive(Deserialize)]
struct File<'a> {
    version: Option<u32>,
    #[serde(borrow, default)]
    roots: Vec<Row<'a>>,
    #[serde(borrow, default)]
    terms: Vec<(i64, &'a RawValue, &'a RawValue)>,
}

/// The numbers stay text, so that none is rounded.
#[derive(Deserialize)]
struct Row<'a> {
    #[serde(borrow)]
    re: Option<&'a RawValue>,
    #[serde(borrow)]
    im: Option<&'a RawValue>,
    #[serde(borrow)]
    value: Option<[&'a RawValue; 2]>,
    #[serde(borrow)]
    multiplicity: Option<&'a RawValue>,
}

pub(super) fn is_json(text: &Text) -> bool {
    let source = text.as_str().trim_ascii_start();
    let has = |key| source.contains(key);
    source.starts_with('{')
        && ((has("\"roots\"") && (has("\"re\"") || has("\"multiplicity\"")))
            || (has("\"terms\"") && has("\"version\"")))
}

pub(super) fn read(text: &Text) -> Result<List, Error> {
    let file: File = serde_json::from_str(text.as_str()).map_err(|error| Error::Parse {
        line: error.line().max(1),
        column: error.column().max(1),
        message: "this JSON is damaged, or has another form than allroots writes; save the numbers as CSV".into(),
    })?;
    if file.version.is_some_and(|version| version != VERSION)
        || file.roots.is_empty() == file.terms.is_empty()
    {
        return Err(text.error(0, "this JSON has no numbers, or a later version; give a list of roots, or upgrade allroots"));
    }
    let part = |raw: &RawValue| {
        Number::parse(raw.get().trim_matches('"')).map_err(|cause| text.error_in(raw.get(), cause))
    };
    let mut found = Found::default();
    for (power, re, im) in file.terms {
        found.push(Complex::new(part(re)?, part(im)?), text.offset_of(re.get()));
        found.powers.push(power);
    }
    for row in file.roots {
        let parts = row.re.zip(row.im).map(<[_; 2]>::from).or(row.value);
        let [re, im] =
            parts.ok_or_else(|| text.error(0, "a root lacks `re` or `im`; give both"))?;
        let (number, start) = (Complex::new(part(re)?, part(im)?), text.offset_of(re.get()));
        match row.multiplicity {
            Some(count) => {
                found.repeat(text, number, start, re.get().len() + im.get().len(), count.get())?
            }
            None => found.push(number, start),
        }
    }
    List::from_text(text, found, "JSON".into())
}
