//! Eight floats, with the operations that interval kernels are made of.

use crate::interval::lanes::Mask;

/// An implementation is named only behind a check that the processor has its instructions.
pub(super) trait Vector: Copy + Send + 'static {
    /// The lanes where a comparison holds.
    type Test: Copy;

    fn splat(x: f64) -> Self;
    fn load(lanes: &[f64; 8]) -> Self;
    fn store(self) -> [f64; 8];

    /// At or above the exact sum.
    fn add_up(self, other: Self) -> Self;
    /// At or above the exact product, and zero if a factor is zero, even with an infinite other.
    fn mul_up(self, other: Self) -> Self;
    /// At or above the exact quotient. The divisor is positive or +0.
    fn div_up(self, divisor: Self) -> Self;
    fn sqrt_up(self) -> Self;
    fn sqrt_down(self) -> Self;

    /// Rounded to nearest.
    fn add(self, other: Self) -> Self;
    /// Rounded to nearest.
    fn mul(self, other: Self) -> Self;

    /// Rounded to nearest.
    fn div(self, divisor: Self) -> Self;
    /// `self · factor + addend`, rounded once, to nearest.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// The float whose sign and exponent are the low 12 bits of this one.
    fn low_bits_as_exponent(self) -> Self;
    /// The exponent field of a positive float, as a number.
    fn biased_exponent(self) -> Self;

    fn neg(self) -> Self;
    fn abs(self) -> Self;
    /// Gives `other` if either is NaN.
    fn min(self, other: Self) -> Self;
    /// Gives `other` if either is NaN.
    fn max(self, other: Self) -> Self;

    /// False if either is NaN.
    fn lt(self, other: Self) -> Self::Test;
    /// False if either is NaN.
    fn le(self, other: Self) -> Self::Test;
    fn and(a: Self::Test, b: Self::Test) -> Self::Test;
    fn or(a: Self::Test, b: Self::Test) -> Self::Test;
    fn select(test: Self::Test, then: Self, otherwise: Self) -> Self;
    fn mask(test: Self::Test) -> Mask;
}
