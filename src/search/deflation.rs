//! The polynomial of the missing roots, without dividing anything out.
//!
//! If the roots a_j are known, 1/N − Σ 1/(z − a_j) is the logarithmic derivative of the product
//! over the others. Its orbits only propose points, which are then polished and proved on p.

use crate::arithmetic::{
    Algebra, Backend, ComplexOps, Precision, Scalar, Size, converted, nearest,
};
use crate::support::Disk;
use num_complex::{Complex, Complex64};

/// What all sums over the known roots of one polynomial have in common.
#[derive(Clone, Copy, Debug)]
pub struct SumFrame {
    /// The power of two that is the unit of length.
    pub(super) unit: f64,
    /// Whether each root off the real axis stands for its conjugate too.
    pub mirrored: bool,
    pub(super) backend: Backend,
}

impl SumFrame {
    pub fn new(disk: Disk, mirrored: bool, backend: Backend) -> Self {
        Self { unit: disk.radius.inverse_binade().recip(), mirrored, backend }
    }
}

/// Points z, each with its sum of m/(z − a) so far, in units. In a mirrored frame the conjugates
/// follow: their sums over the upper roots are the conjugates of the sums over the lower ones.
pub struct Queries<T> {
    frame: SumFrame,
    pub(super) points: Vec<Complex<T>>,
    /// The points in units, as a high and a low part.
    pub(super) parts: Vec<[Complex64; 2]>,
    pub(super) sums: Vec<Complex64>,
}

impl<T: Scalar> Queries<T> {
    pub fn new(frame: SumFrame, points: &[Complex<T>]) -> Self {
        let conjugates = points.iter().filter(|_| frame.mirrored).map(ComplexOps::mirrored);
        let points: Vec<_> = points.iter().cloned().chain(conjugates).collect();
        let split = |z: &Complex<T>| {
            let high = nearest(z);
            [high, nearest(&z.minus(&z.lift(high)))].map(|part| part * frame.unit.recip())
        };
        let (parts, sums) = (points.iter().map(split).collect(), vec![0.0.into(); points.len()]);
        Self { frame, points, parts, sums }
    }

    pub fn frame(&self) -> SumFrame {
        self.frame
    }

    /// The numbers of all queries.
    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.points.len()
    }

    /// Turns the Newton ratios of p at the points into those of the polynomial of the missing roots.
    pub fn deflate(&self, ratios: &mut [Complex<T>]) {
        let (unit, (upper, lower)) = (self.frame.unit, self.sums.split_at(ratios.len()));
        for (index, ratio) in ratios.iter_mut().enumerate() {
            let sum = upper[index] + lower.get(index).map_or(Complex64::ZERO, Complex64::conj);
            let old = nearest(ratio) / unit;
            // Where p is flat, p′ underflows and the ratio is infinite.
            let pull = if old.is_finite() { Complex64::ONE.over(&old) } else { Complex64::ZERO };
            let new = if old == Complex64::ZERO { old } else { Complex64::ONE.over(&(pull - sum)) };
            *ratio = converted(&(new * unit), Precision::of(ratio));
        }
    }
}
