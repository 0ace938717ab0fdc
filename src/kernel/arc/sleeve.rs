//! A box around part of a curve that holds no other root: the inflated box of Kearfott and Kim (2004).
//!
//! **Theorem.** Let a box hold an arc for every value of the parameter in its side, and let the
//! Jacobian over it be regular without that column. Two roots with the same parameter would differ
//! by a `d` with `J·d = 0`, so every root in the box is on the arc.
//!
//! Only such boxes may be taken out of a search, and only if that part of the arc is listed. So a
//! sleeve reaches past the end of a piece only while the arc is proved to be on the next piece, or
//! outside the search box.

use super::{Exit, Piece, Prover, with_margin};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{Interval, boxes};

#[derive(Clone, Debug)]
pub(crate) struct Sleeve<I> {
    pub(crate) parameter: usize,
    /// Holds the arc.
    pub(crate) reduced: Vec<I>,
    /// Holds no root off the arc.
    pub(crate) inflated: Vec<I>,
}

impl<I: Interval> Sleeve<I> {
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
    pub(crate) fn converted<J: Interval>(&self) -> Sleeve<J> {
        let inflated = self.inflated.iter().map(inward).collect();
        Sleeve { parameter: self.parameter, reduced: outward_box(&self.reduced), inflated }
    }
}

impl<I: Interval> Piece<I> {
    /// The values of the parameter that sleeves may span. `neighbours` are the far points of the
    /// pieces before `from` and after `to`.
    ///
    /// Past an end the arc runs along the next piece, and can get beyond it only through its far point.
    pub(crate) fn reach(&self, neighbours: [Option<&[I]>; 2]) -> I {
        let parameter = self.tube.parameter;
        let end = |point: &[I], is_upper: bool, far: Option<&[I]>| {
            let (own, mut margin) = (&point[parameter], self.tube.range.width_f64());
            let outward = if is_upper { I::one() } else { -I::one() };
            for _ in 0..if far.is_some() { 8 } else { 0 } {
                let beyond = own
                    .hull(&own.plus(&outward.times(&I::from_f64(margin))))
                    .intersect(&self.tube.range);
                if far.is_some_and(|far| self.tube.misses(far, &beyond)) {
                    return if is_upper { beyond.hi() } else { beyond.lo() };
                }
                margin /= 16.0;
            }
            if is_upper { own.lo() } else { own.hi() }
        };
        let from = end(&self.from.enclosure, !self.rising, neighbours[0]);
        let to = end(&self.to.enclosure, self.rising, neighbours[1]);
        if self.rising { I::new(from, to) } else { I::new(to, from) }
    }

    /// The sleeve that needs no proof of its own, if the tube is a box.
    pub(crate) fn own_sleeve(&self, reach: &I) -> Option<Sleeve<I>> {
        let tube = &self.tube;
        let range = with_margin(&self.range()).intersect(reach).intersect(&tube.range);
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
    /// Proves a sleeve around `piece`, within `reach`. `margins` guesses how far to inflate each side
    /// of the reduced box.
    pub(crate) fn sleeve(
        &mut self,
        piece: &Piece<I>,
        reach: &I,
        margins: &dyn Fn(&[I]) -> Vec<f64>,
    ) -> Option<Sleeve<I>> {
        self.attempts += 1;
        let (tube, parameter) = (&piece.tube, piece.tube.parameter);
        let range = with_margin(&piece.range()).intersect(reach).intersect(&tube.range);
        let reduced = (!range.is_empty()).then(|| tube.enclosure(&range))?;
        let margins = margins(&reduced);
        let mut inflated: Vec<I> =
            reduced.iter().zip(&margins).map(|(x, &margin)| x.plus(&boxes::ball(margin))).collect();
        inflated[parameter] = range;
        (self.function.jacobian(&inflated, &mut self.matrix)
            && self.bound_jacobian(parameter)
            && self.section.is_regular(&margins))
        .then_some(Sleeve { parameter, reduced, inflated })
    }

    /// A piece that ends at `exit`, made a little longer where its arc is outside the search box.
    pub(crate) fn past_exit(&mut self, piece: &Piece<I>, exit: &Exit<I>) -> Option<Piece<I>> {
        let (parameter, slope) = (piece.tube.parameter, piece.to.slope(piece.tube.parameter));
        let (end, center) = (&piece.to.enclosure[parameter], piece.to.center());
        let (room, most) =
            (exit.outside_until.minus(end).mid_f64(), piece.tube.range.width_f64() / 16.0);
        let shift = I::from_f64((0.5 * room).max(-most).min(most));
        let guess =
            center.iter().zip(&slope).map(|(c, v)| c.plus(&v.times(&shift)).mid()).collect();
        let point = self.point_on(piece, guess, parameter)?;
        point.enclosure[parameter]
            .is_subset(&end.hull(&exit.outside_until))
            .then(|| self.part(piece, [&piece.from, &point]))
    }
}
