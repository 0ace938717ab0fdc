//! The pack of one lane, which serves every interval type.

use super::{Mask, Narrowed, Pack};
use crate::interval::Interval;

#[derive(Clone, Debug)]
pub(crate) struct Single<I>(pub(crate) I);

impl<I: Interval> Pack<I> for Single<I> {
    const LANES: usize = 1;

    #[inline]
    fn splat(x: &I) -> Self {
        Self(x.clone())
    }

    #[inline]
    fn from_lanes(mut lane: impl FnMut(usize) -> I) -> Self {
        Self(lane(0))
    }

    #[inline]
    fn from_points(points: &[f64]) -> Self {
        Self(I::from_f64(points[0]))
    }

    #[inline]
    fn lane(&self, _: usize) -> I {
        self.0.clone()
    }

    #[inline]
    fn hull_of(&self, _: Mask) -> I {
        self.0.clone()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self(self.0.minus(&other.0))
    }

    #[inline]
    fn negated(&self) -> Self {
        Self(self.0.negated())
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0.times(&other.0))
    }

    #[inline]
    fn scaled(&self, factor: &I) -> Self {
        Self(self.0.times(factor))
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        Self(self.0.over(&divisor.0))
    }

    #[inline]
    fn sqr(&self) -> Self {
        Self(self.0.sqr())
    }

    #[inline]
    fn powi(&self, exponent: i32) -> Self {
        Self(self.0.powi(exponent))
    }

    #[inline]
    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        Self(self.0.mul_rev(&factor.0, &x.0))
    }

    #[inline]
    fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        Self(self.0.powi_rev(exponent, &x.0))
    }

    #[inline]
    fn narrow(&mut self, other: &Self) -> Narrowed {
        let changed = !self.0.is_subset(&other.0);
        self.0 = self.0.intersect(&other.0);
        Narrowed { changed: Mask::from(changed), emptied: Mask::from(self.0.is_empty()) }
    }

    #[inline]
    fn shrank_from(&self, old: &Self, ratio: f64) -> Mask {
        let (width, old_width) = (self.0.width_f64(), old.0.width_f64());
        if width.is_finite() {
            return Mask::from(width < ratio * old_width);
        }
        let infinite_bounds = |x: &I| {
            let (lo, hi) = x.to_f64s();
            u8::from(lo.is_infinite()) + u8::from(hi.is_infinite())
        };
        Mask::from(infinite_bounds(&self.0) < infinite_bounds(&old.0))
    }
}
