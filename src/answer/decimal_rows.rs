//! Disks as CSV and as JSON, in decimals that still hold the roots.

use super::root::RADIUS_ROUNDING;
use super::{Root, Roots};
use crate::arithmetic::{Ball, BigFloat, Kind, Precision, Scalar, Size};
use crate::proof::AsBall;
use crate::support::{Disk, Workers};
use std::io::{self, Write};

/// The version of the JSON format.
const JSON_VERSION: u32 = 1;

pub const CSV_HEADER: &[u8] = b"re,im,radius,multiplicity\n";
pub const CSV_LABELS: [&str; 4] = ["", ",", ",", ","];
pub const JSON_END: &[u8] = b"\n]}\n";

/// The words of a center, on which the cost of printing depends.
pub(super) fn words<T: Scalar>(disks: &[Root<T>]) -> usize {
    disks.first().map_or(1, |root| {
        (Precision::of(&root.ball().center).bits() / Precision::DOUBLE.bits()) as usize
    })
}

/// Writes what `row` makes of each disk. Pieces are formatted in parallel, and written in order.
pub fn write_rows<D: Sync>(
    disks: &[D],
    words: usize,
    writer: &mut dyn Write,
    row: impl Fn(&D, &mut String) + Sync + Send,
) -> io::Result<()> {
    let (workers, piece) =
        (Workers::for_degree((disks.len() * words / 8) as u64), 1 + 4096 / words);
    for wave in disks.chunks(4 * piece * workers.threads()) {
        let format = |disks: &[D]| {
            let mut text = String::with_capacity(64 * disks.len());
            disks.iter().for_each(|root| row(root, &mut text));
            text
        };
        for text in workers.map(wave.chunks(piece).collect(), format) {
            writer.write_all(text.as_bytes())?;
        }
    }
    Ok(())
}

/// Appends a radius that is no less than `radius`. It has three digits, or five for a disk that `is_wide`.
pub(super) fn push_radius<T: Scalar>(radius: T::Size, is_wide: bool, text: &mut String) {
    /// Rounding to five digits takes off less than this adds.
    const WIDE_ROUNDING: f64 = 1.000_06;
    if radius == 0.0.into() {
        text.push('0');
    } else if is_wide {
        // The formats of `rug` would count the digit before the point too.
        let radius = T::from_size(radius.by(WIDE_ROUNDING)).convert::<BigFloat>(64);
        text.push_str(&format!("{radius:.4e}"));
    } else {
        T::from_size(radius.by(RADIUS_ROUNDING)).push_short_decimal(text);
    }
}

/// Appends the four numbers of a disk, each after one of the `labels`.
pub fn push_disk<T: Scalar>(root: &Root<T>, labels: [&str; 4], text: &mut String) {
    push_ball(root.ball(), [labels[0], labels[1], labels[2]], text);
    text.push_str(labels[3]);
    if root.multiplicity() == 1 {
        text.push('1')
    } else {
        text.push_str(&root.multiplicity().to_string())
    }
}

fn push_ball<T: Scalar>(ball: &Ball<T>, labels: [&str; 3], text: &mut String) {
    let (center, is_exact) = (&ball.center, ball.radius == 0.0.into());
    text.push_str(labels[0]);
    center.re.push_decimal(text);
    text.push_str(labels[1]);
    center.im.push_decimal(text);
    text.push_str(labels[2]);
    push_radius::<T>(
        if is_exact { ball.radius } else { ball.printed_radius() },
        ball.is_wide(),
        text,
    );
}

/// CSV with the center and the radius of a further disk in each row, whose columns start with that name.
pub fn write_csv_with<T: Scalar>(
    disks: &[Root<T>],
    name: &str,
    further: &(dyn Fn(&Root<T>) -> Disk<T> + Sync),
    writer: &mut dyn Write,
) -> io::Result<()> {
    writer.write_all(CSV_HEADER.trim_ascii_end())?;
    writeln!(writer, ",{name}_re,{name}_im,{name}_radius")?;
    write_rows(disks, words(disks), writer, |root, text| {
        let Disk { center, radius } = further(root);
        let ball = Ball { center, radius: radius.size().rounded_up() };
        push_disk(root, CSV_LABELS, text);
        if ball.is_finite() {
            push_ball(&ball, [","; 3], text)
        } else {
            text.push_str(",0,0,inf")
        }
        text.push('\n');
    })
}

pub fn write_csv<T: Scalar>(disks: &[Root<T>], writer: &mut dyn Write) -> io::Result<()> {
    writer.write_all(CSV_HEADER)?;
    write_rows(disks, words(disks), writer, |root, text| {
        push_disk(root, CSV_LABELS, text);
        text.push('\n');
    })
}

/// Which of the roots a list has.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub is_only_real: bool,
    /// The name of the part of the plane that it is confined to, if it is.
    pub part: Option<&'static str>,
}

/// All that precedes the first disk.
pub fn json_start(degree: u64, proved: bool, Scope { is_only_real, part }: Scope) -> String {
    let more = part.map_or(String::new(), |part| format!(r#""only_{part}":true,"#));
    format!(
        r#"{{"version":{JSON_VERSION},"degree":{degree},"proved":{proved},"only_real":{is_only_real},{more}"roots":["#
    )
}

/// Numbers beyond `f64` are quoted, since most readers would round them without a word.
pub fn json_labels(is_quoted: bool) -> [&'static str; 4] {
    match is_quoted {
        false => ["\n{\"re\":", ",\"im\":", ",\"radius\":", ",\"multiplicity\":"],
        true => ["\n{\"re\":\"", "\",\"im\":\"", "\",\"radius\":\"", "\",\"multiplicity\":"],
    }
}

/// Writes some of the disks of an answer.
pub fn write_json<T: Scalar>(
    roots: &Roots<T>,
    disks: &[Root<T>],
    scope: Scope,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let labels = json_labels(T::KIND != Kind::Double);
    writer.write_all(json_start(roots.degree(), roots.is_proved(), scope).as_bytes())?;
    let (others, last) = disks.split_at(disks.len().saturating_sub(1));
    for (disks, end) in [(others, "},"), (last, "}")] {
        write_rows(disks, words(disks), writer, |root, text| {
            push_disk(root, labels, text);
            text.push_str(end);
        })?;
    }
    writer.write_all(JSON_END)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_printed_disks_hold_their_radius_in_every_scalar() {
        fn printed<T: Scalar>() -> String {
            let mut text = String::new();
            push_radius::<T>(0.010_004.into(), true, &mut text);
            text
        }
        assert_eq!([printed::<f64>(), printed::<BigFloat>()], ["1.0005e-2"; 2]);
        #[cfg(feature = "mpfr")]
        assert_eq!(printed::<rug::Float>(), "1.0005e-2");
    }
}
