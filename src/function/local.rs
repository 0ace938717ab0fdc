//! A function as curves need it: along lines, and with its type erased, so that the proofs about
//! curves are compiled once per number type.

use std::borrow::Borrow;

use super::matrix::IntervalMatrix;
use super::rows::Rows;
use super::{Function, Regularity, Tape, TapeScratch};
use crate::interval::Interval;

/// A function and its working memory. A method that returns false leaves no result; all do so
/// unless `f` is continuous where they evaluate it.
pub(crate) trait Local<I: Interval>: Send {
    fn tape(&self) -> Option<&Tape<I>>;

    /// Encloses `f` over the box `x`.
    fn values(&mut self, x: &[I], values: &mut [I]) -> bool;

    /// The Jacobian over the box `x`.
    fn jacobian(&mut self, x: &[I], matrix: &mut Rows<I>) -> bool;

    /// The rate of the Jacobian over the box `x`, along each `d` in `direction`, if `f` is smooth there.
    fn jacobian_rate(&mut self, x: &[I], direction: &[I], matrix: &mut Rows<I>) -> bool;

    /// Encloses `f` at `center + s·slope` for `s` in `span`, which holds zero, and fills `matrix`
    /// with the slopes from `center`.
    fn on_line(&mut self, line: (&[I], &[I], &I), values: &mut [I], matrix: &mut Rows<I>) -> bool;

    /// The Jacobian over the last line plus `offsets`, which hold zero. That is *the last tube*.
    fn around_line(&mut self, offsets: &[I], matrix: &mut Rows<I>) -> bool;

    /// Encloses `f'(a)·d` for `a` in the last tube and `d` in `direction`; at a kink, for every
    /// generalised derivative.
    fn rate(&mut self, direction: &[I], values: &mut [I]);

    /// Encloses `f''(a)[d, d]` likewise, if `f` is smooth on the tube.
    fn second_derivative(&mut self, direction: &[I], values: &mut [I]) -> bool;
}

/// Holds the function, or a reference to it.
pub(crate) struct Evaluator<I: Interval, F: Function<I>, Holder> {
    function: Holder,
    scratch: F::Scratch,
    jacobian: F::Jacobian,
    /// Keeps the last line on the tape, between calls.
    on_tape: TapeScratch<I>,
    /// The boxes around the last line and tube, for a function without a tape.
    line: Vec<I>,
    tube: Vec<I>,
}

impl<I: Interval, F: Function<I>, Holder: Borrow<F>> Evaluator<I, F, Holder> {
    pub(crate) fn new(function: Holder) -> Self {
        Self {
            scratch: F::Scratch::default(),
            jacobian: function.borrow().new_jacobian(),
            function,
            on_tape: TapeScratch::default(),
            line: Vec::new(),
            tube: Vec::new(),
        }
    }
}

impl<I: Interval, F: Function<I>, Holder: Borrow<F> + Send> Local<I> for Evaluator<I, F, Holder> {
    fn tape(&self) -> Option<&Tape<I>> {
        self.function.borrow().tape()
    }

    fn values(&mut self, x: &[I], values: &mut [I]) -> bool {
        self.function.borrow().eval_into(x, values, &mut self.scratch) >= Regularity::Continuous
    }

    fn jacobian(&mut self, x: &[I], matrix: &mut Rows<I>) -> bool {
        let function = self.function.borrow();
        let regularity = function.jacobian_into(x, &mut self.jacobian, &mut self.scratch);
        matrix.copy(&self.jacobian, function.equations());
        regularity >= Regularity::Continuous
    }

    fn jacobian_rate(&mut self, x: &[I], direction: &[I], matrix: &mut Rows<I>) -> bool {
        let function = self.function.borrow();
        let mut rate = function.new_jacobian();
        let is_smooth = function.hessian_product_into(x, direction, &mut rate, &mut self.scratch);
        matrix.copy(&rate, function.equations());
        is_smooth
    }

    fn on_line(&mut self, line: (&[I], &[I], &I), values: &mut [I], matrix: &mut Rows<I>) -> bool {
        let function = self.function.borrow();
        if let Some(tape) = function.tape() {
            return tape.on_line(line, values, matrix, &mut self.on_tape);
        }
        let (center, slope, span) = line;
        self.line = center.iter().zip(slope).map(|(c, v)| c.plus(&v.times(span))).collect();
        let mut slopes = function.new_slope();
        let regularity =
            function.slope_into(center, &self.line, values, &mut slopes, &mut self.scratch);
        matrix.copy(&slopes, function.equations());
        for (value, rate) in values.iter_mut().zip(matrix.times(slope)) {
            *value = value.plus(&rate.times(span));
        }
        regularity >= Regularity::Continuous
    }

    fn around_line(&mut self, offsets: &[I], matrix: &mut Rows<I>) -> bool {
        if let Some(tape) = self.function.borrow().tape() {
            return tape.around_line(offsets, matrix, &mut self.on_tape);
        }
        let tube: Vec<I> = self.line.iter().zip(offsets).map(|(x, e)| x.plus(e)).collect();
        let is_continuous = self.jacobian(&tube, matrix);
        self.tube = tube;
        is_continuous
    }

    fn rate(&mut self, direction: &[I], values: &mut [I]) {
        match self.function.borrow().tape() {
            Some(tape) => tape.rate(direction, values, &mut self.on_tape),
            None => multiply(&self.jacobian, direction, values),
        }
    }

    fn second_derivative(&mut self, direction: &[I], values: &mut [I]) -> bool {
        let function = self.function.borrow();
        if let Some(tape) = function.tape() {
            return tape.second_rate(direction, values, &mut self.on_tape);
        }
        let mut product = function.new_jacobian();
        let is_smooth =
            function.hessian_product_into(&self.tube, direction, &mut product, &mut self.scratch);
        multiply(&product, direction, values);
        is_smooth
    }
}

fn multiply<I: Interval>(matrix: &impl IntervalMatrix<I>, x: &[I], product: &mut [I]) {
    for (row, value) in product.iter_mut().enumerate() {
        *value =
            matrix.row_entries(row).fold(I::zero(), |sum, (j, entry)| sum + entry.times(&x[j]));
    }
}
