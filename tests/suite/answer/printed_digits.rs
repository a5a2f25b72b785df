//! A run that succeeds has the digits asked in each printed row, in every format.

use crate::exact::Point;
use allroots::io::{Format, Listing};
use allroots::{
    BigFloat, BigInt, BigRational, Disk, DoubleDouble, Formula, Method, Polynomial, Ring, Roots,
    Scalar, Solver, StopReason,
};

fn exactly(text: &str) -> Point {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let unit = Point::new(1, 0, exponent.parse::<i32>().unwrap() - fraction.len() as i32);
    Point { top: unit.top * format!("{whole}{fraction}").parse::<BigInt>().unwrap(), ..unit }
}

fn assert_rows_have_digits<T: Scalar>(roots: &Roots<T>, digits: u32) {
    for format in [Format::Table, Format::Csv, Format::Json] {
        let mut text = Vec::new();
        Listing::all(roots).write(format, &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        let rows: Vec<_> = text.lines().skip(1).filter(|line| *line != "]}").collect();
        assert_eq!(rows.len(), roots.len());
        for row in rows {
            let is_number = |cell: &&str| cell.ends_with(|c: char| c.is_ascii_digit());
            let cells: Vec<_> =
                row.split([' ', ',', ':', '"', '}']).filter(is_number).map(exactly).collect();
            let im = Point { top: &cells[1].top * allroots::Complex::i(), ..cells[1].clone() };
            let magnified =
                Point { top: &cells[2].top * BigInt::from(10).pow(digits), ..cells[2].clone() };
            assert!(magnified.is_within(&cells[0].plus(&im)), "{digits} digits: {row:.200}");
        }
    }
}

#[test]
fn each_row_has_the_digits_asked() {
    let texts = [
        "x^2-3",
        "7x^3-5x+11",
        "x^3-x",
        "(x-9.99)^2(x^2+1e-30)",
        "x^7-1.0001i",
        "(x-1)(x-1-1e-14)(3x+1e40)",
    ];
    for p in texts.map(|text| text.parse::<Polynomial>().unwrap()) {
        for digits in [1, 2, 6, 12, 13, 14, 15] {
            for method in [Method::Auto, Method::Flow] {
                assert_rows_have_digits(
                    &Solver::new().digits(digits).method(method).solve(&p).unwrap(),
                    digits,
                );
            }
        }
        for digits in [16, 28, 29, 30] {
            assert_rows_have_digits(
                &Solver::new().scalar::<DoubleDouble>().digits(digits).solve(&p).unwrap(),
                digits,
            );
        }
        assert_rows_have_digits(
            &Solver::new().scalar::<BigFloat>().digits(57).solve(&p).unwrap(),
            57,
        );
    }
}

#[test]
fn a_table_has_more_digits_than_a_column_can_be_wide() {
    let p = "3x-1".parse::<Polynomial>().unwrap();
    assert_rows_have_digits(
        &Solver::new().scalar::<BigFloat>().digits(66_000).solve(&p).unwrap(),
        66_000,
    );
}

/// (z + a)·(z + b) + c
struct Quadratic([f64; 3]);

impl Formula for Quadratic {
    fn degree(&self) -> u64 {
        2
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        (z + self.0[0]) * (z + self.0[1]) + self.0[2]
    }
}

#[test]
fn a_root_near_zero_is_not_taken_for_zero() {
    let solver = Solver::new().method(Method::Flow).precision_limit(103);
    let reason = |result: Result<Roots, allroots::Error>| result.unwrap_err().stop_reason();
    let p = "x^2-x+1e-400".parse::<Polynomial>().unwrap();
    assert!(matches!(reason(solver.solve(&p)), Some(StopReason::PrecisionLimit { .. })));
    // The constant term is the rounding error of a product, and `f64` alone cannot see that it is not 0.
    let formula = Quadratic([0.1, 0.7, -(0.1 * 0.7)]);
    assert!(matches!(
        reason(solver.precision_limit(53).solve(&formula)),
        Some(StopReason::PrecisionLimit { .. })
    ));
}

/// The center and the radius of each row of a table of real roots.
fn table_rows<T: Scalar>(listing: &Listing<T>) -> Vec<[BigRational; 2]> {
    let mut text = Vec::new();
    listing.write(Format::Table, &mut text).unwrap();
    let number = |text: &str| {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let decimals = digits.split_once('.').map_or(0, |parts| parts.1.len() as i32);
        let tens = exponent.parse::<i32>().unwrap() - decimals;
        let (digits, ten) = (digits.replace('.', "").parse().unwrap(), BigInt::from(10));
        BigRational::new_raw(digits, ten.pow(u32::try_from(-tens).unwrap()))
    };
    let row = |line: &str| [0, 2].map(|k| number(line.split_whitespace().nth(k).unwrap()));
    String::from_utf8(text).unwrap().lines().skip(1).map(row).collect()
}

#[test]
fn a_row_does_not_take_in_a_root_that_the_table_leaves_out() {
    let roots = Solver::new().solve(&"(x-3)(x-3-5e-15)".parse::<Polynomial>().unwrap()).unwrap();
    let rows = table_rows(&Listing::real_in(&roots, 0.0..=3.0).unwrap());
    let [[center, radius]] = &rows[..] else { panic!("{rows:?}") };
    assert!(
        center + radius < BigRational::new(3_000_000_000_000_005i64.into(), 10i64.pow(15).into())
    );
}
