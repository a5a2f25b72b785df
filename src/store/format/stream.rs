//! Merges the sorted blocks of a store into one sorted stream, with a small window on each.

use super::chunk::{Block, Chunk};
use super::filter::Filter;
use super::span::Span;
use super::store::Store;
use crate::answer::Root;
use crate::arithmetic::{Ball, ComplexOps, DoubleDouble, Precision, in_default_mode, nearest};
use crate::proof::{
    AsBall, CheckedRows, FoundDisk, Row, UnprovedDisk, all_converted, checksum, order,
};
use crate::support::StoreError;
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
pub struct StoredRoot {
    pub root: Root<DoubleDouble>,
    /// Whether it was stored in double-double.
    pub is_fine: bool,
}

impl StoredRoot {
    /// The same disk in `f64`. It must not be fine.
    pub fn narrowed(&self) -> Root {
        let ball =
            Ball { center: nearest(&self.root.ball().center), radius: self.root.ball().radius };
        Root(UnprovedDisk { ball, count: self.root.count() }.into())
    }

    fn mirrored(&self) -> Self {
        let ball = Ball { center: self.root.ball().center.mirrored(), ..*self.root.ball() };
        Self { root: Root(UnprovedDisk { ball, count: self.root.count() }.into()), ..*self }
    }
}

/// An open block.
struct Cursor {
    path: PathBuf,
    is_fine: bool,
    /// The windows that are still to be read, and the rows of the present one: the last first.
    windows: Vec<Span>,
    rows: Vec<FoundDisk<DoubleDouble>>,
}

impl Cursor {
    /// Checks the whole block, and notes a checksum for each window that is needed.
    fn open(
        store: &Store,
        filter: &Filter,
        chunk: &Chunk,
        block: &Block,
    ) -> Result<Self, StoreError> {
        let path = chunk.path(&store.path);
        let (bytes, width) = match chunk.fine {
            true => (block.span.bytes::<DoubleDouble>(&path)?, DoubleDouble::BYTES),
            false => (block.span.bytes::<f64>(&path)?, f64::BYTES),
        };
        // Both kinds of row start alike.
        let re = |row: &[u8]| f64::get(row.as_chunks().0).0.center.re;
        let window = |(index, rows): (usize, &[u8])| {
            let offset = block.span.offset + (index * WINDOW * width) as u64;
            let is_needed = filter.may_meet([re(rows), re(&rows[rows.len() - width..])], block.im);
            is_needed.then(|| Span {
                offset,
                rows: (rows.len() / width) as u64,
                checksum: checksum(rows),
            })
        };
        let windows = bytes.chunks(WINDOW * width).enumerate().rev().filter_map(window).collect();
        Ok(Self { path, is_fine: chunk.fine, windows, rows: Vec::new() })
    }

    fn next(&mut self) -> Result<Option<StoredRoot>, StoreError> {
        if self.rows.is_empty()
            && let Some(window) = self.windows.pop()
        {
            if self.is_fine {
                window.read(&self.path, CheckedRows::UNPROVED, &mut self.rows)?;
            } else {
                let mut plain = Vec::new();
                window.read::<f64>(&self.path, CheckedRows::UNPROVED, &mut plain)?;
                self.rows = all_converted(&plain, Precision::DOUBLE_DOUBLE);
            }
            self.rows.reverse();
        }
        Ok(self.rows.pop().map(|disk| StoredRoot { root: Root(disk), is_fine: self.is_fine }))
    }
}

/// A cursor with its next row. The least is the greatest, for the heap.
struct Head {
    row: StoredRoot,
    cursor: Box<Cursor>,
}

impl Ord for Head {
    fn cmp(&self, other: &Self) -> Ordering {
        order(&other.row.root, &self.row.root)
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
    store: &'a Store,
    filter: Filter,
    /// The blocks that are not open yet, the leftmost last.
    waiting: Vec<(&'a Chunk, &'a Block)>,
    heads: BinaryHeap<Head>,
    /// Disks of one real part that are ready.
    column: VecDeque<StoredRoot>,
}

impl<'a> Stream<'a> {
    pub fn new(store: &'a Store, filter: Filter) -> Self {
        let chunks = store.index.chunks().iter();
        let blocks = chunks.flat_map(|chunk| chunk.blocks.iter().map(move |block| (chunk, block)));
        let mut waiting: Vec<_> = in_default_mode(|| {
            blocks.filter(|(_, block)| filter.may_meet(block.re, block.im)).collect()
        });
        waiting.sort_by(|a, b| b.1.re[0].total_cmp(&a.1.re[0]));
        Self { store, filter, waiting, heads: BinaryHeap::new(), column: VecDeque::new() }
    }

    /// Makes the disks of the next real part ready. Returns false at the end.
    fn advance(&mut self) -> Result<bool, StoreError> {
        while let Some(&(chunk, block)) = self.waiting.last()
            && self
                .heads
                .peek()
                .is_none_or(|head| block.re[0] <= head.row.root.ball().center.re.high())
        {
            self.waiting.pop();
            let mut cursor = Box::new(Cursor::open(self.store, &self.filter, chunk, block)?);
            self.heads.extend(cursor.next()?.map(|row| Head { row, cursor }));
        }
        let Some(re) = self.heads.peek().map(|head| head.row.root.ball().center.re) else {
            return Ok(false);
        };
        for taken in 0..MAX_COLUMN {
            let is_next = |head: &PeekMut<Head>| taken == 0 || head.row.root.ball().center.re == re;
            let Some(mut head) = self.heads.peek_mut().filter(is_next) else { break };
            let row = head.row;
            match head.cursor.next()? {
                Some(next) => head.row = next,
                None => drop(PeekMut::pop(head)),
            }
            if self.filter.holds(row.root.ball()) {
                self.column.push_back(row);
            }
            if self.filter.is_mirrored && !row.root.ball().is_on_axis() {
                let image = row.mirrored();
                if self.filter.holds(image.root.ball()) {
                    self.column.push_front(image);
                }
            }
        }
        Ok(true)
    }
}

impl Iterator for Stream<'_> {
    type Item = Result<StoredRoot, StoreError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.column.is_empty() {
            match in_default_mode(|| self.advance()) {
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
