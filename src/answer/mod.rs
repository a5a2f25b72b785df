//! Trusted: what the caller gets, and its decimal text.

mod batch;
mod coefficients;
mod counting;
mod decimal_rows;
mod goal;
mod incomplete;
mod npy_header;
mod orbit;
mod region;
mod report;
mod root;
mod roots;
#[cfg(feature = "serde")]
mod serialization;
mod step_report;
mod table;
mod verification;

pub use batch::{Batch, BlockAnswers, RowRoots};
pub use coefficients::coefficients_of;
#[cfg(feature = "store")]
pub use decimal_rows::{
    CSV_HEADER, CSV_LABELS, JSON_END, json_labels, json_start, push_disk, write_rows,
};
pub use decimal_rows::{Scope, write_csv, write_csv_with, write_json};
pub use goal::{Goal, checked_interval};
pub use npy_header::{MAGIC, header};
pub use orbit::{Orbit, Outcome};
pub use region::Region;
pub use report::{Phase, Report};
pub use root::Root;
pub use roots::Roots;
pub use step_report::StepReport;
pub use table::{Others, write_table};
pub use verification::Verification;

pub use crate::proof::{BigCount, Count, Mismatch};
