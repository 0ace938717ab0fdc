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
pub(super) mod series;
#[cfg(test)]
mod tests;

pub(crate) use algebra::{Algebra, TaylorModel};

use super::listen::spend;
use super::rules::{self, Branch};
use super::tape::{Op, Slot};
use super::{Arithmetic, Function, Regularity, Tape, Unary};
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
                Op::Binary(operation, u, v) => {
                    operation.taylor_model(&mut expander, [at(u), at(v)], &range)?
                }
                Op::Select(test, low, high) => match rules::choice(&at(test).range) {
                    Some(Branch::Low) => at(low).clone(),
                    Some(Branch::High) => at(high).clone(),
                    None => TaylorModel::of_range(&range),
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

/// Builds the model of a function from those of its operands. `None` once the budget is spent.
pub(super) struct Expander<'a, I> {
    pub(super) algebra: &'a mut Algebra<I>,
    pub(super) arithmetic: &'a Arithmetic<I>,
}

impl<I: Interval> Expander<'_, I> {
    pub(super) fn unary(&mut self, operation: Unary, u: &TaylorModel<I>) -> Option<TaylorModel<I>> {
        let (arithmetic, order) = (self.arithmetic, self.algebra.order);
        let (range, center) = (arithmetic.unary(operation, &u.range), u.constant().mid());
        let around = u.range.hull(&center);
        let value = arithmetic.unary(operation, &around);
        if center.is_empty() || operation.regularity(&around, &value) < Regularity::Smooth {
            return Some(TaylorModel::of_range(&range));
        }
        let mut series = arithmetic.series(operation, &center, order);
        let last = arithmetic.series(operation, &around, order + 1).pop()?;
        if !(last.is_bounded() && series.iter().all(I::is_bounded)) {
            return Some(TaylorModel::of_range(&range));
        }
        while series.pop_if(|coefficient| coefficient.is_zero()).is_some() {}

        let offset = u.clone().shifted(&center.negated());
        let mut sum = self.algebra.polynomial(series, &offset)?;
        let tail = last * offset.range.powi(order as i32 + 1);
        (sum.range, sum.remainder) = (sum.range.plus(&tail), sum.remainder.plus(&tail));
        Some(sum.within(&range))
    }

    pub(super) fn quotient(
        &mut self,
        u: &TaylorModel<I>,
        v: &TaylorModel<I>,
    ) -> Option<TaylorModel<I>> {
        let inverse = self.unary(Unary::Powi(-1), v)?;
        self.algebra.product(u, &inverse)
    }
}
