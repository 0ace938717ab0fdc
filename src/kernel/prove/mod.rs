//! Tests that prove a root to exist, or to be the only one in a region. Each is usable alone.

mod exclusion;
mod feasible;
mod inflation;
mod lone_root;
mod majorant;
mod miranda;
mod parameter_region;
mod parametric;
mod uniqueness;

pub(crate) use exclusion::Anchor;
pub(crate) use feasible::Feasibility;
pub(crate) use inflation::Inflation;
pub use inflation::{Isolated, isolate};
pub(crate) use lone_root::{exclusion_region, pinned};
pub(crate) use majorant::Radii;
pub(crate) use parameter_region::{Directions, Section, Tube};
pub(crate) use parametric::{are_solutions, roots_throughout};
pub(crate) use uniqueness::Uniqueness;
pub use uniqueness::is_only_root;
