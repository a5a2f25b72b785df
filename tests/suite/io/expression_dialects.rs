//! Expressions as programs print them, with denominators, square roots and π, and kept as formulas.

use crate::common::seeded;
use allroots::io::{Definition, ExpressionReader, is_expression};
use allroots::{Error, Polynomial, find_all_roots};
use rand::Rng;

/// Whether the source has the zeros of the polynomial: both are the same, up to a small whole factor.
fn compare(source: &str, expected: &str) -> Result<(), String> {
    let read =
        ExpressionReader::new().read(source).and_then(|expression| expression.multiplied_out());
    let read = read.map_err(|error| format!("{source:?}: {error}"))?;
    let is_multiple = |factor: i32| {
        matches!(
            format!("({read}) - ({factor})({expected})").parse::<Polynomial>(),
            Err(Error::ZeroPolynomial)
        )
    };
    if [1, -1, 2, -2].into_iter().any(is_multiple) {
        Ok(())
    } else {
        Err(format!("{source:?}: {read}"))
    }
}

#[track_caller]
fn assert_read(sources: &[&str], expected: &str) {
    let mut faults: Vec<_> =
        sources.iter().filter_map(|source| compare(source, expected).err()).collect();
    faults.extend(
        sources
            .iter()
            .filter(|source| !is_expression(source))
            .map(|source| format!("{source:?} is no expression")),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn expressions_of_programs() {
    let sources = [
        "y = x^2 - 3x + 0.5",
        "My polynomial\n# a comment\np(t) = t^2 - 3t  % some words\n  + 1/2 = 0\n",
        "`x**2 - 3*x + 0.5`",
        "f = lambda x: x**2 - 3*x + .5",
        "def p(x):\n    return x**2 - 3*x + 0.5",
        "from sympy import *\nx = symbols('x')\nsolve(Eq(x**2, 3*x - Rational(1, 2)), x)",
        ">>> sp.expand(p)\nx**2 - 3*x + S(1)/2",
        "Poly(1.0*x**2 - 3.0*x + 0.5, x, domain='RR')",
        "x1**2 - 3*x1 + 1/2",
        "   2\n1 x - 3 x + 0.5",
        " 2            \nx  - 3⋅x + 0.5",
        "0.5 - 3.0·x + 1.0·x²",
        "             2\n0.5 - 3 x + x",
        "syms x\np = x^2 - 3*x + ...\n  1/2;",
        ">> f = @(x) x.^2 - 3.*x + 0.5;",
        "Polynomial(1//2 - 3//1*x + x^2)",
        "julia> f = x -> x^2 - 3x + 0.5f0",
        "Out[4]= 5.`*^-1 - 3 \\[Lambda] + \\[Lambda]^2",
        "p[x_] := x^2 - 3 x + 1/2 (* a comment *)",
        "Solve[x^2 + 1/2 == 3 x, x]",
        "Root[1 - 6 #1 + 2 #1^2 &, 1]",
        "? p\n%3 = x^2 - 3*x + 5.0000000000 E-1",
        "(%i1) p: x^2 - 3*x + 5.0b-1$",
        "         2\n(%o1)   x  - 3 x + 0.5",
        "p = x**2 - 3.0d0*x &\n  + 5d-1 ! the rest",
        "p = x**2 - 3.0_dp*x + 0.5_dp",
        "double y = pow(x, 2) - 3.0f*x + 0.5f; // a comment",
        "x => Math.Pow(x, 2) - 3*x + 0.5",
        "double p(double x) { return x*x - 3*x + 0.5; }",
        "x .^ 2 - 3 * x + 1 // 2",
        "      x**2 - 3*x +\n     @ 1.0d0/2.0d0",
        "$$p(\\lambda) = \\lambda^{2} - 3 \\lambda + \\frac12$$",
        "\\begin{align*}\nx_{1}^2 &- 3\\,x_{1} \\\\\n&+ 5 \\cdot 10^{-1} = 0.\n\\end{align*}",
        "\\[ x \\left(x - 3\\right) + \\dfrac{1}{2} \\]",
    ];
    assert_read(&sources, "x^2 - 3x + 1/2");
    assert_read(
        &[
            "x^2 + (1 + 2im)*x",
            "x^2 + (2*%i + 1)*x",
            "x^2 + (1 + 2 I) x",
            "x**2 + complex(1, 2)*x",
            "x^2 + (1 + 2\\mathrm{i})x",
        ],
        "x^2 + x + 2ix",
    );
    // A letter after a number stays the variable where it is one.
    assert_read(&["2d+1", "2.0b+1", "2.0 E+1", "d = 3d + 1"], "2x + 1");
}

#[test]
fn the_zeros_of_a_quotient_are_no_poles() {
    assert_read(
        &[
            "H(z) = 1 - 3z^-1 + 2z^{-2}",
            "1 - 3z⁻¹ + 2/z²",
            "(s^2 - 3s + 2)/(s^2 + 1)^4",
            "(x^3 - 7x + 6)/(x + 3)",
            "(x - 1)^2 (x - 2)/(x^2 + 2x - 3)",
            "x = 3 - 2/x",
            "sys =\n\n  s^2 - 3 s + 2\n  -------------\n   (s+3) (s+4)\n\nContinuous-time transfer function.",
            "1/(1/(x^2 - 3x + 2))",
            "(x^2 - 3x + 2)(x^2 + 1)/((x - i)(2i + 2x))",
        ],
        "x^2 - 3x + 2",
    );
    assert_read(&["NPV = -100 + 230/(1 + r) - 132/(r + 1)^2"], "100(1 + x)^2 - 230(1 + x) + 132");
    assert_read(&["(1 - (1 + r)^-2)/r - 1"], "x^2 + x - 1");
    let reduced = ExpressionReader::new().read("(x^2 - 1)/(x - 1)").unwrap();
    assert!(reduced.has_denominator() && reduced.cancelled_degree() == 1);
    assert_eq!(ExpressionReader::new().read("1/(x - 1)").unwrap().definition().degree(), 0);
}

#[test]
fn expressions_that_might_be_misread_are_refused() {
    let faults = [
        ("e^2+2e+1", "ExpressionReader::variable"),
        ("2e-4 = 0", "ExpressionReader::variable"),
        ("(s + 1)/(s + 2)(s + 3)", "above or below"),
        ("x - 1/2pi", "above or below"),
        ("x - 2\\frac{1}{2}", "mixed number"),
        ("x^2 - 1\nx^3 - 2", "second expression"),
        ("x^2 - 1 \\\\ x^3", "second expression"),
        ("x^2 - 1 \\quad (3)", "second expression"),
        ("x\n-\n2", "bar of a fraction"),
        ("x^2 + 2d + 1.5m*x", "second variable"),
        ("f(x) = a^2 - 2", "second variable"),
        ("Poly(x**2 + 1, x, modulus=5)", "argument"),
        ("Poly(x**2 + 1, x, domain='GF(5)')", "argument"),
        ("(x^2 + 1)'", "no meaning"),
        ("x - 5%", "no meaning"),
        ("x - 3!", "no meaning"),
        ("x // 2", "missing"),
        ("x[1]^2 - 2", "index"),
        ("x - \\sqrt[3]{x}", "under a root"),
        ("sqrt(x) - 2", "under a root"),
        ("x + 1/(x - x)", "by 0"),
        ("1/(pi x + 1/(x - 1) + 1/0)", "by 0"),
        ("x - 1 + (1/(x + 1/0))^0", "by 0"),
        ("x + 1/(1/(x - x))", "by 0"),
        ("x/(pi - pi)", "by 0"),
        ("(x^2 - 2)/(x - sqrt(2))", "share a root"),
        ("((x + 3)^400000 - 1)/((x + 3)^300000 - 1)", "too large"),
        ("pi x - 9^9^9", "too many digits"),
    ];
    let fault = |(source, words): &(&str, &str)| match ExpressionReader::new().read(source) {
        Err(error) if error.to_string().contains(words) => None,
        outcome => Some(format!("{source:?}: {outcome:?}")),
    };
    assert_eq!(faults.iter().filter_map(fault).collect::<Vec<_>>(), [""; 0]);
    for (variable, source) in [("e", "e^2+2e+1"), ("i", "i^2 + 2i + 1")] {
        let expression = ExpressionReader::new().variable(variable).read(source).unwrap();
        assert_eq!(expression.multiplied_out().unwrap().to_string(), "x^2 + 2*x + 1");
    }
    for source in
        ["1 + 2j", "[1 +2j]", "-5 V\n-3 V\n+2 V", "hello", "x^2 fit\n1\n2\nthree", "2 + 3im"]
    {
        assert!(!is_expression(source), "{source}");
    }
}

#[test]
fn square_roots_and_pi_are_exact() {
    let (pi, root) = (std::f64::consts::PI, std::f64::consts::SQRT_2);
    for (source, expected) in [
        ("x - np.sqrt(2)*math.pi", root * pi),
        ("√2 x = π", pi / root),
        ("x - 2**-0.5 %pi", pi / root),
        ("\\sqrt{2} - \\frac{\\pi}{x}", pi / root),
        ("(s - Pi)(s + Sqrt[2])/((s + Sqrt[2]) (s^2 + Pi))", pi),
    ] {
        let expression = ExpressionReader::new()
            .read(source)
            .unwrap_or_else(|error| panic!("{source}: {error}"));
        let Definition::Formula(family) = expression.definition() else { panic!("{source}") };
        let roots = find_all_roots(family).unwrap().real_roots().unwrap();
        assert!(family.degree() == 1 && (roots[0].value().re - expected).abs() < 1e-12, "{source}");
    }
}

#[test]
fn an_expression_is_a_formula_if_that_is_noticeably_cheaper() {
    let flows: String = (1..=120).map(|k| format!(" + 15/(1 + r)^{k}")).collect();
    for (source, is_formula, degree) in [
        ("(1 + r)^1000 - 1.5", true, 1000),
        ("(1 + r)^100000 - 2", true, 100_000),
        ("(x + 1)^1000000", true, 1_000_000),
        (&format!("-1000{flows}"), true, 120),
        ("(1 + r)^20 - 1.5", false, 20),
        ("z^1000000 - z - 1", false, 1_000_000),
        ("((x + 1)^7 - 2)^2", false, 14),
        ("((x + 1)^70 - 2)^2", true, 140),
        ("(x + 1)^100 - 100x - 1", true, 100),
        ("(1 - (1 + r)^-100)/r - 50", true, 100),
        ("(x + 1)^100 - (x^2 + 2x + 1)^50 + x", false, 1),
    ] {
        let expression = ExpressionReader::new().read(source).unwrap();
        let definition = expression.definition();
        assert_eq!(
            (matches!(definition, Definition::Formula(_)), definition.degree()),
            (is_formula, degree),
            "{source}"
        );
    }
}

/// What stands before and after the sum, and how a term with so many hundredths and such a power is written.
type Dialect = (&'static str, &'static str, fn(u32, u32) -> String);

#[test]
fn random_polynomials_in_each_dialect() {
    let dialects: [Dialect; 12] = [
        (">>> f = lambda t: ", "", |n, k| format!("{n}e-2*t**{k}")),
        ("Poly(", ", x, domain='QQ')", |n, k| format!("{n}*x**{k}/100")),
        ("f = @(s) ", ";", |n, k| format!("{n}./100.*s.^{k} ...\n")),
        ("Polynomial(", ")", |n, k| format!("{n}//100*x^{k}")),
        ("Out[1]= ", " &", |n, k| format!("{n}.`*^-2 #1^{k}")),
        ("%1 = ", "", |n, k| format!("{n}.000 E-2*x^{k}")),
        ("(%o1) ", "", |n, k| format!("{n}.0b-2*x^{k}")),
        ("y = ", "", |n, k| format!("{n}.0D-2*z**{k}")),
        ("return ", ";", |n, k| format!("{n}.0f/100*pow(x, {k})")),
        ("x => ", "", |n, k| format!("{n}E-2 * Math.Pow(x, {k})")),
        ("$", "$", |n, k| format!("\\frac{{{n} \\omega^{{{k}}}}}{{100}}")),
        ("H(z) = ", "", |n, k| format!("{n}/100 z^({k} - 9) z^9")),
    ];
    let mut rng = seeded(15);
    for _ in 0..30 {
        let terms: Vec<_> = (0..rng.random_range(2..9))
            .map(|power| (rng.random::<bool>(), rng.random_range(1..100_000), power))
            .collect();
        let sum = |spell: fn(u32, u32) -> String| -> String {
            terms
                .iter()
                .map(|&(is_negative, n, k)| {
                    format!(" {} {}", if is_negative { '-' } else { '+' }, spell(n, k))
                })
                .collect()
        };
        let expected = sum(|n, k| format!("{n}/100*x^{k}"));
        for (before, after, spell) in dialects {
            assert_eq!(compare(&[before, &sum(spell), after].concat(), &expected), Ok(()));
        }
    }
}
