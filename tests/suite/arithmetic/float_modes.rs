//! Hosts that have changed the floating-point mode: on the calling thread, in a pool, or in a callback.

#![cfg(target_arch = "x86_64")]

use crate::common::{Planted, Unity};
use crate::host_mode::{DEFAULT, MODES, in_mode, mode, set_mode};
use allroots::certify::{bound_steps, certify_to_digits, warranty};
use allroots::io::{Format, ListReader, Listing};
use allroots::{
    BigFloat, CoefficientRows, Complex64, Disk, Enclosure, Evaluable, Method, Polynomial, Root,
    Scalar, Solver,
};

/// The default mode is judged by the other tests, so equal bits show that all is right.
fn assert_same_in_all_modes<V: std::fmt::Debug>(job: impl Fn() -> V) {
    let expected = format!("{:?}", job());
    for word in MODES {
        assert_eq!(format!("{:?}", in_mode(word, &job)), expected, "{word:x}");
    }
}

fn disks<T: Scalar>(result: Result<allroots::Roots<T>, allroots::Error>) -> Vec<(Root<T>, bool)> {
    let roots = result.unwrap();
    assert!(roots.is_proved());
    roots.iter().map(|root| (root.clone(), root.is_real())).collect()
}

/// Roots in the subnormal range, and ordinary ones.
fn tiny_roots() -> Vec<Complex64> {
    vec![Complex64::new(3e-310, 0.0), Complex64::new(1e-295, 2e-311), Complex64::new(0.1, 1e-312)]
}

#[test]
fn every_mode_gives_the_same_answer() {
    let (roots, solver) = (tiny_roots(), Solver::new().digits(3));
    let planted = Planted(roots.clone());
    for coefficients in [
        vec![1e-310, 0.0, 1.0],
        vec![-3e-310, 1.0],
        vec![1e-310, -3e-310, 1e-310],
        vec![0.1, 0.7, -0.3, 1.0],
    ] {
        let polynomial = || Polynomial::from_ascending(&coefficients).unwrap();
        assert_same_in_all_modes(|| disks(solver.solve(&polynomial())));
        assert_same_in_all_modes(|| {
            disks(solver.clone().method(Method::Flow).solve(&Planted(roots[1..].to_vec())))
        });
        assert_same_in_all_modes(|| {
            disks(solver.clone().scalar::<BigFloat>().digits(40).solve(&polynomial()))
        });
    }
    assert_same_in_all_modes(|| disks(certify_to_digits(&planted, &roots, 1)));
    assert_same_in_all_modes(|| {
        warranty(&planted, &roots)
            .map(|roots| roots.as_slice().to_vec())
            .map_err(|error| error.to_string())
    });
    assert_same_in_all_modes(|| bound_steps(&planted, &roots).unwrap());
    assert_same_in_all_modes(|| planted.enclose(&Disk::new(roots[0], 1e-315)));
    let (complex, wrong) =
        (Polynomial::from_ascending([-roots[2], Complex64::ONE]).unwrap(), [roots[0]]);
    assert_same_in_all_modes(|| {
        (
            complex.is_real(),
            planted.is_real(),
            Polynomial::from_ascending([roots[1]]).unwrap().is_real(),
        )
    });
    assert_same_in_all_modes(|| {
        let p = Polynomial::from_ascending([-4e-310, 1.0]).unwrap();
        (
            solver.verify(&p, &wrong).unwrap().mismatches().to_vec(),
            disks(solver.refine(&p, &solver.solve(&p).unwrap())),
        )
    });
}

#[test]
fn every_mode_gives_the_same_batch() {
    // In the second row only a subnormal number keeps the roots off the real axis.
    let (real, tiny) = (Complex64::from, Complex64::new(-2.0, 1e-310));
    let numbers = [[real(0.1), real(0.7), real(-0.3)], [tiny, real(0.0), real(1.0)]];
    let rows = CoefficientRows::from_ascending(numbers.as_flattened(), 3).unwrap();
    assert_same_in_all_modes(|| {
        let batch = Solver::new().solve_batch(&rows).unwrap();
        assert!(batch.get(1).unwrap().unwrap().real_roots().is_err());
        batch
    });
}

#[test]
fn every_mode_reads_and_prints_the_same() {
    assert_same_in_all_modes(|| {
        let read = ListReader::new().read("1e-620 0 1").unwrap().ascending().unwrap();
        let text = |p: Polynomial| {
            let (roots, mut text) = (Solver::new().digits(3).solve(&p).unwrap(), Vec::new());
            for format in [Format::Csv, Format::Json, Format::Table, Format::Npy] {
                Listing::all(&roots).write(format, &mut text).unwrap();
            }
            (String::from_utf8_lossy(&text).into_owned(), roots.real_roots().unwrap().len())
        };
        [read, "(x - 1e-310)(3x + 1)".parse().unwrap()].map(text)
    });
}

#[test]
fn a_pool_in_another_mode_gives_the_same_answer() {
    let p =
        Polynomial::from_ascending((0..300).map(|k| f64::from(k * k % 17 - 8) * 1e-310)).unwrap();
    let job = || (disks(Solver::new().solve(&p)), disks(Solver::new().solve(&Unity::new(0, 5000))));
    let expected = job();
    for word in MODES {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .start_handler(move |_| set_mode(word))
            .build()
            .unwrap();
        assert!(pool.install(job) == expected);
        assert_eq!(pool.broadcast(|_| mode()), [word; 2]);
        // The threads of a new pool inherit the mode.
        assert!(in_mode(word, &|| disks(Solver::new().threads(2).solve(&p))) == expected.0);
    }
}

/// A polynomial that leaves a mode behind after each call.
struct Careless(Planted, u32);

impl Careless {
    fn then_set<V>(&self, value: V) -> V {
        assert_eq!(mode(), DEFAULT);
        set_mode(self.1);
        value
    }
}

impl Evaluable for Careless {
    fn degree(&self) -> u64 {
        self.then_set(self.0.0.len() as u64)
    }
    fn root_disk(&self) -> Disk {
        self.then_set(Disk::about_origin(1.0))
    }
    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        let ratio = self.0.newton_ratio(z);
        set_mode(self.1);
        ratio
    }
    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        self.then_set(self.0.enclose(disk))
    }
}

#[test]
fn a_callback_may_change_the_mode() {
    let solve = |word| {
        let solver = Solver::new().digits(3).observer(move |_| set_mode(word));
        let p = Careless(Planted(tiny_roots()[1..].to_vec()), word);
        in_mode(DEFAULT, &|| (disks(solver.solve(&p)), disks(certify_to_digits(&p, &p.0.0, 1))))
    };
    let expected = solve(DEFAULT);
    assert!(MODES.into_iter().all(|word| solve(word) == expected));
}

#[test]
fn a_callback_that_changes_the_mode_does_not_change_a_count() {
    let count = |word| {
        let p = Careless(Planted(vec![1e-320.into(), (-0.5).into()]), word);
        let region = allroots::Region::left_half_plane();
        in_mode(DEFAULT, &|| Solver::new().count(&p, &region).unwrap())
    };
    // Without exact coefficients, a root so near the boundary may stay undecided.
    let expected = count(DEFAULT);
    assert_eq!((expected.inside, expected.on, expected.outside + expected.undecided), (1, 0, 1));
    for word in MODES {
        assert_eq!(count(word), expected, "{word:x}");
    }
}
