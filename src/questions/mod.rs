//! The questions. Each chooses which of the kernel's steps to try, and claims nothing itself.

pub(crate) mod attempt;
mod cancellation;
pub(crate) mod contraction;
pub(crate) mod cover;
pub(crate) mod curve;
pub(crate) mod jobs;
pub(crate) mod pave;
pub(crate) mod region;
pub(crate) mod solve;
#[cfg(test)]
mod tests;
pub(crate) mod verify;
mod widths;
