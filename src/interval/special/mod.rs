//! The special functions, for any type that has the elementary ones.
//!
//! Each has two parts: an enclosure at a point, by a series with a bound on its remainder, and the
//! image of an interval, from such enclosures at its ends. A type may bring its own for the first.
//! Floats choose how many terms to take, above the least that each remainder bound needs. Numbers
//! such as 10.17 are sections of the NIST Digital Library of Mathematical Functions.

pub(super) mod bessel;
pub(super) mod erf;
pub(crate) mod gamma;
pub(crate) mod lambert;

use super::Interval;

fn number<I: Interval>(x: impl Into<f64>) -> I {
    I::from_f64(x.into())
}

/// The bits that a series aims for.
fn bits<I: Interval>() -> f64 {
    f64::from(I::PRECISION.clamp(16, 1 << 16) + 4)
}

/// The image under an increasing function with values in `range`. `at` encloses it at a point, and
/// gives the empty interval for an end of the domain at which it has no value.
pub(super) fn increasing<I: Interval>(x: &I, range: &I, at: &dyn Fn(&I) -> I) -> I {
    if x.is_empty() {
        return I::empty();
    }
    let at = |end: I| {
        let value = if end.is_empty() { end } else { at(&end) };
        if value.is_empty() { range.clone() } else { value }
    };
    let first = at(x.lower());
    let last = if x.is_point() { first.clone() } else { at(x.upper()) };
    I::new(first.lo(), last.hi()).intersect(range)
}

/// The same for a decreasing function.
fn decreasing<I: Interval>(x: &I, range: &I, at: &dyn Fn(&I) -> I) -> I {
    increasing(&x.negated(), range, &|x| at(&x.negated()))
}
