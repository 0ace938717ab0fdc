//! The curve through a given point.

use std::borrow::Borrow;

use serde::{Deserialize, Serialize};

use super::control::StepControl;
use super::walk::{Walk, Walker};
use super::{released, start};
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Arithmetic, Coordinate, Domain, Equations};
use crate::interval::{F64, Interval};
use crate::kernel::curve::{Chain, Curve, saved};
use crate::run::{Solver, Stats, Status, Stop, Undecided, merge};

/// The answer of [`Solver::trace`].
#[derive(Clone, Debug)]
pub struct Trace<I = F64> {
    curve: Curve<I>,
    undecided: Vec<Undecided<I>>,
    stop: Option<Stop>,
    pub(super) stats: Stats,
    pub(super) phase: Phase<I>,
    pub(super) arithmetic: Arithmetic<I>,
}

/// How far a trace has come, with all that it needs to go on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
#[expect(clippy::large_enum_variant, reason = "a trace has only one")]
pub(super) enum Phase<I> {
    /// No point is proved near this one yet.
    Rough(#[serde(with = "saved::sides")] Vec<I>),
    Begun {
        chain: Chain<I>,
        walk: Option<Walk<I>>,
    },
}

impl<I> Trace<I> {
    /// The curve, as far as it was followed. It has no steps and no ends if the trace was stopped
    /// before it had a start.
    pub fn curve(&self) -> &Curve<I> {
        &self.curve
    }

    /// The small boxes in which it could not be followed further.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.undecided
    }

    /// Complete if the curve is a loop, or leaves the box at both ends.
    pub fn status(&self) -> Status {
        Status::new(self.stop.is_some(), !self.undecided.is_empty())
    }

    /// Why it ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done. Each step that was tried counts as a box.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Whether [`Solver::refine_trace`] may get further: an end is undecided, and no limit was
    /// reached.
    pub fn may_need_precision(&self) -> bool {
        self.stop.is_none() && !self.undecided.is_empty()
    }
}

impl<I: Interval> Trace<I> {
    /// What a report needs to be resumed, if it was stopped.
    pub(crate) fn state(&self) -> Option<String> {
        self.stop.and_then(|_| saved::save(&self.phase))
    }

    pub(crate) fn from_state(
        (state, variables): (&str, usize),
        undecided: Vec<Undecided<I>>,
        (stop, stats): (Option<Stop>, Stats),
        arithmetic: Arithmetic<I>,
    ) -> Option<Self> {
        let phase: Phase<I> = saved::restore(&released::trace(state)?, variables)?;
        let curve = phase.curve(&vec![I::entire(); variables], &undecided);
        Some(Self { curve, undecided, stop, stats, phase, arithmetic })
    }
}

impl<I: Interval> Phase<I> {
    pub(super) fn chain(&self) -> Option<&Chain<I>> {
        match self {
            Self::Rough(_) => None,
            Self::Begun { chain, .. } => Some(chain),
        }
    }

    fn curve(&self, outer: &[I], undecided: &[Undecided<I>]) -> Curve<I> {
        self.chain().map_or_else(Curve::unknown, |chain| chain.curve(outer, undecided))
    }
}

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
        let mut walker = self.walker(equations, domain)?;
        walker.limits.max_boxes.get_or_insert(walker.control.tries_left(0));
        let phase = Phase::Rough(from.iter().map(Coordinate::enclosure).collect());
        walker.trace(phase, self.arithmetic, |walker, chain, walk| walker.follow(chain, walk))
    }

    /// Goes on with a stopped [`trace`](Self::trace) of the same equations and domain, by exactly the
    /// steps that it would have taken.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let circle: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(3).trace(&circle, circle.domain(), &[0.9, 0.3])?;
    /// assert!(Solver::new().resume_trace(&circle, circle.domain(), begun)?.curve().is_closed());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_trace<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Trace<I>,
    ) -> Result<Trace<I>, Error> {
        let (Trace { phase, stats, .. }, mut walker) = (earlier, self.walker(equations, domain)?);
        walker.limits = walker.limits.resuming(&stats, 0);
        walker.limits.max_boxes.get_or_insert(walker.control.tries_left(stats.boxes));
        let mut trace = walker
            .trace(phase, self.arithmetic, |walker, chain, walk| walker.follow(chain, walk))?;
        trace.stats.go_on_from(&stats);
        Ok(trace)
    }

    pub(super) fn walker<'a, Route: 'a, E: Equations<I, Route, Function: 'a>>(
        &self,
        equations: &'a E,
        domain: impl Domain<I>,
    ) -> Result<Walker<'a, I>, Error> {
        let (limits, prepared) = (self.limits(), equations.prepare(self.arithmetic)?);
        let domain = domain.search_box(self.arithmetic)?;
        let control = StepControl::new::<E::Function>(self, prepared.borrow(), domain)?;
        Ok(Walker::new(Box::new(Evaluator::<I, E::Function, _>::new(prepared)), control, limits))
    }
}

impl<I: Interval> Walker<'_, I> {
    /// Finds the start if there is none yet, and lets `follow` go on from there.
    pub(super) fn trace(
        mut self,
        mut phase: Phase<I>,
        arithmetic: Arithmetic<I>,
        follow: impl FnOnce(&mut Self, &mut Chain<I>, &mut Option<Walk<I>>) -> Result<(), Stop>,
    ) -> Result<Trace<I>, Error> {
        let (variables, mut stop) = (self.control.domain.outer.len(), None);
        if let Phase::Rough(rough) = &phase {
            match self.guard(|walker| start::near(walker, rough)) {
                Ok(start) => phase = Phase::Begun { chain: Chain::new(start?), walk: None },
                Err(reason) => stop = Some(reason),
            }
        }
        if let Phase::Begun { chain, walk } = &mut phase {
            Error::check_length("a box of the earlier trace", chain.variables(), variables)?;
            stop = follow(&mut self, chain, walk).err();
        }
        let zones = phase.chain().map(Chain::undecided).unwrap_or_default();
        let undecided = merge(zones, self.control.tolerance);
        let curve = phase.curve(&self.control.domain.outer, &undecided);
        Ok(Trace { curve, undecided, stop, stats: self.stats(), phase, arithmetic })
    }
}
