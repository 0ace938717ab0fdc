//! Intervals of any precision, on MPFR.

mod arithmetic;
mod bound;
mod elementary;
mod limbs;
mod number;
mod precision;
mod span;

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use gmp_mpfr_sys::mpfr;
use num_traits::{One, Zero};
use rug::Float;
use rug::float::Round;

pub use bound::MpBound;
use number::{DOWN, Number, Slot, UP, UnaryFn};
pub use precision::Precision;
use span::{Output, Span, Stored, holds_a_number};

use super::special::bessel::{self, Kind};
use super::special::gamma;
use super::{Decimal, Elementary, Interval, division};

/// An interval whose bounds are MPFR floats of `P` bits, rounded outward.
///
/// The bits lie inside the value, so it is `Copy` and its arithmetic allocates nothing.
///
/// ```
/// use boxwise::interval::{Elementary, Interval, Mp, U256};
///
/// let root = Mp::<U256>::from_f64(2.0).sqrt();
/// assert!(root.width_f64() < 1e-76);
/// ```
pub struct Mp<P: Precision> {
    bounds: [MpBound<P>; 2],
}

impl<P: Precision> Mp<P> {
    /// An interval that contains the real numbers from `lo` to `hi`; empty if there are none, or if
    /// either is NaN. Bounds of at most `P` bits are kept exactly.
    pub fn from_floats(lo: &Float, hi: &Float) -> Self {
        let (lo, hi) = (Number::of(lo), Number::of(hi));
        if holds_a_number(lo, hi) {
            Self::build(|result| result.set(Span { lo, hi }))
        } else {
            Self::empty()
        }
    }

    /// The exact bounds; `None` if it is empty.
    pub fn to_floats(&self) -> Option<(Float, Float)> {
        (!self.is_empty()).then(|| (self.lo().to_float(), self.hi().to_float()))
    }

    #[inline(always)]
    fn stored(&self) -> Stored<'_> {
        MpBound::stored_in(&self.bounds)
    }

    /// The interval that `operation` writes.
    #[inline(always)]
    fn build(operation: impl FnOnce(&mut Output)) -> Self {
        let mut output = [MpBound::NAN; 3];
        operation(&mut Output::new(P::U32, MpBound::words_mut(&mut output)));
        Self { bounds: [output[0], output[1]] }
    }
}

/// Methods that run an operation, unless an operand is empty.
macro_rules! operations {
    ($($method:ident($($other:ident)?): $operation:path),+ $(,)?) => {$(
        #[inline(never)]
        fn $method(&self $(, $other: &Self)?) -> Self {
            if self.is_empty() $(|| $other.is_empty())? {
                return Self::empty();
            }
            Self::build(
                #[inline(always)]
                |result| $operation(result, self.stored().span() $(, $other.stored().span())?),
            )
        }
    )+};
}

impl<P: Precision> Interval for Mp<P> {
    type Bound = MpBound<P>;

    const PRECISION: u32 = P::U32;

    #[inline(never)]
    fn new(lo: MpBound<P>, hi: MpBound<P>) -> Self {
        let candidate = Self { bounds: [lo, hi] };
        let Span { lo, hi } = candidate.stored().span();
        if holds_a_number(lo, hi) { candidate } else { Self::empty() }
    }

    #[inline]
    fn lo(&self) -> MpBound<P> {
        self.bounds[0]
    }

    #[inline]
    fn hi(&self) -> MpBound<P> {
        self.bounds[1]
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.stored().span().lo.is_nan()
    }

    #[inline(never)]
    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self::build(|result| result.set_f64s(lo, hi))
    }

    #[inline(never)]
    fn to_f64s(&self) -> (f64, f64) {
        let Span { lo, hi } = self.stored().span();
        (lo.to_f64(DOWN), hi.to_f64(UP))
    }

    #[inline]
    fn empty() -> Self {
        Self { bounds: [MpBound::NAN; 2] }
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        Self::build(|result| {
            result.lo.set_decimal(decimal, DOWN);
            result.hi.set_decimal(decimal, UP);
        })
    }

    fn outer_decimals(&self) -> [Option<Decimal>; 2] {
        let Span { lo, hi } = self.stored().span();
        [lo.to_decimal(Round::Down), hi.to_decimal(Round::Up)]
    }

    #[inline]
    fn contains_zero(&self) -> bool {
        matches!(self.stored().signs(), Some((..=0, 0..)))
    }

    #[inline]
    fn is_positive(&self) -> bool {
        matches!(self.stored().signs(), Some((1, _)))
    }

    #[inline]
    fn is_negative(&self) -> bool {
        matches!(self.stored().signs(), Some((_, -1)))
    }

    // The defaults of the next methods would be inlined into every solver, once per precision.

    #[inline(never)]
    fn is_point(&self) -> bool {
        self.stored().is_point()
    }

    #[inline(never)]
    fn is_bounded(&self) -> bool {
        self.stored().is_bounded()
    }

    #[inline(never)]
    fn is_subset(&self, other: &Self) -> bool {
        self.stored().is_subset(other.stored())
    }

    #[inline(never)]
    fn is_interior(&self, other: &Self) -> bool {
        self.stored().is_interior(other.stored())
    }

    #[inline(never)]
    fn overlaps(&self, other: &Self) -> bool {
        self.stored().overlaps(other.stored())
    }

    #[inline(never)]
    fn hull(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => *other,
            (_, true) => *self,
            _ => Self::build(|r| arithmetic::hull(r, self.stored().span(), other.stored().span())),
        }
    }

    #[inline(never)]
    fn width_f64(&self) -> f64 {
        if self.is_empty() {
            return 0.0;
        }
        let Span { lo, hi } = self.stored().span();
        let mut room = [MpBound::<P>::NAN];
        let mut width = Slot::new(P::U32, MpBound::words_mut(&mut room));
        width.set_sum(hi, lo.negated(), UP);
        width.get().to_f64(UP)
    }

    #[inline(never)]
    fn mul_rev(&self, factor: &Self, x: &Self) -> Self {
        match (factor.contains_zero(), self.contains_zero()) {
            (false, _) => self.over(factor).intersect(x),
            (_, true) => *x,
            _ => division::either_side(self, factor, x),
        }
    }

    fn powi(&self, exponent: i32) -> Self {
        Self::build(|result| arithmetic::power(result, self.stored().span(), exponent))
    }

    fn root(&self, degree: u32) -> Self {
        Self::build(|result| arithmetic::root(result, self.stored().span(), degree))
    }

    operations! {
        negated(): arithmetic::negation,
        abs(): arithmetic::abs,
        sqr(): arithmetic::square,
        floor(): arithmetic::floor,
        lower(): arithmetic::lower,
        upper(): arithmetic::upper,
        plus(other): arithmetic::sum,
        minus(other): arithmetic::difference,
        times(other): arithmetic::product,
        over(other): arithmetic::quotient,
        intersect(other): arithmetic::intersection,
        min(other): arithmetic::min,
        max(other): arithmetic::max,
    }
}

// `pow` and `atan2` keep their defaults, whose cost is bounded whatever the operands' exponents.
impl<P: Precision> Elementary for Mp<P> {
    fn pi() -> Self {
        Self::build(elementary::pi)
    }

    operations! {
        exp(): elementary::exp,
        ln(): elementary::ln,
        sin(): elementary::sin,
        cos(): elementary::cos,
        tan(): elementary::tan,
        asin(): elementary::asin,
        acos(): elementary::acos,
        atan(): elementary::atan,
        sinh(): elementary::sinh,
        cosh(): elementary::cosh,
        tanh(): elementary::tanh,
        asinh(): elementary::asinh,
        acosh(): elementary::acosh,
        atanh(): elementary::atanh,
        erf(): elementary::erf,
        erfc(): elementary::erfc,
    }

    fn gamma(&self) -> Self {
        gamma::gamma(self, |x| x.at_point(mpfr::gamma))
    }

    fn besselj(&self, order: i32) -> Self {
        bessel::bessel(Kind::J, order, self, Self::low_order_bessel)
    }

    fn bessely(&self, order: i32) -> Self {
        bessel::bessel(Kind::Y, order, self, Self::low_order_bessel)
    }
}

impl<P: Precision> Mp<P> {
    /// Any function of a point is an increasing one.
    fn at_point(&self, function: UnaryFn) -> Self {
        Self::build(|result| result.increasing(function, self.stored().span()))
    }

    /// For a high order or a large argument, MPFR may take more time or memory than there is.
    fn low_order_bessel(kind: Kind, order: u32, x: &Self) -> Self {
        match (kind, order) {
            _ if x.mag_f64() > f64::from(P::U32) => bessel::low_order_at(kind, order, x),
            (Kind::J, 0) => x.at_point(mpfr::j0),
            (Kind::J, _) => x.at_point(mpfr::j1),
            (Kind::Y, 0) => x.at_point(mpfr::y0),
            (Kind::Y, _) => x.at_point(mpfr::y1),
        }
    }
}

macro_rules! operators {
    ($($trait:ident::$method:ident = $by_reference:ident),+) => {$(
        impl<P: Precision> $trait for Mp<P> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.$by_reference(&other)
            }
        }
    )+};
}
operators!(Add::add = plus, Sub::sub = minus, Mul::mul = times, Div::div = over);

impl<P: Precision> Neg for Mp<P> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.negated()
    }
}

impl<P: Precision> Zero for Mp<P> {
    fn zero() -> Self {
        Self::from_f64s(0.0, 0.0)
    }

    fn is_zero(&self) -> bool {
        self.stored().signs() == Some((0, 0))
    }
}

impl<P: Precision> One for Mp<P> {
    fn one() -> Self {
        Self::from_f64s(1.0, 1.0)
    }
}

impl<P: Precision> Clone for Mp<P> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Precision> Copy for Mp<P> {}

impl<P: Precision> PartialEq for Mp<P> {
    fn eq(&self, other: &Self) -> bool {
        self.bounds == other.bounds || (self.is_empty() && other.is_empty())
    }
}

impl<P: Precision> fmt::Debug for Mp<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("[empty]") } else { write!(f, "{:?}", self.bounds) }
    }
}
