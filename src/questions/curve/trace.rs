//! The curve through a given point.

use serde::{Deserialize, Serialize};

use super::control::StepControl;
use super::start;
use super::walk::{Spent, WalkState, Walker};
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Arithmetic, Coordinate, Domain, Equations};
use crate::halt::{self, Alarm};
use crate::interval::{F64, Interval};
use crate::kernel::curve::{Chain, Curve, saved};
use crate::kernel::undecided::{Undecided, merge};
use crate::run::memory::Budget;
use crate::run::{Findings, Limits, Solver, Stats, Status, Stop, Subject};

/// The answer of [`Solver::trace`].
#[derive(Clone, Debug)]
pub struct Trace<I = F64> {
    curve: Curve<I>,
    undecided: Vec<Undecided<I>>,
    stop: Option<Stop>,
    pub(crate) stats: Stats,
    pub(super) phase: Phase<I>,
    pub(super) arithmetic: Arithmetic<I>,
}

/// How far a trace has come, with all that it needs to go on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
#[expect(clippy::large_enum_variant, reason = "a trace has only one")]
pub(crate) enum Phase<I> {
    /// No point is proved near this one yet.
    Guess(#[serde(with = "saved::sides")] Vec<I>),
    Begun {
        chain: Chain<I>,
        walk: Option<WalkState<I>>,
    },
}

/// What a stretch of tracing begins with.
pub(super) struct Outset<'a, I> {
    pub(super) phase: Phase<I>,
    pub(super) limits: Limits,
    /// The earlier tries that count toward the cap.
    pub(super) tries: u64,
    /// What `phase` is about, if that is known.
    pub(super) subject: Option<&'a Subject>,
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

    /// From that, and what the report lists.
    pub(crate) fn from_state(
        phase: Phase<I>,
        variables: usize,
        listed: &Findings<I>,
        arithmetic: Arithmetic<I>,
    ) -> Self {
        let (undecided, stop, stats) =
            (listed.undecided().to_vec(), listed.stop(), listed.stats().clone());
        let curve = phase.curve(&vec![I::entire(); variables], &undecided);
        Self { curve, undecided, stop, stats, phase, arithmetic }
    }
}

impl<I: Interval> Phase<I> {
    fn chain(&self) -> Option<&Chain<I>> {
        match self {
            Self::Guess(_) => None,
            Self::Begun { chain, .. } => Some(chain),
        }
    }

    fn is_finished(&self) -> bool {
        self.chain().is_some_and(|chain| chain.front().is_none())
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
    /// until it closes, leaves `domain` or breaks an inequality. It never jumps to another branch.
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
        let phase = Phase::Guess(from.iter().map(Coordinate::enclosure).collect());
        let outset = Outset { phase, limits: self.limits(), tries: 0, subject: None };
        self.go_on(equations, domain, outset, |walker, chain, walk| {
            Ok(walker.follow(chain, walk).err())
        })
    }

    /// Goes on with a stopped [`trace`](Self::trace), by exactly the steps that it would have taken.
    /// Other equations or another box are refused.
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
        let Trace { phase, stats, .. } = earlier;
        let (limits, subject) =
            (self.limits().resuming(&stats, 0), stats.bookmark.subject.as_ref());
        let outset = Outset { phase, limits, tries: stats.boxes, subject };
        let mut trace = self.go_on(equations, domain, outset, |walker, chain, walk| {
            Ok(walker.follow(chain, walk).err())
        })?;
        trace.stats.go_on_from(&stats);
        Ok(trace)
    }

    /// Finds the start if there is none yet. `follow` goes on from there, and says why it stopped.
    pub(super) fn go_on<Route, E: Equations<I, Route>>(
        &self,
        equations: &E,
        domain: impl Domain<I>,
        Outset { mut phase, mut limits, tries, subject }: Outset<'_, I>,
        follow: impl FnOnce(
            &mut Walker<I>,
            &mut Chain<I>,
            &mut Option<WalkState<I>>,
        ) -> Result<Option<Stop>, Error>,
    ) -> Result<Trace<I>, Error> {
        let control = StepControl::new(self, self.enclose(domain)?)?;
        let (domain, began) = (&control.domain, limits.start);
        let (mut stats, mut spent) = (Stats::default(), Spent::default());
        limits.max_boxes.get_or_insert(control.tries_left(tries));
        // A finished curve must not pass for that of a problem that was never checked.
        let alarm = if phase.is_finished() { Alarm::default() } else { limits.alarm.clone() };
        let stop = self.with_problem(equations, domain, (&alarm, subject), |problem| {
            control.check(problem.function())?;
            stats.bookmark.subject = Some(Subject::of(problem));
            let evaluator = Box::new(Evaluator::<I, E::Function, _>::new(problem.function()));
            // A step has two boxes, in the chain, the curve and the report, and as text.
            let step_bytes = Budget::cost::<I>(6, 8 * domain.outer.len());
            let mut walker = Walker::new(evaluator, control.clone(), limits, step_bytes);
            let stop = halt::uninterrupted(|| {
                if let Phase::Guess(guess) = &phase {
                    match walker.guard(|walker| start::near(walker, guess)) {
                        Ok(start) => phase = Phase::Begun { chain: Chain::new(start?), walk: None },
                        Err(stop) => return Ok(Some(stop)),
                    }
                }
                let Phase::Begun { chain, walk } = &mut phase else { unreachable!("it has begun") };
                Error::check_length(
                    "a box of the earlier trace",
                    chain.variables(),
                    domain.outer.len(),
                )?;
                walker.spent.bytes = step_bytes * chain.steps() as u64;
                follow(&mut walker, chain, walk)
            });
            spent = walker.spent;
            stop
        })?;
        let stop = stop.unwrap_or_else(|halt| Some(halt.into()));
        assert!(stop.is_some() || phase.is_finished(), "a trace ends only where its curve does");
        let zones = phase.chain().map(Chain::undecided).unwrap_or_default();
        let undecided = merge(zones, control.tolerance);
        let curve = phase.curve(&domain.outer, &undecided);
        (stats.boxes, stats.verification_steps) = (spent.tries, spent.proofs);
        stats.seconds = began.elapsed().as_secs_f64();
        Ok(Trace { curve, undecided, stop, stats, phase, arithmetic: self.arithmetic })
    }
}
