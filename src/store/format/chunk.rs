//! A `.npy` file of disks, made of blocks that are each sorted and can be read alone.

use super::folder::{CHUNKS, Draft, Drafts, Folder};
use super::span::{Encoded, Span};
use crate::answer::header;
use crate::arithmetic::{DoubleDouble, Scalar, nearest};
use crate::proof::{AsBall, CheckedRows, FoundDisk, MixedDisks, checksum, order};
use crate::support::StoreError;
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The disks of one part in one scalar.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Block {
    pub span: Span,
    /// The least and the greatest real part of a center, rounded to nearest.
    pub re: [f64; 2],
    /// The same of the imaginary parts.
    pub im: [f64; 2],
}

impl Block {
    /// Whether its disks are sorted and have its ranges. A reader skips rows by both.
    fn describes<T: Scalar>(&self, disks: &[FoundDisk<T>]) -> bool {
        ranges(disks) == [self.re, self.im] && disks.is_sorted_by(|a, b| order(a, b).is_le())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Chunk {
    /// Its name in the directory of chunks. A chunk with no rows has no file.
    pub file: String,
    /// Whether its centers are in double-double.
    pub fine: bool,
    pub blocks: Vec<Block>,
}

impl Chunk {
    pub fn rows(&self) -> u64 {
        self.blocks.iter().fold(0, |sum, block| sum.saturating_add(block.span.rows))
    }

    pub fn path(&self, store: &Path) -> PathBuf {
        store.join(CHUNKS).join(&self.file)
    }

    fn header(&self) -> Vec<u8> {
        if self.fine { header::<DoubleDouble>(self.rows()) } else { header::<f64>(self.rows()) }
    }

    /// Checks every byte of the file.
    pub fn verify(&self, store: &Path) -> Result<(), StoreError> {
        let (path, header) = (self.path(store), self.header());
        let mut length = header.len();
        for Block { span, .. } in &self.blocks {
            length += if self.fine {
                span.bytes::<DoubleDouble>(&path)
            } else {
                span.bytes::<f64>(&path)
            }?
            .len();
        }
        let is_framed = || {
            let (mut file, mut start) = (std::fs::File::open(&path).ok()?, header.clone());
            file.read_exact(&mut start).ok()?;
            Some(start == header && file.metadata().ok()?.len() == length as u64)
        };
        let is_intact = self.rows() == 0 || is_framed() == Some(true);
        if is_intact { Ok(()) } else { Err(StoreError::Damaged { path }) }
    }

    /// The disks of one of its blocks.
    pub fn read(
        &self,
        store: &Path,
        block: &Block,
        rows: CheckedRows,
    ) -> Result<MixedDisks, StoreError> {
        let (path, mut disks) = (self.path(store), MixedDisks::default());
        let is_as_stated = if self.fine {
            block.span.read(&path, rows, &mut disks.fine)?;
            block.describes(&disks.fine)
        } else {
            block.span.read(&path, rows, &mut disks.plain)?;
            block.describes(&disks.plain)
        };
        if is_as_stated { Ok(disks) } else { Err(StoreError::Damaged { path }) }
    }

    /// A checksum of all its rows.
    pub fn digest(&self) -> u64 {
        let sums = self.blocks.iter().flat_map(|block| block.span.checksum.to_le_bytes());
        checksum(&sums.collect::<Vec<_>>())
    }
}

/// The sorted disks of one part, ready to be written.
pub struct EncodedPart {
    /// The plain and the fine disks, each with the ranges of their centers.
    blocks: [(Encoded, [[f64; 2]; 2]); 2],
}

impl EncodedPart {
    pub fn new(MixedDisks { plain, fine }: &MixedDisks, rows: CheckedRows) -> Self {
        Self {
            blocks: [
                (Encoded::new(plain, rows), ranges(plain)),
                (Encoded::new(fine, rows), ranges(fine)),
            ],
        }
    }
}

fn ranges<T: Scalar>(disks: &[FoundDisk<T>]) -> [[f64; 2]; 2] {
    let points =
        disks.iter().map(|disk| nearest(&disk.ball().center)).map(|z| [[z.re; 2], [z.im; 2]]);
    let joined = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
    points.reduce(|a, b| [joined(a[0], b[0]), joined(a[1], b[1])]).unwrap_or_default()
}

/// A plain and a fine chunk, with one block in each for every part.
#[derive(Clone, Serialize, Deserialize)]
pub struct Pair {
    pub chunks: [Chunk; 2],
}

/// Writes a pair of chunks, part by part.
pub struct PairWriter {
    pair: Pair,
    drafts: [Draft; 2],
}

impl PairWriter {
    pub fn new(folder: &Folder, stem: &str) -> Result<Self, StoreError> {
        let chunk = |end, fine| Chunk { file: format!("{stem}{end}"), fine, blocks: Vec::new() };
        let chunks = [chunk(".npy", false), chunk("-fine.npy", true)];
        let drafts = [folder.draft(&chunks[0].header())?, folder.draft(&chunks[1].header())?];
        Ok(Self { pair: Pair { chunks }, drafts })
    }

    pub fn push(&mut self, part: EncodedPart) -> Result<(), StoreError> {
        let files = self.pair.chunks.iter_mut().zip(&mut self.drafts);
        for ((chunk, draft), (rows, [re, im])) in files.zip(part.blocks) {
            chunk.blocks.push(Block { span: rows.append_to(draft)?, re, im });
        }
        Ok(())
    }

    /// The chunks, and the files that are still to be committed.
    pub fn finish(self) -> Result<(Pair, Drafts), StoreError> {
        let mut files = Vec::new();
        for (chunk, mut draft) in self.pair.chunks.iter().zip(self.drafts) {
            if chunk.rows() > 0 {
                draft.rewrite_start(&chunk.header())?;
                files.push((draft, format!("{CHUNKS}/{}", chunk.file)));
            }
        }
        Ok((self.pair, files))
    }
}
