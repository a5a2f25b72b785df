//! The Bernstein coefficients of a real polynomial on an interval, in fixed point.
//!
//! A polynomial of degree d at x = σ·t/(1 − t), times (1 − t)^d, is Σ b_k·binomial(d, k)·t^k·(1 − t)^(d−k) with
//! b_k = a_k·σ^k/binomial(d, k). So [0, 1] stands for a half-line, and the first coefficients take no change of basis.
//! Those of each half of an interval are means of means (de Casteljau), which never enlarge an error.

use super::Polynomial;
use crate::arithmetic::{
    Backend, BigFloat, Claim, Kernel, Lanes, Real, Scalar, Size, Wide, checkpoint,
};
use num_bigint::BigInt;

const LIMB_BITS: u32 = 52;
const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
/// Half of the highest limb is added to each number, so that none is negative. Means keep that.
const BIAS: u64 = 1 << (LIMB_BITS - 1);
/// So many levels of sums are taken between two divisions. The limbs then stay below 2^62.
const LEVELS: usize = 10;

/// The work of halving an interval, for coefficients of so many bits.
pub fn split_work(degree: u64, bits: u64) -> u64 {
    (degree.saturating_mul(degree + 512) / 8).saturating_mul(bits / u64::from(LIMB_BITS) + 2)
}

/// Integers that are a positive multiple of the coefficients, each to within `error`.
#[derive(Clone)]
pub struct Bernstein {
    /// A list for each limb, from the lowest on. Each limb is below 2^52.
    limbs: Vec<Vec<u64>>,
    error: u64,
}

impl Bernstein {
    /// Those of a real polynomial less its roots at 0, on the half-line through a `scale` σ. The largest has the
    /// bits that `bits_for` gives for the roundings of all. It is `None` if one is out of range.
    pub fn of_half_line<E>(
        p: &Polynomial,
        scale: Wide,
        bits_for: impl FnOnce(&[Wide]) -> Result<u64, E>,
    ) -> Result<Option<Self>, E> {
        let degree = p.degree() - p.zero_order();
        let coefficients = |bits: u32| {
            let (scale, mut weight, mut k) =
                (BigFloat::from_wide(scale, bits), BigFloat::from_f64(1.0, bits), 0);
            let mut all = vec![weight.constant(0.0); degree as usize + 1];
            for (power, a) in p.reduced_terms() {
                while k < power {
                    let factor = scale.times(&weight.constant(k as f64 + 1.0));
                    (weight, k) =
                        (weight.times(&factor).over(&weight.constant((degree - k) as f64)), k + 1);
                }
                all[power as usize] = a.re.to_big(bits).times(&weight);
            }
            // A product that has underflowed would be taken for 0.
            let is_normal = |b: &BigFloat| b.is_finite() && b.size() > b.underflow();
            Some(all)
                .filter(|all| p.reduced_terms().all(|(power, _)| is_normal(&all[power as usize])))
        };
        let Some(rough) = coefficients(64) else { return Ok(None) };
        let rough: Vec<_> = rough.iter().map(BigFloat::to_wide).collect();
        let count = bits_for(&rough)?.div_ceil(LIMB_BITS.into()) as usize + 1;
        let bits = count as u32 * LIMB_BITS;
        let _claim = Claim::of(3 * 8 * count * rough.len());
        // Each is rounded at most 4d + 3 times, so with 64 more bits it errs by less than a unit.
        let Some(all) = coefficients(bits + 64) else { return Ok(None) };
        let largest = rough.iter().fold(Wide::from(0.0), |largest, b| largest.at_least(b.size()));
        let (unit, mut limbs) =
            (largest.parts().1 + 4 - i64::from(bits), vec![vec![0; all.len()]; count]);
        for (k, b) in all.iter().enumerate() {
            checkpoint(200 + 10 * count as u64);
            let Some((mantissa, exponent)) = b.on_grid(unit).to_parts() else { return Ok(None) };
            let biased = (mantissa << (exponent - unit).max(0)) + (BigInt::from(1) << (bits - 1));
            let (mut words, mut pending, mut filled) = (biased.iter_u64_digits(), 0u128, 0);
            for limb in &mut limbs {
                if filled < LIMB_BITS {
                    (pending, filled) =
                        (pending | u128::from(words.next().unwrap_or(0)) << filled, filled + 64);
                }
                (limb[k], pending, filled) =
                    (pending as u64 & LIMB_MASK, pending >> LIMB_BITS, filled - LIMB_BITS);
            }
        }
        Ok(Some(Self { limbs, error: 2 }))
    }

    pub fn degree(&self) -> u64 {
        self.limbs[0].len() as u64 - 1
    }

    /// The bits that it keeps of each coefficient.
    pub fn bits(&self) -> u64 {
        self.limbs.len() as u64 * u64::from(LIMB_BITS)
    }

    /// About each integer, with the sign of its coefficient. It is 0 if that sign is not known.
    pub fn values(&self) -> Vec<Wide> {
        let value = |k: usize| {
            let (mut lower, mut sum) = (self.limbs.len() - 1, 0i128);
            sum += i128::from(self.limbs[lower][k]) - i128::from(BIAS);
            // Once the sum is that large, neither the lower limbs nor the error can change its sign.
            while lower > 0 && sum.unsigned_abs() < 1 << 66 {
                lower -= 1;
                sum = (sum << LIMB_BITS) + i128::from(self.limbs[lower][k]);
            }
            let is_known = sum.unsigned_abs() > u128::from(self.error);
            Wide::new(if is_known { sum as f64 } else { 0.0 }, lower as i64 * i64::from(LIMB_BITS))
        };
        (0..self.limbs[0].len()).map(value).collect()
    }

    /// Drops the limbs below two to the power `lowest`, and the highest ones if no integer needs them.
    pub fn shorten(&mut self, lowest: i64) {
        // A highest limb can go if it only extends the sign of the next, with a bit to spare.
        while let [.., next, highest] = &mut self.limbs[..] {
            let is_short = |(&high, &low): (&u64, &u64)| {
                (high == BIAS && low < BIAS / 2) || (high == BIAS - 1 && low >= BIAS + BIAS / 2)
            };
            if !highest.iter().zip(&*next).all(is_short) {
                break;
            }
            next.iter_mut().for_each(|limb| *limb ^= BIAS);
            self.limbs.pop();
        }
        let dropped =
            (lowest.max(0) as usize / LIMB_BITS as usize).min(self.limbs.len().saturating_sub(2));
        if dropped > 0 {
            self.limbs.drain(..dropped);
            self.error = (self.error >> LIMB_BITS) + 2;
        }
    }

    /// Those of the lower and of the upper half of the interval.
    pub fn halves(self, backend: Backend) -> [Self; 2] {
        let _claim = Claim::of(3 * 8 * self.limbs.len() * self.limbs[0].len());
        // Each division rounds down by less than a unit.
        let error = self.error + self.degree() / LEVELS as u64 + 2;
        backend.run(Halve(self.limbs)).map(|limbs| Self { limbs, error })
    }
}

/// It takes no lanes, but the compiler gives its loops the vector instructions of the back end.
struct Halve(Vec<Vec<u64>>);

impl Kernel for Halve {
    type Output = [Vec<Vec<u64>>; 2];

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Self::Output {
        let Self(mut limbs) = self;
        let length = limbs[0].len();
        let mut halves = [limbs.clone(), limbs.clone()];
        for first in (0..length).step_by(LEVELS) {
            checkpoint((2 * length * limbs.len()) as u64);
            let [lower, upper] = &mut halves;
            for ((limb, lower), upper) in limbs.iter_mut().zip(lower).zip(upper) {
                for (level, lowest) in (first..).zip(&mut lower[first..length.min(first + LEVELS)])
                {
                    // All that is taken out lacks the same division.
                    let (last, missing) = (length - 1 - level, first + LEVELS - level);
                    (*lowest, upper[last]) = (limb[0] << missing, limb[last] << missing);
                    let row = &mut limb[..=last];
                    for k in 0..last {
                        row[k] += row[k + 1];
                    }
                }
            }
            divide(&mut limbs, length.saturating_sub(first + LEVELS));
        }
        for half in &mut halves {
            divide(half, length);
        }
        halves
    }
}

/// Brings all limbs but the highest of the first numbers below 2^52.
#[inline(always)]
fn carry(limbs: &mut [Vec<u64>], count: usize) {
    for index in 1..limbs.len() {
        let (below, above) = limbs.split_at_mut(index);
        for (low, high) in below[index - 1][..count].iter_mut().zip(&mut above[0][..count]) {
            (*low, *high) = (*low & LIMB_MASK, *high + (*low >> LIMB_BITS));
        }
    }
}

/// Divides the first numbers by two to the [`LEVELS`], and rounds down.
#[inline(always)]
fn divide(limbs: &mut [Vec<u64>], count: usize) {
    carry(limbs, count);
    for index in 0..limbs.len() {
        let (below, above) = limbs.split_at_mut(index + 1);
        let own = &mut below[index][..count];
        own.iter_mut().for_each(|limb| *limb >>= LEVELS);
        for (limb, high) in own.iter_mut().zip(above.first().map_or(&[][..], |high| &high[..count]))
        {
            *limb |= (high << (LIMB_BITS as usize - LEVELS)) & LIMB_MASK;
        }
    }
}
