//! The laws of arithmetic: a result holds the exact result for every choice of points.

use super::exact::Fraction;
use super::reading::{at, holds, is_nothing, keeps, reaches};
use super::strategy::bits;
use super::{Operand, Verdict, require};
use crate::interval::{Decimal, Interval};

/// An operation's name, its result, and its exact value at points where it has one.
type UnaryLaw<'a, I> = (&'a str, I, &'a dyn Fn(&Fraction) -> Option<Fraction>);
type BinaryLaw<'a, I> = (&'a str, I, &'a dyn Fn(&Fraction, &Fraction) -> Option<Fraction>);

pub(super) fn decimal<I: Interval>(decimal: &Decimal) -> Verdict {
    holds("from_decimal", &I::from_decimal(decimal), &Fraction::of_decimal(decimal))
}

pub(super) fn laws<I: Interval>(x: &Operand<I>, y: &Operand<I>, exponent: i32) -> Verdict {
    binary(x, y)?;
    unary(x, exponent)?;
    roots(x, exponent.unsigned_abs().max(1))?;
    reverses(x, y, exponent)
}

fn unary<I: Interval>(operand: &Operand<I>, exponent: i32) -> Verdict {
    let x = &operand.interval;
    let laws: [UnaryLaw<I>; 8] = [
        ("neg", -x.clone(), &|p| Some(-p)),
        ("negated", x.negated(), &|p| Some(-p)),
        ("abs", x.abs(), &|p| Some(p.abs())),
        ("sqr", x.sqr(), &|p| Some(p * p)),
        ("powi", x.powi(exponent), &|p| {
            (exponent >= 0 || p.signum() != 0.0).then(|| p.powi(exponent))
        }),
        ("sign", x.sign(), &|p| Some(Fraction::of(p.signum()))),
        ("floor", x.floor(), &|p| Some(p.floor())),
        ("ceil", x.ceil(), &|p| Some(-&(-p).floor())),
    ];
    for (name, result, exact) in laws {
        if x.is_empty() {
            is_nothing(name, &result)?;
        }
        for (value, p) in operand.points.iter().filter_map(|p| Some((exact(&p.exact)?, p))) {
            holds(name, &result, &value).map_err(at(x, p))?;
        }
    }
    Ok(())
}

fn binary<I: Interval>(first: &Operand<I>, second: &Operand<I>) -> Verdict {
    let (x, y) = (&first.interval, &second.interval);
    let quotient = |p: &Fraction, q: &Fraction| (q.signum() != 0.0).then(|| p / q);
    let divided = (!y.contains_zero()).then(|| ("/", x.clone() / y.clone(), &quotient as _));
    let laws: [BinaryLaw<I>; 9] = [
        ("+", x.clone() + y.clone(), &|p, q| Some(p + q)),
        ("-", x.clone() - y.clone(), &|p, q| Some(p - q)),
        ("*", x.clone() * y.clone(), &|p, q| Some(p * q)),
        ("plus", x.plus(y), &|p, q| Some(p + q)),
        ("minus", x.minus(y), &|p, q| Some(p - q)),
        ("times", x.times(y), &|p, q| Some(p * q)),
        ("over", x.over(y), &quotient),
        ("min", x.min(y), &|p, q| Some(p.min(q).clone())),
        ("max", x.max(y), &|p, q| Some(p.max(q).clone())),
    ];
    for (name, result, exact) in laws.into_iter().chain(divided) {
        if x.is_empty() || y.is_empty() {
            is_nothing(name, &result)?;
        }
        let pairs = first.points.iter().flat_map(|p| second.points.iter().map(move |q| (p, q)));
        let values: Vec<_> =
            pairs.filter_map(|(p, q)| Some((exact(&p.exact, &q.exact)?, (p, q)))).collect();
        let extremes = [values.iter().min_by_key(|it| &it.0), values.iter().max_by_key(|it| &it.0)];
        for (value, points) in extremes.into_iter().flatten() {
            holds(name, &result, value).map_err(at(&(x, y), points))?;
        }
    }
    Ok(())
}

fn roots<I: Interval>(x: &Operand<I>, degree: u32) -> Verdict {
    let result = x.interval.root(degree);
    if x.interval.is_empty() {
        is_nothing("root", &result)?;
    }
    x.points.iter().filter(|p| p.exact.signum() >= 0.0).try_for_each(|p| {
        let [least, most] = p.exact.root(degree, bits::<I>() + 64);
        reaches("root", &result, &least, &most).map_err(at(&(&x.interval, degree), p))
    })
}

/// Each reverse is asked about the image of one point, which is the hardest question, and about
/// the image of the whole operand.
fn reverses<I: Interval>(first: &Operand<I>, second: &Operand<I>, exponent: i32) -> Verdict {
    let (x, y) = (&first.interval, &second.interval);
    for (index, p) in first.points.iter().enumerate() {
        for source in [&p.enclosure, x] {
            keeps("abs_rev", &source.abs().abs_rev(x), x, &p.exact)?;
            if exponent >= 0 || p.exact.signum() != 0.0 {
                keeps("powi_rev", &source.powi(exponent).powi_rev(exponent, x), x, &p.exact)?;
            }
            let Some(q) = second.points.iter().cycle().nth(index) else { continue };
            let product = source.times(&q.enclosure);
            keeps("mul_rev", &product.mul_rev(y, x), x, &p.exact)?;
            let [lower, upper] = product.div_pieces(y);
            holds("div_pieces", &lower, &p.exact)
                .or_else(|_| holds("div_pieces", &upper, &p.exact))?;
            let ascending = upper.is_empty() || (!lower.is_empty() && lower.hi() <= upper.lo());
            require(ascending, || {
                format!("`div_pieces` gave {lower:?} before {upper:?}, but must ascend")
            })?;
        }
    }
    Ok(())
}
