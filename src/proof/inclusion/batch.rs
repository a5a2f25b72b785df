//! Complete answers for many small polynomials at once: Rouché's test at each point, and the gate for each row.

use super::rouche::attempt;
use crate::arithmetic::{ComplexOps, power_of_two};
use crate::enclosure::RowBlock;
use crate::proof::gate::pass_list;
use crate::proof::narrowing::unfold;
use crate::proof::{AsBall, FoundDisk, Symmetry};
use crate::support::Halt;
use num_complex::Complex64;

/// A root is tested on a disk of this fraction of its size. That admits radii up to 2e-10, and p′ barely varies.
const TEST_RADIUS: f64 = power_of_two(-30);

/// Sorted disks that the gate has found to hold all roots of a row, one in each. With a symmetry, the roots
/// in the disks on the real axis are real, and no others are.
pub struct CertifiedRow<'a> {
    disks: &'a [FoundDisk],
    symmetry: Option<Symmetry>,
}

impl CertifiedRow<'_> {
    pub fn disks(&self) -> &[FoundDisk] {
        self.disks
    }

    pub fn is_real(&self) -> bool {
        self.symmetry.is_some()
    }
}

/// Calls `take` for each row in turn, with its answer if its points lead to one.
pub fn prove_rows(
    block: &RowBlock,
    points: &[Complex64],
    take: &mut dyn FnMut(Option<CertifiedRow>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let radii: Vec<_> = points.iter().map(|z| z.taxicab() * TEST_RADIUS).collect();
    let (mut proved, mut disks) = (attempt(block, points, &radii)?, Vec::new());
    for (row, proved) in proved.chunks_exact_mut(block.degree()).enumerate() {
        let symmetry = Symmetry::of_row(block, row);
        disks.clear();
        disks.extend(proved.iter_mut().filter_map(Option::take).map(FoundDisk::from));
        disks.retain(|disk| symmetry.is_none() || disk.ball().center.im >= 0.0);
        let certificate = pass_list(&mut disks, symmetry, block.degree() as u64);
        let is_proved = certificate.is_ok_and(|found| found.is_some_and(|it| it.is_proof()));
        if is_proved && let Some(mirror) = symmetry {
            disks.iter_mut().for_each(|disk| disk.set_count(disk.count_with(symmetry)));
            unfold(&mut disks, mirror);
        }
        take(is_proved.then_some(CertifiedRow { disks: &disks, symmetry }))?;
    }
    Ok(())
}
