//! What goes to standard error: what was read, the summary, and the faults in a list.

use allroots::io::{Definition, Expression, List, PolFile, escape_controls};
use allroots::store::Store;
use allroots::{AnswerVisitor, BigFloat, BigInt, Mismatch, Root, Roots, Scalar};
use std::collections::HashSet;
use std::time::Duration;

/// No more faults than this are listed.
const MAX_FAULTS: usize = 12;
const IN_WINDOW: &str = "in or next to the window and ";
/// A longer number is cut short in a summary.
const MAX_DIGITS: usize = 30;

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn skipped(lines: &[usize]) -> String {
    match lines {
        [] => "; no line was skipped".into(),
        [line] => format!("; skipped a title, header or command in line {line}"),
        [first, .., last] => format!(
            "; skipped {} lines of titles, headers or commands, from line {first} to {last}",
            lines.len()
        ),
    }
}

/// What a list has of the things that `noun` names, and how it was read.
pub fn list(list: &List, noun: &str) -> String {
    let lines = if list.lines().is_empty() { String::new() } else { skipped(list.skipped_lines()) };
    format!("{} from {}{lines}", counted(list.len() as u64, noun), list.description())
}

pub fn pol(file: &PolFile<Definition>) -> String {
    let mut text = format!(
        "{} from a .pol file of degree {}",
        counted(file.coefficients as u64, "coefficient"),
        file.polynomial.degree()
    );
    if let Definition::Formula(_) = file.polynomial {
        text += &format!(", as {}", file.description());
    }
    if file.uncounted_terms > 0 {
        text += &format!(
            "; that is {} more than its header counts, and MPSolve reads them too",
            file.uncounted_terms
        );
    }
    if file.surplus > 0 {
        text += &format!(
            "; {} words follow the last coefficient of its degree, and are ignored",
            file.surplus
        );
    }
    if let Some(difference) = &file.mpsolve_difference {
        text += &format!("; MPSolve may not read this polynomial from it: {difference}");
    }
    text
}

pub fn expression(expression: &Expression) -> String {
    let (definition, variable) = (expression.definition(), expression.variable());
    let mut text =
        variable.map_or("a constant expression".into(), |name| format!("an expression in {name}"));
    if let Some(name) = expression.assigned_name() {
        text += &format!(" for {name}");
    }
    if expression.has_denominator() {
        text += " with a denominator; solving for its zeros, without poles: the numerator in lowest terms";
    }
    text += &format!(", of degree {}", definition.degree());
    text += &match definition {
        Definition::Formula(_) => ", kept as a formula".into(),
        _ => format!(" ({})", counted(definition.degree() + 1, "coefficient")),
    };
    if expression.cancelled_degree() > 0 {
        text +=
            &format!("; a common factor of degree {} was cancelled", expression.cancelled_degree());
    }
    if !expression.skipped_lines().is_empty() {
        text += &skipped(expression.skipped_lines());
    }
    text
}

/// A whole number, or its first digits if it is too long to read.
pub fn briefly(number: BigInt) -> String {
    match number.to_string() {
        digits if digits.len() > MAX_DIGITS => {
            format!("about {}.{}e{}", &digits[..1], &digits[1..4], digits.len() - 1)
        }
        digits => digits,
    }
}

pub fn to_digits(digits: u32) -> String {
    format!("to at least {}", counted(digits.into(), "digit"))
}

/// The counts of roots, disks and real roots, the digits, and the time that it took, if it was now.
fn proved(
    count: u64,
    disks: u64,
    real: Option<u64>,
    accuracy: &str,
    time: Option<Duration>,
) -> String {
    if count == 0 {
        return "Proved: a constant has no roots.".into();
    }
    let disks =
        if disks == count { String::new() } else { format!(" in {}", counted(disks, "disk")) };
    let real = real.map_or(String::new(), |real| format!(" ({real} real)"));
    let time = time.map_or("by an earlier run".into(), |time| format!("in {time:.2?}"));
    format!("Proved {}{disks}{real}, {accuracy}, {time}. None is missing.", counted(count, "root"))
}

pub fn summary<T: Scalar>(roots: &Roots<T>, accuracy: &str) -> String {
    let real = roots.real_roots().ok().map(|real| real.iter().map(Root::multiplicity).sum());
    let place = if roots.window().is_some() { IN_WINDOW } else { "" };
    proved(
        roots.count(),
        roots.len() as u64,
        real,
        &format!("{place}{accuracy}"),
        Some(roots.report().elapsed()),
    )
}

/// The summary of a run that has sought only the real roots, which are `listed`.
pub fn real_summary<T: Scalar>(
    roots: &Roots<T>,
    listed: &[Root<T>],
    has_range: bool,
    digits: u32,
) -> String {
    let (count, time) = (listed.iter().map(Root::multiplicity).sum(), roots.report().elapsed());
    match (count, has_range) {
        (0, false) => format!("Proved in {time:.2?}: no root is real."),
        (0, true) => format!("Proved in {time:.2?}: no real root is in the range."),
        _ => {
            let (count, place) = (
                counted(count, "real root"),
                if has_range { " in or next to the range" } else { "" },
            );
            format!("Proved {count}{place}, {}, in {time:.2?}. None is missing.", to_digits(digits))
        }
    }
}

pub fn store_summary(store: &Store) -> String {
    let time = store.report().map(|report| report.elapsed());
    let accuracy = format!(
        "{}{}",
        if store.window().is_some() { IN_WINDOW } else { "" },
        to_digits(store.digits())
    );
    let summary = match store.window() {
        Some(_) if store.is_empty() => "Proved: no root is in the window.".into(),
        _ => proved(store.degree(), store.len(), store.real_count(), &accuracy, time),
    };
    format!(
        "{summary}\nThey are in {0}; `allroots export {0}` lists them.",
        escape_controls(store.path().display())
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

/// Says what is wrong with a list.
pub struct Faults<'a> {
    pub mismatches: &'a [Mismatch],
    /// The line of each approximation, if the list was text.
    pub lines: &'a [usize],
    pub digits: u32,
}

impl AnswerVisitor for Faults<'_> {
    type Output = String;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> String {
        faults(self, roots)
    }
}

fn faults<T: Scalar>(Faults { mismatches, lines, digits }: Faults, roots: &Roots<T>) -> String {
    // A root whose number only lacks digits is not named again as missing.
    let near_miss = |mismatch: &Mismatch| {
        if let Mismatch::Stray { disk, digits: 2.0.., .. } = mismatch { *disk } else { None }
    };
    let named: HashSet<_> = mismatches.iter().filter_map(near_miss).collect();
    let is_new = |mismatch: &&Mismatch| !matches!(mismatch, Mismatch::Missing { disk, count: 1, .. } if named.contains(disk));
    let mismatches: Vec<_> = mismatches.iter().filter(is_new).collect();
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
    let mut text =
        format!("the list is not all {} to {digits} digits", counted(roots.count(), "root"));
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
