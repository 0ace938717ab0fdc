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

use super::{Piece, Prover, guess};
use crate::function::SearchBox;
use crate::interval::{Interval, boxes};

/// The most halvings of one piece, in depth and in all.
pub(super) const DEPTH: u32 = 60;
pub(super) const HALVINGS: u32 = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Face {
    pub(crate) variable: usize,
    pub(crate) is_upper: bool,
}

impl Face {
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
pub(crate) struct Exit<I> {
    /// Holds the point where the arc leaves.
    pub(crate) enclosure: Vec<I>,
    /// After the end of the piece, the arc is outside up to this value of the parameter.
    pub(crate) outside_until: I,
}

/// The faces that an arc is not proved to be inside of, each with a box that holds the arc since it
/// last was.
pub(crate) type Doubts<I> = Vec<(Face, Vec<I>)>;

/// The search of one piece for an exit through one face.
struct Scan<'a, I> {
    face: Face,
    domain: &'a SearchBox<I>,
    /// Holds the arc since its last point that is proved inside.
    doubt: Option<Vec<I>>,
    halvings: u32,
}

impl<I: Interval> Prover<'_, I> {
    /// Cuts `piece` off where it is first proved to leave `domain`, if it does. `doubts` go
    /// from one piece to the next.
    pub(crate) fn cut_at_exit(
        &mut self,
        piece: &mut Piece<I>,
        domain: &SearchBox<I>,
        doubts: &mut Doubts<I>,
    ) -> Option<Exit<I>> {
        let (mut exit, mut enclosure, mut earlier) =
            (None, piece.enclosure(), std::mem::take(doubts));
        for variable in 0..enclosure.len() {
            for face in [false, true].map(|is_upper| Face { variable, is_upper }) {
                if face.admits(&enclosure, domain) {
                    continue;
                }
                let doubt =
                    earlier.extract_if(.., |(other, _)| *other == face).next().map(|(_, x)| x);
                let mut scan = Scan { face, domain, doubt, halvings: 0 };
                if let Some((end, found)) = self.scan(piece, &mut scan, 0) {
                    // The old tube stays, since it reaches past the exit.
                    (piece.to, exit) = (end, Some((face, found)));
                    enclosure = piece.enclosure();
                }
                doubts.extend(scan.doubt.map(|doubt| (face, doubt)));
            }
        }
        let (face, mut exit) = exit?;
        for (other, doubt) in doubts.iter().filter(|(other, _)| *other != face) {
            if !other.admits(&piece.to.enclosure, domain)
                && piece.to.rises(other.variable) == Some(other.is_upper)
            {
                let beyond = self.since_face(piece, *other, domain);
                boxes::include(&mut exit.enclosure, beyond.as_ref().unwrap_or(doubt));
            }
        }
        Some(exit)
    }

    /// Holds the end of `piece` from where it meets `face`, through which it moves outward, if it does.
    fn since_face(
        &mut self,
        piece: &Piece<I>,
        face: Face,
        domain: &SearchBox<I>,
    ) -> Option<Vec<I>> {
        let mut last = piece.clone();
        for _ in 0..DEPTH {
            if last.rises(face.variable).is_none() {
                [_, last] = self.halve(&last)?;
                continue;
            }
            let (end, tube) = (&last.to.enclosure, &last.tube);
            let overshoot = face.overshoot(end, domain).upper().hull(&I::zero());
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
    fn bulges(&mut self, piece: &Piece<I>, face: Face, domain: &SearchBox<I>) -> bool {
        let overshoot = |piece: &Piece<I>| face.overshoot(&piece.enclosure(), domain).to_f64s().1;
        let mut piece = piece.clone();
        for _ in 0..DEPTH {
            let end = &piece.to.enclosure[face.variable];
            let noise = 16.0 * (end.width_f64() + self.resolution(face.variable, end));
            let halves = (overshoot(&piece) > noise).then(|| self.halve(&piece));
            let Some([first, second]) = halves.flatten() else { break };
            if face.excludes(&first.to.enclosure, domain) {
                return true;
            }
            piece = if overshoot(&first) >= overshoot(&second) { first } else { second };
        }
        false
    }

    /// `piece` in a tube of its own size, if one can be proved.
    pub(crate) fn tightened(&mut self, piece: &Piece<I>) -> Piece<I> {
        self.part(piece, [&piece.from, &piece.to])
    }

    fn scan(
        &mut self,
        piece: &Piece<I>,
        scan: &mut Scan<I>,
        depth: u32,
    ) -> Option<(super::Point<I>, Exit<I>)> {
        let (face, domain, enclosure) = (scan.face, scan.domain, piece.enclosure());
        let ends_outside = face.excludes(&piece.to.enclosure, domain);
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
        let is_on_face = |x: &[I]| !face.admits(x, domain) && !face.excludes(x, domain);
        let hugs_face =
            depth >= 2 && is_on_face(&piece.from.enclosure) && is_on_face(&piece.to.enclosure);
        let may_leave =
            !face.admits(&enclosure, domain) && (ends_outside || moves_outward.is_none());
        if may_leave
            && (!hugs_face || self.bulges(piece, face, domain))
            && depth < DEPTH
            && scan.halvings < HALVINGS
            && let Some(halves) = self.halve(piece)
        {
            scan.halvings += 1;
            return halves.iter().find_map(|half| self.scan(half, scan, depth + 1));
        }
        if face.admits(&piece.to.enclosure, domain) {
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
    fn crossing(&mut self, piece: &Piece<I>, scan: &Scan<I>) -> Option<super::Point<I>> {
        let (variable, bound) = (scan.face.variable, scan.face.bound(scan.domain));
        let (center, slope) = guess::between([&piece.from, &piece.to], piece.tube.parameter);
        let shift = bound.minus(&center[variable]).over(&slope[variable]);
        let mut guess: Vec<I> =
            center.iter().zip(&slope).map(|(c, v)| c.plus(&v.times(&shift)).mid()).collect();
        guess[variable] = bound;
        let crossing =
            (!guess.iter().any(I::is_empty)).then(|| self.point_on(piece, guess, variable))??;
        crossing.enclosure[piece.tube.parameter].is_subset(&piece.tube.range).then_some(crossing)
    }
}
