//! Stores that several processes fill. Here they are threads; the tests of the program use MPI.

use super::*;
use allroots::families::MandelbrotCenters;
use allroots::store::{StoreError, Team};
use allroots::{Backend, Error, Solver, StopReason};
use std::sync::{Barrier, Mutex};

struct Member<'a> {
    rank: usize,
    board: &'a Mutex<Vec<Vec<u8>>>,
    barrier: &'a Barrier,
}

impl Team for Member<'_> {
    fn rank(&self) -> usize {
        self.rank
    }
    fn size(&self) -> usize {
        self.board.lock().unwrap().len()
    }
    fn all_gather(&self, message: &[u8]) -> Vec<Vec<u8>> {
        self.board.lock().unwrap()[self.rank] = message.to_vec();
        self.barrier.wait();
        let all = self.board.lock().unwrap().clone();
        self.barrier.wait();
        all
    }
}

fn as_team(
    size: usize,
    job: impl Fn(&Member) -> Result<Store, Error> + Sync,
) -> Vec<Result<Store, Error>> {
    let (board, barrier, job) = (&Mutex::new(vec![Vec::new(); size]), &Barrier::new(size), &job);
    std::thread::scope(|scope| {
        let spawn = |rank| scope.spawn(move || job(&Member { rank, board, barrier }));
        (0..size)
            .map(spawn)
            .collect::<Vec<_>>()
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect()
    })
}

#[test]
fn any_number_of_ranks_gives_the_same_files_without_repeating_work() {
    let (p, alone) = (MandelbrotCenters::new(19).unwrap(), folder());
    let whole = Solver::new().solve_in_store(&p, &alone).unwrap().report().unwrap().evaluations();
    for size in [1, 2, 3, 7] {
        let folder = folder();
        let stores = as_team(size, |team| {
            Solver::new().threads(1 + team.rank % 2).solve_in_shared_store(&p, &folder, team)
        });
        let total: u64 = stores
            .iter()
            .map(|store| store.as_ref().unwrap().report().unwrap().evaluations())
            .sum();
        assert!(whole <= total && total < whole + whole / 10);
        assert!(files(&folder.path().join("chunks")) == files(&alone.path().join("chunks")));
    }
}

#[test]
fn if_one_rank_stops_all_do_and_another_number_goes_on() {
    let (p, folder, clean) = (MandelbrotCenters::new(19).unwrap(), folder(), folder());
    let results = as_team(3, |team| {
        let limit = if team.rank == 1 { 10 } else { 1_000_000 };
        Solver::new().threads(1).evaluation_limit(limit).solve_in_shared_store(&p, &folder, team)
    });
    assert_eq!(results[1].as_ref().unwrap_err().stop_reason(), Some(StopReason::EvaluationLimit));
    assert!(matches!(results[2], Err(Error::Store(StoreError::Rank { rank: 1, .. }))));
    let stop = |team: &Member| {
        Solver::new().threads(1).evaluation_limit(800_000).solve_in_shared_store(&p, &folder, team)
    };
    assert!(as_team(3, stop).iter().all(Result::is_err));
    let expected = disks(&Solver::new().solve_in_store(&p, &clean).unwrap());
    for store in as_team(2, |team| Solver::new().solve_in_shared_store(&p, &folder, team)) {
        assert!(disks(&store.unwrap()) == expected);
    }
}

#[test]
fn ranks_have_to_agree() {
    let p = |rank: usize| MandelbrotCenters::new(10 + rank as u32).unwrap();
    let [one, two] = [folder(), folder()];
    let other_problem =
        as_team(2, |team| Solver::new().solve_in_shared_store(&p(team.rank), &one, team));
    assert!(files(one.path()).is_empty());
    let other_folder = as_team(2, |team| {
        Solver::new().solve_in_shared_store(&p(0), [&one, &two][team.rank], team)
    });
    for result in other_problem.into_iter().chain(other_folder) {
        assert!(result.unwrap_err().to_string().contains("not doing the same run"));
    }
    let solver =
        |rank| if rank == 1 { Solver::new().backend(Backend::Portable) } else { Solver::new() };
    for store in as_team(2, |team| solver(team.rank).solve_in_shared_store(&p(0), &one, team)) {
        assert_eq!(store.unwrap().report().unwrap().backend(), Backend::Portable);
    }
}
