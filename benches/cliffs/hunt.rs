//! Gives each polynomial in every form and to every method, at doubling degrees. The tests use this too.

use super::kinds::Kind;
use super::value::Value;
use allroots::io::ExpressionReader;
use allroots::{Answer, Error, Family, Input, Method, Polynomial, Solver};

/// The default may cost so many times the best way, and one doubling of the degree so many times as much.
pub const OVER_BEST: f64 = 3.0;
pub const PER_DOUBLING: f64 = 6.0;

/// One form of a polynomial. Reading it is part of the cost.
pub enum Form {
    List(Polynomial),
    Expression(String),
    Formula(Family),
}

impl Form {
    /// Those of its forms whose names are `wanted`.
    pub fn all(kind: Kind, n: u32, wanted: &dyn Fn(&str) -> bool) -> Vec<Self> {
        let write = match kind {
            Kind::Written(write) => write,
            Kind::Floats(at) => {
                let list = Polynomial::from_ascending((0..=n).map(|k| at(k.into(), n.into())));
                return Vec::from_iter(list.map(Self::List));
            }
        };
        let formula = |x| match write(&Value::Formula(x), n) {
            Value::Formula(p) => p,
            _ => unreachable!("a formula is never too long"),
        };
        let formula = wanted("formula").then(|| Family::new(formula).ok()).flatten();
        let list = wanted("list").then(|| Value::List([0.into(), 1.into()].into()));
        let text = wanted("expression").then(|| Value::Text("x".into()));
        let others = list.into_iter().chain(text).filter_map(|x| match write(&x, n) {
            Value::List(list) => Polynomial::from_ascending(list.to_vec()).ok().map(Self::List),
            // Brackets may be nested only so deep.
            Value::Text(text) if nesting(&text) < 60 => Some(Self::Expression(text.to_string())),
            _ => None,
        });
        others.chain(formula.map(Self::Formula)).collect()
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::List(_) => "list",
            Self::Expression(_) => "expression",
            Self::Formula(_) => "formula",
        }
    }

    /// The methods other than the default that apply to it.
    pub fn methods(&self) -> &'static [Method] {
        match self {
            Self::List(_) => &[Method::Charts, Method::Aberth, Method::Flow],
            Self::Expression(_) => &[],
            Self::Formula(_) => &[Method::Flow, Method::Aberth],
        }
    }

    pub fn solve(&self, mut solver: Solver) -> Result<Answer, Error> {
        let input: Input = match self {
            Self::List(p) => p.clone().into(),
            Self::Formula(p) => p.clone().into(),
            Self::Expression(text) => {
                solver.within_limits(|| ExpressionReader::new().read(text))??.into()
            }
        };
        solver.threads(1).ask(&input).roots()
    }
}

fn nesting(text: &str) -> i32 {
    let depths = text.chars().scan(0, |depth, c| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
