//! Reverse multiplication in lanes, in two divisions.

use super::Packed;
use super::vector::Vector;
use crate::interval::lanes::Pack;

/// Encloses the points of `x` with `factor · x = product`.
///
/// | `factor` | `product` | solutions |
/// |---|---|---|
/// | free of zero, made positive | any | the quotients |
/// | holds zero | free of zero, made positive | `x ≥ product.lo / factor.hi` if `factor.hi > 0`, and `x ≤ product.lo / factor.lo` if `factor.lo < 0` |
/// | holds zero | holds zero | all |
#[inline(always)]
pub(super) fn mul_rev<V: Vector>(
    product: &Packed<V>,
    factor: &Packed<V>,
    x: &Packed<V>,
) -> Packed<V> {
    let zero = V::splat(0.0);
    let holds_zero = V::and(zero.le(factor.minus_lo), zero.le(factor.hi));
    let flip = V::or(factor.hi.lt(zero), V::and(holds_zero, product.hi.lt(zero)));
    let product = Packed::select(flip, &product.negated(), product);
    let factor = Packed::select(flip, &factor.negated(), factor);
    let (lo_size, hi_size) = (factor.minus_lo.abs(), factor.hi.abs());

    let minus_lo = product.minus_lo.div_up(V::select(zero.lt(product.minus_lo), lo_size, hi_size));
    let by_lo = V::or(holds_zero, zero.lt(product.hi));
    let numerator = V::select(holds_zero, product.minus_lo, product.hi);
    let hi = numerator.div_up(V::select(by_lo, lo_size, hi_size));

    // Across a gap, a bound of `x` stays if the piece on its side reaches into `x`.
    let has_left = V::and(zero.lt(factor.minus_lo), x.minus_lo.neg().le(hi));
    let has_right = V::and(zero.lt(factor.hi), minus_lo.neg().le(x.hi));
    let any = zero.le(product.minus_lo);
    Packed {
        minus_lo: V::select(V::and(holds_zero, V::or(any, has_left)), x.minus_lo, minus_lo),
        hi: V::select(V::and(holds_zero, V::or(any, has_right)), x.hi, hi),
    }
}
