//! Regions of the plane.

use crate::enclosure::{Boundary, Coefficient, ExactNumber, compare_exact, exact_number};
use crate::support::Error;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// An open disk, half-plane or rectangle. Its numbers are exact, as those of a [`Coefficient`] are.
///
/// ```
/// use allroots::{Polynomial, Region, Solver};
///
/// let p: Polynomial = "(x^2 + 1)^2 (2x - 1) (x + 4)".parse()?;
/// let count = Solver::new().count(&p, &Region::unit_disk())?;
/// assert_eq!((count.inside, count.on, count.outside), (1, 4, 1));
/// let count = Solver::new().count(&p, &Region::rectangle([0, 1], [-1, 2])?)?;
/// assert_eq!((count.inside, count.on, count.outside), (1, 4, 1));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Each constructor refuses a number that is not finite, and an empty region, with [`Error::InvalidOption`].
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// The region is on the inner side of each.
    pub(crate) boundaries: Vec<Boundary>,
}

pub(super) fn refusal<V>(message: &str) -> Result<V, Error> {
    Err(Error::InvalidOption(message.into()))
}

fn point(number: &impl Coefficient) -> Result<ExactNumber, Error> {
    exact_number(number, 0)
        .or_else(|_| refusal("a number of the region is not finite, or cannot be read; correct it"))
}

fn real(number: &impl Coefficient) -> Result<BigRational, Error> {
    let Complex { re, im } = point(number)?;
    if im.is_zero() {
        Ok(re)
    } else {
        refusal("a radius or a side of the region is complex; give a real number")
    }
}

fn integer_point(re: i8, im: i8) -> ExactNumber {
    Complex::new(BigRational::from_integer(re.into()), BigRational::from_integer(im.into()))
}

impl Region {
    /// The disk |z| < 1, in which the poles of a stable digital filter lie.
    pub fn unit_disk() -> Self {
        Self {
            boundaries: vec![Boundary::Circle {
                center: Zero::zero(),
                radius: integer_point(1, 0).re,
            }],
        }
    }

    /// The half-plane Re z < 0, in which the poles of a stable continuous system lie.
    pub fn left_half_plane() -> Self {
        Self {
            boundaries: vec![Boundary::Line { point: Zero::zero(), normal: integer_point(1, 0) }],
        }
    }

    /// The disk |z − `center`| < `radius`.
    pub fn disk(center: impl Coefficient, radius: impl Coefficient) -> Result<Self, Error> {
        let (center, radius) = (point(&center)?, real(&radius)?);
        if !radius.is_positive() {
            return refusal("the disk is empty; give a positive radius");
        }
        Ok(Self { boundaries: vec![Boundary::Circle { center, radius }] })
    }

    /// The half-plane whose edge passes `through` a point, and from which `outward` points away at a right angle.
    pub fn half_plane(through: impl Coefficient, outward: impl Coefficient) -> Result<Self, Error> {
        let (point, normal) = (point(&through)?, point(&outward)?);
        if normal.is_zero() {
            return refusal("the half-plane has no direction; give one other than 0");
        }
        Ok(Self { boundaries: vec![Boundary::Line { point, normal }] })
    }

    /// The rectangle whose real and imaginary parts lie between these ends.
    pub fn rectangle(re: [impl Coefficient; 2], im: [impl Coefficient; 2]) -> Result<Self, Error> {
        let low = Complex::new(real(&re[0])?, real(&im[0])?);
        let high = Complex::new(real(&re[1])?, real(&im[1])?);
        if [(&low.re, &high.re), (&low.im, &high.im)]
            .iter()
            .any(|(a, b)| compare_exact(a, b).is_ge())
        {
            return refusal(
                "the rectangle is empty or reversed; give the lower end of each side first",
            );
        }
        Ok(Self { boundaries: Boundary::of_rectangle(&low, &high) })
    }
}
