//! The affine form `w = p₀·u + p₁·v + e` of one operation, with `e` in a known interval.

use crate::function::tape::{Code, Op, Slot};
use crate::function::{Binary, Regularity, Unary};
use crate::interval::Interval;

/// The `p` and `e` of an operation.
pub(super) type Affine<I> = ([I; 2], I);

/// `image` encloses the operation on the `ranges` of its operands, and `range` at the solutions.
pub(super) fn affine<I: Interval>(
    code: &Code<I>,
    op: Op,
    ranges: &[I],
    [image, range]: [&I; 2],
) -> Option<Affine<I>> {
    let at = |slot: Slot| &ranges[slot as usize];
    // uv = d·u + c·v + (u - c)·(v - d) - cd
    let product = |u: &I, v: &I| {
        let (c, d) = (u.mid(), v.mid());
        let error = u.minus(&c) * v.minus(&d) - c.times(&d);
        ([d, c], error)
    };
    match op {
        Op::Mul(u, v) => Some(product(at(u), at(v))),
        Op::Sqr(u) => {
            let c = at(u).mid();
            Some(([c.plus(&c), I::zero()], at(u).minus(&c).sqr() - c.sqr()))
        }
        // The form of `u = w·v`, solved for `w`.
        Op::Binary(Binary::Div, _, v) => {
            let ([d, c], error) = product(range, at(v));
            (!d.contains_zero()).then(|| ([I::one().over(&d), -c.over(&d)], -error.over(&d)))
        }
        Op::Unary(operation, u) => affine_unary(code, operation, at(u), image),
        // The mean value theorem.
        Op::Binary(operation, u, v)
            if operation.regularity(at(u), at(v), image) >= Regularity::Continuous =>
        {
            let (sides, centers) = ([at(u), at(v)], [at(u).mid(), at(v).mid()]);
            let partials = code.arithmetic.partials(operation, at(u), at(v), image);
            let slopes = partials.each_ref().map(I::mid);
            let rest = |k: usize| {
                partials[k].minus(&slopes[k]) * sides[k].minus(&centers[k])
                    - slopes[k].times(&centers[k])
            };
            let error =
                code.arithmetic.binary(operation, &centers[0], &centers[1]) + rest(0) + rest(1);
            Some((slopes, error))
        }
        _ => None,
    }
}

fn affine_unary<I: Interval>(code: &Code<I>, operation: Unary, u: &I, w: &I) -> Option<Affine<I>> {
    let regularity = operation.regularity(u, w);
    if regularity < Regularity::Continuous || !u.is_bounded() || u.is_point() {
        return None;
    }
    let arithmetic = &code.arithmetic;
    let g = |x: &I| arithmetic.unary(operation, x);
    let (lo, hi) = (u.lower(), u.upper());
    let (at_lo, at_hi) = (g(&lo), g(&hi));
    let secant = at_hi.minus(&at_lo).over(&hi.minus(&lo)).mid();
    let ends = (at_lo - secant.times(&lo)).hull(&(at_hi - secant.times(&hi)));
    let t = tangent_point(operation, u, secant.mid_f64());
    let (at_t, offset) = (g(&t), u.minus(&t));
    let tangent = at_t.minus(&secant.times(&t))
        + (arithmetic.derivative(operation, &t, &at_t) - secant.clone()).times(&offset);
    let (below_chord, above_tangent) = match operation.curvature::<I>() {
        // A convex function lies below its chord and above its tangents.
        Some(side) => (side.clone(), side),
        // By g''(ξ)·(u - lo)·(hi - u) / 2, and by g''(ξ)·(u - t)² / 2.
        _ if regularity == Regularity::Smooth => {
            let second = arithmetic.second_derivative(
                operation,
                u,
                w,
                &arithmetic.derivative(operation, u, w),
            );
            let sag = I::zero().hull(&(hi.minus(&lo).sqr() * I::from_f64(0.125)));
            (second.times(&sag), second * offset.sqr() * I::from_f64(0.5))
        }
        _ => return None,
    };
    Some(([secant, I::zero()], (ends - below_chord).intersect(&(tangent + above_tangent))))
}

/// A point of `u`, near where the derivative is `slope` if that is simple to find.
fn tangent_point<I: Interval>(operation: Unary, u: &I, slope: f64) -> I {
    let point = I::from_f64(operation.tangent_at(u, slope));
    if point.is_point() && point.is_interior(u) { point } else { u.mid() }
}
