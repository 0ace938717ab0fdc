//! Jacobians and slopes, by one backward sweep per row.
//!
//! Each operation gets *partials* `p` with `Δw = p₀·Δu + p₁·Δv` for the changes between two points.
//! The chain rule is then exact algebra on those identities, in whatever order it is summed.

use std::mem::replace;

use super::hessian::Rates;
use super::{Op, Slot, Tape};
use crate::function::listen::listen;
use crate::function::{Binary, Function, Regularity, rules};
use crate::interval::Interval;

/// The working memory of a [`Tape`].
#[derive(Clone, Debug)]
pub struct TapeScratch<I> {
    pub(crate) values: Vec<I>,
    pub(crate) centers: Vec<I>,
    pub(crate) partials: Vec<[I; 2]>,
    /// All zero between sweeps.
    pub(crate) adjoints: Vec<I>,
    pub(super) rates: Rates<I>,
}

impl<I> Default for TapeScratch<I> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            centers: Vec::new(),
            partials: Vec::new(),
            adjoints: Vec::new(),
            rates: Rates::default(),
        }
    }
}

impl<I: Interval> Tape<I> {
    pub(super) fn read_equations(&self, slots: &[I], values: &mut [I]) {
        assert_eq!(values.len(), self.equations(), "there must be room for one value per equation");
        values
            .iter_mut()
            .zip(&self.rows)
            .for_each(|(value, &row)| value.clone_from(&slots[row as usize]));
    }

    /// Gives `write` each entry, with its place in the pattern and its row and column.
    pub(crate) fn jacobian_with(
        &self,
        x: &[I],
        scratch: &mut TapeScratch<I>,
        write: impl FnMut(usize, (usize, usize), I),
    ) -> Regularity {
        let regularity = self.code.eval(x, self.equation_ops, &mut scratch.values);
        if regularity >= Regularity::Continuous {
            self.fill_partials(scratch, false);
            self.sweep_equations(scratch, write);
        }
        regularity
    }

    /// As [`jacobian_with`](Self::jacobian_with).
    pub(crate) fn slope_with(
        &self,
        center: &[I],
        x: &[I],
        at_center: &mut [I],
        scratch: &mut TapeScratch<I>,
        write: impl FnMut(usize, (usize, usize), I),
    ) -> Regularity {
        assert!(crate::linalg::boxes::is_subset(center, x), "the centre must lie in the box");
        let regularity = self.code.eval(x, self.equation_ops, &mut scratch.values);
        if regularity >= Regularity::Continuous {
            self.code.eval(center, self.equation_ops, &mut scratch.centers);
            self.read_equations(&scratch.centers, at_center);
            self.fill_partials(scratch, true);
            self.sweep_equations(scratch, write);
        }
        regularity
    }

    /// Sizes the scratch for [`sweep`](Self::sweep).
    pub(crate) fn prepare_sweeps(&self, scratch: &mut TapeScratch<I>) {
        scratch.partials.resize_with(self.code.ops.len(), || [I::zero(), I::zero()]);
        scratch.adjoints.resize_with(self.code.slots(), I::zero);
    }

    /// The partials of slopes if `from_center`, and else of derivatives.
    pub(super) fn fill_partials(&self, scratch: &mut TapeScratch<I>, from_center: bool) {
        self.prepare_sweeps(scratch);
        let arithmetic = &self.code.arithmetic;
        let centers = if from_center { &scratch.centers } else { &scratch.values };
        let (at, center) = (|s: Slot| &scratch.values[s as usize], |s: Slot| &centers[s as usize]);
        let ops = self.code.ops[..self.equation_ops].iter().zip(self.code.variables as Slot..);
        for ((&op, w), partials) in ops.zip(&mut scratch.partials) {
            listen::<I>(w as usize);
            match op {
                Op::Constant(_) | Op::Sum { .. } => {}
                // uv - cd = v·(u - c) + c·(v - d)
                Op::Mul(u, v) => *partials = [at(v).clone(), center(u).clone()],
                Op::Sqr(u) => partials[0] = at(u).plus(center(u)),
                Op::Unary(operation, u) if from_center => {
                    partials[0] =
                        arithmetic.slope(operation, [at(u), at(w)], [center(u), center(w)]);
                }
                Op::Unary(operation, u) => {
                    partials[0] = arithmetic.derivative(operation, at(u), at(w))
                }
                // u/v - c/d = ((u - c) - (c/d)·(v - d)) / v
                Op::Binary(Binary::Div, u, v) => {
                    *partials = arithmetic.partials(Binary::Div, at(u), at(v), center(w));
                }
                Op::Binary(operation, u, v) => {
                    *partials = arithmetic.partials(operation, at(u), at(v), at(w))
                }
                Op::Select(test, ..) if rules::choice(at(test)) == Some(true) => {
                    *partials = [I::zero(), I::one()];
                }
                Op::Select(..) => *partials = [I::one(), I::zero()],
            }
        }
    }

    fn sweep_equations(
        &self,
        scratch: &mut TapeScratch<I>,
        mut write: impl FnMut(usize, (usize, usize), I),
    ) {
        for row in 0..self.equations() {
            self.sweep(
                row,
                scratch,
                |_, _| {},
                |index, column, entry| write(index, (row, column), entry),
            );
        }
    }

    /// Sums the partials of one row. `on_op` gets each operation with the row's sensitivity to it,
    /// and `on_variable` each entry with its place in the pattern and its column.
    #[inline]
    pub(crate) fn sweep(
        &self,
        row: usize,
        scratch: &mut TapeScratch<I>,
        mut on_op: impl FnMut(usize, &I),
        mut on_variable: impl FnMut(usize, usize, I),
    ) {
        let adjoints = scratch.adjoints.as_mut_slice();
        adjoints[self.rows[row] as usize] = I::one();
        for (step, &index) in self.sweeps.get(row).iter().enumerate() {
            listen::<I>(step);
            let index = index as usize;
            let adjoint = replace(&mut adjoints[self.code.variables + index], I::zero());
            on_op(index, &adjoint);
            let is_one = adjoint == I::one();
            let mut add = |slot: Slot, share: I| {
                let sum = &mut adjoints[slot as usize];
                *sum = if sum.is_zero() { share } else { sum.plus(&share) };
            };
            let through =
                |partial: &I| if is_one { partial.clone() } else { adjoint.times(partial) };
            let [first, second] = &scratch.partials[index];
            match self.code.ops[index] {
                Op::Constant(_) => {}
                Op::Sum { start, end, .. } => {
                    for term in self.code.terms(start..end) {
                        let share =
                            if term.is_unit { adjoint.clone() } else { through(&term.size) };
                        add(term.slot, if term.is_negative { -share } else { share });
                    }
                }
                Op::Sqr(u) | Op::Unary(_, u) => add(u, through(first)),
                Op::Mul(u, v) | Op::Binary(_, u, v) | Op::Select(_, u, v) => {
                    add(u, through(first));
                    add(v, through(second));
                }
            }
        }
        for (index, &column) in self.pattern.range(row).zip(self.pattern.get(row)) {
            on_variable(index, column as usize, replace(&mut adjoints[column as usize], I::zero()));
        }
    }
}
