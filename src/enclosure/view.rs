//! A polynomial in a coordinate that suits one small part of the plane.

use super::{Problem, Window};
use crate::arithmetic::{
    Algebra, Ball, Outlined, Precision, Rational, Scalar, Wide, power_of_two, widened,
};
use crate::support::Halt;
use num_complex::Complex64;

/// A window whose points share more bits than this gets a coordinate of its own.
const SHALLOW_DEPTH: u32 = 20;
/// So does one whose size is not within this factor of 1.
pub const MODERATE_SCALE: f64 = power_of_two(200);

/// The coordinate u of the point z = `origin` + 2^`twos`·u.
#[derive(Clone, Debug)]
pub struct Frame {
    origin: Rational,
    twos: i64,
}

impl Frame {
    /// The length that is 1 in this frame.
    pub fn unit(&self) -> Wide {
        Wide::new(1.0, self.twos)
    }

    /// The point z for the coordinate `u`, which must be finite.
    pub fn point(&self, u: Complex64) -> Rational {
        let offset = Rational::from_wide(widened(u)).times(&Rational::power_of_two(self.twos));
        self.origin.plus(&offset)
    }

    /// About the coordinate of the point `z`.
    pub fn coordinate(&self, z: &Rational) -> Complex64 {
        let offset = z.minus(&self.origin).times(&Rational::power_of_two(-self.twos)).to_wide();
        Complex64::new(offset.re.to_f64(), offset.im.to_f64())
    }

    /// A window in this coordinate.
    pub fn window(&self, window: &Window) -> Window {
        window.seen_from(&self.origin, self.twos)
    }

    /// Whether u is z itself.
    pub fn is_identity(&self) -> bool {
        self.twos == 0 && self.origin.is_zero()
    }

    /// About the bits that its origin has above its unit.
    pub fn depth(&self) -> u32 {
        (self.origin.size() / self.unit()).log2().max(0.0) as u32
    }

    /// The map from a ball of coordinates, in that precision, to a ball that holds their points.
    pub fn outward<W: Scalar>(&self, precision: Precision) -> impl Fn(Ball<W>) -> Ball<W> + use<W> {
        let ball = |z: &Rational| Outlined(z.ball(precision.plus(8)).converted::<W>(precision));
        let (unit, origin) = (ball(&Rational::power_of_two(self.twos)), ball(&self.origin));
        let is_identity = self.is_identity();
        move |u| if is_identity { u } else { Outlined(u).times_plus(&unit, &origin).0 }
    }
}

/// A frame, and a problem whose roots are the coordinates of the roots of a given one.
pub struct View<'a> {
    frame: Frame,
    whole: &'a Problem<'a>,
    zoomed: Option<Problem<'a>>,
}

impl<'a> View<'a> {
    /// The view in which `f64` resolves a window well.
    pub fn of(whole: &'a Problem<'a>, window: &Window) -> Result<Self, Halt> {
        let is_moderate =
            (1.0 / MODERATE_SCALE..MODERATE_SCALE).contains(&window.radius().to_f64());
        if is_moderate && window.depth() <= SHALLOW_DEPTH {
            let frame = Frame { origin: Rational::from_float(Complex64::ZERO), twos: 0 };
            return Ok(Self { frame, whole, zoomed: None });
        }
        Self::zoomed(whole, window.center(), window.radius())
    }

    /// A view in which the points within `radius` of `center` have coordinates of up to about 1.
    pub fn zoomed(whole: &'a Problem<'a>, center: &Rational, radius: Wide) -> Result<Self, Halt> {
        let twos = radius.parts().1 + 1;
        let frame = Frame { origin: center.on_grid(twos - 8), twos };
        let zoomed = Some(whole.zoomed(&frame.origin, twos)?);
        Ok(Self { frame, whole, zoomed })
    }

    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The problem in the coordinate of the frame.
    pub fn problem(&self) -> &Problem<'a> {
        self.zoomed.as_ref().unwrap_or(self.whole)
    }
}
