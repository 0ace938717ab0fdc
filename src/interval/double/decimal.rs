//! Bounds from and to decimals, by exact decimal sums.

use super::DoubleDouble;
use super::word::DoubleWord;
use crate::interval::{Decimal, Direction, F64, Interval};

/// Decimals of this many digits lie closer together than bounds, so each bound comes back from one.
const DIGITS: usize = 33;

/// The least decimal of [`DIGITS`] digits at or above a finite bound.
pub(super) fn above(bound: DoubleWord) -> Option<Decimal> {
    bound
        .head
        .is_finite()
        .then(|| sum(&exact(bound.head), &exact(bound.tail)).rounded(DIGITS, Direction::Up))
}

/// The nearest bounds at or below and at or above a number.
pub(super) fn enclosure(decimal: &Decimal) -> DoubleDouble {
    let Some((head, rest)) = split_short(decimal).or_else(|| split(decimal)) else {
        let (lo, hi) = decimal.to_f64s();
        return DoubleDouble::from_f64s(lo, hi);
    };
    // The rest is below the last place of the head, where floats are at least as dense as bounds.
    DoubleDouble::from_f64(head) + DoubleDouble::from_f64s(rest.0, rest.1)
}

/// A float next to a number, and the floats around what it leaves. `None` where floats do as well.
fn split(decimal: &Decimal) -> Option<(f64, (f64, f64))> {
    if decimal.exponent() >= 0 && decimal.order() <= 15 {
        return None;
    }
    // The float parser caps the exponent that it reads, which is harmless only with few digits.
    let nearest: f64 = decimal.rounded(20, Direction::Up).to_string().parse().ok()?;
    let head = nearest.clamp(f64::MIN, f64::MAX);
    (head != 0.0 && decimal.order() <= 309).then(|| (head, sum(decimal, &exact(-head)).to_f64s()))
}

/// The same, far quicker, for a quotient of two floats. Its remainder is a float too.
fn split_short(decimal: &Decimal) -> Option<(f64, (f64, f64))> {
    if decimal.digits().len() > 15 || !(-22..0).contains(&decimal.exponent()) {
        return None;
    }
    let size: f64 = decimal.digits().parse().ok()?;
    let numerator = if decimal.is_negative() { -size } else { size };
    let power = (decimal.exponent()..0).fold(1.0, |power, _| 10.0 * power);
    let head = numerator / power;
    let rest = F64::from_f64((-head).mul_add(power, numerator)) / F64::from_f64(power);
    Some((head, rest.to_f64s()))
}

/// The value of a finite float, which has as many decimal places as binary ones.
fn exact(x: f64) -> Decimal {
    let (mantissa, exponent, _) = num_traits::Float::integer_decode(x);
    let places = if x == 0.0 { 0 } else { -i32::from(exponent) - mantissa.trailing_zeros() as i32 };
    format!("{x:.*}", places.max(0) as usize).parse().expect("a finite float")
}

/// The exact sum, where `a` is zero only if `b` is.
fn sum(a: &Decimal, b: &Decimal) -> Decimal {
    if b.digits().is_empty() {
        return a.clone();
    }
    let is_larger = (a.order(), a.digits()) > (b.order(), b.digits());
    let (large, small) = if is_larger { (a, b) } else { (b, a) };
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
