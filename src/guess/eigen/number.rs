//! Complex numbers that are rounded to nearest, in floats or at the working precision.

use std::ops::{Add, Mul, Sub};

use crate::interval::Interval;

/// A real number with no bound on its error.
pub(super) trait Rounded: Clone {
    const BITS: u32;

    fn of(x: f64) -> Self;
    fn float(&self) -> f64;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn inverse_root(&self) -> Self;
}

impl Rounded for f64 {
    const BITS: u32 = Self::MANTISSA_DIGITS;

    #[inline]
    fn of(x: f64) -> Self {
        x
    }

    #[inline]
    fn float(&self) -> f64 {
        *self
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn inverse_root(&self) -> Self {
        1.0 / self.sqrt()
    }
}

/// An interval that is taken back to its middle after each operation.
#[derive(Clone)]
pub(super) struct Middle<I>(pub(super) I);

impl<I: Interval> Rounded for Middle<I> {
    const BITS: u32 = I::PRECISION;

    fn of(x: f64) -> Self {
        Self(I::from_f64(x).mid())
    }

    fn float(&self) -> f64 {
        self.0.mid_f64()
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0).mid())
    }

    fn minus(&self, other: &Self) -> Self {
        Self(self.0.minus(&other.0).mid())
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0).mid())
    }

    fn inverse_root(&self) -> Self {
        Self(I::one().over(&self.0.root(2)).mid())
    }
}

/// The real part and the imaginary part.
#[derive(Clone, Copy)]
pub(super) struct Z<T>(pub(super) T, pub(super) T);

impl<T: Rounded> Z<T> {
    pub(super) fn real(x: f64) -> Self {
        Self(T::of(x), T::of(0.0))
    }

    pub(super) fn floats(&self) -> Z<f64> {
        Z(self.0.float(), self.1.float())
    }

    /// Within a factor of √2 of the absolute value.
    pub(super) fn size(&self) -> f64 {
        self.0.float().abs() + self.1.float().abs()
    }

    pub(super) fn conjugate(&self) -> Self {
        Self(self.0.clone(), T::of(0.0).minus(&self.1))
    }

    pub(super) fn scaled(&self, factor: &T) -> Self {
        Self(self.0.times(factor), self.1.times(factor))
    }

    /// The square of the absolute value.
    pub(super) fn norm(&self) -> T {
        self.0.times(&self.0).plus(&self.1.times(&self.1))
    }

    pub(super) fn over(&self, divisor: &Self) -> Self {
        let scale = T::of(1.0 / divisor.size());
        let divisor = divisor.scaled(&scale);
        let root = divisor.norm().inverse_root();
        (&self.scaled(&scale) * &divisor.conjugate()).scaled(&root.times(&root))
    }
}

impl Z<f64> {
    /// One of the two square roots.
    pub(super) fn root(self) -> Self {
        let greater = (0.5 * (self.0.hypot(self.1) + self.0.abs())).sqrt();
        let lesser = if greater > 0.0 { 0.5 * self.1 / greater } else { 0.0 };
        if self.0 >= 0.0 { Self(greater, lesser) } else { Self(lesser, greater) }
    }
}

impl<T: Rounded> Add for &Z<T> {
    type Output = Z<T>;

    #[inline]
    fn add(self, other: Self) -> Z<T> {
        Z(self.0.plus(&other.0), self.1.plus(&other.1))
    }
}

impl<T: Rounded> Sub for &Z<T> {
    type Output = Z<T>;

    #[inline]
    fn sub(self, other: Self) -> Z<T> {
        Z(self.0.minus(&other.0), self.1.minus(&other.1))
    }
}

impl<T: Rounded> Mul for &Z<T> {
    type Output = Z<T>;

    #[inline]
    fn mul(self, other: Self) -> Z<T> {
        let real = self.0.times(&other.0).minus(&self.1.times(&other.1));
        Z(real, self.0.times(&other.1).plus(&self.1.times(&other.0)))
    }
}
