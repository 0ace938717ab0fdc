//! Comparing the bounds of any interval type with exact numbers.

use std::fmt::Debug;

use super::exact::Fraction;
use super::strategy::bits;
use super::{Verdict, require};
use crate::interval::Interval;

/// Whether the points of `x` are provably above `value`.
///
/// `f64` shows only the leading bits of a bound, so they are subtracted to reveal the next. That
/// is exact in floats of any precision, however they round. If it is not, and the type encloses,
/// the answer can only fail to be `true`.
fn exceeds<I: Interval>(mut x: I, value: &Fraction) -> bool {
    let step = 2f64.powi(400);
    let mut value = value.clone();
    for _ in 0..bits::<I>() / 40 + 8 {
        let (lo, hi) = x.to_f64s();
        if lo.is_finite() && Fraction::of(lo) > value {
            return true;
        }
        if hi.is_finite() && Fraction::of(hi) <= value {
            return false;
        }
        let (shift, scale) = match (hi - lo).is_finite() {
            true => (lo, if hi - lo < 1.0 { step } else { 1.0 }),
            false => (0.0, 1.0 / step),
        };
        x = (x - I::from_f64s(shift, shift)) * I::from_f64s(scale, scale);
        value = &(&value - &Fraction::of(shift)) * &Fraction::of(scale);
    }
    false
}

/// Whether the finite `bound` is provably above `value`.
pub(super) fn is_above<I: Interval>(bound: I::Bound, value: &Fraction) -> bool {
    let point = I::new(bound.clone(), bound);
    !point.is_empty() && exceeds(point, value)
}

/// Whether the finite `bound` is provably below `value`.
pub(super) fn is_below<I: Interval>(bound: I::Bound, value: &Fraction) -> bool {
    let point = I::new(bound.clone(), bound);
    !point.is_empty() && exceeds(-point, &-value)
}

/// `result` must hold a number that is known to lie from `least` to `most`.
pub(super) fn reaches<I: Interval>(
    name: &str,
    result: &I,
    least: &Fraction,
    most: &Fraction,
) -> Verdict {
    // An interval must be one that `new` accepts, which rules out NaN and bounds such as [∞, ∞].
    let real = !result.is_empty() && !I::new(result.lo(), result.hi()).is_empty();
    let holds = real && !is_above::<I>(result.lo(), most) && !is_below::<I>(result.hi(), least);
    require(holds, || {
        format!("`{name}` gave {result:?}, but must hold {}", least.text(bits::<I>()))
    })
}

/// Adds to a breach the argument of the call, and the point of it whose value was missed.
pub(super) fn at<'a>(
    argument: &'a dyn Debug,
    point: &'a dyn Debug,
) -> impl Fn(String) -> String + 'a {
    move |breach| format!("{breach}, the value at the point {point:?} of its argument {argument:?}")
}

/// `result` must hold `value`.
pub(super) fn holds<I: Interval>(name: &str, result: &I, value: &Fraction) -> Verdict {
    reaches(name, result, value, value)
}

/// Inclusion as the bounds define it, whatever the type's own method says.
pub(super) fn lies_in<I: Interval>(x: &I, y: &I) -> bool {
    x.is_empty() || (!y.is_empty() && y.lo() <= x.lo() && x.hi() <= y.hi())
}

/// A reverse operation must keep `point` of `operand`, and add nothing.
pub(super) fn keeps<I: Interval>(name: &str, kept: &I, operand: &I, point: &Fraction) -> Verdict {
    require(lies_in(kept, operand), || {
        format!("`{name}` gave {kept:?}, but must stay within {operand:?}")
    })?;
    holds(name, kept, point)
}

/// The `result` for an empty operand must be empty.
pub(super) fn is_nothing<I: Interval>(name: &str, result: &I) -> Verdict {
    require(result.is_empty(), || {
        format!("`{name}` gave {result:?} for an empty operand, but must be empty")
    })
}
