//! The arithmetic that the solvers need, and no more.

use std::fmt::Debug;
use std::ops::{Div, Neg, Sub};

use num_traits::{One, Zero};

use super::lanes::{LaneTask, Single};
use super::{Decimal, division, power};

/// A closed set `[lo, hi]` of real numbers, which may be empty or unbounded.
///
/// Every proof rests on one law: **the result of an operation contains the exact result for every
/// choice of points from its operands** at which the operation is defined. So an empty operand
/// gives an empty result, and `0 · [1, ∞]` is `0`, because an infinite bound is not a point. The
/// solvers use `/` only with a divisor that is free of zero; [`over`](Self::over) takes any.
///
/// Six methods are required. The others follow from those and from the operators, and are
/// overridden only for speed or tightness.
pub trait Interval:
    Clone
    + Debug
    + PartialEq
    + Send
    + Sync
    + 'static
    + Zero
    + One
    + Sub<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// A bound: a real number or an infinity, in their natural order.
    type Bound: Clone + Debug + PartialOrd;

    /// The bits of accuracy that the solvers aim for. It sets tolerances, and no proof uses it.
    const PRECISION: u32;

    /// Exactly the real numbers from `lo` to `hi`: none if `lo > hi`, `lo = ∞` or `hi = -∞`.
    fn new(lo: Self::Bound, hi: Self::Bound) -> Self;

    /// The lower bound. It has no meaning for an empty interval.
    fn lo(&self) -> Self::Bound;

    /// The upper bound. It has no meaning for an empty interval.
    fn hi(&self) -> Self::Bound;

    /// Whether it holds no number.
    fn is_empty(&self) -> bool;

    /// An interval that contains the real numbers from `lo` to `hi`, and is empty if there are
    /// none. Zero and the infinities must convert exactly. Neither argument is ever NaN.
    fn from_f64s(lo: f64, hi: f64) -> Self;

    /// The bounds, rounded outward to `f64`. They have no meaning for an empty interval.
    fn to_f64s(&self) -> (f64, f64);

    /// The interval that holds no number.
    #[inline]
    fn empty() -> Self {
        Self::from_f64s(1.0, 0.0)
    }

    /// The whole real line.
    #[inline]
    fn entire() -> Self {
        Self::from_f64s(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// `[0, ∞]`.
    #[inline]
    fn nonnegative() -> Self {
        Self::from_f64s(0.0, f64::INFINITY)
    }

    /// An enclosure of the exact binary value of `x`; the whole line if `x` is not finite.
    #[inline]
    fn from_f64(x: f64) -> Self {
        if x.is_finite() { Self::from_f64s(x, x) } else { Self::entire() }
    }

    /// An enclosure of a decimal number.
    fn from_decimal(decimal: &Decimal) -> Self {
        decimal.enclose_by_arithmetic()
    }

    /// Decimals at or just outside the bounds; `None` for an infinite bound. Not for an empty
    /// interval.
    fn outer_decimals(&self) -> [Option<Decimal>; 2] {
        let (lo, hi) = self.to_f64s();
        [Decimal::below(lo), Decimal::above(hi)]
    }

    /// Whether it holds exactly one number.
    #[inline]
    fn is_point(&self) -> bool {
        !self.is_empty() && self.lo() == self.hi()
    }

    /// Whether it is not empty and both bounds are finite.
    #[inline]
    fn is_bounded(&self) -> bool {
        self.is_interior(&Self::entire())
    }

    /// Whether it holds zero.
    #[inline]
    fn contains_zero(&self) -> bool {
        Self::zero().is_subset(self)
    }

    /// Whether it is not empty and wholly above zero.
    #[inline]
    fn is_positive(&self) -> bool {
        !self.is_empty() && self.lo() > Self::zero().lo()
    }

    /// Whether it is not empty and wholly below zero.
    #[inline]
    fn is_negative(&self) -> bool {
        !self.is_empty() && self.hi() < Self::zero().lo()
    }

    /// Whether `other` holds each of its numbers.
    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.is_empty() || (!other.is_empty() && other.lo() <= self.lo() && self.hi() <= other.hi())
    }

    /// Whether it is not empty and both bounds are strictly inside those of `other`, which makes
    /// it bounded. This is the inclusion that existence tests need.
    #[inline]
    fn is_interior(&self, other: &Self) -> bool {
        !self.is_empty() && !other.is_empty() && other.lo() < self.lo() && self.hi() < other.hi()
    }

    /// Whether the two share a number.
    #[inline]
    fn overlaps(&self, other: &Self) -> bool {
        !self.is_empty() && !other.is_empty() && self.lo() <= other.hi() && other.lo() <= self.hi()
    }

    /// The numbers in both.
    #[inline]
    fn intersect(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::empty();
        }
        Self::new(greater(self.lo(), other.lo()), lesser(self.hi(), other.hi()))
    }

    /// The smallest interval that contains both.
    #[inline]
    fn hull(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::new(lesser(self.lo(), other.lo()), greater(self.hi(), other.hi())),
        }
    }

    /// The lower bound as a point; empty if there is no finite one.
    #[inline]
    fn lower(&self) -> Self {
        if self.is_empty() { Self::empty() } else { Self::new(self.lo(), self.lo()) }
    }

    /// The upper bound as a point; empty if there is no finite one.
    #[inline]
    fn upper(&self) -> Self {
        if self.is_empty() { Self::empty() } else { Self::new(self.hi(), self.hi()) }
    }

    /// One of its points, near the middle; if it is unbounded, the one nearest to zero.
    fn mid(&self) -> Self {
        let half = Self::from_f64(0.5);
        let guess = if self.is_bounded() {
            (self.lower() * half.clone() + self.upper() * half).lower()
        } else {
            Self::zero()
        };
        let guess = if guess.is_empty() { Self::zero() } else { guess };
        if self.is_empty() {
            return Self::empty();
        }
        let point = lesser(greater(guess.lo(), self.lo()), self.hi());
        Self::new(point.clone(), point)
    }

    /// The midpoint, roughly. For guesses only.
    #[inline]
    fn mid_f64(&self) -> f64 {
        let (lo, hi) = self.to_f64s();
        let mid = 0.5 * lo + 0.5 * hi;
        if mid.is_finite() { mid } else { 0f64.max(lo).min(hi) }
    }

    /// The width, roughly, also where it is far below the spacing of `f64`. For guesses only.
    #[inline]
    fn width_f64(&self) -> f64 {
        match (self.is_empty(), self.is_bounded()) {
            (true, _) => 0.0,
            (_, true) => (self.upper() - self.lower()).to_f64s().1,
            _ => f64::INFINITY,
        }
    }

    /// An upper bound on the absolute value of its points.
    #[inline]
    fn mag_f64(&self) -> f64 {
        let (lo, hi) = self.to_f64s();
        greater(-lo, hi)
    }

    /// `self + other`, by reference.
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.clone() + other.clone()
    }

    /// `self - other`, by reference.
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.clone() - other.clone()
    }

    /// `self * other`, by reference.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other.clone()
    }

    /// `-self`, by reference.
    #[inline]
    fn negated(&self) -> Self {
        -self.clone()
    }

    /// The quotients by every point of `divisor` but zero.
    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        if divisor.contains_zero() {
            division::across_zero(self, divisor)
        } else {
            self.clone() / divisor.clone()
        }
    }

    /// Two-piece division: every `x` with `factor · x = self`, as a lower and an upper piece. With
    /// no gap, the second is empty.
    fn div_pieces(&self, factor: &Self) -> [Self; 2] {
        division::pieces(self, factor)
    }

    /// The hull of the points of `x` with `factor · x = self`.
    #[inline]
    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        if !factor.contains_zero() {
            (self.clone() / factor.clone()).intersect(x)
        } else if self.contains_zero() {
            x.clone()
        } else {
            division::either_side(self, factor, x)
        }
    }

    /// The squares.
    #[inline]
    fn sqr(&self) -> Self {
        let size = self.abs();
        size.times(&size).intersect(&Self::nonnegative())
    }

    /// An integer power. `x⁰` is 1 for every `x`; a negative power is undefined at zero.
    fn powi(&self, exponent: i32) -> Self {
        power::integer_power(self, exponent)
    }

    /// The nonnegative `degree`-th roots of its nonnegative points, for a `degree` of 1 or more.
    fn root(&self, degree: u32) -> Self {
        power::checked_root(self, degree)
    }

    /// The cube roots, with their signs.
    fn cbrt(&self) -> Self {
        self.root(3).hull(&-self.negated().root(3))
    }

    /// The distances of the points of the box `(self, other)` from the origin.
    fn hypot(&self, other: &Self) -> Self {
        // Any positive scale is valid. A power of two near their size keeps the squares in range.
        let size = self.mag_f64().max(other.mag_f64()).clamp(f64::MIN_POSITIVE, 1e300);
        let scale = Self::from_f64(f64::from_bits(size.to_bits() >> 52 << 52)).upper();
        let scale = if scale.is_positive() { scale } else { Self::one() };
        let scaled = (self.over(&scale).sqr() + other.over(&scale).sqr()).root(2);
        scaled.times(&scale).intersect(&(self.abs().max(&other.abs()) + Self::nonnegative()))
    }

    /// The hull of the points of `x` whose power lies in `self`.
    fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        power::integer_power_rev(self, exponent, x)
    }

    /// The absolute values.
    #[inline]
    fn abs(&self) -> Self {
        let half = Self::nonnegative();
        self.intersect(&half).hull(&self.negated().intersect(&half))
    }

    /// The hull of the points of `x` whose absolute value lies in `self`.
    #[inline]
    fn abs_rev(&self, x: &Self) -> Self {
        let size = self.intersect(&Self::nonnegative());
        size.intersect(x).hull(&size.negated().intersect(x))
    }

    /// The lesser of a point from each.
    #[inline]
    fn min(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::empty();
        }
        Self::new(lesser(self.lo(), other.lo()), lesser(self.hi(), other.hi()))
    }

    /// The greater of a point from each.
    #[inline]
    fn max(&self, other: &Self) -> Self {
        self.negated().min(&other.negated()).negated()
    }

    /// The signs: -1, 0 or 1.
    fn sign(&self) -> Self {
        if self.is_empty() {
            return Self::empty();
        }
        let zero = Self::zero().lo();
        let sign = |bound: Self::Bound| f64::from(i8::from(bound > zero) - i8::from(bound < zero));
        Self::from_f64s(sign(self.lo()), sign(self.hi()))
    }

    /// Its points, each rounded down to an integer.
    fn floor(&self) -> Self {
        if self.is_empty() {
            return Self::empty();
        }
        let (lo, hi) = self.to_f64s();
        Self::from_f64s(lo.floor(), hi.floor())
    }

    /// Its points, each rounded up to an integer.
    fn ceil(&self) -> Self {
        self.negated().floor().negated()
    }

    /// Runs `task` on this type's vector kernels. Not part of the public interface.
    #[doc(hidden)]
    #[inline]
    fn with_lanes<T: LaneTask<Self>>(task: T) -> T::Output {
        task.run::<Single<Self>>()
    }
}

#[inline]
pub(crate) fn lesser<B: PartialOrd>(a: B, b: B) -> B {
    if a < b { a } else { b }
}

#[inline]
pub(crate) fn greater<B: PartialOrd>(a: B, b: B) -> B {
    if a > b { a } else { b }
}
