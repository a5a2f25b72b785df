//! Families from the literature, each written in the obvious way. The tests use them too.

use allroots::{Complex64, Constant, Disk, Family, Term};

/// Uniform numbers in [−1, 1], the same in every run.
fn uniform(count: usize, seed: u64) -> Vec<f64> {
    let next = |state: &u64| {
        Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407))
    };
    let states = std::iter::successors(Some(seed), next).skip(1).take(count);
    states.map(|state| (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0).collect()
}

fn family(formula: impl Fn(Term) -> Term) -> Family {
    Family::new(formula).expect("each formula here is valid")
}

/// y_n, where y_(k+1) = `next`(z, k, y_k, y_(k−1)), y_0 = 1 and y_(−1) = `before`.
fn recurrence(n: u32, before: f64, next: impl Fn(Term, f64, Term, Term) -> Term) -> Family {
    family(|z| {
        let step = |(old, y), k: u32| (y, next(z, k.into(), y, old));
        (0..n).fold((z.constant(before), z.constant(1)), step).1
    })
}

/// `end`(z, p, q) after n steps of a pair that starts at (z, 1).
fn pair(
    n: u32,
    step: fn(Term, Term, Term) -> (Term, Term),
    end: fn(Term, Term, Term) -> Term,
) -> Family {
    family(|z| {
        let (p, q) = (0..n).fold((z, z.constant(1)), |(p, q), _| step(z, p, q));
        end(z, p, q)
    })
}

/// A determinant without division, by minors over the sets of columns.
fn determinant(rows: &[Vec<Term>]) -> Term {
    let mut minors = vec![rows[0][0].constant(1)];
    for set in 1usize..1 << rows.len() {
        let row = &rows[set.count_ones() as usize - 1];
        let columns = (0..rows.len()).rev().filter(|column| set >> column & 1 == 1);
        let term = |(place, column): (usize, usize)| {
            let product = row[column] * minors[set ^ 1 << column];
            if place % 2 == 0 { product } else { -product }
        };
        minors.push(columns.enumerate().map(term).sum());
    }
    minors[minors.len() - 1]
}

pub fn legendre(n: u32) -> Family {
    recurrence(n, 0.0, |z, k, y, old| (2.0 * k + 1.0) * z * y - k * k * old)
}

pub fn hermite(n: u32) -> Family {
    recurrence(n, 0.0, |z, k, y, old| 2.0 * z * y - 2.0 * k * old)
}

pub fn laguerre(n: u32) -> Family {
    recurrence(n, 0.0, |z, k, y, old| ((2.0 * k + 1.0 - z) * y - k * old) / (k + 1.0))
}

pub fn bessel(n: u32) -> Family {
    recurrence(n, 1.0, |z, k, y, old| (2.0 * k + 1.0) * z * y + old)
        .with_root_disk(Disk::about_origin(2.0 / f64::from(n + 1)))
}

pub fn truncated_exponential(n: u32) -> Family {
    family(|z| (1..=n).fold(z.constant(1), |s, k| s * k + z.pow(k.into())))
}

pub fn hatano_nelson(n: u32) -> Family {
    let potential = uniform(n as usize, 1);
    family(|z| {
        let (zero, one) = (z.constant(0), z.constant(1));
        let step = |[a, b, c, d]: [Term; 4], v: &f64| {
            let entry = z - 2.0 * v;
            [entry * a - c, entry * b - d, a, b]
        };
        let [a, _, _, d] = potential.iter().fold([one, zero, zero, one], step);
        a + d - (1.25f64.powi(n as i32) + 1.25f64.powi(-(n as i32)))
    })
}

pub fn hessenberg(n: u32) -> Family {
    let (n, h) = (n as usize, uniform((n * n) as usize, 2));
    family(|z| {
        let mut minors = vec![z.constant(1)];
        for k in 0..n {
            let first = (z - h[k * n + k]) * minors[k];
            minors.push((0..k).fold(first, |sum, i| sum - h[i * n + k] * minors[i]));
        }
        minors[n]
    })
}

/// The c for which a 3-cycle of z² + c has the multiplier i: the norm of λ − i modulo f³(x) − x.
pub fn multiplier_resultant(_: u32) -> Family {
    family(|c| {
        let (zero, one) = (c.constant(0), c.constant(1));
        let product = |a: &[Term], b: &[Term]| -> Vec<Term> {
            let term = |k: usize| (0..=k).filter_map(|i| Some(*a.get(i)? * b.get(k - i)?)).sum();
            (0..a.len() + b.len() - 1).map(term).collect()
        };
        let (mut iterate, mut row) = (vec![zero, one], vec![one * 8]);
        for _ in 0..3 {
            (row, iterate) = (product(&row, &iterate), product(&iterate, &iterate));
            iterate[0] += c;
        }
        iterate[1] -= 1;
        row[0] -= Complex64::I;
        let times_x = |row: &Vec<Term>| {
            Some(
                (0..8)
                    .map(|k| if k == 0 { zero } else { row[k - 1] } - row[7] * iterate[k])
                    .collect(),
            )
        };
        determinant(&std::iter::successors(Some(row), times_x).take(8).collect::<Vec<_>>())
    })
}

pub fn logistic(n: u32) -> Family {
    family(|z| (0..n).fold(z, |w, _| 4.0 * w * (1 - w)) - z)
}

pub fn lee_yang(n: u32) -> Family {
    pair(n, |z, p, q| (z * (p + q / 2).square(), (p / 2 + q).square()), |_, p, q| p + q)
}

pub fn lattes(n: u32) -> Family {
    pair(
        n,
        |_, p, q| ((p * p + q * q).square(), 4.0 * p * q * (p * p - q * q)),
        |z, p, q| p - z * q,
    )
    .with_root_disk(Disk::about_origin(4f64.powi(n as i32)))
}

pub fn misiurewicz(n: u32) -> Family {
    family(|c| {
        let orbit = |steps| (0..steps).fold(c.constant(0), |z, _| z * z + c);
        orbit(n) - orbit(3)
    })
}

pub fn critical_preimages(n: u32) -> Family {
    let c = Complex64::new(-0.122561, 0.744862);
    family(|z| (0..n).fold(z, |w, _| w * w + c) - c)
}

pub fn binomial(n: u32) -> Family {
    family(|z| z.pow(n.into()) + Complex64::new(2.0, 1.0))
}

pub fn fibonacci_mandelbrot(n: u32) -> Family {
    family(|z| (1..n).fold((z.constant(0), z.constant(1)), |(old, q), _| (q, z * q * old + 1)).1)
}

/// The chromatic polynomial of two vertices joined by n paths of five edges, less its trivial factors.
pub fn theta_graph(n: u32) -> Family {
    family(|q| {
        let (path, n) = ((q - 1).pow(5), u64::from(n));
        (path - (q - 1)).pow(n) + (q - 1) * (path + 1).pow(n)
    })
}

/// The independence polynomial of a binary tree of depth n.
pub fn hard_core_tree(n: u32) -> Family {
    family(|z| (0..n).fold((z.constant(1), 1 + z), |(old, p), _| (p, p * p + z * old.pow(4))).1)
}

/// The Faber polynomials of a deltoid.
pub fn faber(n: u32) -> Family {
    family(|z| (2..n).fold([z.constant(3), z, z * z], |[a, b, c], _| [b, c, z * c - a / 2])[2])
}

/// Szegő's recurrence with random reflection coefficients.
pub fn szego(n: u32) -> Family {
    let parts = uniform(2 * n as usize, 3);
    family(|z| {
        let step = |(p, mirror): (Term, Term), part: &[f64]| {
            let alpha = Complex64::new(part[0], part[1]) / 2.0;
            (z * p - alpha.conj() * mirror, mirror - alpha * z * p)
        };
        parts.chunks(2).fold((z.constant(1), z.constant(1)), step).0
    })
}

/// The numerator of 1 + Σ a_k/(z − k).
pub fn sum_over_poles(n: u32) -> Family {
    let weights = uniform(n as usize, 4);
    family(|z| {
        let step = |(p, q): (Term, Term), (k, &a): (i32, &f64)| (p * (z - k) + a * q, q * (z - k));
        (1..).zip(&weights).fold((z.constant(1), z.constant(1)), step).0
    })
}

/// A random Chebyshev series, by Clenshaw's recurrence.
pub fn clenshaw(n: u32) -> Family {
    let series = uniform(n as usize + 1, 5);
    family(|x| {
        let step = |(b, old): (Term, Term), &a: &f64| (2 * x * b - old + a, b);
        let (b, old) = series.iter().fold((x.constant(0), x.constant(0)), step);
        b - x * old
    })
}

/// The trace map of the Fibonacci Hamiltonian.
pub fn trace_map(n: u32) -> Family {
    family(|e| (1..n).fold([e.constant(2), e, e - 1], |[a, b, c], _| [b, c, c * b - a])[2])
}

/// Fisher zeros of the Ising model on the diamond lattice.
pub fn diamond_lattice(n: u32) -> Family {
    pair(n, |_, p, q| ((p * p + q * q).square(), (2 * p * q).square()), |_, p, q| p + q)
}

/// The polynomial from which Daubechies' wavelet with n vanishing moments is made.
pub fn daubechies(n: u32) -> Family {
    family(|y| {
        (1..n).rev().fold(y.constant(1), |sum, k| sum * y * (Constant::from(n - 1 + k) / k) + 1)
    })
}

/// A partial sum of the series of sin(π√z)/(π√z).
pub fn sine_section(n: u32) -> Family {
    let square = Constant::pi() * Constant::pi();
    family(|z| {
        (1..=n).rev().fold(z.constant(1), |sum, k| 1 - sum * z * &square / (2 * k * (2 * k + 1)))
    })
}

/// Symmetric periodic orbits of an area-preserving Hénon map.
pub fn henon(n: u32) -> Family {
    family(|x| {
        let (old, last) = (0..n).fold((x, x), |(old, x), _| (x, 3 - x * x - old));
        last - old
    })
}
