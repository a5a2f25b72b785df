//! The search for overlaps against all pairs, and narrowing.

use super::*;
use crate::arithmetic::Wide;
use crate::proof::narrowing::Strip;
use crate::proof::narrowing::merge_meeting;

fn list(disks: impl IntoIterator<Item = (f64, f64, f64)>) -> Sorted<FoundDisk> {
    Sorted::new(sorted(disks)).unwrap()
}

fn in_f64<W: Scalar>(checked: &CheckedDisks<W>) -> NarrowedDisks<f64> {
    narrow(checked, Precision::DOUBLE, Workers::ONE)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn meeting_pairs_are_real_and_leave_disjoint_disks(disks in any_disks()) {
        let mut disks = list(disks);
        let pairs = meeting_pairs(disks.view());
        for &Meeting { loser, winner } in &pairs {
            prop_assert!(meet(&disks[loser], &disks[winner], 1.04));
        }
        disks.extract(&pairs.into_iter().map(|pair| pair.loser).collect::<Vec<_>>());
        for (index, a) in disks.iter().enumerate() {
            prop_assert!(disks[..index].iter().all(|b| !meet_in_print(a, b)));
        }
    }

    #[test]
    fn isolated_disks_are_found_in_any_order(disks in any_disks()) {
        let ball = |&(x, y, radius): &_| Ball { center: Complex64::new(x, y), radius };
        let balls: Vec<Ball<f64>> = disks.iter().map(ball).collect();
        for (index, is_alone) in isolated(&balls).into_iter().enumerate() {
            let meeting = balls.iter().filter(|other| !are_apart(&balls[index], other));
            prop_assert_eq!(is_alone, meeting.count() == 1);
        }
    }

    #[test]
    fn crossings_are_all_the_pairs_that_meet(many in any_disks(), few in any_disks()) {
        let (many, few) = (list(many), list(few));
        let found = crossings(many.view(), few.view());
        for (i, a) in many.iter().enumerate() {
            for (j, b) in few.iter().enumerate() {
                prop_assert_eq!(found.contains(&Crossing { many: i, few: j }), !are_apart(a.ball(), b.ball()));
            }
        }
    }
}

#[test]
fn disks_on_a_line_are_not_compared_in_pairs() {
    let line = |dx: f64, dy: f64| (1..10_000).map(f64::from).map(move |k| (k * dx, k * dy, 0.45));
    let arms = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(dx, dy)| line(dx, dy));
    let cross = arms.into_iter().flatten().chain([(0.0, 0.0, 0.0), (1e20, 0.0, 1e5)]);
    for disks in [list(line(1., 0.)), list(line(0., 1.)), list(line(1., 1.)), list(cross)] {
        let mut pairs = 0;
        geometry::for_each_group(disks.view(), &mut |group| pairs += group.len() * group.len());
        assert!(pairs < 20 * disks.len(), "{pairs}");
        assert!(meeting_pairs(disks.view()).is_empty());
    }
}

#[test]
fn narrowing_shares_disks_and_keeps_counts_and_symmetry() {
    let fine = vec![
        fine(1.0, 1e-20, 0.0),
        fine(1.0, -1e-20, 0.0),
        fine(2.0, 0.0, -1e-20),
        fine(3.0, 1e-20, 1.0),
        fine(3.0, 0.0, -1.0),
    ];
    let checked = pass(10, true, MixedDisks { plain: sorted([(3.0, 2.0, 1e-15)]), fine }).unwrap();
    assert_eq!(
        narrow::<_, DoubleDouble>(&checked, Precision::DOUBLE_DOUBLE, Workers::ONE).disks().len(),
        10
    );
    let narrowed = in_f64(&checked);
    let summary = |disk: &FoundDisk| (disk.ball().center.re, disk.ball().center.im, disk.count());
    let expected = [(1., 0., 2), (2., 0., 2), (3., -2., 1), (3., -1., 2), (3., 1., 2), (3., 2., 1)];
    assert_eq!(narrowed.disks().iter().map(summary).collect::<Vec<_>>(), expected);
    assert!(narrowed.disks().iter().all(|disk| (1e-20..1e-14).contains(&disk.ball().radius)));
    assert!(narrowed.certificate().is_some());
}

#[test]
fn only_finite_disks_in_order_count_as_sorted() {
    let ball = |x: f64, radius| Ball { center: Complex64::from(x), radius };
    let (low, high) = (ball(1.0, 0.1), ball(5.0, 0.2));
    assert!(Sorted::checked(vec![low, high]).is_some_and(|disks| disks.reach() > 0.2));
    assert!(Sorted::checked(vec![high, low]).is_none());
    for bad in
        [ball(f64::NAN, 0.1), ball(9.0, f64::NAN), ball(f64::INFINITY, 0.1), ball(9.0, 1e308)]
    {
        assert!(
            Sorted::new(vec![low, bad, high]).is_none() && Sorted::checked(vec![bad]).is_none()
        );
        assert_eq!(Sorted::of_finite(vec![high, bad, low]).len(), 2);
        assert_eq!(isolated(&[low, bad, high]), [false; 3]);
    }
}

#[test]
fn large_disks_cross_too() {
    assert_eq!(
        crossings(list([(0.0, 0.0, 100.0)]).view(), list([(150.0, 0.0, 100.0)]).view()),
        [Crossing { many: 0, few: 0 }]
    );
}

#[test]
fn a_disk_beyond_the_range_of_f64_is_kept_from_others_and_left_out() {
    let big = |exponent| BigFloat::from_parts(1.into(), exponent, 128);
    let huge = disk(Complex::new(big(0), BigFloat::from_f64(0.0, 128)), Wide::new(1.0, 2000));
    let checked =
        pass(1, false, MixedDisks { plain: Vec::new(), fine: vec![huge.clone()] }).unwrap();
    assert!(checked.certificate.is_some());
    assert!(in_f64(&checked).disks().is_empty() && in_f64(&checked).certificate().is_none());
    let far = disk(Complex::new(big(1500), BigFloat::from_f64(0.0, 128)), Wide::new(1.0, 1501));
    for disk in [huge, far] {
        let disks = MixedDisks { plain: sorted([(5.0, 1.0, 1e-15)]), fine: vec![disk] };
        assert_eq!(pass(2, false, disks).err(), Some(Rejection::Overlap));
    }
}

#[test]
fn the_real_roots_of_each_shared_disk_are_counted() {
    let pair = |k: i32| {
        [fine(k.into(), 0.0, 0.0), fine(k.into(), 1e-20, if k % 3 == 0 { 1e-20 } else { 0.0 })]
    };
    let checked =
        pass(16, true, MixedDisks { plain: Vec::new(), fine: (1..=7).flat_map(pair).collect() })
            .unwrap();
    assert!(
        matches!(in_f64(&checked).real_line(), RealLine::Known { counts } if *counts == [2, 2, 1, 2, 2, 1, 2])
    );
}

#[test]
fn a_cluster_on_the_axis_is_real_only_if_it_is_one_root() {
    let ball = Ball { center: Complex64::ONE, radius: 1e-9 };
    let line = |disk: ProvedDisk| {
        let disks = MixedDisks::<DoubleDouble> { plain: vec![disk.into()], fine: Vec::new() };
        in_f64(&pass(2, true, disks).unwrap()).real_line().clone()
    };
    assert!(matches!(line(ProvedDisk::new(ball, 2)), RealLine::Undecided { near: 1.0 }));
    assert!(
        matches!(line(ProvedDisk::about_one_root(ball, 2)), RealLine::Known { counts } if counts == [2])
    );
}

#[test]
fn strips_give_what_the_whole_gives_or_nothing() {
    let plain = sorted((0..40_000).map(|k| (f64::from(k), f64::from(k % 3), 1e-9)));
    let pairs = (0..40).flat_map(|k| {
        [0.0, 1e-20].map(|low| fine(1000.0 * f64::from(k) + 0.5, low, f64::from(k % 4)))
    });
    let checked =
        pass(66_666 + 140, true, MixedDisks { plain: plain.clone(), fine: pairs.collect() })
            .unwrap();
    let narrowed = in_f64(&checked);
    assert!(narrowed.certificate().is_some());
    assert_eq!(narrowed.disks().len(), 66_666 + 70);
    assert!(narrowed.disks().windows(2).all(|pair| order(&pair[0], &pair[1]).is_lt()));

    let whole =
        Strip::<f64> { plain: vec![Sorted::checked(&plain[..]).unwrap()], fine: Vec::new() };
    let with_radius = |radius| {
        let widened = |strip: Strip<_>| {
            let disks = strip.plain.iter().flat_map(|run| run.iter());
            Sorted::of_finite(disks.map(|old| disk(old.ball().center, radius)).collect())
        };
        whole.in_pieces(None, Workers::ONE, widened).map(|disks| disks.len())
    };
    assert_eq!((with_radius(0.4), with_radius(0.6)), (Some(40_000), None));
}

#[test]
fn a_merged_disk_holds_its_members_and_is_proved_only_if_they_are() {
    let symmetry = Symmetry::of(&Problem::unlimited(&of_degree(1)).unwrap());
    let chain = sorted([(0.0, 5.0, 1.0), (1.5, 5.0, 1.0), (3.0, 5.5, 1.0)]);
    // The last has to hold its mirror image too.
    for (members, symmetry) in [(chain, None), (sorted([(0.0, 0.5, 1.0)]), symmetry)] {
        let mut merged = merge_meeting(members.clone(), symmetry).into_inner();
        let Ball { center, radius } = *merged[0].ball();
        assert!(merged[0].is_proved() && merged[0].count() == members.len() as u64);
        assert!(balls(&members).iter().all(|it| (it.center - center).norm() + it.radius <= radius));
        merged.push(UnprovedDisk { ball: *members[0].ball(), count: 1 }.into());
        let merged = merge_meeting(merged, symmetry);
        assert!(merged.len() == 1 && !merged[0].is_proved());
    }
}
