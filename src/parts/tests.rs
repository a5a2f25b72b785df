//! Settled disks keep later ones out, whether or not their parts stay at hand.

use super::*;
use crate::answer::{Disk, Root};
use crate::scalar::{Backend, DoubleDouble};
use num_complex::Complex64;
use std::sync::Arc;

fn disk(k: u32, radius: f64) -> Root {
    Root::simple(Complex64::new((k % 20).into(), (k / 20).into()), radius)
}

#[test]
fn disks_that_meet_any_layer_are_dropped() {
    for capacity in [0, u64::MAX] {
        let frame = Frame::new(Disk::about_origin(30.0), false, Backend::Portable);
        let mut bulk = Bulk::new(frame, capacity);
        for layer in 0..2 {
            let disks: Vec<_> = (layer..300).step_by(3).map(|k| disk(k, 1e-9)).collect();
            let partition = Partition::around(disks.iter().map(Root::value).collect(), 3);
            let part = |cell| {
                let plain =
                    disks.iter().filter(|disk| partition.holds(cell, disk)).copied().collect();
                let (disks, summary) = Part::merge(Disks { plain, fine: Vec::new() }, frame);
                Part { summary, source: Box::new(Arc::new(disks)) }
            };
            let parts = (0..8).map(part).collect();
            bulk.push(partition, parts);
        }
        assert_eq!(bulk.count(), 200);
        for (first, kept) in [(0, 100), (1, 200), (2, 301)] {
            let plain = (0..300).map(|k| disk(k, 0.7)).chain([disk(0, f64::MAX)]).collect();
            let mut disks = Disks::<DoubleDouble> { plain, fine: Vec::new() };
            bulk.drop_known(&mut disks, first).unwrap();
            assert_eq!(disks.len(), kept);
        }
    }
}
