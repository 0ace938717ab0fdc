//! Random intervals of any type, with points that are known exactly.

use std::f64::consts::FRAC_PI_2;
use std::fmt;

use proptest::collection::{SizeRange, vec};
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::exact::Fraction;
use crate::interval::traits::{greater, lesser};
use crate::interval::{Decimal, Interval};

/// Intervals of every kind: empty, points, narrow, wide, huge and unbounded.
pub fn intervals<I: Interval>() -> impl Strategy<Value = I> {
    operands().prop_map(|operand| operand.interval)
}

/// A nonempty interval, and a narrow enclosure of one of its points that lies within it.
pub fn intervals_with_point<I: Interval>() -> impl Strategy<Value = (I, I)> {
    (nonempty_operands::<I>(), any::<Index>()).prop_map(|(operand, index)| {
        let point = index.get(&operand.points).enclosure.intersect(&operand.interval);
        (operand.interval, point)
    })
}

/// Boxes of the given dimensions, whose sides are not empty and lie within about `[-100, 100]`.
pub fn boxes<I: Interval>(dimensions: impl Into<SizeRange>) -> impl Strategy<Value = Vec<I>> {
    let reach = || prop_oneof![Just(0.0), 0.0..1e-6, 0.0..1.0, 0.0..90.0];
    let side =
        (-10.0..10.0, reach(), reach()).prop_map(|(centre, below, above): (f64, f64, f64)| {
            I::from_f64s(centre - below, centre + above)
        });
    vec(side, dimensions)
}

/// Boxes that lie inside `region`, whose sides must not be empty. A side may be the whole of the
/// region's, share an end with it, or be a point.
///
/// # Panics
///
/// If a side of `region` is empty.
pub fn boxes_inside<I: Interval>(region: &[I]) -> impl Strategy<Value = Vec<I>> + use<I> {
    let side = |(index, whole): (usize, &I)| {
        assert!(!whole.is_empty(), "side {index} of the region is empty");
        let share = || prop_oneof![1 => Just(0.0), 1 => Just(1.0), 6 => 0.0..1.0];
        let narrow = (share(), -60..0).prop_map(|(a, power): (f64, i32)| (a, a + 2f64.powi(power)));
        let shares =
            prop_oneof![4 => (share(), share()), 2 => narrow, 1 => (0.0..1.0).prop_map(|a| (a, a))];
        let whole = whole.clone();
        shares.prop_map(move |(a, b)| part(&whole, a.min(b), a.max(b)))
    };
    region.iter().enumerate().map(side).collect::<Vec<_>>()
}

/// The part of `whole` between two shares of the way along it.
fn part<I: Interval>(whole: &I, from: f64, to: f64) -> I {
    let (lo, hi) = (whole.lower(), whole.upper());
    let at = |share: f64| {
        // Toward an infinite end, the distance from the other grows without bound.
        let reach = |share: f64| I::from_f64(share / (1.0 - share).max(1e-300));
        let guess = match (lo.is_empty(), hi.is_empty()) {
            (false, false) => lo.times(&I::from_f64(1.0 - share)) + hi.times(&I::from_f64(share)),
            (false, true) => lo.plus(&reach(share)),
            (true, false) => hi.minus(&reach(1.0 - share)),
            (true, true) => reach(share) - reach(1.0 - share),
        };
        lesser(greater(guess.mid().lo(), whole.lo()), whole.hi())
    };
    let a = if from <= 0.0 { whole.lo() } else { at(from) };
    let b = if to >= 1.0 { whole.hi() } else { at(to) };
    I::new(lesser(a.clone(), b.clone()), greater(a, b))
}

/// The bits that random bounds have.
pub(super) fn bits<I: Interval>() -> u64 {
    u64::from(I::PRECISION.clamp(2, 4096))
}

/// A number, both exactly and in the type under test.
#[derive(Clone)]
pub(super) struct Pick<I> {
    pub(super) exact: Fraction,
    pub(super) enclosure: I,
    pub(super) roughly: f64,
}

impl<I> fmt::Debug for Pick<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.roughly.fmt(f)
    }
}

impl<I: Interval> Pick<I> {
    fn of(x: f64) -> Self {
        Self { exact: Fraction::of(x), enclosure: I::from_f64s(x, x), roughly: x }
    }

    /// `head`, cut or continued by `tail` to the type's precision. An operand that the type holds
    /// exactly leaves no slack to hide a wrong rounding in.
    fn filling_the_precision(head: f64, tail: &[u32]) -> Self {
        let dropped = 53u64.saturating_sub(bits::<I>());
        let head = f64::from_bits(head.to_bits() >> dropped << dropped);
        let mut point = Self::of(head);
        let mut unit = Self::of(head.signum() * (head.abs() - head.abs().next_down()));
        let mut missing = bits::<I>().saturating_sub(53);
        for &digits in tail {
            let taken = missing.min(32);
            missing -= taken;
            unit = unit.times(0.5f64.powi(taken as i32));
            let term = unit.times((u64::from(digits) >> (32 - taken)) as f64);
            point.exact = &point.exact + &term.exact;
            point.enclosure = point.enclosure + term.enclosure;
        }
        point
    }

    fn times(&self, factor: f64) -> Self {
        Self {
            exact: &self.exact * &Fraction::of(factor),
            enclosure: self.enclosure.clone() * I::from_f64s(factor, factor),
            roughly: self.roughly * factor,
        }
    }
}

/// An interval, and some of its points.
#[derive(Clone)]
pub(super) struct Operand<I> {
    pub(super) interval: I,
    pub(super) points: Vec<Pick<I>>,
}

impl<I: fmt::Debug> fmt::Debug for Operand<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.interval.fmt(f)
    }
}

impl<I: Interval> Operand<I> {
    /// Its points are the ends, and those between them where some operation has an extreme, a pole
    /// or an end of its domain.
    fn spanning(a: Pick<I>, b: Pick<I>, [no_lo, no_hi]: [bool; 2]) -> Self {
        let (a, b) = if a.exact <= b.exact { (a, b) } else { (b, a) };
        let line = I::from_f64s(f64::NEG_INFINITY, f64::INFINITY);
        let lo = if no_lo { line.lo() } else { lesser(a.enclosure.lo(), b.enclosure.lo()) };
        let hi = if no_hi { line.hi() } else { greater(a.enclosure.hi(), b.enclosure.hi()) };
        let quarter_turn = |k: f64| ((a.roughly / FRAC_PI_2).floor() + k) * FRAC_PI_2;
        let far = if no_lo { -1e15 } else { 1e15 };
        let landmarks = [0.0, 1.0, -1.0, quarter_turn(1.0), quarter_turn(2.0), far];
        let inside = |p: &Pick<I>| (no_lo || a.exact < p.exact) && (no_hi || p.exact < b.exact);
        let mut points: Vec<_> =
            landmarks.into_iter().filter(|x| x.is_finite()).map(Pick::of).filter(inside).collect();
        if a.exact != b.exact {
            points.push(b);
        }
        points.push(a);
        Self { interval: I::new(lo, hi), points }
    }
}

pub(super) fn floats() -> impl Strategy<Value = f64> {
    // Dividing by three fills the mantissa, which a uniform draw leaves short near zero.
    prop_oneof![
        4 => (-4..=4).prop_map(|k| f64::from(k) / 2.0),
        4 => (-3.0..3.0).prop_map(|x: f64| x / 3.0),
        4 => -10.0..10.0,
        2 => -800.0..800.0,
        2 => (-1.0..1.0, -50..50).prop_map(|(x, power): (f64, i32)| x * 2f64.powi(power)),
        1 => (-9..=9).prop_map(|k| f64::from(k) * FRAC_PI_2),
        1 => POSITIVE | NEGATIVE | NORMAL | SUBNORMAL,
        1 => select(&[f64::MAX, f64::MIN, 5e-324, -5e-324][..]),
    ]
}

fn nonempty_operands<I: Interval>() -> impl Strategy<Value = Operand<I>> {
    let length = bits::<I>().saturating_sub(53).div_ceil(32) as usize;
    let point = |head: f64, tail: &[u32]| {
        // Small halves stay as they are: operations treat them apart.
        let plain = (2.0 * head).fract() == 0.0 && head.abs() <= 2.0;
        Pick::<I>::filling_the_precision(head, if plain { &[] } else { tail })
    };
    let heads = prop_oneof![
        2 => (floats(), floats()),
        1 => floats().prop_map(|x| (x, x)),
        1 => (floats(), 0.0..4.0).prop_map(|(x, width): (f64, f64)| (x, x + width)),
    ];
    let unbounded = || proptest::bool::weighted(0.08);
    (heads, vec(any::<u32>(), length), [unbounded(), unbounded()]).prop_map(
        move |((a, b), tail, open)| Operand::spanning(point(a, &tail), point(b, &tail), open),
    )
}

pub(super) fn operands<I: Interval>() -> impl Strategy<Value = Operand<I>> {
    let empty = Just(()).prop_map(|()| Operand { interval: I::empty(), points: Vec::new() });
    prop_oneof![1 => empty, 24 => nonempty_operands()]
}

pub(super) fn decimals() -> impl Strategy<Value = Decimal> {
    let digits = prop_oneof![vec(b'0'..=b'9', 0..18), vec(b'0'..=b'9', 18..120)];
    let exponent = prop_oneof![3 => -25..25i64, 1 => -450..350i64];
    (any::<bool>(), digits, exponent).prop_map(|(negative, digits, exponent)| {
        Decimal::from_digits(negative, &String::from_utf8_lossy(&digits), exponent)
    })
}
