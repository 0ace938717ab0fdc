//! The one engine and driver: the worklist, threads, limits, resuming, shards and tiers of precision.
//! It is trusted to drop no box.

mod answer;
mod ascent;
mod bookmark;
mod builder;
mod deal;
mod driver;
mod engine;
mod family;
mod findings;
mod frontier;
pub(crate) mod job;
mod limits;
pub(crate) mod memory;
mod question;
mod search;
mod shard;
mod solver;
mod stability;
mod stats;
mod stepping;
mod subject;
pub(crate) mod threads;
pub(crate) mod tiers;
mod trusted;
mod watch;
mod worklist;

pub use answer::Answer;
pub use builder::Run;
pub use driver::Driver;
pub(crate) use driver::Start;
pub use findings::Findings;
pub(crate) use findings::accessors;
pub use job::Job;
pub(crate) use limits::Limits;
pub(crate) use question::search_briefly;
pub use question::{Question, Strategy, Visit};
pub(crate) use search::{Crew, Search};
pub(crate) use shard::Portion;
pub use shard::{MergeError, Shard};
pub use solver::{Method, Solver, Technique};
pub use stats::{Stats, Status, Stop};
pub use stepping::Stepping;
pub(crate) use subject::Subject;
pub use tiers::TIERS;
pub use watch::{Cancel, Progress};
