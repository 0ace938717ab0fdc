//! A point that a user gives, such as a guess or the start of a trace.

use crate::error::Error;
use crate::interval::{Decimal, Interval};

/// One coordinate of a point: an `f64`, a [`Decimal`] of any length, or an interval. An `f64` stands
/// for the shortest decimal that reads back as it.
pub trait Coordinate<I: Interval> {
    /// An enclosure of it; empty if it is no number.
    #[doc(hidden)]
    fn enclosure(&self) -> I;
}

impl<I: Interval> Coordinate<I> for f64 {
    fn enclosure(&self) -> I {
        Decimal::shortest(*self).map_or_else(I::empty, |decimal| I::from_decimal(&decimal))
    }
}

impl<I: Interval> Coordinate<I> for Decimal {
    fn enclosure(&self) -> I {
        I::from_decimal(self)
    }
}

impl<I: Interval> Coordinate<I> for I {
    fn enclosure(&self) -> I {
        self.clone()
    }
}

pub(crate) fn enclose<I: Interval>(point: &[impl Coordinate<I>]) -> Vec<I> {
    point.iter().map(Coordinate::enclosure).collect()
}

/// The middle of `x`, which `what` names, if it has a finite side for each of the `variables`.
pub(crate) fn checked_point<I: Interval>(
    what: &'static str,
    x: &[I],
    variables: usize,
) -> Result<Vec<I>, Error> {
    Error::check_length(what, x.len(), variables)?;
    if !x.iter().all(I::is_bounded) {
        return Err(Error::Setting { what, needs: "finite numbers within range of the precision" });
    }
    Ok(x.iter().map(I::mid).collect())
}
