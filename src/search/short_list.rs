//! Aberth's method for one short list, with one point in each vector lane, and nothing on the heap.
//!
//! Like the search for a batch it has no guard against overflow or noise. A list that suffers from either gets no proof.

use super::aberth::repulsion;
use super::batch::{LAST_STEP, horner, start, tidy};
use crate::arithmetic::{Algebra, Backend, ComplexOps, Kernel, Lanes, load_complex, store_complex};
use crate::enclosure::{MAX_SHORT_DEGREE, ShortList};
use num_complex::Complex64;

/// Random polynomials take from four to twelve rounds. Clusters take more, and need another search anyway.
const MAX_SHORT_ROUNDS: usize = 16;

/// Puts a point near each root into `points`, and returns the number of rounds, unless they do not settle.
pub fn search_short_list(
    list: &ShortList,
    backend: Backend,
    points: &mut [Complex64],
) -> Option<usize> {
    backend.run(Search { coefficients: list.coefficients(), points })
}

struct Search<'a> {
    coefficients: &'a [Complex64],
    points: &'a mut [Complex64],
}

impl Kernel for Search<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Option<usize> {
        let Self { coefficients, points } = self;
        start(coefficients, &mut [0.0; MAX_SHORT_DEGREE + 1][..coefficients.len()], points);
        let next = &mut [Complex64::ZERO; MAX_SHORT_DEGREE][..points.len()];
        for round in 1..=MAX_SHORT_ROUNDS {
            let mut goes_on = 0;
            for (old, new) in points.chunks(L::WIDTH).zip(next.chunks_mut(L::WIDTH)) {
                let z = load_complex(&zero, old);
                let p = horner(
                    coefficients,
                    z,
                    #[inline(always)]
                    |a| z.lift(*a),
                );
                let divisor = p.value.negated().times_plus(&repulsion(z, points), &p.slope);
                let step = p.value.times(&divisor.reciprocal());
                goes_on |= L::bits(z.taxicab().by(LAST_STEP).below(step.taxicab()));
                store_complex(&z.minus(&step), new);
            }
            points.copy_from_slice(next);
            if goes_on == 0 {
                tidy(coefficients, points);
                // On the axis a value has half the roundings, so one more step mostly gives the nearest float.
                for points in points.chunks_mut(L::WIDTH) {
                    let z = load_complex(&zero, points);
                    let p = horner(
                        coefficients,
                        z,
                        #[inline(always)]
                        |a| z.lift(*a),
                    );
                    store_complex(&z.minus(&p.value.times(&p.slope.reciprocal())), points);
                }
                return Some(round + 1);
            }
        }
        None
    }
}
