//! The gate against all pairs, and with each kind of list that it has to refuse.

use super::*;

fn plain(disks: impl IntoIterator<Item = (f64, f64, f64)>) -> MixedDisks {
    MixedDisks { plain: sorted(disks), fine: Vec::new() }
}

/// The left and the right half of the plane.
fn halves() -> Cells {
    Cells::new(vec![Cut { axis: 0, place: 0.0 }])
}

/// Whether the disks get a certificate as all roots of a real polynomial of that degree.
fn check(
    degree: u64,
    is_mirrored: bool,
    loose: MixedDisks,
    inside: Vec<MixedDisks>,
) -> Result<bool, Rejection> {
    let (polynomial, cells) = (of_degree(degree), halves());
    let problem = Problem::unlimited(&polynomial).unwrap();
    let symmetry = Symmetry::of(&problem).filter(|_| is_mirrored);
    let gate = Gate::new(&problem, symmetry, Some(&cells), loose, Precision::DOUBLE_DOUBLE)?;
    Ok(gate
        .pass(inside, Workers::ONE)?
        .certificate
        .is_some_and(|certificate| certificate.is_proof()))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn only_disjoint_disks_pass(disks in any_disks(), choices in prop::collection::vec(any::<(bool, bool)>(), 12)) {
        let disks: Vec<_> = disks.iter().take(12).map(|&(x, y, radius)| disk(Complex64::new(x, y), radius)).collect();
        prop_assume!(!disks.is_empty());
        let mut lists = vec![MixedDisks::default(); 3];
        for (disk, (is_loose, is_fine)) in disks.iter().zip(choices) {
            let list = &mut lists[halves().cell_of(disk.ball(), 0).filter(|_| !is_loose).unwrap_or(2)];
            if is_fine { list.fine.push(disk.converted(Precision::DOUBLE_DOUBLE)) } else { list.plain.push(*disk) }
        }
        let any_pair = |test: fn(_, _) -> bool| disks.iter().enumerate().any(|(i, a)| disks[..i].iter().any(|b| test(a, b)));
        match check(disks.len() as u64, false, lists.pop().unwrap(), lists) {
            Ok(is_certified) => prop_assert!(is_certified && !any_pair(meet_in_print)),
            Err(rejection) => prop_assert!(rejection == Rejection::Overlap && any_pair(|a, b| meet(a, b, 1.04))),
        }
    }
}

#[test]
fn counts_have_to_add_up_exactly() {
    let inside = || vec![plain([(-1.0, 0.0, 0.1)]), plain([(1.0, 1.0, 0.1)])];
    let verdicts = |is_mirrored| {
        [2, 3, 4, 5, 6].map(|degree| check(degree, is_mirrored, plain([(0.0, 2.0, 0.1)]), inside()))
    };
    assert_eq!(verdicts(false), [false, true, false, false, false].map(Ok));
    assert_eq!(verdicts(true), [false, false, false, true, false].map(Ok));
}

#[test]
fn a_disk_out_of_its_place_is_refused() {
    let none = || plain([]);
    for misplaced in
        [(1.0, 0.0, 0.1), (-0.05, 0.0, 0.1), (f64::NAN, 0.0, 0.1), (-1.0, 0.0, f64::NAN)]
    {
        assert_eq!(
            check(1, false, none(), vec![plain([misplaced]), none()]),
            Err(Rejection::Misplaced)
        );
        let fine = MixedDisks {
            plain: Vec::new(),
            fine: all_converted(&sorted([misplaced]), Precision::DOUBLE_DOUBLE),
        };
        assert_eq!(check(1, false, none(), vec![fine, none()]), Err(Rejection::Misplaced));
    }
    // Each of these would count a root twice, or meets its mirror image.
    for unfolded in [(1.0, -1.0, 0.1), (1.0, 0.05, 0.1), (1.0, 1.0, f64::INFINITY)] {
        assert_eq!(
            check(2, true, plain([unfolded]), vec![none(), none()]),
            Err(Rejection::Misplaced)
        );
    }
}

#[test]
fn each_cell_has_to_be_checked_once() {
    let (polynomial, cells) = (of_degree(2), halves());
    let problem = Problem::unlimited(&polynomial).unwrap();
    let gate =
        Gate::new(&problem, None, Some(&cells), plain([]), Precision::DOUBLE_DOUBLE).unwrap();
    let tally =
        |cell: usize| gate.check_cell(cell, plain([([-1.0, 1.0][cell], 0.0, 0.1)])).unwrap();
    assert!(gate.close(&[tally(0), tally(1)]).unwrap().is_some());
    for cells in [&[0, 0][..], &[1], &[0, 1, 1]] {
        let tallies: Vec<_> = cells.iter().map(|&cell| tally(cell)).collect();
        assert_eq!(gate.close(&tallies).err(), Some(Rejection::CellsMissing));
    }
    // This gate has one of those disks already.
    let loose = plain([(1.0, 0.0, 0.1)]);
    let other = Gate::new(&problem, None, Some(&cells), loose, Precision::DOUBLE_DOUBLE).unwrap();
    assert_eq!(other.close(&[tally(0), tally(1)]).err(), Some(Rejection::CellsMissing));
}

#[test]
fn a_loose_disk_keeps_the_room_that_printing_needs() {
    let (loose, inside) = (plain([(1.0, 0.0, 1.2e-16)]), plain([(1.0 + 4.4e-16, 0.0, 1.2e-16)]));
    assert_eq!(check(2, false, loose, vec![plain([]), inside]), Err(Rejection::Overlap));
}

#[test]
fn one_estimate_spoils_the_proof() {
    let mut loose = plain([(1.0, 0.0, 0.1)]);
    loose
        .plain
        .push(UnprovedDisk { ball: Ball { center: (-1.0).into(), radius: 0.1 }, count: 1 }.into());
    let certificate = pass(2, true, loose).unwrap().certificate;
    assert!(certificate.is_some_and(|certificate| !certificate.is_proof()));
}

#[test]
fn fine_disks_are_compared_in_their_own_scalar() {
    let passes = |plain, fine| pass(2, false, MixedDisks { plain, fine }).is_ok();
    assert!(passes(Vec::new(), vec![fine(1.0, 1e-20, 0.0), fine(1.0, -1e-20, 0.0)]));
    assert!(!passes(Vec::new(), vec![fine(1.0, 1e-20, 0.0), fine(1.0, 1e-20 + 1e-28, 0.0)]));
    assert!(passes(sorted([(1.0, 0.0, 1e-22)]), vec![fine(1.0, 1e-20, 0.0)]));
    assert!(!passes(sorted([(1.0, 0.0, 1e-19)]), vec![fine(1.0, 1e-20, 0.0)]));
}

/// Of degree 2, though it says 1.
struct Understated;

impl Formula for Understated {
    fn degree(&self) -> u64 {
        1
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(1.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z.square() - 1.0
    }
}

#[test]
fn the_problem_has_to_bear_out_the_degree_the_symmetry_and_the_proof() {
    fn is_proved(p: &impl Evaluable, symmetry: Option<Symmetry>) -> bool {
        let (problem, loose) = (Problem::unlimited(p).unwrap(), plain([(0.0, 1.0, 0.1)]));
        let gate = Gate::new(&problem, symmetry, None, loose, Precision::DOUBLE_DOUBLE).unwrap();
        gate.close(&[]).unwrap().is_some_and(|certificate| certificate.is_proof())
    }
    let symmetry = Symmetry::of(&Problem::unlimited(&of_degree(2)).unwrap());
    assert!(is_proved(&of_degree(1), None) && is_proved(&of_degree(2), symmetry));
    assert!(!is_proved(&Understated, None) && !is_proved(&black_box(), None));
    assert!(!is_proved(&Polynomial::from_ascending([Complex64::I; 3]).unwrap(), symmetry));
}
