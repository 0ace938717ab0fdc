//! More digits of a proved root.
//!
//! **Theorem.** Let `f` be continuous on a box `R` that holds a root `x`, and let `S` hold its slopes
//! over `R` from a point `c` of `R`. Then `A·(c − x) = f(c)` for some `A` in `S`. So `x` lies in `c − D`
//! for any `D` that holds the solutions of all those systems.

use super::cases::Cases;
use super::claims::Claims;
use super::contract::{Linearisation, Newton};
use super::line::Line;
use super::linear::{Operator, Update, gauss};
use super::lone_root::Miss;
use super::problem::Problem;
use super::root::Root;
use crate::function::Function;
use crate::halt::Alarm;
use crate::interval::{Interval, boxes};

/// Enough for 4,096 bits where each step gains no more than a preconditioner of floats allows.
const MOST_STEPS: usize = 128;

/// A number of significant digits, or of decimals for what may be zero.
pub(crate) struct Digits<I>(I);

impl<I: Interval> Digits<I> {
    /// With room for writing the bounds in decimals.
    pub(crate) fn new(digits: u32) -> Self {
        let power = I::from_f64(10.0).powi(digits.min(1 << 30) as i32);
        Self(I::from_f64(0.75).over(&power))
    }

    pub(crate) fn are_in(&self, x: &[I]) -> bool {
        x.iter().all(|side| self.are_in_side(side))
    }

    fn are_in_side(&self, side: &I) -> bool {
        let most = if side.contains_zero() { self.0.clone() } else { self.0.times(&side.abs()) };
        side.is_bounded() && width(side).hi() <= most.lo()
    }
}

fn width<I: Interval>(side: &I) -> I {
    side.upper() - side.lower()
}

impl<I: Interval> Claims<I> {
    /// As [`Root::narrow`], by exact arithmetic too. The roots must be of this `problem`.
    pub(crate) fn narrow_roots<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        goal: Option<Digits<I>>,
        alarm: &Alarm,
    ) {
        let (mut newton, mut cases) = (Newton::new(problem.function), Cases::new(problem));

        self.roots.retain_mut(|root| root.narrow(problem, &mut newton, goal.as_ref()).is_ok());
        let is_short =
            |root: &Root<I>| goal.as_ref().is_some_and(|it| !it.are_in(root.enclosure()));
        if self.roots.iter().any(|root| is_short(root) || root.on_boundary()) {
            Line::new(problem).iter().for_each(|line| line.narrow(problem, &mut self.roots));
        }
        for root in self.roots.iter_mut().filter(|root| is_short(root)) {
            cases.iter_mut().for_each(|cases| cases.narrow(problem, root));
        }
        self.place_roots(problem, alarm);
    }
}

impl<I: Interval> Root<I> {
    /// Takes Newton steps while they gain, until it has the `goal`'s digits and is off the boundary.
    /// It must be a root of this `problem`. The error says why it is no solution after all.
    pub(crate) fn narrow<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        newton: &mut Newton<'_, I, F>,
        goal: Option<&Digits<I>>,
    ) -> Result<(), Miss> {
        problem.check(newton.function);
        let all = self.on_boundary().then(|| Digits::new(I::PRECISION / 3));
        for _ in 0..MOST_STEPS {
            let Some(goal) = all.as_ref().filter(|_| self.on_boundary()).or(goal) else { break };
            let (before, mut x) = (self.enclosure(), self.enclosure().to_vec());
            if goal.are_in(before) || !newton.expand(&x, Linearisation::Slope) {
                break;
            }
            let has_gained = |x: &[I]| {
                let is_halved = |(new, old): (&I, &I)| {
                    !goal.are_in_side(old) && (width(new) + width(new)).hi() < width(old).lo()
                };
                x.iter().zip(before).any(is_halved)
            };
            // Elimination doubles the digits. Where it overestimates, a preconditioner still gains.
            let offsets = gauss::solve(&newton.slope, &newton.at_center).unwrap_or_default();
            for ((side, center), offset) in x.iter_mut().zip(&newton.center).zip(&offsets) {
                *side = side.intersect(&center.minus(offset));
            }
            let mut is_empty = x.iter().any(I::is_empty);
            if !is_empty && !has_gained(&x) {
                let how = (Operator::GaussSeidel, Update::Intersect);
                is_empty = newton.step(&mut x, Linearisation::Slope, how).is_empty;
            }
            // Only a function that breaks its laws loses the root.
            if is_empty {
                break;
            }
            if !boxes::overlap(&x, problem.search_box()) {
                return Err(Miss::Outside);
            }
            let is_stalled = !has_gained(&x);
            let is_solution = match self.on_boundary() {
                true => problem.admits(&x, &mut newton.scratch),
                false => self.is_solution(),
            };
            let unstable = self.unstable;
            *self = Self::new(&x, self.unique_in(), is_solution).ok_or(Miss::Inequality)?;
            self.unstable = unstable;
            if is_stalled {
                break;
            }
        }
        Ok(())
    }
}
