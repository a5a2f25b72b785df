//! The two JSON files of a store: whose roots it is for, and where they are.

use super::chunk::Chunk;
use super::folder::{CHUNKS, Folder, LOCK, SCRATCH, WORK, names_in};
use crate::enclosure::Problem;
use crate::proof::{
    Certificate, Confirmation, Identity, TileTally, TilingCertificate, checksum, is_degree_bound,
};
use crate::support::StoreError;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::fmt;

const FORMAT: &str = "allroots-store";
/// The version of the manifest, the index and the chunks.
const VERSION: u64 = 1;
/// That of a store for a window, which a reader of the first version would take for all roots.
const WINDOW_VERSION: u64 = 2;

pub const MANIFEST: &str = "manifest.json";
pub const INDEX: &str = "index.json";

/// The manifest stands twice, since nothing could be computed again without it.
fn manifest_names() -> [String; 2] {
    [MANIFEST.into(), format!("{WORK}/{MANIFEST}")]
}

/// What a store is for. A run that differs in any of this but the seal is refused.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub degree: u64,
    /// A short name of the polynomial, however it is written. Others can have it too, so it only serves to refuse.
    pub fingerprint: String,
    pub seal: Seal,
    /// The points at which an evaluator that is no formula was fingerprinted.
    pub probes: Vec<[f64; 2]>,
    /// Whether the disks below the real axis are left out, as mirror images of those above it.
    pub mirrored: bool,
    /// Whether the evaluator bounds every rounding error. Only the index says that the store is proved.
    pub rigorous: bool,
    /// The digits that every disk has; 0 if none were required.
    pub digits: u32,
    /// The bits in which every root is refined.
    pub bits: u32,
    pub isolate: bool,
    /// The exact window, if the store is for one.
    #[serde(default)]
    pub window: Option<String>,
}

/// The [`Identity`] for which all disks in the store are proved, if there is one. It is a number and a text.
///
/// Releases up to 0.2.0 have a random number and a further fingerprint here, which identify nothing. They refuse
/// to add to a store with any other seal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seal(u32, String);

impl Seal {
    pub fn of(identity: Option<Identity>) -> Self {
        Self(0, identity.map_or(String::new(), |identity| identity.to_string()))
    }

    pub fn is_identity(&self) -> bool {
        Identity::is_text(&self.1)
    }
}

impl Manifest {
    pub fn version(&self) -> u64 {
        if self.window.is_some() { WINDOW_VERSION } else { VERSION }
    }

    /// What its index has to name.
    fn index_name(&self) -> String {
        self.window.iter().fold(self.fingerprint.clone(), |name, window| format!("{name} {window}"))
    }

    /// What the names of its files depend on. Without a window these are the fields of the first version.
    pub fn key_fields(&self) -> impl Serialize + use<> {
        let Self { degree, seal, probes, mirrored, rigorous, digits, bits, isolate, .. } =
            self.clone();
        (degree, self.index_name(), seal, probes, mirrored, rigorous, digits, bits, isolate)
    }

    /// The same with a seal that identifies nothing.
    pub fn unsealed(&self) -> Self {
        Self { seal: Seal::default(), ..self.clone() }
    }

    /// Whether the disks of a store that has this manifest serve the `wanted` one as they are. Those of a black box
    /// claim no proof.
    pub fn vouches_for(&self, wanted: &Self) -> bool {
        self == wanted && self.seal.is_identity() || !(self.rigorous || wanted.rigorous)
    }
}

impl fmt::Display for Manifest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { degree, fingerprint, digits, bits, isolate, .. } = self;
        let goal = if *isolate { ", isolated" } else { "" };
        let part = self
            .window
            .as_ref()
            .map_or(format!("of degree {degree}"), |window| format!("in the window {window:.200}"));
        write!(f, "polynomial {fingerprint:.8} {part} ({digits} digits in {bits} bits{goal})")
    }
}

/// Where all roots are. It is made from a certificate and written last, so a store that has one is finished.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Index {
    /// That of the manifest.
    fingerprint: String,
    /// The number of disks, mirror images included.
    disks: u64,
    /// The number of real roots, if they are known to be all those in the disks on the axis.
    real: Option<u64>,
    /// Whether the certificate is a proof. An index of 0.1.0 lacks this, and is as good as its evaluator.
    #[serde(default)]
    proved: Option<bool>,
    chunks: Vec<Chunk>,
    /// The number of roots, if the store is for a window.
    #[serde(default)]
    roots: Option<u64>,
}

impl Index {
    /// The index of some chunks, unless they have other rows than those that the gate has counted.
    /// `is_axis_real` says whether the real roots are just those in the disks on the axis.
    pub(super) fn new(
        manifest: &Manifest,
        certificate: Certificate,
        chunks: &[Chunk],
        is_axis_real: bool,
    ) -> Option<Self> {
        let tally = certificate.tally();
        (chunks.iter().map(Chunk::rows).sum::<u64>() == tally.listed).then(|| Self {
            fingerprint: manifest.index_name(),
            disks: tally.disks,
            real: is_axis_real.then_some(tally.on_axis),
            proved: Some(certificate.is_proof()),
            chunks: chunks.to_vec(),
            roots: None,
        })
    }

    /// The same for the tiles of a window.
    pub fn of_window(
        manifest: &Manifest,
        certificate: TilingCertificate,
        chunks: &[Chunk],
    ) -> Option<Self> {
        let TileTally { disks, roots, real, .. } = certificate.tally();
        (chunks.iter().map(Chunk::rows).sum::<u64>() == disks).then(|| Self {
            fingerprint: manifest.index_name(),
            disks,
            real,
            proved: Some(true),
            chunks: chunks.to_vec(),
            roots: Some(roots),
        })
    }

    /// The number of roots in its disks.
    pub fn roots(&self, manifest: &Manifest) -> u64 {
        self.roots.unwrap_or(manifest.degree)
    }

    /// Whether all that it says is true of a problem, for which its chunks have that `confirmation`. The gate has
    /// found the disks to be disjoint, and to count the degree of the manifest, and that holds for any polynomial.
    pub fn holds_for(
        &self,
        problem: &Problem,
        manifest: &Manifest,
        confirmation: Confirmation,
    ) -> bool {
        // The count of a cluster does not show that its roots are real, or that they are one.
        let needed = match manifest.isolate || self.real.is_some() {
            true => Confirmation::Whole,
            false => Confirmation::WithClusters,
        };
        confirmation >= needed
            && is_degree_bound(problem)
            && (manifest.degree, manifest.mirrored) == (problem.stated_degree, problem.is_real)
    }

    pub fn disks(&self) -> u64 {
        self.disks
    }

    pub fn real(&self) -> Option<u64> {
        self.real
    }

    pub fn is_proved(&self, manifest: &Manifest) -> bool {
        manifest.rigorous && self.proved != Some(false)
    }

    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }
}

#[derive(Deserialize)]
struct Head {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
struct Body<'a> {
    checksum: u64,
    #[serde(borrow)]
    content: &'a RawValue,
}

/// What was found under the name of a document.
pub enum Reading<V> {
    Intact(V),
    /// It says that it is ours, but is not whole.
    Damaged,
    /// It is missing, or cannot be recognised.
    Absent,
}

impl<V> Reading<V> {
    pub fn intact(self) -> Option<V> {
        if let Self::Intact(value) = self { Some(value) } else { None }
    }
}

impl Folder {
    pub fn write_document(
        &self,
        name: &str,
        version: u64,
        value: &impl Serialize,
    ) -> Result<(), StoreError> {
        let content = serde_json::to_string(value).expect("documents have only named fields");
        let checksum = checksum(content.as_bytes());
        let head = format!(r#""format":"{FORMAT}","version":{version},"checksum":{checksum}"#);
        self.write(name, format!("{{{head},\n\"content\":{content}}}\n").as_bytes())
    }

    /// Reads a document. The version comes first, since a later one may change all the rest.
    pub fn read_document<V: DeserializeOwned>(&self, name: &str) -> Result<Reading<V>, StoreError> {
        let bytes = self.read(name)?.unwrap_or_default();
        let head = serde_json::from_slice::<Head>(&bytes).ok().filter(|head| head.format == FORMAT);
        if let Some(Head { version, .. }) =
            head.as_ref().filter(|head| head.version > WINDOW_VERSION)
        {
            return Err(StoreError::NewerFormat { path: self.path.join(name), version: *version });
        }
        let body =
            head.filter(|head| head.version >= VERSION).and(serde_json::from_slice(&bytes).ok());
        let body =
            body.filter(|body: &Body| checksum(body.content.get().as_bytes()) == body.checksum);
        Ok(match body.and_then(|body| serde_json::from_str(body.content.get()).ok()) {
            Some(value) => Reading::Intact(value),
            None if String::from_utf8_lossy(&bytes).contains(FORMAT) => Reading::Damaged,
            None => Reading::Absent,
        })
    }

    /// The manifest, from either copy, or `None` if there is no trace of one.
    pub fn manifest(&self) -> Result<Option<Manifest>, StoreError> {
        let mut is_damaged = false;
        for name in manifest_names() {
            match self.read_document(&name)? {
                Reading::Intact(manifest) => return Ok(Some(manifest)),
                reading => is_damaged |= matches!(reading, Reading::Damaged),
            }
        }
        if is_damaged {
            Err(StoreError::ManifestLost { path: self.path.join(MANIFEST) })
        } else {
            Ok(None)
        }
    }

    /// Writes each copy of the manifest that differs.
    pub fn write_manifest(&self, manifest: &Manifest) -> Result<(), StoreError> {
        for name in manifest_names() {
            if self.read_document(&name)?.intact().as_ref() != Some(manifest) {
                self.write_document(&name, manifest.version(), manifest)?;
            }
        }
        Ok(())
    }

    /// The manifest of the store, or `None` if there is room for a new one.
    pub fn inspect(&self) -> Result<Option<Manifest>, StoreError> {
        let refusal = Err(StoreError::NotAStore { path: self.path.clone() });
        if self.path.exists() && !self.path.is_dir() {
            return refusal;
        }
        // A run that was killed before it had a manifest leaves the lock, and perhaps its directories.
        let names = names_in(&self.path)?;
        let is_begun = names.iter().any(|name| name == LOCK);
        let is_ours = |name: &String| {
            name == "lost+found" || (is_begun && [LOCK, CHUNKS, WORK, SCRATCH].contains(&&**name))
        };
        match self.manifest()? {
            None if !names.iter().all(is_ours) => refusal,
            manifest => Ok(manifest),
        }
    }

    /// The index, if it belongs to the manifest.
    pub fn index(&self, manifest: &Manifest) -> Result<Option<Index>, StoreError> {
        let is_name = |chunk: &Chunk| !chunk.file.contains(['/', '\\', ':']);
        Ok(self.read_document::<Index>(INDEX)?.intact().filter(|index| {
            index.fingerprint == manifest.index_name() && index.chunks.iter().all(is_name)
        }))
    }
}
