//! The batch call: blocks of rows go through vector lanes, and each row that those leave open is solved alone.

use super::memory::Budget;
use super::options::Options;
use super::solver::Solver;
use crate::answer::{Batch, BlockAnswers, Count, Goal, Region, Roots};
use crate::arithmetic::{Kind, MAX_WIDTH, Precision, in_default_mode};
use crate::enclosure::{CoefficientRows, RowBlock};
use crate::plan::Method;
use crate::proof::{AsBall, CertifiedRow, Locator, RowDisks};
use crate::search::{MAX_BATCH_ROUNDS, refine_rows, search_rows};
use crate::support::{Error, Halt, Limits, Meter, Resources, StopReason};
use std::ops::Range;

/// A block has about this many coefficients, so that all its lists stay in the cache.
const BLOCK_SIZE: usize = 1024;
/// Above this degree the roots of one polynomial fill the lanes as well, and powers of them begin to overflow.
const MAX_LANE_DEGREE: usize = 64;
/// So many pairs of coefficients in a row take about as long as one root of a flow search.
const PAIRS_PER_ROOT: usize = 16;

impl Solver {
    /// Solves many polynomials, each with the guarantees of [`solve`](Self::solve). Up to degree 64 they share
    /// vector lanes, which at a small degree is several times as fast as a loop.
    ///
    /// A row whose terms cancel stays on the lanes, and gets its values in double-double. One that still cannot be
    /// proved to the digits asked goes to the ordinary solver, and takes the usual time. Such rows have multiple or
    /// very close roots, a zero at either end, or an extreme scale. With a [method](Self::method) other than
    /// Aberth's, all rows go that way. The answer for a
    /// row has the same bits whatever the other rows are, and on any number of threads. It may differ in the
    /// last bits from that of `solve`.
    ///
    /// The limits on time and memory are for the whole call, and those on evaluations and precision are for
    /// each row. The [observer](Self::observer) is not called.
    ///
    /// ```
    /// use allroots::{CoefficientRows, Solver};
    ///
    /// // x³ − x + c has three real roots while c is below 0.3849.
    /// let numbers: Vec<f64> = (1..=1000).flat_map(|k| [1.0, 0.0, -1.0, f64::from(k) / 1000.0]).collect();
    /// let batch = Solver::new().solve_batch(&CoefficientRows::from_descending(&numbers, 4)?)?;
    /// let mut with_three = 0;
    /// for roots in batch.iter() {
    ///     with_three += usize::from(roots.map_err(Clone::clone)?.real_roots()?.len() == 3);
    /// }
    /// assert_eq!(with_three, 384);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Bad options, and a batch that does not fit in memory, are refused at once. Cancelling and the time limit
    /// give [`Error::Interrupted`]. Any other error belongs to one row, and is in the [`Batch`].
    pub fn solve_batch(&self, rows: &CoefficientRows) -> Result<Batch, Error> {
        let (options, length) = (&self.options, rows.row_length());
        in_default_mode(|| {
            options.check_no_window()?;
            let (goal, backend) = (options.goal(Kind::Double)?, options.checked()?);
            let (meter, size) = (Meter::start(options.limits.clone()), rows.len() * length);
            let budget = Budget::new(options.limits.memory);
            budget.check(size as u64, 0, Precision::DOUBLE)?;
            let has_lanes = options.suit_lanes(length - 1);
            let multiple = if has_lanes { MAX_WIDTH } else { 1 };
            let block_rows = BLOCK_SIZE.div_ceil(length).next_multiple_of(multiple);
            let work = size.saturating_mul(length) / PAIRS_PER_ROOT;
            let blocks = options.with_workers(work as u64, |workers| {
                let resources = Resources { backend, workers, meter: &meter };
                let run = BatchRun { options, rows, goal, has_lanes, resources };
                workers.try_ranges(rows.len(), block_rows, |range| run.block(range))
            })??;
            Ok(Batch::new(blocks, block_rows))
        })
    }

    /// [Counts](Self::count) the roots of each row inside a region, on its boundary and outside it. The rows are
    /// solved together, and only those with a disk that meets the boundary are looked at alone.
    ///
    /// ```
    /// use allroots::{CoefficientRows, Region, Solver};
    ///
    /// // s³ + 3s² + 2s + k is stable for gains below 6.
    /// let numbers = [5.0, 6.0, 7.0].map(|k| [1.0, 3.0, 2.0, k]);
    /// let rows = CoefficientRows::from_descending(numbers.as_flattened(), 4)?;
    /// let counts = Solver::new().count_batch(&rows, &Region::left_half_plane())?;
    /// let sides: Vec<_> = counts.iter().flatten().map(|count| (count.inside, count.on)).collect();
    /// assert_eq!(sides, [(3, 0), (1, 2), (1, 0)]);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve_batch`](Self::solve_batch): any but those of the whole call stands in the place of its row.
    pub fn count_batch(
        &self,
        rows: &CoefficientRows,
        region: &Region,
    ) -> Result<Vec<Result<Count, Error>>, Error> {
        let mut solver = self.clone();
        let batch = solver.spending(|solver| solver.solve_batch(rows))?;
        let quick: Vec<_> = solver.within_limits(|| {
            in_default_mode(|| {
                let locator = Locator::new(&region.boundaries, Precision::DOUBLE);
                batch.iter().map(|roots| Some(locator.count(roots.ok()?.as_slice()))).collect()
            })
        })?;
        let decided = |(row, count): (usize, Option<Count>)| match count {
            Some(count) if count.undecided == 0 => Ok(Ok(count)),
            _ => match solver.spending(|solver| solver.count(&rows.polynomial(row)?, region)) {
                Err(stop @ Error::Interrupted(StopReason::TimeLimit | StopReason::Cancelled)) => {
                    Err(stop)
                }
                outcome => Ok(outcome),
            },
        };
        quick.into_iter().enumerate().map(decided).collect()
    }
}

impl Options {
    /// Whether rows of that degree should be tried in lanes.
    fn suit_lanes(&self, degree: usize) -> bool {
        let most_evaluations = || ((MAX_BATCH_ROUNDS + 2) * degree) as u64;
        degree <= MAX_LANE_DEGREE
            && matches!(self.method, Method::Auto | Method::Aberth)
            && self.limits.evaluations.is_none_or(|limit| limit >= most_evaluations())
    }
}

struct BatchRun<'a> {
    options: &'a Options,
    rows: &'a CoefficientRows<'a>,
    goal: Goal,
    has_lanes: bool,
    /// Its meter only watches the time and the token.
    resources: Resources<'a>,
}

impl BatchRun<'_> {
    /// The answers for some rows as one block, or no block if there are no rows.
    fn block(&self, range: Range<usize>) -> Result<Vec<BlockAnswers>, Halt> {
        let Resources { backend, meter, .. } = self.resources;
        meter.charge(0)?;
        if range.is_empty() {
            return Ok(Vec::new());
        }
        let block = self.has_lanes.then(|| self.rows.block(range.clone(), backend)).flatten();
        let disks = block.as_ref().map_or(0, |block| block.len() * block.degree());
        let mut answers = BlockAnswers::with_capacity(range.len(), disks);
        let meets_goal = self.goal.test::<f64>();
        let mut take = |row: Option<CertifiedRow>| {
            match row.filter(|row| row.disks().iter().all(|disk| meets_goal(disk.ball()))) {
                Some(row) => answers.push_certified(&row),
                None => answers.push_solved(self.solve_alone(range.start + answers.len())?),
            }
            Ok(())
        };
        match block {
            Some(block) => self.on_lanes(&block)?.certify(&mut take)?,
            None => range.clone().try_for_each(|_| take(None))?,
        }
        Ok(vec![answers])
    }

    /// The disks from a search in `f64`, or from one in double-double for the rows that need it.
    fn on_lanes<'b>(&self, block: &'b RowBlock) -> Result<RowDisks<'b>, Halt> {
        let (backend, degree) = (self.resources.backend, block.degree());
        let points = search_rows(block, backend);
        let mut disks = RowDisks::new(block, &points)?;
        let weak = disks.weak_rows(self.goal.test::<f64>());
        if !weak.is_empty() {
            let starts = weak.iter().flat_map(|row| &points[row * degree..][..degree]);
            let starts: Vec<_> = starts.copied().collect();
            disks.retry(&weak, |rows| refine_rows(rows, &starts, backend))?;
        }
        Ok(disks)
    }

    /// What `solve` gives for one row, unless the whole call has to stop.
    #[inline(never)]
    fn solve_alone(&self, row: usize) -> Result<Result<Roots, Error>, Halt> {
        let Resources { workers, meter, .. } = self.resources;
        let limits = self.options.limits.clone();
        let time = limits.time.map(|limit| limit.saturating_sub(meter.elapsed()));
        let options = Options {
            // If the batch is shared, this thread is in the pool already.
            threads: (workers.threads() == 1).then_some(1),
            limits: Limits { time, ..limits },
            observers: Default::default(),
            ..self.options.clone()
        };
        let result = self.rows.polynomial(row).and_then(|p| options.start(&p, Vec::new()));
        meter.charge(0).map(|()| result)
    }
}
