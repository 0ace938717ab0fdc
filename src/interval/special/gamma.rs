//! The gamma function, and the derivatives of its logarithm.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::{bits, decreasing, increasing, number};
use crate::interval::{Elementary, Interval};

/// Holds the one point above zero where Γ turns.
const TURN: [f64; 2] = [1.461_632_144_968_362, 1.461_632_144_968_363];

/// A polygamma function of a higher order gives the whole line.
const MOST_DERIVATIVES: u32 = 1000;

/// Encloses Γ at a point above zero.
pub(in crate::interval) type AtPoint<I> = fn(&I) -> I;

pub(in crate::interval) fn gamma<I: Elementary>(x: &I, at: AtPoint<I>) -> I {
    let left = x.intersect(&-I::nonnegative());
    let of_left = if left.is_empty() || left.is_zero() {
        I::empty()
    } else {
        I::pi().over(&(sin_pi(&left) * of_positive(&(I::one() - left), at)))
    };
    of_left.hull(&of_positive(x, at))
}

/// Encloses `1/Γ` over the points of `x` at or below zero. It is zero at the poles.
pub(crate) fn reciprocal_on_the_left<I: Elementary>(x: &I) -> I {
    let left = x.intersect(&-I::nonnegative());
    (sin_pi(&left) * (I::one() - left).gamma()).over(&I::pi())
}

/// Γ is convex there.
fn of_positive<I: Elementary>(x: &I, at: AtPoint<I>) -> I {
    let x = x.intersect(&I::nonnegative());
    if x.is_empty() || x.is_zero() {
        return I::empty();
    }
    let range = I::from_f64s(0.885, f64::INFINITY);
    let at = |x: &I| if x.is_zero() { I::empty() } else { at(x).intersect(&range) };
    let turn = I::from_f64s(TURN[0], TURN[1]);
    let falling = x.intersect(&(turn.lower() - I::nonnegative()));
    let rising = x.intersect(&(turn.upper() + I::nonnegative()));
    let near = x.intersect(&turn);
    let mut image = I::empty();
    if !near.is_empty() {
        // Here 0 < Γ'' < 8, so the graph sags below a chord by less than the square of its length.
        let sag = (near.upper() - near.lower()).sqr().hull(&I::zero());
        image = at(&near.lower()).hull(&at(&near.upper())) - sag;
    }
    // An end at the turn is covered, and is the least of its side.
    let side = |part: &I, end: I, whole: &dyn Fn() -> I| match near.is_empty() {
        _ if part.is_empty() => I::empty(),
        true => whole(),
        false if end.is_empty() || end.is_zero() => image.plus(&I::nonnegative()),
        false => at(&end),
    };
    let left = side(&falling, x.lower(), &|| decreasing(&falling, &range, &at));
    let right = side(&rising, x.upper(), &|| increasing(&rising, &range, &at));
    image.hull(&left).hull(&right).intersect(&range)
}

/// `sin πx`, with the nearest whole number taken off first.
fn sin_pi<I: Elementary>(x: &I) -> I {
    let whole = x.mid_f64().round();
    let sine = (I::pi() * x.minus(&number(whole))).sin();
    if whole % 2.0 == 0.0 { sine } else { -sine }
}

/// Whether `x` is proved to hold none of 0, -1, -2, ….
pub(crate) fn is_free_of_poles<I: Interval>(x: &I) -> bool {
    x.is_positive() || gaps(x).is_some()
}

/// The distances to the whole numbers below and above, if `x` is proved to lie between two.
fn gaps<I: Interval>(x: &I) -> Option<[I; 2]> {
    let whole = number::<I>(Some(x).filter(|x| x.is_bounded())?.to_f64s().0.floor());
    Some([x.minus(&whole), (whole + I::one()).minus(x)]).filter(|it| it.iter().all(I::is_positive))
}

/// Stirling's series (5.11.1), after `Γ(x) = Γ(x + 1)/x` has moved the argument far enough out.
pub(in crate::interval) fn gamma_at<I: Elementary>(x: &I) -> I {
    let steps = steps_out(x, 0);
    let product = (0..steps).fold(I::one(), |product, k| product * x.plus(&number(k)));
    let (y, half) = (x.plus(&number(steps)), number::<I>(0.5));
    let leading =
        y.minus(&half) * (y.ln() - I::one()) + ((I::pi() * number(2)).ln() - I::one()) * half;
    (leading + bernoulli_sum(I::one().over(&y), &y, 1)).exp().over(&product)
}

/// The derivative of `ln |Γ|` of order `order + 1`; the whole line across a pole.
pub(crate) fn polygamma<I: Elementary>(order: u32, x: &I) -> I {
    if x.is_empty() || order > MOST_DERIVATIVES {
        return if x.is_empty() { I::empty() } else { I::entire() };
    }
    let range = if order == 0 { I::entire() } else { I::nonnegative() };
    let zeta = |x: &I| decreasing(x, &range, &|x| zeta_at(order + 1, x));
    let signed = |x: I| if order.is_multiple_of(2) { -x } else { x };
    let sum = if x.is_positive() {
        zeta(x)
    } else {
        // The sum of `(x + k)⁻ˢ` over all whole `k` has the period 1.
        let Some([below, above]) = gaps(x) else { return I::entire() };
        zeta(&below) + signed(zeta(&above) - zeta(&I::one().minus(x)))
    };
    signed((2..=order).fold(sum, |product, k| product * number(k)))
}

/// Hurwitz's `ζ(s, x) = Σ (x + k)⁻ˢ` for `x > 0`, by the formula of Euler and Maclaurin (5.11.2,
/// 5.15.8). For `s = 1` it stands for `-ψ(x)`.
fn zeta_at<I: Elementary>(s: u32, x: &I) -> I {
    let steps = steps_out(x, s);
    let power = |y: &I| I::one().over(y).powi(s as i32);
    let y = x.plus(&number(steps));
    let last = power(&y);
    let integral = if s == 1 { -y.ln() } else { last.times(&y).over(&number(s - 1)) };
    let rest = bernoulli_sum(last.over(&y) * number(s), &y, s + 1) + last * number(0.5) + integral;
    (0..steps).rev().fold(rest, |sum, k| sum + power(&x.plus(&number(k))))
}

/// How much to add to `x` for the terms of [`bernoulli_sum`] to fall below the precision.
fn steps_out<I: Interval>(x: &I, s: u32) -> u32 {
    (bits::<I>() / 4.0 + f64::from(s) - x.mid_f64()).ceil() as u32
}

/// `Σ B₂ₖ/(2k)!·tₖ` from `k = 1`, where `tₖ₊₁ = tₖ·j·(j + 1)/y²`, and `j` starts at `from` and
/// grows by 2. The `tₖ` are derivatives of a completely monotonic function, so the
/// remainder lies between zero and the first term left out (2.10(i), 5.11(ii)).
fn bernoulli_sum<I: Interval>(first: I, y: &I, from: u32) -> I {
    let (coefficients, shrink) = (bernoulli::<I>(), I::one().over(y).sqr());
    let (last, others) = coefficients.split_last().expect("there are several");
    let nested = |sum: I, (k, coefficient): (usize, &I)| {
        let j = f64::from(from) + 2.0 * k as f64;
        coefficient.plus(&(sum * shrink.times(&number(j * (j + 1.0)))))
    };
    others.iter().enumerate().rev().fold(last.hull(&I::zero()), nested) * first
}

/// `cₖ = B₂ₖ/(2k)!` from `k = 1`, by `(2k + 1)·cₖ = -Σ cⱼ·cₖ₋ⱼ`, in which nothing cancels.
fn bernoulli<I: Interval>() -> Rc<Vec<I>> {
    thread_local! {
        static OF_EACH_TYPE: RefCell<Vec<Rc<dyn Any>>> = RefCell::default();
    }
    let known =
        OF_EACH_TYPE.with_borrow(|all| all.iter().find_map(|it| it.clone().downcast().ok()));
    known.unwrap_or_else(|| {
        let mut known = vec![I::one().over(&number(12))];
        for k in 2..=(bits::<I>() / 8.0) as i32 + 2 {
            let products = known.iter().zip(known.iter().rev()).map(|(a, b)| a.times(b));
            known.push(products.fold(I::zero(), I::add).over(&number(-2 * k - 1)));
        }
        let known = Rc::new(known);
        OF_EACH_TYPE.with_borrow_mut(|all| all.push(known.clone()));
        known
    })
}

/// Euler's constant, `-ψ(1)`.
pub(super) fn euler<I: Elementary>() -> I {
    zeta_at(1, &I::one())
}
