//! The full decimal expansion of a binary number of any precision.

use crate::interval::{Decimal, Interval};

/// The bits peeled off at a time. Ten times `5^CHUNK` fits a `u64`.
const CHUNK: u32 = 24;

/// The value of a point with every digit. `None` if it is no binary fraction within the precision,
/// or is neither an `f64` nor within their normal range.
pub(super) fn exact_decimal<I: Interval>(point: &I) -> Option<Decimal> {
    let (lo, hi) = point.to_f64s();
    if lo == hi {
        return Decimal::exact(lo);
    }
    let size = point.mag_f64();
    if !(1e-300..1e300).contains(&size) {
        return None;
    }
    // Throughout, |point| = (digits + rest) · 2^exponent, exactly so while `rest` is a point.
    let mut exponent = size.log2() as i32 + 2;
    let mut rest = point.abs().times(&I::from_f64(2.0).powi(-exponent));
    let mut digits = Vec::new();
    for _ in 0..I::PRECISION / CHUNK + 2 {
        rest = rest * I::from_f64(f64::from(1u32 << CHUNK));
        let whole = rest.to_f64s().0.floor();
        rest = rest - I::from_f64(whole);
        if !rest.is_point() {
            return None;
        }
        multiply_add(&mut digits, 1 << CHUNK, whole as u64);
        exponent -= CHUNK as i32;
    }
    if !rest.contains_zero() {
        return None;
    }
    // 2⁻ᵏ = 5ᵏ · 10⁻ᵏ
    let (base, power) = (if exponent < 0 { 5u64 } else { 2 }, exponent.unsigned_abs());
    for done in (0..power).step_by(CHUNK as usize) {
        multiply_add(&mut digits, base.pow(CHUNK.min(power - done)), 0);
    }
    let text: String = digits.iter().rev().map(|digit| char::from(b'0' + digit)).collect();
    Some(Decimal::from_digits(point.is_negative(), &text, exponent.min(0).into()))
}

/// `number · factor + carry`, on decimal digits with the lowest first.
fn multiply_add(number: &mut Vec<u8>, factor: u64, mut carry: u64) {
    for digit in number.iter_mut() {
        carry += u64::from(*digit) * factor;
        *digit = (carry % 10) as u8;
        carry /= 10;
    }
    while carry > 0 {
        number.push((carry % 10) as u8);
        carry /= 10;
    }
}

#[cfg(all(test, feature = "mpfr"))]
mod tests {
    use super::*;

    type Wide = crate::interval::Mp<typenum::U128>;

    #[test]
    fn numbers_beyond_f64_are_expanded_in_full() {
        let one_plus = |power| Wide::from_f64(1.0) + Wide::from_f64(2f64.powi(power));
        let text = |x: Wide| exact_decimal(&x).unwrap().to_string();
        assert_eq!(text(one_plus(100)), "1.267650600228229401496703205377e30");
        assert_eq!(
            text(-one_plus(-60)),
            "-1.000000000000000000867361737988403547205962240695953369140625"
        );
    }
}
