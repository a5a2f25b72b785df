//! The periodic points of the cubic z³ + az + b, and those among them that attract.

use allroots::{Complex64, Disk, Formula, Ring, find_all_roots};

struct CubicCycles {
    a: Complex64,
    b: Complex64,
    period: u32,
}

impl CubicCycles {
    fn map<R: Ring>(&self, z: R) -> R {
        z * (z.square() + self.a) + self.b
    }
}

impl Formula for CubicCycles {
    fn degree(&self) -> u64 {
        3u64.pow(self.period)
    }

    fn root_disk(&self) -> Disk {
        // Beyond this radius each step moves a point farther out.
        Disk::about_origin((1.0 + self.a.norm() + self.b.norm()).sqrt())
    }

    fn evaluate<R: Ring>(&self, z: R) -> R {
        (0..self.period).fold(z, |w, _| self.map(w)) - z
    }
}

fn main() -> Result<(), allroots::Error> {
    let p = CubicCycles { a: Complex64::new(0.3, 0.4), b: Complex64::new(0.1, 0.0), period: 8 };
    let roots = find_all_roots(&p)?;

    // `Complex64` is a ring too, so the same map serves for plain numbers.
    let multiplier = |z: Complex64| {
        let orbit = std::iter::successors(Some(z), |&z| Some(p.map(z)));
        orbit.take(p.period as usize).map(|z| 3.0 * z * z + p.a).product::<Complex64>()
    };
    let attracting = roots.iter().filter(|root| multiplier(root.value()).norm() < 1.0).count();
    println!("{} periodic points, {attracting} of them attracting", roots.len());
    assert_eq!((roots.len(), attracting), (6561, 1));
    Ok(())
}
