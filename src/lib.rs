//! Solves nonlinear equations with proof.

#[cfg(feature = "proptest")]
pub mod conformance;
pub mod function;
pub mod interval;
pub mod model;
mod error;
pub mod function;
pub mod interval;
pub mod linalg;

pub use error::Error;
