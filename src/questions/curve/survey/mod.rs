//! Every curve in a box, by the hybrid method of Kearfott and Kim (2004).
//!
//! Search and tracing take turns. A box in which the search finds a new curve waits; the curves are
//! then traced one after another, in the order of their boxes, and the search goes on outside their
//! sleeves. So the result does not depend on the threads.

mod atlas;
mod growth;
mod policy;
mod resume;
mod stalls;
mod wrap;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU32;

use growth::Survey;
use policy::{CurveSearch, Finding, State};

use super::course::Course;
use super::found::Curve;
use super::walk::Walker;
use crate::error::Error;
use crate::function::local::Evaluator;
use crate::function::{Domain, Equations, Function};
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};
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
    /// What a higher precision needs to go on.
    survey: Survey<I>,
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
            let course = Course::new(self, function, domain.clone())?;
            Ok(explore(function, course, limits, Survey::new(), vec![domain.outer.clone()]))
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
            let course = Course::new(self, function, domain.clone())?;
            let mut found = explore(function, course, limits, earlier.survey.converted(), open);
            found.stats.add(&earlier.stats);
            Ok(found)
        })
    }
}

/// Follows the loose tips of `survey`, and then searches `open`.
fn explore<I: Interval, F: Function<I>>(
    function: &F,
    course: Course<I>,
    limits: Limits,
    mut survey: Survey<I>,
    open: Vec<Vec<I>>,
) -> Curves<I> {
    let mut walker =
        Walker::new(Box::new(Evaluator::<I, F, _>::new(function)), course, limits.clone());
    walker.keeps_pieces = true;
    let (mut stats, mut undecided, spent_cells) = (Stats::default(), Vec::new(), AtomicU32::new(0));
    let kept = survey.chains().map(|chain| chain.links.len() as u64).sum();
    let most_steps = walker.course.most_steps().saturating_sub(kept);
    let left = |used: u64| limits.max_boxes.map(|most| most.saturating_sub(used));
    walker.limits.max_boxes = left(0).or(Some(most_steps));
    // A stop forgets the starts that wait. So that short stretches get somewhere, a resumed search
    // traces its first start at once, and then twice as many each round.
    let mut most_starts = if survey.stop.is_some() { 1 } else { usize::MAX };
    survey.chains().for_each(|chain| walker.note_exits(chain));
    match survey.stop {
        Some(_) => survey.go_on(&mut walker),
        None => survey.resume(&mut walker),
    }

    let mut cells: Vec<_> = open.into_iter().map(|x| (x, State::default())).collect();
    let mut set_aside = Vec::new();
    while !cells.is_empty() && survey.stop.is_none() {
        let (mut starts, mut limits) = (Vec::new(), limits.clone());
        limits.max_boxes = left(stats.boxes + walker.tries);
        let policy = CurveSearch {
            function,
            course: &walker.course,
            atlas: &survey.atlas,
            spent_cells: &spent_cells,
        };
        let searched = search(&policy, cells, &limits, &mut |finding| {
            match finding {
                Finding::Start(x, start) => starts.push((x, start)),
                Finding::Undecided(part) => undecided.push(part),
                Finding::SetAside(x) => set_aside.push(x),
            }
            if starts.len() < most_starts {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        stats.add(&searched.stats);
        (cells, survey.stop) = (searched.pending, searched.stop);
        // The next round sees it again if the caller has cancelled too.
        survey.stop.take_if(|stop| *stop == Stop::Cancelled && starts.len() >= most_starts);
        most_starts = most_starts.saturating_mul(2);
        // A continuum ends the search, but the curves that it found are still followed.
        let continuum = survey.stop.take_if(|stop| *stop == Stop::Continuum);
        walker.limits.max_boxes = left(stats.boxes).or(Some(most_steps));
        starts.sort_by(|a, b| boxes::compare(&a.0, &b.0));
        for (x, start) in starts {
            survey.start(&mut walker, start);
            cells.push((x, State::resumed()));
        }
        survey.stop = survey.stop.or(continuum);
    }
    survey.stop = survey.stop.or((!set_aside.is_empty()).then_some(Stop::Continuum));
    stats.add(&walker.stats());
    let mut pending: Vec<_> = cells.into_iter().map(|(x, _)| x).chain(set_aside).collect();
    pending.sort_by(|a, b| boxes::compare(a, b));
    survey.conclude(&walker, undecided, pending, stats)
}

impl<I: Interval> Survey<I> {
    /// Follows the tips that a lower precision left loose.
    fn resume(&mut self, walker: &mut Walker<I>) {
        let tips = self.loose.iter_mut().flat_map(|chain| &mut chain.tips);
        tips.filter(|tip| tip.is_loose()).for_each(|tip| walker.sharpen(tip));
        while let Some(index) =
            self.loose.iter().position(|chain| chain.tips.iter().any(|tip| tip.halt.is_none()))
        {
            let chain = self.loose.remove(index);
            self.grow(walker, chain);
        }
    }

    /// In another number type, and without the zones, which are to be searched again.
    fn converted<J: Interval>(&self) -> Survey<J> {
        let mut survey = Survey::new();
        survey.whole = self.whole.iter().map(|chain| chain.converted()).collect();
        survey.loose = self.loose.iter().map(|chain| chain.converted()).collect();
        let links = survey.whole.iter().chain(&survey.loose).flat_map(|chain| &chain.links);
        links.filter_map(|link| link.piece.clone()).for_each(|piece| survey.atlas.add_piece(piece));
        self.atlas
            .sleeves
            .items
            .iter()
            .for_each(|sleeve| survey.atlas.add_sleeve(sleeve.converted()));
        survey
    }

    fn conclude(
        self,
        walker: &Walker<I>,
        mut undecided: Vec<Undecided<I>>,
        pending: Vec<Vec<I>>,
        mut stats: Stats,
    ) -> Curves<I> {
        // A box may shrink to a point, and be given up, before the curve through it is traced.
        let is_listed =
            |x: &[I]| self.atlas.cutter(x).is_some_and(|cutter| boxes::is_subset(x, cutter));
        undecided.retain(|part| !is_listed(&part.enclosure));
        undecided.extend(self.atlas.zones.items.iter().cloned());
        let undecided = merge(undecided, 16.0 * walker.course.tolerance);
        // Scraps of a curve inside an undecided box say nothing more than it does. The hull of two
        // walls can hold a whole arc, which does.
        let is_scrap = |chain: &super::chain::Chain<I>| {
            let mut hull = vec![I::empty(); walker.course.domain.outer.len()];
            chain.links.iter().for_each(|link| boxes::include(&mut hull, &link.enclosure));
            let mut sides = hull.iter().zip(walker.course.scales(&hull));
            sides.all(|(side, scale)| side.width_f64() < SCRAP * scale)
                && undecided.iter().any(|part| boxes::is_subset(&hull, &part.enclosure))
        };
        let chains = self.whole.iter().chain(self.loose.iter().filter(|chain| !is_scrap(chain)));
        let curves =
            chains.map(|chain| chain.clone().finish(&walker.course.domain, &undecided)).collect();
        stats.seconds = walker.limits.start.elapsed().as_secs_f64();
        Curves { curves, undecided, pending, stats, stop: self.stop, survey: self }
    }
}
