//! The Bessel functions of a whole order.
//!
//! The orders 0 and 1 come from a series, and the others from `Cₖ₊₁ = (2k/x)·Cₖ - Cₖ₋₁` (10.6.1).

use std::f64::consts::{E, LN_2};
use std::ops::Range;

use super::{bits, gamma, increasing, number};
use crate::interval::elementary::unit;
use crate::interval::{Elementary, Interval};

/// The recurrence takes a step for each order. Beyond this one, only bounds on the size are used.
const MOST_STEPS: u32 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::interval) enum Kind {
    J,
    Y,
}

/// Encloses the function of order 0 or 1 at a point above zero.
pub(in crate::interval) type LowOrder<I> = fn(Kind, u32, &I) -> I;

pub(in crate::interval) fn bessel<I: Elementary>(kind: Kind, n: i32, x: &I, low: LowOrder<I>) -> I {
    let order = n.unsigned_abs();
    let flipped = |y: I| if order.is_multiple_of(2) { y } else { -y };
    let of = |x: &I| of_nonnegative(kind, order, &x.intersect(&I::nonnegative()), low);
    let image = if kind == Kind::J { of(x).hull(&flipped(of(&x.negated()))) } else { of(x) };
    if n < 0 { flipped(image) } else { image }
}

fn of_nonnegative<I: Elementary>(kind: Kind, n: u32, x: &I, low: LowOrder<I>) -> I {
    if x.is_empty() || (kind == Kind::Y && x.is_zero()) {
        return I::empty();
    }
    let at = |x: &I| match kind {
        Kind::J if x.is_zero() => number(u8::from(n == 0)),
        Kind::Y if x.is_zero() => I::empty(),
        _ => at_point(kind, n, x, low),
    };
    // The first maximum of J lies at or beyond `n`, and that of Y beyond `n + 2` (10.21).
    let (cut, early, all) = match kind {
        Kind::J => (f64::from(n), I::from_f64s(0.0, 1.0), unit()),
        Kind::Y => (f64::from(n) + 2.0, I::from_f64s(f64::NEG_INFINITY, 1.0), I::entire()),
    };
    let cut = number::<I>(cut).lower();
    let rising = increasing(&x.intersect(&cut.minus(&I::nonnegative())), &early, &at);
    if x.hi() <= cut.lo() {
        return rising;
    }
    let x = x.intersect(&(cut + I::nonnegative()));
    let (lo, hi) = (x.lower(), x.upper());
    // J² + Y² falls, and is at most 2/(π·√(x² - n²)) (Watson, 1944, 13.74).
    let gap = lo.minus(&number(n));
    let size = match gap.is_positive() {
        true => number::<I>(2).over(&I::pi()).over(&gap.sqrt()).over(&lo.plus(&number(n)).sqrt()),
        false => I::nonnegative(),
    };
    let wave = size.sqrt() * unit();
    let range = wave.intersect(&all);
    if hi.is_empty() || x.width_f64() > 3.0 {
        return range.hull(&rising);
    }
    let ends = if x.is_point() {
        at(&x)
    } else {
        // |C'| is at most twice that size, so Bessel's equation bounds C''; and |J''| ≤ 1. A graph
        // leaves its chord by at most |C''|/8 times the square of its length.
        let bend =
            if gap.is_positive() { wave * (I::one() + number::<I>(2).over(&lo)) } else { wave };
        at(&lo).hull(&at(&hi)) + bend.intersect(&all) * hi.minus(&lo).sqr() * number(0.125)
    };
    ends.intersect(&range).hull(&rising)
}

fn at_point<I: Elementary>(kind: Kind, n: u32, x: &I, low: LowOrder<I>) -> I {
    if n < 2 {
        return low(kind, n, x);
    }
    if n > MOST_STEPS {
        // |J| ≤ (x/2)ⁿ/n! ≤ (e·x/2n)ⁿ (10.14.4), which falls with the exponent where it is of use.
        let base = x.over(&number(n)) * number(0.5 * E.next_up());
        let is_small = kind == Kind::J && base.mag_f64() < 1.0;
        return if is_small { base.powi(MOST_STEPS as i32) * unit() } else { I::entire() };
    }
    // The recurrence is stable both ways while the order is below `x`. Beyond, quotients are.
    let (most, twice_inverse) = (x.mag_f64(), number::<I>(2).over(x));
    let turn = n.min(if kind == Kind::J { most.floor() } else { most.ceil() } as u32);
    let quotient = |k: u32, other: &I| x.over(&(number::<I>(2 * k) - x.times(other)));
    let [mut value, before] = if turn == 0 {
        [low(kind, 0, x), I::entire()]
    } else {
        let pair = [low(kind, 1, x), low(kind, 0, x)];
        steps(1..turn, &twice_inverse).map(|row| dot(&row, [&pair[0], &pair[1]]))
    };
    if turn == n {
        return value;
    }
    if kind == Kind::Y {
        // Yₖ₋₁/Yₖ, where Yₖ < 0 since x ≤ k.
        let mut ratio = before.over(&value);
        for k in turn..n {
            let growth = twice_inverse.times(&number(k)) - ratio;
            (value, ratio) = (value.times(&growth), I::one().over(&growth));
        }
        return value;
    }
    // Jₖ/Jₖ₋₁ lies between 0 and 1 for k ≥ x (10.10.1).
    let (mut start, mut gain) = (n, 0.0);
    while gain < bits::<I>() * LN_2 {
        start += 1;
        gain += 2.0 * (f64::from(start) / most).acosh();
    }
    let mut ratio = I::from_f64s(0.0, 1.0);
    for k in (turn + 1..=start).rev() {
        ratio = quotient(k, &ratio);
        if k <= n {
            value = value.times(&ratio);
        }
    }
    value
}

fn dot<I: Interval>(row: &[I; 2], column: [&I; 2]) -> I {
    row[0].times(column[0]) + row[1].times(column[1])
}

/// The matrix that takes `(Cₖ, Cₖ₋₁)` from the start of `orders` to its end. Step by step, widths
/// would grow exponentially. By halves they grow as a power.
fn steps<I: Interval>(orders: Range<u32>, twice_inverse: &I) -> [[I; 2]; 2] {
    let Range { start, end } = orders;
    match end - start {
        0 => [[I::one(), I::zero()], [I::zero(), I::one()]],
        1 => [[twice_inverse.times(&number(start)), -I::one()], [I::one(), I::zero()]],
        length => {
            let middle = start + length / 2;
            let [top, bottom] = steps(start..middle, twice_inverse);
            steps(middle..end, twice_inverse)
                .map(|row| [dot(&row, [&top[0], &bottom[0]]), dot(&row, [&top[1], &bottom[1]])])
        }
    }
}

/// Miller's method loses `0.67·x` bits, and Hankel's expansion gives `2.88·x`.
pub(in crate::interval) fn low_order_at<I: Elementary>(kind: Kind, n: u32, x: &I) -> I {
    if x.mag_f64() > bits::<I>() / 3.55 { hankel(kind, n, x) } else { miller(kind, n, x) }
}

/// Miller's method: the recurrence runs down from a high order, and `J₀ + 2·Σ J₂ₖ = 1` (10.12.4)
/// gives the scale. Y is Neumann's series in the same numbers (10.23.16, 10.23.17).
fn miller<I: Elementary>(kind: Kind, n: u32, x: &I) -> I {
    let (most, mut start, mut size) = (x.mag_f64(), 0, 0.0);
    while size > -bits::<I>() - 4.0 || f64::from(start) < 2.0 * most + 2.0 {
        start += 1;
        size += (0.5 * most / f64::from(start)).log2();
    }
    // All in units of one Jₖ. Beyond the start each is at most a third of the one before, and no
    // weight is above 2.
    let (mut this, mut above) = (I::one(), I::from_f64s(0.0, 1.0));
    let (mut scale, mut neumann) = (unit::<I>(), unit::<I>());
    for k in (1..=start).rev() {
        if k % 2 == 0 {
            scale = scale + this.plus(&this);
        }
        if kind == Kind::Y && k % 2 == n {
            let (half, sign) = (f64::from(k / 2), if k % 4 < 2 { -1.0 } else { 1.0 });
            let [top, bottom] = match k {
                1 => [1.0, 1.0],
                _ if n == 0 => [2.0, half],
                _ => [f64::from(k), half * (half + 1.0)],
            };
            neumann = neumann + this.times(&number(sign * top)).over(&number(bottom));
        }
        if f64::from(k) > most {
            // Jₖ₋₁ becomes the unit, so that nothing overflows.
            above = x.over(&(number::<I>(2 * k) - x.times(&above)));
            (scale, neumann) = (scale.times(&above), neumann.times(&above));
        } else {
            (this, above) = (this.times(&number(2 * k)).over(x) - above, this);
        }
    }
    let (scale, j) = (scale.plus(&this), if n == 0 { &this } else { &above });
    if kind == Kind::J {
        return j.over(&scale);
    }
    let log = x.ln() - number::<I>(2).ln() + gamma::euler();
    let pole = if n == 0 { I::zero() } else { this.over(x) };
    (log.times(j) + neumann - pole).over(&(scale * I::pi() * number(0.5)))
}

/// Hankel's expansion (10.17.3, 10.17.4). For these orders, the remainder of each of its two sums is
/// no larger than the first term left out (10.17(iii)).
fn hankel<I: Elementary>(kind: Kind, n: u32, x: &I) -> I {
    let factor = |k: u32| f64::from(4 * n) - f64::from(2 * k - 1).powi(2);
    let (most, mut count, mut size) = (x.mag_f64(), 0, 0.0);
    while count < 4 || (size > -bits::<I>() && f64::from(count) < 2.0 * most) {
        count += 1;
        size += (factor(count).abs() / f64::from(8 * count) / most).log2();
    }
    let (mut term, mut sums) = (I::one(), [I::zero(), I::zero()]);
    for k in 1..=count + 1 {
        term = term.times(&number(factor(k))).over(&number(8 * k)).over(x);
        let sign = if k >= count { unit() } else { number::<I>(if k % 4 < 2 { 1 } else { -1 }) };
        sums[k as usize % 2] = sums[k as usize % 2].plus(&term.times(&sign));
    }
    let [p, q] = [sums[0].plus(&I::one()), sums[1].clone()];
    // √2 times the cosine and sine of x - π/4, turned back by a quarter for the order and for Y.
    let (cos, sin) = (x.cos(), x.sin());
    let (mut cos, mut sin) = (cos.plus(&sin), sin - cos);
    for _ in 0..n + u32::from(kind == Kind::Y) {
        (cos, sin) = (sin, -cos);
    }
    (p * cos - q * sin).over(&(I::pi().sqrt() * x.sqrt()))
}
