//! The commands of the manual's page of questions, and the options that do not go with them.

use crate::place::Place;

/// Whether a line is as shown, where `…` stands for any text.
fn is_as_shown(line: &str, shown: &str) -> bool {
    match shown.split_once('…') {
        None => line == shown,
        Some((start, rest)) => line.strip_prefix(start).is_some_and(|line| {
            (0..=line.len()).any(|skipped| is_as_shown(&line[skipped..], rest))
        }),
    }
}

#[test]
fn each_command_prints_what_the_manual_shows() {
    let (place, page) =
        (Place::new(), include_str!("../../docs/questions.md").replace("\r\n", "\n"));
    let examples: Vec<_> =
        page.split("\n$ ").skip(1).map(|text| text.split("\n```").next().unwrap()).collect();
    assert!(examples.len() >= 9);
    for example in examples {
        let (command, shown) = example.split_once('\n').unwrap();
        let (input, command) = command.split_once("allroots ").unwrap();
        let input = input.split(['"', '\'']).nth(1).unwrap_or(input.trim_start_matches("echo "));
        let input = input.trim_end_matches("| ").replace(r"\n", "\n");
        // An expression stays one word without its spaces.
        let unquoted = |(part, place): (&str, u8)| {
            if place % 2 == 1 { part.replace(' ', "") } else { part.into() }
        };
        let outcome =
            place.feed(&command.split('"').zip(0..).map(unquoted).collect::<String>(), input);
        assert_eq!(
            (outcome.code, outcome.out.lines().count()),
            (0, shown.lines().count()),
            "{command}: {}",
            outcome.err
        );
        assert!(
            outcome.out.lines().zip(shown.lines()).all(|(line, shown)| is_as_shown(line, shown)),
            "{}",
            outcome.out
        );
    }
}

#[test]
fn undecided_roots_are_counted_and_end_with_3() {
    let place = Place::new();
    for line in
        ["solve --expr (x^2-sqrt(2)x+1)(x-2)", "solve --expr (x^2+1)(x-2) --uncertainty 1e-9"]
    {
        let outcome = place.feed(&format!("{line} --count unit-disk"), "");
        assert_eq!((outcome.code, &*outcome.out), (3, "inside,on,outside\n0,0,1\n"));
        assert!(outcome.err.contains("2 of the roots are undecided"), "{}", outcome.err);
    }
    assert_eq!(
        place.succeed("solve --expr x^5000-1 --count unit-disk").out,
        "inside,on,outside\n0,5000,0\n"
    );
    assert!(
        place
            .succeed("solve --expr x^2-2 --uncertainty 0.01 --digits 30")
            .err
            .contains("within the uncertainty")
    );
}

#[test]
fn a_chebyshev_file_is_the_series_of_its_list() {
    let place = Place::new();
    place.put("list.txt", "3\n0\n0\n-1/2\n7\n");
    place.put("dense.pol", "Chebyshev;\nDegree=4;\nReal;\nRational;\n3 0 0 -1/2 7");
    place.put("sparse.pol", "Chebyshev;\nDegree=4;\nReal;\nSparse;\n4 7\n0 3\n3 -0.5");
    let expected = place.succeed("solve list.txt --ascending --basis chebyshev").out;
    assert_eq!(expected.lines().count(), 5);
    assert_eq!(place.succeed("solve dense.pol").out, expected);
    assert_eq!(place.succeed("solve sparse.pol").out, expected);
}

#[test]
fn bad_questions_end_with_2_and_their_cause() {
    let place = Place::new();
    place.put("a.txt", "1 2 3");
    place.put("short.pol", "Secular;\nDegree=2;\nReal;\n1 2 3");
    let rows = [
        ("solve a.txt --ascending --basis legendre --interval 1,1", "empty or reversed"),
        ("solve a.txt --ascending --basis bernstein --interval 2,-1", "empty or reversed"),
        ("solve a.txt --ascending --interval 0,1", "--basis"),
        ("solve a.txt --basis legendre", "--ascending"),
        ("solve --expr x --basis legendre", "cannot be used with"),
        ("solve short.pol", "weight and pole 2"),
        ("solve short.pol --basis chebyshev", "states its own basis"),
        ("solve a.txt --ascending --uncertainty -1e-9", "negative"),
        ("solve a.txt --ascending --uncertainty 1", "leading coefficient may be 0"),
        ("solve a.txt --ascending --uncertainty 1e-9 --basis legendre", "cannot be used with"),
        ("solve --expr x-pi --uncertainty 1e-9", "rational coefficients"),
        ("solve a.txt --ascending --real --range 1,0", "lower one first"),
        ("solve a.txt --ascending --range 0,1", "add --real"),
        ("solve a.txt --ascending --count unit-disk --real", "--count does not go with --real"),
        ("misiurewicz 1 3", "the preperiod is 1"),
        ("mandelbrot 5 --exact --store s", "does not go with --store"),
        ("periodic 3 --c 0 --multiplier -o a.npy", "other than CSV"),
        ("verify a.txt misiurewicz 2 2", "does not go with `verify`"),
    ];
    rows.into_iter().for_each(|(line, cause)| place.fail(line, 2, cause));
}

#[test]
fn a_run_explains_each_step_on_one_line() {
    let place = Place::new();
    let run = place.succeed("mandelbrot 15 --explain -q");
    assert_eq!(run.out, place.succeed("mandelbrot 15").out);
    let gain = |line: &str| line.split(": ").nth(1)?.split_once(" roots, ")?.0.parse::<i64>().ok();
    assert!(run.err.starts_with("sweep: +"), "{}", run.err);
    // The root at 0 takes no step.
    assert_eq!(run.err.lines().map(gain).sum::<Option<i64>>(), Some((1 << 14) - 1), "{}", run.err);
}
