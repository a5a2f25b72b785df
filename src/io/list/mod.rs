//! Lists of numbers, as people save them.

mod binary;
mod cells;
mod coe;
mod columns;
mod computed;
mod heading;
mod idle;
#[cfg(feature = "json")]
mod json;
mod labels;
mod layout;
mod marks;
mod notation;
mod numbers;
mod order;
mod parts;
mod rows;
mod sheet;
mod spelling;
mod table;
mod token;

pub use layout::Layout;
pub use numbers::List;
pub use order::Order;

use super::text::Text;
use crate::arithmetic::in_default_mode;
use crate::support::Error;
use idle::Kind;

/// Reads a list of numbers from a text file, a spreadsheet's export, a program's source or output, `.npy`,
/// `.coe` or WAV.
///
/// A list is read in the one way that makes sense, or else refused with the option that settles it.
/// The [manual](crate::manual::formats) has the forms.
///
/// ```
/// use allroots::io::ListReader;
///
/// let list = ListReader::new().read("p = np.array([1, -2.5, (1+2j), 1/3])")?;
/// assert_eq!(list.descending()?.degree(), 3);
///
/// let sheet = "1,5\n2,25\n";
/// assert!(ListReader::new().read(sheet).is_err());
/// assert_eq!(ListReader::new().decimal_comma(true).read(sheet)?.points::<f64>(53)?[1].re, 2.25);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ListReader {
    layout: Layout,
    decimal_comma: bool,
    may_be_one: bool,
    thousands: Option<bool>,
    powers: Option<usize>,
    is_consecutive: bool,
    skip: Option<usize>,
    bits: Option<u32>,
}

impl ListReader {
    /// A reader that works out the layout and the decimal mark.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how the numbers are arranged. A comma that is in doubt then separates.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Says that a comma between two digits is a decimal mark.
    pub fn decimal_comma(self, decimal_comma: bool) -> Self {
        Self { decimal_comma, ..self }
    }

    /// Says that the list may be a single complex number, so that a lone `1 2` is ambiguous. By
    /// default that is two numbers, as coefficients are.
    pub fn may_be_one_number(self, may_be_one: bool) -> Self {
        Self { may_be_one, ..self }
    }

    /// Says whether commas, points or spaces between groups of three digits separate thousands. By default they
    /// do where the list proves it, and a list that leaves it open is refused.
    pub fn thousands(self, are_separated: bool) -> Self {
        Self { thousands: Some(are_separated), ..self }
    }

    /// Says that this column, from 1, has the power of each row. The rows may then have gaps and any order.
    /// If a power is negative, all are raised until the least is 0.
    ///
    /// ```
    /// let list = allroots::io::ListReader::new().powers(2).read("1 4\n-5 2\n4 0")?;
    /// assert_eq!(list.descending()?.to_string(), "x^4 - 5*x^2 + 4");
    /// # Ok::<(), allroots::Error>(())
    /// ```
    pub fn powers(self, column: usize) -> Self {
        Self { powers: Some(column), ..self }
    }

    /// Says that the rows are the coefficients in turn, whatever their labels or other columns say.
    pub fn consecutive(self, is_consecutive: bool) -> Self {
        Self { is_consecutive, ..self }
    }

    /// Says that so many lines come before the first row, and that any later line with a number is a row.
    pub fn skip(self, lines: usize) -> Self {
        Self { skip: Some(lines), ..self }
    }

    /// States the width of the two's complement in a `.coe` file whose radix is not 10, from 1 to 126 bits.
    /// For a `.npy` file of `long double`, 80 means the kind of x86, and 128 quadruple precision.
    pub fn bits(self, bits: u32) -> Self {
        Self { bits: Some(bits), ..self }
    }

    /// Reads UTF-8, UTF-16, any encoding that extends ASCII, or a binary file of a known kind.
    ///
    /// # Errors
    /// For text, [`Error::Parse`] with the line and column, and [`Error::InvalidOption`] for options that do not
    /// fit. Otherwise [`Error::InvalidArray`], [`Error::InvalidFile`], [`Error::NotFinite`],
    /// [`Error::NoCoefficients`] and [`Error::TooManyCoefficients`].
    pub fn read(&self, source: impl AsRef<[u8]>) -> Result<List, Error> {
        in_default_mode(|| self.read_bytes(source.as_ref()))
    }

    fn read_bytes(&self, source: &[u8]) -> Result<List, Error> {
        if let Some(outcome) = binary::read(source, self) {
            return idle::check(outcome?, Kind::Binary, self);
        }
        let text = Text::decode(source)?;
        #[cfg(feature = "json")]
        if json::is_json(&text) {
            return idle::check(json::read(&text)?, Kind::Json, self);
        }
        if coe::is_coe(&text) {
            return idle::check(coe::read(&text, self)?, Kind::Coe, self);
        }
        idle::check(table::read(text, self)?, Kind::Table, self)
    }
}
