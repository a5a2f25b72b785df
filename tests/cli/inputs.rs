//! Input as people have it, and what the program says that it has read.

use crate::place::Place;
use crate::{real_parts, rows};
use allroots::Complex64;
use std::fs;
use std::path::Path;

/// The cases that are refused, what the message says, and the options that then settle them.
const REFUSALS: [(&str, &str, Option<&str>); 6] = [
    ("thousands-comma.txt", "--thousands", Some("--thousands")),
    ("thousands-comma-bare.txt", "--thousands", Some("--thousands")),
    ("energy-and-count.txt", "--column N", None),
    ("coefficient-and-power.txt", "--powers N", None),
    ("flag-with-value.pol", "a value to a flag", None),
    ("variable-e.txt", "--variable", Some("--variable e")),
];

#[test]
fn each_case_gives_its_roots_or_the_flag_that_settles_it() {
    let (place, folder) =
        (Place::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs"));
    let cases = fs::read_to_string(folder.join("cases.tsv")).unwrap();
    assert_eq!(cases.lines().count(), 30);
    for case in cases.lines().skip(1) {
        let [file, flags, roots, may_be_refused] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        place.put(file, fs::read(folder.join(file)).unwrap());
        let mut line = format!("solve {file} {flags}");
        if let Some((_, words, remedy)) = REFUSALS.iter().find(|refusal| refusal.0 == file) {
            assert_eq!(may_be_refused, "yes");
            place.fail(&line, 2, words);
            let Some(remedy) = remedy else { continue };
            line += &format!(" {remedy}");
        }
        let outcome = place.succeed(&line);
        let copies = |row: Vec<f64>| vec![Complex64::new(row[0], row[1]); row[3] as usize];
        let mut found: Vec<_> = rows(&outcome.out).into_iter().flat_map(copies).collect();
        for root in roots.split(' ').map(|root| root.parse::<Complex64>().unwrap()) {
            found.swap_remove(found.iter().position(|z| (z - root).norm() < 1e-10).expect(&line));
        }
        assert!(
            found.is_empty() && outcome.err.starts_with(&format!("note: {file}: read ")),
            "{line}: {}",
            outcome.err
        );
    }
}

#[test]
fn the_summary_says_what_was_read() {
    let place = Place::new();
    for (flags, input, words) in [
        ("--descending", "1 -3 2", "read 3 coefficients from one row; no line was skipped"),
        (
            "--descending -q",
            "Taps\n$1\n-$3",
            "read 2 coefficients from one column, without currency signs; skipped a title, header or command in line 1",
        ),
        ("--powers 2", "1 4\n-2 0", "from column 1, with the powers in column 2"),
        ("", "y = t^2 - 2", "read an expression in t for y, of degree 2 (3 coefficients)"),
        ("", "x^2 - 3x\n+ 2", "read an expression in x, of degree 2"),
        (
            "",
            "(x^2 - 1)/(x - 1)",
            "without poles: the numerator in lowest terms, of degree 1 (2 coefficients); a common factor of degree 1 was cancelled",
        ),
        (
            "",
            "sri 0 1 1  0 1  1 1",
            "read 2 coefficients from a .pol file of degree 1; that is 1 more than its header counts",
        ),
    ] {
        let outcome = place.feed(&format!("solve - {flags}"), input);
        assert!(outcome.code == 0 && outcome.err.contains(words), "{input}: {}", outcome.err);
    }
    assert_eq!(place.feed("solve - --descending -q", "1 -3 2").err, "");
    // A title above negative numbers is no expression.
    assert_eq!(real_parts(&place.feed("solve - --descending", "a\n-1\n-2").out), [-2.0]);
}

#[test]
fn no_option_for_lists_is_ignored_in_silence() {
    let (place, folder) =
        (Place::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs"));
    for name in ["int16.npy", "samples.wav", "comments.coe", "expression.txt", "sparse-count.pol"] {
        place.put(name, fs::read(folder.join(name)).unwrap());
    }
    place.put("terms.json", r#"{"version":1,"terms":[[0,"-8","0"],[3,"1","0"]]}"#);
    place.put("computed.txt", "[1, 2*3, 3]");
    for file in [
        "int16.npy",
        "samples.wav",
        "comments.coe",
        "expression.txt",
        "sparse-count.pol",
        "terms.json",
        "computed.txt",
    ] {
        let line = |option| format!("solve {file} --ascending {option}");
        let plain = place.succeed(&line(""));
        for option in ["--column 7", "--pairs", "--powers 1", "--skip 1", "--bits 2"] {
            // A number below the sign bit leaves the width without effect, and the note says so.
            let outcome = place.feed(&line(option), "");
            assert!(
                outcome.code == 2 || outcome.err.contains("2 bits has no effect"),
                "{file} {option}: {}",
                outcome.err
            );
        }
        for option in ["--decimal-comma", "--thousands"] {
            let outcome = place.feed(&line(option), "");
            assert!(
                outcome.code == 2 || outcome.err.contains("commas have no effect"),
                "{file} {option}: {}",
                outcome.err
            );
        }
        assert_eq!(place.succeed(&line("--flat --no-thousands --skip 0")).out, plain.out);
    }
    place.fail("solve samples.wav --ascending --column 7", 2, "no column or channel 7");
    place.fail("solve int16.npy --ascending --pairs", 2, "leave out --pairs");
    place.fail("solve terms.json --consecutive", 2, "--consecutive does not apply to JSON");
    place.fail("compose --random 2 --pairs", 2, "--pairs does not apply");
    assert_eq!(place.feed("solve - --ascending --bits 8", "1 253 2").code, 2);
    assert_eq!(place.feed("solve - --powers 1 --pairs", "0 1\n2 -4").code, 2);
    let mono = place.succeed("solve samples.wav --descending --column 1 --bits 16");
    assert_eq!(real_parts(&mono.out), [1.0, 2.0]);
}

#[test]
fn even_a_quiet_run_says_that_mpsolve_differs() {
    let outcome = Place::new().feed("solve - -q", "Degree=2; Chebyshev;\nReal;\n1 0 2");
    assert_eq!(real_parts(&outcome.out), [-0.5, 0.5]);
    assert!(outcome.err.contains("so it ignores `Chebyshev;`"), "{}", outcome.err);
}

#[test]
fn verify_reads_every_format() {
    let (place, problem) = (Place::new(), "solve --expr (x^2+2)(3x-1)^2");
    place.succeed(&format!("{problem} --digits 25 --store s"));
    for name in ["r.csv", "r.json", "r.txt", "r.npy"] {
        for (writer, digits) in [(problem, 12), ("export s", 24)] {
            place.succeed(&format!("{writer} -o {name}"));
            let verified = place.succeed(&format!("verify {name} --digits {digits} {problem}"));
            assert!(verified.err.contains("all 4 roots"), "{name}: {}", verified.err);
        }
    }
    let terms = r#"{"version":1,"terms":[[0,"-8","0"],[3,"1","0"]]}"#;
    assert_eq!(real_parts(&place.feed("solve - --real", terms).out), [2.0]);
}

#[test]
fn each_row_of_a_file_is_solved_or_counted() {
    let place = Place::new();
    place.put("rows.csv", "a,b,c\n1,0,-4\n0,2,1\n");
    let solved = place.succeed("solve rows.csv --rows --descending").out;
    let starts = Vec::from_iter(
        solved.lines().map(|line| line.split(',').take(2).collect::<Vec<_>>().join(" ")),
    );
    assert_eq!(starts, ["row re", "1 -2.0", "1 2.0", "2 -0.5"]);
    let counted = place.succeed("solve rows.csv --rows --descending --count unit-disk").out;
    assert_eq!(counted, "row,inside,on,outside\n1,0,0,2\n2,1,0,0\n");
    place.put("zero.csv", "1 2 3\n0 0 0\n");
    place.fail("solve zero.csv --rows --ascending", 2, "row 2: the polynomial is 0");
    place.fail("solve rows.csv --rows --ascending --format json", 2, "--rows does not go with");
}
