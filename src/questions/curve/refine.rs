//! Going on at a higher precision where steps shrank to a lower one, and coming down again after.

use super::trace::{Outset, Phase, Trace};
use super::walk::{WalkState, Walker};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};
use crate::kernel::curve::{Chain, epsilon};
use crate::run::{Solver, Stop};

/// The lower precision takes over once steps are this many times longer than where it gave up.
const RECOVERY: f64 = 100.0;

impl<I: Interval> Solver<I> {
    /// Follows the undecided ends of `earlier` in this solver's number type, and in that of
    /// `earlier` again wherever it is enough.
    ///
    /// Other equations or another box are refused. The time and steps of `earlier` count toward this
    /// solver's limits.
    ///
    /// ```
    /// # #[cfg(feature = "mpfr")] {
    /// use boxwise::interval::{Mp, U256};
    /// use boxwise::{Model, Solver, Status};
    ///
    /// let model: Model =
    ///     "Variables x in [-1, 1]; t in [0, 1]; Constraints x^2 - (t - 0.5)^2 = 1e-80;".parse()?;
    /// let in_floats = boxwise::trace(&model, model.domain(), &[0.4, 0.1])?;
    /// assert!(in_floats.may_need_precision());
    /// let found = Solver::<Mp<U256>>::new().refine_trace(&model, model.domain(), &in_floats)?;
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
        let phase = match &earlier.phase {
            Phase::Guess(guess) => Phase::Guess(outward_box(guess)),
            Phase::Begun { chain, .. } => Phase::Begun { chain: chain.reopened(), walk: None },
        };
        let (limits, subject) =
            (self.limits().after(&earlier.stats), &earlier.stats.bookmark.subject);
        let outset = Outset { phase, limits, tries: 0, subject: subject.as_ref() };
        let mut trace = self.go_on(equations, &domain, outset, |fine, chain, walk| {
            let (limits, step_bytes) = (fine.limits.clone(), fine.step_bytes);
            let mut coarse =
                match fine.guard(|_| lower.walker(equations, &domain, limits, step_bytes)) {
                    Ok(coarse) => coarse?,
                    Err(stop) => return Ok(Some(stop)),
                };
            let mut stop = None;
            while chain.front().is_some() && stop.is_none() {
                stop = cross(fine, &mut coarse, chain, walk).err();
            }
            Ok(stop)
        })?;
        trace.stats.add(&earlier.stats);
        Ok(trace)
    }
}

/// Follows the front of `chain` to its end, with `fine` only where `coarse` is stuck.
fn cross<I: Interval, Lower: Interval>(
    fine: &mut Walker<I>,
    coarse: &mut Walker<Lower>,
    chain: &mut Chain<I>,
    walk: &mut Option<WalkState<I>>,
) -> Result<(), Stop> {
    let last_size = |chain: &Chain<I>| chain.step_to_front().map_or(0.0, boxes::size);
    let mut easy = 10.0 * epsilon::<Lower>();
    loop {
        easy = RECOVERY * easy.max(last_size(chain));
        while last_size(chain) <= easy {
            fine.step(chain, walk)?;
            if walk.is_none() {
                return Ok(());
            }
        }
        let before = chain.steps();
        (*walk, coarse.spent) = (None, fine.spent);
        let is_stuck = chain.continue_in(|rest| follow_front(coarse, rest));
        fine.spent = coarse.spent;
        if is_stuck.transpose()? != Some(true) {
            return Ok(());
        }
        if chain.steps() >= before + 100 {
            easy = 10.0 * epsilon::<Lower>();
        }
    }
}

/// Follows one tip to its end, and says whether it got stuck.
fn follow_front<I: Interval>(walker: &mut Walker<I>, chain: &mut Chain<I>) -> Result<bool, Stop> {
    let mut walk = None;
    loop {
        let before = chain.steps();
        walker.step(chain, &mut walk)?;
        if walk.is_none() {
            return Ok(chain.steps() == before);
        }
    }
}
