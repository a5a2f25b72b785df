//! An exact rectangle or disk, and the path around it.

use super::boundary::{Boundary, rational};
use crate::arithmetic::{Algebra, Ball, BigFloat, Outlined, Precision, Rational, Size, Wide};
use num_complex::{Complex, Complex64};
use num_traits::Signed;
use std::fmt;

/// A rectangle or a disk of positive size.
#[derive(Clone, Debug)]
pub struct Window {
    center: Rational,
    /// From the center to the upper right corner. For a disk, both parts are its radius.
    half: Rational,
    is_round: bool,
}

/// One of the four sides of a window: a straight line, or a quarter of a circle. As t runs from 0 to 1 it is
/// `start` + `way`·t, or `start` + `way`/(1 − it). It ends where the next side starts, counterclockwise.
pub struct Side {
    start: Ball<BigFloat>,
    way: Ball<BigFloat>,
    is_arc: bool,
}

impl Side {
    /// A ball that holds its points for all t in a ball.
    pub fn at(&self, t: &Ball<BigFloat>) -> Ball<BigFloat> {
        let mut t = Outlined(t.converted(Precision::of(&self.start.center)));
        if self.is_arc {
            let one = t.lift(Complex64::ONE);
            t = Outlined(one.0.over(&t.times_plus(&t.lift(-Complex64::I), &one).0));
        }
        t.times_plus(&Outlined(self.way.clone()), &Outlined(self.start.clone())).0
    }
}

fn times(z: &Rational, factor: impl Into<Complex64>) -> Rational {
    z.times(&Rational::from_float(factor.into()))
}

impl Window {
    /// The window that the boundaries of a region enclose, unless that is a half-plane.
    pub fn of(boundaries: &[Boundary]) -> Option<Self> {
        match boundaries {
            [Boundary::Circle { center, radius }] => Some(Self {
                center: rational(center),
                half: rational(&Complex::new(radius.clone(), radius.clone())),
                is_round: true,
            }),
            [Boundary::Line { point: low, .. }, _, Boundary::Line { point: high, .. }, _] => {
                let is_rectangle = Boundary::of_rectangle(low, high) == boundaries;
                is_rectangle.then(|| Self::between(&rational(low), &rational(high)))?.unless_empty()
            }
            _ => None,
        }
    }

    /// The rectangle from a corner to one that is above it and to its right.
    fn between(low: &Rational, high: &Rational) -> Self {
        let (center, half) = (times(&high.plus(low), 0.5), times(&high.minus(low), 0.5));
        Self { center, half, is_round: false }
    }

    /// The square whose sides are that far from its center. The distance must be positive.
    pub fn square(center: Rational, half: Wide) -> Self {
        Self { center, half: Rational::from_wide(Complex::new(half, half)), is_round: false }
    }

    /// The boundaries on whose inner sides it lies.
    pub fn boundaries(&self) -> Vec<Boundary> {
        if self.is_round {
            let (center, radius) = (self.center.to_exact(), self.half.to_exact().re);
            return vec![Boundary::Circle { center, radius }];
        }
        let [low, high] = self.corners().map(|corner| corner.to_exact());
        Boundary::of_rectangle(&low, &high)
    }

    pub fn center(&self) -> &Rational {
        &self.center
    }

    pub fn is_round(&self) -> bool {
        self.is_round
    }

    /// The lower left and the upper right corner of the rectangle around it.
    pub fn corners(&self) -> [Rational; 2] {
        [self.center.minus(&self.half), self.center.plus(&self.half)]
    }

    /// About half its width and half its height.
    pub fn half_sizes(&self) -> Complex<Wide> {
        self.half.to_wide()
    }

    /// About half its longer side.
    pub fn radius(&self) -> Wide {
        self.half_sizes().re.at_least(self.half_sizes().im)
    }

    /// About the bits that all its points share.
    pub fn depth(&self) -> u32 {
        (self.center.size() / self.radius()).log2().max(0.0) as u32
    }

    /// About the bits that tell the two ends of its shorter side apart.
    pub fn thinness(&self) -> u32 {
        let Complex { re, im } = self.half_sizes();
        ((self.center.size() + self.radius()) / re.at_most(im)).log2() as u32
    }

    /// The rectangle around it.
    pub fn bounding(&self) -> Self {
        Self { is_round: false, ..self.clone() }
    }

    /// A ball that holds it.
    #[cfg(feature = "store")]
    pub fn ball(&self, precision: Precision) -> Ball<BigFloat> {
        let Ball { center, radius } = self.center.ball(precision);
        Ball { center, radius: (radius + self.half.ball(precision).modulus_above()).rounded_up() }
    }

    /// The two parts of the rectangle around it, by a cut across its longer side at a `share` of that between 0 and 1.
    /// Each comes with that cut, and is on its inner side.
    #[cfg(feature = "store")]
    pub fn parts(&self, share: f64) -> [(Self, Boundary); 2] {
        assert!(0.0 < share && share < 1.0);
        let ([low, high], is_wide) = (self.corners(), self.half_sizes().re >= self.half_sizes().im);
        let side = self.half.plus(&if is_wide {
            self.half.mirrored()
        } else {
            self.half.mirrored().negated()
        });
        let (way, outward) = (
            times(&side, share),
            Rational::from_float(if is_wide { Complex64::ONE } else { Complex64::I }),
        );
        let cut = |outward: Rational| Boundary::Line {
            point: low.plus(&way).to_exact(),
            normal: outward.to_exact(),
        };
        [
            (Self::between(&low, &high.minus(&side).plus(&way)), cut(outward.clone())),
            (Self::between(&low.plus(&way), &high), cut(outward.negated())),
        ]
    }

    /// The window whose edge is farther out by a `margin`, which may be negative, unless nothing is left.
    pub fn grown(&self, margin: Wide) -> Option<Self> {
        let half = self.half.plus(&Rational::from_wide(Complex::new(margin, margin)));
        Self { half, ..self.clone() }.unless_empty()
    }

    /// The rectangle around it with its two corners moved, unless nothing is left.
    pub fn with_corners_moved(&self, ways: [Complex<Wide>; 2]) -> Option<Self> {
        let ([low, high], [down, up]) = (self.corners(), ways.map(Rational::from_wide));
        Self::between(&low.plus(&down), &high.plus(&up)).unless_empty()
    }

    fn unless_empty(self) -> Option<Self> {
        let Complex { re, im } = self.half.to_exact();
        (re.is_positive() && im.is_positive()).then_some(self)
    }

    /// The same window in the coordinate (z − `origin`)/2^`twos`.
    pub(super) fn seen_from(&self, origin: &Rational, twos: i64) -> Self {
        let scale = Rational::power_of_two(-twos);
        let (center, half) = (self.center.minus(origin).times(&scale), self.half.times(&scale));
        Self { center, half, is_round: self.is_round }
    }

    /// Whether it is proved to contain another. A disk is compared only with disks about the same center.
    pub fn contains(&self, other: &Self) -> bool {
        let (offset, room) = (self.center.minus(&other.center), self.half.minus(&other.half));
        let has_room = |room: Rational| {
            let Complex { re, im } = room.to_exact();
            !re.is_negative() && !im.is_negative()
        };
        (!self.is_round || (other.is_round && offset.is_zero()))
            && has_room(room.plus(&offset))
            && has_room(room.minus(&offset))
    }

    /// Its sides, in order.
    pub fn sides(&self, precision: Precision) -> [Side; 4] {
        let (upper, lower) = (&self.half, &self.half.mirrored());
        let corners = [lower.clone(), upper.clone(), lower.negated(), upper.negated()];
        let radius = times(&upper.plus(lower), 0.5);
        std::array::from_fn(|side| {
            let (start, way) = if self.is_round {
                let spoke = times(&radius, Complex64::I.powu(side as u32));
                (spoke.negated(), times(&spoke, 2.0))
            } else {
                (corners[side].clone(), corners[(side + 1) % 4].minus(&corners[side]))
            };
            let start = self.center.plus(&start).ball(precision);
            Side { start, way: way.ball(precision), is_arc: self.is_round }
        })
    }
}

/// Its exact numbers, as fractions in lowest terms.
impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = |z: &Rational| {
            let Complex { re, im } = z.to_exact();
            [re.reduced(), im.reduced()]
        };
        if self.is_round {
            let ([re, im], [radius, _]) = (parts(&self.center), parts(&self.half));
            return write!(f, "center {re},{im} radius {radius}");
        }
        let [[left, bottom], [right, top]] = self.corners().each_ref().map(parts);
        write!(f, "re {left},{right} im {bottom},{top}")
    }
}
