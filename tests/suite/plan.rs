//! Whole runs whose work is counted: a small version of the benchmark that looks for cliffs.

#[path = "../../benches/cliffs/hunt.rs"]
mod hunt;
#[path = "../../benches/cliffs/kinds.rs"]
mod kinds;
#[path = "../../benches/cliffs/value.rs"]
mod value;

use allroots::{Method, Solver};
use hunt::{Form, OVER_BEST, PER_DOUBLING};

/// Less work than this takes about a hundredth of a second.
const NOISE: f64 = 1e7;

/// The work of a proved answer, if it comes within so many evaluations.
fn work(form: &Form, method: &Method, evaluations: u64) -> Option<f64> {
    let solver = Solver::new().method(method.clone()).evaluation_limit(evaluations);
    let answer = form.solve(solver).ok().filter(|answer| answer.is_proved())?;
    Some(answer.report().steps().iter().map(|step| step.work() as f64).sum())
}

fn has_no_cliff(name: &str, degree: u32, wanted: &dyn Fn(&str) -> bool) {
    let kind = kinds::KINDS.iter().find(|kind| kind.0 == name).expect(name).1;
    let by_default = |form: &Form| work(form, &Method::Auto, u64::MAX).expect(name);
    let [halves, forms] = [degree / 2, degree].map(|degree| Form::all(kind, degree, wanted));
    for (half, form) in halves.iter().zip(&forms) {
        let (work_of_half, own, form_name) = (by_default(half), by_default(form), form.name());
        let is_near = |other: f64, factor| own <= NOISE.max(factor * other);
        assert!(is_near(work_of_half, PER_DOUBLING), "{name}, {form_name}: {work_of_half}, {own}");
        for method in form.methods().iter().filter(|_| own > NOISE) {
            // Those methods that evaluate a dense list take a step for each term.
            let is_dense = matches!(form, Form::List(_)) && !matches!(method, Method::Charts);
            let most =
                if is_dense { own as u64 / u64::from(degree) } else { 200 * u64::from(degree) };
            let forced = work(form, method, most).unwrap_or(f64::INFINITY);
            assert!(is_near(forced, OVER_BEST), "{name}, {form_name}: {method:?} {forced}, {own}");
        }
    }
}

#[test]
fn long_lists_have_no_cliff() {
    for name in ["uniform", "decaying", "hann-filter", "chirp"] {
        has_no_cliff(name, 4096, &|_| true);
    }
}

#[test]
fn multiple_roots_make_no_cliff() {
    for name in ["double-root", "fourfold-root", "square", "double-unity", "cic-filter"] {
        has_no_cliff(name, 512, &|_| true);
    }
}

#[test]
fn sparse_and_iterated_polynomials_have_no_cliff() {
    for name in ["trinomial", "seasonal"] {
        has_no_cliff(name, 8192, &|_| true);
    }
    // As lists, these have coefficients whose length grows with the degree.
    for name in ["growth", "dust", "fine-dust"] {
        has_no_cliff(name, 512, &|form| form != "list");
    }
}
