//! The processes that fill one store together, and how they talk.

use crate::arithmetic::in_default_mode;
use crate::support::{Error, StoreError, lock};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, Sender, channel};

/// Processes that see one directory and can exchange bytes, as the ranks of an MPI job do.
///
/// With the feature `mpi`, `mpi::topology::SimpleCommunicator` is a team. Only the thread that calls
/// [`Solver::solve_in_shared_store`](crate::Solver::solve_in_shared_store) uses it, so MPI needs no more than
/// `Threading::Funneled`.
pub trait Team {
    /// The number of this process, from 0 and below the size.
    fn rank(&self) -> usize;

    /// The number of processes.
    fn size(&self) -> usize;

    /// Waits until every process has called this, and returns all their messages by rank.
    fn all_gather(&self, message: &[u8]) -> Vec<Vec<u8>>;
}

#[derive(Serialize, Deserialize)]
enum Message {
    /// A value, with the name of the step that it belongs to.
    Step(String, Vec<u8>),
    /// The sender has left, with this error if any. No exchange follows.
    End(Option<String>),
}

type Reply = Result<Vec<Vec<u8>>, StoreError>;

/// A run's end of the connection to its team, which any thread can use.
pub struct Link {
    pub rank: usize,
    pub size: usize,
    /// None if the process is alone.
    wires: Option<Mutex<(Sender<Message>, Receiver<Reply>)>>,
    exchanges: AtomicU64,
}

pub(super) fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("every list has a known length, and a `Vec` has room")
}

impl Link {
    /// Runs `job` as one process of a team, or alone. If it fails in one process, it fails in all.
    pub fn run<V: Send>(
        team: Option<&dyn Team>,
        job: impl FnOnce(&Self) -> Result<V, Error> + Send,
    ) -> Result<V, Error> {
        if team.is_some_and(|team| team.rank() >= team.size()) {
            return Err(Error::InvalidTeam);
        }
        let Some(team) = team.filter(|team| team.size() > 1) else {
            return in_default_mode(|| {
                job(&Self { rank: 0, size: 1, wires: None, exchanges: 0.into() })
            });
        };
        let ((requests, inbox), (outbox, replies)) = (channel(), channel());
        let wires = Some(Mutex::new((requests, replies)));
        let link = Self { rank: team.rank(), size: team.size(), wires, exchanges: 0.into() };
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new()
                .spawn_scoped(scope, move || in_default_mode(|| job(&link)));
            let mut failure = None;
            for message in inbox {
                let reply = failure.take().map_or_else(|| exchange(team, &message), Err);
                failure = reply.as_ref().err().cloned();
                let _ = outbox.send(reply);
            }
            let outcome = worker.map_or_else(
                |error| Ok(Err(Error::Threads(error.to_string()))),
                |worker| worker.join(),
            );
            let last_word = Message::End(match &outcome {
                Ok(result) => result.as_ref().err().map(Error::to_string),
                Err(_) => Some("it panicked".into()),
            });
            let farewell = failure.map_or_else(|| exchange(team, &last_word), Err);
            let value = outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            Ok(farewell.map(|_| value)?)
        })
    }

    /// How many exchanges there have been. It is the same in all processes.
    pub fn exchanges(&self) -> u64 {
        self.exchanges.load(Relaxed)
    }

    /// The value of each process. All must be at the same `step`.
    pub fn gather<V: Serialize + DeserializeOwned>(
        &self,
        step: &str,
        value: V,
    ) -> Result<Vec<V>, Error> {
        self.exchanges.fetch_add(1, Relaxed);
        let Some(wires) = &self.wires else { return Ok(vec![value]) };
        let (requests, replies) = &*lock(wires);
        let _ = requests.send(Message::Step(step.into(), to_bytes(&value)));
        let values = replies.recv().unwrap_or(Err(StoreError::RanksDisagree))?;
        let values = values.iter().map(|bytes| postcard::from_bytes(bytes).ok());
        Ok(values.collect::<Option<_>>().ok_or(StoreError::RanksDisagree)?)
    }

    /// Has the first process do a job, and gives its value to all.
    pub fn by_first<V: Serialize + DeserializeOwned>(
        &self,
        step: &str,
        job: impl FnOnce() -> Result<V, Error>,
    ) -> Result<V, Error> {
        let value = (self.rank == 0).then(job).transpose()?;
        let first = self.gather(step, value)?.into_iter().flatten().next();
        Ok(first.ok_or(StoreError::RanksDisagree)?)
    }
}

/// One exchange. It fails in all processes or in none.
fn exchange(team: &dyn Team, own: &Message) -> Reply {
    let (mut values, mut is_agreed) = (Vec::new(), true);
    for (rank, bytes) in team.all_gather(&to_bytes(own)).into_iter().enumerate() {
        match (postcard::from_bytes(&bytes), own) {
            (Ok(Message::End(Some(message))), _) => return Err(StoreError::Rank { rank, message }),
            (Ok(Message::End(None)), Message::End(_)) => values.push(Vec::new()),
            (Ok(Message::Step(step, value)), Message::Step(own, _)) if step == *own => {
                values.push(value)
            }
            _ => is_agreed = false,
        }
    }
    if is_agreed && values.len() == team.size() {
        Ok(values)
    } else {
        Err(StoreError::RanksDisagree)
    }
}
