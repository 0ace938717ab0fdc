//! Values and Jacobians over a line or a tube around it, in place of the box that holds it.
//!
//! Each operation's value is enclosed twice: from its operands, and by its mean value form in the
//! local coordinates. Along a curve much cancels in the second, and later operations gain from it.

use super::{Op, Slot, Tape, TapeScratch};
use crate::function::listen::listen;
use crate::function::{Binary, Function, Regularity, rules};
use crate::interval::Interval;
use crate::linalg::Rows;

impl<I: Interval> Tape<I> {
    /// Encloses `f` at the points `center + s·slope` for `s` in `span`, which holds zero, and fills
    /// `matrix` with the slopes from `center`. False unless `f` is continuous there.
    pub(crate) fn on_line(
        &self,
        (center, slope, span): (&[I], &[I], &I),
        (values, matrix): (&mut [I], &mut Rows<I>),
        (scratch, changes): (&mut TapeScratch<I>, &mut Vec<I>),
    ) -> bool {
        self.code.eval(center, self.equation_ops, &mut scratch.centers);
        if !self.spread((slope, Some(span)), scratch, changes) {
            return false;
        }
        self.read_equations(&scratch.values, values);
        self.sweep_into(matrix, scratch);
        std::mem::swap(&mut scratch.centers, &mut scratch.values);
        true
    }

    /// The Jacobian over the line of the last [`on_line`](Self::on_line), which returned true, plus
    /// `offsets`, which hold zero. False unless `f` is continuous there.
    pub(crate) fn around_line(
        &self,
        offsets: &[I],
        matrix: &mut Rows<I>,
        (scratch, changes): (&mut TapeScratch<I>, &mut Vec<I>),
    ) -> bool {
        let is_continuous = self.spread((offsets, None), scratch, changes);
        if is_continuous {
            self.sweep_into(matrix, scratch);
        }
        is_continuous
    }

    /// Encloses `f'(a)·d`, or `f''(a)[d, d]` if `twice`, for `d` in `direction` and `a` in the tube of
    /// the last [`around_line`](Self::around_line), which returned true. False if `twice` and `f` is
    /// not smooth there.
    ///
    /// Going forward, what cancels along `d` does so before it is multiplied by anything wide.
    pub(crate) fn derivative_in_tube(
        &self,
        (direction, twice): (&[I], bool),
        result: &mut [I],
        (scratch, rates): (&TapeScratch<I>, &mut Vec<I>),
    ) -> bool {
        let (code, values) = (&self.code, &scratch.values);
        let ops = || code.ops[..self.equation_ops].iter().zip(&scratch.partials).enumerate();
        rates.clear();
        rates.extend_from_slice(direction);
        ops().for_each(|(_, (&op, partials))| rates.push(self.chain(op, partials, rates)));
        if !twice {
            self.read_equations(rates, result);
            return true;
        }
        let (at, rate) = (|s: Slot| &values[s as usize], |s: Slot| &rates[s as usize]);
        let (mut bends, twice) = (vec![I::zero(); direction.len()], |x: I| x.plus(&x));
        for (index, (&op, partials)) in ops() {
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
            bends.push(own + self.chain(op, partials, &bends));
        }
        self.read_equations(&bends, result);
        true
    }

    /// The change of an operation with these `partials`, from the `changes` of the slots before it.
    #[inline]
    fn chain(&self, op: Op, partials: &[I; 2], changes: &[I]) -> I {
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

    fn sweep_into(&self, matrix: &mut Rows<I>, scratch: &mut TapeScratch<I>) {
        matrix.clear();
        for row in 0..self.equations() {
            self.sweep(row, scratch, |_, _| {}, |_, column, entry| matrix.push(column, entry));
            matrix.end_row();
        }
    }

    /// Fills the values and partials over the points `b + s·d`, where the slots at each `b` lie in
    /// `scratch.centers`, `d` in `direction`, and `s` in `span` or is 1.
    ///
    /// By induction each slot changes from `b` by `s` times a number in `changes`. With a span the
    /// partials are those of slopes from `b`; without, they hold between any two of the points.
    fn spread(
        &self,
        (direction, span): (&[I], Option<&I>),
        scratch: &mut TapeScratch<I>,
        changes: &mut Vec<I>,
    ) -> bool {
        self.prepare_sweeps(scratch);
        let (TapeScratch { values, centers, partials, .. }, code) = (scratch, &self.code);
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
            let from = if span.is_some() { &*centers } else { &*values };
            let (at, base) = (|s: Slot| &values[s as usize], |s: Slot| &from[s as usize]);
            let (own, arithmetic) = (&mut partials[index], &code.arithmetic);
            match op {
                Op::Constant(_) | Op::Sum { .. } => {}
                Op::Mul(u, v) => *own = [at(v).clone(), base(u).clone()],
                Op::Sqr(u) => own[0] = at(u).plus(base(u)),
                Op::Unary(name, u) if span.is_some() => {
                    own[0] = arithmetic.slope(name, [at(u), &values[w]], [base(u), &from[w]]);
                }
                Op::Unary(name, u) => own[0] = arithmetic.derivative(name, at(u), &values[w]),
                Op::Binary(name, u, v) => {
                    let result = if name == Binary::Div { &from[w] } else { &values[w] };
                    *own = arithmetic.partials(name, at(u), at(v), result);
                }
                Op::Select(test, ..) if rules::choice(at(test)) == Some(true) => {
                    *own = [I::zero(), I::one()];
                }
                Op::Select(..) => *own = [I::one(), I::zero()],
            }
            let change = self.chain(op, own, changes);
            values[w] = values[w].intersect(&centred(&centers[w], &change));
            if values[w].is_empty() {
                return false;
            }
            changes.push(change);
        }
        true
    }
}
