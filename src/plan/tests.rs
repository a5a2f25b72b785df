//! The planner on made-up situations.

use super::table::TABLE;
use super::*;
use crate::arithmetic::Precision;
use crate::enclosure::Costs;

const UNSPLIT: Coefficients = Coefficients::Unsplit { splitting_work: 0 };

fn formula(degree: u64, operations: u64) -> Situation<'static> {
    Situation {
        method: &Method::Auto,
        degree,
        costs: Costs { operations, has_taylor: true, is_horner: false },
        expansion_work: Some(operations * degree * (1 + degree / 64) * 10),
        is_real: true,
        is_list: false,
        is_rounded: false,
        circle_costs: None,
        three_terms: None,
        may_skip_complex: false,
        coefficients: Coefficients::Unknown,
        product: None,
        given: 0,
        allows_charts: false,
        allows_secular: true,
        is_shared: false,
        is_only_real: false,
        answer: Precision::DOUBLE,
        goal: Precision::LEAST_MULTIPLE,
        accuracy: 1e-12.into(),
        fine: Precision::DOUBLE_DOUBLE,
        least_useful: Precision::DOUBLE,
        limit: Precision::new(1024),
        open: Open { missing: degree, ..Open::default() },
    }
}

fn list(degree: u64, operations: u64) -> Situation<'static> {
    Situation {
        costs: Costs { operations, has_taylor: true, is_horner: true },
        expansion_work: None,
        is_list: true,
        coefficients: Coefficients::Unsplit { splitting_work: 3000 * degree },
        allows_charts: true,
        ..formula(degree, operations)
    }
}

fn first(s: &Situation) -> Step {
    Planner::default().next(s).unwrap()
}

/// The steps of a run in which `take` says what each does. Like a driver, it notes where clusters were sought.
fn run(mut s: Situation, mut take: impl FnMut(&Step, &mut Situation) -> Outcome) -> Vec<Step> {
    let (mut planner, mut steps) = (Planner::default(), Vec::new());
    while let Some(step) = planner.next(&s) {
        assert!(steps.len() < 200, "the run does not end: {:?}", &steps[190..]);
        s.fine = s.fine.max(step.precision);
        let outcome = take(&step, &mut s);
        if step.action == Action::FindClusters && outcome == Outcome::Finished {
            s.open.points_seen_in = Some(s.fine);
        }
        steps.push(step);
        if step.ends_run(outcome) {
            break;
        }
        planner.record(&step, outcome, &s);
    }
    steps
}

fn actions(steps: &[Step]) -> Vec<Action> {
    steps.iter().map(|step| step.action).collect()
}

#[test]
fn each_action_has_one_row() {
    for (place, row) in TABLE.iter().enumerate() {
        assert!(
            TABLE[..place].iter().all(|other| other.action != row.action && other.name != row.name)
        );
    }
}

#[test]
fn the_first_search_follows_the_form_and_the_size() {
    assert_eq!(first(&formula(1 << 20, 20)).action, Action::Sweep);
    assert_eq!(first(&list(5, 6)).action, Action::Secular);
    assert_eq!(first(&list(100_000, 100_001)).action, Action::Charts);
    assert_eq!(first(&list(100_000, 60)).action, Action::Probe);
    assert_eq!(
        first(&Situation { allows_charts: false, ..list(3000, 3001) }).action,
        Action::Secular
    );
    assert_eq!(first(&Situation { given: 4000, ..formula(4096, 12) }).action, Action::GivenPoints);
}

#[test]
fn a_method_that_was_asked_for_comes_first_and_has_no_budget() {
    let circle = Method::Circle(Default::default());
    for (method, s, action) in [
        (&Method::Charts, list(5, 6), Action::Charts),
        (&Method::Aberth, list(100_000, 100_001), Action::Secular),
        (&Method::Flow, list(50, 51), Action::Sweep),
        (&Method::Flow, formula(3, 1000), Action::Sweep),
        (&Method::Aberth, formula(500, 9), Action::Aberth),
        (&circle, formula(500, 9), Action::Circle),
    ] {
        let step = first(&Situation { method, ..s });
        assert_eq!((step.action, step.budget()), (action, f64::INFINITY));
    }
}

#[test]
fn the_price_of_a_list_has_no_cliff() {
    for terms in [|degree| degree + 1, |_| 40] as [fn(u64) -> u64; 2] {
        let price = |degree| {
            let steps = run(list(degree, terms(degree)), |step, s| {
                s.open.missing *= u64::from(step.action == Action::Probe);
                Outcome::Finished
            });
            steps.iter().map(|step| step.price).sum::<f64>()
        };
        for degree in (100..200_000).step_by(37) {
            let ratio = price(degree + degree / 50) / price(degree);
            assert!((0.4..1.1).contains(&ratio), "{degree}: {ratio}");
        }
    }
}

#[test]
fn a_few_missing_roots_get_local_work_and_many_do_not() {
    let after_charts = |missing| {
        let steps = run(list(20_000, 20_001), |step, s| {
            s.open.missing = if step.action == Action::Charts { missing } else { s.open.missing };
            (s.least_useful, s.coefficients) = (Precision::DOUBLE_DOUBLE, Coefficients::SquareFree);
            Outcome::Finished
        });
        steps[1].action
    };
    assert_eq!([after_charts(4), after_charts(15_000)], [Action::Completion, Action::Secular]);
}

#[test]
fn a_step_that_gains_nothing_twice_moves_to_the_next_precision() {
    let steps = run(Situation { allows_secular: false, ..formula(1 << 20, 20) }, |_, s| {
        s.open.missing = 5;
        Outcome::Finished
    });
    assert!(steps[1..].iter().all(|step| step.action == Action::Completion));
    let bits: Vec<_> = steps[1..].iter().map(|step| step.precision.bits()).collect();
    assert_eq!(bits, [53, 53, 103, 103, 192, 192, 384, 384, 768, 768, 1024, 1024, 1024, 1024]);
    assert!(!steps[1].is_after_poor_round && steps[2].is_after_poor_round);
}

#[test]
fn clusters_are_sought_before_more_bits_are_spent_on_a_sweep() {
    let steps = run(formula(1 << 16, 16), |_, s| {
        (s.open.missing, s.open.points) = (4000, 300);
        Outcome::Finished
    });
    let place =
        |action, bits| steps.iter().position(|s| s.action == action && s.precision.bits() == bits);
    for bits in [103, 192] {
        assert!(
            place(Action::FindClusters, bits).unwrap() < place(Action::Completion, bits).unwrap()
        );
    }
}

#[test]
fn many_multiple_roots_are_split_off_before_any_search() {
    let steps = run(list(100_000, 60), |step, s| {
        match step.action {
            Action::Probe => s.open.suspects_multiple_roots = true,
            Action::Split => {
                s.coefficients = Coefficients::Split { distinct: 50_000, repeated: 50_000 }
            }
            _ => s.open.missing = 0,
        }
        Outcome::Finished
    });
    assert_eq!(actions(&steps), [Action::Probe, Action::Split, Action::Charts]);
}

#[test]
fn a_wrong_estimate_costs_a_small_factor() {
    // The sweep looks cheapest, but never ends. The coefficients take some multiple of their estimate.
    for surprise in [1.0, 3.0, 100.0, 1e4] {
        let (mut needed, mut spent) = (None, 0.0);
        run(formula(200, 3000), |step, s| {
            let work = match step.action {
                Action::Expand => *needed.get_or_insert(surprise * step.price),
                Action::Secular if s.coefficients == UNSPLIT => 0.0,
                _ => f64::INFINITY,
            };
            spent += work.min(step.budget());
            if work > step.budget() {
                return Outcome::GaveUp;
            }
            s.coefficients = UNSPLIT;
            Outcome::Finished
        });
        assert!(spent < 32.0 * needed.unwrap(), "{surprise}: {}", spent / needed.unwrap());
    }
}

#[test]
fn shared_work_has_no_budget() {
    assert!(first(&formula(200, 3000)).budget().is_finite());
    assert!(first(&Situation { is_shared: true, ..formula(200, 3000) }).budget().is_infinite());
}

#[test]
fn coefficients_are_computed_for_a_real_cluster_only_if_cheap_or_asked_for() {
    let expands = |work, must_decide| {
        let clusters = Clusters { count: 1, wide: 0, largest: 2, undecided: 1, must_decide };
        let s = Situation {
            expansion_work: Some(work),
            open: Open { clusters, ..Open::default() },
            ..formula(4096, 12)
        };
        actions(&run(s, |_, _| Outcome::Finished)).contains(&Action::Expand)
    };
    assert!(expands(1 << 20, false) && !expands(1 << 30, false));
    assert!(expands(1 << 30, true) && !expands(1 << 40, true));
}

#[test]
fn every_run_ends_and_keeps_to_the_limit_even_if_nothing_helps() {
    let circle = Method::Circle(Default::default());
    let clusters = Clusters { count: 2, wide: 2, largest: 3, undecided: 1, must_decide: true };
    let open = Open { missing: 60, wide: 5, clusters, points: 9, ..Open::default() };
    for method in [&Method::Auto, &Method::Flow, &Method::Aberth, &Method::Charts, &circle] {
        for limit in [53, 103, 127, 128, 200, 1 << 24].map(Precision::new) {
            for outcome in [Outcome::Finished, Outcome::Failed] {
                for form in [formula(100, 7), list(100, 101), list(100_000, 30)] {
                    let steps =
                        run(Situation { method, limit, open, given: 1, ..form }, |_, _| outcome);
                    let is_allowed =
                        |step: &Step| step.precision <= limit || step.action == Action::Secular;
                    assert!(steps.iter().all(is_allowed), "{steps:?}");
                }
            }
        }
    }
}
