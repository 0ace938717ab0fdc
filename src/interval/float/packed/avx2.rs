//! Vectors on AVX2, which rounds to nearest: a result is then pushed up past its error.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::vector::Vector;
use crate::interval::lanes::Mask;

#[derive(Clone, Copy)]
pub(super) struct Avx2([__m256d; 2]);

/// Applies an instruction to both halves of its operands.
macro_rules! halves {
    ($instruction:expr, $($operand:expr),+) => {
        // SAFETY: `Avx2` is used only where the processor has AVX2 and FMA.
        unsafe { Avx2([$instruction($($operand.0[0]),+), $instruction($($operand.0[1]),+)]) }
    };
}

impl Avx2 {
    /// At or above every real number that rounds to `self`, if `floor` covers underflow.
    ///
    /// `ε·|x|` is at least the spacing of floats at a normal `x`, and rounding is monotonic. An
    /// overflow to -∞ becomes the least float first.
    #[inline(always)]
    fn pushed_up(self, floor: f64) -> Self {
        let finite = Self::splat(f64::MIN).max(self);
        let (size, epsilon, floor) = (finite.abs(), Self::splat(f64::EPSILON), Self::splat(floor));
        finite.add(size.mul_add(epsilon, floor))
    }

    #[inline(always)]
    fn is_zero(self) -> Self {
        let zero = Self::splat(0.0);
        halves!(_mm256_cmp_pd::<_CMP_EQ_OQ>, self, zero)
    }

    #[inline(always)]
    fn zero_where(self, test: Self) -> Self {
        halves!(_mm256_andnot_pd, test, self)
    }
}

impl Vector for Avx2 {
    type Test = Self;

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self::load(&[x; 8])
    }

    #[inline(always)]
    fn load(lanes: &[f64; 8]) -> Self {
        // SAFETY: two vectors have the layout of eight floats.
        Self(unsafe { transmute::<[f64; 8], [__m256d; 2]>(*lanes) })
    }

    #[inline(always)]
    fn store(self) -> [f64; 8] {
        // SAFETY: two vectors have the layout of eight floats.
        unsafe { transmute::<[__m256d; 2], [f64; 8]>(self.0) }
    }

    #[inline(always)]
    fn add_up(self, other: Self) -> Self {
        // A sum that underflows is exact.
        self.add(other).pushed_up(0.0)
    }

    #[inline(always)]
    fn mul_up(self, other: Self) -> Self {
        let has_zero = Self::or(self.is_zero(), other.is_zero());
        self.mul(other).pushed_up(f64::MIN_POSITIVE).zero_where(has_zero)
    }

    #[inline(always)]
    fn div_up(self, divisor: Self) -> Self {
        let (zero, above) = (Self::splat(0.0), self.div(divisor).pushed_up(f64::MIN_POSITIVE));
        Self::select(self.le(zero), above.min(zero), above)
    }

    #[inline(always)]
    fn sqrt_up(self) -> Self {
        // A square root never underflows.
        halves!(_mm256_sqrt_pd, self).pushed_up(0.0)
    }

    #[inline(always)]
    fn sqrt_down(self) -> Self {
        halves!(_mm256_sqrt_pd, self).neg().pushed_up(0.0).neg()
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        halves!(_mm256_add_pd, self, other)
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        halves!(_mm256_mul_pd, self, other)
    }

    #[inline(always)]
    fn div(self, divisor: Self) -> Self {
        halves!(_mm256_div_pd, self, divisor)
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        halves!(_mm256_fmadd_pd, self, factor, addend)
    }

    #[inline(always)]
    fn low_bits_as_exponent(self) -> Self {
        let mut lanes = self.store();
        for lane in &mut lanes {
            *lane = f64::from_bits(lane.to_bits() << 52);
        }
        Self::load(&lanes)
    }

    #[inline(always)]
    fn biased_exponent(self) -> Self {
        // The low bits of 2⁵² count in ones.
        const BASE: f64 = (1u64 << 52) as f64;
        let mut lanes = self.store();
        for lane in &mut lanes {
            *lane = f64::from_bits(lane.to_bits() >> 52 | BASE.to_bits()) - BASE;
        }
        Self::load(&lanes)
    }

    #[inline(always)]
    fn neg(self) -> Self {
        let sign = Self::splat(-0.0);
        halves!(_mm256_xor_pd, self, sign)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.zero_where(Self::splat(-0.0))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        halves!(_mm256_min_pd, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        halves!(_mm256_max_pd, self, other)
    }

    #[inline(always)]
    fn lt(self, other: Self) -> Self {
        halves!(_mm256_cmp_pd::<_CMP_LT_OQ>, self, other)
    }

    #[inline(always)]
    fn le(self, other: Self) -> Self {
        halves!(_mm256_cmp_pd::<_CMP_LE_OQ>, self, other)
    }

    #[inline(always)]
    fn and(a: Self, b: Self) -> Self {
        halves!(_mm256_and_pd, a, b)
    }

    #[inline(always)]
    fn or(a: Self, b: Self) -> Self {
        halves!(_mm256_or_pd, a, b)
    }

    #[inline(always)]
    fn select(test: Self, then: Self, otherwise: Self) -> Self {
        halves!(_mm256_blendv_pd, otherwise, then, test)
    }

    #[inline(always)]
    fn mask(test: Self) -> Mask {
        // SAFETY: `Avx2` is used only where the processor has AVX2.
        unsafe { (_mm256_movemask_pd(test.0[0]) | _mm256_movemask_pd(test.0[1]) << 4) as Mask }
    }
}
