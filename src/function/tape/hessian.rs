//! Hessians times a direction, at the cost of a few Jacobians and with the same sparsity.
//!
//! The backward sweep that gives a row of the Jacobian is differentiated along the direction. Below,
//! a *rate* is such a derivative.

use std::mem::replace;

use super::derive::Change;
use super::{Op, Slot, Tape, TapeScratch};
use crate::function::listen::listen;
use crate::function::{Function, Regularity};
use crate::interval::Interval;

impl<I: Interval> Tape<I> {
    /// Gives `write` each entry, with its place in the pattern and its row and column. False unless
    /// the equations are smooth on `x`.
    pub(crate) fn hessian_product_with(
        &self,
        x: &[I],
        direction: &[I],
        scratch: &mut TapeScratch<I>,
        write: &mut dyn FnMut(usize, (usize, usize), I),
    ) -> bool {
        assert_eq!(direction.len(), x.len(), "a direction needs one interval per variable");
        if self.code.eval(x, self.equation_ops, &mut scratch.values) < Regularity::Smooth {
            return false;
        }
        self.fill_partials(scratch, Change::Any);
        self.fill_rates(direction, &scratch.partials, &mut scratch.rates);
        self.fill_partial_rates(scratch);
        scratch.adjoint_rates.resize_with(self.code.slots(), I::zero);
        for row in 0..self.equations() {
            self.sweep_rates(row, scratch);
            for (index, &column) in self.pattern.range(row).zip(self.pattern.get(row)) {
                let column = column as usize;
                scratch.adjoints[column] = I::zero();
                let entry = replace(&mut scratch.adjoint_rates[column], I::zero());
                write(index, (row, column), entry);
            }
        }
        true
    }

    /// The forward pass: the rates of the partials, from those of the values.
    fn fill_partial_rates(&self, scratch: &mut TapeScratch<I>) {
        let (TapeScratch { values, partials, rates, partial_rates, .. }, code) =
            (scratch, &self.code);
        let (at, rate) = (|s: Slot| &values[s as usize], |s: Slot| &rates[s as usize]);
        let ops = code.ops[..self.equation_ops].iter().zip(code.variables as Slot..);
        partial_rates.clear();
        for ((&op, w), [first, _]) in ops.zip(partials) {
            listen::<I>(w as usize);
            partial_rates.push(match op {
                Op::Constant(_) | Op::Sum { .. } | Op::Select(..) => [I::zero(), I::zero()],
                Op::Mul(u, v) => [rate(v).clone(), rate(u).clone()],
                Op::Sqr(u) => [rate(u).plus(rate(u)), I::zero()],
                Op::Unary(name, u) => {
                    let second = code.arithmetic.second_derivative(name, at(u), at(w), first);
                    [second.times(rate(u)), I::zero()]
                }
                Op::Binary(name, u, v) => {
                    let [uu, uv, vv] = code.arithmetic.second_partials(name, at(u), at(v), at(w));
                    [[&uu, &uv], [&uv, &vv]].map(|[a, b]| a.times(rate(u)) + b.times(rate(v)))
                }
            });
        }
    }

    /// The backward pass for one row. It leaves the adjoints and their rates at the variables.
    fn sweep_rates(&self, row: usize, scratch: &mut TapeScratch<I>) {
        let (adjoints, rates) = (&mut scratch.adjoints, &mut scratch.adjoint_rates);
        adjoints[self.rows[row] as usize] = I::one();
        for (step, &index) in self.sweeps.get(row).iter().enumerate() {
            listen::<I>(step);
            let (index, slot) = (index as usize, self.code.variables + index as usize);
            let adjoint = replace(&mut adjoints[slot], I::zero());
            let rate = replace(&mut rates[slot], I::zero());
            let mut add = |slot: Slot, share: I, share_rate: I| {
                let slot = slot as usize;
                adjoints[slot] = adjoints[slot].plus(&share);
                rates[slot] = rates[slot].plus(&share_rate);
            };
            let operands: &[Slot] = match self.code.ops[index] {
                Op::Constant(_) => &[],
                Op::Sum { start, end, .. } => {
                    for term in self.code.terms(start..end) {
                        add(term.slot, term.times(&adjoint), term.times(&rate));
                    }
                    &[]
                }
                Op::Sqr(u) | Op::Unary(_, u) => &[u],
                Op::Mul(u, v) | Op::Binary(_, u, v) | Op::Select(_, u, v) => &[u, v],
            };
            let partials = scratch.partials[index].iter().zip(&scratch.partial_rates[index]);
            for (&operand, (partial, partial_rate)) in operands.iter().zip(partials) {
                let share_rate = rate.times(partial) + adjoint.times(partial_rate);
                add(operand, adjoint.times(partial), share_rate);
            }
        }
    }
}
