//! The one engine and driver: the worklist, threads, limits, resuming, shards and tiers of precision.
//! It is trusted to drop no box.

mod bookmark;
mod builder;
mod deal;
mod driver;
mod engine;
mod family;
mod findings;
mod frontier;
mod limits;
pub(crate) mod memory;
mod question;
mod shard;
mod solver;
mod stats;
mod stepping;
mod subject;
pub(crate) mod threads;
mod tiers;
mod watch;
mod worklist;

pub use builder::{Job, Run};
pub(crate) use builder::{Outcome, outcome};
pub use driver::Driver;
pub(crate) use driver::Start;
pub use findings::Findings;
pub(crate) use findings::accessors;
pub(crate) use limits::Limits;
pub use question::{Question, Strategy, Visit};
pub(crate) use shard::Portion;
pub use shard::{MergeError, Shard};
pub use solver::{Method, Solver, Technique};
pub use stats::{Stats, Status, Stop};
pub use stepping::Stepping;
pub(crate) use subject::Subject;
pub use tiers::{Answer, TIERS};
pub(crate) use tiers::{Tiered, at_tier, each_tier, tier_for};
pub use watch::{Cancel, Progress};
