//! The trusted steps: contraction, proofs, and the interval linear algebra under them.

pub mod contract;
pub(crate) mod curve;
pub(crate) mod linear;
pub mod prove;
