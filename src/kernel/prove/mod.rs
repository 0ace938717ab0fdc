//! Tests that prove a root to exist, or to be the only one in a region. Each is usable alone.

mod exclusion;
mod inflation;
mod majorant;
mod miranda;
mod predictor_bounds;
mod uniqueness;

pub(crate) use exclusion::Anchor;
pub(super) use inflation::Inflation;
pub use inflation::{Isolated, isolate};
pub(crate) use majorant::Radii;
pub(super) use miranda::signs_change;
pub(crate) use predictor_bounds::{Directions, Estimate, Inclusion, Path, PredictorBounds};
pub(super) use uniqueness::Uniqueness;
pub use uniqueness::is_only_root;
