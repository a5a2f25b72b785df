//! Cells against all pairs.

use super::*;
use crate::driver::parts::cells_around;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_disk_in_a_cell_meets_only_disks_near_that_cell(sample in any_disks(), disks in any_disks()) {
        let cells = cells_around(sample.iter().map(|&(x, y, _)| Complex64::new(x, y)).collect(), 4);
        prop_assert_eq!(cells.count(), 16);
        let (disks, mut placed) = (sorted(disks), 0);
        for (index, a) in disks.iter().enumerate() {
            let holders: Vec<_> = (0..16).filter(|&cell| cells.holds(cell, a.ball())).collect();
            prop_assert_eq!(&holders, &Vec::from_iter(cells.cell_of(a.ball(), index % 16)));
            let Some(&cell) = holders.first() else { continue };
            placed += 1;
            for b in disks.iter().filter(|b| meet_in_print(a, b)) {
                let mut near = Vec::new();
                cells.for_each_near(b.ball(), &mut |cell| near.push(cell));
                prop_assert!(near.contains(&cell) && cells.cell_of(b.ball(), 0).is_none_or(|own| own == cell));
            }
        }
        prop_assert!(placed + 5 >= disks.len() / 2);
    }

    #[test]
    fn no_cuts_make_cells_that_meet(
        cuts in prop::collection::vec((0..2usize, prop_oneof![9 => -1.0..1.0, 1 => Just(f64::NAN)]), 7),
        disks in any_disks(),
    ) {
        let cells = Cells::new(cuts.into_iter().map(|(axis, place)| Cut { axis, place }).collect());
        for disk in sorted(disks) {
            prop_assert!((0..8).filter(|&cell| cells.holds(cell, disk.ball())).count() <= 1);
        }
    }
}
