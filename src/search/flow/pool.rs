//! Steps many orbits at once on vector lanes. Splits and ends are rare, and are handled one by one.

use super::ends::End;
use super::orbit::{FIELDS, MAX_AGE, Orbit};
use crate::arithmetic::{
    Algebra, Backend, ComplexOps, Kernel, Lanes, MAX_WIDTH, Precision, Radius, Scalar, Size,
    converted, nearest, power_of_two,
};
use crate::search::{Ratios, Rect};
use crate::support::{Disk, Halt};
use num_complex::{Complex, Complex64};
use std::collections::VecDeque;

/// The number of orbits in flight.
const SLOTS: usize = 192;
/// The length of a column. The padding keeps the columns in different cache sets.
const STRIDE: usize = SLOTS + 8;
/// Below this size of N, its square would underflow.
const LEAST_RATIO: f64 = power_of_two(-480);
/// An orbit ends once N is below so many roundings of z. With more, its strip is not split among the roots of a
/// cluster. With about one, its steps no longer move it.
const LEAST_ROUNDINGS: f64 = 3.0;

/// An orbit with its place.
#[derive(Clone, Debug)]
pub(super) struct Traveller<T> {
    /// The point that was tried last.
    pub position: Complex<T>,
    /// The number of the first final orbit that it would split into. They count up with Im w.
    pub first: u64,
    pub orbit: Orbit<f64>,
}

/// The final orbits that are wanted: `length` from `start` on, and again after every `period`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub start: u64,
    pub length: u64,
    pub period: u64,
}

impl Window {
    /// Whether any of the `count` orbits from `first` on is wanted.
    fn meets(self, first: u64, count: u64) -> bool {
        let Some(past) = first.checked_sub(self.start) else { return first + count > self.start };
        past % self.period < self.length || count > self.period - past % self.period
    }
}

/// When orbits split and end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    /// A power of two near the radius of the seed circle.
    pub unit: f64,
    pub circle: Disk,
    /// Orbits of this width split no more.
    pub final_width: f64,
    /// If there is a window, orbits with no offspring in it are dropped.
    pub window: Option<Window>,
    /// If this is not 0, orbits that are narrower, and those that end, are set aside unfinished.
    pub park_width: f64,
    /// If there are bounds, an orbit is lost once its whole strip is outside them.
    pub bounds: Option<Rect>,
    pub backend: Backend,
}

impl Rules {
    pub fn new(circle: Disk, final_width: f64, backend: Backend) -> Self {
        let unit = circle.radius.inverse_binade().recip();
        Self { unit, circle, final_width, window: None, park_width: 0.0, bounds: None, backend }
    }

    /// Whether no orbit is dropped or set aside for its strip.
    fn keeps_all(&self) -> bool {
        self.window.is_none() && self.park_width == 0.0
    }

    /// The number of final orbits that an orbit would split into.
    #[inline(always)]
    fn offspring(&self, orbit: &Orbit<f64>) -> u64 {
        (orbit.width / self.final_width) as i64 as u64
    }

    #[inline(always)]
    pub fn in_units<T: Scalar>(&self, z: &Complex<T>) -> Complex64 {
        nearest(z) * self.unit.recip()
    }

    /// What becomes of orbits at `z`, given in units, in a scalar with that `roundoff`.
    #[inline(always)]
    fn fate<L: Lanes>(&self, orbit: &Orbit<L>, z: Complex<L>, roundoff: f64) -> Fate<L::Mask> {
        let (one, scale) = (z.re.constant(1.0), self.unit.recip());
        let resolution = z.taxicab().by(LEAST_ROUNDINGS * roundoff).at_least(one.by(LEAST_RATIO));
        let is_spent =
            !(resolution.below(orbit.ratio.taxicab()) & orbit.age.below(one.by(MAX_AGE)));
        let is_final = orbit.width.below(one.by(1.5 * self.final_width));
        let distance = z.minus(&z.lift(self.circle.center * scale)).norm_squared();
        let mut is_lost = !distance.below(one.by((2.0 * self.circle.radius * scale).powi(2)));
        if let Some(bounds) = self.bounds {
            let (offset, half) = (z.minus(&z.lift(bounds.center() * scale)), bounds.half() * scale);
            let outside = |z: Complex<L>| {
                (z.re.size() - one.by(half.re)).at_least(z.im.size() - one.by(half.im))
            };
            let reach = orbit.ratio.taxicab() * (orbit.width.by(0.5) + orbit.debt.size() + one);
            // An orbit that has backed away from its strip may be on its way in.
            let is_leaving = outside(offset).below(outside(offset.minus(&orbit.ratio)));
            is_lost = is_lost | (reach.below(outside(offset)) & is_leaving);
        }
        Fate {
            is_lost,
            ends: is_spent | (is_final & orbit.is_near_root()),
            splits: !is_final & orbit.is_too_wide(),
        }
    }
}

struct Fate<M> {
    is_lost: M,
    ends: M,
    splits: M,
}

/// What a pool leaves behind.
pub(super) struct Outcome<T> {
    pub ends: Vec<End<T>>,
    pub parked: Vec<Traveller<T>>,
    /// The steps that all its orbits took.
    pub steps: usize,
}

#[repr(align(64))]
struct Columns([[f64; STRIDE]; FIELDS]);

/// Orbits in flight, in the first `active` slots, and those that wait for a slot.
pub(super) struct Pool<T> {
    rules: Rules,
    roundoff: f64,
    columns: Box<Columns>,
    positions: Vec<Complex<T>>,
    firsts: [u64; SLOTS],
    active: usize,
    waiting: VecDeque<Traveller<T>>,
    outcome: Outcome<T>,
}

impl<T: Scalar> Pool<T> {
    /// `orbits` must not be empty.
    pub fn new(rules: Rules, orbits: Vec<Traveller<T>>) -> Self {
        Self {
            rules,
            roundoff: orbits[0].position.re.roundoff().nearest(),
            columns: Box::new(Columns([[0.0; STRIDE]; FIELDS])),
            positions: vec![orbits[0].position.clone(); SLOTS],
            firsts: [0; SLOTS],
            active: 0,
            waiting: orbits.into(),
            outcome: Outcome { ends: Vec::new(), parked: Vec::new(), steps: 0 },
        }
    }

    /// Follows all orbits and their offspring. Each round ages them, and they split only down to
    /// a fixed width, so this ends.
    pub fn run(mut self, ratios: &Ratios<T>) -> Result<Outcome<T>, Halt> {
        let mut values = self.positions.clone();
        loop {
            while self.active < SLOTS && self.refill(self.active) {
                self.active += 1;
            }
            if self.active == 0 {
                return Ok(self.outcome);
            }
            let backend = self.rules.backend;
            self.outcome.steps += self.active;
            backend.run(Aim(&mut self));
            ratios(&self.positions[..self.active], &mut values[..self.active])?;
            let events = backend.run(Judge(&mut self, &values));
            for (word, [splits, leaves]) in events.into_iter().enumerate().rev() {
                let plain_splits = if self.rules.keeps_all() { splits & !leaves } else { 0 };
                from_the_top(plain_splits, |bit| self.split(64 * word + bit));
                from_the_top((splits | leaves) & !plain_splits, |bit| self.attend(64 * word + bit));
            }
        }
    }

    /// Splits the orbit in a slot once, where it is. That is the commonest event.
    #[inline]
    fn split(&mut self, slot: usize) {
        if slot < self.active {
            let mut lower = self.take(slot);
            let mut upper = lower.orbit;
            lower.orbit = upper.split();
            upper.store_strip(&mut self.columns.0, slot);
            self.firsts[slot] += self.rules.offspring(&upper);
            self.waiting.push_back(lower);
        }
    }

    /// Deals with the event in a slot. All later slots have been dealt with.
    fn attend(&mut self, slot: usize) {
        if slot >= self.active {
            return;
        }
        let mut traveller = self.take(slot);
        if self.continues(&mut traveller) {
            self.put(slot, traveller);
        } else if !self.refill(slot) {
            self.active -= 1;
            self.put(slot, self.take(self.active));
        }
    }

    /// Puts the next waiting orbit in a slot, if there is one.
    #[inline]
    fn refill(&mut self, slot: usize) -> bool {
        while let Some(mut traveller) = self.waiting.pop_front() {
            if self.continues(&mut traveller) {
                self.put(slot, traveller);
                return true;
            }
        }
        false
    }

    /// Splits an orbit as often as it needs. Returns false if it was lost, ended or parked.
    #[inline(always)]
    fn continues(&mut self, traveller: &mut Traveller<T>) -> bool {
        let Traveller { position, first, orbit } = traveller;
        loop {
            let fate = self.rules.fate(orbit, self.rules.in_units(position), self.roundoff);
            let is_unwanted = |window: Window| !window.meets(*first, self.rules.offspring(orbit));
            if fate.is_lost || self.rules.window.is_some_and(is_unwanted) {
                return false;
            } else if orbit.width < self.rules.park_width
                || (fate.ends && self.rules.park_width > 0.0)
            {
                self.outcome.parked.push(traveller.clone());
                return false;
            } else if fate.ends {
                let offset = orbit.offset_from_root();
                let way = -(orbit.trial + offset);
                let way = converted(&(way * self.rules.unit), Precision::of(position));
                let last_step = offset.l1_norm() * self.rules.unit;
                self.outcome.ends.push(End {
                    point: position.plus(&way),
                    first: *first,
                    last_step,
                });
                return false;
            } else if !fate.splits {
                return true;
            }
            let lower = orbit.split();
            self.waiting.push_back(Traveller {
                position: position.clone(),
                first: *first,
                orbit: lower,
            });
            *first += self.rules.offspring(orbit);
        }
    }

    #[inline(always)]
    fn take(&self, slot: usize) -> Traveller<T> {
        let orbit = Orbit::load(0.0, &self.columns.0, slot);
        Traveller { position: self.positions[slot].clone(), first: self.firsts[slot], orbit }
    }

    #[inline(always)]
    fn put(&mut self, slot: usize, traveller: Traveller<T>) {
        traveller.orbit.store(&mut self.columns.0, slot);
        (self.positions[slot], self.firsts[slot]) = (traveller.position, traveller.first);
    }
}

/// Visits the bits that are set, from the highest down.
#[inline(always)]
fn from_the_top(mut bits: u64, mut visit: impl FnMut(usize)) {
    while let Some(bit) = bits.checked_ilog2() {
        bits ^= 1 << bit;
        visit(bit as usize);
    }
}

/// Moves every orbit to its next trial point.
struct Aim<'a, T>(&'a mut Pool<T>);

impl<T: Scalar> Kernel for Aim<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Pool { columns, positions, active, rules, .. } = self.0;
        let mut ways = [[0.0; SLOTS]; 2];
        for slot in (0..(*active).min(SLOTS)).step_by(L::WIDTH) {
            let mut orbit = Orbit::load(zero, &columns.0, slot);
            let way = orbit.aim().times_real(&zero.constant(rules.unit));
            orbit.store(&mut columns.0, slot);
            way.re.store(&mut ways[0][slot..]);
            way.im.store(&mut ways[1][slot..]);
        }
        for (position, (&re, &im)) in
            positions[..*active].iter_mut().zip(ways[0].iter().zip(&ways[1]))
        {
            *position = position.plus(&position.lift(Complex64::new(re, im)));
        }
    }
}

/// Judges every trial point by its ratio. Returns a bit for each slot whose orbit splits, and one
/// for each whose orbit leaves.
struct Judge<'a, T>(&'a mut Pool<T>, &'a [Complex<T>]);

impl<T: Scalar> Kernel for Judge<'_, T> {
    type Output = [[u64; 2]; SLOTS / 64];

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        const { assert!(SLOTS.is_multiple_of(64) && 64usize.is_multiple_of(MAX_WIDTH)) };
        let Self(Pool { columns, positions, active, rules, roundoff, .. }, values) = self;
        let (rules, scale) = (*rules, zero.constant(rules.unit.recip()));
        let mut events = [[0; 2]; SLOTS / 64];
        for slot in (0..(*active).min(SLOTS)).step_by(L::WIDTH) {
            let mut orbit = Orbit::load(zero, &columns.0, slot);
            orbit.judge(gather(zero, &values[slot..]).times_real(&scale));
            orbit.store(&mut columns.0, slot);
            let fate =
                rules.fate(&orbit, gather(zero, &positions[slot..]).times_real(&scale), *roundoff);
            events[slot / 64][0] |= u64::from(L::bits(fate.splits)) << (slot % 64);
            events[slot / 64][1] |= u64::from(L::bits(fate.is_lost | fate.ends)) << (slot % 64);
        }
        events
    }
}

#[inline(always)]
fn gather<L: Lanes, T: Scalar>(zero: L, values: &[Complex<T>]) -> Complex<L> {
    let values = &values[..L::WIDTH];
    Complex::new(zero.gather(|i| values[i].re.to_f64()), zero.gather(|i| values[i].im.to_f64()))
}
