//! Checks your own types against the laws that the proofs rely on, and offers
//! [proptest] strategies for your own tests.
//!
//! ```
//! use boxwise::conformance::check_interval;
//! use boxwise::interval::F64;
//!
//! check_interval::<F64>().unwrap();
//! ```

mod function;
mod planted;

pub use function::check_function;
pub use planted::{PlantedSystem, planted_systems};

pub use crate::interval::conformance::{
    Violation, boxes, check_elementary, check_interval, intervals, intervals_with_point,
};
