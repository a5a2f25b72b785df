//! Runs that keep their roots in a directory.

mod answers;
mod failures;
mod takeover;
mod teams;
mod windows;

use allroots::store::Store;
use allroots::{DoubleDouble, Root};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

fn folder() -> TempDir {
    TempDir::new().unwrap()
}

fn disks(store: &Store) -> Vec<Root<DoubleDouble>> {
    let disks: Vec<_> = store.roots().iter().map(Result::unwrap).collect();
    assert_eq!(disks.len() as u64, store.len());
    assert_eq!(disks.iter().map(Root::multiplicity).sum::<u64>(), store.degree());
    disks
}

type Files = BTreeMap<PathBuf, Vec<u8>>;

/// Every file under a directory, by its path from there.
fn files(directory: &Path) -> Files {
    let mut all = Files::new();
    for entry in fs::read_dir(directory).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            all.extend(
                files(&entry.path()).into_iter().map(|(path, bytes)| (name.join(path), bytes)),
            );
        } else {
            all.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    all
}

fn folder_with(files: &Files) -> TempDir {
    let folder = folder();
    for (path, bytes) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}
