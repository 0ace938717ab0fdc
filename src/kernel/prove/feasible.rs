//! From roots to solutions: a solution also lies in the search box and satisfies the inequalities.
//!
//! **Theorem.** Let the box `Y` lie in the search box, rounded inward, and let the inequalities be
//! defined and hold on all of it. Then each root of `f` in `Y` is a solution. If `f` is defined on all
//! of `Y` and its enclosure there is exactly zero, as it is when there are no equations, then every
//! point of `Y` is a solution.

use super::miranda;
use crate::function::{Function, Regularity, SearchBox, Truth};
use crate::interval::Interval;
use crate::kernel::linear::LinearForm;

/// The tests that a box holds solutions. Each takes a box with no empty side.
pub(crate) struct Feasibility<'a, I: Interval, F: Function<I>> {
    function: &'a F,
    domain: &'a SearchBox<I>,
    scratch: F::Scratch,
    values: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Feasibility<'a, I, F> {
    pub(crate) fn new(function: &'a F, domain: &'a SearchBox<I>) -> Self {
        let values = vec![I::zero(); function.equations()];
        Self { function, domain, scratch: F::Scratch::default(), values }
    }

    /// Whether every point of `y` is proved to be a solution.
    pub(crate) fn all_solve(&mut self, y: &[I]) -> bool {
        self.function.eval_into(y, &mut self.values, &mut self.scratch) >= Regularity::Defined
            && self.values.iter().all(|value| value.is_point() && value.contains_zero())
            && self.admits(y)
    }

    /// Whether `y` is proved to hold a solution, given a linear form of this function. If so, `y`
    /// may have been narrowed around it.
    pub(crate) fn some_solves(&mut self, form: &mut LinearForm<I>, y: &mut [I]) -> bool {
        // Narrowing loses no root, so the one that was proved is still in `y`.
        miranda::signs_change(form, y) && form.narrow(y, 1) && self.admits(y)
    }

    fn admits(&mut self, y: &[I]) -> bool {
        self.domain.holds(y)
            && self.function.inequalities_hold(y, &mut self.scratch) == Truth::Everywhere
    }
}
