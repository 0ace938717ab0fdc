//! Exact fractions of machine size, for indices, exponents and the arithmetic on them.
//!
//! An operation gives `None` where it overflows or is undefined. It then becomes a node.

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;

use crate::function::{Binary, Unary};
use crate::interval::Decimal;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ratio {
    numerator: i64,
    denominator: NonZeroI64,
}

const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Ratio {
    pub(super) const fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: ONE }
    }

    /// For a positive `denominator`.
    #[inline]
    fn reduced(numerator: i64, denominator: i64) -> Option<Self> {
        if denominator == 1 {
            return Some(Self::whole(numerator));
        }
        let common = gcd(numerator, denominator);
        let denominator = NonZeroI64::new(denominator / common)?;
        Some(Self { numerator: numerator / common, denominator })
    }

    pub(super) fn from_decimal(decimal: &Decimal) -> Option<Self> {
        let size: i64 =
            if decimal.digits().is_empty() { 0 } else { decimal.digits().parse().ok()? };
        let digits = if decimal.is_negative() { -size } else { size };
        let scale = 10i64.checked_pow(u32::try_from(decimal.exponent().abs()).ok()?)?;
        match decimal.exponent() {
            ..0 => Self::reduced(digits, scale),
            _ => digits.checked_mul(scale).map(Self::whole),
        }
    }

    /// Its decimal, if that is short.
    pub(super) fn to_decimal(self) -> Option<Decimal> {
        let (numerator, denominator) = self.parts();
        let places = (0..=18).find(|&places| 10i64.pow(places) % denominator == 0)?;
        let size = u128::from(numerator.unsigned_abs()) * (10i64.pow(places) / denominator) as u128;
        Some(Decimal::from_digits(numerator < 0, &size.to_string(), -i64::from(places)))
    }

    #[inline]
    pub(super) fn parts(self) -> (i64, i64) {
        (self.numerator, self.denominator.get())
    }

    #[inline]
    pub(super) fn integer(self) -> Option<i64> {
        (self.denominator == ONE).then_some(self.numerator)
    }

    fn reciprocal(self) -> Option<Self> {
        let (a, b) = self.parts();
        Some(Self { numerator: b * a.signum(), denominator: NonZeroI64::new(a.checked_abs()?)? })
    }

    pub(super) fn unary(self, operation: Unary) -> Option<Self> {
        let (a, b) = self.parts();
        Some(match operation {
            Unary::Neg => Self { numerator: a.checked_neg()?, ..self },
            Unary::Abs => Self { numerator: a.checked_abs()?, ..self },
            Unary::Sign => Self::whole(a.signum()),
            Unary::Floor => Self::whole(a.div_euclid(b)),
            Unary::Ceil => Self::whole(a.div_euclid(b) + i64::from(b != 1)),
            Unary::Powi(exponent) => {
                let (a, b) = if exponent < 0 { self.reciprocal()?.parts() } else { (a, b) };
                let power = |base: i64| base.checked_pow(exponent.unsigned_abs());
                Self { numerator: power(a)?, denominator: NonZeroI64::new(power(b)?)? }
            }
            Unary::Sqrt => {
                let root = |square: i64| square.checked_isqrt().filter(|r| r * r == square);
                Self { numerator: root(a)?, denominator: NonZeroI64::new(root(b)?)? }
            }
            _ => return None,
        })
    }

    #[inline]
    pub(super) fn binary(self, operation: Binary, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let (numerator, denominator) = match operation {
            Binary::Add => (a.checked_mul(d)?.checked_add(c.checked_mul(b)?), b.checked_mul(d)),
            Binary::Sub => (a.checked_mul(d)?.checked_sub(c.checked_mul(b)?), b.checked_mul(d)),
            Binary::Mul => (a.checked_mul(c), b.checked_mul(d)),
            Binary::Div => {
                let (c, d) = other.reciprocal()?.parts();
                (a.checked_mul(c), b.checked_mul(d))
            }
            Binary::Min => return Some(self.min(other)),
            Binary::Max => return Some(self.max(other)),
            _ => return None,
        };
        Self::reduced(numerator?, denominator?)
    }
}

/// Stein's algorithm, for a positive `b`.
fn gcd(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    let twos = (a | b).trailing_zeros();
    b >>= b.trailing_zeros();
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    (b << twos) as i64
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_decimal() {
            Some(decimal) => decimal.fmt(f),
            None => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}
