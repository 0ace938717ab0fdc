//! Propagation on slices of a box, a slice per lane.

use super::propagation::{Patience, propagate};
use super::{Contractor, Hc4, Outcome};
use crate::function::Tape;
use crate::function::tape::Slot;
use crate::guess::scale;
use crate::interval::lanes::{LaneBuffer, LaneTask, MAX_LANES, Pack};
use crate::interval::{Interval, boxes};

const SLICES: usize = MAX_LANES;
const PATIENCE: Patience = Patience { ratio: 0.7, rounds: 8 };
/// A pass of a search ends once it has left every side this share of its width, for the work of so many
/// revisions of every constraint.
const IDLE: (f64, u64) = (0.95, 5);
/// And for so many variables, since on a small system the one that gains may come last.
const IDLE_VARIABLES: u64 = 10;

/// Shaving by constructive disjunction (Trombettoni and Chabert, 2007): cuts each variable in turn
/// into slices, runs [`Hc4`] on each, and keeps the hull of what is left, in every variable.
pub struct Shaving<I> {
    pub(super) hc4: Hc4<I>,
    lanes: LaneBuffer,
    /// Shared slots, each with its hull over the slices so far.
    hulls: Vec<(Slot, I)>,
    edges: Vec<I>,
    /// The variables still to shave, the next one last.
    queue: Vec<usize>,
}

impl<I: Interval> Shaving<I> {
    /// For the equations and inequalities of `tape`.
    pub fn new(tape: &Tape<I>) -> Self {
        Self::from_hc4(Hc4::new(tape))
    }

    pub(super) fn from_hc4(hc4: Hc4<I>) -> Self {
        let hulls = Vec::with_capacity(hc4.program.shared.len());
        let queue = Vec::with_capacity(2 * hc4.program.code.variables);
        Self { queue, hc4, lanes: LaneBuffer::default(), hulls, edges: vec![I::zero(); SLICES + 1] }
    }

    /// Shaves the box that `hc4` holds on each of `variables`, until the work passes that of
    /// `sweeps` revisions of every constraint. It counts them, and says whether the box may hold a
    /// solution.
    pub(super) fn shave(&mut self, variables: &[usize], sweeps: u64, count: &mut u64) -> bool {
        self.queue.clear();
        self.queue.extend(variables.iter().rev());
        let (remains, shaved) = I::with_lanes(Shave { shaving: self, sweeps, idle_sweeps: IDLE.1 });
        *count += shaved;
        remains
    }
}

impl<I: Interval> Contractor<I> for Shaving<I> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        self.queue.clear();
        self.queue.extend((0..x.len()).rev());
        let sweeps = 100 * x.len() as u64;
        let remains = self.hc4.load(x)
            && I::with_lanes(Shave { shaving: self, sweeps, idle_sweeps: sweeps }).0;
        self.hc4.store(x);
        Outcome::empty_unless(remains)
    }
}

/// Sets `edges` so that the hulls of neighbours cover `side`. False if it is too narrow to slice.
fn place_edges<I: Interval>(side: &I, edges: &mut [I]) -> bool {
    if side.is_point() {
        return false;
    }
    // Even slices narrow a bounded side faster than slices by magnitude.
    let ruler = scale::Ruler::new(side, 1e300);
    for (index, edge) in edges.iter_mut().enumerate().take(SLICES).skip(1) {
        let point = ruler.point(side, index as f64 / SLICES as f64).intersect(side);
        *edge = if point.is_empty() { side.mid() } else { point };
    }
    edges[0] = I::new(side.lo(), edges[1].hi());
    edges[SLICES] = I::new(edges[SLICES - 1].lo(), side.hi());
    true
}

struct Shave<'a, I> {
    shaving: &'a mut Shaving<I>,
    sweeps: u64,
    /// The most of those since the last gain.
    idle_sweeps: u64,
}

impl<I: Interval> LaneTask<I> for Shave<'_, I> {
    type Output = (bool, u64);

    #[inline(always)]
    fn run<P: Pack<I>>(self) -> (bool, u64) {
        let Shaving { hc4, lanes, hulls, edges, queue } = self.shaving;
        let packs = lanes.packs::<I, P>(hc4.program.packs());
        for &slot in &hc4.program.shared {
            packs[slot as usize] = P::splat(hc4.range(slot as usize));
        }
        let sweep = hc4.program.sweep_work * (SLICES / P::LANES) as u64;
        let (limit, mut shaved) = (hc4.work() + self.sweeps * sweep, 0);
        let (mut work_at_gain, mut shaved_at_gain) = (hc4.work(), 0);
        while hc4.work() <= limit
            && (hc4.work() <= work_at_gain + self.idle_sweeps * sweep
                || shaved < shaved_at_gain + IDLE_VARIABLES)
            && let Some(variable) = queue.pop()
        {
            if !place_edges(hc4.range(variable), edges) {
                continue;
            }
            shaved += 1;
            let start = hc4.work();
            let Hc4 { program, ranges, agenda } = &mut *hc4;
            hulls.clear();
            for first in (0..SLICES).step_by(P::LANES) {
                packs[variable] =
                    P::from_lanes(|lane| edges[first + lane].hull(&edges[first + lane + 1]));
                agenda.touch(variable as Slot);
                for &segment in program.watchers.get(variable) {
                    agenda.wake(segment);
                }
                let live = propagate(program, packs, agenda, PATIENCE);
                if live != 0 && hulls.is_empty() {
                    for &slot in agenda.touched() {
                        hulls.push((slot, packs[slot as usize].hull_of(live)));
                    }
                } else if live != 0 {
                    // A slot that the first live slice left alone cannot shrink.
                    for (slot, hull) in hulls.iter_mut() {
                        *hull = hull.hull(&packs[*slot as usize].hull_of(live));
                    }
                }
                if P::LANES < SLICES {
                    for &slot in agenda.touched() {
                        packs[slot as usize] = P::splat(&ranges[slot as usize].0);
                    }
                }
                agenda.untouch();
            }
            if hulls.is_empty() {
                return (false, shaved);
            }
            // Where the effect is local, following it costs far less than another whole pass.
            let is_local = (agenda.work - start) * 2 < sweep;
            for (slot, hull) in hulls.drain(..) {
                let is_below =
                    |share: f64| hull.width_f64() < share * ranges[slot as usize].0.width_f64();
                let is_wide = || boxes::relative_width(&hull) > 1e-2;
                let is_variable = (slot as usize) < program.code.variables;
                if is_variable && is_below(IDLE.0) {
                    (work_at_gain, shaved_at_gain) = (agenda.work, shaved);
                }
                if is_local
                    && is_variable
                    && queue.len() < 2 * program.code.variables
                    && is_below(0.5)
                    && is_wide()
                {
                    queue.push(slot as usize);
                }
                packs[slot as usize] = P::splat(&hull);
                ranges[slot as usize].0 = hull;
            }
        }
        (true, shaved)
    }
}
