//! The search for overlaps against all pairs, and the narrowing of a ledger.

use super::*;
use crate::certify::assemble::assemble;
use crate::certify::overlap::{conflicts, crossings, largest_reach};
use crate::certify::strips::Strip;
use crate::scalar::Wide;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn conflicts_are_real_and_leave_disjoint_disks(mut roots in any_disks()) {
        let pairs = conflicts(&roots);
        for &(loser, winner) in &pairs {
            prop_assert!(meet(&roots[loser], &roots[winner], 1.04));
        }
        overlap::extract(&mut roots, pairs.into_iter().map(|(loser, _)| loser));
        for (index, a) in roots.iter().enumerate() {
            prop_assert!(roots[..index].iter().all(|b| !meet(a, b, 1.02)));
        }
    }

    #[test]
    fn crossings_are_all_the_pairs_that_meet(many in any_disks(), few in any_disks()) {
        let found = crossings(&many, largest_reach(&many), &few);
        for (i, a) in many.iter().enumerate() {
            for (j, b) in few.iter().enumerate() {
                prop_assert_eq!(found.contains(&(i, j)), !are_apart(a, b));
            }
        }
    }
}

#[test]
fn disks_on_a_line_are_not_compared_in_pairs() {
    let line = |dx: f64, dy: f64| (1..10_000).map(f64::from).map(move |k| (k * dx, k * dy, 0.45));
    let arms = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(dx, dy)| line(dx, dy));
    let cross = arms.into_iter().flatten().chain([(0.0, 0.0, 0.0), (1e20, 0.0, 1e5)]);
    for roots in [sorted(line(1., 0.)), sorted(line(0., 1.)), sorted(line(1., 1.)), sorted(cross)] {
        let mut pairs = 0;
        overlap::for_each_cell(&roots, |cell| pairs += cell.len() * cell.len());
        assert!(pairs < 20 * roots.len(), "{pairs}");
        assert!(conflicts(&roots).is_empty());
    }
}

#[test]
fn narrowing_shares_disks_and_keeps_counts_and_symmetry() {
    let mut ledger = Ledger::new(true, 103, Workers::ONE);
    let disks = vec![
        fine(1.0, 1e-20, 0.0),
        fine(1.0, -1e-20, 0.0),
        fine(2.0, 0.0, -1e-20),
        fine(3.0, 1e-20, 1.0),
        fine(3.0, 0.0, -1.0),
        fine(3.0, 0.0, 2.0),
    ];
    // The plain disk holds a root that a fine one holds too.
    ledger.add(sorted([(3.0, 2.0, 1e-15)]), disks);
    assert_eq!((ledger.count(), assemble::<_, DoubleDouble>(&ledger, 103).len()), (10, 10));
    let narrow: Vec<Root> = assemble(&ledger, 53);
    let summary: Vec<_> = narrow.iter().map(|r| (r.value().re, r.value().im, r.count)).collect();
    let expected = [(1., 0., 2), (2., 0., 2), (3., -2., 1), (3., -1., 2), (3., 1., 2), (3., 2., 1)];
    assert_eq!(summary, expected);
    assert!(narrow.iter().all(|root| (1e-20..1e-14).contains(&root.radius())));
}

#[test]
fn large_disks_cross_too() {
    assert_eq!(
        crossings(&sorted([(0.0, 0.0, 100.0)]), 103.0, &sorted([(150.0, 0.0, 100.0)])),
        [(0, 0)]
    );
}

#[test]
fn a_disk_beyond_the_range_of_f64_is_kept_from_others_and_left_out() {
    let center = crate::ring::converted(&Complex64::ONE, 128);
    let huge: Root<BigFloat> = Root::simple(center, Wide::new(1.0, 2000));
    let mut ledger = Ledger::new(false, 128, Workers::ONE);
    ledger.add(Vec::new(), vec![huge.clone()]);
    assert!(assemble::<_, f64>(&ledger, 53).is_empty());
    let far = Root::simple(
        Complex::new(BigFloat::from_parts(1.into(), 1500, 128), BigFloat::from_f64(0.0, 128)),
        Wide::new(1.0, 1501),
    );
    for disk in [huge, far] {
        let mut ledger = Ledger::new(false, 128, Workers::ONE);
        ledger.add(sorted([(5.0, 1.0, 1e-15)]), vec![disk]);
        assert_eq!(ledger.count(), 1);
    }
}

#[test]
fn a_ledger_gives_up_all_its_disks() {
    let mut ledger = Ledger::new(true, 103, Workers::ONE);
    ledger.add(sorted([(2.0, 1.0, 0.1)]), vec![fine(5.0, 1e-20, 1.0)]);
    ledger.add(sorted([(1.0, 0.0, 0.1)]), Vec::new());
    assert_eq!((ledger.disks(), ledger.hulls().len()), (5, 3));
    let disks = ledger.into_disks();
    assert_eq!((disks.len(), &disks.plain), (3, &sorted([(1.0, 0.0, 0.1), (2.0, 1.0, 0.1)])));
}

#[test]
fn the_real_roots_of_each_shared_disk_are_counted() {
    let mut ledger = Ledger::new(true, 103, Workers::ONE);
    let pair = |k: i32| {
        [fine(k.into(), 0.0, 0.0), fine(k.into(), 1e-20, if k % 3 == 0 { 1e-20 } else { 0.0 })]
    };
    ledger.add(Vec::new(), (1..=7).flat_map(pair).collect());
    let line =
        crate::certify::real_line::real_line(&ledger, true, &assemble::<_, f64>(&ledger, 53));
    assert!(
        matches!(line, crate::answer::RealLine::Known { counts } if counts == [2, 2, 1, 2, 2, 1, 2])
    );
}

#[test]
fn strips_give_what_the_whole_gives_or_nothing() {
    let plain = sorted((0..40_000).map(|k| (f64::from(k), f64::from(k % 3), 1e-9)));
    let pairs = (0..40).flat_map(|k| {
        [0.0, 1e-20].map(|low| fine(1000.0 * f64::from(k) + 0.5, low, f64::from(k % 4)))
    });
    let mut ledger = Ledger::new(true, 103, Workers::ONE);
    ledger.add(plain.clone(), pairs.collect());
    let roots: Vec<Root> = assemble(&ledger, 53);
    assert_eq!(
        (roots.len(), roots.iter().map(Root::multiplicity).sum()),
        (66_666 + 70, ledger.count())
    );
    assert!(roots.windows(2).all(|pair| overlap::order(&pair[0], &pair[1]).is_lt()));

    let whole = Strip::<DoubleDouble> { plain: vec![&plain], fine: Vec::new() };
    let with_radius = |radius| {
        let widened = |strip: &Strip<_>| {
            strip.plain.concat().iter().map(|root| Root::simple(root.value(), radius)).collect()
        };
        whole.in_pieces::<f64>(false, Workers::ONE, widened).map(|roots| roots.len())
    };
    assert_eq!((with_radius(0.4), with_radius(0.6)), (Some(40_000), None));
}
