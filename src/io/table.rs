//! Disks as a table for people.

use super::rows::{push_radius, words, write_rows};
use crate::answer::Root;
use crate::certify::isolated;
use crate::ring::ComplexOps;
use crate::scalar::{BigFloat, Scalar, Size, Wide};
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt::Write as _;
use std::io::{self, Write};

/// Where all moduli are within these powers of ten, numbers have no exponent.
const FIXED_TENS: std::ops::Range<i64> = -6..9;

fn tens<T: Scalar>(size: T::Size) -> i64 {
    (Into::<Wide>::into(size).log2() * LOG10_2).floor().clamp(-1e12, 1e12) as i64
}

/// The power of ten of the last digit to show. The radius is below half of it, so that each part is
/// within one unit of that digit.
fn last_place<T: Scalar>(root: &Root<T>) -> i64 {
    tens::<T>(root.reach() + root.reach()) + 1
}

/// The last place of each row. Rounding there makes a disk up to 30 times its reach. One that might then
/// meet another gets more digits, and so stays within its reach.
fn last_places<T: Scalar>(disks: &[Root<T>]) -> Vec<i64> {
    let widened = |root: &Root<T>| Root::simple(root.value(), root.reach().by(30.0));
    let is_alone = isolated(&disks.iter().map(widened).collect::<Vec<_>>());
    let place = |(root, is_alone): (&Root<T>, bool)| {
        if is_alone { last_place(root) } else { tens::<T>(root.reach()) - 2 }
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
    let sign = if *part < part.constant(0.0) && digits != "0" { "-" } else { "" };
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

pub(super) fn write<T: Scalar>(disks: &[Root<T>], writer: &mut impl Write) -> io::Result<()> {
    let modulus = |root: &Root<T>| tens::<T>(root.ball.center.taxicab());
    let rows: Vec<_> = disks.iter().zip(last_places(disks)).collect();
    let inexact = || rows.iter().copied().filter(|(root, _)| root.ball.radius > 0.0.into());
    let is_fixed = inexact().all(|(root, place)| FIXED_TENS.contains(&modulus(root)) && place <= 0);
    let widths = |(root, place): (&Root<T>, i64)| match is_fixed {
        true => (modulus(root).max(0) + 2, 1 - place),
        false => (
            2,
            (modulus(root) - place).max(0) + 3 + place.min(-modulus(root)).to_string().len() as i64,
        ),
    };
    let (left, right) = inexact().map(widths).fold((2, 1), |a, b| (a.0.max(b.0), a.1.max(b.1)));
    // Formatting takes widths of 16 bits.
    let (left, right) = (left as usize, right.min(60_000) as usize);
    writer.write_all(
        format!(
            "{:>left$}{:right$}  {:>left$}{:right$}  {:>11}  multiplicity\n",
            "re", "", "im", "", "radius"
        )
        .as_bytes(),
    )?;
    write_rows((&rows, words(disks)), writer, |&(root, place), text| {
        let place = place.max(modulus(root) - 60_000);
        for part in [&root.ball.center.re, &root.ball.center.im] {
            let (whole, rest) = cell(part, place, is_fixed);
            let _ = write!(text, "{whole:>left$}{rest:right$}  ");
        }
        let mut radius = String::new();
        // Rounding both parts moves the center by at most √½ units.
        let units = if root.ball.radius > 0.0.into() { 0.71 } else { 0.0 };
        let rounding = Wide::from_log2(place as f64 * LOG2_10).by(units);
        push_radius::<BigFloat>(rounding + root.ball.radius.into(), &mut radius);
        let _ = writeln!(text, "{radius:>11}  {}", root.count);
    })
}
