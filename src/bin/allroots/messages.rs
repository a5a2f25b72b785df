//! What goes to standard error: progress, the summary, and the faults in a list.

use allroots::{BigFloat, Mismatch, Progress, Root, Roots, Scalar, Verification};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::collections::HashSet;
use std::io::IsTerminal;
use std::time::Duration;

/// No more faults than this are listed.
const MAX_FAULTS: usize = 12;

const TICK: Duration = Duration::from_millis(200);

/// A bar that is shown on a terminal only, and goes away when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(is_wanted: bool) -> Self {
        if !(is_wanted && std::io::stderr().is_terminal()) {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template(
            "{elapsed:>4} {msg:10} {wide_bar} {human_pos} of {human_len} roots",
        );
        let bar = ProgressBar::hidden()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let handle = bar.clone();
        // A short run shows no bar at all.
        std::thread::spawn(move || {
            std::thread::sleep(TICK);
            if !handle.is_finished() {
                handle.set_draw_target(ProgressDrawTarget::stderr());
                handle.enable_steady_tick(TICK);
            }
        });
        Self(bar)
    }

    pub fn observer(&self) -> impl Fn(&Progress) + Send + Sync + 'static {
        let bar = self.0.clone();
        move |progress| {
            bar.set_length(progress.degree);
            bar.set_position(progress.found);
            bar.set_message(progress.phase.to_string());
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn summary<T: Scalar>(roots: &Roots<T>, digits: u32) -> String {
    let mut text = match roots.count() {
        0 => return "Proved: a constant has no roots.".into(),
        count => format!("Proved {}", counted(count, "root")),
    };
    if roots.len() as u64 != roots.count() {
        text += &format!(" in {}", counted(roots.len() as u64, "disk"));
    }
    if let Ok(real) = roots.real_roots() {
        text += &format!(" ({} real)", real.iter().map(Root::multiplicity).sum::<u64>());
    }
    format!(
        "{text}, to at least {}, in {:.2?}. None is missing.",
        counted(digits.into(), "digit"),
        roots.report().elapsed()
    )
}

fn shown<T: Scalar>(root: &Root<T>) -> String {
    let part = |x: T| {
        format!(
            "{:+.11e}",
            x.to_string().parse().unwrap_or_else(|_| BigFloat::from_f64(x.to_f64(), 53))
        )
    };
    let re = part(root.value().re);
    format!("{}{}i", re.trim_start_matches('+'), part(root.value().im))
}

/// What is wrong with a list. `lines` has the line of each approximation, if it was text.
pub fn faults<T: Scalar>(verification: &Verification<T>, lines: &[usize], digits: u32) -> String {
    // A root whose number only lacks digits is not named again as missing.
    let near_miss = |mismatch: &Mismatch| {
        if let Mismatch::Stray { disk, digits: 2.0.., .. } = mismatch { *disk } else { None }
    };
    let named: HashSet<_> = verification.mismatches().iter().filter_map(near_miss).collect();
    let is_new = |mismatch: &&Mismatch| !matches!(mismatch, Mismatch::Missing { disk, count: 1, .. } if named.contains(disk));
    let mismatches: Vec<_> = verification.mismatches().iter().filter(is_new).collect();
    let roots = verification.roots().as_slice();
    let place = |index: usize| {
        lines.get(index).map_or(format!("the number at index {index}"), |line| {
            format!("number {} (line {line})", index + 1)
        })
    };
    let describe = |mismatch: &Mismatch| match *mismatch {
        Mismatch::Stray { index, disk: Some(disk), digits, .. } => {
            format!(
                "{} is too far from any root: it has {:.1} digits of the nearest, {}",
                place(index),
                (10.0 * digits).floor() / 10.0,
                shown(&roots[disk])
            )
        }
        Mismatch::Stray { index, .. } => {
            format!("{} is no root, since a constant has none", place(index))
        }
        Mismatch::Repeated { index, earlier, .. } => {
            format!("{} repeats the root of {}", place(index), place(earlier))
        }
        Mismatch::Missing { disk, count: 1, .. } => {
            format!("a root is missing at {}", shown(&roots[disk]))
        }
        Mismatch::Missing { disk, count, .. } => {
            format!("{count} roots are missing at {}", shown(&roots[disk]))
        }
        _ => format!("{mismatch:?}"),
    };
    let mut text = format!(
        "the list is not all {} to {digits} digits",
        counted(verification.roots().count(), "root")
    );
    mismatches
        .iter()
        .take(MAX_FAULTS)
        .for_each(|mismatch| text += &format!("\n  {}", describe(mismatch)));
    if mismatches.len() > MAX_FAULTS {
        text += &format!("\n  and {} more", mismatches.len() - MAX_FAULTS);
    }
    let strays = mismatches.iter().filter_map(|mismatch| {
        if let Mismatch::Stray { digits, .. } = mismatch { Some(*digits) } else { None }
    });
    if let Some(fewest @ 2.0..) = strays.reduce(f64::min) {
        text += &format!(
            "\nEach number has {0} digits of some root; try --digits {0}.",
            fewest.floor()
        );
    }
    text
}
