//! A curve in the making: steps in order, and a tip at each end.

use super::found::{Curve, End, Step};
use super::stepper::Stride;
use super::walk::{Halt, Link};
use crate::function::SearchBox;
use crate::interval::{Interval, boxes};
use crate::kernel::arc::{Doubts, Point, Turn, count_folds};
use crate::run::{Reason, Stop, Undecided};

/// An end of a chain.
#[derive(Clone, Debug)]
pub(super) struct Tip<I> {
    /// Travelled away from the chain.
    pub(super) point: Point<I>,
    /// `None` until it has been followed.
    pub(super) halt: Option<Halt<I>>,
    /// What a walk that goes on from here starts with.
    pub(super) stride: Option<Stride>,
    pub(super) doubts: Doubts<I>,
}

impl<I> Tip<I> {
    pub(super) fn new(point: Point<I>) -> Self {
        Self { point, halt: None, stride: None, doubts: Vec::new() }
    }

    /// Whether the curve goes on here, so that another walk could arrive.
    pub(super) fn is_loose(&self) -> bool {
        !matches!(self.halt, Some(Halt::Exit(_) | Halt::Met(_)))
    }
}

/// It grows at the second tip only, and is reversed to grow at the other.
#[derive(Clone, Debug)]
pub(super) struct Chain<I> {
    pub(super) links: Vec<Link<I>>,
    pub(super) tips: [Tip<I>; 2],
    pub(super) is_closed: bool,
}

impl<I: Interval> Chain<I> {
    pub(super) fn new(start: Point<I>) -> Self {
        let tips = [start.clone().reversed(), start].map(Tip::new);
        Self { links: Vec::new(), tips, is_closed: false }
    }

    pub(super) fn reverse(&mut self) {
        self.links.reverse();
        self.tips.reverse();
        for link in &mut self.links {
            link.is_reversed = !link.is_reversed;
            link.turns.reverse();
            link.turns.iter_mut().for_each(Turn::reverse);
        }
    }

    /// Goes on along `other`, whose `tip` its second tip has met.
    pub(super) fn append(&mut self, mut other: Self, tip: usize) {
        if tip == 1 {
            other.reverse();
        }
        self.links.append(&mut other.links);
        [_, self.tips[1]] = other.tips;
    }

    pub(super) fn zones(&self) -> impl Iterator<Item = &Undecided<I>> {
        self.tips.iter().filter_map(|tip| match &tip.halt {
            Some(Halt::Stuck(zone)) if !self.is_closed => Some(zone),
            _ => None,
        })
    }

    /// A curve that leaves the box both ways at once may never be inside it, so it is undecided.
    pub(super) fn graze(&self) -> Option<Undecided<I>> {
        let [Some(Halt::Exit(first)), Some(Halt::Exit(last))] =
            self.tips.each_ref().map(|tip| &tip.halt)
        else {
            return None;
        };
        let (mut enclosure, last) = (first.enclosure.clone(), &last.enclosure);
        let is_at_exit = |x: &[I]| boxes::overlap(x, &first.enclosure) || boxes::overlap(x, last);
        (boxes::overlap(&enclosure, last) && self.links.iter().all(|link| is_at_exit(&link.point)))
            .then_some(())?;
        self.links.iter().for_each(|link| boxes::include(&mut enclosure, &link.enclosure));
        Some(Undecided { enclosure, reason: Reason::Precision })
    }

    pub(super) fn stop(&self) -> Option<Stop> {
        self.tips.iter().find_map(|tip| match tip.halt {
            Some(Halt::Stopped(stop)) if !self.is_closed => Some(stop),
            _ => None,
        })
    }

    /// The finished curve. Each of its zones lies in one of `undecided`.
    pub(super) fn finish(mut self, domain: &SearchBox<I>, undecided: &[Undecided<I>]) -> Curve<I> {
        let turns = self.links.iter().flat_map(|link| &link.turns).collect();
        let [mut folds, mut possible_folds] = count_folds(turns, self.is_closed);
        let mut ends = Vec::new();
        for _ in 0..if self.is_closed { 0 } else { 2 } {
            self.reverse();
            ends.push(self.last_end(domain, undecided));
        }
        // A turn that is not proved to come before the end may belong to the curve outside.
        let is_at_an_end =
            |fold: &mut Vec<I>| ends.iter().any(|end| boxes::overlap(fold, &end.enclosure));
        possible_folds.extend(folds.extract_if(.., is_at_an_end));
        if self.links.is_empty() {
            let point = self.tips[0].point.enclosure.clone();
            self.links.push(Link::new(point.clone(), point, Vec::new()));
        }
        let steps = self.links.into_iter().map(|link| Step::new(link, domain)).collect();
        Curve { steps, ends, folds, possible_folds }
    }

    /// The end at the second tip. A last step that is no more than that end joins the one before.
    fn last_end(&mut self, domain: &SearchBox<I>, undecided: &[Undecided<I>]) -> End<I> {
        let Tip { point, halt, .. } = &self.tips[1];
        if let (Some(Halt::Exit(_)), [.., before, last]) = (halt, &mut self.links[..])
            && boxes::size(&last.enclosure) <= 16.0 * boxes::size(&last.point)
        {
            boxes::include(&mut before.enclosure, &last.enclosure);
            self.links.pop();
        }
        End::new(point, halt.as_ref(), domain, undecided)
    }
}
