//! Systems of equations, their derivatives and their slopes.
//!
//! A solver takes its equations as a closure ([`system`](crate::system)), a [`System`] written once in
//! generic Rust, a parsed model, or a [`Function`] with derivatives by hand.

pub(crate) mod branch;
pub(crate) mod complex;
pub(crate) mod custom;
pub(crate) mod determinant;
mod domain;
pub(crate) mod equations;
pub(crate) mod expr;
mod fingerprint;
mod fixed;
pub(crate) mod graph;
pub(crate) mod listen;
pub(crate) mod local;
pub(crate) mod matrix;
pub(crate) mod operation;
mod point;
mod real;
pub(crate) mod recording;
pub(crate) mod rows;
pub(crate) mod rules;
mod second_slope;
mod substitute;
pub(crate) mod symbolic;
mod system;
pub(crate) mod tape;
pub(crate) mod taylor;
mod traits;

pub use custom::Custom;
pub use domain::{Domain, Range};
pub(crate) use domain::{SearchBox, WrittenBound};
pub use equations::Equations;
pub(crate) use equations::route;
pub use fixed::Fixed;
#[doc(hidden)]
pub use operation::Arithmetic;
pub(crate) use operation::{Binary, Unary};
pub use point::Coordinate;
pub(crate) use point::{checked_point, enclose};
pub use real::Real;
pub use second_slope::SecondSlope;
pub use system::{DynSystem, System};
pub use tape::{Tape, TapeScratch};
pub use traits::{Function, Regularity, Truth};
