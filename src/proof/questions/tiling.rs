//! The roots of a window that do not fit in memory together, tile by tile.
//!
//! The closed tiles cover the window. Each passes the gate with a census of its own, so no root is left out. A disk
//! is kept only if it is clear of every cut that made its tile. So the disks of two tiles are on opposite sides of
//! some cut, and are disjoint.

use crate::arithmetic::{DoubleDouble, Precision};
use crate::enclosure::{Boundary, Window};
use crate::proof::{AsBall, FoundDisk, MixedDisks, NarrowedDisks, order};
use crate::proof::{Locator, Side};
use serde::{Deserialize, Serialize};

struct Tile {
    window: Window,
    /// It is on the inner side of each.
    cuts: Vec<Boundary>,
}

/// Rectangles that cover a window, and meet only in their edges.
pub struct Tiling {
    whole: Window,
    tiles: Vec<Tile>,
}

/// What some tiles hold.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TileTally {
    pub disks: u64,
    pub roots: u64,
    /// The number of real roots, if they are known to be all those in the disks on the axis.
    pub real: Option<u64>,
    /// The index of the first of those tiles.
    first: usize,
}

/// Shows that the tiles of a window account for all its roots. Only a [`Tiling`] makes one.
pub struct TilingCertificate(TileTally);

impl TilingCertificate {
    pub fn tally(&self) -> TileTally {
        self.0
    }
}

/// Whether to cut a tile.
pub enum Choice {
    Keep,
    /// Across its longer side, at this share of it.
    Cut(f64),
}

impl Tiling {
    /// Cuts the rectangle around a window for as long as `choose` says so. A part that misses the window is dropped.
    pub fn new<E>(
        whole: &Window,
        choose: &mut dyn FnMut(&Window) -> Result<Choice, E>,
    ) -> Result<Self, E> {
        let precision = Precision::DOUBLE.plus(whole.thinness());
        let locator = Locator::new(&whole.boundaries(), precision);
        let (mut open, mut tiles) =
            (vec![Tile { window: whole.bounding(), cuts: Vec::new() }], Vec::new());
        while let Some(tile) = open.pop() {
            if locator.side(&tile.window.ball(precision)) == Side::Outside {
                continue;
            }
            let Choice::Cut(share) = choose(&tile.window)? else {
                tiles.push(tile);
                continue;
            };
            for (window, cut) in tile.window.parts(share).into_iter().rev() {
                open.push(Tile { window, cuts: [&tile.cuts[..], &[cut]].concat() });
            }
        }
        Ok(Self { whole: whole.clone(), tiles })
    }

    pub fn len(&self) -> usize {
        self.tiles.len()
    }

    pub fn tile(&self, index: usize) -> &Window {
        &self.tiles[index].window
    }

    /// Those disks that may meet the window within one tile, unless some may be missing or may meet a cut.
    /// Those that are among the sorted `plain` disks, which passed the gate in `f64`, stay so.
    pub fn select(
        &self,
        index: usize,
        found: NarrowedDisks<DoubleDouble>,
        plain: &[FoundDisk],
    ) -> Option<(MixedDisks, TileTally)> {
        let Tile { window, cuts } = &self.tiles[index];
        let (found, _) = found.within(&window.boundaries());
        let is_axis_real = found.wholly_real_shared_disks().is_some();
        let precision = Precision::DOUBLE_DOUBLE.plus(window.thinness());
        let [whole, cuts] =
            [&self.whole.boundaries(), cuts].map(|boundaries| Locator::new(boundaries, precision));
        let mut disks = found.is_proved().then(|| found.into_disks())?;
        disks.retain(|disk| whole.side(disk.ball()) != Side::Outside);
        let on_axis = disks.iter().filter(|disk| disk.ball().is_on_axis());
        let tally = TileTally {
            disks: disks.len() as u64,
            roots: disks.iter().map(AsBall::count).sum(),
            real: is_axis_real.then(|| on_axis.map(AsBall::count).sum()),
            first: index,
        };
        let mut kept = MixedDisks::default();
        for disk in disks {
            match plain
                .binary_search_by(|plain| order(&plain.converted(Precision::DOUBLE_DOUBLE), &disk))
            {
                Ok(place) => kept.plain.push(plain[place]),
                Err(_) => kept.fine.push(disk),
            }
        }
        let is_clear = kept.plain.iter().all(|disk| cuts.side(disk.ball()) == Side::Inside)
            && kept.fine.iter().all(|disk| cuts.side(disk.ball()) == Side::Inside);
        is_clear.then_some((kept, tally))
    }

    /// Takes what [`select`](Self::select) gave for each tile, in order.
    pub fn close(&self, tallies: &[TileTally]) -> Option<TilingCertificate> {
        tallies.iter().map(|tally| tally.first).eq(0..self.tiles.len()).then(|| {
            TilingCertificate(TileTally {
                disks: tallies.iter().map(|tally| tally.disks).sum(),
                roots: tallies.iter().map(|tally| tally.roots).sum(),
                real: tallies.iter().map(|tally| tally.real).sum(),
                first: 0,
            })
        })
    }
}
