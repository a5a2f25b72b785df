//! Kinds of polynomial, each of about the degree n. The tests use them too.

use super::value::Value;
use std::f64::consts::PI;

#[derive(Clone, Copy)]
pub enum Kind {
    /// Written in the variable x, so it has every form.
    Written(fn(&Value, u32) -> Value),
    /// The coefficient of the power k.
    Floats(fn(f64, f64) -> f64),
}
use Kind::{Floats, Written};

/// A number in [−1, 1] that looks random, and is the same in every run.
fn noise(k: f64) -> f64 {
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mix(mix(mix(k.to_bits() + 1))) >> 11) as f64 / (1u64 << 52) as f64 - 1.0
}

fn digit(k: u32) -> i64 {
    (noise(k.into()) * 99.0) as i64 | 1
}

fn horner(x: &Value, n: u32, coefficient: impl Fn(u32) -> i64) -> Value {
    match x {
        Value::List(_) => {
            Value::List((0..n).rev().map(coefficient).chain([1]).map(Into::into).collect())
        }
        _ => (0..n).fold(x.integer(1), |sum, k| sum * x + coefficient(k)),
    }
}

fn random(x: &Value, n: u32) -> Value {
    horner(x, n, digit)
}

fn product(x: &Value, n: u32, factor: impl Fn(i64) -> Value) -> Value {
    (1..=n).fold(x.integer(1), |product, k| product * factor(k.into()))
}

/// The map applied until the degree is n, if each step doubles it.
fn iterate(x: &Value, n: u32, map: impl Fn(Value) -> Value) -> Value {
    (0..n.ilog2()).fold(x.clone(), |z, _| map(z))
}

/// y_n, where y_(k+1) = `next`(k, y_k, y_(k−1)), y_0 = 1 and y_(−1) = 0.
fn recurrence(x: &Value, n: u32, next: impl Fn(i64, &Value, Value) -> Value) -> Value {
    let step = |(old, y): (Value, Value), k: u32| (y.clone(), next(k.into(), &y, old));
    (0..n).fold((x.integer(0), x.integer(1)), step).1
}

fn sinc(k: f64, n: f64, band: f64) -> f64 {
    let t = PI * band * (k - n / 2.0 + 0.25);
    t.sin() / t
}

fn hann(k: f64, n: f64) -> f64 {
    (PI * (k + 1.0) / (n + 2.0)).sin().powi(2)
}

pub const KINDS: &[(&str, Kind)] = &[
    // Sparse polynomials.
    ("unity", Written(|x, n| x.pow(n) - 1)),
    ("trinomial", Written(|x, n| x.pow(n) - x - 1)),
    ("middle-trinomial", Written(|x, n| x.pow(n) + x.pow(n / 2 + 1) * 3 + 1)),
    ("steep-trinomial", Written(|x, n| x.pow(n) - x.pow(n - 1) * 1_000_000_007 - 1)),
    ("mignotte", Written(|x, n| x.pow(n) - (x * 3 - 1).pow(2) * 2)),
    ("seasonal", Written(|x, n| (x.pow(n) - 1) * (x - 1))),
    ("two-circles", Written(|x, n| (x.pow(n / 2) - 1) * (x.pow(n / 2) - 3))),
    ("double-unity", Written(|x, n| (x.pow(n / 2) - 1).pow(2))),
    (
        "near-double-unity",
        Written(|x, n| (x.pow(n / 2) - 1).pow(2) * 1_000_000_000_000_000_000 - x),
    ),
    ("quadrinomial", Written(|x, n| x.pow(n) - x.pow(n / 3) * 5 + x.pow(7) - 2)),
    ("delay", Written(|x, n| x.pow(n) * (x * x - x + 3) + x * 2 - 1)),
    ("comb", Written(|x, n| (x.pow(n) * 100 - 99) * (x * 10 - 9).pow(3))),
    ("cube-of-unity", Written(|x, n| (x.pow(n / 3) + 2).pow(3) - 1)),
    // Powers and products.
    ("loan", Written(|x, n| (x + 1).pow(n) * (x * 200 - 1) + 1)),
    ("cassini", Written(|x, n| (x.pow(3) - x + 1).pow(n / 3) - 7)),
    ("mixed-powers", Written(|x, n| (x - 2).pow(n / 2) * (x * x + 1).pow(n / 4))),
    ("wheel", Written(|x, n| x * ((x - 2).pow(n) + x - 2))),
    ("growth", Written(|x, n| (x + 1).pow(n) - 2)),
    ("binomial-difference", Written(|x, n| (x + 1).pow(n) - x.pow(n) - 1)),
    ("two-powers", Written(|x, n| (x + 1).pow(n) + (x - 1).pow(n))),
    ("lemniscate", Written(|x, n| (x * x - 1).pow(n / 2) - x)),
    ("eighth-power", Written(|x, n| (x.pow(n / 8) - x - 1).pow(8))),
    ("long-power", Written(|x, n| (x * x + x + 1).pow(n / 2))),
    ("power-and-rest", Written(|x, n| (x * x - 2).pow(n / 4) * (x.pow(n / 2) - x - 1))),
    (
        "theta-graph",
        Written(|x, n| {
            ((x - 1).pow(4) - x + 1).pow(n / 4) + (x - 1) * ((x - 1).pow(4) + 1).pow(n / 4)
        }),
    ),
    ("wilkinson", Written(|x, n| product(x, n, |k| x - k))),
    ("shifted-wilkinson", Written(|x, n| product(x, n, |k| x - k) + 1)),
    ("imaginary-pairs", Written(|x, n| product(x, n / 2, |k| x * x + k))),
    ("q-factorial", Written(|x, n| product(x, (2 * n).isqrt(), |k| x.pow(k as u32) - 1))),
    // Dense integers.
    ("random", Written(random)),
    ("all-ones", Written(|x, n| horner(x, n, |_| 1))),
    ("ramp", Written(|x, n| horner(x, n, |k| i64::from(k) + 2))),
    (
        "thue-morse",
        Written(|x, n| horner(x, n + 1, |k| 1 - 2 * i64::from((k + 1).count_ones() % 2))),
    ),
    (
        "rudin-shapiro",
        Written(|x, n| horner(x, n, |k| 1 - 2 * i64::from((k & k >> 1).count_ones() % 2))),
    ),
    ("double-root", Written(|x, n| random(x, n) * (x - 3).pow(2))),
    ("fourfold-root", Written(|x, n| random(x, n) * (x + 1).pow(4))),
    ("triple-pair", Written(|x, n| random(x, n) * (x * x + x + 2).pow(3))),
    ("irrational-double", Written(|x, n| random(x, n) * (x * x - 2).pow(2))),
    (
        "near-double",
        Written(|x, n| random(x, n) * (x * 3 - 2).pow(2) * 1_000_000_000_000_000_000 + 1),
    ),
    ("square", Written(|x, n| random(x, n / 2).pow(2))),
    ("cic-filter", Written(|x, n| horner(x, n / 4, |_| 1).pow(4))),
    ("sixfold-root", Written(|x, n| random(x, n) * (x * 2 - 1).pow(6))),
    ("cube", Written(|x, n| random(x, n / 3).pow(3))),
    // Iterated maps.
    ("airplane", Written(|x, n| iterate(x, n, |z| z.pow(2) * 4 - 7) - x)),
    ("coarse-dust", Written(|x, n| iterate(x, n, |z| z.pow(2) + 5000) - x)),
    ("shifted-centers", Written(|x, n| iterate(x, n, |z| z.pow(2) + x) + 1)),
    ("dust-preimages", Written(|x, n| iterate(x, n, |z| (&z + 40) * z) - 3)),
    ("mandelbrot", Written(|x, n| iterate(x, n, |z| z.pow(2) + x))),
    ("basilica", Written(|x, n| iterate(x, n, |z| z.pow(2) - 1) - x)),
    ("chebyshev-map", Written(|x, n| iterate(x, n, |z| z.pow(2) - 2) - x)),
    ("dust", Written(|x, n| iterate(x, n, |z| z.pow(2) + 100) - x)),
    ("fine-dust", Written(|x, n| iterate(x, n, |z| z.pow(2) + 1_000_000) - x)),
    ("real-dust", Written(|x, n| iterate(x, n, |z| z.pow(2) - 1000) - x)),
    ("cusp", Written(|x, n| iterate(x, n, |z| (&z + 1) * z) - x)),
    ("logistic", Written(|x, n| iterate(x, n, |z| (&z - 1) * z * -3) - x)),
    (
        "misiurewicz",
        Written(|x, n| iterate(x, n, |z| z.pow(2) + x) - iterate(x, 4, |z| z.pow(2) + x)),
    ),
    ("preimages", Written(|x, n| iterate(x, n, |z| z.pow(2) - 2) + 2)),
    // Recurrences.
    ("chebyshev", Written(|x, n| recurrence(x, n, |_, y, old| x * y * 2 - old))),
    ("legendre", Written(|x, n| recurrence(x, n, |k, y, old| x * y * (2 * k + 1) - old * (k * k)))),
    ("hermite", Written(|x, n| recurrence(x, n, |k, y, old| x * y - old * k))),
    (
        "laguerre",
        Written(|x, n| recurrence(x, n, |k, y, old| (x - (2 * k + 1)) * y - old * (k * k))),
    ),
    ("bessel", Written(|x, n| recurrence(x, n, |k, y, old| x * y * (2 * k + 1) + old))),
    (
        "anderson",
        Written(|x, n| recurrence(x, n, |k, y, old| (x - digit(k as u32) / 30) * y - old)),
    ),
    ("fibonacci", Written(|x, n| recurrence(x, 2 * n, |_, y, old| y + x * old))),
    (
        "exponential",
        Written(|x, n| (1..=n).fold(x.integer(1), |sum, k| sum * i64::from(k) + x.pow(k))),
    ),
    ("charlier", Written(|x, n| recurrence(x, n, |k, y, old| (x - (k + 2)) * y - old * (2 * k)))),
    // Floats.
    ("root-decay", Floats(|k, _| noise(k) / (k + 1.0).sqrt())),
    ("echo", Floats(|k, n| noise(k) * (-20.0 * (k % (n / 4.0)) / n).exp())),
    ("triangle", Floats(|k, n| 1.0 + k.min(n - k))),
    ("narrow-filter", Floats(|k, n| sinc(k, n, 0.01) * hann(k, n).powi(3))),
    ("log-series", Floats(|k, _| (k + 2.0).ln())),
    ("uniform", Floats(|k, _| noise(k))),
    ("heavy-tails", Floats(|k, _| noise(k).powi(-3))),
    ("decaying", Floats(|k, n| noise(k) * (-30.0 * k / n).exp())),
    ("bell", Floats(|k, n| noise(k) * (-200.0 * (k / n - 0.5).powi(2)).exp())),
    ("harmonic", Floats(|k, _| 1.0 / (k + 1.0))),
    ("chirp", Floats(|k, n| (k * k / n).cos())),
    ("tone", Floats(|k, _| (0.3 * k).cos() + 1e-3 * noise(k))),
    ("hann-filter", Floats(|k, n| sinc(k, n, 0.2) * hann(k, n))),
    ("deep-filter", Floats(|k, n| sinc(k, n, 0.2) * hann(k, n).powi(8))),
    ("gaussian-window", Floats(|k, n| (-100.0 * (k / n - 0.5).powi(2)).exp())),
    (
        "smooth-noise",
        Floats(|k, _| {
            (0..60).map(|j| noise(k + f64::from(j)) * hann(j.into(), 59.0).powi(4)).sum()
        }),
    ),
];
