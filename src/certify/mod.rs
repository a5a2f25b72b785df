//! Turns approximations, anyone's, into proved disks.
//!
//! A disk is proved to hold a root by Rouché's theorem, in ball arithmetic. Disjoint disks whose
//! counts add up to the degree hold all roots. Nothing here depends on how the points were found.
//!
//! [`certify`] does all of that. The other items are the tests of Schleicher and Stoll: the disk of
//! radius d·|p/p′| ([`StepBound::disk`]), the [`warranty`] of d disjoint disks, the improved bound
//! from known roots ([`KnownDisks`], [`improved_disks`]), and the sum and product of [`Viete`].

mod given;
mod newton_disks;
mod viete;

pub use given::{certify, certify_to_digits};
pub use newton_disks::{KnownDisks, StepBound, bound_steps, improved_disks, overlapping, warranty};
pub use viete::{Spread, Viete};
