//! Misiurewicz points: the parameters c for which 0 lands on a cycle of z² + c.

use allroots::{Complex64, Disk, Formula, Ring, find_all_roots};

/// With z₀ = 0, z_(k+n) − z_k is (z_(k+n−1) − z_(k−1))·(z_(k+n−1) + z_(k−1)). The first factor has the
/// smaller preperiods, so this is the second. Some centers of periods that divide n remain.
struct Misiurewicz {
    preperiod: u32,
    period: u32,
}

impl Formula for Misiurewicz {
    fn degree(&self) -> u64 {
        1 << (self.preperiod + self.period - 2)
    }

    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }

    fn evaluate<R: Ring>(&self, c: R) -> R {
        let iterate = |z: R, steps: u32| (0..steps).fold(z, |z, _| z.square() + c);
        let early = iterate(c.constant(0.0), self.preperiod - 1);
        iterate(early, self.period) + early
    }
}

fn main() -> Result<(), allroots::Error> {
    let roots = find_all_roots(&Misiurewicz { preperiod: 2, period: 12 })?;
    println!("{} points, {} of them real", roots.len(), roots.real_roots()?.len());

    // For c = i the orbit is 0, i, −1 + i, −i, −1 + i, and so on.
    assert!(roots.iter().any(|root| (root.value() - Complex64::I).norm() <= root.radius()));
    Ok(())
}
