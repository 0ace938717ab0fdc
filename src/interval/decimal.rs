//! Exact decimal numbers: how constants come in and how bounds go out.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::{F64, Interval};

/// An exact decimal number, such as `0.1` or `-6.02e23`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    negative: bool,
    /// With no zero at either end, so that equal numbers are equal values. Zero has no digits.
    digits: Box<str>,
    /// The power of ten of the last digit.
    exponent: i64,
}

/// Text that is not a decimal number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a decimal number such as 0.25 or -1e-3, with an exponent below a billion")]
#[non_exhaustive]
pub struct ParseDecimalError;

const EXPONENT_LIMIT: u64 = 1_000_000_000;

/// Higher powers of ten are only bounded from below, since an exact type would fill the memory.
const COMPUTED_POWERS: i32 = 10_000;

/// No `f64` has more significant digits than this.
const F64_DIGITS: usize = 767;

/// Which way to round: toward -∞, or toward +∞.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Down,
    Up,
}

impl Decimal {
    /// The number `±digits · 10^exponent`, from ASCII digits.
    pub(crate) fn from_digits(negative: bool, digits: &str, exponent: i64) -> Self {
        let digits = digits.trim_start_matches('0');
        let significant = digits.trim_end_matches('0');
        let zeros = (digits.len() - significant.len()) as i64;
        Self {
            negative: negative && !significant.is_empty(),
            digits: significant.into(),
            exponent: if significant.is_empty() { 0 } else { exponent + zeros },
        }
    }

    /// The shortest decimal that reads back as `x`: what a programmer wrote, if `x` is a literal.
    /// `None` if `x` is not finite.
    pub fn shortest(x: f64) -> Option<Self> {
        format!("{x:e}").parse().ok()
    }

    /// The exact value of `x`; `None` if it is not finite.
    pub fn exact(x: f64) -> Option<Self> {
        format!("{x:.F64_DIGITS$e}").parse().ok()
    }

    /// The greatest decimal of 17 digits that is at most `x`.
    pub(crate) fn below(x: f64) -> Option<Self> {
        Self::above(-x).map(Self::negated)
    }

    /// The least decimal of 17 digits that is at least `x`.
    pub(crate) fn above(x: f64) -> Option<Self> {
        Self::leading_digits(x)
            .or_else(|| Self::exact(x))
            .map(|digits| digits.rounded(17, Direction::Up))
    }

    /// At least 17 exact digits of an `x` of everyday size, then a 1 if any digit is left out. It
    /// rounds to 17 digits as `x` does, and is far quicker to find than all of them.
    fn leading_digits(x: f64) -> Option<Self> {
        if !(1e-13..1e14).contains(&x.abs()) {
            return None;
        }
        let (mantissa, exponent, _) = num_traits::Float::integer_decode(x);
        // |x|·10ᵏ = mantissa·5ᵏ / 2^shift, and with k ≤ 31 the numerator fits in 128 bits.
        let k = 17 - x.abs().log10().floor() as i32;
        let scaled = u128::from(mantissa) * 5u128.pow(k as u32);
        let shift = u32::try_from(-i32::from(exponent) - k).ok()?;
        let digits = 10 * (scaled >> shift) + u128::from(scaled.trailing_zeros() < shift);
        Some(Self::from_digits(x < 0.0, &digits.to_string(), -i64::from(k) - 1))
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The significant digits, as ASCII; none for zero.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// The power of ten of the last significant digit.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub(crate) fn negated(self) -> Self {
        Self { negative: !self.negative && !self.digits.is_empty(), ..self }
    }

    /// Cut to `count` significant digits.
    pub(crate) fn rounded(&self, count: usize, direction: Direction) -> Self {
        let Some(dropped) = self.digits.len().checked_sub(count).filter(|&n| n > 0) else {
            return self.clone();
        };
        let (kept, exponent) = (&self.digits[..count], self.exponent + dropped as i64);
        if (direction == Direction::Up) == self.negative {
            return Self::from_digits(self.negative, kept, exponent);
        }
        // Adding one turns the final nines into zeros and raises the digit before them.
        let head = kept.trim_end_matches('9');
        let raised = match head.bytes().last() {
            Some(last) => format!("{}{}", &head[..head.len() - 1], char::from(last + 1)),
            None => "1".to_owned(),
        };
        Self::from_digits(self.negative, &raised, exponent + (count - head.len()) as i64)
    }

    /// The power of ten just above its size.
    pub(crate) fn order(&self) -> i64 {
        self.exponent + self.digits.len() as i64
    }

    /// The nearest floats at or below and at or above it.
    pub(crate) fn to_f64s(&self) -> (f64, f64) {
        if self.digits.len() <= 15 && self.exponent.abs() <= 22 {
            // Both factors are exact, so one rounding is all there is.
            return self.enclose_by_arithmetic::<F64>().to_f64s();
        }
        // The float parser caps the exponent that it reads, which is harmless only with few digits.
        // Twenty of them give one of the two floats around the number.
        let short = self.rounded(20, Direction::Up).to_string();
        let nearest = short.parse::<f64>().expect("a decimal").clamp(f64::MIN, f64::MAX);
        match self.cmp(&Self::exact(nearest).expect("clamped to be finite")) {
            Ordering::Less => (nearest.next_down(), nearest),
            Ordering::Equal => (nearest, nearest),
            Ordering::Greater => (nearest, nearest.next_up()),
        }
    }

    /// An enclosure from the four operations alone.
    pub(super) fn enclose_by_arithmetic<I: Interval>(&self) -> I {
        let useful = I::PRECISION as usize;
        if self.digits.len() > useful {
            let [lo, hi] = [Direction::Down, Direction::Up]
                .map(|way| self.rounded(useful, way).enclose_by_arithmetic::<I>());
            return lo.hull(&hi);
        }
        let ten = I::from_f64(10.0);
        let mantissa = self.digits.as_bytes().chunks(15).fold(I::zero(), |value, chunk| {
            let number = chunk.iter().fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0'));
            value * ten.powi(chunk.len() as i32) + I::from_f64(number)
        });
        let scale = if self.exponent.abs() <= i64::from(COMPUTED_POWERS) {
            ten.powi(self.exponent.abs() as i32)
        } else {
            ten.powi(COMPUTED_POWERS) + I::nonnegative()
        };
        let size = if self.exponent < 0 { mantissa.over(&scale) } else { mantissa * scale };
        if self.negative { -size } else { size }
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::from_digits(integer < 0, &integer.unsigned_abs().to_string(), 0)
    }
}

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> Result<Self, ParseDecimalError> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let exponent = exponent.parse::<i64>().map_err(|_| ParseDecimalError)?;
        let well_formed = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        if !well_formed || exponent.unsigned_abs() >= EXPONENT_LIMIT {
            return Err(ParseDecimalError);
        }
        Ok(Self::from_digits(text.starts_with('-'), &digits, exponent - fraction.len() as i64))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |d: &Self| (!d.digits.is_empty()).then(|| d.order());
        let by_size = size(self).cmp(&size(other)).then_with(|| self.digits.cmp(&other.digits));
        match (self.negative, other.negative) {
            (false, false) => by_size,
            (true, true) => by_size.reverse(),
            _ => other.negative.cmp(&self.negative),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, order) = (&*self.digits, self.order());
        let sign = if self.negative { "-" } else { "" };
        let zeros = |count: i64| "0".repeat(count as usize);
        match order {
            _ if digits.is_empty() => f.write_str("0"),
            -4..=0 => write!(f, "{sign}0.{}{digits}", zeros(-order)),
            1..=17 if self.exponent >= 0 => write!(f, "{sign}{digits}{}", zeros(self.exponent)),
            1..=17 => {
                let (whole, fraction) = digits.split_at(order as usize);
                write!(f, "{sign}{whole}.{fraction}")
            }
            _ => {
                let point = if digits.len() > 1 { "." } else { "" };
                write!(f, "{sign}{}{point}{}e{}", &digits[..1], &digits[1..], order - 1)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn the_quick_digits_round_as_all_digits_do() {
        let spread = (0..4000).map(|k| (f64::from(k) * 0.0171 - 33.0).exp());
        let round = (-14..16).flat_map(|power| [1.0, 0.5, 2.5].map(|x| x * 10f64.powi(power)));
        for x in spread.chain(round).flat_map(|x| [x, -x, x.next_up(), x.next_down()]) {
            assert_eq!(
                Decimal::above(x),
                Decimal::exact(x).map(|all| all.rounded(17, super::Direction::Up)),
                "{x}"
            );
        }
    }
}
