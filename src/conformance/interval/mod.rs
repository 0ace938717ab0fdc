//! The laws of [`Interval`] and [`Elementary`], tested on seeded random operands.

mod arithmetic;
mod elementary;
mod exact;
mod reading;
mod series;
mod sets;
mod special;
mod strategy;

use std::fmt;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

use strategy::{Operand, operands};
pub use strategy::{boxes, boxes_inside, intervals, intervals_with_point};

use crate::interval::{Elementary, Interval};

/// A law that a type breaks, with the simplest operands found that show it.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Violation {
    message: String,
}

// The same as `Display`, since this is what `unwrap` shows.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Checks every method and operator of [`Interval`] against exact arithmetic.
///
/// The operands are the same in every run. They include empty, unbounded and huge intervals, and
/// bounds that use all of [`Interval::PRECISION`]. A panic counts as a violation.
pub fn check_interval<I: Interval>() -> Result<(), Violation> {
    let pairs = || (operands::<I>(), operands::<I>());
    check(1, proptest::strategy::Just(()), |()| sets::constants::<I>())?;
    check(400, (strategy::floats(), strategy::floats()), |(a, b)| sets::conversion::<I>(a, b))?;
    check(400, pairs(), |(x, y)| sets::laws(&x, &y))?;
    check(400, (pairs(), -7..=7), |((x, y), n)| arithmetic::laws(&x, &y, n))?;
    check(200, strategy::decimals(), |decimal| arithmetic::decimal::<I>(&decimal))
}

/// Checks all that [`check_interval`] does, and every method of [`Elementary`] against series
/// that are summed to more than twice the type's precision.
pub fn check_elementary<I: Elementary>() -> Result<(), Violation> {
    check_interval::<I>()?;
    let series = series::FixedPoint::new(strategy::bits::<I>());
    check(1, proptest::strategy::Just(()), |()| elementary::pi::<I>(&series))?;
    check(300, (operands::<I>(), operands::<I>()), |(x, y)| elementary::laws(&series, &x, &y))?;
    check(30, (operands::<I>(), -4..=4), |(x, order)| elementary::special(&series, &x, order))
}

/// What a law finds: nothing, or a description of the breach.
pub(crate) type Verdict = Result<(), String>;

pub(crate) fn require(holds: bool, breach: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(breach()) }
}

pub(crate) fn check<S: Strategy>(
    cases: u32,
    operands: S,
    law: impl Fn(S::Value) -> Verdict,
) -> Result<(), Violation> {
    let rng_seed = RngSeed::Fixed(1788);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome =
        TestRunner::new(config).run(&operands, |value| law(value).map_err(TestCaseError::fail));
    outcome.map_err(|error| match error {
        TestError::Fail(reason, value) => {
            Violation { message: format!("{reason}; the input was {value:?}") }
        }
        TestError::Abort(reason) => Violation { message: reason.to_string() },
    })
}
