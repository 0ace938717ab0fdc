//! The box and the settings that every walk along a curve keeps to.

use crate::error::Error;
use crate::function::{Function, SearchBox, Truth};
use crate::interval::Interval;
use crate::run::{Solver, Stepping};

/// Each step fills a few square matrices of floats of this size.
const MOST_VARIABLES: usize = 4000;

#[derive(Clone, Debug)]
pub(super) struct StepControl<I> {
    pub(super) domain: SearchBox<I>,
    pub(super) stepping: Stepping,
    pub(super) max_step: f64,
    pub(super) tolerance: f64,
    /// Steps go on below the default tolerance, as long as the precision lasts.
    pub(super) least_step: f64,
    pub(super) stability: bool,
}

impl<I: Interval> StepControl<I> {
    pub(super) fn new(solver: &Solver<I>, domain: SearchBox<I>) -> Result<Self, Error> {
        let settings = &solver.settings;
        let max_step = settings.max_step.unwrap_or(f64::INFINITY);
        if max_step.is_nan() || max_step <= 0.0 {
            return Err(Error::Setting { what: "the longest step", needs: "a positive number" });
        }
        let (tolerance, least_step) =
            (solver.checked_tolerance()?, settings.tolerance.unwrap_or(0.0));
        let (stability, states) = (settings.stability, domain.outer.len().saturating_sub(1));
        solver.check_states(states, states)?;
        Ok(Self { domain, stepping: settings.stepping, max_step, tolerance, least_step, stability })
    }

    /// Refuses what has no curves, or cannot be followed.
    pub(super) fn check<F: Function<I>>(&self, function: &F) -> Result<(), Error> {
        let (equations, variables, domain) =
            (function.equations(), function.variables(), &self.domain);
        Error::check_length("the search box", domain.outer.len(), variables)?;
        let refuse = |what, needs| Err(Error::Setting { what, needs });
        if equations == 0 || variables != equations + 1 {
            return Err(Error::Shape {
                equations,
                variables,
                needs: "one more variable than equations",
            });
        }
        if variables > MOST_VARIABLES {
            return refuse("the number of variables of a curve", "at most 4,000");
        }
        if function.tape().is_none()
            && function.inequalities_hold(&domain.outer, &mut F::Scratch::default())
                != Truth::Everywhere
        {
            return refuse(
                "a curve with inequalities",
                "a model or a system, not a function by hand",
            );
        }
        Ok(())
    }

    /// Per variable, the length that counts as all of the picture near `x`.
    pub(super) fn scales(&self, x: &[I]) -> Vec<f64> {
        let scale = |(side, x): (&I, &I)| {
            let vast = (100.0 * x.mag_f64().max(1.0)).min(f64::MAX);
            Some(side.width_f64()).filter(|&width| width > 0.0).map_or(1.0, |width| width.min(vast))
        };
        self.domain.outer.iter().zip(x).map(scale).collect()
    }

    /// Whether steps of this `extent` from `x` are not much longer than the least that the user allows.
    pub(super) fn is_near_least(&self, x: &[I], extent: &[f64]) -> bool {
        x.iter()
            .zip(extent)
            .all(|(x, it)| it.abs() <= 16.0 * self.least_step * x.mag_f64().max(1.0))
    }

    /// A curve may be endless, so without a limit from the user a run stops at each multiple of some
    /// number of tries. This is how many are left once so many are `spent`.
    pub(super) fn tries_left(&self, spent: u64) -> u64 {
        let most = (2_000_000 / (self.domain.outer.len() as u64 + 2)).max(5_000);
        most - spent % most
    }
}

/// The place of the greatest score.
pub(super) fn best(scores: impl IntoIterator<Item = (usize, f64)>) -> Option<usize> {
    let scores = scores.into_iter().filter(|(_, score)| *score > 0.0);
    scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
}
