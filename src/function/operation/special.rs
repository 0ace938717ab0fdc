//! The longer fields of the special functions' entries.

use super::formula::{Calculus, Formula};
use super::{Unary, number};
use crate::interval::special::gamma::reciprocal_on_the_left;
use crate::interval::{Elementary, Interval};

/// `2/√π·exp(-u²)`, with `π/4` as `atan 1`.
pub(super) fn bell<'a, C: Calculus>(u: &Formula<'a, C>) -> Formula<'a, C> {
    u.sqr().apply(Unary::Neg).apply(Unary::Exp)
        / &u.integer(1).apply(Unary::Atan).apply(Unary::Sqrt)
}

/// `1/Γ` has no poles, so it can clear a box around one.
pub(super) fn gamma_rev<I: Elementary>(w: &I, u: &I) -> I {
    let may_be_left = !u.is_positive() && reciprocal_on_the_left(u).times(w).overlaps(&I::one());
    let may_be_right = || u.intersect(&I::nonnegative()).gamma().overlaps(w);
    match (may_be_left, u.is_positive() || may_be_right()) {
        (true, true) => I::entire(),
        (true, false) => -I::nonnegative(),
        // On (0, 1], Γ(u) = Γ(u + 1)/u is above 0.88/u.
        (false, true) => number::<I>(0.88).over(&w.abs()).min(&I::one()) + I::nonnegative(),
        (false, false) => I::empty(),
    }
}

/// `w·eʷ` rises from -1 on.
pub(super) fn lambertw_rev<I: Elementary>(w: &I) -> I {
    let w = w.intersect(&(I::nonnegative() - I::one()));
    let at = |end: I| end.times(&end.exp());
    let ends = at(w.lower()).hull(&at(w.upper()));
    if w.is_bounded() { ends } else { ends + I::nonnegative() }
}

/// `(Cₙ₋₁ - Cₙ₊₁)/2`, or a form with one neighbour where the other's order is out of range.
pub(super) fn bessel_derivative<'a, C: Calculus>(
    kind: fn(i32) -> Unary,
    n: i32,
    u: &Formula<'a, C>,
    w: Formula<'a, C>,
) -> Formula<'a, C> {
    match n {
        0 => u.apply(kind(1)).apply(Unary::Neg),
        i32::MAX => u.apply(kind(n - 1)) - &(n * w / u),
        i32::MIN => n * w / u - &u.apply(kind(n + 1)),
        _ => (u.apply(kind(n - 1)) - &u.apply(kind(n + 1))) / &u.integer(2),
    }
}

/// The derivative of order `k`, by that formula `k` times over.
pub(super) fn bessel_derivatives<I: Interval>(
    kind: fn(i32) -> Unary,
    n: i32,
    k: i32,
    value_of: &dyn Fn(Unary) -> I,
) -> I {
    let at = |j: i32| n.checked_add(2 * j - k).map_or_else(I::entire, |n| value_of(kind(n)));
    let mut row: Vec<I> = (0..=k).map(at).collect();
    while row.len() > 1 {
        row = row.windows(2).map(|pair| pair[0].minus(&pair[1]) * number(0.5)).collect();
    }
    row.swap_remove(0)
}
