//! The contractors of one system, run in turn while they gain.

use std::sync::Arc;

use super::effort::{Effort, Tool};
use super::stages::{Plan, Programs};
use crate::contract::{Expansion, Hc4, Newton, Planes, Program, Shaving};
use crate::function::{Function, Regularity, Truth};
use crate::interval::Interval;
use crate::knob;
use crate::linalg::{Operator, Update};
use crate::search::{Method, Stats, Technique, smears};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduced {
    Empty,
    /// Newton's method looks set to converge.
    Promising,
    Stalled,
}

pub(super) struct Reducer<'f, I: Interval, F: Function<I>> {
    pub(super) newton: Newton<'f, I, F>,
    plan: &'f Plan<I>,
    tools: Option<Tools<'f, I>>,
    /// How much a cut of each variable promises; all zero if nothing is known.
    pub(super) scores: Vec<f64>,
    widths: Widths,
    values: Vec<I>,
}

/// The contractors that need a tape.
struct Tools<'f, I> {
    shaving: Shaving<I>,
    chain_shaving: Option<Shaving<I>>,
    planes: Planes<'f, I>,
    /// The unknowns, best score first.
    order: Vec<usize>,
    widths: Widths,
}

/// The widths of the unknowns at some earlier point.
struct Widths(Vec<f64>);

impl Widths {
    fn note<I: Interval>(&mut self, x: &[I]) {
        self.0.iter_mut().zip(x).for_each(|(width, side)| *width = side.width_f64());
    }

    /// The sum of the shares by which the sides have shrunk since.
    fn gain<I: Interval>(&self, x: &[I]) -> f64 {
        x.iter().zip(&self.0).map(|(side, &old)| (1.0 - side.width_f64() / old).max(0.0)).sum()
    }
}

impl<'f, I: Interval, F: Function<I>> Reducer<'f, I, F> {
    pub(super) fn new(function: &'f F, plan: &'f Plan<I>, programs: Option<&Programs<I>>) -> Self {
        let widths = || Widths(vec![0.0; function.equations()]);
        let shaving =
            |program: &Arc<Program<I>>| Shaving::from_hc4(Hc4::from_program(program.clone()));
        let tools = function.tape().zip(programs).map(|(tape, programs)| Tools {
            shaving: shaving(&programs.plain),
            chain_shaving: programs.chained.as_ref().map(shaving),
            planes: Planes::new(
                tape,
                plan.uses(Technique::AffinePlanes),
                plan.uses(Technique::CornerPlanes),
            ),
            order: (0..function.equations()).collect(),
            widths: widths(),
        });
        Self {
            newton: Newton::new(function),
            plan,
            tools,
            scores: vec![0.0; function.variables()],
            widths: widths(),
            values: vec![I::zero(); function.equations()],
        }
    }

    /// The cheapest test. False if `x` holds no solution.
    pub(super) fn screen(&mut self, x: &mut [I], stats: &mut Stats) -> bool {
        if let Some(Tools { shaving, .. }) = &mut self.tools {
            stats.propagation_steps += 1;
            let remains = shaving.hc4.load(x);
            shaving.hc4.store(x);
            return remains;
        }
        let Newton { function, scratch, .. } = &mut self.newton;
        stats.function_evaluations += self.values.len() as u64;
        function.eval_into(x, &mut self.values, scratch);
        self.values.iter().all(I::contains_zero)
            && function.inequalities_hold(x, scratch) != Truth::Nowhere
    }

    /// Contracts `x`, which has just passed [`screen`](Self::screen). If `eager`, ends as soon as a
    /// proof looks likely.
    pub(super) fn reduce(
        &mut self,
        x: &mut [I],
        eager: bool,
        effort: &mut Effort,
        stats: &mut Stats,
    ) -> Reduced {
        for _ in 0..200 {
            self.widths.note(x);
            let Some(growth) = self.newton_step(x, stats) else { return Reduced::Empty };
            if growth < knob!("EAGER", 1.0) && eager && self.plan.uses(Technique::EarlyProofs) {
                return Reduced::Promising;
            }
            if !self.plan.uses(Technique::Rationing) {
                *effort = Effort::default();
            }
            if self.tools.is_some() && self.newton.regularity >= Regularity::Continuous {
                smears(&self.newton.slope, self.values.len(), x, &mut self.scores);
            } else {
                self.scores.fill(0.0);
            }
            let tools = self.tools.as_mut().filter(|_| growth > 0.3);
            if tools.is_some_and(|tools| !tools.apply(x, &self.scores, self.plan, effort, stats)) {
                return Reduced::Empty;
            }
            if self.widths.gain(x)
                < (knob!("AGAIN", 0.3) * self.values.len() as f64).min(knob!("AGAINCAP", 1e9))
            {
                break;
            }
        }
        Reduced::Stalled
    }

    /// The growth of the step; `None` if `x` holds no solution.
    fn newton_step(&mut self, x: &mut [I], stats: &mut Stats) -> Option<f64> {
        if !self.newton.expand(x, Expansion::Slope) {
            return Some(f64::INFINITY);
        }
        let (operator, count) = match self.plan.method {
            Method::Krawczyk => (Operator::Krawczyk, &mut stats.krawczyk_steps),
            _ => (Operator::GaussSeidel, &mut stats.gauss_seidel_steps),
        };
        *count += 1;
        let sweep = self.newton.sweep(x, Expansion::Slope, (operator, Update::Intersect));
        (!sweep.is_empty).then_some(sweep.growth)
    }

    /// Scores the variables by the Jacobian. A slope would hide the second factor of a product
    /// whose first is centred on zero.
    pub(super) fn score(&mut self, x: &[I], stats: &mut Stats) {
        let Newton { function, jacobian, scratch, .. } = &mut self.newton;
        stats.jacobian_evaluations += (self.values.len() * x.len()) as u64;
        if self.plan.uses(Technique::Smear)
            && function.jacobian_into(x, jacobian, scratch) >= Regularity::Continuous
        {
            smears(jacobian, self.values.len(), x, &mut self.scores);
        } else {
            self.scores.fill(0.0);
        }
    }

    /// Moves the count of Newton's evaluations into `stats`.
    pub(super) fn count_evaluations(&mut self, stats: &mut Stats) {
        let rows = std::mem::take(&mut self.newton.expansions) * self.values.len() as u64;
        stats.function_evaluations += rows;
        stats.jacobian_evaluations += rows * self.scores.len() as u64;
    }
}

impl<I: Interval> Tools<'_, I> {
    /// Runs each tool as far as it deserves. False if `x` holds no solution.
    fn apply(
        &mut self,
        x: &mut [I],
        scores: &[f64],
        plan: &Plan<I>,
        effort: &mut Effort,
        stats: &mut Stats,
    ) -> bool {
        if !self.shaving.hc4.narrow_to(x) {
            return false;
        }
        self.shaving.hc4.store(x);
        let relaxes = self.planes.fits()
            && (plan.uses(Technique::AffinePlanes) || plan.uses(Technique::CornerPlanes));
        if relaxes && !self.relax(x, effort, stats) {
            return false;
        }
        self.order.sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
        !plan.uses(Technique::Shaving)
            || (self.shave(x, effort, stats) && self.shave_chains(x, effort, stats))
    }

    fn shave(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        let count =
            (effort.share(Tool::Shaving) * knob!("SHAVE", 1.0) as f32 * self.order.len() as f32)
                .ceil() as usize;
        self.widths.note(x);
        let work = shave_in_order(
            &mut self.shaving,
            &self.order[..count.clamp(1, self.order.len())],
            stats,
        );
        self.shaving.hc4.store(x);
        work.map(|work| effort.record(Tool::Shaving, self.widths.gain(x), work)).is_some()
    }

    fn shave_chains(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        let Some(chains) =
            self.chain_shaving.as_mut().filter(|_| effort.allows(Tool::ChainShaving))
        else {
            return true;
        };
        self.widths.note(x);
        let Some(work) =
            chains.hc4.load(x).then(|| shave_in_order(chains, &self.order, stats)).flatten()
        else {
            return false;
        };
        chains.hc4.store(x);
        self.finish(Tool::ChainShaving, work, x, effort)
    }

    fn relax(&mut self, x: &mut [I], effort: &mut Effort, stats: &mut Stats) -> bool {
        effort.expect(
            Tool::Relaxation,
            knob!("PRIOR", 0.5) * self.order.len() as f64,
            self.planes.expected_work(),
        );
        if !effort.allows(Tool::Relaxation) {
            return true;
        }
        stats.relaxation_steps += 1;
        self.widths.note(x);
        self.planes.contract(&self.shaving.hc4, x)
            && self.finish(Tool::Relaxation, self.planes.work(), x, effort)
    }

    /// Propagates what a tool has gained, and credits it with both.
    fn finish(&mut self, tool: Tool, work: f64, x: &mut [I], effort: &mut Effort) -> bool {
        let remains = self.shaving.hc4.narrow_to(x);
        self.shaving.hc4.store(x);
        effort.record(tool, self.widths.gain(x), work);
        remains
    }
}

/// Shaves until the variables or the budget run out, and gives the work; `None` if the box holds no
/// solution. The budget keeps a pass linear where each slice propagates through the whole system.
fn shave_in_order<I: Interval>(
    shaving: &mut Shaving<I>,
    variables: &[usize],
    stats: &mut Stats,
) -> Option<f64> {
    let start = shaving.hc4.work();
    let budget = knob!("BUDGET", 50.0) as u64;
    let (remains, shaved) = shaving.shave(variables, budget);
    stats.shaving_steps += shaved;
    remains.then(|| (shaving.hc4.work() - start) as f64 * knob!("SCOST", 8.0))
}
