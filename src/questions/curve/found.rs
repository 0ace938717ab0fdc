//! What is known about a curve once it has been followed.

use super::chain::Chain;
use super::walk::{Halt, Link};
use crate::function::{Arithmetic, SearchBox};
use crate::interval::{F64, Interval, boxes};
use crate::kernel::arc::Point;
use crate::run::{Stats, Status, Stop, Undecided};

/// One step along a curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Step<I = F64> {
    enclosure: Vec<I>,
    point: Vec<I>,
    precision: u32,
}

impl<I: Interval> Step<I> {
    pub(super) fn new(link: Link<I>, domain: &SearchBox<I>) -> Self {
        let mut enclosure = clipped(link.enclosure, domain);
        boxes::include(&mut enclosure, &link.point);
        Self { enclosure, point: link.point, precision: link.precision }
    }

    /// A box that holds this piece of the curve, as far as it is in the search box. Other curves
    /// may pass through it too.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// A tight box around one point of the curve, at an end of this step.
    pub fn point(&self) -> &[I] {
        &self.point
    }

    /// The bits with which it was proved.
    pub fn precision(&self) -> u32 {
        self.precision
    }
}

/// The part of `x` in the search box, if there is one.
pub(super) fn clipped<I: Interval>(mut x: Vec<I>, domain: &SearchBox<I>) -> Vec<I> {
    if boxes::overlap(&x, &domain.outer) {
        boxes::narrow(&mut x, &domain.outer);
    }
    x
}

/// Why a curve ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndReason {
    /// It is proved to leave the search box.
    Boundary,
    /// It runs into an undecided box.
    Undecided,
    /// A limit was reached.
    Stopped,
}

/// An end of an open curve.
#[derive(Clone, Debug, PartialEq)]
pub struct End<I = F64> {
    pub(super) enclosure: Vec<I>,
    pub(super) reason: EndReason,
    pub(super) undecided: Option<usize>,
}

impl<I: Interval> End<I> {
    pub(super) fn new(
        point: &Point<I>,
        halt: Option<&Halt<I>>,
        domain: &SearchBox<I>,
        undecided: &[Undecided<I>],
    ) -> Self {
        let holds = |part: &Undecided<I>| boxes::is_subset(&point.enclosure, &part.enclosure);
        let (enclosure, reason, undecided) = match halt {
            Some(Halt::Exit(exit)) => {
                (clipped(exit.enclosure.clone(), domain), EndReason::Boundary, None)
            }
            Some(Halt::Stuck(_)) => {
                (point.enclosure.clone(), EndReason::Undecided, undecided.iter().position(holds))
            }
            _ => (point.enclosure.clone(), EndReason::Stopped, None),
        };
        Self { enclosure, reason, undecided }
    }

    /// A box around the point where the curve leaves, or else around the last one that was proved.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Why the curve ends here.
    pub fn reason(&self) -> EndReason {
        self.reason
    }

    /// Which of the result's undecided boxes the curve runs into, counted from 0.
    pub fn undecided(&self) -> Option<usize> {
        self.undecided
    }
}

/// One connected curve without a branch.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve<I = F64> {
    pub(super) steps: Vec<Step<I>>,
    pub(super) ends: Vec<End<I>>,
    pub(super) folds: Vec<Vec<I>>,
    pub(super) possible_folds: Vec<Vec<I>>,
}

impl<I> Curve<I> {
    /// In order. Together they hold all of the curve.
    pub fn steps(&self) -> &[Step<I>] {
        &self.steps
    }

    /// Whether it is proved to be a loop.
    pub fn is_closed(&self) -> bool {
        self.ends.is_empty()
    }

    /// The ends at the first and at the last step; none for a loop.
    pub fn ends(&self) -> &[End<I>] {
        &self.ends
    }

    /// In order, boxes that each hold exactly one turning point of the last variable.
    pub fn folds(&self) -> &[Vec<I>] {
        &self.folds
    }

    /// Boxes that hold every other turning point, if there is any.
    pub fn possible_folds(&self) -> &[Vec<I>] {
        &self.possible_folds
    }
}

/// The answer of [`Solver::trace`](crate::Solver::trace).
#[derive(Clone, Debug)]
pub struct Trace<I = F64> {
    pub(super) curve: Curve<I>,
    pub(super) undecided: Vec<Undecided<I>>,
    pub(super) stop: Option<Stop>,
    pub(super) stats: Stats,
    /// What a higher precision needs to go on.
    pub(super) chain: Chain<I>,
    pub(super) arithmetic: Arithmetic<I>,
}

impl<I> Trace<I> {
    /// The curve, as far as it was followed.
    pub fn curve(&self) -> &Curve<I> {
        &self.curve
    }

    /// The small boxes in which it could not be followed further.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.undecided
    }

    /// Complete if the curve is a loop, or leaves the box at both ends.
    pub fn status(&self) -> Status {
        Status::new(self.stop.is_some(), !self.undecided.is_empty())
    }

    /// Why it ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done. Each step that was tried counts as a box.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}
