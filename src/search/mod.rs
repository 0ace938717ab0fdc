//! The one branch-and-prune engine, and the settings and results that all searches share.

mod cut;
mod engine;
mod frontier;
mod solver;
mod spent;
mod stats;
mod technique;
mod undecided;

pub(crate) use cut::{cut_point, smears};
pub(crate) use engine::{Limits, Policy, search};
pub(crate) use frontier::Frontier;
pub use solver::{Method, Solver};
pub use stats::{Stats, Status, Stop};
pub use technique::Technique;
pub use undecided::{Reason, Undecided};
pub(crate) use undecided::{gap, merge};
