//! Boxes, as slices with one interval per variable.

use super::Interval;
use super::size::{SQUEEZED, Size};

pub(crate) fn is_subset<I: Interval>(x: &[I], y: &[I]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.is_subset(y))
}

pub(crate) fn overlap<I: Interval>(x: &[I], y: &[I]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.overlaps(y))
}

pub(crate) fn is_bounded<I: Interval>(x: &[I]) -> bool {
    x.iter().all(I::is_bounded)
}

/// Grows `x` to hold `y`.
pub(crate) fn include<I: Interval>(x: &mut [I], y: &[I]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x = x.hull(y));
}

/// Shrinks `x` to its part in `y`, and says whether any is left.
pub(crate) fn narrow<I: Interval>(x: &mut [I], y: &[I]) -> bool {
    x.iter_mut().zip(y).for_each(|(x, y)| *x = x.intersect(y));
    !x.iter().any(I::is_empty)
}

/// `[-radius, radius]`; the whole line for NaN.
#[inline]
pub(crate) fn ball<I: Interval>(radius: f64) -> I {
    if radius >= 0.0 { I::from_f64s(-radius, radius) } else { I::entire() }
}

/// The width over `max(1, magnitude)`, which is what tolerances bound. For guesses only.
#[inline]
pub(crate) fn relative_width<I: Interval>(x: &I) -> f64 {
    width_over(x, 1.0)
}

/// The width over the magnitude, or over `least` if that is more.
#[inline]
pub(crate) fn width_over<I: Interval>(x: &I, least: f64) -> f64 {
    let width = x.width_f64();
    let share =
        if width.is_finite() && width > 0.0 { width / x.mag_f64().max(least) } else { width };
    if !Size::<I>::IS_LOGARITHM || !x.is_bounded() || (share.min(width) > SQUEEZED && share <= 2.0)
    {
        return share;
    }
    let scale = if x.mag_f64() > least { Size::magnitude(x) } else { Size::new(least.max(1e-300)) };
    (Size::width(x) / scale).squeezed()
}

/// The greatest relative width of a side.
pub(crate) fn size<I: Interval>(x: &[I]) -> f64 {
    x.iter().map(relative_width).fold(0.0, f64::max)
}

/// An order of boxes by their bounds, which makes results independent of who found them first.
pub(crate) fn compare<I: Interval>(x: &[I], y: &[I]) -> std::cmp::Ordering {
    let sides =
        x.iter().zip(y).filter_map(|(x, y)| (x.lo(), x.hi()).partial_cmp(&(y.lo(), y.hi())));
    sides.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
}
