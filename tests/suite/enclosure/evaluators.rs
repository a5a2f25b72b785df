//! Closures, and evaluators that users write themselves.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::*;

/// Passes on as much of another evaluator as it is told to.
struct Wrapper<P> {
    inner: P,
    encloses: bool,
    is_precise: bool,
    starts: Vec<Complex64>,
}

impl<P: Evaluable> Evaluable for Wrapper<P> {
    fn degree(&self) -> u64 {
        self.inner.degree()
    }
    fn root_disk(&self) -> Disk {
        self.inner.root_disk()
    }
    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        self.inner.newton_ratio(z)
    }
    fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
        self.inner.newton_ratios(points, ratios);
    }
    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        self.inner.precise_newton_ratio(z).filter(|_| self.is_precise)
    }
    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        self.inner.enclose(disk).filter(|_| self.encloses)
    }
    fn starting_points(&self) -> Vec<Complex64> {
        self.starts.clone()
    }
}

fn wrap<P>(inner: P, encloses: bool, is_precise: bool) -> Wrapper<P> {
    Wrapper { inner, encloses, is_precise, starts: Vec::new() }
}

#[test]
fn a_closure_that_overflows_far_out_gets_all_roots_but_no_proof() {
    for n in [1, 2, 50, 1000] {
        let ratio = |z: Complex64| (z.powu(n) - 1.0) / (f64::from(n) * z.powu(n - 1));
        let closure = Closure::new(n.into(), Disk::about_origin(1.0), ratio);
        for roots in [find_all_roots(&closure).unwrap(), find_all_roots(&closure.real()).unwrap()] {
            assert!(!roots.is_proved() && roots.evidence() == Evidence::FloatingPoint);
            assert_matches(&roots, &Unity::new(0, n.into()).roots(), 1e-15);
        }
    }
}

#[test]
fn a_black_box_whose_plain_disks_overlap_is_separated() {
    // The closest roots are 1.4e-13 apart, and the degree times the noise is 1e-10.
    let p = PeriodicPoints::new((-2.0).into(), 16).unwrap();
    let exact = Solver::new().scalar::<DoubleDouble>().solve(&p).unwrap();
    let truth: Vec<_> = exact.iter().map(|root| root.value().re.high().into()).collect();
    let roots = find_all_roots(&wrap(p, false, false)).unwrap();
    assert!(roots.is_complete() && !roots.is_proved());
    assert!(counts(&roots, &truth, 0.0).iter().all(|&count| count == 1));
}

#[test]
fn an_evaluator_gets_what_it_provides() {
    let p = MandelbrotCenters::new(9).unwrap();
    let truth: Vec<_> = find_all_roots(&p).unwrap().iter().map(Root::value).collect();
    for encloses in [false, true] {
        for is_precise in [false, true] {
            let wrapper = wrap(p, encloses, is_precise);
            let roots = find_all_roots(&wrapper).unwrap();
            assert_eq!(roots.is_proved(), encloses);
            assert_matches(&roots, &truth, 1e-15);
            match Solver::new().scalar::<DoubleDouble>().digits(25).solve(&wrapper) {
                Ok(wide) => assert!(is_precise && wide.len() == 256),
                Err(error) => assert!(!is_precise && matches!(error, Error::InvalidOption(_))),
            }
        }
    }
}

#[test]
fn starting_points_save_the_search() {
    let p = Unity::new(0, 512);
    let starts = p.roots()[10..].iter().map(|z| z * 1.00001).collect();
    let roots = find_all_roots(&Wrapper { starts, ..wrap(p, true, false) }).unwrap();
    assert_matches(&roots, &p.roots(), 1e-15);
    assert!(roots.report().evaluations() < 10 * 512, "{:?}", roots.report());
}
