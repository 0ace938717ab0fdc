//! The default interval, with `f64` bounds.

mod arithmetic;
mod elementary;
#[cfg(target_arch = "x86_64")]
mod packed;
mod round;
mod special;

use std::fmt;
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use super::traits::{greater, lesser};
use super::{Decimal, Direction, Elementary, Interval, power};

/// An interval with `f64` bounds, rounded outward. It needs no C library and no compiler flag, and
/// never changes the rounding mode.
///
/// ```
/// use boxwise::interval::{F64, Interval};
///
/// let third = F64::from_f64(1.0) / F64::from_f64(3.0);
/// assert_eq!(third.lo().next_up(), third.hi());
/// ```
#[derive(Clone, Copy)]
#[repr(C)]
pub struct F64 {
    // Negated, so that both fields round upward. Both are NaN in the empty interval.
    minus_lo: f64,
    hi: f64,
}

impl F64 {
    const EMPTY: Self = Self { minus_lo: f64::NAN, hi: f64::NAN };

    /// Whether it holds the exact binary value of `x`. An infinity or NaN is no point of it.
    #[inline]
    pub fn contains(&self, x: f64) -> bool {
        x.is_finite() && self.lo() <= x && x <= self.hi
    }
}

macro_rules! assigning {
    ($($trait:ident::$method:ident = $operator:tt),+) => {$(
        impl $trait for F64 {
            #[inline]
            fn $method(&mut self, other: Self) {
                *self = *self $operator other;
            }
        }
    )+};
}
assigning!(AddAssign::add_assign = +, SubAssign::sub_assign = -, MulAssign::mul_assign = *, DivAssign::div_assign = /);

impl Interval for F64 {
    type Bound = f64;

    const PRECISION: u32 = f64::MANTISSA_DIGITS;

    #[inline]
    fn new(lo: f64, hi: f64) -> Self {
        // The difference is NaN for two equal infinities.
        if hi - lo >= 0.0 { Self { minus_lo: -lo, hi } } else { Self::EMPTY }
    }

    #[inline]
    fn lo(&self) -> f64 {
        -self.minus_lo
    }

    #[inline]
    fn hi(&self) -> f64 {
        self.hi
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.hi.is_nan()
    }

    #[inline]
    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self::new(lo, hi)
    }

    #[inline]
    fn to_f64s(&self) -> (f64, f64) {
        (self.lo(), self.hi)
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        let (lo, hi) = decimal.to_f64s();
        Self::new(lo, hi)
    }

    #[inline]
    fn contains_zero(&self) -> bool {
        (self.minus_lo >= 0.0) & (self.hi >= 0.0)
    }

    #[inline]
    fn intersect(&self, other: &Self) -> Self {
        // `lesser` gives its second argument if either is NaN, so each operand gets that place once.
        let (minus_lo, hi) = (lesser(self.minus_lo, other.minus_lo), lesser(other.hi, self.hi));
        if hi >= -minus_lo { Self { minus_lo, hi } } else { Self::EMPTY }
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Self { minus_lo: self.minus_lo.max(other.minus_lo), hi: self.hi.max(other.hi) }
    }

    #[inline]
    fn mid(&self) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let mid = lesser(greater(self.mid_f64(), self.lo()), self.hi);
        Self { minus_lo: -mid, hi: mid }
    }

    #[inline]
    fn width_f64(&self) -> f64 {
        greater(self.hi + self.minus_lo, 0.0)
    }

    #[inline]
    fn abs(&self) -> Self {
        let minus_least = lesser(0.0, lesser(self.minus_lo, self.hi));
        Self { minus_lo: minus_least, hi: greater(self.minus_lo, self.hi) }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    fn with_lanes<T: super::lanes::LaneTask<Self>>(task: T) -> T::Output {
        packed::run(task)
    }

    #[inline]
    fn sqr(&self) -> Self {
        self.squared()
    }

    #[inline]
    fn root(&self, degree: u32) -> Self {
        match degree {
            2 => self.square_root(),
            3 => self.cube_root(),
            4 => self.square_root().square_root(),
            // A power that underflows cannot confirm a guess.
            5.. if self.hi < f64::MIN_POSITIVE => self.pow(&Self::from_f64(degree.into()).powi(-1)),
            _ => power::checked_root(self, degree),
        }
    }
}

impl PartialEq for F64 {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.minus_lo == other.minus_lo && self.hi == other.hi)
            || (self.is_empty() && other.is_empty())
    }
}

impl fmt::Debug for F64 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            f.write_str("[empty]")
        } else {
            write!(f, "[{:?}, {:?}]", self.lo() + 0.0, self.hi + 0.0)
        }
    }
}

/// `[lo, hi]` in decimals that are rounded outward. A precision, as in `{:.3}`, counts significant
/// digits; without one there are up to 17.
impl fmt::Display for F64 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(17).max(1);
        let end = |x: f64, direction| match Decimal::exact(x) {
            Some(exact) => exact.rounded(digits, direction).to_string(),
            None => x.to_string(),
        };
        let text = match self.is_empty() {
            true => "[empty]".to_owned(),
            false => {
                format!("[{}, {}]", end(self.lo(), Direction::Down), end(self.hi, Direction::Up))
            }
        };
        // `pad` would cut the text to the precision.
        let width = f.width().unwrap_or(0);
        match f.align() {
            Some(fmt::Alignment::Left) => write!(f, "{text:<width$}"),
            Some(fmt::Alignment::Center) => write!(f, "{text:^width$}"),
            _ => write!(f, "{text:>width$}"),
        }
    }
}
