//! The pages of the manual that have Rust snippets, so that these run as doctests.

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/coupled.md")]
mod coupled {}

#[doc = include_str!("../docs/cover.md")]
mod cover {}

#[doc = include_str!("../docs/curves.md")]
mod curves {}

#[doc = include_str!("../docs/functions.md")]
mod functions {}

#[doc = include_str!("../docs/long-runs.md")]
mod long_runs {}

#[doc = include_str!("../docs/plots.md")]
mod plots {}

#[cfg(feature = "mpfr")]
#[doc = include_str!("../docs/precision.md")]
mod precision {}

#[doc = include_str!("../docs/regions.md")]
mod regions {}

#[doc = include_str!("../docs/recipes/sweep.md")]
mod sweep {}

#[doc = include_str!("../docs/rust.md")]
mod rust {}

#[doc = include_str!("../docs/recipes/arm.md")]
mod arm {}

#[doc = include_str!("../docs/stability.md")]
mod stability {}

#[doc = include_str!("../docs/trace.md")]
mod trace {}

#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../docs/verify.md")]
mod verify {}
