//! Interval arithmetic: the traits that the solvers are written against, and the types we ship.

mod decimal;
mod division;
mod elementary;
mod float;
mod kernels;
mod power;
mod reverse;
mod traits;

pub use decimal::{Decimal, ParseDecimalError};
pub use elementary::Elementary;
pub use float::F64;
pub use kernels::Kernels;
pub use traits::Interval;
