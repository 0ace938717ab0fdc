//! The laws of the elementary functions and their reverses.

use super::reading::{at, is_nothing, keeps, reaches};
use super::series::{Bracket, FixedPoint};
use super::strategy::Pick;
use super::{Operand, Verdict};
use crate::function::operation::{Arithmetic, Binary, Unary};
use crate::interval::Elementary;

type Forward<I> = fn(&I) -> I;
type Reverse<I> = fn(&I, &I) -> I;

fn agrees<I: Elementary>(name: &str, result: &I, [least, most]: &Bracket) -> Verdict {
    reaches(name, result, least, most)
}

pub(super) fn pi<I: Elementary>(series: &FixedPoint) -> Verdict {
    agrees("pi", &I::pi(), &series.pi())
}

/// These are slow to judge, so they get fewer operands.
fn special_functions(order: i32) -> [(&'static str, Unary); 6] {
    [
        ("erf", Unary::Erf),
        ("erfc", Unary::Erfc),
        ("gamma", Unary::Gamma),
        ("lambertw", Unary::LambertW),
        ("besselj", Unary::BesselJ(order)),
        ("bessely", Unary::BesselY(order)),
    ]
}

pub(super) fn special<I: Elementary>(series: &FixedPoint, x: &Operand<I>, order: i32) -> Verdict {
    unary(series, x, &special_functions(order))
}

fn unary<I: Elementary>(series: &FixedPoint, x: &Operand<I>, named: &[(&str, Unary)]) -> Verdict {
    let arithmetic = Arithmetic::elementary();
    // Each value is judged before any reverse, which is made of other operations' values.
    let mut defined = Vec::new();
    for &(name, operation) in named {
        let result = arithmetic.unary(operation, &x.interval);
        if x.interval.is_empty() {
            is_nothing(name, &result)?;
        }
        for p in x.points.iter().filter(|p| FixedPoint::serves(p.roughly)) {
            let Some(value) = series.unary(operation, &p.exact) else { continue };
            let at_point = arithmetic.unary(operation, &p.enclosure);
            agrees(name, &result, &value).map_err(at(&x.interval, p))?;
            agrees(name, &at_point, &value).map_err(at(&p.enclosure, p))?;
            defined.push((name, operation, p, at_point));
        }
    }
    reverses(x)?;
    defined.into_iter().try_for_each(|(name, operation, p, at_point)| {
        let kept = arithmetic.unary_rev(operation, &at_point, &x.interval);
        keeps(&format!("{name}_rev"), &kept, &x.interval, &p.exact)
    })
}

pub(super) fn laws<I: Elementary>(series: &FixedPoint, x: &Operand<I>, y: &Operand<I>) -> Verdict {
    let (arithmetic, mut named) = (Arithmetic::elementary(), Unary::NAMED.to_vec());
    named.retain(|entry| !special_functions(0).contains(entry));
    unary(series, x, &named)?;
    for &(name, operation) in Binary::NAMED {
        if x.interval.is_empty() || y.interval.is_empty() {
            is_nothing(name, &arithmetic.binary(operation, &x.interval, &y.interval))?;
        }
    }
    x.points
        .iter()
        .try_for_each(|p| y.points.iter().try_for_each(|q| binary(series, (x, p), (y, q))))
}

/// The reverses that a type may override.
fn reverses<I: Elementary>(operand: &Operand<I>) -> Verdict {
    let x = &operand.interval;
    let functions: [(&str, Forward<I>, Reverse<I>); 4] = [
        ("sin_rev", I::sin, I::sin_rev),
        ("cos_rev", I::cos, I::cos_rev),
        ("tan_rev", I::tan, I::tan_rev),
        ("cosh_rev", I::cosh, I::cosh_rev),
    ];
    for (name, forward, reverse) in functions {
        let of_all = reverse(&forward(x), x);
        for p in &operand.points {
            keeps(name, &reverse(&forward(&p.enclosure), x), x, &p.exact)?;
            keeps(name, &of_all, x, &p.exact)?;
        }
    }
    Ok(())
}

fn binary<I: Elementary>(
    series: &FixedPoint,
    (first, p): (&Operand<I>, &Pick<I>),
    (second, q): (&Operand<I>, &Pick<I>),
) -> Verdict {
    let (x, y) = (&first.interval, &second.interval);
    let (power, angle) = (p.enclosure.pow(&q.enclosure), p.enclosure.atan2(&q.enclosure));
    let (arithmetic, mut defined) = (Arithmetic::elementary(), Vec::new());
    let is_served = FixedPoint::serves(p.roughly) && FixedPoint::serves(q.roughly);
    for &(name, operation) in Binary::NAMED.iter().filter(|_| is_served) {
        let Some(value) = series.binary(operation, &p.exact, &q.exact) else { continue };
        let at_point = arithmetic.binary(operation, &p.enclosure, &q.enclosure);
        agrees(name, &arithmetic.binary(operation, x, y), &value).map_err(at(&(x, y), &(p, q)))?;
        agrees(name, &at_point, &value).map_err(at(&(&p.enclosure, &q.enclosure), &(p, q)))?;
        defined.push((name, operation, at_point));
    }
    let signs = (p.exact.signum(), q.exact.signum());
    if signs.0 > 0.0 || signs == (0.0, 1.0) {
        keeps("pow_rev_base", &power.pow_rev_base(y, x), x, &p.exact)?;
        keeps("pow_rev_exponent", &power.pow_rev_exponent(x, y), y, &q.exact)?;
    }
    if signs != (0.0, 0.0) {
        let kept = angle.atan2_rev(x, y);
        keeps("atan2_rev", &kept.0, x, &p.exact)?;
        keeps("atan2_rev", &kept.1, y, &q.exact)?;
    }
    for (name, operation, at_point) in defined {
        let (name, kept) =
            (format!("{name}_rev"), arithmetic.binary_rev(operation, &at_point, x, y));
        keeps(&name, &kept.0, x, &p.exact)?;
        keeps(&name, &kept.1, y, &q.exact)?;
    }
    Ok(())
}
