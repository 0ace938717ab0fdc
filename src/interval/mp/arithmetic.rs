//! The arithmetic of MPFR intervals, on operands that are not empty.

use gmp_mpfr_sys::mpfr;

use super::number::{DOWN, Number, UP};
use super::span::{Output, Span};

#[inline(always)]
pub(super) fn negation(result: &mut Output, x: Span) {
    result.set(x.negated());
}

#[inline(always)]
pub(super) fn abs(result: &mut Output, x: Span) {
    result.set(x.abs());
}

pub(super) fn floor(result: &mut Output, x: Span) {
    result.increasing(mpfr::rint_floor, x);
}

#[inline(always)]
pub(super) fn lower(result: &mut Output, x: Span) {
    if !x.lo.is_infinite() {
        result.set(Span { lo: x.lo, hi: x.lo });
    }
}

#[inline(always)]
pub(super) fn upper(result: &mut Output, x: Span) {
    if !x.hi.is_infinite() {
        result.set(Span { lo: x.hi, hi: x.hi });
    }
}

#[inline(always)]
fn lesser<'a>(a: Number<'a>, b: Number<'a>) -> Number<'a> {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater<'a>(a: Number<'a>, b: Number<'a>) -> Number<'a> {
    if b < a { a } else { b }
}

#[inline(always)]
pub(super) fn hull(result: &mut Output, x: Span, y: Span) {
    result.set(Span { lo: lesser(x.lo, y.lo), hi: greater(x.hi, y.hi) });
}

pub(super) fn min(result: &mut Output, x: Span, y: Span) {
    result.set(Span { lo: lesser(x.lo, y.lo), hi: lesser(x.hi, y.hi) });
}

pub(super) fn max(result: &mut Output, x: Span, y: Span) {
    result.set(Span { lo: greater(x.lo, y.lo), hi: greater(x.hi, y.hi) });
}

#[inline(always)]
pub(super) fn intersection(result: &mut Output, x: Span, y: Span) {
    if let Some(common) = x.within(y.lo, y.hi) {
        result.set(common);
    }
}

#[inline(always)]
pub(super) fn sum(result: &mut Output, x: Span, y: Span) {
    result.lo.set_sum(x.lo, y.lo, DOWN);
    result.hi.set_sum(x.hi, y.hi, UP);
}

#[inline(always)]
pub(super) fn difference(result: &mut Output, x: Span, y: Span) {
    sum(result, x, y.negated());
}

/// Once a factor `y` is not negative, a bound of `x` that points away from zero is multiplied by
/// the greatest point of `y`, and any other by the least. If both factors have points on each
/// side of zero, two corners compete for each bound.
#[inline(always)]
pub(super) fn product(result: &mut Output, x: Span, y: Span) {
    let straddles = |factor: Span| factor.lo.sign() < 0 && factor.hi.sign() > 0;
    if straddles(x) && straddles(y) {
        result.lo.set_product(x.lo, y.hi, DOWN);
        result.spare.set_product(x.hi, y.lo, DOWN);
        result.extend_down();
        result.hi.set_product(x.hi, y.hi, UP);
        result.spare.set_product(x.lo, y.lo, UP);
        return result.extend_up();
    }
    let (x, y) = if straddles(y) { (y, x) } else { (x, y) };
    let (x, y) = if y.lo.sign() < 0 { (x.negated(), y.negated()) } else { (x, y) };
    result.lo.set_product(x.lo, if x.lo.sign() < 0 { y.hi } else { y.lo }, DOWN);
    result.hi.set_product(x.hi, if x.hi.sign() > 0 { y.hi } else { y.lo }, UP);
}

/// Once the divisor is not negative, a bound that points away from zero is divided by its least
/// point, and any other by its greatest. So neither 0/0 nor ∞/∞ arises, and a least point of +0
/// gives the right infinity.
#[inline(always)]
pub(super) fn quotient(result: &mut Output, x: Span, y: Span) {
    let (x, y) = if y.hi.sign() > 0 { (x, y) } else { (x.negated(), y.negated()) };
    if y.hi.sign() == 0 {
        return;
    }
    if y.lo.sign() < 0 && (x.lo.sign(), x.hi.sign()) != (0, 0) {
        return result.set_entire();
    }
    let least = if y.lo.sign() > 0 { y.lo } else { y.lo.zeroed() };
    result.lo.set_quotient(x.lo, if x.lo.sign() < 0 { least } else { y.hi }, DOWN);
    result.hi.set_quotient(x.hi, if x.hi.sign() > 0 { least } else { y.hi }, UP);
}

#[inline(always)]
pub(super) fn square(result: &mut Output, x: Span) {
    let x = x.abs();
    result.lo.set_product(x.lo, x.lo, DOWN);
    result.hi.set_product(x.hi, x.hi, UP);
}

/// A power is monotonic in the size if it is even, and on each side of zero if it is odd.
pub(super) fn power(result: &mut Output, x: Span, exponent: i32) {
    let x = if exponent % 2 == 0 { x.abs() } else { x };
    let (least, greatest) = match (x.lo.sign(), x.hi.sign()) {
        _ if x.lo.is_nan() || x.hi.is_nan() => return,
        _ if exponent >= 0 => (x.lo, x.hi),
        (0, 0) => return,
        (-1, 1) => return result.set_entire(),
        // The sign of a zero picks the side of the pole.
        (0, _) => (x.hi, Number::zero()),
        (_, 0) => (Number::zero().negated(), x.lo),
        _ => (x.hi, x.lo),
    };
    result.lo.set_power(least, exponent, DOWN);
    result.hi.set_power(greatest, exponent, UP);
}

pub(super) fn root(result: &mut Output, x: Span, degree: u32) {
    match x.nonnegative_part() {
        Some(x) if x.hi.is_nan() => {}
        Some(x) if degree == 2 => result.increasing(mpfr::sqrt, x),
        Some(x) => {
            result.lo.set_root(x.lo, degree, DOWN);
            result.hi.set_root(x.hi, degree, UP);
        }
        None => {}
    }
}
