//! What a launcher, such as `mpirun` or `srun`, has told this process through its environment.

/// Where Open MPI, MPICH's Hydra with `-pmi-port`, PMI and PMIx tell a process its rank, and the number of
/// ranks. Slurm sets the last two as well, and a launcher inside its job may pass them on unchanged.
const MPI_VARIABLES: [(&str, Option<&str>); 4] = [
    ("OMPI_COMM_WORLD_RANK", Some("OMPI_COMM_WORLD_SIZE")),
    ("PMI_ID", None),
    ("PMI_RANK", Some("PMI_SIZE")),
    ("PMIX_RANK", None),
];
/// Where Hydra tells the number of ranks on this machine.
const HYDRA_LOCAL_SIZE: &str = "MPI_LOCALNRANKS";
const SLURM_RANK: &str = "SLURM_PROCID";
/// From this number on, a step of Slurm is a batch script or an interactive shell.
const FIRST_SPECIAL_STEP: usize = 0xffff_fff0;

#[derive(Clone, Copy)]
pub struct Launch {
    /// The variable that gave the rank.
    pub variable: &'static str,
    pub rank: usize,
    /// The number of ranks, if the launcher that gave the rank tells it.
    pub size: Option<usize>,
}

impl Launch {
    /// `None` for a plain command, even inside an allocation of Slurm.
    pub fn of_this_process() -> Option<Self> {
        // Under `mpirun`, Slurm's variables are about the daemons that `mpirun` starts, so they come last.
        let by_mpi = MPI_VARIABLES.into_iter().find_map(|(variable, size)| {
            Some(Self { variable, rank: number(variable)?, size: size.and_then(number) })
        });
        by_mpi.filter(|launch| !launch.is_of_slurm_shell()).or_else(|| {
            let (rank, size) = (number(SLURM_RANK)?, slurm_tasks());
            // A batch script has the rank 0 too.
            (rank > 0 || size.is_some()).then_some(Self { variable: SLURM_RANK, rank, size })
        })
    }

    /// Whether Slurm gave this rank to an interactive shell, from which the command merely inherits it.
    fn is_of_slurm_shell(self) -> bool {
        let is_from_slurm = matches!(self.variable, "PMI_RANK" | "PMIX_RANK")
            && number(HYDRA_LOCAL_SIZE).is_none()
            && self
                .size
                .zip(number("SLURM_STEP_NUM_TASKS"))
                .is_none_or(|(own, tasks)| own == tasks);
        is_from_slurm && self.rank == 0 && is_in_slurm_shell()
    }

    /// Whether the launcher gives the ranks a way to find each other.
    pub fn offers_mpi(self) -> bool {
        self.variable != SLURM_RANK
    }

    /// Whether there is a sign of other ranks.
    pub fn is_one_of_several(self) -> bool {
        let other_size = || MPI_VARIABLES.into_iter().find_map(|(_, size)| number(size?));
        let size = self.size.or_else(other_size).or_else(slurm_tasks);
        self.rank > 0 || size.max(number(HYDRA_LOCAL_SIZE)).is_some_and(|n| n > 1)
    }
}

/// The number of tasks that `srun` has started with this one. `SLURM_NTASKS` alone does not tell it, since
/// a batch script has that too.
fn slurm_tasks() -> Option<usize> {
    if is_in_slurm_shell() {
        return None;
    }
    let is_step = number("SLURM_STEP_ID").is_some_and(|step| step < FIRST_SPECIAL_STEP);
    number("SLURM_STEP_NUM_TASKS").or_else(|| number("SLURM_NTASKS").filter(|_| is_step))
}

/// Whether this is a command in a shell from `srun --pty bash`. Of those shells only the first stays.
fn is_in_slurm_shell() -> bool {
    // A further `srun` in that shell passes the port on, but its task is this process or a script around it.
    let is_own_task = |task| task == std::process::id() as usize || is_in_other_session(task);
    number("SLURM_PTY_PORT").is_some() && !number("SLURM_TASK_PID").is_some_and(is_own_task)
}

/// Whether a process runs in a session that another one leads. A shell with a terminal leads its own.
#[cfg(unix)]
fn is_in_other_session(process: usize) -> bool {
    use nix::unistd::{Pid, getsid};
    // In a container the leader may have no number, and is then given as 0.
    let process = process.try_into().ok().map(Pid::from_raw);
    process.is_some_and(|process| getsid(Some(process)).is_ok_and(|leader| leader != process))
}

#[cfg(not(unix))]
fn is_in_other_session(_: usize) -> bool {
    false
}

/// The cores that the job has asked Slurm for, for each task.
pub fn requested_cores() -> Option<usize> {
    number("SLURM_CPUS_PER_TASK")
}

pub fn number(variable: &str) -> Option<usize> {
    std::env::var(variable).ok()?.parse().ok()
}
