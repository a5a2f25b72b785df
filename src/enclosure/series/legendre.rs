//! The circle list of a series of Legendre.
//!
//! With the weights g_k = binomial(2k, k)/4^k, the polynomial P_n(t) is Σ g_k·g_(n−k)·z^(n−2k) over k from 0 to n.
//! The functions here give the *half* of the list with the powers from 0 on.

use crate::arithmetic::{
    Backend, BigFloat, Claim, DoubleDouble, Internals, Kernel, Lanes, MAX_WIDTH, Real, Scalar,
    Size, Vectorized, checkpoint, load, long, power_of_two, store,
};
use crate::enclosure::Polynomial;
use crate::exact::{ExactPolynomial, Gaussian};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::Zero;

/// The work for one pair of n and k, apart from long products, and that for one weight.
pub const EXACT_WORK: u64 = 300;
pub const ROUNDED_WORK: u64 = 2;
pub const WEIGHT_WORK: u64 = 300;
/// The memory of the rounded list and of its making, for each degree.
pub const BYTES: usize = 256;
/// Coefficients within this factor of 1 keep all products clear of underflow and overflow.
const RANGE: f64 = power_of_two(800);
/// The roundoffs in a term: four in the coefficient, two in each weight, and one in each of two products.
const TERM_ROUNDINGS: f64 = 10.0;
/// This makes up for the terms of second order, for underflow, and for the roundings in the bound itself.
const MARGIN: f64 = 1.01;
const MAX_SLACK: f64 = power_of_two(-20);

/// A positive multiple of the half.
pub fn exact_half(series: &Polynomial, meter: &Meter) -> Result<Polynomial, Halt> {
    let (series, degree) = (series.cleared(meter)?, series.degree());
    let _claim = Claim::of(2 * (degree as usize).pow(2));
    let next = |binomial: &mut BigInt, k: u64| {
        checkpoint(EXACT_WORK + k);
        Some(std::mem::replace(binomial, &*binomial * (4 * k + 2) / (k + 1)))
    };
    let binomials: Vec<_> = (0..=degree).scan(BigInt::from(1), next).collect();
    let mut half = vec![Gaussian::zero(); degree as usize + 1];
    for (n, a) in series.terms() {
        let (shift, n) = (2 * (degree - n), *n as usize);
        for k in 0..=n / 2 {
            let weight = long::product(&binomials[k], &binomials[n - k]) << shift;
            half[n - 2 * k] +=
                Gaussian::new(long::product(&a.re, &weight), long::product(&a.im, &weight));
        }
    }
    Ok(Polynomial::from_exact(&ExactPolynomial::whole((0..).zip(half)))?)
}

/// Each coefficient of the half, and a share of its modulus that bounds its error.
type RoundedHalf = (Vec<Complex<DoubleDouble>>, f64);

pub fn rounded_half(
    series: &Polynomial,
    backend: Backend,
    meter: &Meter,
) -> Result<Option<RoundedHalf>, Halt> {
    let is_in_range = |size: f64| (1.0 / RANGE..RANGE).contains(&size);
    if !series.numbers().all(|part| part.is_zero() || is_in_range(part.to_wide().size().to_f64())) {
        return Ok(None);
    }
    let degree = series.degree() as usize;
    meter.spend(WEIGHT_WORK * degree as u64)?;
    let weights = Weights::up_to(degree);
    // For the real and the imaginary part, those of the even and of the odd powers.
    let mut sums = [[(); 2]; 2].map(|pair| pair.map(|()| Sums::new(degree / 2 + 1)));
    for term in &series.terms {
        meter.spend(ROUNDED_WORK * (term.power / 2 + 1))?;
        let n = term.power as usize;
        for (part, sums) in [&term.value.re, &term.value.im].into_iter().zip(&mut sums) {
            if !part.is_zero() {
                backend.run(AddTerm {
                    weights: &weights,
                    n,
                    factor: part.to_fine(),
                    sums: &mut sums[n % 2],
                });
            }
        }
    }
    let error = DoubleDouble::from_f64(1.0, 0).roundoff()
        * (TERM_ROUNDINGS + series.terms.len() as f64)
        * MARGIN;
    let (mut half, mut slack) = (Vec::with_capacity(degree + 1), 0.0);
    for power in 0..=degree {
        let [re, im] = sums.each_ref().map(|sums| &sums[power % 2]);
        let value = Complex::new(re.values[power / 2], im.values[power / 2]);
        let sizes = re.sizes[power / 2] + im.sizes[power / 2];
        if sizes > 0.0 {
            let share = (error * sizes / value.re.size().at_least(value.im.size())).rounded_up();
            if !(share < MAX_SLACK) {
                return Ok(None);
            }
            slack = share.at_least(slack);
        }
        half.push(value);
    }
    Ok(Some((half, slack)))
}

/// The weights in both directions, each within two roundoffs. Zeros follow the last, to fill the lanes.
struct Weights {
    rising: Vec<DoubleDouble>,
    falling: Vec<DoubleDouble>,
    degree: usize,
}

impl Weights {
    /// With 192 bits, the three roundings for each k add up to less than one of double-double.
    fn up_to(degree: usize) -> Self {
        let next = |weight: &mut BigFloat, k: usize| {
            let (rounded, k) = (DoubleDouble::from_big_float(weight, 0), k as f64);
            *weight = weight.times(&weight.constant(k + 0.5)).over(&weight.constant(k + 1.0));
            Some(rounded)
        };
        let mut rising: Vec<_> = (0..=degree).scan(BigFloat::from_f64(1.0, 192), next).collect();
        let mut falling: Vec<_> = rising.iter().rev().copied().collect();
        for list in [&mut rising, &mut falling] {
            list.extend([DoubleDouble::default(); MAX_WIDTH]);
        }
        Self { rising, falling, degree }
    }
}

/// The sums for every second power, and those of the sizes of their terms.
struct Sums {
    values: Vec<DoubleDouble>,
    sizes: Vec<f64>,
}

impl Sums {
    fn new(count: usize) -> Self {
        Self {
            values: vec![DoubleDouble::default(); count + MAX_WIDTH],
            sizes: vec![0.0; count + MAX_WIDTH],
        }
    }
}

/// Adds `factor` times P_n. The sum at place i gets the term with k = ⌊n/2⌋ − i.
struct AddTerm<'a> {
    weights: &'a Weights,
    n: usize,
    factor: DoubleDouble,
    sums: &'a mut Sums,
}

impl Kernel for AddTerm<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { weights: Weights { rising, falling, degree }, n, factor, sums } = self;
        let (factor, last) = (DoubleDouble::splat(zero, factor), n / 2);
        for place in (0..=last).step_by(L::WIDTH) {
            let low = load(&factor, &falling[degree - last + place..][..L::WIDTH], Clone::clone);
            let high = load(&factor, &rising[n - last + place..][..L::WIDTH], Clone::clone);
            let (term, values) =
                (low.times(&high).times(&factor), &mut sums.values[place..][..L::WIDTH]);
            store(&load(&factor, values, Clone::clone).plus(&term), values, |value| value);
            let sizes = &mut sums.sizes[place..];
            (zero.load(sizes) + term.size()).store(sizes);
        }
    }
}
