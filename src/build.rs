//! Tells the crate two things about its build.

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rerun-if-env-changed=ALLROOTS_WITHOUT_AVX512");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, without_avx512)");
    // Forced inlining then gains nothing, and would give a kernel a stack frame of over a megabyte.
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
    // Each back end compiles every kernel again, which is wasted on a processor that cannot run it.
    if std::env::var("ALLROOTS_WITHOUT_AVX512").is_ok_and(|value| value == "1") {
        println!("cargo::rustc-cfg=without_avx512");
    }
}
