//! Multiplies the nodes of a graph out, exactly or modulo a prime, on a budget.

use super::Fault;
use super::graph::{Graph, Id, Node};
use crate::arithmetic::long::{Field, raised};
use crate::enclosure::Number;
use crate::exact::{ExactPolynomial, Gaussian, Image, Residues, too_large, unless_too_large};
use crate::support::{Halt, Limits, Meter};
use std::rc::Rc;

/// The work for a whole expression: a second or two.
const BUDGET: u64 = 2_000_000_000;
/// The highest degree of the image of a denominator. A common divisor with it takes about a minute.
const MAX_IMAGE_DEGREE: u64 = 1 << 22;
/// Any point will do that no denominator is written to vanish at.
const GENERIC_POINT: u64 = 0x1e37_79b9_7f4a_7c15;

pub(super) const TOO_LARGE: &str = "this is too large to multiply out; use lower powers";
pub(super) const ZERO_DIVISOR: &str = "this divides by 0; correct it";
pub(super) const IRRATIONAL: &str = "this is not exact as a coefficient; write a decimal or a fraction, or read it with `io::ExpressionReader`";

/// A sum whose parts are not yet added up. Each has under half the terms of the one before, so that a long sum
/// is not copied for each of its terms.
type Summands = Rc<Vec<ExactPolynomial>>;

/// Books all its work on one budget, and obeys the limits of the work that this thread is doing.
pub(super) struct Calculator {
    meter: Meter,
    budget: u64,
}

impl Default for Calculator {
    fn default() -> Self {
        Self { meter: Meter::start(Limits::inherited()), budget: BUDGET }
    }
}

impl Calculator {
    /// One that can also afford the common divisor of two images of that degree.
    pub fn for_degree(degree: u64) -> Self {
        Self {
            budget: BUDGET + 4 * Residues::gcd_work(degree.min(MAX_IMAGE_DEGREE)),
            ..Self::default()
        }
    }

    /// For each node, whether its value at one point modulo a prime shows that it is not 0.
    pub fn non_zero_nodes(&self, graph: &Graph) -> Result<Vec<bool>, Fault> {
        let ring = Residues::new(Field::FIRST[0], &self.meter);
        let mut values: Vec<Option<Rc<Image>>> = Vec::new();
        for node in graph.nodes() {
            let mut is_known = true;
            let operands = node.map(|id| {
                is_known &= values[id].is_some();
                values[id].clone().unwrap_or_default()
            });
            let value = match operands {
                Node::Variable => Some(vec![GENERIC_POINT]),
                _ if !is_known => None,
                _ => unless_too_large(image_step(graph, operands, ring, None))
                    .map_err(Fault::halted)?,
            };
            values.push(value.map(Rc::new));
        }
        Ok(values
            .iter()
            .map(|value| value.as_ref().is_some_and(|it| it.iter().any(|&x| x != 0)))
            .collect())
    }

    /// The result of `job`, or `None` if it is too large or takes more work than is left.
    pub fn attempt<V>(
        &self,
        job: impl FnOnce(&Meter) -> Result<V, Halt>,
    ) -> Result<Option<V>, Fault> {
        let left = self.budget.saturating_sub(self.meter.work());
        let outcome = unless_too_large(self.meter.within(left, || job(&self.meter)));
        outcome.map(Option::flatten).map_err(Fault::halted)
    }

    /// Multiplies a node out.
    pub fn expand(&self, graph: &Graph, root: Id) -> Result<ExactPolynomial, Fault> {
        let (mut place, mut message) = (0, TOO_LARGE);
        let value = self.attempt(|meter| {
            let summands = graph.evaluate(root, |node, at| {
                place = at;
                let no_value =
                    if let Node::Reciprocal(_) = node { ZERO_DIVISOR } else { IRRATIONAL };
                step(graph, node, meter)?.map(Rc::new).ok_or_else(|| {
                    message = no_value;
                    too_large()
                })
            });
            total(summands?, meter)
        })?;
        value.ok_or_else(|| Fault::new(place, message))
    }

    /// The image of a node, if it has one with the degree that the graph gives.
    pub fn image(&self, graph: &Graph, root: Id) -> Result<Option<Image>, Fault> {
        if graph[root].degree > MAX_IMAGE_DEGREE || !graph[root].is_rational || graph.is_list(root)
        {
            return Ok(None);
        }
        let image = self.attempt(|meter| reduced_image(graph, root, None, meter))?;
        Ok(image.filter(|image| image.len() as u64 > graph[root].degree))
    }

    /// Whether images show, within the budget, that two nodes have no common root. `top` may have any degree.
    pub fn proves_coprime(&self, graph: &Graph, top: Id, base: Id) -> Result<bool, Fault> {
        let Some(base) = self.image(graph, base)? else { return Ok(false) };
        let test = |meter: &Meter| {
            let top = reduced_image(graph, top, Some(&base), meter)?;
            Residues::new(Field::FIRST[0], meter).are_coprime(&base, &top)
        };
        Ok(self.attempt(test)? == Some(true))
    }
}

/// The image of a node, or its remainder by a `modulus`.
fn reduced_image(
    graph: &Graph,
    root: Id,
    modulus: Option<&Image>,
    meter: &Meter,
) -> Result<Image, Halt> {
    let ring = Residues::new(Field::FIRST[0], meter);
    graph
        .evaluate(root, |node, _| image_step(graph, node, ring, modulus).map(Rc::new))
        .map(Rc::unwrap_or_clone)
}

fn total(summands: Summands, meter: &Meter) -> Result<ExactPolynomial, Halt> {
    meter.spend(300 + summands.iter().map(|part| part.size().pass_work()).sum::<u64>())?;
    let mut parts = Rc::unwrap_or_clone(summands).into_iter();
    parts.try_rfold(ExactPolynomial::whole([]), |sum, part| part.plus(sum, meter))
}

/// `None` for a quotient by 0 and for what is not rational.
fn step(
    graph: &Graph,
    node: Node<Summands>,
    meter: &Meter,
) -> Result<Option<Vec<ExactPolynomial>>, Halt> {
    let total = |a| total(a, meter);
    let value = match node {
        Node::Number(index) => graph.number(index).to_exact(meter)?,
        Node::Variable => ExactPolynomial::monomial(1),
        Node::ImaginaryUnit => ExactPolynomial::whole([(0, Gaussian::i())]),
        Node::Pi
        | Node::SquareRoot(_)
        | Node::Function(..)
        | Node::Root(..)
        | Node::AnyPower(..) => return Ok(None),
        Node::Negative(a) => total(a)?.negated(),
        Node::Reciprocal(a) => return Ok(total(a)?.reciprocal(meter)?.map(|value| vec![value])),
        Node::Product(a, b) => total(a)?.times(&total(b)?, meter)?,
        Node::Power(a, exponent) => total(a)?.power(exponent, meter)?,
        Node::Sum(a, b) => {
            let (long, short) =
                if a[0].terms().len() < b[0].terms().len() { (b, a) } else { (a, b) };
            let mut last = total(short)?;
            let mut parts = Rc::try_unwrap(long).or_else(|long| total(long).map(|x| vec![x]))?;
            while let Some(part) = parts.pop_if(|part| part.terms().len() <= 2 * last.terms().len())
            {
                last = part.plus(last, meter)?;
            }
            parts.push(last);
            return Ok(Some(parts));
        }
    };
    let bits = value.size().bits.max(value.denominator().bits());
    if bits > Number::MAX_BITS { Err(too_large()) } else { Ok(Some(vec![value])) }
}

/// A node that has no image counts as too large.
fn image_step(
    graph: &Graph,
    node: Node<Rc<Image>>,
    ring: Residues,
    modulus: Option<&Image>,
) -> Result<Image, Halt> {
    let (field, one) = (ring.field, ring.field.element(1));
    let product = |a: &Image, b: &Image| {
        let product = ring.plus_product(Image::new(), a, b)?;
        match modulus {
            Some(modulus) if product.len() >= modulus.len() => Ok(ring.divide(product, modulus)?.1),
            _ => Ok(product),
        }
    };
    match node {
        Node::Number(index) => {
            product(&vec![one], &vec![graph.number(index).image(field).ok_or_else(too_large)?])
        }
        Node::Variable => Ok(vec![0, one]),
        Node::ImaginaryUnit => Ok(vec![ring.unit]),
        Node::Pi
        | Node::SquareRoot(_)
        | Node::Function(..)
        | Node::Root(..)
        | Node::AnyPower(..) => Err(too_large()),
        Node::Reciprocal(a) => Ok(vec![field.inverse(*a.first().ok_or_else(too_large)?)]),
        Node::Negative(a) => product(&a, &vec![field.minus(0, one)]),
        Node::Sum(a, b) => ring.plus_product(Rc::unwrap_or_clone(a), &[one], &b),
        Node::Product(a, b) => product(&a, &b),
        Node::Power(_, 0) => Ok(vec![one]),
        Node::Power(a, exponent) => raised(&*a, exponent, product),
    }
}
