//! Disks as a table for people.

use super::Root;
use super::decimal_rows::{push_radius, words, write_rows};
use super::root::RADIUS_ROUNDING;
use crate::arithmetic::{Ball, BigFloat, ComplexOps, Scalar, Size, Wide, to_wide};
use crate::proof::{AsBall, isolated};
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt::Write as _;
use std::io::{self, Write};

/// Where all moduli are within these powers of ten, numbers have no exponent.
const FIXED_TENS: std::ops::Range<i64> = -6..9;
/// Formatting takes widths of 16 bits. Longer rows are not aligned.
const MAX_WIDTH: i64 = 60_000;

/// The disks that a table leaves out, and whose roots a rounded row must not take in.
#[derive(Clone, Copy)]
pub enum Others<'a, T: Scalar> {
    Known(&'a [&'a Root<T>]),
    Unknown,
}

fn tens<T: Scalar>(size: T::Size) -> i64 {
    (Into::<Wide>::into(size).log2() * LOG10_2).floor().clamp(-1e12, 1e12) as i64
}

/// The most that the center of a row moves, if both its parts are rounded at the place of 10^`place`.
fn rounding(place: i64) -> Wide {
    // A little more than √½ units.
    Wide::from_log2(place as f64 * LOG2_10).by(0.71)
}

/// For each row, the power of ten of the last digit to show.
///
/// Usually the radius is below half of it, so that each part is within one unit of that digit. But rounding
/// there makes a disk up to 30 times its reach. A row that might then meet another, or lack the `digits`,
/// gets more. At the finest place, it stays within its reach.
fn last_places<T: Scalar>(disks: &[Root<T>], others: Others<T>, digits: u32) -> Vec<i64> {
    let widened =
        |root: &Root<T>| Ball { center: root.value(), radius: root.ball().reach().by(30.0) };
    let is_alone = match others {
        Others::Known(others) => {
            isolated(&disks.iter().chain(others.iter().copied()).map(widened).collect::<Vec<_>>())
        }
        Others::Unknown => vec![false; disks.len()],
    };
    let ratio = Wide::from_digits(digits);
    let place = |(root, is_alone): (&Root<T>, bool)| {
        let (ball, reach) = (root.ball(), root.ball().reach());
        let finest = tens::<T>(reach) - if ball.is_wide() { 4 } else { 2 };
        let usual = tens::<T>(reach + reach) + 1;
        let has_digits = |&place: &i64| {
            // The radius is rounded up, and then to nearest.
            let radius =
                (rounding(place) + ball.radius.into()).by(RADIUS_ROUNDING * RADIUS_ROUNDING);
            digits == 0
                || radius <= (to_wide(&ball.center).modulus_below() - rounding(place)) * ratio
        };
        (finest..=usual).rev().find(has_digits).filter(|_| is_alone).unwrap_or(finest)
    };
    disks.iter().zip(is_alone).map(place).collect()
}

/// The digits of a part down to the place of 10^`place`, split at the point.
fn cell<T: Scalar>(part: &T, place: i64, is_fixed: bool) -> (String, String) {
    if part.size() == 0.0.into() {
        return ("0".into(), String::new());
    }
    let value = part.convert::<BigFloat>(part.precision() + 64);
    let digits = value.digits(-place, (tens::<T>(part.size()) - place).max(0) as usize + 3);
    let sign = if part.is_below_zero() && digits != "0" { "-" } else { "" };
    let (digits, decimals, exponent) = if is_fixed {
        let decimals = -place as usize;
        ("0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits, decimals, String::new())
    } else {
        let decimals = digits.len() - 1;
        (digits, decimals, format!("e{}", place + decimals as i64))
    };
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    (
        format!("{sign}{whole}"),
        format!("{}{fraction}{exponent}", if decimals > 0 { "." } else { "" }),
    )
}

/// Writes disks that have so many `digits` as rows that have them too.
pub fn write_table<T: Scalar>(
    disks: &[Root<T>],
    others: Others<T>,
    digits: u32,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let modulus = |root: &Root<T>| tens::<T>(root.ball().center.taxicab());
    let rows: Vec<_> = disks.iter().zip(last_places(disks, others, digits)).collect();
    let inexact = || rows.iter().copied().filter(|(root, _)| root.ball().radius > 0.0.into());
    let is_fixed = inexact().all(|(root, place)| FIXED_TENS.contains(&modulus(root)) && place <= 0);
    let widths = |(root, place): (&Root<T>, i64)| match is_fixed {
        true => (modulus(root).max(0) + 2, 1 - place),
        false => (
            2,
            (modulus(root) - place).max(0) + 3 + place.min(-modulus(root)).to_string().len() as i64,
        ),
    };
    let (left, right) = inexact().map(widths).fold((2, 1), |a, b| (a.0.max(b.0), a.1.max(b.1)));
    let (left, right) = (left as usize, right.min(MAX_WIDTH) as usize);
    writer.write_all(
        format!(
            "{:>left$}{:right$}  {:>left$}{:right$}  {:>11}  multiplicity\n",
            "re", "", "im", "", "radius"
        )
        .as_bytes(),
    )?;
    write_rows(&rows, words(disks), writer, |&(root, place), text| {
        for part in [&root.ball().center.re, &root.ball().center.im] {
            let (whole, rest) = cell(part, place, is_fixed);
            let _ = write!(text, "{whole:>left$}{rest:right$}  ");
        }
        let mut radius = String::new();
        let rounding = if root.ball().radius > 0.0.into() { rounding(place) } else { 0.0.into() };
        push_radius::<BigFloat>(
            rounding + root.ball().radius.into(),
            root.ball().is_wide(),
            &mut radius,
        );
        let _ = writeln!(text, "{radius:>11}  {}", root.multiplicity());
    })
}
