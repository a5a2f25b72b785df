//! Solves each row of a file, and writes one table for all.

use crate::arguments::{Arguments, Problem};
use crate::failure::{Code, Failure, say};
use crate::input::read_rows;
use crate::output::{Destination, Printable};
use allroots::io::{Format, Listing};
use allroots::{AnswerVisitor, Error, Input, Region, Roots, Scalar, Solver};
use std::io::{self, Write};
use std::time::Instant;

/// CSV whose first column is the number of the row.
struct Table(Vec<u8>);

impl Table {
    fn push(&mut self, row: usize, part: &dyn Printable) {
        let mut text = Vec::new();
        part.write(Format::Csv, &mut text).expect("a `Vec` takes any text");
        for (index, line) in text.split_inclusive(|&byte| byte == b'\n').enumerate() {
            match index {
                0 if self.0.is_empty() => self.0.extend([b"row,", line].concat()),
                0 => {}
                _ => self.0.extend([format!("{row},").as_bytes(), line].concat()),
            }
        }
    }
}

impl Printable for Table {
    fn write(&self, _: Format, writer: &mut dyn Write) -> io::Result<()> {
        writer.write_all(&self.0).and_then(|()| writer.flush())
    }
}

struct Push<'a>(&'a mut Table, usize, Option<std::ops::RangeInclusive<f64>>);

impl AnswerVisitor for Push<'_> {
    type Output = Result<(), Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let Self(table, row, range) = self;
        table.push(row, &range.map_or(Ok(Listing::all(roots)), |it| Listing::real_in(roots, it))?);
        Ok(())
    }
}

pub fn solve(
    arguments: &Arguments,
    problem: &Problem,
    mut solver: Solver,
    region: Option<Region>,
    destination: Destination,
) -> Result<(), Failure> {
    let output = &arguments.output;
    let rows = read_rows(problem, &mut solver, output.quiet)?;
    let (count, start, mut table) = (rows.len(), Instant::now(), Table(Vec::new()));
    let range =
        output.real.then(|| output.range.clone().unwrap_or(f64::NEG_INFINITY..=f64::INFINITY));
    solver = range.clone().into_iter().fold(solver, Solver::only_real);
    let mut undecided = None;
    for (polynomial, row) in rows.into_iter().zip(1..) {
        let left = arguments.solving.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let (solver, input) =
            (left.into_iter().fold(solver.clone(), Solver::time_limit), Input::from(polynomial));
        let question = problem.question(&solver, &input);
        let outcome = match &region {
            Some(region) => question.big_count(region).map(|count| {
                undecided = undecided.or((count.undecided.bits() > 0).then_some(row));
                table.push(row, &count);
            }),
            None => question
                .roots()
                .and_then(|answer| answer.visit(Push(&mut table, row, range.clone()))),
        };
        outcome.map_err(|error| Failure::from(error).in_file(format_args!("row {row}")))?;
    }
    destination.write(&table, true)?;
    if let Some(row) = undecided {
        let message = format!(
            "row {row} is the first with roots whose disks meet the boundary; count it alone"
        );
        return Err(Failure::Error(Code::Incomplete, message));
    }
    if !output.quiet {
        say(format_args!("Proved all rows, of which there are {count}."));
    }
    Ok(())
}
