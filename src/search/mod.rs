//! Proposes approximations of roots. Nothing here is trusted: `certify` judges every point.

mod aberth;
mod cluster;
mod contour;
mod deflation;
mod expansion;
mod flow;
mod guess;
mod known;
mod multipole;
mod newton;
mod orbits;
mod secant;
mod secular;

pub use aberth::{Aberth, InRootDisk};
pub use cluster::{Cluster, multiplicity};
pub use contour::Contour;
pub use deflation::{Frame, Queries};
pub use expansion::Expansion;
pub use flow::{BLOCK, Plan, Sweep};
pub use guess::first_guesses;
pub use known::{FarField, KnownRoots};
pub use newton::{drop_repeats, polish};
pub use orbits::Follower;
pub use secant::Secant;
pub use secular::Interpolation;

use crate::answer::StopReason;
use num_complex::Complex;

/// The Newton ratio of a polynomial at a batch of points, or the reason why the run has to stop.
pub type Ratios<'a, T> =
    dyn Fn(&[Complex<T>], &mut [Complex<T>]) -> Result<(), StopReason> + Sync + 'a;
