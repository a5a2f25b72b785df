//! All coefficients of a factor in one table, each with an exponent of its own.

use crate::arithmetic::{
    BigFloat, DoubleDouble, Kind, Precision, Real, Size, Vectorized, Wide, power_of_two,
};
use crate::enclosure::series::RoundedList;
use crate::enclosure::{Number, Polygon, Polynomial};
use num_complex::Complex;
use std::any::Any;
use std::ops::Range;
use std::sync::OnceLock;

/// The exponent of a coefficient that is 0. No power of a center makes up for it.
const NO_EXPONENT: f64 = -1e15;
/// The largest exponent is kept for each block of so many coefficients.
const BLOCK: usize = 64;
/// [`DenseFactor::sum_above`] leaves out the terms below two to this power.
pub(super) const NEGLIGIBLE: i32 = -180;

/// Complex numbers whose parts are at most 2 in size, in two lists so that lanes can load them.
pub(super) struct Mantissas<T> {
    pub re: Vec<T>,
    pub im: Vec<T>,
}

/// A factor of the polynomial that has no root at 0, ready for charts. Only this layer makes one.
pub struct DenseFactor<'a> {
    polynomial: &'a Polynomial,
    multiplicity: u64,
    polygon: Polygon,
    /// Each coefficient is its mantissa times two to this integer. Zeros follow the last, to fill the lanes.
    exponents: Vec<f64>,
    block_exponents: Vec<f64>,
    plain: Mantissas<f64>,
    fine: OnceLock<Mantissas<DoubleDouble>>,
    /// The list that the polynomial is the nearest `f64` of, unless it is exact.
    rounded: Option<&'a RoundedList>,
}

/// The larger exponent of the two parts, of which one is not 0.
pub(super) fn exponent_of(z: &Complex<Wide>) -> i64 {
    z.re.size().at_least(z.im.size()).parts().1
}

impl<'a> DenseFactor<'a> {
    /// The polynomial less its roots at 0. Its power `multiplicity` must divide that of the problem.
    pub(in crate::enclosure) fn new(polynomial: &'a Polynomial, multiplicity: u64) -> Self {
        let terms = polynomial.rounded_terms();
        let length = terms[terms.len() - 1].0 as usize + 1 + super::GRAIN;
        let mut exponents = vec![NO_EXPONENT; length];
        let mut plain = Mantissas { re: vec![0.0; length], im: vec![0.0; length] };
        for (power, a) in &terms {
            let (power, exponent) = (*power as usize, exponent_of(a));
            exponents[power] = exponent as f64;
            plain.re[power] = (a.re * Wide::new(1.0, -exponent)).to_f64();
            plain.im[power] = (a.im * Wide::new(1.0, -exponent)).to_f64();
        }
        let largest = |block: &[f64]| block.iter().copied().fold(NO_EXPONENT, Size::at_least);
        Self {
            polynomial,
            multiplicity,
            polygon: Polygon::new(&terms),
            block_exponents: exponents.chunks(BLOCK).map(largest).collect(),
            exponents,
            plain,
            fine: OnceLock::new(),
            rounded: None,
        }
    }

    pub(in crate::enclosure) fn rounded(list: &'a RoundedList) -> Self {
        Self { rounded: Some(list), ..Self::new(&list.high, 1) }
    }

    /// The share of its modulus by which a true coefficient may differ from the one that is used. It is below 2^-20.
    pub(super) fn slack(&self) -> f64 {
        self.rounded.map_or(0.0, |list| list.slack)
    }

    pub fn degree(&self) -> usize {
        self.exponents.len() - 1 - super::GRAIN
    }

    /// The multiplicity that each of its simple roots has at least.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }

    /// About log₂ of the modulus of each coefficient in a range that is not 0, with its power.
    pub fn log_sizes(&self, powers: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        let Mantissas { re, im } = &self.plain;
        let log_size = |j: usize| self.exponents[j] + 0.5 * (re[j] * re[j] + im[j] * im[j]).log2();
        powers.filter(|&j| self.exponents[j] != NO_EXPONENT).map(move |j| (j, log_size(j)))
    }

    pub(super) fn exponents(&self) -> &[f64] {
        &self.exponents
    }

    /// The coefficients in a range that are not 0, with their powers. Each part is within 1.02 roundings.
    pub(super) fn coefficients(
        &self,
        powers: Range<usize>,
        precision: Precision,
    ) -> impl Iterator<Item = (usize, Complex<BigFloat>)> {
        assert!(self.rounded.is_none(), "a rounded list has no more bits");
        let (terms, bits) =
            (self.polynomial.reduced_terms_from(powers.start as u64), precision.bits());
        terms.take_while(move |(power, _)| *power < powers.end as u64).map(move |(power, a)| {
            (power as usize, Complex::new(a.re.to_big(bits), a.im.to_big(bits)))
        })
    }

    /// The mantissas, each within five roundoffs of `T` of its modulus.
    pub(super) fn mantissas<T: Vectorized>(&self) -> &Mantissas<T> {
        let mantissas: &dyn Any = match T::KIND {
            Kind::Double => &self.plain,
            _ => self.fine.get_or_init(|| self.fine_mantissas()),
        };
        mantissas.downcast_ref().expect("only `f64` and double-double have lanes")
    }

    fn fine_mantissas(&self) -> Mantissas<DoubleDouble> {
        let zeros = vec![DoubleDouble::default(); self.exponents.len()];
        let mut fine = Mantissas { re: zeros.clone(), im: zeros };
        for (power, a) in self.polynomial.reduced_terms() {
            let (power, exponent) = (power as usize, self.exponents[power as usize] as i64);
            let mantissa = |part: &Number| match part.to_double_double() {
                Some(part) if exponent.abs() < 900 => part.scaled(power_of_two(-exponent as i32)),
                _ => rounded(&part.to_big(128), exponent),
            };
            (fine.re[power], fine.im[power]) = (mantissa(&a.re), mantissa(&a.im));
            if let Some(list) = self.rounded {
                let low =
                    |part: f64| (Wide::from(part) * Wide::new(1.0, -exponent)).to_f64().into();
                fine.re[power] = fine.re[power].plus(&low(list.low[power].re));
                fine.im[power] = fine.im[power].plus(&low(list.low[power].im));
            }
        }
        fine
    }

    /// The largest of e_j + `slope`·(j − `powers.start`) over the exponents e_j in a range, to 2^-10.
    pub(super) fn peak(&self, powers: Range<usize>, slope: f64) -> f64 {
        let line = |(j, exponent): (usize, &f64)| exponent + slope * f64::from(j as i32);
        self.exponents[powers].iter().enumerate().map(line).fold(NO_EXPONENT, Size::at_least)
    }

    /// An upper bound on Σ |a_j|·2^(`offset` + `slope`·j) over a range, without the [`NEGLIGIBLE`] terms. It
    /// holds even if each of those exponents is too small by 1/4.
    pub(super) fn sum_above(&self, powers: Range<usize>, offset: f64, slope: f64) -> f64 {
        let line = |j: usize| offset + slope * j as f64;
        let mut sum = 0.0;
        for block in powers.start / BLOCK..powers.end.div_ceil(BLOCK) {
            let (start, end) =
                (powers.start.max(block * BLOCK), powers.end.min((block + 1) * BLOCK));
            if self.block_exponents[block] + line(start).max(line(end)) < f64::from(NEGLIGIBLE) {
                continue;
            }
            for j in start..end {
                // The cast rounds down, and a mantissa is below 2.9. So 1 + 1.6 + 1/4 bits are to be made up.
                let exponent =
                    (self.exponents[j] + line(j) - f64::from(NEGLIGIBLE)).max(0.0) as i32;
                sum += if exponent < 1000 {
                    power_of_two(exponent + NEGLIGIBLE + 3)
                } else {
                    f64::INFINITY
                };
            }
        }
        sum
    }
}

/// `value` over two to the `exponent`, within one roundoff of `T` and its underflow.
pub(super) fn rounded<T: Vectorized>(value: &BigFloat, exponent: i64) -> T {
    T::from_big_float(&value.scaled(Wide::new(1.0, -exponent)), 0)
}
