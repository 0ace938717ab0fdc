//! What is known about a curve once it has been followed.

use super::chain::{Chain, FIRST, LAST, Link, TipEnd};
use super::fold::{Folds, count_folds, round_the_loop};
use super::hopf::{HopfPoints, Verdict, hopf_points};
use crate::interval::{F64, Interval, boxes};
use crate::kernel::undecided::Undecided;

/// One step along a curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Step<I = F64> {
    enclosure: Vec<I>,
    point: Vec<I>,
    precision: u32,
    unstable: Option<u16>,
}

impl<I: Interval> Step<I> {
    /// A whole link.
    fn of(link: &Link<I>, outer: &[I]) -> Self {
        let verdict = if let [part] = &link.parts[..] { part.verdict } else { Verdict::UNKNOWN };
        Self::of_part(link, (verdict, &link.enclosure, &link.point), outer)
    }

    fn of_part(link: &Link<I>, (verdict, x, point): (Verdict, &[I], &[I]), outer: &[I]) -> Self {
        let mut enclosure = clipped(&clipped(x, &link.enclosure), outer);
        boxes::include(&mut enclosure, point);
        let (point, unstable) = (point.to_vec(), verdict.count());
        Self { enclosure, point, precision: link.precision, unstable }
    }

    /// A box that holds this piece of the curve, as far as it is in the search box. Other curves
    /// may pass through it too.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// A tight box around one point of the curve, at an end of this step.
    pub fn point(&self) -> &[I] {
        &self.point
    }

    /// The bits with which it was proved.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// As [`Root::unstable`](crate::Root::unstable), at every point of this piece of the curve. The
    /// last variable is the parameter.
    pub fn unstable(&self) -> Option<usize> {
        self.unstable.map(usize::from)
    }
}

impl<I> Link<I> {
    /// The verdict, the box and a point of each part. Without stability it is one part.
    fn verdicts(&self) -> impl Iterator<Item = (Verdict, &[I], &[I])> {
        let whole = (Verdict::UNKNOWN, &self.enclosure[..], &self.point[..]);
        let parts = self.parts.iter().map(|it| (it.verdict, &it.enclosure[..], &it.point[..]));
        parts.chain(self.parts.is_empty().then_some(whole))
    }
}

/// The part of `x` in the search box, if there is one.
fn clipped<I: Interval>(x: &[I], outer: &[I]) -> Vec<I> {
    let mut part = x.to_vec();
    if boxes::narrow(&mut part, outer) { part } else { x.to_vec() }
}

/// Why a curve ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndReason {
    /// It is proved to leave the search box, or to break an inequality.
    Boundary,
    /// It runs into an undecided box.
    Undecided,
    /// A limit was reached.
    Stopped,
}

/// An end of an open curve.
#[derive(Clone, Debug, PartialEq)]
pub struct End<I = F64> {
    enclosure: Vec<I>,
    reason: EndReason,
    undecided: Option<usize>,
}

impl<I: Interval> End<I> {
    /// Of a walk that was stopped before it had a start.
    pub(crate) fn unknown() -> Self {
        Self { enclosure: Vec::new(), reason: EndReason::Stopped, undecided: None }
    }

    /// A box around the point where the curve leaves, or else around the last one that was proved.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Why the curve ends here.
    pub fn reason(&self) -> EndReason {
        self.reason
    }

    /// Which of the result's undecided boxes the curve runs into, counted from 0.
    pub fn undecided(&self) -> Option<usize> {
        self.undecided
    }
}

/// One connected curve without a branch.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve<I = F64> {
    steps: Vec<Step<I>>,
    ends: Vec<End<I>>,
    folds: Vec<Vec<I>>,
    possible_folds: Vec<Vec<I>>,
    /// `None` unless its stability was asked for.
    hopf: Option<HopfPoints<I>>,
}

impl<I> Curve<I> {
    /// Of a trace that was stopped before it had a start.
    pub(crate) fn unknown() -> Self {
        let (steps, ends, folds, possible_folds) = Default::default();
        Self { steps, ends, folds, possible_folds, hopf: None }
    }

    /// In order. Together they hold all of the curve.
    pub fn steps(&self) -> &[Step<I>] {
        &self.steps
    }

    /// Whether it is proved to be a loop.
    pub fn is_closed(&self) -> bool {
        self.ends.is_empty() && !self.steps.is_empty()
    }

    /// The ends at the first and at the last step; none for a loop.
    pub fn ends(&self) -> &[End<I>] {
        &self.ends
    }

    /// In order, boxes that each hold exactly one turning point of the last variable.
    pub fn folds(&self) -> &[Vec<I>] {
        &self.folds
    }

    /// Boxes that hold every other turning point, if there is any.
    pub fn possible_folds(&self) -> &[Vec<I>] {
        &self.possible_folds
    }

    /// Whether its stability was asked for. If not, nothing is known of its Hopf points.
    pub fn has_stability(&self) -> bool {
        self.hopf.is_some()
    }

    /// In order, boxes that each hold exactly one point of this curve where a pair of eigenvalues
    /// crosses the imaginary axis.
    pub fn hopf(&self) -> &[Vec<I>] {
        self.hopf.as_ref().map_or(&[], |hopf| &hopf.proved)
    }

    /// Boxes that hold every other such point, if the curve [has stability](Self::has_stability).
    pub fn possible_hopf(&self) -> &[Vec<I>] {
        self.hopf.as_ref().map_or(&[], |hopf| &hopf.possible)
    }

    /// A few points near which no count of unstable directions could be proved.
    pub(crate) fn blurs(&self) -> &[Vec<I>] {
        self.hopf.as_ref().map_or(&[], |hopf| &hopf.blurs)
    }
}

impl<I: Interval> Chain<I> {
    /// The curve, with its steps clipped to `outer`. Each of its zones lies in one of `undecided`.
    pub(crate) fn curve(&self, outer: &[I], undecided: &[Undecided<I>]) -> Curve<I> {
        let mut turns: Vec<_> = self.links.iter().flat_map(|link| &link.turns).collect();
        let parts = || self.links.iter().flat_map(|it| it.verdicts().map(move |part| (it, part)));
        let mut steps: Vec<_> = parts().map(|(link, it)| Step::of_part(link, it, outer)).collect();
        let mut ends = Vec::new();
        if self.is_closed {
            round_the_loop(&mut turns);
        } else {
            ends.extend([FIRST, LAST].map(|side| self.end(side, outer, undecided)));
        }
        // A step that is no more than its exit joins its neighbour.
        for (end, link) in ends.iter().zip([self.links.front(), self.links.back()]) {
            steps.reverse();
            let is_stub =
                |it: &Link<I>| boxes::size(&it.enclosure) <= 16.0 * boxes::size(&it.point);
            if let (EndReason::Boundary, [.., before, last]) = (end.reason, &mut steps[..])
                && link.is_some_and(is_stub)
                && before.unstable == last.unstable
            {
                boxes::include(&mut before.enclosure, &last.enclosure);
                steps.pop();
            }
        }
        if steps.is_empty() {
            let point = self.tips[FIRST].point.enclosure.clone();
            let precision = I::PRECISION;
            steps.push(Step { enclosure: point.clone(), point, precision, unstable: None });
        }
        let Folds { mut proved, mut possible } = count_folds(turns);
        // A turn that is not proved to come before the end may belong to the curve outside.
        let is_at_an_end =
            |fold: &mut Vec<I>| ends.iter().any(|end| boxes::overlap(fold, &end.enclosure));
        possible.extend(proved.extract_if(.., is_at_an_end));
        let hopf = self.links.iter().any(|link| !link.parts.is_empty()).then(|| {
            let ends: Vec<&[I]> = ends.iter().map(End::enclosure).collect();
            hopf_points(parts().map(|(_, part)| part).collect(), &ends)
        });
        let curve = Curve { steps, ends, folds: proved, possible_folds: possible, hopf };
        if self.is_partial { Curve::unknown() } else { curve }
    }

    /// The newest step toward the last tip. The chain forgets the others.
    pub(crate) fn newest_step(&mut self, outer: &[I]) -> Option<Step<I>> {
        self.links.drain(..self.links.len().saturating_sub(1));
        self.is_partial = true;
        Some(Step::of(self.links.back()?, outer))
    }

    pub(crate) fn last_end(&self, outer: &[I]) -> End<I> {
        self.end(LAST, outer, &[])
    }

    fn end(&self, side: usize, outer: &[I], undecided: &[Undecided<I>]) -> End<I> {
        let point = &self.tips[side].point.enclosure;
        let holds = |part: &Undecided<I>| boxes::is_subset(point, part.enclosure());
        let (enclosure, reason, undecided) = match &self.tips[side].ending {
            Some(TipEnd::Exit(exit)) => (clipped(exit, outer), EndReason::Boundary, None),
            Some(TipEnd::Stuck(_)) => {
                (point.clone(), EndReason::Undecided, undecided.iter().position(holds))
            }
            None => (point.clone(), EndReason::Stopped, None),
        };
        End { enclosure, reason, undecided }
    }
}
