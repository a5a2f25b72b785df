//! A polynomial that has been checked and is ready for one run.

use super::source::{Custom, Sources};
use super::{Evaluable, Limits, Meter, Program, Tier};
use crate::answer::{Disk, Error, Evidence, MAX_DEGREE, StopReason, check_finite};
use crate::ring::{Ball, converted};
use crate::scalar::{Backend, DoubleDouble};
use num_complex::{Complex, Complex64};

/// The limits are checked, and evaluations booked, at least once for this many points.
const MAX_BATCH: usize = 512;
/// A batch is cut down to about this many operations on `f64`, so that limits are met promptly.
const BATCH_WORK: usize = 1 << 22;
/// The root disk stays within this factor of 1, so that circles far around it are in range.
const MAX_SCALE: f64 = 1e290;

/// What the search and the proof know of a polynomial. Every evaluation passes through here.
pub struct Problem<'a> {
    sources: Box<dyn Sources + 'a>,
    /// The number of operations in one evaluation, as far as it is known.
    length: usize,
    pub backend: Backend,
    pub meter: Meter,
    /// The degree that the polynomial states.
    pub stated_degree: u64,
    /// A proved upper bound on the degree of a formula.
    pub degree_bound: Option<u64>,
    /// Whether the degree is known to equal that bound.
    pub is_degree_sharp: bool,
    /// At least this many roots are at exactly 0.
    pub zero_order: u64,
    /// The root disk; for a real polynomial its center is real.
    pub disk: Disk,
    pub is_real: bool,
    /// Whether it can be evaluated beyond `f64`.
    pub is_precise: bool,
    pub evidence: Evidence,
    pub starting_points: Vec<Complex64>,
}

impl<'a> Problem<'a> {
    pub fn new<P: Evaluable>(p: &'a P, backend: Backend, meter: Meter) -> Result<Self, Error> {
        let (stated_degree, disk) = (p.degree(), p.root_disk());
        if stated_degree > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        let program = p.program().transpose()?;
        if !((1.0 / MAX_SCALE..=MAX_SCALE).contains(&disk.radius)
            && disk.center.norm() <= MAX_SCALE)
        {
            return Err(Error::InvalidDisk);
        }
        let mut problem = Self {
            sources: Box::new(Custom(p)),
            length: 1,
            backend,
            meter,
            stated_degree,
            degree_bound: None,
            is_degree_sharp: false,
            zero_order: 0,
            disk,
            is_real: false,
            is_precise: true,
            evidence: Evidence::Rigorous,
            starting_points: p.starting_points(),
        };
        check_finite(&problem.starting_points)?;
        match program {
            Some(program) => problem.adopt(program)?,
            None => problem.probe(p),
        }
        if problem.is_real {
            problem.disk = Disk::new(disk.center.re.into(), disk.radius + disk.center.im.abs());
        }
        Ok(problem)
    }

    /// The problem on the best back end, with no limits.
    pub fn unlimited<P: Evaluable>(p: &'a P) -> Result<Self, Error> {
        Self::new(p, Backend::detect(), Meter::start(Limits::default()))
    }

    /// The formula, if it is one.
    #[cfg(feature = "store")]
    pub fn program(&self) -> Option<&Program> {
        self.sources.program()
    }

    fn adopt(&mut self, program: Program) -> Result<(), Error> {
        let shape = program.shape();
        // In every other case some disk has to be proved with p′ ≠ 0, which rules out p = 0.
        if shape.zero_order >= shape.degree_bound
            && !shape.is_non_zero
            && !program.is_non_zero_at_one()
        {
            return Err(Error::ZeroPolynomial);
        }
        (self.degree_bound, self.zero_order) = (Some(shape.degree_bound), shape.zero_order);
        self.is_degree_sharp = shape.is_degree_sharp;
        (self.is_real, self.length) = (program.is_real(), program.length());
        self.sources = Box::new(program);
        Ok(())
    }

    /// Finds out which optional methods a user's evaluator has.
    fn probe<P: Evaluable>(&mut self, p: &P) {
        let point = self.disk.center + self.disk.radius;
        self.is_real = p.is_real();
        self.is_precise = p.precise_newton_ratio::<DoubleDouble>(&converted(&point, 53)).is_some();
        let origin = Disk::new(Complex64::ZERO, 0.0);
        let vanishes_at_zero = match p.enclose(&origin) {
            Some(enclosure) => enclosure.value == origin,
            None => {
                self.evidence = Evidence::FloatingPoint;
                // The ratio is 0 also where p′ overflows, but then it is 0 close by too.
                let close_by = Complex64::new(self.disk.radius * 1e-9, 0.0);
                p.newton_ratio(Complex64::ZERO) == Complex64::ZERO
                    && p.newton_ratio(close_by).norm() > 0.0
            }
        };
        self.zero_order = (vanishes_at_zero && self.stated_degree > 0).into();
    }

    fn batch<T: Tier>(&self, points: &[Complex<T>]) -> usize {
        let words = points.first().map_or(1, |z| z.re.precision() as usize / 32);
        // Only `f64` and double-double have lanes to fill.
        let least = if words <= 3 { 16 } else { 1 };
        (BATCH_WORK / self.length.max(1) / words.max(1) / words.max(1)).clamp(least, MAX_BATCH)
    }

    /// p/p′ at each point.
    pub fn ratios<T: Tier>(
        &self,
        points: &[Complex<T>],
        out: &mut [Complex<T>],
    ) -> Result<(), StopReason> {
        let batch = self.batch(points);
        for (points, out) in points.chunks(batch).zip(out.chunks_mut(batch)) {
            self.meter.charge(points.len())?;
            T::source(&*self.sources).ratios(self.backend, points, out);
        }
        Ok(())
    }

    /// Balls that hold p⁽ʲ⁾/j! on all of `disk`, for j from 0 to `order`, if p is a formula.
    pub fn taylor<T: Tier>(
        &self,
        disk: Ball<T>,
        order: usize,
    ) -> Result<Option<Vec<Ball<T>>>, StopReason> {
        self.meter.charge(1)?;
        Ok(T::source(&*self.sources).taylor(disk, order))
    }

    /// For each disk, a proved upper bound on |p(center)|/m, where the ball of p′ on the disk stays
    /// at least m > 0 from zero. If there is no such bound, a number that is not finite.
    pub fn step_bounds<T: Tier>(
        &self,
        centers: &[Complex<T>],
        radii: &[T::Size],
    ) -> Result<Vec<T::Size>, StopReason> {
        let mut bounds = vec![f64::INFINITY.into(); centers.len()];
        let batch = self.batch(centers);
        let disks = centers.chunks(batch).zip(radii.chunks(batch));
        for ((centers, radii), out) in disks.zip(bounds.chunks_mut(batch)) {
            self.meter.charge(centers.len())?;
            T::source(&*self.sources).step_bounds(self.backend, centers, radii, out);
        }
        Ok(bounds)
    }
}
