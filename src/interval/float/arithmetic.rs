//! The four operations and the square root, each written once over the way of rounding.

use std::hint::select_unpredictable;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::F64;
use super::round::{ByRemainder, Upward};
use crate::interval::Interval;
use crate::interval::traits::greater;

/// Runs `$operation` inline with AVX-512, and otherwise in a call that has fused multiply-add
/// where the processor does.
macro_rules! dispatch {
    ($operation:ident($($x:ident),+)) => {{
        #[cfg(target_arch = "x86_64")]
        {
            use crate::interval::Kernels;

            #[target_feature(enable = "avx2,fma")]
            fn fused($($x: F64),+) -> F64 {
                $operation(ByRemainder, $($x),+)
            }

            #[cold]
            #[inline(never)]
            fn by_remainder($($x: F64),+) -> F64 {
                if Kernels::active() == Kernels::Portable {
                    return $operation(ByRemainder, $($x),+);
                }
                // SAFETY: every other set of kernels is active only with AVX2 and FMA.
                unsafe { fused($($x),+) }
            }

            match super::round::Embedded::if_active() {
                Some(up) => $operation(up, $($x),+),
                None => by_remainder($($x),+),
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        $operation(ByRemainder, $($x),+)
    }};
}

/// No bound is ever the infinity of the other side, so NaN comes only from an empty operand.
#[inline(always)]
fn sum(up: impl Upward, x: F64, y: F64) -> F64 {
    F64 { minus_lo: up.add(x.minus_lo, y.minus_lo), hi: up.add(x.hi, y.hi) }
}

/// The extremes of a product lie at corners.
#[inline(always)]
fn product(up: impl Upward, x: F64, y: F64) -> F64 {
    if (x.hi + x.minus_lo) + (y.hi + y.minus_lo) < f64::INFINITY {
        corners(x, y, |a, b| up.mul(a, b))
    } else {
        unbounded_product(x, y)
    }
}

/// A number's greatest product with `y` is with the upper bound if it is positive, and otherwise
/// with the lower, which leaves two corners for each bound.
#[inline(always)]
fn corners(x: F64, y: F64, mul_up: impl Fn(f64, f64) -> f64) -> F64 {
    let greatest =
        |factor: f64| mul_up(factor.abs(), select_unpredictable(factor > 0.0, y.hi, y.minus_lo));
    F64 {
        minus_lo: greater(greatest(x.minus_lo), greatest(-x.hi)),
        hi: greater(greatest(-x.minus_lo), greatest(x.hi)),
    }
}

#[cold]
#[inline(never)]
fn unbounded_product(x: F64, y: F64) -> F64 {
    if x.is_empty() || y.is_empty() {
        return F64::EMPTY;
    }
    corners(x, y, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { ByRemainder.mul(a, b) })
}

#[inline(always)]
fn square(up: impl Upward, x: F64) -> F64 {
    let size = x.abs();
    F64 { minus_lo: up.mul(size.minus_lo, -size.minus_lo), hi: up.mul(size.hi, size.hi) }
}

/// For a divisor free of zero. Once it is positive, a bound that points away from zero is divided
/// by its least point and any other by its greatest, so ∞/∞ cannot arise.
#[inline(always)]
fn quotient(up: impl Upward, x: F64, y: F64) -> F64 {
    let (x, y) = if y.hi < 0.0 { (-x, -y) } else { (x, y) };
    let divided = |bound: f64| up.div(bound, if bound > 0.0 { -y.minus_lo } else { y.hi });
    F64 { minus_lo: divided(x.minus_lo), hi: divided(x.hi) }
}

#[inline(always)]
fn square_root(up: impl Upward, x: F64) -> F64 {
    if x.hi >= 0.0 {
        F64 { minus_lo: -up.sqrt_down(greater(-x.minus_lo, 0.0)), hi: up.sqrt(x.hi) }
    } else {
        F64::EMPTY
    }
}

impl F64 {
    #[inline]
    pub(super) fn squared(self) -> Self {
        let x = self;
        dispatch!(square(x))
    }

    #[inline]
    pub(super) fn square_root(self) -> Self {
        let x = self;
        dispatch!(square_root(x))
    }
}

impl Neg for F64 {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { minus_lo: self.hi, hi: self.minus_lo }
    }
}

impl Add for F64 {
    type Output = Self;

    #[inline]
    fn add(self, y: Self) -> Self {
        let x = self;
        dispatch!(sum(x, y))
    }
}

impl Sub for F64 {
    type Output = Self;

    #[inline]
    fn sub(self, y: Self) -> Self {
        self + -y
    }
}

impl Mul for F64 {
    type Output = Self;

    #[inline]
    fn mul(self, y: Self) -> Self {
        let x = self;
        dispatch!(product(x, y))
    }
}

impl Div for F64 {
    type Output = Self;

    #[inline]
    fn div(self, y: Self) -> Self {
        let x = self;
        if y.contains_zero() { x.over(&y) } else { dispatch!(quotient(x, y)) }
    }
}

impl Zero for F64 {
    #[inline]
    fn zero() -> Self {
        Self { minus_lo: -0.0, hi: 0.0 }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.minus_lo == 0.0 && self.hi == 0.0
    }
}

impl One for F64 {
    #[inline]
    fn one() -> Self {
        Self { minus_lo: -1.0, hi: 1.0 }
    }
}
