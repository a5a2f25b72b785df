//! Shows that clusters are multiple roots, without the coefficients of the polynomial.

use super::run::Run;
use crate::arithmetic::ComplexOps;
use crate::enclosure::{Factor, Tier};
use crate::proof::AsBall;
use crate::search::{multiple_root_near, rational_polynomial};
use crate::support::Halt;
use std::collections::BTreeMap;

impl<W: Tier> Run<'_, W> {
    /// The repeated factors that the clusters suggest, and that are proved with so much `work` for each.
    pub(super) fn small_factors(&self, work: u64) -> Result<Vec<Factor<'static>>, Halt> {
        let (problem, pending) = (self.problem, &self.found.pending);
        // For each count, the root of each cluster with its mirror image.
        let mut groups = BTreeMap::<u64, Vec<Vec<_>>>::new();
        for disk in pending.fine().iter().filter(|disk| disk.is_cluster()) {
            let root = multiple_root_near(problem, &disk.ball().center, disk.count())?;
            let image =
                (disk.count_with(pending.symmetry()) > disk.count()).then(|| root.mirrored());
            groups.entry(disk.count()).or_default().push(image.into_iter().chain([root]).collect());
        }
        let proved = |roots: &[_], power| -> Result<_, Halt> {
            let Some(base) = rational_polynomial(roots, &problem.meter)? else { return Ok(None) };
            Ok(problem.meter.within(work, || problem.proved_factor(&base, power))?.flatten())
        };
        let mut factors = Vec::new();
        for (power, clusters) in groups {
            match proved(&clusters.concat(), power)? {
                Some(factor) => factors.push(factor),
                // Some of them are distinct roots, or need a square root or π.
                None if clusters.len() > 1 => {
                    for roots in clusters {
                        factors.extend(proved(&roots, power)?);
                    }
                }
                None => {}
            }
        }
        Ok(factors)
    }
}
