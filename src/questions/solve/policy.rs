//! What the search for roots does with each box: contract, then prove, cut or give up.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering};

use super::Root;
use super::cancellation::expand;
use super::cluster::{Family, extent};
use super::componentwise::Pruner;
use super::diagnosis::{diagnose, has_bounded_slope, hopeless, is_noise, is_sharp, thick_rows};
use super::effort::Effort;
use super::reduce::{Reduced, Reducer};
use super::settle::{Settled, Settler};
use super::stages::Plan;
use crate::function::{Function, SearchBox, Tape};
use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::taylor::Expanded;
use crate::kernel::contract::{Contractor, Homogeneous, Outcome};
use crate::run::{self, Policy, Reason, Stop, Undecided};

/// The relative size of the first box of a family.
const FAMILY_SIZE: f64 = 1e-3;
/// After this much evidence of a continuum, small boxes that stall stay pending, and only the large
/// ones are searched for isolated roots.
const CONTINUUM_EVIDENCE: u32 = 1024;
/// Those small boxes are up to this many times a family's size, and have so many sides in all.
const SET_ASIDE: (f64, usize) = (8.0, 20_000);
/// How many cuts of a side below the tolerance may lead to one box.
const DEEP_CUTS: u32 = 80;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    /// The first block that is not yet solved.
    stage: usize,
    is_in_family: bool,
    deep_cuts: u32,
    effort: Effort,
}

pub(super) enum Finding<I> {
    Root(Root<I>),
    Undecided(Undecided<I>),
    /// A box that stays pending, since the search has met a continuum.
    SetAside(Vec<I>),
}

type Frontier<I> = run::Frontier<I, State, Finding<I>>;

pub(super) struct RootSearch<'a, I, F> {
    function: &'a F,
    plan: &'a Plan<I>,
    domain: &'a SearchBox<I>,
    tolerance: f64,
    family_size: f64,
    evidence: AtomicU32,
    sides_set_aside: AtomicUsize,
    /// Whether the equations could not be told from zero on some large box.
    has_flat_box: AtomicBool,
}

pub(super) struct Worker<'a, I: Interval, F: Function<I>> {
    whole: Reducer<'a, I, F>,
    stages: Vec<Reducer<'a, I, Tape<I>>>,
    componentwise: Option<Pruner<'a, I, F>>,
    settler: Settler<I>,
    family: Family<I>,
    part: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Policy<I> for RootSearch<'a, I, F> {
    type State = State;
    type Worker = Worker<'a, I, F>;
    type Finding = Finding<I>;

    fn worker(&self) -> Self::Worker {
        let Plan { method, programs, stages, .. } = self.plan;
        Worker {
            whole: Reducer::new(self.function, self.plan, programs.as_ref()),
            stages: stages
                .iter()
                .map(|stage| Reducer::new(&stage.tape, self.plan, Some(&stage.programs)))
                .collect(),
            componentwise: (*method == crate::run::Method::Componentwise)
                .then(|| Pruner::new(self.function, &self.domain.outer, self.tolerance)),
            settler: Settler::new(self.function.variables()),
            family: Family::new(self.family_size.max(64.0 * self.tolerance)),
            part: Vec::with_capacity(self.function.variables()),
        }
    }

    fn visit(
        &self,
        worker: &mut Self::Worker,
        x: &mut [I],
        mut state: State,
        frontier: &mut Frontier<I>,
    ) {
        if !state.is_in_family {
            self.flush(worker, frontier);
        }
        // Propagation would push an unbounded side out to where everything overflows.
        if !boxes::is_bounded(x) && worker.whole.newton.excludes(x) {
            return;
        }
        if worker.componentwise.as_mut().is_some_and(|pruner| !pruner.prune(x, &state, frontier)) {
            return;
        }
        if worker.whole.screen(x, &mut frontier.stats)
            && (state.stage >= worker.stages.len()
                || self.solve_blocks(worker, x, &mut state, frontier))
        {
            self.solve_whole(worker, x, state, frontier);
            worker.whole.count_evaluations(&mut frontier.stats);
        }
    }

    fn flush(&self, worker: &mut Self::Worker, frontier: &mut Frontier<I>) {
        for (mut cluster, evidence) in worker.family.finish() {
            if evidence > 0
                && self.evidence.fetch_add(evidence, Ordering::Relaxed) + evidence
                    > CONTINUUM_EVIDENCE
            {
                cluster.reason = Reason::Continuum;
            }
            frontier.emit(Finding::Undecided(cluster));
        }
    }
}

impl<'a, I: Interval, F: Function<I>> RootSearch<'a, I, F> {
    pub(super) fn new(
        function: &'a F,
        plan: &'a Plan<I>,
        domain: &'a SearchBox<I>,
        tolerance: f64,
    ) -> Self {
        let family_size = FAMILY_SIZE.min(boxes::size(&domain.outer) / 16.0).max(tolerance);
        Self {
            function,
            plan,
            domain,
            tolerance,
            family_size,
            evidence: AtomicU32::new(0),
            sides_set_aside: AtomicUsize::new(0),
            has_flat_box: AtomicBool::new(false),
        }
    }

    /// Contracts block after block. True if the whole system is to take over, and false if the box
    /// is dealt with.
    fn solve_blocks(
        &self,
        worker: &mut Worker<'a, I, F>,
        x: &mut [I],
        state: &mut State,
        frontier: &mut Frontier<I>,
    ) -> bool {
        let part = &mut worker.part;
        for (stage, reducer) in self.plan.stages.iter().zip(&mut worker.stages).skip(state.stage) {
            part.clear();
            part.extend(stage.variables.iter().map(|&variable| x[variable as usize].clone()));
            let stats = &mut frontier.stats;
            let remains = reducer.screen(part, stats)
                && reducer.reduce(part, false, &mut state.effort, stats) != Reduced::Empty;
            reducer.count_evaluations(stats);
            if !remains {
                return false;
            }
            let expanded = expand(&mut reducer.newton, part, (self.plan.method, false), stats);
            if expanded == Expanded::Empty {
                return false;
            }
            stage
                .variables
                .iter()
                .zip(&*part)
                .for_each(|(&variable, side)| x[variable as usize].clone_from(side));
            let own = &part[..stage.tape.equations()];
            if boxes::size(own) <= self.tolerance {
                (state.stage, state.effort) = (state.stage + 1, Effort::default());
                continue;
            }
            // A block that stalls on a small box is singular or thick, which only the whole handles.
            let is_wide = |side: &I| boxes::relative_width(side) > self.family_size;
            let is_open = |side: &I| boxes::relative_width(side) > self.tolerance;
            let cut = if own.iter().any(is_wide) && expanded != Expanded::Noise {
                reducer.score(part, stats);
                best_cut(own, &reducer.scores, is_open)
            } else {
                None
            };
            let Some((variable, point)) = cut else { break };
            frontier.bisect(
                x,
                (stage.variables[variable] as usize, &point),
                !point.is_negative(),
                *state,
            );
            return false;
        }
        state.stage = usize::MAX;
        worker.whole.screen(x, &mut frontier.stats)
    }

    fn solve_whole(
        &self,
        worker: &mut Worker<'a, I, F>,
        x: &mut [I],
        mut state: State,
        frontier: &mut Frontier<I>,
    ) {
        let mut reduced = worker.whole.reduce(x, true, &mut state.effort, &mut frontier.stats);
        if reduced == Reduced::Promising {
            if self.settle(worker, x, false, frontier) {
                return;
            }
            reduced = worker.whole.reduce(x, false, &mut state.effort, &mut frontier.stats);
        }
        if reduced == Reduced::Empty {
            return;
        }
        if !state.is_in_family
            && self.evidence.load(Ordering::Relaxed) > CONTINUUM_EVIDENCE
            && boxes::size(x) <= SET_ASIDE.0 * self.family_size
        {
            if self.settle(worker, x, false, frontier) {
                return;
            }
            if self.sides_set_aside.fetch_add(x.len(), Ordering::Relaxed) > SET_ASIDE.1 {
                frontier.stop(Stop::Continuum);
            }
            return frontier.emit(Finding::SetAside(x.to_vec()));
        }
        let is_small =
            !state.is_in_family && (self.tolerance..self.family_size).contains(&boxes::size(x));
        let when = (self.plan.method, is_small);
        let expanded = expand(&mut worker.whole.newton, x, when, &mut frontier.stats);
        if expanded == Expanded::Empty {
            return;
        }
        worker.whole.score(x, &mut frontier.stats);
        let newton = &mut worker.whole.newton;
        // A root that is wider than the box stalls Newton's method, though a proof may be at hand.
        let is_thick = thick_rows(newton, x, self.tolerance).any(|row| is_noise(newton, x, row));
        let is_linear = !boxes::is_bounded(x) && has_bounded_slope(newton);
        let is_sharp = is_sharp(&newton.at_center, x, self.tolerance);
        // Taylor models would give up on a box with several wide roots, which cuts can part.
        let is_drowned =
            expanded == Expanded::Noise && thick_rows(newton, x, self.tolerance).next().is_none();
        let hopeless = if is_drowned {
            Some(Reason::Precision)
        } else {
            hopeless(newton, x, &mut worker.part)
        };
        let is_open =
            |side: &I| boxes::relative_width(side) > self.tolerance && cut_point(side).is_some();
        let is_below_tolerance = !x.iter().any(is_open);
        if (hopeless.is_some() || is_below_tolerance || is_small || is_linear || is_thick)
            && self.settle(worker, x, is_thick, frontier)
        {
            return;
        }
        // Only a combination of rows tells parallel planes apart.
        let is_refuted = |mut step: Homogeneous<'_, I, F>| step.contract(x) == Outcome::Empty;
        if is_linear && Homogeneous::new(self.function).is_ok_and(is_refuted) {
            return;
        }

        let is_large =
            |side: &I| boxes::relative_width(side) > self.family_size && cut_point(side).is_some();
        if !state.is_in_family && !x.iter().any(is_large) {
            state.is_in_family = true;
            worker.family.start();
            frontier.keep_together();
        }
        if let Some(mut reason) = hopeless {
            if state.is_in_family {
                return worker.family.give_up(x, reason, self.tolerance);
            }
            if is_sharp && reason == Reason::Precision {
                self.has_flat_box.store(true, Ordering::Relaxed);
                // Taylor models also give up on the wide blur around a root of high order.
                if !is_drowned {
                    reason = Reason::Continuum;
                }
            }
            return frontier.emit(Finding::Undecided(Undecided { enclosure: x.to_vec(), reason }));
        }
        if state.is_in_family && worker.family.absorbs(x) {
            return;
        }
        let may_go_deeper =
            state.deep_cuts < DEEP_CUTS && (!is_below_tolerance || worker.family.may_go_deeper());
        let least_scale = if may_go_deeper { 0.0 } else { 1.0 };
        let is_open = |side: &I| {
            !side.is_bounded()
                || side.width_f64() > self.tolerance * side.mag_f64().max(least_scale)
        };
        let Some((variable, mut point)) = best_cut(x, &worker.whole.scores, is_open) else {
            let reason = diagnose(&mut worker.whole.newton, x, &mut worker.part);
            return worker.family.give_up(x, reason, self.tolerance);
        };
        let is_deep = boxes::relative_width(&x[variable]) <= self.tolerance;
        if is_deep {
            state.deep_cuts += 1;
            point = toward_zero(&x[variable]).unwrap_or(point);
        }
        // Roots of modest size come first, but the descent toward zero comes last.
        frontier.bisect(x, (variable, &point), point.is_negative() == is_deep, state);
    }

    /// Whether `x` is dealt with.
    fn settle(
        &self,
        worker: &mut Worker<'a, I, F>,
        x: &[I],
        is_thick: bool,
        frontier: &mut Frontier<I>,
    ) -> bool {
        let before = worker.whole.newton.expansions;
        let settled = worker.settler.settle(&mut worker.whole.newton, x, is_thick, self.domain);
        frontier.stats.verification_steps += worker.whole.newton.expansions - before;
        let Settled::Yes(root) = settled else { return false };
        root.into_iter().for_each(|root| frontier.emit(Finding::Root(root)));
        true
    }

    /// Marks the merged boxes that are too large for one singular root, in a search that ended
    /// before it had seen enough to stop.
    pub(super) fn name_continua(&self, pieces: &mut [Undecided<I>]) {
        if self.evidence.load(Ordering::Relaxed) == 0 && !self.has_flat_box.load(Ordering::Relaxed)
        {
            return;
        }
        for piece in pieces {
            let least = match piece.reason {
                Reason::Singular | Reason::Irregular => 8.0 * self.family_size,
                Reason::Precision => 0.4 * boxes::size(&self.domain.outer),
                _ => continue,
            };
            if extent(&piece.enclosure) >= least.max(64.0 * self.tolerance) {
                piece.reason = Reason::Continuum;
            }
        }
    }
}

/// The open side with the best score, or else the widest, and where to cut it.
fn best_cut<I: Interval>(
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
