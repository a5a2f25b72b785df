//! A run with a store against one in memory.

use allroots::Solver;
use allroots::families::MandelbrotCenters;

pub fn run() {
    let (p, solver) = (MandelbrotCenters::new(25).unwrap(), Solver::new().threads(2));
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let store = solver.clone().memory_limit(256 << 20).solve_in_store(&p, &folder).unwrap();
    let (stored, direct) =
        (store.report().unwrap().elapsed(), solver.solve(&p).unwrap().report().elapsed());
    let ratio = stored.div_duration_f64(direct);
    println!("P_25 in a store with 256 MiB: {stored:.1?}, which is {ratio:.2}× the run in memory.");
}
