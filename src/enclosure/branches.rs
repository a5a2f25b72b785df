//! Branches of log p on disks, in a precision that is chosen at run time.

use super::program::Branch;
use super::{Problem, Tier};
use crate::arithmetic::{Ball, BigFloat, DoubleDouble, Multiple, Precision, Radius, Size, Wide};
use crate::support::{Error, Halt};

/// The order of the Taylor form. It stays tight near roots of up to this multiplicity.
const TAYLOR_ORDER: usize = 8;
/// A value whose ball is below this share of it has enough precision for the balls around its point.
const CLEAR: f64 = 0.05;

impl Problem<'_> {
    /// The branch on a disk, where a ball counts as narrow below that `share` of its center.
    pub fn branch_on(
        &self,
        disk: &Ball<BigFloat>,
        precision: Precision,
        share: f64,
    ) -> Result<Branch, Halt> {
        let program = self.program().ok_or(Error::FormulaTooLarge)?;
        self.meter.spend(self.costs().branch(precision))?;
        self.meter.charge(1)?;
        Ok(match precision {
            Precision::DOUBLE => program.branch_on(disk.converted::<f64>(precision), share),
            Precision::DOUBLE_DOUBLE => {
                program.branch_on(disk.converted::<DoubleDouble>(precision), share)
            }
            _ => program.branch_on(disk.converted::<Multiple>(precision), share),
        })
    }

    /// Whether rounding errors leave the logarithm of p at a point well defined.
    pub fn is_clear_at(&self, point: &Ball<BigFloat>, precision: Precision) -> Result<bool, Halt> {
        Ok(self.branch_on(point, precision, CLEAR)?.is_known())
    }

    /// Tries the Taylor form of p on the disk of a branch. It is far tighter than plain balls where terms cancel.
    pub fn tighten(
        &self,
        branch: &mut Branch,
        disk: &Ball<BigFloat>,
        precision: Precision,
    ) -> Result<(), Halt> {
        match precision {
            Precision::DOUBLE => self.tighten_in::<f64>(branch, disk.converted(precision)),
            Precision::DOUBLE_DOUBLE => {
                self.tighten_in::<DoubleDouble>(branch, disk.converted(precision))
            }
            _ => self.tighten_in::<Multiple>(branch, disk.converted(precision)),
        }
    }

    /// The last term of Taylor's formula is a mean of its values on the disk.
    fn tighten_in<T: Tier>(&self, branch: &mut Branch, disk: Ball<T>) -> Result<(), Halt> {
        let radius: Wide = disk.radius.into();
        let at_center = self.taylor(Ball::point(disk.center.clone()), TAYLOR_ORDER - 1)?;
        let Some((low, top)) = at_center.zip(self.taylor(disk, TAYLOR_ORDER)?) else {
            return Ok(());
        };
        let sizes: Vec<_> = low.moduli_above().skip(1).chain(top.moduli_above().last()).collect();
        let change = sizes.iter().rev().fold(Wide::from(0.0), |sum, &size| (sum + size) * radius);
        let Ball { center, radius: error } = low.terms[0].clone();
        let radius = T::Size::from_wide((change + error.into()).rounded_up()) + center.re.grain();
        branch.tighten(&Ball { center, radius });
        Ok(())
    }
}
