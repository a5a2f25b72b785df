//! One input type for every kind, and the retries that Rust callers get with it.

use allroots::families::{MandelbrotCenters, Misiurewicz};
use allroots::io::ExpressionReader;
use allroots::*;
use std::sync::{Arc, Mutex};

fn expression(text: &str) -> Input {
    ExpressionReader::new().read(text).unwrap().into()
}

fn sqrt_two() -> Polynomial {
    Polynomial::from_descending([1, 0, -2]).unwrap()
}

#[test]
fn the_scalar_is_the_narrowest_that_holds_the_digits() {
    let input = Input::from(sqrt_two());
    let answer = |digits| Solver::new().digits(digits).ask(&input).roots().unwrap();
    assert!(answer(15).roots_in::<f64>().is_some() && answer(16).roots_in::<f64>().is_none());
    assert!(answer(30).roots_in::<DoubleDouble>().is_some());
    let root = answer(41).roots_in::<BigFloat>().unwrap()[1].value().re;
    assert_eq!(format!("{root:.39}"), "1.414213562373095048801688724209698078570");
}

#[test]
fn roots_that_floats_cannot_hold_come_in_multiple_precision() {
    let close = expression("(x - 1)(x - 1 - 1e-40)");
    let answer = Solver::new().isolate(true).ask(&close).roots().unwrap();
    let roots = answer.roots_in::<BigFloat>().unwrap();
    let gap = (roots[1].value().re - roots[0].value().re).to_f64();
    assert!(roots.is_proved() && (gap / 1e-40 - 1.0).abs() < 1e-6);
    assert_eq!(answer.report().stop_reason(), StopReason::Complete);

    // The formula is beyond the range of a sweep, and its coefficients are not.
    let answer = Solver::new().ask(&expression("(x/1e400 + 1)^100 - 2")).roots().unwrap();
    let largest = answer.roots_in::<BigFloat>().unwrap().real_roots().unwrap()[1].value().re;
    assert_eq!(format!("{largest:.6e}"), "6.955550e397");
}

#[test]
fn a_question_that_does_not_suit_the_input_is_refused() {
    let (solver, bounds) = (Solver::new(), Uncertainty::relative(1e-9));
    let (list, centers) =
        (Input::from(sqrt_two()), Input::from(MandelbrotCenters::new(4).unwrap()));
    assert!(matches!(solver.ask(&list).exact_type().roots(), Err(Error::NoExactType)));
    let uncertain = |input| solver.ask(input).uncertainty(bounds.clone());
    assert!(matches!(uncertain(&centers).roots(), Err(Error::NoExactCoefficients)));
    assert!(matches!(uncertain(&list).verify(&[Complex64::ONE][..]), Err(Error::NeedsAllRoots)));
    let radius = uncertain(&list).roots().unwrap().roots_in::<f64>().unwrap()[1].radius();
    assert!((1.41e-9..2e-9).contains(&radius));
    let input = Input::from(Misiurewicz::new(2, 2).unwrap());
    assert_eq!(solver.ask(&input).exact_type().roots().unwrap().degree(), 2);
}

#[test]
fn a_list_is_checked_in_the_scalar_that_its_numbers_need() {
    let huge: Complex<BigFloat> = Complex::new("1e400".parse().unwrap(), "0".parse().unwrap());
    let verdict = |text| Solver::new().ask(&expression(text)).verify(&[huge.clone()][..]).unwrap();
    assert!(verdict("x - 1e400").is_proved);
    assert!(matches!(verdict("x - 1.001e400").mismatches[0], Mismatch::Stray { index: 0, .. }));
}

#[test]
fn a_pointer_solves_as_its_polynomial_does() {
    fn same<P: Evaluable + Send + Clone + 'static>(p: P) -> Vec<Root>
    where
        for<'a> &'a P: Evaluable,
        Box<P>: Evaluable,
        Arc<P>: Evaluable,
    {
        let plain = find_all_roots(&p).unwrap();
        let input = Solver::new().ask(&Input::new(p.clone())).roots().unwrap();
        for other in [
            find_all_roots(&&p).unwrap(),
            find_all_roots(&Box::new(p.clone())).unwrap(),
            find_all_roots(&Arc::new(p)).unwrap(),
            input.roots_in().unwrap().clone(),
        ] {
            assert_eq!((other.as_slice(), other.evidence()), (plain.as_slice(), plain.evidence()));
            assert_eq!(other.report().evaluations(), plain.report().evaluations());
        }
        plain.as_slice().to_vec()
    }
    assert_eq!(same::<Polynomial>("(x - 1)^3 (x + 2)".parse().unwrap()).len(), 2);
    assert_eq!(same::<Family>(Family::new(|z| z.pow(40) - z - 1).unwrap()).len(), 40);
    assert_eq!(same::<MandelbrotCenters>(MandelbrotCenters::new(7).unwrap()).len(), 64);
    let ratio: fn(Complex64) -> Complex64 = |z| (z * z - 2.0) / (2.0 * z);
    assert_eq!(same::<Closure<_>>(Closure::new(2, Disk::about_origin(2.0), ratio)).len(), 2);
}

#[test]
fn the_steps_add_up_to_the_run_and_do_not_depend_on_threads() {
    let p = MandelbrotCenters::new(15).unwrap();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let solver = Solver::new().step_observer(move |step| log.lock().unwrap().push(*step));
    let one = solver.threads(1).solve(&p).unwrap();
    let steps = one.report().steps();
    assert!(steps.len() > 1 && *seen.lock().unwrap() == steps);
    // The root at 0 needs no step.
    assert_eq!(steps.iter().map(StepReport::roots_gained).sum::<i64>(), (1 << 14) - 1);
    assert_eq!(
        steps.iter().map(StepReport::precision).max(),
        Some(one.report().highest_precision())
    );
    assert!(
        steps.iter().map(StepReport::time).sum::<std::time::Duration>() <= one.report().elapsed()
    );
    let counted =
        |roots: &Roots| Vec::from_iter(roots.report().steps().iter().map(|s| (s.name(), s.work())));
    assert_eq!(counted(&Solver::new().threads(3).solve(&p).unwrap()), counted(&one));
}

#[test]
fn an_error_names_its_source() {
    use std::error::Error as _;
    let error = Polynomial::from_ascending(["1", "one"]).unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&ParseNumberError::Syntax));
    let error = Solver::new().scalar::<DoubleDouble>().precision_limit(60).solve(&sqrt_two());
    assert!(matches!(error, Err(Error::PrecisionLimitTooLow { needed: 103, .. })));
}
