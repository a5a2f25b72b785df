//! Finds the disks that meet, in O(n log n) unless many large ones pile up.
//!
//! Disks are compared at their [`reach`](Ball::reach), whose margin dwarfs the few roundings in each
//! comparison. Whatever is in doubt counts as meeting.

use super::{AsBall, FoundDisk};
use crate::arithmetic::{Ball, ComplexOps, Real, Scalar, Size};
use crate::support::{order_by_key, permute, sort_indices};
use num_complex::Complex;
use std::cmp::{Ordering, Reverse};

/// All pairs of a group of at most this many disks are compared.
const GROUP_SIZE: usize = 8;

/// The type of the radius of a disk.
type RadiusOf<D> = <<D as AsBall>::Scalar as Real>::Size;

/// Orders finite disks by real part, imaginary part, radius and count.
#[inline]
pub fn order<D: AsBall>(a: &D, b: &D) -> Ordering {
    let key = |disk: &D| (disk.ball().radius, disk.count());
    let (z, w) = (&a.ball().center, &b.ball().center);
    if z.re < w.re {
        Ordering::Less
    } else if z.re > w.re {
        Ordering::Greater
    } else {
        (&z.im, key(a)).partial_cmp(&(&w.im, key(b))).unwrap_or(Ordering::Equal)
    }
}

/// Sorts by [`order`]. A list that is made of a few sorted runs takes linear time.
pub fn sort<D: AsBall>(disks: &mut [D]) {
    if const { D::IS_COMMON } {
        disks.sort_by(order);
    } else if !disks.is_sorted_by(|a, b| order(a, b).is_le()) {
        // Rounding to nearest never swaps two numbers.
        let keys = disks.iter().map(|disk| disk.ball().center.re.to_f64()).collect();
        let sources = order_by_key(keys, &|a, b| order(&disks[a], &disks[b]));
        permute(disks, sources);
    }
}

/// Whether two disks are proved disjoint.
#[inline]
pub fn are_apart<T: Scalar>(a: &Ball<T>, b: &Ball<T>) -> bool {
    let (offset, reach) = (a.center.minus(&b.center), a.reach() + b.reach());
    offset.im.size() > reach || offset.re.size() > reach || offset.modulus_below() > reach
}

/// Whether a difference that was rounded once is proved to be above a sum of reaches.
#[inline]
pub(super) fn exceeds<T: Scalar>(difference: &T, bound: T::Size) -> bool {
    difference.size() > bound && !difference.is_below_zero()
}

/// The largest reach of the disks.
pub fn largest_reach<D: AsBall>(disks: &[D]) -> RadiusOf<D> {
    let larger = |largest: RadiusOf<D>, disk: &D| largest.at_least(disk.ball().reach());
    disks.iter().fold(0.0.into(), larger)
}

/// Calls `visit` with lists of indices, so that any two disks that meet are together in some list.
/// The disks must be finite and sorted by real part.
pub(super) fn for_each_group<D: AsBall>(disks: &[D], visit: &mut dyn FnMut(&mut [usize])) {
    let re = |index: usize| &disks[index].ball().center.re;
    debug_assert!((1..disks.len()).all(|index| re(index - 1) <= re(index)));
    // Most disks are alone in a vertical strip.
    let gap = largest_reach(disks).doubled();
    let (mut start, mut group) = (0, Vec::new());
    for end in 1..=disks.len() {
        if end < disks.len() && !exceeds(&re(end).minus(re(end - 1)), gap) {
            continue;
        }
        // Two that are level are most often a conjugate pair.
        let is_clear_pair =
            end - start == 2 && are_apart(disks[start].ball(), disks[start + 1].ball());
        if end - start > 1 && !is_clear_pair {
            group.clear();
            group.extend(start..end);
            visit_halves(&|index| disks[index].ball(), &mut group, visit);
        }
        start = end;
    }
}

/// Each level leaves at most nine tenths of a group, so the depth is below 450.
fn visit_halves<'a, T: Scalar>(
    ball: &dyn Fn(usize) -> &'a Ball<T>,
    group: &mut [usize],
    visit: &mut dyn FnMut(&mut [usize]),
) {
    match divide(ball, group) {
        Some(halves) => {
            halves.into_iter().for_each(|mut half| visit_halves(ball, &mut half, visit))
        }
        None => visit(group),
    }
}

/// Cuts a group along a line through a median center, or failing that another quantile. A disk
/// that may touch the line goes to both sides. Returns `None` if the group is small, or if no line
/// leaves both sides smaller by a tenth.
fn divide<'a, T: Scalar>(
    ball: &dyn Fn(usize) -> &'a Ball<T>,
    group: &mut [usize],
) -> Option<[Vec<usize>; 2]> {
    if group.len() <= GROUP_SIZE {
        return None;
    }
    let axes: [fn(&Complex<T>) -> &T; 2] = [|z| &z.re, |z| &z.im];
    for eighths in [4, 2, 6, 1, 7] {
        for axis in axes {
            let place = |index: usize| axis(&ball(index).center);
            sort_indices(group, &|a, b| place(a).partial_cmp(place(b)).unwrap_or(Ordering::Equal));
            let (line, mut sides) = (place(group[group.len() * eighths / 8]), [vec![], vec![]]);
            for &index in group.iter() {
                let offset = place(index).minus(line);
                let is_clear = offset.size() > ball(index).reach();
                for (side, is_below) in sides.iter_mut().zip([true, false]) {
                    if !is_clear || offset.is_below_zero() == is_below {
                        side.push(index);
                    }
                }
            }
            let copies = sides[0].len() + sides[1].len() - group.len();
            if sides.iter().all(|side| 10 * side.len() <= 9 * group.len())
                && 2 * copies <= group.len()
            {
                return Some(sides);
            }
        }
    }
    None
}

/// Pairs `(loser, winner)` of disks that meet, where the winner has more roots or is no larger. The disks
/// that never lose are disjoint. They must be finite and sorted by real part.
pub fn meeting_pairs<D: AsBall>(disks: &[D]) -> Vec<(usize, usize)> {
    let (mut pairs, mut has_lost, mut winners) = (Vec::new(), Vec::new(), Vec::new());
    for_each_group(disks, &mut |group| {
        let key = |index: usize| (Reverse(disks[index].count()), disks[index].ball().radius, index);
        sort_indices(group, &|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        has_lost.resize(disks.len(), false);
        winners.clear();
        for &index in group.iter() {
            if has_lost[index] {
                continue;
            }
            let meets = |&&winner: &&usize| !are_apart(disks[index].ball(), disks[winner].ball());
            match winners.iter().find(meets) {
                Some(&winner) => {
                    has_lost[index] = true;
                    pairs.push((index, winner));
                }
                None => winners.push(index),
            }
        }
    });
    pairs
}

/// Which of the disks meet no other. They must be finite and sorted by real part.
pub fn isolated<T: Scalar>(disks: &[Ball<T>]) -> Vec<bool> {
    let mut is_alone = vec![true; disks.len()];
    for_each_group(disks, &mut |group| {
        // If a disk meets any other, one that is close in the list is the likeliest.
        sort_indices(group, &|a, b| a.cmp(&b));
        for (place, &a) in group.iter().enumerate() {
            let sides =
                |step: usize| [group.get(place + step), group.get(place.wrapping_sub(step))];
            let mut others = (1..group.len()).flat_map(sides).flatten();
            is_alone[a] = is_alone[a] && others.all(|&b| are_apart(&disks[a], &disks[b]));
        }
    });
    is_alone
}

/// A ball from one of two lists, with its index there.
struct Tagged(Ball<f64>, Result<usize, usize>);

impl AsBall for Tagged {
    type Scalar = f64;

    fn ball(&self) -> &Ball<f64> {
        &self.0
    }
}

/// The pairs of indices of a disk in `many` and a disk in `few` that meet. Both lists must be finite and
/// sorted by real part, and no disk of `many` may reach further than `reach`.
pub fn crossings<D: AsBall<Scalar = f64>>(
    many: &[D],
    reach: f64,
    few: &[impl AsBall<Scalar = f64>],
) -> Vec<(usize, usize)> {
    let (margin, re) = (2.0 * (reach + largest_reach(few)), |disk: &D| disk.ball().center.re);
    let (mut tagged, mut next) = (Vec::new(), 0);
    for (index, disk) in few.iter().enumerate() {
        let x = disk.ball().center.re;
        next += many[next..].partition_point(|other| x - re(other) > margin);
        while let Some(other) = many.get(next).filter(|other| re(other) - x <= margin) {
            tagged.push(Tagged(*other.ball(), Ok(next)));
            next += 1;
        }
        if next > 0 && x - re(&many[next - 1]) <= margin {
            tagged.push(Tagged(*disk.ball(), Err(index)));
        }
    }
    crossings_among(tagged)
}

fn crossings_among(mut tagged: Vec<Tagged>) -> Vec<(usize, usize)> {
    sort(&mut tagged);
    let mut pairs = Vec::new();
    for_each_group(&tagged, &mut |group| {
        for &a in group.iter() {
            let Tagged(ball, Ok(i)) = &tagged[a] else { continue };
            for &b in group.iter() {
                if let Tagged(other, Err(j)) = &tagged[b]
                    && !are_apart(ball, other)
                {
                    pairs.push((*i, *j));
                }
            }
        }
    });
    pairs
}

/// The indices, which may repeat, of those `plain` disks that `f64` cannot show to be apart from the `fine`
/// ones. The plain ones must be finite and sorted by real part, and none may reach further than `reach`.
pub fn near_fine<W: Scalar>(plain: &[FoundDisk], reach: f64, fine: &[FoundDisk<W>]) -> Vec<usize> {
    if plain.is_empty() {
        return Vec::new();
    }
    let mut hulls: Vec<_> = fine.iter().map(|disk| disk.ball().hull()).collect();
    // The margin keeps sums of reaches finite.
    if !hulls.iter().all(|hull| hull.reach() < f64::MAX / 16.0) {
        return (0..plain.len()).collect();
    }
    sort(&mut hulls);
    crossings(plain, reach, &hulls).into_iter().map(|(index, _)| index).collect()
}
