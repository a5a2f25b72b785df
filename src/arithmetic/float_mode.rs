//! Keeps the processor in the floating-point mode that every error bound assumes: rounding to nearest,
//! with subnormal numbers, and with no traps.
//!
//! The mode is a register of each thread. Audio hosts and libraries built with fast-math change it to
//! flush small numbers to zero, and interval libraries change the direction of rounding. So
//! [`in_default_mode`] surrounds three kinds of code: each public function whose result is a claim,
//! each job on another thread, and each call into the user's code, which may leave any mode behind.
//!
//! This is the only `unsafe` code of the crate. Safe Rust cannot reach the register.

use std::hint::black_box;

/// Whether each operation on `f64` rounds once, to 53 bits. Without SSE2, x86 computes in registers of 64 bits and
/// rounds again whenever it stores one. That breaks the exact sums and products on which double-double rests.
pub const ROUNDS_ONCE: bool =
    cfg!(any(target_feature = "sse2", not(any(target_arch = "x86", target_arch = "x86_64"))));

/// Runs `job` in the default mode. Afterwards the thread has the mode that it had before, whatever
/// `job` did to it, and also if it panics.
#[inline]
pub fn in_default_mode<V>(job: impl FnOnce() -> V) -> V {
    let (mut job, mut result) = (Some(job), None);
    run(&mut || result = job.take().map(|job| job()));
    result.expect("`run` calls the job once")
}

/// The compiler takes arithmetic to be independent of the mode, and may move it across a change. It
/// cannot move any out of a call whose target it does not know.
#[inline(never)]
fn run(job: &mut dyn FnMut()) {
    let _restore = register::Saved::and_reset();
    black_box(job)();
}

/// False if another mode was met, on any thread, on a processor whose mode cannot be set here. Nothing
/// can be proved from then on.
pub fn was_mode_always_default() -> bool {
    register::was_always_default()
}

#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "x86", target_feature = "sse2"),
    target_arch = "aarch64"
))]
#[expect(unsafe_code, reason = "only assembly reaches the control register")]
mod register {
    use std::arch::asm;

    /// MXCSR with all exceptions masked. Its low six bits are flags, and no part of the mode.
    #[cfg(not(target_arch = "aarch64"))]
    const DEFAULT: u32 = 0x1f80;
    #[cfg(not(target_arch = "aarch64"))]
    const FLAGS: u32 = 0x3f;

    #[cfg(not(target_arch = "aarch64"))]
    fn read() -> u32 {
        let mut word = 0;
        // SAFETY: The instruction writes four bytes, to a local that has four.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[cfg(not(target_arch = "aarch64"))]
    fn write(word: u32) {
        // SAFETY: The word is the mode that Rust assumes, or one that this thread had before, so no
        // reserved bit is set. The latter is written only on the way back to the code that set it.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }

    /// FPCR is all zeros by default. The flags are in another register.
    #[cfg(target_arch = "aarch64")]
    const DEFAULT: u64 = 0;
    #[cfg(target_arch = "aarch64")]
    const FLAGS: u64 = 0;

    #[cfg(target_arch = "aarch64")]
    fn read() -> u64 {
        let word;
        // SAFETY: Any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[cfg(target_arch = "aarch64")]
    fn write(word: u64) {
        // SAFETY: The word is the mode that Rust assumes, or one that this thread had before. The latter
        // is written only on the way back to the code that set it.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }

    #[cfg(not(target_arch = "aarch64"))]
    pub struct Saved(u32);
    #[cfg(target_arch = "aarch64")]
    pub struct Saved(u64);

    impl Saved {
        pub fn and_reset() -> Self {
            let saved = read();
            // Writing is far slower than reading.
            if saved & !FLAGS != DEFAULT {
                write(DEFAULT);
            }
            Self(saved)
        }
    }

    impl Drop for Saved {
        fn drop(&mut self) {
            if (read() ^ self.0) & !FLAGS != 0 {
                write(self.0);
            }
        }
    }

    pub fn was_always_default() -> bool {
        true
    }
}

/// On other processors the mode is only observed.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "x86", target_feature = "sse2"),
    target_arch = "aarch64"
)))]
mod register {
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::SeqCst;

    static WAS_ALWAYS_DEFAULT: AtomicBool = AtomicBool::new(true);

    pub struct Saved;

    fn observe() {
        if !super::behaves_as_default() {
            WAS_ALWAYS_DEFAULT.store(false, SeqCst);
        }
    }

    impl Saved {
        pub fn and_reset() -> Self {
            observe();
            Self
        }
    }

    impl Drop for Saved {
        fn drop(&mut self) {
            observe();
        }
    }

    pub fn was_always_default() -> bool {
        WAS_ALWAYS_DEFAULT.load(SeqCst)
    }
}

/// Whether sums round to nearest, and subnormal numbers are both made and read.
#[allow(dead_code, reason = "it is needed only where the register is out of reach")]
fn behaves_as_default() -> bool {
    let (one, quarter_unit) = (black_box(1.0), black_box(f64::EPSILON / 4.0));
    let subnormal = black_box(black_box(f64::MIN_POSITIVE) / 2.0);
    black_box(one + quarter_unit) == 1.0
        && black_box(one + 3.0 * quarter_unit) > 1.0
        && subnormal * 2.0 == f64::MIN_POSITIVE
}

#[cfg(test)]
#[test]
fn the_default_mode_is_recognised() {
    assert!(in_default_mode(behaves_as_default) && was_mode_always_default());
}
