//! Solves nonlinear equations with proof.
//!
//! Given equations and a box, boxwise finds every root in the box, proves that each exists and is
//! unique, and proves the rest empty. What it cannot decide, it reports as undecided.
//!
//! # A first system
//!
//! Where does a circle meet a parabola? Give [`system`] a closure for the expressions that must be
//! zero. Intervals, derivatives and contraction all come from that one body.
//!
//! ```
//! use boxwise::prelude::*;
//!
//! let found = solve(&system(|[x, y]| [x * x + y * y - 1.0, x * x - y]), [[-2.0, 2.0]; 2])?;
//! // Two roots, each proved to exist and to be unique, and nothing else in the box.
//! assert_eq!((found.status(), found.roots().len()), (Status::Complete, 2));
//! for root in found.roots() {
//!     println!("exactly one root in {:?}", root.enclosure());
//! }
//! # Ok::<(), boxwise::Error>(())
//! ```
//!
//! Every solution lies in one of three lists, and the [`Status`] says which are in use:
//!
//! | status | besides the [`roots`](Solutions::roots) |
//! |---|---|
//! | `Complete` | nothing |
//! | `Undecided` | small [`undecided`](Solutions::undecided) boxes, as around a double root, each with a [`Reason`] |
//! | `Stopped` | also [`pending`](Solutions::pending) boxes, which a limit left unsearched |
//!
//! # A model, with limits and a report
//!
//! A [`Model`] holds equations and a box in the Minibex language. A [`Run`] asks it a question with
//! all that the command has: threads, limits, rising precision, checkpoints and shards.
//!
//! ```
//! use std::time::Duration;
//!
//! use boxwise::{Model, Run, Status, ask::Solve, interval::F64, report::Saved};
//!
//! let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
//! let begun = Run::new(&model, Solve).max_boxes(10).finish()?;
//! assert_eq!(begun.status(), Status::Stopped);
//! let json = begun.report().to_json();
//!
//! // Go on from the report. More than 53 bits are used only where they are needed.
//! let answer = Run::new(&model, Solve)
//!     .resume(Saved::from_json(json.as_bytes())?)
//!     .timeout(Duration::from_secs(600))
//!     .finish()?;
//! assert_eq!(answer.found::<F64>().unwrap().roots().len(), 32);
//! println!("{}", answer.report());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to go next
//!
//! Each of these functions takes a system or a model, then the box, then what the question needs.
//! [`ask`] has the same questions for a `Run`.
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
//! - [`Expr`] says what a closure can do. A [`System`] is the same as a generic method.
//! - A [`Solver`] asks them with limits, in any number type of [`interval`] or one of your own.
//! - [`report`] turns any result into text, JSON or a picture.
//! - [`contract`] and [`prove`] have the single steps, and [`ask::Question`] makes a new search.
//! - The manual, in the folder `docs`, starts with `tutorial.md`. `proofs.md` lists what a proof
//!   assumes.

mod algebra;
mod closure;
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

pub use closure::matrices::{ComplexMath, MatrixMath};
pub use closure::{Condition, Formulas, Rows, dyn_system, parameter, system};
pub use error::Error;
pub use function::expr::Expr;
pub use function::{Coordinate, DynSystem, Real, System};
pub use kernel::cell::Cell;
pub use kernel::curve::{Curve, End, EndReason, Step};
pub use kernel::region::Region;
pub use kernel::root::Root;
pub use kernel::tile::{Feasible, Tile};
pub use kernel::undecided::{Reason, Undecided};
pub use kernel::{contract, prove};
pub use model::Model;
pub use questions::attempt::{Attempt, Obstacle};
pub use questions::cover::{Cover, CoverOptions, cover};
pub use questions::curve::{Curves, Steps, Trace, curves, trace};
pub use questions::pave::{PaveOptions, Paving, pave};
pub use questions::region::{Predictor, RegionOptions, region};
pub use questions::solve::{Prepared, Solutions, solve};
pub use questions::verify::{Verified, verify};
#[doc(hidden)]
pub use run::Technique;
pub use run::{Answer, Findings, Job, Run, TIERS};
pub use run::{Cancel, MergeError, Progress, Shard};
pub use run::{Method, Solver, Stats, Status, Stepping, Stop};

/// What a first program needs: `use boxwise::prelude::*;`.
pub mod prelude {
    pub use nalgebra::Complex;
    pub use num_traits::{One, Zero};

    pub use crate::ask::Solve;
    pub use crate::interval::{Elementary, F64, Interval};
    pub use crate::{ComplexMath, Expr, Formulas, MatrixMath, Real, dyn_system, parameter, system};
    pub use crate::{DynSystem, Model, Run, Status, System, solve};

    /// A [`Solver`](crate::Solver) in `f64` intervals, so that `Solver::new().solve(..)` needs no
    /// type. For another number type, import `boxwise::Solver`, which hides this one.
    pub type Solver = crate::Solver<F64>;
}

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
    pub use crate::function::matrix::{IntervalMatrix, SparseMatrix};
}
