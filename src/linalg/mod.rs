//! Interval matrices, and the linear algebra that contractors and proofs are made of.

mod blocks;
pub(crate) mod boxes;
mod factor;
mod homogeneous;
mod inverse;
mod matrix;
mod pivots;
mod polytope;
mod preconditioner;
pub(crate) mod scale;
mod simplex;
mod sweep;

pub(crate) use blocks::triangular_blocks;
pub(crate) use homogeneous::LinearForm;
pub(crate) use inverse::Inverse;
pub(crate) use matrix::Lists;
pub use matrix::{IntervalMatrix, SparseMatrix};
pub(crate) use polytope::Polytope;
pub(crate) use sweep::{Operator, Sweep, Sweeper, Update};
