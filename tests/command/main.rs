//! The `boxwise` command, run as a user would run it.
#![cfg(feature = "cli")]

mod long_runs;
mod manual;
#[path = "../support/notice.rs"]
mod notice;
mod output;
mod pictures;
mod precision;
mod refusals;
mod regions;
mod reports;
mod run;
mod serialize;
mod snapshots;
mod solve;
mod stability;
mod tables;
mod values;
