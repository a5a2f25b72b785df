//! Polynomials modulo one prime: a quick proof that two have no common root, or that one has no multiple root.
//!
//! A common factor stays one modulo the prime, with its degree, if either polynomial keeps its degree. So
//! each answer "yes" is a proof, and an answer "no" only means that exact arithmetic has to decide.

use super::arithmetic::Value;
use super::graph::{Graph, Id, Node};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::rc::Rc;

const PRIME: u64 = 998_244_353;
/// A square root of −1 modulo the prime.
const IMAGINARY_UNIT: u64 = 911_660_635;
const _: () = assert!(IMAGINARY_UNIT * IMAGINARY_UNIT % PRIME == PRIME - 1);
/// The work is quadratic in the degree, and passes the budget from about here.
const MAX_DEGREE: u64 = 1 << 14;
/// The products for one expression: about a second.
const BUDGET: usize = 1 << 29;

/// Ascending coefficients, with no zero at the top.
pub(super) type Image = Vec<u64>;

/// Does the arithmetic. Each call gives `None` or `false` once the budget is spent.
#[derive(Default)]
pub(super) struct Residues {
    work: usize,
}

impl Residues {
    fn charge(&mut self, products: usize) -> Option<()> {
        self.work = self.work.saturating_add(products);
        (self.work <= BUDGET).then_some(())
    }

    /// The image of a node, if it has the degree that the graph gives.
    pub fn of_node(&mut self, graph: &Graph, root: Id) -> Option<Image> {
        if graph[root].degree > MAX_DEGREE {
            return None;
        }
        let image = graph
            .evaluate(root, |node, _| self.step(graph, node).map(trimmed).map(Rc::new).ok_or(()));
        image
            .ok()
            .map(Rc::unwrap_or_clone)
            .filter(|image| image.len() as u64 == graph[root].degree + 1)
    }

    /// The image of a multiple of a value, if it has the same degree.
    pub fn of_value(&mut self, value: &Value) -> Option<Image> {
        let length = 1 + Some(value.degree()).filter(|&degree| degree <= MAX_DEGREE)? as usize;
        self.charge(length)?;
        let mut image = vec![0; length];
        for (power, a) in value.terms() {
            image[power as usize] = (residue(&a.re) + IMAGINARY_UNIT * residue(&a.im)) % PRIME;
        }
        (image[length - 1] != 0).then_some(image)
    }

    fn step(&mut self, graph: &Graph, node: Node<Rc<Image>>) -> Option<Image> {
        /// What a node costs besides its products.
        const OVERHEAD: usize = 100;
        self.charge(OVERHEAD)?;
        match node {
            Node::Number(index) => {
                let a = graph.number(index).to_fraction();
                let part =
                    |integer, tens: i64| residue(integer) * power(10, tens.max(0) as u64) % PRIME;
                Some(vec![
                    part(&a.numerator, a.tens) * inverse(part(&a.denominator, -a.tens))? % PRIME,
                ])
            }
            Node::Variable => Some(vec![0, 1]),
            Node::ImaginaryUnit => Some(vec![IMAGINARY_UNIT]),
            Node::Pi | Node::SquareRoot(_) => None,
            Node::Reciprocal(a) => Some(vec![inverse(*a.first()?)?]),
            Node::Negative(a) => self.product(&a, &[PRIME - 1]),
            Node::Sum(a, b) => {
                let length = a.len().max(b.len());
                self.charge(length)?;
                Some(
                    (0..length)
                        .map(|k| (a.get(k).unwrap_or(&0) + b.get(k).unwrap_or(&0)) % PRIME)
                        .collect(),
                )
            }
            Node::Product(a, b) => self.product(&a, &b),
            Node::Power(a, exponent) => {
                (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(vec![1], |power, bit| {
                    let square = self.product(&power, &power)?;
                    if exponent >> bit & 1 == 1 { self.product(&square, &a) } else { Some(square) }
                })
            }
        }
    }

    fn product(&mut self, a: &[u64], b: &[u64]) -> Option<Image> {
        self.charge(a.len().saturating_mul(b.len()))?;
        let mut product = vec![0; (a.len() + b.len()).saturating_sub(1)];
        for (place, &factor) in a.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            add_multiple(&mut product[place..], factor, b);
        }
        Some(trimmed(product))
    }

    /// Whether two images that kept their degrees are proved to have no common root.
    pub fn are_coprime(&mut self, a: &[u64], b: &[u64]) -> bool {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        // Each pass of either loop shortens one of them.
        while let Some(scale) = b.last().and_then(|&lead| inverse(lead)) {
            while a.len() >= b.len() {
                if self.charge(b.len()).is_none() {
                    return false;
                }
                let (place, factor) = (a.len() - b.len(), (PRIME - a[a.len() - 1]) * scale % PRIME);
                add_multiple(&mut a[place..], factor, &b);
                a = trimmed(a);
            }
            std::mem::swap(&mut a, &mut b);
        }
        a.len() == 1
    }

    /// Whether an image that kept its degree is proved to have no multiple root.
    pub fn is_square_free(&mut self, a: &[u64]) -> bool {
        let slope: Image = a.iter().zip(0..).skip(1).map(|(a, power)| a * power % PRIME).collect();
        self.are_coprime(a, &slope)
    }
}

fn add_multiple(sums: &mut [u64], factor: u64, terms: &[u64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = (*sum + factor * term) % PRIME);
}

fn trimmed(mut a: Image) -> Image {
    a.truncate(a.iter().rposition(|&x| x != 0).map_or(0, |top| top + 1));
    a
}

fn residue(integer: &BigInt) -> u64 {
    integer.mod_floor(&PRIME.into()).to_u64().unwrap_or(0)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        power * power % PRIME * if exponent >> bit & 1 == 1 { base } else { 1 } % PRIME
    })
}

fn inverse(a: u64) -> Option<u64> {
    (a != 0).then(|| power(a, PRIME - 2))
}
