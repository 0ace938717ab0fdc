//! The parts of the default method, which the benchmark switches off one at a time.

/// Not part of the public interface.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    Shaving,
    Relaxation,
    Factoring,
    Elimination,
    Blocks,
    EarlyProofs,
    Smear,
    Rationing,
}
