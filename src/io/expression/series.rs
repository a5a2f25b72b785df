//! Series as NumPy prints them: `0.5·T₂(x)`, and `Chebyshev([0, 0, 0.5], domain=[-1, 1], window=[-1, 1])`.

use super::Fault;
use super::entries::split;
use super::graph::{Id, Node};
use super::quotient::{Builder, Quotient};
use super::token::{Function, Kind, Placed, Token};
use Token::{Name, Sign};
use std::collections::HashMap;

/// The highest degree of a polynomial of a basis.
const MAX_DEGREE: u32 = 1 << 16;

/// Each with the name of its class, and the letters of its polynomials.
const KINDS: [(Kind, &str, &str); 6] = [
    (Kind::Power, "Polynomial", ""),
    (Kind::Chebyshev, "Chebyshev", "T"),
    (Kind::Legendre, "Legendre", "P"),
    (Kind::Laguerre, "Laguerre", "L"),
    (Kind::Hermite, "Hermite", "H"),
    (Kind::HermiteE, "HermiteE", "He"),
];

impl Kind {
    /// The numbers in d·p_(k+1) = (a·x + b)·p_k + c·p_(k−1).
    fn step(self, k: i64) -> [i64; 4] {
        match self {
            Self::Power => [1, 0, 0, 1],
            Self::Chebyshev => [1 + k.min(1), 0, -1, 1],
            Self::Legendre => [2 * k + 1, 0, -k, k + 1],
            Self::Laguerre => [-1, 2 * k + 1, -k, k + 1],
            Self::Hermite => [2, 0, -2 * k, 1],
            Self::HermiteE => [1, 0, -k, 1],
        }
    }
}

/// The polynomial that a name such as `T₂`, `T_2` or `T_{2}` stands for.
pub(super) fn basis_function(name: &str) -> Option<Function> {
    let (letters, index) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let digit = |c: char| {
        if ('₀'..='₉').contains(&c) {
            char::from(b'0' + (c as u32 - '₀' as u32) as u8)
        } else {
            c
        }
    };
    let index: String = index.trim_matches(['_', '{', '}']).chars().map(digit).collect();
    let kind = KINDS[1..].iter().find(|kind| kind.2 == letters)?.0;
    Some(Function::Basis(kind, index.parse().ok()?))
}

/// The polynomials that have been built so far, for each basis and argument.
#[derive(Default)]
pub(super) struct Bases(HashMap<(Kind, Id), Vec<Id>>);

impl Bases {
    pub fn polynomial(
        &mut self,
        builder: &mut Builder,
        kind: Kind,
        degree: u32,
        x: Quotient,
        place: usize,
    ) -> Result<Quotient, Fault> {
        if degree > MAX_DEGREE || !x.denominator.is_empty() {
            return Err(Fault::new(
                place,
                "a polynomial of a basis may have at most the degree 65,536, and no quotient as its argument; give a list of coefficients",
            ));
        }
        let graph = &mut builder.graph;
        let known =
            self.0.entry((kind, x.numerator)).or_insert(vec![graph.add_number("1", place)?]);
        for k in known.len() - 1..degree as usize {
            let [a, b, c, d] =
                kind.step(k as i64).map(|n| (n, graph.add_number(&n.to_string(), place)));
            let mut add = |node| graph.add(node, place);
            let slope = add(Node::Product(x.numerator, a.1?))?;
            let factor = if b.0 == 0 { slope } else { add(Node::Sum(slope, b.1?))? };
            let mut next = add(Node::Product(factor, known[k]))?;
            if k > 0 && c.0 != 0 {
                let older = add(Node::Product(known[k - 1], c.1?))?;
                next = add(Node::Sum(next, older))?;
            }
            let inverse = add(Node::Reciprocal(d.1?))?;
            known.push(if d.0 == 1 { next } else { add(Node::Product(next, inverse))? });
        }
        Ok(known[degree as usize].into())
    }
}

fn list(tokens: &[Placed]) -> Option<Vec<&[Placed]>> {
    let [(Sign('('), _), inside @ .., (Sign(')'), _)] = tokens else { return None };
    Some(split(inside, ',')).filter(|entries| entries.len() > 1)
}

/// The sum that a call of one of NumPy's classes stands for, if the tokens are one.
pub(super) fn as_sum(tokens: &[Placed]) -> Option<Vec<Placed>> {
    let [(Name(class), place), (Sign('('), _), inside @ .., (Sign(')'), _)] = tokens else {
        return None;
    };
    let kind = KINDS.iter().find(|kind| kind.1 == class)?.0;
    let (all, place) = (split(inside, ','), *place);
    let signs = |signs: &str| Vec::from_iter(signs.chars().map(|sign| (Sign(sign), place)));
    let bracketed = |part: &[Placed]| [&signs("("), part, &signs(")")].concat();
    let number = |text: &str| vec![(Token::Number(text.into()), place)];
    let low = if kind == Kind::Laguerre { number("0") } else { [signs("-"), number("1")].concat() };
    let mut intervals = [0; 2].map(|_| [bracketed(&low), number("1")]);
    let mut variable = (Name("x".into()), place);
    for argument in &all[1..] {
        match argument {
            [(Name(key), _), (Sign('='), _), symbol @ (Name(_), _)] if key == "symbol" => {
                variable = symbol.clone()
            }
            [(Name(key), _), (Sign('='), _), ends @ ..] => {
                let [low, high] = list(ends)?[..] else { return None };
                intervals[["domain", "window"].iter().position(|name| name == key)?] =
                    [low, high].map(bracketed);
            }
            _ => return None,
        }
    }
    // The domain [a, b] is mapped to the window [c, d].
    let [[a, b], [c, d]] = intervals;
    let less = |x: &[Placed], y: &[Placed]| bracketed(&[x, &signs("-"), y].concat());
    let x = [
        c.clone(),
        signs("+"),
        less(&[variable], &a),
        signs("*"),
        less(&d, &c),
        signs("/"),
        less(&b, &a),
    ]
    .concat();
    let term = |(coefficient, degree): (&[Placed], u32)| {
        let polynomial = vec![(Token::Function(Function::Basis(kind, degree)), place)];
        [signs("+"), bracketed(coefficient), signs("*"), polynomial, bracketed(&x)].concat()
    };
    // Each term has a copy of the map, so a long one would fill the memory.
    let coefficients = list(all[0]).filter(|list| list.len() * x.len() <= 1 << 22)?;
    Some(coefficients.into_iter().zip(0..).flat_map(term).collect())
}
