//! Where an arc leaves the search box, or an inequality.
//!
//! **Theorem.** An arc leaves through a [wall](super::wall) only if one of its points is proved to be beyond
//! it. If it moves outward all through a tube, it meets the wall at most once there, and stays outside to
//! the end of the tube. For a face that is at the root with its variable at the bound, and for an
//! inequality where an interval Newton step along the arc puts it. Otherwise it meets the wall somewhere
//! after its last point that is proved inside.
//!
//! Where two walls meet it may pass the other first, by the width of its enclosures. The exit's box then
//! reaches back to that wall along the chords.
//!
//! An arc that is never proved to be beyond a wall goes on, so one that touches the wall is whole.

use serde::{Deserialize, Serialize};

use super::wall::{Face, Wall};
use super::{Corner, Piece, Point, Prover, estimate, saved, sign_of};
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};

/// The most halvings of one piece, in depth and in all.
pub(super) const DEPTH: u32 = 60;
pub(super) const HALVINGS: u32 = 4000;

/// An arm runs along an edge if it nears it at no more than this share of its speed.
const ALONG: f64 = 1e-3;

/// The most steps of Newton's method toward the edge of an inequality.
const ROUNDS: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Exit<I> {
    /// Holds the point where the arc leaves.
    pub(super) enclosure: Vec<I>,
    /// After the end of the piece, the arc is outside up to this value of the parameter.
    pub(super) outside_until: I,
}

/// A piece that a shorter one must replace.
pub(super) struct Refused;

/// A wall that an arc is not proved to be inside of.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Doubt<I> {
    #[serde(rename = "face")]
    wall: Wall,
    /// Holds the arc since it last was.
    #[serde(with = "saved::sides")]
    enclosure: Vec<I>,
}

impl<I: Interval> Doubt<I> {
    pub(super) fn converted<J: Interval>(&self) -> Doubt<J> {
        Doubt { wall: self.wall, enclosure: outward_box(&self.enclosure) }
    }
}

fn take_doubt<I>(doubts: &mut Vec<Doubt<I>>, wall: Wall) -> Option<Vec<I>> {
    doubts.extract_if(.., |it| it.wall == wall).next().map(|it| it.enclosure)
}

/// The search of one piece for an exit through one wall.
struct Scan<I> {
    wall: Wall,
    /// Holds the arc since its last point that is proved inside.
    doubt: Option<Vec<I>>,
    halvings: u32,
}

impl<I: Interval> Prover<'_, I> {
    /// Cuts `piece` off where it is first proved to leave, if it does. `doubts` go from one piece to
    /// the next. It is refused if it is too long to be searched, or ends in an edge that is no part of
    /// the solutions.
    pub(super) fn cut_at_exit(
        &mut self,
        piece: &mut Piece<I>,
        doubts: &mut Vec<Doubt<I>>,
    ) -> Result<Option<Exit<I>>, Refused> {
        let (mut exit, mut enclosure, mut earlier) =
            (None, piece.enclosure(), std::mem::take(doubts));
        for wall in self.walls() {
            if self.admits_piece(wall, piece, &enclosure) {
                continue;
            }
            let mut scan = Scan { wall, doubt: take_doubt(&mut earlier, wall), halvings: 0 };
            if let Some((end, found)) = self.scan(piece, &mut scan, 0) {
                // The old tube stays, since it reaches past the exit.
                (piece.to, exit) = (end, Some((wall, found)));
                enclosure = piece.enclosure();
            }
            if scan.halvings >= HALVINGS {
                return Err(Refused);
            }
            doubts.extend(scan.doubt.map(|enclosure| Doubt { wall, enclosure }));
        }
        let Some((wall, mut exit)) = exit else {
            return if self.runs_in_strict_edge(&piece.to) { Err(Refused) } else { Ok(None) };
        };
        for Doubt { wall: other, enclosure: doubt } in doubts.iter().filter(|it| it.wall != wall) {
            if !self.admits(*other, &piece.to.enclosure)
                && self.heads_out(*other, &piece.to) == Some(true)
            {
                let beyond = self.since_wall(piece, *other);
                boxes::include(&mut exit.enclosure, beyond.as_ref().unwrap_or(doubt));
            }
        }
        Ok(Some(exit))
    }

    /// Whether the ends and the apex of a corner tell where it is against every inequality: on each arm,
    /// one that may fail moves one way, or hardly at all.
    pub(super) fn hides_no_gap(&mut self, enclosure: &[I], chords: &[Vec<I>; 2]) -> bool {
        self.edge_walls().all(|wall| {
            self.admits(wall, enclosure)
                || chords.iter().all(|chords| {
                    let speed = chords.iter().map(I::mag_f64).fold(0.0, f64::max);
                    let across =
                        self.rate(wall, enclosure, &vec![boxes::ball(speed); chords.len()]);
                    let rate = self.rate(wall, enclosure, chords);
                    !rate.contains_zero()
                        || (across.is_bounded() && rate.mag_f64() <= ALONG * across.mag_f64())
                })
        })
    }

    /// A box around the point where the curve leaves, if the end of `corner` is proved to be outside.
    pub(super) fn exit_at(
        &mut self,
        corner: &Corner<I>,
        doubts: &mut Vec<Doubt<I>>,
    ) -> Option<Vec<I>> {
        let (mut exit, mut earlier) = (None::<Vec<I>>, std::mem::take(doubts));
        for wall in self.walls() {
            if self.admits(wall, &corner.to.enclosure) {
                continue;
            }
            let mut enclosure = corner.enclosure.clone();
            take_doubt(&mut earlier, wall).inspect(|doubt| boxes::include(&mut enclosure, doubt));
            if self.excludes(wall, &corner.to.enclosure) {
                let crossing = self.near_apex(corner, wall).unwrap_or_else(|| enclosure.clone());
                boxes::include(exit.get_or_insert_with(|| crossing.clone()), &crossing);
            }
            doubts.push(Doubt { wall, enclosure });
        }
        exit
    }

    /// Holds the place where a corner that ends beyond `wall` meets it, if each arm that may do so is
    /// monotone there.
    fn near_apex(&mut self, corner: &Corner<I>, wall: Wall) -> Option<Vec<I>> {
        let (mut place, overshoot) = (corner.apex.clone(), self.overshoot(wall, &corner.apex));
        // If the kink is beyond the wall, the arm before it has met that.
        let back = overshoot.intersect(&I::nonnegative()).hull(&I::zero());
        let forth = overshoot.intersect(&-I::nonnegative()).hull(&I::zero());
        let first = usize::from(back.is_zero());
        for (chords, overshoot) in corner.chords.iter().zip([back, forth]).skip(first) {
            let rate = Some(self.rate(wall, &corner.enclosure, chords)).filter(I::is_positive)?;
            let side = |(x, chord): (&I, &I)| x.minus(&chord.times(&overshoot.over(&rate)));
            boxes::include(&mut place, &Vec::from_iter(corner.apex.iter().zip(chords).map(side)));
        }
        boxes::is_subset(&place, &corner.cleared).then_some(place)
    }

    /// Holds the end of `piece` from where it meets `wall`, through which it moves outward, if it does.
    fn since_wall(&mut self, piece: &Piece<I>, wall: Wall) -> Option<Vec<I>> {
        let mut last = piece.clone();
        for _ in 0..DEPTH {
            let rate = self.rate_through(wall, &last);
            if sign_of(&rate).is_none() {
                [_, last] = self.halve(&last)?;
                continue;
            }
            let (end, tube) = (&last.to.enclosure, &last.tube);
            let back = -self.overshoot(wall, end).intersect(&I::nonnegative()).hull(&I::zero());
            let back = back.over(&rate);
            let side = |(x, chord): (&I, &I)| x.plus(&chord.times(&back));
            let stretch: Vec<I> = end.iter().zip(&tube.chords).map(side).collect();
            return stretch[tube.parameter].is_subset(&tube.range).then_some(stretch);
        }
        None
    }

    /// Looks for a point beyond the wall between two that are on it, always in the half that may
    /// stick out furthest. To halve all of an arc that lies in the wall would never end.
    fn bulges(&mut self, piece: &Piece<I>, wall: Wall) -> bool {
        let (mut piece, mut overshoot) = (piece.clone(), self.most_overshoot(wall, piece));
        for _ in 0..DEPTH {
            let blur = |(j, x): (usize, &I)| x.plus(&boxes::ball(0.5 * self.resolution(j, x)));
            let end: Vec<I> = piece.to.enclosure.iter().enumerate().map(blur).collect();
            let noise = 16.0 * self.overshoot(wall, &end).width_f64();
            let halves = (overshoot > noise).then(|| self.halve(&piece));
            let Some([first, second]) = halves.flatten() else { break };
            if self.excludes(wall, &first.to.enclosure) {
                return true;
            }
            let [one, other] = [&first, &second].map(|half| self.most_overshoot(wall, half));
            (piece, overshoot) = if one >= other { (first, one) } else { (second, other) };
        }
        false
    }

    fn scan(
        &mut self,
        piece: &Piece<I>,
        scan: &mut Scan<I>,
        depth: u32,
    ) -> Option<(Point<I>, Exit<I>)> {
        let (wall, enclosure) = (scan.wall, piece.enclosure());
        let (ends_outside, rate) =
            (self.excludes(wall, &piece.to.enclosure), self.rate_through(wall, piece));
        let moves_outward = sign_of(&rate).map(|with_parameter| with_parameter == piece.rising);
        if ends_outside
            && moves_outward == Some(true)
            && let Some(crossing) = self.crossing(piece, wall, &rate)
        {
            let range = &piece.tube.range;
            let outside_until = if piece.rising { range.upper() } else { range.lower() };
            let enclosure = crossing.enclosure.clone();
            return Some((crossing, Exit { enclosure, outside_until }));
        }
        let mut is_on_wall = |x: &[I]| !self.admits(wall, x) && !self.excludes(wall, x);
        let hugs_wall =
            depth >= 2 && is_on_wall(&piece.from.enclosure) && is_on_wall(&piece.to.enclosure);
        if (ends_outside || moves_outward.is_none())
            && !self.admits_piece(wall, piece, &enclosure)
            && (!hugs_wall || self.bulges(piece, wall))
            && depth < DEPTH
            && scan.halvings < HALVINGS
            && let Some(halves) = self.halve(piece)
        {
            scan.halvings += 1;
            return halves.iter().find_map(|half| self.scan(half, scan, depth + 1));
        }
        if self.admits(wall, &piece.to.enclosure) {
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

    /// The root on the wall, of a piece that moves outward through it at this `rate`.
    fn crossing(&mut self, piece: &Piece<I>, wall: Wall, rate: &I) -> Option<Point<I>> {
        let crossing = match wall {
            Wall::Face(face) => self.on_face(piece, face)?,
            Wall::Edge { .. } => self.on_edge(piece, wall, rate)?,
        };
        crossing.enclosure[piece.tube.parameter].is_subset(&piece.tube.range).then_some(crossing)
    }

    fn on_face(&mut self, piece: &Piece<I>, face: Face) -> Option<Point<I>> {
        let (variable, bound) = (face.variable, face.bound(&self.domain));
        let (center, slope) = estimate::between([&piece.from, &piece.to], piece.tube.parameter);
        let shift = bound.minus(&center[variable]).over(&slope[variable]);
        let mut guess = estimate::shifted(&center, &slope, &shift);
        guess[variable] = bound;
        (!guess.iter().any(I::is_empty)).then(|| self.point_on(piece, guess, variable))?
    }

    /// The arc over the values of the parameter among which it meets the edge.
    fn on_edge(&mut self, piece: &Piece<I>, wall: Wall, rate: &I) -> Option<Point<I>> {
        let parameter = piece.tube.parameter;
        let (mut guess, _) = estimate::between([&piece.from, &piece.to], parameter);
        for _ in 0..ROUNDS {
            let point = self.point_on(piece, guess, parameter)?;
            let overshoot = self.overshoot(wall, &point.enclosure);
            guess = self.toward_edge(&point, wall, 1.0)?;
            let is_noise = overshoot.mag_f64() <= 4.0 * overshoot.width_f64();
            if is_noise || guess[parameter] == point.enclosure[parameter] {
                guess[parameter] = point.enclosure[parameter].minus(&overshoot.over(rate));
                return self.point_on(piece, guess, parameter);
            }
        }
        None
    }
}
