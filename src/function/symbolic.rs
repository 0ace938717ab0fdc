//! Expressions under construction, for the formulas that models and closures share.

use super::operation::{Binary, Calculus, Unary};

/// The four operations, on real or complex expressions.
pub(crate) trait Field {
    type Element: Clone;

    fn whole(&self, integer: i32) -> Self::Element;
    fn plus(&self, u: &Self::Element, v: &Self::Element) -> Self::Element;
    fn minus(&self, u: &Self::Element, v: &Self::Element) -> Self::Element;
    fn times(&self, u: &Self::Element, v: &Self::Element) -> Self::Element;
    fn over(&self, u: &Self::Element, v: &Self::Element) -> Self::Element;

    /// Whether it is the number zero, as written.
    fn vanishes(&self, u: &Self::Element) -> bool;

    /// `u`, but undefined wherever `dropped` is.
    fn with_holes_of(&self, u: &Self::Element, dropped: &Self::Element) -> Self::Element;
}

/// Real expressions.
pub(crate) trait Symbolic: Calculus {
    /// Whether it is that integer, as written.
    fn is_integer(&self, u: &Self::Number, integer: i32) -> bool;

    /// False only if it is defined at every point.
    fn may_be_undefined(&self, u: &Self::Number) -> bool;

    /// `low` where `test ≤ 0`, and `high` elsewhere. All three must be defined.
    fn select(&self, test: &Self::Number, low: &Self::Number, high: &Self::Number) -> Self::Number;
}

/// Zeros and ones leave no operation behind, unless that would close a hole.
impl<S: Symbolic> Field for S {
    type Element = S::Number;

    fn whole(&self, integer: i32) -> S::Number {
        self.integer(integer)
    }

    fn plus(&self, u: &S::Number, v: &S::Number) -> S::Number {
        match (self.vanishes(u), self.vanishes(v)) {
            (_, true) => u.clone(),
            (true, _) => v.clone(),
            _ => self.of_two(Binary::Add, u, v),
        }
    }

    fn minus(&self, u: &S::Number, v: &S::Number) -> S::Number {
        match (self.vanishes(u), self.vanishes(v)) {
            (_, true) => u.clone(),
            (true, _) => self.of_one(Unary::Neg, v),
            _ => self.of_two(Binary::Sub, u, v),
        }
    }

    fn times(&self, u: &S::Number, v: &S::Number) -> S::Number {
        let is_product = |u: &S::Number, v: &S::Number| {
            self.is_integer(v, 1) || (self.vanishes(u) && !self.may_be_undefined(v))
        };
        match () {
            () if is_product(u, v) => u.clone(),
            () if is_product(v, u) => v.clone(),
            () => self.of_two(Binary::Mul, u, v),
        }
    }

    fn over(&self, u: &S::Number, v: &S::Number) -> S::Number {
        if self.is_integer(v, 1) { u.clone() } else { self.of_two(Binary::Div, u, v) }
    }

    fn vanishes(&self, u: &S::Number) -> bool {
        self.is_integer(u, 0)
    }

    fn with_holes_of(&self, u: &S::Number, dropped: &S::Number) -> S::Number {
        self.plus(u, &self.times(&self.integer(0), dropped))
    }
}
