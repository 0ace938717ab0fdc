//! Elementary functions of an interval, from their values at its ends.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use num_traits::{One, Zero};

use super::DoubleDouble as I;
use super::arithmetic::fused;
use super::series::{Angle, HALF_PI, atan, exp, exp_m1, ln, ln_1p, plus_multiple, point};
use crate::interval::elementary::{half_pi, unit};
use crate::interval::{Elementary, Interval};

const ONE: I = point(1.0);
const TWO: I = point(2.0);
const HALF: I = point(0.5);

/// The image under an increasing function with values in `range`. `at` encloses it at a point, and
/// gives the empty interval for an end of the domain at which it has no value.
pub(super) fn increasing(x: I, range: I, at: impl Fn(I) -> I) -> I {
    if x.is_empty() {
        return x;
    }
    let at = |end: I| Some(end).filter(|end| !end.is_empty()).map(&at).filter(|y| !y.is_empty());
    let first = at(x.lower());
    let last = if x.is_point() { first } else { at(x.upper()) };
    I::new(first.unwrap_or(range).lo(), last.unwrap_or(range).hi).intersect(&range)
}

/// The same for an odd function, of which `at` takes the points from zero up.
fn odd(x: I, range: I, at: impl Fn(I) -> I) -> I {
    let at = |x: I| at(x).intersect(&I::nonnegative());
    increasing(x, range, |x| if x.is_negative() { -at(-x) } else { at(x) })
}

/// The ends of a nonempty `x`, and a range with every `k` for which it holds `k π/2`.
fn angles(x: I) -> Option<([Angle; 2], RangeInclusive<i64>)> {
    if x.width_f64() > 7.0 || x.mag_f64() > 1e14 {
        return None;
    }
    let lo = Angle::of(x.lower())?;
    let hi = if x.is_point() { lo } else { Angle::of(x.upper())? };
    let first = lo.quarters + i64::from(lo.rest.is_positive());
    Some(([lo, hi], first..=hi.quarters - i64::from(hi.rest.is_negative())))
}

/// `sin(x + further · π/2)`. It is monotonic between its extremes.
fn wave(x: I, further: i64) -> I {
    if x.is_empty() {
        return x;
    }
    let Some(([lo, hi], quarters)) = angles(x) else { return unit() };
    let reaches = |phase| quarters.clone().any(|k| (k + further) & 3 == phase);
    let extremes = match (reaches(1), reaches(3)) {
        (true, true) => return unit(),
        (true, _) => ONE,
        (_, true) => -ONE,
        _ => I::EMPTY,
    };
    let ends = if x.is_point() { lo.sin(further) } else { lo.sin(further).hull(&hi.sin(further)) };
    ends.hull(&extremes).intersect(&unit())
}

/// `(eˣ + sign · e⁻ˣ) / 2`, which overflows no sooner than it must.
fn hyperbolic(x: I, sign: f64) -> I {
    let root = exp(x * HALF);
    let half = root * HALF * root;
    half + point(0.25 * sign) / half
}

/// `ln(x + √(x² + sign))`, for an `x` whose square may overflow.
fn large_area(x: I, sign: f64) -> I {
    ln(x) + ln(ONE + (ONE + point(sign) / x / x).sqrt())
}

impl Elementary for I {
    fn pi() -> Self {
        static PI: LazyLock<I> = LazyLock::new(|| plus_multiple(I::zero(), 2.0, &HALF_PI));
        *PI
    }

    fn sqrt(&self) -> Self {
        fused!(self.square_root())
    }

    fn exp(&self) -> Self {
        increasing(*self, I::nonnegative(), exp)
    }

    fn ln(&self) -> Self {
        if self.hi.head <= 0.0 {
            return I::EMPTY;
        }
        increasing(*self, I::entire(), |x| if x.is_positive() { ln(x) } else { I::EMPTY })
    }

    fn sin(&self) -> Self {
        wave(*self, 0)
    }

    fn cos(&self) -> Self {
        wave(*self, 1)
    }

    fn tan(&self) -> Self {
        if self.is_empty() {
            return I::EMPTY;
        }
        match angles(*self) {
            Some((ends, quarters)) if quarters.clone().all(|k| k & 1 == 0) => {
                let [lo, hi] = ends.map(|end| end.sin(0) / end.sin(1));
                lo.hull(&hi)
            }
            _ => I::entire(),
        }
    }

    fn asin(&self) -> Self {
        let at = |x: I| atan(x / (ONE + ((ONE - x) * (ONE + x)).sqrt())) * TWO;
        odd(self.intersect(&unit()), half_pi::<I>() * unit(), at)
    }

    fn acos(&self) -> Self {
        let at = |x: I| atan(((ONE - x) / (ONE + x)).sqrt()) * TWO;
        let at_minus = |x: I| if x.is_positive() { I::pi() - at(x) } else { at(-x) };
        increasing(-self.intersect(&unit()), I::pi().hull(&I::zero()), at_minus)
    }

    fn atan(&self) -> Self {
        odd(*self, half_pi::<I>() * unit(), atan)
    }

    fn sinh(&self) -> Self {
        odd(*self, I::entire(), |x| {
            if x.mid_f64() > 1.0 {
                return hyperbolic(x, -1.0);
            }
            let grown = exp_m1(x);
            (grown + grown / (grown + ONE)) * HALF
        })
    }

    fn cosh(&self) -> Self {
        increasing(self.abs(), I::between(1.0, f64::INFINITY), |x| hyperbolic(x, 1.0))
    }

    fn tanh(&self) -> Self {
        odd(*self, unit(), |x| {
            let lost = -exp_m1(-x * TWO);
            lost / (TWO - lost)
        })
    }

    fn asinh(&self) -> Self {
        odd(*self, I::entire(), |x| match x.mid_f64() {
            ..1e100 => ln_1p(x + x.sqr() / (ONE + (ONE + x.sqr()).sqrt())),
            _ => large_area(x, 1.0),
        })
    }

    fn acosh(&self) -> Self {
        let from_one = self.intersect(&I::between(1.0, f64::INFINITY));
        increasing(from_one, I::nonnegative(), |x| match x.mid_f64() {
            ..1e100 => ln_1p((x - ONE) + ((x - ONE) * (x + ONE)).sqrt()),
            _ => large_area(x, -1.0),
        })
    }

    fn atanh(&self) -> Self {
        let x = self.intersect(&unit());
        if x.abs().is_one() {
            return I::EMPTY;
        }
        odd(
            x,
            I::entire(),
            |x| if x.is_one() { I::EMPTY } else { ln_1p(x * TWO / (ONE - x)) * HALF },
        )
    }
}
