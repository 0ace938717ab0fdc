//! The componentwise method's part in the search: Algorithm 5.3 of Herbort and Ratz (1997), up to
//! its Gauss-Seidel step. That step, the proofs and the cuts are those of every method.

use std::mem::take;

use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Componentwise, Contractor, IndexLists, Outcome};
use crate::run::Frontier;

/// Another step follows while the last one left each side at most this share of its width.
const AGAIN: f64 = 0.5;

pub(super) struct Pruner<'f, I: Interval, F: Function<I>> {
    step: Componentwise<'f, I, F>,
    tolerance: f64,
}

impl<'f, I: Interval, F: Function<I>> Pruner<'f, I, F> {
    /// With the full index lists, which did best in the paper.
    pub(super) fn new(function: &'f F, start: &[I], tolerance: f64) -> Self {
        let lists = IndexLists::new(function, start, function.equations());
        Self { step: Componentwise::new(function, lists), tolerance }
    }

    /// Contracts `x`, and leaves the parts beyond its gaps to `frontier`. False if nothing is left.
    pub(super) fn prune<State: Clone, Finding>(
        &mut self,
        x: &mut [I],
        state: &State,
        frontier: &mut Frontier<I, State, Finding>,
    ) -> bool {
        loop {
            let size = boxes::size(x);
            let outcome = if size > self.tolerance {
                self.step.split(x, |part| frontier.push(part, state.clone()))
            } else {
                self.step.contract(x)
            };
            frontier.stats.componentwise_steps += 1;
            frontier.stats.function_evaluations += take(&mut self.step.values);
            frontier.stats.jacobian_evaluations += take(&mut self.step.derivatives);
            if outcome == Outcome::Empty {
                return false;
            }
            if size <= self.tolerance || boxes::size(x) >= AGAIN * size {
                return true;
            }
        }
    }
}
