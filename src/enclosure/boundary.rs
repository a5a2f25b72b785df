//! Exact circles and lines, how far a disk is from one, and the mirror image of a polynomial in one.

use super::polynomial::{ExactNumber, Polynomial};
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Outlined, Precision, Rational, Scalar, Size, Wide, checkpoint,
};
use crate::exact::{ExactPolynomial, Gaussian, too_large, unless_too_large};
use crate::support::{Halt, Meter};
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::cmp::Ordering;

/// A mirror image that takes long products is computed below this degree.
const MAX_MIRRORED_DEGREE: u64 = 1 << 13;

/// A circle or a line, with an inner side.
#[derive(Clone, Debug, PartialEq)]
pub enum Boundary {
    /// The radius is positive.
    Circle { center: ExactNumber, radius: BigRational },
    /// The normal is not 0, and points outwards.
    Line { point: ExactNumber, normal: ExactNumber },
}

/// A boundary in the scalar `T`.
pub struct RoundedBoundary<T: Scalar> {
    origin: Ball<T>,
    /// The radius of a circle, or the normal of a line.
    scale: Ball<T>,
    is_circle: bool,
}

/// Bounds on the distance from a point to a boundary. They fail any test if they are not finite.
pub struct Distance {
    pub least: Wide,
    pub most: Wide,
    /// The side of the point, if `least` is positive.
    pub is_inside: bool,
}

impl<T: Scalar> RoundedBoundary<T> {
    /// The point must have the precision of the boundary.
    pub fn distance(&self, point: &Complex<T>) -> Distance {
        let mirrored = |ball: &Outlined<Ball<T>>| {
            Outlined(Ball { center: ball.0.center.mirrored(), ..ball.0 })
        };
        let offset =
            Outlined(Ball::point(point.clone())).plus(&Outlined(self.origin.clone()).negated());
        let (scale, zero) = (Outlined(self.scale.clone()), offset.lift(0.0.into()));
        // The real part of this, over |offset| + radius or over |normal|, is the signed distance.
        let (Outlined(excess), extra) = match self.is_circle {
            true => (
                offset.times_plus(&mirrored(&offset), &scale.square_plus(&zero).negated()),
                offset.0.modulus_above().into(),
            ),
            false => (offset.times_plus(&mirrored(&scale), &zero), Wide::from(0.0)),
        };
        let (size, error): (Wide, Wide) = (excess.center.re.size().into(), excess.radius.into());
        let least_scale: Wide = (self.scale.center.modulus_below() - self.scale.radius).into();
        Distance {
            least: ((size.rounded_down() - error) / (extra + self.scale.modulus_above().into()))
                .rounded_down(),
            most: ((size + error) / least_scale.at_least(0.0.into())).rounded_up(),
            is_inside: excess.center.re.is_below_zero(),
        }
    }

    /// A bound on how far the mirror image of a point is from it, if it is within `distance` of the boundary.
    pub fn reflection_bound(&self, distance: Wide) -> Wide {
        // In a circle it is distance·(1 + R/|z − center|), which is at most 3·distance within R/2.
        let radius: Wide = (self.scale.center.modulus_below() - self.scale.radius).into();
        if self.is_circle && !(distance.by(2.5) < radius) {
            f64::INFINITY.into()
        } else {
            distance.by(3.0).rounded_up()
        }
    }
}

/// The same number, in the type whose arithmetic can be interrupted and takes no long gcd.
pub fn rational(z: &ExactNumber) -> Rational {
    Rational::from_parts(z.re.clone(), z.im.clone())
}

impl Boundary {
    /// The four sides of the rectangle from one corner to another that is above it and to its right.
    pub fn of_rectangle(low: &ExactNumber, high: &ExactNumber) -> Vec<Self> {
        let line = |(point, re, im): (&ExactNumber, i8, i8)| Self::Line {
            point: point.clone(),
            normal: Complex::new(
                BigRational::from_integer(re.into()),
                BigRational::from_integer(im.into()),
            ),
        };
        [(low, -1, 0), (low, 0, -1), (high, 1, 0), (high, 0, 1)].map(line).into()
    }

    /// For a level line, whether the real axis is on its inner side (`Less`), on it, or on its outer side.
    pub fn side_of_real_axis(&self) -> Option<Ordering> {
        let Self::Line { point, normal } = self else { return None };
        let sign = |x: &BigRational| i8::from(x.is_positive()) - i8::from(x.is_negative());
        normal.re.is_zero().then(|| 0.cmp(&(sign(&point.im) * sign(&normal.im))))
    }

    pub fn rounded<T: Scalar>(&self, precision: Precision) -> RoundedBoundary<T> {
        let ball = |z: &ExactNumber| rational(z).ball(precision).converted(precision);
        match self {
            Self::Circle { center, radius } => RoundedBoundary {
                origin: ball(center),
                scale: ball(&radius.clone().into()),
                is_circle: true,
            },
            Self::Line { point, normal } => {
                RoundedBoundary { origin: ball(point), scale: ball(normal), is_circle: false }
            }
        }
    }

    /// Whether a point is exactly on it.
    pub fn passes_through(&self, z: &ExactNumber) -> bool {
        let (Self::Circle { center: origin, .. } | Self::Line { point: origin, .. }) = self;
        let offset = rational(z).plus(&rational(origin).negated());
        let conjugate = rational(&z.conj()).plus(&rational(&origin.conj()).negated());
        let excess = match self {
            Self::Circle { radius, .. } => {
                let radius = rational(&radius.into());
                offset.times(&conjugate).plus(&radius.times(&radius).negated())
            }
            Self::Line { normal, .. } => {
                offset.times(&rational(&normal.conj())).plus(&conjugate.times(&rational(normal)))
            }
        };
        excess.is_zero()
    }

    /// The polynomial whose roots are the mirror images of those of `p`, unless it would take long products and
    /// `p` has a degree above their limit.
    fn image(&self, p: &ExactPolynomial, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        let reflection = self.reflection(meter)?;
        match turned(p, &reflection) {
            Some(image) => Ok(image),
            None if p.degree() >= MAX_MIRRORED_DEGREE => Err(too_large()),
            None => substituted(p.terms(), &reflection, meter)?
                .times(&reflection[0].power(p.order(), meter)?, meter),
        }
    }

    /// The greatest common divisor of `p` and its mirror image, unless its numbers are too long. The image of each
    /// of its roots is a root of it too, and it has all roots of `p` on the boundary with their multiplicities.
    /// That is because a root has in it the lesser of its own multiplicity in `p` and that of its image.
    pub fn symmetric_part(
        &self,
        p: &Polynomial,
        meter: &Meter,
    ) -> Result<Option<Polynomial>, Halt> {
        let part = || {
            let original = p.cleared(meter)?;
            let image = self.image(&original, meter)?;
            if image.is_multiple_of(&original, meter)? {
                return Ok(Some(p.clone()));
            }
            Ok(Polynomial::from_exact(&original.gcd(&image, meter)?.divisor).ok())
        };
        Ok(unless_too_large(meter.interruptible(part))?.flatten())
    }

    /// Two linear polynomials whose quotient at z is the conjugate of the mirror image of z.
    fn reflection(&self, meter: &Meter) -> Result<[ExactPolynomial; 2], Halt> {
        let term = |power, z: &ExactNumber| {
            let re =
                ExactPolynomial::new([(power, z.re.numer().clone().into())], z.re.denom().clone());
            let im = [(power, Gaussian::i() * z.im.numer())];
            re.plus(ExactPolynomial::new(im, z.im.denom().clone()), meter)
        };
        let (top, bottom) = match self {
            // conj(c) + r²/(z − c).
            Self::Circle { center, radius } => {
                let bottom = ExactPolynomial::monomial(1).plus(term(0, &-center)?, meter)?;
                let square = term(0, &radius.into())?.power(2, meter)?;
                (term(0, &center.conj())?.times(&bottom, meter)?.plus(square, meter)?, bottom)
            }
            // conj(p) − conj(n)·(z − p)/n.
            Self::Line { point, normal } => {
                let offset = ExactPolynomial::monomial(1).plus(term(0, &-point)?, meter)?;
                let (turned, bottom) = (term(0, &-normal.conj())?, term(0, normal)?);
                let start = term(0, &point.conj())?.times(&bottom, meter)?;
                (turned.times(&offset, meter)?.plus(start, meter)?, bottom)
            }
        };
        Ok([top, bottom])
    }
}

/// Σ conj(a_k)·topᵏ·bottom^(d − k) for the terms of `p`, if `top` and `bottom` are each
/// a power of z times ±1 or ±i.
fn turned(p: &ExactPolynomial, reflection: &[ExactPolynomial; 2]) -> Option<ExactPolynomial> {
    let [(i, a), (j, b)] = match reflection.each_ref().map(unit_term) {
        [Some(top), Some(bottom)] => [top, bottom],
        _ => return None,
    };
    let term = |(k, c): &(u64, Gaussian)| {
        checkpoint(500);
        let rest = p.degree() - k;
        (i * k + j * rest, c.conj() * a.powu((k % 4) as u32) * b.powu((rest % 4) as u32))
    };
    Some(ExactPolynomial::whole(p.terms().iter().map(term)))
}

/// The power and the coefficient, if that is ±1 or ±i and the only one.
fn unit_term(p: &ExactPolynomial) -> Option<(u64, Gaussian)> {
    let [(power, a)] = p.terms() else { return None };
    let is_unit = (a.re.is_zero() || a.im.is_zero()) && a.l1_norm() == *p.denominator();
    is_unit.then(|| (*power, Gaussian::new(a.re.signum(), a.im.signum())))
}

/// Σ conj(a_k)·top^(k − l)·bottom^(h − k) for terms whose powers run from l to h. Halving keeps the factors of
/// each product alike in size.
fn substituted(
    terms: &[(u64, Gaussian)],
    reflection @ [top, bottom]: &[ExactPolynomial; 2],
    meter: &Meter,
) -> Result<ExactPolynomial, Halt> {
    if terms.len() <= 1 {
        return Ok(ExactPolynomial::whole(terms.iter().map(|(_, a)| (0, a.conj()))));
    }
    let (low, high) = terms.split_at(terms.len() / 2);
    let below = bottom.power(high[high.len() - 1].0 - low[low.len() - 1].0, meter)?;
    let above = top.power(high[0].0 - low[0].0, meter)?;
    let sum = substituted(low, reflection, meter)?.times(&below, meter)?;
    sum.plus(substituted(high, reflection, meter)?.times(&above, meter)?, meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::scalar::tests::Exact;

    fn tenths(re: i32, im: i32) -> ExactNumber {
        Complex::new(BigRational::new(re.into(), 10.into()), BigRational::new(im.into(), 10.into()))
    }

    fn circle(re: i32, im: i32, radius: i32) -> Boundary {
        Boundary::Circle { center: tenths(re, im), radius: tenths(radius, 0).re }
    }

    #[test]
    fn a_distance_lies_between_its_bounds() {
        let line = Boundary::Line { point: tenths(4, 0), normal: tenths(3, 0) };
        for rounded in [circle(1, 0, 3), line].map(|it| it.rounded::<f64>(Precision::DOUBLE)) {
            let near = (-9..9).map(|k| 0.4 + f64::from(k) * f64::EPSILON / 4.0);
            for x in near.chain([0.15, 0.3, 0.5, 70.0]) {
                let truth = (x.exact().unwrap() - tenths(4, 0).re).abs();
                let Distance { least, most, .. } = rounded.distance(&x.into());
                assert!(least.exact().unwrap() <= truth && truth <= most.exact().unwrap(), "{x}");
            }
        }
    }

    #[test]
    fn a_mirror_image_is_within_its_bound() {
        let rounded = circle(0, 0, 10).rounded::<f64>(Precision::DOUBLE);
        for x in [0.1, 0.45, 0.61, 0.99] {
            assert!(rounded.reflection_bound((1.0 - x).into()).to_f64() >= 1.0 / x - x);
        }
    }

    #[test]
    fn only_a_boundary_through_a_point_says_so() {
        let circles = [4, 5, 6].map(|radius| circle(4, 6, radius));
        assert_eq!(circles.map(|it| it.passes_through(&tenths(1, 2))), [false, true, false]);
        let line = |im| Boundary::Line { point: tenths(2, im), normal: tenths(2, 1) };
        assert_eq!([1, 5].map(|im| line(im).passes_through(&tenths(1, 3))), [true, false]);
    }

    #[test]
    fn a_mirror_image_has_the_reflected_roots() {
        let meter = Meter::start(Default::default());
        let line = Boundary::Line { point: tenths(5, 0), normal: tenths(3, 3) };
        for (boundary, p, image) in [
            (circle(10, 0, 20), "x^2 (x - 2)(x - 1 - 4i)", "(x + 3)^2 (x - 5)(x - 1 - i)"),
            (circle(0, 0, 10), "(x - 2i)(x^3 - 1/8)", "(x - i/2)(x^3 - 8)"),
            (line, "x (x - 1)^3", "(x - 0.5 - 0.5i)(x - 0.5 + 0.5i)^3"),
        ] {
            let exact = |text: &str| text.parse::<Polynomial>().unwrap().cleared(&meter).unwrap();
            let found = boundary.image(&exact(p), &meter).unwrap();
            assert!(found.is_multiple_of(&exact(image), &meter).unwrap(), "{p}");
        }
    }

    #[test]
    fn the_symmetric_part_has_the_roots_whose_images_are_roots() {
        let meter = Meter::start(Default::default());
        for (p, part) in [
            ("(x - 0.3 - 0.4i)(x - 1.2 - 1.6i)", "(x - 0.3 - 0.4i)(x - 1.2 - 1.6i)"),
            ("(x - 0.3 - 0.4i)(x - 1.2 + 1.6i)", "1"),
            ("x^2 (x - i)^3 (x - 2)^2 (2x - 1)(x + 3)", "(x - i)^3 (x - 2)(2x - 1)"),
        ] {
            let found = circle(0, 0, 10).symmetric_part(&p.parse().unwrap(), &meter).unwrap();
            let [found, part] =
                [found.unwrap(), part.parse().unwrap()].map(|p| p.cleared(&meter).unwrap());
            assert!(found.is_multiple_of(&part, &meter).unwrap(), "{p}");
        }
    }
}
