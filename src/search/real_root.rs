//! Finds the one real root in an interval: roughly from its Bernstein coefficients, and then by the secant method
//! with as many bits as each step can use.

use crate::arithmetic::{BigFloat, Precision, Real, Size, Wide, checkpoint, converted};
use crate::enclosure::{ExactPoint, Factor, PointValue};
use crate::proof::Piece;
use crate::support::{Halt, Meter, StopReason};
use num_complex::Complex;

/// The steps that find a root in its piece, and the change of log₂ s at which they end.
const PIECE_STEPS: u32 = 40;
const PIECE_TOLERANCE: f64 = 1e-12;
/// A root in its piece has about so many bits.
const START_BITS: f64 = 44.0;
/// The bits that a value or a point has beyond those that count.
const SPARE_BITS: f64 = 16.0;
/// A step may gain so many bits less than its two points have together, if another root is very near.
const LOST_BITS: f64 = 64.0;
/// Each step gains at least half of the bits so far, so this many reach any precision.
const MAX_STEPS: u32 = 96;

/// About the root of a piece. The coefficients there cancel little, whatever those of the polynomial do.
///
/// The terms before the change of sign have one sum, and the others another. The logarithm of their quotient rises
/// smoothly with that of s, at a slope of at least 1.
pub fn root_in_piece(piece: &Piece) -> Wide {
    let (coefficients, degree, zero) =
        (&piece.coefficients, piece.coefficients.len() - 1, Wide::from(0.0));
    let change = coefficients.partition_point(|b| (*b < zero) == (coefficients[0] < zero));
    let mut binomial = Wide::from(1.0);
    let weighted = |(k, b): (usize, &Wide)| {
        let term = b.size() * binomial;
        binomial = binomial.by((degree - k) as f64 / (k + 1) as f64);
        term
    };
    let terms: Vec<_> = coefficients.iter().enumerate().map(weighted).collect();
    let balance = |log: f64| {
        checkpoint(20 * degree as u64);
        let s = Wide::from_log2(log);
        let sum = |terms: &[Wide]| terms.iter().rev().fold(zero, |sum, term| sum * s + *term);
        (log, (sum(&terms[change..]) * s.pow(change as u64) / sum(&terms[..change])).log2())
    };
    let mut last = balance((change as f64 / (degree + 1 - change) as f64).log2());
    let (mut ends, mut next) = (
        [last.0 - last.1.max(0.0), last.0 - last.1.min(0.0)],
        last.0 - last.1 / (degree as f64).sqrt(),
    );
    for _ in 0..PIECE_STEPS {
        let now = balance(next);
        ends[usize::from(now.1 > 0.0)] = now.0;
        let secant = now.0 - now.1 * (now.0 - last.0) / (now.1 - last.1);
        (last, next) = (
            now,
            if ends[0] <= secant && secant <= ends[1] { secant } else { ends[0].midpoint(ends[1]) },
        );
        if (next - now.0).abs() < PIECE_TOLERANCE {
            break;
        }
    }
    piece.at(Wide::from_log2(next))
}

/// The secant method on the real axis, for one root after the other.
pub struct RealSecant<'a> {
    pub factor: Factor<'a>,
    pub meter: &'a Meter,
    pub limit: Precision,
    /// The bits in which the last first value cancelled. Neighbouring roots are alike in that.
    pub cancelled: f64,
}

impl RealSecant<'_> {
    /// The value at about x, to a `tolerance`.
    fn value(&mut self, x: &BigFloat, tolerance: Wide) -> Result<PointValue, Halt> {
        let point =
            ExactPoint::within(&Complex::new(x.clone(), x.constant(0.0)), x.size() * x.roundoff());
        let precision =
            Precision::new((self.factor.values().log_condition(&point) - tolerance.log2()) as u32);
        if precision > self.limit {
            return Err(StopReason::Stalled.into());
        } else if self.factor.values().prepared() < Some(precision) {
            self.factor.prepare(precision);
        }
        self.factor.value_at(&point, (tolerance, precision), self.meter)
    }

    /// The value at about x, to the [`START_BITS`] of itself.
    fn first_value(&mut self, x: &BigFloat) -> Result<PointValue, Halt> {
        let condition = self
            .factor
            .values()
            .log_condition(&ExactPoint::at(&Complex::new(x.clone(), x.constant(0.0))));
        let mut bits = self.cancelled + START_BITS + SPARE_BITS;
        // The limit on precision ends this.
        loop {
            let value = self.value(x, Wide::from_log2(condition - bits))?;
            let size = value.ball().center.re.size();
            if size > value.ball().radius * Wide::from_log2(START_BITS) {
                self.cancelled = condition - size.log2();
                return Ok(value);
            }
            bits += SPARE_BITS + bits / 4.0;
        }
    }

    /// Values on both sides of the root near a `guess`, at a relative distance of two to minus these `bits`.
    pub fn bracket(&mut self, guess: Wide, bits: f64) -> Result<[PointValue; 2], Halt> {
        let rounded = |x: &BigFloat, bits: f64| x.with_precision((bits + SPARE_BITS) as u32);
        let near = |side: f64| BigFloat::from_wide(guess.by(1.0 + side * (-START_BITS).exp2()), 0);
        let mut last = self.first_value(&near(-1.0))?;
        let mut value = self.value(&near(1.0), last.ball().radius)?;
        let [low, high] = [&last, &value].map(|it| it.ball().center.re.signed_size());
        if bits <= START_BITS
            && low * high < 0.0.into()
            && low.size().at_most(high.size()) > value.ball().radius.by(2.0)
        {
            return Ok([last, value]);
        }
        // About |x·p′|, the bits of the last point, and those that the last value was to show.
        let scale = (high - low).size() * Wide::from_log2(START_BITS);
        let (mut old_bits, mut wanted) = (0.0, 2.0 * START_BITS);
        for _ in 0..MAX_STEPS {
            let ([a, b], precision) = (
                [&last, &value].map(|it| it.point().big()),
                Precision::new((wanted + SPARE_BITS) as u32),
            );
            let [a, b] =
                [a, b].map(|z| converted::<_, BigFloat>(&z, precision.max(Precision::of(&z))).re);
            let [at_a, at_b] =
                [&last, &value].map(|it| it.ball().center.re.with_precision(precision.bits()));
            let step = at_b.times(&b.minus(&a)).over(&at_b.minus(&at_a));
            let known = (b.size() / step.size()).log2().min(wanted);
            if !(step.size() < b.size()) {
                break;
            }
            let x = b.minus(&step);
            if known >= bits || (known + old_bits >= bits + LOST_BITS && wanted > bits) {
                let (x, tolerance) =
                    (rounded(&x, bits), scale * Wide::from_log2(-bits - SPARE_BITS));
                let offset = BigFloat::from_wide(x.size() * Wide::from_log2(-bits), 0);
                return Ok([
                    self.value(&x.minus(&offset), tolerance)?,
                    self.value(&x.plus(&offset), tolerance)?,
                ]);
            }
            let new_bits =
                (known + old_bits.max(known.min(START_BITS))).min(wanted).max(START_BITS);
            let is_signal = known < wanted - SPARE_BITS;
            wanted = (3.0 * new_bits).min(bits + 2.0 * SPARE_BITS);
            let next = self.value(&rounded(&x, new_bits), scale * Wide::from_log2(-wanted))?;
            // A value that is mostly error would spoil the next slope.
            let earlier = std::mem::replace(&mut value, next);
            if is_signal {
                (last, old_bits) = (earlier, known);
            }
        }
        Err(StopReason::Stalled.into())
    }
}
