//! What a derivative is written in, so that one formula serves intervals and the `diff` of a model.

use std::ops::{Add, Div, Mul, Sub};

use super::{Arithmetic, Binary, Unary, number};
use crate::interval::Interval;

/// Numbers of some kind, and the operations on them.
pub(crate) trait Calculus {
    type Number: Clone;

    fn integer(&self, integer: i32) -> Self::Number;
    fn of_one(&self, operation: Unary, u: &Self::Number) -> Self::Number;
    fn of_two(&self, operation: Binary, u: &Self::Number, v: &Self::Number) -> Self::Number;

    /// 1 if `u` is above `v`, and 0 if it is below. It must be one or the other.
    fn step(&self, u: &Self::Number, v: &Self::Number) -> Self::Number {
        let sign = self.of_one(Unary::Sign, &self.of_two(Binary::Sub, u, v));
        self.of_two(Binary::Max, &sign, &self.integer(0))
    }
}

/// A formula names its operations, so the common ones compile to the arithmetic itself.
impl<I: Interval> Calculus for Arithmetic<I> {
    type Number = I;

    #[inline(always)]
    fn integer(&self, integer: i32) -> I {
        number(integer)
    }

    #[inline(always)]
    fn of_one(&self, operation: Unary, u: &I) -> I {
        match operation {
            Unary::Neg => u.negated(),
            Unary::Powi(2) => u.sqr(),
            _ => self.unary(operation, u),
        }
    }

    #[inline(always)]
    fn of_two(&self, operation: Binary, u: &I, v: &I) -> I {
        match operation {
            Binary::Add => u.plus(v),
            Binary::Sub => u.minus(v),
            Binary::Mul => u.times(v),
            Binary::Div => u.over(v),
            _ => self.binary(operation, u, v),
        }
    }

    #[inline(always)]
    fn step(&self, u: &I, v: &I) -> I {
        if u.lo() > v.lo() { I::one() } else { I::zero() }
    }
}

/// A number that takes the usual operators, with an integer on the left or a reference on the right.
pub(super) struct Formula<'a, C: Calculus>(pub(super) &'a C, pub(super) C::Number);

impl<C: Calculus> Formula<'_, C> {
    #[inline(always)]
    pub(super) fn integer(&self, integer: i32) -> Self {
        Self(self.0, self.0.integer(integer))
    }

    #[inline(always)]
    pub(super) fn apply(&self, operation: Unary) -> Self {
        Self(self.0, self.0.of_one(operation, &self.1))
    }

    #[inline(always)]
    pub(super) fn with(&self, operation: Binary, other: &Self) -> Self {
        Self(self.0, self.0.of_two(operation, &self.1, &other.1))
    }

    #[inline(always)]
    pub(super) fn step(&self, other: &Self) -> Self {
        Self(self.0, self.0.step(&self.1, &other.1))
    }

    #[inline(always)]
    pub(super) fn sqr(&self) -> Self {
        self.apply(Unary::Powi(2))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),+) => {$(
        impl<C: Calculus> $name<&Self> for Formula<'_, C> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: &Self) -> Self {
                self.with(Binary::$name, other)
            }
        }

        impl<'a, C: Calculus> $name<Formula<'a, C>> for i32 {
            type Output = Formula<'a, C>;

            #[inline(always)]
            fn $method(self, other: Formula<'a, C>) -> Self::Output {
                other.integer(self).with(Binary::$name, &other)
            }
        }
    )+};
}
operators!(Add add, Sub sub, Mul mul, Div div);
