//! The curves of `n` equations in `n + 1` variables. The proofs are in `prove::arc`.

mod chain;
mod course;
mod found;
mod record;
mod refine;
mod resume;
mod start;
mod stepper;
mod survey;
mod trace;
mod walk;

pub use found::{Curve, End, EndReason, Step, Trace};
pub use survey::{Curves, curves};
pub use trace::{Steps, trace};
