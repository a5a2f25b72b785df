//! Real roots alone and exact types, each as a whole process beside a plain run.

use super::dense::{best, gaussian, process};
use super::peer;
use std::path::Path;
use std::process::{Command, Stdio};

/// A job, and the one that it is measured against.
const PAIRS: [[&str; 2]; 7] = [
    [
        "solve integers.txt --ascending --real --digits 12",
        "solve integers.txt --ascending --digits 12",
    ],
    [
        "solve integers.txt --ascending --real --digits 100",
        "solve integers.txt --ascending --digits 100",
    ],
    ["mandelbrot 20 --exact", "mandelbrot 20"],
    ["periodic 18 --c 0,1 --exact", "periodic 18 --c 0,1"],
    ["periodic 18 --c 0,1 --exact --multiplier", "periodic 18 --c 0,1 --digits 12"],
    ["misiurewicz 10 11", "mandelbrot 20"],
    ["misiurewicz 19 2", "mandelbrot 20"],
];

pub fn run() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let integers: Vec<_> = gaussian(2000, 1).iter().map(|a| format!("{:.0}", a * 1e6)).collect();
    std::fs::write(folder.join("integers.txt"), integers.join("\n")).unwrap();
    println!("| job | seconds | against | ratio |\n|---|--:|---|--:|");
    for [job, plain] in PAIRS {
        let time = |line: &str| {
            process(env!("CARGO_BIN_EXE_allroots").as_ref(), &line.split(' ').collect::<Vec<_>>())
        };
        let seconds = time(job);
        println!("| `{job}` | {seconds:.3} | `{plain}` | {:.3} |", seconds / time(plain));
    }
    let Some(gp) = peer("GP") else { return };
    for digits in [12, 100] {
        let script = format!(
            "default(realprecision, {digits}); polrootsreal(Polrev(readvec(\"integers.txt\"))); quit"
        );
        std::fs::write(folder.join("real.gp"), script).unwrap();
        let run = || {
            Command::new(&gp)
                .args(["-q", "-s", "1G", "real.gp"])
                .current_dir(folder)
                .stdin(Stdio::null())
                .status()
        };
        println!(
            "PARI's `polrootsreal`, {digits} digits: {:.3} s.",
            best(|| assert!(run().unwrap().success()))
        );
    }
}
