//! The values of options: numbers, ranges, times and sizes.

use allroots::Complex64;
use allroots::io::{Layout, ListReader};
use std::ops::RangeInclusive;
use std::time::Duration;

pub fn complex_number(text: &str) -> Result<Complex64, &'static str> {
    let layout = if text.contains(',') { Layout::Pairs } else { Layout::Flat };
    match ListReader::new().layout(layout).read(text).and_then(|list| list.points(53)).as_deref() {
        Ok([number]) => Ok(*number),
        _ => Err("give one finite number, such as -2,0 or 0.25 or -0.12+0.74i"),
    }
}

pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let units = [("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .into_iter()
        .find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a time such as 30, 500ms, 10m or 2h")
}

pub fn range(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    let end = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
    let ends = text.split_once(',').and_then(|(low, high)| Some(end(low)?..=end(high)?));
    ends.filter(|range| !range.is_empty())
        .ok_or("give two numbers with the lower one first, such as -2,-1.5 or 0,inf")
}

/// Two numbers as they were written. The library reads them exactly, and checks their order.
pub fn exact_ends(text: &str) -> Result<[String; 2], &'static str> {
    let (low, high) =
        text.split_once(',').ok_or("give two numbers with the lower one first, such as 0,10")?;
    Ok([low, high].map(|end| end.trim().replace('−', "-")))
}

/// A bound that is no less than the decimal number.
pub fn fraction(text: &str) -> Result<f64, &'static str> {
    let is_zero =
        !text.chars().take_while(|c| !matches!(c, 'e' | 'E')).any(|c| matches!(c, '1'..='9'));
    match text.parse::<f64>() {
        Ok(0.0) if is_zero => Ok(0.0),
        Ok(bound) if bound.is_finite() && bound.is_sign_positive() => Ok(bound.next_up()),
        _ => Err("an uncertainty cannot be negative; give a fraction of at least 0, such as 1e-15"),
    }
}

/// A number of bytes. A lone K, M, G or T is a power of 1,024, as it is for Slurm.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) =
        text.split_at(text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len());
    let factor = ["k", "m", "g", "t"].into_iter().zip(1..).find_map(|(prefix, power)| {
        match unit.strip_prefix(prefix)? {
            "" | "i" | "ib" => Some(1024f64.powi(power)),
            "b" => Some(1000f64.powi(power)),
            _ => None,
        }
    });
    let factor = factor.or(matches!(unit, "" | "b").then_some(1.0));
    let bytes =
        number.trim().parse::<f64>().ok().zip(factor).map(|(number, factor)| number * factor);
    bytes
        .filter(|bytes| (1.0..1e18).contains(bytes))
        .map(|bytes| bytes as u64)
        .ok_or("give a size such as 256MiB, 4GiB or 1.5GB")
}
