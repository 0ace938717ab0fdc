//! The contractors of one system, run in turn while they gain.

use super::effort::Effort;
use super::stages::{Plan, Programs};
use super::tools::{Tools, Widths};
use crate::function::{Function, Regularity};
use crate::guess::cut::{Aim, smears};
use crate::interval::Interval;
use crate::kernel::contract::Newton;
use crate::kernel::linear::Operator;
use crate::kernel::live::{Empty, Live};
use crate::questions::contraction::Screen;
use crate::run::{Method, Stats, Technique};

/// Another round follows one that cuts this share off the sides, on average.
const WORTH_ANOTHER_ROUND: f64 = 0.3;
/// A Newton step that shrinks every side below this share needs no help.
const CONVERGING: f64 = 0.3;
const MOST_ROUNDS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pace {
    /// Until Newton's method looks set to converge.
    UntilPromising,
    Thorough,
}

pub(super) struct Reducer<'f, I: Interval, F: Function<I>> {
    pub(super) screen: Screen<'f, I, F>,
    pub(super) newton: Newton<'f, I, F>,
    plan: Plan<'f>,
    programs: Option<Programs<'f, I>>,
    /// Made when a box first needs them.
    tools: Option<Tools<'f, I>>,
    /// How much a cut of each variable promises; all zero if nothing is known.
    pub(super) scores: Vec<f64>,
    widths: Widths<I>,
}

impl<'f, I: Interval, F: Function<I>> Reducer<'f, I, F> {
    pub(super) fn new(function: &'f F, plan: Plan<'f>, programs: Option<&Programs<'f, I>>) -> Self {
        Self {
            screen: Screen::new(function, programs.map(|programs| &programs.plain)),
            newton: Newton::new(function),
            plan,
            programs: programs.cloned(),
            tools: None,
            scores: vec![0.0; function.variables()],
            widths: Widths::new(function.equations()),
        }
    }

    /// Contracts a box that has just passed the screen, and says whether it ended early as promising.
    /// With no `effort` to keep, it uses none of the rationed tools.
    pub(super) fn reduce<'b>(
        &mut self,
        mut live: Live<'b, I, F>,
        pace: Pace,
        mut effort: Option<&mut Effort>,
        stats: &mut Stats,
    ) -> Result<(Live<'b, I, F>, bool), Empty<'b>> {
        let Self { screen, newton, plan, programs, tools, scores, widths } = self;
        let (equations, mut growth) = (screen.values.len(), 0.0);
        for _ in 0..MOST_ROUNDS {
            widths.note(live.sides());
            let (operator, count) = match plan.method {
                Method::Krawczyk => (Operator::Krawczyk, &mut stats.krawczyk_steps),
                _ => (Operator::GaussSeidel, &mut stats.gauss_seidel_steps),
            };
            let left = live.newton_step(newton, operator, &mut growth);
            let has_slope = newton.regularity >= Regularity::Continuous;
            *count += u64::from(has_slope);
            live = left?;
            if growth < 1.0 && pace == Pace::UntilPromising && plan.uses(Technique::EarlyProofs) {
                return Ok((live, true));
            }
            if let (Some((programs, effort)), Some(plain)) =
                (programs.as_ref().zip(effort.as_deref_mut()), &mut screen.propagator)
                && growth > CONVERGING
            {
                if !plan.uses(Technique::Rationing) {
                    *effort = Effort::default();
                }
                let tools = tools.get_or_insert_with(|| Tools::new(*plan, programs));
                scores.fill(0.0);
                if has_slope {
                    smears(&newton.slope, equations, live.sides(), Aim::Nonlinearity, scores);
                }
                live = tools.apply(live, (plain, scores), effort, stats)?;
            }
            if widths.gain(live.sides()) < WORTH_ANOTHER_ROUND * equations as f64 {
                break;
            }
        }
        Ok((live, false))
    }

    /// Scores the variables by the Jacobian. A slope would hide the second factor of a product
    /// whose first is centred on zero.
    pub(super) fn score(&mut self, x: &[I], stats: &mut Stats) {
        let Newton { function, jacobian, scratch, .. } = &mut self.newton;
        stats.jacobian_evaluations += (self.screen.values.len() * x.len()) as u64;
        if self.plan.uses(Technique::Smear)
            && function.jacobian_into(x, jacobian, scratch) >= Regularity::Continuous
        {
            let is_componentwise = self.plan.method == Method::Componentwise;
            let aim = if is_componentwise { Aim::Spread } else { Aim::Nonlinearity };
            smears(jacobian, self.screen.values.len(), x, aim, &mut self.scores);
        } else {
            self.scores.fill(0.0);
        }
    }

    /// Moves the count of Newton's evaluations into `stats`.
    pub(super) fn count_evaluations(&mut self, stats: &mut Stats) {
        let rows = std::mem::take(&mut self.newton.expansions) * self.screen.values.len() as u64;
        stats.function_evaluations += rows;
        stats.jacobian_evaluations += rows * self.scores.len() as u64;
    }
}
