//! The contractors that need a tape, each run as far as it pays.

use super::effort::{Effort, Tool};
use super::stages::{Plan, Programs};
use crate::function::Function;
use crate::interval::Interval;
use crate::interval::size::Size;
use crate::kernel::contract::{Planes, Propagator};
use crate::kernel::live::{Empty, Live, Narrowed};
use crate::run::{Stats, Technique};

/// A pass of shaving may cost this many revisions of every constraint. That keeps it linear where
/// each slice propagates through the whole system.
const SHAVING_SWEEPS: u64 = 50;
/// About the nanoseconds that shaving takes per operation or operand.
const SHAVING_COST: f64 = 8.0;

/// The widths of the unknowns at some earlier point.
pub(super) struct Widths<I>(Vec<Size<I>>);

impl<I: Interval> Widths<I> {
    pub(super) fn new(unknowns: usize) -> Self {
        Self(vec![Size::new(0.0); unknowns])
    }

    pub(super) fn note(&mut self, x: &[I]) {
        self.0.iter_mut().zip(x).for_each(|(width, side)| *width = Size::width(side));
    }

    /// The sum of the shares by which the sides have shrunk since.
    pub(super) fn gain(&self, x: &[I]) -> f64 {
        x.iter()
            .zip(&self.0)
            .map(|(side, &old)| (1.0 - (Size::width(side) / old).get()).max(0.0))
            .sum()
    }
}

pub(super) struct Tools<'t, I> {
    shaves: bool,
    chains: Option<Propagator<'t, I>>,
    planes: Option<Planes<'t, I>>,
    /// The unknowns, best score first.
    order: Vec<usize>,
    widths: Widths<I>,
}

impl<'t, I: Interval> Tools<'t, I> {
    pub(super) fn new(plan: Plan<'_>, programs: &Programs<'t, I>) -> Self {
        let tape = programs.tape;
        Self {
            shaves: plan.uses(Technique::Shaving),
            chains: programs.chained.as_ref().map(Propagator::new),
            planes: Planes::new(tape).filter(|_| plan.uses(Technique::Relaxation)),
            order: (0..tape.equations()).collect(),
            widths: Widths::new(tape.equations()),
        }
    }

    /// Goes on with a box that `plain` has propagated.
    pub(super) fn apply<'b, F: Function<I>>(
        &mut self,
        live: Live<'b, I, F>,
        (plain, scores): (&mut Propagator<'t, I>, &[f64]),
        effort: &mut Effort,
        stats: &mut Stats,
    ) -> Narrowed<'b, I, F> {
        let Self { shaves, chains, planes, order, widths } = self;
        order.sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
        let mut live = live.catch_up(plain)?;
        if let Some(planes) = planes {
            effort.expect(Tool::Relaxation, 0.5 * order.len() as f64, planes.expected_work());
            if effort.allows(Tool::Relaxation) {
                stats.relaxation_steps += 1;
                widths.note(live.sides());
                live = live.relax(plain, planes)?.catch_up(plain)?;
                effort.record(Tool::Relaxation, widths.gain(live.sides()), planes.work());
            }
        }
        if !*shaves {
            return Ok(live);
        }
        let count = (effort.share(Tool::Shaving) * order.len() as f32).ceil() as usize;
        widths.note(live.sides());
        let (mut live, work) = shave(live, plain, &order[..count.clamp(1, order.len())], stats)?;
        effort.record(Tool::Shaving, widths.gain(live.sides()), work);
        if let Some(chains) = chains.as_mut().filter(|_| effort.allows(Tool::ChainShaving)) {
            widths.note(live.sides());
            let (shaved, work) = shave(live.propagate(chains)?, chains, order, stats)?;
            live = shaved.catch_up(plain)?;
            effort.record(Tool::ChainShaving, widths.gain(live.sides()), work);
        }
        Ok(live)
    }
}

/// What a pass leaves of the box, and its work.
fn shave<'b, I: Interval, F: Function<I>>(
    live: Live<'b, I, F>,
    tool: &mut Propagator<'_, I>,
    variables: &[usize],
    stats: &mut Stats,
) -> Result<(Live<'b, I, F>, f64), Empty<'b>> {
    let start = tool.work();
    let live = live.shave(tool, (variables, SHAVING_SWEEPS), &mut stats.shaving_steps)?;
    Ok((live, (tool.work() - start) as f64 * SHAVING_COST))
}
