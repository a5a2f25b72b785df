//! p/p′ of a linear recurrence in `f64`. Only searches use it.
//!
//! A step has one product for each summand, and all values of a point share one exponent. That need not be kept,
//! since it cancels in the ratio, so the values are only divided by a power of two now and then.

use super::Program;
use super::linear::{Affine, Rows};
use crate::arithmetic::{
    Algebra, Claim, ComplexOps, Dual, Kernel, Lanes, checkpoint, choose, load_complex,
    power_of_two, store_complex,
};
use crate::support::Limits;
use num_complex::{Complex, Complex64};

/// Below this degree, looking for a recurrence takes a notable share of a whole run.
const LEAST_DEGREE: u64 = 64;
/// The memory for each operation while the rows and their matrix are made. A tight limit leaves them out.
const TRACING_BYTES: u64 = 512;
/// Values are scaled once they may have changed by so many bits, if the variable has the second number of bits.
const SCALING_BITS: f64 = 400.0;
const VARIABLE_BITS: f64 = 12.0;
/// A value that is this much smaller than another may be lost before the next scaling.
const LEAST_SHARE: f64 = power_of_two(-500);

#[derive(Clone, Copy, Debug)]
enum Step {
    /// Adds a multiple of a register to the sum.
    Add(u32, Complex64),
    /// The same with the factor αx + β.
    AddAffine(u32, [Complex64; 2]),
    /// Moves the sum into a register.
    Store(u32),
    /// Scales the registers in a part of the list of live ones.
    Scale(u32, u32),
}

#[derive(Clone, Debug)]
pub(super) struct Recurrence {
    /// The polynomial is the sum that the last leaves. Register 0 holds 1 at the start.
    steps: Vec<Step>,
    live: Vec<u32>,
    registers: usize,
    /// Whether no row after the first few has more than two summands, or the constant as one.
    pub has_three_terms: bool,
}

impl Program {
    /// Its linear recurrence, if it is one that keeps some values. Horner's rule keeps none, and gains nothing.
    pub(super) fn recurrence(&self) -> Option<&Recurrence> {
        let may_pay = || {
            self.slots > 0
                && (LEAST_DEGREE..=self.length as u64).contains(&self.shape().degree_bound)
        };
        let fits = || {
            Limits::inherited().memory.is_none_or(|room| room >= TRACING_BYTES * self.length as u64)
        };
        let make =
            || Recurrence::new(&(may_pay() && fits()).then(|| self.linear_rows(Complex64::ONE))??);
        self.recurrence.get_or_init(|| make().inspect(|it| Claim::of(it.bytes()).keep())).as_ref()
    }
}

impl Recurrence {
    /// It is `None` if a constant is out of range.
    fn new(rows: &Rows<Complex64>) -> Option<Self> {
        let mut last_use = vec![0; rows.len()];
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|summand| last_use[summand.value] = index);
        }
        let (mut steps, mut all_live, mut bits) = (Vec::new(), Vec::new(), 0.0);
        // For each register, the row after which it is free.
        let (mut places, mut ends, mut free) = (vec![0; rows.len()], vec![last_use[0]], Vec::new());
        for (index, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            checkpoint(50);
            let mut change = 0.0f64;
            for summand in row {
                let (Affine { slope, offset }, place) = (&summand.factor, places[summand.value]);
                let (alpha, beta) = (slope.unwrap_or_default(), offset.unwrap_or_default());
                let size = alpha.l1_norm() + beta.l1_norm();
                if !size.is_finite() {
                    return None;
                }
                steps.push(match slope {
                    Some(_) => Step::AddAffine(place, [alpha, beta]),
                    None => Step::Add(place, beta),
                });
                let own = if size > 0.0 { size.exponent().abs() } else { 0.0 };
                change = change.max(own + if slope.is_some() { VARIABLE_BITS } else { 0.0 });
                free.extend((last_use[summand.value] == index).then_some(place));
            }
            if index + 1 == rows.len() {
                break;
            }
            places[index] = free.pop().unwrap_or(ends.len() as u32);
            ends.resize(ends.len().max(places[index] as usize + 1), 0);
            ends[places[index] as usize] = last_use[index];
            steps.push(Step::Store(places[index]));
            // Only a product with x or with an extreme constant changes much.
            bits += change;
            if bits > SCALING_BITS {
                let start = all_live.len() as u32;
                all_live
                    .extend((0..ends.len() as u32).filter(|&place| ends[place as usize] > index));
                steps.push(Step::Scale(start, all_live.len() as u32));
                bits = 0.0;
            }
            // With so many values at once, the scaling would cost more than it saves.
            if all_live.len() > 4 * steps.len() {
                return None;
            }
        }
        let mut later = rows.iter().filter(|row| !row.is_empty()).skip(8);
        let has_three_terms = later.all(|row| row.len() <= 2 && row[0].value > 0);
        Some(Self { steps, live: all_live, registers: ends.len(), has_three_terms })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.live[..])
    }

    /// The ratio, or NaN where the range of `f64` may have been left.
    #[inline(always)]
    fn ratio<L: Lanes>(&self, z: Complex<L>, registers: &mut [Dual<Complex<L>>]) -> Complex<L> {
        let zero = z.lift(Complex64::ZERO);
        let (mut value, mut slope, mut least) = (zero, zero, z.re.splat(1.0));
        registers[0] = Dual { value: z.lift(Complex64::ONE), slope: zero };
        for step in &self.steps {
            match *step {
                Step::Add(place, factor) => {
                    let source = &registers[place as usize];
                    value = add_multiple(&value, factor, &source.value);
                    slope = add_multiple(&slope, factor, &source.slope);
                }
                Step::AddAffine(place, [alpha, beta]) => {
                    let (source, factor) =
                        (&registers[place as usize], add_multiple(&z.lift(beta), alpha, &z));
                    slope = source
                        .slope
                        .times_plus(&factor, &add_multiple(&slope, alpha, &source.value));
                    value = source.value.times_plus(&factor, &value);
                }
                Step::Store(place) => {
                    registers[place as usize] = Dual { value, slope };
                    (value, slope) = (zero, zero);
                }
                Step::Scale(start, end) => {
                    let live = &self.live[start as usize..end as usize];
                    let (mut largest, mut smallest) = (zero.re, z.re.splat(f64::INFINITY));
                    for &place in live {
                        let register = &registers[place as usize];
                        let size = register.value.taxicab() + register.slope.taxicab();
                        (largest, smallest) = (largest.at_least(size), smallest.at_most(size));
                    }
                    let power = largest.inverse_binade();
                    least = least.at_most(smallest.at_most(smallest * power));
                    for &place in live {
                        let register = &mut registers[place as usize];
                        *register = Dual {
                            value: register.value.scaled(power),
                            slope: register.slope.scaled(power),
                        };
                    }
                }
            }
        }
        let least = least.at_most(slope.taxicab());
        choose(z.re.splat(LEAST_SHARE), least, &value.over(&slope), &z.lift(f64::NAN.into()))
    }
}

/// `sum` + `factor`·z, with half the products if the factor is real.
#[inline(always)]
fn add_multiple<L: Lanes>(sum: &Complex<L>, factor: Complex64, z: &Complex<L>) -> Complex<L> {
    if factor.im != 0.0 {
        return z.times_plus(&z.lift(factor), sum);
    }
    let factor = z.re.splat(factor.re);
    Complex::new(z.re.multiply_add(factor, sum.re), z.im.multiply_add(factor, sum.im))
}

pub(super) struct RecurrenceRatios<'a> {
    pub recurrence: &'a Recurrence,
    pub points: &'a [Complex64],
    pub ratios: &'a mut [Complex64],
}

impl Kernel for RecurrenceRatios<'_> {
    type Output = ();
    const INTERLEAVE: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { recurrence, points, ratios } = self;
        let origin = Complex::new(zero, zero);
        let mut registers = vec![Dual { value: origin, slope: origin }; recurrence.registers];
        for (points, ratios) in points.chunks(L::WIDTH).zip(ratios.chunks_mut(L::WIDTH)) {
            checkpoint(4 * recurrence.steps.len() as u64);
            store_complex(&recurrence.ratio(load_complex(&zero, points), &mut registers), ratios);
        }
    }
}
