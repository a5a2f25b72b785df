//! Merges the sorted blocks of a store into one sorted stream, with a small window on each.

use super::chunk::{Block, Chunk, Fine};
use super::folder::checksum;
use super::span::Span;
use super::{Selection, StoreError};
use crate::answer::Root;
use crate::certify::order;
use crate::records::{Record, decode};
use crate::ring::{ComplexOps, nearest};
use std::cmp::Ordering;
use std::collections::binary_heap::PeekMut;
use std::collections::{BinaryHeap, VecDeque};
use std::path::PathBuf;

/// The rows of a block that are in memory at once. Only blocks that one vertical line crosses are open.
const WINDOW: usize = 512;
/// So many disks of one real part are sorted together with their mirror images.
const MAX_COLUMN: usize = 1 << 16;

/// A disk of a store.
#[derive(Clone, Copy)]
pub struct Row {
    pub root: Fine,
    /// Whether it was stored in double-double.
    pub is_fine: bool,
}

impl Row {
    /// The same disk in `f64`. It must not be fine.
    pub fn narrowed(&self) -> Root {
        Root {
            count: self.root.count,
            ..Root::simple(nearest(&self.root.ball.center), self.root.ball.radius)
        }
    }
}

/// An open block.
struct Cursor {
    path: PathBuf,
    is_fine: bool,
    /// The windows that are still to be read, and the rows of the present one: the last first.
    windows: Vec<Span>,
    rows: Vec<Fine>,
}

impl Cursor {
    /// Checks the whole block, and notes a checksum for each window that is needed.
    fn open(selection: &Selection, chunk: &Chunk, block: &Block) -> Result<Self, StoreError> {
        let path = chunk.path(&selection.store.path);
        let (bytes, width) = match chunk.fine {
            true => (block.span.bytes::<Fine>(&path)?, Fine::BYTES),
            false => (block.span.bytes::<Root>(&path)?, Root::<f64>::BYTES),
        };
        // Both kinds of row start alike.
        let re = |row: &[u8]| Root::<f64>::get(row.as_chunks().0).ball.center.re;
        let window = |(index, rows): (usize, &[u8])| {
            let offset = block.span.offset + (index * WINDOW * width) as u64;
            let is_needed =
                selection.may_meet([re(rows), re(&rows[rows.len() - width..])], block.im);
            is_needed.then(|| Span {
                offset,
                rows: (rows.len() / width) as u64,
                checksum: checksum(rows),
            })
        };
        let windows = bytes.chunks(WINDOW * width).enumerate().rev().filter_map(window).collect();
        Ok(Self { path, is_fine: chunk.fine, windows, rows: Vec::new() })
    }

    fn next(&mut self) -> Result<Option<Row>, StoreError> {
        if self.rows.is_empty()
            && let Some(window) = self.windows.pop()
        {
            if self.is_fine {
                window.read(&self.path, &mut self.rows)?;
            } else {
                let bytes = window.bytes::<Root>(&self.path)?;
                self.rows.extend(decode::<Root>(&bytes).map(|root| root.converted(103)));
            }
            self.rows.reverse();
        }
        Ok(self.rows.pop().map(|root| Row { root, is_fine: self.is_fine }))
    }
}

/// A cursor with its next row. The least is the greatest, for the heap.
struct Head(Row, Box<Cursor>);

impl Ord for Head {
    fn cmp(&self, other: &Self) -> Ordering {
        order(&other.0.root, &self.0.root)
    }
}

impl PartialOrd for Head {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Head {}

pub(super) struct Stream<'a> {
    selection: Selection<'a>,
    /// The blocks that are not open yet, the leftmost last.
    waiting: Vec<(&'a Chunk, &'a Block)>,
    heads: BinaryHeap<Head>,
    /// Disks of one real part that are ready.
    column: VecDeque<Row>,
}

impl<'a> Stream<'a> {
    pub fn new(selection: Selection<'a>) -> Self {
        let chunks = selection.store.index.chunks.iter();
        let blocks = chunks.flat_map(|chunk| chunk.blocks.iter().map(move |block| (chunk, block)));
        let mut waiting: Vec<_> =
            blocks.filter(|(_, block)| selection.may_meet(block.re, block.im)).collect();
        waiting.sort_by(|a, b| b.1.re[0].total_cmp(&a.1.re[0]));
        Self { selection, waiting, heads: BinaryHeap::new(), column: VecDeque::new() }
    }

    /// Makes the disks of the next real part ready. Returns false at the end.
    fn advance(&mut self) -> Result<bool, StoreError> {
        while let Some(&(chunk, block)) = self.waiting.last()
            && self.heads.peek().is_none_or(|head| block.re[0] <= head.0.root.ball.center.re.high())
        {
            self.waiting.pop();
            let mut cursor = Box::new(Cursor::open(&self.selection, chunk, block)?);
            self.heads.extend(cursor.next()?.map(|row| Head(row, cursor)));
        }
        let Some(re) = self.heads.peek().map(|head| head.0.root.ball.center.re) else {
            return Ok(false);
        };
        for taken in 0..MAX_COLUMN {
            let is_next = |head: &PeekMut<Head>| taken == 0 || head.0.root.ball.center.re == re;
            let Some(mut head) = self.heads.peek_mut().filter(is_next) else { break };
            let mut row = head.0;
            match head.1.next()? {
                Some(next) => head.0 = next,
                None => drop(PeekMut::pop(head)),
            }
            if self.selection.holds(&row.root) {
                self.column.push_back(row);
            }
            row.root.ball.center = row.root.ball.center.mirrored();
            if self.selection.store.manifest.mirrored
                && !row.root.is_real()
                && self.selection.holds(&row.root)
            {
                self.column.push_front(row);
            }
        }
        Ok(true)
    }
}

impl Iterator for Stream<'_> {
    type Item = Result<Row, StoreError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.column.is_empty() {
            match self.advance() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    (self.waiting, self.heads, self.column) = Default::default();
                    return Some(Err(error));
                }
            }
        }
        self.column.pop_front().map(Ok)
    }
}
