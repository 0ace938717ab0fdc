//! A box around part of a curve that holds no other root: the inflated box of Kearfott and Kim (2004).
//!
//! **Theorem.** Let a box hold an arc for every value of the parameter in its side, and let the
//! Jacobian over it be regular without that column. Two roots with the same parameter would differ
//! by a `d` with `J·d = 0`, so every root in the box is on the arc.
//!
//! Only such boxes may be taken out of a search, and only if that part of the arc is listed. So a
//! sleeve reaches past the end of a piece only while the arc is proved to be on the next piece, or
//! outside the search box.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::exit::Exit;
use super::{Corner, Piece, Prover, estimate, saved, with_margin};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{Interval, boxes};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Sleeve<I> {
    #[serde(deserialize_with = "saved::place")]
    parameter: usize,
    /// Holds the arc.
    #[serde(with = "saved::sides")]
    reduced: Vec<I>,
    /// Holds no root off the arc.
    #[serde(with = "saved::sides")]
    inflated: Vec<I>,
}

impl<I: Interval> Sleeve<I> {
    /// The box that the proof of a corner clears, once that is listed.
    pub(super) fn of_corner(corner: &Corner<I>) -> Self {
        let (reduced, inflated) = (corner.enclosure.clone(), corner.cleared.clone());
        Self { parameter: corner.from.parameter, reduced, inflated }
    }

    pub(super) fn inflated(&self) -> &[I] {
        &self.inflated
    }

    /// The reduced and the inflated side of each variable but the parameter.
    pub(crate) fn cross_section(&self) -> impl Iterator<Item = (&I, &I)> {
        let sides = self.reduced.iter().zip(&self.inflated).enumerate();
        sides.filter(|&(j, _)| j != self.parameter).map(|(_, sides)| sides)
    }

    /// The composite of two sleeves whose ranges of the same parameter overlap. Each of its points
    /// lies in one of them.
    pub(crate) fn composite(&self, other: &Self) -> Option<Self> {
        let parameter = self.parameter;
        let (own, its) = (&self.inflated[parameter], &other.inflated[parameter]);
        (parameter == other.parameter && own.overlaps(its)).then_some(())?;
        let mut both = self.clone();
        boxes::include(&mut both.reduced, &other.reduced);
        boxes::narrow(&mut both.inflated, &other.inflated).then_some(())?;
        both.inflated[parameter] = own.hull(its);
        Some(both)
    }

    /// In another number type.
    pub(super) fn converted<J: Interval>(&self) -> Sleeve<J> {
        let inflated = self.inflated.iter().map(inward).collect();
        Sleeve { parameter: self.parameter, reduced: outward_box(&self.reduced), inflated }
    }
}

/// A piece of a known curve, or a part of one.
pub(crate) struct Stretch<I> {
    piece: Arc<Piece<I>>,
    /// The values of the parameter that its sleeves may span.
    reach: I,
}

impl<I: Interval> Stretch<I> {
    /// `neighbours` are the far points of the pieces before and after `piece`.
    ///
    /// Past an end the arc runs along the next piece, and can get beyond it only through its far point.
    pub(super) fn new(piece: Arc<Piece<I>>, neighbours: [Option<&[I]>; 2]) -> Self {
        let tube = &piece.tube;
        let mut ends = [(&piece.from, neighbours[0]), (&piece.to, neighbours[1])];
        if !piece.rising {
            ends.reverse();
        }
        // The values from an end `outward` over which the arc is proved to miss the far point.
        let beyond = |place: usize, outward: f64| {
            let (own, far) = (&ends[place].0.enclosure[tube.parameter], ends[place].1?);
            let margins = (0..8).map(|k| outward * tube.range.width_f64() / 16f64.powi(k));
            let stretch = |margin| own.hull(&own.plus(&I::from_f64(margin))).intersect(&tube.range);
            margins.map(stretch).find(|beyond| tube.misses(far, beyond))
        };
        let lo = beyond(0, -1.0).map_or(ends[0].0.enclosure[tube.parameter].hi(), |it| it.lo());
        let hi = beyond(1, 1.0).map_or(ends[1].0.enclosure[tube.parameter].lo(), |it| it.hi());
        Self { reach: I::new(lo, hi), piece }
    }

    pub(crate) fn piece(&self) -> &Piece<I> {
        &self.piece
    }

    /// The values of the parameter that its own sleeve spans.
    fn range(&self) -> I {
        with_margin(&self.piece.range()).intersect(&self.reach).intersect(&self.piece.tube.range)
    }

    /// The sleeve that needs no proof of its own, if the tube is a box.
    pub(crate) fn own_sleeve(&self) -> Option<Sleeve<I>> {
        let (tube, range) = (&self.piece.tube, self.range());
        let is_box = (0..tube.slope.len()).all(|j| j == tube.parameter || tube.slope[j].is_zero());
        (is_box && !range.is_empty() && !tube.unique.iter().any(I::is_empty)).then_some(())?;
        let side = |(center, unique): (&I, &I)| {
            I::new(center.plus(&unique.lower()).hi(), center.plus(&unique.upper()).lo())
        };
        let mut inflated: Vec<I> = tube.center.iter().zip(&tube.unique).map(side).collect();
        inflated[tube.parameter] = range.clone();
        Some(Sleeve { parameter: tube.parameter, reduced: tube.enclosure(&range), inflated })
    }
}

impl<I: Interval> Prover<'_, I> {
    /// Proves a sleeve around `stretch`. `margins` guesses how far to inflate each side of the
    /// reduced box.
    pub(crate) fn sleeve(
        &mut self,
        stretch: &Stretch<I>,
        margins: &dyn Fn(&[I]) -> Vec<f64>,
    ) -> Option<Sleeve<I>> {
        self.count_attempt();
        let (tube, parameter) = (&stretch.piece.tube, stretch.piece.tube.parameter);
        let range = stretch.range();
        let reduced = (!range.is_empty()).then(|| tube.enclosure(&range))?;
        let margins = margins(&reduced);
        let mut inflated: Vec<I> =
            reduced.iter().zip(&margins).map(|(x, &margin)| x.plus(&boxes::ball(margin))).collect();
        inflated[parameter] = range;
        (self.combined.or(&mut self.function).jacobian(&inflated, &mut self.matrix)
            && self.bound_jacobian(parameter)
            && self.section.is_regular(&margins))
        .then_some(Sleeve { parameter, reduced, inflated })
    }

    pub(crate) fn halve_stretch(&mut self, stretch: &Stretch<I>) -> Option<[Stretch<I>; 2]> {
        let half = |piece| Stretch { piece: Arc::new(piece), reach: stretch.reach.clone() };
        Some(self.halve(&stretch.piece)?.map(half))
    }

    /// A piece that ends at `exit`, made a little longer where its arc is outside the search box.
    pub(super) fn past_exit(&mut self, piece: &Piece<I>, exit: &Exit<I>) -> Option<Piece<I>> {
        let (parameter, slope) = (piece.tube.parameter, piece.to.slope(piece.tube.parameter));
        let (end, center) = (&piece.to.enclosure[parameter], piece.to.center());
        let (room, most) =
            (exit.outside_until.minus(end).mid_f64(), piece.tube.range.width_f64() / 16.0);
        let shift = I::from_f64((0.5 * room).max(-most).min(most));
        let guess = estimate::shifted(&center, &slope, &shift);
        let point = self.point_on(piece, guess, parameter)?;
        point.enclosure[parameter]
            .is_subset(&end.hull(&exit.outside_until))
            .then(|| self.part(piece, [&piece.from, &point]))
    }
}
