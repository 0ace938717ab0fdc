//! Solves nonlinear equations with proof.

#[cfg(feature = "proptest")]
pub mod conformance;
mod error;
pub mod function;
pub mod interval;
pub mod linalg;
pub mod model;

pub use error::Error;
