//! Mutated files and expressions: no reader may panic, and each place that it names must exist.
//!
//! `ALLROOTS_FUZZ_SECONDS` makes each test run for that long, with a new seed, and print its slowest input.

use crate::common::seeded;
use allroots::io::{
    ExpressionReader, Layout, ListReader, Order, is_expression, is_pol, read_npy, read_pol,
};
use allroots::{Error, Polynomial};
use rand::Rng;
use rand::seq::IndexedRandom;
use std::panic::{RefUnwindSafe, catch_unwind};
use std::time::{Duration, Instant, UNIX_EPOCH};

const PIECES: &[&str] = &[
    " ",
    "\n",
    "\r",
    "\t",
    ",",
    ";",
    ".",
    "...",
    "-",
    "+",
    "*",
    "**",
    "/",
    "^",
    "(",
    ")",
    "[",
    "]",
    "=",
    ":",
    "#",
    "%",
    "!",
    "\"",
    "'",
    "0",
    "1",
    "9",
    "e",
    "E-",
    "i",
    "j",
    "x",
    "²",
    "\u{2212}",
    "\u{a0}",
    "\u{feff}",
    "é",
    "nan",
    "000",
    "999",
    "999999",
    "4294967296",
    "18446744073709551615",
    "9223372036854775807",
    "1e1000000",
    "1e-1000000",
    "Fraction(",
    "dtype",
    "array(",
    "multiplicity",
    "re",
    "im",
    "Sparse;",
    "Degree=",
    "scq",
    "$",
    "€",
    "`",
    "\\",
    "&",
    "|",
    "{",
    "}",
    "_",
    "<",
    ">>> ",
    "Out[1]=",
    "π",
    "√",
    "⁻",
    "sqrt(",
    "pi",
    "im",
    "d",
    "\\frac",
    "power",
    "zeros(",
    "Total",
    ",000",
    " 500",
    "/x",
    "/*",
    "(/",
];

fn fuzz(samples: &[&[u8]], read: impl Fn(&[u8]) -> Result<(), Error> + RefUnwindSafe) {
    let duration = std::env::var("ALLROOTS_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let mut rng = seeded(duration.map_or(0, |_| UNIX_EPOCH.elapsed().unwrap().as_secs()));
    let mut pool: Vec<_> = samples.iter().map(|sample| sample.to_vec()).collect();
    let (start, mut slowest, mut accepted) = (Instant::now(), (Duration::ZERO, Vec::new()), 0);
    for round in (0u64..)
        .take_while(|&round| duration.map_or(round < 1500, |duration| start.elapsed() < duration))
    {
        let mut input = pool.choose(&mut rng).unwrap().clone();
        for _ in 0..rng.random_range(1..4) {
            let from = rng.random_range(0..=input.len());
            let range = from..input.len().min(from + [0, 0, 1, 3, 12].choose(&mut rng).unwrap());
            let piece = match rng.random_range(0..12) {
                0 => vec![rng.random()],
                1 => input[range.clone()].repeat(rng.random_range(0..200)),
                2 => pool
                    .choose(&mut rng)
                    .unwrap()
                    .iter()
                    .copied()
                    .skip(rng.random_range(0..20))
                    .take(20)
                    .collect(),
                3 | 4 => Vec::new(),
                _ => PIECES.choose(&mut rng).unwrap().as_bytes().to_vec(),
            };
            input.splice(range, piece);
        }
        let before = Instant::now();
        let outcome =
            catch_unwind(|| read(&input)).unwrap_or_else(|_| panic!("{}", input.escape_ascii()));
        let time = before.elapsed();
        match outcome {
            Err(Error::Parse { line, column, .. }) => {
                assert!(line >= 1 && column >= 1 && line + column <= input.len() + 2)
            }
            Err(_) => {}
            Ok(()) => accepted += 1,
        }
        // What is accepted is mutated further, so that the long run gets deep into the readers.
        if outcome.is_ok() && duration.is_some() && input.len() < 500 && time.as_millis() < 2 {
            pool.truncate(samples.len() + 5000);
            pool.insert(rng.random_range(samples.len()..=pool.len()), input.clone());
        }
        if time > slowest.0 && duration.is_some() {
            println!(
                "input {round} took {time:?}: {}",
                input[..input.len().min(200)].escape_ascii()
            );
            slowest = (time, input);
        }
    }
    println!("{accepted} inputs were accepted");
    assert!(accepted > 50);
}

#[test]
fn pol_files() {
    let samples: &[&[u8]] = &[
        b"! x\ndrq 0 2\n-1 4 0 1 1 10",
        b"scf 15 9 2\n0 1.5e3 0\n9 -1 2",
        b"Degree=2; Real; Sparse;\n2 1/3 0 -1e-5",
        b"\xff\xfed\0r\0i\0 \x000\0 \x000\0 \x001\0",
    ];
    fuzz(samples, |input| {
        is_pol(input);
        read_pol(input).map(drop)
    });
}

#[test]
fn lists() {
    let samples: &[&[u8]] = &[
        b"Title\nre,im,radius,multiplicity\n1,2,0,2\n-0.5,0,1e-3,1\n",
        b"p = np.array([1. +2.j, Fraction(1, 3),\n -4e2], dtype=complex) # x",
        b"1,5;\"2,25\";-3\r\n;;\r\n",
        b"[1] 1 complex(2, -3)\n[3] 4 I",
        b"[1 2; 3 4 ...\n]';",
        b"1 + 2i\t3 / 4\n",
        b"Year,Cash\nOutlay,\"($1,000.00)\"\nYear 1,2 300\n",
        b">> p\np =\n 1.0e+03 *\n Columns 1 through 2\n 1 2\n Column 3\n 3\n",
        b"double p[2] = new List<double>() { 1.5f, 2d }; /* x */",
        b"p = np.array([-7] + [4, 2*pi] * 2 + [*zeros(3)]) / 3",
        b"power coefficient\n0 4\n2 -5\n",
        b"a0 = 1\na1 = 2\n",
        b"| x^2 | 1 |\n|--|--|\n| x | 2 |",
        b"\\begin{bmatrix} 1 & \\frac{1}{2} \\end{bmatrix}",
    ];
    fuzz(samples, |input| {
        let reader = ListReader::new().thousands(input.len() % 2 == 0).skip(input.len() % 3);
        let _ = reader.read(input);
        let _ = reader.powers(input.len() % 4).read(input);
        for layout in [Layout::Flat, Layout::Pairs, Layout::Column(input.len() % 3)] {
            let _ =
                ListReader::new().layout(layout).decimal_comma(input.len() % 2 == 0).read(input);
        }
        let list = ListReader::new().read(input)?;
        let _ = list.points::<f64>(53);
        list.into_definition(Some(Order::Descending)).map(drop)
    });
}

#[test]
fn coe_json_and_binary_files() {
    let samples: &[&[u8]] = &[
        include_bytes!("../../fixtures/roots.npy"),
        include_bytes!("../../fixtures/inputs/int16.npy"),
        include_bytes!("../../fixtures/inputs/samples.wav"),
        include_bytes!("../../fixtures/inputs/comments.coe"),
        include_bytes!("../../fixtures/roots-v1.json"),
        include_bytes!("../../fixtures/polynomial-v1.json"),
        &crate::io::binary_files::npy(">f16", "2, 1", &[0x40; 32]),
        b"radix=16; x\ncoefficient_width=10;\ncoefdata=001,3fd;",
    ];
    fuzz(samples, |input| {
        let _ = read_npy(input);
        let _ = ListReader::new()
            .layout(Layout::Column(input.len() % 3))
            .bits(input.len() as u32)
            .read(input);
        ListReader::new().read(input)?.points::<f64>(53).map(drop)
    });
}

#[test]
fn expressions() {
    let samples: &[&[u8]] = &[
        b"(x^2 + 1)^3 - 2x/3",
        b"x**10 - 0.1e-3(x - i)(x + 2j) = 2^-3",
        b"((x/7 + 1)^2 + x)^2/(1 + i)",
    ];
    fuzz(samples, |input| String::from_utf8_lossy(input).parse::<Polynomial>().map(drop));
}

#[test]
fn expressions_of_programs() {
    let samples: &[&[u8]] = &[
        b"H(z) = (1 - z^-2)/(1 - 1/z)^2 + 3/(z + i)",
        b">>> p\nPoly(x**2 - Rational(1, 3)*x, x, domain='QQ')",
        b"   2\n1 x - 3 x + 2.5 E-7",
        b"$\\frac{x_{1}^{2}}{2} - \\sqrt{2} \\pi$",
        b"Root[1.`*^2 - #1^2 &, 1] (* x *)",
        b"A title\ny = (1 + r)^70 - 1.5d0 &\n + r; ! end",
        b"(s - pi)/(s + 2^0.5)",
    ];
    fuzz(samples, |input| {
        is_expression(input);
        let _ = ExpressionReader::new().variable(["e", "x_1"][input.len() % 2]).read(input);
        ExpressionReader::new().read(input).map(drop)
    });
}
