//! The curves of `n` equations in `n + 1` variables: where to start, how far to step and where to
//! cut. The proofs are in [`kernel::curve`](crate::kernel::curve).

mod control;
mod corners;
mod refine;
mod search;
mod stability;
mod start;
mod stepper;
mod steps;
mod trace;
mod walk;

pub use search::{Curves, curves};
pub use steps::Steps;
pub use trace::{Trace, trace};
