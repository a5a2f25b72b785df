//! Stores whose disks have to be proved afresh: those of release 0.2.0, of another spelling, or of an evaluator.

use super::*;
use crate::common::*;
use allroots::families::MandelbrotCenters;
use allroots::store::StoreError;
use allroots::{
    CancelToken, Complex, Complex64, Constant, Disk, Enclosure, Error, Evaluable, Family, Scalar,
    Solver, StopReason,
};

fn fixture(name: &str) -> Files {
    files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name))
}

fn is_other_problem(result: Result<Store, Error>) -> bool {
    matches!(result, Err(Error::Store(StoreError::OtherProblem { .. })))
}

/// x² − (√a + √b + √c).
fn with_roots_of([a, b, c]: [u32; 3]) -> Family {
    let sum = Constant::from(a).sqrt() + Constant::from(b).sqrt() + Constant::from(c).sqrt();
    Family::new(|z| z * z - &sum).unwrap()
}

#[test]
fn a_store_of_the_second_release_answers_only_for_its_own_polynomial() {
    let (own, other) = (with_roots_of([2, 10, 12]), with_roots_of([3, 8, 13]));
    let finished = fixture("store-v1-of-0.2.0");
    let copy = folder_with(&finished);
    let stored = disks(&Store::open(&copy).unwrap());
    let root = (2f64.sqrt() + 10f64.sqrt() + 12f64.sqrt()).sqrt();
    assert!(
        stored
            .iter()
            .zip([-root, root])
            .all(|(disk, x)| (disk.value().re.high() - x).abs() < 1e-14)
    );

    let mut unfinished = finished.clone();
    unfinished.remove(Path::new("index.json"));
    let mut nameless = unfinished.clone();
    nameless.retain(|name, _| !name.ends_with("manifest.json"));
    for before in [&finished, &unfinished, &nameless] {
        let folder = folder_with(before);
        assert!(is_other_problem(Solver::new().solve_in_store(&other, &folder)));
        assert!(before == &nameless || files(folder.path()) == *before);
        let store = Solver::new().solve_in_store(&own, &folder).unwrap();
        assert!(store.is_proved() && disks(&store) == stored);
        assert_eq!(store.report().is_none(), before == &finished);
        assert!(is_other_problem(Solver::new().solve_in_store(&other, &folder)));
    }
}

/// P_17, written in another way.
fn respelled() -> Family {
    let disk = MandelbrotCenters::new(17).unwrap().root_disk();
    Family::new(|c| (1..17).fold(c, |z, _| z * (z + 1.0) + c - z)).unwrap().with_root_disk(disk)
}

#[test]
fn only_another_spelling_costs_evaluations_and_those_obey_the_limits() {
    let (p, folder) = (MandelbrotCenters::new(17).unwrap(), folder());
    let expected = disks(&Solver::new().solve_in_store(&p, &folder).unwrap());
    let (before, token) = (files(folder.path()), CancelToken::new());
    let frugal = Solver::new().evaluation_limit(0);
    assert!(frugal.solve_in_store(&p, &folder).unwrap().report().is_none());
    assert_eq!(reason(&frugal.solve_in_store(&respelled(), &folder)), StopReason::EvaluationLimit);
    token.cancel();
    let cancelled = Solver::new().cancel_token(token).solve_in_store(&p, &folder);
    assert_eq!(reason(&cancelled), StopReason::Cancelled);
    let store = Solver::new().solve_in_store(&respelled(), &folder).unwrap();
    assert!(store.report().is_none() && disks(&store) == expected);
    assert!(files(folder.path()) == before);
}

#[test]
fn work_is_taken_up_under_another_spelling() {
    let (p, folder, clean) = (MandelbrotCenters::new(17).unwrap(), folder(), folder());
    let whole = Solver::new().solve_in_store(&p, &clean).unwrap().report().unwrap().evaluations();
    let stopped = Solver::new().threads(1).evaluation_limit(whole / 2).solve_in_store(&p, &folder);
    assert_eq!(reason(&stopped), StopReason::EvaluationLimit);
    let manifest = || fs::read(folder.path().join("manifest.json")).unwrap();
    let before = manifest();
    let store = Solver::new().solve_in_store(&respelled(), &folder).unwrap();
    assert!(store.is_proved() && disks(&store).len() == 1 << 16 && manifest() != before);
    let frugal = Solver::new().evaluation_limit(0);
    assert!(frugal.solve_in_store(&respelled(), &folder).is_ok());
    assert_eq!(reason(&frugal.solve_in_store(&p, &folder)), StopReason::EvaluationLimit);
}

/// An evaluator with the ratios of z² − 2, and the enclosures of another formula.
struct Masked(Family);

impl Evaluable for Masked {
    fn degree(&self) -> u64 {
        2
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        (z * z - 2.0) / (2.0 * z)
    }
    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        self.0.precise_newton_ratio(z)
    }
    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        self.0.enclose(disk)
    }
}

#[test]
fn probes_do_not_vouch_for_an_evaluator_that_proves() {
    let (folder, masked) = (folder(), |a: f64| Masked(Family::new(|z| z * z - a).unwrap()));
    assert!(Solver::new().solve_in_store(&masked(2.0), &folder).unwrap().is_proved());
    for is_finished in [true, false] {
        assert!(is_other_problem(Solver::new().solve_in_store(&masked(2.0 + 1e-13), &folder)));
        let store = Solver::new().solve_in_store(&masked(2.0), &folder).unwrap();
        assert!(store.is_proved() && store.report().is_none() == is_finished);
        fs::remove_file(folder.path().join("index.json")).unwrap();
    }
}
