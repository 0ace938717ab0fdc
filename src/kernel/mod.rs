//! The trusted steps: contraction, proofs, and the interval linear algebra under them.

pub(crate) mod arc;
pub mod contract;
pub(crate) mod linear;
pub mod prove;
