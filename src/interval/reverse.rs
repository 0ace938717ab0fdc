//! Reverse elementary operations, from the forward ones.

use std::f64::consts::FRAC_1_PI;

use super::elementary::{half_pi, reaches_above_zero, unit};
use super::{Elementary, Interval};

/// Beyond this size `f64` cannot count half turns, so a bound is left as it is.
const COUNTABLE: f64 = 1e14;

/// Raises the lower bound of `x` to the first solution of a periodic equation.
///
/// Branch `k` is the stretch of length π that starts at `(k - shift) π`, and `solutions(k)` encloses
/// the solutions on it, ends included. Branches that end at or below `x` are passed over, as are
/// those whose solutions lie below `x`; nothing in `x` precedes the solutions of the next.
#[inline]
fn from_first_solution<I: Interval>(x: &I, shift: f64, solutions: impl Fn(i64) -> I) -> I {
    let lo = x.to_f64s().0;
    if x.is_empty() || lo.abs() > COUNTABLE {
        return x.clone();
    }
    // The margin exceeds the four roundings here, so the count never starts too late.
    let turns = lo * FRAC_1_PI + shift;
    let turns = turns - (turns.abs() + 1.0) * 1e-15;
    let first = turns as i64 - i64::from(turns < 0.0);
    match (first..first + 3).map(solutions).find(|piece| piece.hi() >= x.lo()) {
        Some(piece) if piece.lo() > x.lo() => I::new(piece.lo(), x.hi()),
        _ => x.clone(),
    }
}

/// Narrows both ends. Branch `k` of `-x` mirrors branch `2 shift - 1 - k` of `x`.
#[inline]
fn periodic<I: Interval>(x: &I, shift: f64, solutions: impl Fn(i64) -> I) -> I {
    let mirror = (2.0 * shift) as i64 - 1;
    let raised = from_first_solution(x, shift, &solutions);
    -from_first_solution(&-raised, shift, |k| -solutions(mirror - k))
}

/// `angle + k π`.
#[inline]
fn turned<I: Elementary>(angle: I, k: i64) -> I {
    if k == 0 { angle } else { angle + I::pi() * I::from_f64(k as f64) }
}

pub(super) fn sin<I: Elementary>(sine: &I, x: &I) -> I {
    if unit::<I>().is_subset(sine) {
        return x.clone();
    }
    let angle = sine.asin();
    if angle.is_empty() {
        return angle;
    }
    periodic(x, 0.5, |k| turned(if k % 2 == 0 { angle.clone() } else { angle.negated() }, k))
}

pub(super) fn cos<I: Elementary>(cosine: &I, x: &I) -> I {
    if unit::<I>().is_subset(cosine) {
        return x.clone();
    }
    let angle = cosine.acos();
    if angle.is_empty() {
        return angle;
    }
    periodic(x, 0.0, |k| match k % 2 {
        0 => turned(angle.clone(), k),
        _ => turned(angle.negated(), k + 1),
    })
}

pub(super) fn tan<I: Elementary>(tangent: &I, x: &I) -> I {
    if I::entire().is_subset(tangent) {
        return x.clone();
    }
    let angle = tangent.atan();
    if angle.is_empty() {
        return angle;
    }
    periodic(x, 0.5, |k| turned(angle.clone(), k))
}

/// Whether a base of zero, which has no logarithm, takes part in a solution.
fn zero_base_fits<I: Interval>(power: &I, base: &I, exponent: &I) -> bool {
    power.contains_zero() && base.contains_zero() && reaches_above_zero(exponent)
}

/// `mul_rev`, without the lone zero that an unbounded `factor` leaves behind.
fn other_factor<I: Interval>(product: &I, factor: &I, x: &I) -> I {
    let kept = product.mul_rev(factor, x);
    if kept.is_zero() && !product.contains_zero() { I::empty() } else { kept }
}

/// A positive base solves `exponent · ln base = ln power`.
pub(super) fn pow_base<I: Elementary>(power: &I, exponent: &I, base: &I) -> I {
    // The logarithm of `base` is worth its cost only if the quotient may have a hole.
    let plain = exponent.is_bounded() && !exponent.contains_zero();
    let known = if plain { I::entire() } else { base.ln() };
    let positive = other_factor(&power.ln(), exponent, &known).exp().intersect(base);
    let positive = if reaches_above_zero(&positive) { positive } else { I::empty() };
    if zero_base_fits(power, base, exponent) { positive.hull(&I::zero()) } else { positive }
}

pub(super) fn pow_exponent<I: Elementary>(power: &I, base: &I, exponent: &I) -> I {
    let of_positive_base = other_factor(&power.ln(), &base.ln(), exponent);
    if zero_base_fits(power, base, exponent) {
        of_positive_base.hull(&exponent.intersect(&I::nonnegative()))
    } else {
        of_positive_base
    }
}

/// Reflects each quadrant into the first. The half axes go with the quadrants above and to the
/// right of them, as the range (-π, π] demands.
pub(super) fn atan2<I: Elementary>(angle: &I, y: &I, x: &I) -> (I, I) {
    let reflect = |flip: bool, value: &I| if flip { value.negated() } else { value.clone() };
    let (mut kept_y, mut kept_x) = (I::empty(), I::empty());
    for (below, left) in [(false, false), (false, true), (true, false), (true, true)] {
        let occupied = |rise: &I, run: &I| {
            let (off_x_axis, off_y_axis) = (reaches_above_zero(rise), reaches_above_zero(run));
            let on_its_side = (off_x_axis || !below) && (off_y_axis || !left);
            !rise.is_empty() && !run.is_empty() && on_its_side && (off_x_axis || off_y_axis)
        };
        let rise = reflect(below, y).intersect(&I::nonnegative());
        let run = reflect(left, x).intersect(&I::nonnegative());
        if !occupied(&rise, &run) {
            continue;
        }
        let upper = reflect(below, angle);
        let (rise, run) = within_sector(&if left { I::pi() - upper } else { upper }, &rise, &run);
        if occupied(&rise, &run) {
            kept_y = kept_y.hull(&reflect(below, &rise));
            kept_x = kept_x.hull(&reflect(left, &run));
        }
    }
    (kept_y, kept_x)
}

/// In the first quadrant, a point at angle `t` has `rise · cos t = run · sin t`.
fn within_sector<I: Elementary>(angle: &I, rise: &I, run: &I) -> (I, I) {
    let angle = angle.intersect(&I::zero().hull(&half_pi()));
    let sine = angle.sin().intersect(&I::nonnegative());
    let cosine = angle.cos().intersect(&I::nonnegative());
    let rise = run.times(&sine).mul_rev(&cosine, rise);
    let run = rise.times(&cosine).mul_rev(&sine, run);
    (rise, run)
}
