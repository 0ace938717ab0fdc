//! Eight [`F64`] intervals in two vectors, with no branch on their values.

mod avx2;
mod avx512;
mod division;
mod elementary;
mod power;
#[cfg(test)]
mod tests;
mod vector;

use vector::Vector;

use super::F64;
use crate::interval::lanes::{LaneTask, Mask, Narrowed, Pack, Single, Vectorised};
use crate::interval::traits::greater;
use crate::interval::{Interval, Kernels};

/// Runs `task` on the packs of the active kernels.
#[inline]
pub(super) fn run<T: LaneTask<F64>>(task: T) -> T::Output {
    run_on(Kernels::active(), task)
}

/// `kernels` must be available on this processor.
#[inline]
fn run_on<T: LaneTask<F64>>(kernels: Kernels, task: T) -> T::Output {
    #[target_feature(enable = "avx512f,avx512dq,avx2,fma")]
    fn on_avx512<T: LaneTask<F64>>(task: T) -> T::Output {
        task.run::<Packed<avx512::Avx512>>()
    }

    #[target_feature(enable = "avx2,fma")]
    fn on_avx2<T: LaneTask<F64>>(task: T) -> T::Output {
        task.run::<Packed<avx2::Avx2>>()
    }

    match kernels {
        // SAFETY: both callers take `kernels` from those that the processor has.
        Kernels::Avx512 => unsafe { on_avx512(task) },
        // SAFETY: as above.
        Kernels::Avx2 => unsafe { on_avx2(task) },
        Kernels::Portable => task.run::<Single<F64>>(),
    }
}

/// A live lane is never NaN. An empty one has its bounds crossed.
#[derive(Clone, Copy)]
struct Packed<V> {
    minus_lo: V,
    hi: V,
}

impl<V: Vector> Packed<V> {
    #[inline(always)]
    fn between(lo: f64, hi: f64) -> Self {
        Self { minus_lo: V::splat(-lo), hi: V::splat(hi) }
    }

    #[inline(always)]
    fn select(test: V::Test, then: &Self, otherwise: &Self) -> Self {
        Self {
            minus_lo: V::select(test, then.minus_lo, otherwise.minus_lo),
            hi: V::select(test, then.hi, otherwise.hi),
        }
    }

    #[inline(always)]
    fn abs(&self) -> Self {
        let minus_least = self.minus_lo.min(self.hi).min(V::splat(0.0));
        Self { minus_lo: minus_least, hi: self.minus_lo.max(self.hi) }
    }

    #[inline(always)]
    fn is_crossed(&self) -> V::Test {
        self.hi.lt(self.minus_lo.neg())
    }

    #[inline(always)]
    fn intersect(&self, other: &Self) -> Self {
        Self { minus_lo: other.minus_lo.min(self.minus_lo), hi: other.hi.min(self.hi) }
    }

    /// Either may be empty.
    #[inline(always)]
    fn hull(&self, other: &Self) -> Self {
        let both = Self { minus_lo: self.minus_lo.max(other.minus_lo), hi: self.hi.max(other.hi) };
        Self::select(self.is_crossed(), other, &Self::select(other.is_crossed(), self, &both))
    }
}

impl<V: Vector> Pack<F64> for Packed<V> {
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(x: &F64) -> Self {
        Self { minus_lo: V::splat(x.minus_lo), hi: V::splat(x.hi) }
    }

    #[inline(always)]
    fn from_lanes(mut lane: impl FnMut(usize) -> F64) -> Self {
        let (mut minus_lo, mut hi) = ([0.0; 8], [0.0; 8]);
        for index in 0..8 {
            F64 { minus_lo: minus_lo[index], hi: hi[index] } = lane(index);
        }
        Self { minus_lo: V::load(&minus_lo), hi: V::load(&hi) }
    }

    #[inline(always)]
    fn from_points(points: &[f64]) -> Self {
        let points = V::load(points.first_chunk().expect("a float per lane"));
        Self { minus_lo: points.neg(), hi: points }
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> F64 {
        F64::new(-self.minus_lo.store()[index], self.hi.store()[index])
    }

    #[inline(always)]
    fn hull_of(&self, lanes: Mask) -> F64 {
        let (minus_lo, hi) = (self.minus_lo.store(), self.hi.store());
        let mut hull = F64 { minus_lo: f64::NEG_INFINITY, hi: f64::NEG_INFINITY };
        let mut rest = lanes;
        while rest != 0 {
            let index = rest.trailing_zeros() as usize;
            hull.minus_lo = greater(minus_lo[index], hull.minus_lo);
            hull.hi = greater(hi[index], hull.hi);
            rest &= rest - 1;
        }
        hull
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self { minus_lo: self.minus_lo.add_up(other.minus_lo), hi: self.hi.add_up(other.hi) }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self { minus_lo: self.hi, hi: self.minus_lo }
    }

    /// The sign of each bound of `self` says which bound of `other` makes its product extreme.
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let zero = V::splat(0.0);
        let (lo_is_negative, hi_is_positive) = (zero.lt(self.minus_lo), zero.lt(self.hi));
        let (lo_size, hi_size) = (self.minus_lo.abs(), self.hi.abs());
        let by_lo = Self::select(lo_is_negative, &other.negated(), other);
        let by_hi = Self::select(hi_is_positive, other, &other.negated());
        Self {
            minus_lo: lo_size.mul_up(by_lo.minus_lo).max(hi_size.mul_up(by_hi.minus_lo)),
            hi: lo_size.mul_up(by_lo.hi).max(hi_size.mul_up(by_hi.hi)),
        }
    }

    #[inline(always)]
    fn scaled(&self, factor: &F64) -> Self {
        let (zero, least, most) = (V::splat(0.0), V::splat(factor.lo()), V::splat(factor.hi));
        Self {
            minus_lo: self.minus_lo.mul_up(V::select(zero.lt(self.minus_lo), most, least)),
            hi: self.hi.mul_up(V::select(zero.lt(self.hi), most, least)),
        }
    }

    #[inline(always)]
    fn over(&self, divisor: &Self) -> Self {
        let entire = Self::between(f64::NEG_INFINITY, f64::INFINITY);
        let quotients = division::mul_rev(self, divisor, &entire);
        // Only `narrow` may see an empty lane, which a divisor of exactly zero gives.
        Self::select(quotients.is_crossed(), &entire, &quotients)
    }

    #[inline(always)]
    fn sqr(&self) -> Self {
        let size = self.abs();
        let minus_lo = size.minus_lo.mul_up(size.minus_lo.neg()).min(V::splat(0.0));
        Self { minus_lo, hi: size.hi.mul_up(size.hi) }
    }

    #[inline(always)]
    fn powi(&self, exponent: i32) -> Self {
        power::integer_power(self, exponent)
    }

    #[inline(always)]
    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        division::mul_rev(self, factor, x)
    }

    #[inline(always)]
    fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        power::integer_power_rev(self, exponent, x)
    }

    #[inline(always)]
    fn image(&self, function: Vectorised) -> Option<Self> {
        Some(match function {
            Vectorised::Sqrt => power::root(self, 2),
            Vectorised::Exp => elementary::exp(self),
            Vectorised::Ln => elementary::ln(self),
            Vectorised::Sin | Vectorised::Cos => wave(function).image(self),
        })
    }

    #[inline(always)]
    fn preimage(&self, function: Vectorised, x: &Self) -> Option<Self> {
        Some(match function {
            Vectorised::Sqrt => self.sqr(),
            Vectorised::Exp => elementary::ln(self),
            Vectorised::Ln => elementary::exp(self),
            Vectorised::Sin | Vectorised::Cos => wave(function).preimage(self, x),
        })
    }

    #[inline(always)]
    fn narrow(&mut self, other: &Self) -> Narrowed {
        let changed = V::mask(V::or(other.minus_lo.lt(self.minus_lo), other.hi.lt(self.hi)));
        *self = self.intersect(other);
        Narrowed { changed, emptied: V::mask(self.is_crossed()) }
    }

    #[inline(always)]
    fn shrank_from(&self, old: &Self, ratio: f64) -> Mask {
        // With infinite bounds clamped, gaining a finite one halves the width.
        let huge = V::splat(1e300);
        let width = self.hi.min(huge).add(self.minus_lo.min(huge));
        let old_width = old.hi.min(huge).add(old.minus_lo.min(huge));
        V::mask(width.lt(old_width.mul(V::splat(ratio))))
    }
}

#[inline(always)]
fn wave(function: Vectorised) -> elementary::Wave {
    elementary::Wave { peak: if function == Vectorised::Sin { 0.25 } else { 0.0 } }
}
