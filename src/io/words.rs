//! Words of programming languages that give a type to a number or a list, and leave its value alone.

/// The last part of the names of functions that only wrap numbers.
pub(super) const WRAPPERS: &str = "array asarray matrix list tuple poly1d roots polyroot polyroots polynomial pol polrev vec vector c complex \
                        float int decimal mpf mpc mpz integer big bigint bigfloat double single tensor longdouble float16 \
                        float32 float64 int8 int16 int32 int64 complex64 complex128";
/// What gives a number its type in C, C#, Java and Rust. In a spreadsheet some are units, such as M for millions.
pub(super) const TYPE_SUFFIXES: &str = "f d m l u ul ll ull f32 f64 i32 i64";
