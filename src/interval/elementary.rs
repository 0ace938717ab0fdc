//! Elementary functions, kept apart so that a type such as exact rationals can do without.

use super::special::bessel::{self, Kind};
use super::special::{erf, gamma, lambert};
use super::{Interval, reverse};

/// The elementary functions of an interval type.
///
/// Each one **contains the image of the points at which it is defined**, and is empty if there are
/// none. A reverse operation (`_rev`) takes `self` as the function's result, and narrows an operand
/// without losing a point that maps into `self`.
///
/// Five methods are required. The others follow from those by identities or series, and are overridden only
/// for speed or tightness.
pub trait Elementary: Interval {
    /// An enclosure of π.
    fn pi() -> Self;

    /// The exponential.
    fn exp(&self) -> Self;

    /// The natural logarithm, defined above zero.
    fn ln(&self) -> Self;

    /// The sine.
    fn sin(&self) -> Self;

    /// The inverse tangent, in (-π/2, π/2).
    fn atan(&self) -> Self;

    /// The square root, defined from zero up.
    #[inline]
    fn sqrt(&self) -> Self {
        self.root(2)
    }

    /// The logarithm to the base 10, defined above zero.
    fn log10(&self) -> Self {
        self.ln().over(&Self::from_f64(10.0).ln())
    }

    /// The cosine.
    fn cos(&self) -> Self {
        self.plus(&half_pi()).sin()
    }

    /// The tangent; the whole line across a pole.
    fn tan(&self) -> Self {
        if self.cos().contains_zero() {
            return Self::entire();
        }
        between_ends(self, |x| x.sin().over(&x.cos()))
    }

    /// The inverse sine, defined on [-1, 1].
    fn asin(&self) -> Self {
        between_ends(&self.intersect(&unit()), |x| {
            let cosine = (Self::one() - x.sqr()).sqrt();
            x.over(&(Self::one() + cosine)).atan() * Self::from_f64(2.0)
        })
    }

    /// The inverse cosine, defined on [-1, 1].
    fn acos(&self) -> Self {
        (half_pi::<Self>() - self.asin()).intersect(&Self::nonnegative())
    }

    /// The hyperbolic sine.
    fn sinh(&self) -> Self {
        (self.exp() - self.negated().exp()) * Self::from_f64(0.5)
    }

    /// The hyperbolic cosine.
    fn cosh(&self) -> Self {
        (Self::one() + self.sinh().sqr()).sqrt()
    }

    /// The hyperbolic tangent.
    fn tanh(&self) -> Self {
        Self::one() - Self::from_f64(2.0).over(&(self.exp().sqr() + Self::one()))
    }

    /// The inverse hyperbolic sine.
    fn asinh(&self) -> Self {
        let of_nonnegative = |x: &Self| {
            let x = x.intersect(&Self::nonnegative());
            ((x.sqr() + Self::one()).sqrt() + x).ln()
        };
        of_nonnegative(self).hull(&-of_nonnegative(&self.negated()))
    }

    /// The inverse hyperbolic cosine, defined from 1 up.
    fn acosh(&self) -> Self {
        let x = self.intersect(&(Self::one() + Self::nonnegative()));
        ((x.sqr() - Self::one()).sqrt() + x).ln().intersect(&Self::nonnegative())
    }

    /// The inverse hyperbolic tangent, defined on (-1, 1).
    fn atanh(&self) -> Self {
        let below_one = Self::one() - self.intersect(&unit());
        (Self::from_f64(2.0).over(&below_one) - Self::one()).ln() * Self::from_f64(0.5)
    }

    /// The angle in (-π, π] of the point `(x, self)`, undefined at the origin.
    fn atan2(&self, x: &Self) -> Self {
        if reaches_above_zero(x) && !reaches_above_zero(&x.negated()) {
            return self.over(x).atan();
        }
        let above_axis = |y: Self| {
            let y = y.intersect(&Self::nonnegative());
            (half_pi::<Self>() - x.over(&y).atan()).intersect(&Self::nonnegative())
        };
        let mut angles = above_axis(self.clone()).hull(&-above_axis(self.negated()));
        if self.contains_zero() && reaches_above_zero(x) {
            angles = angles.hull(&Self::zero());
        }
        if self.contains_zero() && reaches_above_zero(&x.negated()) {
            angles = angles.hull(&Self::pi());
        }
        angles
    }

    /// A real power, defined for a positive base, and for a base of zero if the exponent is
    /// positive.
    fn pow(&self, exponent: &Self) -> Self {
        let of_positive = exponent.times(&self.ln()).exp();
        if self.contains_zero() && reaches_above_zero(exponent) {
            of_positive.hull(&Self::zero())
        } else {
            of_positive
        }
    }

    /// The error function.
    fn erf(&self) -> Self {
        erf::erf(self)
    }

    /// The complementary error function, `1 - erf`.
    fn erfc(&self) -> Self {
        erf::erfc(self)
    }

    /// The gamma function, undefined at 0, -1, -2, ….
    fn gamma(&self) -> Self {
        gamma::gamma(self, gamma::gamma_at)
    }

    /// The principal branch of Lambert's W, defined from `-1/e` up.
    fn lambertw(&self) -> Self {
        lambert::lambertw(self)
    }

    /// The Bessel function of the first kind.
    fn besselj(&self, order: i32) -> Self {
        bessel::bessel(Kind::J, order, self, bessel::low_order_at)
    }

    /// The Bessel function of the second kind, defined above zero.
    fn bessely(&self, order: i32) -> Self {
        bessel::bessel(Kind::Y, order, self, bessel::low_order_at)
    }

    /// The hull of the points of `x` whose sine lies in `self`.
    fn sin_rev(&self, x: &Self) -> Self {
        reverse::sin(self, x)
    }

    /// The hull of the points of `x` whose cosine lies in `self`.
    fn cos_rev(&self, x: &Self) -> Self {
        reverse::cos(self, x)
    }

    /// The hull of the points of `x` whose tangent lies in `self`.
    fn tan_rev(&self, x: &Self) -> Self {
        reverse::tan(self, x)
    }

    /// The hull of the points of `x` whose hyperbolic cosine lies in `self`.
    fn cosh_rev(&self, x: &Self) -> Self {
        self.acosh().abs_rev(x)
    }

    /// The hull of the points of `base` that some point of `exponent` raises into `self`.
    fn pow_rev_base(&self, exponent: &Self, base: &Self) -> Self {
        reverse::pow_base(self, exponent, base)
    }

    /// The hull of the points of `exponent` that raise some point of `base` into `self`.
    fn pow_rev_exponent(&self, base: &Self, exponent: &Self) -> Self {
        reverse::pow_exponent(self, base, exponent)
    }

    /// The hull, as `(y, x)`, of the points of the box whose angle lies in `self`.
    fn atan2_rev(&self, y: &Self, x: &Self) -> (Self, Self) {
        reverse::atan2(self, y, x)
    }
}

#[inline]
pub(super) fn half_pi<I: Elementary>() -> I {
    I::pi() * I::from_f64(0.5)
}

/// `[-1, 1]`.
#[inline]
pub(super) fn unit<I: Interval>() -> I {
    I::from_f64s(-1.0, 1.0)
}

#[inline]
pub(super) fn reaches_above_zero<I: Interval>(x: &I) -> bool {
    !x.is_empty() && x.hi() > I::zero().hi()
}

/// The image of a bounded `x` under a function that is monotonic on it.
fn between_ends<I: Interval>(x: &I, function: impl Fn(&I) -> I) -> I {
    function(&x.lower()).hull(&function(&x.upper()))
}
