//! Division by an interval that holds zero.

use super::Interval;

/// The quotients `numerator / d` for `0 < d ≤ divisor.hi`, where `divisor` holds zero.
///
/// The reciprocals of those `d` are `[1 / divisor.hi, ∞]`.
fn by_positive_part<I: Interval>(numerator: &I, divisor: &I) -> I {
    if divisor.hi() <= I::zero().hi() {
        return I::empty();
    }
    let largest = divisor.upper();
    let nearest_zero = match (numerator.is_empty(), largest.is_empty()) {
        (true, _) => return I::empty(),
        (_, true) => I::zero(),
        _ => numerator.clone() / largest,
    };
    // Smaller divisors push each quotient away from zero, on the side of its numerator.
    nearest_zero + numerator.times(&I::nonnegative())
}

/// The hull of the quotients by the nonzero points of a `divisor` that holds zero.
#[cold]
pub(super) fn across_zero<I: Interval>(numerator: &I, divisor: &I) -> I {
    by_positive_part(numerator, divisor)
        .hull(&by_positive_part(&numerator.negated(), &divisor.negated()))
}

/// The solutions `x` of `factor · x = product`, in ascending pieces.
pub(super) fn pieces<I: Interval>(product: &I, factor: &I) -> [I; 2] {
    if !factor.contains_zero() {
        return [product.clone() / factor.clone(), I::empty()];
    }
    if product.contains_zero() {
        return [I::entire(), I::empty()];
    }
    let by_positive = by_positive_part(product, factor);
    let by_negative = by_positive_part(&product.negated(), &factor.negated());
    match (product.is_positive(), by_negative.is_empty() || by_positive.is_empty()) {
        (_, true) => [by_positive.hull(&by_negative), I::empty()],
        (true, _) => [by_negative, by_positive],
        (false, _) => [by_positive, by_negative],
    }
}

/// The hull of the solutions in `x` of `factor · x = product`, for a `product` free of zero.
pub(super) fn either_side<I: Interval>(product: &I, factor: &I, x: &I) -> I {
    // An unbounded factor brings a piece up to zero, which is no solution.
    let [below, above] = product.div_pieces(factor).map(|piece| {
        let kept = piece.intersect(x);
        if kept.is_zero() { I::empty() } else { kept }
    });
    below.hull(&above)
}
