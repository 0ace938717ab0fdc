//! The interval types, against published vectors, against MPFR, and against the laws.

#[cfg(feature = "mpfr")]
mod against_mpfr;
#[cfg(feature = "proptest")]
mod conformance;
mod decimals;
mod double;
#[cfg(feature = "mpfr")]
mod hard_points;
mod itf1788;
#[cfg(feature = "mpfr")]
mod multiprecision;
#[path = "../support/notice.rs"]
mod notice;
#[cfg(feature = "mpfr")]
mod same_as_mpfr;
#[cfg(feature = "mpfr")]
mod special;
mod support;
