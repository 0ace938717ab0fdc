//! Each operation and its reverse, by name, with or without the elementary functions.

use super::graph::{Graph, Node};
use super::listen::listen;
use super::{Binary, Unary};
use crate::interval::{Elementary, Interval};

/// The operations of an interval type. The elementary ones sit behind pointers, so that one solver
/// serves the types that have them and those that do not.
#[derive(Debug)]
pub struct Arithmetic<I> {
    is_elementary: bool,
    pi: fn() -> I,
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
            unary: |operation, u| match operation {
                Unary::Sqrt => u.sqrt(),
                Unary::Exp => u.exp(),
                Unary::Ln => u.ln(),
                Unary::Sin => u.sin(),
                Unary::Cos => u.cos(),
                Unary::Tan => u.tan(),
                Unary::Asin => u.asin(),
                Unary::Acos => u.acos(),
                Unary::Atan => u.atan(),
                Unary::Sinh => u.sinh(),
                Unary::Cosh => u.cosh(),
                Unary::Tanh => u.tanh(),
                Unary::Asinh => u.asinh(),
                Unary::Acosh => u.acosh(),
                Unary::Atanh => u.atanh(),
                _ => I::entire(),
            },
            unary_rev: |operation, w, u| match operation {
                Unary::Exp => w.ln(),
                Unary::Ln => w.exp(),
                Unary::Sin => w.sin_rev(u),
                Unary::Cos => w.cos_rev(u),
                Unary::Tan => w.tan_rev(u),
                Unary::Asin => w.sin(),
                Unary::Acos => w.cos(),
                Unary::Atan => tangent_of_principal(w),
                Unary::Sinh => w.asinh(),
                Unary::Cosh => w.cosh_rev(u),
                Unary::Tanh => w.atanh(),
                Unary::Asinh => w.sinh(),
                Unary::Acosh => w.cosh(),
                Unary::Atanh => w.tanh(),
                _ => I::entire(),
            },
            binary: |operation, u, v| if operation == Binary::Pow { u.pow(v) } else { u.atan2(v) },
            binary_rev: |operation, w, u, v| match operation {
                Binary::Pow if v.is_point() => (w.pow_rev_base(v, u), v.clone()),
                Binary::Pow => (w.pow_rev_base(v, u), w.pow_rev_exponent(u, v)),
                _ => w.atan2_rev(u, v),
            },
        }
    }
}

/// The tangents of the angles of `w` in (-π/2, π/2), where the tangent rises.
fn tangent_of_principal<I: Elementary>(w: &I) -> I {
    let half_pi = (I::pi() * I::from_f64(0.5)).lower();
    let branch = half_pi.negated().hull(&half_pi);
    let at = |end: I| if end.is_interior(&branch) { end.tan() } else { I::entire() };
    I::new(at(w.lower()).lo(), at(w.upper()).hi())
}

impl<I: Interval> Arithmetic<I> {
    /// An elementary function gives the whole line here, and a tape refuses it.
    pub(crate) fn algebraic() -> Self {
        Self {
            is_elementary: false,
            pi: I::entire,
            unary: |operation, u| if operation == Unary::Sqrt { u.root(2) } else { I::entire() },
            unary_rev: |_, _, _| I::entire(),
            binary: |_, _, _| I::entire(),
            binary_rev: |_, _, u, v| (u.clone(), v.clone()),
        }
    }

    /// Whether it can evaluate `node`.
    pub(crate) fn supports(&self, node: Node) -> bool {
        use Unary::{Abs, Ceil, Floor, Neg, Powi, Sign, Sqrt};
        let is_algebraic = match node {
            Node::Unary(name, _) => {
                matches!(name, Neg | Abs | Sign | Floor | Ceil | Powi(_) | Sqrt)
            }
            Node::Binary(name, ..) => !matches!(name, Binary::Pow | Binary::Atan2),
            _ => node != Node::Pi,
        };
        is_algebraic || self.is_elementary
    }

    pub(crate) fn pi(&self) -> I {
        (self.pi)()
    }

    pub(crate) fn unary(&self, operation: Unary, u: &I) -> I {
        match operation {
            Unary::Neg => u.negated(),
            Unary::Abs => u.abs(),
            Unary::Sign => u.sign(),
            Unary::Floor => u.floor(),
            Unary::Ceil => u.ceil(),
            Unary::Powi(exponent) => u.powi(exponent),
            _ => (self.unary)(operation, u),
        }
    }

    pub(crate) fn binary(&self, operation: Binary, u: &I, v: &I) -> I {
        match operation {
            Binary::Add => u.plus(v),
            Binary::Sub => u.minus(v),
            Binary::Mul => u.times(v),
            Binary::Div => u.over(v),
            Binary::Min => u.min(v),
            Binary::Max => u.max(v),
            Binary::Pow | Binary::Atan2 => (self.binary)(operation, u, v),
        }
    }

    /// Encloses the points of `u` that `operation` maps into `w`.
    pub(crate) fn unary_rev(&self, operation: Unary, w: &I, u: &I) -> I {
        if w.is_empty() {
            return I::empty();
        }
        let integers = || I::new(w.ceil().lo(), w.floor().hi());
        let preimage = match operation {
            Unary::Neg => w.negated(),
            Unary::Abs => w.abs_rev(u),
            Unary::Sign => integers().times(&I::nonnegative()),
            Unary::Floor => integers() + I::from_f64s(0.0, 1.0),
            Unary::Ceil => integers() + I::from_f64s(-1.0, 0.0),
            Unary::Powi(exponent) => w.powi_rev(exponent, u),
            Unary::Sqrt => w.intersect(&I::nonnegative()).sqr(),
            _ => (self.unary_rev)(operation, w, u),
        };
        preimage.intersect(u)
    }

    /// Encloses the points of the box `(u, v)` that `operation` maps into `w`.
    pub(crate) fn binary_rev(&self, operation: Binary, w: &I, u: &I, v: &I) -> (I, I) {
        // An operand of `min` is at least the result, and is the result if the other cannot be.
        let extreme = |beyond: I| {
            let allowed = |other: &I| if other.overlaps(w) { beyond.clone() } else { w.clone() };
            (allowed(v), allowed(u))
        };
        let (first, second) = match operation {
            Binary::Add => (w.minus(v), w.minus(u)),
            Binary::Sub => (w.plus(v), u.minus(w)),
            Binary::Mul => (w.mul_rev(v, u), w.mul_rev(u, v)),
            Binary::Div => (w.times(v), u.mul_rev(w, v)),
            Binary::Min => extreme(w.plus(&I::nonnegative())),
            Binary::Max => extreme(w.minus(&I::nonnegative())),
            Binary::Pow | Binary::Atan2 => (self.binary_rev)(operation, w, u, v),
        };
        (first.intersect(u), second.intersect(v))
    }
}

/// `low` where `test ≤ 0`, and `high` elsewhere.
pub(crate) fn select<I: Interval>(test: &I, low: &I, high: &I) -> I {
    match choice(test) {
        _ if test.is_empty() || low.is_empty() || high.is_empty() => I::empty(),
        Some(false) => low.clone(),
        Some(true) => high.clone(),
        None => low.hull(high),
    }
}

/// Whether `test` is above zero, if that is the same for all its points.
pub(crate) fn choice<I: Interval>(test: &I) -> Option<bool> {
    let is_above = test.is_positive();
    (is_above || test.negated().is_subset(&I::nonnegative())).then_some(is_above)
}

/// Encloses the points of the operands that [`select`] maps into `w`.
pub(crate) fn select_rev<I: Interval>(w: &I, [test, low, high]: [&I; 3]) -> [I; 3] {
    let may_be_low = choice(test) != Some(true) && low.overlaps(w);
    let may_be_high = choice(test) != Some(false) && high.overlaps(w);
    match (may_be_low, may_be_high) {
        (true, true) => [test.clone(), low.clone(), high.clone()],
        (true, false) => [-I::nonnegative(), w.clone(), high.clone()],
        (false, true) => [I::nonnegative(), low.clone(), w.clone()],
        (false, false) => [I::empty(), I::empty(), I::empty()],
    }
}

/// A range whose ends are known only as enclosures; `None` is an infinite end.
pub(crate) fn between<I: Interval>(lo: Option<&I>, hi: Option<&I>) -> I {
    let above = lo.map_or_else(I::entire, |lo| lo.plus(&I::nonnegative()));
    above.intersect(&hi.map_or_else(I::entire, |hi| hi.minus(&I::nonnegative())))
}

impl Graph {
    /// Enclosures of the first `count` nodes over the box `variables`. A variable that it lacks is
    /// unbounded.
    pub(crate) fn enclose<I: Interval>(
        &self,
        count: usize,
        arithmetic: &Arithmetic<I>,
        variables: &[I],
    ) -> Vec<I> {
        let mut values: Vec<I> = Vec::with_capacity(count);
        for &node in &self.nodes()[..count] {
            listen::<I>(values.len());
            let at = |id: super::graph::NodeId| &values[id.index()];
            let value = match node {
                Node::Variable(index) => {
                    variables.get(index as usize).cloned().unwrap_or_else(I::entire)
                }
                Node::Number(index) => I::from_decimal(self.literal(index)),
                Node::Pi => arithmetic.pi(),
                Node::Between { lo, hi, .. } => between(lo.map(at), hi.map(at)),
                Node::Unary(operation, u) => arithmetic.unary(operation, at(u)),
                Node::Binary(operation, u, v) => arithmetic.binary(operation, at(u), at(v)),
                Node::Select(test, low, high) => select(at(test), at(low), at(high)),
            };
            values.push(value);
        }
        values
    }
}
