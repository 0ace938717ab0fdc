//! Where each operation is regular, and its derivatives and slopes there.
//!
//! Throughout, `u` and `v` enclose the operands over a box and `w` the result. The derivatives and
//! slopes hold only where the operation is at least continuous on that box.

pub(crate) use super::arithmetic::{between, choice, select, select_rev};
use super::{Arithmetic, Binary, Regularity, Unary};
use crate::interval::Interval;

fn is_nonnegative<I: Interval>(x: &I) -> bool {
    x.is_subset(&I::nonnegative())
}

/// Smooth inside, continuous up to the edge, and undefined beyond it.
fn within(inside: bool, up_to_the_edge: bool) -> Regularity {
    match (inside, up_to_the_edge) {
        (true, _) => Regularity::Smooth,
        (_, true) => Regularity::Continuous,
        _ => Regularity::Partial,
    }
}

pub(crate) fn jumps_unless(is_smooth: bool) -> Regularity {
    if is_smooth { Regularity::Smooth } else { Regularity::Defined }
}

pub(crate) fn unary_regularity<I: Interval>(operation: Unary, u: &I, w: &I) -> Regularity {
    let unit = || I::from_f64s(-1.0, 1.0);
    match operation {
        _ if w.is_empty() => Regularity::Partial,
        Unary::Abs => within(!u.contains_zero(), true),
        Unary::Sign | Unary::Floor | Unary::Ceil => jumps_unless(w.is_point()),
        Unary::Powi(exponent) => within(exponent >= 0 || !u.contains_zero(), false),
        Unary::Sqrt => within(u.is_positive(), is_nonnegative(u)),
        Unary::Ln => within(u.is_positive(), false),
        Unary::Tan => within(w.is_bounded(), false),
        Unary::Asin | Unary::Acos => within(u.is_interior(&unit()), u.is_subset(&unit())),
        Unary::Acosh => within(u.lo() > I::one().hi(), u.lo() >= I::one().hi()),
        Unary::Atanh => within(u.is_interior(&unit()), false),
        Unary::Neg | Unary::Exp | Unary::Sin | Unary::Cos | Unary::Atan => Regularity::Smooth,
        Unary::Sinh | Unary::Cosh | Unary::Tanh | Unary::Asinh => Regularity::Smooth,
    }
}

pub(crate) fn binary_regularity<I: Interval>(operation: Binary, u: &I, v: &I, w: &I) -> Regularity {
    match operation {
        _ if w.is_empty() => Regularity::Partial,
        Binary::Add | Binary::Sub | Binary::Mul => Regularity::Smooth,
        Binary::Div => within(!v.contains_zero(), false),
        Binary::Min | Binary::Max => within(!u.overlaps(v), true),
        Binary::Pow => within(u.is_positive(), is_nonnegative(u) && v.is_positive()),
        Binary::Atan2 if u.contains_zero() && v.contains_zero() => Regularity::Partial,
        Binary::Atan2 => jumps_unless(!u.contains_zero() || v.is_positive()),
    }
}

/// At the very edge of a domain a formula may be undefined, and then any slope will do.
fn or_entire<I: Interval>(x: I) -> I {
    if x.is_empty() { I::entire() } else { x }
}

fn number<I: Interval>(x: i32) -> I {
    I::from_f64(f64::from(x))
}

/// `u^(exponent - less)`, or the whole line if that exponent is out of range.
fn lower_power<I: Interval>(u: &I, exponent: i32, less: i32) -> I {
    exponent.checked_sub(less).map_or_else(I::entire, |exponent| u.powi(exponent))
}

impl<I: Interval> Arithmetic<I> {
    /// The derivatives over `u`; at a kink, the hull of those on both sides.
    pub(crate) fn derivative(&self, operation: Unary, u: &I, w: &I) -> I {
        let one = I::one;
        let inverse = |x: I| one().over(&x);
        let inverse_root = |x: I| inverse(self.unary(Unary::Sqrt, &x));
        or_entire(match operation {
            Unary::Neg => -one(),
            Unary::Abs if u.contains_zero() => I::from_f64s(-1.0, 1.0),
            Unary::Abs => u.sign(),
            Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Powi(0) => I::zero(),
            Unary::Powi(exponent) => number::<I>(exponent) * lower_power(u, exponent, 1),
            Unary::Sqrt => inverse(w.plus(w)),
            Unary::Exp => w.clone(),
            Unary::Ln => one().over(u),
            Unary::Sin => self.unary(Unary::Cos, u),
            Unary::Cos => -self.unary(Unary::Sin, u),
            Unary::Tan => one() + w.sqr(),
            Unary::Asin => inverse_root(one() - u.sqr()),
            Unary::Acos => -inverse_root(one() - u.sqr()),
            Unary::Atan => inverse(one() + u.sqr()),
            Unary::Sinh => self.unary(Unary::Cosh, u),
            Unary::Cosh => self.unary(Unary::Sinh, u),
            Unary::Tanh => inverse(self.unary(Unary::Cosh, u).sqr()),
            Unary::Asinh => inverse_root(u.sqr() + one()),
            Unary::Acosh => inverse_root(u.sqr() - one()),
            Unary::Atanh => inverse(one() - u.sqr()),
        })
    }

    /// The second derivatives over `u`, where the operation is smooth and `d` encloses the first.
    pub(crate) fn second_derivative(&self, operation: Unary, u: &I, w: &I, d: &I) -> I {
        let two = || number::<I>(2);
        or_entire(match operation {
            Unary::Neg | Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil => I::zero(),
            Unary::Powi(0 | 1) => I::zero(),
            Unary::Powi(exponent) => {
                let factor = number::<I>(exponent);
                factor.times(&factor.minus(&I::one())) * lower_power(u, exponent, 2)
            }
            Unary::Sqrt => -two() * d.powi(3),
            Unary::Exp | Unary::Sinh | Unary::Cosh => w.clone(),
            Unary::Ln => -d.sqr(),
            Unary::Sin | Unary::Cos => w.negated(),
            Unary::Tan => two() * w.times(d),
            Unary::Asin | Unary::Acos => u.times(&d.powi(3)),
            Unary::Atan => -two() * u.times(&d.sqr()),
            Unary::Tanh => -two() * w.times(d),
            Unary::Asinh | Unary::Acosh => -u.times(&d.powi(3)),
            Unary::Atanh => two() * u.times(&d.sqr()),
        })
    }

    /// Encloses `(g(a) - g(c)) / (a - c)` for `a` in `u` and `c` in `center`, a part of `u` on which
    /// `g` lies in `at_center`.
    pub(crate) fn slope(
        &self,
        operation: Unary,
        [u, w]: [&I; 2],
        [center, at_center]: [&I; 2],
    ) -> I {
        let derivative = self.derivative(operation, u, w);
        let slope = match operation {
            Unary::Sqrt => I::one().over(&w.plus(at_center)),
            Unary::Powi(-1) => -w.times(at_center),
            // The sum of `aⁱ·cⁿ⁻¹⁻ⁱ`, by Horner's rule.
            Unary::Powi(exponent @ 2..=8) => {
                let (mut sum, mut power) = (I::one(), I::one());
                for _ in 1..exponent {
                    power = power.times(center);
                    sum = sum.times(u).plus(&power);
                }
                sum
            }
            _ if unary_regularity(operation, u, w) < Regularity::Smooth => return derivative,
            // Taylor's theorem: g'(c) + g''(ξ)·(a - c) / 2.
            _ => {
                let bend = self.second_derivative(operation, u, w, &derivative) * I::from_f64(0.5);
                self.derivative(operation, center, at_center) + bend * u.minus(center)
            }
        };
        or_entire(slope).intersect(&derivative)
    }

    /// The partial derivatives over `(u, v)`; at a kink, the hull of those on both sides.
    pub(crate) fn partials(&self, operation: Binary, u: &I, v: &I, w: &I) -> [I; 2] {
        let extreme = |is_first: bool| match (u.overlaps(v), is_first) {
            (true, _) => [I::from_f64s(0.0, 1.0), I::from_f64s(0.0, 1.0)],
            (_, true) => [I::one(), I::zero()],
            _ => [I::zero(), I::one()],
        };
        let partials = match operation {
            Binary::Add => [I::one(), I::one()],
            Binary::Sub => [I::one(), -I::one()],
            Binary::Mul => [v.clone(), u.clone()],
            Binary::Div => [I::one().over(v), -w.over(v)],
            Binary::Min => extreme(u.lo() < v.lo()),
            Binary::Max => extreme(u.lo() > v.lo()),
            Binary::Pow => [
                v.times(&self.binary(Binary::Pow, u, &v.minus(&I::one()))),
                w.times(&self.unary(Unary::Ln, u)),
            ],
            Binary::Atan2 => {
                let squared_radius = u.sqr() + v.sqr();
                [v.over(&squared_radius), -u.over(&squared_radius)]
            }
        };
        partials.map(or_entire)
    }
}
