//! The operations on intervals that are not empty, written once for scalars and lanes.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::DoubleDouble;
use super::word::DoubleWord;
use crate::interval::Interval;

/// Evaluates an expression with the instructions of the active kernels, which all give the same
/// result. Whatever it calls must be `#[inline(always)]` to gain from them.
macro_rules! fused {
    ($value:expr) => {
        $crate::interval::double::arithmetic::on_active_kernels(
            #[inline(always)]
            || $value,
        )
    };
}
pub(super) use fused;

#[inline(always)]
pub(super) fn on_active_kernels<T>(work: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn portable<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[cfg(target_arch = "x86_64")]
    {
        use crate::interval::Kernels;

        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx2,fma")]
        fn on_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        #[target_feature(enable = "avx2,fma")]
        fn on_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        match Kernels::active() {
            Kernels::Avx512 if is_x86_feature_detected!("avx512vl") => {
                // SAFETY: only kernels that the processor has are ever active.
                return unsafe { on_avx512(work) };
            }
            // SAFETY: as above, and both sets need AVX2 and FMA.
            Kernels::Avx512 | Kernels::Avx2 => return unsafe { on_avx2(work) },
            Kernels::Portable => {}
        }
    }
    portable(work)
}

impl DoubleDouble {
    #[inline(always)]
    pub(super) fn pick(test: bool, a: Self, b: Self) -> Self {
        a.with(b, |a, b| DoubleWord::pick(test, a, b))
    }

    /// Combines the fields one by one.
    #[inline(always)]
    pub(super) fn with(
        self,
        other: Self,
        f: impl Fn(DoubleWord, DoubleWord) -> DoubleWord,
    ) -> Self {
        Self { minus_lo: f(self.minus_lo, other.minus_lo), hi: f(self.hi, other.hi) }
    }

    #[inline(always)]
    pub(super) fn is_crossed(self) -> bool {
        self.hi < -self.minus_lo
    }

    #[inline(always)]
    pub(super) fn straddles_zero(self) -> bool {
        (self.minus_lo.head > 0.0) & (self.hi.head > 0.0)
    }

    #[inline(always)]
    pub(super) fn sum(self, y: Self) -> Self {
        Self { minus_lo: self.minus_lo.add_up(y.minus_lo), hi: self.hi.add_up(y.hi) }
    }

    /// The products, unless both straddle zero. Then it is those with the positive part of `y`.
    #[inline(always)]
    pub(super) fn product(self, y: Self) -> Self {
        Self { minus_lo: (-self).greatest_product(y), hi: self.greatest_product(y) }
    }

    /// The signs tell at which corner it lies.
    #[inline(always)]
    fn greatest_product(self, y: Self) -> DoubleWord {
        let takes_hi = (self.minus_lo.head <= 0.0) | ((self.hi.head > 0.0) & (y.hi.head > 0.0));
        let factor = DoubleWord::pick(takes_hi, y.hi, -y.minus_lo);
        DoubleWord::pick(factor.head > 0.0, self.hi, -self.minus_lo).mul_up(factor)
    }

    /// Each bound times the size of the same bound of `y`: a step towards a power.
    #[inline(always)]
    pub(super) fn grown_by(self, y: Self) -> Self {
        Self { minus_lo: self.minus_lo.mul_up(y.minus_lo.abs()), hi: self.hi.mul_up(y.hi.abs()) }
    }

    /// For a divisor free of zero. Once it is positive, a bound that points away from zero is
    /// divided by its least point and any other by its greatest, so ∞/∞ cannot arise.
    #[inline(always)]
    pub(super) fn quotient(self, y: Self) -> Self {
        let flip = y.hi.head < 0.0;
        let (x, y) = (Self::pick(flip, -self, self), Self::pick(flip, -y, y));
        let divisors = x.with(x, |bound, _| DoubleWord::pick(bound.head > 0.0, -y.minus_lo, y.hi));
        Self { minus_lo: x.minus_lo.div_up(divisors.minus_lo), hi: x.hi.div_up(divisors.hi) }
    }

    #[inline(always)]
    pub(super) fn square_root(self) -> Self {
        let lo = DoubleWord::pick(self.minus_lo.head < 0.0, -self.minus_lo, DoubleWord::of(0.0));
        let roots = Self { minus_lo: lo.sqrt_up(-1.0), hi: self.hi.sqrt_up(1.0) };
        Self::pick(self.hi.head < 0.0, Self::EMPTY, roots)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { minus_lo: self.hi, hi: self.minus_lo }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    fn add(self, y: Self) -> Self {
        if self.is_zero() | y.is_empty() {
            y
        } else if y.is_zero() | self.is_empty() {
            self
        } else {
            fused!(self.sum(y))
        }
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, y: Self) -> Self {
        self + -y
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    fn mul(self, y: Self) -> Self {
        fused!(if self.is_empty() | y.is_empty() {
            Self::EMPTY
        } else if self.straddles_zero() & y.straddles_zero() {
            self.product(y).hull(&(-self).product(-y))
        } else {
            self.product(y)
        })
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    fn div(self, y: Self) -> Self {
        if self.is_empty() || y.is_empty() {
            Self::EMPTY
        } else if y.contains_zero() {
            self.over(&y)
        } else {
            fused!(self.quotient(y))
        }
    }
}

impl Zero for DoubleDouble {
    #[inline]
    fn zero() -> Self {
        Self::between(0.0, 0.0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        (self.minus_lo.head == 0.0) & (self.hi.head == 0.0)
    }
}

impl One for DoubleDouble {
    #[inline]
    fn one() -> Self {
        Self::between(1.0, 1.0)
    }
}
