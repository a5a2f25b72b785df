//! The program as a process: signals, limits of the system, and names that could steer a terminal.

use crate::place::Place;
use crate::{ENDLESS, rows};
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Output};

fn errors(output: &Output) -> &str {
    str::from_utf8(&output.stderr).unwrap()
}

/// Sends a signal once the program has made its temporary file.
fn signal(place: &Place, child: &mut Child, name: &str) {
    while place.files() == 0 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn a_signal_leaves_nothing_behind() {
    for (name, code) in [("INT", Some(130)), ("TERM", Some(130)), ("USR1", None), ("ALRM", None)] {
        let place = Place::new();
        let mut command = place.command(&format!("{ENDLESS} -o r.csv"));
        // A job in the background of a script inherits an ignored SIGINT.
        let is_ignored = || place.in_shell("kill -INT $$", "").status().unwrap().signal().is_none();
        if name == "INT" && is_ignored() {
            continue;
        }
        let mut child = command.spawn().unwrap();
        signal(&place, &mut child, name);
        assert_eq!((child.wait().unwrap().code(), place.files()), (code, 0), "{name}");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    for name in ["HUP", "INT", "TERM", "QUIT"] {
        let (place, script) = (Place::new(), format!(r#"trap '' {name}; exec "$@""#));
        let mut command = place.in_shell(&script, "solve - --descending -o r.csv");
        // The program waits for its input, so the signal comes before its end.
        let mut child = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
        signal(&place, &mut child, name);
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"1 -3").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0), "{name}");
        assert_eq!(rows(str::from_utf8(&place.get("r.csv")).unwrap())[0][0], 3.0);
    }
}

#[test]
fn the_limit_on_the_size_of_files_exits_with_4() {
    let run = |place: &Place, redirect: &str, options: &str| {
        let script = format!(r#"ulimit -f 4; exec "$@" {redirect}"#);
        let output = place.in_shell(&script, &format!("mandelbrot 10 {options}")).output().unwrap();
        assert_eq!(output.status.code(), Some(4), "{options}");
        assert!(errors(&output).contains("too large"), "{}", errors(&output));
    };
    let place = Place::new();
    run(&place, "", "-o r.csv");
    run(&place, "", "--plot r.png");
    assert_eq!(place.files(), 0);
    run(&place, "> r.csv", "");
    run(&place, "", "--store s");
    let scratch = fs::read_dir(place.0.path().join("s/scratch")).into_iter().flatten();
    let names: Vec<_> =
        scratch.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert!(!names.iter().any(|name| name.ends_with(".tmp")), "{names:?}");
    assert!(place.succeed("mandelbrot 10 --store s").err.contains("Proved 512 roots"));
}

#[test]
fn a_run_that_gets_no_thread_works_alone() {
    // No system has room for such a stack.
    let run = |line: &str| {
        Place::new()
            .command(line)
            .env("RUST_MIN_STACK", (usize::MAX / 2).to_string())
            .output()
            .unwrap()
    };
    for options in ["", "--threads 1", "--plot r.png"] {
        let output = run(&format!("solve --expr x^2048-1 {options}"));
        assert!(output.status.success(), "{}", errors(&output));
        assert_eq!(rows(str::from_utf8(&output.stdout).unwrap()).len(), 2048);
    }
    let output = run("mandelbrot 3 --threads 2");
    assert!(output.status.code() == Some(2) && errors(&output).contains("ask for fewer"));
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let place = Place::new();
    let mut file = File::create_new(place.0.path().join("p.txt")).unwrap();
    file.set_len((1 << 30) + 1).unwrap();
    for line in ["solve p.txt", "compose p.txt", "verify p.txt mandelbrot 2"] {
        place.fail(line, 2, "larger than 1 GiB");
    }
    let output = place.command("solve -").stdin(file.try_clone().unwrap()).output().unwrap();
    assert!(errors(&output).contains("larger than 1 GiB"));
    // The two processes share their place in the file.
    assert_eq!(std::io::Seek::stream_position(&mut file).unwrap(), 0);
}

#[test]
fn names_are_echoed_with_escapes() {
    let (name, shown) = ("a\n\x1b[2J\u{9b}\u{202e}é", r"a\n\u{1b}[2J\u{9b}\u{202e}é");
    let place = Place::new();
    place.put(&format!("{name}.txt"), "x - 1");
    for line in [
        "solve @.txt",
        "solve @",
        "solve @.txt -o @.txt",
        "solve --expr x --variable @",
        "verify @ mandelbrot 2",
        "mandelbrot 2 -o @/r.csv",
        "mandelbrot 2 -o @.xyz",
        "export @",
        "mandelbrot 2 --store @",
        "mandelbrot 3 --store @",
        "mandelbrot 2 --store @.txt/s",
        "mandelbrot @",
        "mandelbrot 2 --format @",
        "mandelbrot 2 @",
        "solve --@",
        "@",
    ] {
        let words = line.split(' ').map(|word| word.replace('@', name));
        let output = place.command("").args(words).output().unwrap();
        let text = errors(&output);
        assert!(
            !text.contains("a\n") && !text.contains(['\x1b', '\u{9b}', '\u{202e}']),
            "{line}: {text:?}"
        );
        assert!(text.contains(shown) || line.contains("--variable"), "{line}: {text:?}");
    }
    let error =
        allroots::store::Store::open(place.0.path().join(format!("{name}.txt"))).unwrap_err();
    assert!(error.to_string().contains(shown), "{error}");
}

#[test]
fn the_limit_on_memory_is_that_of_the_whole_process() {
    let place = Place::new();
    // The roots alone would fit.
    place.fail("mandelbrot 17 --memory 12MiB", 2, "and 12.0 MiB can be had");
    place.succeed("mandelbrot 17 --memory 64MiB --threads 2");
    // No estimate sees this file before it is read.
    place.put("long.txt", " ".repeat(48 << 20) + "1 0 -2");
    place.fail("solve long.txt --descending --memory 40MiB -o r.csv", 3, "raise --memory");
    assert_eq!(place.files(), 1);
}
