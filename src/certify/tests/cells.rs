//! Cells, obstacles and known disks, against all pairs.

use super::*;
use crate::certify::{Disks, Obstacles, Partition, is_tame, largest_reach};

fn scaled(disks: &[Root], scale: f64) -> Vec<Root> {
    disks.iter().map(|disk| Root::simple(disk.value() * scale, disk.radius() * scale)).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_disk_in_a_cell_meets_only_disks_near_that_cell(sample in any_disks(), disks in any_disks()) {
        let partition = Partition::around(sample.iter().map(Root::value).collect(), 4);
        prop_assert_eq!(partition.cells(), 16);
        let mut placed = 0;
        for (index, a) in disks.iter().enumerate() {
            let holders: Vec<_> = (0..16).filter(|&cell| partition.holds(cell, a)).collect();
            prop_assert_eq!(&holders, &Vec::from_iter(partition.cell_of(a, index % 16)));
            let Some(&cell) = holders.first() else { continue };
            placed += 1;
            for b in disks.iter().filter(|b| meet(a, b, 1.02)) {
                let mut near = Vec::new();
                partition.for_each_near(b, &mut |cell| near.push(cell));
                prop_assert!(near.contains(&cell) && partition.cell_of(b, 0).is_none_or(|own| own == cell));
            }
        }
        prop_assert!(placed + 5 >= disks.len() / 2);
    }

    #[test]
    fn a_disk_is_clear_of_obstacles_if_it_meets_none(obstacles in any_disks(), disks in any_disks(), is_large: bool) {
        let scale = if is_large { 1e4 } else { 1.0 };
        let (hulls, disks) = (scaled(&obstacles[..obstacles.len().min(60)], scale), scaled(&disks, scale));
        let obstacles = Obstacles::new(hulls.clone());
        for disk in &disks {
            prop_assert_eq!(obstacles.are_clear_of(disk), hulls.iter().all(|hull| are_apart(disk, hull)));
        }
    }
}

#[test]
fn what_is_too_large_to_compare_is_in_the_way() {
    let disk = |x, radius| Root::simple(Complex64::new(x, 0.0), radius);
    assert!(is_tame(&disk(1e300, 1e300)));
    for wild in [disk(0.0, 1e308), disk(1e308, 0.0), disk(0.0, f64::INFINITY), disk(f64::NAN, 1.0)]
    {
        assert!(!is_tame(&wild) && !Obstacles::new(vec![wild]).are_clear_of(&disk(1.0, 0.1)));
    }
}

#[test]
fn fine_disks_are_told_apart_from_fine_ones_only() {
    let known = Disks { plain: sorted([(1.0, 1.0, 1e-15)]), fine: vec![fine(2.0, 1e-20, 1.0)] };
    let plain = sorted([(1.0, -1.0, 1e-15), (2.0, 1.0, 1e-15), (3.0, -1.0, 1e-15)]);
    let mut new = Disks {
        plain,
        fine: vec![fine(1.0, 1e-20, 1.0), fine(2.0, 1e-20, -1.0), fine(2.0, 0.0, 1.0)],
    };
    new.fold();
    new.remove(&new.meeting(&new.hulls(), &known, largest_reach(&known.plain)));
    assert_eq!(
        (new.len(), new.plain, new.fine),
        (2, sorted([(3.0, 1.0, 1e-15)]), vec![fine(2.0, 0.0, 1.0)])
    );
}
