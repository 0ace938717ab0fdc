//! Systems of equations, their derivatives and their slopes.

pub(crate) mod graph;
mod operation;

pub(crate) use operation::{Binary, Unary};
