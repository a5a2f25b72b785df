//! The run of a store, in one process or as one rank of an MPI job.

use crate::arguments::with_escaped_words;
use crate::failure::{Code, Failure, say};
use crate::launcher::{Launch, requested_cores};
#[cfg(feature = "mpi")]
use crate::world::World;
use allroots::Question;
use allroots::store::Store;
use std::path::Path;
use std::process::ExitCode;

/// This process's place in its job.
#[derive(Default)]
pub struct Ranks {
    launch: Option<Launch>,
    /// The ranks, for as long as they wait for each other.
    #[cfg(feature = "mpi")]
    world: Option<World>,
}

impl Ranks {
    /// Joins the other ranks, if a launcher has started any. This comes before all else that can fail, since
    /// they would wait for a rank that left without a word.
    pub fn join(&mut self) -> Result<(), Failure> {
        self.launch = Launch::of_this_process();
        let Some(launch) = self.launch else { return Ok(()) };
        #[cfg(feature = "mpi")]
        if launch.offers_mpi() {
            return self.world.insert(World::start(launch)?).check(launch);
        }
        if !launch.is_one_of_several() {
            return Ok(());
        }
        let cause = match (cfg!(feature = "mpi"), launch.offers_mpi()) {
            (true, _) => "srun gave it no MPI; use srun --mpi=pmix, or mpirun",
            (false, true) => "this program was built without MPI; build it with --features cli,mpi",
            (false, false) => {
                "this program was built without MPI; build it with --features cli,mpi and use srun --mpi=pmix"
            }
        };
        Err(Failure::bad_input(format_args!(
            "this is one of several processes, but {cause}. Or start one process or, if each has a store of its own, unset {}",
            launch.variable
        )))
    }

    /// Whether another process speaks for the job, and writes its output.
    pub fn is_helper(&self) -> bool {
        self.launch.is_some_and(|launch| launch.rank > 0)
    }

    /// The failure for arguments that cannot be read, if other ranks may wait to hear of it. Otherwise this
    /// prints the error or the help, and ends the process.
    pub fn refuse_arguments(&mut self, error: clap::Error) -> Failure {
        let error = with_escaped_words(error);
        let names_store =
            std::env::args_os().any(|word| word.as_encoded_bytes().starts_with(b"--store"));
        let has_peers = Launch::of_this_process().is_some_and(Launch::offers_mpi);
        if !(cfg!(feature = "mpi") && error.use_stderr() && names_store && has_peers) {
            error.exit();
        }
        let message = error.to_string();
        self.join().err().unwrap_or(Failure::Error(
            Code::BadInput,
            message.trim_start_matches("error: ").trim_end().into(),
        ))
    }

    pub fn check_input(&self, is_standard_input: bool) -> Result<(), Failure> {
        // The first rank refuses too, since it might wait for input before it hears of the others.
        if is_standard_input && self.launch.is_some_and(Launch::is_one_of_several) {
            return Err(Failure::bad_input("only the first rank gets standard input; name a file"));
        }
        Ok(())
    }

    /// The store, or `None` for a helper.
    pub fn fill(
        &mut self,
        question: &Question,
        directory: &Path,
    ) -> Result<Option<Store>, Failure> {
        let shortage = self.launch.and_then(shortage_of_cores);
        #[cfg(feature = "mpi")]
        if let Some(world) = &mut self.world {
            world.agree(Ok(()))?;
            world.say_first(shortage);
            let store = question.fill_store(directory, Some(&world.team()))?;
            // If one rank has succeeded, all have. The helpers need not wait for the output.
            self.world = None;
            return Ok((!self.is_helper()).then_some(store));
        }
        shortage.into_iter().for_each(say);
        Ok(Some(question.fill_store(directory, None)?))
    }

    /// Reports how the job ended, once for all ranks, and gives each the same exit code.
    pub fn leave(self, outcome: Result<(), Failure>) -> ExitCode {
        #[cfg(feature = "mpi")]
        if let Some(world) = self.world {
            return world.leave(outcome).into();
        }
        Failure::report(outcome).into()
    }
}

/// A warning, if the launcher has bound this rank to fewer cores than it is meant to use.
fn shortage_of_cores(Launch { rank, .. }: Launch) -> Option<String> {
    let cores = std::thread::available_parallelism().ok()?.get();
    let threads = rayon::current_num_threads();
    // By default there are as many threads as cores, so only the job's request shows what is missing.
    let wanted = match requested_cores() {
        _ if threads > cores => format!("has {threads} threads"),
        Some(requested) if threads == cores && requested > cores => {
            format!("was to get {requested} cores")
        }
        _ => return None,
    };
    let noun = if cores == 1 { "core" } else { "cores" };
    Some(format!(
        "warning: rank {rank} {wanted} but may use only {cores} {noun}; give mpirun --bind-to none, or srun --cpus-per-task, or lower --threads"
    ))
}
