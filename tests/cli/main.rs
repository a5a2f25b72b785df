//! The program `allroots`, from outside.

mod inputs;
mod place;
mod problem_file;
#[cfg(unix)]
mod process;
mod questions;
mod ranks;
mod store;
mod windows;

use place::Place;
use std::io::Read;

fn rows(csv: &str) -> Vec<Vec<f64>> {
    assert!(csv.starts_with("re,im,radius,multiplicity\n"));
    csv.lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

fn real_parts(csv: &str) -> Vec<f64> {
    rows(csv).iter().map(|row| (row[0] * 1e9).round() / 1e9).collect()
}

#[test]
fn the_families() {
    let place = Place::new();
    let centers = place.succeed("mandelbrot 10");
    assert!((rows(&centers.out).iter().map(|row| row[0]).sum::<f64>() + 256.0).abs() < 1e-10);
    assert!(
        centers.err.starts_with("Proved 512 roots (56 real)") && centers.err.lines().count() == 1
    );
    for options in
        ["--method aberth", "--method circle", "--method flow --threads 3", "--time-limit 10m -q"]
    {
        assert_eq!(
            real_parts(&place.succeed(&format!("mandelbrot 10 {options}")).out),
            real_parts(&centers.out)
        );
    }
    assert_eq!(rows(&place.succeed("mandelbrot 10 --real").out).len(), 56);
    for c in ["--c -2,0", "--c=-2", "--c -2+0i"] {
        assert_eq!(real_parts(&place.succeed(&format!("periodic 1 {c}")).out), [-1.0, 2.0]);
    }
    assert_eq!(real_parts(&place.feed("compose -", "-5\n-16\n").out), [-3.0, -1.0, 1.0, 3.0]);
    let random = |seed| place.succeed(&format!("compose --random 6 --seed {seed}")).out;
    assert!(rows(&random(7)).len() == 64 && random(7) == random(7) && random(7) != random(8));
}

#[test]
fn every_way_to_give_coefficients() {
    let place = Place::new();
    let expected = place.succeed("solve --expr -2.5+0x+x^2*3").out;
    assert_eq!(real_parts(&expected), [-0.912_870_929, 0.912_870_929]);
    place.put("a.pol", "drq 0 2  -5 2  0 1  3 1");
    place.put("b.txt", "Degree=2; Real; -2.5 0 3");
    place.put(
        "c.csv",
        "\u{feff}coefficient\r\n\u{2212}2,5\r\n0\r\n3\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    place.put("d.txt", "0 3\n1 0\n2 -5/2");
    for line in
        ["a.pol", "b.txt", "c.csv --ascending --decimal-comma", "d.txt --descending --column 2"]
    {
        assert_eq!(place.succeed(&format!("solve {line}")).out, expected, "{line}");
    }
    assert_eq!(place.feed("solve - --descending", "[3, 0, -2.5]").out, expected);
    place.fail("solve c.csv --ascending", 2, "--decimal-comma");
    place.fail("solve d.txt --ascending", 2, "--column N");
    place.fail("solve d.txt --flat", 2, "--ascending");
    place.fail("solve a.pol --descending", 2, "always ascending");
}

#[test]
fn digits_range_and_isolation() {
    let place = Place::new();
    for digits in [20, 60] {
        assert!(
            place
                .succeed(&format!("solve --expr x^2-2 --digits {digits}"))
                .out
                .contains("\n1.41421356237309504880168")
        );
    }
    assert!(place.succeed("solve --expr x-2.5e-700").out.contains("e-700,0,"));
    assert_eq!(rows(&place.succeed("solve --expr (x-1)^2-1e-90").out).len(), 1);
    assert_eq!(rows(&place.succeed("solve --expr (x-1)^2-1e-90 --isolate").out).len(), 2);
    assert_eq!(rows(&place.succeed("solve --expr (x-1)^2+1e-90 --real").out).len(), 0);
    assert_eq!(rows(&place.succeed("solve --expr 7").out).len(), 0);
}

#[test]
fn formats_follow_the_extension() {
    let place = Place::new();
    for name in ["r.csv", "r.json", "r.NPY", "r.txt", "r.dat --format json"] {
        assert_eq!(place.succeed(&format!("mandelbrot 5 -o {name}")).out, "");
    }
    assert_eq!(place.get("r.csv"), place.succeed("mandelbrot 5").out.as_bytes());
    assert_eq!(place.get("r.txt"), place.succeed("mandelbrot 5 --format table").out.as_bytes());
    let json: serde_json::Value = serde_json::from_slice(&place.get("r.dat")).unwrap();
    assert!(
        json["proved"] == true
            && json["degree"] == 16
            && json["roots"].as_array().unwrap().len() == 16
    );
    assert_eq!((place.get("r.json"), place.files()), (place.get("r.dat"), 5));
    for name in ["r.csv", "r.NPY"] {
        assert!(place.succeed(&format!("verify {name} mandelbrot 5")).err.contains("all 16 roots"));
    }
}

#[test]
fn plots_show_points_or_density() {
    let place = Place::new();
    for (problem, least, most) in [
        ("solve --expr x^10-1", 500, 2000),
        ("mandelbrot 15", 3000, 40_000),
        ("solve --expr x", 50, 200),
        ("solve --expr 1", 0, 0),
    ] {
        place.succeed(&format!("{problem} --plot p.png -o r.csv"));
        let mut reader =
            png::Decoder::new(std::io::Cursor::new(place.get("p.png"))).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        let coloured = pixels.chunks(3).filter(|pixel| pixel[0] != pixel[2]).count();
        assert!((least..=most).contains(&coloured), "{problem}: {coloured}");
    }
}

#[test]
fn verify_says_what_is_wrong() {
    let place = Place::new();
    let verify = |list| place.feed("verify - --digits 6 solve --expr x^3-2x", list);
    assert_eq!(
        (verify("1.4142136 0 -1.4142136").code, verify("1.4142136 0 -1.4142136").out),
        (0, String::new())
    );
    for (list, words) in [
        ("1.4142136\n0", "a root is missing at -1.414213562"),
        ("1.4142136\n0\n1.4142136", "number 3 (line 3) repeats the root of number 1"),
        ("1.414\n0\n-1.4142136", "try --digits 3"),
    ] {
        assert!(verify(list).code == 1 && verify(list).err.contains(words), "{}", verify(list).err);
    }
}

#[test]
fn bad_input_exits_with_2() {
    let place = Place::new();
    place.put("p.csv", "1\n2\nthree");
    for (line, words) in [
        ("", "Usage"),
        ("mandelbrot 0", "from 1 to"),
        ("mandelbrot 45 -o r.csv", "memory"),
        ("periodic 3 --c nan", "finite"),
        ("solve", "required"),
        ("solve absent.pol", "absent.pol"),
        ("solve p.csv --ascending -o r.csv", "p.csv: line 3, column 1"),
        ("solve p.csv --ascending -o ./p.csv", "already an input"),
        ("solve --expr x+", "column 3"),
        ("solve --expr x-i --real", "--real"),
        ("mandelbrot 3 --digits 0", "--digits"),
        ("mandelbrot 3 --time-limit -1", "500ms"),
        ("mandelbrot 3 -o r.xlsx", "--format"),
        ("mandelbrot 3 -o r.npy --digits 20", "15 digits"),
        ("solve --expr x-1e999 -o r.npy", "CSV"),
        ("mandelbrot 3 --plot p.svg", ".png"),
        ("verify - solve - --ascending", "standard input"),
    ] {
        place.fail(line, 2, words);
    }
    assert_eq!(place.files(), 1);
}

#[test]
fn a_run_that_falls_short_exits_with_3_and_keeps_the_old_file() {
    let place = Place::new();
    place.put("r.csv", "old");
    place.fail("mandelbrot 18 --time-limit 0 -o r.csv --plot p.png", 3, "--time-limit");
    place.fail("solve --expr x^2-2sqrt(2)x+2 --real -o r.csv", 3, "leave out --real");
    assert_eq!((place.get("r.csv"), place.files()), (b"old".to_vec(), 1));
    let partial = place.feed("solve --expr (x-1)^3-1e-30 --precision-limit 60 --partial", "");
    assert!(
        partial.code == 3
            && partial.err.contains("--precision-limit")
            && rows(&partial.out).iter().map(|row| row[3]).sum::<f64>() == 3.0
    );
}

/// This would take hours.
const ENDLESS: &str = "mandelbrot 22 --method circle";

#[test]
fn an_unwritable_path_fails_before_the_work() {
    for output in ["-o absent/r.csv", "-o .", "--plot absent/p.png"] {
        Place::new().fail(&format!("{ENDLESS} {output}"), 4, "cannot write");
    }
    #[cfg(target_os = "linux")]
    Place::new().fail("mandelbrot 3 -o /dev/full", 4, "cannot write");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let place = Place::new();
    let mut child = place.command("mandelbrot 15").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
