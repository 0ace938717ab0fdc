//! One step after another, until the curve leaves the box, meets a known point or cannot be followed.

use std::collections::VecDeque;
use std::sync::Arc;

use super::chain::{Chain, Tip};
use super::course::Course;
use super::stepper::{self, Start, Stepper, Stride};
use crate::function::local::Local;
use crate::interval::{Interval, boxes};
use crate::kernel::arc::{Doubts, Exit, Meeting, Piece, Point, Prover, Turn, epsilon};
use crate::kernel::linear::BoxTree;
use crate::run::{Limits, Reason, Stop, Undecided};

/// A walk that takes this many steps in a row, each across less than this share of the picture, is
/// nearing a place where branches touch. It would take for ever to get there.
const CRAWL: (u32, f64) = (4000, 1e-6);
/// The most halvings that a walk can save up for settling folds, and what each step earns. Toward a
/// singular point, every step would take thousands.
const ALLOWANCE: (u32, u32) = (16_000, 32);

/// A proved step.
#[derive(Clone, Debug)]
pub(super) struct Link<I> {
    pub(super) enclosure: Vec<I>,
    /// Encloses the root at which the step ended.
    pub(super) point: Vec<I>,
    pub(super) turns: Vec<Turn<I>>,
    pub(super) precision: u32,
    /// Kept for a survey only. At an exit it reaches a little outside the box.
    pub(super) piece: Option<Arc<Piece<I>>>,
    /// Whether the piece runs against the order of its chain.
    pub(super) is_reversed: bool,
    /// Whether the survey's atlas has the piece, and all the sleeves that it will get.
    pub(super) is_entered: bool,
}

impl<I: Interval> Link<I> {
    pub(super) fn new(enclosure: Vec<I>, point: Vec<I>, turns: Vec<Turn<I>>) -> Self {
        Self {
            enclosure,
            point,
            turns,
            precision: I::PRECISION,
            piece: None,
            is_reversed: false,
            is_entered: false,
        }
    }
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
    pub(super) step: Option<Link<I>>,
    pub(super) halt: Option<Halt<I>>,
}

/// A prover with its course and its limits, which serves one walk after another.
pub(super) struct Walker<'f, I: Interval> {
    pub(super) prover: Prover<'f, I>,
    pub(super) course: Course<I>,
    pub(super) limits: Limits,
    /// The steps that were tried, which the limits count as boxes.
    pub(super) tries: u64,
    pub(super) keeps_pieces: bool,
    /// The points at which walks have left the box, and an index of them.
    exits: (Vec<Vec<I>>, BoxTree),
}

/// The state of one walk.
pub(super) struct Walk<I: Interval> {
    pub(super) at: Point<I>,
    stride: Stride,
    stepper: Box<dyn Stepper<I>>,
    /// The last few points, the oldest first.
    trail: VecDeque<Vec<I>>,
    crawled: u32,
    allowance: u32,
    doubts: Doubts<I>,
}

impl<I: Interval> Walk<I> {
    pub(super) fn into_tip(self, halt: Option<Halt<I>>) -> Tip<I> {
        Tip { point: self.at, halt, stride: Some(self.stride), doubts: self.doubts }
    }
}

impl<'f, I: Interval> Walker<'f, I> {
    pub(super) fn new(function: Box<dyn Local<I> + 'f>, course: Course<I>, limits: Limits) -> Self {
        let prover = Prover::new(function, &course.domain.outer);
        Self { prover, course, limits, tries: 0, keeps_pieces: false, exits: Default::default() }
    }

    pub(super) fn begin(&self, tip: &Tip<I>) -> Walk<I> {
        let (at, doubts) = (tip.point.clone(), tip.doubts.clone());
        let start = Start::new(&at, &self.course);
        let stride = tip
            .stride
            .filter(|stride| start.tangent[stride.parameter] != 0.0)
            .unwrap_or_else(|| start.stride());
        let stepper = stepper::new(self.course.stepping, at.enclosure.len());
        Walk {
            at,
            stride,
            stepper,
            trail: VecDeque::new(),
            crawled: 0,
            allowance: ALLOWANCE.0,
            doubts,
        }
    }

    /// Takes a step that passes none of `targets`.
    pub(super) fn advance(&mut self, walk: &mut Walk<I>, targets: &[&Point<I>]) -> Advance<I> {
        let (piece, met, exit) = loop {
            let (mut piece, met) = match self.next_piece(walk, targets) {
                Ok(found) => found,
                Err(halt) => return Advance { step: None, halt: Some(halt) },
            };
            let mut doubts = walk.doubts.clone();
            let exit = self.prover.cut_at_exit(&mut piece, &self.course.domain, &mut doubts);
            if exit.is_some() || !self.passes_an_exit(&piece, walk.trail.is_empty()) {
                walk.doubts = doubts;
                break (piece, met, exit);
            }
            let length = 0.25 * piece.range().width_f64();
            walk.stride = Stride { parameter: piece.tube.parameter, length };
            walk.stepper = stepper::new(self.course.stepping, walk.at.enclosure.len());
        };
        if exit.is_some() {
            self.note_exit(&piece.to);
        }
        let tight = exit.as_ref().map(|_| self.prover.tightened(&piece));
        let tight = tight.as_ref().unwrap_or(&piece);
        walk.allowance = (walk.allowance + ALLOWANCE.1).min(ALLOWANCE.0);
        let turns = self.prover.turns(tight, &mut walk.allowance);
        let mut link = Link::new(tight.enclosure(), piece.to.enclosure.clone(), turns);
        let scales = self.course.scales(&link.point);
        // Steps that are short because the user asked for it are no sign of trouble.
        let tiny = |scale: f64| (CRAWL.1 * scale).min(0.1 * self.course.max_step);
        let is_tiny =
            link.enclosure.iter().zip(scales).all(|(x, scale)| x.width_f64() < tiny(scale));
        walk.crawled = if is_tiny { walk.crawled + 1 } else { 0 };
        let left = std::mem::replace(&mut walk.at, piece.to.clone());
        if walk.trail.len() == 6 {
            walk.trail.pop_front();
        }
        walk.trail.push_back(left.enclosure);
        if self.keeps_pieces {
            let longer = exit.as_ref().and_then(|exit| self.prover.past_exit(&piece, exit));
            link.piece = Some(Arc::new(longer.unwrap_or(piece)));
        }
        Advance { step: Some(link), halt: exit.map(Halt::Exit).or(met.map(Halt::Met)) }
    }

    /// Notes where a chain from another walker leaves the box.
    pub(super) fn note_exits(&mut self, chain: &Chain<I>) {
        let exits = chain.tips.iter().filter(|tip| matches!(tip.halt, Some(Halt::Exit(_))));
        exits.for_each(|tip| self.note_exit(&tip.point));
    }

    fn note_exit(&mut self, point: &Point<I>) {
        self.exits.1.push(&point.enclosure);
        self.exits.0.push(point.enclosure.clone());
    }

    /// A curve that passes a face by about the rounding errors may be proved to leave from one side
    /// and not from the other. A walk must not come in where another left, so its steps shrink before it.
    fn passes_an_exit(&self, piece: &Piece<I>, is_first: bool) -> bool {
        let (enclosure, range) = (piece.enclosure(), piece.range());
        let is_on_piece = |number: usize| {
            let exit = &self.exits.0[number];
            // A walk that starts on a face, away from the end that it has there, passes nothing.
            let is_behind = boxes::overlap(exit, &piece.from.enclosure) && is_first;
            !is_behind && !piece.tube.misses(exit, &range)
        };
        self.exits.1.any(&enclosure, is_on_piece)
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
        let reason = reason_in(&mut self.prover, &enclosure, noise > 1e3 * epsilon::<I>());
        Undecided { enclosure, reason }
    }
}

/// Why `x` could not be decided, most likely.
pub(super) fn reason_in<I: Interval>(prover: &mut Prover<I>, x: &[I], is_noisy: bool) -> Reason {
    let Prover { function, matrix, .. } = prover;
    if x.iter().any(|side| side.mag_f64() > 1e100) {
        Reason::Overflow
    } else if !(function.jacobian(x, matrix)
        && matrix.rows().flatten().all(|(_, x)| x.is_bounded()))
    {
        Reason::Irregular
    } else if is_noisy {
        Reason::Precision
    } else {
        Reason::Singular
    }
}
