//! The part of an arc between two points, and how such parts join.
//!
//! **Theorem.** If two tubes hold the same root, their arcs are parts of one curve, since near that
//! root each arc is all the roots there are. If they also have the same parameter, the arcs agree
//! wherever both are defined: the set where they do is closed, open and not empty.
//!
//! A piece leaves its first point the way that point is travelled, and hands that direction on to
//! its last. So a chain of pieces never turns back, and the first point that it can meet again is
//! its start. It is a loop exactly if a piece ends at that very root.

use super::{Point, Prover, Tube, guess};
use crate::interval::Interval;
use crate::interval::convert::{inward, outward_box};

/// Each tube reaches this share of its length past its points, so that neighbours overlap.
const MARGIN: f64 = 1.0 / 64.0;

/// The arc of `tube` from one of its roots to another.
#[derive(Clone, Debug)]
pub(crate) struct Piece<I> {
    pub(crate) tube: Tube<I>,
    pub(crate) from: Point<I>,
    pub(crate) to: Point<I>,
    /// Whether the parameter grows on the way.
    pub(crate) rising: bool,
}

/// Whether a piece runs into a given root.
pub(crate) enum Meeting<I> {
    Misses,
    /// It does, and this piece ends there.
    Reaches(Box<Piece<I>>),
    Unknown,
}

impl<I: Interval> Piece<I> {
    /// `None` unless both points are proved to be on the arc. `to` may be travelled either way.
    pub(crate) fn new(tube: Tube<I>, from: Point<I>, to: Point<I>) -> Option<Self> {
        let rising = from.rises(tube.parameter)?;
        let to = to.heading(tube.parameter, rising)?;
        (tube.holds(&from.enclosure) && tube.holds(&to.enclosure)).then_some(Self {
            tube,
            from,
            to,
            rising,
        })
    }

    /// In another number type. The tube still encloses its arc, but no longer holds any box.
    pub(crate) fn converted<J: Interval>(&self) -> Piece<J> {
        let Tube { parameter, range, center, slope, offsets, chords, .. } = &self.tube;
        let [center, slope, offsets, chords] =
            [center, slope, offsets, chords].map(|x| outward_box(x));
        let (range, unique, bend) = (inward(range), vec![J::empty(); center.len()], J::entire());
        let tube =
            Tube { parameter: *parameter, range, center, slope, unique, offsets, chords, bend };
        Piece { tube, from: self.from.converted(), to: self.to.converted(), rising: self.rising }
    }

    /// The values of the parameter.
    pub(crate) fn range(&self) -> I {
        self.from.enclosure[self.tube.parameter].hull(&self.to.enclosure[self.tube.parameter])
    }

    /// A box that holds the piece, and the enclosures of both its points.
    pub(crate) fn enclosure(&self) -> Vec<I> {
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

    /// Whether `to` is proved to come after `from`.
    pub(crate) fn advances(&self) -> bool {
        self.is_ahead(&self.to.enclosure)
    }

    fn is_ahead(&self, x: &[I]) -> bool {
        let (from, to) = (&self.from.enclosure[self.tube.parameter], &x[self.tube.parameter]);
        if self.rising { from.hi() < to.lo() } else { to.hi() < from.lo() }
    }

    /// Whether `variable` grows all the way through the tube, if that is proved either way.
    pub(crate) fn rises(&self, variable: usize) -> Option<bool> {
        super::sign_of(&self.tube.chords[variable])
            .map(|with_parameter| with_parameter == self.rising)
    }
}

/// `range`, and the margin on both sides.
pub(crate) fn with_margin<I: Interval>(range: &I) -> I {
    range.plus(&crate::interval::boxes::ball(MARGIN * range.width_f64()))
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
        let (center, slope) = guess::between([from, to], parameter);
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
        point.heading(parameter, piece.rising).filter(|_| is_on_arc)
    }

    /// The two halves of a piece.
    pub(crate) fn halve(&mut self, piece: &Piece<I>) -> Option<[Piece<I>; 2]> {
        let parameter = piece.tube.parameter;
        let (guess, _) = guess::between([&piece.from, &piece.to], parameter);
        let middle = self.point_on(piece, guess, parameter)?;
        let halves =
            [self.part(piece, [&piece.from, &middle]), self.part(piece, [&middle, &piece.to])];
        halves.iter().all(Piece::advances).then_some(halves)
    }

    /// Whether `piece` runs into `target`, or would just after its end.
    pub(crate) fn meeting(&mut self, piece: &Piece<I>, target: &Point<I>) -> Meeting<I> {
        let (parameter, range) = (piece.tube.parameter, piece.range());
        let beyond = piece.to.enclosure[parameter]
            .plus(&crate::interval::boxes::ball(1e-3 * range.width_f64()));
        if piece.tube.misses(&target.enclosure, &range.hull(&beyond)) {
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
