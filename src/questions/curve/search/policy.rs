//! What the search for curves does with one box: contract it, take the known curves out of it, look
//! for a new one, or cut it.

use std::sync::atomic::{AtomicU32, Ordering};

use super::stalls::{expand_if_flat, wall};
use crate::function::Function;
use crate::function::local::Evaluator;
use crate::guess::cut::{Aim, cut_point, smears};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::taylor::Expanded;
use crate::kernel::contract::{Contractor, Hc4, Homogeneous, Outcome};
use crate::kernel::curve::{Components, Covered, Lent, Point, Prover};
use crate::questions::curve::control::{StepControl, best};
use crate::questions::curve::start::project;
use crate::questions::curve::walk::obvious_reason;
use crate::run::{self, Policy, Reason, Stats, Stop, Undecided};

/// Contraction is repeated while it leaves less than this share of the box's size.
const PROGRESS: f64 = 0.6;
/// Where branches touch, boxes would multiply without end. So a box of this size is a *cell*, and
/// gets a budget of descendants per 53 bits; what is left then is undecided.
const CELL: f64 = 1e-4;
const BUDGET: u32 = 4000;
/// If more cells run out of it, the singular points seem to form a curve or a surface.
const MOST_SPENT_CELLS: u32 = 100;
/// From then on boxes of this size are set aside, up to so many, so that other curves are still found.
const COARSE: (f64, u32) = (1.0 / 32.0, 2000);
/// Taylor models are tried on boxes below this size.
const SMALL: f64 = 1e-2;
/// A side up to this many times narrower than the widest is cut first, if it moves the equations
/// this many times more.
const RIVAL: (f64, f64) = (64.0, 2.0);

pub(super) enum Finding<I> {
    /// A box that waits until the curve through this point is traced.
    Start(Vec<I>, Point<I>),
    Undecided(Undecided<I>),
    /// A box that stays pending, since the search has met a continuum of singular points.
    SetAside(Vec<I>),
}

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    is_in_cell: bool,
    /// The cuts before the next look for a start point.
    wait: u8,
}

impl State {
    /// For a box that has waited for a curve. It is cut before it may wait again.
    pub(super) fn resumed() -> Self {
        Self { is_in_cell: false, wait: 1 }
    }
}

type Frontier<I> = run::Frontier<I, State, Finding<I>>;

pub(super) struct CurveSearch<'a, I, F> {
    pub(super) function: &'a F,
    pub(super) control: &'a StepControl<I>,
    pub(super) known: &'a Components<I>,
    /// Counts the boxes that are set aside too.
    pub(super) spent_cells: &'a AtomicU32,
}

pub(super) struct Worker<'a, I: Interval, F: Function<I>> {
    propagation: Option<Hc4<I>>,
    linear: Option<Homogeneous<'a, I, F>>,
    prover: Prover<'a, I>,
    /// What is left of the budget of the cell in hand.
    budget: u32,
}

impl<'a, I: Interval, F: Function<I>> Policy<I> for CurveSearch<'a, I, F> {
    type State = State;
    type Worker = Worker<'a, I, F>;
    type Finding = Finding<I>;

    fn worker(&self) -> Worker<'a, I, F> {
        let evaluator = Box::new(Evaluator::<I, F, _>::new(self.function));
        Worker {
            propagation: self.function.tape().map(Hc4::new),
            linear: Homogeneous::new(self.function).ok(),
            prover: Prover::new(evaluator, &self.control.domain),
            budget: 0,
        }
    }

    fn visit(
        &self,
        worker: &mut Worker<'a, I, F>,
        x: &mut [I],
        mut state: State,
        frontier: &mut Frontier<I>,
    ) {
        if !self.contract(worker, x, &mut frontier.stats) {
            return;
        }
        let size = self.size(x);
        // A side beyond the greatest number never shrinks, so the others would be cut without end.
        let overflows = || x.iter().any(|side| !side.is_bounded() && cut_point(side).is_none());
        if !state.is_in_cell && (size < CELL || overflows()) {
            frontier.keep_together();
            (state.is_in_cell, worker.budget) = (true, BUDGET * I::PRECISION.div_ceil(53));
        }
        if state.is_in_cell && worker.budget > 0 {
            worker.budget -= 1;
            if worker.budget == 0 {
                self.spent_cells.fetch_add(1, Ordering::Relaxed);
            }
        }
        let is_spent = state.is_in_cell && worker.budget == 0;
        if let Some(cutter) = cutter(self.known, x)
            .map(|it| it.sides())
            .filter(|cutter| !is_spent || boxes::is_subset(x, cutter))
        {
            return push_complement(x, cutter, state, frontier);
        }
        // A box that only touches a new curve may contract to a point at once, and must look too.
        let is_due = state.wait == 0 || size < self.control.tolerance;
        if is_due && !is_spent && self.known.is_off_curves(x) {
            state.wait = 2;
            if let Some(start) = self.start_in(&mut worker.prover, x) {
                return frontier.emit(Finding::Start(x.to_vec(), start));
            }
        }
        if size < COARSE.0
            && !is_spent
            && self.spent_cells.load(Ordering::Relaxed) > MOST_SPENT_CELLS
        {
            if self.spent_cells.fetch_add(1, Ordering::Relaxed) > MOST_SPENT_CELLS + COARSE.1 {
                frontier.stop(Stop::Continuum);
            }
            return frontier.emit(Finding::SetAside(x.to_vec()));
        }
        state.wait = state.wait.saturating_sub(1);
        if let Some(tape) = self.function.tape().filter(|_| size < SMALL && !is_spent) {
            match expand_if_flat(tape, &mut worker.prover, x, &mut frontier.stats.taylor_steps) {
                Expanded::Empty => return,
                Expanded::Noise => {
                    let part = Undecided { enclosure: x.to_vec(), reason: Reason::Precision };
                    return frontier.emit(Finding::Undecided(part));
                }
                Expanded::Open => {}
            }
        }
        match (size >= self.control.tolerance && !is_spent).then(|| self.cut(worker, x)).flatten() {
            Some((variable, point)) => frontier.bisect(x, (variable, &point), true, state),
            None => {
                let reason = obvious_reason(&mut worker.prover, x).unwrap_or(Reason::Singular);
                frontier.emit(Finding::Undecided(Undecided { enclosure: x.to_vec(), reason }));
            }
        }
    }
}

impl<'a, I: Interval, F: Function<I>> CurveSearch<'a, I, F> {
    fn size(&self, x: &[I]) -> f64 {
        x.iter()
            .zip(&self.control.domain.outer)
            .map(|(x, side)| side_size(x, side))
            .fold(0.0, f64::max)
    }

    /// False if no root is left.
    fn contract(&self, worker: &mut Worker<'a, I, F>, x: &mut [I], stats: &mut Stats) -> bool {
        for _ in 0..20 {
            let before = self.size(x);
            let remains = if let Some(propagation) = &mut worker.propagation {
                stats.propagation_steps += 1;
                propagation.contract(x) != Outcome::Empty
            } else {
                let Lent { function, values, .. } = worker.prover.lend();
                function.values(x, values);
                values.iter().all(I::contains_zero)
            };
            stats.gauss_seidel_steps += u64::from(remains);
            if !remains
                || worker
                    .linear
                    .as_mut()
                    .is_some_and(|linear| linear.expand(x) && !linear.narrow(x))
            {
                return false;
            }
            if self.size(x) >= PROGRESS * before {
                break;
            }
        }
        true
    }

    /// A proved point near `x` on a curve that is not known yet. It is inside the search box, or on a
    /// face along which its curve runs.
    fn start_in(&self, prover: &mut Prover<I>, x: &[I]) -> Option<Point<I>> {
        let (middle, domain): (Vec<I>, _) = (x.iter().map(I::mid).collect(), &self.control.domain);
        let scales = self.control.scales(&middle);
        let point = project(prover, middle, &scales, x, 10)?;
        let is_inside = |j: usize| {
            let side = &point.enclosure()[j];
            side.is_interior(&domain.inner[j])
                || (side.overlaps(&domain.outer[j]) && point.rises(j).is_none())
        };
        ((0..x.len()).all(is_inside) && self.known.is_new(point.enclosure())).then_some(point)
    }

    /// The side across a wall, or else one that is wide in the picture and can be cut.
    fn cut(&self, worker: &mut Worker<'a, I, F>, x: &[I]) -> Option<(usize, I)> {
        let Worker { propagation, prover, .. } = worker;
        let remains =
            |x: &mut [I]| propagation.as_mut().is_some_and(|it| it.contract(x) != Outcome::Empty);
        if let Some(j) = wall(prover, x, remains) {
            let is_open = side_size(&x[j], &self.control.domain.outer[j]) >= self.control.tolerance;
            return Some((j, cut_point(&x[j]).filter(|_| is_open)?));
        }
        let (scales, points): (_, Vec<Option<I>>) =
            (self.control.scales(x), x.iter().map(cut_point).collect());
        let width = |j: usize| if points[j].is_some() { x[j].width_f64() / scales[j] } else { 0.0 };
        let widths = || (0..x.len()).map(|j| (j, width(j)));
        let widest = best(widths())?;
        // A long search box would give boxes that are as long, whatever the size of its curves.
        let rivals = widths().filter(|&(_, its)| its > width(widest) / RIVAL.0).map(|(j, _)| j);
        let (mut choice, Lent { function, matrix, values, .. }) = (widest, prover.lend());
        if self.size(x) > 10.0 * CELL
            && rivals.clone().count() > 1
            && function.jacobian(x, matrix)
            && matrix.rows().flatten().all(|(_, entry)| entry.is_bounded())
        {
            let mut scores = vec![0.0; x.len()];
            smears(matrix, values.len(), x, Aim::Spread, &mut scores);
            let rival = best(rivals.map(|j| (j, scores[j])));
            choice = rival.filter(|&j| scores[j] > RIVAL.1 * scores[widest]).unwrap_or(widest);
        }
        Some((choice, points[choice].clone()?))
    }
}

/// The width of `x`, over its magnitude or over its `side` of the search box if that is less.
fn side_size<I: Interval>(x: &I, side: &I) -> f64 {
    let width = x.width_f64();
    if width.is_finite() { width / x.mag_f64().max(1.0).min(side.width_f64()) } else { width }
}

/// A covered box that takes so much of `x` that the rest is best cut along its faces.
fn cutter<'a, I: Interval>(known: &'a Components<I>, x: &[I]) -> Option<Covered<'a, I>> {
    let (middle, mut best, mut best_share) = (x.iter().map(I::mid).collect::<Vec<I>>(), None, 0.0);
    known.any_covered(&middle, |cutter| {
        let share = share(x, cutter.sides());
        if share > best_share {
            (best, best_share) = (Some(cutter), share);
        }
        share > 1.0
    });
    best
}

/// About the share of `x` that `cutter` takes: over 1 if all, and zero if cutting would not pay.
fn share<I: Interval>(x: &[I], cutter: &[I]) -> f64 {
    let (mut product, mut least, mut cuts) = (1.0, 1f64, 0);
    for (side, cutter) in x.iter().zip(cutter).filter(|(side, cutter)| !side.is_subset(cutter)) {
        let share = side.intersect(cutter).width_f64() / side.width_f64();
        (product, least, cuts) = (product * share, least.min(share), cuts + 1);
    }
    match cuts {
        0 => 2.0,
        1 if least > 0.05 => product,
        _ if product > 0.3 => product,
        _ => 0.0,
    }
}

/// Pushes boxes that hold all of `x` outside `cutter`, which meets it (Kearfott, 1996).
fn push_complement<I: Interval>(
    x: &mut [I],
    cutter: &[I],
    state: State,
    frontier: &mut Frontier<I>,
) {
    for (j, cutter) in cutter.iter().enumerate() {
        let side = x[j].clone();
        if side.lo() < cutter.lo() {
            x[j] = I::new(side.lo(), cutter.lo());
            frontier.push(x, state);
        }
        if cutter.hi() < side.hi() {
            x[j] = I::new(cutter.hi(), side.hi());
            frontier.push(x, state);
        }
        x[j] = side.intersect(cutter);
    }
}
