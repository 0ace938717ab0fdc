//! The contractors of one system, run in turn while they gain.

use super::effort::Effort;
use super::stages::{Plan, Programs};
use super::tools::{Tools, Widths};
use crate::function::{Function, Regularity, Truth};
use crate::guess::cut::{Aim, smears};
use crate::interval::Interval;
use crate::kernel::contract::{Expansion, Newton};
use crate::kernel::linear::{Operator, Update};
use crate::run::{Method, Stats, Technique};

/// Another round follows one that cuts this share off the sides, on average.
const WORTH_ANOTHER_ROUND: f64 = 0.3;
/// A Newton step that shrinks every side below this share needs no help.
const CONVERGING: f64 = 0.3;
const MOST_ROUNDS: usize = 200;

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

impl<'f, I: Interval, F: Function<I>> Reducer<'f, I, F> {
    pub(super) fn new(function: &'f F, plan: &'f Plan<I>, programs: Option<&Programs<I>>) -> Self {
        let tools =
            function.tape().zip(programs).map(|(tape, programs)| Tools::new(tape, plan, programs));
        Self {
            newton: Newton::new(function),
            plan,
            tools,
            scores: vec![0.0; function.variables()],
            widths: Widths::new(function.equations()),
            values: vec![I::zero(); function.equations()],
        }
    }

    /// The cheapest test. False if `x` holds no solution.
    pub(super) fn screen(&mut self, x: &mut [I], stats: &mut Stats) -> bool {
        if let Some(tools) = &mut self.tools {
            stats.propagation_steps += 1;
            return tools.propagate(x);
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
        for _ in 0..MOST_ROUNDS {
            self.widths.note(x);
            let Some(growth) = self.newton_step(x, stats) else { return Reduced::Empty };
            if growth < 1.0 && eager && self.plan.uses(Technique::EarlyProofs) {
                return Reduced::Promising;
            }
            if !self.plan.uses(Technique::Rationing) {
                *effort = Effort::default();
            }
            if let Some(tools) = self.tools.as_mut().filter(|_| growth > CONVERGING) {
                self.scores.fill(0.0);
                if self.newton.regularity >= Regularity::Continuous {
                    smears(
                        &self.newton.slope,
                        self.values.len(),
                        x,
                        Aim::Nonlinearity,
                        &mut self.scores,
                    );
                }
                if !tools.apply(x, &self.scores, effort, stats) {
                    return Reduced::Empty;
                }
            }
            if self.widths.gain(x) < WORTH_ANOTHER_ROUND * self.values.len() as f64 {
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
            let is_componentwise = self.plan.method == Method::Componentwise;
            let aim = if is_componentwise { Aim::Spread } else { Aim::Nonlinearity };
            smears(jacobian, self.values.len(), x, aim, &mut self.scores);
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
