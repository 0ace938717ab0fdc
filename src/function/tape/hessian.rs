//! Hessians times a direction, at the cost of a few Jacobians and with the same sparsity.
//!
//! The backward sweep that gives a row of the Jacobian is differentiated along the direction. Below,
//! a *rate* is such a derivative.

use std::mem::replace;

use super::{Op, Slot, Tape, TapeScratch};
use crate::function::listen::listen;
use crate::function::{Function, Regularity};
use crate::interval::Interval;

#[derive(Clone, Debug)]
pub(crate) struct Rates<I> {
    of_values: Vec<I>,
    of_partials: Vec<[I; 2]>,
    /// All zero between sweeps.
    of_adjoints: Vec<I>,
}

impl<I> Default for Rates<I> {
    fn default() -> Self {
        Self { of_values: Vec::new(), of_partials: Vec::new(), of_adjoints: Vec::new() }
    }
}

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
        self.fill_partials(scratch, false);
        self.fill_rates(direction, scratch);
        for row in 0..self.equations() {
            self.sweep_rates(row, scratch);
            for (index, &column) in self.pattern.range(row).zip(self.pattern.get(row)) {
                let column = column as usize;
                scratch.adjoints[column] = I::zero();
                let entry = replace(&mut scratch.rates.of_adjoints[column], I::zero());
                write(index, (row, column), entry);
            }
        }
        true
    }

    /// The forward pass: the rates of the values and of the partials.
    fn fill_rates(&self, direction: &[I], scratch: &mut TapeScratch<I>) {
        let (Rates { of_values, of_partials, of_adjoints }, code) =
            (&mut scratch.rates, &self.code);
        of_adjoints.resize_with(code.slots(), I::zero);
        of_partials.clear();
        of_values.clear();
        of_values.extend_from_slice(direction);
        let at = |slot: Slot| &scratch.values[slot as usize];
        let ops = code.ops[..self.equation_ops].iter().zip(code.variables as Slot..);
        for ((&op, w), [first, second]) in ops.zip(&scratch.partials) {
            listen::<I>(w as usize);
            let rate = |slot: Slot| &of_values[slot as usize];
            let along = |a: &I, u: Slot, b: &I, v: Slot| a.times(rate(u)) + b.times(rate(v));
            let flat = || [I::zero(), I::zero()];
            let (value, partials) = match op {
                Op::Constant(_) => (I::zero(), flat()),
                Op::Sum { start, end, .. } => {
                    let shares = code.terms(start..end).iter().map(|t| t.times(rate(t.slot)));
                    (shares.fold(I::zero(), |sum, share| sum + share), flat())
                }
                Op::Mul(u, v) => (along(first, u, second, v), [rate(v).clone(), rate(u).clone()]),
                Op::Sqr(u) => (first.times(rate(u)), [rate(u).plus(rate(u)), I::zero()]),
                Op::Unary(operation, u) => {
                    let bend = code.arithmetic.second_derivative(operation, at(u), at(w), first);
                    (first.times(rate(u)), [bend.times(rate(u)), I::zero()])
                }
                Op::Binary(operation, u, v) => {
                    let [uu, uv, vv] =
                        code.arithmetic.second_partials(operation, at(u), at(v), at(w));
                    (along(first, u, second, v), [along(&uu, u, &uv, v), along(&uv, u, &vv, v)])
                }
                Op::Select(_, u, v) => (along(first, u, second, v), flat()),
            };
            of_values.push(value);
            of_partials.push(partials);
        }
    }

    /// The backward pass for one row. It leaves the adjoints and their rates at the variables.
    fn sweep_rates(&self, row: usize, scratch: &mut TapeScratch<I>) {
        let (adjoints, rates) = (&mut scratch.adjoints, &mut scratch.rates.of_adjoints);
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
            let partials = scratch.partials[index].iter().zip(&scratch.rates.of_partials[index]);
            for (&operand, (partial, partial_rate)) in operands.iter().zip(partials) {
                let share_rate = rate.times(partial) + adjoint.times(partial_rate);
                add(operand, adjoint.times(partial), share_rate);
            }
        }
    }
}
