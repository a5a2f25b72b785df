//! Consecutive rows of a file, under one checksum.

use super::StoreError;
use super::folder::{Draft, at, checksum, if_present};
use crate::records::{Record, decode, encode};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Span {
    /// The place of the first byte.
    pub offset: u64,
    pub rows: u64,
    pub checksum: u64,
}

/// Rows that are ready to be written.
pub struct Encoded {
    bytes: Vec<u8>,
    span: Span,
}

impl Encoded {
    pub fn new<R: Record>(disks: &[R]) -> Self {
        let bytes = encode(disks);
        Self {
            span: Span { offset: 0, rows: disks.len() as u64, checksum: checksum(&bytes) },
            bytes,
        }
    }

    pub fn append_to(&self, draft: &mut Draft) -> Result<Span, StoreError> {
        Ok(Span { offset: draft.append(&self.bytes)?, ..self.span })
    }
}

impl Span {
    /// The bytes of the rows, if they are there and pass the checksum.
    pub fn bytes<R: Record>(&self, path: &Path) -> Result<Vec<u8>, StoreError> {
        let (length, mut bytes) = (self.rows.saturating_mul(R::BYTES as u64), Vec::new());
        if length > 0
            && let Some(mut file) = if_present(path, File::open(path))?
            && file.metadata().map_err(at(path))?.len() >= self.offset.saturating_add(length)
        {
            bytes.reserve_exact(length as usize);
            file.seek(SeekFrom::Start(self.offset)).map_err(at(path))?;
            file.take(length).read_to_end(&mut bytes).map_err(at(path))?;
        }
        let is_intact = bytes.len() as u64 == length && checksum(&bytes) == self.checksum;
        if is_intact { Ok(bytes) } else { Err(StoreError::Damaged { path: path.into() }) }
    }

    /// Appends the disks in the rows.
    pub fn read<R: Record>(&self, path: &Path, disks: &mut Vec<R>) -> Result<(), StoreError> {
        disks.extend(decode::<R>(&self.bytes::<R>(path)?));
        Ok(())
    }
}

/// `None` if a file was damaged.
pub fn unless_damaged<V>(outcome: Result<V, StoreError>) -> Result<Option<V>, StoreError> {
    match outcome {
        Err(StoreError::Damaged { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}
