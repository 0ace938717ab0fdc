//! The operations that expressions are made of. Each is one entry in the table of [`unary`] or
//! [`binary`], which the parser, `Real`, the tape, the Taylor models, the contractors and the
//! conformance suite all read.
//!
//! Throughout, `u` and `v` enclose the operands over a box and `w` the result. Derivatives and slopes
//! hold only where the operation is continuous on that box, and second ones where it is smooth.

/// The first of its arguments: a field of an entry, or else the default.
macro_rules! first {
    ($first:expr $(, $rest:expr)*) => {
        $first
    };
}

/// Chooses by the trait that an entry needs of an interval type.
macro_rules! by_trait {
    (Interval, $algebraic:expr, $elementary:expr) => {
        $algebraic
    };
    (Elementary, $algebraic:expr, $elementary:expr) => {
        $elementary
    };
}

pub(super) mod binary;
mod formula;
mod special;
pub(super) mod unary;

pub(crate) use binary::Binary;
pub(crate) use formula::Calculus;
pub(crate) use unary::{Parity, Trend, Unary};

use super::traits::Regularity;
use crate::interval::{Elementary, Interval};

/// The operations of an interval type. The elementary ones sit behind pointers, so that one solver
/// serves the types that have them and those that do not.
#[derive(Debug)]
pub struct Arithmetic<I> {
    pub(super) is_elementary: bool,
    pi: fn() -> I,
    sqrt: fn(&I) -> I,
    unary: fn(Unary, &I) -> I,
    unary_rev: fn(Unary, &I, &I) -> I,
    binary: fn(Binary, &I, &I) -> I,
    binary_rev: fn(Binary, &I, &I, &I) -> (I, I),
}

impl<I> Clone for Arithmetic<I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I> Copy for Arithmetic<I> {}

impl<I: Elementary> Arithmetic<I> {
    pub(crate) fn elementary() -> Self {
        Self {
            is_elementary: true,
            pi: I::pi,
            sqrt: I::sqrt,
            unary: Unary::elementary,
            unary_rev: Unary::elementary_rev,
            binary: Binary::elementary,
            binary_rev: Binary::elementary_rev,
        }
    }
}

impl<I: Interval> Arithmetic<I> {
    /// An elementary function gives the whole line here, and a tape refuses it.
    pub(crate) fn algebraic() -> Self {
        Self {
            is_elementary: false,
            pi: I::entire,
            sqrt: |u| u.root(2),
            unary: |_, _| I::entire(),
            unary_rev: |_, _, _| I::entire(),
            binary: |_, _, _| I::entire(),
            binary_rev: |_, _, u, v| (u.clone(), v.clone()),
        }
    }

    pub(crate) fn pi(&self) -> I {
        (self.pi)()
    }
}

impl Regularity {
    /// Smooth if that is proved, and else only this.
    pub(super) fn or_smooth(self, proved: bool) -> Self {
        if proved { Self::Smooth } else { self }
    }
}

/// At the very edge of a domain a formula may be undefined, and then it says nothing.
fn or_entire<I: Interval>(x: I) -> I {
    if x.is_empty() { I::entire() } else { x }
}

fn number<I: Interval>(x: impl Into<f64>) -> I {
    I::from_f64(x.into())
}
