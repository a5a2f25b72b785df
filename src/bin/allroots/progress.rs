//! How far a run is: a bar on a terminal and, for a run with a store, lines in a log.

use crate::failure::say;
use allroots::{Progress, StepReport};
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// The seconds between two lines of a log grow from the first of these to the second.
const LOG_INTERVALS: (u64, u64) = (5, 300);
const TICK: Duration = Duration::from_millis(200);

/// A bar that is shown on a terminal only, and goes away when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(is_wanted: bool) -> Self {
        if !(is_wanted && std::io::stderr().is_terminal()) {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template(
            "{elapsed:>4} {msg:10} {wide_bar} {human_pos} of {human_len} roots{prefix}",
        );
        let bar = ProgressBar::hidden()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let handle = bar.clone();
        // A short run shows no bar at all, nor does one that gets no thread for it. The bar's own
        // ticker would panic in that case.
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(TICK);
            if !handle.is_finished() {
                handle.set_draw_target(ProgressDrawTarget::stderr());
            }
            while !handle.is_finished() {
                handle.tick();
                std::thread::sleep(TICK);
            }
        });
        Self(bar)
    }

    /// Writes a line for each step, above the bar.
    pub fn step_observer(&self) -> impl Fn(&StepReport) + Send + Sync + 'static {
        let bar = self.0.clone();
        move |step| bar.suspend(|| say(step))
    }

    /// If `may_log` and there is no terminal, it writes a line now and then.
    pub fn observer(&self, may_log: bool) -> impl Fn(&Progress) + Send + Sync + 'static {
        let (bar, next_line) = (self.0.clone(), AtomicU64::new(LOG_INTERVALS.0));
        let logs = may_log && !std::io::stderr().is_terminal();
        move |progress| {
            let Progress { phase, found, degree, done, .. } = *progress;
            let left = progress
                .time_left
                .map_or(String::new(), |time| format!(", about {} left", HumanDuration(time)));
            let seconds = progress.elapsed.as_secs();
            if logs && seconds >= next_line.load(Relaxed) {
                next_line.store(
                    seconds + (seconds / 2).clamp(LOG_INTERVALS.0, LOG_INTERVALS.1),
                    Relaxed,
                );
                let (found, degree) = (HumanCount(found), HumanCount(degree));
                say(format_args!(
                    "{seconds} s: {:.0}% done, {found} of {degree} roots{left}",
                    100.0 * done
                ));
            }
            bar.set_length(degree);
            bar.set_position(found);
            bar.set_message(phase.to_string());
            bar.set_prefix(left);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
