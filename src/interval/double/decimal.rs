//! Bounds from and to decimals, by exact decimal sums.

use super::DoubleDouble;
use super::word::DoubleWord;
use crate::interval::{Decimal, Interval};

/// Decimals of this many digits lie closer together than bounds, so each bound comes back from one.
const DIGITS: usize = 33;

/// The least decimal of [`DIGITS`] digits at or above a finite bound.
pub(super) fn above(bound: DoubleWord) -> Option<Decimal> {
    Some(sum(&Decimal::exact(bound.head)?, &Decimal::exact(bound.tail)?).rounded(DIGITS, true))
}

/// The nearest bounds at or below and at or above a number.
pub(super) fn enclosure(decimal: &Decimal) -> DoubleDouble {
    let (lo, hi) = decimal.to_f64s();
    let head = if decimal.is_negative() { hi } else { lo };
    if lo == hi || head == 0.0 || decimal.order() > 309 {
        return DoubleDouble::from_f64s(lo, hi);
    }
    // The rest is below the last place of the head, where floats are at least as dense as bounds.
    let minus_head = Decimal::exact(-head).expect("rounded toward zero");
    let (rest_lo, rest_hi) = sum(decimal, &minus_head).to_f64s();
    DoubleDouble::from_f64(head) + DoubleDouble::from_f64s(rest_lo, rest_hi)
}

/// The exact sum, where `small` is no larger in size than `large`.
fn sum(large: &Decimal, small: &Decimal) -> Decimal {
    if small.digits().is_empty() {
        return large.clone();
    }
    let digit = |x: &Decimal, place: i64| {
        let index = usize::try_from(x.order() - 1 - place).ok();
        index.and_then(|i| x.digits().as_bytes().get(i)).map_or(0, |digit| (digit - b'0') as i8)
    };
    let sign = if large.is_negative() == small.is_negative() { 1 } else { -1 };
    let last = large.exponent().min(small.exponent());
    let (mut digits, mut carry) = (Vec::new(), 0);
    for place in last..=large.order() {
        let total = digit(large, place) + sign * digit(small, place) + carry;
        digits.push(char::from(b'0' + total.rem_euclid(10) as u8));
        carry = total.div_euclid(10);
    }
    Decimal::from_digits(large.is_negative(), &digits.iter().rev().collect::<String>(), last)
}
