//! Settled disks keep later ones out, whether or not their parts stay at hand.

use super::*;
use crate::answer::{Disk, Root};
use crate::scalar::{Backend, DoubleDouble};
use num_complex::Complex64;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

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

/// An empty part, which counts how often it is read and knows whether it is still open.
#[derive(Default)]
struct Watched {
    loads: AtomicUsize,
    disks: Mutex<Weak<Disks>>,
}

impl part::Source for Arc<Watched> {
    fn load(&self) -> Result<Arc<Disks>, StopReason> {
        let disks = Arc::default();
        self.loads.fetch_add(1, Relaxed);
        *self.disks.lock().unwrap() = Arc::downgrade(&disks);
        Ok(disks)
    }
}

/// Twenty parts, of which a thread can keep four.
fn watched_cache() -> (Cache, Vec<Arc<Watched>>) {
    let frame = Frame::new(Disk::about_origin(30.0), false, Backend::Portable);
    let summary = part::Summary { plain: 10_000, ..Part::merge(Disks::default(), frame).1 };
    let watched: Vec<Arc<Watched>> = (0..20).map(|_| Arc::default()).collect();
    let part =
        |source: &Arc<Watched>| Part { summary: summary.clone(), source: Box::new(source.clone()) };
    let mut cache = Cache::new(45_000 * cache::BYTES_PER_DISK);
    cache.extend(watched.iter().map(part).collect());
    (cache, watched)
}

fn visit(cache: &Cache, parts: Range<usize>) {
    cache.visit(&parts.map(|part| (part, 0)).collect::<Vec<_>>(), |_, _| {}).unwrap();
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
