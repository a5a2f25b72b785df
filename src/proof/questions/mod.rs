//! What follows from a proved answer: counts in a region, exact types, the verdict on another list of roots,
//! and disks for uncertain coefficients.

mod count;
mod cycles;
mod difference;
mod exclusion;
mod matching;
mod pairing;
mod selection;
#[cfg(feature = "store")]
mod tiling;
mod uncertain;
mod values;
mod zone;

pub use count::{Count, Located, OnBoundary, Sides, SymmetricPart};
pub use difference::{center_period, lower_periods};
pub use exclusion::has_no_root_in;
pub use matching::{Comparison, Mismatch};
#[cfg(feature = "store")]
pub use tiling::{Choice, TileTally, Tiling, TilingCertificate};
pub use uncertain::{FACTOR_WORK, Uncertain, UncertainDisk};
pub use values::value_on;
pub use zone::{BigCount, Zone};
