//! Disks as CSV and as JSON, in decimals that still hold the roots.

use super::Listing;
use crate::answer::Root;
use crate::scalar::{Kind, Scalar, Size};
use crate::workers::Workers;
use std::io::{self, Write};

/// The version of the JSON format.
const JSON_VERSION: u32 = 1;

/// Writes what `row` makes of each disk. Pieces are formatted in parallel, and written in order.
pub(super) fn write_rows<T: Scalar>(
    disks: &[Root<T>],
    writer: &mut impl Write,
    row: impl Fn(&Root<T>, &mut String) + Sync + Send,
) -> io::Result<()> {
    let words = disks.first().map_or(1, |root| root.ball.center.re.precision() as usize / 53);
    let (workers, piece) =
        (Workers::for_degree((disks.len() * words / 8) as u64), 1 + 4096 / words);
    for wave in disks.chunks(4 * piece * workers.threads()) {
        let format = |disks: &[Root<T>]| {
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

/// Appends a radius of three digits that is no less than `radius`.
pub(super) fn push_radius<T: Scalar>(radius: T::Size, text: &mut String) {
    if radius == 0.0.into() {
        text.push('0');
    } else {
        T::from_size(radius.by(1.006)).push_short_decimal(text);
    }
}

/// Appends the four numbers of a disk, each after one of the `labels`.
fn push_disk<T: Scalar>(root: &Root<T>, labels: [&str; 4], text: &mut String) {
    let (center, is_exact) = (&root.ball.center, root.ball.radius == 0.0.into());
    text.push_str(labels[0]);
    center.re.push_decimal(text);
    text.push_str(labels[1]);
    center.im.push_decimal(text);
    text.push_str(labels[2]);
    push_radius::<T>(if is_exact { root.ball.radius } else { root.radius_in_decimal() }, text);
    text.push_str(labels[3]);
    if root.count == 1 { text.push('1') } else { text.push_str(&root.count.to_string()) }
}

pub(super) fn write_csv<T: Scalar>(disks: &[Root<T>], writer: &mut impl Write) -> io::Result<()> {
    writer.write_all(b"re,im,radius,multiplicity\n")?;
    write_rows(disks, writer, |root, text| {
        push_disk(root, ["", ",", ",", ","], text);
        text.push('\n');
    })
}

pub(super) fn write_json<T: Scalar>(
    listing: &Listing<T>,
    writer: &mut impl Write,
) -> io::Result<()> {
    let (roots, only_real) = (listing.roots, listing.is_only_real);
    let (degree, proved) = (roots.degree(), roots.is_proved());
    let head = format!(
        r#"{{"version":{JSON_VERSION},"degree":{degree},"proved":{proved},"only_real":{only_real},"roots":["#
    );
    writer.write_all(head.as_bytes())?;
    // Most readers would round a longer number to `f64` without a word.
    let labels = match T::KIND {
        Kind::Double => ["\n{\"re\":", ",\"im\":", ",\"radius\":", ",\"multiplicity\":"],
        _ => ["\n{\"re\":\"", "\",\"im\":\"", "\",\"radius\":\"", "\",\"multiplicity\":"],
    };
    let (others, last) = listing.disks.split_at(listing.disks.len().saturating_sub(1));
    for (disks, end) in [(others, "},"), (last, "}")] {
        write_rows(disks, writer, |root, text| {
            push_disk(root, labels, text);
            text.push_str(end);
        })?;
    }
    writer.write_all(b"\n]}\n")
}
