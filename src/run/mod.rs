//! The one branch-and-prune engine, and the settings and results that all searches share.

mod approach;
mod attempt;
mod bookmark;
mod deal;
mod engine;
mod frontier;
mod limits;
mod shard;
mod solver;
mod stats;
mod stepping;
mod technique;
mod undecided;
mod watch;
mod widths;

pub(crate) use approach::{Effort, approach};
pub(crate) use attempt::RADII;
pub use attempt::{Attempt, Obstacle};
pub(crate) use deal::search_shard;
pub(crate) use engine::{Policy, search};
pub(crate) use frontier::Frontier;
pub(crate) use limits::Limits;
pub(crate) use shard::Portion;
pub use shard::{MergeError, Shard};
pub use solver::{Method, Solver};
pub use stats::{Stats, Status, Stop};
pub use stepping::Stepping;
pub use technique::Technique;
pub use undecided::{Reason, Undecided};
pub(crate) use undecided::{gap, merge};
pub use watch::{Cancel, Progress};
pub(crate) use widths::from_widths;
