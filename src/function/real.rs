//! The number type that generic systems are written against.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::operation::binary::{Binary, binary_methods};
use super::operation::unary::{Unary, unary_methods};
use crate::interval::Decimal;

/// The four operations with one kind of right operand.
pub trait Operators<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + Mul<Right, Output = Self>
    + Div<Right, Output = Self>
    + AddAssign<Right>
    + SubAssign<Right>
    + MulAssign<Right>
    + DivAssign<Right>
{
}

/// How the methods of [`Real`] are recorded. No other crate can name it.
pub trait Record: Sized {
    #[doc(hidden)]
    fn record_unary(operation: Unary, u: Self) -> Self;
    #[doc(hidden)]
    fn record_binary(operation: Binary, u: Self, v: Self) -> Self;
}

/// A real number in a [`System`](super::System).
///
/// Its operators take another `Real`, an `i32` or an `f64` on the right; for a constant on the left,
/// write `T::from(2.0) / x`, or a closure for [`system`](crate::system).
///
/// An `f64` stands for the shortest decimal that reads back as it, so `0.1` is exactly one tenth. For
/// its binary value there is [`binary`](Self::binary). Arithmetic on `f64`s is still rounded by Rust:
/// write `T::from(1) / 3`, not `1.0 / 3.0`.
///
/// It cannot be compared, since a branch would hold for only part of a box: use [`min`](Self::min),
/// [`max`](Self::max) or [`select`](Self::select). Only this crate implements it.
pub trait Real:
    Copy
    + From<i32>
    + From<f64>
    + Neg<Output = Self>
    + Sum
    + Product
    + Operators<Self>
    + Operators<i32>
    + Operators<f64>
    + Record
{
    /// π.
    fn pi() -> Self;
    /// An exact decimal with any number of digits.
    fn decimal(text: &str) -> Self;
    /// One unknown constant from `lo` to `hi`. What is proved holds for each of its values.
    fn between(lo: f64, hi: f64) -> Self;
    /// `low` where `self ≤ 0`, and `high` elsewhere. All three must be defined.
    fn select(self, low: Self, high: Self) -> Self;

    /// The exact binary value of `x`, which for `0.1` is 0.1000000000000000055511….
    fn binary(x: f64) -> Self {
        Decimal::exact(x).map_or_else(|| Self::from(x), |exact| Self::decimal(&exact.to_string()))
    }

    /// The square.
    fn sqr(self) -> Self {
        self.powi(2)
    }

    /// An integer power of any base.
    fn powi(self, exponent: i32) -> Self {
        <Self as Record>::record_unary(Unary::Powi(exponent), self)
    }

    /// The Bessel function of the first kind, of this order.
    fn besselj(self, order: i32) -> Self {
        <Self as Record>::record_unary(Unary::BesselJ(order), self)
    }

    /// The Bessel function of the second kind, of this order. It needs a positive number.
    fn bessely(self, order: i32) -> Self {
        <Self as Record>::record_unary(Unary::BesselY(order), self)
    }

    unary_methods!();
    binary_methods!();
}
