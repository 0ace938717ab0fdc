//! Raising the precision, equations in which much cancels, and the laws of `Function`.

#[cfg(feature = "mpfr")]
mod cancellation;
#[cfg(all(feature = "cli", feature = "mpfr"))]
mod command;
#[cfg(feature = "proptest")]
mod conformance;
#[cfg(feature = "mpfr")]
mod refine;
