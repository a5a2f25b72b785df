//! Runs that are stopped, files that are damaged, and directories that are refused.

use super::answers::black_box;
use super::*;
use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::store::StoreError;
use allroots::{CancelToken, Complex64, Error, Evaluable, Phase, Solver, StopReason};
use rand::Rng;
use std::sync::{Arc, Mutex};

fn refusal<V: std::fmt::Debug>(result: Result<V, Error>) -> StoreError {
    match result {
        Err(Error::Store(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_run_in_short_stretches_repeats_little() {
    let (p, folder, clean) = (PeriodicPoints::new(Complex64::I, 17).unwrap(), folder(), folder());
    let expected = Solver::new().solve_in_store(&p, &clean).unwrap();
    let limit = expected.report().unwrap().evaluations() / 4;
    // A later run may have other threads and memory.
    let solver = |run: u64| {
        Solver::new()
            .evaluation_limit(limit)
            .threads(1 + run as usize % 2)
            .memory_limit((100 + run) << 20)
    };
    let runs = (0..12).take_while(|&run| {
        let result = solver(run).solve_in_store(&p, &folder);
        result.is_err() && reason(&result) == StopReason::EvaluationLimit
    });
    assert!((4..12).contains(&runs.count()));
    assert!(disks(&Store::open(&folder).unwrap()) == disks(&expected));
    assert!(files(&folder.path().join("chunks")) == files(&clean.path().join("chunks")));
}

#[test]
fn work_that_another_back_end_began_is_finished() {
    let (p, folder) = (Unity::new(0, 100_000), folder());
    let mut solvers = solvers().collect::<Vec<_>>().into_iter().cycle().take(20);
    let store = solvers.find_map(|solver| {
        solver.threads(1).evaluation_limit(500_000).solve_in_store(&p, &folder).ok()
    });
    let turns = |root: &Root<DoubleDouble>| {
        let angle = root.value().im.high().atan2(root.value().re.high());
        ((angle / std::f64::consts::TAU * 1e5).round() as i64).rem_euclid(100_000)
    };
    let mut found: Vec<_> = disks(&store.unwrap()).iter().map(turns).collect();
    found.sort_unstable();
    assert!(found.into_iter().eq(0..100_000));
}

#[test]
fn any_file_may_be_cut_flipped_or_lost() {
    let (p, finished, unfinished) = (MandelbrotCenters::new(17).unwrap(), folder(), folder());
    let expected = disks(&Solver::new().solve_in_store(&p, &finished).unwrap());
    let token = CancelToken::new();
    let solver = Solver::new().cancel_token(token.clone());
    let solver =
        solver.observer(move |now| _ = (now.phase == Phase::Merge).then(|| token.cancel()));
    assert_eq!(reason(&solver.solve_in_store(&p, &unfinished)), StopReason::Cancelled);

    let mut rng = seeded(2);
    for intact in [files(finished.path()), files(unfinished.path())] {
        for (name, bytes) in intact.iter().filter(|(_, bytes)| !bytes.is_empty()) {
            // A flip in the version would be a newer format.
            let place = rng.random_range(
                if name.extension().unwrap() == "json" { 40 } else { 0 }..bytes.len(),
            );
            let mut flipped = bytes.clone();
            flipped[place] ^= 1 << rng.random_range(0..8);
            for damaged in [Some(flipped), Some(bytes[..place].to_vec()), None] {
                let mut files = intact.clone();
                match damaged {
                    Some(bytes) => files.insert(name.clone(), bytes),
                    None => files.remove(name),
                };
                let folder = folder_with(&files);
                let read = Store::open(&folder)
                    .and_then(|store| store.roots().iter().collect::<Result<Vec<_>, _>>());
                assert!(read.is_err() || read.is_ok_and(|disks| disks == expected), "{name:?}");
                assert!(
                    disks(&Solver::new().solve_in_store(&p, &folder).unwrap()) == expected,
                    "{name:?}"
                );
                assert!(
                    super::files(&folder.path().join("chunks"))
                        == super::files(&finished.path().join("chunks"))
                );
            }
        }
    }
}

#[test]
fn only_what_a_damaged_chunk_needs_is_computed_again() {
    // A smaller search has so few tasks that most of them reach each chunk.
    let (p, folder) = (MandelbrotCenters::new(21).unwrap(), folder());
    let solve = || Solver::new().threads(1).solve_in_store(&p, &folder).unwrap();
    let whole = solve().report().unwrap().evaluations();
    let chunks = files(&folder.path().join("chunks"));
    let (name, _) = chunks.iter().max_by_key(|(_, bytes)| bytes.len()).unwrap();
    fs::write(folder.path().join("chunks").join(name), "").unwrap();
    assert!(solve().report().unwrap().evaluations() < whole / 2);
    assert!(files(&folder.path().join("chunks")) == chunks);
}

fn refused(solver: Solver, p: &impl Evaluable, before: &Files) -> StoreError {
    let folder = folder_with(before);
    let error = refusal(solver.solve_in_store(p, &folder));
    assert!(files(folder.path()) == *before);
    error
}

#[test]
fn what_is_not_this_runs_store_is_refused_untouched() {
    let (p, folder) = (PeriodicPoints::new(Complex64::I, 6).unwrap(), folder());
    Solver::new().solve_in_store(&p, &folder).unwrap();
    let store = files(folder.path());
    let close = PeriodicPoints::new(Complex64::new(5e-324, 1.0), 6).unwrap();
    for (solver, p) in
        [(Solver::new(), close), (Solver::new().digits(13), p), (Solver::new().isolate(true), p)]
    {
        assert!(matches!(refused(solver, &p, &store), StoreError::OtherProblem { .. }));
    }

    let edited = |names: &[&str], old: &str, new: &str| {
        let mut files = store.clone();
        for bytes in files
            .iter_mut()
            .filter(|(name, _)| names.iter().any(|own| name.ends_with(own)))
            .map(|file| file.1)
        {
            *bytes = String::from_utf8_lossy(bytes).replace(old, new).into_bytes();
        }
        files
    };
    for name in ["manifest.json", "index.json"] {
        let newer = edited(&[name], r#""version":1"#, r#""version":3"#);
        assert!(matches!(
            refused(Solver::new(), &p, &newer),
            StoreError::NewerFormat { version: 3, .. }
        ));
        assert!(matches!(
            refusal(Store::open(folder_with(&newer))),
            StoreError::NewerFormat { .. }
        ));
    }
    let lost = edited(&["manifest.json"], "64", "65");
    assert!(matches!(refused(Solver::new(), &p, &lost), StoreError::ManifestLost { .. }));
    for name in ["thesis.tex", "manifest.json", "work/notes.txt", "chunks/a.npy"] {
        let foreign = Files::from([(name.into(), b"{}".to_vec())]);
        assert!(matches!(refused(Solver::new(), &p, &foreign), StoreError::NotAStore { .. }));
    }
    // This takes 22 TB.
    let huge =
        refused(Solver::new().threads(1), &MandelbrotCenters::new(40).unwrap(), &Files::new());
    assert!(matches!(huge, StoreError::NoSpace { .. }));
}

#[test]
fn a_formula_is_recognised_by_its_polynomial() {
    let (folder, parse) = (folder(), |text: &str| text.parse::<allroots::Polynomial>().unwrap());
    Solver::new().solve_in_store(&parse("x^9 - x"), &folder).unwrap();
    assert!(Solver::new().solve_in_store(&Unity::new(1, 8), &folder).unwrap().report().is_none());

    // This one agrees with it modulo each number that the fingerprint with the fixed seed uses.
    let modulus = |point| twox_hash::XxHash3_64::oneshot_with_seed(0, &[point, 2]) | 1 << 63 | 1;
    let twin = parse(&format!(
        "x^9 - x + {}",
        [0, 1, 2, 3].map(|point| modulus(point).to_string()).join("*")
    ));
    let StoreError::OtherProblem { found, wanted, .. } =
        refused(Solver::new(), &twin, &files(folder.path()))
    else {
        panic!()
    };
    assert_eq!(found, wanted);
}

#[test]
fn threads_and_limits_are_fitted_to_each_other() {
    let p = MandelbrotCenters::new(13).unwrap();
    let threads = |limit| {
        Solver::new()
            .threads(64)
            .memory_limit(limit)
            .solve_in_store(&p, folder())
            .map(|store| store.report().unwrap().threads())
    };
    assert_eq!(threads(100 << 20).unwrap(), 3);
    assert!(
        threads(u64::MAX).is_ok() && matches!(threads(1 << 20), Err(Error::OutOfMemory { .. }))
    );
}

#[test]
fn an_evaluator_is_recognised_by_its_values() {
    let folder = folder();
    Solver::new().solve_in_store(&black_box(1.0), &folder).unwrap();
    assert!(Solver::new().solve_in_store(&black_box(1.0), &folder).unwrap().report().is_none());
    let error = refused(Solver::new(), &black_box(1.0 + 1e-12), &files(folder.path()));
    assert!(matches!(error, StoreError::OtherProblem { .. }));
}

#[test]
fn a_second_run_is_refused_and_the_first_shows_the_time_left() {
    let (p, folder) = (MandelbrotCenters::new(17).unwrap(), folder());
    let (path, seen) = (folder.path().to_owned(), Arc::new(Mutex::new(Vec::new())));
    let log = seen.clone();
    let solver = Solver::new().observer(move |now| {
        let second = Solver::new().threads(1).solve_in_store(&p, &path);
        assert!(matches!(refusal(second), StoreError::InUse { .. }));
        log.lock().unwrap().push(*now);
    });
    assert!(solver.solve_in_store(&p, &folder).unwrap().is_proved());
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted_by_key(|now| now.done) && seen.last().unwrap().done > 0.9);
    assert!(seen.iter().any(|now| now.done < 0.5 && now.time_left.is_some()));
}

/// Runs `event` once, while the store is being filled.
#[cfg(target_os = "linux")]
fn solve_with_event(event: impl FnOnce(&Path) + Send + 'static) -> Result<(), Error> {
    let folder = folder();
    let (path, event) = (folder.path().to_owned(), Mutex::new(Some(event)));
    let solver = Solver::new()
        .observer(move |_| event.lock().unwrap().take().into_iter().for_each(|event| event(&path)));
    solver.solve_in_store(&Unity::new(0, 24), &folder).map(drop)
}

#[cfg(target_os = "linux")]
#[test]
fn a_second_run_is_refused_even_if_it_is_granted_a_lock() {
    let (sender, second) = std::sync::mpsc::channel();
    let first = solve_with_event(move |store| {
        fs::remove_file(store.join("allroots.lock")).unwrap();
        sender.send(Solver::new().solve_in_store(&Unity::new(0, 24), store)).unwrap();
    });
    assert!(first.is_ok() && matches!(refusal(second.recv().unwrap()), StoreError::InUse { .. }));
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_stops_if_another_has_taken_its_store() {
    let outcome = solve_with_event(|store| {
        let scratch = store.join("scratch");
        files(&scratch).keys().for_each(|name| fs::remove_file(scratch.join(name)).unwrap());
    });
    assert!(matches!(refusal(outcome), StoreError::InUse { .. }));
}

/// Release 0.1.0 was solving x^24 − 1, and was killed as it put the index in place.
#[test]
fn a_store_that_the_first_release_left_unfinished_gets_the_right_roots() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/store-v1-unfinished");
    let (p, fixture, fresh) = (Unity::new(0, 24), files(&path), folder());
    let folder = folder_with(&fixture);
    assert!(matches!(refusal(Store::open(&folder)), StoreError::Unfinished { .. }));

    // Until the new run has finished, the old release can still go on.
    let stopped = Solver::new().evaluation_limit(1).solve_in_store(&p, &folder);
    assert_eq!(reason(&stopped), StopReason::EvaluationLimit);
    let kept = files(folder.path());
    assert!(
        fixture.iter().all(|(name, bytes)| name.starts_with("scratch") || kept[name] == *bytes)
    );

    let store = Solver::new().solve_in_store(&p, &folder).unwrap();
    let found = disks(&store);
    assert!(store.is_proved() && found.len() == 24);
    for root in p.roots() {
        let is_near = |disk: &&Root<DoubleDouble>| {
            (Complex64::new(disk.value().re.high(), disk.value().im.high()) - root).norm() < 1e-12
        };
        assert_eq!(found.iter().filter(is_near).count(), 1);
    }
    assert!(found == disks(&Solver::new().solve_in_store(&p, &fresh).unwrap()));
    assert!(files(folder.path()).keys().eq(files(fresh.path()).keys()));
}
