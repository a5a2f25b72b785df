//! The whole comparison, each ratio from one run of this program.
//!
//! Peers come from the environment, and are skipped if absent: `MANDEL` names the program `Mandel` of
//! fvigneron/Mandelbrot, `MPSOLVE` the program `mpsolve`, and `POL_FILES` a folder of `.pol` files.
//! `GP` names the program of PARI. Arguments pick parts by name.

mod coefficients;
mod dense;
mod formulas;
mod questions;
mod stores;

use std::ffi::OsString;

fn peer(variable: &str) -> Option<OsString> {
    let value = std::env::var_os(variable).filter(|value| !value.is_empty());
    if value.is_none() {
        println!("Skipped, since {variable} is not set.");
    }
    value
}

fn main() {
    let parts: [(&str, fn()); 10] = [
        ("formulas", formulas::run),
        ("stores", stores::run),
        ("small", coefficients::small),
        ("batch", coefficients::batch),
        ("large", coefficients::large),
        ("random", || peer("MPSOLVE").iter().for_each(|mpsolve| coefficients::random(mpsolve))),
        ("files", || {
            if let (Some(mpsolve), Some(folder)) = (peer("MPSOLVE"), peer("POL_FILES")) {
                coefficients::files(&mpsolve, &folder);
            }
        }),
        ("dense", dense::kinds),
        ("degrees", dense::degrees),
        ("questions", questions::run),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, run) in parts {
        if wanted.iter().any(|word| word == name) || wanted.is_empty() {
            println!("\n## {name}\n");
            run();
        }
    }
}
