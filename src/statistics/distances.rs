//! Distances between the centers of disks, rounded to `f64`.

use super::neighbours::Neighbours;
use crate::answer::Roots;
use crate::arithmetic::Scalar;

/// For each disk in order, the distance from its center to the nearest other one; infinite if it is
/// alone. The centers are rounded to `f64` first, here and in the other functions on distances.
pub fn nearest_distances<T: Scalar>(roots: &Roots<T>) -> Vec<f64> {
    let neighbours = Neighbours::new(roots);
    let mut distances = vec![f64::INFINITY; roots.len()];
    for &(_, z, index) in &neighbours.points {
        if let Some((_, distance)) = neighbours.nearest(z, Some(index), f64::INFINITY) {
            distances[index] = distance;
        }
    }
    distances
}

/// The least distance between the centers of two disks; `None` if there are fewer than two.
///
/// ```
/// use allroots::{families::MandelbrotCenters, find_all_roots, statistics::least_distance};
///
/// assert_eq!(least_distance(&find_all_roots(&MandelbrotCenters::new(2)?)?), Some(1.0));
/// # Ok::<(), allroots::Error>(())
/// ```
pub fn least_distance<T: Scalar>(roots: &Roots<T>) -> Option<f64> {
    let neighbours = Neighbours::new(roots);
    neighbours.points.iter().fold(None, |least, &(_, z, index)| {
        let nearer = neighbours.nearest(z, Some(index), least.unwrap_or(f64::INFINITY));
        nearer.map(|(_, distance)| distance).or(least)
    })
}

/// Calls `visit` with the distance of each pair of centers that are at most `limit` apart. With a
/// large limit that is d²/2 calls.
pub fn pair_distances<T: Scalar>(roots: &Roots<T>, limit: f64, mut visit: impl FnMut(f64)) {
    let points = Neighbours::new(roots).points;
    for (index, &(place, z, _)) in points.iter().enumerate() {
        let window = points[index + 1..].iter().take_while(|other| other.0 - place <= limit);
        window
            .map(|other| (other.1 - z).norm())
            .filter(|&distance| distance <= limit)
            .for_each(&mut visit);
    }
}
