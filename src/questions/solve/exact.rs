//! When a box gets a step that rests on exact algebra. What a step needs of the whole problem is found when a
//! box first calls for it.

use std::sync::OnceLock;

use super::diagnosis::{Stall, is_drowned};
use super::stages::Plan;
use super::strategy::{best_cut, search_piece};
use crate::function::graph::{NodeId, Relation};
use crate::function::{Function, Regularity};
use crate::halt::unless_halted;
use crate::interval::{Interval, boxes};
use crate::kernel::cases::{Cases, Scrutiny};
use crate::kernel::census::Census;
use crate::kernel::contract::Newton;
use crate::kernel::infinity;
use crate::kernel::line::Line;
use crate::kernel::live::{First, Live, Open};
use crate::kernel::plane::Plane;
use crate::kernel::problem::Problem;
use crate::kernel::root::RootProver;
use crate::kernel::tolerance::{Blurred, Tolerances};
use crate::kernel::undecided::Reason;
use crate::questions::cancellation::swamps_slopes;
use crate::run::Technique;

/// A box with a pole or a jump is split into cases from this many times the size of a family on.
pub(super) const MODEST: f64 = 64.0;

/// The roots for all values of the interval constants, or a constant with which their number changes.
type Overview<I> = Result<Option<Blurred<I>>, NodeId>;

pub(super) struct ExactSteps<'a, I, F> {
    problem: Problem<'a, I, F>,
    plan: Plan<'a>,
    family_size: f64,
    pub(super) census: Option<Census>,
    /// Bounds well within a vast search box.
    pub(super) horizon: Option<Census>,
    bounds: OnceLock<Vec<Census>>,
    line: OnceLock<Option<Line<I>>>,
    plane: OnceLock<Option<Plane>>,
    overview: OnceLock<Overview<I>>,
}

impl<'a, I: Interval, F: Function<I>> ExactSteps<'a, I, F> {
    pub(super) fn new(problem: Problem<'a, I, F>, plan: Plan<'a>, family_size: f64) -> Self {
        let (census, horizon, bounds, line, plane, overview) = Default::default();
        Self { problem, plan, family_size, census, horizon, bounds, line, plane, overview }
    }

    /// By the symmetry, the census and the horizon, if there are any.
    pub(super) fn narrow<'b>(&self, live: Live<'b, I, F>) -> Open<'b, I, F> {
        Ok(self
            .census
            .iter()
            .chain(&self.horizon)
            .try_fold(live.keep_leaders()?, Live::keep_counted)?)
    }

    pub(super) fn bound<'b>(&self, live: Live<'b, I, F>) -> Open<'b, I, F> {
        if boxes::is_bounded(live.sides()) || !self.plan.adds(Technique::Cases) {
            return Ok(live);
        }
        let bounds = self
            .bounds
            .get_or_init(|| unless_halted(|| infinity::bounds(self.problem)).unwrap_or_default());
        Ok(bounds.iter().try_fold(live, Live::keep_counted)?)
    }

    /// Ends the box if the problem is one polynomial in one variable.
    pub(super) fn list_roots_on_a_line<'b>(&self, live: Live<'b, I, F>) -> Open<'b, I, F> {
        let line = || unless_halted(|| Line::new(self.problem))?;
        let is_wanted = live.sides().len() == 1 && self.plan.adds(Technique::Descartes);
        match is_wanted.then(|| self.line.get_or_init(line)) {
            Some(Some(line)) => Err(live.list_roots(line)),
            _ => Ok(live),
        }
    }

    /// Takes over while the terms of two polynomials cancel, down to the size of a family.
    pub(super) fn expand_in_the_plane<'b>(
        &self,
        live: Live<'b, I, F>,
        newton: &mut Newton<'_, I, F>,
        prover: &mut RootProver<I>,
    ) -> Open<'b, I, F> {
        let is_fit = live.sides().len() == 2 && self.plan.adds(Technique::Descartes);
        let is_wanted = is_fit && (is_drowned(newton) || swamps_slopes(newton, live.sides()));
        let Some(Some(plane)) =
            is_wanted.then(|| self.plane.get_or_init(|| Plane::new(self.problem)))
        else {
            return Ok(live);
        };
        let live = live.expand_exactly(plane, prover)?;
        let is_open = |side: &I| boxes::relative_width(side) > self.family_size;
        match best_cut(live.sides(), &[0.0; 2], is_open) {
            Some((variable, point)) => Err(live.split(variable, &point, First::Lower)),
            None => Ok(live),
        }
    }

    /// Ends the box if interval constants hide a root from the plain proof, and all roots can be had at once.
    pub(super) fn list_blurred_roots<'b>(
        &self,
        live: Live<'b, I, F>,
        stall: &Stall,
    ) -> Open<'b, I, F> {
        if !stall.is_thick || !self.plan.adds(Technique::Cases) {
            return Ok(live);
        }
        let overview = || Some(Tolerances::new(self.problem)?.all_roots(&search_piece));
        let is_fine = |(side, range): (&I, &I)| {
            side.width_f64() <= 0.02 * side.mag_f64() + 0.004 * range.width_f64()
        };
        match self.overview.get_or_init(|| unless_halted(overview).flatten().unwrap_or(Ok(None))) {
            Ok(Some(blurred)) => Err(live.list_blurred(blurred)),
            // Where roots come and go, finer boxes would only fill the same undecided one.
            Err(_) if live.sides().iter().zip(self.problem.search_box()).all(is_fine) => {
                Err(live.give_up(Reason::Precision))
            }
            _ => Ok(live),
        }
    }

    /// Where the plain steps have failed: on a small box, or on a modest one with a pole, a jump or a strict
    /// inequality. `cases` is this thread's, once it has needed them.
    pub(super) fn split_into_cases<'b>(
        &self,
        live: Live<'b, I, F>,
        (stall, regularity): (&Stall, Regularity),
        cases: &mut Option<Option<Cases<I>>>,
        prover: &mut RootProver<I>,
    ) -> Open<'b, I, F> {
        let (size, tape) = (boxes::size(live.sides()), self.problem.function().tape());
        let is_strict = || tape.is_some_and(|tape| tape.relations.contains(&Relation::BelowZero));
        let is_awkward = || regularity < Regularity::Continuous || is_strict();
        let scrutiny = match () {
            () if !self.plan.uses(Technique::Cases) => return Ok(live),
            () if stall.is_below_tolerance || stall.hopeless.is_some() => Scrutiny::Last,
            () if size <= self.family_size => Scrutiny::Fine,
            () if size <= MODEST * self.family_size && is_awkward() => Scrutiny::Coarse,
            () => return Ok(live),
        };
        match cases.get_or_insert_with(|| Cases::new(self.problem)) {
            Some(cases) => live.split_into_cases(cases, scrutiny, prover),
            None => Ok(live),
        }
    }
}
