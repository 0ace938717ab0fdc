//! The principal branch of Lambert's W, the `w ≥ -1` with `w·eʷ = x`.

use super::{bits, increasing, number};
use crate::interval::{Elementary, Interval};

pub(in crate::interval) fn lambertw<I: Elementary>(x: &I) -> I {
    let from = |end: I| end + I::nonnegative();
    let is_near_the_edge = !x.is_subset(&I::from_f64s(-0.36, f64::INFINITY));
    let x = if is_near_the_edge { x.intersect(&from(-number::<I>(-1).exp())) } else { x.clone() };
    increasing(&x, &from(number(-1)), &at)
}

/// Encloses `-1/e`, where the domain starts, closely enough to compare `x` with it.
pub(crate) fn branch_point_for<I: Interval>(x: &I) -> I {
    let roughly = I::from_f64s(-0.367_879_441_171_442_4, -0.367_879_441_171_442_2);
    if !x.lower().overlaps(&roughly) {
        return roughly;
    }
    // The series of `1/e`, nested, in which each tail lies between 0 and 1.
    let nested = |tail: I, k: u32| I::one() - tail.over(&number(k));
    -(1..=bits::<I>() as u32 / 2).rev().fold(I::from_f64s(0.0, 1.0), nested)
}

/// Newton's method guesses. The proof is that `w·eʷ - x`, which rises, changes sign.
fn at<I: Elementary>(x: &I) -> I {
    if x.is_zero() {
        return I::zero();
    }
    // It has that sign, and does not overflow.
    let residual = |w: &I| {
        let root = w.times(&number(-0.5)).exp();
        w.minus(&(x.times(&root) * root))
    };
    let (mut w, mut range) = (I::zero(), I::nonnegative());
    if x.is_negative() {
        // With t = 1 + w, e·x + 1 = 1 + (t - 1)·eᵗ ≥ t²/2.
        let reach = ((I::one().exp().times(x) + I::one()) * number(2)).hull(&I::zero()).sqrt();
        range = reach.minus(&I::one()).intersect(&-I::nonnegative());
        let reach = reach.upper();
        w = reach.over(&(I::one() + reach.over(&number(3)))) - I::one();
    }
    match x.mid_f64() {
        ..-0.25 => {}
        ..0.25 => w = x.over(&x.plus(&I::one())),
        _ => {
            // The upper end of the sum may overflow.
            let log = x.plus(&I::one()).lower().ln();
            w = log.times(&(I::one() - log.plus(&I::one()).ln().over(&log.plus(&number(2)))));
        }
    }
    let mut step = I::entire();
    for _ in 0..bits::<I>().log2() as u32 + 3 {
        w = w.mid();
        let miss = residual(&w);
        step = miss.over(&w.plus(&I::one()));
        if miss.contains_zero() || !step.is_bounded() {
            break;
        }
        w = w.minus(&step);
    }
    let (w, mut radius) = (w.mid(), step.abs().upper());
    for _ in 0..6 {
        radius = radius.plus(&radius);
        let (lo, hi) = (w.minus(&radius).lower(), w.plus(&radius).upper());
        let is_nonnegative = |x: I| !x.is_empty() && x.is_subset(&I::nonnegative());
        if is_nonnegative(hi.plus(&I::one()))
            && is_nonnegative(residual(&hi))
            && (is_nonnegative(-lo.plus(&I::one())) || is_nonnegative(-residual(&lo)))
        {
            return lo.hull(&hi).intersect(&range);
        }
    }
    range
}
