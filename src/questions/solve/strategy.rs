//! What the search for roots does with each box: contract, then prove, give up or cut.

use std::mem::take;

use serde::{Deserialize, Serialize};

use super::diagnosis::{Stall, diagnose, is_thick};
use super::effort::Effort;
use super::exact::{ExactSteps, MODEST};
use super::reduce::{Pace, Reducer};
use super::stages::{Plan, Programs};
use crate::function::{Function, Regularity, Tape};
use crate::guess::cut::{cut_point, extent};
use crate::interval::{Interval, boxes};
use crate::kernel::cases::Cases;
use crate::kernel::contract::{AtGap, Componentwise, Homogeneous, IndexLists, Subsystem};
use crate::kernel::live::{Ended, First, Live, Open};
use crate::kernel::problem::Problem;
use crate::kernel::root::{RootProver, Thickness};
use crate::kernel::undecided::{Reason, Undecided};
use crate::questions::cancellation::swamps_slopes;
use crate::run::{self, Method, Solver, Stats, Strategy, Technique};

/// The relative size of the first box of a family.
const FAMILY_SIZE: f64 = 1e-3;
/// Beside a continuum, boxes that stall are set aside from this many times that size on.
const SET_ASIDE: f64 = 8.0;
/// The most boxes for one value of the interval constants.
const PIECE_BOXES: usize = 2000;
/// How many cuts of a side below the tolerance may lead to one box.
const DEEP_CUTS: u32 = 80;
/// How many boxes below the tolerance a family may cut, to follow a variable to its own scale.
const DEEP_BUDGET: u32 = 1000;
/// With so few variables and so small a tape, a cut costs less than the rationed tools, and a few mostly do.
const TINY: (usize, usize) = (2, 64);
const PLAIN_CUTS: u8 = 3;
/// Another componentwise step follows while the last left each side at most this share of its width.
const AGAIN: f64 = 0.5;

/// Which equations contract the boxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Form {
    Written,
    Simplified,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct State {
    /// `None` until one is chosen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) form: Option<Form>,
    /// The first block that is not yet solved.
    stage: usize,
    deep_cuts: u32,
    /// How many cuts have led to it without the rationed tools.
    #[serde(default)]
    plain_cuts: u8,
    effort: Effort,
}

impl State {
    pub(super) fn choose(&mut self, form: Form) {
        if form == Form::Simplified && self.form != Some(form) {
            (self.stage, self.effort) = Default::default();
        }
        self.form = Some(form);
    }
}

type Visit<'v> = run::Visit<'v, State>;

pub(super) struct RootSearch<'a, I, F> {
    problem: Problem<'a, I, F>,
    plan: Plan<'a>,
    programs: Option<Programs<'a, I>>,
    blocks: Vec<(&'a Subsystem<'a, I>, Option<Programs<'a, I>>)>,
    form: Form,
    pub(super) exact: ExactSteps<'a, I, F>,
    tolerance: f64,
    family_size: f64,
    /// So many cuts come before the first use of the rationed tools.
    plain_cuts: u8,
}

pub(super) struct RootWorker<'a, I: Interval, F: Function<I>> {
    whole: Reducer<'a, I, F>,
    blocks: Vec<Reducer<'a, I, Tape<I>>>,
    componentwise: Option<Componentwise<'a, I, F>>,
    prover: RootProver<I>,
    /// Made when a box first needs them.
    cases: Option<Option<Cases<I>>>,
    sides: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for RootSearch<'a, I, F> {
    type State = State;
    type Worker = RootWorker<'a, I, F>;

    fn worker(&self) -> Self::Worker {
        let (function, plan) = (self.problem.function(), self.plan);
        let reducer = |(block, programs): &(&'a Subsystem<'a, I>, Option<_>)| {
            Reducer::new(block.tape(), plan, programs.as_ref())
        };
        // The full index lists did best in the paper.
        let lists = || IndexLists::new(function, self.problem.search_box(), function.equations());
        RootWorker {
            whole: Reducer::new(function, plan, self.programs.as_ref()),
            blocks: self.blocks.iter().map(reducer).collect(),
            componentwise: (plan.method == Method::Componentwise)
                .then(|| Componentwise::new(function, lists())),
            prover: RootProver::new(function.variables()),
            cases: None,
            sides: Vec::with_capacity(function.variables()),
        }
    }

    fn advance<'b>(
        &self,
        worker: &mut Self::Worker,
        live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Ended<'b> {
        let (Ok(ended) | Err(ended)) = self.life_of_a_box(worker, live, visit);
        worker.whole.count_evaluations(visit.stats);
        ended
    }

    /// It is too large for one singular root.
    fn spans_continuum(&self, part: &Undecided<I>) -> bool {
        let least = match part.reason() {
            Reason::Singular | Reason::Irregular => 8.0 * self.family_size,
            Reason::Precision => 0.4 * boxes::size(self.problem.search_box()),
            _ => return false,
        };
        extent(part.enclosure()) >= least.max(64.0 * self.tolerance)
    }
}

impl<'a, I: Interval, F: Function<I>> RootSearch<'a, I, F> {
    pub(super) fn new(
        problem: Problem<'a, I, F>,
        plan: Plan<'a>,
        blocks: &'a [Subsystem<'a, I>],
        tolerance: f64,
    ) -> Self {
        let family_size = FAMILY_SIZE.min(boxes::size(problem.search_box()) / 16.0).max(tolerance);
        let is_tiny = problem.search_box().len() <= TINY.0
            && problem.function().tape().is_some_and(|tape| tape.size() <= TINY.1);
        Self {
            problem,
            plan,
            programs: problem.function().tape().and_then(|tape| plan.compile(tape)),
            blocks: blocks.iter().map(|block| (block, plan.compile(block.tape()))).collect(),
            form: Form::Written,
            exact: ExactSteps::new(problem, plan, family_size),
            tolerance,
            family_size,
            plain_cuts: if is_tiny { PLAIN_CUTS } else { 0 },
        }
    }

    /// For blocks that are of the simplified equations.
    pub(super) fn standing_in(self) -> Self {
        Self { form: Form::Simplified, ..self }
    }

    /// Each step may end the box.
    fn life_of_a_box<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Result<Ended<'b>, Ended<'b>> {
        let exact = &self.exact;
        if self.form == Form::Simplified {
            visit.state.choose(self.form);
        }
        let live = exact.narrow(live)?;
        let live = self.screen(worker, live, visit.stats)?;
        let live = exact.bound(live)?;
        let live = self.solve_blocks(worker, live, visit)?;
        let live = self.contract(worker, live, visit)?;
        let live = exact.list_roots_on_a_line(live)?;
        let live = exact.expand_in_the_plane(live, &mut worker.whole.newton, &mut worker.prover)?;
        let live = self.set_aside_at_continuum(worker, live, visit)?;
        let (live, stall) = self.examine_stall(worker, live, visit)?;
        let signs = (&stall, worker.whole.newton.regularity);
        let live = self.try_last_proofs(worker, live, &stall, visit.stats)?;
        let live = exact.list_blurred_roots(live, &stall)?;
        let live = exact.split_into_cases(live, signs, &mut worker.cases, &mut worker.prover)?;
        let live = self.give_up_if_hopeless(live, &stall, visit)?;
        self.cut(worker, live, &stall, visit)
    }

    fn screen<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        mut live: Live<'b, I, F>,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        // Propagation would push an unbounded side out to where everything overflows.
        if !boxes::is_bounded(live.sides()) {
            live = live.check_centred_forms(&mut worker.whole.newton)?;
        }
        // Algorithm 5.3 of Herbort and Ratz (1997), up to its Gauss-Seidel step.
        while let Some(step) = &mut worker.componentwise {
            let size = boxes::size(live.sides());
            let at_gap = if size > self.tolerance { AtGap::Split } else { AtGap::Bridge };
            let left = live.componentwise_step(step, at_gap);
            stats.componentwise_steps += 1;
            stats.function_evaluations += take(&mut step.values);
            stats.jacobian_evaluations += take(&mut step.derivatives);
            live = left?;
            if size <= self.tolerance || boxes::size(live.sides()) >= AGAIN * size {
                break;
            }
        }
        Ok(worker.whole.screen.test(live, stats)?)
    }

    /// Contracts block after block, and cuts the first that stays wide.
    fn solve_blocks<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        mut live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Open<'b, I, F> {
        let (state, stats) = (&mut visit.state, &mut *visit.stats);
        if state.stage >= self.blocks.len() {
            return Ok(live);
        }
        for ((block, _), reducer) in self.blocks.iter().zip(&mut worker.blocks).skip(state.stage) {
            let mut is_noise = false;
            let left = live.narrow_by(block, &mut worker.sides, |part| {
                let part = reducer.screen.test(part, stats)?;
                let (part, _) =
                    reducer.reduce(part, Pace::Thorough, Some(&mut state.effort), stats)?;
                match swamps_slopes(&mut reducer.newton, part.sides()) {
                    true => part.taylor_steps(&mut stats.taylor_steps, &mut is_noise),
                    false => Ok(part),
                }
            });
            reducer.count_evaluations(stats);
            live = left?;
            let own = &worker.sides[..block.tape().equations()];
            if boxes::size(own) <= self.tolerance {
                (state.stage, state.effort) = (state.stage + 1, Effort::default());
                continue;
            }
            let is_irregular = reducer.newton.regularity < Regularity::Continuous;
            let least = self.family_size * if is_irregular { MODEST } else { 1.0 };
            // A block that stalls on a small box is singular or thick, which only the whole handles.
            let is_thick = || is_thick(&reducer.newton, &worker.sides, self.tolerance);
            if is_noise || boxes::size(own) <= least || is_thick() {
                break;
            }
            reducer.score(&worker.sides, stats);
            let is_open = |side: &I| boxes::relative_width(side) > self.tolerance;
            let Some((variable, point)) = best_cut(own, &reducer.scores, is_open) else { break };
            let first = if point.is_negative() { First::Upper } else { First::Lower };
            return Err(live.split(block.variables()[variable] as usize, &point, first));
        }
        state.stage = usize::MAX;
        Ok(worker.whole.screen.test(live, stats)?)
    }

    /// Contracts until that stalls, with one try at a proof as soon as that looks likely.
    fn contract<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Open<'b, I, F> {
        let (state, stats) = (&mut visit.state, &mut *visit.stats);
        let is_plain = state.plain_cuts < self.plain_cuts;
        state.plain_cuts += u8::from(is_plain);
        let mut effort = (!is_plain).then_some(&mut state.effort);
        let (live, is_promising) =
            worker.whole.reduce(live, Pace::UntilPromising, effort.as_deref_mut(), stats)?;
        if !is_promising {
            return Ok(live);
        }
        let live = worker.prove_root(live, Thickness::Point, stats)?;
        Ok(worker.whole.reduce(live, Pace::Thorough, effort, stats)?.0)
    }

    fn set_aside_at_continuum<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Open<'b, I, F> {
        let is_small = || boxes::size(live.sides()) <= SET_ASIDE * self.family_size;
        if visit.family().is_some() || !visit.continuum.is_met() || !is_small() {
            return Ok(live);
        }
        let live = worker.prove_root(live, Thickness::Point, visit.stats)?;
        Err(visit.set_aside(live))
    }

    /// Tries Taylor models where terms cancel, and judges what is left.
    fn examine_stall<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        mut live: Live<'b, I, F>,
        visit: &mut Visit,
    ) -> Result<(Live<'b, I, F>, Stall), Ended<'b>> {
        // A stall on a small box may come from nearly dependent equations, which no single row shows.
        let is_small = visit.family().is_none()
            && (self.tolerance..self.family_size).contains(&boxes::size(live.sides()));
        let mut is_noise = false;
        if self.programs.is_some()
            && (is_small || swamps_slopes(&mut worker.whole.newton, live.sides()))
        {
            live = live.taylor_steps(&mut visit.stats.taylor_steps, &mut is_noise)?;
        }
        worker.whole.score(live.sides(), visit.stats);
        let signs = Stall { is_small, is_drowned: is_noise, ..Stall::default() };
        let stall =
            signs.judge(&mut worker.whole.newton, live.sides(), self.tolerance, &mut worker.sides);
        Ok((live, stall))
    }

    fn try_last_proofs<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        mut live: Live<'b, I, F>,
        stall: &Stall,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        if stall.is_worth_a_proof() {
            let thickness = if stall.is_thick { Thickness::Thick } else { Thickness::Point };
            live = worker.prove_root(live, thickness, stats)?;
        }
        // Only a combination of rows tells parallel planes apart.
        match stall.is_linear.then(|| Homogeneous::new(self.problem.function())) {
            Some(Ok(mut step)) => Ok(live.homogeneous_step(&mut step)?),
            _ => Ok(live),
        }
    }

    /// Also gives up a small box beside a cluster that was.
    fn give_up_if_hopeless<'b>(
        &self,
        live: Live<'b, I, F>,
        stall: &Stall,
        visit: &mut Visit,
    ) -> Open<'b, I, F> {
        let is_large =
            |side: &I| boxes::relative_width(side) > self.family_size && cut_point(side).is_some();
        if visit.family().is_none() && !live.sides().iter().any(is_large) {
            visit.start_family(self.family_size.max(64.0 * self.tolerance));
        }
        match (stall.hopeless, visit.family()) {
            (None, None) => Ok(live),
            (None, Some(family)) => family.absorb(live),
            (Some(reason), Some(family)) => Err(family.give_up(live, reason, self.tolerance)),
            (Some(Reason::Precision), None) if stall.is_sharp => {
                visit.continuum.suspect();
                // Taylor models also give up on the wide blur around a root of high order.
                Err(live.give_up(if stall.is_drowned {
                    Reason::Precision
                } else {
                    Reason::Continuum
                }))
            }
            (Some(reason), None) => Err(live.give_up(reason)),
        }
    }

    /// Or gives the box up, if it is too small for that.
    fn cut<'b>(
        &self,
        worker: &mut RootWorker<'a, I, F>,
        live: Live<'b, I, F>,
        stall: &Stall,
        visit: &mut Visit,
    ) -> Result<Ended<'b>, Ended<'b>> {
        let may_go_deeper = visit.state.deep_cuts < DEEP_CUTS
            && (!stall.is_below_tolerance
                || visit.family().is_some_and(|family| family.spend() <= DEEP_BUDGET));
        let (x, least_scale) = (live.sides(), if may_go_deeper { 0.0 } else { 1.0 });
        let is_open = |side: &I| boxes::width_over(side, least_scale) > self.tolerance;
        let Some((variable, mut point)) = best_cut(x, &worker.whole.scores, is_open) else {
            // The cases may have narrowed it this far since it stalled.
            let live = match stall.is_worth_a_proof() {
                true => live,
                false => worker.prove_root(live, Thickness::Point, visit.stats)?,
            };
            let reason = diagnose(&mut worker.whole.newton, live.sides(), &mut worker.sides);
            return Err(match visit.family() {
                Some(family) => family.give_up(live, reason, self.tolerance),
                None => live.give_up(reason),
            });
        };
        let is_deep = boxes::relative_width(&x[variable]) <= self.tolerance;
        if is_deep {
            visit.state.deep_cuts += 1;
            point = toward_zero(&x[variable]).unwrap_or(point);
        }
        // Roots of modest size come first, but the descent toward zero comes last.
        let first = if point.is_negative() == is_deep { First::Lower } else { First::Upper };
        Ok(live.split(variable, &point, first))
    }
}

impl<I: Interval, F: Function<I>> RootWorker<'_, I, F> {
    fn prove_root<'b>(
        &mut self,
        live: Live<'b, I, F>,
        thickness: Thickness,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        let before = self.whole.newton.expansions;
        let open = live.prove_root(&mut self.prover, &mut self.whole.newton, thickness);
        stats.verification_steps += self.whole.newton.expansions - before;
        open
    }
}

/// The search for one value of the interval constants.
pub(super) fn search_piece<'b, I: Interval>(
    problem: Problem<'_, I, Tape<I>>,
    live: Live<'b, I, Tape<I>>,
) -> Ended<'b> {
    let plan = Plan { method: Method::Auto, without: &[Technique::Cases] };
    run::search_briefly(
        &RootSearch::new(problem, plan, &[], Solver::<I>::default_tolerance()),
        live,
        PIECE_BOXES,
    )
}

/// The open side with the best score, or else the widest, and where to cut it.
pub(super) fn best_cut<I: Interval>(
    x: &[I],
    scores: &[f64],
    is_open: impl Fn(&I) -> bool,
) -> Option<(usize, I)> {
    let mut best: Option<((f64, f64), usize, I)> = None;
    for (variable, side) in x.iter().enumerate() {
        let merit = (scores[variable], boxes::relative_width(side));
        if best.as_ref().is_none_or(|(most, ..)| merit > *most) && is_open(side) {
            best = cut_point(side).map(|point| (merit, variable, point)).or(best);
        }
    }
    best.map(|(_, variable, point)| (variable, point))
}

/// A point much nearer to zero than the far bound, if `side` reaches that near.
fn toward_zero<I: Interval>(side: &I) -> Option<I> {
    let far = if side.mid().is_negative() { side.lower() } else { side.upper() };
    Some((far * I::from_f64(0.061)).lower()).filter(|point| point.is_interior(side))
}
