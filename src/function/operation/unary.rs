//! The functions of one number.

use super::formula::{Calculus, Formula};
use super::special::{bell, bessel_derivative, bessel_derivatives, gamma_rev, lambertw_rev};
use super::{Arithmetic, number, or_entire};
use crate::function::custom::Handle;
use crate::function::listen::spend;
use crate::function::taylor::series::Series;
use crate::function::traits::Regularity::{self, Continuous, Defined, Partial};
use crate::interval::convert::outward;
use crate::interval::lanes::Vectorised;
use crate::interval::special::{gamma, lambert};
use crate::interval::{Elementary, Interval};
use Parity::{Even, Odd};
use Unary::*;

/// How a function moves on the whole of its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    Rising,
    Falling,
    /// It is even, and rises from zero on.
    Valley,
    Other,
}

/// What becomes of a function's value when its operand is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    Even,
    Odd,
}

/// An entry gives the trait that it needs and these fields, in this order. Only `value` and
/// `derivative` are required. Without `domain` and `breaks` it must be smooth everywhere; any other
/// field that is left out only costs tightness.
///
/// | field | for the function `g` |
/// |---|---|
/// | `name` | in a model, and as a method of `Real` |
/// | `domain` | its regularity on `u`, if it is undefined on a stretch of the line |
/// | `breaks` | its regularity on `u`, if it has kinks, jumps or poles |
/// | `value` | encloses `g(u)` |
/// | `reverse` | encloses the points of `u` that it maps into `w`, which is not empty |
/// | `derivative` | `g'` as a [`Formula`] in `u` and `w` |
/// | `kink` | holds every slope, and stands for the derivative where `g` is not smooth |
/// | `second` | encloses `g''`, where `d` encloses `g'` |
/// | `series` | the next coefficient of the [`Series`] `s` |
/// | `slope`, `second_slope` | a closed form of the method of that name, if there is one |
/// | `trend` | its [`Trend`] |
/// | `parity` | its [`Parity`], if it has one |
/// | `curvature` | the half line that holds `g''`, if `g` is convex or concave but not smooth |
/// | `tangent_at` | a guess at a point of `u` where `g'` is the float `d` |
/// | `vectorised` | its kernel for several intervals at once |
macro_rules! table {
    (
        |$math:ident, $u:ident, $w:ident, $d:ident, $center:ident, $at_center:ident, $s:ident|
        $($entry:ident $(($n:ident: $type:ty))?: $trait:ident {
            $($(#[$doc:meta])* name: $name:ident,)?
            $(domain: $domain:expr,)?
            $(breaks: $breaks:expr,)?
            value: $value:expr,
            $(reverse: $reverse:expr,)?
            derivative: $derivative:expr,
            $(kink: $kink:expr,)?
            $(second: $second:expr,)?
            $(series: $series:expr,)?
            $(slope: $slope:expr,)?
            $(second_slope: $second_slope:expr,)?
            $(trend: $trend:expr,)?
            $(parity: $parity:expr,)?
            $(curvature: $curvature:expr,)?
            $(tangent_at: $tangent_at:expr,)?
            $(vectorised: $vectorised:expr,)?
        })+
    ) => {
        /// A function of one number. Saved reports hold a hash of the names of the variants.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Unary {
            $($entry $(($type))?,)+
        }

        macro_rules! unary_methods {
            () => {$($(
                $(#[$doc])*
                fn $name(self) -> Self {
                    <Self as Record>::record_unary(Unary::$entry, self)
                }
            )?)+};
        }
        pub(in crate::function) use unary_methods;

        #[allow(unused_variables)]
        impl Unary {
            pub(crate) const NAMED: &[(&str, Self)] = &[$($((stringify!($name), $entry),)?)+];

            pub(crate) fn is_elementary(self) -> bool {
                match self { $($entry { .. } => by_trait!($trait, false, true),)+ }
            }

            /// Whether being defined may narrow its operand. A pole narrows nothing.
            pub(crate) fn has_domain(self) -> bool {
                match self { $($entry { .. } => first!($(first!(true, $domain),)? false),)+ }
            }

            pub(crate) fn regularity<I: Interval>(self, $u: &I, $w: &I) -> Regularity {
                match self {
                    _ if $w.is_empty() => Partial,
                    $($entry $(($n))? => Regularity::Smooth $(.min($domain))? $(.min($breaks))?,)+
                }
            }

            pub(super) fn elementary<I: Elementary>(self, $u: &I) -> I {
                match self { $($entry $(($n))? => by_trait!($trait, I::entire(), $value),)+ }
            }

            pub(super) fn elementary_rev<I: Elementary>(self, $w: &I, $u: &I) -> I {
                let all = I::entire;
                match self {
                    $($entry $(($n))? => first!($(by_trait!($trait, all(), $reverse),)? all()),)+
                }
            }

            #[inline]
            pub(crate) fn derivative<C: Calculus>(
                self,
                calculus: &C,
                [u, w]: [&C::Number; 2],
            ) -> C::Number {
                let ($u, $w) = (Formula(calculus, u.clone()), Formula(calculus, w.clone()));
                match self { $($entry $(($n))? => $derivative.1,)+ }
            }

            fn kink<I: Interval>(self) -> Option<I> {
                match self { $($entry $(($n))? => first!($(Some($kink),)? None),)+ }
            }

            pub(in crate::function) fn next_coefficient<I: Interval>(self, $s: &Series<I>) -> I {
                match self { $($entry $(($n))? => first!($($series,)? I::entire()),)+ }
            }

            fn slope<I: Interval>(self, [$u, $w, $center, $at_center]: [&I; 4]) -> Option<I> {
                match self { $($entry $(($n))? => first!($($slope,)? None),)+ }
            }

            fn second_slope<I: Interval>(self, [$u, $w, $center, $at_center]: [&I; 4]) -> Option<I> {
                match self { $($entry $(($n))? => first!($($second_slope,)? None),)+ }
            }

            pub(crate) fn trend(self) -> Trend {
                match self { $($entry $(($n))? => first!($($trend,)? Trend::Other),)+ }
            }

            pub(crate) fn parity(self) -> Option<Parity> {
                match self { $($entry $(($n))? => first!($(Some($parity),)? None),)+ }
            }

            pub(crate) fn curvature<I: Interval>(self) -> Option<I> {
                match self { $($entry $(($n))? => first!($(Some($curvature),)? None),)+ }
            }

            pub(crate) fn tangent_at<I: Interval>(self, $u: &I, $d: f64) -> f64 {
                match self { $($entry $(($n))? => first!($($tangent_at,)? f64::NAN),)+ }
            }

            #[inline(always)]
            pub(crate) fn vectorised(self) -> Option<Vectorised> {
                match self { $($entry { .. } => first!($(Some($vectorised),)? None),)+ }
            }
        }

        #[allow(unused_variables)]
        impl<I: Interval> Arithmetic<I> {
            pub(crate) fn unary(&self, operation: Unary, $u: &I) -> I {
                let $math = self;
                match operation {
                    $($entry $(($n))? => by_trait!($trait, $value, (self.unary)(operation, $u)),)+
                }
            }

            /// Encloses the points of `u` that `operation` maps into `w`.
            pub(crate) fn unary_rev(&self, operation: Unary, $w: &I, $u: &I) -> I {
                let elementary = || (self.unary_rev)(operation, $w, $u);
                $u.intersect(&match operation {
                    _ if $w.is_empty() => I::empty(),
                    $($entry $(($n))? => {
                        first!($(by_trait!($trait, $reverse, elementary()),)? I::entire())
                    })+
                })
            }

            /// The second derivatives over `u`, where `d` encloses the first.
            pub(crate) fn second_derivative(&self, operation: Unary, $u: &I, $w: &I, $d: &I) -> I {
                let $math = self;
                or_entire(match operation {
                    $($entry $(($n))? => first!($($second,)? I::entire()),)+
                })
            }
        }
    };
}

table! {
    |math, u, w, d, center, at_center, s|

    // A tape holds it as a sum.
    Neg: Interval {
        value: u.negated(),
        derivative: u.integer(-1),
        trend: Trend::Falling,
    }
    Abs: Interval {
        /// The absolute value.
        name: abs,
        breaks: Continuous.or_smooth(!u.contains_zero()),
        value: u.abs(),
        reverse: w.abs_rev(u),
        derivative: u.apply(Sign),
        kink: unit(),
        second: I::zero(),
        series: I::zero(),
        trend: Trend::Valley,
        parity: Even,
        curvature: I::nonnegative(),
        tangent_at: 0.0,
    }
    Sign: Interval {
        /// -1, 0 or 1.
        name: sign,
        breaks: Defined.or_smooth(w.is_point()),
        value: u.sign(),
        reverse: integers(w).times(&I::nonnegative()),
        derivative: u.integer(0),
        second: I::zero(),
        series: I::zero(),
        trend: Trend::Rising,
        parity: Odd,
    }
    Floor: Interval {
        /// The greatest integer at or below it.
        name: floor,
        breaks: Defined.or_smooth(w.is_point()),
        value: u.floor(),
        reverse: integers(w) + I::from_f64s(0.0, 1.0),
        derivative: u.integer(0),
        second: I::zero(),
        series: I::zero(),
        trend: Trend::Rising,
    }
    Ceil: Interval {
        /// The least integer at or above it.
        name: ceil,
        breaks: Defined.or_smooth(w.is_point()),
        value: u.ceil(),
        reverse: integers(w) + I::from_f64s(-1.0, 0.0),
        derivative: u.integer(0),
        second: I::zero(),
        series: I::zero(),
        trend: Trend::Rising,
    }
    // A constant integer power, which takes any base.
    Powi(n: i32): Interval {
        breaks: Partial.or_smooth(n >= 0 || !u.contains_zero()),
        value: u.powi(n),
        reverse: w.powi_rev(n, u),
        derivative: match n {
            0 | 1 => u.integer(n),
            2 => 2 * u,
            i32::MIN => n * w / &u,
            _ => n * u.apply(Powi(n - 1)),
        },
        second: times_power(number::<I>(n) * number(f64::from(n) - 1.0), u, n, 2),
        series: times_power(s.binomial(n), s.at, n, s.order()),
        slope: match n {
            -1 => Some(-w.times(at_center)),
            // The sum of `aⁱ·cⁿ⁻¹⁻ⁱ`, by Horner's rule.
            2..=8 => {
                let mut power = I::one();
                Some((1..n).fold(I::one(), |sum, _| {
                    power = power.times(center);
                    sum.times(u).plus(&power)
                }))
            }
            _ => None,
        },
        second_slope: match n {
            -1 => Some(w.times(&at_center.sqr())),
            // The sum of `(i + 1)·cⁱ·aⁿ⁻²⁻ⁱ`, likewise.
            2..=8 => Some((1..n - 1).fold(I::one(), |sum, i| {
                sum.times(u) + number::<I>(i + 1) * center.powi(i)
            })),
            _ => None,
        },
        trend: match n {
            ..=0 => Trend::Other,
            _ if n % 2 == 0 => Trend::Valley,
            _ => Trend::Rising,
        },
        tangent_at: (d / f64::from(n)).abs().powf(1.0 / (f64::from(n) - 1.0)).copysign(u.mid_f64()),
    }
    Sqrt: Interval {
        /// The square root.
        name: sqrt,
        domain: closed(u, &I::nonnegative()).or_smooth(u.is_positive()),
        value: (math.sqrt)(u),
        reverse: w.intersect(&I::nonnegative()).sqr(),
        derivative: 1 / (2 * w),
        second: number::<I>(-2) * d.powi(3),
        series: s.of_power(s.linear(), -1, 2),
        slope: Some(I::one().over(&w.plus(at_center))),
        second_slope: Some(-number::<I>(0.5).over(&at_center.times(&w.plus(at_center).sqr()))),
        trend: Trend::Rising,
        curvature: -I::nonnegative(),
        tangent_at: 0.25 / (d * d),
        vectorised: Vectorised::Sqrt,
    }
    Cbrt: Interval {
        /// The cube root, which is negative for a negative number.
        name: cbrt,
        breaks: Continuous.or_smooth(!u.contains_zero()),
        value: u.cbrt(),
        reverse: w.powi(3),
        derivative: 1 / (3 * w.sqr()),
        second: (number::<I>(-2) * d.sqr()).over(w),
        series: s.of_power(s.linear(), -2, 3),
        trend: Trend::Rising,
        parity: Odd,
    }
    Exp: Elementary {
        /// The exponential.
        name: exp,
        value: u.exp(),
        reverse: w.ln(),
        derivative: w,
        second: w.clone(),
        series: s.of_exponential(),
        trend: Trend::Rising,
        tangent_at: d.ln(),
        vectorised: Vectorised::Exp,
    }
    Ln: Elementary {
        /// The natural logarithm.
        name: ln,
        domain: Partial.or_smooth(u.is_positive()),
        value: u.ln(),
        reverse: w.exp(),
        derivative: 1 / u,
        second: -d.sqr(),
        series: s.of_power(s.linear(), -1, 1),
        trend: Trend::Rising,
        tangent_at: 1.0 / d,
        vectorised: Vectorised::Ln,
    }
    Log10: Elementary {
        /// The logarithm to the base 10.
        name: log10,
        domain: Partial.or_smooth(u.is_positive()),
        value: u.log10(),
        reverse: number::<I>(10).pow(w),
        derivative: 1 / (u.integer(10).apply(Ln) * &u),
        second: -d.over(u),
        series: s.of_power(s.linear(), -1, 1),
        trend: Trend::Rising,
    }
    Sin: Elementary {
        /// The sine.
        name: sin,
        value: u.sin(),
        reverse: w.sin_rev(u),
        derivative: u.apply(Cos),
        second: w.negated(),
        series: -s.of_hyperbolic(),
        parity: Odd,
        vectorised: Vectorised::Sin,
    }
    Atan: Elementary {
        /// The inverse tangent.
        name: atan,
        value: u.atan(),
        reverse: tangent_of_principal(w),
        derivative: 1 / (1 + u.sqr()),
        second: number::<I>(-2) * u.times(&d.sqr()),
        series: s.of_power(s.quadratic(1.0, 1.0), -1, 1),
        trend: Trend::Rising,
        parity: Odd,
    }
    Cos: Elementary {
        /// The cosine.
        name: cos,
        value: u.cos(),
        reverse: w.cos_rev(u),
        derivative: u.apply(Sin).apply(Neg),
        second: w.negated(),
        series: -s.of_hyperbolic(),
        parity: Even,
        vectorised: Vectorised::Cos,
    }
    Tan: Elementary {
        /// The tangent.
        name: tan,
        breaks: Partial.or_smooth(w.is_bounded()),
        value: u.tan(),
        reverse: w.tan_rev(u),
        derivative: 1 + w.sqr(),
        second: number::<I>(2) * w.times(d),
        series: s.of_square(),
        parity: Odd,
    }
    Asin: Elementary {
        /// The inverse sine.
        name: asin,
        domain: closed(u, &unit()).or_smooth(u.is_interior(&unit())),
        value: u.asin(),
        reverse: w.sin(),
        derivative: 1 / (1 - u.sqr()).apply(Sqrt),
        second: u.times(&d.powi(3)),
        series: s.of_power(s.quadratic(1.0, -1.0), -1, 2),
        trend: Trend::Rising,
        parity: Odd,
    }
    Acos: Elementary {
        /// The inverse cosine.
        name: acos,
        domain: Asin.regularity(u, w),
        value: u.acos(),
        reverse: w.cos(),
        derivative: -1 / (1 - u.sqr()).apply(Sqrt),
        second: u.times(&d.powi(3)),
        series: Asin.next_coefficient(s),
        trend: Trend::Falling,
    }
    Sinh: Elementary {
        /// The hyperbolic sine.
        name: sinh,
        value: u.sinh(),
        reverse: w.asinh(),
        derivative: u.apply(Cosh),
        second: w.clone(),
        series: s.of_hyperbolic(),
        trend: Trend::Rising,
        parity: Odd,
    }
    Cosh: Elementary {
        /// The hyperbolic cosine.
        name: cosh,
        value: u.cosh(),
        reverse: w.cosh_rev(u),
        derivative: u.apply(Sinh),
        second: w.clone(),
        series: s.of_hyperbolic(),
        trend: Trend::Valley,
        parity: Even,
    }
    Tanh: Elementary {
        /// The hyperbolic tangent.
        name: tanh,
        value: u.tanh(),
        reverse: w.atanh(),
        derivative: 1 / u.apply(Cosh).sqr(),
        second: number::<I>(-2) * w.times(d),
        series: -s.of_square(),
        trend: Trend::Rising,
        parity: Odd,
    }
    Asinh: Elementary {
        /// The inverse hyperbolic sine.
        name: asinh,
        value: u.asinh(),
        reverse: w.sinh(),
        derivative: 1 / (1 + u.sqr()).apply(Sqrt),
        second: -u.times(&d.powi(3)),
        series: s.of_power(s.quadratic(1.0, 1.0), -1, 2),
        trend: Trend::Rising,
        parity: Odd,
    }
    Acosh: Elementary {
        /// The inverse hyperbolic cosine.
        name: acosh,
        domain: closed(u, &(I::one() + I::nonnegative())).or_smooth(u.lo() > I::one().hi()),
        value: u.acosh(),
        reverse: w.cosh(),
        derivative: 1 / (-1 + u.sqr()).apply(Sqrt),
        second: -u.times(&d.powi(3)),
        series: s.of_power(s.quadratic(-1.0, 1.0), -1, 2),
        trend: Trend::Rising,
    }
    Atanh: Elementary {
        /// The inverse hyperbolic tangent.
        name: atanh,
        domain: Partial.or_smooth(u.is_interior(&unit())),
        value: u.atanh(),
        reverse: w.tanh(),
        derivative: 1 / (1 - u.sqr()),
        second: number::<I>(2) * u.times(&d.sqr()),
        series: s.of_power(s.quadratic(1.0, -1.0), -1, 1),
        trend: Trend::Rising,
        parity: Odd,
    }
    XLogX: Elementary {
        /// `x·ln x`, which is 0 at 0.
        name: xlogx,
        domain: closed(u, &I::nonnegative()).or_smooth(u.is_positive()),
        value: x_log_x(u),
        derivative: 1 + u.apply(Ln),
        second: I::one().over(u),
        series: s.of_x_log_x(),
        curvature: I::nonnegative(),
    }
    Erf: Elementary {
        /// The error function.
        name: erf,
        value: u.erf(),
        derivative: bell(&u),
        second: number::<I>(-2) * u.times(d),
        series: s.of_bell(),
        trend: Trend::Rising,
        parity: Odd,
    }
    Erfc: Elementary {
        /// The complementary error function, `1 - erf`.
        name: erfc,
        value: u.erfc(),
        derivative: bell(&u).apply(Neg),
        second: number::<I>(-2) * u.times(d),
        series: s.of_bell(),
        trend: Trend::Falling,
    }
    Gamma: Elementary {
        /// The gamma function.
        name: gamma,
        breaks: Partial.or_smooth(gamma::is_free_of_poles(u)),
        value: u.gamma(),
        reverse: gamma_rev(w, u),
        derivative: w * &u.apply(Polygamma(0)),
        second: w.times(&(math.unary(Polygamma(0), u).sqr() + math.unary(Polygamma(1), u))),
        series: s.of_growth(|order| Polygamma(order as u32)),
    }
    // The derivative of `ln |Γ|` of order `n + 1`.
    Polygamma(n: u32): Elementary {
        breaks: Gamma.regularity(u, w),
        value: gamma::polygamma(n, u),
        derivative: u.apply(Polygamma(n + 1)),
        second: math.unary(Polygamma(n + 2), u),
        series: s.of_derivative(s.value_of(Polygamma(n + s.order() as u32))),
    }
    LambertW: Elementary {
        /// The principal branch of Lambert's W: the `w ≥ -1` with `w·exp(w) = x`.
        name: lambertw,
        domain: Partial.or_smooth(u.lo() > lambert::branch_point_for(u).hi()),
        value: u.lambertw(),
        reverse: lambertw_rev(w),
        derivative: 1 / (w.apply(Exp) + &u),
        second: -d.sqr() * (I::one() + I::one().over(&w.plus(&I::one()))),
        series: s.of_lambert(),
        trend: Trend::Rising,
    }
    BesselJ(n: i32): Elementary {
        value: u.besselj(announced::<I>(n)),
        derivative: bessel_derivative(BesselJ, n, &u, w),
        second: bessel_derivatives(BesselJ, n, 2, &|it| math.unary(it, u)),
        series: s.of_derivative(bessel_derivatives(BesselJ, n, s.order(), &|it| s.value_of(it))),
        parity: if n % 2 == 0 { Even } else { Odd },
    }
    BesselY(n: i32): Elementary {
        domain: Partial.or_smooth(u.is_positive()),
        value: u.bessely(announced::<I>(n)),
        reverse: I::nonnegative(),
        derivative: bessel_derivative(BesselY, n, &u, w),
        second: bessel_derivatives(BesselY, n, 2, &|it| math.unary(it, u)),
        series: s.of_derivative(bessel_derivatives(BesselY, n, s.order(), &|it| s.value_of(it))),
    }
    Custom(n: Handle): Interval {
        domain: n.regularity(u),
        value: outward(&n.value(outward(u))),
        reverse: outward(&n.domain()),
        derivative: u.apply(Custom(n.derivative())),
    }
}

/// The order of a Bessel function, whose recurrence is long enough for a stop to be heard before it.
fn announced<I: Interval>(order: i32) -> i32 {
    spend::<I>(20 * order.unsigned_abs().min(20_000) as usize);
    order
}

fn unit<I: Interval>() -> I {
    I::from_f64s(-1.0, 1.0)
}

/// Continuous up to the edge of a `domain`, and undefined beyond it.
fn closed<I: Interval>(u: &I, domain: &I) -> Regularity {
    if u.is_subset(domain) { Continuous } else { Partial }
}

/// It falls to `-1/e` at `1/e`, and then rises.
fn x_log_x<I: Elementary>(u: &I) -> I {
    let (u, turn) = (u.intersect(&I::nonnegative()), number::<I>(-1).exp());
    let at = |end: I| if end.is_zero() { end } else { end.times(&end.ln()) };
    let least = if u.overlaps(&turn) { -turn } else { I::empty() };
    let ends = at(u.lower()).hull(&at(u.upper())).hull(&least);
    if u.is_bounded() { ends } else { ends + I::nonnegative() }
}

/// The hull of the integers in `w`.
fn integers<I: Interval>(w: &I) -> I {
    I::new(w.ceil().lo(), w.floor().hi())
}

/// `factor·uⁿ⁻ᵏ` in the `k`-th derivative of `uⁿ`; the whole line if that exponent is out of range.
fn times_power<I: Interval>(factor: I, u: &I, n: i32, k: i32) -> I {
    match n.checked_sub(k) {
        Some(..0) if n >= 0 => I::zero(),
        Some(rest) => factor * u.powi(rest),
        None => I::entire(),
    }
}

/// The tangents of the angles of `w` in (-π/2, π/2), where the tangent rises.
fn tangent_of_principal<I: Elementary>(w: &I) -> I {
    let half_pi = (I::pi() * number(0.5)).lower();
    let branch = half_pi.negated().hull(&half_pi);
    let at = |end: I| if end.is_interior(&branch) { end.tan() } else { I::entire() };
    I::new(at(w.lower()).lo(), at(w.upper()).hi())
}

/// What follows from an entry.
impl<I: Interval> Arithmetic<I> {
    /// The derivatives over `u`; at a kink, the hull of those on both sides.
    pub(crate) fn derivative(&self, operation: Unary, u: &I, w: &I) -> I {
        match operation.kink() {
            Some(kink) if operation.regularity(u, w) < Regularity::Smooth => kink,
            _ => or_entire(operation.derivative(self, [u, w])),
        }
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
        let slope = match operation.slope([u, w, center, at_center]) {
            Some(slope) => slope,
            None if operation.regularity(u, w) < Regularity::Smooth => return derivative,
            // Taylor's theorem: g'(c) + g''(ξ)·(a - c) / 2.
            None => {
                let half = self.second_derivative(operation, u, w, &derivative) * number(0.5);
                self.derivative(operation, center, at_center) + half * u.minus(center)
            }
        };
        or_entire(slope).intersect(&derivative)
    }

    /// Encloses the `h` with `g(a) = g(c) + g'(c)·(a - c) + h·(a - c)²`, for `a` and `c` likewise.
    pub(crate) fn second_slope(
        &self,
        operation: Unary,
        [u, w]: [&I; 2],
        [center, at_center]: [&I; 2],
    ) -> I {
        // Taylor's theorem: h = ∫₀¹ (1 - t)·g''(c + t·(a - c)) dt.
        let second_over = |u: &I, w: &I| {
            self.second_derivative(operation, u, w, &self.derivative(operation, u, w))
        };
        let (second, half) = (second_over(u, w), number(0.5));
        let slope = operation.second_slope([u, w, center, at_center]).unwrap_or_else(|| {
            // The half of the way that is nearer to `c` has 3/8 of the weight, and the rest 1/8.
            let near = u.plus(center).times(&half).intersect(u);
            second_over(&near, &self.unary(operation, &near)) * number(0.375)
                + second.times(&number(0.125))
        });
        or_entire(slope).intersect(&second.times(&half))
    }
}
