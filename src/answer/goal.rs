//! How small the disks have to be.

use crate::arithmetic::{Ball, ComplexOps, Kind, Precision, Radius, Scalar, Size, Wide, nearest};
use crate::enclosure::{Evidence, Problem};
use crate::proof::may_meet_interval;
use crate::support::Error;
use num_complex::{Complex, Complex64};
use std::ops::RangeInclusive;

/// The digits that are asked for unless the caller says otherwise.
const DEFAULT_DIGITS: u32 = 12;
/// The most digits that can be asked for.
const MAX_DIGITS: u32 = 1_000_000;
/// A root of a series that is nearer to 0 than this gets its last digits from the formula.
const LEAST_CIRCLE_SHARE: f64 = 1e-9;
/// The t of a disk is not real if z is so many of its radii away from the unit circle and from the real axis.
const OFF_AXIS: f64 = 64.0;

/// The largest ratio of a disk's radius to the modulus of its center.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    digits: u32,
    ratio: Wide,
    /// Whether the caller asked for it in so many words.
    is_explicit: bool,
    /// Whether each distinct root has to have a disk of its own.
    is_isolating: bool,
    /// The part of the real axis whose roots need the digits, unless all roots do.
    real_range: Option<[f64; 2]>,
    /// A disk is clear of that part at this multiple of its reach.
    clearance: f64,
    on_circle: Option<OnCircle>,
}

/// What the digits of a series ask of the roots z of its circle list.
#[derive(Clone, Copy, Debug)]
struct OnCircle {
    /// The t = (z + 1/z)/2 from which the digits of t are counted.
    place_of_zero: f64,
    /// Whether they are asked only where t may be real.
    is_only_real: bool,
}

/// The most digits that a scalar holds.
fn max_digits(kind: Kind) -> u32 {
    match kind {
        Kind::Double => 15,
        Kind::DoubleDouble => 30,
        Kind::Multiple => MAX_DIGITS,
    }
}

impl OnCircle {
    /// A relative change of z changes t − `place_of_zero` by the reciprocal of this quotient times as much. The
    /// factor leaves room for the way back.
    #[inline(never)]
    fn share(self, z: Complex64, ratio: Wide) -> f64 {
        let off_axis = (z.norm_sqr() - 1.0).abs().min(z.im.abs());
        if self.is_only_real && off_axis > OFF_AXIS * ratio.to_f64().max(f64::EPSILON) {
            return 1.0;
        }
        let quotient =
            (z * (z - 2.0 * self.place_of_zero) + 1.0).norm_sqr() / (z * z - 1.0).norm_sqr();
        (quotient.sqrt() / 8.0).min(1.0).at_least(LEAST_CIRCLE_SHARE)
    }
}

/// The ends of an interval that is not empty.
pub fn checked_interval(interval: &RangeInclusive<f64>) -> Result<[f64; 2], Error> {
    if interval.is_empty() {
        return Err(Error::InvalidOption(
            "the interval is empty or reversed; give its lower end first".into(),
        ));
    }
    Ok([*interval.start(), *interval.end()])
}

impl Goal {
    /// The goal of `digits` digits, or the default one, if a scalar of that `kind` can hold that many.
    pub fn new(digits: Option<u32>, kind: Kind) -> Result<Self, Error> {
        let max = max_digits(kind);
        let (is_explicit, digits) = (digits.is_some(), digits.unwrap_or(DEFAULT_DIGITS));
        if !(1..=max).contains(&digits) {
            let remedy = match digits {
                16..=30 => ", or use `.scalar::<DoubleDouble>()`",
                31..=MAX_DIGITS => ", or use `.scalar::<BigFloat>()`",
                _ => "",
            };
            let message =
                format!("{digits} digits do not suit this scalar; ask for 1 to {max}{remedy}");
            return Err(Error::InvalidOption(message));
        }
        Ok(Self {
            digits,
            ratio: if digits == DEFAULT_DIGITS {
                Self::usual().ratio
            } else {
                Wide::from_digits(digits)
            },
            is_explicit,
            ..Self::anything()
        })
    }

    /// The narrowest scalar that holds the digits, or the default ones, and so many `more`.
    pub fn narrowest_scalar(digits: Option<u32>, more: u32) -> Kind {
        let digits = digits.unwrap_or(DEFAULT_DIGITS).saturating_add(more);
        let holds = |kind: &Kind| digits <= max_digits(*kind);
        [Kind::Double, Kind::DoubleDouble].into_iter().find(holds).unwrap_or(Kind::Multiple)
    }

    /// The default goal.
    pub fn usual() -> Self {
        Self { digits: DEFAULT_DIGITS, ratio: 1e-12.into(), ..Self::anything() }
    }

    /// The goal that every finite disk meets.
    pub fn anything() -> Self {
        Self {
            digits: 0,
            ratio: f64::INFINITY.into(),
            is_explicit: false,
            is_isolating: false,
            real_range: None,
            clearance: 1.0,
            on_circle: None,
        }
    }

    pub fn isolating(self, is_isolating: bool) -> Self {
        Self { is_isolating, ..self }
    }

    /// The same goal for only the disks that meet a part of the real axis, if one is given.
    pub fn only_within(self, real_range: Option<[f64; 2]>) -> Self {
        Self { real_range, ..self }
    }

    /// The goal for all roots of the circle list of a series, whose variable is 0 at that t.
    pub fn on_circle(self, place_of_zero: f64) -> Self {
        let on_circle = Some(OnCircle { place_of_zero, is_only_real: self.real_range.is_some() });
        Self { on_circle, real_range: None, ..self }
    }

    /// The share of its ratio that a disk about that center may have.
    #[inline]
    pub fn share_at<T: Scalar>(self, center: &Complex<T>) -> f64 {
        self.on_circle.map_or(1.0, |on_circle| on_circle.share(nearest(center), self.ratio))
    }

    pub fn is_for_all_roots(self) -> bool {
        self.real_range.is_none()
    }

    /// Whether the digits are asked of a disk.
    #[inline]
    pub fn applies_to<T: Scalar>(self, ball: &Ball<T>) -> bool {
        self.real_range.is_none_or(|range| {
            !(ball.center.im.size() > ball.reach().by(self.clearance))
                && may_meet_interval(ball, range, self.clearance)
        })
    }

    pub fn is_isolating(self) -> bool {
        self.is_isolating
    }

    /// The digits that every disk has to have; 0 if missing the goal is no error.
    pub fn binding_digits(self, evidence: Evidence) -> u32 {
        if self.is_binding(evidence) { self.digits } else { 0 }
    }

    /// That many more digits, as far as `T` holds them.
    pub fn digits_plus<T: Scalar>(self, more: u32) -> u32 {
        (self.digits + more).min(max_digits(T::KIND))
    }

    pub fn ratio(self) -> Wide {
        self.ratio
    }

    /// Whether missing the goal is an error. A black box cannot be made more precise, so it gets
    /// what it can give, unless digits were asked for.
    pub fn is_binding(self, evidence: Evidence) -> bool {
        self.is_explicit || (evidence == Evidence::Rigorous && self.digits > 0)
    }

    /// The precision of an answer in that scalar.
    pub fn precision_in(self, kind: Kind) -> Precision {
        match kind {
            Kind::Double => Precision::DOUBLE,
            Kind::DoubleDouble => Precision::DOUBLE_DOUBLE,
            Kind::Multiple => self.precision(),
        }
    }

    /// Whole words for the goal, with one to spare for a root that is ill-conditioned.
    pub fn precision(self) -> Precision {
        let bits = (f64::from(self.digits) * std::f64::consts::LOG2_10) as u32 + u64::BITS;
        Precision::new(bits.next_multiple_of(u64::BITS)).max(Precision::LEAST_MULTIPLE)
    }

    /// The same goal, or one with this `ratio` if that is stricter.
    pub fn at_most(self, ratio: Wide) -> Self {
        Self { ratio: self.ratio.at_most(ratio), ..self }
    }

    /// A goal that leaves room for narrowing a disk to another scalar.
    pub fn with_room(self) -> Self {
        Self { ratio: self.ratio.by(0.25), clearance: 4.0 * self.clearance, ..self }
    }

    /// The test whether a disk meets the goal, as it is and when it is printed.
    pub fn test<T: Scalar>(self) -> impl Fn(&Ball<T>) -> bool + Sync + Copy {
        let ratio = T::Size::from_wide(self.ratio);
        move |ball| {
            let (center, reach) = (&ball.center, ball.reach());
            let ratio = ratio.by(self.share_at(center));
            // The taxicab norm is cheap, and at most √2 times the modulus.
            reach <= (center.taxicab() * ratio).by(0.7)
                || reach <= center.modulus_below() * ratio
                || ball.radius == 0.0.into()
                || !self.applies_to(ball)
        }
    }

    /// Whether a disk may miss the goal because its root may be exactly 0, which has no digits. It has to
    /// hold 0, and be as small as the goal asks of a root on the edge of the root disk. If all roots at 0
    /// are known, no disk is excused.
    pub fn excuses<T: Scalar>(self, ball: &Ball<T>, problem: &Problem) -> bool {
        let limit = || T::Size::from_wide(self.ratio.by(problem.root_disk().radius.min(1.0)));
        ball.center.modulus_below() <= ball.radius
            && ball.reach() <= limit()
            && !problem.is_zero_order_exact()
    }
}
