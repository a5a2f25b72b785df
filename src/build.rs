//! Tells the crate two things about its build, and prepares the manual for rustdoc.

use std::path::Path;
use std::{env, fs, io};

/// Copies each page of the manual, with its links to files turned into links to modules.
fn copy_manual(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir("docs")? {
        let path = entry?.path();
        let Some(name) = path.file_name().filter(|_| path.is_file()) else { continue };
        let page = fs::read_to_string(&path)?.replace("](../README.md)", "](crate)");
        let relinked = |part: &str| match part.split_once(".md") {
            Some((page, rest)) if page.chars().all(|c| c.is_ascii_lowercase() || c == '_') => {
                format!("crate::manual::{page}{rest}")
            }
            _ => part.to_owned(),
        };
        fs::write(folder.join(name), Vec::from_iter(page.split("](").map(relinked)).join("]("))?;
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=docs");
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rerun-if-env-changed=ALLROOTS_WITHOUT_AVX512");
    println!("cargo::rustc-check-cfg=cfg(unoptimized, without_avx512)");
    // Forced inlining then gains nothing, and would give a kernel a stack frame of over a megabyte.
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
    // Each back end compiles every kernel again, which is wasted on a processor that cannot run it.
    if env::var("ALLROOTS_WITHOUT_AVX512").is_ok_and(|value| value == "1") {
        println!("cargo::rustc-cfg=without_avx512");
    }
    copy_manual(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()))
}
