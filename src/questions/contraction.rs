//! The contraction loop of every question but `solve`, which rations more tools.

use std::fmt;
use std::ops::ControlFlow;

use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Compiled, Homogeneous, Propagator, Redundancy};
use crate::kernel::live::{Empty, Live, Narrowed};
use crate::kernel::problem::Problem;
use crate::run::{Stats, Visit};

/// Contraction is repeated while it leaves less than this share of the box's size.
const PROGRESS: f64 = 0.6;
pub(super) const MOST_ROUNDS: usize = 40;

/// The cheapest test: propagation, or without a tape an evaluation.
pub(super) struct Screen<'f, I: Interval, F: Function<I>> {
    pub(super) propagator: Option<Propagator<'f, I>>,
    pub(super) values: Vec<I>,
    pub(super) scratch: F::Scratch,
}

impl<'f, I: Interval, F: Function<I>> Screen<'f, I, F> {
    /// What the screens of all threads share.
    pub(super) fn compile(function: &'f F) -> Option<Compiled<'f, I>> {
        Compiled::new(function.tape()?, Redundancy::Factored)
    }

    pub(super) fn new(function: &F, compiled: Option<&Compiled<'f, I>>) -> Self {
        let values = vec![I::zero(); function.equations()];
        Self { propagator: compiled.map(Propagator::new), values, scratch: F::Scratch::default() }
    }

    pub(super) fn test<'b>(
        &mut self,
        live: Live<'b, I, F>,
        stats: &mut Stats,
    ) -> Narrowed<'b, I, F> {
        if let Some(propagator) = &mut self.propagator {
            stats.propagation_steps += 1;
            return live.propagate(propagator);
        }
        stats.function_evaluations += self.values.len() as u64;
        live.evaluate(&mut self.values, &mut self.scratch)
    }

    /// Takes turns with a `linear` step while that shrinks the box's `size`, or until the step breaks.
    pub(super) fn alternate<'b>(
        &mut self,
        mut live: Live<'b, I, F>,
        stats: &mut Stats,
        most_rounds: usize,
        size: impl Fn(&[I]) -> f64,
        mut linear: impl FnMut(Live<'b, I, F>) -> Result<(Live<'b, I, F>, ControlFlow<()>), Empty<'b>>,
    ) -> Narrowed<'b, I, F> {
        for _ in 0..most_rounds {
            let (before, mut flow) = (size(live.sides()), ControlFlow::Continue(()));
            live = self.test(live, stats)?;
            if !self.values.is_empty() {
                stats.gauss_seidel_steps += 1;
                (live, flow) = linear(live)?;
            }
            let is_shrinking = size(live.sides()) < PROGRESS * before;
            if flow.is_break() || !is_shrinking {
                break;
            }
        }
        live.check_inequalities(&mut self.scratch)
    }
}

/// One thread's means to contract the boxes of any system: propagation and Gauss-Seidel sweeps in
/// turn, while they gain.
pub struct Contraction<'f, I: Interval, F: Function<I>> {
    screen: Screen<'f, I, F>,
    /// `None` if there are too many equations.
    linear: Option<Homogeneous<'f, I, F>>,
}

impl<'f, I: Interval, F: Function<I>> Contraction<'f, I, F> {
    /// For the boxes of `problem`.
    pub fn new(problem: Problem<'f, I, F>) -> Self {
        Self::sharing(problem.function(), Screen::compile(problem.function()).as_ref())
    }

    pub(super) fn sharing(function: &'f F, compiled: Option<&Compiled<'f, I>>) -> Self {
        Self { screen: Screen::new(function, compiled), linear: Homogeneous::new(function).ok() }
    }

    /// What is left of the box, or the evidence that it holds no solution.
    ///
    /// # Panics
    ///
    /// If the box is of another problem.
    pub fn narrow<'b, State>(
        &mut self,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, State>,
    ) -> Result<Live<'b, I, F>, Empty<'b>> {
        self.narrow_by(live, visit.stats, boxes::size)
    }

    /// With another measure of the box's `size`.
    pub(super) fn narrow_by<'b>(
        &mut self,
        live: Live<'b, I, F>,
        stats: &mut Stats,
        size: impl Fn(&[I]) -> f64,
    ) -> Narrowed<'b, I, F> {
        self.screen.alternate(live, stats, MOST_ROUNDS, size, |live| match &mut self.linear {
            Some(linear) => Ok((live.homogeneous_step(linear)?, ControlFlow::Continue(()))),
            None => Ok((live, ControlFlow::Continue(()))),
        })
    }
}

impl<I: Interval, F: Function<I>> fmt::Debug for Contraction<'_, I, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contraction").finish_non_exhaustive()
    }
}
