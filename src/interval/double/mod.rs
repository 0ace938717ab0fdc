//! Intervals of 106 bits in pure Rust.

mod arithmetic;
mod decimal;
mod elementary;
mod packed;
mod series;
#[cfg(test)]
mod tests;
mod word;

use std::fmt;

use arithmetic::fused;
pub use word::DoubleWord;

use super::lanes::LaneTask;
use super::{Decimal, Elementary, Interval};

/// An interval whose bounds have 106 bits, each the sum of two `f64`. It has the range of `f64`,
/// needs no C library, and never changes the rounding mode.
///
/// ```
/// use boxwise::interval::{DoubleDouble, Elementary, Interval};
///
/// let root = DoubleDouble::from_f64(2.0).sqrt();
/// assert!(root.width_f64() < 1e-30);
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct DoubleDouble {
    // Negated, so that both fields round upward. Both are -∞ in the empty interval.
    minus_lo: DoubleWord,
    hi: DoubleWord,
}

impl DoubleDouble {
    const EMPTY: Self = Self::between(f64::INFINITY, f64::NEG_INFINITY);

    #[inline(always)]
    const fn between(lo: f64, hi: f64) -> Self {
        Self { minus_lo: DoubleWord::of(-lo), hi: DoubleWord::of(hi) }
    }

    /// The root of a point that is not negative. By the inequality of the arithmetic and geometric
    /// means, a Newton step from any positive guess lands above it.
    fn root_of_point(self, degree: u32) -> Self {
        if !self.is_positive() {
            return self;
        }
        let (x, count) = (self.hi.head, f64::from(degree));
        let guess = x.powf(1.0 / count);
        let guess = guess + (x / guess.powf(count - 1.0) - guess) / count;
        let guess = Self::from_f64(if guess > 0.0 && guess.is_finite() { guess } else { 1.0 });
        let Ok(others) = i32::try_from(degree - 1) else { return Self::nonnegative() };
        let cofactor = |root: Self| self.over(&root.powi(others));
        let above = (guess + (cofactor(guess) - guess) / Self::from_f64(count)).upper();
        cofactor(above).hull(&above)
    }
}

impl Interval for DoubleDouble {
    type Bound = DoubleWord;

    const PRECISION: u32 = 106;

    #[inline]
    fn new(lo: DoubleWord, hi: DoubleWord) -> Self {
        // The difference is NaN for two equal infinities.
        if (lo <= hi) & (hi.head - lo.head >= 0.0) {
            Self { minus_lo: -lo, hi }
        } else {
            Self::EMPTY
        }
    }

    #[inline]
    fn lo(&self) -> DoubleWord {
        -self.minus_lo
    }

    #[inline]
    fn hi(&self) -> DoubleWord {
        self.hi
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.hi.head == f64::NEG_INFINITY
    }

    #[inline]
    fn from_f64s(lo: f64, hi: f64) -> Self {
        if hi - lo >= 0.0 { Self::between(lo, hi) } else { Self::EMPTY }
    }

    #[inline]
    fn to_f64s(&self) -> (f64, f64) {
        (-self.minus_lo.float_above(), self.hi.float_above())
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        decimal::enclosure(decimal)
    }

    fn outer_decimals(&self) -> [Option<Decimal>; 2] {
        [decimal::above(self.minus_lo).map(Decimal::negated), decimal::above(self.hi)]
    }

    #[inline]
    fn is_bounded(&self) -> bool {
        self.minus_lo.head.is_finite() & self.hi.head.is_finite()
    }

    #[inline(always)]
    fn contains_zero(&self) -> bool {
        (self.minus_lo.head >= 0.0) & (self.hi.head >= 0.0)
    }

    #[inline(always)]
    fn intersect(&self, other: &Self) -> Self {
        let common = self.with(*other, DoubleWord::min);
        Self::pick(common.is_crossed(), Self::EMPTY, common)
    }

    #[inline(always)]
    fn hull(&self, other: &Self) -> Self {
        self.with(*other, DoubleWord::max)
    }

    fn mid(&self) -> Self {
        let guess = match self.is_bounded() {
            true if self.lo() == self.hi => return *self,
            true => fused!(self.hi.scaled(0.5).add_up(self.minus_lo.scaled(-0.5))),
            false => DoubleWord::of(0.0),
        };
        let mid = guess.max(self.lo()).min(self.hi);
        Self::new(mid, mid)
    }

    #[inline]
    fn mid_f64(&self) -> f64 {
        let mid = 0.5 * self.hi.head - 0.5 * self.minus_lo.head;
        if mid.is_finite() { mid } else { 0f64.max(-self.minus_lo.head).min(self.hi.head) }
    }

    #[inline(always)]
    fn width_f64(&self) -> f64 {
        let width = (self.hi.head + self.minus_lo.head) + (self.hi.tail + self.minus_lo.tail);
        if width > 0.0 { width } else { 0.0 }
    }

    #[inline(always)]
    fn abs(&self) -> Self {
        let minus_least = self.minus_lo.min(self.hi).min(DoubleWord::of(0.0));
        Self { minus_lo: minus_least, hi: self.minus_lo.max(self.hi) }
    }

    fn sqr(&self) -> Self {
        if self.is_empty() { Self::EMPTY } else { fused!(self.abs().grown_by(self.abs())) }
    }

    fn root(&self, degree: u32) -> Self {
        let x = self.intersect(&Self::nonnegative());
        match degree {
            0 | 1 => x,
            2 => x.sqrt(),
            4 => x.sqrt().sqrt(),
            _ => elementary::increasing(x, Self::nonnegative(), |x| x.root_of_point(degree)),
        }
    }

    fn floor(&self) -> Self {
        Self::new(self.lo().floor(), self.hi.floor())
    }

    #[inline]
    fn with_lanes<T: LaneTask<Self>>(task: T) -> T::Output {
        fused!(task.run::<packed::PackedWords>())
    }
}

impl fmt::Debug for DoubleDouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("[empty]");
        }
        let [lo, hi] = self.outer_decimals().map(|end| end.map(|end| end.to_string()));
        write!(f, "[{}, {}]", lo.as_deref().unwrap_or("-inf"), hi.as_deref().unwrap_or("inf"))
    }
}
