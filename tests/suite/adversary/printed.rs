//! What the text of each format says, read as exact numbers, also where it leaves roots out.

use super::planting::{exactly, plant, two_to};
use super::{Case, attack};
use crate::exact::{Dyadic, Gaussian, Point, held, with_roots};
use allroots::families::PeriodicPoints;
use allroots::io::{Format, Listing};
use allroots::{BigFloat, BigInt, Complex64, DoubleDouble, Root, Solver};
use rand::Rng;

const FORMATS: [Format; 4] = [Format::Csv, Format::Json, Format::Table, Format::Npy];

/// A disk as it was written.
#[derive(Debug)]
struct Row {
    center: Point,
    radius: Point,
    count: u64,
}

impl Row {
    fn new(re: &Point, im: &Point, radius: Point, count: u64) -> Self {
        let im = Point { top: &im.top * Gaussian::i(), ..im.clone() };
        Self { center: re.plus(&im), radius, count }
    }

    fn holds(&self, point: &Point) -> bool {
        point.minus(&self.center).is_within(&self.radius)
    }
}

fn decimal(text: &str) -> Point {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let unit = Point::new(1, 0, exponent.parse::<i32>().unwrap() - fraction.len() as i32);
    Point { top: unit.top * format!("{whole}{fraction}").parse::<BigInt>().unwrap(), ..unit }
}

/// The numbers in each line of a text, below its first.
fn cells(bytes: &[u8]) -> Vec<Vec<&str>> {
    let lines = str::from_utf8(bytes).unwrap().lines().skip(1).filter(|line| *line != "]}");
    let is_number = |cell: &&str| cell.ends_with(|c: char| c.is_ascii_digit());
    lines.map(|line| line.split([' ', ',', ':', '"', '}']).filter(is_number).collect()).collect()
}

fn rows(format: Format, bytes: &[u8]) -> Vec<Row> {
    if format != Format::Npy {
        let row = |cells: &Vec<&str>| {
            let [re, im, radius] = [0, 1, 2].map(|k| decimal(cells[k]));
            Row::new(&re, &im, radius, cells[3].parse().unwrap())
        };
        return cells(bytes).iter().map(row).collect();
    }
    let (header, data) = bytes.split_at(10 + usize::from(bytes[8]) + 256 * usize::from(bytes[9]));
    let width = if String::from_utf8_lossy(header).contains("re_low") { 6 } else { 4 };
    let row = |words: &[[u8; 8]]| {
        let part = |k: usize| words.get(k).map_or(0.0, |word| f64::from_le_bytes(*word)).point();
        let count = u64::from_le_bytes(words[3]);
        Row::new(&part(0).plus(&part(4)), &part(1).plus(&part(5)), part(2), count)
    };
    data.as_chunks().0.chunks(width).map(row).collect()
}

/// The rows are disjoint, and each holds its count of the `roots`, or of the real ones. None takes in a root
/// that its disk did not hold.
fn judge<T: Dyadic>(rows: &[Row], disks: &[Root<T>], roots: &[Point], is_only_real: bool) {
    assert_eq!(rows.len(), disks.len());
    for (index, (row, disk)) in rows.iter().zip(disks).enumerate() {
        let inside: Vec<_> = roots.iter().filter(|root| row.holds(root)).collect();
        let counted = inside.iter().filter(|root| root.is_real() || !is_only_real).count();
        assert_eq!(
            (counted as u64, inside.len() as u64),
            (row.count, held(disk, roots)),
            "{disk:?}"
        );
        for other in &rows[..index] {
            assert!(!row.center.minus(&other.center).is_within(&row.radius.plus(&other.radius)));
        }
    }
}

fn judge_listing<T: Dyadic>(case: &Case, listing: &Listing<T>, roots: &[Point], is_real: bool) {
    for format in FORMATS {
        let written = case.ask(&|| {
            let mut bytes = Vec::new();
            listing.write(format, &mut bytes).map(|()| bytes)
        });
        match written {
            Ok(bytes) => judge(&rows(format, &bytes), listing.disks(), roots, is_real),
            Err(_) => assert!(format == Format::Npy && size_of::<T>() > size_of::<f64>()),
        }
    }
}

/// Real roots and their neighbours, on the axis and off it, at the distances that rounding for a table can bridge.
fn crowded(case: &mut Case, range: i32, most_bits: i32) -> (Vec<Complex64>, Vec<Point>) {
    let mut floats = plant(case, true, range);
    let x = case.pick(&floats).norm() * case.pick(&[1.5, -1.25, 3.0]);
    floats.push(x.into());
    let mut roots = exactly(&floats);
    let bits = case.pick(&[53, 53, most_bits]) - case.rng.random_range(0..12);
    let gap = x * case.rng.random_range(1.0..2.0) * two_to(-bits);
    let offset = case.pick(&[gap.into(), (-gap).into(), Complex64::new(0.0, gap)]);
    let twin = Point::from(Complex64::from(x)).plus(&offset.into());
    roots.extend((!twin.is_real()).then(|| twin.conjugate()));
    roots.push(twin);
    (floats, roots)
}

/// An interval whose ends are at roots, or a rounding away, or far off.
fn ends(case: &mut Case, places: &[f64]) -> std::ops::RangeInclusive<f64> {
    let mut end = || {
        let x = case.pick(places);
        case.pick(&[x, x, x.next_up(), x.next_down(), f64::INFINITY, f64::NEG_INFINITY])
    };
    let (a, b) = (end(), end());
    a.min(b)..=a.max(b)
}

fn list<T: Dyadic>(case: &mut Case, solver: Solver<T>, bits: i32) {
    let range = case.pick(&[3, 3, 800]);
    let (floats, roots) = crowded(case, range, bits);
    let found = case.ask(&|| solver.solve(&with_roots(&roots))).unwrap();
    judge_listing(case, &Listing::all(&found), &roots, false);
    judge_listing(case, &Listing::real(&found).unwrap(), &roots, true);
    let last = floats[floats.len() - 1].re;
    let places = Vec::from_iter(floats.iter().flat_map(|z| [z.re, last]));
    for _ in 0..3 {
        let interval = ends(case, &places);
        let listing = Listing::real_in(&found, interval.clone()).unwrap();
        judge_listing(case, &listing, &roots, true);
        for z in floats.iter().filter(|z| z.im == 0.0 && interval.contains(&z.re)) {
            assert!(listing.disks().iter().any(|disk| held(disk, &[Point::from(*z)]) == 1));
        }
    }
    case.record(true);
}

#[test]
fn all_roots_real_roots_and_ranges() {
    attack("printed lists", 84, 1.0, |case| {
        let (solver, digits) = (case.solver.clone(), case.pick(&[1, 6, 12]));
        match case.rng.random_range(0..6) {
            0 => list(case, solver.scalar::<DoubleDouble>().digits(2 * digits), 103),
            1 => list(case, solver.scalar::<BigFloat>().digits(digits), 128),
            _ => list(case, solver.digits(digits), 70),
        }
    });
}

#[test]
fn a_row_holds_no_root_below_its_range() {
    let roots = [decimal("1.5"), decimal("1.499999999999995"), decimal("5")];
    let found = Solver::new().only_real(1.5..=10.0).solve(&with_roots(&roots)).unwrap();
    let listing = Listing::real_in(&found, 1.5..=10.0).unwrap();
    let (mut table, mut json) = (Vec::new(), Vec::new());
    listing.write(Format::Table, &mut table).unwrap();
    assert_eq!(listing.disks().len(), 2);
    judge(&rows(Format::Table, &table), listing.disks(), &roots, true);
    listing.write(Format::Json, &mut json).unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&json).unwrap()["only_range"], true);
}

/// For c = −3/4 − t², the points of period 2 are −1/2 ± t, with the multiplier 4(c + 1). Between them is the
/// fixed point 1/2 − √(1 + t²), which is left out.
#[test]
fn exact_types_and_multipliers() {
    attack("printed exact types", 70, 1.0, |case| {
        let t = f64::from(case.rng.random_range(1..16)) * two_to(-case.rng.random_range(14..=19));
        let family = PeriodicPoints::new((-0.75 - t * t).into(), 2).unwrap();
        // The widest disks are those that `f64` only just proves.
        let solve = |bits| case.solver.clone().digits(1).precision_limit(bits).solve_exact(&family);
        let found = case.ask(&|| solve(53).or_else(|_| solve(103))).unwrap();
        case.record(true);
        // This is within t⁶ of the fixed point, which is far less than any radius.
        let fixed = (-0.5).point().minus(&(t * t / 2.0).point()).plus(&(t.powi(4) / 8.0).point());
        let roots = [(-0.5 - t).point(), (-0.5 + t).point(), fixed];
        judge_listing(case, &Listing::all(&found), &roots, false);
        let mut text = Vec::new();
        Listing::all(&found).write_csv_with_multipliers(&family, &mut text).unwrap();
        judge(&rows(Format::Csv, &text), found.as_slice(), &roots, false);
        for cells in cells(&text) {
            let [re, im, radius] = [4, 5, 6].map(|k| decimal(cells[k]));
            assert!(Row::new(&re, &im, radius, 1).holds(&(1.0 - 4.0 * t * t).point()));
        }
    });
}

#[cfg(feature = "store")]
#[test]
fn rectangles_of_a_store() {
    attack("printed rectangles", 28, 0.6, |case| {
        let ((floats, roots), folder) = (crowded(case, 3, 70), tempfile::tempdir().unwrap());
        let result = case.ask(&|| case.solver.solve_in_store(&with_roots(&roots), &folder));
        case.record(result.is_ok());
        let Ok(store) = result else { return };
        let (re, im): (Vec<_>, Vec<_>) = floats.iter().map(|z| (z.re, z.im)).unzip();
        let mut selections = vec![(store.roots(), false)];
        selections.extend(store.real_roots().map(|real| (real, true)));
        for (whole, is_only_real) in selections {
            let part = whole.within(ends(case, &re), ends(case, &im)).unwrap();
            for selection in [whole, whole.within(ends(case, &re), ..).unwrap(), part] {
                let disks: Vec<_> = selection.iter().map(Result::unwrap).collect();
                for format in FORMATS {
                    let mut bytes = Vec::new();
                    selection.write(format, &mut bytes).unwrap();
                    judge(&rows(format, &bytes), &disks, &roots, is_only_real);
                }
            }
        }
    });
}
