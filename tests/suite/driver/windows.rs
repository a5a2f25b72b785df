//! The roots in a window, against the full answer and against closed forms.

use crate::common::{cases, reason, seeded};
use allroots::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints, QuadraticComposition};
use allroots::{
    BigFloat, BigInt, Closure, Complex64, Disk, Error, Family, Input, Method, Polynomial, Region,
    Root, Roots, Scalar, Solver, StopReason, Uncertainty, find_all_roots,
};
use rand::Rng;

/// It never finds all roots first.
fn in_window(region: &Region) -> Solver {
    Solver::new().method(Method::Flow).window(region.clone())
}

fn rectangle(re: [&str; 2], im: [&str; 2]) -> Region {
    Region::rectangle(re, im).unwrap()
}

fn mandelbrot(period: u32) -> MandelbrotCenters {
    MandelbrotCenters::new(period).unwrap()
}

fn steps<T: Scalar>(roots: &Roots<T>) -> Vec<&str> {
    roots.report().steps().iter().map(|step| step.name()).collect()
}

fn inputs() -> Vec<Input> {
    let cubic = Family::new(|c| (1..7).fold(c, |z, _| z.pow(3) + c)).unwrap();
    vec![
        mandelbrot(11).into(),
        PeriodicPoints::new(Complex64::I, 10).unwrap().into(),
        PeriodicPoints::new((-1.3).into(), 9).unwrap().into(),
        Misiurewicz::new(4, 7).unwrap().into(),
        QuadraticComposition::random(9, 3).unwrap().into(),
        cubic.into(),
        "x^500 - 3x^123 + x - 1/2".parse::<Polynomial>().unwrap().into(),
    ]
}

#[test]
fn a_window_has_the_roots_of_the_full_answer() {
    let mut listed = 0;
    for (input, stream) in inputs().iter().zip(0..) {
        let all = Solver::new().ask(input).roots().unwrap();
        let all = all.roots_in::<f64>().unwrap();
        for seed in cases(10) {
            let mut rng = seeded(100 * stream + seed);
            let (root, size) = (
                all[rng.random_range(0..all.len())].value(),
                10f64.powf(rng.random_range(-3.0..0.0)),
            );
            let mut sides =
                |x: f64| [x - size * rng.random::<f64>(), x + size * rng.random::<f64>()];
            let (mut re, mut im) = (sides(root.re), sides(root.im));
            match seed % 5 {
                0 => re[0] = root.re,
                1 => im = [0.0, root.im.abs() + size],
                2 => im = [-1e-30, 1e-40],
                _ => {}
            }
            let is_round = seed % 5 == 3;
            let region =
                if is_round { Region::disk(root + size, size) } else { Region::rectangle(re, im) }
                    .unwrap();
            let outside = |z: Complex64| match is_round {
                true => (z - root - size).norm() - size,
                false => [re[0] - z.re, z.re - re[1], im[0] - z.im, z.im - im[1]]
                    .into_iter()
                    .fold(f64::MIN, f64::max),
            };
            let found = in_window(&region).ask(input).roots().unwrap();
            assert!(found.is_proved() && found.report().steps()[0].name() == "edge", "{region:?}");
            let found = found.visit(Hulls);
            let meets = |a: &Root, (z, radius, _): &(Complex64, f64, u64)| {
                (a.value() - z).norm() <= a.radius() + radius
            };
            let has_axis = !is_round && im[0] <= 0.0 && 0.0 < im[1];
            let is_in = |root: &&Root| {
                outside(root.value()) < -1e-11
                    || (has_axis
                        && root.is_real()
                        && (re[0] + 1e-11..re[1] - 1e-11).contains(&root.value().re))
            };
            for root in all.iter().filter(is_in) {
                assert_eq!(
                    found.iter().filter(|disk| meets(root, disk)).map(|disk| disk.2).sum::<u64>(),
                    root.multiplicity(),
                    "{region:?}"
                );
            }
            assert!(found.iter().all(|disk| outside(disk.0) < 1e-11 && all.iter().any(|root| meets(root, disk))));
            let (count, whole) = (
                in_window(&region).ask(input).count(&region).unwrap(),
                all.count_in(&region).unwrap(),
            );
            assert!(
                count.inside >= whole.inside
                    && count.outside >= whole.outside
                    && count.undecided == 0,
                "{count:?} {region:?}"
            );
            assert_eq!(count.inside + count.on + count.outside, input.degree());
            assert!(found.iter().map(|disk| disk.2).sum::<u64>() >= count.inside + count.on);
            listed += found.len();
        }
    }
    assert!(listed > 1000);
}

/// The center, a radius and the count of each disk, in `f64`.
struct Hulls;

impl allroots::AnswerVisitor for Hulls {
    type Output = Vec<(Complex64, f64, u64)>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let center =
            |root: &Root<T>| Complex64::new(root.value().re.to_f64(), root.value().im.to_f64());
        roots
            .iter()
            .map(|root| (center(root), root.radius().to_f64() + 1e-15, root.multiplicity()))
            .collect()
    }
}

#[test]
fn the_counts_of_two_halves_add_up() {
    let count =
        |re| Solver::new().count(&mandelbrot(35), &rectangle(re, ["0.94", "0.96"])).unwrap().inside;
    assert_eq!(count(["-0.11", "-0.1"]) + count(["-0.1", "-0.09"]), 1_309_335);
    let count =
        |im| Solver::new().count(&mandelbrot(26), &rectangle(["-1.8", "-1.79"], im)).unwrap();
    let (upper, both) = (count(["0", "0.001"]), count(["-0.001", "0.001"]));
    assert!(upper.on > 500 && upper.undecided == 0 && both.inside == 2 * upper.inside + upper.on);
}

/// The points of period n under z² are 0 and the roots of unity of order 2^n − 1.
#[test]
fn a_deep_window_has_the_roots_of_unity() {
    let input = Input::from(PeriodicPoints::new(Complex64::ZERO, 200).unwrap());
    let (window, order) = (Region::disk(1, "1e-58").unwrap(), 2f64.powi(200));
    let answer = Solver::new().window(window.clone()).ask(&input).roots().unwrap();
    let roots = answer.roots_in::<BigFloat>().unwrap();
    let last = (1e-58 * order / std::f64::consts::TAU).floor();
    let mut turns: Vec<_> =
        roots.iter().map(|root| root.value().im.to_f64() * order / std::f64::consts::TAU).collect();
    turns.sort_by(f64::total_cmp);
    assert!(
        roots.is_proved()
            && roots.window() == Some(&window)
            && turns.len() as f64 == 2.0 * last + 1.0
    );
    assert!(turns.iter().zip(0..).all(|(turn, k)| (turn + last - f64::from(k)).abs() < 1e-9));
    assert_eq!(roots.real_roots().unwrap().len(), 1);
    let count = Solver::new().ask(&input).big_count(&window).unwrap();
    assert_eq!((count.inside + count.outside, count.on), (BigInt::from(2).pow(200), BigInt::ZERO));

    let error = Solver::new()
        .window(window)
        .solve(&PeriodicPoints::new(Complex64::ZERO, 200).unwrap())
        .unwrap_err();
    let Error::Incomplete(incomplete) = &error else { panic!("{error}") };
    assert_eq!(error.stop_reason(), Some(StopReason::NotSeparated));
    assert_eq!(incomplete.roots_in::<BigFloat>().unwrap().len(), turns.len());
}

#[test]
fn the_work_follows_the_roots_in_the_window() {
    let window = rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]);
    let roots = Solver::new().window(window).solve(&mandelbrot(28)).unwrap();
    assert!(roots.len() > 10_000 && roots.report().evaluations() < 50 * roots.degree());
    let closure = Family::new(|c| (1..100_000).fold(c, |z, _| z * z + c)).unwrap();
    let roots = Solver::new().window(Region::disk(-1, "0.1").unwrap()).solve(&closure).unwrap();
    assert!(roots.len() == 1 && (roots[0].value() + 1.0).norm() <= roots[0].radius());
}

#[test]
fn all_roots_are_found_where_that_is_cheaper() {
    let list = Polynomial::from_ascending((1..400).map(|k| f64::from(k * k % 17) - 8.5)).unwrap();
    let roots = Solver::new().window(Region::unit_disk()).solve(&list).unwrap();
    let inside =
        find_all_roots(&list).unwrap().iter().filter(|root| root.value().norm() < 1.0).count();
    assert!(roots.is_proved() && roots.len() == inside && !steps(&roots).contains(&"edge"));
    let all = Solver::new().window(Region::disk(0, 3).unwrap()).solve(&mandelbrot(15)).unwrap();
    assert!(all.len() == 1 << 14 && !steps(&all).contains(&"window"));
    let left = Solver::new()
        .window(Region::left_half_plane())
        .solve(&"(x^2 - 1)(x + 2)x".parse::<Polynomial>().unwrap());
    assert_eq!(left.unwrap().len(), 3);
}

#[test]
fn each_distinct_root_gets_a_disk_of_its_own() {
    let mignotte = Input::from("x^20 - 2(1000x - 1)^2".parse::<Polynomial>().unwrap());
    for method in [Method::Auto, Method::Flow] {
        let solver = Solver::new().method(method).window(Region::disk(0, "0.5").unwrap());
        assert_eq!(solver.ask(&mignotte).roots().unwrap().visit(Hulls).len(), 2);
        assert_eq!(solver.isolate(false).ask(&mignotte).roots().unwrap().visit(Hulls).len(), 1);
    }
}

#[test]
fn a_narrow_scalar_is_not_taken_for_enough() {
    let disks = |text: &str, right: &str| {
        let solver = Solver::new().window(rectangle(["-0.5", right], ["-1", "1"]));
        let answer = solver.ask(&text.parse::<Polynomial>().unwrap().into()).roots().unwrap();
        answer.roots_in::<BigFloat>().map(|roots| (roots.len(), roots.count()))
    };
    assert_eq!(disks("(x - 1e-400)(x - 1)", "0.5"), Some((1, 1)));
    assert_eq!(disks("(x - 1)(x - 1 - 1e-20)(x - 3)", "1.000000000000000000005"), Some((1, 1)));
}

#[test]
fn multiple_roots_have_their_multiplicity() {
    let near = |c: f64, period, center: &str| {
        let solver = Solver::new().window(Region::disk(center, "1e-5").unwrap());
        solver.solve(&PeriodicPoints::new(c.into(), period).unwrap()).unwrap()
    };
    let cusp = near(0.25, 100, "0.5");
    assert_eq!((cusp.len(), cusp.count(), cusp.real_roots().unwrap().len()), (1, 2, 1));
    // This one is no fraction.
    let airplane = near(-1.75, 51, "-1.74698");
    assert_eq!((airplane.len(), airplane.count()), (1, 2));
}

#[test]
fn an_exact_type_leaves_out_the_lower_ones() {
    let window = rectangle(["-1.8", "-0.9"], ["0", "0.3"]);
    let all = Solver::new().solve_exact(&mandelbrot(12)).unwrap();
    let is_in = |z: Complex64| (-1.8..-0.9).contains(&z.re) && (0.0..0.3).contains(&z.im);
    let expected = all.iter().filter(|root| is_in(root.value())).count();
    for solver in [in_window(&window), Solver::new().window(window)] {
        assert_eq!(solver.solve_exact(&mandelbrot(12)).unwrap().len(), expected);
        assert_eq!(
            solver.ask(&mandelbrot(12).into()).exact_type().roots().unwrap().degree(),
            expected as u64
        );
    }
    let solver = Solver::new().window(Region::disk(-1, "0.1").unwrap());
    assert!(solver.solve_exact(&mandelbrot(1000)).unwrap().is_empty());
}

#[test]
fn digits_are_given_in_a_window() {
    let solver = Solver::new().window(Region::disk("-1.7549", "1e-4").unwrap());
    let roots = solver.scalar::<BigFloat>().digits(40).solve(&mandelbrot(99)).unwrap();
    assert_eq!(format!("{:.25}", roots[0].value().re), "-1.7548776662466927600495089");
    assert!(roots[0].radius().to_f64() < 2e-40);
}

#[test]
fn a_window_with_too_many_roots_is_refused_with_their_number() {
    let solver = Solver::new().window(rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]));
    let error = solver.clone().memory_limit(16 << 20).solve(&mandelbrot(35)).unwrap_err();
    assert!(
        matches!(&error, Error::TooManyRoots { roots, is_estimate: false, .. } if *roots == 1_309_335.into())
    );
    assert!(matches!(
        solver.solve(&mandelbrot(200)),
        Err(Error::TooManyRoots { is_estimate: true, .. })
    ));
    // The edge passes very near far more roots than the window holds.
    let tip = rectangle(["-2.1", &format!("-1.{}", "9".repeat(55))], ["-1", "1"]);
    assert_eq!(
        Solver::new().window(tip).ask(&mandelbrot(100).into()).roots().unwrap().degree(),
        52
    );
}

#[test]
fn a_limit_leaves_the_disks_that_hold() {
    let solver = Solver::new().window(rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]));
    let stopped = solver.clone().evaluation_limit(1_500_000).solve(&mandelbrot(31));
    assert_eq!(reason(&stopped), StopReason::EvaluationLimit);
    let roots = stopped.as_ref().unwrap_err().roots().unwrap();
    assert!(
        !roots.is_proved()
            && !roots.is_empty()
            && roots.degree() == 81_835
            && roots.window().is_some()
    );
    assert!(matches!(
        solver.evaluation_limit(10).solve(&mandelbrot(31)),
        Err(Error::Interrupted(_))
    ));
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let solver = Solver::new().window(rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]));
    let [one, three] =
        [1, 3].map(|threads| solver.clone().threads(threads).solve(&mandelbrot(29)).unwrap());
    assert!(
        one.as_slice() == three.as_slice()
            && one.report().evaluations() == three.report().evaluations()
    );
}

#[test]
fn other_questions_heed_the_window_or_refuse_it() {
    let solver = Solver::new().window(Region::disk(1, "0.5").unwrap());
    let p = Polynomial::from_descending([1, 0, -1]).unwrap();
    assert!(matches!(solver.verify(&p, &[Complex64::ONE]), Err(Error::NoWindowHere)));
    assert_eq!(solver.count(&p, &Region::disk(0, 2).unwrap()).unwrap().inside, 2);
    assert_eq!(solver.solve_uncertain(&p, &Uncertainty::relative(1e-3)).unwrap().len(), 1);
    assert!(solver.solve(&p).unwrap().count_in(&Region::unit_disk()).is_err());
    let black_box =
        Closure::new(2, Disk::about_origin(2.0), |z: Complex64| (z * z - 1.0) / (2.0 * z));
    let roots = solver.solve(&black_box).unwrap();
    assert!(roots.len() == 1 && !roots.is_proved());
}

#[test]
fn cycles_follow_the_map() {
    let family = PeriodicPoints::new(Complex64::I, 6).unwrap();
    let roots = find_all_roots(&family).unwrap();
    let cycles = family.cycles(&roots).unwrap();
    let with_length = |length| cycles.iter().filter(|cycle| cycle.len() == length).count();
    assert_eq!([1, 2, 3, 6].map(with_length), [2, 1, 2, 9]);
    for cycle in &cycles {
        let next = cycle.iter().cycle().skip(1);
        assert!(
            cycle
                .iter()
                .zip(next)
                .all(|(&a, &b)| (roots[a].value().powi(2) + family.c() - roots[b].value()).norm()
                    < 1e-12)
        );
    }
    let other = PeriodicPoints::new(Complex64::new(0.001, 1.0), 6).unwrap();
    assert!(matches!(other.cycles(&roots), Err(Error::NoCycles)));
}
