//! Intervals of any precision, on MPFR. Only this file and `bound` are compiled once per precision.

mod arithmetic;
mod bound;
mod elementary;
mod number;
mod precision;
mod span;

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};
use rug::Float;
use rug::float::Round;

pub use bound::MpBound;
use number::{DOWN, Number, UP};
pub use precision::Precision;
use span::{Output, Span, Stored, holds_a_number};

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
            Self::build(&|result| result.set(Span { lo, hi }))
        } else {
            Self::empty()
        }
    }

    /// The exact bounds; `None` if it is empty.
    pub fn to_floats(&self) -> Option<(Float, Float)> {
        (!self.is_empty()).then(|| (self.lo().to_float(), self.hi().to_float()))
    }

    #[inline]
    fn stored(&self) -> Stored<'_> {
        MpBound::stored_in(&self.bounds)
    }

    /// The interval that `write` leaves in the words of an [`Output`].
    #[inline(always)]
    fn from_words(write: impl FnOnce(&mut [u64])) -> Self {
        let mut output = [MpBound::NAN; 3];
        write(MpBound::words_mut(&mut output));
        Self { bounds: [output[0], output[1]] }
    }

    #[inline(never)]
    fn build(operation: &dyn Fn(&mut Output)) -> Self {
        Self::from_words(|words| span::apply(operation, words, P::U32))
    }

    #[inline(never)]
    fn unary(&self, operation: span::Unary) -> Self {
        Self::from_words(|words| span::apply_unary(operation, words, self.stored()))
    }

    #[inline(never)]
    fn binary(&self, operation: span::Binary, other: &Self) -> Self {
        Self::from_words(|words| {
            span::apply_binary(operation, words, self.stored(), other.stored())
        })
    }
}

macro_rules! unary {
    ($($method:ident: $operation:path),+ $(,)?) => {$(
        #[inline]
        fn $method(&self) -> Self {
            self.unary($operation)
        }
    )+};
}

macro_rules! binary {
    ($($method:ident: $operation:path),+ $(,)?) => {$(
        #[inline]
        fn $method(&self, other: &Self) -> Self {
            self.binary($operation, other)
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
        self.stored().signs().is_none()
    }

    #[inline(never)]
    fn from_f64s(lo: f64, hi: f64) -> Self {
        Self::build(&|result| result.set_f64s(lo, hi))
    }

    #[inline(never)]
    fn to_f64s(&self) -> (f64, f64) {
        let Span { lo, hi } = self.stored().span();
        (lo.to_f64(Round::Down), hi.to_f64(Round::Up))
    }

    #[inline]
    fn empty() -> Self {
        Self { bounds: [MpBound::NAN; 2] }
    }

    fn from_decimal(decimal: &Decimal) -> Self {
        Self::build(&|result| {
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

    fn is_point(&self) -> bool {
        self.stored().is_point()
    }

    fn is_bounded(&self) -> bool {
        self.stored().is_bounded()
    }

    fn is_subset(&self, other: &Self) -> bool {
        self.stored().is_subset(other.stored())
    }

    fn is_interior(&self, other: &Self) -> bool {
        self.stored().is_interior(other.stored())
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.stored().overlaps(other.stored())
    }

    #[inline(never)]
    fn hull(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => *other,
            (_, true) => *self,
            _ => self.binary(arithmetic::hull, other),
        }
    }

    #[inline(never)]
    fn width_f64(&self) -> f64 {
        match (self.is_empty(), self.is_bounded()) {
            (true, _) => 0.0,
            (_, true) => self.minus(self).to_f64s().1,
            _ => f64::INFINITY,
        }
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
        Self::build(&|result| arithmetic::power(result, self.stored().span(), exponent))
    }

    fn root(&self, degree: u32) -> Self {
        Self::build(&|result| arithmetic::root(result, self.stored().span(), degree))
    }

    unary! {
        negated: arithmetic::negation,
        abs: arithmetic::abs,
        sqr: arithmetic::square,
        floor: arithmetic::floor,
        lower: arithmetic::lower,
        upper: arithmetic::upper,
    }

    binary! {
        plus: arithmetic::sum,
        minus: arithmetic::difference,
        times: arithmetic::product,
        over: arithmetic::quotient,
        intersect: arithmetic::intersection,
        min: arithmetic::min,
        max: arithmetic::max,
    }
}

// `pow` and `atan2` keep their defaults, whose cost is bounded whatever the operands' exponents.
impl<P: Precision> Elementary for Mp<P> {
    fn pi() -> Self {
        Self::build(&elementary::pi)
    }

    unary! {
        exp: elementary::exp,
        ln: elementary::ln,
        sin: elementary::sin,
        cos: elementary::cos,
        tan: elementary::tan,
        asin: elementary::asin,
        acos: elementary::acos,
        atan: elementary::atan,
        sinh: elementary::sinh,
        cosh: elementary::cosh,
        tanh: elementary::tanh,
        asinh: elementary::asinh,
        acosh: elementary::acosh,
        atanh: elementary::atanh,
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
