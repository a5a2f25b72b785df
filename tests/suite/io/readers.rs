//! `.pol` files, lists and expressions: each form gives the same polynomial, or names its fault.

use allroots::io::{Layout, ListReader, is_npy, is_pol, read_npy, read_pol};
use allroots::{Complex64, Error, Polynomial, Root, find_all_roots};

fn roots(p: &Polynomial) -> Vec<Root> {
    find_all_roots(p).unwrap().into_iter().collect()
}

fn assert_same(p: &Polynomial, ascending: &[&str], source: &str) {
    assert_eq!(roots(p), roots(&Polynomial::from_ascending(ascending).unwrap()), "{source}");
}

#[track_caller]
fn assert_fault<T: std::fmt::Debug>(result: Result<T, Error>, place: (usize, usize), words: &str) {
    let Err(Error::Parse { line, column, message, .. }) = &result else {
        panic!("{words}: {result:?}")
    };
    assert!((*line, *column) == place && message.contains(words), "{line}:{column}: {message}");
}

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn pol_files_in_both_syntaxes() {
    for source in [
        "! a comment; with a semicolon\ndrq 0 3\n-1 4  0 1  1 10  2 1",
        "drf\r\n15\r\n3\r\n-2.5e-1\r\n0\r\n.1\r\n2.\r\n",
        "sci 0 5 3  3 40 0  0 -5 0  2 2 0",
        "\u{feff}Degree = 3; real;Monomial; Rational;\n-1/4 0 1/10 2",
        "Degree=3;\nSparse;\nFloatingPoint;\nPrecision=10;\n3 2 0 ! top\n2 0.1 0\n0 \u{2212}0.25 0",
    ] {
        let file = read_pol(source).unwrap();
        let scaled = ["-5", "0", "2", "40"];
        assert_same(
            &file.polynomial,
            if source.starts_with("sci") { &scaled } else { &["-0.25", "0", "0.1", "2"] },
            source,
        );
        assert!(file.surplus == 0 && is_pol(source));
    }
    assert_eq!(read_pol("dri 0 1 1 2 3 4").unwrap().surplus, 2);
    let miscounted = read_pol("sri 0 5 2  0 -1  1 1  5 1").unwrap();
    assert_eq!((miscounted.polynomial.degree(), miscounted.uncounted_terms), (5, 1));
    assert!(!is_pol("1; 2; 3") && !is_pol("degree = 2\n1; 2; 3"));
}

#[test]
fn pol_files_say_where_mpsolve_differs() {
    let difference = |source| allroots::io::read_pol_definition(source).unwrap().mpsolve_difference;
    for source in [
        "\n  ! é\nDegree=2; ! two; or so\r\n! real\nReal;\n\n-2e+1 0 1.",
        "Degree=2;\nReal;\nRational;\nSparse;\n2 1\n0 -1/4",
        "drq 0 2  -1 4  0 1  1 1",
    ] {
        assert_eq!(difference(source), None, "{source}");
    }
    for (source, words) in [
        (
            "Degree=2; Chebyshev;\nReal;\n1 2 3",
            "line 1, MPSolve takes one option from each line, so it ignores `Chebyshev;`",
        ),
        ("Real;\nDegree=1; Sparse;\n0 1\n1 2", "line 2, MPSolve takes one"),
        ("Degree=1;\nReal; 1 2\n3 4", "ignores `1 2`"),
        ("Degree=1;\n\nReal;\n1 2", "line 3, MPSolve reads no option"),
        ("Degree=1;\n  ! real\nReal;\n1 2", "line 3, MPSolve reads no option"),
        ("Degree=1;\nReal;\n1/3 2", "a float, and refuses `1/3`"),
        ("Degree=1;\nReal;\nInteger;\n0.5 2", "refuses `0.5`"),
        ("Degree=1;\nReal;\nPrecision=0;\n1 2", "positive"),
        ("dri 0 1 +1 2", "refuses `+1`"),
        ("DRI 0 1 1 2", "capitals"),
        ("\u{feff}dri 0 1 1 2", "not ASCII"),
        ("! linear\rdri 0 1 1 2", "line feed"),
    ] {
        assert!(difference(source).is_some_and(|text| text.contains(words)), "{source}");
    }
}

#[test]
fn pol_files_that_are_refused() {
    for (source, place, words) in [
        ("Degree=2;\nSecular;\n1 2 3 4", (2, 1), "not supported"),
        ("Chebyshev; Degree=1; Real; 1 1", (1, 1), "not supported"),
        ("uri 0 31", (1, 1), "not supported"),
        ("Degree=1; Reel; 1 1", (1, 11), "no option"),
        ("Degree=1;\nReal=false;\n1 2 3 4", (2, 1), "value to a flag"),
        ("Degree=1; Real;\n1 2\n3 4", (3, 1), "one option from each line"),
        ("sri 0 2 1  2 1  0", (1, 18), "x^0"),
        ("sri 0 2 3  2 1  0 1", (1, 20), "a power"),
        ("", (1, 1), "Degree=5;"),
        ("dri 0 2\n1 2\n", (2, 4), "x^2"),
        ("dci 0 1 1 0 1", (1, 14), "complex coefficient of x^1"),
        ("dri 0 281474976710656 1", (1, 24), "x^1"),
        ("dri 0 -1", (1, 7), "no degree"),
        ("sri 0 2 2  0 1  3 1", (1, 17), "from 0 to 2"),
        ("sri 0 2 2  2 1  2 1", (1, 17), "came before"),
        ("drf 0 1\n1 1e999999999", (2, 3), "out of range"),
        ("drq 0 1 1 0 1 1", (1, 9), "infinite"),
        ("dri 0 1 1 x", (1, 11), "not a number"),
    ] {
        assert_fault(read_pol(source), place, words);
    }
    assert!(matches!(read_pol("dri 0 1 0 0"), Err(Error::ZeroPolynomial)));
}

fn read(reader: &ListReader, source: impl AsRef<[u8]>) -> Result<Vec<Complex64>, Error> {
    reader.read(source)?.points(53)
}

#[test]
fn real_lists_as_people_save_them() {
    let expected = [-3.0, 0.0, 2.5, 100.0].map(Complex64::from);
    for source in [
        "-3\n0\n2.5\n100\n",
        "-3,0,2.5,100",
        "-3, 0, 2.5, 100,\n",
        "-3;0;2.5;1e2;",
        "-3\t0\t2.5\t100",
        "  -3   0 5/2 +1E+02 ",
        "-3 0 5 / 2 100",
        "\u{feff}\u{2212}3\r\n0\r\n\r\n2.5\r\n100\r\n\r\n",
        "-3\r0\r2.5\r100",
        "My polynomial of degree 3 (Müller's, 2024)\n\ncoefficient\n-----\n-3\n0\n2.5\n100",
        "degree: 3\n# a comment\n-3 # first\n% another\n0\n// a third\n2.5\n100",
        "a0,a1,a2,a3\n-3,0,2.5,100",
        "\"-3\",\"0\",\"2.5\",\"100\"\n,,,\n",
        "-3,\n0,\n2.5,\n100,\n",
        "-3, 0,\n2.5, 100",
        "coefficients: -3 0 2.5 100",
        "[-3, 0, 2.5, 100]",
        "p = [-3 0 2.5 100]; % MATLAB",
        "p = [-3; 0; 2.5; 100]';",
        "p = [-3 0 2.5 ...\n 100];",
        "p = [\n  -3, 0,\n  2.5, 100,\n]",
        "array([ -3. ,   0. ,   2.5,\n       100. ], dtype=float32)",
        "[ -3.    0.    2.5\n 100. ]",
        "[np.float64(-3.0), np.int64(0), Fraction(5, 2), Decimal('100')]",
        "[[-3], [0], [2.5], [100]]",
        "p <- c(-3, 0, 2.5, 100)",
        "[1]  -3.0   0.0   2.5\n[4] 100.0\n",
        "roots([-3 0 ...\n 2.5 100])",
        "{\"coefficients\": [-3, 0, 2.5, 100]}",
        "-3.0D+00 0 25*^-1 1.0D+02",
        "```csv\n－３．０\n0\n2.5\n100\n```",
        "coefficient,remark\n-3,checked\n0,\n2.5,new\n100,checked",
        "{-3, 0, 5/2, 100}",
        "-3;0;2,5;100",
        "-3\t0,0\t2,5\t1,0E+02",
        "-3\n0\n\"2,5\"\n100",
    ] {
        assert_eq!(
            read(&ListReader::new(), source).unwrap_or_else(|error| panic!("{source}: {error}")),
            expected,
            "{source}"
        );
    }
    for bytes in [
        utf_16("\u{feff}\u{2212}3\r\n0\r\n2.5\r\n100", u16::to_le_bytes),
        utf_16("\u{feff}-3 0 2.5 100", u16::to_be_bytes),
        utf_16("-3 0 2.5 100", u16::to_le_bytes),
        b"M\xfcller\n-3 0 2.5 100".to_vec(),
    ] {
        assert_eq!(read(&ListReader::new(), bytes).unwrap(), expected);
    }
}

#[test]
fn complex_lists_as_people_save_them() {
    let expected = [(1.0, 2.0), (-0.5, 0.0), (0.0, -1.0)].map(|(re, im)| Complex64::new(re, im));
    for source in [
        "1,2\n-0.5,0\n0,-1",
        "re,im\n1,2\n-1/2,0\n0,-1",
        "Imag\tReal\n2\t1\n0\t-0.5\n-1\t0",
        "index,re,im\n0,1,2\n1,-0.5,0\n2,0,-1",
        "re;im\n1;2\n-0,5;0\n0;-1\n;\n",
        "1.0e+00 2.0e+00\n-5.0e-01 0.0e+00\n0.0e+00 -1.0e+00",
        "[(1+2j), (-0.5+0j), -1j]",
        " (1.0e+00+2.0e+00j)\n (-5.0e-01+0.0e+00j)\n (0.0e+00-1.0e+00j)",
        "[ 1. +2.j -0.5+0.j\n  0. -1.j]",
        "[1+2i, -1/2, -i]",
        "   1.0000 + 2.0000i  -0.5000 + 0.0000i   0.0000 - 1.0000i",
        "1 + 2*I\n-0.5\n-I",
        "[[1, 2], [-0.5, 0], [0, -1]]",
        "[complex(1, 2), complex(-0.5, 0), complex(0, -1)]",
        "[1 2; -0.5 0; 0 -1]",
        "[complex(1,2), -0.5, mpc(0, -1)]",
        "{1 + 2 I, -1/2, -1 I}",
        "[\n [\n  1,\n  2\n ],\n [\n  -0.5,\n  0\n ],\n [\n  0,\n  -1\n ]\n]",
        ",re,im\n0,1.0,2.0\n1,-0.5,0.0\n2,0.0,-1.0",
        "# imag real\n2 1\n0 -0.5\n-1 0",
    ] {
        assert_eq!(
            read(&ListReader::new(), source).unwrap_or_else(|error| panic!("{source}: {error}")),
            expected,
            "{source}"
        );
    }
    let disks =
        ListReader::new().read("title\nre,im,radius,multiplicity\n1,2,1e-9,2\n\n3,0,0,1").unwrap();
    assert_eq!((disks.lines(), disks.skipped_lines()), (&[3, 3, 5][..], &[1, 2][..]));
}

#[test]
fn an_ambiguous_list_names_the_option_that_settles_it() {
    let (new, real) =
        (ListReader::new, |list: &[f64]| list.iter().map(Complex64::from).collect::<Vec<_>>());
    let pairs = vec![Complex64::new(1.0, 5.0), Complex64::new(2.0, 25.0)];
    for (source, option, reader, expected) in [
        ("1,5\n2,25", "decimal_comma", new().decimal_comma(true), real(&[1.5, 2.25])),
        ("1,5\n2,25", "Layout::Pairs", new().layout(Layout::Pairs), pairs.clone()),
        ("1,5;2,25", "Layout::Pairs", new().layout(Layout::Pairs), pairs.clone()),
        ("1,5 2,25", "decimal_comma", new().decimal_comma(true), real(&[1.5, 2.25])),
        ("1,5, 2,25, 3", "decimal_comma", new().decimal_comma(true), real(&[1.5, 2.25, 3.0])),
        ("1,5\n2", "decimal_comma", new().decimal_comma(true), real(&[1.5, 2.0])),
        ("1,500;2;3", "thousands", new().decimal_comma(true), real(&[1.5, 2.0, 3.0])),
        (
            "1,234.5\n2,000.5",
            "thousands",
            new().layout(Layout::Flat),
            real(&[1.0, 234.5, 2.0, 0.5]),
        ),
        ("1 5; 2 25", "Layout::Pairs", new().layout(Layout::Pairs), pairs),
        (
            "0 7\n1 8\n2 9",
            "Layout::Column",
            new().layout(Layout::Column(2)),
            real(&[7.0, 8.0, 9.0]),
        ),
        (
            "k,coefficient\n5,7\n4,8",
            "Layout::Column",
            new().layout(Layout::Column(2)),
            real(&[7.0, 8.0]),
        ),
        (
            "1 2 3\n4 5 6",
            "Layout::Flat",
            new().layout(Layout::Flat),
            real(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]),
        ),
        (
            "\"1\";1,5\n\"2\";-3\n\"3\";2",
            "Layout::Column",
            new().layout(Layout::Column(2)),
            real(&[1.5, -3.0, 2.0]),
        ),
        (",0\n0,7\n1,-8", "Layout::Column", new().layout(Layout::Column(2)), real(&[7.0, -8.0])),
        (
            "# k coefficient\n5 7\n4 8",
            "Layout::Column",
            new().layout(Layout::Column(2)),
            real(&[7.0, 8.0]),
        ),
        ("[5 -3\n 2 7]", "Layout::Flat", new().layout(Layout::Flat), real(&[5.0, -3.0, 2.0, 7.0])),
        ("0\n2.0\n-3.5", "header", new().layout(Layout::Flat), real(&[0.0, 2.0, -3.5])),
        ("1 2 3\n4", "Layout::Flat", new().layout(Layout::Flat), real(&[1.0, 2.0, 3.0, 4.0])),
    ] {
        let error = new().read(source).unwrap_err().to_string();
        assert!(error.contains(option), "{source}: {error}");
        assert_eq!(read(&reader, source).unwrap(), expected, "{source}");
    }
    assert_eq!(read(&new(), "1,2").unwrap(), real(&[1.0, 2.0]));
    assert!(new().may_be_one_number(true).read("1,2").is_err());
}

#[test]
fn a_bad_list_gives_line_and_column() {
    for (source, place, words) in [
        ("", (1, 1), "no numbers"),
        ("a0\na1", (1, 1), "no line starts with a number"),
        ("1\n2\n3x\n", (3, 1), "`3x` is not a number"),
        ("O.5\n1\n2", (1, 1), "not a number"),
        ("1\n2\ntotal 3", (3, 1), "not a number"),
        ("é, ü\n1, 2,, 3", (2, 6), "missing"),
        ("[1, (3.5), 1", (1, 5), "negative"),
        ("a\n1\n\"\"\n2", (3, 1), "missing"),
        ("a\nabout 3\n1\n2", (2, 1), "not a number"),
        ("1;2;#WERT!;3", (1, 5), "not a number"),
        ("1\n#####\n3", (2, 1), "not a number"),
        ("[[1.]\n ...\n [9.]]", (2, 2), "left out"),
        ("1.250;-3.000;0,5", (1, 1), "thousands"),
        ("5 000\n2 500", (1, 1), "thousands"),
        ("\"\",\"a\",\"b\"\n\"1\",1.5,-3", (2, 2), "label"),
        ("erf(2)\n-3\n2", (1, 1), "not a number"),
        ("π\n-3\n2", (1, 1), "not a number"),
        ("num = [1 2]; den = [1 3];", (1, 18), "name"),
        ("nan\n1", (1, 1), "NaN"),
        ("#N/A\n1\n2", (1, 1), "not a number"),
        ("1\n#DIV/0!\n2", (2, 1), "not a number"),
        ("1\n50%\n2", (2, 1), "not a number"),
        ("1\u{a0}00\n2", (1, 1), "not a number"),
        ("1 1e999999999", (1, 3), "out of range"),
        ("[1, 2, 3", (1, 1), "never closed"),
        ("[1., 2., ..., 9.]", (1, 10), "left out"),
        ("[1 +2i]", (1, 2), "one number or two"),
        ("[1 2i]'", (1, 7), "conjugate"),
        ("1.5e+03 *\n1 2 3", (1, 9), "not a number"),
        ("1 2\0 3", (1, 4), "not text"),
    ] {
        assert_fault(ListReader::new().read(source), place, words);
    }
    assert!(matches!(read(&ListReader::new(), "1 1e-400"), Err(Error::NotFinite { index: 1, .. })));
    assert!(!is_npy(b"1 2") && matches!(read_npy(b"\x93NUMPY\x01\x00"), Err(Error::InvalidArray)));
}

#[test]
fn expressions_are_multiplied_out_exactly() {
    for (source, ascending) in [
        ("(x^2 + 1)^3 - 2x/3", &["1", "-2/3", "3", "0", "3", "0", "1"][..]),
        ("x.^2 == 2", &["-2", "0", "1"]),
        ("z**2 - 0.1", &["-0.1", "0", "1"]),
        ("-t^2 + 2^-2", &["0.25", "0", "-1"]),
        ("3(λ - 1)(λ + i)", &["-3i", "-3+3i", "3"]),
        ("lambda^2 = 1/2 lambda + 1e-3", &["-0.001", "-0.5", "1"]),
        ("x² − 2·x + 2ix + 3j", &["3i", "-2+2i", "1"]),
        ("2j^2 - 2j + 1", &["1", "-2", "2"]),
        ("2e^2 - 2e1", &["-20", "0", "2"]),
        ("xi/(1 + i) + 2^3^0", &["2", "0.5-0.5i"]),
        ("x^2 - -x*-3 + 0x^7 + (x - x)^0", &["1", "-3", "1"]),
        ("x/3 + x^2/7 + 1/21", &["1/21", "1/3", "1/7"]),
    ] {
        assert_same(
            &source.parse().unwrap_or_else(|error| panic!("{source}: {error}")),
            ascending,
            source,
        );
    }
    assert_eq!("x^1000000000 - x - 1".parse::<Polynomial>().unwrap().degree(), 1_000_000_000);
    assert_eq!("(x + 1)^1000".parse::<Polynomial>().unwrap().degree(), 1000);
    assert!(matches!("(x + 1)^2 - x^2 - 2x - 1".parse::<Polynomial>(), Err(Error::ZeroPolynomial)));
}

#[test]
fn a_bad_expression_gives_its_column() {
    let deep = "(".repeat(100_000);
    for (source, column, words) in [
        ("", 1, "missing"),
        ("x +", 4, "missing"),
        ("x + y", 5, "second variable"),
        ("sqrt(2) - 1", 1, "not exact"),
        ("i^2 + 2i", 1, "no variable"),
        ("x2", 2, "operator is missing"),
        ("x - 0,5", 6, "no meaning"),
        ("(x + 1", 1, "never closed"),
        ("x + 1)", 6, "one too many"),
        ("1/x", 2, "denominator"),
        ("x^-1", 2, "denominator"),
        ("x/(1 - 1)", 2, "by 0"),
        ("x^0.5", 2, "whole number"),
        ("2^x", 2, "whole number"),
        ("x^99999999999", 2, "2^31"),
        ("(x + 1)^1000000", 8, "too large"),
        ("(6744073709551615x + 1844 + 2j)^3999", 32, "too large"),
        ("9^9^9", 2, "too large"),
        ("x - 1e999999999", 5, "out of range"),
        (&deep, 65, "nesting"),
    ] {
        assert_fault(source.parse::<Polynomial>(), (1, column), words);
    }
}
