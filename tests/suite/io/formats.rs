//! The formats that roots are written in, and the check of other programs' lists.

use crate::exact::{Point, with_roots};
use allroots::families::{MandelbrotCenters, QuadraticComposition};
use allroots::io::{Format, ListReader, Listing, read_npy};
use allroots::{BigFloat, Complex64, Mismatch, Polynomial, Roots, Scalar, Solver, find_all_roots};

fn written<T: Scalar>(roots: &Roots<T>, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    Listing::all(roots).write(format, &mut bytes).unwrap();
    bytes
}

fn sample() -> Polynomial {
    "x^2 (x - 1/2) (x^2 + 4)".parse().unwrap()
}

/// Radii may differ between back ends and releases, and nothing else may.
fn without_radii(bytes: &[u8]) -> String {
    let is_radius = |word: &&str| word.contains("e-1");
    std::str::from_utf8(bytes)
        .unwrap()
        .split_inclusive([',', ':'])
        .filter(|word| !is_radius(word))
        .collect()
}

#[test]
fn the_formats_are_those_of_the_fixtures() {
    let (roots, npy) =
        (find_all_roots(&sample()).unwrap(), include_bytes!("../../fixtures/roots.npy"));
    assert_eq!(
        without_radii(&written(&roots, Format::Csv)),
        without_radii(include_bytes!("../../fixtures/roots.csv"))
    );
    assert_eq!(
        without_radii(&written(&roots, Format::Json)),
        without_radii(include_bytes!("../../fixtures/roots-v1.json"))
    );
    let ours = written(&roots, Format::Npy);
    assert_eq!((&ours[..npy.len() - 128], ours.len()), (&npy[..npy.len() - 128], npy.len()));

    let expected = [(0.0, -2.0), (0.0, 0.0), (0.0, 0.0), (0.0, 2.0), (0.5, 0.0)]
        .map(|(re, im)| Complex64::new(re, im));
    assert_eq!(read_npy(npy).unwrap(), expected);
    assert_eq!(read_npy(&ours).unwrap(), expected);
    assert_eq!(
        ListReader::new()
            .read(include_bytes!("../../fixtures/roots.csv"))
            .unwrap()
            .points(53)
            .unwrap(),
        expected
    );
}

#[test]
fn long_numbers_are_never_narrowed() {
    let roots = Solver::new()
        .scalar::<BigFloat>()
        .solve(&Polynomial::from_ascending(["-1e-400", "3"]).unwrap())
        .unwrap();
    let json: serde_json::Value = serde_json::from_slice(&written(&roots, Format::Json)).unwrap();
    let re = json["roots"][0]["re"].as_str().unwrap();
    assert!(re.starts_with("3.333333333333333333") && re.ends_with("e-401"));
    assert!(Listing::all(&roots).write(Format::Npy, Vec::new()).is_err());
}

#[test]
fn a_table_is_aligned_and_shows_only_true_digits() {
    for (source, truth) in [
        ("3x - 100", 100.0 / 3.0),
        ("(3x - 1e-40)(x^2 + 1e50)", 1e-40 / 3.0),
        ("(7x - 2)(x^2 + 1000x + 1e6)x", 2.0 / 7.0),
    ] {
        let roots = find_all_roots(&source.parse::<Polynomial>().unwrap()).unwrap();
        let table = String::from_utf8(written(&roots, Format::Table)).unwrap();
        assert!(
            table.lines().all(|line| line.rfind("  ") == table.find("  multiplicity")),
            "{table}"
        );
        let mut cells = table.lines().skip(1).map(|line| line.split_whitespace().next().unwrap());
        let cell =
            cells.find(|cell| (cell.parse::<f64>().unwrap() / truth - 1.0).abs() < 1e-11).unwrap();
        let (mantissa, exponent) = cell.split_once('e').unwrap_or((cell, "0"));
        let unit = 10f64.powi(
            exponent.parse::<i32>().unwrap() - mantissa.split_once('.').unwrap().1.len() as i32,
        );
        assert!(
            (cell.parse::<f64>().unwrap() - truth).abs() <= unit && unit > 1e-16 * truth,
            "{table}"
        );
    }
}

#[test]
fn each_row_of_a_table_holds_its_root() {
    for tens in [-59, -50, -25, -3, 0, 5, 23, 46, 92] {
        for mantissa in [
            "1.000000000000000000123456789012345678901234567891",
            "-9.99999999999999999999999999999999999",
        ] {
            let (text, number) =
                (format!("{mantissa}e{tens}"), |text: &str| text.parse::<BigFloat>().unwrap());
            let solver = Solver::new().scalar::<allroots::DoubleDouble>().digits(25);
            let roots = solver.solve(&Polynomial::from_ascending([&text, "-1"]).unwrap()).unwrap();
            let table = String::from_utf8(written(&roots, Format::Table)).unwrap();
            let cells: Vec<_> = table.split_whitespace().skip(4).collect();
            assert!((number(cells[0]) - number(&text)).abs() <= number(cells[2]), "{table}");
        }
    }
}

#[test]
fn the_rows_of_a_table_are_disjoint() {
    for gap in 1..40 {
        for text in [format!("(x - 2)(x - 2 - {gap}e-15)"), format!("(x - 2)^2 + ({gap}e-15)^2")] {
            let roots = find_all_roots(&text.parse::<Polynomial>().unwrap()).unwrap();
            let table = String::from_utf8(written(&roots, Format::Table)).unwrap();
            let cells: Vec<allroots::DoubleDouble> =
                table.split_whitespace().skip(4).map(|cell| cell.parse().unwrap()).collect();
            assert!(roots.len() == 2 || gap < 3);
            if let [a, b, r, _, c, d, s, _] = cells[..] {
                assert!((a - c).abs() + (b - d).abs() > r + s, "{table}");
            }
        }
    }
}

#[test]
fn verification_takes_a_list_in_any_order_and_of_any_size() {
    let is_proved = |text: &str, digits, list: &[f64]| {
        let list: Vec<_> = list.iter().map(Complex64::from).collect();
        Solver::new()
            .digits(digits)
            .verify(&text.parse::<Polynomial>().unwrap(), &list)
            .unwrap()
            .is_proved()
    };
    let chain = "(x - 1)(x - 1.015)(x - 1.03)";
    assert!(
        is_proved(chain, 2, &[1.006, 1.021, 0.995]) && is_proved(chain, 2, &[0.995, 1.021, 1.006])
    );
    assert!(!is_proved(chain, 2, &[1.006, 0.996, 0.995]));
    assert!(
        is_proved("x - 5e-308", 12, &[5e-308]) && is_proved("x (x - 1e-310)", 6, &[0.0, 1e-310])
    );
    assert!(!is_proved("x - 5e-308", 12, &[5.0001e-308]));
}

#[test]
fn a_seed_fixes_the_random_composition() {
    let p = QuadraticComposition::random(48, 7).unwrap();
    assert_eq!(p.constants()[0], Complex64::new(-0.40046276053977403, -1.7564477767159394));
    let mean = p.constants().iter().map(|c| c.norm()).sum::<f64>() / 48.0;
    assert!((0.8..1.2).contains(&mean) && p.constants().iter().all(|c| c.norm() < 2.0));
}

#[test]
fn verification_names_each_fault() {
    let p = MandelbrotCenters::new(8).unwrap();
    let mut list: Vec<_> =
        find_all_roots(&p).unwrap().iter().rev().map(|root| root.value() * (1.0 + 3e-13)).collect();
    let verify = |list: &[Complex64]| Solver::new().verify(&p, list).unwrap();
    assert!(verify(&list).is_proved() && (12.4..12.53).contains(&verify(&list).digits()));
    assert_eq!(Solver::new().digits(13).verify(&p, &list).unwrap().mismatches().len(), 2 * 127);
    assert!(matches!(
        verify(&list[1..]).mismatches(),
        [Mismatch::Missing { disk: 127, count: 1, .. }]
    ));
    assert!(matches!(
        verify(&[&list[..], &list[5..6]].concat()).mismatches(),
        [Mismatch::Repeated { index: 128, earlier: 5, .. }]
    ));
    list[9] *= 1.0 + 1e-7;
    let moved = verify(&list);
    assert!(!moved.is_proved());
    assert!(matches!(
        moved.mismatches(),
        [
            Mismatch::Stray { index: 9, disk: Some(118), digits: 6.9..7.1, .. },
            Mismatch::Missing { disk: 118, .. }
        ]
    ));
}

#[test]
fn verification_counts_multiple_roots_and_copes_with_bad_conditioning() {
    let truth: Vec<_> = (0..=30).chain([3, 3]).collect();
    let p = with_roots(&truth.iter().map(|&k| Point::new(k, 0, 0)).collect::<Vec<_>>());
    let list: Vec<_> = truth.iter().map(|&k| Complex64::new(k as f64, 1e-13)).collect();
    assert!(Solver::new().verify(&p, &list).unwrap().is_proved());
    assert!(matches!(
        Solver::new().verify(&p, &list[..31]).unwrap().mismatches(),
        [Mismatch::Missing { disk: 3, count: 2, .. }]
    ));
    let mut wild: Vec<_> = list
        .iter()
        .map(|z| allroots::Complex::new(BigFloat::from_f64(z.re, 64), BigFloat::from_f64(0.0, 64)))
        .collect();
    (wild[0].re, wild[1].re) = ("0".parse().unwrap(), "1e1000000".parse().unwrap());
    assert_eq!(Solver::new().scalar().verify(&p, &wild).unwrap().mismatches().len(), 2);
    let same = vec![Complex64::ONE; 33];
    assert_eq!(Solver::new().verify(&p, &same).unwrap().mismatches().len(), 32 + 30);
}
