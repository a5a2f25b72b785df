//! Whole runs whose storage drops, repeats or reorders disks. None may end in a false certificate.

use super::drive::drive;
use super::ending::AnyEnded;
use super::options::Options;
use super::parts::{InMemory, Job, PartStorage, SweepResults, Work};
use super::settings::Settings;
use super::*;
use crate::answer::Roots;
use crate::arithmetic::{Kind, Precision};
use crate::enclosure::Problem;
use crate::families::MandelbrotCenters;
use crate::proof::tests::{fine, of_degree, sorted};
use crate::proof::{AsBall, MixedDisks, Symmetry};
use crate::support::{Error, Halt, StopReason, Workers};
use std::sync::Arc;

type Fault = fn(&mut [MixedDisks]);

/// Changes the parts of the first sweep, and leaves their summaries as they were.
struct Faulty(Fault);

impl PartStorage for Faulty {
    fn sweep(&self, job: &Job, work: &mut dyn Work) -> Result<SweepResults, Halt> {
        let mut results = InMemory.sweep(job, work)?;
        if results.parts.len() > 1 {
            let mut parts: Vec<_> =
                results.parts.iter().map(|part| (*part.load().unwrap()).clone()).collect();
            self.0(&mut parts);
            results
                .parts
                .iter_mut()
                .zip(parts)
                .for_each(|(part, disks)| part.loader = Box::new(Arc::new(disks)));
        }
        Ok(results)
    }
}

fn solve_with(fault: Fault) -> Result<Roots, Error> {
    let (p, options, storage) =
        (MandelbrotCenters::new(17).unwrap(), Options::default(), Faulty(fault));
    let (problem, goal) = (Problem::unlimited(&p)?, options.goal(Kind::Double)?);
    let settings =
        Settings { storage: &storage, ..Settings::new(&options, goal, Kind::Double, &problem)? };
    match drive(&problem, &settings, &[], Workers::ONE)? {
        AnyEnded::DoubleDouble(ended) => ended.answer(Workers::ONE),
        AnyEnded::Multiple(ended) => ended.answer(Workers::ONE),
    }
}

/// The place of a disk above the axis, other than the first such.
fn upper(disks: &MixedDisks) -> usize {
    disks.plain.iter().rposition(|disk| !disk.ball().is_on_axis()).unwrap()
}

#[test]
fn a_faulty_driver_gets_no_certificate() {
    let faults: [Fault; 4] = [
        |parts| {
            parts[0].plain.remove(upper(&parts[0]));
        },
        // The counts add up in the next three: a repeated disk stands in for a lost one.
        |parts| {
            let place = upper(&parts[0]);
            parts[0].plain[place] =
                *parts[0].plain.iter().find(|disk| !disk.ball().is_on_axis()).unwrap();
        },
        |parts| {
            let place = upper(&parts[0]);
            parts[0].plain[place] = parts[1].plain[upper(&parts[1])];
        },
        |parts| {
            parts[0].plain.remove(upper(&parts[0]));
            let repeated = parts[0].plain[upper(&parts[0])].converted(Precision::DOUBLE_DOUBLE);
            parts[0].fine.push(repeated);
        },
    ];
    for (number, fault) in faults.into_iter().enumerate() {
        let error = solve_with(fault).unwrap_err();
        assert!(
            error.roots().is_none_or(|roots| !roots.is_complete() && !roots.is_proved()),
            "{number}"
        );
        assert!(
            number == 0 || error.stop_reason() == Some(StopReason::Rejected),
            "{number}: {error}"
        );
    }
}

#[test]
fn the_gate_takes_disks_in_any_order() {
    let (p, options) = (MandelbrotCenters::new(17).unwrap(), Options::default());
    let (problem, goal) = (Problem::unlimited(&p).unwrap(), options.goal(Kind::Double).unwrap());
    let settings = Settings::new(&options, goal, Kind::Double, &problem).unwrap();
    let Ok(AnyEnded::DoubleDouble(ended)) = drive(&problem, &settings, &[], Workers::ONE) else {
        panic!()
    };
    let (cells, mut inside, mut loose) = ended.settled.into_first_generation_and_others().unwrap();
    loose.append(ended.end.disks.into_disks());
    for disks in inside.iter_mut().chain([&mut loose]) {
        disks.plain.reverse();
        disks.fine.reverse();
    }
    let gate = crate::proof::Gate::new(
        &problem,
        Symmetry::of(&problem),
        cells.as_ref(),
        loose,
        Precision::DOUBLE_DOUBLE,
    );
    let checked = gate.unwrap().pass(inside, Workers::ONE).unwrap();
    let narrowed = crate::proof::narrow::<_, f64>(&checked, Precision::DOUBLE, Workers::ONE);
    assert!(narrowed.certificate().is_some_and(|certificate| certificate.is_proof()));
    let expected = solve_with(|_| {}).unwrap();
    assert!(
        narrowed
            .disks()
            .iter()
            .map(|disk| disk.ball().center)
            .eq(expected.iter().map(|root| root.value()))
    );
}

#[test]
fn disjoint_disks_keep_one_for_each_root() {
    let polynomial = of_degree(5);
    let symmetry = Symmetry::of(&Problem::unlimited(&polynomial).unwrap());
    let mut disks = DisjointDisks::new(symmetry, Precision::DOUBLE_DOUBLE);
    disks.add(MixedDisks {
        plain: sorted([(2.0, 1.0, 0.1), (5.0, 1.0, 1e-15)]),
        fine: vec![fine(5.0, 1e-20, -1.0)],
    });
    disks
        .add(MixedDisks { plain: sorted([(1.0, 0.05, 0.1), (2.0, -1.05, 0.1)]), fine: Vec::new() });
    assert_eq!((disks.root_count(), disks.fine_root_count(), disks.hulls().len()), (5, 2, 3));
    let centers: Vec<_> = disks.into_disks().plain.iter().map(|disk| disk.ball().center).collect();
    assert_eq!(centers, [1.0.into(), num_complex::Complex64::new(2.0, 1.0)]);
}
