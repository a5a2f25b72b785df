//! Finds the disks that meet, in O(n log n) unless many large ones pile up.
//!
//! Disks are compared at their [`reach`](Root::reach), which is 3% more than a printed disk needs.
//! That margin dwarfs the few roundings in each comparison. Whatever is in doubt counts as meeting.

use super::buckets;
use crate::answer::Root;
use crate::ring::ComplexOps;
use crate::scalar::{Kind, Real, Scalar, Size};
use crate::workers::Workers;
use num_complex::Complex;
use std::cmp::{Ordering, Reverse};

/// A cell of at most this many disks is not divided.
const CELL_SIZE: usize = 8;

/// Orders finite disks by real part, imaginary part, radius and count.
#[inline]
pub fn order<T: Scalar>(a: &Root<T>, b: &Root<T>) -> Ordering {
    let key = |root: &Root<T>| (root.ball.radius, root.count);
    let (z, w) = (&a.ball.center, &b.ball.center);
    if z.re < w.re {
        Ordering::Less
    } else if z.re > w.re {
        Ordering::Greater
    } else {
        (&z.im, key(a)).partial_cmp(&(&w.im, key(b))).unwrap_or(Ordering::Equal)
    }
}

/// Sorts by [`order`].
pub fn sort<T: Scalar>(roots: &mut [Root<T>], workers: Workers) {
    if const { matches!(T::KIND, Kind::Double) } && buckets::LENGTHS.contains(&roots.len()) {
        buckets::sort(roots, |root| root.ball.center.re.to_f64(), order);
    }
    // After the buckets this takes one pass. So no proof rests on how they round.
    workers.sort(roots, order);
}

/// Whether two disks are proved disjoint.
#[inline]
pub fn are_apart<T: Scalar>(a: &Root<T>, b: &Root<T>) -> bool {
    let (offset, reach) = (a.ball.center.minus(&b.ball.center), a.reach() + b.reach());
    offset.im.size() > reach || offset.re.size() > reach || offset.modulus_below() > reach
}

/// Whether a disk is proved to lie above the real axis.
#[inline]
pub fn is_above_axis<T: Scalar>(root: &Root<T>) -> bool {
    exceeds(&root.ball.center.im, root.reach())
}

/// Whether a difference that was rounded once is proved to be above a sum of reaches.
#[inline]
pub(super) fn exceeds<T: Scalar>(difference: &T, bound: T::Size) -> bool {
    difference.size() > bound && *difference > difference.constant(0.0)
}

/// The largest reach of the disks.
pub fn largest_reach<T: Scalar>(roots: &[Root<T>]) -> T::Size {
    roots.iter().fold(0.0.into(), |largest: T::Size, root| largest.at_least(root.reach()))
}

/// Calls `visit` with lists of indices, so that any two disks that meet are together in some list.
/// The disks must be finite and sorted by real part.
pub fn for_each_cell<T: Scalar>(roots: &[Root<T>], mut visit: impl FnMut(&mut [usize])) {
    // Most disks are alone in a vertical strip.
    let gap = largest_reach(roots).doubled();
    let (mut start, mut cells, mut cell) = (0, Vec::new(), Vec::new());
    for end in 1..=roots.len() {
        let step =
            roots.get(end).map(|next| next.ball.center.re.minus(&roots[end - 1].ball.center.re));
        if step.is_some_and(|step| !exceeds(&step, gap)) {
            continue;
        }
        if end - start > CELL_SIZE {
            cells.push((start..end).collect::<Vec<_>>());
        } else if end - start > 1 {
            cell.clear();
            cell.extend(start..end);
            visit(&mut cell);
        }
        while let Some(mut cell) = cells.pop() {
            match divide(roots, &mut cell) {
                Some(halves) => cells.extend(halves),
                None => visit(&mut cell),
            }
        }
        start = end;
    }
}

/// Cuts a cell along a line through a median center, or failing that another quantile. A disk
/// that may touch the line goes to both sides. Returns `None` if the cell is small, or if no line
/// leaves both sides smaller by a tenth.
fn divide<T: Scalar>(roots: &[Root<T>], cell: &mut [usize]) -> Option<[Vec<usize>; 2]> {
    let axes: [fn(&Complex<T>) -> &T; 2] = [|z| &z.re, |z| &z.im];
    if cell.len() <= CELL_SIZE {
        return None;
    }
    let lines = [4, 2, 6, 1, 7].into_iter().flat_map(|eighths| axes.map(|axis| (axis, eighths)));
    lines.into_iter().find_map(|(axis, eighths)| {
        let place = |index: usize| axis(&roots[index].ball.center);
        let by_place =
            |&a: &usize, &b: &usize| place(a).partial_cmp(place(b)).unwrap_or(Ordering::Equal);
        let line = place(*cell.select_nth_unstable_by(cell.len() * eighths / 8, by_place).1);
        let side = |offset: &dyn Fn(&T) -> T| -> Vec<usize> {
            let is_beyond = |index: usize| exceeds(&offset(place(index)), roots[index].reach());
            cell.iter().copied().filter(|&index| !is_beyond(index)).collect()
        };
        let sides = [side(&|x| x.minus(line)), side(&|x| line.minus(x))];
        let copies = sides[0].len() + sides[1].len() - cell.len();
        let is_progress = sides.iter().all(|side| 10 * side.len() <= 9 * cell.len());
        (is_progress && 2 * copies <= cell.len()).then_some(sides)
    })
}

/// Pairs `(loser, winner)` of disks that meet, where the winner has more roots or is no larger. The disks that never
/// lose are disjoint. They must be finite and sorted by real part.
pub fn conflicts<T: Scalar>(roots: &[Root<T>]) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    let mut has_lost = vec![false; roots.len()];
    let mut winners = Vec::new();
    for_each_cell(roots, |cell| {
        let key = |index: usize| (Reverse(roots[index].count), roots[index].ball.radius, index);
        cell.sort_unstable_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        winners.clear();
        for &index in cell.iter() {
            if has_lost[index] {
                continue;
            }
            match winners.iter().find(|&&winner: &&usize| !are_apart(&roots[index], &roots[winner]))
            {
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

/// Removes the items at the given indices, which may repeat, and returns them in order.
pub fn extract<I>(items: &mut Vec<I>, indices: impl IntoIterator<Item = usize>) -> Vec<I> {
    let mut indices = indices.into_iter().peekable();
    if indices.peek().is_none() {
        return Vec::new();
    }
    let mut is_chosen = vec![false; items.len()];
    indices.for_each(|index| is_chosen[index] = true);
    let mut flags = is_chosen.into_iter();
    items.extract_if(.., |_| flags.next() == Some(true)).collect()
}

/// Sorts the disks, and of any that meet keeps the smallest of those with the most roots.
pub fn make_disjoint<T: Scalar>(roots: &mut Vec<Root<T>>, workers: Workers) {
    sort(roots, workers);
    let losers = conflicts(roots).into_iter().map(|(loser, _)| loser);
    extract(roots, losers);
}

/// The pairs of indices of a disk in `many` and a disk in `few` that meet. Both lists must be
/// sorted by real part, and `reach` must be the largest reach in `many`.
pub fn crossings(many: &[Root], reach: f64, few: &[Root]) -> Vec<(usize, usize)> {
    let margin = 2.0 * (reach + largest_reach(few));
    let mut tagged: Vec<(Root, Result<usize, usize>)> = Vec::new();
    let mut next = 0;
    for (index, root) in few.iter().enumerate() {
        let x = root.ball.center.re;
        next += many[next..].partition_point(|other| x - other.ball.center.re > margin);
        while let Some(other) = many.get(next).filter(|other| other.ball.center.re - x <= margin) {
            tagged.push((*other, Ok(next)));
            next += 1;
        }
        tagged.push((*root, Err(index)));
    }
    tagged.sort_by(|a, b| order(&a.0, &b.0));
    let (roots, tags): (Vec<_>, Vec<_>) = tagged.into_iter().unzip();
    let mut pairs = Vec::new();
    for_each_cell(&roots, |cell| {
        for (&a, i) in cell.iter().filter_map(|a| Some((a, tags[*a].ok()?))) {
            let meeting = cell.iter().filter(|&&b| !are_apart(&roots[a], &roots[b]));
            pairs.extend(meeting.filter_map(|&b| Some((i, tags[b].err()?))));
        }
    });
    pairs
}
