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
mod interval;
mod planted;

pub use function::check_function;
pub use interval::{
    Violation, boxes, boxes_inside, check_elementary, check_interval, intervals,
    intervals_with_point,
};
pub use planted::{PlantedSystem, planted_systems};
