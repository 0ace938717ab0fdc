//! Interval matrices, and the linear algebra that contractors and proofs are made of.

mod blocks;
mod box_tree;
pub(crate) mod boxes;
mod factor;
mod homogeneous;
mod inverse;
mod majorant;
mod matrix;
mod optimal_row;
mod pivots;
mod polytope;
mod preconditioner;
mod rows;
pub(crate) mod scale;
mod section;
mod simplex;
mod sweep;

pub(crate) use blocks::triangular_blocks;
pub(crate) use box_tree::BoxTree;
pub(crate) use homogeneous::LinearForm;
pub(crate) use inverse::Inverse;
pub(crate) use matrix::Lists;
pub use matrix::{IntervalMatrix, SparseMatrix};
pub(crate) use optimal_row::OptimalRow;
pub(crate) use polytope::Polytope;
pub(crate) use rows::Rows;
pub(crate) use section::{LEAST_RADIUS, Section, magnitudes};
pub(crate) use sweep::{Operator, Sweep, Sweeper, Update};
