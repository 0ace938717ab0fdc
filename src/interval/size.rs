//! Widths and magnitudes for guesses, also far outside the range of `f64`.

use std::cmp::Ordering;
use std::iter::Sum;
use std::marker::PhantomData;
use std::ops::{Div, Mul};

use super::Interval;

/// From here down, [`Size::squeezed`] keeps only the order.
pub(crate) const SQUEEZED: f64 = 1e-280;

/// Roughly a number that is not negative. It is a plain float for a type of up to 106 bits, and
/// otherwise a logarithm.
#[derive(Debug)]
pub(crate) struct Size<I>(f64, PhantomData<fn() -> I>);

impl<I: Interval> Size<I> {
    pub(crate) const IS_LOGARITHM: bool = I::PRECISION > 106;

    #[inline]
    pub(crate) fn new(size: f64) -> Self {
        Self(if Self::IS_LOGARITHM { size.log2() } else { size }, PhantomData)
    }

    /// 2 to the minus `power`; as a plain float, no less than the least normal one.
    #[inline]
    pub(crate) fn half_to_the(power: f64) -> Self {
        Self(if Self::IS_LOGARITHM { -power } else { (-power.min(1022.0)).exp2() }, PhantomData)
    }

    #[inline]
    pub(crate) fn width(x: &I) -> Self {
        let width = x.width_f64();
        match Self::IS_LOGARITHM && !is_ordinary(width) && x.is_bounded() {
            true => Self::magnitude(&(x.upper() - x.lower())),
            false => Self::new(width),
        }
    }

    #[inline]
    pub(crate) fn magnitude(x: &I) -> Self {
        let mut size = x.mag_f64();
        if !Self::IS_LOGARITHM || is_ordinary(size) || size == 0.0 || !x.is_bounded() {
            return Self::new(size);
        }
        let shift: f64 = if size < 1.0 { 900.0 } else { -900.0 };
        let (factor, mut x, mut shifted) = (I::from_f64(shift.exp2()), x.clone(), 0.0);
        while !is_ordinary(size) && f64::abs(shifted) < 20_000.0 {
            (x, shifted) = (x.times(&factor), shifted + shift);
            size = x.mag_f64();
        }
        Self(size.clamp(f64::MIN_POSITIVE, f64::MAX).log2() - shifted, PhantomData)
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        let sum = match Self::IS_LOGARITHM {
            false => a + b,
            true if a.is_infinite() || b.is_infinite() => a.max(b),
            true => a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2(),
        };
        Self(sum, PhantomData)
    }

    pub(crate) fn total_cmp(self, other: Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }

    /// Itself, or `most` if it is unbounded or might make a plain float overflow.
    #[inline]
    pub(crate) fn capped(self, most: f64) -> Self {
        let fits = if Self::IS_LOGARITHM { self.0 < f64::INFINITY } else { self.0 < most };
        if fits { self } else { Self::new(most) }
    }

    /// As the nearest float, which is infinite only if the size is.
    #[inline]
    pub(crate) fn get(self) -> f64 {
        match Self::IS_LOGARITHM {
            true if self.0.is_finite() => self.0.exp2().min(f64::MAX),
            true => self.0.exp2(),
            false => self.0,
        }
    }

    /// As a float that still tells which of two sizes is the smaller, down to 10⁻²⁰⁰⁰.
    pub(crate) fn squeezed(self) -> f64 {
        let below = self.0 - SQUEEZED.log2();
        if Self::IS_LOGARITHM && below < 0.0 {
            SQUEEZED * (below / 64.0).exp2()
        } else {
            self.get()
        }
    }
}

fn is_ordinary(size: f64) -> bool {
    (1e-300..1e300).contains(&size)
}

impl<I> Clone for Size<I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I> Copy for Size<I> {}

impl<I> PartialEq for Size<I> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<I> PartialOrd for Size<I> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

impl<I: Interval> Mul for Size<I> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(if Self::IS_LOGARITHM { self.0 + other.0 } else { self.0 * other.0 }, PhantomData)
    }
}

impl<I: Interval> Div for Size<I> {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self(if Self::IS_LOGARITHM { self.0 - other.0 } else { self.0 / other.0 }, PhantomData)
    }
}

impl<I: Interval> Sum for Size<I> {
    #[inline]
    fn sum<Terms: Iterator<Item = Self>>(terms: Terms) -> Self {
        terms.fold(Self::new(0.0), Self::plus)
    }
}
