//! Elementary functions of `f64` intervals, from pxfm's functions of a point.
//!
//! Those are rounded to nearest as far as tests can tell. The enclosures assume less: that a
//! result has the right sign and is within two floats of the truth.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, PI, TAU};

use super::F64;
use super::special::by_width;
use crate::interval::special::bessel::{self, Kind};
use crate::interval::special::{erf, gamma};
use crate::interval::traits::{greater, lesser};
use crate::interval::{Elementary, Interval};

const MARGIN_IN_FLOATS: u64 = 2;

// Both constants of the standard library lie just below the number that they stand for.
const PI_ABOVE: f64 = PI.next_up();
const HALF_PI_ABOVE: f64 = FRAC_PI_2.next_up();

const UNIT: F64 = F64 { minus_lo: 1.0, hi: 1.0 };
const RIGHT_ANGLES: F64 = F64 { minus_lo: HALF_PI_ABOVE, hi: HALF_PI_ABOVE };
const FROM_ONE: F64 = F64 { minus_lo: -1.0, hi: f64::INFINITY };

#[inline(always)]
fn exactly(value: f64) -> F64 {
    F64 { minus_lo: -value, hi: value }
}

/// The floats within the margin of a computed value, on its side of zero.
#[inline(always)]
fn around(value: f64) -> F64 {
    if value.is_nan() {
        return F64::entire();
    }
    let size = value.abs().to_bits();
    let least = f64::from_bits(size.saturating_sub(MARGIN_IN_FLOATS));
    let most = f64::from_bits((size + MARGIN_IN_FLOATS).min(f64::INFINITY.to_bits()));
    if value.is_sign_negative() {
        F64 { minus_lo: most, hi: -least }
    } else {
        F64 { minus_lo: -least, hi: most }
    }
}

/// Enclosures of `function` at both ends of a nonempty `x`. The pair is an argument at which
/// its value is known exactly, and that value.
#[inline(always)]
fn at_ends(x: F64, function: impl Fn(f64) -> f64, (argument, value): (f64, f64)) -> [F64; 2] {
    let at = |t: f64| if t == argument { exactly(value) } else { around(function(t)) };
    let first = at(x.lo());
    [first, if x.lo() == x.hi { first } else { at(x.hi) }]
}

/// The image under an increasing function, which stays on its side of the exact value.
#[inline(always)]
fn increasing(x: F64, function: impl Fn(f64) -> f64, (argument, value): (f64, f64)) -> F64 {
    if x.is_empty() {
        return x;
    }
    let [F64 { minus_lo, .. }, F64 { hi, .. }] = at_ends(x, function, (argument, value));
    F64 {
        minus_lo: if x.lo() >= argument { lesser(minus_lo, -value) } else { minus_lo },
        hi: if x.hi <= argument { lesser(hi, value) } else { hi },
    }
}

/// The sine or cosine, which has a maximum at `peak · π` and is `at_zero` at zero.
#[inline(always)]
fn wave(x: F64, function: impl Fn(f64) -> f64, peak: f64, at_zero: f64) -> F64 {
    /// An even number of half turns, which makes every count positive so that a cast floors it.
    const OFFSET: f64 = (1 << 20) as f64;
    /// Above the rounding errors of a count, which stay below 5e-10. An extreme that is counted
    /// in error is so near that the function is within a float of it.
    const SLACK: f64 = 1e-9;

    let width = x.hi + x.minus_lo;
    if width >= TAU || x.is_empty() {
        return if x.is_empty() { x } else { UNIT };
    }
    let start = if x.minus_lo.abs() < OFFSET { x.lo() } else { reduced(x.lo()) };
    let first = (start * FRAC_1_PI + (OFFSET - peak - SLACK)) as i64;
    let last = ((start + width) * FRAC_1_PI + (OFFSET - peak + SLACK)) as i64;
    // Extremes `first + 1 ..= last` may lie in `x`, and the even ones are maxima.
    if last - first > 1 {
        return UNIT;
    }
    let [a, b] = at_ends(x, function, (0.0, at_zero));
    let (has_extreme, is_maximum) = (last > first, last % 2 == 0);
    let bound = |reached: bool, a, b| if reached { 1.0 } else { lesser(greater(a, b), 1.0) };
    F64 {
        minus_lo: bound(has_extreme & !is_maximum, a.minus_lo, b.minus_lo),
        hi: bound(has_extreme & is_maximum, a.hi, b.hi),
    }
}

/// The same angle in [-π, π], to within 1e-14.
#[cold]
fn reduced(angle: f64) -> f64 {
    pxfm::f_atan2(pxfm::f_sin(angle), pxfm::f_cos(angle))
}

/// The tangent of a nonempty `x` no wider than 3. Across a pole the second end falls short of the
/// first by π - 3 in angle, far more than any rounding.
#[inline]
fn narrow_tangent(x: F64) -> F64 {
    let [a, b] = at_ends(x, pxfm::f_tan, (0.0, 0.0));
    if a.lo() <= b.hi { F64 { minus_lo: a.minus_lo, hi: b.hi } } else { F64::entire() }
}

/// The angles of a box with `0 ≤ y_lo` and `0 < y_hi`. They are extreme at corners, and no corner
/// used here has two infinite coordinates.
fn angles_above_axis(y_lo: f64, y_hi: f64, x: F64) -> F64 {
    let corner = |y: f64, x: f64| match (y, x) {
        (_, 0.0) => F64 { minus_lo: -FRAC_PI_2, hi: HALF_PI_ABOVE },
        (0.0, _) if x > 0.0 => exactly(0.0),
        (0.0, _) => F64::pi(),
        _ => around(pxfm::f_atan2(y, x).abs()),
    };
    F64 {
        minus_lo: corner(if x.hi > 0.0 { y_lo } else { y_hi }, x.hi).minus_lo,
        hi: lesser(corner(if x.lo() < 0.0 { y_lo } else { y_hi }, x.lo()).hi, PI_ABOVE),
    }
}

impl F64 {
    pub(super) fn cube_root(self) -> Self {
        let root = |t: f64| if t == 1.0 { exactly(t) } else { around(pxfm::f_cbrt(t)) };
        let x = self.intersect(&Self::nonnegative());
        match x.hi {
            0.0 => x,
            _ if x.is_empty() => x,
            _ => Self { minus_lo: root(x.lo().abs()).minus_lo, hi: root(x.hi).hi },
        }
    }
}

impl Elementary for F64 {
    #[inline]
    fn pi() -> Self {
        Self { minus_lo: -PI, hi: PI_ABOVE }
    }

    #[inline]
    fn sqrt(&self) -> Self {
        self.square_root()
    }

    fn exp(&self) -> Self {
        increasing(*self, pxfm::f_exp, (0.0, 1.0))
    }

    fn ln(&self) -> Self {
        if self.hi > 0.0 {
            let domain = Self { minus_lo: lesser(self.minus_lo, -0.0), hi: self.hi };
            increasing(domain, pxfm::f_log, (1.0, 0.0))
        } else {
            Self::EMPTY
        }
    }

    fn sin(&self) -> Self {
        wave(*self, pxfm::f_sin, 0.5, 0.0)
    }

    fn cos(&self) -> Self {
        wave(*self, pxfm::f_cos, 0.0, 1.0)
    }

    fn tan(&self) -> Self {
        let width = self.hi + self.minus_lo;
        if width <= 3.0 {
            narrow_tangent(*self)
        } else if width <= PI {
            let cut = self.lo() + 1.5;
            narrow_tangent(Self::new(self.lo(), cut)).hull(&narrow_tangent(Self::new(cut, self.hi)))
        } else if self.is_empty() {
            Self::EMPTY
        } else {
            Self::entire()
        }
    }

    fn asin(&self) -> Self {
        increasing(self.intersect(&UNIT), pxfm::f_asin, (0.0, 0.0)).intersect(&RIGHT_ANGLES)
    }

    fn acos(&self) -> Self {
        let angles = increasing(-self.intersect(&UNIT), |t| pxfm::f_acos(-t), (-1.0, 0.0));
        angles.intersect(&Self { minus_lo: -0.0, hi: PI_ABOVE })
    }

    fn atan(&self) -> Self {
        increasing(*self, pxfm::f_atan, (0.0, 0.0)).intersect(&RIGHT_ANGLES)
    }

    fn sinh(&self) -> Self {
        increasing(*self, pxfm::f_sinh, (0.0, 0.0))
    }

    fn cosh(&self) -> Self {
        increasing(self.abs(), pxfm::f_cosh, (0.0, 1.0))
    }

    fn tanh(&self) -> Self {
        increasing(*self, pxfm::f_tanh, (0.0, 0.0)).intersect(&UNIT)
    }

    fn asinh(&self) -> Self {
        increasing(*self, pxfm::f_asinh, (0.0, 0.0))
    }

    fn acosh(&self) -> Self {
        increasing(self.intersect(&FROM_ONE), pxfm::f_acosh, (1.0, 0.0))
    }

    fn atanh(&self) -> Self {
        if self.lo() < 1.0 && self.hi > -1.0 {
            increasing(self.intersect(&UNIT), pxfm::f_atanh, (0.0, 0.0))
        } else {
            Self::EMPTY
        }
    }

    fn erf(&self) -> Self {
        by_width(*self, &Elementary::erf, &erf::erf)
    }

    fn erfc(&self) -> Self {
        by_width(*self, &Elementary::erfc, &erf::erfc)
    }

    fn gamma(&self) -> Self {
        by_width(*self, &Elementary::gamma, &|x| gamma::gamma(x, gamma::gamma_at))
    }

    fn besselj(&self, order: i32) -> Self {
        let coarse = |x: &Self| bessel::bessel(Kind::J, order, x, bessel::low_order_at);
        by_width(*self, &|x| x.besselj(order), &coarse)
    }

    fn bessely(&self, order: i32) -> Self {
        let coarse = |x: &Self| bessel::bessel(Kind::Y, order, x, bessel::low_order_at);
        by_width(*self, &|x| x.bessely(order), &coarse)
    }

    fn atan2(&self, x: &Self) -> Self {
        if self.is_empty() || x.is_empty() {
            return Self::EMPTY;
        }
        let mut angles = Self::EMPTY;
        if self.hi > 0.0 {
            angles = angles_above_axis(greater(self.lo(), 0.0), self.hi, *x);
        } else if self.hi == 0.0 {
            let toward = |reached: bool, angle| if reached { angle } else { Self::EMPTY };
            angles = toward(x.hi > 0.0, exactly(0.0)).hull(&toward(x.lo() < 0.0, Self::pi()));
        }
        if self.lo() < 0.0 {
            angles = angles.hull(&-angles_above_axis(greater(-self.hi, 0.0), self.minus_lo, *x));
        }
        angles
    }
}
