//! Taylor models of a tape (Makino and Berz, 2003), with intervals as coefficients.
//!
//! Terms that cancel in the equations cancel in the coefficients too, so only the remainder suffers
//! from dependency, and it shrinks with a high power of the box's width.
//!
//! **Theorem.** Write the points of a box as `x = c + r·t` with `t` in `[-1, 1]ⁿ`. At each point of
//! the box where the equations are defined, the value of each slot lies in `p(t) + R` and in the
//! range of its model. By induction: sums and products are exact algebra; a function `g` that is
//! smooth on an interval `U` around `a` and the operand's range has
//! `g(a + h) ∈ Σ gₖ(a)·hᵏ + gₘ₊₁(U)·hᵐ⁺¹` by Taylor's theorem; and any other operation keeps only
//! its interval value.

mod algebra;
mod monomials;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{Algebra, TaylorModel};

use super::listen::spend;
use super::tape::{Op, Slot};
use super::{Arithmetic, Binary, Function, Regularity, Tape, Unary, rules};
use crate::interval::Interval;

/// The points `c` and `r` for a bounded side, with `side ⊆ c + r·[-1, 1]`.
pub(crate) fn frame<I: Interval>(side: &I) -> [I; 2] {
    let center = side.mid();
    let radius = side.minus(&center).abs().upper();
    [center, radius]
}

impl<I: Interval> Tape<I> {
    /// A model of each equation over `x`, in the [`frame`] of each side. `None` if `x` is unbounded,
    /// the budget runs out, or an operation is nowhere defined.
    pub(crate) fn taylor_models(
        &self,
        x: &[I],
        algebra: &mut Algebra<I>,
    ) -> Option<Vec<TaylorModel<I>>> {
        let mut models = Vec::with_capacity(x.len() + self.equation_ops);
        for (variable, side) in x.iter().enumerate() {
            let frame = Some(frame(side)).filter(|[_, r]| side.is_bounded() && r.is_bounded())?;
            models.push(TaylorModel::of_variable(variable, side, &frame));
        }
        let mut ranges = x.to_vec();
        let mut expander = Expander { algebra, arithmetic: &self.code.arithmetic };
        for &op in &self.code.ops[..self.equation_ops] {
            // A series takes some operations for each order.
            spend::<I>(4 * expander.algebra.order);
            let (at, range) = (|slot: Slot| &models[slot as usize], self.code.value(op, &ranges));
            let model = match op {
                Op::Constant(_) => TaylorModel::of_constant(range.clone()),
                Op::Sum { constant, start, end } => {
                    let terms = self.code.terms(start..end).iter();
                    let parts: Vec<_> =
                        terms.map(|term| (term.times(&I::one()), at(term.slot))).collect();
                    let constant = &self.code.constants[constant as usize];
                    expander.algebra.combination(&parts)?.shifted(constant)
                }
                Op::Mul(u, v) => expander.algebra.product(at(u), at(v))?,
                Op::Sqr(u) => expander.algebra.product(at(u), at(u))?,
                Op::Unary(operation, u) => expander.unary(operation, at(u))?,
                Op::Binary(operation, u, v) => expander.binary(operation, at(u), at(v))?,
                Op::Select(test, low, high) => match rules::choice(&at(test).range) {
                    Some(is_high) => at(if is_high { high } else { low }).clone(),
                    None => TaylorModel::of_range(range.clone()),
                },
            };
            let model = Some(model.within(&range)).filter(|model| !model.range.is_empty())?;
            ranges.push(model.range.clone());
            models.push(model);
        }
        Some(
            self.rows[..self.equations()].iter().map(|&row| models[row as usize].clone()).collect(),
        )
    }
}

struct Expander<'a, I> {
    algebra: &'a mut Algebra<I>,
    arithmetic: &'a Arithmetic<I>,
}

impl<I: Interval> Expander<'_, I> {
    fn unary(&mut self, operation: Unary, u: &TaylorModel<I>) -> Option<TaylorModel<I>> {
        let (arithmetic, order) = (self.arithmetic, self.algebra.order);
        let (range, center) = (arithmetic.unary(operation, &u.range), u.constant().mid());
        let around = u.range.hull(&center);
        let value = arithmetic.unary(operation, &around);
        if center.is_empty()
            || rules::unary_regularity(operation, &around, &value) < Regularity::Smooth
        {
            return Some(TaylorModel::of_range(range));
        }
        let mut series = arithmetic.series(operation, &center, order);
        let last = arithmetic.series(operation, &around, order + 1).pop()?;
        if !(last.is_bounded() && series.iter().all(I::is_bounded)) {
            return Some(TaylorModel::of_range(range));
        }
        while series.pop_if(|coefficient| coefficient.is_zero()).is_some() {}

        let offset = u.clone().shifted(&center.negated());
        let mut sum = TaylorModel::of_constant(series.pop().unwrap_or_else(I::zero));
        for coefficient in series.iter().rev() {
            sum = self.algebra.product(&sum, &offset)?.shifted(coefficient);
        }
        let tail = last * offset.range.powi(order as i32 + 1);
        (sum.range, sum.remainder) = (sum.range.plus(&tail), sum.remainder.plus(&tail));
        Some(sum.within(&range))
    }

    fn quotient(&mut self, u: &TaylorModel<I>, v: &TaylorModel<I>) -> Option<TaylorModel<I>> {
        let inverse = self.unary(Unary::Powi(-1), v)?;
        self.algebra.product(u, &inverse)
    }

    fn binary(
        &mut self,
        operation: Binary,
        u: &TaylorModel<I>,
        v: &TaylorModel<I>,
    ) -> Option<TaylorModel<I>> {
        match operation {
            Binary::Add => self.algebra.combination(&[(I::one(), u), (I::one(), v)]),
            Binary::Sub => self.algebra.combination(&[(I::one(), u), (-I::one(), v)]),
            Binary::Mul => self.algebra.product(u, v),
            Binary::Div => self.quotient(u, v),
            Binary::Min | Binary::Max if !u.range.overlaps(&v.range) => {
                let is_first = (u.range.hi() < v.range.lo()) == (operation == Binary::Min);
                Some(if is_first { u } else { v }.clone())
            }
            Binary::Pow if u.range.is_positive() => {
                let log = self.unary(Unary::Ln, u)?;
                let exponent = self.algebra.product(v, &log)?;
                self.unary(Unary::Exp, &exponent)
            }
            Binary::Atan2 if v.range.is_positive() => {
                let tangent = self.quotient(u, v)?;
                self.unary(Unary::Atan, &tangent)
            }
            // Off the horizontal axis, the angle is ±π/2 - atan(v/u), with the sign of u.
            Binary::Atan2 if !u.range.contains_zero() => {
                let cotangent = self.quotient(v, u)?;
                let angle = self.unary(Unary::Atan, &cotangent)?;
                let upright = self.arithmetic.pi() * u.range.sign() * I::from_f64(0.5);
                Some(self.algebra.combination(&[(-I::one(), &angle)])?.shifted(&upright))
            }
            _ => Some(TaylorModel::of_range(self.arithmetic.binary(operation, &u.range, &v.range))),
        }
    }
}
