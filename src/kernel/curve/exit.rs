//! Where an arc leaves the search box.
//!
//! **Theorem.** An arc leaves through a face only if one of its points is proved to be beyond it.
//! If the face's variable moves outward all through a tube, the arc meets the face at most once
//! there, at the root with that variable at its bound, and stays outside to the end of the tube.
//! Otherwise it meets the face somewhere after its last point that is proved inside, by the
//! intermediate value theorem.
//!
//! Near a corner it may meet another face first, by the width of its enclosures. The exit's box then
//! reaches back to that face along the chords.
//!
//! An arc that is never proved to be beyond a face goes on, so one that touches the face is whole.

use serde::{Deserialize, Serialize};

use super::{Piece, Point, Prover, estimate, saved};
use crate::function::SearchBox;
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};

/// The most halvings of one piece, in depth and in all.
pub(super) const DEPTH: u32 = 60;
pub(super) const HALVINGS: u32 = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Wall {
    #[serde(deserialize_with = "saved::place")]
    variable: usize,
    is_upper: bool,
}

impl Wall {
    fn is_within<I: Interval>(self, x: &I, side: &I) -> bool {
        !side.is_empty() && if self.is_upper { x.hi() <= side.hi() } else { side.lo() <= x.lo() }
    }

    /// Whether all of `x` is proved to be on the inner side of the face.
    fn admits<I: Interval>(self, x: &[I], domain: &SearchBox<I>) -> bool {
        self.is_within(&x[self.variable], &domain.inner[self.variable])
    }

    /// Whether all of `x` is proved to be beyond the face.
    fn excludes<I: Interval>(self, x: &[I], domain: &SearchBox<I>) -> bool {
        let (x, side) = (&x[self.variable], &domain.outer[self.variable]);
        if self.is_upper { side.hi() < x.lo() } else { x.hi() < side.lo() }
    }

    /// Encloses how far the points of `x` are beyond the face, which is negative inside.
    fn overshoot<I: Interval>(self, x: &[I], domain: &SearchBox<I>) -> I {
        let distance = x[self.variable].minus(&self.bound(domain));
        if self.is_upper { distance } else { distance.negated() }
    }

    /// Encloses the face's bound.
    fn bound<I: Interval>(self, domain: &SearchBox<I>) -> I {
        let (outer, inner) = (&domain.outer[self.variable], &domain.inner[self.variable]);
        match (inner.is_empty(), self.is_upper) {
            (true, _) => outer.clone(),
            (_, true) => outer.upper().hull(&inner.upper()),
            _ => outer.lower().hull(&inner.lower()),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Exit<I> {
    /// Holds the point where the arc leaves.
    pub(super) enclosure: Vec<I>,
    /// After the end of the piece, the arc is outside up to this value of the parameter.
    pub(super) outside_until: I,
}

/// A face that an arc is not proved to be inside of.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Doubt<I> {
    face: Wall,
    /// Holds the arc since it last was.
    #[serde(with = "saved::sides")]
    enclosure: Vec<I>,
}

impl<I: Interval> Doubt<I> {
    pub(super) fn converted<J: Interval>(&self) -> Doubt<J> {
        Doubt { face: self.face, enclosure: outward_box(&self.enclosure) }
    }
}

/// The search of one piece for an exit through one face.
struct Scan<I> {
    face: Wall,
    /// Holds the arc since its last point that is proved inside.
    doubt: Option<Vec<I>>,
    halvings: u32,
}

impl<I: Interval> Prover<'_, I> {
    /// Cuts `piece` off where it is first proved to leave the search box, if it does. `doubts`
    /// go from one piece to the next.
    pub(super) fn cut_at_exit(
        &mut self,
        piece: &mut Piece<I>,
        doubts: &mut Vec<Doubt<I>>,
    ) -> Option<Exit<I>> {
        let (mut exit, mut enclosure, mut earlier) =
            (None, piece.enclosure(), std::mem::take(doubts));
        for variable in 0..enclosure.len() {
            for face in [false, true].map(|is_upper| Wall { variable, is_upper }) {
                if face.admits(&enclosure, &self.domain) {
                    continue;
                }
                let doubt =
                    earlier.extract_if(.., |it| it.face == face).next().map(|it| it.enclosure);
                let mut scan = Scan { face, doubt, halvings: 0 };
                if let Some((end, found)) = self.scan(piece, &mut scan, 0) {
                    // The old tube stays, since it reaches past the exit.
                    (piece.to, exit) = (end, Some((face, found)));
                    enclosure = piece.enclosure();
                }
                doubts.extend(scan.doubt.map(|enclosure| Doubt { face, enclosure }));
            }
        }
        let (face, mut exit) = exit?;
        for Doubt { face: other, enclosure: doubt } in doubts.iter().filter(|it| it.face != face) {
            if !other.admits(&piece.to.enclosure, &self.domain)
                && piece.to.rises(other.variable) == Some(other.is_upper)
            {
                let beyond = self.since_face(piece, *other);
                boxes::include(&mut exit.enclosure, beyond.as_ref().unwrap_or(doubt));
            }
        }
        Some(exit)
    }

    /// Holds the end of `piece` from where it meets `face`, through which it moves outward, if it does.
    fn since_face(&mut self, piece: &Piece<I>, face: Wall) -> Option<Vec<I>> {
        let mut last = piece.clone();
        for _ in 0..DEPTH {
            if last.rises(face.variable).is_none() {
                [_, last] = self.halve(&last)?;
                continue;
            }
            let (end, tube) = (&last.to.enclosure, &last.tube);
            let overshoot = face.overshoot(end, &self.domain).upper().hull(&I::zero());
            let inward = if face.is_upper { overshoot.negated() } else { overshoot };
            let back = inward.over(&tube.chords[face.variable]);
            let side = |(x, chord): (&I, &I)| x.plus(&chord.times(&back));
            let stretch: Vec<I> = end.iter().zip(&tube.chords).map(side).collect();
            return stretch[tube.parameter].is_subset(&tube.range).then_some(stretch);
        }
        None
    }

    /// Looks for a point beyond the face between two that are on it, always in the half that may
    /// stick out furthest. To halve all of an arc that lies in the face would never end.
    fn bulges(&mut self, piece: &Piece<I>, face: Wall) -> bool {
        let domain = self.domain.clone();
        let overshoot = |piece: &Piece<I>| face.overshoot(&piece.enclosure(), &domain).to_f64s().1;
        let mut piece = piece.clone();
        for _ in 0..DEPTH {
            let end = &piece.to.enclosure[face.variable];
            let noise = 16.0 * (end.width_f64() + self.resolution(face.variable, end));
            let halves = (overshoot(&piece) > noise).then(|| self.halve(&piece));
            let Some([first, second]) = halves.flatten() else { break };
            if face.excludes(&first.to.enclosure, &self.domain) {
                return true;
            }
            piece = if overshoot(&first) >= overshoot(&second) { first } else { second };
        }
        false
    }

    fn scan(
        &mut self,
        piece: &Piece<I>,
        scan: &mut Scan<I>,
        depth: u32,
    ) -> Option<(Point<I>, Exit<I>)> {
        let (face, enclosure) = (scan.face, piece.enclosure());
        let ends_outside = face.excludes(&piece.to.enclosure, &self.domain);
        let moves_outward = piece.rises(face.variable).map(|rises| rises == face.is_upper);
        if ends_outside
            && moves_outward == Some(true)
            && let Some(crossing) = self.crossing(piece, scan)
        {
            let range = &piece.tube.range;
            let outside_until = if piece.rising { range.upper() } else { range.lower() };
            let enclosure = crossing.enclosure.clone();
            return Some((crossing, Exit { enclosure, outside_until }));
        }
        let is_on_face = |x: &[I]| !face.admits(x, &self.domain) && !face.excludes(x, &self.domain);
        let hugs_face =
            depth >= 2 && is_on_face(&piece.from.enclosure) && is_on_face(&piece.to.enclosure);
        let may_leave =
            !face.admits(&enclosure, &self.domain) && (ends_outside || moves_outward.is_none());
        if may_leave
            && (!hugs_face || self.bulges(piece, face))
            && depth < DEPTH
            && scan.halvings < HALVINGS
            && let Some(halves) = self.halve(piece)
        {
            scan.halvings += 1;
            return halves.iter().find_map(|half| self.scan(half, scan, depth + 1));
        }
        if face.admits(&piece.to.enclosure, &self.domain) {
            scan.doubt = None;
            return None;
        }
        let doubt = scan.doubt.get_or_insert_with(|| enclosure.clone());
        boxes::include(doubt, &enclosure);
        ends_outside.then(|| {
            let exit = Exit {
                enclosure: doubt.clone(),
                outside_until: piece.to.enclosure[piece.tube.parameter].clone(),
            };
            (piece.to.clone(), exit)
        })
    }

    /// The root on the face, of a piece that moves outward through it.
    fn crossing(&mut self, piece: &Piece<I>, scan: &Scan<I>) -> Option<Point<I>> {
        let (variable, bound) = (scan.face.variable, scan.face.bound(&self.domain));
        let (center, slope) = estimate::between([&piece.from, &piece.to], piece.tube.parameter);
        let shift = bound.minus(&center[variable]).over(&slope[variable]);
        let mut guess = estimate::shifted(&center, &slope, &shift);
        guess[variable] = bound;
        let crossing =
            (!guess.iter().any(I::is_empty)).then(|| self.point_on(piece, guess, variable))??;
        crossing.enclosure[piece.tube.parameter].is_subset(&piece.tube.range).then_some(crossing)
    }
}
