//! One search at one precision: from a start, through the engine, to its findings.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::memory::Budget;
use super::question::{Question, Strategy};
use super::search::Search;
use super::worklist::Worklist;
use super::{Findings, Limits, Portion, Solver, Stop, Subject};
use crate::error::Error;
use crate::function::{Domain, Equations, Function, Tape};
use crate::halt::Alarm;
use crate::interval::{Interval, boxes};
use crate::kernel::cell::Cell;
use crate::kernel::digits::Digits;
use crate::kernel::problem::Problem;
use crate::kernel::split::Split;
use crate::kernel::square::Square;
use crate::kernel::tiling::{Cut, Tiling};
use crate::kernel::undecided::Reason;

const OTHER_QUESTION: Error = Error::OtherProblem { what: "the questions" };

/// What a search starts from.
pub(crate) enum Start<'a, I> {
    Afresh,
    /// The pending boxes. The limits count from now.
    Resume(Findings<I>),
    /// Also the undecided boxes that the closure names. The limits count the earlier work.
    Refine(Findings<I>, &'a dyn Fn(Reason) -> bool),
}

impl<I: Interval> Solver<I> {
    /// Answers any [`Question`], as [`solve`](Self::solve) does its own.
    pub fn ask<Route>(
        &self,
        question: &impl Question,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
    ) -> Result<Findings<I>, Error> {
        let mut found =
            self.drive(equations, domain, Start::Afresh, |driver| question.start(driver))?;
        // A paving that was stopped before its start is one pending tile.
        if let (None, Some(parameters), [x]) =
            (&found.tiling, question.parameters(), found.pending())
        {
            let split = Split::of(parameters, question.universal(), x.len())?;
            found.tiling = Some(Tiling { split, search_box: x.clone() });
        }
        Ok(found)
    }

    /// Goes on with a stopped [`ask`](Self::ask) of the same question, and ends as one run would.
    /// Other equations or another box are refused.
    ///
    /// The limits count from now, and the new [`stats`](Findings::stats) include the earlier work.
    /// A shard stays that shard.
    pub fn resume<Route>(
        &self,
        question: &impl Question,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Findings<I>,
    ) -> Result<Findings<I>, Error> {
        self.drive(equations, domain, Start::Resume(earlier), |driver| question.start(driver))
    }

    /// Searches what `earlier` left open, in this solver's number type, and keeps the rest. Other
    /// equations or another box are refused.
    ///
    /// Its time and boxes count toward this solver's limits, and are part of the new
    /// [`stats`](Findings::stats).
    pub fn refine<Route, Lower: Interval>(
        &self,
        question: &impl Question,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: &Findings<Lower>,
    ) -> Result<Findings<I>, Error> {
        let reopens = |reason| question.reopens(reason);
        let start = Start::Refine(earlier.converted()?, &reopens);
        self.drive(equations, domain, start, |driver| question.start(driver))
    }

    /// As [`Root::narrow`](crate::kernel::root::Root::narrow), on each root until the time is up.
    pub(super) fn narrow_roots<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        found: &mut Findings<I>,
    ) -> Result<(), Error> {
        let (limits, domain) = (self.limits().after(&found.stats), self.enclose(domain)?);
        let subject = found.stats.bookmark.subject.clone();
        if found.roots().is_empty() {
            return Ok(());
        }
        let _ =
            self.with_problem(equations, &domain, (&limits.alarm, subject.as_ref()), |problem| {
                let claims = Arc::make_mut(&mut found.claims);
                let goal = self.settings.digits.map(Digits::new);
                match Square::new(problem)? {
                    Some(square) => {
                        claims.narrow_roots(square.standing_for(problem), goal, &limits.alarm)
                    }
                    None => claims.narrow_roots(problem, goal, &limits.alarm),
                }
                found.stop = self.label_roots(problem, found, &limits).or(found.stop);
                Ok(())
            })?;
        found.stats.seconds += limits.start.elapsed().as_secs_f64();
        Ok(())
    }

    /// What `search` does not run through the driver stays pending.
    pub(crate) fn drive<Route, E: Equations<I, Route>>(
        &self,
        equations: &E,
        domain: impl Domain<I>,
        start: Start<'_, I>,
        search: impl FnOnce(Driver<'_, I, E::Function>) -> Result<(), Error>,
    ) -> Result<Findings<I>, Error> {
        let (limits, domain) = (self.limits(), self.enclose(domain)?);
        let is_refining = matches!(start, Start::Refine(..));
        let (mut found, limits) = match start {
            Start::Afresh => {
                let mut found = Findings::unsearched(&domain.outer);
                let uncut = |shard| Portion { shard, cut: None };
                found.stats.bookmark.portion = self.settings.shard.map(uncut);
                (found, limits)
            }
            Start::Resume(mut found) => {
                found.stats.bookmark.inherited = (found.stats.boxes, found.stats.seconds);
                let limits = limits.resuming(&found.stats, found.claims.len());
                (found, limits)
            }
            Start::Refine(mut found, reopens) => {
                found.reopen(reopens);
                let limits = limits.after(&found.stats);
                (found, limits)
            }
        };
        found.check_variables(domain.outer.len())?;
        // A result with nothing pending must not pass for that of a problem that was never checked.
        let alarm = if found.pending.is_empty() { Alarm::default() } else { limits.alarm.clone() };
        let (earlier, start) = (found.stats.bookmark.subject.clone(), limits.start);
        let halted =
            self.with_problem(equations, &domain, (&alarm, earlier.as_ref()), |problem| {
                found.stats.bookmark.subject = Some(Subject::of(problem));
                let (tolerance, found) = (self.checked_tolerance()?, &mut found);
                let (take, most_results) = (None, usize::MAX);
                search(Driver {
                    solver: self,
                    problem,
                    tolerance,
                    limits: limits.clone(),
                    found,
                    is_refining,
                    take,
                    most_results,
                })?;
                Ok(self.label_roots(problem, found, &limits))
            })?;
        let stop = halted.err().map(Stop::from).or(found.stop).unwrap_or(Stop::Cancelled);
        found.stop = (!found.pending.is_empty()).then_some(stop).or(halted.ok().flatten());
        found.stats.seconds += start.elapsed().as_secs_f64();
        Ok(found)
    }
}

impl<I: Interval> Findings<I> {
    /// All that can be checked of a saved result that has no subject.
    fn check_variables(&self, variables: usize) -> Result<(), Error> {
        let firsts = [
            self.pending.first().map(Vec::len),
            self.roots().first().map(|root| root.enclosure().len()),
            self.boxes().first().map(|cell| cell.enclosure().len()),
            self.undecided().first().map(|part| part.enclosure().len()),
            self.tiling.as_ref().map(|tiling| tiling.search_box.len()),
        ];
        let check = |sides| Error::check_length("a box of the earlier search", sides, variables);
        firsts.into_iter().flatten().try_for_each(check)
    }
}

/// Takes each kept box as it is found.
pub(crate) type Take<'a, I> = &'a mut (dyn FnMut(Cell<I>) -> ControlFlow<()> + Send);

/// A search that waits for its [`Strategy`].
#[must_use]
pub struct Driver<'a, I, F> {
    pub(crate) solver: &'a Solver<I>,
    pub(crate) limits: Limits,
    pub(super) problem: Problem<'a, I, F>,
    pub(super) tolerance: f64,
    pub(super) found: &'a mut Findings<I>,
    pub(super) is_refining: bool,
    pub(super) take: Option<Take<'a, I>>,
    pub(super) most_results: usize,
}

impl<'a, I: Interval, F: Function<I>> Driver<'a, I, F> {
    /// The equations and the search box.
    pub fn problem(&self) -> Problem<'a, I, F> {
        self.problem
    }

    /// The relative width below which a box may be given up.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Searches the pending boxes, until there are none or a limit is reached.
    pub fn run<S: Strategy<I, F>>(self, strategy: &S) -> Result<(), Error> {
        let mut search = self.untiled()?.begin();
        search.run(strategy)?;
        search.finish(strategy);
        Ok(())
    }

    /// The same search, on the square system that stands in for its problem.
    pub(crate) fn squared<'s>(self, square: &'s Square<'_, I, F>) -> Driver<'s, I, Tape<I>>
    where
        'a: 's,
    {
        let Self { solver, limits, problem, tolerance, found, is_refining, most_results, .. } =
            self;
        Driver {
            solver,
            limits,
            problem: square.standing_for(problem),
            tolerance,
            found,
            is_refining,
            take: None,
            most_results,
        }
    }

    /// Refuses to go on from a paving.
    pub(crate) fn untiled(self) -> Result<Self, Error> {
        if self.found.tiling.is_some() { Err(OTHER_QUESTION) } else { Ok(self) }
    }

    /// Unless the user has set a limit on boxes, it stops as at one once there are results with so
    /// many sides of 64 bits.
    pub(crate) fn cap(self, sides: usize) -> Self {
        let each = I::PRECISION.div_ceil(64).max(1) as usize * self.problem.search_box().len();
        let most = if self.limits.max_boxes.is_none() { sides / each } else { usize::MAX };
        Self { most_results: most, ..self }
    }

    /// Hands kept boxes to `take`. After a break the search stops, and those under way stay pending.
    pub(crate) fn streaming<'t>(self, take: Take<'t, I>) -> Driver<'t, I, F>
    where
        'a: 't,
    {
        let Self { solver, limits, problem, tolerance, found, is_refining, most_results, .. } =
            self;
        Driver {
            solver,
            limits,
            problem,
            tolerance,
            found,
            is_refining,
            take: Some(take),
            most_results,
        }
    }

    /// As [`run`](Self::run), with tiles for boxes. Refining also reopens the boundary tiles that are
    /// blurred, or in which `to_bisect` finds a parameter that is too wide.
    pub(crate) fn run_tiles<S: Strategy<I, F>>(
        self,
        strategy: &S,
        split: &Split,
        to_bisect: Cut<'_, I>,
    ) -> Result<(), Error> {
        let Findings { claims, pending, tiling, .. } = &mut *self.found;
        let search_box = self.problem.search_box().to_vec();
        // The boxes of any other search do not hold all solutions at their parameters.
        let is_unsearched = matches!(&pending[..], [x] if boxes::is_subset(&search_box, x));
        if tiling.is_none() && !(is_unsearched && claims.len() == 0) {
            return Err(OTHER_QUESTION);
        }
        let tiling = tiling.get_or_insert(Tiling { split: split.clone(), search_box }).clone();
        if tiling.split != *split {
            return Err(Error::OtherProblem { what: "the parameters" });
        }
        if self.is_refining {
            Arc::make_mut(claims).boundary.retain(|tile| {
                let x = split.join(tile.unknowns().unwrap_or_default(), tile.parameters());
                let is_open = tile.is_blurred() || to_bisect(&x).is_some();
                pending.extend(is_open.then_some(x));
                !is_open
            });
        }
        let mut search = self.begin();
        search.run(strategy)?;
        let Driver { problem, found, .. } = &mut search.driver;
        tiling.confine(Arc::make_mut(&mut found.claims), &problem.domain().inner, to_bisect);
        search.finish(strategy);
        Ok(())
    }

    /// For a question that searches in rounds. The boxes stay pending until [`Search::finish`].
    pub(crate) fn begin<State: Default + Serialize + DeserializeOwned>(
        self,
    ) -> Search<'a, I, F, State> {
        let mut work = Worklist::load(self.found.pending.clone(), &self.found.stats.bookmark);
        // Tiles keep their parameters, since they must fill the box that the first of them did.
        if self.found.tiling.is_none() {
            work.clip(self.problem.search_box());
        }
        let bytes = Budget::cost_of(&self.found.claims, self.problem.search_box().len());
        Search::new(self, work, bytes)
    }
}

impl<I: fmt::Debug, F> fmt::Debug for Driver<'_, I, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver").field("problem", &self.problem).finish_non_exhaustive()
    }
}
