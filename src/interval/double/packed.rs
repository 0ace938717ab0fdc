//! Eight intervals, laid out so that the compiler turns a loop over them into vector code.

use std::hint::select_unpredictable;

use super::DoubleDouble as I;
use super::arithmetic::fused;
use super::word::DoubleWord;
use crate::interval::lanes::{LaneTask, MAX_LANES, Mask, Narrowed, Pack, Vectorised};
use crate::interval::{F64, Interval};

/// The four floats of each lane, each kind in a row of its own.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct PackedWords([[f64; MAX_LANES]; 4]);

/// The pack with this expression in each lane, where each name stands for that lane of a pack.
macro_rules! lanes {
    (|$($x:ident),+| $value:expr) => {
        fused!({
            let mut pack = PackedWords([[0.0; MAX_LANES]; 4]);
            for index in 0..MAX_LANES {
                $(let $x = $x.get(index);)+
                pack.set(index, $value);
            }
            pack
        })
    };
}

/// The lanes in which this test holds.
macro_rules! mask {
    (|$($x:ident),+| $test:expr) => {
        fused!({
            // Shifted by one, so that the first lane takes the same instructions as the others.
            let mut mask = 0u64;
            for index in 0..MAX_LANES {
                $(let $x = $x.get(index);)+
                mask |= select_unpredictable($test, 2 << index, 0);
            }
            (mask >> 1) as Mask
        })
    };
}

impl PackedWords {
    #[inline(always)]
    fn get(&self, index: usize) -> I {
        let word =
            |row: usize| DoubleWord { head: self.0[row][index], tail: self.0[row + 1][index] };
        I { minus_lo: word(0), hi: word(2) }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, x: I) {
        (self.0[0][index], self.0[1][index]) = x.minus_lo.parts();
        (self.0[2][index], self.0[3][index]) = x.hi.parts();
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        (0..MAX_LANES).fold(true, |all, k| all & (self.0[0][k] == 0.0) & (self.0[2][k] == 0.0))
    }

    fn sum(&self, y: &Self) -> Self {
        let x = self;
        lanes!(|x, y| x.sum(y))
    }

    fn product(&self, y: &Self) -> Self {
        let x = self;
        lanes!(|x, y| x.product(y))
    }

    fn grown_by(&self, y: &Self) -> Self {
        let x = self;
        lanes!(|x, y| x.grown_by(y))
    }

    fn abs(&self) -> Self {
        let x = self;
        lanes!(|x| x.abs())
    }

    fn sqrt(&self) -> Self {
        let x = self;
        lanes!(|x| x.square_root())
    }

    /// A step by the lanes of [`F64`], if there are any and `x` is too wide to gain from more bits.
    fn roughly(&self, step: WordStep, x: &Self) -> Option<Self> {
        let size = |x: I| 1.0 + x.mid_f64().abs();
        if !(0..MAX_LANES).any(|k| x.get(k).width_f64() > 1e-6 * size(x.get(k))) {
            return None;
        }
        F64::with_lanes(Rough { step, value: self, x })
    }

    #[inline(always)]
    fn in_floats<P: Pack<F64>>(&self) -> P {
        P::from_lanes(|index| {
            let (lo, hi) = self.get(index).to_f64s();
            Some(F64::new(lo, hi)).filter(|x| !x.is_empty()).unwrap_or_else(F64::entire)
        })
    }
}

enum WordStep {
    Image(Vectorised),
    Preimage(Vectorised),
    Root(i32),
}

struct Rough<'a> {
    step: WordStep,
    value: &'a PackedWords,
    x: &'a PackedWords,
}

impl LaneTask<F64> for Rough<'_> {
    type Output = Option<PackedWords>;

    #[inline(always)]
    fn run<P: Pack<F64>>(self) -> Option<PackedWords> {
        if P::LANES < MAX_LANES {
            return None;
        }
        let (x, mut kept) = (self.x.in_floats::<P>(), P::splat(&F64::entire()));
        let narrowed = kept.narrow(&match self.step {
            WordStep::Image(function) => x.image(function)?,
            WordStep::Preimage(function) => self.value.in_floats::<P>().preimage(function, &x)?,
            WordStep::Root(exponent) => self.value.in_floats::<P>().powi_rev(exponent, &x),
        });
        let mut pack = PackedWords::splat(&I::EMPTY);
        for index in (0..MAX_LANES).filter(|index| narrowed.emptied >> index & 1 == 0) {
            let (lo, hi) = kept.lane(index).to_f64s();
            pack.set(index, I::from_f64s(lo, hi));
        }
        Some(pack)
    }
}

/// Encloses the points of `x` with `factor · x = product`.
///
/// A factor that holds zero leaves all of `x` if the product does too. Otherwise, with the product
/// made positive, it leaves `x ≥ product.lo / factor.hi` and `x ≤ product.lo / factor.lo`.
#[inline(always)]
fn other_factor(product: I, factor: I, x: I) -> I {
    let has_gap = factor.contains_zero();
    let flip = (factor.hi.head < 0.0) | (has_gap & (product.hi.head < 0.0));
    let (product, factor) = (I::pick(flip, -product, product), I::pick(flip, -factor, factor));
    let (lo_size, hi_size) = (factor.minus_lo.abs(), factor.hi.abs());
    let divisor = |by_lo| DoubleWord::pick(by_lo, lo_size, hi_size);
    let minus_lo = product.minus_lo.div_up(divisor(product.minus_lo.head > 0.0));
    let numerator = DoubleWord::pick(has_gap, product.minus_lo, product.hi);
    let hi = numerator.div_up(divisor(has_gap | (product.hi.head > 0.0)));

    // Across the gap, a bound of `x` stays if the piece on its side reaches into `x`.
    let any = product.minus_lo.head >= 0.0;
    let has_left = (factor.minus_lo.head > 0.0) & (-x.minus_lo <= hi);
    let has_right = (factor.hi.head > 0.0) & (-minus_lo <= x.hi);
    I {
        minus_lo: DoubleWord::pick(has_gap & (any | has_left), x.minus_lo, minus_lo),
        hi: DoubleWord::pick(has_gap & (any | has_right), x.hi, hi),
    }
}

impl Pack<I> for PackedWords {
    const LANES: usize = MAX_LANES;

    #[inline(always)]
    fn splat(x: &I) -> Self {
        Self::from_lanes(|_| *x)
    }

    #[inline(always)]
    fn from_lanes(mut lane: impl FnMut(usize) -> I) -> Self {
        let mut pack = Self([[0.0; MAX_LANES]; 4]);
        for index in 0..MAX_LANES {
            pack.set(index, lane(index));
        }
        pack
    }

    #[inline(always)]
    fn from_points(points: &[f64]) -> Self {
        Self::from_lanes(|index| I::between(points[index], points[index]))
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> I {
        let x = self.get(index);
        I::new(x.lo(), x.hi)
    }

    fn hull_of(&self, lanes: Mask) -> I {
        let chosen = (0..MAX_LANES).filter(|index| lanes >> index & 1 == 1);
        chosen.fold(I::EMPTY, |hull, index| hull.hull(&self.get(index)))
    }

    /// Most sums start from zero.
    #[inline(always)]
    fn plus(&self, y: &Self) -> Self {
        if self.is_zero() { *y } else { self.sum(y) }
    }

    #[inline(always)]
    fn minus(&self, y: &Self) -> Self {
        if y.is_zero() { *self } else { self.sum(&y.negated()) }
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        Self([self.0[2], self.0[3], self.0[0], self.0[1]])
    }

    fn times(&self, y: &Self) -> Self {
        let (x, product) = (self, self.product(y));
        if mask!(|x, y| x.straddles_zero() & y.straddles_zero()) == 0 {
            return product;
        }
        lanes!(|x, y, product| product.hull(&(-x).product(-y)))
    }

    fn scaled(&self, factor: &I) -> Self {
        let x = self;
        lanes!(|x| x.product(*factor))
    }

    fn over(&self, divisor: &Self) -> Self {
        let entire = Self::splat(&I::entire());
        let quotients = self.mul_rev(divisor, &entire);
        // Only `narrow` may see an empty lane, which a divisor of exactly zero gives.
        lanes!(|quotients, entire| I::pick(quotients.is_crossed(), entire, quotients))
    }

    fn sqr(&self) -> Self {
        let x = self;
        lanes!(|x| x.abs().grown_by(x.abs()))
    }

    /// Each bound is raised by itself, with its sign.
    fn powi(&self, exponent: i32) -> Self {
        let (degree, one) = (exponent.unsigned_abs(), Self::splat(&I::between(1.0, 1.0)));
        if degree == 0 {
            return one;
        }
        let base = if degree.is_multiple_of(2) { self.abs() } else { *self };
        let mut power = base;
        for bit in (0..degree.ilog2()).rev() {
            power = power.grown_by(&power);
            if degree >> bit & 1 == 1 {
                power = power.grown_by(&base);
            }
        }
        if exponent < 0 { one.over(&power) } else { power }
    }

    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        let product = self;
        lanes!(|product, factor, x| other_factor(product, factor, x))
    }

    fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        let size = match exponent {
            2 => self.sqrt(),
            4 => self.sqrt().sqrt(),
            _ => {
                let by_lane = || Self::from_lanes(|k| self.lane(k).powi_rev(exponent, &x.lane(k)));
                return self.roughly(WordStep::Root(exponent), x).unwrap_or_else(by_lane);
            }
        };
        lanes!(|size, x| x.intersect(&size).hull(&x.intersect(&-size)))
    }

    fn image(&self, function: Vectorised) -> Option<Self> {
        match function {
            Vectorised::Sqrt => Some(self.sqrt()),
            _ => self.roughly(WordStep::Image(function), self),
        }
    }

    fn preimage(&self, function: Vectorised, x: &Self) -> Option<Self> {
        match function {
            Vectorised::Sqrt => Some(self.sqr()),
            _ => self.roughly(WordStep::Preimage(function), x),
        }
    }

    fn narrow(&mut self, y: &Self) -> Narrowed {
        let x = &*self;
        let changed = mask!(|x, y| (y.minus_lo < x.minus_lo) | (y.hi < x.hi));
        if changed == 0 {
            return Narrowed { changed, emptied: 0 };
        }
        *self = lanes!(|x, y| x.with(y, DoubleWord::min));
        let x = &*self;
        Narrowed { changed, emptied: mask!(|x| x.is_crossed()) }
    }

    fn shrank_from(&self, old: &Self, ratio: f64) -> Mask {
        // With infinite bounds clamped, gaining a finite one halves the width.
        let (x, huge) = (self, I::between(-1e300, 1e300));
        mask!(|x, old| {
            x.with(huge, DoubleWord::min).width_f64()
                < ratio * old.with(huge, DoubleWord::min).width_f64()
        })
    }
}
