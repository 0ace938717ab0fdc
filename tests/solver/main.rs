//! The solver and its parts, against planted roots and an evaluator that shares no code with the tape.

mod allocations;
mod closures;
mod contractors;
mod coupled;
mod degenerate;
mod endings;
mod expressions;
mod generic;
mod long_runs;
mod planted;
#[cfg(feature = "mpfr")]
mod precision;
mod roots;
mod slopes;
mod special;
mod support;
mod threads;
mod uniqueness;
