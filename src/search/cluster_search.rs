//! Looks for multiple roots and clusters at the points where no simple root could be proved.

use super::cluster::{Cluster, multiplicity};
use super::{Known, Log, Proposal, Search, polish};
use crate::answer::Phase;
use crate::arithmetic::{
    Ball, ComplexOps, Precision, Radius, Scalar, Size, Wide, converted, nearest,
};
use crate::enclosure::{Problem, TaylorTerms, Tier};
use crate::support::{Halt, StopReason, Workers, keep_successes, order_by_key, permute};
use num_complex::{Complex, Complex64};

/// The most roots that are sought in one cluster. Its Taylor series costs the square of that.
pub const MAX_CLUSTER: u64 = 1024;
/// Clusters inside clusters are followed to this depth in one precision.
const MAX_DEPTH: usize = 16;
/// The first batch has this many points. Each that finds a cluster is followed by one four times as large.
const FIRST_BATCH: usize = 8;
/// The first pass seeks clusters of fewer roots than this, and each later one of four times as many. So a stray
/// point gets a long series only if the roots are still missing after all short ones.
const FIRST_ORDER: u64 = 32;
/// The sum of 2.2^-j is below 1, with some room for the ball of the top coefficient. So Pellet's test
/// passes at this multiple of the radius of a cluster.
const PELLET_FACTOR: f64 = 2.2;

/// Several roots that are close together.
pub struct ClusterGuess<T: Scalar> {
    /// A disk that should hold them all.
    pub ball: Ball<T>,
    pub count: usize,
    /// A polished point for each, if the precision tells them apart.
    pub points: Option<Vec<Complex<T>>>,
}

fn taylor<T: Tier>(
    problem: &Problem,
    z: &Complex<T>,
    order: usize,
) -> Result<TaylorTerms<T>, Halt> {
    problem.taylor(Ball::point(z.clone()), order)?.ok_or(StopReason::Stalled.into())
}

impl<T: Tier> ClusterGuess<T> {
    /// A guess at the `count` roots within `reach` of `start`, in the precision of `start`.
    pub fn near(
        problem: &Problem,
        start: &Complex<T>,
        count: usize,
        reach: Wide,
    ) -> Result<Option<Self>, Halt> {
        let Some(cluster) =
            Cluster::find(&|z, order| taylor(problem, z, order), start, count, reach, &|z, _| z)?
        else {
            return Ok(None);
        };
        let mut points = None;
        if !cluster.is_blurred() {
            let exact = cluster.points(problem.resources(Workers::ONE))?;
            let rounded = exact.iter().map(|point| converted(&point.big(), Precision::of(start)));
            polish(
                &|points, out| problem.ratios(points, out),
                points.insert(rounded.collect::<Vec<_>>()),
            )?;
        }
        let radius = T::Size::from_wide(cluster.radius().by(PELLET_FACTOR));
        Ok(Some(Self { ball: Ball { center: cluster.center, radius }, count, points }))
    }

    /// The same guess in a scalar that holds it.
    pub fn converted<W: Scalar>(self) -> ClusterGuess<W> {
        let precision = Precision::of(&self.ball.center);
        let points =
            self.points.map(|points| points.iter().map(|z| converted(z, precision)).collect());
        ClusterGuess { ball: self.ball.converted(precision), count: self.count, points }
    }

    /// Guesses at the clusters of up to `most` roots that some neighbours are in. Usually they are all in one.
    /// Those that may be in larger ones come back too.
    fn among(
        problem: &Problem,
        mut neighbours: Neighbours<T>,
        most: usize,
        tolerance: Wide,
    ) -> Result<(Vec<Self>, Neighbours<T>), Halt> {
        // Roots on the real axis have to be told apart, to be counted.
        let unresolved = |z: &Complex<T>| {
            let distance = tolerance * z.taxicab().into();
            let is_off_axis = !problem.is_real || distance.by(4.0) < z.im.size().into();
            if is_off_axis { distance } else { Wide::from(0.0) }
        };
        let (mut guesses, mut left, mut failures) = (Vec::new(), Vec::new(), 0);
        // Some of the points may be strays, so it goes on for as long as half of those that it tries lead somewhere.
        while failures <= guesses.len() + 1
            && let Some(z) = neighbours.pop()
        {
            let series = |z: &_, order| taylor(problem, z, order);
            let found = multiplicity(&series, &z, most, unresolved(&z))?;
            let guess = match found {
                Some((count @ 2.., room)) => Self::near(problem, &z, count, room.by(0.5))?,
                _ => None,
            };
            let (Some(guess), Some((_, room))) = (guess, found) else {
                left.extend(found.is_none().then_some(z));
                failures += 1;
                continue;
            };
            let is_elsewhere = |other: &Complex<T>| {
                Into::<Wide>::into(other.minus(&guess.ball.center).taxicab()) > room.by(0.5)
            };
            neighbours.retain(is_elsewhere);
            guesses.push(guess);
        }
        if !left.is_empty() {
            left.append(&mut neighbours);
        }
        Ok((guesses, left))
    }
}

/// Points that agree in three eighths of their bits, as those at a double root do.
type Neighbours<T> = Vec<Complex<T>>;

fn group_neighbours<T: Scalar>(mut points: Vec<Complex<T>>) -> Vec<Neighbours<T>> {
    // A slanted axis spreads out points that lie on a vertical line.
    let key = |z: &Complex<T>| 0.8 * z.re.to_f64() + 0.6 * z.im.to_f64();
    let order = order_by_key(points.iter().map(key).collect(), &|a, b| a.cmp(&b));
    permute(&mut points, order);
    let are_near = |first: &Complex<T>, next: &Complex<T>| {
        let fourth = first.re.roundoff().square_root().square_root();
        next.minus(first).taxicab() <= first.taxicab() * fourth * fourth.square_root()
    };
    points.chunk_by(are_near).map(<[_]>::to_vec).collect()
}

/// A cluster that was resolved into points.
struct Opened<T: Scalar> {
    /// The center in `f64`, which tells most clusters apart cheaply.
    place: Complex64,
    ball: Ball<T>,
    count: usize,
}

impl<T: Scalar> Opened<T> {
    fn is_same(&self, other: &Self) -> bool {
        let radius = self.ball.radius.by(1.0 / PELLET_FACTOR);
        let slack =
            radius.nearest() + 4.0 * f64::EPSILON * self.place.l1_norm() + f64::MIN_POSITIVE;
        self.count == other.count
            && !((self.place - other.place).l1_norm() > slack)
            && self.ball.center.minus(&other.ball.center).taxicab() <= radius
    }
}

/// The search that proposes clusters, in batches that grow for as long as they find some.
pub struct ClusterSearch<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    workers: Workers,
    /// The points of the present depth that are still to be looked at.
    points: Vec<Neighbours<T>>,
    /// Those of the last proposal.
    batch: Vec<Neighbours<T>>,
    /// The points inside opened clusters at which nothing could be proved.
    inner: Vec<Complex<T>>,
    opened: Vec<Opened<T>>,
    /// The points that showed no cluster in the series of this pass, and the order of those.
    deferred: Vec<Neighbours<T>>,
    order: u64,
    depth: usize,
    /// The most roots that are sought in one cluster.
    most: u64,
    /// The answer joins roots that are nearer than this, relative to their size.
    tolerance: Wide,
    /// The size of the last batch of this depth, if there was one.
    last_batch: Option<usize>,
    /// Whether the last batch led back to a cluster that was opened before.
    has_met_opened: bool,
    /// The roots that were missing before that batch.
    missing: u64,
}

impl<'a, T: Tier> ClusterSearch<'a, T> {
    pub fn new(
        problem: &'a Problem<'a>,
        points: Vec<Complex<T>>,
        tolerance: Wide,
        workers: Workers,
    ) -> Self {
        let points = group_neighbours(points);
        let (inner, opened) = (Vec::new(), Vec::new());
        Self {
            problem,
            workers,
            points,
            inner,
            opened,
            batch: Vec::new(),
            deferred: Vec::new(),
            order: FIRST_ORDER,
            depth: 1,
            most: MAX_CLUSTER,
            tolerance,
            last_batch: None,
            has_met_opened: false,
            missing: u64::MAX,
        }
    }

    /// Looks only for double and triple roots. That is cheap even where the values are all noise.
    pub fn only_small(self) -> Self {
        Self { most: 3, ..self }
    }

    /// Makes only the first pass, in which a stray point costs little.
    pub fn only_first_pass(self) -> Self {
        Self { most: FIRST_ORDER - 1, ..self }
    }

    /// The points that it has not finished with.
    pub fn into_points(self) -> Vec<Complex<T>> {
        let groups = self.points.into_iter().chain(self.batch).chain(self.deferred);
        groups.flatten().chain(self.inner).collect()
    }

    /// Whether a guess is worth a proof. The points of an opened cluster may lead back to it, and would
    /// then multiply with each depth.
    fn is_new(&mut self, guess: &ClusterGuess<T>) -> bool {
        if guess.points.is_none() {
            return true;
        }
        let (ball, count) = (guess.ball.clone(), guess.count);
        let site = Opened { place: nearest(&ball.center), ball, count };
        let is_new = !self.opened.iter().any(|other| other.is_same(&site));
        self.has_met_opened |= !is_new;
        self.opened.extend(is_new.then_some(site));
        is_new
    }
}

impl<T: Tier> Search<T> for ClusterSearch<'_, T> {
    fn propose<'a>(
        &'a mut self,
        known: &'a dyn Known<T>,
        log: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt> {
        if self.last_batch.is_some() {
            let mut unproved = known.last_unproved();
            let has_met_opened = std::mem::take(&mut self.has_met_opened);
            // A larger batch that leads only to known roots shows that the points are strays among those.
            let is_stale = self.batch.len() > FIRST_BATCH && known.missing() >= self.missing;
            if (is_stale || !(known.was_last_fruitful() || has_met_opened)) && unproved.is_empty() {
                // The other points share the fate of the sample.
                let rest = std::mem::take(&mut self.points);
                self.deferred.splice(..0, if self.deferred.is_empty() { Vec::new() } else { rest });
            }
            self.inner.append(&mut unproved);
        }
        if self.points.is_empty() && self.depth < MAX_DEPTH {
            self.points = group_neighbours(std::mem::take(&mut self.inner));
            (self.depth, self.last_batch) = (self.depth + 1, None);
        }
        let (problem, missing) = (self.problem, known.missing());
        // Roots that are known may be in the cluster too.
        let most = (missing + problem.zero_order + 4).min(missing + known.count()).min(self.most);
        if self.points.is_empty() && self.order <= most {
            self.points = std::mem::take(&mut self.deferred);
            (self.order, self.last_batch) = (4 * self.order, None);
        }
        if missing == 0 || self.points.is_empty() {
            return Ok(None);
        }
        self.missing = missing;
        log.enter(Phase::Completion, known.count());
        log.report().note_precision(Precision::of(&self.points[0][0]));
        let most = most.min(self.order - 1) as usize;
        let size = *self
            .last_batch
            .insert(self.last_batch.map_or(FIRST_BATCH, |size| size.saturating_mul(4)));
        self.batch = self.points.split_off(self.points.len().saturating_sub(size));
        let mut guesses = Vec::new();
        keep_successes(
            self.workers.map(self.batch.clone(), |near| {
                ClusterGuess::among(problem, near, most, self.tolerance)
            }),
            |(more, left)| {
                self.deferred.extend((!left.is_empty()).then_some(left));
                guesses.extend(more.into_iter().filter(|guess| self.is_new(guess)));
            },
        )?;
        Ok(Some(Proposal::Clusters(guesses)))
    }
}
