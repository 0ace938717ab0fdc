//! Tests that prove a root to exist, or to be the only one in a region. Each is usable alone.

mod feasible;
mod inflation;
mod miranda;
mod uniqueness;

pub(crate) use feasible::Feasibility;
pub(crate) use inflation::Inflation;
pub use inflation::{Isolated, isolate};
pub(crate) use uniqueness::Uniqueness;
pub use uniqueness::is_only_root;
