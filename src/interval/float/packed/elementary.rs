//! The exponential, logarithm, sine and cosine in lanes, to about 13 digits.
//!
//! Each is a Taylor polynomial in plain floats on a reduced argument, widened by a margin that is
//! over ten times the truncation and rounding errors stated beside it. That is ample for shaving;
//! the last digits of a root come from the scalar functions.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E, TAU};

use super::Packed;
use super::vector::Vector;
use crate::interval::lanes::Pack;
use crate::interval::{F64, Interval};

const MARGIN: f64 = 2e-13;

/// Adding this rounds a float below 2⁵¹ to an integer, which the low bits then hold.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

#[inline(always)]
fn nearest_integer<V: Vector>(x: V) -> V {
    x.add(V::splat(ROUNDER)).add(V::splat(-ROUNDER))
}

/// The coefficients start with the constant one.
#[inline(always)]
fn polynomial<V: Vector, const N: usize>(x: V, coefficients: &[f64; N]) -> V {
    let mut sum = V::splat(coefficients[N - 1]);
    for &coefficient in coefficients[..N - 1].iter().rev() {
        sum = sum.mul_add(x, V::splat(coefficient));
    }
    sum
}

/// `signᵏ / (first + step·k)!` for each `k`.
const fn inverse_factorials<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let (mut coefficients, mut k, mut factor, mut factorial) = ([0.0; N], 0, 1, 1.0);
    while k < N {
        while factor <= first + step * k {
            factorial *= factor as f64;
            factor += 1;
        }
        coefficients[k] = if k % 2 == 0 { 1.0 } else { sign } / factorial;
        k += 1;
    }
    coefficients
}

/// For `|x| ≤ 700`. With `|r| < 0.35` the truncation is below 1e-14 of the result, and rounding,
/// with `ln 2` taken to two floats, below 4e-15.
#[inline(always)]
fn exp_near<V: Vector>(x: V) -> V {
    const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;
    let k = nearest_integer(x.mul(V::splat(LOG2_E)));
    let r = k.mul_add(V::splat(-LN_2_REST), k.mul_add(V::splat(-LN_2), x));
    let power_of_two = k.add(V::splat(ROUNDER + 1023.0)).low_bits_as_exponent();
    polynomial(r, &const { inverse_factorials::<12>(0, 1, 1.0) }).mul(power_of_two)
}

#[inline(always)]
pub(super) fn exp<V: Vector>(x: &Packed<V>) -> Packed<V> {
    let (least, most) = (V::splat(-700.0), V::splat(700.0));
    let below = exp_near(x.minus_lo.neg().max(least).min(most)).mul(V::splat(MARGIN - 1.0));
    let above = exp_near(x.hi.max(least).min(most)).mul(V::splat(1.0 + MARGIN));
    Packed {
        minus_lo: V::select(x.minus_lo.le(most), below, V::splat(0.0)),
        hi: V::select(x.hi.le(most), above, V::splat(f64::INFINITY)),
    }
}

/// For `1e-300 ≤ x ≤ 1e300`, as `k·ln 2 + 2·atanh s` with `|s| < 0.172`. The truncation is below
/// 1e-15 of the second term, which is at most half the first, and rounding below 4e-15 of the sum.
#[inline(always)]
fn ln_near<V: Vector>(x: V) -> V {
    const SERIES: [f64; 9] =
        [2.0, 2.0 / 3.0, 0.4, 2.0 / 7.0, 2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0, 2.0 / 17.0];
    let k = x.mul(V::splat(FRAC_1_SQRT_2)).biased_exponent().add(V::splat(-1022.0));
    let m = x.mul(k.neg().add(V::splat(ROUNDER + 1023.0)).low_bits_as_exponent());
    let s = m.add(V::splat(-1.0)).div(m.add(V::splat(1.0)));
    k.mul_add(V::splat(LN_2), s.mul(polynomial(s.mul(s), &SERIES)))
}

#[inline(always)]
pub(super) fn ln<V: Vector>(x: &Packed<V>) -> Packed<V> {
    let (least, most, infinity) = (V::splat(1e-300), V::splat(1e300), V::splat(f64::INFINITY));
    let lo = x.minus_lo.neg();
    let (below, above) = (ln_near(lo.max(least).min(most)), ln_near(x.hi.max(least).min(most)));
    let logarithms = Packed {
        minus_lo: V::select(
            least.le(lo),
            below.abs().mul_add(V::splat(MARGIN), below.neg()),
            infinity,
        ),
        hi: V::select(x.hi.le(most), above.abs().mul_add(V::splat(MARGIN), above), infinity),
    };
    Packed::select(x.hi.le(V::splat(0.0)), &Packed::between(1.0, -1.0), &logarithms)
}

/// `cos 2πt` for `|t| < 2⁵¹`, as a sine within a quarter turn. The truncation is below 3e-16, and
/// rounding below 1e-14.
#[inline(always)]
fn cos_of_turns<V: Vector>(t: V) -> V {
    let from_peak = t.add(nearest_integer(t).neg()).abs();
    let angle = from_peak.neg().add(V::splat(0.25)).mul(V::splat(TAU));
    angle.mul(polynomial(angle.mul(angle), &const { inverse_factorials::<10>(1, 2, -1.0) }))
}

/// A sine or a cosine, as `cos 2π(x/2π - peak)`.
#[derive(Clone, Copy)]
pub(super) struct Wave {
    pub(super) peak: f64,
}

impl Wave {
    /// The turns since the peak, and the lanes where they are small enough to use.
    #[inline(always)]
    fn turns<V: Vector>(self, x: &Packed<V>) -> (Packed<V>, V::Test) {
        let per_radian = F64::new(0.159_154_943_091_895_3, 0.159_154_943_091_895_4);
        let t = x.scaled(&per_radian).minus(&Packed::between(self.peak, self.peak));
        (t, t.abs().hi.le(V::splat(1e12)))
    }

    #[inline(always)]
    pub(super) fn image<V: Vector>(self, x: &Packed<V>) -> Packed<V> {
        let ((t, is_small), one, margin) = (self.turns(x), V::splat(1.0), V::splat(MARGIN));
        let (at_lo, at_hi) = (cos_of_turns(t.minus_lo), cos_of_turns(t.hi));
        let from_trough = t.minus(&Packed::between(0.5, 0.5));
        let values = Packed {
            minus_lo: V::select(
                holds_integer(&from_trough),
                one,
                at_lo.min(at_hi).neg().add(margin).min(one),
            ),
            hi: V::select(holds_integer(&t), one, at_lo.max(at_hi).add(margin).min(one)),
        };
        Packed::select(is_small, &values, &Packed::between(-1.0, 1.0))
    }

    /// The turns whose cosine lies in `w` are those between `near` and `far` from an integer.
    #[inline(always)]
    pub(super) fn preimage<V: Vector>(self, w: &Packed<V>, x: &Packed<V>) -> Packed<V> {
        let (t, is_small) = self.turns(x);
        let near = V::splat(-0.5).add_up(turns_past(w.hi.neg())).neg();
        let far = turns_past(w.minus_lo.neg());
        let kept = Packed {
            minus_lo: last_allowed(t.minus_lo, near, far),
            hi: last_allowed(t.hi, near, far),
        };
        let radians =
            kept.plus(&Packed::between(self.peak, self.peak)).scaled(&F64::new(TAU, TAU.next_up()));
        let radians = Packed::select(kept.is_crossed(), &Packed::between(1.0, -1.0), &radians);
        Packed::select(is_small, &radians, x)
    }
}

#[inline(always)]
fn holds_integer<V: Vector>(t: &Packed<V>) -> V::Test {
    let nearest = nearest_integer(t.hi);
    let floor = V::select(t.hi.lt(nearest), nearest.add(V::splat(-1.0)), nearest);
    t.minus_lo.neg().le(floor)
}

/// At or above `acos(w) / 2π`, and at most a half. The guess (Abramowitz and Stegun, 1964, 4.4.46)
/// is kept only if its cosine confirms it.
#[inline(always)]
fn turns_past<V: Vector>(w: V) -> V {
    const FIT: [f64; 8] = [
        1.570_796_305,
        -0.214_598_801_6,
        0.088_978_987_4,
        -0.050_174_304_6,
        0.030_891_881,
        -0.017_088_125_6,
        0.006_670_090_1,
        -0.001_262_491_1,
    ];
    let (one, half) = (V::splat(1.0), V::splat(0.5));
    let size = w.abs().min(one);
    let acute = size.neg().add(one).sqrt_up().mul(polynomial(size, &FIT)).mul(V::splat(1.0 / TAU));
    let guess =
        V::select(w.lt(V::splat(0.0)), acute.neg().add(half), acute).add(V::splat(2e-7)).min(half);
    V::select(cos_of_turns(guess).add(V::splat(MARGIN)).le(w), guess, half)
}

/// At or above the last point up to `t` that lies between `near` and `far` from an integer.
#[inline(always)]
fn last_allowed<V: Vector>(t: V, near: V, far: V) -> V {
    let whole = nearest_integer(t);
    let part = t.add(whole.neg());
    let before = V::select(far.neg().le(part), part.min(near.neg()), far.add_up(V::splat(-1.0)));
    whole.add_up(V::select(near.le(part), part.min(far), before))
}
