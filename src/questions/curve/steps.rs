//! The steps along a curve, one by one.

use std::fmt;

use super::start;
use super::walk::{Walk, Walker};
use crate::error::Error;
use crate::function::{Coordinate, Domain, Equations};
use crate::interval::{F64, Interval};
use crate::kernel::curve::{Chain, End, Point, Step};
use crate::run::Solver;

impl<I: Interval> Solver<I> {
    /// The steps of [`trace`](Self::trace) one by one, in the direction in which the last variable
    /// grows at first. Each is proved when it is asked for.
    pub fn steps<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
        from: &[impl Coordinate<I>],
    ) -> Result<Steps<'a, I>, Error> {
        let rough: Vec<I> = from.iter().map(Coordinate::enclosure).collect();
        let mut walker = self.walker(equations, domain)?;
        let start = walker.guard(|walker| start::near(walker, &rough)).ok().transpose()?;
        Ok(Steps::new(walker, start))
    }
}

/// The iterator of [`Solver::steps`].
pub struct Steps<'a, I: Interval = F64> {
    walker: Walker<'a, I>,
    /// Both are `None` if it was stopped before it had a start.
    start: Option<Point<I>>,
    chain: Option<Chain<I>>,
    walk: Option<Walk<I>>,
    has_ended: bool,
}

impl<'a, I: Interval> Steps<'a, I> {
    fn new(walker: Walker<'a, I>, start: Option<Point<I>>) -> Self {
        let (chain, has_ended) = (start.clone().map(Chain::new), start.is_none());
        Self { walker, start, chain, walk: None, has_ended }
    }

    /// Starts again, in the other direction.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self::new(self.walker, self.start.map(Point::reversed))
    }

    /// A tight box around the point of the curve where the steps begin. It has no sides if they were
    /// stopped before that was found.
    pub fn start(&self) -> &[I] {
        self.start.as_ref().map_or(&[], Point::enclosure)
    }

    /// Whether the steps so far are proved to form a loop.
    pub fn is_closed(&self) -> bool {
        self.chain.as_ref().is_some_and(Chain::is_closed)
    }

    /// Where and why the steps ended, once they have and unless they closed.
    pub fn end(&self) -> Option<End<I>> {
        let end = |chain: &Chain<I>| chain.last_end(&self.walker.control.domain.outer);
        (self.has_ended && !self.is_closed())
            .then(|| self.chain.as_ref().map_or_else(End::unknown, end))
    }
}

impl<I: Interval> Iterator for Steps<'_, I> {
    type Item = Step<I>;

    fn next(&mut self) -> Option<Step<I>> {
        let chain = self.chain.as_mut().filter(|_| !self.has_ended)?;
        let before = chain.steps();
        self.has_ended = self.walker.step(chain, &mut self.walk).is_err() || self.walk.is_none();
        (chain.steps() > before).then(|| chain.newest_step(&self.walker.control.domain.outer))?
    }
}

impl<I: Interval> std::iter::FusedIterator for Steps<'_, I> {}

impl<I: Interval> fmt::Debug for Steps<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("start", &self.start()).finish_non_exhaustive()
    }
}
