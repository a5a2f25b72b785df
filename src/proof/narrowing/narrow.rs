//! Puts the disks that passed the gate into the scalar of the answer, with their mirror images.
//!
//! A narrower scalar makes disks larger, so some may meet. Those are replaced by one disk around them. Its
//! count is the sum of theirs, which is right because the gate has found them to be disjoint.

use super::real_line::real_line;
use super::strips::Strip;
use super::{Findings, merge_meeting, unfold};
use crate::arithmetic::{Kind, Precision, Scalar};
use crate::proof::gate::are_inside;
use crate::proof::{AsBall, CheckedDisks, FoundDisk, Sorted, Symmetry, all_converted, sort};
use crate::support::Workers;

/// What narrowing gives.
pub type NarrowedDisks<T> = Findings<FoundDisk<T>>;

/// Disks in `T` that hold the checked ones. A disk beyond the range of `T` is left out.
pub fn narrow<W: Scalar, T: Scalar>(
    checked: &CheckedDisks<W>,
    precision: Precision,
    workers: Workers,
) -> NarrowedDisks<T> {
    let CheckedDisks {
        ref runs, fine: ref sources, symmetry, certificate, degree, ref extent, ..
    } = *checked;
    let mut fine: Vec<FoundDisk<T>> = all_converted(sources, precision);
    // From here on a count includes the mirror image, so that counts simply add.
    fine.iter_mut()
        .zip(sources)
        .for_each(|(disk, source)| disk.set_count(source.count_with(symmetry)));
    let whole = Strip { plain: runs.iter().map(Sorted::view).collect(), fine };
    let disks = narrow_all(whole, symmetry, precision, workers);
    let count = workers.sum(disks.len(), &|range| disks[range].iter().map(AsBall::count).sum());
    // Each disk that is no cluster stands for one root and its image, unless narrowing has merged some.
    let plain = checked.plain().map(|d| (d.is_cluster(), d.count_with(symmetry) > d.count()));
    let fine = sources.iter().map(|d| (d.is_cluster(), d.count_with(symmetry) > d.count()));
    let roots = plain.chain(fine).map(|(many, image)| (!many).then_some(1 + usize::from(image)));
    // A disk that has grown out of a window may hold roots that are not known.
    let is_inside = || extent.as_ref().is_none_or(|extent| are_inside(&disks, extent, precision));
    Findings {
        is_isolated: count == disks.len() as u64 || roots.sum::<Option<_>>() == Some(disks.len()),
        real_line: real_line(checked, &disks, count),
        certificate: certificate.filter(|_| count == degree && is_inside()),
        extent: extent.clone(),
        real_range: None,
        disks,
        removed: Vec::new(),
        degree,
    }
}

fn narrow_all<T: Scalar>(
    whole: Strip<T>,
    symmetry: Option<Symmetry>,
    precision: Precision,
    workers: Workers,
) -> Vec<FoundDisk<T>> {
    let narrow = |strip| narrow_strip(strip, symmetry, precision);
    if const { matches!(T::KIND, Kind::Double) }
        && let Some(disks) = whole.in_pieces(symmetry, workers, narrow)
    {
        return disks;
    }
    narrow_strip(whole, symmetry, precision).into_inner()
}

fn narrow_strip<T: Scalar>(
    mut strip: Strip<T>,
    symmetry: Option<Symmetry>,
    precision: Precision,
) -> Sorted<FoundDisk<T>> {
    let mut disks = Vec::with_capacity(strip.len() << u32::from(symmetry.is_some()));
    for run in &strip.plain {
        disks.extend(run.iter().map(|source| {
            let mut disk = source.converted(precision);
            disk.set_count(source.count_with(symmetry));
            disk
        }));
    }
    if strip.fine.is_empty() {
        // Plain disks do not grow in any scalar, so they are as disjoint as the gate found them.
        sort(&mut disks);
    } else {
        disks.append(&mut strip.fine);
        disks = merge_meeting(disks, symmetry).into_inner();
    }
    if let Some(symmetry) = symmetry {
        unfold(&mut disks, symmetry);
    }
    Sorted::checked(disks).expect("mirror images are finite, and keep the order")
}
