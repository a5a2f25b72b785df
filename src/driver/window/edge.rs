//! Gets a census of a window, or of a slightly larger one if roots are on its edge.

use crate::arithmetic::{Precision, Size, Wide, power_of_two};
use crate::enclosure::{Problem, View, Window};
use crate::plan::search_price;
use crate::proof::{Census, Patience, Walk};
use crate::support::{Error, Halt, StopReason};
use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::Signed;

/// A root counts as on the edge if it is nearer than two to minus this, in units of its distance from the others.
const TAME_LEVELS: u32 = 32;
/// An edge moves away from such a root by this multiple of its gap, which is still far less than that distance.
const CLEARANCE: f64 = power_of_two(16);
/// A thin window is widened, if that is by at least this multiple of its shorter side.
const THIN: f64 = 16.0;
/// The most times that an edge is moved.
const MAX_MOVES: usize = 8;
/// A side on the real axis moves by this share of the height. The roots that it gains are mirror images.
pub const AXIS_SHARE: f64 = 1.0 / 9.0;
/// A walk is paused for an estimate of the roots after so many pieces, or so much work if that is less.
const PATIENT_PIECES: u64 = 1 << 12;
const PATIENT_WORK: u64 = 1 << 28;
/// The halvings of each side for those estimates.
const SURVEY_DEPTHS: [u32; 6] = [4, 6, 8, 10, 12, 14];
/// An estimate that changes by less than two to minus this has not changed.
const LEAST_CHANGE_BITS: u32 = 32;
/// Each margin that is tried is this share of the one before.
const MARGIN_STEP: f64 = 0.059_721_3;
/// A margin is taken once its roots are at most so many times as dear as the walks so far.
const MARGIN_PRICE: f64 = 4.0;
/// The work that the walks for one margin may take, and how many margins may fail for that or for a gap.
const MARGIN_WORK: u64 = 1 << 33;
const MAX_FAILED_MARGINS: usize = 3;

/// The edges of windows that one view resolves.
pub struct Edges<'a> {
    pub whole: &'a Problem<'a>,
    pub view: View<'a>,
    /// The highest precision that may be used.
    pub limit: Precision,
    /// A window is refused if it seems to hold two to this many roots.
    pub most_bits: u64,
}

impl Edges<'_> {
    fn patience(&self, gaps: usize) -> Patience {
        Patience { depth: self.limit.bits(), tame_levels: TAME_LEVELS, precision: self.limit, gaps }
    }

    /// A walk that ends after so many gaps.
    pub fn walk(&self, window: &Window, gaps: usize) -> Result<Walk, Halt> {
        let walk = || Walk::around(&self.view, window, self.patience(gaps));
        if self
            .whole
            .degree_bound
            .is_some_and(|degree| degree < u64::MAX && u128::from(degree) >> self.most_bits == 0)
        {
            return walk();
        }
        let patience =
            PATIENT_WORK.min(PATIENT_PIECES * self.whole.costs().branch(Precision::DOUBLE));
        match self.whole.meter.within(patience, walk)? {
            Some(walk) => Ok(walk),
            None => self.survey(window).and_then(|()| walk()),
        }
    }

    /// Refuses a window if three rough walks agree that it holds far too many roots.
    fn survey(&self, window: &Window) -> Result<(), Halt> {
        let mut earlier = [BigInt::ZERO, BigInt::ZERO];
        for depth in SURVEY_DEPTHS {
            let patience = Patience { depth, ..self.patience(usize::MAX) };
            let roots = Walk::around(&self.view, window, patience)?.turns;
            // The turns that the gaps hide fall by about half or more in two halvings.
            // If nothing comes to light, the gaps are at a lone crossing, which may hide as many turns as are seen.
            let is_settling =
                |change: BigInt| &change * 4 < roots && change << LEAST_CHANGE_BITS > roots;
            if earlier.iter().all(|earlier| is_settling((&roots - earlier).abs())) {
                let is_few = roots.bits() <= self.most_bits;
                return if is_few {
                    Ok(())
                } else {
                    Err(Error::TooManyRoots { roots, is_estimate: true }.into())
                };
            }
            earlier = [std::mem::take(&mut earlier[1]), roots];
        }
        Ok(())
    }

    /// The census of a window whose edge passes roots at a known, small distance.
    pub fn patient_census(&self, window: &Window) -> Result<Option<Census>, Halt> {
        let patience = Patience { tame_levels: 3 * TAME_LEVELS, ..self.patience(1) };
        Ok(Walk::around(&self.view, window, patience)?.census)
    }

    /// What `attempt` makes of the widest margin below the size of a window whose roots are worth finding, unless that
    /// is below `least`. A walk is the dearer the nearer it passes to many roots, and a wider margin holds more of them.
    pub fn with_margin<V>(
        &self,
        window: &Window,
        least: Wide,
        attempt: &dyn Fn(Wide) -> Result<Option<V>, Halt>,
        roots: fn(&V) -> &BigInt,
    ) -> Result<Option<V>, Halt> {
        let (meter, mut margin, mut failures) = (&self.whole.meter, window.radius(), 0);
        let start = meter.work();
        while failures < MAX_FAILED_MARGINS && margin.by(MARGIN_STEP) > least {
            margin = margin.by(MARGIN_STEP);
            match meter.within(MARGIN_WORK, || attempt(margin)) {
                Ok(Some(Some(value))) => {
                    let price = search_price(
                        self.whole.costs(),
                        u64::try_from(roots(&value)).unwrap_or(u64::MAX),
                    );
                    if price <= MARGIN_PRICE * (meter.work() - start) as f64 {
                        return Ok(Some(value));
                    }
                }
                Err(Halt::Failed(error)) if matches!(*error, Error::TooManyRoots { .. }) => {
                    failures += 1
                }
                outcome => failures += outcome.map(|_| 1)?,
            }
        }
        Ok(None)
    }

    /// The census of a window that holds this one, and the highest precision that it took.
    pub fn census(&self, window: &Window) -> Result<(Census, Precision), Halt> {
        let (half, zero) = (window.half_sizes(), Wide::from(0.0));
        let widened = |margin: Wide| {
            let way = if half.re < half.im {
                Complex::new(margin, zero)
            } else {
                Complex::new(zero, margin)
            };
            window
                .with_corners_moved([Complex::new(-way.re, -way.im), way])
                .map_or(Ok(None), |wide| Ok(self.walk(&wide, 1)?.census))
        };
        if let Some(census) =
            self.with_margin(window, half.re.at_most(half.im).by(THIN), &widened, Census::roots)?
        {
            return Ok((census, Precision::DOUBLE));
        }
        let (mut window, mut highest) = (off_the_axis(self.whole, window), Precision::DOUBLE);
        for _ in 0..MAX_MOVES {
            let walk = self.walk(&window, 1)?;
            highest = highest.max(walk.highest_precision);
            if let Some(census) = walk.census {
                return Ok((census, highest));
            }
            let margin = walk
                .gaps
                .first()
                .map(|gap| gap.radius.by(CLEARANCE).at_most(window.radius().by(AXIS_SHARE)));
            let Some(grown) = margin.and_then(|margin| window.grown(margin)) else { break };
            window = grown;
        }
        Err(undecided(highest))
    }
}

pub fn undecided(precision: Precision) -> Halt {
    StopReason::EdgeUndecided { bits: precision.bits() }.into()
}

/// Moves a side that is on the real axis beyond it, if the polynomial is real.
fn off_the_axis(whole: &Problem, window: &Window) -> Window {
    let (zero, way) = (Wide::from(0.0), window.half_sizes().im.by(2.0 * AXIS_SHARE));
    let [low, high] =
        window.corners().map(|corner| corner.is_real() && whole.is_real && !window.is_round());
    let ways = [(low, -way), (high, way)]
        .map(|(is_on, way)| Complex::new(zero, if is_on { way } else { zero }));
    (low || high)
        .then(|| window.with_corners_moved(ways))
        .flatten()
        .unwrap_or_else(|| window.clone())
}
