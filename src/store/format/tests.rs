//! Lists of chunks that lack or repeat rows get no index.

use super::chunk::Chunk;
use super::sealing::{FirstGeneration, Rows};
use crate::arithmetic::DoubleDouble;
use crate::enclosure::Problem;
use crate::families::MandelbrotCenters;
use crate::proof::{Cells, Cut};
use crate::support::Workers;
use crate::{Solver, StopReason};

#[test]
fn only_the_whole_list_of_rows_is_sealed() {
    let (p, folder) = (MandelbrotCenters::new(16).unwrap(), tempfile::tempdir().unwrap());
    let store = Solver::new().solve_in_store(&p, folder.path()).unwrap();
    let rest =
        Solver::new().scalar::<DoubleDouble>().solve(&MandelbrotCenters::new(1).unwrap()).unwrap();
    let (problem, cells) =
        (Problem::unlimited(&p).unwrap(), Cells::new(vec![Cut { axis: 0, place: -1.0 }]));
    let seal = |chunks: &[Chunk], first: Option<usize>| {
        let generation = first.map(|chunks| FirstGeneration { cells: cells.clone(), chunks });
        let rows = Rows { store: folder.path(), chunks, first_generation: generation.as_ref() };
        let index = rows.seal(&problem, &store.manifest, &rest, Workers::ONE, &|count, job| {
            (0..count).map(job).collect()
        });
        index
            .map(|index| (index.disks(), index.is_proved(&store.manifest)))
            .map_err(|error| error.stop_reason())
    };
    let (chunks, refusal) = (store.index.chunks(), Err(Some(StopReason::Rejected)));
    let reversed: Vec<_> = chunks.iter().rev().cloned().collect();
    for generation in [None, Some(0)] {
        assert_eq!(seal(&reversed, generation), Ok((32_768, true)));
        assert_eq!(seal(&chunks[..chunks.len() - 1], generation), refusal);
        assert_eq!(seal(&[chunks, &chunks[chunks.len() - 1..]].concat(), generation), refusal);
    }
    let mut misplaced = chunks.to_vec();
    misplaced[0].blocks[0].im[0] += 1e-3;
    assert_eq!(seal(&misplaced, None), Err(None));
    // The first chunk crosses the cut.
    assert_eq!(seal(chunks, Some(1)), refusal);
}
