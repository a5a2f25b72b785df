//! Stores for the roots in a window.

use allroots::families::MandelbrotCenters;
use allroots::store::{Store, StoreError};
use allroots::{Error, Region, Solver, StopReason};
use std::path::Path;

fn solver(region: Region) -> Solver {
    Solver::new().window(region).memory_limit(4 << 20)
}

fn centers(store: &Store) -> Vec<(f64, f64)> {
    let center = |root: allroots::Root<allroots::DoubleDouble>| {
        (root.value().re.high(), root.value().im.high())
    };
    store.roots().iter().map(|root| center(root.unwrap())).collect()
}

#[test]
fn a_store_has_the_roots_of_a_window_that_do_not_fit_in_memory() {
    let p = MandelbrotCenters::new(28).unwrap();
    for region in
        [Region::disk("-1.795", "0.003"), Region::rectangle(["-1.8", "-1.79"], ["0", "0.001"])]
    {
        let (region, folder) = (region.unwrap(), tempfile::tempdir().unwrap());
        let roots = Solver::new().window(region.clone()).solve(&p).unwrap();
        assert!(matches!(solver(region.clone()).solve(&p), Err(Error::TooManyRoots { .. })));
        solver(region).solve_in_store(&p, folder.path()).unwrap();
        let store = Store::open(folder.path()).unwrap();
        let real = roots.real_roots().unwrap().len() as u64;
        assert!(store.is_proved() && store.window().is_some());
        assert_eq!((store.degree(), store.real_count()), (roots.degree(), Some(real)));
        let mut stored = centers(&store);
        stored.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert!(
            stored.iter().zip(&roots).all(|((re, _), root)| (re - root.value().re).abs() < 1e-13)
        );
    }
}

#[test]
fn a_run_goes_on_from_its_tiles_and_refuses_another_window() {
    let (p, folder) = (MandelbrotCenters::new(29).unwrap(), tempfile::tempdir().unwrap());
    let own = solver(Region::rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]).unwrap());
    let stopped = own.clone().evaluation_limit(600_000).solve_in_store(&p, folder.path());
    assert_eq!(stopped.unwrap_err().stop_reason(), Some(StopReason::EvaluationLimit));
    let resumed = own.solve_in_store(&p, folder.path()).unwrap();
    let fresh = tempfile::tempdir().unwrap();
    let whole = own.solve_in_store(&p, fresh.path()).unwrap();
    assert!(
        resumed.report().unwrap().evaluations() + 100_000 < whole.report().unwrap().evaluations()
    );
    assert_eq!(centers(&resumed), centers(&whole));
    assert!(own.solve_in_store(&p, folder.path()).unwrap().report().is_none());
    for other in [solver(Region::disk(0, "0.1").unwrap()), Solver::new()] {
        let refusal = other.solve_in_store(&p, folder.path());
        assert!(matches!(refusal, Err(Error::Store(StoreError::OtherProblem { .. }))));
    }
}

#[test]
fn a_store_of_version_2_opens() {
    let store =
        Store::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/store-v2")).unwrap();
    assert_eq!(
        (store.degree(), store.window()),
        (20, Some("re -1491/2000,-1489/2000 im 9/80,227/2000"))
    );
    assert!(
        store.is_proved()
            && centers(&store)
                .iter()
                .all(|(re, im)| (re + 0.745).abs().max((im - 0.113).abs()) < 5e-4)
    );
}
