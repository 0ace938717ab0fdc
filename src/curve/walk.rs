//! One step after another, until the curve leaves the box, meets a known point or cannot be followed.

use std::collections::VecDeque;

use super::chain::Tip;
use super::course::Course;
use super::stepper::{self, Start, Stepper, Stride};
use crate::interval::Interval;
use crate::linalg::boxes;
use crate::prove::arc::{Doubts, Exit, Meeting, Piece, Point, Prover, Turn};
use crate::search::{Limits, Reason, Stop, Undecided};

/// A walk that takes this many steps in a row, each across less than this share of the picture, is
/// nearing a place where branches touch. It would take for ever to get there.
const CRAWL: (u32, f64) = (4000, 1e-6);

/// A proved step.
#[derive(Clone, Debug)]
pub(super) struct Link<I> {
    pub(super) enclosure: Vec<I>,
    /// Encloses the root at which the step ended.
    pub(super) point: Vec<I>,
    pub(super) turns: Vec<Turn<I>>,
    pub(super) precision: u32,
}

/// Why a walk ended.
#[derive(Clone, Debug)]
pub(super) enum Halt<I> {
    Exit(Exit<I>),
    /// It ran into the target with this number.
    Met(usize),
    Stuck(Undecided<I>),
    Stopped(Stop),
}

/// What one call brings: a step, an end, or both.
pub(super) struct Advance<I> {
    pub(super) step: Option<(Link<I>, Piece<I>)>,
    pub(super) halt: Option<Halt<I>>,
}

/// A prover with its course and its limits, which serves one walk after another.
pub(super) struct Walker<'f, I: Interval> {
    pub(super) prover: Prover<'f, I>,
    pub(super) course: Course<I>,
    pub(super) limits: Limits,
    /// The steps that were tried, which the limits count as boxes.
    pub(super) tries: u64,
}

/// The state of one walk.
pub(super) struct Walk<I: Interval> {
    pub(super) at: Point<I>,
    stride: Stride,
    stepper: Box<dyn Stepper<I>>,
    /// The last few points, the oldest first.
    trail: VecDeque<Vec<I>>,
    crawled: u32,
    doubts: Doubts<I>,
}

impl<I: Interval> Walk<I> {
    pub(super) fn into_tip(self, halt: Option<Halt<I>>) -> Tip<I> {
        Tip { point: self.at, halt, stride: Some(self.stride), doubts: self.doubts }
    }
}

impl<I: Interval> Walker<'_, I> {
    pub(super) fn begin(&self, tip: &Tip<I>) -> Walk<I> {
        let (at, doubts) = (tip.point.clone(), tip.doubts.clone());
        let start = Start::new(&at, &self.course);
        let stride = tip
            .stride
            .filter(|stride| start.tangent[stride.parameter] != 0.0)
            .unwrap_or_else(|| start.stride());
        let stepper = stepper::new(self.course.stepping, at.enclosure.len());
        Walk { at, stride, stepper, trail: VecDeque::new(), crawled: 0, doubts }
    }

    /// Takes a step that passes none of `targets`.
    pub(super) fn advance(&mut self, walk: &mut Walk<I>, targets: &[&Point<I>]) -> Advance<I> {
        let (mut piece, met) = match self.next_piece(walk, targets) {
            Ok(found) => found,
            Err(halt) => return Advance { step: None, halt: Some(halt) },
        };
        let exit = self.prover.cut_at_exit(&mut piece, &self.course.domain, &mut walk.doubts);
        let tight = exit.as_ref().map(|_| self.prover.tightened(&piece));
        let link = Link {
            enclosure: tight.as_ref().unwrap_or(&piece).enclosure(),
            point: piece.to.enclosure.clone(),
            turns: self.prover.turns(tight.as_ref().unwrap_or(&piece)),
            precision: I::PRECISION,
        };
        let scales = self.course.scales(&link.point);
        let is_tiny =
            link.enclosure.iter().zip(scales).all(|(x, scale)| x.width_f64() < CRAWL.1 * scale);
        walk.crawled = if is_tiny { walk.crawled + 1 } else { 0 };
        let left = std::mem::replace(&mut walk.at, piece.to.clone());
        if walk.trail.len() == 6 {
            walk.trail.pop_front();
        }
        walk.trail.push_back(left.enclosure);
        Advance { step: Some((link, piece)), halt: exit.map(Halt::Exit).or(met.map(Halt::Met)) }
    }

    /// The next piece, and the target at which it ends.
    fn next_piece(
        &mut self,
        walk: &mut Walk<I>,
        targets: &[&Point<I>],
    ) -> Result<(Piece<I>, Option<usize>), Halt<I>> {
        let start = Start::new(&walk.at, &self.course);
        // A stepper may lengthen a stride that was refused here, so the tries are counted too.
        for _ in 0..200 + 8 * I::PRECISION {
            if let Some(stop) = self.limits.reached(self.tries) {
                return Err(Halt::Stopped(stop));
            }
            if walk.crawled > CRAWL.0 * I::PRECISION.div_ceil(128)
                || self.is_too_short(&start, &walk.stride)
            {
                break;
            }
            self.tries += 1;
            let before = walk.stride;
            let Some(piece) = walk.stepper.attempt(&mut self.prover, &start, &mut walk.stride)
            else {
                continue;
            };
            match self.up_to_targets(piece, targets) {
                Some(found) => return Ok(found),
                None => walk.stride = Stride { length: 0.3 * before.length, ..before },
            }
        }
        Err(Halt::Stuck(self.zone(walk)))
    }

    /// `piece`, cut at the first target on it; `None` if that cannot be told.
    fn up_to_targets(
        &mut self,
        mut piece: Piece<I>,
        targets: &[&Point<I>],
    ) -> Option<(Piece<I>, Option<usize>)> {
        piece.advances().then_some(())?;
        let (mut met, mut number) = (None, 0);
        let mut changes = 0..2 * targets.len();
        while let Some(target) = targets.get(number) {
            match if met == Some(number) {
                Meeting::Misses
            } else {
                self.prover.meeting(&piece, target)
            } {
                Meeting::Misses => number += 1,
                // The new piece may be a little longer, so every target is asked again.
                Meeting::Reaches(cut) if changes.next().is_some() => {
                    (piece, met, number) = (*cut, Some(number), 0)
                }
                _ => return None,
            }
        }
        Some((piece, met))
    }

    fn is_too_short(&self, start: &Start<I>, stride: &Stride) -> bool {
        let sides = start.extent(stride).into_iter().zip(&start.point.enclosure).enumerate();
        sides.into_iter().all(|(j, (change, x))| {
            let least = (2.0 * self.prover.resolution(j, x))
                .max(self.course.least_step * x.mag_f64().max(1.0));
            change.abs() < least.max(0.5 * x.width_f64())
        })
    }

    /// A small box around the place where a walk is stuck, wide enough for what it was nearing.
    fn zone(&mut self, walk: &Walk<I>) -> Undecided<I> {
        let (at, units) = (&walk.at.enclosure, &self.prover.units);
        let unit = |j: usize| at[j].mag_f64().max(units[j]);
        let size =
            |x: &dyn Fn(usize) -> f64| (0..at.len()).map(|j| x(j) / unit(j)).fold(0.0, f64::max);
        let oldest = walk.trail.front().unwrap_or(at);
        let (travel, noise) =
            (size(&|j| at[j].hull(&oldest[j]).width_f64()), size(&|j| at[j].width_f64()));
        let radius = (4.0 * travel).min(1e-4).max(16.0 * noise).max(self.course.tolerance);
        let side = |j: usize| {
            at[j]
                .plus(&boxes::ball(radius * unit(j)))
                .intersect(&self.course.domain.outer[j])
                .hull(&at[j])
        };
        let enclosure: Vec<I> = (0..at.len()).map(side).collect();
        let Prover { function, matrix, .. } = &mut self.prover;
        let is_regular = function.jacobian(&enclosure, matrix)
            && matrix.rows().flatten().all(|(_, x)| x.is_bounded());
        let is_vast = |x: &I| x.mag_f64() > 1e100;
        let reason = match (is_regular, noise > 1e3 * crate::prove::arc::epsilon::<I>()) {
            _ if at.iter().any(is_vast) => Reason::Overflow,
            (false, _) => Reason::Irregular,
            (_, true) => Reason::Precision,
            _ => Reason::Singular,
        };
        Undecided { enclosure, reason }
    }
}
