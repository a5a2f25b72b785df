//! What one step of a run did.

use crate::arithmetic::Precision;
use std::fmt;
use std::time::Duration;

/// One step that a run took, such as a sweep for all roots or a search for those that it missed.
///
/// ```
/// use allroots::{families::MandelbrotCenters, find_all_roots};
///
/// let roots = find_all_roots(&MandelbrotCenters::new(15)?)?;
/// for step in roots.report().steps() {
///     println!("{step}");
/// }
/// assert!(roots.report().steps()[0].roots_gained() > 16_000);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// Names and reasons are for people, and may change in any release.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepReport {
    pub(crate) name: &'static str,
    pub(crate) reason: &'static str,
    pub(crate) precision: Precision,
    pub(crate) work: u64,
    pub(crate) time: Duration,
    pub(crate) roots_gained: i64,
    pub(crate) has_finished: bool,
}

impl StepReport {
    /// A word or two for what it did.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Why it was taken.
    pub fn reason(&self) -> &'static str {
        self.reason
    }

    /// The most bits that it evaluated in.
    pub fn precision(&self) -> u32 {
        self.precision.bits()
    }

    /// Its work, counted from operations. A unit takes roughly a nanosecond of one core, but the count does not
    /// depend on the clock or on the number of threads.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Its wall-clock time.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// How many more roots were in disks after it. That is below 0 if it replaced disks and did not get as far.
    pub fn roots_gained(&self) -> i64 {
        self.roots_gained
    }

    /// Whether it came to its end. Otherwise it spent its budget, was stopped, or did not suit the polynomial.
    pub fn has_finished(&self) -> bool {
        self.has_finished
    }
}

/// One line, such as `sweep: +16371 roots, 53 bits, work 4.8e6, 5.21ms; the polynomial is cheap to evaluate…`.
impl fmt::Display for StepReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, reason, work, time, roots_gained, .. } = self;
        let (ending, bits) = (if self.has_finished { "" } else { " (gave up)" }, self.precision());
        write!(
            f,
            "{name}{ending}: {roots_gained:+} roots, {bits} bits, work {work:.1e}, {time:.2?}; {reason}"
        )
    }
}
