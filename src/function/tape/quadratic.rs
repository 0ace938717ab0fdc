//! Second-order slopes of a tape.
//!
//! From a centre, each operation changes by `Δw = p₀·Δu + p₁·Δv + h[Δu, Δv]`, where `p` is its
//! derivative at the centre and `h` a quadratic form. Summed by the chain rule, the `p` give the
//! tangent of a row, and each `h` is weighted with the row's sensitivity to `w` at the centre. The
//! first-order slopes `Δu = sᵤ·d` then turn each `h` into a form in the change `d` of the variables.

use super::derive::Change;
use super::{Op, Slot, Tape, TapeScratch};
use crate::function::listen::{listen, spend};
use crate::function::second_slope::PRODUCT_LIMIT;
use crate::function::{Function, Regularity, SecondSlope};
use crate::interval::{Interval, boxes};

/// Variables in order, each with its coefficient.
type Gradient<I> = Vec<(usize, I)>;

impl<I: Interval> Tape<I> {
    /// See [`Function::second_slope`].
    pub(super) fn quadratic_forms(&self, center: &[I], x: &[I]) -> Option<SecondSlope<I>> {
        assert!(boxes::is_subset(center, x), "the centre must lie in the box");
        let scratch = &mut TapeScratch::default();
        let over_box = self.code.eval(x, self.equation_ops, &mut scratch.values);
        let at_center = self.code.eval(center, self.equation_ops, &mut scratch.centers);
        if over_box.min(at_center) < Regularity::Smooth {
            return None;
        }
        self.fill_partials(scratch, Change::FromCenter);
        let remainders: Vec<_> =
            (0..self.equation_ops).map(|index| self.remainder(index, scratch)).collect();
        let mut budget = PRODUCT_LIMIT;
        let slopes = self.operand_slopes(&remainders, &scratch.partials, &mut budget)?;

        std::mem::swap(&mut scratch.values, &mut scratch.centers);
        self.fill_partials(scratch, Change::Any);
        let (mut forms, mut weighted) = (SecondSlope::zeros(self.equations()), Vec::new());
        for row in 0..self.equations() {
            let on_op = |index: usize, sensitivity: &I| {
                let terms = remainders[index].iter();
                weighted.extend(terms.map(|(pair, h)| (*pair, h.times(sensitivity))));
            };
            self.sweep(row, scratch, on_op, |_, _, _| {});
            for ([u, v], h) in weighted.drain(..) {
                let (left, right) = (&slopes[u as usize], &slopes[v as usize]);
                budget = budget.checked_sub(left.len() * right.len())?;
                for (j, a) in left {
                    spend::<I>(right.len());
                    for (k, b) in right {
                        let product = if u == v && j == k { a.sqr() } else { a.times(b) };
                        forms.add(row, [*j, *k], h.times(&product));
                    }
                }
            }
        }
        Some(forms)
    }

    /// The form `h` of one operation: pairs of operands, each with a coefficient other than zero.
    fn remainder(&self, index: usize, scratch: &TapeScratch<I>) -> Vec<([Slot; 2], I)> {
        listen::<I>(index);
        let at = |slot: Slot| &scratch.values[slot as usize];
        let center = |slot: Slot| &scratch.centers[slot as usize];
        let (arithmetic, w) = (&self.code.arithmetic, (self.code.variables + index) as Slot);
        let mut terms = match self.code.ops[index] {
            // Where it is smooth, a selection is one of its branches.
            Op::Constant(_) | Op::Sum { .. } | Op::Select(..) => Vec::new(),
            Op::Mul(u, v) => vec![([u, v], I::one())],
            Op::Sqr(u) => vec![([u, u], I::one())],
            Op::Unary(operation, u) => {
                let h = arithmetic.second_slope(operation, [at(u), at(w)], [center(u), center(w)]);
                vec![([u, u], h)]
            }
            Op::Binary(operation, u, v) => {
                let over_box = [at(u), at(v), at(w)];
                let h = arithmetic.second_slopes(operation, over_box, [center(v), center(w)]);
                [[u, u], [u, v], [v, v]].into_iter().zip(h).collect()
            }
        };
        terms.retain(|(_, h)| !h.is_zero());
        terms
    }

    /// Per slot, its first-order slope if a remainder needs it. `None` if the budget runs out.
    fn operand_slopes(
        &self,
        remainders: &[Vec<([Slot; 2], I)>],
        partials: &[[I; 2]],
        budget: &mut usize,
    ) -> Option<Vec<Gradient<I>>> {
        let (code, ops) = (&self.code, &self.code.ops[..self.equation_ops]);
        let mut is_needed = vec![false; code.slots()];
        for (index, &op) in ops.iter().enumerate().rev() {
            if is_needed[code.variables + index] || !remainders[index].is_empty() {
                code.operands(op).for_each(|operand| is_needed[operand as usize] = true);
            }
        }
        let mut slopes: Vec<Gradient<I>> =
            (0..code.variables).map(|variable| vec![(variable, I::one())]).collect();
        for ((&op, [first, second]), &is_needed) in
            ops.iter().zip(partials).zip(&is_needed[code.variables..])
        {
            let mut slope = Gradient::new();
            let mut add = |operand: Slot, factor: &I| {
                let shares = &slopes[operand as usize];
                *budget = budget.checked_sub(shares.len())?;
                spend::<I>(shares.len());
                slope.extend(shares.iter().map(|(variable, s)| (*variable, s.times(factor))));
                Some(())
            };
            match op {
                _ if !is_needed => {}
                Op::Constant(_) => {}
                Op::Sum { start, end, .. } => {
                    for term in code.terms(start..end) {
                        add(term.slot, &term.times(&I::one()))?;
                    }
                }
                Op::Sqr(u) | Op::Unary(_, u) => add(u, first)?,
                Op::Mul(u, v) | Op::Binary(_, u, v) | Op::Select(_, u, v) => {
                    add(u, first)?;
                    add(v, second)?;
                }
            }
            slopes.push(merged(slope));
        }
        Some(slopes)
    }
}

/// Sums the coefficients of each variable.
fn merged<I: Interval>(shares: Gradient<I>) -> Gradient<I> {
    let mut sums = std::collections::BTreeMap::new();
    for (variable, share) in shares {
        spend::<I>(1);
        let sum = sums.entry(variable).or_insert_with(I::zero);
        *sum = sum.plus(&share);
    }
    sums.into_iter().collect()
}
