//! The [tridiagonal matrix](Tridiagonal) of a program that is a three-term recurrence.

use super::Program;
use super::linear::{Affine, Rows, Summand, product, sum};
use super::sturm::{Entry, Tridiagonal};
use super::twisted::Row;
use crate::arithmetic::{
    Algebra, Ball, Claim, DoubleDouble, Kind, Multiple, Outlined, Precision, Scalar, checkpoint,
    converted,
};
use num_complex::Complex64;

/// The kinds of three-term recurrences.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ThreeTerms {
    /// It has a real symmetric matrix.
    Symmetric,
    General,
}

impl Program {
    /// Its kind and its rows in `f64`, from the last to the first, if it is a three-term recurrence.
    pub(in crate::enclosure) fn three_terms(&self) -> Option<&(ThreeTerms, Vec<Row>)> {
        let make = || {
            self.recurrence().filter(|it| it.has_three_terms)?;
            let entries = self.entries::<DoubleDouble>(Precision::DOUBLE_DOUBLE)?;
            let is_symmetric =
                self.is_real() && Tridiagonal::<f64>::new(&entries, Precision::DOUBLE).is_some();
            let rows: Vec<_> =
                entries.iter().map(|pair| pair.each_ref().map(|entry| entry.0.hull())).collect();
            Claim::of(size_of_val(&rows[..])).keep();
            let kind = if is_symmetric { ThreeTerms::Symmetric } else { ThreeTerms::General };
            rows.iter()
                .flatten()
                .all(|entry| entry.modulus_above().is_finite())
                .then_some((kind, rows))
        };
        self.three_terms.get_or_init(make).as_ref()
    }

    /// The matrix whose characteristic polynomial this is a multiple of, with entries in that precision.
    pub(in crate::enclosure) fn tridiagonal<T: Scalar>(
        &self,
        precision: Precision,
    ) -> Option<Tridiagonal<T>> {
        match T::KIND {
            _ if !self.is_real() => None,
            Kind::Multiple => {
                Tridiagonal::new(&self.entries::<Multiple>(precision.plus(u64::BITS))?, precision)
            }
            _ => Tridiagonal::new(
                &self.entries::<DoubleDouble>(Precision::DOUBLE_DOUBLE)?,
                precision,
            ),
        }
    }

    /// Balls that hold each a_k and b_k, from the last to the first.
    #[inline(never)]
    fn entries<T: Scalar>(&self, precision: Precision) -> Option<Vec<[Entry<T>; 2]>> {
        let _claim =
            Claim::of(self.length * (3 * size_of::<Entry<T>>() + precision.bits() as usize / 2));
        let one = Outlined(Ball::<T>::point(converted(&Complex64::ONE, precision)));
        let steps = three_terms(&self.linear_rows(one.clone())?, &one)?;
        let quotient =
            |top: &Entry<T>, bottom: &Entry<T>| Outlined(top.0.over(&bottom.0)).negated();
        let entry = |(k, [slope, offset, coupling]): (usize, &[Entry<T>; 3])| {
            checkpoint(500 + u64::from(precision.bits()));
            let earlier = steps.get(k + 1).map_or(&one, |earlier| &earlier[0]);
            [
                quotient(offset, slope),
                quotient(coupling, &slope.times_plus(earlier, &one.lift(Complex64::ZERO))),
            ]
        };
        Some(steps.iter().enumerate().map(entry).collect())
    }
}

/// From the last step to the first, the A, B and D of S_(k+1) = (Ax + B)·S_k + D·S_(k−1), where S₀ is 1.
fn three_terms<T: Scalar>(rows: &Rows<Entry<T>>, one: &Entry<T>) -> Option<Vec<[Entry<T>; 3]>> {
    let start = Start::of(rows, one);
    let known = |part: &Option<Entry<T>>| part.clone().unwrap_or_else(|| one.lift(Complex64::ZERO));
    let (mut steps, mut current, mut expected) = (Vec::new(), rows.len() - 1, None);
    // Each pass goes to an earlier row. The first steps may be written in any way, and are multiplied out.
    let (quadratic, linear) = loop {
        let (Summand { factor: Affine { slope, offset }, value }, others) = {
            let is_last = |it: &&Summand<_>| {
                it.factor.slope.is_some() && start.degrees[it.value] + 1 == start.degrees[current]
            };
            let last = rows[current]
                .iter()
                .rev()
                .find(is_last)
                .filter(|it| expected.is_none_or(|value| it.value == value))?;
            (
                last,
                rows[current]
                    .iter()
                    .filter(|it| it.value != last.value)
                    .cloned()
                    .collect::<Vec<_>>(),
            )
        };
        match (start.degrees[current], &others[..]) {
            (3, _) => {
                steps.push([slope.clone()?, known(offset), one.clone()]);
                break (start.powers[*value].as_ref()?, start.sum(&others)?);
            }
            (
                4..,
                [
                    Summand {
                        factor: Affine { slope: None, offset: Some(coupling) },
                        value: older,
                    },
                ],
            ) => {
                steps.push([slope.clone()?, known(offset), coupling.clone()]);
                (current, expected) = (*value, Some(*older));
            }
            _ => return None,
        }
    };
    let [constant, slope, None] = &linear else { return None };
    let (constant, slope) = (known(constant), slope.clone()?);
    // The division of S₂ by S₁ leaves a constant.
    let leading = Outlined(quadratic[2].as_ref()?.0.over(&slope.0));
    let offset =
        Outlined(leading.negated().times_plus(&constant, &known(&quadratic[1])).0.over(&slope.0));
    let rest = offset.negated().times_plus(&constant, &known(&quadratic[0]));
    steps.extend([[leading, offset, rest], [slope, constant, known(&None)]]);
    Some(steps)
}

/// The coefficients of a polynomial of degree at most 2, from the constant on.
type Quadratic<C> = [Option<C>; 3];

/// A bound on the degree of each value, and the coefficients of those for which it is at most 2.
struct Start<C> {
    degrees: Vec<usize>,
    powers: Vec<Option<Box<Quadratic<C>>>>,
}

impl<C: Algebra> Start<C> {
    fn of(rows: &Rows<C>, one: &C) -> Self {
        let mut start = Self {
            degrees: vec![0],
            powers: vec![Some(Box::new([Some(one.clone()), None, None]))],
        };
        for row in &rows[1..] {
            let degree =
                |it: &Summand<C>| start.degrees[it.value] + usize::from(it.factor.slope.is_some());
            let degree = row.iter().map(degree).max();
            start.powers.push(
                degree.filter(|&degree| degree <= 2).and_then(|_| start.sum(row)).map(Box::new),
            );
            start.degrees.push(degree.unwrap_or(0));
        }
        start
    }

    fn sum(&self, row: &[Summand<C>]) -> Option<Quadratic<C>> {
        row.iter().try_fold([None, None, None], |total: Quadratic<C>, Summand { factor, value }| {
            let powers = self.powers[*value]
                .as_ref()
                .filter(|it| it[2].is_none() || factor.slope.is_none())?;
            let shifted = |k: usize| product(&factor.slope, &powers[k.checked_sub(1)?]);
            Some(std::array::from_fn(|k| {
                sum(&total[k], &sum(&product(&factor.offset, &powers[k]), &shifted(k)))
            }))
        })
    }
}
