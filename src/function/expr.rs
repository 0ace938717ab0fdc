//! The number type that systems written in Rust run on, and its arithmetic.

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::graph::Node;
use super::operation::{Binary, Calculus, Unary};
use super::real::{Operators, Real, Record};
use super::recording::{Handle, Style, make, read};
use super::symbolic::{Field, Symbolic};
use crate::error::Error;
use crate::interval::Decimal;

/// A real expression in the unknowns of a [`system`](crate::system).
///
/// It mixes with `f64` and `i32` on either side, has the functions of [`Real`], and can fill
/// nalgebra's matrices and num-complex's numbers. An `f64` stands for the shortest decimal that reads
/// back as it, and [`Real::binary`] gives its binary value.
///
/// It has no order, since a branch would hold for only part of a box: see [`at_most`](Self::at_most).
/// `==` exists because nalgebra needs it, and makes the system an error unless it compares two plain
/// numbers, or an expression with itself.
///
/// A constant may be made outside a closure, and is then kept until its thread ends.
#[derive(Clone, Copy)]
pub struct Expr(pub(super) Handle);

/// The operations of the recording that is under way.
pub(crate) struct Recorder;

impl Calculus for Recorder {
    type Number = Expr;

    fn integer(&self, integer: i32) -> Expr {
        integer.into()
    }

    fn of_one(&self, operation: Unary, u: &Expr) -> Expr {
        make([*u], |it, [u]| it.graph.unary(operation, u))
    }

    fn of_two(&self, operation: Binary, u: &Expr, v: &Expr) -> Expr {
        make([*u, *v], |it, [u, v]| it.graph.binary(operation, u, v))
    }
}

impl Symbolic for Recorder {
    fn is_integer(&self, u: &Expr, integer: i32) -> bool {
        u.with_literal(|literal| *literal == Decimal::from(i64::from(integer))) == Some(true)
    }

    fn may_be_undefined(&self, u: &Expr) -> bool {
        read([*u], |it, [u]| it.graph.may_be_undefined(u))
    }

    fn select(&self, test: &Expr, low: &Expr, high: &Expr) -> Expr {
        test.select(*low, *high)
    }
}

impl Expr {
    /// `None` unless it is a plain number.
    pub(crate) fn with_literal<R>(self, look: impl FnOnce(&Decimal) -> R) -> Option<R> {
        read([self], |it, [id]| match it.graph.node(id) {
            Node::Number(index) => Some(look(it.graph.literal(index))),
            _ => None,
        })
    }

    fn number(value: Option<Decimal>, written: &dyn fmt::Display) -> Self {
        make([], |it, []| match value {
            Some(value) => it.graph.number(value),
            None => it.fail(Error::Constant { written: written.to_string() }),
        })
    }
}

impl Record for Expr {
    fn record_unary(operation: Unary, u: Self) -> Self {
        match operation {
            // Each derivative needs the next order.
            Unary::BesselJ(order) | Unary::BesselY(order) if order.unsigned_abs() > 1 << 30 => {
                make([], |it, []| {
                    it.refuse(format!("{order} is too high an order for a Bessel function"))
                })
            }
            _ => Recorder.of_one(operation, &u),
        }
    }

    fn record_binary(operation: Binary, u: Self, v: Self) -> Self {
        match (read([], |it, []| it.style), operation) {
            (Style::Lean, Binary::Add) => Recorder.plus(&u, &v),
            (Style::Lean, Binary::Sub) => Recorder.minus(&u, &v),
            (Style::Lean, Binary::Mul) => Recorder.times(&u, &v),
            _ => Recorder.of_two(operation, &u, &v),
        }
    }
}

impl Real for Expr {
    fn pi() -> Self {
        make([], |it, []| it.graph.insert(Node::Pi))
    }

    fn decimal(text: &str) -> Self {
        Self::number(text.parse().ok(), &text)
    }

    fn between(lo: f64, hi: f64) -> Self {
        if (hi - lo).is_nan() || lo > hi {
            return Self::number(None, &format_args!("[{lo}, {hi}]"));
        }
        make([], |it, []| {
            let [lo, hi] = [lo, hi].map(|end| Some(it.graph.number(Decimal::shortest(end)?)));
            it.graph.between(lo, hi)
        })
    }

    fn select(self, low: Self, high: Self) -> Self {
        make([self, low, high], |it, [a, b, c]| it.graph.insert(Node::Select(a, b, c)))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.with_literal(Decimal::clone) {
            Some(literal) => write!(f, "Expr({literal})"),
            None => f.write_str("Expr(..)"),
        }
    }
}

impl From<i32> for Expr {
    fn from(integer: i32) -> Self {
        Self::number(Some(Decimal::from(i64::from(integer))), &integer)
    }
}

/// The shortest decimal that reads back as it.
impl From<f64> for Expr {
    fn from(x: f64) -> Self {
        Self::number(Decimal::shortest(x), &x)
    }
}

impl From<Decimal> for Expr {
    fn from(decimal: Decimal) -> Self {
        make([], |it, []| it.graph.number(decimal))
    }
}

impl<T: Into<Expr> + Copy> From<&T> for Expr {
    fn from(value: &T) -> Self {
        (*value).into()
    }
}

impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        Self::record_unary(Unary::Neg, self)
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -*self
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $assign:ident $assign_method:ident,)+) => {$(
        impl<Right: Into<Expr>> $name<Right> for Expr {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                Self::record_binary(Binary::$name, self, right.into())
            }
        }

        impl<Right: Into<Expr>> $name<Right> for &Expr {
            type Output = Expr;

            fn $method(self, right: Right) -> Expr {
                $name::$method(*self, right)
            }
        }

        impl<Right: Into<Expr>> $assign<Right> for Expr {
            fn $assign_method(&mut self, right: Right) {
                *self = $name::$method(*self, right);
            }
        }

        operators!(@left $name $method: f64, Expr; f64, &Expr; &f64, Expr; &f64, &Expr; i32, Expr; i32, &Expr);
    )+};
    (@left $name:ident $method:ident: $($left:ty, $right:ty);+) => {$(
        impl $name<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                $name::$method(Expr::from(self), right)
            }
        }
    )+};
}

operators! {
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
}

impl<Right: Into<Expr>> Operators<Right> for Expr {}

impl<Term: Into<Expr>> Sum<Term> for Expr {
    fn sum<T: Iterator<Item = Term>>(terms: T) -> Self {
        terms.map(Into::into).reduce(Add::add).unwrap_or_else(|| Self::from(0))
    }
}

impl<Factor: Into<Expr>> Product<Factor> for Expr {
    fn product<T: Iterator<Item = Factor>>(factors: T) -> Self {
        factors.map(Into::into).reduce(Mul::mul).unwrap_or_else(|| Self::from(1))
    }
}
