//! A curve in the making: steps in order, and a tip at each end.
//!
//! **Claim.** The links hold all of the curve between the two tips, and none of it twice. A chain
//! takes only a piece that starts at a tip, and cuts it off at the first exit or known tip on it. By
//! the theorem on [pieces](super::piece), it is a loop exactly if that is its own other tip. It takes a
//! [corner](super::corner) only if no tip or exit is near it.

use std::collections::VecDeque;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::components::Company;
use super::exit::Doubt;
use super::fold::Turn;
use super::hopf::Part;
use super::piece::Meeting;
use super::{Corner, Piece, Point, Prover, saved};
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};
use crate::kernel::undecided::{Reason, Undecided};

/// The places of the tips.
pub(super) const FIRST: usize = 0;
pub(super) const LAST: usize = 1;
/// A piece with more tips on it than this is refused.
const MOST_CUTS: u32 = 8;

/// A proved step.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Link<I> {
    #[serde(with = "saved::sides")]
    pub(super) enclosure: Vec<I>,
    /// Encloses the root at which the step ended.
    #[serde(with = "saved::sides")]
    pub(super) point: Vec<I>,
    /// In the order of the chain.
    pub(super) turns: Vec<Turn<I>>,
    /// In the order of the chain, and none unless its stability was asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) parts: Vec<Part<I>>,
    pub(super) precision: u32,
    /// Kept among other curves only. At an exit it reaches a little outside the box.
    pub(super) piece: Option<Arc<Piece<I>>>,
    /// A corner has no piece.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_corner: bool,
    /// Whether the step was taken toward the first tip.
    pub(super) is_reversed: bool,
    /// Whether it has all the sleeves that it will get.
    pub(super) has_sleeves: bool,
}

/// An undecided box that can be saved, as around a place where a curve could not be followed.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Zone<I> {
    #[serde(with = "saved::sides")]
    pub(super) enclosure: Vec<I>,
    pub(super) reason: Reason,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) enum TipEnd<I> {
    /// The curve leaves the search box in this box.
    Exit(#[serde(with = "saved::sides")] Vec<I>),
    Stuck(Zone<I>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Tip<I> {
    /// Travelled away from the chain.
    pub(super) point: Point<I>,
    /// `None` while it is to be followed.
    pub(super) ending: Option<TipEnd<I>>,
    doubts: Vec<Doubt<I>>,
    /// Whether the point was proved at a lower precision.
    #[serde(default)]
    is_rough: bool,
}

/// It grows at its *front*: the last tip until that has ended, and then the first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Chain<I> {
    pub(super) links: VecDeque<Link<I>>,
    pub(super) tips: [Tip<I>; 2],
    pub(super) is_closed: bool,
    /// Whether older links are left out, so that it is no curve by itself.
    #[serde(default)]
    pub(super) is_partial: bool,
}

/// What came of a piece that was offered to a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advance {
    /// It is a new step, and the same tip goes on.
    Moved,
    /// It is a new step, which leaves the box or meets a tip.
    Ended,
    /// It is refused, since it may not advance, or may pass a tip.
    Unclear,
    /// It is refused, since it may come in where a curve left. One that passes a face by about the
    /// rounding errors may be proved to leave from one side and not from the other.
    NearExit,
}

/// A chain that takes steps, alone or among other curves. A call that is halted changes no claim.
pub(crate) trait Growing<I: Interval> {
    fn chain(&self) -> Option<&Chain<I>>;

    /// Proves the tips from a lower precision again, in tighter boxes.
    fn sharpen(&mut self, prover: &mut Prover<I>);

    /// Offers a piece from the front. Halvings to settle its folds are taken out of `allowance`.
    fn advance(&mut self, prover: &mut Prover<I>, piece: Piece<I>, allowance: &mut u32) -> Advance;

    /// Offers a corner from the front.
    fn turn_corner(&mut self, prover: &mut Prover<I>, corner: &Corner<I>) -> Advance;

    /// Ends the front undecided, in a box that is widened to hold it.
    fn give_up(&mut self, enclosure: Vec<I>, reason: Reason);
}

impl<I: Interval> Growing<I> for Chain<I> {
    fn chain(&self) -> Option<&Self> {
        Some(self)
    }

    fn sharpen(&mut self, prover: &mut Prover<I>) {
        for tip in self.tips.iter_mut().filter(|tip| tip.is_rough && tip.ending.is_none()) {
            if let Some(point) = prover.sharpened(&tip.point) {
                tip.point = point;
            }
            tip.is_rough = false;
        }
    }

    fn advance(&mut self, prover: &mut Prover<I>, piece: Piece<I>, allowance: &mut u32) -> Advance {
        self.advance_among(prover, piece, allowance, None)
    }

    fn turn_corner(&mut self, prover: &mut Prover<I>, corner: &Corner<I>) -> Advance {
        let starts_here = |&side: &usize| self.tips[side].point == corner.from;
        let Some(side) = self.front_side().filter(starts_here) else { return Advance::Unclear };
        let other = &self.tips[1 - side].point.enclosure;
        if !self.links.is_empty() && boxes::overlap(other, &corner.enclosure) {
            return Advance::Unclear;
        }
        let mut doubts = self.tips[side].doubts.clone();
        let ending = prover.exit_at(corner, &mut doubts).map(TipEnd::Exit);
        let advance = if ending.is_some() { Advance::Ended } else { Advance::Moved };
        let link = Link {
            enclosure: corner.enclosure.clone(),
            point: corner.to.enclosure.clone(),
            turns: corner.turns.clone(),
            parts: corner.parts.clone(),
            precision: I::PRECISION,
            piece: None,
            is_corner: true,
            is_reversed: false,
            has_sleeves: true,
        };
        self.extend(side, link, Tip { point: corner.to.clone(), ending, doubts, is_rough: false });
        advance
    }

    fn give_up(&mut self, mut enclosure: Vec<I>, reason: Reason) {
        let Some(side) = self.front_side() else { return };
        boxes::include(&mut enclosure, &self.tips[side].point.enclosure);
        self.tips[side].ending = Some(TipEnd::Stuck(Zone { enclosure, reason }));
    }
}

impl<I: Interval> Chain<I> {
    pub(crate) fn new(start: Point<I>) -> Self {
        let tip = |point| Tip { point, ending: None, doubts: Vec::new(), is_rough: false };
        let tips = [start.clone().reversed(), start].map(tip);
        Self { links: VecDeque::new(), tips, is_closed: false, is_partial: false }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(crate) fn variables(&self) -> usize {
        self.tips[FIRST].point.enclosure.len()
    }

    pub(crate) fn steps(&self) -> usize {
        self.links.len()
    }

    /// Where the next step starts; `None` once both tips have ended.
    pub(crate) fn front(&self) -> Option<&Point<I>> {
        Some(&self.tips[self.front_side()?].point)
    }

    /// The box of the step that led to the front; `None` at the start.
    pub(crate) fn step_to_front(&self) -> Option<&[I]> {
        Some(&self.link_to(self.front_side()?)?.enclosure)
    }

    pub(super) fn front_side(&self) -> Option<usize> {
        [LAST, FIRST].into_iter().find(|&side| !self.is_closed && self.tips[side].ending.is_none())
    }

    fn outermost(&self, side: usize) -> Option<&Link<I>> {
        if side == LAST { self.links.back() } else { self.links.front() }
    }

    fn link_to(&self, side: usize) -> Option<&Link<I>> {
        self.outermost(side).filter(|link| link.is_reversed == (side == FIRST))
    }

    /// Whether the curve goes on at this tip, so that another walk could arrive.
    pub(super) fn is_loose(&self, side: usize) -> bool {
        !self.is_closed && !matches!(self.tips[side].ending, Some(TipEnd::Exit(_)))
    }

    /// As [`Growing::advance`]. The company learns which of its tips was met.
    pub(super) fn advance_among(
        &mut self,
        prover: &mut Prover<I>,
        mut piece: Piece<I>,
        allowance: &mut u32,
        mut company: Option<&mut Company<I>>,
    ) -> Advance {
        let starts_here = |&side: &usize| self.tips[side].point == piece.from && piece.advances();
        let Some(side) = self.front_side().filter(starts_here) else { return Advance::Unclear };
        let (tip, other) = (&self.tips[side], &self.tips[1 - side].point);
        let mut targets = company.as_ref().map_or_else(Vec::new, |company| company.tips.clone());
        let strangers = targets.len();
        targets.extend((self.is_loose(1 - side) && !self.links.is_empty()).then_some(other));

        // A piece that is cut may be a little longer, so every target is asked again.
        let (mut met, mut cuts) = (None, 0..MOST_CUTS);
        'cut: loop {
            let vicinity = piece.vicinity();
            company.iter_mut().for_each(|company| company.note(&vicinity));
            for (number, target) in targets.iter().enumerate() {
                if met == Some(number) || !boxes::overlap(&target.enclosure, &vicinity) {
                    continue;
                }
                match prover.meeting(&piece, target) {
                    Meeting::Misses => {}
                    Meeting::Reaches(cut) if cuts.next().is_some() => {
                        (piece, met) = (*cut, Some(number));
                        continue 'cut;
                    }
                    _ => return Advance::Unclear,
                }
            }
            break;
        }

        let mut doubts = tip.doubts.clone();
        let Ok(exit) = prover.cut_at_exit(&mut piece, &mut doubts) else { return Advance::Unclear };
        let (mut enclosure, range) = (piece.enclosure(), piece.range());
        let is_on_piece = |exit: &[I]| {
            // A walk that starts on a face, away from the end that it has there, passes nothing.
            let is_behind =
                self.link_to(side).is_none() && boxes::overlap(exit, &piece.from.enclosure);
            !is_behind && boxes::overlap(exit, &enclosure) && !piece.tube.misses(exit, &range)
        };
        if exit.is_none()
            && ((!self.is_loose(1 - side) && is_on_piece(&other.enclosure))
                || company.as_ref().is_some_and(|it| it.exits.any(&enclosure, |x| is_on_piece(x))))
        {
            return Advance::NearExit;
        }

        let tight = exit.as_ref().map(|_| prover.part(&piece, [&piece.from, &piece.to]));
        let turns = prover.turns(tight.as_ref().unwrap_or(&piece), allowance);
        let parts = prover.stability(tight.as_ref().unwrap_or(&piece));
        enclosure = tight.map_or(enclosure, |tight| tight.enclosure());
        let point = piece.to.clone();
        let piece = company.is_some().then(|| {
            Arc::new(exit.as_ref().and_then(|exit| prover.past_exit(&piece, exit)).unwrap_or(piece))
        });
        let link = Link {
            enclosure,
            point: point.enclosure.clone(),
            turns,
            parts,
            precision: I::PRECISION,
            piece,
            is_corner: false,
            is_reversed: false,
            has_sleeves: false,
        };
        let (met, has_ended) = (met.filter(|_| exit.is_none()), met.is_some() || exit.is_some());
        let ending = exit.map(|exit| TipEnd::Exit(exit.enclosure));
        self.extend(side, link, Tip { point, ending, doubts, is_rough: false });
        self.is_closed = met == Some(strangers);
        company.into_iter().for_each(|company| company.met = met.filter(|&it| it < strangers));
        if has_ended { Advance::Ended } else { Advance::Moved }
    }

    fn extend(&mut self, side: usize, mut link: Link<I>, tip: Tip<I>) {
        if side == LAST {
            self.links.push_back(link);
        } else {
            link.reverse();
            self.links.push_front(link);
        }
        self.tips[side] = tip;
    }

    /// Goes on along `other`, whose tip at `its_side` this chain's tip at `side` has met.
    pub(super) fn join(&mut self, side: usize, mut other: Self, its_side: usize) {
        if its_side == side {
            other.links.make_contiguous().reverse();
            other.links.iter_mut().for_each(Link::reverse);
            other.tips.reverse();
        }
        self.take_over(side, other);
    }

    /// Adds the links of `rest` beyond the tip at `side`, and takes its tip there.
    fn take_over(&mut self, side: usize, mut rest: Self) {
        if side == FIRST {
            std::mem::swap(&mut self.links, &mut rest.links);
        }
        self.links.append(&mut rest.links);
        std::mem::swap(&mut self.tips[side], &mut rest.tips[side]);
        self.is_closed = rest.is_closed;
    }

    /// The undecided boxes of its ends.
    pub(super) fn zones(&self) -> Vec<Zone<I>> {
        let stuck = self.tips.iter().filter_map(|tip| match &tip.ending {
            Some(TipEnd::Stuck(zone)) if !self.is_closed => Some(zone.clone()),
            _ => None,
        });
        stuck.chain(self.graze()).collect()
    }

    pub(crate) fn undecided(&self) -> Vec<Undecided<I>> {
        self.zones().into_iter().map(Zone::undecided).collect()
    }

    /// A curve that leaves the box both ways at once may never be inside it, so it is undecided.
    pub(super) fn graze(&self) -> Option<Zone<I>> {
        let [Some(TipEnd::Exit(first)), Some(TipEnd::Exit(last))] =
            self.tips.each_ref().map(|tip| &tip.ending)
        else {
            return None;
        };
        let is_at_exit = |link: &Link<I>| {
            !link.has_sleeves && [first, last].iter().any(|x| boxes::overlap(&link.point, x))
        };
        (boxes::overlap(first, last) && self.links.iter().all(is_at_exit)).then_some(())?;
        let mut enclosure = self.hull();
        boxes::include(&mut enclosure, first);
        Some(Zone { enclosure, reason: Reason::Precision })
    }

    /// A box that holds all its steps.
    pub(super) fn hull(&self) -> Vec<I> {
        let mut hull = self.tips[FIRST].point.enclosure.clone();
        self.links.iter().for_each(|link| boxes::include(&mut hull, &link.enclosure));
        hull
    }

    /// In another number type, with its stuck tips to be followed again. Each box is rounded
    /// outward, which keeps its claim.
    pub(crate) fn reopened<J: Interval>(&self) -> Chain<J> {
        self.converted(self.links.iter())
    }

    fn converted<'a, J: Interval>(&self, links: impl Iterator<Item = &'a Link<I>>) -> Chain<J> {
        let tip = |tip: &Tip<I>| Tip {
            point: tip.point.converted(),
            ending: match &tip.ending {
                Some(TipEnd::Exit(x)) => Some(TipEnd::Exit(outward_box(x))),
                _ => None,
            },
            doubts: tip.doubts.iter().map(Doubt::converted).collect(),
            is_rough: J::PRECISION > I::PRECISION,
        };
        let (links, tips) = (links.map(Link::converted).collect(), self.tips.each_ref().map(tip));
        Chain { links, tips, is_closed: self.is_closed, is_partial: self.is_partial }
    }

    /// Lets `follow` grow the front in another number type. If it gets stuck, the front stays open.
    pub(crate) fn continue_in<J: Interval, R>(
        &mut self,
        follow: impl FnOnce(&mut Chain<J>) -> R,
    ) -> Option<R> {
        let side = self.front_side()?;
        // One link stands for all those so far.
        let mut rest = self.converted::<J>(self.outermost(side).into_iter());
        if side == FIRST && self.is_loose(LAST) {
            rest.give_up(rest.tips[LAST].point.enclosure.clone(), Reason::Precision);
        }
        let old = rest.links.len();
        rest.is_partial = true;
        let outcome = follow(&mut rest);
        if rest.links.len() > old {
            let new = if side == LAST { old..rest.links.len() } else { 0..rest.links.len() - old };
            self.take_over(side, rest.converted(rest.links.range(new)));
        }
        Some(outcome)
    }
}

impl<I: Interval> Link<I> {
    fn reverse(&mut self) {
        self.is_reversed = !self.is_reversed;
        self.turns.reverse();
        self.turns.iter_mut().for_each(Turn::reverse);
        self.parts.reverse();
        self.parts.iter_mut().for_each(Part::reverse);
    }

    fn converted<J: Interval>(&self) -> Link<J> {
        Link {
            enclosure: outward_box(&self.enclosure),
            point: outward_box(&self.point),
            turns: self.turns.iter().map(Turn::converted).collect(),
            parts: self.parts.iter().map(Part::converted).collect(),
            precision: self.precision,
            piece: self.piece.as_ref().map(|piece| piece.converted().into()),
            is_corner: self.is_corner,
            is_reversed: self.is_reversed,
            has_sleeves: self.has_sleeves,
        }
    }
}

impl<I: Interval> Zone<I> {
    pub(crate) fn of(part: &Undecided<I>) -> Self {
        Self { enclosure: part.enclosure().to_vec(), reason: part.reason() }
    }

    pub(crate) fn undecided(self) -> Undecided<I> {
        Undecided::new(self.enclosure, self.reason)
    }
}
