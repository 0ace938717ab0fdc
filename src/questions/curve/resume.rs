//! Going on with a curve that was stopped.

use super::chain::{Chain, Tip};
use super::found::{Curve, Trace};
use super::record::{self, Record};
use super::walk::Halt;
use crate::error::Error;
use crate::function::{Arithmetic, Domain, Equations, SearchBox};
use crate::interval::Interval;
use crate::run::{Solver, Stats, Stop, Undecided};

impl<I: Interval> Solver<I> {
    /// Follows the stopped ends of a [`trace`](Self::trace) of the same equations and domain, as
    /// [`resume_solve`](Self::resume_solve) goes on with a search.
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
        let Trace { mut chain, stats, .. } = earlier;
        let mut walker = self.walker(equations, domain)?;
        walker.course.domain.check_earlier(chain.tips.iter().map(|tip| &tip.point.enclosure))?;
        walker.limits = walker.limits.resuming(&stats, 0);
        let room = walker.course.most_steps().saturating_sub(stats.boxes);
        walker.limits.max_boxes.get_or_insert(room);
        walker.note_exits(&chain);
        for _ in 0..2 {
            if !chain.is_closed && chain.tips[1].is_stopped() {
                walker.extend(&mut chain, &[], &mut |_| false);
            }
            chain.reverse();
        }
        let mut trace = walker.conclude(chain, self.arithmetic);
        trace.stats.go_on_from(&stats);
        Ok(trace)
    }
}

impl<I> Tip<I> {
    pub(super) fn is_stopped(&self) -> bool {
        matches!(self.halt, None | Some(Halt::Stopped(_)))
    }
}

impl<I: Interval> Chain<I> {
    /// The curve, where the search box is not at hand to clip its steps.
    pub(super) fn unclipped(&self, undecided: &[Undecided<I>]) -> Curve<I> {
        let space = vec![I::entire(); self.tips[0].point.enclosure.len()];
        self.clone().finish(&SearchBox { outer: space.clone(), inner: space }, undecided)
    }
}

impl<I: Interval> Trace<I> {
    /// What a report needs to be resumed, if it was stopped.
    pub(crate) fn state(&self) -> Option<String> {
        self.stop.and_then(|_| record::write(&|text| self.chain.put(text)))
    }

    pub(crate) fn from_state(
        (state, variables): (&str, usize),
        undecided: Vec<Undecided<I>>,
        (stop, stats): (Option<Stop>, Stats),
        arithmetic: Arithmetic<I>,
    ) -> Option<Self> {
        let chain: Chain<I> = record::read(state, variables)?;
        Some(Self { curve: chain.unclipped(&undecided), undecided, stop, stats, chain, arithmetic })
    }
}
