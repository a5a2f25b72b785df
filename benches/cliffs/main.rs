//! Looks for cliffs: inputs whose time is out of line with that of their neighbours.
//!
//! `cargo bench --bench cliffs [-- NAME..]`. It prints a line where the default method takes over 3 times as long
//! as the best method on the same form, or as the best form, and where one doubling of the degree costs over 6 times.

mod hunt;
mod kinds;
mod value;

use allroots::Solver;
use hunt::{Form, OVER_BEST, PER_DOUBLING};
use std::time::{Duration, Instant};

const DEGREES: std::ops::RangeInclusive<u32> = 6..=15;
/// A form is dropped once it has taken so many seconds, and a run is stopped at the second figure.
const ENOUGH: f64 = 0.15;
const LIMIT: f64 = 3.0;
/// Differences of fewer seconds are noise.
const NOISE: f64 = 0.01;

/// Infinite if it is not proved within the limit.
fn seconds(form: &Form, solver: Solver, limit: f64) -> f64 {
    let start = Instant::now();
    let answer = form.solve(solver.time_limit(Duration::from_secs_f64(limit)));
    if answer.is_ok_and(|answer| answer.is_proved()) {
        start.elapsed().as_secs_f64()
    } else {
        f64::INFINITY
    }
}

/// The lines for the cliffs of one kind.
fn cliffs(kind: kinds::Kind) -> Vec<String> {
    let (mut lines, mut last) = (Vec::new(), Vec::<(&str, f64)>::new());
    for degree in DEGREES.map(|log| 1 << log) {
        let before = |form: &str| last.iter().find(|(name, _)| *name == form).map(|it| it.1);
        let is_quick = |form: &str| before(form).map_or(last.is_empty(), |time| time < ENOUGH);
        let forms = Form::all(kind, degree, &is_quick);
        let times: Vec<_> =
            forms.iter().map(|form| (form.name(), seconds(form, Solver::new(), LIMIT))).collect();
        for (form, &(name, time)) in forms.iter().zip(&times).filter(|(_, it)| it.1 > NOISE) {
            let mut note = |text: String| {
                lines.push(format!("{name} of degree {degree}: {time:.3} s, {text}"))
            };
            let forced = form.methods().iter().map(|method| {
                let solver = Solver::new().method(method.clone());
                (format!("{method:?}"), seconds(form, solver, time.min(LIMIT) / OVER_BEST))
            });
            let ways =
                forced.chain(times.iter().map(|&(name, time)| (format!("the {name}"), time)));
            let best = ways.min_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((way, best)) = best.filter(|best| time > OVER_BEST * best.1) {
                note(format!("{:.1} times {way}", time / best));
            }
            if let Some(half) = before(name).filter(|&half| time > PER_DOUBLING * half) {
                note(format!("{:.1} times half the degree", time / half));
            }
        }
        last = times;
        if last.iter().all(|it| it.1 >= ENOUGH) {
            break;
        }
    }
    lines
}

fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|name| !name.starts_with('-')).collect();
    let wanted = kinds::KINDS
        .iter()
        .filter(|(name, _)| names.is_empty() || names.iter().any(|it| it == name));
    let (mut count, mut smooth) = (0, 0);
    for &(name, kind) in wanted {
        let lines = cliffs(kind);
        lines.iter().for_each(|line| println!("{name}, {line}"));
        (count, smooth) = (count + 1, smooth + usize::from(lines.is_empty()));
    }
    println!("{smooth} of {count} kinds have no cliff.");
}
