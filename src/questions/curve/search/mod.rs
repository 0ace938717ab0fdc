//! Every curve in a box, by the hybrid method of Kearfott and Kim (2004).
//!
//! Search and tracing take turns. A box in which the search finds a new curve waits; the curves are
//! then traced one after another, in the order of their boxes, and the search goes on outside their
//! sleeves. So the result does not depend on the threads.

mod policy;
mod sleeves;
mod stalls;
mod tracing;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU32;

use policy::{CurveSearch, Finding, State};
use tracing::Tracing;

use super::control::StepControl;
use super::released;
use super::walk::Walker;
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Domain, Equations, Function};
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::curve::{Components, Curve, saved};
use crate::run::{Limits, Solver, Stats, Status, Stop, Undecided, merge, search};

/// A curve across less than this share of the picture may be a scrap.
const SCRAP: f64 = 1e-2;

/// The answer of [`Solver::curves`]. Every solution in the search box lies in a step of one of its
/// curves, in an undecided box or in a pending one.
#[derive(Clone, Debug)]
pub struct Curves<I = F64> {
    curves: Vec<Curve<I>>,
    undecided: Vec<Undecided<I>>,
    pending: Vec<Vec<I>>,
    stats: Stats,
    stop: Option<Stop>,
    tracing: Tracing<I>,
}

impl<I> Curves<I> {
    /// Each is listed once. Two of them can be connected only outside the search box, or through an
    /// undecided or a pending box.
    pub fn curves(&self) -> &[Curve<I>] {
        &self.curves
    }

    /// Small boxes around singular points, and around what else could not be decided.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.undecided
    }

    /// The boxes that were not searched.
    pub fn pending(&self) -> &[Vec<I>] {
        &self.pending
    }

    /// Complete if the curves are all the solutions in the box.
    pub fn status(&self) -> Status {
        Status::new(self.stop.is_some(), !self.undecided.is_empty())
    }

    /// Why the search ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done. Each step that was tried counts as a box too.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Whether [`Solver::refine_curves`] may settle more: something is undecided, and no limit was
    /// reached.
    pub fn may_need_precision(&self) -> bool {
        self.stop.is_none() && !self.undecided.is_empty()
    }
}

/// [`Solver::curves`] with `f64` intervals and the default settings.
pub fn curves<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
) -> Result<Curves, Error> {
    Solver::new().curves(equations, domain)
}

impl<I: Interval> Solver<I> {
    /// Finds every curve of `n` equations in `n + 1` variables in `domain`, and proves that there is
    /// no other solution.
    ///
    /// ```
    /// let model: boxwise::Model =
    ///     "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^3 - x;".parse()?;
    /// let found = boxwise::curves(&model, model.domain())?;
    /// assert_eq!(found.status(), boxwise::Status::Complete);
    /// assert_eq!(found.curves().len(), 2);
    /// assert_eq!(found.curves().iter().filter(|curve| curve.is_closed()).count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn curves<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
    ) -> Result<Curves<I>, Error> {
        let limits = self.limits();
        self.pose(equations, domain, |function, domain| {
            let control = StepControl::new(self, function, domain.clone())?;
            let tracing = Tracing::new(Components::new(domain.outer.len()));
            Ok(explore(function, control, limits, tracing, vec![domain.outer.clone()], Vec::new()))
        })
    }

    /// Goes on with a stopped [`curves`](Self::curves) of the same equations and domain, as
    /// [`resume_solve`](Self::resume_solve) does. Each curve is still listed once.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^3 - x;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(10).curves(&model, model.domain())?;
    /// assert_eq!(Solver::new().resume_curves(&model, model.domain(), begun)?.curves().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_curves<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Curves<I>,
    ) -> Result<Curves<I>, Error> {
        let Curves { curves, undecided, pending, stats, tracing, .. } = earlier;
        let limits = self.limits().resuming(&stats, curves.len());
        self.pose(equations, domain, |function, domain| {
            let control = StepControl::new(self, function, domain.clone())?;
            let open = domain.clip(pending)?;
            let mut found = explore(function, control, limits, tracing, open, undecided);
            found.stats.go_on_from(&stats);
            Ok(found)
        })
    }

    /// Follows the undecided ends of `earlier` in this solver's number type, and searches its
    /// undecided boxes. All else is kept as it is. If `earlier` was stopped, the search starts afresh.
    ///
    /// `earlier` must come from the same equations and domain. Its time and boxes count toward this
    /// solver's limits.
    pub fn refine_curves<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: &Curves<Lower>,
    ) -> Result<Curves<I>, Error> {
        if earlier.stop.is_some() {
            return self.curves(equations, domain);
        }
        let limits = self.limits().after(&earlier.stats);
        let mut open: Vec<Vec<I>> =
            earlier.undecided.iter().map(|part| outward_box(&part.enclosure)).collect();
        self.pose(equations, domain, |function, domain| {
            for x in &open {
                Error::check_length("a box of the earlier search", x.len(), domain.outer.len())?;
            }
            open.retain_mut(|x| boxes::narrow(x, &domain.outer));
            let control = StepControl::new(self, function, domain.clone())?;
            let tracing = Tracing::new(earlier.tracing.components.reopened());
            let mut found = explore(function, control, limits, tracing, open, Vec::new());
            found.stats.add(&earlier.stats);
            Ok(found)
        })
    }
}

/// Goes on with `tracing`, and searches `open`.
fn explore<I: Interval, F: Function<I>>(
    function: &F,
    control: StepControl<I>,
    limits: Limits,
    mut tracing: Tracing<I>,
    open: Vec<Vec<I>>,
    mut undecided: Vec<Undecided<I>>,
) -> Curves<I> {
    let most_tries = control.tries_left(tracing.tries);
    let mut walker =
        Walker::new(Box::new(Evaluator::<I, F, _>::new(function)), control, limits.clone());
    let (mut stats, spent_cells) = (Stats::default(), AtomicU32::new(0));
    let left = |used: u64| limits.max_boxes.map(|most| most.saturating_sub(used));
    let mut cells: Vec<_> = open.into_iter().map(|x| (x, State::default())).collect();
    let (mut set_aside, mut stop) = (Vec::new(), None);
    loop {
        walker.limits.max_boxes = left(stats.boxes).or(Some(most_tries));
        // A continuum ends the search, but the curves that it found are still followed.
        if matches!(stop, None | Some(Stop::Continuum)) {
            stop = tracing.go_on(&mut walker).err().or(stop);
        }
        if cells.is_empty() || stop.is_some() {
            break;
        }
        let (mut starts, mut limits) = (Vec::new(), limits.clone());
        limits.max_boxes = left(stats.boxes + walker.tries);
        let (control, known) = (&walker.control, &tracing.components);
        let policy = CurveSearch { function, control, known, spent_cells: &spent_cells };
        let searched = search(&policy, cells, &limits, &mut |finding| {
            match finding {
                Finding::Start(x, start) => starts.push((x, start)),
                Finding::Undecided(part) => undecided.push(part),
                Finding::SetAside(x) => set_aside.push(x),
            }
            ControlFlow::Continue(())
        });
        stats.add(&searched.stats);
        (cells, stop) = (searched.pending, searched.stop);
        starts.sort_by(|a, b| boxes::compare(&a.0, &b.0));
        for (x, start) in starts {
            tracing.starts.push_back(start);
            cells.push((x, State::resumed()));
        }
    }
    stop = stop.or((!set_aside.is_empty()).then_some(Stop::Continuum));
    stats.add(&walker.stats());
    tracing.tries = tracing.tries.saturating_add(walker.tries);
    let mut pending: Vec<_> = cells.into_iter().map(|(x, _)| x).chain(set_aside).collect();
    pending.sort_by(|a, b| boxes::compare(a, b));

    let (control, known) = (&walker.control, &tracing.components);
    // A box may shrink to a point, and be given up, before the curve through it is traced.
    undecided.retain(|part| !known.covers(&part.enclosure));
    undecided.extend(known.undecided());
    let undecided = merge(undecided, 16.0 * control.tolerance);
    // Scraps of a curve inside an undecided box say nothing more than it does. The hull of two
    // walls can hold a whole arc, which does.
    let is_scrap = |hull: &[I]| {
        hull.iter().zip(control.scales(hull)).all(|(side, scale)| side.width_f64() < SCRAP * scale)
    };
    let curves = known.curves(&control.domain.outer, &undecided, &is_scrap);
    stats.seconds = limits.start.elapsed().as_secs_f64();
    Curves { curves, undecided, pending, stats, stop, tracing }
}

impl<I: Interval> Curves<I> {
    /// What a report needs to be resumed, if it was stopped.
    pub(crate) fn state(&self) -> Option<String> {
        self.stop.and_then(|_| saved::save(&self.tracing))
    }

    pub(crate) fn from_state(
        (state, variables): (&str, usize),
        (undecided, pending): (Vec<Undecided<I>>, Vec<Vec<I>>),
        (stop, stats): (Option<Stop>, Stats),
    ) -> Option<Self> {
        let tracing: Tracing<I> = saved::restore(&released::curves(state)?, variables)?;
        let space = vec![I::entire(); variables];
        let curves = tracing.components.curves(&space, &undecided, &|_| false);
        Some(Self { curves, undecided, pending, stats, stop, tracing })
    }
}
