//! What the search for roots does with each box: contract, then prove, cut or give up.

use std::sync::atomic::{AtomicU32, Ordering};

use super::Root;
use super::cancellation::expand;
use super::cluster::{Family, extent};
use super::componentwise::Pruner;
use super::effort::Effort;
use super::reduce::{Reduced, Reducer};
use super::settle::{Settled, Settler};
use super::stages::Plan;
use crate::contract::Expansion;
use crate::contract::taylor::Expanded;
use crate::function::{Function, Regularity, SearchBox, Tape};
use crate::interval::Interval;
use crate::linalg::{IntervalMatrix, boxes};
use crate::search::{self, Policy, Reason, Stop, Undecided, cut_point};

/// The relative size of the first box of a family.
const FAMILY_SIZE: f64 = 1e-3;
/// After this many families that are undecided right through, the search stops.
const CONTINUUM_FAMILIES: u32 = 128;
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
}

type Frontier<I> = search::Frontier<I, State, Finding<I>>;

pub(super) struct RootSearch<'a, I, F> {
    function: &'a F,
    plan: &'a Plan<I>,
    domain: &'a SearchBox<I>,
    tolerance: f64,
    family_size: f64,
    spanned_families: AtomicU32,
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
            componentwise: (*method == crate::Method::Componentwise)
                .then(|| Pruner::new(self.function, &self.domain.outer, self.tolerance)),
            settler: Settler::new(self.function.variables()),
            family: Family::new(),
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
        for (mut cluster, spans) in worker.family.finish() {
            let spanned =
                if spans { self.spanned_families.fetch_add(1, Ordering::Relaxed) } else { 0 };
            if spanned >= CONTINUUM_FAMILIES {
                cluster.reason = Reason::Continuum;
                frontier.stop(Stop::Continuum);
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
        Self { function, plan, domain, tolerance, family_size, spanned_families: AtomicU32::new(0) }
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
            if self.settle(worker, x, frontier) {
                return;
            }
            reduced = worker.whole.reduce(x, false, &mut state.effort, &mut frontier.stats);
        }
        if reduced == Reduced::Empty {
            return;
        }
        let is_small =
            !state.is_in_family && (self.tolerance..self.family_size).contains(&boxes::size(x));
        let when = (self.plan.method, is_small);
        let hopeless = match expand(&mut worker.whole.newton, x, when, &mut frontier.stats) {
            Expanded::Empty => return,
            Expanded::Noise => Some(Reason::Precision),
            Expanded::Open => self.hopeless(worker, x),
        };
        worker.whole.score(x, &mut frontier.stats);
        let is_open =
            |side: &I| boxes::relative_width(side) > self.tolerance && cut_point(side).is_some();
        let is_below_tolerance = !x.iter().any(is_open);
        let is_linear = || !boxes::is_bounded(x) && self.has_bounded_slope(worker);
        if (hopeless.is_some() || is_below_tolerance || is_linear())
            && self.settle(worker, x, frontier)
        {
            return;
        }
        if let Some(reason) = hopeless {
            return frontier.emit(Finding::Undecided(Undecided { enclosure: x.to_vec(), reason }));
        }

        let is_large =
            |side: &I| boxes::relative_width(side) > self.family_size && cut_point(side).is_some();
        if !state.is_in_family && !x.iter().any(is_large) {
            state.is_in_family = true;
            worker.family.start(extent(x).max(64.0 * self.tolerance));
            frontier.keep_together();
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
            let reason = self.diagnose(worker, x);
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
    fn settle(&self, worker: &mut Worker<'a, I, F>, x: &[I], frontier: &mut Frontier<I>) -> bool {
        let before = worker.whole.newton.expansions;
        let settled = worker.settler.settle(&mut worker.whole.newton, x, self.domain);
        frontier.stats.verification_steps += worker.whole.newton.expansions - before;
        let Settled::Yes(root) = settled else { return false };
        root.into_iter().for_each(|root| frontier.emit(Finding::Root(root)));
        true
    }

    fn has_bounded_slope(&self, worker: &Worker<'a, I, F>) -> bool {
        let newton = &worker.whole.newton;
        let is_bounded =
            |row: usize| newton.slope.row_entries(row).all(|(_, entry)| entry.is_bounded());
        newton.regularity >= Regularity::Continuous && (0..newton.at_center.len()).all(is_bounded)
    }

    /// Why cutting `x` cannot help, if the last slope shows that.
    fn hopeless(&self, worker: &mut Worker<'a, I, F>, x: &[I]) -> Option<Reason> {
        let newton = &mut worker.whole.newton;
        if newton.regularity < Regularity::Continuous {
            return None;
        }
        let is_noise = |(row, value): (usize, &I)| {
            let spread =
                newton.slope.row_entries(row).map(|(j, entry)| entry.mag_f64() * x[j].width_f64());
            value.contains_zero() && value.is_bounded() && spread.sum::<f64>() <= value.width_f64()
        };
        if newton.at_center.iter().enumerate().all(is_noise) {
            return Some(Reason::Precision);
        }
        let overflows = |values: &[I]| values.iter().any(|value| *value == I::entire());
        let overflows_throughout = overflows(&newton.at_center)
            && [I::lower, I::upper].into_iter().all(|end| {
                let corner = |side: &I| {
                    Some(end(side)).filter(|end| !end.is_empty()).unwrap_or_else(|| side.mid())
                };
                worker.part.clear();
                worker.part.extend(x.iter().map(corner));
                self.function.eval_into(&worker.part, &mut newton.at_center, &mut newton.scratch);
                overflows(&newton.at_center)
            });
        overflows_throughout.then_some(Reason::Overflow)
    }

    fn diagnose(&self, worker: &mut Worker<'a, I, F>, x: &[I]) -> Reason {
        if !boxes::is_bounded(x) {
            return Reason::Overflow;
        }
        // Contraction may have left only the regular side of the trouble.
        worker.part.clear();
        worker.part.extend(x.iter().map(|side| {
            side.plus(&boxes::ball(side.width_f64() + 1e-15 * side.mag_f64() + 1e-300))
        }));
        worker.whole.newton.expand(&worker.part, Expansion::Slope);
        if self.has_bounded_slope(worker) { Reason::Singular } else { Reason::Irregular }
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
