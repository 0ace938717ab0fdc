//! The part of an arc between two points, and how such parts join.
//!
//! **Theorem.** If two tubes hold the same root, their arcs are parts of one curve, since near that
//! root each arc is all the roots there are. If they also have the same parameter, the arcs agree
//! wherever both are defined: the set where they do is closed, open and not empty.
//!
//! A piece leaves its first point the way that point is travelled, and hands that direction on to
//! its last. So a chain of pieces never turns back, and the first point that it can meet again is
//! its start. It is a loop exactly if a piece ends at that very root.

use serde::{Deserialize, Serialize};

use super::{Point, Prover, Tube, estimate};
use crate::interval::{Interval, boxes};

/// Each tube reaches this share of its length past its points, so that neighbours overlap.
const MARGIN: f64 = 1.0 / 64.0;

/// The arc of `tube` from one of its roots to another.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Piece<I> {
    pub(super) tube: Tube<I>,
    pub(super) from: Point<I>,
    pub(super) to: Point<I>,
    /// Whether the parameter grows on the way.
    pub(super) rising: bool,
}

/// Whether a piece runs into a given root.
pub(super) enum Meeting<I> {
    Misses,
    /// It does, and this piece ends there.
    Reaches(Box<Piece<I>>),
    Unknown,
}

impl<I: Interval> Piece<I> {
    /// `None` unless both points are proved to be on the arc. `to` may be travelled either way.
    pub(crate) fn new(tube: Tube<I>, from: Point<I>, to: Point<I>) -> Option<Self> {
        let rising = from.rises(tube.parameter)?;
        let to = to.heading_like(&from, tube.parameter)?;
        (tube.holds(&from.enclosure) && tube.holds(&to.enclosure)).then_some(Self {
            tube,
            from,
            to,
            rising,
        })
    }

    pub(super) fn converted<J: Interval>(&self) -> Piece<J> {
        let (tube, from, to) = (self.tube.converted(), self.from.converted(), self.to.converted());
        Piece { tube, from, to, rising: self.rising }
    }

    pub(crate) fn parameter(&self) -> usize {
        self.tube.parameter
    }

    pub(crate) fn end(&self) -> &Point<I> {
        &self.to
    }

    /// Per variable, how far the arc may be from a line.
    pub(crate) fn offsets(&self) -> &[I] {
        &self.tube.offsets
    }

    /// The values of the parameter.
    pub(crate) fn range(&self) -> I {
        self.from.enclosure[self.tube.parameter].hull(&self.to.enclosure[self.tube.parameter])
    }

    /// A box that holds the piece, and the enclosures of both its points.
    pub(super) fn enclosure(&self) -> Vec<I> {
        let (range, parameter) = (self.range(), self.tube.parameter);
        let mut enclosure = self.tube.enclosure(&range);
        for (j, side) in enclosure.iter_mut().enumerate() {
            let ends = self.from.enclosure[j].hull(&self.to.enclosure[j]);
            // A variable that moves one way stays between its values at the ends.
            let is_monotone = j == parameter || !self.tube.chords[j].contains_zero();
            *side = if is_monotone { ends } else { side.hull(&ends) };
        }
        enclosure
    }

    /// The values of the parameter, and a few after the end.
    fn lookout(&self) -> I {
        let (range, end) = (self.range(), &self.to.enclosure[self.tube.parameter]);
        range.hull(&end.plus(&boxes::ball(1e-3 * range.width_f64())))
    }

    /// A box that holds the piece, and about what comes just after its end.
    pub(super) fn vicinity(&self) -> Vec<I> {
        let mut vicinity = self.tube.enclosure(&self.lookout());
        boxes::include(&mut vicinity, &self.from.enclosure);
        boxes::include(&mut vicinity, &self.to.enclosure);
        vicinity
    }

    /// Whether `to` is proved to come after `from`.
    pub(super) fn advances(&self) -> bool {
        self.is_ahead(&self.to.enclosure)
    }

    fn is_ahead(&self, x: &[I]) -> bool {
        let (from, to) = (&self.from.enclosure[self.tube.parameter], &x[self.tube.parameter]);
        if self.rising { from.hi() < to.lo() } else { to.hi() < from.lo() }
    }

    /// Whether `variable` grows all the way through the tube, if that is proved either way.
    pub(super) fn rises(&self, variable: usize) -> Option<bool> {
        super::sign_of(&self.tube.chords[variable])
            .map(|with_parameter| with_parameter == self.rising)
    }
}

/// `range`, and the margin on both sides.
pub(crate) fn with_margin<I: Interval>(range: &I) -> I {
    range.plus(&boxes::ball(MARGIN * range.width_f64()))
}

impl<I: Interval> Prover<'_, I> {
    /// Proves that one arc joins two points, and guesses how near that came to failing. The tube's
    /// range stays inside `limit`.
    pub(crate) fn join(
        &mut self,
        [from, to]: [&Point<I>; 2],
        (parameter, limit): (usize, &I),
    ) -> Option<(Piece<I>, f64)> {
        let range = from.enclosure[parameter].hull(&to.enclosure[parameter]);
        let (center, slope) = estimate::between([from, to], parameter);
        let line = Tube::line(parameter, with_margin(&range).intersect(limit), center, slope)?;
        let (tube, strain) = self.parallelotope(line, &[&from.enclosure, &to.enclosure])?;
        Some((Piece::new(tube, from.clone(), to.clone())?, strain))
    }

    /// The part of the arc of `piece` between two of its roots, in a tube of its own if one can be
    /// proved.
    pub(super) fn part(&mut self, piece: &Piece<I>, [from, to]: [&Point<I>; 2]) -> Piece<I> {
        match self.join([from, to], (piece.tube.parameter, &piece.tube.range)) {
            Some((part, _)) => part,
            None => Piece { from: from.clone(), to: to.clone(), ..piece.clone() },
        }
    }

    /// The root of the arc of `piece` near `guess`, with the value of `variable` that it has.
    pub(super) fn point_on(
        &mut self,
        piece: &Piece<I>,
        guess: Vec<I>,
        variable: usize,
    ) -> Option<Point<I>> {
        let point = self.point(guess, variable)?;
        // A tube around a straight arc can be thinner than the enclosure of a point. A new one that
        // holds both the point and `from` has the same arc.
        let (parameter, range) = (piece.tube.parameter, &piece.tube.range);
        let is_on_arc = piece.tube.holds(&point.enclosure)
            || self.join([&piece.from, &point], (parameter, range)).is_some();
        point.heading_like(&piece.from, parameter).filter(|_| is_on_arc)
    }

    /// The two halves of a piece.
    pub(super) fn halve(&mut self, piece: &Piece<I>) -> Option<[Piece<I>; 2]> {
        let parameter = piece.tube.parameter;
        let (guess, _) = estimate::between([&piece.from, &piece.to], parameter);
        let middle = self.point_on(piece, guess, parameter)?;
        let halves =
            [self.part(piece, [&piece.from, &middle]), self.part(piece, [&middle, &piece.to])];
        halves.iter().all(Piece::advances).then_some(halves)
    }

    /// Whether `piece` runs into `target`, or would just after its end.
    pub(super) fn meeting(&mut self, piece: &Piece<I>, target: &Point<I>) -> Meeting<I> {
        let parameter = piece.tube.parameter;
        if piece.tube.misses(&target.enclosure, &piece.lookout()) {
            return Meeting::Misses;
        }
        if !piece.is_ahead(&target.enclosure) {
            return Meeting::Unknown;
        }
        Piece::new(piece.tube.clone(), piece.from.clone(), target.clone())
            .or_else(|| Some(self.join([&piece.from, target], (parameter, &I::entire()))?.0))
            .map_or(Meeting::Unknown, |piece| Meeting::Reaches(Box::new(piece)))
    }
}
