//! Whether a disk lies inside a region or outside it.

use crate::arithmetic::{Ball, BigFloat, Precision, Scalar, Size, checkpoint};
use crate::enclosure::{Boundary, RoundedBoundary, Window};

/// Where the roots of a disk are. Over several boundaries the last of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Inside,
    On,
    Undecided,
    Outside,
}

pub fn side_of<T: Scalar>(boundary: &RoundedBoundary<T>, ball: &Ball<T>) -> Side {
    let distance = boundary.distance(&ball.center);
    match (ball.radius.into() < distance.least && distance.least.is_finite(), distance.is_inside) {
        (true, true) => Side::Inside,
        (true, false) => Side::Outside,
        (false, _) => Side::Undecided,
    }
}

/// A region, rounded so that many disks can be placed quickly.
pub struct Locator {
    /// For a rectangle, balls that hold its two corners.
    corners: Option<[Ball<f64>; 2]>,
    plain: Vec<RoundedBoundary<f64>>,
    fine: Vec<RoundedBoundary<BigFloat>>,
    precision: Precision,
}

impl Locator {
    /// For the region on the inner side of each boundary, and for disks of up to that precision.
    pub fn new(boundaries: &[Boundary], precision: Precision) -> Self {
        let precision = precision.plus(u64::BITS);
        let rectangle = Window::of(boundaries).filter(|window| !window.is_round());
        Self {
            corners: rectangle.map(|it| it.corners().map(|z| z.ball(precision).hull())),
            plain: boundaries.iter().map(|it| it.rounded(Precision::DOUBLE)).collect(),
            fine: boundaries.iter().map(|it| it.rounded(precision)).collect(),
            precision,
        }
    }

    /// The side of a disk, also as it is printed. That is never `On`.
    pub fn side<T: Scalar>(&self, disk: &Ball<T>) -> Side {
        let disk = Ball { center: disk.center.clone(), radius: disk.reach() };
        match self.side_of_hull(&disk.hull()) {
            Side::Undecided => self.side_of_fine(&disk.converted(self.precision)),
            side => side,
        }
    }

    fn side_of_hull(&self, hull: &Ball<f64>) -> Side {
        checkpoint(20);
        let Some([low, high]) = &self.corners else {
            return self.plain.iter().map(|it| side_of(it, hull)).fold(Side::Inside, Ord::max);
        };
        // Each difference is rounded once. A corner that is not finite has no finite radius.
        let (above, below) = (hull.center - low.center, high.center - hull.center);
        let side = |distance: f64, corner: &Ball<f64>| match (
            distance.abs() > (hull.radius + corner.radius).rounded_up(),
            distance > 0.0,
        ) {
            (true, true) => Side::Inside,
            (true, false) => Side::Outside,
            (false, _) => Side::Undecided,
        };
        side(above.re, low)
            .max(side(above.im, low))
            .max(side(below.re, high))
            .max(side(below.im, high))
    }

    fn side_of_fine(&self, ball: &Ball<BigFloat>) -> Side {
        self.fine.iter().map(|it| side_of(it, ball)).fold(Side::Inside, Ord::max)
    }
}

/// A window, perhaps without a smaller one. An answer for it has every root there, and says nothing of the others.
#[derive(Clone, Debug)]
pub struct Extent {
    pub window: Window,
    pub hole: Option<Window>,
}

impl Extent {
    /// The test of where a disk of up to that precision lies.
    pub fn locator<T: Scalar>(&self, precision: Precision) -> impl Fn(&Ball<T>) -> Side + use<T> {
        let locator = |window: &Window| Locator::new(&window.boundaries(), precision);
        let (outer, hole) = (locator(&self.window), self.hole.as_ref().map(locator));
        move |disk| {
            let to_hole = hole.as_ref().map_or(Side::Inside, |hole| match hole.side(disk) {
                Side::Inside => Side::Outside,
                Side::Outside => Side::Inside,
                side => side,
            });
            outer.side(disk).max(to_hole)
        }
    }

    /// Whether it is proved to contain a window and its edge, or to be that window.
    pub fn covers(&self, window: &Window) -> bool {
        self.hole.is_none() && self.window.contains(window)
    }
}
