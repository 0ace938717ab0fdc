//! Jacobians and slopes, by one backward sweep per row.
//!
//! Each operation gets *partials* `p` with `Δw = p₀·Δu + p₁·Δv` for the changes between two points.
//! The chain rule is then exact algebra on those identities, in whatever order it is summed.

use std::mem::replace;

use super::{Op, Slot, Tape};
use crate::function::listen::listen;
use crate::function::rules::{self, Branch};
use crate::function::{Binary, Function, Regularity};
use crate::interval::{Interval, boxes};

/// The changes that partials hold for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// Between any two points, as derivatives do.
    Any,
    /// From the centre, as slopes do.
    FromCenter,
}

/// The working memory of a [`Tape`].
#[derive(Clone, Debug)]
pub struct TapeScratch<I> {
    pub(crate) values: Vec<I>,
    pub(crate) centers: Vec<I>,
    pub(crate) partials: Vec<[I; 2]>,
    /// All zero between sweeps.
    pub(crate) adjoints: Vec<I>,
    /// The derivatives along a direction: of the values, of the partials, and of the adjoints, which
    /// are all zero between sweeps.
    pub(super) rates: Vec<I>,
    pub(super) partial_rates: Vec<[I; 2]>,
    pub(super) adjoint_rates: Vec<I>,
}

impl<I> Default for TapeScratch<I> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            centers: Vec::new(),
            partials: Vec::new(),
            adjoints: Vec::new(),
            rates: Vec::new(),
            partial_rates: Vec::new(),
            adjoint_rates: Vec::new(),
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
            self.fill_partials(scratch, Change::Any);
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
        assert!(boxes::is_subset(center, x), "the centre must lie in the box");
        let regularity = self.code.eval(x, self.equation_ops, &mut scratch.values);
        if regularity >= Regularity::Continuous {
            self.code.eval(center, self.equation_ops, &mut scratch.centers);
            self.read_equations(&scratch.centers, at_center);
            self.fill_partials(scratch, Change::FromCenter);
            self.sweep_equations(scratch, write);
        }
        regularity
    }

    /// Sizes the scratch for [`sweep`](Self::sweep).
    pub(crate) fn prepare_sweeps(&self, scratch: &mut TapeScratch<I>) {
        scratch.partials.resize_with(self.code.ops.len(), || [I::zero(), I::zero()]);
        scratch.adjoints.resize_with(self.code.slots(), I::zero);
    }

    pub(super) fn fill_partials(&self, scratch: &mut TapeScratch<I>, change: Change) {
        self.prepare_sweeps(scratch);
        let TapeScratch { values, centers, partials, .. } = scratch;
        for (index, partials) in partials[..self.equation_ops].iter_mut().enumerate() {
            listen::<I>(index);
            self.write_partials(index, change, [values, centers], partials);
        }
    }

    /// The partials of one operation, but for a constant or a sum, which need none.
    #[inline(always)]
    pub(super) fn write_partials(
        &self,
        index: usize,
        change: Change,
        [values, centers]: [&[I]; 2],
        partials: &mut [I; 2],
    ) {
        let (arithmetic, w) = (&self.code.arithmetic, (self.code.variables + index) as Slot);
        let centers = if change == Change::FromCenter { centers } else { values };
        let (at, center) = (|s: Slot| &values[s as usize], |s: Slot| &centers[s as usize]);
        match self.code.ops[index] {
            Op::Constant(_) | Op::Sum { .. } => {}
            // uv - cd = v·(u - c) + c·(v - d)
            Op::Mul(u, v) => *partials = [at(v).clone(), center(u).clone()],
            Op::Sqr(u) => partials[0] = at(u).plus(center(u)),
            Op::Unary(operation, u) if change == Change::FromCenter => {
                partials[0] = arithmetic.slope(operation, [at(u), at(w)], [center(u), center(w)]);
            }
            Op::Unary(operation, u) => partials[0] = arithmetic.derivative(operation, at(u), at(w)),
            // u/v - c/d = ((u - c) - (c/d)·(v - d)) / v
            Op::Binary(operation, u, v) => {
                let result = if operation == Binary::Div { center(w) } else { at(w) };
                *partials = arithmetic.partials(operation, at(u), at(v), result);
            }
            Op::Select(test, ..) if rules::choice(at(test)) == Some(Branch::High) => {
                *partials = [I::zero(), I::one()];
            }
            Op::Select(..) => *partials = [I::one(), I::zero()],
        }
    }

    /// The change of an operation with these `partials`, from the `changes` of the slots before it.
    #[inline]
    pub(super) fn chain(&self, op: Op, partials: &[I; 2], changes: &[I]) -> I {
        listen::<I>(changes.len() - self.code.variables);
        let change = |s: Slot| &changes[s as usize];
        match op {
            Op::Constant(_) => I::zero(),
            Op::Sum { start, end, .. } => (self.code.terms(start..end).iter())
                .fold(I::zero(), |sum, term| sum + term.times(change(term.slot))),
            Op::Sqr(u) | Op::Unary(_, u) => partials[0].times(change(u)),
            Op::Mul(u, v) | Op::Binary(_, u, v) | Op::Select(_, u, v) => {
                partials[0].times(change(u)) + partials[1].times(change(v))
            }
        }
    }

    /// Fills `rates` with the derivative of each slot along `direction`.
    pub(super) fn fill_rates(&self, direction: &[I], partials: &[[I; 2]], rates: &mut Vec<I>) {
        rates.clear();
        rates.extend_from_slice(direction);
        for (&op, partials) in self.code.ops[..self.equation_ops].iter().zip(partials) {
            rates.push(self.chain(op, partials, rates));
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
