//! Intervals of one type as intervals of another. Between binary floats, a gain in precision loses
//! nothing.

use super::Interval;

/// An interval that contains `x`.
pub(crate) fn outward<From: Interval, To: Interval>(x: &From) -> To {
    if x.is_empty() {
        return To::empty();
    }
    To::new(end::<From, To>(&x.lower()).lo(), end::<From, To>(&x.upper()).hi())
}

/// An interval that `x` contains. It may be empty.
pub(crate) fn inward<From: Interval, To: Interval>(x: &From) -> To {
    if x.is_empty() {
        return To::empty();
    }
    let (lo, hi, line) = (x.lower(), x.upper(), To::entire());
    To::new(
        if lo.is_empty() { line.lo() } else { end::<From, To>(&lo).hi() },
        if hi.is_empty() { line.hi() } else { end::<From, To>(&hi).lo() },
    )
}

/// A box that contains `x`.
pub(crate) fn outward_box<From: Interval, To: Interval>(x: &[From]) -> Vec<To> {
    x.iter().map(outward).collect()
}

/// An enclosure of a bound; the whole line for an infinite one, which comes as the empty interval.
fn end<From: Interval, To: Interval>(point: &From) -> To {
    if point.is_empty() {
        return To::entire();
    }
    let (lo, hi) = point.to_f64s();
    if To::PRECISION <= f64::MANTISSA_DIGITS && lo.is_normal() && hi.is_normal() {
        return To::from_f64s(lo, hi);
    }
    // Floats move from `rest` to `taken` one by one, and the point always lies in their sum.
    let (mut taken, mut rest) = (To::zero(), point.clone());
    for _ in 0..=From::PRECISION.min(To::PRECISION).min(2100) / 50 {
        let head = rest.mid_f64();
        (taken, rest) = (taken + To::from_f64(head), rest - From::from_f64(head));
    }
    let (lo, hi) = rest.to_f64s();
    let sum = taken + To::from_f64s(lo, hi);
    if sum.is_point() {
        return sum;
    }
    // Decimals reach beyond the range of `f64`.
    let [lo, hi] =
        point.outer_decimals().map(|end| end.map_or_else(To::entire, |end| To::from_decimal(&end)));
    sum.intersect(&lo.hull(&hi))
}

#[cfg(all(test, feature = "mpfr"))]
mod tests {
    use super::*;
    use crate::interval::{Elementary, F64, Mp, U256, U1024};

    type Low = Mp<U256>;
    type High = Mp<U1024>;

    #[test]
    fn more_bits_keep_the_bounds() {
        let third = Low::from_f64(-1.0) / Low::from_f64(3.0);
        for x in [Low::pi(), third, Low::nonnegative(), Low::entire(), Low::empty()] {
            assert_eq!(outward::<Low, High>(&x).to_floats(), x.to_floats());
            assert_eq!(inward::<Low, High>(&x).to_floats(), x.to_floats());
        }
    }

    #[test]
    fn bounds_beyond_the_range_of_floats_keep_their_digits() {
        for exponent in [-5000, -300, 5000] {
            let x = Low::from_f64s(2.0, 3.0) * Low::from_f64(10.0).powi(exponent);
            let (lo, hi) = x.to_floats().unwrap();
            let exact = High::from_floats(&lo, &hi);
            let (inner, outer): (High, High) = (inward(&x), outward(&x));
            assert!(inner.is_subset(&exact) && exact.is_subset(&outer));
            assert!((outer.upper() / inner.upper()).mag_f64() < 1.0 + 1e-15);
        }
    }

    #[test]
    fn fewer_bits_round_each_way() {
        let x = Low::pi().hull(&Low::from_f64(4.0));
        assert_eq!(outward::<Low, F64>(&x), F64::new(F64::pi().lo(), 4.0));
        assert_eq!(inward::<Low, F64>(&x), F64::new(F64::pi().hi(), 4.0));
        assert!(inward::<Low, F64>(&Low::pi()).is_empty());
    }
}
