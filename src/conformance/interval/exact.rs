//! Exact fractions. They are never reduced, since no computation here is long.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_traits::float::FloatCore;

use crate::interval::Decimal;

#[derive(Clone, Debug)]
pub(super) struct Fraction {
    numerator: BigInt,
    /// Positive.
    denominator: BigInt,
}

impl Fraction {
    /// `integer · 2^exponent`.
    pub(super) fn dyadic(integer: BigInt, exponent: i64) -> Self {
        let (up, down) = (exponent.max(0), (-exponent).max(0));
        Self { numerator: integer << up, denominator: BigInt::from(1) << down }
    }

    /// The value of a finite float.
    pub(super) fn of(x: f64) -> Self {
        let (mantissa, exponent, sign) = x.integer_decode();
        let zeros = mantissa.trailing_zeros();
        match mantissa.checked_shr(zeros) {
            Some(odd) => {
                Self::dyadic(BigInt::from(odd) * sign, i64::from(exponent) + i64::from(zeros))
            }
            None => Self::dyadic(BigInt::ZERO, 0),
        }
    }

    pub(super) fn of_decimal(decimal: &Decimal) -> Self {
        let digits = Self::dyadic(decimal.digits().parse().unwrap_or_default(), 0);
        let size = &digits * &Self::of(10.0).powi(decimal.exponent() as i32);
        if decimal.is_negative() { -&size } else { size }
    }

    /// In decimal, cut to a few more digits than `bits` are worth.
    pub(super) fn text(&self, bits: u64) -> String {
        let size = self.numerator.bits() as i64 - self.denominator.bits() as i64;
        let places = (bits as i64 - size) * 30103 / 100_000 + 6;
        let digits = (self * &Self::of(10.0).powi(places as i32)).scaled(0).magnitude().to_string();
        Decimal::from_digits(self.signum() < 0.0, &digits, -places).to_string()
    }

    pub(super) fn signum(&self) -> f64 {
        match self.numerator.sign() {
            Sign::Minus => -1.0,
            Sign::NoSign => 0.0,
            Sign::Plus => 1.0,
        }
    }

    pub(super) fn abs(&self) -> Self {
        if self.signum() < 0.0 { -self } else { self.clone() }
    }

    /// A negative power needs a base other than zero.
    pub(super) fn powi(&self, exponent: i32) -> Self {
        let [numerator, denominator] =
            [&self.numerator, &self.denominator].map(|part| part.pow(exponent.unsigned_abs()));
        let power = Self { numerator, denominator };
        if exponent < 0 { &Self::of(1.0) / &power } else { power }
    }

    /// `self · 2^bits`, rounded toward zero.
    pub(super) fn scaled(&self, bits: u64) -> BigInt {
        (&self.numerator << bits) / &self.denominator
    }

    pub(super) fn floor(&self) -> Self {
        let truncated = Self::dyadic(self.scaled(0), 0);
        if truncated > *self { &truncated - &Self::of(1.0) } else { truncated }
    }

    /// Bounds on a root of a number that is not negative, which agree to at least `bits` bits.
    pub(super) fn root(&self, degree: u32, bits: u64) -> [Self; 2] {
        let leading_zeros = self.denominator.bits().saturating_sub(self.numerator.bits());
        let places = bits + leading_zeros / u64::from(degree) + 2;
        let below = self.scaled(places * u64::from(degree)).nth_root(degree);
        [below.clone(), below + 1].map(|root| Self::dyadic(root, -(places as i64)))
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        let numerator = &self.numerator * &other.denominator + &other.numerator * &self.denominator;
        let denominator = &self.denominator * &other.denominator;
        // Shared factors of two are cheap to drop, and would pile up in a long sum.
        let twos = |part: &BigInt| part.trailing_zeros().unwrap_or(u64::MAX);
        let shared = twos(&numerator).min(twos(&denominator));
        Fraction { numerator: numerator >> shared, denominator: denominator >> shared }
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self.add(&-other)
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
        }
    }
}

impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        assert!(other.signum() != 0.0, "division by zero");
        let numerator = &self.numerator * &other.denominator * other.signum() as i8;
        Fraction { numerator, denominator: &self.denominator * other.abs().numerator }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}
