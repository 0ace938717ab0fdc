//! Rational numbers, the limit on work with them, and the way to and from intervals.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, UBig};

use crate::halt;
use crate::interval::{Decimal, Interval};

pub(crate) type Rational = dashu_ratio::RBig;

/// A decimal with more digits than this, written out, is left to intervals.
const MOST_DIGITS: u64 = 20_000;

/// How much more work is allowed, in about tenths of a microsecond. It is counted, so runs repeat.
#[derive(Debug)]
pub(crate) struct Fuel(pub(crate) usize);

impl Fuel {
    /// `None` once it has run out.
    pub(crate) fn spend(&mut self, work: usize) -> Option<()> {
        halt::poll(work.saturating_mul(16));
        let left = self.0.checked_sub(work);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}

/// The machine words that it takes, less one.
pub(super) fn words(x: &Rational) -> usize {
    (x.numerator().bit_len() + x.denominator().bit_len()) / 64
}

pub(crate) fn is_negative(x: &Rational) -> bool {
    x.sign() == Sign::Negative
}

pub(crate) fn from_decimal(decimal: &Decimal) -> Option<Rational> {
    let (digits, exponent) = (decimal.digits(), decimal.exponent());
    (digits.len() as u64 + exponent.unsigned_abs() <= MOST_DIGITS).then_some(())?;
    let size: IBig = if digits.is_empty() { IBig::ZERO } else { digits.parse().ok()? };
    let whole = if decimal.is_negative() { -size } else { size };
    let scale = UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
    Some(if exponent < 0 { Rational::from_parts(whole, scale) } else { (whole * scale).into() })
}

/// Two decimals whose quotient is `x`. The second is from 1 to 10, so neither overflows unless `x` does.
pub(super) fn to_decimals(x: &Rational) -> [Decimal; 2] {
    let (above, below) = (x.numerator().to_string(), x.denominator().to_string());
    let exponent = if below.len() > 15 { 1 - below.len() as i64 } else { 0 };
    [
        Decimal::from_digits(is_negative(x), above.trim_start_matches('-'), exponent),
        Decimal::from_digits(false, &below, exponent),
    ]
}

/// Numbers at or outside the bounds of `x`, which is not empty; `None` for one that is out of reach.
pub(crate) fn outer_bounds<I: Interval>(x: &I) -> [Option<Rational>; 2] {
    let (lo, hi) = x.to_f64s();
    match I::from_f64s(lo, hi) == *x {
        true => [lo, hi].map(|end| Rational::try_from(end).ok()),
        false => x.outer_decimals().map(|end| from_decimal(&end?)),
    }
}

/// An enclosure of `whole · 2^exponent`, with no overflow on the way.
pub(crate) fn enclose_scaled<I: Interval>(whole: &IBig, exponent: isize) -> I {
    const CHUNK: usize = 32;
    let dropped = whole.bit_len().saturating_sub(I::PRECISION as usize + 2 * CHUNK);
    let (sign, size) = whole.clone().into_parts();
    let is_cut = size.trailing_zeros().is_some_and(|zeros| zeros < dropped);
    let (head, mut value) = (size >> dropped, I::from_f64s(0.0, f64::from(u8::from(is_cut))));
    let chunks = head.to_chunks(CHUNK);
    for chunk in &chunks {
        value =
            (value + I::from_f64(chunk.to_f64().value())) * I::from_f64(0.5f64.powi(CHUNK as i32));
    }
    let exponent = exponent + (dropped + CHUNK * chunks.len()) as isize;
    // In two halves, since the power alone may be out of range where the product is not.
    for half in [exponent / 2, exponent - exponent / 2] {
        let base = I::from_f64(if half < 0 { 0.5 } else { 2.0 });
        let power = i32::try_from(half.abs()).map(|power| base.powi(power));
        value = value * power.unwrap_or_else(|_| I::nonnegative());
    }
    if sign == Sign::Negative { -value } else { value }
}

/// An enclosure, which is a point if `x` is a short enough binary fraction.
pub(crate) fn enclose<I: Interval>(x: &Rational) -> I {
    let (above, below) = (x.numerator(), x.denominator());
    let shift = (I::PRECISION as usize + 8 + below.bit_len()).saturating_sub(above.bit_len());
    let (scaled, below) = (above << shift, below.as_ibig());
    let whole = &scaled / below;
    let near = enclose_scaled::<I>(&whole, -(shift as isize));
    if &whole * below == scaled {
        return near;
    }
    near.hull(&enclose_scaled(&(whole + scaled.signum()), -(shift as isize)))
}
