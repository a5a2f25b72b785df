//! Answers through `serde`.

use allroots::{BigFloat, Complex, DoubleDouble, Evidence, Polynomial, Roots, Scalar, Solver};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn sample() -> Polynomial {
    "x^2 (x^2 - 2) (x^2 + 1)".parse().unwrap()
}

fn round_trip<T: Scalar + Serialize + DeserializeOwned>(digits: u32) {
    let solver = Solver::new().scalar::<T>().digits(digits);
    let roots = solver.solve(&sample()).unwrap();
    let read: Roots<T> = serde_json::from_value(serde_json::to_value(&roots).unwrap()).unwrap();
    assert!(read[..] == roots[..] && read.is_complete());
    assert_eq!(format!("{:?}", read.report()), format!("{:?}", roots.report()));
    assert!(
        !read.is_proved()
            && read.evidence() == Evidence::Deserialized
            && read.real_roots().is_err()
    );
    assert!(solver.refine(&sample(), &read).unwrap().is_proved());
}

#[test]
fn disks_come_back_exactly_but_unproved() {
    round_trip::<f64>(12);
    round_trip::<DoubleDouble>(28);
    round_trip::<BigFloat>(100);
    #[cfg(feature = "mpfr")]
    round_trip::<allroots::rug::Float>(100);
}

const FIXTURE: &str = include_str!("../../fixtures/serde-v1.json");
type Fixture = (Roots, Roots<DoubleDouble>, Roots<BigFloat>);

#[test]
fn version_1_is_read() {
    let (plain, fine, big): Fixture = serde_json::from_str(FIXTURE).unwrap();
    assert_eq!((plain.len(), plain.count(), plain[2].multiplicity()), (5, 6, 2));
    assert!((plain[4].value().re - 2f64.sqrt()).abs() < 1e-15 && plain.report().evaluations() > 0);
    assert_eq!(format!("{:.25}", fine[4].value().re), "1.4142135623730950488016887");
    assert_eq!(format!("{:.35}", big[0].value().re), "-1.41421356237309504880168872420969808");
}

#[test]
fn bad_data_is_refused() {
    for (old, new, words) in [
        (r#""version":1"#, r#""version":2"#, "upgrade"),
        (r#""multiplicity":2"#, r#""multiplicity":0"#, "no disk"),
        (r#""multiplicity":2"#, r#""multiplicity":3"#, "add up"),
        (r#""radius":0.0"#, r#""radius":-1.0"#, "no disk"),
        (r#""mantissa":"-"#, r#""mantissa":"x"#, "hexadecimal"),
        (r#""bits":"#, r#""bits":1000000"#, "out of range"),
    ] {
        let error = serde_json::from_str::<Fixture>(&FIXTURE.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_polynomial_of_version_1_is_read_and_written_exactly() {
    let fixture = include_str!("../../fixtures/polynomial-v1.json").trim();
    let terms = [
        (0, Complex::new("-2/3", "1e-400")),
        (2, Complex::new("0.125", "0")),
        (900, Complex::new("-7", "0")),
    ];
    let (p, read) =
        (Polynomial::from_terms(terms).unwrap(), serde_json::from_str::<Polynomial>(fixture));
    assert_eq!(read.unwrap().to_string(), "-7*x^900 + 0.125*x^2 + (-2/3 + 1e-400*i)");
    assert_eq!(serde_json::to_string(&p).unwrap(), fixture);
    let floats = Polynomial::from_ascending([0.1, 5e-324, -1e300]).unwrap();
    let read: Polynomial = serde_json::from_value(serde_json::to_value(&floats).unwrap()).unwrap();
    assert_eq!(read.to_string(), floats.to_string());
    for (old, new) in [(":1,", ":2,"), ("[2,", "[0,"), ("2/3", "2/0")] {
        assert!(serde_json::from_str::<Polynomial>(&fixture.replace(old, new)).is_err(), "{new}");
    }
}
