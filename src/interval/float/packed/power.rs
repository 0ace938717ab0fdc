//! Integer powers and roots in lanes.

use super::Packed;
use super::vector::Vector;
use crate::interval::lanes::Pack;

/// At or above `x^degree`, for a `degree` of 1 or more that is odd unless `x ≥ 0`.
#[inline(always)]
fn power_up<V: Vector>(x: V, degree: u32) -> V {
    // A negative `x` needs its size rounded down, so the running power keeps its sign.
    let (size, zero) = (x.abs(), V::splat(0.0));
    let ceiling = V::select(x.le(zero), zero, V::splat(f64::INFINITY));
    let mut power = x;
    for bit in (0..degree.ilog2()).rev() {
        power = power.mul_up(power.abs()).min(ceiling);
        if degree >> bit & 1 == 1 {
            power = power.mul_up(size).min(ceiling);
        }
    }
    power
}

/// At or below `x^degree` and not negative, for `x ≥ 0`.
#[inline(always)]
fn power_down<V: Vector>(x: V, degree: u32) -> V {
    power_up(x.neg(), degree).abs()
}

#[inline(always)]
pub(super) fn integer_power<V: Vector>(x: &Packed<V>, exponent: i32) -> Packed<V> {
    let (degree, one) = (exponent.unsigned_abs(), Packed::between(1.0, 1.0));
    if degree == 0 {
        return one;
    }
    let base = if degree.is_multiple_of(2) { x.abs() } else { *x };
    let power = Packed { minus_lo: power_up(base.minus_lo, degree), hi: power_up(base.hi, degree) };
    if exponent < 0 { one.over(&power) } else { power }
}

/// At or above the root of `x ≥ 0`, and positive.
///
/// By the inequality of the arithmetic and geometric means, a Newton step from any positive guess
/// lands above the root.
#[inline(always)]
fn root_up<V: Vector>(x: V, degree: u32) -> V {
    const ONE_BITS: f64 = (1023u32 << 20) as f64;
    let x = x.max(V::splat(1e-280));
    let inverse = 1.0 / f64::from(degree);
    let mut guess = x.store();
    for lane in &mut guess {
        // The leading bits of a float are nearly its logarithm.
        let logarithm = f64::from((lane.to_bits() >> 32) as i32) - ONE_BITS;
        *lane = f64::from_bits(u64::from((logarithm * inverse + ONE_BITS) as u32) << 32);
    }
    let mut root = V::load(&guess).max(V::splat(f64::MIN_POSITIVE));
    let (others, share) = (V::splat(f64::from(degree - 1)), V::splat(inverse.next_up()));
    for _ in 0..if degree == 3 { 3 } else { 4 } {
        let rest = x.div_up(power_down(root, degree - 1).min(V::splat(f64::MAX)));
        root = others.mul_up(root).add_up(rest).mul_up(share);
    }
    root
}

/// The nonnegative roots of the nonnegative points; empty if there are none.
#[inline(always)]
pub(super) fn root<V: Vector>(x: &Packed<V>, degree: u32) -> Packed<V> {
    let zero = V::splat(0.0);
    let (lo, hi) = (x.minus_lo.neg().max(zero), x.hi.max(zero));
    let roots = match degree {
        1 => Packed { minus_lo: lo.neg(), hi },
        2 => Packed { minus_lo: lo.sqrt_down().neg(), hi: hi.sqrt_up() },
        4 => Packed { minus_lo: lo.sqrt_down().sqrt_down().neg(), hi: hi.sqrt_up().sqrt_up() },
        _ => Packed { minus_lo: odd_root_up(lo.neg(), degree), hi: root_up(hi, degree) },
    };
    Packed::select(x.hi.lt(zero), &Packed::between(1.0, -1.0), &roots)
}

/// At or above the root of `|x|` with the sign of `x`.
#[inline(always)]
fn odd_root_up<V: Vector>(x: V, degree: u32) -> V {
    // The root is the radicand over the root's next lower power.
    let above = root_up(x.abs(), degree);
    V::select(x.le(V::splat(0.0)), x.div_up(power_up(above, degree - 1)), above)
}

#[inline(always)]
pub(super) fn integer_power_rev<V: Vector>(
    power: &Packed<V>,
    exponent: i32,
    x: &Packed<V>,
) -> Packed<V> {
    let degree = exponent.unsigned_abs();
    if degree == 0 {
        return *x;
    }
    let power = if exponent < 0 { Packed::between(1.0, 1.0).over(power) } else { *power };
    if degree == 1 {
        return power;
    }
    if degree.is_multiple_of(2) {
        let size = root(&power, degree);
        return x.intersect(&size).hull(&x.intersect(&size.negated()));
    }
    Packed { minus_lo: odd_root_up(power.minus_lo, degree), hi: odd_root_up(power.hi, degree) }
}
