//! The functions of two numbers.

use super::formula::{Calculus, Formula};
use super::{Arithmetic, Unary, number, or_entire};
use crate::function::taylor::{Expander, TaylorModel};
use crate::function::traits::Regularity::{self, Continuous, Defined, Partial};
use crate::interval::{Elementary, Interval};
use Binary::*;

/// As the table of [`unary`](super::unary). Only `value` is required.
///
/// | field | where it differs |
/// |---|---|
/// | `reverse`, `derivative` | a pair, for `u` and for `v` |
/// | `second` | three derivatives: twice by `u`, by both, and twice by `v` |
/// | `series` | the Taylor model, from the [`Expander`] `s` and the models `u` and `v` |
macro_rules! table {
    (
        |$math:ident, $u:ident, $v:ident, $w:ident, $s:ident|
        $($entry:ident: $trait:ident {
            $($(#[$doc:meta])* name: $name:ident,)?
            $(domain: $domain:expr,)?
            $(breaks: $breaks:expr,)?
            value: $value:expr,
            $(reverse: $reverse:expr,)?
            $(derivative: $derivative:expr,)?
            $(kink: $kink:expr,)?
            $(second: $second:expr,)?
            $(series: $series:expr,)?
        })+
    ) => {
        /// A function of two numbers. Saved reports hold a hash of the names of the variants.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Binary {
            $($entry,)+
        }

        macro_rules! binary_methods {
            () => {$($(
                $(#[$doc])*
                fn $name(self, other: Self) -> Self {
                    <Self as Record>::record_binary(Binary::$entry, self, other)
                }
            )?)+};
        }
        pub(in crate::function) use binary_methods;

        #[allow(unused_variables)]
        impl Binary {
            pub(crate) const NAMED: &[(&str, Self)] = &[$($((stringify!($name), $entry),)?)+];

            pub(crate) fn is_elementary(self) -> bool {
                match self { $($entry => by_trait!($trait, false, true),)+ }
            }

            /// Whether being defined may narrow its operands. A pole narrows nothing.
            pub(crate) fn has_domain(self) -> bool {
                match self { $($entry => first!($(first!(true, $domain),)? false),)+ }
            }

            pub(crate) fn regularity<I: Interval>(self, $u: &I, $v: &I, $w: &I) -> Regularity {
                match self {
                    _ if $w.is_empty() => Partial,
                    $($entry => Regularity::Smooth $(.min($domain))? $(.min($breaks))?,)+
                }
            }

            pub(super) fn elementary<I: Elementary>(self, $u: &I, $v: &I) -> I {
                match self { $($entry => by_trait!($trait, I::entire(), $value),)+ }
            }

            pub(super) fn elementary_rev<I: Elementary>(self, $w: &I, $u: &I, $v: &I) -> (I, I) {
                let all = || (I::entire(), I::entire());
                match self { $($entry => first!($(by_trait!($trait, all(), $reverse),)? all()),)+ }
            }

            #[inline]
            pub(crate) fn partials<C: Calculus>(
                self,
                calculus: &C,
                [u, v, w]: [&C::Number; 3],
            ) -> Option<[C::Number; 2]> {
                let of = |x: &C::Number| Formula(calculus, x.clone());
                let ($u, $v, $w) = (of(u), of(v), of(w));
                let [by_u, by_v] = match self { $($entry => first!($($derivative,)? return None),)+ };
                Some([by_u.1, by_v.1])
            }

            fn kink<I: Interval>(self) -> Option<I> {
                match self { $($entry => first!($(Some($kink),)? None),)+ }
            }

            /// `None` once the budget is spent.
            pub(in crate::function) fn taylor_model<I: Interval>(
                self,
                $s: &mut Expander<I>,
                [$u, $v]: [&TaylorModel<I>; 2],
                $w: &I,
            ) -> Option<TaylorModel<I>> {
                Some(match self { $($entry => first!($($series,)? TaylorModel::of_range($w)),)+ })
            }
        }

        impl<I: Interval> Arithmetic<I> {
            pub(crate) fn binary(&self, operation: Binary, $u: &I, $v: &I) -> I {
                match operation {
                    $($entry => by_trait!($trait, $value, (self.binary)(operation, $u, $v)),)+
                }
            }

            /// Encloses the points of the box `(u, v)` that `operation` maps into `w`.
            pub(crate) fn binary_rev(&self, operation: Binary, $w: &I, $u: &I, $v: &I) -> (I, I) {
                let elementary = || (self.binary_rev)(operation, $w, $u, $v);
                let all = || (I::entire(), I::entire());
                let (first, second) = match operation {
                    $($entry => first!($(by_trait!($trait, $reverse, elementary()),)? all()),)+
                };
                (first.intersect($u), second.intersect($v))
            }

            /// The second partial derivatives over `(u, v)`.
            pub(crate) fn second_partials(
                &self,
                operation: Binary,
                $u: &I,
                $v: &I,
                $w: &I,
            ) -> [I; 3] {
                let $math = self;
                let unknown = || std::array::from_fn(|_| I::entire());
                match operation { $($entry => first!($($second,)? unknown()),)+ }.map(or_entire)
            }
        }
    };
}

table! {
    |math, u, v, w, s|

    // A tape has its own forms of the first three, and of the reverse of the fourth.
    Add: Interval {
        value: u.plus(v),
    }
    Sub: Interval {
        value: u.minus(v),
    }
    Mul: Interval {
        value: u.times(v),
    }
    Div: Interval {
        breaks: Partial.or_smooth(!v.contains_zero()),
        value: u.over(v),
        derivative: [v.integer(1) / &v, (w / &v).apply(Unary::Neg)],
        second: [I::zero(), -I::one().over(&v.sqr()), w.plus(w).over(&v.sqr())],
        series: s.quotient(u, v)?,
    }
    // Where `min` and `max` are smooth, they are one of their operands.
    Min: Interval {
        /// The lesser of the two.
        name: min,
        breaks: Continuous.or_smooth(!u.overlaps(v)),
        value: u.min(v),
        reverse: extreme_rev(w, u, v, w.plus(&I::nonnegative())),
        derivative: [v.step(&u), u.step(&v)],
        kink: I::from_f64s(0.0, 1.0),
        second: [I::zero(), I::zero(), I::zero()],
        series: ordered(u, v).map_or(TaylorModel::of_range(w), |[lesser, _]| lesser.clone()),
    }
    Max: Interval {
        /// The greater of the two.
        name: max,
        breaks: Continuous.or_smooth(!u.overlaps(v)),
        value: u.max(v),
        reverse: extreme_rev(w, u, v, w.minus(&I::nonnegative())),
        derivative: [u.step(&v), v.step(&u)],
        kink: I::from_f64s(0.0, 1.0),
        second: [I::zero(), I::zero(), I::zero()],
        series: ordered(u, v).map_or(TaylorModel::of_range(w), |[_, greater]| greater.clone()),
    }
    Hypot: Interval {
        /// The distance of the point `(self, other)` from the origin.
        name: hypot,
        breaks: Continuous.or_smooth(!u.contains_zero() || !v.contains_zero()),
        value: u.hypot(v),
        reverse: {
            let leg = |x: &I, other: &I| (w.sqr() - other.sqr()).root(2).abs_rev(x);
            (leg(u, v), leg(v, u))
        },
        derivative: [u / &w, v / &w],
        kink: I::from_f64s(-1.0, 1.0),
        second: {
            let (cosine, sine) = (u.over(w), v.over(w));
            [sine.sqr(), -cosine.times(&sine), cosine.sqr()].map(|x| x.over(w))
        },
        series: {
            let (u, v) = (s.algebra.product(u, u)?, s.algebra.product(v, v)?);
            let sum = s.algebra.combination(&[(I::one(), &u), (I::one(), &v)])?;
            s.unary(Unary::Sqrt, &sum)?
        },
    }
    Pow: Elementary {
        /// A real power, of a positive base, or of zero if the exponent is positive.
        name: pow,
        domain: match u.is_subset(&I::nonnegative()) && v.is_positive() {
            true => Continuous.or_smooth(u.is_positive()),
            false => Partial.or_smooth(u.is_positive()),
        },
        value: u.pow(v),
        reverse: (
            w.pow_rev_base(v, u),
            if v.is_point() { v.clone() } else { w.pow_rev_exponent(u, v) },
        ),
        derivative: {
            let (less, log) = (v.with(Sub, &v.integer(1)), u.apply(Unary::Ln));
            [v * &u.with(Pow, &less), w * &log]
        },
        second: {
            let (log, less) = (math.unary(Unary::Ln, u), v.minus(&I::one()));
            [
                v.times(&less) * math.binary(Pow, u, &less.minus(&I::one())),
                math.binary(Pow, u, &less) * (I::one() + v.times(&log)),
                w.times(&log.sqr()),
            ]
        },
        series: if u.range.is_positive() {
            let log = s.unary(Unary::Ln, u)?;
            let exponent = s.algebra.product(v, &log)?;
            s.unary(Unary::Exp, &exponent)?
        } else {
            TaylorModel::of_range(w)
        },
    }
    Atan2: Elementary {
        /// The angle of the point `(other, self)`.
        name: atan2,
        breaks: match u.contains_zero() && v.contains_zero() {
            true => Partial,
            false => Defined.or_smooth(!u.contains_zero() || v.is_positive()),
        },
        value: u.atan2(v),
        reverse: w.atan2_rev(u, v),
        derivative: {
            let squared_radius = u.sqr() + &v.sqr();
            [v / &squared_radius, (u / &squared_radius).apply(Unary::Neg)]
        },
        second: {
            let fourth_power = (u.sqr() + v.sqr()).sqr();
            let pure = u.plus(u).times(v).over(&fourth_power);
            [pure.negated(), (u.sqr() - v.sqr()).over(&fourth_power), pure]
        },
        series: if v.range.is_positive() {
            let tangent = s.quotient(u, v)?;
            s.unary(Unary::Atan, &tangent)?
        } else if !u.range.contains_zero() {
            // Off the horizontal axis, the angle is ±π/2 - atan(v/u), with the sign of u.
            let cotangent = s.quotient(v, u)?;
            let angle = s.unary(Unary::Atan, &cotangent)?;
            let upright = s.arithmetic.pi() * u.range.sign() * number(0.5);
            s.algebra.combination(&[(-I::one(), &angle)])?.shifted(&upright)
        } else {
            TaylorModel::of_range(w)
        },
    }
}

/// An operand of `min` or `max` lies `beyond` the result, and is the result if the other cannot be.
fn extreme_rev<I: Interval>(w: &I, u: &I, v: &I, beyond: I) -> (I, I) {
    let allowed = |other: &I| if other.overlaps(w) { beyond.clone() } else { w.clone() };
    (allowed(v), allowed(u))
}

/// The lesser and the greater, if that is the same everywhere.
fn ordered<'a, I: Interval>(
    u: &'a TaylorModel<I>,
    v: &'a TaylorModel<I>,
) -> Option<[&'a TaylorModel<I>; 2]> {
    (!u.range.overlaps(&v.range)).then(|| if u.range.hi() < v.range.lo() { [u, v] } else { [v, u] })
}

/// What follows from an entry.
impl<I: Interval> Arithmetic<I> {
    /// The partial derivatives over `(u, v)`; at a kink, the hull of those on both sides.
    pub(crate) fn partials(&self, operation: Binary, u: &I, v: &I, w: &I) -> [I; 2] {
        match operation.kink::<I>() {
            Some(kink) if operation.regularity(u, v, w) < Regularity::Smooth => {
                [kink.clone(), kink]
            }
            _ => match operation.partials(self, [u, v, w]) {
                Some([by_u, by_v]) => [or_entire(by_u), or_entire(by_v)],
                None => [I::entire(), I::entire()],
            },
        }
    }

    /// The coefficients of `Δu²`, `Δu·Δv` and `Δv²` in what is left of the change from a centre once
    /// the tangent there is taken away. At the centre, `v` and `w` lie in the second pair.
    pub(crate) fn second_slopes(
        &self,
        operation: Binary,
        [u, v, w]: [&I; 3],
        [center_v, center_w]: [&I; 2],
    ) -> [I; 3] {
        if operation == Div {
            // With q = c/d:  u/v - q = (Δu - q·Δv)/d - Δv·(Δu - q·Δv)/(v·d).
            let inverse = or_entire(I::one().over(&v.times(center_v)));
            return [I::zero(), inverse.negated(), center_w.times(&inverse)];
        }
        let ([uu, uv, vv], half) = (self.second_partials(operation, u, v, w), number(0.5));
        [uu.times(&half), uv, vv.times(&half)]
    }
}
