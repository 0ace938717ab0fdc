//! The error function and its complement.

use std::f64::consts::LN_2;

use super::{bits, decreasing, increasing, number};
use crate::interval::Elementary;
use crate::interval::elementary::unit;

pub(in crate::interval) fn erf<I: Elementary>(x: &I) -> I {
    let at = |x: &I| if x.is_zero() { I::zero() } else { erf_at(x).intersect(&I::nonnegative()) };
    increasing(x, &unit(), &|x| if x.is_negative() { -at(&x.negated()) } else { at(x) })
}

pub(in crate::interval) fn erfc<I: Elementary>(x: &I) -> I {
    let at = |x: &I| if x.is_zero() { I::one() } else { erfc_at(x).intersect(&unit()) };
    let at = |x: &I| if x.is_negative() { number::<I>(2) - at(&x.negated()) } else { at(x) };
    decreasing(x, &I::from_f64s(0.0, 2.0), &at)
}

fn erf_at<I: Elementary>(x: &I) -> I {
    if is_far(x) { I::one() - continued_fraction(x) } else { series(x) }
}

fn erfc_at<I: Elementary>(x: &I) -> I {
    if is_far(x) { continued_fraction(x) } else { I::one() - series(x) }
}

/// Below this, `1 - erf x` loses under a tenth of the bits.
fn is_far<I: Elementary>(x: &I) -> bool {
    x.mag_f64().powi(2) > bits::<I>() / 16.0
}

/// `exp(-x²)/√π`.
fn bell<I: Elementary>(x: &I) -> I {
    x.sqr().negated().exp().over(&I::pi().sqrt())
}

/// `erf x = 2x·bell(x)·Σ (2x²)ᵏ/(2k + 1)!!` (7.6.2). Once each term is at most half of the one
/// before, the rest is at most the last.
fn series<I: Elementary>(x: &I) -> I {
    let ratio = x.sqr() * number(2);
    let (most, mut count, mut size) = (ratio.mag_f64(), 0.0, 0.0);
    while size > -bits::<I>() || 2.0 * most > 2.0 * count + 3.0 {
        count += 1.0;
        size += (most / (2.0 * count + 1.0)).log2();
    }
    let nested = |sum: I, k: u32| I::one() + sum.times(&ratio).over(&number(2 * k + 1));
    let sum = (1..=count as u32).rev().fold(I::from_f64s(1.0, 2.0), nested);
    sum * bell(x) * x.plus(x)
}

/// `erfc x = bell(x)/(x + (1/2)/(x + (2/2)/(x + …)))` (7.9.1), in which each tail is positive.
fn continued_fraction<I: Elementary>(x: &I) -> I {
    let depth = (bits::<I>() * LN_2 / x.mag_f64()).powi(2) / 8.0 + bits::<I>() / 3.0;
    let nested = |tail: I, k: u32| x.plus(&number::<I>(0.5 * f64::from(k)).over(&tail));
    bell(x).over(&(1..=depth as u32).rev().fold(x.plus(&I::nonnegative()), nested))
}
