//! What release 0.1.0 promised: programs written for it still compile and run, and its saved
//! reports still resume and merge.

#[allow(deprecated, unused, clippy::all)]
#[rustfmt::skip]
mod doctests;
#[allow(deprecated, unused, clippy::all)]
#[rustfmt::skip]
mod examples;
#[cfg(feature = "cli")]
#[path = "../support/notice.rs"]
mod notice;
#[cfg(feature = "cli")]
mod reports;
#[cfg(feature = "cli")]
#[allow(dead_code, reason = "shared with the tests of the command")]
#[path = "../command/run.rs"]
mod run;
