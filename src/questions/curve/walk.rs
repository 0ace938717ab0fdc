//! One step after another, until the curve leaves the box, meets a known point or cannot be followed.

use std::ops::{AddAssign, Sub};

use serde::{Deserialize, Serialize};

use super::control::StepControl;
use super::corners;
use super::stepper::{Departure, Stepper, Stride};
use crate::function::local::Local;
use crate::interval::{Interval, boxes, exact};
use crate::kernel::curve::{Advance, Chain, Growing, Lent, Prover, epsilon};
use crate::kernel::undecided::Reason;
use crate::run::{Limits, Stop};

/// A walk that takes this many steps in a row, each across less than this share of the picture, is
/// nearing a place where branches touch. It would take for ever to get there.
const CRAWL_STEPS: u32 = 4000;
const CRAWL_SHARE: f64 = 1e-6;
/// The most halvings that a walk can save up for deciding folds, and what each step earns. Toward a
/// singular point, every step would take thousands.
const MOST_ALLOWANCE: u32 = 16_000;
const ALLOWANCE_A_STEP: u32 = 32;
/// A point across more than this share of the picture owes that to interval constants.
const THICK: f64 = 1e-5;
/// The points that a walk remembers.
const TRAIL: usize = 6;

/// A prover with its limits, which serves one walk after another.
pub(super) struct Walker<'f, I: Interval> {
    pub(super) prover: Prover<'f, I>,
    pub(super) control: StepControl<I>,
    pub(super) limits: Limits,
    pub(super) spent: Spent,
    /// The memory that each step takes.
    pub(super) step_bytes: u64,
}

/// What walks have used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spent {
    /// The steps that were tried, which the limits count as boxes.
    pub(super) tries: u64,
    /// The points, tubes and sleeves that were tried.
    pub(super) proofs: u64,
    pub(super) bytes: u64,
}

impl AddAssign for Spent {
    fn add_assign(&mut self, more: Self) {
        self.tries += more.tries;
        self.proofs += more.proofs;
        self.bytes += more.bytes;
    }
}

impl Sub for Spent {
    type Output = Self;

    fn sub(self, before: Self) -> Self {
        let (tries, proofs) = (self.tries - before.tries, self.proofs - before.proofs);
        Self { tries, proofs, bytes: self.bytes - before.bytes }
    }
}

/// All that steers the walk from one tip. A walk that is saved goes on as if it had not stopped.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct WalkState<I> {
    stride: Stride,
    stepper: Stepper,
    /// The last few points end to end, the oldest first.
    #[serde(with = "exact::sides")]
    trail: Vec<I>,
    crawled: u32,
    allowance: u32,
    /// The tries at the next step so far.
    failures: u32,
}

impl<'f, I: Interval> Walker<'f, I> {
    pub(super) fn new(
        function: Box<dyn Local<I> + 'f>,
        control: StepControl<I>,
        limits: Limits,
        step_bytes: u64,
    ) -> Self {
        let mut prover = Prover::new(function, &control.domain);
        prover.asks_stability = control.stability;
        Self { prover, control, limits, spent: Spent::default(), step_bytes }
    }

    /// Runs `step`, unless the time is up or the run is cancelled first.
    pub(super) fn guard<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> Result<R, Stop> {
        let (mut alarm, before) = (self.limits.alarm.clone(), self.prover.attempts());
        let outcome = alarm.guard_in_place(|| step(self))?;
        self.spent.proofs += self.prover.attempts() - before;
        Ok(outcome)
    }

    /// Whether it would stay below the limits on boxes and on memory.
    pub(super) fn can_afford(&self, more: Spent) -> bool {
        self.limits.max_boxes.is_none_or(|most| self.spent.tries + more.tries < most)
            && !self.limits.memory.is_spent_by(self.spent.bytes + more.bytes)
    }

    pub(super) fn check_time_and_memory(&self) -> Result<(), Stop> {
        let is_full = self.limits.memory.is_spent_by(self.spent.bytes);
        let stop = self.limits.alarm.has_rung().map(Stop::from);
        stop.or(is_full.then_some(Stop::MaxMemory)).map_or(Ok(()), Err)
    }

    /// Follows each tip of `curve` to its end.
    pub(super) fn follow(
        &mut self,
        curve: &mut dyn Growing<I>,
        walk: &mut Option<WalkState<I>>,
    ) -> Result<(), Stop> {
        while curve.chain().and_then(Chain::front).is_some() {
            self.step(curve, walk)?;
        }
        Ok(())
    }

    /// Takes one step from the front of `curve`, or gives up there. `walk` is `None` before the first
    /// step from a tip, and again once that has ended.
    pub(super) fn step(
        &mut self,
        curve: &mut dyn Growing<I>,
        walk: &mut Option<WalkState<I>>,
    ) -> Result<(), Stop> {
        loop {
            if let Some(stop) = self.limits.reached(self.spent.tries) {
                return Err(stop);
            }
            // The first try is free, so that each resume advances.
            if self.spent.tries > 0 && self.limits.memory.is_spent_by(self.spent.bytes) {
                return Err(Stop::MaxMemory);
            }
            match self.guard(|walker| walker.try_step(curve, walk))? {
                Advance::Unclear | Advance::NearExit => continue,
                Advance::Ended => *walk = None,
                Advance::Moved => {}
            }
            return Ok(());
        }
    }

    /// It changes `walk` only after all that can be halted.
    fn try_step(&mut self, curve: &mut dyn Growing<I>, walk: &mut Option<WalkState<I>>) -> Advance {
        if walk.is_none() {
            curve.sharpen(&mut self.prover);
        }
        let chain = curve.chain();
        let Some(front) = &chain.and_then(Chain::front).cloned() else { return Advance::Ended };
        let (start, stepping) = (Departure::new(front, &self.control), self.control.stepping);
        let (at, variables) = (front.enclosure().to_vec(), front.enclosure().len());
        walk.take_if(|walk| walk.stepper.stepping() != stepping);
        let walk = walk.get_or_insert_with(|| WalkState {
            stride: start.first_stride(chain.and_then(Chain::step_to_front)),
            stepper: Stepper::new(stepping, variables),
            trail: Vec::new(),
            crawled: 0,
            allowance: MOST_ALLOWANCE,
            failures: 0,
        });
        // A stepper may lengthen a stride that was refused here, so the failures are counted too.
        if walk.failures >= 200 + 8 * I::PRECISION
            || walk.crawled > CRAWL_STEPS * I::PRECISION.div_ceil(128)
            || self.is_too_short(&start, &walk.stride)
            || is_drowned(&start, &walk.stride)
        {
            let (zone, reason) = self.zone(&at, walk.trail.get(..variables).unwrap_or(&at));
            curve.give_up(zone, reason);
            return Advance::Ended;
        }

        let (mut stride, mut stepper) = (walk.stride, walk.stepper.clone());
        let mut allowance = walk.allowance.saturating_add(ALLOWANCE_A_STEP).min(MOST_ALLOWANCE);
        let mut advance = Advance::Unclear;
        let corner = (walk.failures > 0)
            .then(|| corners::ahead(&mut self.prover, &self.control, &start, &stride));
        if let Some(corner) = corner.flatten() {
            advance = curve.turn_corner(&mut self.prover, &corner);
            if advance != Advance::Unclear {
                let after = Departure::new(corner.end(), &self.control);
                (stride, stepper) = (
                    after.first_stride(Some(corner.enclosure())),
                    Stepper::new(stepping, variables),
                );
            }
        }
        if advance == Advance::Unclear
            && let Some(piece) = stepper.attempt(&mut self.prover, &start, &mut stride)
        {
            let (parameter, length) = (piece.parameter(), 0.25 * piece.range().width_f64());
            if !corners::hides_a_fold(&self.prover, &start, &piece) {
                advance = curve.advance(&mut self.prover, piece, &mut allowance);
            }
            if advance == Advance::Unclear {
                stride = Stride { length: 0.3 * walk.stride.length, ..walk.stride };
            } else if advance == Advance::NearExit {
                (stride, stepper) =
                    (Stride { parameter, length }, Stepper::new(stepping, variables));
            }
        }
        self.spent.tries += 1;
        self.spent.bytes +=
            self.step_bytes * u64::from(matches!(advance, Advance::Moved | Advance::Ended));
        (walk.stride, walk.stepper, walk.failures) = (stride, stepper, walk.failures + 1);
        if advance == Advance::Moved {
            let step = curve.chain().and_then(Chain::step_to_front);
            walk.crawled = if step.is_some_and(|x| self.is_tiny(x)) { walk.crawled + 1 } else { 0 };
            walk.trail.drain(..walk.trail.len().saturating_sub((TRAIL - 1) * variables));
            walk.trail.extend(at);
            (walk.allowance, walk.failures) = (allowance, 0);
        }
        advance
    }

    /// Steps that are short because the user asked for it are no sign of trouble.
    fn is_tiny(&self, step: &[I]) -> bool {
        let tiny = |scale: f64| (CRAWL_SHARE * scale).min(0.1 * self.control.max_step);
        step.iter().zip(self.control.scales(step)).all(|(x, scale)| x.width_f64() < tiny(scale))
    }

    fn is_too_short(&self, start: &Departure<I>, stride: &Stride) -> bool {
        let mut sides = start.extent(stride).into_iter().zip(start.point.enclosure()).enumerate();
        sides.all(|(j, (change, x))| {
            let least = (2.0 * self.prover.resolution(j, x))
                .max(self.control.least_step * x.mag_f64().max(1.0));
            change.abs() < least.max(0.5 * x.width_f64())
        })
    }

    /// A small box around the place where a walk is stuck, wide enough for what it was nearing.
    fn zone(&mut self, at: &[I], oldest: &[I]) -> (Vec<I>, Reason) {
        let unit = |j: usize| self.prover.unit(j, &at[j]);
        let size =
            |x: &dyn Fn(usize) -> f64| (0..at.len()).map(|j| x(j) / unit(j)).fold(0.0, f64::max);
        let (travel, noise) =
            (size(&|j| at[j].hull(&oldest[j]).width_f64()), size(&|j| at[j].width_f64()));
        let radius = (4.0 * travel).min(1e-4).max(16.0 * noise).max(self.control.tolerance);
        let outer = &self.control.domain.outer;
        let side =
            |j: usize| at[j].plus(&boxes::ball(radius * unit(j))).intersect(&outer[j]).hull(&at[j]);
        let zone: Vec<I> = (0..at.len()).map(side).collect();
        let likely =
            if noise > 1e3 * epsilon::<I>() { Reason::Precision } else { Reason::Singular };
        let reason = obvious_reason(&mut self.prover, &zone).unwrap_or(likely);
        (zone, reason)
    }
}

/// Whether the rounding errors of one variable have outgrown the steps of all. Toward a crossing they
/// grow as the distance falls, so further steps would only widen the undecided box.
fn is_drowned<I: Interval>(start: &Departure<I>, stride: &Stride) -> bool {
    let greatest = |sizes: Vec<f64>| {
        sizes.iter().zip(&start.scales).map(|(size, scale)| size.abs() / scale).fold(0.0, f64::max)
    };
    let noise = greatest(start.point.enclosure().iter().map(I::width_f64).collect());
    (epsilon::<I>().sqrt()..THICK).contains(&noise) && 16.0 * greatest(start.extent(stride)) < noise
}

/// Why `x` could not be decided, if it is huge or the equations are not regular in it.
pub(super) fn obvious_reason<I: Interval>(prover: &mut Prover<I>, x: &[I]) -> Option<Reason> {
    let Lent { equations, matrix, .. } = prover.lend();
    if x.iter().any(|side| side.mag_f64() > 1e100) {
        return Some(Reason::Overflow);
    }
    let is_regular =
        equations.jacobian(x, matrix) && matrix.rows().flatten().all(|(_, x)| x.is_bounded());
    (!is_regular).then_some(Reason::Irregular)
}
