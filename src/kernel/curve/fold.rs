//! The turning points of the last variable, `λ`, along a curve.
//!
//! **Theorem.** Take a stretch of smooth pieces on each of which the second derivative of `λ`, by
//! that piece's parameter, is positive. Wherever `λ' = 0`, `λ` has a strict minimum, whatever the
//! parameter. Two would have a maximum between them, so there is at most one such point. It exists,
//! and is a fold, exactly if `λ` falls before the stretch and rises after it. Likewise for maxima.

use serde::{Deserialize, Serialize};

use super::exit::{DEPTH, HALVINGS};
use super::{Piece, Prover, Tube, estimate, saved, sign_of};
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};
use crate::kernel::linear::BoxTree;

/// Possible folds with no proved one between them are listed as one if they are within their widths
/// of each other, or within this share of a magnitude up to 1.
const NEAR: f64 = 1e-5;

/// What `λ` does on the next part of a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) enum Turn<I> {
    /// It is proved to rise, or to fall.
    Steady { rising: bool },
    /// Every point where it might turn lies in the box. `convex` is the sign of its second derivative.
    Critical {
        #[serde(with = "saved::sides")]
        enclosure: Vec<I>,
        convex: Option<bool>,
    },
}

impl<I: Interval> Turn<I> {
    pub(super) fn converted<J: Interval>(&self) -> Turn<J> {
        match self {
            &Self::Steady { rising } => Turn::Steady { rising },
            Self::Critical { enclosure, convex } => {
                Turn::Critical { enclosure: outward_box(enclosure), convex: *convex }
            }
        }
    }

    pub(super) fn reverse(&mut self) {
        if let Self::Steady { rising } = self {
            *rising = !*rising;
        }
    }
}

impl<I: Interval> Prover<'_, I> {
    /// What `λ` does along `piece`, in order. Halvings are taken out of `allowance`, unless they
    /// prove some stretch convex or concave.
    pub(super) fn turns(&mut self, piece: &Piece<I>, allowance: &mut u32) -> Vec<Turn<I>> {
        let (mut turns, granted) = (Vec::new(), HALVINGS.min(*allowance));
        let mut halvings = granted;
        self.follow(piece, 0, &mut halvings, &mut turns);
        if !turns.iter().any(|turn| matches!(turn, Turn::Critical { convex: Some(_), .. })) {
            *allowance -= granted - halvings;
        }
        turns.dedup();
        turns
    }

    fn follow(
        &mut self,
        piece: &Piece<I>,
        depth: u32,
        halvings: &mut u32,
        turns: &mut Vec<Turn<I>>,
    ) {
        let last = piece.tube.center.len() - 1;
        let steady = |rises: Option<bool>| rises.map(|rising| Turn::Steady { rising });
        let (before, after) = (piece.from.rises(last), piece.to.rises(last));
        let convex = sign_of(&piece.tube.second_derivative);
        // A monotone slope with the same sign at both ends has it throughout.
        let throughout = before.filter(|_| convex.is_some() && before == after);
        if let Some(turn) = steady(piece.rises(last).or(throughout)) {
            return turns.push(turn);
        }
        let is_level = depth >= 2 && before.is_none() && after.is_none();
        // Halves of a piece that is hardly larger than its points are no easier to decide.
        let is_noise = || {
            depth >= 2 && boxes::size(&piece.enclosure()) <= 4.0 * boxes::size(&piece.to.enclosure)
        };
        if convex.is_none()
            && !is_level
            && !is_noise()
            && depth < DEPTH
            && *halvings > 0
            && let Some(halves) = self.halve(piece)
        {
            *halvings -= 1;
            return halves.iter().for_each(|half| self.follow(half, depth + 1, halvings, turns));
        }
        let enclosure =
            if convex.is_some() { self.stationary_point(piece) } else { piece.enclosure() };
        turns.extend(steady(before));
        turns.push(Turn::Critical { enclosure, convex });
        turns.extend(steady(after));
    }

    /// Narrows a piece to where `λ' = 0`, by interval Newton steps on `λ'`.
    fn stationary_point(&mut self, piece: &Piece<I>) -> Vec<I> {
        let (parameter, last) = (piece.tube.parameter, piece.tube.center.len() - 1);
        let (mut range, mut second, mut enclosure) =
            (piece.range(), piece.tube.second_derivative.clone(), piece.enclosure());
        let (mut center, mut slope) = estimate::between([&piece.from, &piece.to], parameter);
        for _ in 0..DEPTH {
            let shift = range.mid().minus(&center[parameter]);
            center = estimate::shifted(&center, &slope, &shift);
            center[parameter] = range.mid();
            let Some(point) = self.point_on(piece, center, parameter) else { break };
            (center, slope) = (point.center(), point.slope(parameter));
            // It holds a root of the piece, so it holds the same arc.
            let tube = Tube::line(parameter, range.clone(), center.clone(), slope.clone())
                .and_then(|line| self.parallelotope(line, &[&point.enclosure]))
                .map(|(tube, _)| tube)
                .filter(|tube| tube.holds(&point.enclosure));
            let tube = tube.as_ref().unwrap_or(&piece.tube);
            second = second.intersect(&tube.second_derivative);
            let rate = point.tangent[last].over(&point.tangent[parameter]);
            let next = (point.enclosure[parameter].clone() - rate.over(&second)).intersect(&range);
            // With nothing left there is no such point, and any box holds all of them.
            let mut narrowed =
                if next.is_empty() { point.enclosure } else { tube.enclosure(&next) };
            if boxes::narrow(&mut narrowed, &enclosure) {
                enclosure = narrowed;
            }
            if next.is_empty() || next.width_f64() >= 0.75 * range.width_f64() {
                break;
            }
            range = next;
        }
        enclosure
    }
}

pub(super) struct Folds<I> {
    /// Each holds exactly one fold.
    pub(super) proved: Vec<Vec<I>>,
    /// They hold all the others.
    pub(super) possible: Vec<Vec<I>>,
}

/// A loop is read from a steady place round to the same place.
pub(super) fn round_the_loop<I>(turns: &mut Vec<&Turn<I>>) {
    if let Some(start) = turns.iter().position(|turn| matches!(turn, Turn::Steady { .. })) {
        turns.rotate_left(start);
        turns.push(turns[0]);
    }
}

/// From the turns of a whole curve, in order.
pub(super) fn count_folds<I: Interval>(turns: Vec<&Turn<I>>) -> Folds<I> {
    // Each possible fold comes with the number of proved ones before it.
    let (mut folds, mut possible) = (Vec::new(), Vec::<(Vec<I>, usize)>::new());
    let (mut before, mut stretch) = (None, None::<(Vec<I>, Option<bool>)>);
    for turn in turns {
        match (turn, &mut stretch) {
            (Turn::Critical { enclosure, convex }, None) => {
                stretch = Some((enclosure.clone(), *convex))
            }
            (Turn::Critical { enclosure, convex }, Some((hull, all))) => {
                boxes::include(hull, enclosure);
                *all = all.filter(|_| all == convex);
            }
            (&Turn::Steady { rising }, _) => {
                match (stretch.take(), before) {
                    (Some((hull, Some(_))), Some(before)) if before != rising => folds.push(hull),
                    (None, _) | (Some((_, Some(_))), Some(_)) => {}
                    (Some((hull, _)), _) => possible.push((hull, folds.len())),
                }
                before = Some(rising);
            }
        }
    }
    possible.extend(stretch.map(|(hull, _)| (hull, folds.len())));
    possible.dedup_by(|(next, folds_before), (kept, earlier)| {
        let is_near = |(next, kept): (&I, &I)| {
            let reach =
                2.0 * (next.width_f64() + kept.width_f64()) + NEAR * next.mag_f64().min(1.0);
            next.plus(&boxes::ball(reach)).overlaps(kept)
        };
        let is_joined = boxes::overlap(next, kept)
            || (folds_before == earlier && next.iter().zip(&*kept).all(is_near));
        if is_joined {
            boxes::include(kept, next);
        }
        is_joined
    });
    let mut possible: Vec<Vec<I>> = possible.into_iter().map(|(hull, _)| hull).collect();
    // Another part of the curve may turn inside a wide box, as with interval constants.
    let (all, mut tree) = (folds.iter().chain(&possible).collect::<Vec<_>>(), BoxTree::default());
    all.iter().for_each(|x| tree.push(x));
    let is_shared = |own: usize| {
        tree.any(all[own], |other| other != own && boxes::overlap(all[other], all[own]))
    };
    let shared: Vec<bool> = (0..folds.len()).map(is_shared).collect();
    let mut shared = shared.into_iter();
    possible.extend(folds.extract_if(.., |_| shared.next() == Some(true)));
    Folds { proved: folds, possible }
}
