//! Enclosures that remember how the errors of different values are related, and that cannot overflow.
//!
//! A ball forgets that relation, so along a recurrence its radius grows far faster than the error. Here each
//! error is a linear form in N symbols ε with |ε| ≤ 1: one for the variable, and one for each step. With G the
//! matrix of those forms, a Hermitian C ⪰ G·Gᴴ is kept over the registers. So the error of register w is at
//! most √(N·C_ww). Each register has an exponent of its own, and its row of G is scaled with it.
//!
//! Below, u is 2^-53, L is the number of registers, and a step w = ab + c has the computed centers a, b and c. Its
//! error is e_w = ℓ_a·e_a + ℓ_b·e_b + e_c + η·ε, with a new symbol ε, where ℓ_a and ℓ_b are b and a rounded to 53 bits.
//! The number η covers all that the other terms leave out: the rounding error of the center, the product of the radii,
//! 2u times the bound on each linear term, and the whole linear term of an operand that is a constant. The radius of w
//! is the smaller of √(N·C_ww), which holds by the Cauchy–Schwarz inequality, and the radius that a ball would have.
//!
//! # Rounding
//! In exact arithmetic, a step would replace row and column w of C by v_k = Σ ℓ_j·C_jk, and C_ww by
//! Σ conj(ℓ_j)·v_j + η². These sums are over the three operands, with ℓ_c = 1. Let S = Σ |ℓ_j|·√C_jj, over the same.
//!
//! 1. The real and the imaginary part of v_k are each a sum of six products, and |C_jk| ≤ √(C_jj·C_kk). So v_k errs by
//!    at most κ·S·√C_kk, with κ = 9u > 6√2·u.
//! 2. The diagonal entry C_ww errs by at most κS² through v, and by 7u·S² more through its own sum.
//! 3. For any vector x, 2·κ·S·√C_kk·|x_w|·|x_k| ≤ κ·(S²·|x_w|² + C_kk·|x_k|²). So C − G·Gᴴ stays positive semidefinite
//!    if C_ww grows by (κL + 32u)·S², and every other diagonal entry by the factor 1 + 16u, which also covers its own
//!    rounding.
//! 4. S² is at most 3·Σ |ℓ_j|²·C_jj. The code takes the factor 4.
//!
//! # Overflow and underflow
//! After each step the center, the radius, and the row and column of C are multiplied by a power of two that brings the
//! center and the radius below 4. The smaller term of a sum is shifted down by at most 450 bits, and each step adds
//! 2^-400 to η. That covers a shift that was cut short, and all underflow in centers. In multiple precision nothing is
//! shifted, since radii and C have 40-bit exponents there.
//!
//! Underflow in C adds an error δ < 2^-1070 to an entry v_k, however small S is. Now 2δ·|x_w|·|x_k| is at most
//! 2^-900·|x_k|² + 2^900·δ²·|x_w|², so both diagonal entries need slack. The term 2^-400 keeps each C_kk that is in use
//! above 2^-830, and so the spare part of its factor in item 3 covers the first. The allowance in C_ww cannot cover the
//! second, nor underflow in C_ww itself, since S² may underflow too. The slack in η² does: η² is at least 2^-800, and
//! it is rounded up by more than its roundings need, which leaves over 2^-853. The same two slacks cover underflow when
//! the new row is scaled.

use super::tape::{Source, Step, Tape};
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Lanes, ROUNDOFF, Real, Size, Wide, WithConstants, checkpoint,
    power_of_two,
};
use num_complex::{Complex, Complex64};

/// The exponent of zero: so low that zero never absorbs the other term of a sum.
const ZERO_EXPONENT: f64 = -power_of_two(49);
/// Exponents are integers held in `f64`. Beyond this size their sums would no longer be exact.
const MAX_EXPONENT: f64 = power_of_two(51);
/// The smaller term of a sum is shifted down by no more than this.
const MAX_SHIFT: f64 = 450.0;
/// Added to the error of each mantissa. Terms stay below 2^9, so it covers a shift that was cut short, and
/// underflow. Its square is a normal number.
const FLOOR: f64 = power_of_two(-400);
/// A computed entry C_wk errs by at most this times S·√C_kk, where S = Σ|ℓ_j|·√C_jj over the operands.
const ROW_ERROR: f64 = 9.0 * ROUNDOFF;
/// The computed C_ww errs by at most half of this times S².
const DIAGONAL_ERROR: f64 = 32.0 * ROUNDOFF;
/// Makes room in the other diagonal entries for `ROW_ERROR`, for underflow, and for its own rounding.
const INFLATION: f64 = 1.0 + 16.0 * ROUNDOFF;
/// One checkpoint stands for so many steps.
const CHECKED_STEPS: u32 = 1024;

/// A size that can be split into a mantissa and an exponent. `Wide` has range enough, and is left whole.
pub(super) trait Binade: Size {
    /// The exponent of a non-negative number.
    fn binade(self) -> Self;
    /// Two to the power of an integer within ±1022.
    fn two_to(self) -> Self;
}

impl<L: Lanes> Binade for L {
    #[inline(always)]
    fn binade(self) -> Self {
        self.exponent()
    }
    #[inline(always)]
    fn two_to(self) -> Self {
        self.power_of_two()
    }
}

impl Binade for Wide {
    fn binade(self) -> Self {
        0.0.into()
    }
    fn two_to(self) -> Self {
        1.0.into()
    }
}

/// A ball times two to the `exponent`.
#[derive(Clone)]
pub(super) struct Register<R: Real> {
    pub ball: Ball<R>,
    pub exponent: R::Size,
    /// An upper bound on the modulus of the center, short by at most four roundings.
    pub modulus: R::Size,
}

impl<R: Real<Size: Binade>> Register<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn floor(like: &R) -> R::Size {
        if R::IS_HEAVY { like.underflow() } else { like.size().constant(FLOOR) }
    }

    /// The same number with parts and a radius below 4, and the factor that made them so. It is NaN if
    /// the exponent is out of range. The radius must be positive, and cover underflow in the center.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn normalized(ball: Ball<R>, exponent: R::Size) -> (Self, R::Size) {
        let shift =
            ball.center.re.size().at_least(ball.center.im.size()).at_least(ball.radius).binade();
        let exponent = exponent + shift;
        let (limit, nan) = (shift.constant(MAX_EXPONENT), shift.constant(f64::NAN));
        let power = exponent.size().if_below(limit, (-shift).two_to(), nan);
        let center = if R::IS_HEAVY { ball.center } else { ball.center.scaled(power) };
        let modulus = center.modulus_above();
        (Self { ball: Ball { center, radius: ball.radius * power }, exponent, modulus }, power)
    }

    /// A register that holds the ball.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(ball: Ball<R>) -> Self {
        let (zero, extent) = (ball.radius.constant(0.0), ball.center.taxicab() + ball.radius);
        let exponent = zero.if_below(extent, zero, zero.constant(ZERO_EXPONENT));
        let mut register = Self::normalized(ball, exponent).0;
        register.ball.radius =
            (register.ball.radius + Self::floor(&register.ball.center.re)).rounded_up();
        register
    }

    /// An upper bound on |x/y| for x in `self` and y in `divisor`, or a number that is not finite.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn quotient_above(&self, divisor: &Self) -> R::Size {
        // Where two factors fall short of a large power, the bound overflows: the mantissas are near 1.
        let limit = self.exponent.constant(1022.0);
        let within = |x: R::Size| x.at_least(-limit).at_most(limit);
        let exponent = self.exponent - divisor.exponent;
        let first = within(exponent);
        let bound = self.ball.quotient_above(&divisor.ball) * first.two_to();
        (bound * within(exponent - first).two_to() + self.ball.center.re.underflow()).rounded_up()
    }
}

/// The registers of one evaluation, and the bound C on their covariance. It can serve for many.
pub(super) struct Machine<R: Real> {
    /// Whether C is kept. Without it, this is ball arithmetic with exponents.
    is_correlated: bool,
    registers: Vec<Register<R>>,
    /// C, row by row. Writing its columns would miss the cache, so a row is completed when it is read.
    matrix: Vec<Complex<R::Size>>,
    diagonal: Vec<R::Size>,
    /// For each register, the number of symbols when it was last written.
    written: Vec<u32>,
    /// And when its row was last complete.
    completed: Vec<u32>,
    /// The row that is being computed.
    row: Vec<Complex<R::Size>>,
}

impl<R: Real<Size: Binade>> Machine<R> {
    pub fn new(is_correlated: bool) -> Self {
        let (diagonal, written, completed) = Default::default();
        Self {
            is_correlated,
            registers: Vec::new(),
            matrix: Vec::new(),
            diagonal,
            written,
            completed,
            row: Vec::new(),
        }
    }

    /// A register that holds the result of the tape for every point of `z`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn run(&mut self, tape: &Tape, z: Ball<R>) -> Register<R> {
        let (zero, count) = (z.radius.constant(0.0), tape.registers);
        let variable = Register::new(z.clone());
        if self.is_correlated {
            reset(&mut self.matrix, count * count, Complex::new(zero, zero));
            reset(&mut self.row, count, Complex::new(zero, zero));
            reset(&mut self.diagonal, count, zero);
            reset(&mut self.written, count, 0);
            reset(&mut self.completed, count, 0);
            self.diagonal[0] = (variable.ball.radius * variable.ball.radius).rounded_up();
        }
        // The three registers at the end take the operands that are constants.
        reset(&mut self.registers, count + 3, variable);
        let units = [Register::new(z.lift(Complex64::ZERO)), Register::new(z.lift(Complex64::ONE))];
        let mut target = 0;
        for (symbols, step) in (2u32..).zip(&tape.steps) {
            if symbols % CHECKED_STEPS == 0 {
                checkpoint(u64::from(CHECKED_STEPS) * (50 + 4 * self.row.len() as u64));
            }
            let mut places = [0; 3];
            for (k, &source) in step.operands.iter().enumerate() {
                places[k] = count + k;
                let ball = match source {
                    Source::Register(place) => {
                        places[k] = place as usize;
                        continue;
                    }
                    Source::Zero | Source::One => {
                        self.registers[count + k] =
                            units[usize::from(source == Source::One)].clone();
                        continue;
                    }
                    Source::Constant(index) => z.lift(tape.constants[index as usize]),
                    Source::Exact(index) => z.lift_exact(&tape.exact[index as usize]),
                };
                self.registers[count + k] = Register::new(ball);
            }
            target = step.target as usize;
            self.registers[target] = self.step(step, places, symbols);
        }
        self.registers[target].clone()
    }

    /// The result of a step on the registers at `places`. With it there are so many `symbols`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn step(&mut self, step: &Step, places: [usize; 3], symbols: u32) -> Register<R> {
        let (a, b, c) =
            (&self.registers[places[0]], &self.registers[places[1]], &self.registers[places[2]]);
        let like = a.exponent;
        let product_exponent = a.exponent + b.exponent;
        let exponent = product_exponent.at_least(c.exponent).at_least(like.constant(ZERO_EXPONENT));
        let least = like.constant(-MAX_SHIFT);
        let scale_a =
            (product_exponent - exponent).at_least(least).two_to().by(step.factors[0].into());
        let scale_c = (c.exponent - exponent).at_least(least).two_to().by(step.factors[1].into());
        let (center_a, center_c) = (a.ball.center.scaled(scale_a), c.ball.center.scaled(scale_c));
        let center = center_a.times_plus(&b.ball.center, &center_c);

        // The error is b·e_a + a·e_b + e_c, plus at most `own`: its rounding as in `Ball`, and e_a·e_b.
        let (size_a, radius_a) = (a.modulus * scale_a.size(), a.ball.radius * scale_a.size());
        let roundings = size_a.doubled().times_plus(&b.modulus, &center_c.taxicab()).doubled();
        let own = radius_a.times_plus(&b.ball.radius, &Register::floor(&center.re));
        let own = center.re.roundoff().times_plus(&roundings, &own);
        let linear = [b.modulus * radius_a, size_a * b.ball.radius, c.ball.radius * scale_c.size()];
        let radius = (own + linear[0] + linear[1] + linear[2]).rounded_up();
        if !self.is_correlated {
            return Register::normalized(Ball { center, radius }, exponent).0;
        }

        let factors = [
            rough(&b.ball.center).times_real(&scale_a),
            rough(&center_a),
            Complex::new(scale_c, like.constant(0.0)),
        ];
        for place in places {
            if place < self.row.len() {
                self.complete_row(place, symbols - 1);
            }
        }
        let variance = self.new_row(places, factors, linear, own);
        let radius = radius.at_most(variance.by(symbols.into()).square_root().rounded_up());
        let (register, power) = Register::normalized(Ball { center, radius }, exponent);
        self.store_row(step.target as usize, variance, power, symbols);
        register
    }

    /// Copies into row j what the rows of newer values say of it.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn complete_row(&mut self, j: usize, symbols: u32) {
        let (count, since) = (self.row.len(), self.completed[j]);
        for (k, &written) in self.written.iter().enumerate() {
            if written > since {
                self.matrix[j * count + k] = self.matrix[k * count + j].mirrored();
            }
        }
        self.matrix[j * count + j] = Complex::new(self.diagonal[j], self.diagonal[j].constant(0.0));
        self.completed[j] = symbols;
    }

    /// Computes the row of C for the error Σ `factors[j]`·e_j + η·ε, and returns its diagonal entry.
    /// `linear[j]` bounds term j of that sum.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new_row(
        &mut self,
        places: [usize; 3],
        factors: [Complex<R::Size>; 3],
        linear: [R::Size; 3],
        own: R::Size,
    ) -> R::Size {
        let (count, zero) = (self.row.len(), own.constant(0.0));
        let (mut eta, mut squares, mut variance) = (own, zero, zero);
        self.row.fill(Complex::new(zero, zero));
        for j in 0..3 {
            // The error of a constant has no symbol. That of a register is missed by the rounding of its factor.
            if places[j] >= count {
                eta = eta + linear[j];
                continue;
            }
            eta = eta + linear[j].by(2.0 * ROUNDOFF);
            let old = &self.matrix[places[j] * count..][..count];
            squares = factors[j].norm_squared().times_plus(&old[places[j]].re, &squares);
            for (new, old) in self.row.iter_mut().zip(old) {
                *new = factors[j].times_plus(old, new);
            }
        }
        for j in 0..3 {
            if let Some(entry) = self.row.get(places[j]) {
                variance = entry.re.times_plus(&factors[j].re, &variance);
                variance = entry.im.times_plus(&factors[j].im, &variance);
            }
        }
        // S² is at most three times `squares`. The fourth covers its rounding.
        let allowance = squares.by(4.0 * (ROW_ERROR * count as f64 + DIAGONAL_ERROR));
        let eta = eta.rounded_up();
        (variance.size() + allowance + eta * eta).rounded_up()
    }

    /// Puts the new row in C, for a value that was multiplied by `power`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn store_row(&mut self, target: usize, variance: R::Size, power: R::Size, symbols: u32) {
        let stored = &mut self.matrix[target * self.row.len()..];
        for ((stored, entry), diagonal) in stored.iter_mut().zip(&self.row).zip(&mut self.diagonal)
        {
            *stored = entry.times_real(&power);
            *diagonal = diagonal.by(INFLATION);
        }
        self.diagonal[target] = variance * power * power;
        (self.written[target], self.completed[target]) = (symbols, symbols);
    }
}

/// Each part to a relative 2^-53.
#[cfg_attr(not(unoptimized), inline(always))]
fn rough<R: Real>(z: &Complex<R>) -> Complex<R::Size> {
    Complex::new(z.re.signed_size(), z.im.signed_size())
}

#[inline(never)]
fn reset<T: Clone>(list: &mut Vec<T>, length: usize, value: T) {
    list.clear();
    list.resize(length, value);
}
