//! Propagation on slices of a box, a slice per lane.

use super::propagation::{Patience, propagate};
use super::{Contractor, Hc4, Outcome};
use crate::function::Tape;
use crate::function::tape::Slot;
use crate::interval::Interval;
use crate::interval::lanes::{LaneBuffer, LaneTask, MAX_LANES, Pack};
use crate::linalg::scale;

const SLICES: usize = MAX_LANES;

/// Shaving by constructive disjunction (Trombettoni and Chabert, 2007): cuts each variable in turn
/// into slices, runs [`Hc4`] on each, and keeps the hull of what is left, in every variable.
pub struct Shaving<I> {
    pub(crate) hc4: Hc4<I>,
    lanes: LaneBuffer,
    /// Shared slots, each with its hull over the slices so far.
    hulls: Vec<(Slot, I)>,
    edges: Vec<I>,
}

impl<I: Interval> Shaving<I> {
    /// For the equations and inequalities of `tape`.
    pub fn new(tape: &Tape<I>) -> Self {
        Self::from_hc4(Hc4::new(tape))
    }

    pub(crate) fn from_hc4(hc4: Hc4<I>) -> Self {
        let hulls = Vec::with_capacity(hc4.program.shared.len());
        Self { hc4, lanes: LaneBuffer::default(), hulls, edges: vec![I::zero(); SLICES + 1] }
    }

    /// How many propagations the slices of one variable take.
    pub(crate) fn passes(&self) -> u64 {
        struct Lanes;

        impl<I: Interval> LaneTask<I> for Lanes {
            type Output = usize;

            fn run<P: Pack<I>>(self) -> usize {
                P::LANES
            }
        }

        (SLICES / I::with_lanes(Lanes)) as u64
    }

    /// Shaves the box that `hc4` holds, on each variable that `next` names. False if it holds no
    /// solution.
    pub(crate) fn shave(&mut self, next: &mut dyn FnMut(&Hc4<I>) -> Option<usize>) -> bool {
        I::with_lanes(Shave { shaving: self, next })
    }
}

impl<I: Interval> Contractor<I> for Shaving<I> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        let mut variables = 0..x.len();
        let remains = self.hc4.load(x) && self.shave(&mut |_| variables.next());
        self.hc4.store(x);
        Outcome::empty_unless(remains)
    }
}

/// Sets `edges` so that the hulls of neighbours cover `side`. False if it is too narrow to slice.
fn place_edges<I: Interval>(side: &I, edges: &mut [I]) -> bool {
    if side.is_point() {
        return false;
    }
    let ruler = scale::Ruler::new(side, crate::knob!("SSPAN", 1e300));
    for (index, edge) in edges.iter_mut().enumerate().take(SLICES).skip(1) {
        *edge = ruler.point(side, index as f64 / SLICES as f64);
    }
    edges[0] = I::new(side.lo(), edges[1].hi());
    edges[SLICES] = I::new(edges[SLICES - 1].lo(), side.hi());
    true
}

struct Shave<'a, I> {
    shaving: &'a mut Shaving<I>,
    next: &'a mut dyn FnMut(&Hc4<I>) -> Option<usize>,
}

impl<I: Interval> LaneTask<I> for Shave<'_, I> {
    type Output = bool;

    #[inline(always)]
    fn run<P: Pack<I>>(self) -> bool {
        let Shaving { hc4, lanes, hulls, edges } = self.shaving;
        let packs = lanes.packs::<I, P>(hc4.program.packs());
        for &slot in &hc4.program.shared {
            packs[slot as usize] = P::splat(hc4.range(slot as usize));
        }
        let patience = Patience {
            ratio: crate::knob!("SRATIO", 0.8),
            rounds: crate::knob!("SROUNDS", 8.0) as usize,
        };
        while let Some(variable) = (self.next)(hc4) {
            if !place_edges(hc4.range(variable), edges) {
                continue;
            }
            let Hc4 { program, ranges, agenda } = &mut *hc4;
            hulls.clear();
            for first in (0..SLICES).step_by(P::LANES) {
                packs[variable] =
                    P::from_lanes(|lane| edges[first + lane].hull(&edges[first + lane + 1]));
                agenda.touch(variable as Slot);
                for &segment in program.watchers.get(variable) {
                    agenda.wake(segment);
                }
                let live = propagate(program, packs, agenda, patience);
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
                return false;
            }
            for (slot, hull) in hulls.drain(..) {
                packs[slot as usize] = P::splat(&hull);
                ranges[slot as usize].0 = hull;
            }
        }
        true
    }
}
