//! A receipt is the result of a job, in the directory of work. It lets a later run skip that job.

use super::team::to_bytes;
use crate::proof::checksum;
use crate::store::format::folder::{Drafts, Folder, WORK};
use crate::support::StoreError;
use serde::Serialize;
use serde::de::DeserializeOwned;
use twox_hash::{XxHash3_64, XxHash3_128};

/// Names a result by all that it depends on.
pub fn key_of(inputs: &impl Serialize) -> String {
    format!("{:024x}", XxHash3_128::oneshot(&to_bytes(inputs)) >> 32)
}

impl Folder {
    /// Commits `drafts`, and after them a receipt. Its
    /// checksum covers its name, so it cannot pass for the result of another job.
    pub fn record(
        &self,
        name: &str,
        value: &impl Serialize,
        mut drafts: Drafts,
    ) -> Result<(), StoreError> {
        let mut bytes = to_bytes(value);
        bytes.extend(seal(name, &bytes));
        drafts.push((self.draft(&bytes)?, format!("{WORK}/{name}")));
        self.commit(drafts)
    }

    /// The value in a receipt, unless that is missing or damaged.
    pub fn recall<V: DeserializeOwned>(&self, name: &str) -> Result<Option<V>, StoreError> {
        let bytes = self.read(&format!("{WORK}/{name}"))?.unwrap_or_default();
        let intact = bytes.split_last_chunk().filter(|(value, sum)| seal(name, value) == **sum);
        Ok(intact.and_then(|(value, _)| postcard::from_bytes(value).ok()))
    }
}

fn seal(name: &str, bytes: &[u8]) -> [u8; 8] {
    XxHash3_64::oneshot_with_seed(checksum(name.as_bytes()), bytes).to_le_bytes()
}
