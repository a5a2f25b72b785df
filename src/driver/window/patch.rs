//! A rectangle whose roots are still to be found, in a coordinate that resolves it.

use crate::arithmetic::{
    Ball, DoubleDouble, Multiple, Precision, Rational, Size, Wide, converted, nearest, power_of_two,
};
use crate::enclosure::{MODERATE_SCALE, Problem, Tier, View, Window};
use crate::proof::{AsBall, FoundDisk, Locator, Side, UnprovedDisk};
use crate::search::Rect;
use crate::support::Halt;
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// The longer side of a patch is at most so many times the shorter. Roots near a long edge would make it dear.
const MAX_ASPECT: f64 = 8.0;
/// A rectangle that is rounded grows by this share of its coordinates, so that no root falls between two.
const HAIR: f64 = power_of_two(-50);
/// `f64` resolves the roots of a patch if they are this share of their coordinates apart.
pub const RESOLUTION: f64 = power_of_two(-44);
/// A patch is taken to hold at least so many roots, to tell how close they may be.
const LEAST_CROWD: f64 = 512.0;
/// Ratios are noisy if more precision changes them by this share.
const NOISE: f64 = power_of_two(-20);

/// A view, and the window in its coordinate.
pub struct Site<'a> {
    pub view: View<'a>,
    whole: &'a Problem<'a>,
    /// Only the roots in this window are wanted.
    window: &'a Window,
    /// Of those, only the ones in this rectangle are sought.
    sought: &'a Window,
    locator: Locator,
    bounds: Rect,
}

impl<'a> Site<'a> {
    pub fn new(
        view: View<'a>,
        whole: &'a Problem<'a>,
        window: &'a Window,
        sought: &'a Window,
    ) -> Arc<Self> {
        let local = view.frame().window(window);
        let precision =
            Precision::DOUBLE.plus((local.center().size() + local.radius()).log2().max(0.0) as u32);
        let (locator, bounds) =
            (Locator::new(&local.boundaries(), precision), rect_of(&view, sought.corners()));
        Arc::new(Self { view, whole, window, sought, locator, bounds })
    }
}

/// A rectangle that holds the one between two corners.
fn rect_of(view: &View, corners: [Rational; 2]) -> Rect {
    let [low, high] = corners.map(|corner| view.frame().coordinate(&corner));
    let hair =
        |z: Complex64| Complex64::new(z.re.abs().min(f64::MAX), z.im.abs().min(f64::MAX)) * HAIR;
    Rect { low: low - hair(low), high: high + hair(high) }
}

pub struct Patch<'a> {
    pub site: Arc<Site<'a>>,
    pub rect: Rect,
    /// That in which p/p′ is evaluated. The points themselves are always in `f64`.
    pub precision: Precision,
    /// The hulls of the disks that are known in it. They only say where to look.
    pub known: Vec<FoundDisk>,
    /// The bits by which it has closed in on its missing roots, without telling any of them apart.
    pub closed_bits: f64,
    /// Whether it was made wider than the window, to be less thin.
    pub is_widened: bool,
    /// It is false once a sweep has missed most roots. They are then in clusters, and another would miss them too.
    pub may_sweep: bool,
    /// About log₂ of the largest |p| on the last patch around it that was too steep for an outline, or NaN.
    pub log_size: Wide,
}

impl<'a> Patch<'a> {
    /// The part of a rectangle that is sought, unless there is none.
    pub fn new(
        site: &Arc<Site<'a>>,
        corners: [Rational; 2],
        precision: Precision,
        known: &[FoundDisk],
    ) -> Option<Self> {
        let (rect, whole) = (rect_of(&site.view, corners), site.whole);
        let origin = site.view.frame().coordinate(&Rational::from_float(Complex64::ZERO));
        let zero = UnprovedDisk { ball: Ball::point(origin), count: whole.zero_order };
        let known = match known {
            [] => Vec::from_iter((whole.zero_order > 0).then(|| zero.into())),
            known => known.to_vec(),
        };
        Self {
            site: site.clone(),
            rect,
            precision,
            known,
            closed_bits: 0.0,
            is_widened: false,
            may_sweep: true,
            log_size: f64::NAN.into(),
        }
        .part(rect)
    }

    /// The patch for the part of a rectangle that is sought, unless there is none.
    pub fn part(&self, rect: Rect) -> Option<Self> {
        let site = &self.site;
        let sought = rect.within(&site.bounds)?;
        let lack = |half: f64| (sought.radius() / MAX_ASPECT - half).max(0.0);
        let margin = Complex64::new(lack(sought.half().re), lack(sought.half().im));
        let (rect, is_widened) = (sought.grown(margin), margin != Complex64::ZERO);
        (site.locator.side(&rect.ball()) != Side::Outside).then(|| {
            let known = self
                .known
                .iter()
                .filter(|disk| rect.contains(disk.ball().center))
                .copied()
                .collect();
            Self { site: site.clone(), rect, known, is_widened, ..*self }
        })
    }

    pub fn problem(&self) -> &Problem<'a> {
        self.site.view.problem()
    }

    /// p/p′ in the precision of the patch.
    pub fn ratios(&self, points: &[Complex64], out: &mut [Complex64]) -> Result<(), Halt> {
        ratios_in(self.problem(), self.precision, points, out)
    }

    /// Whether its coordinate is too coarse for about so many roots, or near the end of its range.
    pub fn needs_zoom(&self, roots: f64) -> bool {
        let least =
            if self.site.view.frame().is_identity() { 1.0 / MODERATE_SCALE } else { RESOLUTION };
        // Roots crowd, so the closest are far closer than their mean distance.
        let crowd = roots.max(LEAST_CROWD).powf(1.5);
        self.rect.radius() < least.max(self.rect.center().l1_norm() * RESOLUTION * crowd)
    }

    /// The same patch in a coordinate of its own. Its known roots are found again there.
    pub fn zoomed(&self) -> Result<Option<Self>, Halt> {
        let (Site { view, whole, window, sought, .. }, rect) = (&*self.site, self.rect);
        let hair = HAIR * (rect.center().l1_norm() + rect.radius());
        let (frame, Rect { low, high }) = (view.frame(), rect.grown(Complex64::new(hair, hair)));
        let radius = frame.unit() * Wide::from(rect.radius() + hair);
        let site = Site::new(
            View::zoomed(whole, &frame.point(rect.center()), radius)?,
            whole,
            window,
            sought,
        );
        let patch = Self::new(&site, [low, high].map(|u| frame.point(u)), self.precision, &[]);
        Ok(patch.map(|patch| Self { closed_bits: self.closed_bits, ..patch }))
    }

    /// About the bits that its points share, or that it is smaller than 1.
    pub fn depth(&self) -> f64 {
        let frame = self.site.view.frame();
        let size = frame.unit().by(self.rect.radius());
        (frame.point(self.rect.center()).size().at_least(self.site.window.radius()) / size).log2()
    }

    /// Whether rounding errors spoil its ratios.
    pub fn is_noisy(&self) -> Result<bool, Halt> {
        let points = [(0.13, 0.71), (0.57, 0.47), (0.91, 0.23), (0.37, 0.03)]
            .map(|(x, y)| self.rect.at(x, y));
        let (mut own, mut finer) = (points, points);
        self.ratios(&points, &mut own)?;
        ratios_in(self.problem(), self.precision.raised(), &points, &mut finer)?;
        let differs = |(a, b): (&Complex64, &Complex64)| {
            b.l1_norm() > self.rect.radius() * RESOLUTION
                && !((a - b).l1_norm() <= NOISE * b.l1_norm())
        };
        Ok(own.iter().zip(&finer).any(differs))
    }
}

fn ratios_in(
    problem: &Problem,
    precision: Precision,
    points: &[Complex64],
    out: &mut [Complex64],
) -> Result<(), Halt> {
    fn through<T: Tier>(
        problem: &Problem,
        precision: Precision,
        points: &[Complex64],
        out: &mut [Complex64],
    ) -> Result<(), Halt> {
        let points: Vec<Complex<T>> = points.iter().map(|z| converted(z, precision)).collect();
        let mut ratios = points.clone();
        problem.ratios(&points, &mut ratios)?;
        out.iter_mut().zip(&ratios).for_each(|(out, ratio)| *out = nearest(ratio));
        Ok(())
    }
    match precision {
        Precision::DOUBLE => problem.ratios(points, out),
        Precision::DOUBLE_DOUBLE => through::<DoubleDouble>(problem, precision, points, out),
        _ => through::<Multiple>(problem, precision, points, out),
    }
}
