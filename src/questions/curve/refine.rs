//! Going on at a higher precision where steps shrank to a lower one, and coming down again after.

use super::chain::{Chain, Tip};
use super::found::Trace;
use super::walk::{Halt, Link, Walker};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};
use crate::kernel::arc::{Exit, Turn, epsilon};
use crate::run::{Solver, Undecided};

/// The lower precision takes over once steps are this many times longer than where it gave up.
const RECOVERY: f64 = 100.0;

impl<I> Trace<I> {
    /// Whether [`Solver::refine_trace`] may get further: an end is undecided, and no limit was
    /// reached.
    pub fn may_need_precision(&self) -> bool {
        self.stop.is_none() && !self.undecided.is_empty()
    }
}

impl<I: Interval> Solver<I> {
    /// Follows the undecided ends of `earlier` in this solver's number type, and in that of
    /// `earlier` again wherever it is enough.
    ///
    /// `earlier` must come from the same equations and domain. Its time and steps count toward this
    /// solver's limits.
    ///
    /// ```
    /// # #[cfg(feature = "mpfr")] {
    /// use boxwise::interval::{Mp, U256};
    /// use boxwise::{Model, Solver, Status};
    ///
    /// let model: Model =
    ///     "Variables x in [-1, 1]; t in [0, 1]; Constraints x^2 - (t - 0.5)^2 = 1e-80;".parse()?;
    /// let rough = boxwise::trace(&model, model.domain(), &[0.4, 0.1])?;
    /// assert!(rough.may_need_precision());
    /// let found = Solver::<Mp<U256>>::new().refine_trace(&model, model.domain(), &rough)?;
    /// assert_eq!(found.status(), Status::Complete);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refine_trace<Route, Lower: Interval>(
        &self,
        equations: &(impl Equations<I, Route> + Equations<Lower, Route>),
        domain: impl Domain<I> + Domain<Lower>,
        earlier: &Trace<Lower>,
    ) -> Result<Trace<I>, Error> {
        let lower = Solver { arithmetic: earlier.arithmetic, settings: self.settings.clone() };
        let (mut fine, mut coarse) =
            (self.walker(equations, &domain)?, lower.walker(equations, &domain)?);
        let mut chain = earlier.chain.converted::<I>();
        let found = chain.tips[0].point.enclosure.len();
        Error::check_length("a box of the earlier trace", found, fine.course.domain.outer.len())?;
        fine.limits.max_boxes.get_or_insert(fine.course.most_steps());
        fine.limits = fine.limits.after(&earlier.stats);
        coarse.limits = fine.limits.clone();
        for _ in 0..2 {
            if !chain.is_closed && chain.tips[1].is_loose() {
                cross(&mut fine, &mut coarse, &mut chain);
            }
            chain.reverse();
        }
        fine.prover.attempts += coarse.prover.attempts;
        let mut trace = fine.conclude(chain, self.arithmetic);
        trace.stats.add(&earlier.stats);
        Ok(trace)
    }
}

/// Follows the second tip of `chain`, with `fine` only where `coarse` is stuck.
fn cross<I: Interval, Lower: Interval>(
    fine: &mut Walker<I>,
    coarse: &mut Walker<Lower>,
    chain: &mut Chain<I>,
) {
    let mut easy = 10.0 * epsilon::<Lower>();
    loop {
        let stuck_at = chain.links.last().map_or(0.0, |link| boxes::size(&link.enclosure));
        easy = RECOVERY * easy.max(stuck_at);
        fine.note_exits(chain);
        fine.sharpen(&mut chain.tips[1]);
        fine.extend(chain, &[], &mut |link| boxes::size(&link.enclosure) > easy);
        if chain.tips[1].halt.is_some() {
            return;
        }
        // One link stands for all those so far, so that the other tip is a target at once.
        let links = chain.links.last().map(Link::converted).into_iter().collect();
        let tips = chain.tips.each_ref().map(Tip::converted);
        let mut part = Chain::<Lower> { links, tips, is_closed: false };
        coarse.note_exits(&part);
        coarse.tries = fine.tries;
        coarse.extend(&mut part, &[], &mut |_| false);
        fine.tries = coarse.tries;
        let is_stuck = matches!(part.tips[1].halt, Some(Halt::Stuck(_)));
        if part.links.len() > 1 || !is_stuck {
            chain.links.extend(part.links[1..].iter().map(Link::converted));
            (chain.tips[1], chain.is_closed) = (part.tips[1].converted(), part.is_closed);
        }
        if !is_stuck {
            return;
        }
        if part.links.len() > 100 {
            easy = 10.0 * epsilon::<Lower>();
        }
    }
}

impl<I: Interval> Walker<'_, I> {
    /// Readies a tip from a lower precision to be followed again.
    pub(super) fn sharpen(&mut self, tip: &mut Tip<I>) {
        tip.halt = None;
        if let Some(point) = self.prover.sharpened(&tip.point) {
            tip.point = point;
        }
    }
}

impl<I: Interval> Chain<I> {
    /// In another number type. Each box is rounded outward, which keeps its claim.
    pub(super) fn converted<J: Interval>(&self) -> Chain<J> {
        let links = self.links.iter().map(Link::converted).collect();
        Chain { links, tips: self.tips.each_ref().map(Tip::converted), is_closed: self.is_closed }
    }
}

impl<I: Interval> Link<I> {
    fn converted<J: Interval>(&self) -> Link<J> {
        let turn = |turn: &Turn<I>| match turn {
            &Turn::Steady { rising } => Turn::Steady { rising },
            Turn::Bend { enclosure, convex } => {
                Turn::Bend { enclosure: outward_box(enclosure), convex: *convex }
            }
        };
        Link {
            enclosure: outward_box(&self.enclosure),
            point: outward_box(&self.point),
            turns: self.turns.iter().map(turn).collect(),
            precision: self.precision,
            piece: self.piece.as_ref().map(|piece| piece.converted().into()),
            is_reversed: self.is_reversed,
            is_entered: self.is_entered,
        }
    }
}

impl<I: Interval> Tip<I> {
    fn converted<J: Interval>(&self) -> Tip<J> {
        let halt = self.halt.as_ref().map(|halt| match halt {
            Halt::Exit(exit) => Halt::Exit(Exit {
                enclosure: outward_box(&exit.enclosure),
                outside_until: J::empty(),
            }),
            &Halt::Met(target) => Halt::Met(target),
            Halt::Stuck(Undecided { enclosure, reason }) => {
                Halt::Stuck(Undecided { enclosure: outward_box(enclosure), reason: *reason })
            }
            &Halt::Stopped(stop) => Halt::Stopped(stop),
        });
        let doubts = self.doubts.iter().map(|(face, x)| (*face, outward_box(x))).collect();
        Tip { point: self.point.converted(), halt, stride: self.stride, doubts }
    }
}
