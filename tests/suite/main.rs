//! The library through its public interface. One program, so that it is linked once. The folders follow
//! those of the source.

mod adversary;
mod answer;
mod arithmetic;
mod ask;
mod certify;
mod common;
mod driver;
mod enclosure;
mod exact;
mod families;
mod host_mode;
mod io;
mod layers;
mod plan;
mod search;
#[cfg(feature = "store")]
mod store;
