//! The nodes of Gauss–Legendre quadrature to 30 digits, from the three-term recurrence.

use allroots::{Disk, DoubleDouble, Formula, Ring, Solver};

/// n!·P_n. A constant such as (2k + 1)/(k + 1) would be rounded, and the proof would be about a
/// slightly different polynomial. With the factorial all constants are integers.
struct Legendre(u32);

impl Formula for Legendre {
    fn degree(&self) -> u64 {
        self.0.into()
    }

    fn root_disk(&self) -> Disk {
        Disk::about_origin(1.0)
    }

    fn evaluate<R: Ring>(&self, x: R) -> R {
        let step = |(last, current): (R, R), k: f64| {
            (current, current * x * (2.0 * k + 1.0) - last * (k * k))
        };
        (1..self.0).map(f64::from).fold((x.constant(1.0), x), step).1
    }
}

fn main() -> Result<(), allroots::Error> {
    let solver = Solver::new().scalar::<DoubleDouble>().digits(30);
    let nodes = solver.solve(&Legendre(64))?.real_roots()?;
    for node in &nodes[60..] {
        println!("{:.30}", node.value().re);
    }

    // The squares of the nodes add up to n(n − 1)/(2n − 1).
    let sum: DoubleDouble = nodes.iter().map(|node| node.value().re * node.value().re).sum();
    assert!((sum * DoubleDouble::from(127.0) - DoubleDouble::from(4032.0)).abs().high() < 1e-25);
    Ok(())
}
