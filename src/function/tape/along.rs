//! Values and Jacobians over a line or a tube around it, in place of the box that holds it.
//!
//! Each operation's value is enclosed twice: from its operands, and by its mean value form in the
//! local coordinates. Along a curve much cancels in the second, and later operations gain from it.

use super::derive::Change;
use super::{Op, Slot, Tape, TapeScratch};
use crate::function::rows::Rows;
use crate::function::{Function, Regularity};
use crate::interval::Interval;

impl<I: Interval> Tape<I> {
    /// Encloses `f` at the points `center + s·slope` for `s` in `span`, which holds zero, and fills
    /// `matrix` with the slopes from `center`. False unless `f` is continuous there.
    pub(crate) fn on_line(
        &self,
        (center, slope, span): (&[I], &[I], &I),
        values: &mut [I],
        matrix: &mut Rows<I>,
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        self.code.eval(center, self.equation_ops, &mut scratch.centers);
        if !self.spread(slope, Some(span), matrix, scratch) {
            return false;
        }
        self.read_equations(&scratch.values, values);
        std::mem::swap(&mut scratch.centers, &mut scratch.values);
        true
    }

    /// The Jacobian over the line of the last [`on_line`](Self::on_line), which returned true, plus
    /// `offsets`, which hold zero. False unless `f` is continuous there.
    pub(crate) fn around_line(
        &self,
        offsets: &[I],
        matrix: &mut Rows<I>,
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        self.spread(offsets, None, matrix, scratch)
    }

    /// Encloses `f'(a)·d` for `d` in `direction` and `a` in the tube of the last
    /// [`around_line`](Self::around_line), which returned true.
    ///
    /// Going forward, what cancels along `d` does so before it is multiplied by anything wide.
    pub(crate) fn rate(&self, direction: &[I], result: &mut [I], scratch: &mut TapeScratch<I>) {
        self.fill_rates(direction, &scratch.partials, &mut scratch.rates);
        self.read_equations(&scratch.rates, result);
    }

    /// Encloses `f''(a)[d, d]` likewise. False unless `f` is smooth there.
    pub(crate) fn second_rate(
        &self,
        direction: &[I],
        result: &mut [I],
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        let (TapeScratch { values, partials, rates, .. }, code) = (scratch, &self.code);
        self.fill_rates(direction, partials, rates);
        let (at, rate) = (|s: Slot| &values[s as usize], |s: Slot| &rates[s as usize]);
        let (mut seconds, twice) = (vec![I::zero(); direction.len()], |x: I| x.plus(&x));
        for (index, (&op, partials)) in
            code.ops[..self.equation_ops].iter().zip(partials).enumerate()
        {
            if code.regularity(index, values) < Regularity::Smooth {
                return false;
            }
            let (w, arithmetic) = (&values[code.variables + index], &code.arithmetic);
            let own = match op {
                Op::Constant(_) | Op::Sum { .. } | Op::Select(..) => I::zero(),
                Op::Mul(u, v) => twice(rate(u).times(rate(v))),
                Op::Sqr(u) => twice(rate(u).sqr()),
                Op::Unary(name, u) => {
                    arithmetic.second_derivative(name, at(u), w, &partials[0]) * rate(u).sqr()
                }
                Op::Binary(name, u, v) => {
                    let [uu, uv, vv] = arithmetic.second_partials(name, at(u), at(v), w);
                    uu * rate(u).sqr() + twice(uv * rate(u).times(rate(v))) + vv * rate(v).sqr()
                }
            };
            seconds.push(own + self.chain(op, partials, &seconds));
        }
        self.read_equations(&seconds, result);
        true
    }

    /// Fills the values, the partials and `matrix` over the points `b + s·d`, where the slots at each `b` lie in
    /// `scratch.centers`, `d` in `direction`, and `s` in `span` or is 1.
    ///
    /// By induction each slot changes from `b` by `s` times a number in `changes`. With a span the
    /// partials are those of slopes from `b`; without, they hold between any two of the points.
    fn spread(
        &self,
        direction: &[I],
        span: Option<&I>,
        matrix: &mut Rows<I>,
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        self.prepare_sweeps(scratch);
        let TapeScratch { values, centers, partials, rates: changes, .. } = scratch;
        let (code, kind) = (&self.code, span.map_or(Change::Any, |_| Change::FromCenter));
        let centred = |base: &I, change: &I| match span {
            Some(span) => base.plus(&change.times(span)),
            None => base.plus(change),
        };
        values.resize(code.slots(), I::zero());
        changes.clear();
        changes.extend_from_slice(direction);
        for (slot, change) in direction.iter().enumerate() {
            values[slot] = centred(&centers[slot], change);
        }
        for (index, &op) in code.ops[..self.equation_ops].iter().enumerate() {
            let w = code.variables + index;
            values[w] = code.value(op, values);
            if code.regularity(index, values) < Regularity::Continuous {
                return false;
            }
            self.write_partials(index, kind, [values, centers], &mut partials[index]);
            let change = self.chain(op, &partials[index], changes);
            values[w] = values[w].intersect(&centred(&centers[w], &change));
            if values[w].is_empty() {
                return false;
            }
            changes.push(change);
        }
        matrix.clear();
        for row in 0..self.equations() {
            self.sweep(row, scratch, |_, _| {}, |_, column, entry| matrix.push(column, entry));
            matrix.end_row();
        }
        true
    }
}
