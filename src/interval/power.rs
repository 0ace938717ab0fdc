//! Integer powers and roots from the four operations alone.

use super::Interval;

/// Repeated squaring. Tight up to rounding for a `base` that is not negative.
#[inline]
fn nonnegative_power<I: Interval>(base: &I, exponent: u32) -> I {
    let mut result = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        result = result.sqr();
        if exponent >> bit & 1 == 1 {
            result = result.times(base);
        }
    }
    result
}

pub(super) fn integer_power<I: Interval>(x: &I, exponent: i32) -> I {
    if x.is_empty() {
        return I::empty();
    }
    let degree = exponent.unsigned_abs();
    if degree == 0 {
        return I::one();
    }
    let of_size = |size: I| {
        let base = if exponent < 0 { I::one().over(&size) } else { size };
        nonnegative_power(&base, degree)
    };
    if degree.is_multiple_of(2) {
        return of_size(x.abs());
    }
    let half = I::nonnegative();
    match (x.is_positive(), x.is_negative()) {
        (true, _) => of_size(x.clone()),
        (_, true) => -of_size(x.negated()),
        _ => of_size(x.intersect(&half)).hull(&-of_size(x.negated().intersect(&half))),
    }
}

/// Guesses each bound in floats and keeps it only if its power confirms it.
pub(super) fn checked_root<I: Interval>(x: &I, degree: u32) -> I {
    let x = x.intersect(&I::nonnegative());
    if x.is_empty() || degree == 1 {
        return x;
    }
    let guess = |bound: f64| bound.powf(1.0 / f64::from(degree));
    let power = |bound: f64| nonnegative_power(&I::from_f64(bound), degree);
    let margins = [0.0, 4.0 * f64::EPSILON, 1e-13, 1e-5, 0.5];
    let (lo, hi) = x.to_f64s();
    let (lo, hi) = (guess(lo), guess(hi));
    let below = margins.iter().map(|m| lo * (1.0 - m)).find(|&r| power(r).hi() <= x.lo());
    let above = margins.iter().map(|m| hi * (1.0 + m)).find(|&r| power(r).lo() >= x.hi());
    // A root never exceeds both its radicand and 1.
    let coarse = I::zero().hull(&x).hull(&I::one());
    I::from_f64s(below.unwrap_or(0.0), above.unwrap_or(f64::INFINITY)).intersect(&coarse)
}

pub(super) fn integer_power_rev<I: Interval>(power: &I, exponent: i32, x: &I) -> I {
    let degree = exponent.unsigned_abs();
    if degree == 0 {
        return if I::one().is_subset(power) { x.clone() } else { I::empty() };
    }
    let size_from = |power: I| {
        let root = power.root(degree);
        if exponent < 0 { I::one().over(&root) } else { root }
    };
    let positive = size_from(power.clone());
    let negative =
        if degree.is_multiple_of(2) { positive.negated() } else { -size_from(power.negated()) };
    positive.intersect(x).hull(&negative.intersect(x))
}
