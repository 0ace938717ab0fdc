//! The interval linear algebra that contractors and proofs are made of.

mod box_tree;
pub(super) mod gauss;
mod homogeneous;
mod majorant;
mod polytope;
mod section;
mod sweep;

pub(crate) use box_tree::BoxTree;
pub(crate) use homogeneous::LinearForm;
pub(crate) use polytope::Polytope;
pub(crate) use section::{LEAST_RADIUS, Section, magnitudes};
pub(crate) use sweep::{Operator, Sweep, Sweeper, Update};
