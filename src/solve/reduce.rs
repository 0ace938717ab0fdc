//! The contractors of one system, run in turn while they gain.

use std::sync::Arc;

use crate::contract::{Expansion, Hc4, Newton, Planes, Program, Shaving};
use crate::function::{Function, Regularity, Truth};
use crate::interval::Interval;
use crate::knob;
use crate::linalg::{Operator, Update};
use crate::search::{Method, Stats, smears};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduced {
    Empty,
    /// Newton's method looks set to converge.
    Promising,
    Stalled,
}

pub(super) struct Reducer<'f, I: Interval, F: Function<I>> {
    pub(super) newton: Newton<'f, I, F>,
    method: Method,
    propagation: Option<(Shaving<I>, Planes<'f, I>)>,
    /// How much a cut of each variable promises; all zero if nothing is known.
    pub(super) scores: Vec<f64>,
    order: Vec<usize>,
    widths: Vec<f64>,
    values: Vec<I>,
}

fn note_widths<I: Interval>(x: &[I], widths: &mut [f64]) {
    widths.iter_mut().zip(x).for_each(|(width, side)| *width = side.width_f64());
}

/// The mean share by which the sides have shrunk from `widths`.
fn gain<I: Interval>(x: &[I], widths: &[f64]) -> f64 {
    let shares = x.iter().zip(widths).map(|(side, &old)| (1.0 - side.width_f64() / old).max(0.0));
    shares.sum::<f64>() / widths.len() as f64
}

impl<'f, I: Interval, F: Function<I>> Reducer<'f, I, F> {
    pub(super) fn new(function: &'f F, method: Method, program: Option<&Arc<Program<I>>>) -> Self {
        let propagation = function.tape().zip(program).map(|(tape, program)| {
            (Shaving::from_hc4(Hc4::from_program(program.clone())), Planes::new(tape))
        });
        Self {
            newton: Newton::new(function),
            method,
            propagation,
            scores: vec![0.0; function.variables()],
            order: (0..function.equations()).collect(),
            widths: vec![0.0; function.equations()],
            values: vec![I::zero(); function.equations()],
        }
    }

    /// The cheapest test. False if `x` holds no solution.
    pub(super) fn screen(&mut self, x: &mut [I], stats: &mut Stats) -> bool {
        if let Some((shaving, _)) = &mut self.propagation {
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

    /// Contracts `x`, which has just passed [`screen`](Self::screen).
    pub(super) fn reduce(&mut self, x: &mut [I], eager: bool, stats: &mut Stats) -> Reduced {
        for round in 0..200 {
            note_widths(x, &mut self.widths);
            let Some(growth) = self.newton_step(x, stats) else { return Reduced::Empty };
            if growth < knob!("EAGER", 1.0) && eager {
                return Reduced::Promising;
            }
            if growth > 0.3 && !self.relax_and_shave(x, round, stats) {
                return Reduced::Empty;
            }
            if gain(x, &self.widths) < knob!("AGAIN", 0.3) {
                break;
            }
        }
        Reduced::Stalled
    }

    /// The growth of the step; `None` if `x` holds no solution.
    fn newton_step(&mut self, x: &mut [I], stats: &mut Stats) -> Option<f64> {
        if !self.newton.expand(x, Expansion::Slope) {
            self.scores.fill(0.0);
            return Some(f64::INFINITY);
        }
        let (operator, count) = match self.method {
            Method::Krawczyk => (Operator::Krawczyk, &mut stats.krawczyk_steps),
            _ => (Operator::GaussSeidel, &mut stats.gauss_seidel_steps),
        };
        *count += 1;
        let sweep = self.newton.sweep(x, Expansion::Slope, (operator, Update::Intersect));
        if sweep.is_empty {
            return None;
        }
        self.score(x);
        Some(sweep.growth)
    }

    /// Scores the variables by the last slope, if there is one.
    pub(super) fn score(&mut self, x: &[I]) {
        if self.newton.regularity >= Regularity::Continuous {
            smears(&self.newton.slope, self.values.len(), x, &mut self.scores);
        }
    }

    fn relax_and_shave(&mut self, x: &mut [I], _round: usize, stats: &mut Stats) -> bool {
        let Some((shaving, planes)) = &mut self.propagation else { return true };
        if !shaving.hc4.narrow_to(x) {
            return false;
        }
        let mut relax = |shaving: &mut Shaving<I>, x: &mut [I], stats: &mut Stats| {
            stats.relaxation_steps += 1;
            planes.contract(&shaving.hc4, x) && shaving.hc4.narrow_to(x)
        };
        if knob!("LP", 1.0) == 1.0 && !relax(shaving, x, stats) {
            return false;
        }
        let scores = &self.scores;
        self.order.sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
        let mut chosen = self
            .order
            .iter()
            .copied()
            .take((knob!("SHAVE", 1.0) * self.order.len() as f64).ceil() as usize);
        if !shaving.shave(&mut |_| chosen.next().inspect(|_| stats.shaving_steps += 1)) {
            return false;
        }
        if knob!("LP", 1.0) == 2.0 && !relax(shaving, x, stats) {
            return false;
        }
        shaving.hc4.store(x);
        true
    }

    /// Moves the count of Newton's evaluations into `stats`.
    pub(super) fn count_evaluations(&mut self, stats: &mut Stats) {
        let rows = std::mem::take(&mut self.newton.expansions) * self.values.len() as u64;
        stats.function_evaluations += rows;
        stats.jacobian_evaluations += rows * self.scores.len() as u64;
    }
}
