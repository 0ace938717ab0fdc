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
mod digest;
mod error;
pub mod function;
mod guess;
mod halt;
#[cfg(all(debug_assertions, feature = "cli", not(test)))]
mod instances;
pub mod interval;
mod kernel;
#[cfg(doctest)]
mod manual;
pub mod model;
mod questions;
pub mod report;
mod run;

pub use error::Error;
pub use function::{Coordinate, DynSystem, Real, System};
pub use kernel::cell::Cell;
pub use kernel::region::Region;
pub use kernel::root::Root;
pub use kernel::tile::{Feasible, Tile};
pub use kernel::undecided::{Reason, Undecided};
pub use kernel::{contract, prove};
pub use model::Model;
pub use questions::attempt::{Attempt, Obstacle};
pub use questions::cover::{Cover, CoverOptions, cover};
pub use questions::curve::{Curve, Curves, End, EndReason, Step, Steps, Trace, curves, trace};
pub use questions::pave::{PaveOptions, Paving, pave};
pub use questions::region::{Predictor, RegionOptions, region};
pub use questions::solve::{Solutions, solve};
pub use questions::verify::{Verified, verify};
#[doc(hidden)]
pub use run::Technique;
pub use run::{Answer, Findings, Job, Run, TIERS};
pub use run::{Cancel, MergeError, Progress, Shard};
pub use run::{Method, Solver, Stats, Status, Stepping, Stop};

/// What a [`Run`] can be asked, besides [`CoverOptions`], and the means to write a question of your own.
pub mod ask {
    pub use crate::kernel::live::{Empty, Ended, Live};
    pub use crate::kernel::problem::Problem;
    pub use crate::questions::contraction::Contraction;
    pub use crate::questions::jobs::{FindCurves, FindRegion, TraceCurve, Verify};
    pub use crate::questions::pave::Pave;
    pub use crate::questions::solve::Solve;
    pub use crate::run::{Driver, Question, Strategy, Visit};
}

/// The matrices that hold Jacobians and slopes.
pub mod linalg {
    pub(crate) use crate::function::matrix::Lists;
    pub use crate::function::matrix::{IntervalMatrix, SparseMatrix};
    pub(crate) use crate::function::rows::Rows;
    pub(crate) use crate::interval::boxes;
}
