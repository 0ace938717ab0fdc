//! The contractors that need a tape, each run as far as it pays.

use std::sync::Arc;

use super::effort::{Effort, Tool};
use super::stages::{Plan, Programs};
use crate::function::{Function, Tape};
use crate::interval::Interval;
use crate::kernel::contract::{Hc4, Planes, Program, Shaving};
use crate::run::{Stats, Technique};

/// A pass of shaving may cost this many revisions of every constraint. That keeps it linear where
/// each slice propagates through the whole system.
const SHAVING_SWEEPS: u64 = 50;
/// About the nanoseconds that shaving takes per operation or operand.
const SHAVING_COST: f64 = 8.0;

/// The widths of the unknowns at some earlier point.
pub(super) struct Widths(Vec<f64>);

impl Widths {
    pub(super) fn new(unknowns: usize) -> Self {
        Self(vec![0.0; unknowns])
    }

    pub(super) fn note<I: Interval>(&mut self, x: &[I]) {
        self.0.iter_mut().zip(x).for_each(|(width, side)| *width = side.width_f64());
    }

    /// The sum of the shares by which the sides have shrunk since.
    pub(super) fn gain<I: Interval>(&self, x: &[I]) -> f64 {
        x.iter().zip(&self.0).map(|(side, &old)| (1.0 - side.width_f64() / old).max(0.0)).sum()
    }
}

pub(super) struct Tools<'t, I> {
    shaving: Shaving<I>,
    shaves: bool,
    chain_shaving: Option<Shaving<I>>,
    planes: Option<Planes<'t, I>>,
    /// The unknowns, best score first.
    order: Vec<usize>,
    widths: Widths,
}

impl<'t, I: Interval> Tools<'t, I> {
    pub(super) fn new(tape: &'t Tape<I>, plan: &Plan<I>, programs: &Programs<I>) -> Self {
        let shaving =
            |program: &Arc<Program<I>>| Shaving::from_hc4(Hc4::from_program(program.clone()));
        Self {
            shaving: shaving(&programs.plain),
            shaves: plan.uses(Technique::Shaving),
            chain_shaving: programs.chained.as_ref().map(shaving),
            planes: Planes::new(tape).filter(|_| plan.uses(Technique::Relaxation)),
            order: (0..tape.equations()).collect(),
            widths: Widths::new(tape.equations()),
        }
    }

    /// Starts on a new box. False if it holds no solution.
    pub(super) fn propagate(&mut self, x: &mut [I]) -> bool {
        let remains = self.shaving.hc4.load(x);
        self.shaving.hc4.store(x);
        remains
    }

    /// Goes on with a part `x` of that box. False if it holds no solution.
    pub(super) fn apply(
        &mut self,
        x: &mut [I],
        scores: &[f64],
        effort: &mut Effort,
        stats: &mut Stats,
    ) -> bool {
        self.order.sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
        self.catch_up(x)
            && self.relax(x, effort, stats)
            && (!self.shaves
                || (self.shave(x, effort, stats) && self.shave_chains(x, effort, stats)))
    }

    /// Propagates what others have cut off `x`.
    fn catch_up(&mut self, x: &mut [I]) -> bool {
        let remains = self.shaving.hc4.narrow_to(x);
        self.shaving.hc4.store(x);
        remains
    }

    fn relax(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        let Some(planes) = &mut self.planes else { return true };
        effort.expect(Tool::Relaxation, 0.5 * self.order.len() as f64, planes.expected_work());
        if !effort.allows(Tool::Relaxation) {
            return true;
        }
        stats.relaxation_steps += 1;
        self.widths.note(x);
        let (remains, work) = (planes.contract(&self.shaving.hc4, x), planes.work());
        let remains = remains && self.catch_up(x);
        effort.record(Tool::Relaxation, self.widths.gain(x), work);
        remains
    }

    fn shave(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        let count = (effort.share(Tool::Shaving) * self.order.len() as f32).ceil() as usize;
        self.widths.note(x);
        let (remains, work) =
            shave(&mut self.shaving, &self.order[..count.clamp(1, self.order.len())], x, stats);
        effort.record(Tool::Shaving, self.widths.gain(x), work);
        remains
    }

    fn shave_chains(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        let Some(chains) = &mut self.chain_shaving else { return true };
        if !effort.allows(Tool::ChainShaving) {
            return true;
        }
        self.widths.note(x);
        if !chains.hc4.load(x) {
            return false;
        }
        let (remains, work) = shave(chains, &self.order, x, stats);
        let remains = remains && self.catch_up(x);
        effort.record(Tool::ChainShaving, self.widths.gain(x), work);
        remains
    }
}

/// Sets `x` to what a pass leaves of the box in `shaving`. Gives whether any is left, and the work.
fn shave<I: Interval>(
    shaving: &mut Shaving<I>,
    variables: &[usize],
    x: &mut [I],
    stats: &mut Stats,
) -> (bool, f64) {
    let start = shaving.hc4.work();
    let (remains, shaved) = shaving.shave(variables, SHAVING_SWEEPS);
    stats.shaving_steps += shaved;
    shaving.hc4.store(x);
    (remains, (shaving.hc4.work() - start) as f64 * SHAVING_COST)
}
