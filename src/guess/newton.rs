//! Newton's method on points, damped as by Deuflhard (1974).

use super::preconditioner::Preconditioner;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::interval::lanes::Single;

/// A last step below this, relative to the point, counts as convergence.
const CONVERGED: f64 = 1e-6;

/// How hard to try.
#[derive(Clone, Copy)]
pub(crate) struct Tenacity {
    pub(crate) steps: u32,
    /// How often one step may be halved.
    pub(crate) halvings: u32,
}

impl Tenacity {
    /// Near close roots, each step gains only a bit.
    pub(crate) fn thorough<I: Interval>() -> Self {
        Self { steps: 100 + I::PRECISION.min(4096), halvings: 30 }
    }
}

/// Why the method found no root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breakdown {
    Undefined,
    Singular,
    /// It converged, but to where the Jacobian is singular.
    Blurred,
    Diverged,
}

pub(crate) struct PointNewton<'f, I: Interval, F: Function<I>> {
    function: &'f F,
    unknowns: Vec<usize>,
    /// Per variable, its place among the unknowns.
    places: Vec<Option<u32>>,
    scratch: F::Scratch,
    jacobian: F::Jacobian,
    values: Vec<I>,
    inverse: Preconditioner<I>,
    /// How many Jacobians it has taken.
    pub(crate) steps: u64,
}

impl<'f, I: Interval, F: Function<I>> PointNewton<'f, I, F> {
    /// For one of the `unknowns` per equation.
    pub(crate) fn new(function: &'f F, unknowns: &[usize]) -> Self {
        let mut places = vec![None; function.variables()];
        unknowns.iter().zip(0..).for_each(|(&variable, place)| places[variable] = Some(place));
        Self {
            function,
            unknowns: unknowns.to_vec(),
            places,
            scratch: F::Scratch::default(),
            jacobian: function.new_jacobian(),
            values: vec![I::zero(); unknowns.len()],
            inverse: Preconditioner::new(unknowns.len()),
            steps: 0,
        }
    }

    /// Moves the unknowns of `point` toward a root, and keeps them within `fence` if there is one.
    pub(crate) fn approach(
        &mut self,
        point: &mut Vec<I>,
        fence: Option<&[I]>,
        tenacity: Tenacity,
    ) -> Result<(), Breakdown> {
        let mut size = f64::INFINITY;
        for _ in 0..tenacity.steps {
            let Self { function, scratch, jacobian, .. } = self;
            self.steps += 1;
            if function.jacobian_into(point, jacobian, scratch) < Regularity::Continuous {
                return Err(Breakdown::Undefined);
            }
            if !self.inverse.invert(jacobian, &self.places) {
                return Err(if size < CONVERGED {
                    Breakdown::Blurred
                } else {
                    Breakdown::Singular
                });
            }
            let step = self.correction(point).ok_or(Breakdown::Diverged)?;
            // Rounding errors or interval constants make a step wide; its middle still improves the point.
            let is_noise =
                |step: &I| step.contains_zero() && step.mid_f64().abs() <= 0.1 * step.width_f64();
            if step.iter().all(is_noise) {
                spoil!(intervals, &mut *point);
                return Ok(());
            }
            size = if step.iter().all(I::contains_zero) { 0.0 } else { norm(&step, point) };
            match self.damped(point, &step, fence, tenacity.halvings) {
                Some(next) => *point = next,
                None => break,
            }
        }
        spoil!(intervals, &mut *point);
        if size < CONVERGED { Ok(()) } else { Err(Breakdown::Diverged) }
    }

    /// The first point along `step` from which the next step, with the same Jacobian, is shorter.
    fn damped(
        &mut self,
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
            next.iter_mut()
                .zip(fence.unwrap_or_default())
                .for_each(|(x, side)| *x = clamp(x, side));
            if next == point {
                return None;
            }
            if self.correction(&next).is_some_and(|step| norm(&step, point) < size) {
                return Some(next);
            }
        }
        None
    }

    /// Newton's step from `point`, with the last inverse.
    fn correction(&mut self, point: &[I]) -> Option<Vec<I>> {
        let Self { function, unknowns, scratch, values, inverse, .. } = self;
        (function.eval_into(point, values, scratch) >= Regularity::Continuous).then_some(())?;
        let mut step = vec![I::zero(); point.len()];
        for (row, &unknown) in unknowns.iter().enumerate() {
            inverse.select_rows(row);
            crate::halt::poll(inverse.support().len());
            for &equation in inverse.support() {
                if let Some(Single(weight)) = inverse.weights(row, equation) {
                    step[unknown] = step[unknown].minus(&weight.times(&values[equation]));
                }
            }
        }
        step.iter().all(I::is_bounded).then_some(step)
    }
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
