//! Fixed point and precise charts against plain sums in 400 bits.

use super::super::fill::usable_band;
use super::super::tests::{Big, big, case, horner, modulus, power, unit_root};
use super::*;
use crate::arithmetic::scalar::tests::seeded;
use crate::arithmetic::{Algebra, Backend, nearest};
use crate::enclosure::{Number, Polynomial, StepBounds};
use crate::support::{Limits, Meter, Workers};
use num_complex::Complex64;
use proptest::prelude::*;
use std::cell::Cell;
use std::f64::consts::TAU;

fn size(z: &Big) -> Wide {
    z.norm_squared().sqrt().to_wide()
}

/// Numbers below 1/2 whose digits are often at the ends of their range.
fn digits(length: usize) -> impl Strategy<Value = Vec<Digit>> {
    let half = 1i64 << (DIGIT_BITS - 1);
    let part = move || prop_oneof![-half..half, Just(half), Just(-half), Just(0)];
    prop::collection::vec([part(), part()], length).prop_map(|mut digits| {
        digits[0] = digits[0].map(|part| part / 2);
        digits
    })
}

#[test]
fn each_operation_in_fixed_point_keeps_its_bound() {
    let operands = (1..6usize).prop_flat_map(|length| (digits(length), digits(length)));
    proptest!(seeded(400), |((a, b) in operands, factor in -1i64 << 59..1 << 59, down in 0..330u64)| {
        let (exact, length) = (|a: &[Digit]| big(fixed::to_big(a)), a.len());
        let units = |a: &[Digit], truth: &Big| (size(&exact(a).minus(truth)) / fixed::unit(length)).to_f64();
        let (x, y, mut sum, mut turned) = (exact(&a), exact(&b), a.clone(), b.clone());
        fixed::butterfly(&mut sum, &mut turned, &a);
        assert_eq!(units(&sum, &x.plus(&y)), 0.0);
        assert!(units(&turned, &x.minus(&y).times(&x)) < 1.5 * length as f64);

        let mut c = a.clone();
        fixed::scale(&mut c, factor);
        assert!(units(&c, &x.times(&exact(&[[factor, 0]]))) <= 0.71);
        c.clone_from(&a);
        fixed::shift_down(&mut c, down);
        assert!(units(&c, &x.scaled(Wide::new(1.0, -(down as i64)))) <= 1.5);
        fixed::set(&mut c, &x.times(&y), 2);
        assert!(units(&c, &x.times(&y).scaled(4.0.into())) <= 1.42);
        assert!(c[1..].iter().flatten().all(|part| part.abs() <= 1 << (DIGIT_BITS - 1)));
        let rounded = big(crate::arithmetic::to_big(&fixed::to_wide(&a)));
        assert!(size(&rounded.minus(&x)) <= size(&x).by(1.01 * power_of_two(-53)));
    });
}

/// Checks the model of a chart at w, and the bounds on the step there, also after rounding to `f64`. Returns the
/// error of the model as a share of its bound, unless the model is all error.
fn check_chart(
    texts: &[Complex<String>],
    layout: &Layout,
    (chart, w): (usize, Complex64),
    length: usize,
) -> Option<f64> {
    let (polynomial, meter) =
        (Polynomial::from_ascending(texts).unwrap(), Meter::start(Limits::default()));
    let resources = Resources { backend: Backend::detect(), workers: Workers::ONE, meter: &meter };
    let factor = DenseFactor::new(&polynomial, 1);
    let charts =
        PreciseCharts::new(&factor, layout.clone(), &[layout.reversed(chart)], length, resources);

    let part = |text: &str| Number::parse(text).unwrap().to_big(400);
    let coefficients = || texts.iter().map(|a| Complex::new(part(&a.re), part(&a.im)));
    let center = big(layout.center).times(&power(&unit_root(layout.count), chart as i64));
    let gamma = power(&center, -(usable_band(layout).start as i64));
    // q and its derivative by z, up to a power of two.
    let q = |z: &Big| {
        let ((value, slope), pivot) = (horner(coefficients(), z), layout.pivot as i64);
        let weight = gamma.times(&power(&z.over(&center), -pivot));
        let drift = value.times(&big(Complex64::from(pivot as f64))).over(z);
        (value.times(&weight), slope.minus(&drift).times(&weight))
    };
    let point = center.times_plus(&big(w).times(&big(Complex64::from(layout.reach))), &center);
    let radius = 1e-2 * layout.reach * layout.center.norm();
    let check_step = |z: &Big, step: Wide| {
        for k in [0.0, 1.0, 2.0] {
            let edge = z.plus(&big(Complex64::from_polar(radius * 0.999_999, k * TAU / 3.0)));
            assert!(!step.is_finite() || size(&q(z).0) / size(&q(&edge).1) <= step);
        }
    };
    check_step(
        &point,
        charts.step_bounds(std::slice::from_ref(&point), &[radius.into()]).unwrap()[0],
    );
    let roots = UnitRoots::new(layout.count);
    let step = charts.narrowed(&roots, Vec::new()).step_bounds(&[nearest(&point)], &[radius]);
    check_step(&big(nearest(&point)), step.unwrap()[0].into());

    let model = horner(charts.model(0).chunks(length).map(|c| big(fixed::to_big(c))), &big(w)).0;
    (size(&model) > charts.error.by(8.0)).then(|| {
        let exact = q(&point).0;
        let scale = Wide::new(1.0, (size(&model) / size(&exact)).log2().round() as i64);
        let share = (size(&model.minus(&exact.scaled(scale))) / charts.error).to_f64();
        assert!(share <= 1.0, "{share}");
        share
    })
}

#[test]
fn each_precise_chart_holds_the_exact_value_whatever_its_layout() {
    let (worst, sharp) = (Cell::new(0.0f64), Cell::new(0));
    proptest!(seeded(120), |((texts, layout, place) in case(), length in 1..6usize)| {
        let layout = Layout { orders: layout.orders + LEAST_PRECISE_ORDERS - GRAIN, ..layout };
        if let Some(share) = check_chart(&texts, &layout, place, length) {
            worst.set(worst.get().max(share));
            sharp.set(sharp.get() + 1);
        }
    });
    assert!(
        worst.get() > 0.01 && sharp.get() > 40,
        "the bounds are too loose: {worst:?}, {sharp:?}"
    );
}

/// In each case one term of the bound outweighs the others.
#[test]
fn each_error_of_a_precise_model_is_bounded_where_it_dominates() {
    let check = |last: (usize, &str), (reach, w): (f64, f64), (pivot, band), length| {
        let mut texts = vec![Complex::new("0".to_owned(), "0".to_owned()); last.0 + 1];
        (texts[0].re, texts[last.0].re) = ("1.99".into(), last.1.into());
        let layout = Layout { center: 1.0.into(), count: 8, reach, pivot, band, orders: 32 };
        check_chart(&texts, &layout, (0, w.into()), length).unwrap()
    };
    // A term outside the band, the orders that are left out, and rounding.
    let outside = check((20, "1e-70"), (1e-6, 1.0), (0, 0..1), 5);
    let orders = check((23, "1"), (0.1, -1.0), (23, 0..24), 4);
    let rounding = check((7, "0.3"), (1e-3, 0.5), (0, 0..8), 1);
    assert!(outside > 0.01 && orders > 1e-4 && rounding > 1e-5, "{outside}, {orders}, {rounding}");
}

/// At the root of a model its value is nothing but error, which the step has to cover.
#[test]
fn a_step_reaches_from_the_root_of_a_model_to_the_true_root() {
    // (z − 1.01)·(z⁴⁰ + 3)
    let terms = [(0, "-3.03"), (1, "3"), (40, "-1.01"), (41, "1")];
    let (polynomial, meter) =
        (Polynomial::from_terms(terms).unwrap(), Meter::start(Limits::default()));
    let resources = Resources { backend: Backend::detect(), workers: Workers::ONE, meter: &meter };
    let truth = big(Complex64::from(101.0)).over(&big(Complex64::from(100.0)));
    for (length, orders, most) in [(1, 32, 1e-9), (2, 32, 1e-25), (5, 32, 1e-30), (5, 72, 1e-75)] {
        let layout =
            Layout { center: 1.0.into(), count: 8, reach: 0.02, pivot: 20, band: 0..42, orders };
        let charts =
            PreciseCharts::new(&DenseFactor::new(&polynomial, 1), layout, &[0], length, resources);
        let (mut z, mut ratio) = ([big(Complex64::from(1.011))], [truth.clone()]);
        for _ in 0..8 {
            charts.ratios(&z, &mut ratio).unwrap();
            z = [z[0].minus(&ratio[0])];
        }
        let step = charts.step_bounds(&z, &[1e-6.into()]).unwrap()[0];
        assert!(modulus(&z[0].minus(&truth)) <= step.to_f64() && step.to_f64() < most, "{step:?}");
        // Nothing is known of the other rows, or beyond the chart.
        let elsewhere = [z[0].negated(), big(Complex64::from(1.03))];
        let steps = charts.step_bounds(&elsewhere, &[0.0.into(); 2]).unwrap();
        assert!(steps.iter().all(|step| !step.is_finite()));
    }
}
