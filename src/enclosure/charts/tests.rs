//! Each bound of the charts against plain sums in 400 bits, on every back end.

use super::*;
use crate::arithmetic::scalar::tests::seeded;
use crate::arithmetic::{
    Algebra, Backend, BigFloat, ComplexOps, Precision, Scalar, Wide, converted, power_of,
};
use crate::enclosure::{Number, Polynomial, StepBounds};
use crate::support::{Limits, Meter, Workers};
use num_complex::Complex;
use proptest::prelude::*;
use std::f64::consts::TAU;

pub(super) type Big = Complex<BigFloat>;

pub(super) fn big<T: Scalar>(z: Complex<T>) -> Big {
    converted(&z, Precision::new(400))
}

pub(super) fn modulus(z: &Big) -> f64 {
    z.norm_squared().sqrt().to_f64()
}

pub(super) fn power(z: &Big, exponent: i64) -> Big {
    let one = big(Complex64::ONE);
    let power = if exponent == 0 { one.clone() } else { power_of(z, exponent.unsigned_abs()) };
    if exponent < 0 { one.over(&power) } else { power }
}

/// exp(2πi/`order`), by Newton's method on its equation. The tables halve angles instead.
pub(super) fn unit_root(order: usize) -> Big {
    let (one, count) = (big(Complex64::ONE), big(Complex64::from(order as f64)));
    (0..4).fold(big(Complex64::cis(TAU / order as f64)), |z, _| {
        let top = power(&z, order as i64);
        z.minus(&top.minus(&one).times(&z).over(&top.times(&count)))
    })
}

fn on_each_backend(job: impl Fn(Resources)) {
    let meter = Meter::start(Limits::default());
    for backend in Backend::available() {
        job(Resources { backend, workers: Workers::ONE, meter: &meter });
    }
}

pub(super) fn horner(coefficients: impl DoubleEndedIterator<Item = Big>, z: &Big) -> (Big, Big) {
    let zero = big(Complex64::ZERO);
    coefficients.rev().fold((zero.clone(), zero), |(value, slope), a| {
        (value.times_plus(z, &a), slope.times_plus(z, &value))
    })
}

#[test]
fn unit_roots_and_logarithms_keep_their_bounds() {
    let (order, roots) = (1 << 11, UnitRoots::new(1 << 11));
    let (root, mut exact) = (unit_root(order), big(Complex64::ONE));
    for index in 0..order {
        assert!(modulus(&big(roots.get(index, order)).minus(&exact)) <= 5.0 * power_of_two(-103));
        exact = exact.times(&root);
    }
    for value in [1.0, 0.75, 1.0 + f64::EPSILON, 1.0 - f64::EPSILON, 3.0, 1e-300, 1.7e308] {
        assert!((powers::log2(value.into()) - value.log2()).abs() <= power_of_two(-35));
    }
}

/// The largest error of a transform of the inputs, as a share of its bound.
fn fft_strain<T: Vectorized>(inputs: &[Complex64]) -> f64 {
    let (length, worst) = (inputs.len(), std::cell::Cell::new(0.0f64));
    // Dividing by 3 fills all digits.
    let third = |x: f64| T::from_f64(x, 0).over(&T::from_f64(3.0, 0));
    let inputs: Vec<_> = inputs.iter().map(|z| Complex::new(third(z.re), third(z.im))).collect();
    let size: f64 = inputs.iter().map(|&z| modulus(&big(z))).sum();
    let (bound, root) =
        (fft::roundings(length) * inputs[0].re.roundoff() * size, unit_root(length));
    let outputs = [0, 1, 3, length / 2 + 1, length - 1]
        .map(|k| (k, horner(inputs.iter().map(|&z| big(z)), &power(&root, k as i64)).0));
    on_each_backend(|resources| {
        let mut rows: Vec<T> =
            inputs.iter().flat_map(|z| [[z.re; GRAIN], [z.im; GRAIN]]).flatten().collect();
        fft::transform(&mut rows, 2 * GRAIN, &UnitRoots::new(2 * length), resources).unwrap();
        for (k, exact) in &outputs {
            let row = &rows[2 * GRAIN * (k.reverse_bits() >> (usize::BITS - length.ilog2()))..];
            for column in 0..GRAIN {
                let error =
                    modulus(&big(Complex::new(row[column], row[GRAIN + column])).minus(exact));
                assert!(error <= bound, "{error:e} against {bound:e}");
                worst.set(worst.get().max(error / bound));
            }
        }
    });
    worst.get()
}

#[test]
fn the_bound_of_the_fft_holds_where_all_errors_pull_one_way() {
    let mut worst = 0.0f64;
    for length in [8, 16, 32, 128, 512] {
        // A pure tone adds up in one output, and a spike meets a root of unity in every pass.
        let tone = |k: usize| move |n: usize| Complex64::cis(-TAU * (k * n) as f64 / length as f64);
        let spike = |n: usize| Complex64::new(1.0, 0.7) * f64::from(u8::from(n == length - 1));
        let ragged = |n: usize| tone(3)(n) * (-f64::from(n as u8 % 7) * 9.0).exp2();
        let kinds: [&dyn Fn(usize) -> Complex64; 5] =
            [&tone(0), &tone(3), &tone(length - 1), &spike, &ragged];
        for kind in kinds {
            let inputs: Vec<_> = (0..length).map(kind).collect();
            worst = worst.max(fft_strain::<f64>(&inputs));
            fft_strain::<DoubleDouble>(&inputs);
        }
    }
    assert!(worst > 0.02, "the inputs do not strain it: {worst}");
}

/// Checks the model of a chart at w, and the bound on the step there. Returns the error of the model as a
/// share of its bound, and whether the step had a bound.
fn check_chart<T: Vectorized>(
    texts: &[Complex<String>],
    layout: &Layout,
    (chart, w): (usize, Complex64),
) -> (f64, bool) {
    let polynomial = Polynomial::from_ascending(texts).unwrap();
    let (factor, roots) = (DenseFactor::new(&polynomial, 1), UnitRoots::new(layout.count));
    let part = |text: &str| Number::parse(text).unwrap().to_big(400);
    let coefficients = || texts.iter().map(|a| Complex::new(part(&a.re), part(&a.im)));
    let center = big(layout.center).times(&power(&unit_root(layout.count), chart as i64));
    let (band, _, scale) = fill::normalization(&factor, layout);
    let gamma = power(&center, -(band.start as i64)).scaled(Wide::new(1.0, -scale as i64));
    // q and its derivative by z.
    let q = |z: &Big| {
        let ((value, slope), pivot) = (horner(coefficients(), z), layout.pivot as i64);
        let weight = gamma.times(&power(&z.over(&center), -pivot));
        let drift = value.times(&big(Complex64::from(pivot as f64))).over(z);
        (value.times(&weight), slope.minus(&drift).times(&weight))
    };
    let exact_point =
        center.times_plus(&big(w).times(&big(Complex64::from(layout.reach))), &center);
    let point: Complex<T> = converted(&exact_point, Precision::DOUBLE_DOUBLE);
    let radius = 1e-3 * layout.reach * layout.center.norm();
    let (exact, value) = (q(&exact_point).0, modulus(&q(&big(point)).0));
    let edge = |k: u8| {
        big(point).plus(&big(Complex64::from_polar(radius * 0.999_999, f64::from(k) * TAU / 3.0)))
    };
    let least_slope = (0..3)
        .map(|k| q(&edge(k)).1.norm_squared().sqrt().to_wide())
        .reduce(|a, b| if a < b { a } else { b });

    let outcome = std::cell::Cell::new((0.0, false));
    on_each_backend(|resources| {
        let charts =
            Charts::<T>::new(&factor, (layout.clone(), &roots), resources, Vec::new()).unwrap();
        let (re, im) = charts.row(layout.reversed(chart)).split_at(layout.orders);
        let model = || re.iter().zip(im).map(|(&re, &im)| big(Complex::new(re, im)));
        let error = modulus(&horner(model(), &big(w)).0.minus(&exact));
        let bound = charts.errors.iter().rev().fold(0.0, |sum, error| sum * w.norm() + error);
        assert!(error <= bound, "{error:e} against {bound:e}");
        let step = charts.step_bounds(&[point], &[radius]).unwrap()[0];
        // Only the nearest chart is known to have been asked.
        if step.is_finite() && w.norm() * layout.reach < 2.0 / layout.count as f64 {
            assert!(Wide::from(value) / least_slope.unwrap() <= step.into());
        }
        outcome.set((error / bound, step.is_finite()));
    });
    outcome.get()
}

/// Coefficients as decimal text, whose terms are about equal where |z| = 10^`tens`.
fn coefficients(tens: i32) -> impl Strategy<Value = Vec<Complex<String>>> {
    let part = prop_oneof![3 => -99_999..99_999, 2 => Just(0), 1 => Just(77_777)];
    let term = (part.clone(), part, prop_oneof![4 => Just(0), 1 => -60..3]);
    (prop::collection::vec(term, 2..150), any::<bool>()).prop_map(move |(terms, is_real)| {
        let last = terms.len() - 1;
        let text = |(j, &(re, im, size)): (usize, &(i32, i32, i32))| {
            let (re, exponent) =
                (if re == 0 && j % last == 0 { 1 } else { re }, size - tens * j as i32);
            Complex::new(
                format!("{re}e{exponent}"),
                format!("{}e{exponent}", if is_real { 0 } else { im }),
            )
        };
        terms.iter().enumerate().map(text).collect()
    })
}

pub(super) fn case() -> impl Strategy<Value = (Vec<Complex<String>>, Layout, (usize, Complex64))> {
    let tens = prop_oneof![2 => Just(0), 1 => -300..300];
    let shape = (3..7u32, -9.0..-2.01f64, 1..7usize, -0.3..0.3f64, 0.0..TAU);
    let shares = [0.0..1.0f64, -2.0..1.0, -2.0..1.0, 0.0..1.0, 0.0..1.0, 0.0..1.0];
    (tens.prop_flat_map(|tens| (Just(tens), coefficients(tens))), shape, shares).prop_map(
        |((tens, texts), (doublings, log_reach, grains, log_size, angle), shares)| {
            let [pivot, below, above, chart, size, turn] = shares;
            let (length, count) = (texts.len() as f64, 1 << doublings);
            let pivot = (pivot * length) as usize;
            // Two in three ends of the band are those of the list.
            let start = (below * pivot as f64) as usize;
            let end = texts.len() - (above * (texts.len() - 1 - pivot) as f64) as usize;
            let center = Complex64::from_polar(10f64.powi(tens) * log_size.exp(), angle);
            let (reach, orders) = (log_reach.exp2(), grains * GRAIN);
            let layout = Layout { center, count, reach, pivot, band: start..end, orders };
            let w = Complex64::from_polar(size.sqrt(), turn * TAU);
            (texts, layout, ((chart * count as f64) as usize, w))
        },
    )
}

#[test]
fn each_chart_holds_the_exact_value_whatever_its_layout() {
    let (worst, bounded) = (std::cell::Cell::new(0.0f64), std::cell::Cell::new(0));
    proptest!(seeded(150), |((texts, layout, place) in case())| {
        for (share, is_bounded) in
            [check_chart::<f64>(&texts, &layout, place), check_chart::<DoubleDouble>(&texts, &layout, place)]
        {
            worst.set(worst.get().max(share));
            bounded.set(bounded.get() + u32::from(is_bounded));
        }
    });
    assert!(
        worst.get() > 0.3 && bounded.get() > 100,
        "the bounds are too loose: {worst:?}, {bounded:?}"
    );
}

/// In each case one term of the bound on the model outweighs the others, and the error all but meets it.
#[test]
fn each_error_of_a_model_is_bounded_where_it_dominates() {
    let check = |terms: &[(usize, &str)], (center, reach, w): (f64, f64, f64), pivot, band| {
        let mut texts =
            vec![Complex::new("0".to_owned(), "0".to_owned()); terms[terms.len() - 1].0 + 1];
        terms
            .iter()
            .for_each(|&(power, text)| texts[power] = Complex::new(text.into(), text.into()));
        let layout = Layout { center: center.into(), count: 8, reach, pivot, band, orders: 8 };
        check_chart::<f64>(&texts, &layout, (0, w.into())).0
    };
    let small = (1..=80).map(|fold| (8 * fold, "1.1e-16"));
    let shares = [
        // Terms above and below the band, and one at the end of a block whose start is negligible.
        check(&[(0, "1"), (20, "1.99")], (1.0, 0.2, 1.0), 0, 0..1),
        check(&[(0, "1.99"), (20, "1")], (1.0, 0.2, -1.0), 20, 20..21),
        check(&[(0, "1"), (124, "1e-149")], (16.0, 0.001, 1.0), 0, 0..1),
        // The orders that are left out, and a term for which they fall too slowly.
        check(&[(0, "1"), (25, "1")], (1.0, 0.2, -1.0), 25, 0..26),
        check(&[(0, "1"), (60, "1")], (1.0, 0.2, -1.0), 60, 0..61),
        // Each of these is lost in the sum of its row.
        check(&Vec::from_iter([(0, "1")].into_iter().chain(small)), (1.0, 1e-9, 0.0), 0, 0..641),
    ];
    assert!(shares.iter().all(|&share| share > 0.2), "{shares:?}");
}

/// Charts about the roots of unity that all have this real model, and these errors by their orders.
fn with_model<T: Vectorized>((model, errors): (&[f64], &[(usize, f64)]), job: impl Fn(&Charts<T>)) {
    let (count, roots) = (64, UnitRoots::new(64));
    let layout = Layout {
        center: Complex64::ONE,
        count,
        reach: 1.0 / 32.0,
        pivot: 0,
        band: 0..1,
        orders: GRAIN,
    };
    let row = (0..2 * GRAIN).map(|order| T::from_f64(*model.get(order).unwrap_or(&0.0), 0));
    let mut bounds = vec![0.0; GRAIN + 1];
    errors.iter().for_each(|&(order, error)| bounds[order] = error);
    on_each_backend(|resources| {
        let (layout, rows) = (layout.clone(), Vec::from_iter(row.clone()).repeat(count));
        job(&Charts {
            layout,
            roots: &roots,
            resources,
            multiplicity: 1,
            rows,
            errors: bounds.clone(),
        })
    });
}

/// Each case has a function within the errors of the model, whose step is known.
#[test]
fn a_step_is_bounded_for_the_worst_function_that_a_model_allows() {
    let check = |model: &[f64], errors: &[(usize, f64)], (w, radius): (f64, f64), step: f64| {
        with_model::<f64>((model, errors), |charts| {
            let bound =
                32.0 * charts.step_bounds(&[(1.0 + w / 32.0).into()], &[radius / 32.0]).unwrap()[0];
            assert!(step <= bound && bound <= 64.0 * step, "{model:?}: {bound:e} against {step:e}");
        })
    };
    // w + 0.01, w − 0.5 + 0.01·w⁸, and w − 2 − 0.05·w⁸.
    check(&[0.0, 1.0], &[(0, 0.01)], (0.0, 0.0), 0.01);
    check(&[-0.5, 1.0], &[(8, 0.01)], (0.5, 0.0), 0.01 / 256.0 / 1.001);
    check(&[-2.0, 1.0], &[(8, 0.05)], (0.875, 0.0), 1.125 / (1.0 - 0.4 * 0.875f64.powi(7)));
    // The slope is least on the edge of the disk.
    check(&[1.0, 1.0, 1.0], &[], (0.0, 0.25), 2.0);
    check(&[1.0, 1.0, 0.0, 0.0, 0.5], &[], (0.0, 0.5), 4.0 / 3.0);
    // Both coefficients were rounded.
    check(&[-0.875, 1.0], &[], (0.875, 0.0), 1.75 * power_of_two(-53));
    // Nothing is known beyond the chart.
    check(&[0.0, 1.0], &[(0, 0.01)], (1.125, 0.0), f64::INFINITY);
    check(&[0.0, 1.0], &[(0, 0.01)], (0.5, 0.625), f64::INFINITY);
}

/// At a rounded center, the coordinate is nothing but error.
#[test]
fn a_step_counts_the_rounding_of_the_coordinate() {
    let root = unit_root(64);
    with_model::<DoubleDouble>((&[0.0, 1.0], &[]), |charts| {
        for index in 0..64 {
            let point = charts.roots.get(index, 64);
            let distance = modulus(&big(point).minus(&power(&root, index as i64)));
            assert!(distance <= charts.step_bounds(&[point], &[0.0]).unwrap()[0]);
        }
    });
}
