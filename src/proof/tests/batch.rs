//! The proof for rows, with good points and with points that it has to refuse.

use super::*;
use crate::arithmetic::Backend;
use crate::enclosure::{CoefficientRows, RowBlock, StepBounds};
use crate::search::{refine_rows, search_rows};
use crate::support::uniform;

fn block(numbers: &[Complex64], length: usize, backend: Backend) -> RowBlock {
    let rows = CoefficientRows::from_descending(numbers, length).unwrap();
    rows.block(0..rows.len(), backend).unwrap()
}

/// For each row its disks, if it gets a certificate.
fn certified(block: &RowBlock, points: &[Complex64]) -> Vec<Option<Vec<FoundDisk>>> {
    certificates(&RowDisks::new(block, points).unwrap())
}

fn certificates(disks: &RowDisks) -> Vec<Option<Vec<FoundDisk>>> {
    let mut rows = Vec::new();
    let mut take = |row: Option<CertifiedRow>| {
        rows.push(row.map(|row| row.disks().to_vec()));
        Ok(())
    };
    disks.certify(&mut take).unwrap();
    rows
}

#[test]
fn only_a_point_for_each_root_gives_a_certificate() {
    let (one, i) = (Complex64::ONE, Complex64::I);
    // (z − 1)(z² + 1), (z − 1)²(z + 1), and (z − i)(z − 1)(z + 1).
    let (real, double, complex) =
        ([one, -one, one, -one], [one, -one, -one, one], [one, -i, -one, i]);
    let cases = [
        (real, [one, i, -i], true),
        // The mirror image stands in for the lower root.
        (real, [one, i, 5.0 * one], true),
        (real, [one, i, i], false),
        (real, [one, one, -i], false),
        (real, [one, one, one], false),
        (real, [one, one + 1e-13 * i, -i], false),
        (real, [one * 1.001, i, -i], false),
        (real, [one * f64::NAN, i, -i], false),
        (double, [one, one, -one], false),
        (double, [one + 1e-9 * i, one - 1e-9 * i, -one], false),
        (complex, [i, one, -one], true),
        (complex, [i, -i, one], false),
        (complex, [i, one, one + 1e-12], false),
    ];
    let (rows, points) = (cases.map(|case| case.0), cases.map(|case| case.1));
    for backend in Backend::available() {
        let block = block(rows.as_flattened(), 4, backend);
        let found: Vec<_> =
            certified(&block, points.as_flattened()).iter().map(Option::is_some).collect();
        assert_eq!(found, cases.map(|case| case.2));
        assert!(RowDisks::new(&block, &points.as_flattened()[1..]).is_err());
    }
}

/// About a point that is far off, the radius is barely more than the distance. These distances are exact.
#[test]
fn disks_about_rough_points_reach_their_roots() {
    let (row, roots) = ([1.0, -2.0, -5.0, 6.0].map(Complex64::from), [-2.0, 1.0, 3.0]);
    let errors: Vec<_> = (34..52).flat_map(|k| [0.5f64.powi(k), -0.5f64.powi(k)]).collect();
    let points: Vec<_> = errors.iter().flat_map(|e| roots.map(|x| (x + e).into())).collect();
    for backend in Backend::available() {
        let block = block(&row.repeat(errors.len()), 4, backend);
        for (disks, error) in certified(&block, &points).into_iter().zip(&errors) {
            assert!(disks.unwrap().iter().all(|disk| disk.ball().radius >= error.abs()));
        }
    }
}

#[test]
fn random_rows_need_no_other_solver() {
    for (degree, height) in [(1, 0.0), (2, 0.0), (3, 1.0), (5, 0.0), (12, 1.0), (30, 0.0)] {
        let part = |k: usize| uniform(degree as u64, k as u64) - 0.5;
        let number = |k| Complex64::new(part(2 * k), height * part(2 * k + 1));
        let numbers: Vec<_> = (0..300 / degree * (degree + 1)).map(number).collect();
        for backend in Backend::available() {
            let block = block(&numbers, degree + 1, backend);
            for disks in certified(&block, &search_rows(&block, backend)) {
                assert_eq!(disks.map(|disks| disks.len()), Some(degree));
            }
        }
    }
}

/// The slope of z² + z + 1 falls to 1/2 on the disk of radius 1/4 about 0.
#[test]
fn a_step_is_bounded_on_the_whole_disk() {
    for backend in Backend::available() {
        let bounds =
            block(&[Complex64::ONE; 3], 3, backend).step_bounds(&[Complex64::ZERO; 2], &[0.25; 2]);
        assert!(bounds.unwrap().iter().all(|bound| (2.0..2.01).contains(bound)));
    }
}

/// The coefficients of (z − c − 1)(z − c − 2)(z − c − 3)(z − c − 5) are exact, and cancel in up to 13 digits.
#[test]
fn rows_that_cancel_are_proved_in_double_double() {
    let roots = |c: f64| [1.0, 2.0, 3.0, 5.0].map(|x| x + c);
    let row = |c: f64| {
        let mut row =
            [Complex64::ONE, Complex64::ZERO, Complex64::ZERO, Complex64::ZERO, Complex64::ZERO];
        for root in roots(c) {
            (1..5).rev().for_each(|k| row[k] -= root * row[k - 1]);
        }
        row
    };
    let shifts = [40.0, 0.0, -300.0, 1000.0, 2000.0];
    for backend in Backend::available() {
        let block = block(shifts.map(row).as_flattened(), 5, backend);
        let points = search_rows(&block, backend);
        let mut disks = RowDisks::new(&block, &points).unwrap();
        let weak = disks.weak_rows(|ball| ball.radius < 1e-12 * ball.center.norm());
        assert_eq!(weak, [0, 2, 3, 4]);
        let starts: Vec<_> = weak.iter().flat_map(|row| &points[4 * row..][..4]).copied().collect();
        disks.retry(&weak, |rows| refine_rows(rows, &starts, backend)).unwrap();
        assert!(certificates(&disks).iter().all(Option::is_some));
        // A point that is a few units in the last place off gets a disk that just reaches its root.
        let rough = |x: f64| Complex64::from(x.next_up().next_up());
        let points = weak.iter().flat_map(|&row| roots(shifts[row]).map(rough)).collect();
        disks.retry(&weak, |_| points).unwrap();
        for &row in &weak {
            let found = certificates(&disks).swap_remove(row).unwrap();
            for (disk, root) in found.iter().zip(roots(shifts[row])) {
                let error = (disk.ball().center - root).norm();
                assert!((error..1.5 * error).contains(&disk.ball().radius), "{row}");
            }
        }
    }
}
