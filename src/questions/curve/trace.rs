//! The curve through a given point.

use std::borrow::Borrow;
use std::fmt;

use super::chain::{Chain, Tip};
use super::course::Course;
use super::found::{End, Step, Trace};
use super::start;
use super::walk::{Advance, Halt, Link, Walk, Walker};
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Arithmetic, Coordinate, Domain, Equations};
use crate::interval::{F64, Interval};
use crate::kernel::arc::Point;
use crate::run::{Solver, Stats, merge};

/// [`Solver::trace`] with `f64` intervals and the default settings.
pub fn trace<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    from: &[impl Coordinate<F64>],
) -> Result<Trace, Error> {
    Solver::new().trace(equations, domain, from)
}

impl<I: Interval> Solver<I> {
    /// Follows the curve of `n` equations in `n + 1` variables that passes near `from`, both ways,
    /// until it closes or leaves `domain`. It never jumps to another branch.
    ///
    /// Without a limit on boxes it stops after some hundred thousand steps, since a curve may be
    /// endless.
    ///
    /// ```
    /// let circle: boxwise::Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
    /// let found = boxwise::trace(&circle, circle.domain(), &[0.9, 0.3])?;
    /// assert!(found.curve().is_closed());
    /// assert_eq!(found.curve().folds().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        from: &[impl Coordinate<I>],
    ) -> Result<Trace<I>, Error> {
        let Steps { mut walker, start, .. } = self.steps(equations, domain, from)?;
        walker.limits.max_boxes.get_or_insert(walker.course.most_steps());
        let mut chain = Chain::new(start);
        for _ in 0..2 {
            if !chain.is_closed {
                walker.extend(&mut chain, &[], &mut |_| false);
            }
            chain.reverse();
        }
        Ok(walker.conclude(chain, self.arithmetic))
    }

    /// The steps of [`trace`](Self::trace) one by one, in the direction in which the last variable
    /// grows at first. Each is proved when it is asked for.
    pub fn steps<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
        from: &[impl Coordinate<I>],
    ) -> Result<Steps<'a, I>, Error> {
        Steps::new(
            self.walker(equations, domain)?,
            from.iter().map(Coordinate::enclosure).collect(),
        )
    }

    pub(super) fn walker<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
    ) -> Result<Walker<'a, I>, Error> {
        let (limits, prepared) = (self.limits(), equations.prepare(self.arithmetic)?);
        let course = Course::new::<E::Function>(
            self,
            prepared.borrow(),
            domain.search_box(self.arithmetic)?,
        )?;
        let function = Box::new(Evaluator::<I, E::Function, _>::new(prepared));
        Ok(Walker::new(function, course, limits))
    }
}

/// The iterator of [`Solver::steps`].
pub struct Steps<'a, I: Interval = F64> {
    walker: Walker<'a, I>,
    start: Point<I>,
    walk: Walk<I>,
    has_moved: bool,
    halt: Option<Halt<I>>,
}

impl<'a, I: Interval> Steps<'a, I> {
    fn new(mut walker: Walker<'a, I>, rough: Vec<I>) -> Result<Self, Error> {
        Error::check_length("the start", rough.len(), walker.course.domain.outer.len())?;
        if !crate::interval::boxes::is_bounded(&rough) {
            return Err(Error::Setting { what: "the start", needs: "made of finite numbers" });
        }
        let start =
            start::near(&mut walker.prover, &walker.course, &rough).ok_or(Error::NoCurve)?;
        Ok(Self {
            walk: walker.begin(&Tip::new(start.clone())),
            walker,
            start,
            has_moved: false,
            halt: None,
        })
    }

    /// Starts again, in the other direction.
    #[must_use]
    pub fn reversed(self) -> Self {
        let start = self.start.reversed();
        Self {
            walk: self.walker.begin(&Tip::new(start.clone())),
            start,
            has_moved: false,
            halt: None,
            ..self
        }
    }

    /// A tight box around the point of the curve where the steps begin.
    pub fn start(&self) -> &[I] {
        &self.start.enclosure
    }

    /// Whether the steps so far are proved to form a loop.
    pub fn is_closed(&self) -> bool {
        matches!(self.halt, Some(Halt::Met(_)))
    }

    /// Where and why the steps ended, once they have and unless they closed.
    pub fn end(&self) -> Option<End<I>> {
        let halt = self.halt.as_ref().filter(|_| !self.is_closed())?;
        Some(End::new(&self.walk.at, Some(halt), &self.walker.course.domain, &[]))
    }
}

impl<I: Interval> Walker<'_, I> {
    /// Follows the second tip until it ends, or `pause` says so after a step. It ends at any of
    /// `targets`, and at its own other tip.
    pub(super) fn extend(
        &mut self,
        chain: &mut Chain<I>,
        targets: &[&Point<I>],
        pause: &mut dyn FnMut(&Link<I>) -> bool,
    ) {
        let (mut walk, mut all) = (self.begin(&chain.tips[1]), targets.to_vec());
        let halt = loop {
            if all.len() == targets.len() && chain.tips[0].is_loose() && !chain.links.is_empty() {
                all.push(&chain.tips[0].point);
            }
            let Advance { step, halt } = self.advance(&mut walk, &all);
            chain.links.extend(step);
            if halt.is_some() || chain.links.last().is_some_and(&mut *pause) {
                break halt;
            }
        };
        chain.is_closed = matches!(halt, Some(Halt::Met(target)) if target == targets.len());
        chain.tips[1] = walk.into_tip(halt);
    }

    pub(super) fn conclude(self, chain: Chain<I>, arithmetic: Arithmetic<I>) -> Trace<I> {
        let undecided =
            merge(chain.zones().cloned().chain(chain.graze()).collect(), self.course.tolerance);
        let curve = chain.clone().finish(&self.course.domain, &undecided);
        Trace { curve, undecided, stop: chain.stop(), stats: self.stats(), chain, arithmetic }
    }

    pub(super) fn stats(&self) -> Stats {
        let seconds = self.limits.start.elapsed().as_secs_f64();
        Stats {
            boxes: self.tries,
            verification_steps: self.prover.attempts,
            seconds,
            ..Stats::default()
        }
    }
}

impl<I: Interval> Iterator for Steps<'_, I> {
    type Item = Step<I>;

    fn next(&mut self) -> Option<Step<I>> {
        self.halt.is_none().then_some(())?;
        let target = std::mem::replace(&mut self.has_moved, true).then_some(&self.start);
        let Advance { step, halt } = self.walker.advance(&mut self.walk, target.as_slice());
        self.halt = halt;
        step.map(|link| Step::new(link, &self.walker.course.domain))
    }
}

impl<I: Interval> std::iter::FusedIterator for Steps<'_, I> {}

impl<I: Interval> fmt::Debug for Steps<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("at", &self.walk.at.enclosure).finish_non_exhaustive()
    }
}
