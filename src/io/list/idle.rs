//! Options that a kind of file has no use for. One that might have meant other numbers is refused, and
//! any other is remarked on.

use super::{Layout, List, ListReader};
use crate::arithmetic::Scalar;
use crate::enclosure::Number;
use crate::support::Error;

/// The kinds of file that hold a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Binary,
    #[cfg(feature = "json")]
    Json,
    Coe,
    Table,
}

pub(super) fn check(mut list: List, kind: Kind, options: &ListReader) -> Result<List, Error> {
    let is_table = kind == Kind::Table;
    let has_layout = is_table || kind == Kind::Binary;
    let has_marks = options.decimal_comma || options.thousands == Some(true);
    let idle_bits = options.bits.filter(|&bits| list.bits != Some(bits));
    // A number below the sign bit is the same in two's complement.
    let exceeds = |bits: u32| {
        let is_large = |x: &Number| x.to_big(53).to_f64() >= (f64::from(bits) - 1.0).exp2();
        list.bits.is_some() || list.numbers.iter().any(|z| is_large(&z.re) || is_large(&z.im))
    };
    let idle = match options.layout {
        Layout::Pairs if !has_layout => "`Layout::Pairs`",
        Layout::Rows if !has_layout => "`Layout::Rows`",
        Layout::Column(n) if !has_layout && (n != 1 || kind != Kind::Coe) => "`Layout::Column`",
        _ if options.powers.is_some() && (!is_table || list.powers.is_empty()) => {
            "`ListReader::powers`"
        }
        _ if options.is_consecutive && !is_table && !list.powers.is_empty() => {
            "`ListReader::consecutive`"
        }
        _ if options.skip.is_some_and(|lines| lines > 0) && !is_table => "`ListReader::skip`",
        _ if options.decimal_comma && kind == Kind::Coe => "`ListReader::decimal_comma`",
        _ if has_marks && kind == Kind::Coe => "`ListReader::thousands(true)`",
        _ if idle_bits.is_some_and(exceeds) => "`ListReader::bits`",
        _ => {
            if has_marks && !is_table {
                list.remarks.push("where the options for commas have no effect".into());
            }
            list.remarks.extend(
                idle_bits.map(|bits| format!("where a width of {bits} bits has no effect")),
            );
            return Ok(list);
        }
    };
    Err(Error::InvalidOption(format!(
        "{idle} does not apply to {}; leave it out, or give a file that it applies to",
        list.form
    )))
}
