//! Newton's method on points, damped as by Deuflhard (1974). It only guesses.

use super::Obstacle;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::kernel::contract::{Expansion, Newton};
use crate::kernel::linear::{Operator, Update};

/// A last step below this, relative to the point, counts as convergence.
const CONVERGED: f64 = 1e-6;

/// How hard to try.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) steps: u32,
    /// How often one step may be halved.
    pub(crate) halvings: u32,
}

impl Effort {
    /// Near close roots, each step gains only a bit.
    pub(crate) fn thorough<I: Interval>() -> Self {
        Self { steps: 100 + I::PRECISION.min(4096), halvings: 30 }
    }
}

/// Moves the unknowns of `point` toward a root, and keeps them within `fence` if there is one.
pub(crate) fn approach<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    point: &mut Vec<I>,
    fence: Option<&[I]>,
    effort: Effort,
) -> Result<(), Obstacle> {
    let mut size = f64::INFINITY;
    for _ in 0..effort.steps {
        if !newton.expand(point, Expansion::Jacobian) {
            return Err(Obstacle::Undefined);
        }
        if !newton.sweeper.precondition(&newton.jacobian) {
            return Err(if size < CONVERGED { Obstacle::Blurred } else { Obstacle::Singular });
        }
        let step = correction(newton, point).ok_or(Obstacle::Diverged)?;
        // Rounding errors or interval constants make a step wide; its middle still improves the point.
        if step
            .iter()
            .all(|step| step.contains_zero() && step.mid_f64().abs() <= 0.1 * step.width_f64())
        {
            return Ok(());
        }
        size = if step.iter().all(I::contains_zero) { 0.0 } else { norm(&step, point) };
        match damped(newton, point, &step, fence, effort.halvings) {
            Some(next) => *point = next,
            None => break,
        }
    }
    if size < CONVERGED { Ok(()) } else { Err(Obstacle::Diverged) }
}

/// The first point along `step` from which the next step, with the same Jacobian, is shorter.
fn damped<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    point: &[I],
    step: &[I],
    fence: Option<&[I]>,
    halvings: u32,
) -> Option<Vec<I>> {
    let size = norm(step, point);
    for halving in 0..=halvings {
        let share = I::from_f64(0.5f64.powi(halving as i32));
        let mut next: Vec<I> =
            point.iter().zip(step).map(|(x, step)| x.plus(&step.times(&share)).mid()).collect();
        next.iter_mut().zip(fence.unwrap_or_default()).for_each(|(x, side)| *x = clamp(x, side));
        if next == point {
            return None;
        }
        let regularity =
            newton.function.eval_into(&next, &mut newton.at_center, &mut newton.scratch);
        if regularity >= Regularity::Continuous
            && correction(newton, &next).is_some_and(|step| norm(&step, point) < size)
        {
            return Some(next);
        }
    }
    None
}

/// Newton's step from `point`, for the Jacobian and the values that `newton` holds.
fn correction<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    point: &[I],
) -> Option<Vec<I>> {
    let origin = vec![I::zero(); point.len()];
    let mut step = origin.clone();
    let system = (&newton.jacobian, newton.at_center.as_slice());
    let sweep =
        newton.sweeper.sweep(system, &origin, &mut step, (Operator::Krawczyk, Update::Replace));
    (!sweep.is_empty && step.iter().all(I::is_bounded)).then_some(step)
}

fn norm<I: Interval>(step: &[I], point: &[I]) -> f64 {
    let relative = |(step, x): (&I, &I)| step.mid_f64().abs() / x.mag_f64().max(1.0);
    step.iter().zip(point).map(relative).fold(0.0, f64::max)
}

/// The point of `side` nearest to the point `x`.
fn clamp<I: Interval>(x: &I, side: &I) -> I {
    match (x.hi() < side.lo(), x.lo() > side.hi()) {
        (true, _) => side.lower(),
        (_, true) => side.upper(),
        _ => x.clone(),
    }
}
