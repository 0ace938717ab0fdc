//! The laws of intervals as sets. These methods must be exact, since proofs branch on them.

use super::exact::Fraction;
use super::reading::{holds, is_above, is_below, lies_in};
use super::{Operand, Verdict, require};
use crate::interval::Interval;
use crate::interval::traits::{greater, lesser};

const INFINITY: f64 = f64::INFINITY;

fn same<I: Interval>(x: &I, y: &I) -> bool {
    lies_in(x, y) && lies_in(y, x)
}

pub(super) fn constants<I: Interval>() -> Verdict {
    let exact = [
        ("zero", I::zero(), Some((0.0, 0.0))),
        ("one", I::one(), Some((1.0, 1.0))),
        ("entire", I::entire(), Some((-INFINITY, INFINITY))),
        ("nonnegative", I::nonnegative(), Some((0.0, INFINITY))),
        ("from_f64s(-0, 0)", I::from_f64s(-0.0, 0.0), Some((0.0, 0.0))),
        ("from_f64s(0, -0)", I::from_f64s(0.0, -0.0), Some((0.0, 0.0))),
        ("from_f64s(-∞, 0)", I::from_f64s(-INFINITY, 0.0), Some((-INFINITY, 0.0))),
        ("from_f64(NaN)", I::from_f64(f64::NAN), Some((-INFINITY, INFINITY))),
        ("from_f64(∞)", I::from_f64(INFINITY), Some((-INFINITY, INFINITY))),
        ("empty", I::empty(), None),
        ("from_f64s(∞, ∞)", I::from_f64s(INFINITY, INFINITY), None),
        ("from_f64s(-∞, -∞)", I::from_f64s(-INFINITY, -INFINITY), None),
        ("new(∞, ∞)", I::new(I::entire().hi(), I::entire().hi()), None),
        ("new(-∞, -∞)", I::new(I::entire().lo(), I::entire().lo()), None),
    ];
    exact.into_iter().try_for_each(|(name, x, expected)| {
        let bounds = (!x.is_empty()).then(|| x.to_f64s());
        require(bounds == expected, || match expected {
            Some((lo, hi)) => format!("`{name}` gave {x:?}, but must be [{lo}, {hi}]"),
            None => format!("`{name}` gave {x:?}, but must be empty"),
        })
    })
}

pub(super) fn conversion<I: Interval>(a: f64, b: f64) -> Verdict {
    holds("from_f64", &I::from_f64(a), &Fraction::of(a))?;
    let reversed = I::from_f64s(a.next_up(), a);
    require(reversed.is_empty(), || {
        format!("`from_f64s` gave {reversed:?} for reversed bounds, but must be empty")
    })?;
    let x = I::from_f64s(a.min(b), a.max(b));
    [a, b].into_iter().try_for_each(|end| holds("from_f64s", &x, &Fraction::of(end)))
}

pub(super) fn laws<I: Interval>(x: &Operand<I>, y: &Operand<I>) -> Verdict {
    for p in &x.points {
        holds("new, from_f64s, + or *", &x.interval, &p.exact)?;
        for q in y.points.iter().filter(|q| p.exact < q.exact) {
            let ordered = p.enclosure.lo() < q.enclosure.hi();
            require(ordered, || format!("the order of bounds does not put {p:?} below {q:?}"))?;
        }
    }
    let (x, y) = (&x.interval, &y.interval);
    // Random intervals seldom share a bound, which is where `<` and `<=` differ.
    let mut others = vec![y.clone(), x.clone()];
    if !x.is_empty() && !y.is_empty() {
        others.extend([I::new(x.hi(), y.hi()), I::new(x.lo(), y.hi()), I::new(y.lo(), x.hi())]);
    }
    for other in &others {
        predicates(x, other)?;
        operations(x, other)?;
    }
    if x.is_empty() { Ok(()) } else { readings(x) }
}

fn predicates<I: Interval>(x: &I, y: &I) -> Verdict {
    let (zero, line) = (I::zero(), I::entire());
    let (some, both) = (!x.is_empty(), !x.is_empty() && !y.is_empty());
    let answers = [
        ("==", x == y, same(x, y)),
        ("is_zero", x.is_zero(), same(x, &zero)),
        ("is_point", x.is_point(), some && x.lo() == x.hi()),
        ("is_bounded", x.is_bounded(), some && line.lo() < x.lo() && x.hi() < line.hi()),
        ("contains_zero", x.contains_zero(), lies_in(&zero, x)),
        ("is_positive", x.is_positive(), some && x.lo() > zero.lo()),
        ("is_negative", x.is_negative(), some && x.hi() < zero.lo()),
        ("is_subset", x.is_subset(y), lies_in(x, y)),
        ("is_interior", x.is_interior(y), both && y.lo() < x.lo() && x.hi() < y.hi()),
        ("overlaps", x.overlaps(y), both && x.lo() <= y.hi() && y.lo() <= x.hi()),
    ];
    answers.into_iter().try_for_each(|(name, given, right)| {
        require(given == right, || {
            format!("`{name}` gave {given} for {x:?} and {y:?}, but must be {right}")
        })
    })
}

fn operations<I: Interval>(x: &I, y: &I) -> Verdict {
    let (common, hull) = match (x.is_empty(), y.is_empty()) {
        (true, _) => (I::empty(), y.clone()),
        (_, true) => (I::empty(), x.clone()),
        _ => {
            let (lo, hi) = (greater(x.lo(), y.lo()), lesser(x.hi(), y.hi()));
            let common = I::new(lo.clone(), hi.clone());
            let right = if lo <= hi {
                !common.is_empty() && common.lo() == lo && common.hi() == hi
            } else {
                common.is_empty()
            };
            require(right, || {
                format!(
                    "`new` gave {common:?} for {lo:?} and {hi:?}, but must keep bounds that are in order, and else be empty"
                )
            })?;
            (common, I::new(lesser(x.lo(), y.lo()), greater(x.hi(), y.hi())))
        }
    };
    let end = |bound: fn(&I) -> I::Bound| match x.is_empty() {
        true => I::empty(),
        false => I::new(bound(x), bound(x)),
    };
    let results = [
        ("intersect", x.intersect(y), common),
        ("hull", x.hull(y), hull),
        ("lower", x.lower(), end(I::lo)),
        ("upper", x.upper(), end(I::hi)),
        ("negated", -x.negated(), x.clone()),
    ];
    results.into_iter().try_for_each(|(name, given, right)| {
        require(same(&given, &right), || {
            format!("`{name}` gave {given:?} for {x:?} and {y:?}, but must be {right:?}")
        })
    })
}

/// The numbers that are read off a nonempty interval.
fn readings<I: Interval>(x: &I) -> Verdict {
    let (lo, hi) = x.to_f64s();
    let outward = lo <= hi && lies_in(x, &I::from_f64s(lo, hi));
    require(outward, || format!("`to_f64s` gave ({lo:?}, {hi:?}), but must enclose {x:?}"))?;

    let size = x.mag_f64();
    let covers = size >= 0.0 && lies_in(x, &I::from_f64s(-size, size));
    require(covers, || format!("`mag_f64` gave {size:?}, but must bound the size of {x:?}"))?;

    let mid = x.mid();
    let is_a_point = !mid.is_empty() && mid.lo() == mid.hi() && lies_in(&mid, x);
    require(is_a_point, || format!("`mid` gave {mid:?}, but must be a point of {x:?}"))?;

    let (decimals, line) = (x.outer_decimals(), I::entire());
    let [below, above] = decimals.each_ref().map(|bound| bound.as_ref().map(Fraction::of_decimal));
    let outside = below.is_none_or(|below| x.lo() > line.lo() && !is_below::<I>(x.lo(), &below))
        && above.is_none_or(|above| x.hi() < line.hi() && !is_above::<I>(x.hi(), &above));
    require(outside, || format!("`outer_decimals` gave {decimals:?}, but must enclose {x:?}"))
}
