//! Whether this process is one of an MPI job, and the run of a store either way.

use crate::failure::Failure;
use allroots::store::Store;
use allroots::{Evaluable, Scalar, Solver};
use std::path::Path;

/// Where Open MPI, MPICH and Slurm tell a process its rank.
const RANK_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"];

fn rank() -> Option<u64> {
    RANK_VARIABLES.into_iter().find_map(|name| std::env::var(name).ok()?.parse().ok())
}

/// Whether another process speaks for the job. That one reports every rank's failure, and gives the exit code.
pub fn is_helper() -> bool {
    rank().is_some_and(|rank| rank > 0)
}

/// The store, or `None` for a helper.
pub fn fill<T: Scalar>(
    solver: &Solver<T>,
    p: &impl Evaluable,
    directory: &Path,
) -> Result<Option<Store>, Failure> {
    #[cfg(feature = "mpi")]
    if let Some(rank) = rank() {
        use allroots::mpi::{Threading, initialize_with_threading};
        // Leaving MPI waits for all ranks, so nothing that can fail in one alone may come between.
        let Some((universe, level)) = initialize_with_threading(Threading::Funneled) else {
            return Err(Failure::bad_input("MPI was started twice; run the command again"));
        };
        if level < Threading::Funneled {
            return Err(Failure::bad_input(
                "this MPI library allows no threads; use one with MPI_THREAD_FUNNELED",
            ));
        }
        let world = universe.world();
        if allroots::store::Team::rank(&world) as u64 != rank {
            return Err(Failure::bad_input(
                "the launcher is not that of this program's MPI library; use its own mpirun, or another --mpi of srun",
            ));
        }
        let outcome = solver.solve_in_shared_store(p, directory, &world);
        return Ok(if rank == 0 { Some(outcome?) } else { None });
    }
    Ok(Some(solver.solve_in_store(p, directory)?))
}

/// Refuses several ranks if this program cannot join them, or give them all the problem.
pub fn check(reads_standard_input: bool) -> Result<(), Failure> {
    if is_helper() && reads_standard_input {
        return Err(Failure::bad_input("only the first rank gets standard input; name a file"));
    }
    if is_helper() && !cfg!(feature = "mpi") {
        return Err(Failure::bad_input(
            "this program was built without MPI; build it with --features cli,mpi, or start one process",
        ));
    }
    Ok(())
}
