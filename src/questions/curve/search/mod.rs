//! Every curve in a box, by the hybrid method of Kearfott and Kim (2004).
//!
//! Search and tracing take turns. A box in which the search finds a new curve waits; the curves are
//! then traced in the order of their boxes, and the search goes on outside their sleeves. So the
//! result depends neither on the threads nor on stops.

mod cuts;
mod narrowing;
mod sleeves;
mod strategy;
mod tracing;

use std::sync::Mutex;

use narrowing::{Plan, Rewritten};
use strategy::CurveSearch;
use tracing::{Tracing, step_bytes};

use super::control::StepControl;
use super::walk::Walker;
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Domain, Equations, Function};
use crate::halt;
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval};
use crate::kernel::curve::{Components, Curve, Zone, saved};
use crate::kernel::undecided::{Undecided, merge};
use crate::run::{Driver, Findings, Solver, Start, Stats, Status, Stop};

/// A curve across less than this share of the picture may be a scrap.
const SCRAP: f64 = 1e-2;
/// Undecided boxes this close are merged at any precision, since a lower one leaves slivers beside a
/// crossing that are a few of its own floats wide.
const LEAST_REACH: f64 = 1e-12;

/// The answer of [`Solver::curves`]. Every solution in the search box lies in a step of one of its
/// curves, in an undecided box or in a pending one.
#[derive(Clone, Debug)]
pub struct Curves<I = F64> {
    curves: Vec<Curve<I>>,
    undecided: Vec<Undecided<I>>,
    stop: Option<Stop>,
    /// Its undecided boxes are those that the search gave up, each as it was.
    pub(crate) searched: Findings<I>,
    tracing: Tracing<I>,
}

impl<I> Curves<I> {
    /// Each is listed once. Two can be connected only outside the box or an inequality, or through an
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
        self.searched.pending()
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
        self.searched.stats()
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
        self.search_curves(equations, domain, Start::Afresh, Tracing::new(Components::new()))
    }

    /// Goes on with a stopped [`curves`](Self::curves) of the same equations and domain, as
    /// [`resume_solve`](Self::resume_solve) does, and ends as one run would.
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
        self.search_curves(equations, domain, Start::Resume(earlier.searched), earlier.tracing)
    }

    /// Follows the undecided ends of `earlier` in this solver's number type, and searches its
    /// undecided boxes. All else is kept as it is. Other equations or another box are refused.
    ///
    /// The time and boxes of `earlier` count toward this solver's limits.
    pub fn refine_curves<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: &Curves<Lower>,
    ) -> Result<Curves<I>, Error> {
        let wider =
            |it: &Undecided<Lower>| Undecided::new(outward_box(it.enclosure()), it.reason());
        let searched = earlier.searched.converted()?.including(earlier.undecided.iter().map(wider));
        let tracing = Tracing::new(earlier.tracing.components.reopened());
        self.search_curves(equations, domain, Start::Refine(searched, &|_| true), tracing)
    }

    fn search_curves<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        start: Start<'_, I>,
        mut tracing: Tracing<I>,
    ) -> Result<Curves<I>, Error> {
        let (control, mut stop) = (StepControl::new(self, self.enclose(&domain)?)?, None);
        let searched = self.unsharded().drive(equations, domain, start, |driver| {
            control.check(driver.problem().function())?;
            stop = take_turns(driver, &control, &mut tracing)?;
            Ok(())
        })?;
        let known = &tracing.components;
        // A box may shrink to a point, and be given up, before the curve through it is traced.
        let given_up = searched.undecided().iter().filter(|part| !known.covers(part.enclosure()));
        let undecided = given_up.cloned().chain(known.undecided()).collect();
        let undecided = merge(undecided, (16.0 * control.tolerance).max(LEAST_REACH));
        // Scraps of a curve inside an undecided box say nothing more than it does. The hull of two
        // walls can hold a whole arc, which does.
        let is_scrap = |hull: &[I]| {
            hull.iter().zip(control.scales(hull)).all(|(x, scale)| x.width_f64() < SCRAP * scale)
        };
        let curves = known.curves(&control.domain.outer, &undecided, &is_scrap);
        Ok(Curves { curves, undecided, stop: stop.or(searched.stop()), searched, tracing })
    }
}

/// Traces and searches in turn, until no box waits for a curve. Says why it stopped before that.
fn take_turns<I: Interval, F: Function<I>>(
    driver: Driver<'_, I, F>,
    control: &StepControl<I>,
    tracing: &mut Tracing<I>,
) -> Result<Option<Stop>, Error> {
    let (function, variables) = (driver.problem().function(), control.domain.outer.len());
    let (limits, rewritten) = (driver.limits.clone(), function.tape().and_then(Rewritten::new));
    let plan = &Plan::new(function, rewritten.as_ref());
    let new_walker = || {
        let evaluator = Box::new(Evaluator::<I, F, _>::new(function));
        Walker::new(evaluator, control.clone(), limits.clone(), step_bytes::<I>(variables))
    };
    let most_tries = tracing.tries.saturating_add(control.tries_left(tracing.tries));
    let (mut walker, mut search) = (new_walker(), driver.begin());
    search.bytes += tracing.bytes(variables);
    halt::uninterrupted(|| {
        loop {
            // Boxes and tries count toward one limit, but the cap is on tries alone.
            let (boxes, tries_left) =
                (search.stats.boxes, most_tries.saturating_sub(tracing.tries));
            (walker.spent.tries, walker.spent.bytes) = (boxes, search.bytes);
            walker.limits.max_boxes = limits.max_boxes.or(Some(boxes.saturating_add(tries_left)));
            search.stop = tracing.go_on(&mut walker, &new_walker).err().or(search.stop);
            tracing.tries = tracing.tries.saturating_add(walker.spent.tries - boxes);
            (search.stats.boxes, search.bytes) = (walker.spent.tries, walker.spent.bytes);
            if search.stop.is_some() {
                break;
            }
            let (known, sightings) = (&tracing.components, Mutex::new(&mut tracing.sightings));
            search.run(&CurveSearch { function, plan, control, known, sightings })?;
            // A continuum ends the search, but the curves that it found are still followed.
            let is_stopped = search.stop.is_some_and(|stop| stop != Stop::Continuum);
            if is_stopped || !search.wake() {
                break;
            }
            tracing.end_round();
        }
        search.stats.verification_steps += walker.spent.proofs;
        let stop = search.stop;
        search.close();
        Ok(stop)
    })
}

impl<I: Interval> Curves<I> {
    /// What a report needs to be resumed, if it was stopped.
    pub(crate) fn state(&self) -> Option<String> {
        let given_up = || self.searched.undecided().iter().map(Zone::of).collect::<Vec<_>>();
        self.stop.and_then(|_| saved::save(&(&self.tracing, given_up())))
    }

    /// From that, the search that it belongs to, and the `undecided` boxes that the report lists.
    pub(crate) fn from_state(
        tracing: Tracing<I>,
        variables: usize,
        searched: Findings<I>,
        undecided: Vec<Undecided<I>>,
    ) -> Self {
        let space = vec![I::entire(); variables];
        let curves = tracing.components.curves(&space, &undecided, &|_| false);
        Self { curves, undecided, stop: searched.stop(), searched, tracing }
    }
}
