//! Interval matrices, and the linear algebra that contractors and proofs are made of.

pub(crate) mod boxes;
mod matrix;

pub(crate) use matrix::Lists;
pub use matrix::{IntervalMatrix, SparseMatrix};
