//! Solves nonlinear equations with proof.

pub mod function;
pub mod interval;
