//! Polynomials modulo a prime, with greatest common divisors in nearly linear time.
//!
//! A common factor of two polynomials stays one modulo the prime, with its degree, if either of them keeps its
//! degree. So images without a common factor are a proof, and otherwise exact arithmetic has to decide.

use super::polynomial::ExactPolynomial;
use super::size::too_large;
use crate::arithmetic::checkpoint;
use crate::arithmetic::long::{Field, Transform};
use crate::support::{Halt, Meter};

/// The highest degree of an image.
const MAX_DEGREE: u64 = 1 << 25;
/// With at most so many terms in one operand, or steps of Euclid's algorithm, transforms do not pay.
const SHORT: usize = 64;
/// The nanoseconds of an inverse, and of what else a division does once.
const DIVISION_WORK: u64 = 300;

/// Ascending elements of the field, with no zero at the top.
pub type Image = Vec<u64>;
/// Its columns are pairs of polynomials. Steps of Euclid's algorithm act on each of them.
type Matrix = [[Image; 2]; 2];

/// The arithmetic of images in one field.
#[derive(Clone, Copy)]
pub struct Residues<'a> {
    pub field: Field,
    /// The square root of −1 that stands for i.
    pub unit: u64,
    meter: &'a Meter,
}

fn trimmed(mut a: Image) -> Image {
    a.truncate(a.iter().rposition(|&x| x != 0).map_or(0, |top| top + 1));
    a
}

/// The places of the terms that are not 0.
fn places(a: &[u64]) -> impl Iterator<Item = usize> {
    (0..a.len()).filter(|&place| a[place] != 0)
}

impl<'a> Residues<'a> {
    pub fn new(field: Field, meter: &'a Meter) -> Self {
        Self { field, unit: field.root_of_unity(4), meter }
    }

    /// About the work of a greatest common divisor at that degree.
    pub fn gcd_work(degree: u64) -> u64 {
        let levels = u64::from(degree.max(1).ilog2());
        degree.saturating_mul(DIVISION_WORK + degree.min(14 * levels * levels))
    }

    /// An image that is all zeros, and yet to be filled up to its top.
    pub fn blank(&self, degree: u64) -> Result<Image, Halt> {
        if degree > MAX_DEGREE {
            return Err(too_large());
        }
        self.meter.spend(4 * degree).map(|()| vec![0; degree as usize + 1])
    }

    /// The image of the polynomial times its denominator.
    pub fn image(&self, p: &ExactPolynomial) -> Result<Image, Halt> {
        let (field, mut image) = (self.field, self.blank(p.degree())?);
        self.meter.spend(p.size().pass_work())?;
        for (power, a) in p.terms() {
            let im = field.times(self.unit, field.residue(&a.im));
            image[*power as usize] = field.plus(field.residue(&a.re), im);
        }
        Ok(trimmed(image))
    }

    /// Adds `factor` times `b` to the start of `a`.
    fn add_multiple(&self, a: &mut [u64], factor: u64, b: &[u64]) {
        let field = self.field;
        checkpoint(b.len() as u64);
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = field.plus(*a, field.times(b, factor)));
    }

    pub fn monic(&self, mut a: Image) -> Image {
        let inverse = a.last().map_or(0, |&lead| self.field.inverse(lead));
        a.iter_mut().for_each(|x| *x = self.field.times(*x, inverse));
        a
    }

    /// a + b·c.
    pub fn plus_product(&self, mut a: Image, b: &[u64], c: &[u64]) -> Result<Image, Halt> {
        let [in_b, in_c] = [b, c].map(|x| places(x).take(SHORT + 1).count());
        let (terms, few, many) = if in_b < in_c { (in_b, b, c) } else { (in_c, c, b) };
        let length = (b.len() + c.len()).saturating_sub(1);
        a.resize(a.len().max(length), 0);
        if terms <= SHORT {
            self.meter.spend((40 + a.len() + terms * many.len()) as u64)?;
            places(few).for_each(|place| self.add_multiple(&mut a[place..], few[place], many));
        } else {
            self.meter.spend(3 * Transform::work(length))?;
            let product = Transform::new(self.field, length).product(b, c);
            a.iter_mut().zip(product).for_each(|(a, b)| *a = self.field.plus(*a, b));
        }
        Ok(trimmed(a))
    }

    fn negated(&self, mut a: Image) -> Image {
        a.iter_mut().for_each(|x| *x = self.field.minus(0, *x));
        a
    }

    /// The quotient and the remainder. The divisor must not be 0.
    pub fn divide(&self, mut a: Image, b: &[u64]) -> Result<(Image, Image), Halt> {
        let (field, top, length) = (self.field, b.len() - 1, (a.len() + 1).saturating_sub(b.len()));
        // A long quotient pays for a list of the terms of the divisor.
        let sparse: Vec<_> = places(b).take(if length > SHORT { SHORT + 1 } else { 0 }).collect();
        if sparse.len() > SHORT {
            // Read from the top down, the quotient is one of power series.
            let reversed = |x: &[u64]| x.iter().rev().take(length).copied().collect::<Image>();
            let inverse = self.series_inverse(&reversed(b), length)?;
            let mut quotient = self.plus_product(Vec::new(), &reversed(&a), &inverse)?;
            quotient.resize(length, 0);
            quotient.reverse();
            let rest = self.plus_product(a, &self.negated(quotient.clone()), b)?;
            return Ok((quotient, rest));
        }
        let row = if sparse.is_empty() { b.len() } else { 2 * sparse.len() };
        self.meter.spend(DIVISION_WORK + (length * (row + 8)) as u64)?;
        let (inverse, mut quotient) = (field.inverse(b[top]), vec![0; length]);
        for place in (0..length).rev() {
            checkpoint(row as u64);
            quotient[place] = field.times(a[place + top], inverse);
            let (a, factor) = (&mut a[place..], field.minus(0, quotient[place]));
            if factor != 0 && sparse.is_empty() {
                self.add_multiple(a, factor, b);
            } else if factor != 0 {
                sparse.iter().for_each(|&k| a[k] = field.plus(a[k], field.times(b[k], factor)));
            }
        }
        Ok((quotient, trimmed(a)))
    }

    /// The power series 1/a, right up to so many terms. Each step of Newton's method doubles those.
    fn series_inverse(&self, a: &[u64], length: usize) -> Result<Image, Halt> {
        if length == 1 {
            return Ok(vec![self.field.inverse(a[0])]);
        }
        let rough = self.series_inverse(a, length.div_ceil(2))?;
        let less_one = vec![self.field.minus(0, self.field.element(1))];
        let mut excess = self.plus_product(less_one, &a[..length.min(a.len())], &rough)?;
        excess.truncate(length);
        let mut inverse = self.plus_product(rough.clone(), &self.negated(excess), &rough)?;
        inverse.truncate(length);
        Ok(inverse)
    }

    /// The monic greatest common divisor. `a` must not be 0.
    ///
    /// Each new pair is made of the old one by whole products and sums. So every common factor divides the
    /// result, whatever matrix [`steps`](Self::steps) returns.
    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Result<Image, Halt> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let rest = self.divide(a, &b)?.1;
            (a, b) = (b, rest);
            let drop = a.len().next_power_of_two() / 4;
            if b.len() > 8 * SHORT && drop > a.len() - b.len() {
                let steps = self.steps(&a, &b, drop - 1)?;
                let length = a.len() + steps.iter().flatten().map(Vec::len).max().unwrap_or(0);
                [[a, b]] = self.apply(&steps, [[&a, &b]], length)?;
            }
        }
        Ok(self.monic(a))
    }

    /// The matrix for as many steps of Euclid's algorithm as lower the degree of `a` by at most `drop`. They
    /// depend only on the highest 2·`drop` + 1 terms. `a` must be longer than `b`. This is the half-gcd.
    fn steps(&self, a: &[u64], b: &[u64], drop: usize) -> Result<Matrix, Halt> {
        let cut = a.len().saturating_sub(2 * drop + 1);
        let (a, b) = (&a[cut..], &b[cut.min(b.len())..]);
        let is_within = |b: &[u64]| !b.is_empty() && b.len() + drop >= a.len();
        let one = || vec![self.field.element(1)];
        let mut matrix = [[one(), Vec::new()], [Vec::new(), one()]];
        let (mut c, mut d) = (a.to_vec(), b.to_vec());
        if drop >= SHORT && is_within(b) {
            // With one less than a power of two, the transforms are full.
            matrix = self.steps(a, b, (drop + 1).next_power_of_two() / 2 - 1)?;
            [[c, d]] = self.apply(&matrix, [[a, b]], a.len() + 1 - matrix[1][1].len())?;
        }
        while is_within(&d) {
            let (quotient, rest) = self.divide(c, &d)?;
            let factor = self.negated(quotient);
            for [upper, lower] in &mut matrix {
                *upper = self.plus_product(std::mem::take(upper), &factor, lower)?;
                std::mem::swap(upper, lower);
            }
            (c, d) = (d, rest);
            if drop >= SHORT && is_within(&d) {
                let later = self.steps(&c, &d, drop + c.len() - a.len())?;
                let length = later[1][1].len() + matrix[1][1].len() - 1;
                return self.apply(&later, matrix.each_ref().map(|[x, y]| [&x[..], y]), length);
            }
        }
        Ok(matrix)
    }

    /// The matrix times each pair. No result may have more terms than `length`.
    fn apply<const N: usize>(
        &self,
        matrix: &Matrix,
        pairs: [[&[u64]; 2]; N],
        length: usize,
    ) -> Result<[[Image; 2]; N], Halt> {
        self.meter.spend(4 * (N as u64 + 1) * Transform::work(length))?;
        let (field, transform) = (self.field, Transform::new(self.field, length));
        let [left, right] = matrix.each_ref().map(|x| x.each_ref().map(|x| transform.values(x)));
        Ok(pairs.map(|pair| {
            let [x, y] = pair.map(|x| transform.values(x));
            [0, 1].map(|row| {
                let factors = left[row].iter().zip(&x).zip(right[row].iter().zip(&y));
                let sums = factors
                    .map(|((&a, &x), (&b, &y))| field.plus(field.times(a, x), field.times(b, y)));
                trimmed(transform.coefficients(sums.collect()))
            })
        }))
    }

    /// Whether two images are proved to have no common root. The first must have kept its degree.
    pub fn are_coprime(&self, a: &[u64], b: &[u64]) -> Result<bool, Halt> {
        Ok(!a.is_empty() && self.gcd(a, b)?.len() == 1)
    }

    /// Whether an image that kept its degree is proved to have no multiple root.
    pub fn is_square_free(&self, a: &[u64]) -> Result<bool, Halt> {
        let term = |(&x, power)| self.field.times(x, self.field.element(power));
        self.are_coprime(a, &a.iter().zip(0..).skip(1).map(term).collect::<Image>())
    }
}
