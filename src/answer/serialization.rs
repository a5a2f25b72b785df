//! Answers for `serde`. Data can be edited, so what is read back is never proved.

use super::{Orbit, Phase, Report, Root, Roots};
use crate::arithmetic::{Backend, Ball, Precision, Scalar, converted, is_finite};
use crate::enclosure::Evidence;
use crate::proof::{AsBall, Findings, UnprovedDisk, sort};
use crate::support::{MAX_DEGREE, StopReason};
use num_complex::Complex;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::time::Duration;

/// The version of the form of [`Roots`], and of all that it holds.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Root")]
struct RootForm<T> {
    value: Complex<T>,
    radius: T,
    multiplicity: u64,
}

/// The fields `value`, `radius` and `multiplicity`.
impl<T: Scalar + Serialize> Serialize for Root<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RootForm { value: self.value(), radius: self.radius(), multiplicity: self.count() }
            .serialize(serializer)
    }
}

impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for Root<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let RootForm::<T> { value, radius, multiplicity: count } =
            RootForm::deserialize(deserializer)?;
        let is_size = !radius.is_below_zero() && radius.size() < f64::INFINITY.into();
        if !(is_finite(&value) && is_size && (1..=MAX_DEGREE).contains(&count)) {
            return Err(Error::custom(
                "this is no disk; give a finite center and radius, and a multiplicity from 1",
            ));
        }
        let center = converted(&value, Precision::of(&value));
        Ok(Self(UnprovedDisk { ball: Ball { center, radius: radius.size() }, count }.into()))
    }
}

#[derive(Serialize, Deserialize)]
struct PhaseForm {
    phase: Phase,
    evaluations: u64,
    time: Duration,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Report")]
struct ReportForm<'a> {
    stop_reason: StopReason,
    backend: Backend,
    threads: usize,
    elapsed: Duration,
    phases: Vec<PhaseForm>,
    completion_rounds: u32,
    raised_roots: u64,
    highest_precision: u32,
    starting_points: u64,
    orbits: Option<Cow<'a, [Orbit]>>,
    are_orbits_mirrored: bool,
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let phase = |&phase| PhaseForm {
            phase,
            evaluations: self.evaluations_in(phase),
            time: self.time_in(phase),
        };
        let form = ReportForm {
            stop_reason: self.stop_reason,
            backend: self.backend,
            threads: self.threads,
            elapsed: self.elapsed,
            phases: Phase::ALL.iter().map(phase).collect(),
            completion_rounds: self.completion_rounds,
            raised_roots: self.raised_roots,
            highest_precision: self.highest_precision(),
            starting_points: self.starting_points,
            orbits: self.orbits().map(Cow::from),
            are_orbits_mirrored: self.are_orbits_mirrored,
        };
        form.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Report {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = ReportForm::deserialize(deserializer)?;
        let mut report = Self {
            stop_reason: form.stop_reason,
            elapsed: form.elapsed,
            completion_rounds: form.completion_rounds,
            raised_roots: form.raised_roots,
            highest_precision: Precision::new(form.highest_precision),
            starting_points: form.starting_points,
            orbits: form.orbits.map(|orbits| orbits.into_owned().into()),
            are_orbits_mirrored: form.are_orbits_mirrored,
            ..Self::new(form.backend, form.threads)
        };
        for PhaseForm { phase, evaluations, time } in form.phases {
            // Their sum has to fit.
            report.evaluations[phase as usize] =
                evaluations.min(u64::MAX / Phase::ALL.len() as u64);
            report.times[phase as usize] = time;
        }
        Ok(report)
    }
}

#[derive(Serialize)]
#[serde(transparent)]
struct Version(u32);

/// It fails before any later field is read.
impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            VERSION => Ok(Self(VERSION)),
            other => Err(Error::custom(format_args!(
                "these roots have format version {other}; upgrade allroots"
            ))),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Roots")]
struct RootsForm<Disks, Costs> {
    version: Version,
    degree: u64,
    complete: bool,
    /// For other readers. It is not believed.
    proved: bool,
    roots: Disks,
    report: Costs,
}

/// The fields `version`, `degree`, `complete`, `proved`, `roots` and `report`.
impl<T: Scalar + Serialize> Serialize for Roots<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (degree, disks, report) = (self.degree(), self.as_slice(), self.report());
        // The form has no place for a window or a range, so it claims nothing of the roots in one.
        let is_whole = self.window().is_none() && self.real_range().is_none();
        let (complete, proved) = (self.is_complete() && is_whole, self.is_proved() && is_whole);
        RootsForm { version: Version(VERSION), degree, complete, proved, roots: disks, report }
            .serialize(serializer)
    }
}

/// The result has [`Evidence::Deserialized`](crate::Evidence::Deserialized), so it is not proved.
impl<'de, T: Scalar + Deserialize<'de>> Deserialize<'de> for Roots<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let RootsForm::<Vec<Root<T>>, Report> {
            degree, complete, roots: mut disks, report, ..
        } = RootsForm::deserialize(deserializer)?;
        let count = disks.iter().try_fold(0u64, |sum, root| sum.checked_add(root.multiplicity()));
        if count.is_none() || (complete && count != Some(degree)) {
            return Err(Error::custom(
                "the multiplicities do not add up to the degree; the data is damaged",
            ));
        }
        // A format that rounds may have swapped neighbours.
        sort(&mut disks);
        let findings = Findings::unproved(disks, degree);
        Ok(Self {
            findings,
            evidence: Evidence::Deserialized,
            is_complete: complete,
            digits: 0,
            window: None,
            report,
        })
    }
}
