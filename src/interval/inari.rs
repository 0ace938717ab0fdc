//! The intervals of the inari crate.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::convert::outward;
use super::{Decimal, Elementary, F64, Interval};

/// An [`inari::Interval`] that the solvers can use. `From` converts both ways at no cost.
///
/// The wrapper is there because [`Interval`] builds on num-traits' `Zero` and `One`, which inari
/// does not implement and no third crate may implement for it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Inari(inari::Interval);

impl From<inari::Interval> for Inari {
    #[inline]
    fn from(interval: inari::Interval) -> Self {
        Self(interval)
    }
}

impl From<Inari> for inari::Interval {
    #[inline]
    fn from(interval: Inari) -> Self {
        interval.0
    }
}

macro_rules! unary {
    ($($method:ident)+) => {$(
        #[inline]
        fn $method(&self) -> Self {
            Self(self.0.$method())
        }
    )+};
}

/// The functions that inari lacks.
macro_rules! as_f64 {
    ($($method:ident($($order:ident)?))+) => {$(
        fn $method(&self $(, $order: i32)?) -> Self {
            outward(&outward::<Self, F64>(self).$method($($order)?))
        }
    )+};
}

macro_rules! binary {
    ($($method:ident = $theirs:ident),+) => {$(
        #[inline]
        fn $method(&self, other: &Self) -> Self {
            Self(self.0.$theirs(other.0))
        }
    )+};
}

impl Interval for Inari {
    type Bound = f64;

    const PRECISION: u32 = f64::MANTISSA_DIGITS;

    #[inline]
    fn new(lo: f64, hi: f64) -> Self {
        Self(inari::Interval::try_from((lo, hi)).unwrap_or(inari::Interval::EMPTY))
    }

    #[inline]
    fn lo(&self) -> f64 {
        self.0.inf()
    }

    #[inline]
    fn hi(&self) -> f64 {
        self.0.sup()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self::new(lo, hi)
    }

    #[inline]
    fn to_f64s(&self) -> (f64, f64) {
        (self.lo(), self.hi())
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        let (lo, hi) = decimal.to_f64s();
        Self::new(lo, hi)
    }

    unary!(abs sqr);
    binary!(over = div, intersect = intersection, hull = convex_hull);

    #[inline]
    fn root(&self, degree: u32) -> Self {
        if degree == 2 { Self(self.0.sqrt()) } else { super::power::checked_root(self, degree) }
    }
}

impl Elementary for Inari {
    fn pi() -> Self {
        Self(inari::Interval::PI)
    }

    unary!(exp ln sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh);
    binary!(atan2 = atan2, pow = pow);
    as_f64!(erf() erfc() gamma() besselj(order) bessely(order));
}

macro_rules! operators {
    ($($trait:ident::$method:ident),+) => {$(
        impl $trait for Inari {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )+};
}
operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl Neg for Inari {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for Inari {
    #[inline]
    fn zero() -> Self {
        Self::new(0.0, 0.0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Inari {
    #[inline]
    fn one() -> Self {
        Self::new(1.0, 1.0)
    }
}
