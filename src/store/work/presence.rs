//! Keeps a second run out of a store where a lock does not.
//!
//! Some cluster file systems have no locks, and others have locks that only one machine sees. So a run also
//! keeps a *presence file* in the scratch directory, and rewrites it every second. Its name tells the
//! process. A file that a crash has left is known by its process being gone or, from another machine, by
//! staying unchanged. No clocks are compared.

use super::receipts::key_of;
use crate::store::format::folder::{Folder, SCRATCH, at, if_present, names_in};
use crate::support::StoreError;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{JoinHandle, sleep};
use std::time::Duration;

const EXTENSION: &str = ".run";
/// The time between two changes of a presence file.
pub const BEAT: Duration = Duration::from_secs(1);
/// A run whose file misses this many changes in a row has ended.
const MISSED_BEATS: u32 = 15;
/// Runs that start together step back for a random time, at most this often.
const ATTEMPTS: usize = 8;

pub fn is_presence_file(name: &str) -> bool {
    name.ends_with(EXTENSION)
}

/// The presence file of this run. It goes away when this is dropped.
pub struct Presence {
    path: PathBuf,
    /// The thread that rewrites the file, until the sender is dropped.
    writer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Presence {
    /// Makes this the only run in the store. `is_locked` says whether it was granted the lock, and then it
    /// may get no file.
    pub fn take(
        folder: &Folder,
        is_locked: bool,
        beat: Duration,
    ) -> Result<Option<Self>, StoreError> {
        let process = this_process();
        // Where processes cannot be looked up, every crash would cost a wait.
        if is_locked && process.is_none() {
            return Ok(None);
        }
        let (process, scratch) = (process.unwrap_or_default(), folder.path.join(SCRATCH));
        let runs = || {
            names_in(&scratch)
                .map(|names| names.into_iter().filter(|name| is_presence_file(name)).collect())
        };
        for _ in 0..ATTEMPTS {
            let others: Vec<String> = runs()?;
            if is_any_alive(&scratch, &others, is_locked, beat)? {
                break;
            }
            others.iter().try_for_each(|name| folder.remove(&format!("{SCRATCH}/{name}")))?;
            let random = RandomState::new().hash_one(std::process::id());
            let name = format!("{process}-{random:016x}{EXTENSION}");
            let own = match Self::create(scratch.join(&name), beat) {
                // A finished store can still be checked on a full disk.
                Err(_) if is_locked => return Ok(None),
                own => own?,
            };
            // Of two runs that get here together, at least one sees the file of the other.
            if runs()? == [name] {
                return Ok(Some(own));
            }
            drop(own);
            sleep(beat / 1000 * (random % 250) as u32);
        }
        Err(StoreError::InUse { path: folder.path.clone() })
    }

    fn create(path: PathBuf, beat: Duration) -> Result<Self, StoreError> {
        File::create_new(&path).map_err(at(&path))?;
        let (mut own, (stop, stopped)) = (Self { path: path.clone(), writer: None }, channel());
        let writer = std::thread::Builder::new().spawn(move || {
            let mut count = 0u64;
            while stopped.recv_timeout(beat) == Err(RecvTimeoutError::Timeout) {
                count += 1;
                // Other machines see a change once the file is closed.
                let file = File::options().write(true).open(&path);
                let _ = file.and_then(|mut file| file.write_all(&count.to_le_bytes()));
            }
        });
        own.writer = Some((stop, writer.map_err(at(&own.path))?));
        Ok(own)
    }

    /// Whether another run has taken this one for dead, as it may while this one is suspended.
    pub fn is_lost(&self) -> bool {
        matches!(self.path.try_exists(), Ok(false))
    }
}

impl Drop for Presence {
    fn drop(&mut self) {
        if let Some((stop, writer)) = self.writer.take() {
            drop(stop);
            let _ = writer.join();
        }
        let _ = fs::remove_file(&self.path);
    }
}

/// Whether one of these presence files belongs to a run that goes on.
fn is_any_alive(
    scratch: &Path,
    names: &[String],
    is_locked: bool,
    beat: Duration,
) -> Result<bool, StoreError> {
    let mut doubtful = Vec::new();
    for name in names {
        match is_running(name) {
            Some(false) => {}
            Some(true) if !is_locked => return Ok(true),
            // With the lock free, a file of a running process may have come with a copy of its store.
            _ => doubtful.push(scratch.join(name)),
        }
    }
    let read = || -> Result<Vec<_>, _> {
        doubtful.iter().map(|path| if_present(path, fs::read(path))).collect()
    };
    let before = read()?;
    for _ in 0..MISSED_BEATS {
        let now = read()?;
        if now.iter().all(Option::is_none) {
            return Ok(false);
        } else if now.iter().zip(&before).any(|(now, before)| now.is_some() && now != before) {
            return Ok(true);
        }
        sleep(beat);
    }
    Ok(false)
}

/// Whether the process that a presence file names is running, if that can be seen from here.
fn is_running(name: &str) -> Option<bool> {
    let process = name.strip_prefix(&process_table()?)?.strip_prefix('-')?.rsplit_once('-')?.0;
    Some(running_process(process.split_once('-')?.0).is_some_and(|found| found == process))
}

/// A name of this process that no other has, on Linux.
fn this_process() -> Option<String> {
    Some(format!("{}-{}", process_table()?, running_process("self")?))
}

/// A name that processes share if they can see each other: they have one kernel, one container and one user.
fn process_table() -> Option<String> {
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?;
    let container = fs::read_link("/proc/self/ns/pid").ok()?;
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let user = status.lines().find(|line| line.starts_with("Uid:"))?;
    Some(key_of(&(boot, container.to_str()?, user)))
}

/// The number of a process with the time of its start, since numbers are used again.
fn running_process(number: &str) -> Option<String> {
    let line = fs::read(format!("/proc/{number}/stat")).ok()?;
    let line = String::from_utf8_lossy(&line);
    // The second field is the program's name in brackets. The third is the state, and the 22nd the start.
    let mut fields = line.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|state| !["Z", "X"].contains(state))?;
    Some(format!("{}-{}", line.split_once(' ')?.0, fields.nth(18)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUICK: Duration = Duration::from_millis(2);

    fn store() -> (tempfile::TempDir, Folder) {
        let directory = tempfile::tempdir().unwrap();
        fs::create_dir(directory.path().join(SCRATCH)).unwrap();
        let folder = Folder::new(directory.path());
        (directory, folder)
    }

    fn is_refused(outcome: Result<Option<Presence>, StoreError>) -> bool {
        matches!(outcome, Err(StoreError::InUse { .. }))
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn without_a_lock_a_process_keeps_its_store_even_if_it_is_suspended() {
        let (_directory, folder) = store();
        let first = Presence::take(&folder, false, 3600 * BEAT).unwrap().unwrap();
        assert!(is_refused(Presence::take(&folder, false, QUICK)) && !first.is_lost());
        // An earlier process with the same number has ended.
        let ended = format!("{}-{}-0-0.run", process_table().unwrap(), std::process::id());
        assert_eq!(is_running(&ended), Some(false));
        drop(first);
        assert!(Presence::take(&folder, false, QUICK).unwrap().is_some());
        assert!(names_in(&folder.path.join(SCRATCH)).unwrap().is_empty());
    }

    #[test]
    fn a_run_on_another_machine_keeps_its_store_while_its_file_changes() {
        let (_directory, folder) = store();
        let path = folder.path.join(SCRATCH).join("elsewhere.run");
        let running = Presence::create(path.clone(), QUICK).unwrap();
        assert!(is_refused(Presence::take(&folder, false, BEAT / 4)) && !running.is_lost());
        drop(running);
        let silent = Presence::create(path, 3600 * BEAT).unwrap();
        assert!(Presence::take(&folder, false, QUICK).unwrap().is_some() && silent.is_lost());
    }
}
