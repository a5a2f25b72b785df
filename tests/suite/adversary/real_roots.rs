//! Real roots beside conjugate pairs that all but touch the axis, and beside the ends of an interval.

use super::judge::{ExactDisk, Truth};
use super::planting::{exactly, plant};
use super::{Case, attack};
use crate::exact::{Dyadic, expand};
use allroots::{BigFloat, Complex64, Input, Polynomial, Roots, Solver};
use std::ops::RangeInclusive;

fn check<T: Dyadic>(case: &mut Case, solver: Solver<T>, floats: &[Complex64], is_isolating: bool) {
    let roots = exactly(floats);
    let mut end = || {
        let x = case.pick(floats).re;
        case.pick(&[x, x.next_up(), x.next_down(), x * 1e9, -x])
    };
    let (a, b, coefficients) = (end(), end(), expand(&roots));
    let interval = a.min(b)..=a.max(b);
    let solver = solver.only_real(interval.clone()).isolate(is_isolating);
    let result = case.ask(&|| solver.solve(&Polynomial::from_ascending(&coefficients)?));
    assert!(case.judge(&result, &Truth::of(roots.clone()), None), "{}", result.unwrap_err());
    let found = result.unwrap();
    let listed =
        case.ask(&|| found.real_roots().and_then(|_| found.real_roots_in(interval.clone())));
    let (listed, on_axis) = (listed.unwrap(), || roots.iter().filter(|root| root.is_real()));
    let disks: Vec<_> = listed.iter().map(ExactDisk::of).collect();
    for (root, disk) in listed.iter().zip(&disks) {
        assert_eq!(
            root.multiplicity(),
            on_axis().filter(|point| disk.contains(point)).count() as u64
        );
        assert!(disk.has_digits(12), "{root:?}");
    }
    for (z, point) in
        floats.iter().zip(&roots).filter(|(z, _)| z.im == 0.0 && interval.contains(&z.re))
    {
        let holder = &listed[disks.iter().position(|disk| disk.contains(point)).unwrap()];
        let copies = floats.iter().filter(|&other| other == z).count();
        assert!(!is_isolating || holder.multiplicity() == copies as u64);
    }
}

#[test]
fn real_roots_in_an_interval() {
    attack("real roots in an interval", 105, 1.0, |case| {
        let mut roots = plant(case, true, 900);
        let x = case.pick(&roots).re;
        roots.push(case.pick(&[x, x, x * (1.0 + f64::EPSILON)]).into());
        let solver = case.solver.clone();
        match case.chance(0.25) {
            true => check(case, solver.scalar::<BigFloat>(), &roots, true),
            false => check(case, solver, &roots, false),
        }
    });
}

/// Checks the real roots that an answer lists, and says whether it has left out the others.
struct Alone<'a> {
    roots: &'a [Complex64],
    interval: RangeInclusive<f64>,
}

impl Alone<'_> {
    fn check<T: Dyadic>(&self, found: &Roots<T>) -> bool {
        let Ok(listed) = found.real_roots_in(self.interval.clone()) else { return false };
        let on_axis: Vec<_> = self.roots.iter().copied().filter(|z| z.im == 0.0).collect();
        let (points, mut is_listed) = (exactly(&on_axis), vec![false; on_axis.len()]);
        for root in &listed {
            let (disk, center) = (ExactDisk::of(root), root.value().re.to_f64());
            let is_held = |&k: &usize| {
                (on_axis[k].re - center).abs() <= 1e-9 * center.abs() && disk.contains(&points[k])
            };
            let held: Vec<_> = (0..points.len()).filter(is_held).collect();
            assert!(
                found.is_proved()
                    && root.multiplicity() == held.len() as u64
                    && disk.has_digits(12),
                "{root:?}"
            );
            held.into_iter().for_each(|k| is_listed[k] = true);
        }
        assert!(
            on_axis
                .iter()
                .zip(is_listed)
                .all(|(z, is_listed)| is_listed || !self.interval.contains(&z.re))
        );
        found.real_range().is_some()
    }
}

fn check_alone(case: &mut Case, input: &Input, roots: &[Complex64], planted: usize) {
    let mut end = || {
        let x = case.pick(&roots[..planted]).re;
        case.pick(&[x, x.next_up(), x.next_down(), -x, 20.5, f64::INFINITY, f64::NEG_INFINITY])
    };
    let (a, b) = (end(), end());
    let alone = Alone { roots, interval: a.min(b).min(f64::MAX)..=a.max(b).max(f64::MIN) };
    let solver =
        case.solver.clone().only_real(alone.interval.clone()).digits(case.pick(&[12, 12, 14, 40]));
    let answer = case.ask(&|| solver.ask(input).roots());
    if answer
        .as_ref()
        .is_err_and(|error| error.stop_reason() == Some(allroots::StopReason::EvaluationLimit))
    {
        return case.record(false);
    }
    let answer = answer.unwrap();
    let plain = answer.roots_in::<f64>().map(|found| alone.check(found));
    case.record(plain.or(answer.roots_in::<BigFloat>().map(|found| alone.check(found))).unwrap());
}

/// Wilkinson's factor makes the other roots dear. A case is complete if they are left out.
#[test]
fn real_roots_by_the_rule_of_signs() {
    attack("real roots by the rule of signs", 7, 0.3, |case| {
        let mut roots = plant(case, true, 6);
        let planted = roots.len();
        roots.extend((-20..280).map(|k| Complex64::from(f64::from(k) + 0.25)));
        let input = Polynomial::from_ascending(expand(&exactly(&roots))).unwrap().into();
        check_alone(case, &input, &roots, planted);
    });
}

/// The other factor has no real root, and too many others to find.
#[test]
fn real_roots_in_a_thin_window() {
    attack("real roots in a thin window", 14, 0.7, |case| {
        let roots = plant(case, true, 6);
        // Where the thin window fails, finding all roots would take long and test nothing new.
        case.solver = case.solver.clone().evaluation_limit(1 << 19);
        let coefficients = expand(&exactly(&roots));
        let terms = [0, 1 << 22].into_iter().flat_map(|shift| (shift..).zip(&coefficients));
        check_alone(case, &Polynomial::from_terms(terms).unwrap().into(), &roots, roots.len());
    });
}
