//! The laws of the elementary functions and their reverses.

use super::reading::{is_nothing, keeps, reaches};
use super::series::{Bracket, Series};
use super::strategy::Point;
use super::{Operand, Verdict};
use crate::interval::Elementary;

type Forward<I> = fn(&I) -> I;
type Reverse<I> = fn(&I, &I) -> I;

fn agrees<I: Elementary>(name: &str, result: &I, value: Option<&Bracket>) -> Verdict {
    value.map_or(Ok(()), |[least, most]| reaches(name, result, least, most))
}

pub(super) fn pi<I: Elementary>(series: &Series) -> Verdict {
    agrees("pi", &I::pi(), Some(&series.pi()))
}

pub(super) fn laws<I: Elementary>(series: &Series, x: &Operand<I>, y: &Operand<I>) -> Verdict {
    unary(series, x)?;
    reverses(x)?;
    if x.interval.is_empty() || y.interval.is_empty() {
        is_nothing("pow", &x.interval.pow(&y.interval))?;
        is_nothing("atan2", &x.interval.atan2(&y.interval))?;
    }
    x.points
        .iter()
        .try_for_each(|p| y.points.iter().try_for_each(|q| binary(series, (x, p), (y, q))))
}

fn unary<I: Elementary>(series: &Series, x: &Operand<I>) -> Verdict {
    let functions: [(&str, Forward<I>); 15] = [
        ("sqrt", I::sqrt),
        ("exp", I::exp),
        ("ln", I::ln),
        ("sin", I::sin),
        ("atan", I::atan),
        ("cos", I::cos),
        ("tan", I::tan),
        ("asin", I::asin),
        ("acos", I::acos),
        ("sinh", I::sinh),
        ("cosh", I::cosh),
        ("tanh", I::tanh),
        ("asinh", I::asinh),
        ("acosh", I::acosh),
        ("atanh", I::atanh),
    ];
    for (name, function) in functions {
        let result = function(&x.interval);
        if x.interval.is_empty() {
            is_nothing(name, &result)?;
        }
        for p in x.points.iter().filter(|p| Series::serves(p.roughly)) {
            let value = series.unary(name, &p.exact);
            agrees(name, &result, value.as_ref())?;
            agrees(name, &function(&p.enclosure), value.as_ref())?;
        }
    }
    Ok(())
}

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
    series: &Series,
    (first, p): (&Operand<I>, &Point<I>),
    (second, q): (&Operand<I>, &Point<I>),
) -> Verdict {
    let (x, y) = (&first.interval, &second.interval);
    let (power, angle) = (p.enclosure.pow(&q.enclosure), p.enclosure.atan2(&q.enclosure));
    if Series::serves(p.roughly) && Series::serves(q.roughly) {
        let value = series.pow(&p.exact, &q.exact);
        agrees("pow", &x.pow(y), value.as_ref())?;
        agrees("pow", &power, value.as_ref())?;
        let value = series.atan2(&p.exact, &q.exact);
        agrees("atan2", &x.atan2(y), value.as_ref())?;
        agrees("atan2", &angle, value.as_ref())?;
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
    Ok(())
}
