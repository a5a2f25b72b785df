//! What a picture shows of the plane, and in which coordinate.

use crate::arithmetic::{
    BigFloat, ComplexOps, Precision, Rational, Scalar, Wide, converted, narrowed, nearest, to_wide,
};
use crate::enclosure::Window;
use num_complex::{Complex, Complex64};
use std::f64::consts::LOG10_2;

/// A window whose points share more bits is labelled with offsets from its center. So is one of an extreme size.
const MAX_PLAIN_DEPTH: u32 = 24;
const PLAIN_SIZES: std::ops::Range<f64> = 1e-200..1e200;
/// The digits of the center that a caption shows.
const CAPTION_DIGITS: usize = 24;

/// The point that is drawn at 0, and the power of ten that is drawn as 1.
struct Offsets {
    center: Complex<BigFloat>,
    tens: i64,
}

#[derive(Default)]
pub(in crate::io) struct Scene {
    /// The pixels along the longer side of the plane, unless that is the default.
    pub size: Option<u32>,
    pub is_only_real: bool,
    window: Option<Window>,
    offsets: Option<Offsets>,
}

impl Scene {
    pub fn new(size: Option<u32>, is_only_real: bool, window: Option<Window>) -> Self {
        let is_plain = |window: &&Window| {
            window.depth() <= MAX_PLAIN_DEPTH && PLAIN_SIZES.contains(&window.radius().to_f64())
        };
        let offsets = window.as_ref().filter(|window| !is_plain(window)).map(|window| Offsets {
            center: window.center().ball(Precision::LEAST_MULTIPLE.plus(window.depth())).center,
            tens: (window.radius().log2() * LOG10_2).floor() as i64,
        });
        Self { size, is_only_real, window, offsets }
    }

    /// Where a point is drawn.
    pub(super) fn point<T: Scalar>(&self, z: &Complex<T>) -> Complex64 {
        let Some(Offsets { center, tens }) = &self.offsets else { return nearest(z) };
        let offset = converted::<T, BigFloat>(z, Precision::of(center)).minus(center);
        narrowed(&to_wide(&offset).times_real(&Wide::from_log2(-*tens as f64 / LOG10_2)))
    }

    /// The lowest and the highest corner of the window, and whether it is a disk.
    pub(super) fn window(&self) -> Option<([Complex64; 2], bool)> {
        let window = self.window.as_ref()?;
        let point = |z: Rational| {
            self.point(&z.ball(Precision::LEAST_MULTIPLE.plus(window.depth())).center)
        };
        Some((window.corners().map(point), window.is_round()))
    }

    /// What the numbers on the axes mean, unless they are the parts of the roots.
    pub(super) fn caption(&self) -> Option<String> {
        let Offsets { center: Complex { re, im }, tens } = self.offsets.as_ref()?;
        let part = |x: &BigFloat| {
            if x.to_parts().is_some_and(|(top, _)| top.bits() == 0) {
                "+0".into()
            } else {
                format!("{x:+.CAPTION_DIGITS$e}")
            }
        };
        Some(format!(
            "in units of 1e{tens} from about {}{}i",
            part(re).trim_start_matches('+'),
            part(im)
        ))
    }
}
