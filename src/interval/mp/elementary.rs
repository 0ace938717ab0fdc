//! The elementary functions of MPFR intervals, on operands that are not empty.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use gmp_mpfr_sys::mpfr;
use rug::Float;
use rug::float::{Constant, MiniFloat, Round};

use super::number::{DOWN, Number, UP, UnaryFn};
use super::span::{Output, Span};

/// Reducing an angle takes π to as many bits as its integer part has. Beyond this many more than
/// the precision, a periodic function gives its whole range instead.
const REDUCIBLE_BITS: i64 = 1 << 14;

pub(super) fn pi(result: &mut Output) {
    result.lo.set_pi(DOWN);
    result.hi.set_pi(UP);
}

macro_rules! increasing_everywhere {
    ($($name:ident)+) => {$(
        pub(super) fn $name(result: &mut Output, x: Span) {
            result.increasing(mpfr::$name, x);
        }
    )+};
}
increasing_everywhere!(exp atan sinh tanh asinh erf);

/// Calls `function` with the number 1.
fn with_one(function: impl FnOnce(Number)) {
    function(Number::of(&MiniFloat::from(1).borrow()));
}

pub(super) fn ln(result: &mut Output, x: Span) {
    result.increasing(mpfr::log, x.nonnegative_part());
    result.drop_if_hollow();
}

pub(super) fn cosh(result: &mut Output, x: Span) {
    result.increasing(mpfr::cosh, x.abs());
}

pub(super) fn asin(result: &mut Output, x: Span) {
    with_one(|one| result.increasing(mpfr::asin, x.within(one.negated(), one)));
}

/// The operand with which [`Output::increasing`] serves a decreasing function.
fn swapped(x: Span) -> Span {
    Span { lo: x.hi, hi: x.lo }
}

pub(super) fn acos(result: &mut Output, x: Span) {
    with_one(|one| result.increasing(mpfr::acos, x.within(one.negated(), one).map(swapped)));
}

pub(super) fn erfc(result: &mut Output, x: Span) {
    result.increasing(mpfr::erfc, swapped(x));
}

pub(super) fn acosh(result: &mut Output, x: Span) {
    with_one(|one| result.increasing(mpfr::acosh, x.within(one, Number::infinity())));
}

pub(super) fn atanh(result: &mut Output, x: Span) {
    with_one(|one| result.increasing(mpfr::atanh, x.within(one.negated(), one)));
    result.drop_if_hollow();
}

/// Which quarter turn an angle is in, from 0 to 3. No float but zero is on a border.
fn quadrant(angle: Number, bits: u32) -> i32 {
    if angle.sign() == 0 {
        return 0;
    }
    let turns = angle.to_f64(DOWN) * FRAC_2_PI;
    let nearest = turns.round();
    if turns.abs() < 1e6 {
        // Here `turns` is off by less than 1e-9.
        let beside_nearest = |below: bool| (nearest as i32 - i32::from(below)).rem_euclid(4);
        if nearest == 0.0 {
            return beside_nearest(angle.sign() < 0);
        } else if (turns - nearest).abs() > 1e-6 {
            return beside_nearest(turns < nearest);
        }
        // Two roundings of a number below 2²¹ are off by less than 2^-(bits + 41).
        let border = Float::with_val(bits + 64, Constant::Pi) * (0.5 * nearest);
        let gap = border - &*angle.float();
        if gap.get_exp().is_some_and(|size| size > -(bits as i32) - 32) {
            return beside_nearest(gap.is_sign_positive());
        }
    }
    // Signs are right at any precision, and survive underflow.
    let (mut sine, mut cosine) = (Float::new(2), Float::new(2));
    rug::Assign::assign(&mut (&mut sine, &mut cosine), angle.float().sin_cos_ref());
    match (sine.is_sign_negative(), cosine.is_sign_negative()) {
        (false, false) => 0,
        (false, true) => 1,
        (true, true) => 2,
        (true, false) => 3,
    }
}

/// Tells whether `x` may hold an angle of a given number of quarter turns, modulo 4, above its
/// lower bound. If it cannot hold them all, the number is the quadrant of that bound.
fn quarter_turns(x: Span, bits: u32) -> (impl Fn(i32) -> bool, i32) {
    let (lo, hi) = (x.lo.float(), x.hi.float());
    let width = Float::with_val(53, &*hi - &*lo).to_f64_round(Round::Up);
    let size = i64::from(lo.get_exp().unwrap_or(0));
    let (first, crossed) = if width > 7.0 || size > i64::from(bits) + REDUCIBLE_BITS {
        (0, 4)
    } else {
        // Crossing n borders takes a width between n - 1 and n + 1 quarter turns, which tells
        // n from n + 4 with a quarter turn to spare.
        let first = quadrant(x.lo, bits);
        let crossed = (quadrant(x.hi, bits) - first).rem_euclid(4);
        (first, if width > f64::from(crossed + 2) * FRAC_PI_2 { 4 } else { crossed })
    };
    (move |turns: i32| (turns - first - 1).rem_euclid(4) < crossed, first)
}

/// A sine or cosine that is greatest at `peak` quarter turns.
fn wave(result: &mut Output, function: UnaryFn, x: Span, peak: i32) {
    let (holds, first) = quarter_turns(x, result.lo.bits());
    if !holds(peak) && !holds(peak + 2) {
        let falls = (first - peak).rem_euclid(4) < 2;
        return result.increasing(function, if falls { swapped(x) } else { x });
    }
    result.set_f64s(-1.0, 1.0);
    if !holds(peak + 2) {
        result.lo.unary(function, x.lo, DOWN);
        result.spare.unary(function, x.hi, DOWN);
        result.extend_down();
    }
    if !holds(peak) {
        result.hi.unary(function, x.lo, UP);
        result.spare.unary(function, x.hi, UP);
        result.extend_up();
    }
}

pub(super) fn sin(result: &mut Output, x: Span) {
    wave(result, mpfr::sin, x, 1);
}

pub(super) fn cos(result: &mut Output, x: Span) {
    wave(result, mpfr::cos, x, 0);
}

pub(super) fn tan(result: &mut Output, x: Span) {
    let (holds, _) = quarter_turns(x, result.lo.bits());
    if holds(1) || holds(3) { result.set_entire() } else { result.increasing(mpfr::tan, x) }
}
