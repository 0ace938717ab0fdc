//! The number type that generic systems are written against, and the recording of what they do.

use std::cell::RefCell;
use std::iter::{Product, Sum};
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::graph::{Constraints, Graph, Inequality, Node, NodeId, Relation};
use super::operation::binary::{Binary, binary_methods};
use super::operation::unary::{Unary, unary_methods};
use crate::error::Error;
use crate::interval::Decimal;

/// The four operations with one kind of right operand.
pub trait Operators<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + Mul<Right, Output = Self>
    + Div<Right, Output = Self>
    + AddAssign<Right>
    + SubAssign<Right>
    + MulAssign<Right>
    + DivAssign<Right>
{
}

/// How the methods of [`Real`] are recorded. No other crate can name it.
pub trait Record: Sized {
    #[doc(hidden)]
    fn record_unary(operation: Unary, u: Self) -> Self;
    #[doc(hidden)]
    fn record_binary(operation: Binary, u: Self, v: Self) -> Self;
}

/// A real number in a [`System`](super::System).
///
/// Its operators take another `Real`, an `i32` or an `f64` on the right; for a constant on the left,
/// write `T::from(2.0) / x`. An `f64` stands for the shortest decimal that reads back as it, so `0.1`
/// is exactly one tenth. Arithmetic on `f64`s is still rounded by Rust: write `T::from(1) / 3`, not
/// `1.0 / 3.0`.
///
/// It cannot be compared, since a branch would hold for only part of a box: use [`min`](Self::min),
/// [`max`](Self::max) or [`select`](Self::select). Only this crate implements it.
pub trait Real:
    Copy
    + From<i32>
    + From<f64>
    + Neg<Output = Self>
    + Sum
    + Product
    + Operators<Self>
    + Operators<i32>
    + Operators<f64>
    + Record
{
    /// π.
    fn pi() -> Self;
    /// An exact decimal with any number of digits.
    fn decimal(text: &str) -> Self;
    /// One unknown constant from `lo` to `hi`. What is proved holds for each of its values.
    fn between(lo: f64, hi: f64) -> Self;
    /// `low` where `self ≤ 0`, and `high` elsewhere. All three must be defined.
    fn select(self, low: Self, high: Self) -> Self;

    /// The square.
    fn sqr(self) -> Self {
        self.powi(2)
    }

    /// An integer power of any base.
    fn powi(self, exponent: i32) -> Self {
        <Self as Record>::record_unary(Unary::Powi(exponent), self)
    }

    unary_methods!();
    binary_methods!();
}

impl Record for Traced {
    fn record_unary(operation: Unary, u: Self) -> Self {
        Self::record(Node::Unary(operation, u.0))
    }

    fn record_binary(operation: Binary, u: Self, v: Self) -> Self {
        Self::record(Node::Binary(operation, u.0, v.0))
    }
}

impl Real for Traced {
    fn pi() -> Self {
        Self::record(Node::Pi)
    }

    fn decimal(text: &str) -> Self {
        Self::number(text.parse().ok(), &text)
    }

    fn between(lo: f64, hi: f64) -> Self {
        if (hi - lo).is_nan() || lo > hi {
            return Self::number(None, &format_args!("[{lo}, {hi}]"));
        }
        let [lo, hi] = [lo, hi].map(|bound| bound.is_finite().then(|| Self::from(bound).0));
        Self::with(|recording| recording.graph.between(lo, hi))
    }

    fn select(self, low: Self, high: Self) -> Self {
        Self::record(Node::Select(self.0, low.0, high.0))
    }
}

/// A node of the graph that this thread is recording. It is neither `Send` nor, behind a generic
/// parameter, storable, so it cannot reach another graph.
#[derive(Clone, Copy)]
pub(super) struct Traced(NodeId, PhantomData<*const ()>);

#[derive(Default)]
struct Recording {
    graph: Graph,
    fault: Option<Error>,
}

thread_local! {
    static RECORDING: RefCell<Recording> = RefCell::default();
}

/// Puts back the recording that was under way, also after a panic.
struct Resume(Recording);

impl Drop for Resume {
    fn drop(&mut self) {
        RECORDING.set(std::mem::take(&mut self.0));
    }
}

/// Records the equations and inequalities that `body` makes of the variables.
pub(super) fn trace(
    variables: usize,
    body: &dyn Fn(&[Traced]) -> [Vec<Traced>; 2],
) -> Result<Constraints, Error> {
    let _outer = Resume(RECORDING.take());
    let x: Vec<Traced> =
        (0..variables).map(|index| Traced::with(|r| r.graph.variable(index))).collect();
    let [equations, inequalities] = body(&x);
    let Recording { graph, fault } = RECORDING.take();
    let inequality =
        |traced: &Traced| Inequality { expression: traced.0, relation: Relation::AtMostZero };
    let constraints = Constraints {
        graph,
        variables,
        equations: equations.iter().map(|traced| traced.0).collect(),
        inequalities: inequalities.iter().map(inequality).collect(),
    };
    fault.map_or(Ok(constraints), Err)
}

impl Traced {
    fn with(change: impl FnOnce(&mut Recording) -> NodeId) -> Self {
        Self(RECORDING.with_borrow_mut(change), PhantomData)
    }

    fn record(node: Node) -> Self {
        Self::with(|recording| recording.graph.insert(node))
    }

    fn number(value: Option<Decimal>, written: &dyn std::fmt::Display) -> Self {
        Self::with(|recording| {
            if value.is_none() {
                recording
                    .fault
                    .get_or_insert_with(|| Error::Constant { written: written.to_string() });
            }
            recording.graph.number(value.unwrap_or_else(|| Decimal::from(0)))
        })
    }
}

impl From<i32> for Traced {
    fn from(integer: i32) -> Self {
        Self::number(Some(Decimal::from(i64::from(integer))), &integer)
    }
}

impl From<f64> for Traced {
    fn from(x: f64) -> Self {
        Self::number(Decimal::shortest(x), &x)
    }
}

impl Neg for Traced {
    type Output = Self;

    fn neg(self) -> Self {
        Self::record(Node::Unary(Unary::Neg, self.0))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $assign:ident $assign_method:ident,)+) => {$(
        impl<Right: Into<Traced>> $name<Right> for Traced {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                Self::record(Node::Binary(Binary::$name, self.0, right.into().0))
            }
        }

        impl<Right: Into<Traced>> $assign<Right> for Traced {
            fn $assign_method(&mut self, right: Right) {
                *self = $name::$method(*self, right);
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

impl<Right: Into<Traced>> Operators<Right> for Traced {}

impl Sum for Traced {
    fn sum<T: Iterator<Item = Self>>(terms: T) -> Self {
        terms.reduce(Add::add).unwrap_or_else(|| Self::from(0))
    }
}

impl Product for Traced {
    fn product<T: Iterator<Item = Self>>(factors: T) -> Self {
        factors.reduce(Mul::mul).unwrap_or_else(|| Self::from(1))
    }
}
