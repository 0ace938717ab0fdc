//! Solves nonlinear equations with proof.
//!
//! Write a system once, generic over the number type, and give a box:
//!
//! ```
//! use boxwise::{Real, Status, System};
//!
//! struct CircleParabola;
//!
//! impl System<2, 2> for CircleParabola {
//!     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
//!         [x.sqr() + y.sqr() - 1, x.sqr() - y]
//!     }
//! }
//!
//! let found = boxwise::solve(&CircleParabola, [[-2.0, 2.0]; 2])?;
//! // Two roots, each proved to exist and to be unique, and nothing else in the box.
//! assert_eq!((found.status(), found.roots().len()), (Status::Complete, 2));
//! # Ok::<(), boxwise::Error>(())
//! ```
//!
//! A [`Model`] in the Minibex language serves in place of a [`System`]. A [`Solver`] chooses the
//! number type, the limits and the threads, and has a method for each question. The steps that
//! those are made of are public too, in [`contract`] and [`prove`].
//!
//! | question | result |
//! |---|---|
//! | [`solve`]: every root of a square system | [`Solutions`] |
//! | [`verify`]: the root near a guess | an [`Attempt`] at a [`Verified`] |
//! | [`cover`]: the solution set of any system | [`Cover`] |
//! | [`trace`]: the curve through a point | [`Trace`] |
//! | [`curves`]: every curve | [`Curves`] |
//! | [`region`]: the parameters for which a known solution persists | an [`Attempt`] at a [`Region`] |
//! | [`pave`]: the parameters for which any solution exists | [`Paving`] |
//!
//! Each takes the equations, then the box, then what the question needs. For a search such as
//! `solve`, [`Solver::resume_solve`] goes on from a stopped result, and [`Solver::refine_solve`]
//! from one that ran out of precision. [`report`] turns any result into text, JSON or a picture.

#[cfg(feature = "proptest")]
pub mod conformance;
pub mod contract;
mod cover;
mod curve;
mod digest;
mod error;
pub mod function;
mod halt;
#[cfg(all(debug_assertions, feature = "cli", not(test)))]
mod instances;
pub mod interval;
pub mod linalg;
#[cfg(doctest)]
mod manual;
pub mod model;
pub mod prove;
mod region;
pub mod report;
mod search;
mod solve;

pub use cover::{Cell, Cover, CoverOptions, cover};
pub use curve::{Curve, Curves, End, EndReason, Step, Steps, Trace, curves, trace};
pub use error::Error;
pub use function::{Coordinate, DynSystem, Real, System};
pub use model::Model;
pub use region::{
    Feasible, PaveOptions, Paving, Predictor, Region, RegionOptions, Tile, pave, region,
};
#[doc(hidden)]
pub use search::Technique;
pub use search::{Attempt, Obstacle};
pub use search::{Cancel, MergeError, Progress, Shard};
pub use search::{Method, Reason, Solver, Stats, Status, Stepping, Stop, Undecided};
pub use solve::verify::{Verified, verify};
pub use solve::{Root, Solutions, solve};
