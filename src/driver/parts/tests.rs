//! Settled disks keep later ones out, whether or not their parts stay at hand.

use super::*;
use crate::arithmetic::{Backend, Ball, DoubleDouble};
use crate::proof::tests::{any_disks, balls, fine, sorted};
use crate::proof::{AsBall, FoundDisk, are_apart};
use crate::support::Disk;
use num_complex::Complex64;
use proptest::prelude::*;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Weak};

fn disk(k: u32, radius: f64) -> FoundDisk {
    crate::proof::tests::disk(Complex64::new((k % 20).into(), (k / 20).into()), radius)
}

#[test]
fn disks_that_meet_any_generation_are_dropped() {
    for capacity in [0, u64::MAX] {
        let frame = SumFrame::new(Disk::about_origin(30.0), false, Backend::Portable);
        let mut settled = SettledDisks::new(capacity);
        for generation in 0..2 {
            let disks: Vec<_> = (generation..300).step_by(3).map(|k| disk(k, 1e-9)).collect();
            let cells = cells_around(disks.iter().map(|disk| disk.ball().center).collect(), 3);
            let part = |cell| {
                let plain =
                    disks.iter().filter(|disk| cells.holds(cell, disk.ball())).copied().collect();
                let (disks, summary) =
                    Part::merge(MixedDisks { plain, fine: Vec::new() }, None, frame);
                Part { summary, loader: Box::new(Arc::new(disks)) }
            };
            let parts = (0..8).map(part).collect();
            settled.push(cells, parts, frame);
        }
        assert_eq!(settled.root_count(), 200);
        for (first, kept) in [(0, 100), (1, 200), (2, 301)] {
            let plain = (0..300).map(|k| disk(k, 0.7)).chain([disk(0, f64::MAX)]).collect();
            let mut disks = MixedDisks::<DoubleDouble> { plain, fine: Vec::new() };
            settled.drop_known(&mut disks, first).unwrap();
            assert_eq!(disks.len(), kept);
        }
    }
}

/// An empty part, which counts how often it is read and knows whether it is still open.
#[derive(Default)]
struct Watched {
    loads: AtomicUsize,
    disks: Mutex<Weak<MixedDisks>>,
}

impl part::PartLoader for Arc<Watched> {
    fn load(&self) -> Result<Arc<MixedDisks>, Halt> {
        let disks = Arc::default();
        self.loads.fetch_add(1, Relaxed);
        *self.disks.lock().unwrap() = Arc::downgrade(&disks);
        Ok(disks)
    }
}

/// Twenty parts, of which a thread can keep four.
fn watched_cache() -> (Cache, Vec<Arc<Watched>>) {
    let frame = SumFrame::new(Disk::about_origin(30.0), false, Backend::Portable);
    let summary =
        part::Summary { plain: 10_000, ..Part::merge(MixedDisks::default(), None, frame).1 };
    let watched: Vec<Arc<Watched>> = (0..20).map(|_| Arc::default()).collect();
    let part =
        |loader: &Arc<Watched>| Part { summary: summary.clone(), loader: Box::new(loader.clone()) };
    let mut cache = Cache::new(45_000 * cache::BYTES_PER_DISK);
    cache.extend(watched.iter().map(part).collect());
    (cache, watched)
}

fn visit(cache: &Cache, parts: Range<usize>) {
    cache.visit(&parts.map(|part| (part, 0)).collect::<Vec<_>>(), &mut |_, _| {}).unwrap();
}

#[test]
fn each_thread_keeps_its_own_share_of_parts() {
    let (cache, watched) = watched_cache();
    (0..10).for_each(|part| visit(&cache, part..part + 1));
    std::thread::scope(|scope| {
        scope.spawn(|| (10..20).for_each(|part| visit(&cache, part..part + 1)));
    });
    let is_open = |&part: &usize| watched[part].disks.lock().unwrap().strong_count() > 0;
    assert_eq!((0..20).filter(is_open).collect::<Vec<_>>(), [6, 7, 8, 9, 16, 17, 18, 19]);
}

#[test]
fn a_visit_to_one_part_too_many_reads_few_again() {
    let (cache, watched) = watched_cache();
    (0..10).for_each(|_| visit(&cache, 0..5));
    let loads: usize = watched.iter().map(|part| part.loads.load(Relaxed)).sum();
    // Closing the part that was used longest ago would take 50.
    assert!(loads <= 5 + 9 * 2, "{loads}");
}

proptest! {
    #![proptest_config(crate::arithmetic::scalar::tests::seeded(100))]

    #[test]
    fn a_disk_is_clear_of_obstacles_if_it_meets_none(obstacles in any_disks(), disks in any_disks(), is_large: bool) {
        let scale = if is_large { 1e4 } else { 1.0 };
        let scaled = |disks: &[(f64, f64, f64)]| balls(&sorted(disks.iter().map(|(x, y, r)| (x * scale, y * scale, r * scale))));
        let hulls = scaled(&obstacles[..obstacles.len().min(60)]);
        let obstacles = Obstacles::new(hulls.clone());
        for ball in &scaled(&disks) {
            prop_assert_eq!(obstacles.are_clear_of(ball), hulls.iter().all(|hull| are_apart(ball, hull)));
        }
    }
}

#[test]
fn what_is_too_large_to_compare_is_in_the_way() {
    let ball = |x, radius| Ball { center: Complex64::new(x, 0.0), radius };
    assert!(is_tame(&ball(1e300, 1e300)));
    for wild in [ball(0.0, 1e308), ball(1e308, 0.0), ball(0.0, f64::INFINITY), ball(f64::NAN, 1.0)]
    {
        assert!(!is_tame(&wild) && !Obstacles::new(vec![wild]).are_clear_of(&ball(1.0, 0.1)));
    }
}

#[test]
fn fine_disks_are_told_apart_from_fine_ones_only() {
    let known =
        MixedDisks { plain: sorted([(1.0, 1.0, 1e-15)]), fine: vec![fine(2.0, 1e-20, 1.0)] };
    let new = MixedDisks {
        plain: sorted([(1.0, 1.0, 1e-15), (2.0, 1.0, 1e-15), (3.0, 1.0, 1e-15)]),
        fine: vec![fine(1.0, 1e-20, 1.0), fine(2.0, 1e-20, 1.0), fine(2.0, 0.0, 1.0)],
    };
    let (hulls, plain) =
        (Sorted::of_finite(Placed::all(new.hulls())), Sorted::of_finite(known.plain));
    let mut places = meeting(&new, &hulls, plain.view(), &known.fine);
    places.sort_unstable();
    assert_eq!(places, [0, 1, 3, 4]);
}
