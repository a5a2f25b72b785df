//! The manual. Its pages are the files in `docs/`, and its code is run by the tests.

macro_rules! pages {
    ($($name:ident),+) => {$(
        #[doc = include_str!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".md"))]
        pub mod $name {}
    )+};
}
pages!(
    families,
    coefficients,
    questions,
    windows,
    hot_loops,
    precision,
    proof,
    checker,
    command_line,
    python,
    c,
    formats,
    store,
    limits,
    architecture,
    alternatives,
    benchmarks,
    paper
);

macro_rules! examples {
    ($($name:ident $title:literal),+) => {$(
        #[doc = concat!($title, "\n\n```\n", include_str!(concat!("../examples/", stringify!($name), ".rs")), "```")]
        pub mod $name {}
    )+};
}

/// Worked examples to copy. Each also runs with `cargo run --release --example NAME`.
pub mod examples {
    examples!(
        misiurewicz "Misiurewicz points.",
        cubic_cycles "The periodic points of a cubic.",
        gauss_legendre "An orthogonal polynomial, by its recurrence."
    );
}
