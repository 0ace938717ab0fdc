//! The pack of one lane, which serves every interval type.

use super::{Mask, Narrowed, Pack};
use crate::interval::Interval;

#[derive(Clone, Debug)]
pub(crate) struct Single<I>(pub(crate) I);

/// The methods that are those of [`Interval`] by the same name.
macro_rules! lane_by_lane {
    ($($method:ident($($operand:ident),*),)+) => {$(
        #[inline]
        fn $method(&self $(, $operand: &Self)*) -> Self {
            Self(self.0.$method($(&$operand.0),*))
        }
    )+};
}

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

    lane_by_lane! {
        plus(other),
        minus(other),
        negated(),
        times(other),
        over(divisor),
        sqr(),
        mul_rev(factor, x),
    }

    #[inline]
    fn scaled(&self, factor: &I) -> Self {
        Self(self.0.times(factor))
    }

    #[inline]
    fn powi(&self, exponent: i32) -> Self {
        Self(self.0.powi(exponent))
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
