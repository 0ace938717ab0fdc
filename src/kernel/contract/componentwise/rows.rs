//! One equation at a time, at the cost of that equation alone where the function has a tape.

use crate::function::matrix::{IntervalMatrix, SparseMatrix};
use crate::function::{Function, Regularity, Tape, TapeScratch};
use crate::interval::Interval;

/// One equation's tape, over the variables that it uses.
struct Equation<I> {
    tape: Tape<I>,
    /// Each of its variables' places in the whole system, in order.
    variables: Vec<u32>,
    gradient: SparseMatrix<I>,
}

enum Source<'f, I: Interval, F: Function<I>> {
    Tapes { rows: Vec<Equation<I>>, part: Vec<I>, scratch: TapeScratch<I> },
    Whole { function: &'f F, values: Vec<I>, jacobian: F::Jacobian, scratch: F::Scratch },
}

pub(super) struct Partials<'f, I: Interval, F: Function<I>>(Source<'f, I, F>);

impl<'f, I: Interval, F: Function<I>> Partials<'f, I, F> {
    pub fn new(function: &'f F) -> Self {
        let equations = function.equations();
        let Some(whole) = function.tape() else {
            let (values, jacobian) = (vec![I::zero(); equations], function.new_jacobian());
            return Self(Source::Whole { function, values, jacobian, scratch: Default::default() });
        };
        let row = |equation| {
            let (tape, variables) = whole.restricted(&[equation], &[]);
            Equation { gradient: tape.new_jacobian(), tape, variables }
        };
        let rows = (0..equations as u32).map(row).collect();
        Self(Source::Tapes { rows, part: Vec::new(), scratch: TapeScratch::default() })
    }

    /// Encloses one equation over `x`.
    pub fn value(&mut self, x: &[I], equation: usize) -> I {
        match &mut self.0 {
            Source::Tapes { rows, part, scratch } => {
                let (row, mut value) = (&rows[equation], I::zero());
                gather(x, &row.variables, part);
                row.tape.eval_into(part, std::slice::from_mut(&mut value), scratch);
                value
            }
            Source::Whole { function, values, scratch, .. } => {
                function.eval_into(x, values, scratch);
                values[equation].clone()
            }
        }
    }

    /// Gives `visit` each variable that the equation may depend on, with the derivative over `x`.
    /// Unless the equation is continuous there, the mean value theorem fails, and that is `None`.
    pub fn gradient(&mut self, x: &[I], equation: usize, mut visit: impl FnMut(usize, Option<&I>)) {
        match &mut self.0 {
            Source::Tapes { rows, part, scratch } => {
                let Equation { tape, variables, gradient } = &mut rows[equation];
                gather(x, variables, part);
                let holds = tape.jacobian_into(part, gradient, scratch) >= Regularity::Continuous;
                for (column, entry) in gradient.row_entries(0) {
                    visit(variables[column] as usize, holds.then_some(entry));
                }
            }
            Source::Whole { function, jacobian, scratch, .. } => {
                if function.jacobian_into(x, jacobian, scratch) >= Regularity::Continuous {
                    jacobian.row_entries(equation).for_each(|(j, entry)| visit(j, Some(entry)));
                } else {
                    (0..x.len()).for_each(|variable| visit(variable, None));
                }
            }
        }
    }

    /// One entry of [`gradient`](Self::gradient).
    pub fn derivative(&mut self, x: &[I], equation: usize, variable: usize) -> Option<I> {
        let mut derivative = Some(I::zero());
        self.gradient(x, equation, |column, entry| {
            if column == variable {
                derivative = entry.cloned();
            }
        });
        derivative
    }
}

fn gather<I: Clone>(x: &[I], variables: &[u32], part: &mut Vec<I>) {
    part.clear();
    part.extend(variables.iter().map(|&variable| x[variable as usize].clone()));
}
