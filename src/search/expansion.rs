//! The sum of m/(z − a) over weighted points a, as seen from far away.

use crate::arithmetic::{Algebra, Backend, ComplexOps, Kernel, Lanes};
use num_complex::{Complex, Complex64};

/// The number of terms of an expansion. Eight are too few for completion to finish.
pub(super) const ORDER: usize = 18;
/// No vector of a kernel that is not interleaved has more lanes.
const LANES: usize = 8;

/// A weighted point, with its place in the caller's list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Charge {
    pub point: Complex64,
    pub weight: f32,
    pub index: u32,
}

/// The series Σ M_k·ρ^k/(z − c)^(k+1) of points within ρ of c, with M_k = Σ m·((a − c)/ρ)^k.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "store", derive(serde::Serialize, serde::Deserialize))]
pub struct Expansion {
    pub(super) center: Complex64,
    pub(super) radius: f64,
    pub(super) moments: [Complex64; ORDER],
}

impl Expansion {
    /// The expansion of charges that are within `radius` of `center`.
    pub(super) fn of(charges: &[Charge], center: Complex64, radius: f64, backend: Backend) -> Self {
        let radius = radius.max(f64::MIN_POSITIVE);
        Self { center, radius, moments: backend.run(Moments { charges, center, radius }) }
    }

    /// The expansion about `center` of all points of the `members`, none of which is beyond `limit`.
    pub(super) fn joined<'a>(
        members: impl Iterator<Item = &'a Self> + Clone,
        center: Complex64,
        limit: f64,
    ) -> Self {
        let farthest = |member: &Self| (member.center - center).norm() + member.radius;
        let radius = members.clone().map(farthest).fold(0.0, f64::max).min(limit);
        let radius = radius.max(f64::MIN_POSITIVE);
        let mut moments = [Complex64::ZERO; ORDER];
        for member in members {
            // With x in the member's units, the moments are those of scale·x + shift.
            let (scale, shift) = (member.radius / radius, (member.center - center) / radius);
            let mut mixed = member.moments;
            for (power, moment) in moments.iter_mut().enumerate() {
                *moment += mixed[0];
                for j in 0..ORDER - 1 - power {
                    mixed[j] = mixed[j + 1] * scale + mixed[j] * shift;
                }
            }
        }
        Self { center, radius, moments }
    }

    /// The sum of the weights.
    pub(super) fn weight(&self) -> f64 {
        self.moments[0].re
    }
}

struct Moments<'a> {
    charges: &'a [Charge],
    center: Complex64,
    radius: f64,
}

impl Kernel for Moments<'_> {
    type Output = [Complex64; ORDER];

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let scale = zero.constant(self.radius.recip());
        let mut sums = [Complex::new(zero, zero); ORDER];
        for charges in self.charges.chunks(L::WIDTH) {
            let (point, weight) = gather(zero, charges);
            let offset = point.minus(&point.lift(self.center)).times_real(&scale);
            let square = offset.times(&offset);
            let (mut even, mut odd) = (Complex::new(weight, zero), offset.times_real(&weight));
            for pair in sums.chunks_exact_mut(2) {
                (pair[0], pair[1]) = (pair[0].plus(&even), pair[1].plus(&odd));
                (even, odd) = (even.times(&square), odd.times(&square));
            }
        }
        let mut moments = [Complex64::ZERO; ORDER];
        for (moment, sum) in moments.iter_mut().zip(&sums) {
            *moment = Complex64::new(sum.re.sum(), sum.im.sum());
        }
        moments
    }
}

/// The points and weights of up to one vector of charges. Spare lanes weigh nothing.
#[inline(always)]
fn gather<L: Lanes>(zero: L, charges: &[Charge]) -> (Complex<L>, L) {
    let mut padded;
    let charges = if charges.len() == L::WIDTH {
        charges
    } else {
        padded = [Charge { weight: 0.0, ..charges[0] }; LANES];
        padded[..charges.len()].copy_from_slice(charges);
        &padded[..L::WIDTH]
    };
    let point =
        Complex::new(zero.gather(|i| charges[i].point.re), zero.gather(|i| charges[i].point.im));
    (point, zero.gather(|i| charges[i].weight.into()))
}
