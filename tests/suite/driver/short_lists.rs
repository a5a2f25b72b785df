//! The first try for a short list, and the planner behind it.

use crate::common::{Unity, assert_matches, solvers};
use allroots::{Polynomial, Roots};

fn is_first_try(roots: &Roots) -> bool {
    roots.report().steps().iter().map(|step| step.name()).eq(["short list"])
}

#[test]
fn simple_roots_need_no_plan_up_to_degree_16() {
    for (solver, degree) in solvers().flat_map(|it| (2..=17).map(move |d| (it.clone(), d))) {
        // These are the roots of unity of the next order, without 1.
        let roots =
            solver.solve(&Polynomial::from_ascending(vec![1; degree + 1]).unwrap()).unwrap();
        let mut truth = Unity::new(0, degree as u64 + 1).roots();
        truth.retain(|z| (z - 1.0).norm() > 1e-9);
        assert_matches(&roots, &truth, 1e-15);
        assert_eq!(is_first_try(&roots), degree <= 16, "{degree}");
    }
}

#[test]
fn a_double_root_goes_to_the_planner() {
    for solver in solvers() {
        let roots = solver.solve(&Polynomial::from_descending([9, -15, 7, -1]).unwrap()).unwrap();
        assert!(!is_first_try(&roots));
        assert_eq!(Vec::from_iter(roots.iter().map(|root| root.multiplicity())), [2, 1]);
    }
}
