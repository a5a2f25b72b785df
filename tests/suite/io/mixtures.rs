//! The features of the readers work together, and a text that holds more than one list is refused.

use crate::common::{cases, seeded};
use allroots::io::{Definition, ExpressionReader, Layout, ListReader, Order, is_expression};
use allroots::{Complex64, Polynomial};
use rand::Rng;
use rand::seq::IndexedRandom;

/// Spellings of a number, with its value.
const ENTRIES: [(&str, f64); 21] = [
    ("1", 1.0),
    ("-2.5", -2.5),
    ("1_000", 1000.0),
    ("1_000*2", 2000.0),
    ("-2*3", -6.0),
    ("2**3", 8.0),
    ("3/4", 0.75),
    ("(1+2)/4", 0.75),
    ("1.5f", 1.5),
    ("2.0_f64", 2.0),
    ("2i32", 2.0),
    ("2i32*3", 6.0),
    ("1.5d0", 1.5),
    ("2.5e-1", 0.25),
    ("Fraction(1, 4)", 0.25),
    ("np.float64(0.5)", 0.5),
    ("Decimal('0.5')", 0.5),
    ("'1.25'", 1.25),
    ("(4-4)", 0.0),
    ("\u{2212}4", -4.0),
    ("1e3", 1000.0),
];
const BRACKETS: [(&str, &str); 12] = [
    ("[", "]"),
    ("p = [", "];"),
    ("{", "}"),
    ("np.array([", "])"),
    ("p = np.array([", "], dtype=float)"),
    ("p <- c(", ")"),
    ("let p = vec![", "];"),
    ("let p: &[f64] = &[", "];"),
    ("const P: [f64; _] = [", "];"),
    ("Float64[", "]"),
    ("var p = new double[] {", "};"),
    (">>> p = [", "]"),
];
const BEFORE: [&str; 5] = ["", "# 2 lines\n", "import numpy as np\n", "% filter 1\n\n", "/* 7 */ "];
const SEPARATORS: [&str; 5] = [", ", " , ", ",\n  ", ", # 2nd\n  ", ", /* 1 */ "];
const AFTER: [&str; 6] = ["", "\n", " # 3 terms", " // 3 terms\n", " % 3\n", "\n# 1, 2\n"];

fn numbers(reader: &ListReader, text: &str) -> Result<Vec<Complex64>, String> {
    reader.read(text).and_then(|list| list.points(53)).map_err(|error| error.to_string())
}

#[test]
fn any_mixture_of_spellings_brackets_and_comments_is_read() {
    let mut faults = Vec::new();
    for seed in cases(2000) {
        let rng = &mut seeded(seed);
        let count = rng.random_range(3..6);
        let entries = Vec::from_iter((0..count).map(|_| *ENTRIES.choose(rng).unwrap()));
        let ((open, close), [before, separator, after]) = (
            *BRACKETS.choose(rng).unwrap(),
            [&BEFORE[..], &SEPARATORS, &AFTER].map(|choices| *choices.choose(rng).unwrap()),
        );
        let inside = Vec::from_iter(entries.iter().map(|entry| entry.0)).join(separator);
        let text = format!("{before}{open}{inside}{close}{after}");
        let found = numbers(&ListReader::new(), &text);
        if found != Ok(entries.iter().map(|entry| entry.1.into()).collect()) {
            faults.push(format!("{text:?}: {found:?}"));
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(40)].join("\n")
    );
}

#[test]
fn a_comment_in_a_list_is_no_quotient_and_a_constant_is_no_unit() {
    assert_eq!(numbers(&ListReader::new(), "[2 // 2\n4]/2"), Ok(vec![1.0.into(), 2.0.into()]));
    assert_eq!(ListReader::new().read("np.r_[pi, 3]").unwrap().len(), 2);
}

#[test]
fn a_count_or_a_second_list_needs_the_option_that_settles_it() {
    let new = ListReader::new;
    for text in ["3\n0.25\n0.5\n0.125", "5\n1\n4\n6\n4\n1", "% taps\n2\n0.5\n-1.5\n0.25"] {
        assert!(numbers(&new(), text).unwrap_err().contains("may be the count"), "{text}");
        let above = text.matches('%').count();
        let [all, rest] =
            [above, above + 1].map(|lines| numbers(&new().skip(lines), text).unwrap());
        assert_eq!(all[1..], rest);
    }
    for text in [
        "3\n1\n-2\n5",
        "3\n3\n3\n3",
        "3.0\n0.25\n0.5\n0.125",
        "[3, 0.25, 0.5, 0.125]",
        "1\n# next\n2\n\n3\n4",
    ] {
        assert_eq!(numbers(&new(), text).map(|list| list.len()), Ok(4), "{text}");
    }
    for text in ["# Numerator:\n1\n2\n# Denominator:\n3\n4", "% b\n1\n2\n% a\n3\n4"] {
        assert!(numbers(&new(), text).unwrap_err().contains("second list"), "{text}");
        assert_eq!(numbers(&new().skip(4), text).unwrap(), [3.0.into(), 4.0.into()]);
        assert_eq!(numbers(&new().consecutive(true), text).unwrap().len(), 4);
    }
}

#[test]
fn the_cell_that_is_wrong_is_blamed() {
    for (text, start) in [
        ("re,im\n1,\n3,4\n5,6", "line 2, column 3: a number is missing"),
        ("1.5\t\n3.5\t4\n5.5\t6", "line 1, column 5: a number is missing"),
        ("1.5;2\n;4\n5.5;6", "line 2, column 1: a number is missing"),
        ("1.5\n3.5 4\n5.5 6", "line 1, column 1: this row has 1"),
        ("[1, 2*3, abc]", "line 1, column 10: `abc` is not a number"),
        ("[1, 2*3, 1/(2-2)]", "line 1, column 11: this divides by 0"),
    ] {
        let error = numbers(&ListReader::new(), text).unwrap_err();
        assert!(error.starts_with(start), "{text:?}: {error}");
    }
    let sheet = "year\tamount\n1\t-1 250\n2\t12 000 000.5\n3\t7";
    let amounts = numbers(&ListReader::new().layout(Layout::Column(2)), sheet).unwrap();
    assert_eq!(amounts, [-1250.0, 12_000_000.5, 7.0].map(Complex64::from));
}

#[test]
fn a_limit_that_is_passed_is_named() {
    let nested = |depth: usize| format!("{}x{} - 1", "-(".repeat(depth), ")".repeat(depth));
    assert!(ExpressionReader::new().read(nested(64)).is_ok());
    for (text, words) in
        [(nested(65), "deeper than 64"), ("(x - 1)*".repeat(1 << 18) + "x", "2^20 characters")]
    {
        assert!(is_expression(&text));
        assert!(ExpressionReader::new().read(&text).unwrap_err().to_string().contains(words));
    }
    for (text, words) in [
        ("[1] + [0] * 20000000".into(), "2^24 + 1"),
        (format!("[{}1]", "2*3, ".repeat(1 << 18)), "2^20 characters"),
        (format!("{}2*3{}", "[".repeat(65), "]".repeat(65)), "deeper than 64"),
    ] {
        let error = numbers(&ListReader::new(), &text).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn printed_series_and_transfer_functions_are_expressions() {
    for (text, plain) in [
        ("Chebyshev([1., 0., 2.], domain=[0., 4.], window=[-1.,  1.], symbol='t')", "x^2 - 4x + 3"),
        ("Polynomial([1., 3.], domain=[0., 1.], window=[-1.,  1.], symbol='x')", "6x - 2"),
        ("HermiteE([1.+0.j, 0.+2.j, 3.+0.j])", "3x^2 + 2ix - 2"),
        ("1.0 + 2.0·L₁(x) + 4.0·L₂(x)", "2x^2 - 10x + 7"),
        ("0.0 + 2.0 P_3((2.0x)) +\n(1.0e+00) H_2(x)", "40x^3 + 4x^2 - 6x - 2"),
        (
            r"$x \mapsto \text{1.0}\,{T}_{0}(x)\color{LightGray}{ + \text{0.0}\,{T}_{1}(x)} - \text{2.0}\,{T}_{2}(x)$",
            "3 - 4x^2",
        ),
        ("PurePoly(lambda**2 - 3, lambda, domain='ZZ')", "x^2 - 3"),
        ("Solve[x^2 == 3, x] // N", "x^2 - 3"),
        (
            "<TransferFunction>: g\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\ndt = 0.1\n\n 2 z + 7\n-------\nz^2 + 6\n",
            "2x + 7",
        ),
    ] {
        let expression =
            ExpressionReader::new().read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let Definition::Coefficients(found) = expression.definition() else { panic!("{text}") };
        assert!(is_expression(text), "{text}");
        assert_eq!(
            found.coefficients().ok(),
            plain.parse::<Polynomial>().unwrap().coefficients().ok(),
            "{text}"
        );
    }
}

#[test]
fn rows_are_polynomials_unless_a_column_numbers_them() {
    let reader = ListReader::new().layout(Layout::Rows);
    for text in ["a,b,c\n1,0,-2\n0,3,1\n", "[[1, 0, -2], [0, 3, 1]]", "1 0 -2\n3 1"] {
        let list = reader.read(text).unwrap();
        let rows = list.rows(Some(Order::Descending)).unwrap().map(|row| row.unwrap().to_string());
        assert_eq!(Vec::from_iter(rows), ["x^2 - 2", "3*x + 1"], "{text}");
    }
    for text in
        [",a,b\n0,1.5,2\n1,3.5,4", ",0,1,2\n0,1.5,2,3\n1,3.5,4,5", "1,2,\n3,4,5", "1,,2\n3,,4"]
    {
        assert!(reader.read(text).is_err(), "{text}");
    }
}

#[test]
fn lists_are_computed_as_their_language_does_or_refused() {
    for (text, expected) in [
        ("np.concatenate(([1], [0]*(3-1), [-1]))", &[1.0, 0.0, 0.0, -1.0][..]),
        ("[1, *[0]*2**1, -1]", &[1.0, 0.0, 0.0, -1.0]),
        ("[1, *list([0])*2, -1]", &[1.0, 0.0, 0.0, -1.0]),
        ("2*[ones(1,3)]", &[2.0, 2.0, 2.0]),
        ("10^1*[1, 2]", &[10.0, 20.0]),
        ("-2*[1, 2]", &[-2.0, -4.0]),
        ("c(1 -2*3)", &[1.0, -6.0]),
        ("[1 2*3 ...\n 4]", &[1.0, 6.0, 4.0]),
        ("{1, 2 (1 + 1)}", &[1.0, 4.0]),
    ] {
        let expected = Vec::from_iter(expected.iter().map(Complex64::from));
        assert_eq!(numbers(&ListReader::new(), text), Ok(expected), "{text}");
    }
    assert_eq!(ListReader::new().read("pi^2\n-2*pi\n1").unwrap().len(), 3);
    for text in [
        "np.array([1, 2]*(2+1))",
        "[1+2j, 1]*2",
        "[1 sqrt(2); 3 sqrt(5)]",
        "[1 (2+3), 4]",
        "[1 \\frac{1}{2}, 4]",
        "[1, 2j**2, 3]",
        "[1, (1+2j)/2j, 3]",
        "[1, 7//2, 2**3]",
        "[1, zeros(1,3), -1] + [2]",
        "[1, 2*3]\n[4]",
    ] {
        assert!(ListReader::new().read(text).is_err(), "{text}");
    }
    for text in ["np.ones(5)-2", "x - 2j**2"] {
        assert!(ExpressionReader::new().read(text).is_err(), "{text}");
    }
}
