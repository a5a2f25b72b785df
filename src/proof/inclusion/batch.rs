//! Complete answers for small polynomials, alone or many at once: Rouché's test at each point, and the gate for each.

use super::rouche::attempt;
use crate::arithmetic::{Ball, ComplexOps, power_of_two};
use crate::enclosure::{RowBlock, ShortList, StepBounds};
use crate::proof::gate::pass_list;
use crate::proof::narrowing::unfold;
use crate::proof::{AsBall, Certificate, Findings, FoundDisk, NarrowedDisks, Symmetry};
use crate::support::Halt;
use num_complex::Complex64;

/// A root is tested on a disk of this fraction of its size. That admits radii up to 2e-10, and p′ barely varies.
const TEST_RADIUS: f64 = power_of_two(-30);
/// The same for a second try, whose points are good to their last bits. The ball of p′ widens with the cancellation.
const FINE_TEST_RADIUS: f64 = power_of_two(-46);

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

/// For each row of a block in turn, what the test has made of each of its points.
pub struct RowDisks<'a> {
    block: &'a RowBlock,
    disks: Vec<Option<FoundDisk>>,
}

fn tested(
    source: &dyn StepBounds<f64>,
    points: &[Complex64],
    fraction: f64,
) -> Result<Vec<Option<FoundDisk>>, Halt> {
    let radii: Vec<_> = points.iter().map(|z| z.taxicab() * fraction).collect();
    Ok(attempt(source, points, &radii)?.into_iter().map(|disk| disk.map(Into::into)).collect())
}

impl<'a> RowDisks<'a> {
    pub fn new(block: &'a RowBlock, points: &[Complex64]) -> Result<Self, Halt> {
        Ok(Self { block, disks: tested(block, points, TEST_RADIUS)? })
    }

    /// The rows in which a point has no disk that is good enough.
    pub fn weak_rows(&self, is_good: impl Fn(&Ball<f64>) -> bool) -> Vec<usize> {
        let is_strong = |disks: &[Option<FoundDisk>]| {
            disks.iter().all(|disk| disk.as_ref().is_some_and(|disk| is_good(disk.ball())))
        };
        let rows = self.disks.chunks_exact(self.block.degree()).enumerate();
        rows.filter(|(_, disks)| !is_strong(disks)).map(|(row, _)| row).collect()
    }

    /// Tests some rows again in double-double, at the points that `search` gives for them.
    pub fn retry(
        &mut self,
        rows: &[usize],
        search: impl FnOnce(&RowBlock) -> Vec<Complex64>,
    ) -> Result<(), Halt> {
        let (block, degree) = (self.block.fine(rows), self.block.degree());
        let disks = tested(&block, &search(&block), FINE_TEST_RADIUS)?;
        for (row, disks) in rows.iter().zip(disks.chunks_exact(degree)) {
            self.disks[row * degree..][..degree].copy_from_slice(disks);
        }
        Ok(())
    }

    /// Calls `take` for each row in turn, with its answer if its disks make one.
    pub fn certify(
        &self,
        take: &mut dyn FnMut(Option<CertifiedRow>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (block, mut disks) = (self.block, Vec::new());
        for (row, proved) in self.disks.chunks_exact(block.degree()).enumerate() {
            let symmetry = Symmetry::of_row(block, row);
            disks.clear();
            disks.extend(proved.iter().flatten());
            let is_proved = certified(&mut disks, symmetry, block.degree()).is_some();
            take(is_proved.then_some(CertifiedRow { disks: &disks, symmetry }))?;
        }
        Ok(())
    }
}

/// Passes disks about one root each through the gate. If they are all, they are sorted, with their mirror images.
#[inline]
fn certified(
    disks: &mut Vec<FoundDisk>,
    symmetry: Option<Symmetry>,
    degree: usize,
) -> Option<Certificate> {
    disks.retain(|disk| symmetry.is_none() || disk.ball().center.im >= 0.0);
    let certificate =
        pass_list(disks, symmetry, degree as u64).ok()?.filter(Certificate::is_proof)?;
    if let Some(mirror) = symmetry {
        disks.iter_mut().for_each(|disk| disk.set_count(disk.count_with(symmetry)));
        unfold(disks, mirror);
    }
    Some(certificate)
}

/// The whole answer for a short list, if each of its roots is simple and has a point near it.
pub fn prove_short_list(list: &ShortList, points: &[Complex64]) -> Option<NarrowedDisks<f64>> {
    let mut disks = tested(list, points, TEST_RADIUS).ok()?.into_iter().collect::<Option<_>>()?;
    let symmetry = Symmetry::of_short_list(list);
    let certificate = certified(&mut disks, symmetry, list.degree())?;
    Some(Findings::of_simple_roots(disks, certificate, symmetry))
}
