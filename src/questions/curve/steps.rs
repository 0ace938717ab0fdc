//! The steps along a curve, one by one.

use std::borrow::Borrow;
use std::fmt;

use super::control::StepControl;
use super::start;
use super::walk::{WalkState, Walker};
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Coordinate, Domain, Equations};
use crate::interval::{F64, Interval, check_environment};
use crate::kernel::curve::{Chain, End, Point, Step};
use crate::run::{Limits, Solver};

impl<I: Interval> Solver<I> {
    /// The steps of [`trace`](Self::trace) one by one, in the direction in which the last variable
    /// grows at first. Each is proved when it is asked for.
    pub fn steps<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
        from: &[impl Coordinate<I>],
    ) -> Result<Steps<'a, I>, Error> {
        let guess: Vec<I> = from.iter().map(Coordinate::enclosure).collect();
        let limits = self.limits();
        let begun = limits.alarm.guard(|| {
            let mut walker = self.walker(equations, domain, limits.clone(), 0)?;
            let start = start::near(&mut walker, &guess)?;
            Ok::<_, Error>(Begun::new(walker, start))
        });
        begun.ok().transpose().map(Steps)
    }

    /// A walker that holds its own compiled equations.
    pub(super) fn walker<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
        limits: Limits,
        step_bytes: u64,
    ) -> Result<Walker<'a, I>, Error> {
        let control = StepControl::new(self, self.enclose(domain)?)?;
        let prepared = equations.prepare(self.arithmetic)?;
        control.check::<E::Function>(prepared.borrow())?;
        let evaluator = Box::new(Evaluator::<I, E::Function, _>::new(prepared));
        Ok(Walker::new(evaluator, control, limits, step_bytes))
    }
}

/// The iterator of [`Solver::steps`].
pub struct Steps<'a, I: Interval = F64>(Option<Begun<'a, I>>);

/// Steps that were not stopped before they had a start.
struct Begun<'a, I: Interval> {
    walker: Walker<'a, I>,
    start: Point<I>,
    chain: Chain<I>,
    walk: Option<WalkState<I>>,
    has_ended: bool,
}

impl<'a, I: Interval> Begun<'a, I> {
    fn new(walker: Walker<'a, I>, start: Point<I>) -> Self {
        Self { walker, chain: Chain::new(start.clone()), start, walk: None, has_ended: false }
    }
}

impl<I: Interval> Steps<'_, I> {
    /// Starts again, in the other direction.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self(self.0.map(|begun| Begun::new(begun.walker, begun.start.reversed())))
    }

    /// A tight box around the point of the curve where the steps begin. It has no sides if they were
    /// stopped before that was found.
    pub fn start(&self) -> &[I] {
        self.0.as_ref().map_or(&[], |begun| begun.start.enclosure())
    }

    /// Whether the steps so far are proved to form a loop.
    pub fn is_closed(&self) -> bool {
        self.0.as_ref().is_some_and(|begun| begun.chain.is_closed())
    }

    /// Where and why the steps ended, once they have and unless they closed.
    pub fn end(&self) -> Option<End<I>> {
        let Some(Begun { walker, chain, has_ended, .. }) = &self.0 else {
            return Some(End::unknown());
        };
        (*has_ended && !chain.is_closed()).then(|| chain.last_end(&walker.control.domain.outer))
    }
}

impl<I: Interval> Iterator for Steps<'_, I> {
    type Item = Step<I>;

    fn next(&mut self) -> Option<Step<I>> {
        let Begun { walker, chain, walk, has_ended, .. } = self.0.as_mut()?;
        let before = chain.steps();
        // The caller may have changed the arithmetic, or the thread, since the last step.
        *has_ended = *has_ended
            || check_environment().is_err()
            || walker.step(chain, walk).is_err()
            || walk.is_none();
        (chain.steps() > before).then(|| chain.newest_step(&walker.control.domain.outer))?
    }
}

impl<I: Interval> std::iter::FusedIterator for Steps<'_, I> {}

impl<I: Interval> fmt::Debug for Steps<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("start", &self.start()).finish_non_exhaustive()
    }
}
