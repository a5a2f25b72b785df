//! Finds the disks that meet, in O(n log n) unless many large ones pile up.
//!
//! Disks are compared at their [`reach`](Ball::reach), whose margin dwarfs the few roundings in each
//! comparison. Whatever is in doubt counts as meeting.

use super::{AsBall, Placed, Sorted, SortedSlice};
use crate::arithmetic::{Ball, ComplexOps, Real, Scalar, Size};
use crate::support::sort_indices;
use num_complex::Complex;
use std::cmp::{Ordering, Reverse};

/// All pairs of a group of at most this many disks are compared.
const GROUP_SIZE: usize = 8;

/// Whether two disks are proved disjoint.
#[inline]
pub fn are_apart<T: Scalar>(a: &Ball<T>, b: &Ball<T>) -> bool {
    let (offset, reach) = (a.center.minus(&b.center), a.reach() + b.reach());
    offset.im.size() > reach || offset.re.size() > reach || offset.modulus_below() > reach
}

/// Whether a difference that was rounded once is proved to be above a sum of reaches.
#[inline]
pub fn exceeds<T: Scalar>(difference: &T, bound: T::Size) -> bool {
    difference.size() > bound && !difference.is_below_zero()
}

/// Calls `visit` with lists of indices, so that any two disks that meet are together in some list.
pub fn for_each_group<D: AsBall>(disks: SortedSlice<D>, visit: &mut dyn FnMut(&mut [usize])) {
    let re = |index: usize| &disks[index].ball().center.re;
    // Most disks are alone in a vertical strip.
    let gap = disks.reach().by(2.0);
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

/// The indices of two disks that meet. The winner has more roots, or is no larger.
#[derive(Clone, Copy, Debug)]
pub struct Meeting {
    pub loser: usize,
    pub winner: usize,
}

/// Pairs of disks that meet, such that the disks that never lose are disjoint.
pub fn meeting_pairs<D: AsBall>(disks: SortedSlice<D>) -> Vec<Meeting> {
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
                    pairs.push(Meeting { loser: index, winner });
                }
                None => winners.push(index),
            }
        }
    });
    pairs
}

/// Which of the disks meet no other. They may be in any order, and one that is not finite meets all others.
pub fn isolated<T: Scalar>(disks: &[Ball<T>]) -> Vec<bool> {
    let Some(disks) = Sorted::new(Placed::all(disks.iter().cloned())) else {
        return vec![disks.len() == 1; disks.len()];
    };
    let mut is_alone = vec![true; disks.len()];
    for_each_group(disks.view(), &mut |group| {
        // If a disk meets any other, one that is close in the list is the likeliest.
        sort_indices(group, &|a, b| a.cmp(&b));
        for (rank, &index) in group.iter().enumerate() {
            let sides = |step: usize| [group.get(rank + step), group.get(rank.wrapping_sub(step))];
            let mut others = (1..group.len()).flat_map(sides).flatten();
            let Placed { ball, place } = &disks[index];
            is_alone[*place] = is_alone[*place] && others.all(|&b| are_apart(ball, &disks[b].ball));
        }
    });
    is_alone
}

/// The indices of two disks that meet, each in its own list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub many: usize,
    pub few: usize,
}

/// All pairs of a disk in `many` and a disk in `few` that meet. It reads only those of `many` that are near.
pub fn crossings<D: AsBall<Scalar = f64>, E: AsBall<Scalar = f64>>(
    many: SortedSlice<D>,
    few: SortedSlice<E>,
) -> Vec<Crossing> {
    let (margin, re) = (2.0 * (many.reach() + few.reach()), |disk: &D| disk.ball().center.re);
    let (mut near, mut next) = (Vec::new(), 0);
    for (index, disk) in few.iter().enumerate() {
        let x = disk.ball().center.re;
        next += many[next..].partition_point(|other| x - re(other) > margin);
        while let Some(other) = many.get(next).filter(|other| re(other) - x <= margin) {
            near.push(Placed { ball: *other.ball(), place: next });
            next += 1;
        }
        if next > 0 && x - re(&many[next - 1]) <= margin {
            near.push(Placed { ball: *disk.ball(), place: many.len() + index });
        }
    }
    crossings_among(&Sorted::of_finite(near), many.len())
}

/// The places from `split` on are those of the second list.
fn crossings_among(disks: &Sorted<Placed>, split: usize) -> Vec<Crossing> {
    let mut pairs = Vec::new();
    for_each_group(disks.view(), &mut |group| {
        let members = || group.iter().map(|&index| &disks[index]);
        for a in members().filter(|a| a.place < split) {
            let meeting = members().filter(|b| b.place >= split && !are_apart(&a.ball, &b.ball));
            pairs.extend(meeting.map(|b| Crossing { many: a.place, few: b.place - split }));
        }
    });
    pairs
}

/// The indices, which may repeat, of those `plain` disks that `f64` cannot show to be apart from the `fine` ones.
pub fn near_fine<D: AsBall<Scalar = f64>>(
    plain: SortedSlice<D>,
    fine: &[impl AsBall],
) -> Vec<usize> {
    if plain.is_empty() || fine.is_empty() {
        return Vec::new();
    }
    let hulls: Vec<_> = fine.iter().map(|disk| disk.ball().hull()).collect();
    // The margin keeps sums of reaches finite.
    match Sorted::new(hulls).filter(|hulls| hulls.reach() < f64::MAX / 16.0) {
        Some(hulls) => crossings(plain, hulls.view()).iter().map(|pair| pair.many).collect(),
        None => (0..plain.len()).collect(),
    }
}
