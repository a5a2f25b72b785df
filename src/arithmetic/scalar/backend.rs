//! The choice of instruction set, made at run time.

use super::lanes::Lanes;
use super::pair::Pair;
use super::vector::Vector;
use fearless_simd::Simd;
use std::fmt;

/// An instruction set for the vector lanes.
///
/// The best one is detected at run time, so no compiler flag is needed.
/// [`Solver::backend`](crate::Solver::backend) forces another.
///
/// ```
/// use allroots::Backend;
/// assert!(Backend::Portable.is_available());
/// assert_eq!(Backend::available()[0], Backend::detect());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Backend {
    /// AVX-512, as on Intel Ice Lake, AMD Zen 4 and later processors.
    Avx512,
    /// AVX2 with fused multiply-add.
    Avx2,
    /// NEON on 64-bit ARM.
    Neon,
    /// Plain Rust, for any processor.
    Portable,
}

/// A computation that is compiled once for each back end. `run` and all that it calls on lanes
/// must be `#[inline(always)]`.
pub trait Kernel {
    /// What the computation returns.
    type Output;
    /// Whether to work on two registers at a time. That pays for long chains of cheap operations.
    const INTERLEAVE: bool = false;

    /// Runs the computation. `zero` serves to make other vectors.
    fn run<L: Lanes>(self, zero: L) -> Self::Output;
}

impl Backend {
    const FASTEST_FIRST: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    /// The fastest back end that this processor can run.
    pub fn detect() -> Self {
        let mut all = Self::FASTEST_FIRST.into_iter();
        all.find(|backend| backend.is_available()).unwrap_or(Self::Portable)
    }

    /// All back ends that this processor can run, the fastest first.
    pub fn available() -> Vec<Self> {
        let all = Self::FASTEST_FIRST.into_iter();
        all.filter(|backend| backend.is_available()).collect()
    }

    /// Whether this processor can run the back end.
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => {
                !cfg!(without_avx512) && fearless_simd::Level::new().as_avx512().is_some()
            }
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => fearless_simd::Level::new().as_avx2().is_some(),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => fearless_simd::Level::new().as_neon().is_some(),
            other => other == Self::Portable,
        }
    }

    /// Runs a kernel on this back end, or on the portable one if this one is not available.
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            let level = fearless_simd::Level::new();
            #[cfg(not(without_avx512))]
            if let (Self::Avx512, Some(simd)) = (self, level.as_avx512()) {
                return run_on(simd, kernel);
            }
            if let (Self::Avx2, Some(simd)) = (self, level.as_avx2()) {
                return run_on(simd, kernel);
            }
        }
        #[cfg(target_arch = "aarch64")]
        if let (Self::Neon, Some(simd)) = (self, fearless_simd::Level::new().as_neon()) {
            return run_on(simd, kernel);
        }
        run_portable(kernel)
    }
}

#[cfg_attr(
    not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")),
    expect(dead_code, reason = "no back end has vectors here")
)]
#[inline(never)]
fn run_on<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || run_from(Vector::zero(simd), kernel),
    )
}

#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    run_from(0.0, kernel)
}

#[inline(always)]
fn run_from<L: Lanes, K: Kernel>(zero: L, kernel: K) -> K::Output {
    if const { K::INTERLEAVE } { kernel.run(Pair(zero, zero)) } else { kernel.run(zero) }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Avx512 => "AVX-512",
            Self::Avx2 => "AVX2",
            Self::Neon => "NEON",
            Self::Portable => "portable",
        })
    }
}
