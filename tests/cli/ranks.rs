//! Runs with a store under a launcher. The variables of Slurm and MPICH are set here; Open MPI is real.

use crate::place::Place;
use std::process::Output;

fn errors(output: Output) -> String {
    String::from_utf8(output.stderr).unwrap()
}

/// Fills a small store with some variables set. Returns the exit code, the messages and the number of files made.
fn launched(variables: &str, options: &str) -> (i32, String, usize) {
    let place = Place::new();
    let mut command = place.command(&format!("mandelbrot 2 --store s {options}"));
    command.envs(variables.split(' ').map(|pair| pair.split_once('=').unwrap()));
    let output = command.output().unwrap();
    (output.status.code().unwrap(), errors(output), place.files())
}

#[cfg(not(feature = "mpi"))]
#[test]
fn each_of_several_ranks_is_refused_without_mpi() {
    for variables in [
        "PMI_RANK=1",
        "PMI_RANK=0 PMI_SIZE=2",
        "PMI_ID=1",
        "PMI_ID=0 MPI_LOCALNRANKS=2",
        // Launchers in a shell from `srun --pty`.
        "SLURM_PTY_PORT=1 PMI_RANK=0 PMI_SIZE=1 PMI_ID=1",
        "SLURM_PTY_PORT=1 PMI_RANK=0 PMI_SIZE=2 MPI_LOCALNRANKS=1",
        "SLURM_PTY_PORT=1 PMI_RANK=0 PMI_SIZE=2 SLURM_STEP_NUM_TASKS=8",
        "SLURM_PTY_PORT=1 PMI_RANK=1 PMI_SIZE=2",
        "SLURM_PTY_PORT=1 OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=2",
        "OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=2",
        "PMIX_RANK=0 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2",
    ] {
        let (code, text, files) = launched(variables, "");
        assert!(
            (code, files) == (2, 0) && text.contains("--features cli,mpi"),
            "{variables}: {text}"
        );
    }
    assert_eq!(launched("PMI_RANK=0 PMI_SIZE=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2", "").0, 0);
    assert_eq!(launched("PMI_ID=0 MPI_LOCALNRANKS=1", "").0, 0);
}

#[cfg(unix)]
#[test]
fn the_first_task_of_an_srun_in_a_shell_from_srun_is_one_of_several() {
    let task = "export SLURM_PTY_PORT=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_TASK_PID=$$";
    for script in [r#"exec "$@""#, r#""$@"; exit $?"#] {
        let place = Place::new();
        let output =
            place.in_shell(&format!("{task}; {script}"), "mandelbrot 2 --store s").output();
        assert!(errors(output.unwrap()).contains("one of several processes"), "{script}");
    }
}

#[test]
fn each_task_of_a_plain_srun_is_refused() {
    for variables in [
        "SLURM_PROCID=0 SLURM_NTASKS=2 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=2",
        "SLURM_PROCID=0 SLURM_NTASKS=2 SLURM_STEP_ID=0",
        "SLURM_PROCID=1",
    ] {
        let (code, text, files) = launched(variables, "");
        assert!((code, files) == (2, 0) && text.contains("srun --mpi=pmix"), "{variables}: {text}");
    }
}

#[test]
fn one_process_in_an_allocation_works() {
    for (kind, variables) in [
        ("sbatch", "SLURM_PROCID=0 SLURM_NTASKS=8"),
        ("job array", "SLURM_PROCID=0 SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=8"),
        ("salloc", "SLURM_NTASKS=8"),
        ("salloc's shell", "SLURM_PROCID=0 SLURM_NTASKS=8 SLURM_STEP_ID=4294967290"),
        ("srun -n1", "SLURM_PROCID=0 SLURM_NTASKS=8 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=1"),
        ("srun --pty", "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8 SLURM_PTY_PORT=1"),
        (
            "with PMI2",
            "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8 SLURM_PTY_PORT=1 PMI_RANK=0 PMI_SIZE=8",
        ),
        ("with PMIx", "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8 SLURM_PTY_PORT=1 PMIX_RANK=0"),
    ] {
        let (code, text, _) = launched(variables, "");
        assert!(code == 0 && text.starts_with("Proved 2 roots"), "{kind}: {text}");
    }
}

#[test]
fn a_rank_with_too_few_cores_is_warned() {
    let (task, more) = (
        "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1",
        std::thread::available_parallelism().unwrap().get() + 1,
    );
    let warns = |variables: &str, options: &str| {
        let (code, text, _) = launched(variables, options);
        assert_eq!(code, 0);
        text.contains("--cpus-per-task")
    };
    assert!(warns(task, &format!("--threads {more}")) && !warns(task, "--threads 1"));
    assert!(warns(&format!("{task} SLURM_CPUS_PER_TASK={more}"), ""));
}

#[cfg(feature = "mpi")]
mod mpi {
    use super::*;
    use std::fs;
    use std::process::{Command, Stdio};

    /// A run has to last long enough to be killed. Without optimisation, a far smaller one does.
    const PERIOD: u32 = if cfg!(unoptimized) { 14 } else { 20 };

    /// Runs a shell script on each rank. Open MPI is kept to this machine's shared memory.
    fn mpirun(place: &Place, ranks: u32, script: &str) -> Command {
        let mut command = Command::new("mpirun");
        command.args(["-n", &ranks.to_string(), "sh", "-c", script]).current_dir(&place.0);
        command
            .env("ALLROOTS", env!("CARGO_BIN_EXE_allroots"))
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command.envs([
            // A job that hangs is a failure.
            ("MPIEXEC_TIMEOUT", "600"),
            ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
            ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
            ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
            ("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"),
            ("OMPI_MCA_pml", "ob1"),
            ("OMPI_MCA_btl", "self,vader"),
            ("OMPI_MCA_btl_vader_single_copy_mechanism", "none"),
            ("OMPI_MCA_oob_tcp_if_include", "lo"),
        ]);
        command
    }

    fn solve(store: &str) -> String {
        format!("exec \"$ALLROOTS\" mandelbrot {PERIOD} --threads 1 --store {store}")
    }

    #[test]
    fn one_two_and_three_ranks_give_the_same_roots_even_if_one_is_killed() {
        let place = Place::new();
        place.succeed(&format!("mandelbrot {PERIOD} -o direct.npy"));
        let finish = |ranks, store: &str| {
            let output = mpirun(&place, ranks, &solve(store)).output().unwrap();
            assert!(output.status.success(), "{}", errors(output));
            assert_eq!(
                errors(output).matches(&format!("Proved {} roots", 1 << (PERIOD - 1))).count(),
                1
            );
            assert!(place.exported(store) == place.get("direct.npy"));
        };
        (1..=3).for_each(|ranks| finish(ranks, &format!("s{ranks}")));

        let script =
            format!("echo $$ > pid${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}; {}", solve("killed"));
        let mut job = mpirun(&place, 3, &script).spawn().unwrap();
        let files = || fs::read_dir(place.0.path().join("killed/work")).map_or(0, Iterator::count);
        while files() < 5 && job.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        Command::new("sh")
            .args(["-c", "kill -KILL $(cat pid1)"])
            .current_dir(&place.0)
            .status()
            .unwrap();
        assert!(!job.wait_with_output().unwrap().status.success());
        finish(2, "killed");

        let stray =
            place.command("mandelbrot 5 --store stray").env("PMI_RANK", "1").output().unwrap();
        assert!(!stray.status.success());

        let script =
            "exec \"$ALLROOTS\" mandelbrot 1${OMPI_COMM_WORLD_RANK:-$PMI_RANK} --store mixed";
        assert!(
            errors(mpirun(&place, 2, script).output().unwrap()).contains("not doing the same run")
        );
    }

    /// Runs `line` on two ranks, and checks that both end with `code`, and that `words` are said once.
    fn assert_both_fail(line: &str, code: u8, words: &str) {
        let place = Place::new();
        let script = format!("rank=${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}; {line}; echo $?");
        let output = mpirun(&place, 2, &script).output().unwrap();
        let (codes, text) = (String::from_utf8(output.stdout.clone()).unwrap(), errors(output));
        assert_eq!(codes, format!("{code}\n{code}\n"), "{text}");
        assert!(text.contains(words) && text.matches("error:").count() == 1, "{text}");
        assert_eq!(place.files(), 0);
    }

    #[test]
    fn all_ranks_hear_that_one_has_the_wrong_rank() {
        let line = "env -u OMPI_COMM_WORLD_RANK PMI_RANK=0 \"$ALLROOTS\" mandelbrot 3 --store s";
        assert_both_fail(line, 2, "rank 1: the launcher is not");
    }

    #[test]
    fn all_ranks_hear_that_one_has_bad_arguments() {
        assert_both_fail(
            "\"$ALLROOTS\" mandelbrot 3 --store s --threads $rank",
            2,
            "rank 0: invalid",
        );
    }

    #[test]
    fn all_ranks_hear_that_one_cannot_write() {
        assert_both_fail(
            "\"$ALLROOTS\" mandelbrot 3 --store s -o no/a.csv",
            4,
            "rank 0: cannot write",
        );
    }

    #[test]
    fn a_rank_does_not_wait_for_ever_for_one_that_runs_something_else() {
        let script = "[ ${OMPI_COMM_WORLD_RANK:-$PMI_RANK} = 1 ] && exec sleep 60; exec \"$ALLROOTS\" mandelbrot 3 --store s";
        let output =
            mpirun(&Place::new(), 2, script).env("ALLROOTS_MPI_WAIT", "1").output().unwrap();
        assert!(!output.status.success() && errors(output).contains("not all ranks have joined"));
    }

    #[test]
    fn the_first_rank_does_not_work_alone_if_mpi_sees_no_others() {
        let place = Place::new();
        let script = "OMPI_COMM_WORLD_SIZE=2 PMI_SIZE=2 \"$ALLROOTS\" mandelbrot 3 --store s; true";
        let text = errors(mpirun(&place, 1, script).output().unwrap());
        assert!(
            text.contains("rank 0 of 2, and by MPI rank 0 of 1") && place.files() == 0,
            "{text}"
        );
    }
}
