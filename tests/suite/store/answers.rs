//! What a store holds, and how it is read.

use super::*;
use crate::common::*;
use crate::families::literature::catalog::diamond_lattice;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::io::Format;
use allroots::store::StoreError;
use allroots::{Closure, Complex64, Disk, Error, Evaluable, Polynomial, Solver, StopReason};
use rand::Rng;
use std::f64::consts::PI;

fn stored(solver: &Solver, p: &impl Evaluable) -> (TempDir, Store) {
    let folder = folder();
    solver.solve_in_store(p, &folder).unwrap();
    let store = Store::open(&folder).unwrap();
    (folder, store)
}

fn numbers(root: &Root<DoubleDouble>) -> (Complex64, f64, u64) {
    assert!(root.value().re.low() == 0.0 && root.value().im.low() == 0.0);
    let z = Complex64::new(root.value().re.high(), root.value().im.high());
    (z, root.radius().high(), root.multiplicity())
}

fn assert_as_in_memory(solver: &Solver, p: &impl Evaluable) -> allroots::Roots {
    let (roots, (_folder, store)) = (solver.solve(p).unwrap(), stored(solver, p));
    let expected = roots.iter().map(|root| (root.value(), root.radius(), root.multiplicity()));
    assert!(store.is_proved() && disks(&store).iter().map(numbers).eq(expected));
    assert_eq!(store.real_count(), roots.real_roots().ok().map(|real| real.len() as u64));
    roots
}

#[test]
fn the_disks_are_those_of_a_run_in_memory() {
    for solver in solvers() {
        let p = Unity::new(1, 70_000);
        assert_matches(&assert_as_in_memory(&solver, &p), &p.roots(), 1e-15);
    }
    assert_as_in_memory(&Solver::new(), &MandelbrotCenters::new(18).unwrap());
    assert_as_in_memory(&Solver::new(), &PeriodicPoints::new(Complex64::I, 16).unwrap());
    // The roots of this one fill the plane, so it is swept twice.
    assert_as_in_memory(&Solver::new(), &diamond_lattice(7));
    (1..=3).for_each(|period| {
        _ = assert_as_in_memory(&Solver::new(), &MandelbrotCenters::new(period).unwrap())
    });
    assert!(stored(&Solver::new(), &Polynomial::from_ascending([3]).unwrap()).1.is_empty());
}

#[test]
fn a_large_cluster_is_found_though_long_series_wait_for_completion() {
    // The sum hides the power.
    let p = allroots::Family::new(|c| {
        let centers = (1..13).fold(c, |z, _| z * z + c);
        centers * (c - 0.5).pow(40) + (c - 0.5).pow(40) * 1e-3
    });
    let (_folder, store) = stored(&Solver::new(), &p.unwrap());
    assert!(store.is_proved() && disks(&store).iter().any(|disk| disk.multiplicity() == 40));
}

#[test]
fn roots_closer_than_f64_resolves_keep_their_own_disks() {
    let degree = 1u32 << 20;
    let (_folder, store) = stored(&Solver::new(), &PeriodicPoints::new((-2.0).into(), 20).unwrap());
    assert_eq!((store.len(), store.real_count()), (degree.into(), Some(degree.into())));
    // The roots are 2 − 4·sin²(πk/(d ± 1)). Near 2 their distances from it are known to many more digits.
    let gap = |k: u32, n: u32| 4.0 * (PI * f64::from(k) / f64::from(n)).sin().powi(2);
    let mut gaps: Vec<_> = (0..degree / 2).map(|k| gap(k, degree - 1)).collect();
    gaps.extend((1..=degree / 2).map(|k| gap(k, degree + 1)));
    gaps.sort_by(|a, b| b.total_cmp(a));
    let disks = disks(&store);
    for (root, gap) in disks.iter().zip(gaps) {
        let error = (DoubleDouble::from(2.0) - root.value().re - gap.into()).abs().high();
        assert!(error <= root.radius().high() + 1e-15 * gap, "{root:?}");
    }
    let are_apart = |pair: &[Root<DoubleDouble>]| {
        pair[1].value().re - pair[0].value().re > pair[0].radius() + pair[1].radius()
    };
    assert!(disks.windows(2).all(are_apart));
    let fine = disks.iter().filter(|root| root.value().re.low() != 0.0).count();
    assert!((2..1 << 14).contains(&fine), "{fine}");
}

#[test]
fn digits_multiple_roots_and_black_boxes() {
    let folder = folder();
    let solver = Solver::new().scalar::<DoubleDouble>().digits(25);
    let p = MandelbrotCenters::new(16).unwrap();
    assert!(
        disks(&solver.solve_in_store(&p, &folder).unwrap()) == solver.solve(&p).unwrap().as_slice()
    );

    let (_folder, store) =
        stored(&Solver::new(), &"(x - 3)^5 (x^2 + 1)^2 x^3".parse::<Polynomial>().unwrap());
    let rounded = |root: &Root<DoubleDouble>| {
        [root.value().re, root.value().im].map(|part| part.high().round() as i64)
    };
    let counts: BTreeMap<_, _> =
        disks(&store).iter().map(|root| (rounded(root), root.multiplicity())).collect();
    assert_eq!(counts, [([0, -1], 2), ([0, 0], 3), ([0, 1], 2), ([3, 0], 5)].into());
    assert!(store.is_proved() && store.real_count() == Some(8));
    let pi = allroots::Constant::pi();
    let unclear = allroots::Family::new(|z| z * z - z * (&pi * 2) + &pi * &pi).unwrap();
    let (_folder, store) = stored(&Solver::new(), &unclear);
    assert!(store.is_proved() && matches!(store.real_roots(), Err(Error::NotProvedReal(_))));

    let (_folder, store) = stored(&Solver::new(), &black_box(1.0));
    assert!(!store.is_proved() && store.len() == 20_000);
    assert!(disks(&store).iter().all(|root| (numbers(root).0.norm() - 1.0).abs() < 1e-14));

    for (p, is_degree) in [
        (Unity { degree: 39_999, ..Unity::new(0, 40_000) }, true),
        (Unity { radius: 0.5, ..Unity::new(0, 40_000) }, false),
    ] {
        let folder = super::folder();
        let reason = reason(&Solver::new().solve_in_store(&p, &folder));
        assert_eq!(matches!(reason, StopReason::WrongDegree { .. }), is_degree);
        assert!(matches!(Store::open(&folder), Err(Error::Store(StoreError::Unfinished { .. }))));
    }
}

/// z^20000 − `constant`.
pub fn black_box(constant: f64) -> impl Evaluable {
    let ratio = move |z: Complex64| z * (1.0 - constant * z.inv().powu(20_000)) / 20_000.0;
    Closure::new(20_000, Disk::about_origin(1.001), ratio)
}

#[test]
fn a_rectangle_has_its_disks_and_reads_no_others() {
    let (folder, store) = stored(&Solver::new(), &MandelbrotCenters::new(18).unwrap());
    let (all, mut rng) = (disks(&store), seeded(1));
    for _ in 0..30 {
        // Centers on the edges are the hard case.
        let [a, b] = [(); 2].map(|()| numbers(&all[rng.random_range(0..all.len())]).0);
        let (re, im) = (a.re.min(b.re)..a.re.max(b.re), a.im.min(b.im)..=a.im.max(b.im));
        let is_in = |root: &&Root<DoubleDouble>| {
            re.contains(&numbers(root).0.re) && im.contains(&numbers(root).0.im)
        };
        let selection = store
            .roots()
            .within(re.clone(), ..)
            .unwrap()
            .within(re.start..=re.end, im.clone())
            .unwrap();
        assert!(selection.iter().map(Result::unwrap).eq(all.iter().filter(is_in).copied()));
    }
    assert!(
        store.roots().within(f64::NAN.., ..).is_err()
            && store.roots().within(.., 1.0..0.0).is_err()
    );

    let count = || {
        store
            .roots()
            .within(..-1.99, ..)
            .unwrap()
            .iter()
            .collect::<Result<Vec<_>, _>>()
            .map(|disks| disks.len())
    };
    let (expected, mut spared) = (count().unwrap(), 0);
    for (name, bytes) in files(&folder.path().join("chunks")) {
        let path = folder.path().join("chunks").join(name);
        fs::remove_file(&path).unwrap();
        spared += usize::from(count().inspect(|&count| assert_eq!(count, expected)).is_ok());
        assert!(matches!(
            store.roots().iter().last(),
            Some(Err(Error::Store(StoreError::Damaged { .. })))
        ));
        assert!(store.roots().write(Format::Csv, std::io::sink()).is_err());
        fs::write(path, bytes).unwrap();
    }
    assert!(spared >= 2);
}

#[test]
fn a_store_of_version_1_opens_and_is_recognised() {
    let fixture = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/store-v1"));
    let folder = folder_with(&fixture);
    let store = Store::open(&folder).unwrap();
    assert!(store.is_proved());
    assert_eq!(
        (store.degree(), store.len(), store.real_count(), store.digits()),
        (7, 6, Some(5), 12)
    );
    let truth = [
        ("-2", 0.0, 1),
        ("0", 0.0, 2),
        ("0.5", -1.0, 1),
        ("0.5", 1.0, 1),
        ("1", 0.0, 1),
        ("1.00000000000000000001", 0.0, 1),
    ];
    for (root, (re, im, count)) in disks(&store).iter().zip(truth) {
        let (re, z) = (re.parse::<DoubleDouble>().unwrap(), root.value());
        assert!((z.re - re).abs() <= root.radius() && (z.im - im.into()).abs() <= root.radius());
        assert!(root.multiplicity() == count && root.radius().high() < 1e-12);
    }
    let mut text = Vec::new();
    store.roots().write(Format::Json, &mut text).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&text).unwrap();
    assert!(json["roots"][5]["re"].as_str().unwrap().starts_with("1.0000000000000000000"));

    let p: Polynomial = "(x + 2) x^2 (x^2 - x + 5/4) (x - 1) (x - 1 - 1e-20)".parse().unwrap();
    assert!(Solver::new().solve_in_store(&p, &folder).unwrap().report().is_none());
}
