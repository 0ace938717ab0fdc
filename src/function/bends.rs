//! The second derivatives and second-order slopes of each operation, where it is smooth.
//!
//! Throughout, `u` and `v` enclose the operands over a box and `w` the result.

use super::{Arithmetic, Binary, Unary};
use crate::interval::Interval;

/// A formula that is undefined says nothing.
fn or_entire<I: Interval>(x: I) -> I {
    if x.is_empty() { I::entire() } else { x }
}

impl<I: Interval> Arithmetic<I> {
    /// The second derivatives over `u`.
    pub(crate) fn bend(&self, operation: Unary, u: &I, w: &I) -> I {
        self.second_derivative(operation, u, w, &self.derivative(operation, u, w))
    }

    /// The second partial derivatives over `(u, v)`: twice by `u`, by both, and twice by `v`.
    pub(crate) fn second_partials(&self, operation: Binary, u: &I, v: &I, w: &I) -> [I; 3] {
        let partials = match operation {
            // Where `min` and `max` are smooth, they are one of their operands.
            Binary::Add | Binary::Sub | Binary::Min | Binary::Max => {
                [I::zero(), I::zero(), I::zero()]
            }
            Binary::Mul => [I::zero(), I::one(), I::zero()],
            Binary::Div => [I::zero(), -I::one().over(&v.sqr()), w.plus(w).over(&v.sqr())],
            Binary::Pow => {
                let (log, less) = (self.unary(Unary::Ln, u), v.minus(&I::one()));
                [
                    v.times(&less) * self.binary(Binary::Pow, u, &less.minus(&I::one())),
                    self.binary(Binary::Pow, u, &less) * (I::one() + v.times(&log)),
                    w.times(&log.sqr()),
                ]
            }
            Binary::Atan2 => {
                let fourth_power = (u.sqr() + v.sqr()).sqr();
                let pure = u.plus(u).times(v).over(&fourth_power);
                [pure.negated(), (u.sqr() - v.sqr()).over(&fourth_power), pure]
            }
        };
        partials.map(or_entire)
    }

    /// Encloses the `h` with `g(a) = g(c) + g'(c)·(a - c) + h·(a - c)²`, for `a` in `u` and `c` in
    /// `center`, a part of `u` on which `g` lies in `at_center`.
    pub(crate) fn second_slope(
        &self,
        operation: Unary,
        [u, w]: [&I; 2],
        [center, at_center]: [&I; 2],
    ) -> I {
        // Taylor's theorem: h = ∫₀¹ (1 - t)·g''(c + t·(a - c)) dt.
        let (bend, half) = (self.bend(operation, u, w), I::from_f64(0.5));
        let slope = match operation {
            Unary::Sqrt => -half.over(&at_center.times(&w.plus(at_center).sqr())),
            Unary::Powi(-1) => w.times(&at_center.sqr()),
            // The sum of `(i + 1)·cⁱ·aⁿ⁻²⁻ⁱ`, by Horner's rule.
            Unary::Powi(exponent @ 2..=8) => (1..exponent - 1).fold(I::one(), |sum, i| {
                sum.times(u) + I::from_f64(f64::from(i + 1)) * center.powi(i)
            }),
            // The half of the way that is nearer to `c` has 3/8 of the weight, and the rest 1/8.
            _ => {
                let near = u.plus(center).times(&half).intersect(u);
                let near_bend = self.bend(operation, &near, &self.unary(operation, &near));
                near_bend * I::from_f64(0.375) + bend.times(&I::from_f64(0.125))
            }
        };
        or_entire(slope).intersect(&bend.times(&half))
    }

    /// The coefficients of `Δu²`, `Δu·Δv` and `Δv²` in what is left of the change from a centre once
    /// the tangent there is taken away. At the centre, `v` and `w` lie in the second pair.
    pub(crate) fn second_slopes(
        &self,
        operation: Binary,
        [u, v, w]: [&I; 3],
        [center_v, center_w]: [&I; 2],
    ) -> [I; 3] {
        if operation == Binary::Div {
            // With q = c/d:  u/v - q = (Δu - q·Δv)/d - Δv·(Δu - q·Δv)/(v·d).
            let inverse = or_entire(I::one().over(&v.times(center_v)));
            return [I::zero(), inverse.negated(), center_w.times(&inverse)];
        }
        let ([uu, uv, vv], half) = (self.second_partials(operation, u, v, w), I::from_f64(0.5));
        [uu.times(&half), uv, vv.times(&half)]
    }
}
