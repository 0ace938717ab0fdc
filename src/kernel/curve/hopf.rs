//! The Hopf points of a curve, from the verdicts on its parts.
//!
//! **Theorem.** Take a stretch on each part of which only one pair of eigenvalues may be on the
//! imaginary axis, with a real part that strictly grows. Each point where it is on the axis is then a
//! crossing, and adds two unstable directions. So the stretch has half as many Hopf points as the counts
//! on its two sides differ by. Likewise if the real parts fall.

use serde::{Deserialize, Serialize};

use super::saved;
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};
use crate::kernel::linear::BoxTree;

/// What is proved of the eigenvalues at every point of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Verdict {
    /// So many are right of the imaginary axis, and none is on it.
    Unstable(u16),
    /// Only one pair may be on the axis. Its real part strictly grows on the way, or strictly falls.
    Crossing { gains: bool },
    /// If it `is_real`, no two are on the axis at once. If it `is_level`, even its ends had no count.
    Open { is_real: bool, is_level: bool },
}

impl Verdict {
    pub(super) const UNKNOWN: Self = Self::Open { is_real: false, is_level: false };

    pub(super) fn count(self) -> Option<u16> {
        if let Self::Unstable(count) = self { Some(count) } else { None }
    }
}

/// A part of a step.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Part<I> {
    pub(super) verdict: Verdict,
    #[serde(with = "saved::sides")]
    pub(super) enclosure: Vec<I>,
    /// Encloses the root at one of its ends.
    #[serde(with = "saved::sides")]
    pub(super) point: Vec<I>,
}

impl<I: Interval> Part<I> {
    pub(super) fn converted<J: Interval>(&self) -> Part<J> {
        let (enclosure, point) = (outward_box(&self.enclosure), outward_box(&self.point));
        Part { verdict: self.verdict, enclosure, point }
    }

    pub(super) fn reverse(&mut self) {
        if let Verdict::Crossing { gains } = &mut self.verdict {
            *gains = !*gains;
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct HopfPoints<I> {
    /// Each holds exactly one.
    pub(super) proved: Vec<Vec<I>>,
    /// They hold all the others.
    pub(super) possible: Vec<Vec<I>>,
    /// A point amid each of the first few stretches on which no point had a count.
    pub(super) blurs: Vec<Vec<I>>,
}

/// From the verdicts and boxes of a whole curve in order, and its `ends`, of which a loop has none.
pub(super) fn hopf_points<I: Interval>(
    mut parts: Vec<(Verdict, &[I], &[I])>,
    ends: &[&[I]],
) -> HopfPoints<I> {
    // A loop is read from a part with a count round to the same part.
    let start = parts.iter().position(|part| part.0.count().is_some());
    if let Some(start) = start.filter(|_| ends.is_empty()) {
        parts.rotate_left(start);
        parts.push(parts[0]);
    }
    let (mut proved, mut possible, mut blurs) = (Vec::new(), Vec::new(), Vec::new());
    let (mut before, mut rest) = (None::<u16>, &parts[..]);
    while !rest.is_empty() {
        let length = rest.iter().take_while(|part| part.0.count().is_none()).count();
        let (stretch, after) = (&rest[..length], rest.get(length).and_then(|it| it.0.count()));
        let may_hold = |verdict| !matches!(verdict, Verdict::Open { is_real: true, .. });
        let mut suspects = stretch.iter().filter(|part| may_hold(part.0));
        if let Some(&(verdict, enclosure, _)) = suspects.next() {
            let mut hull = enclosure.to_vec();
            suspects.for_each(|part| boxes::include(&mut hull, part.1));
            let is_monotone = matches!(verdict, Verdict::Crossing { .. })
                && stretch.iter().all(|part| part.0 == verdict);
            match before.zip(after).filter(|_| is_monotone).map(|(a, b)| a.abs_diff(b)) {
                Some(0) => {}
                Some(2) => proved.push(hull),
                _ => possible.push(hull),
            }
        }
        let is_level = |verdict| matches!(verdict, Verdict::Open { is_level: true, .. });
        let level: Vec<_> = stretch.iter().filter(|part| is_level(part.0)).collect();
        blurs
            .extend(level.get(level.len() / 2).filter(|_| blurs.len() < 4).map(|it| it.2.to_vec()));
        (before, rest) = (after, rest.get(length + 1..).unwrap_or_default());
    }
    // One at an end may lie outside, and a wide box may hold that of another part of the curve too.
    let all: Vec<&[I]> =
        proved.iter().chain(&possible).map(|x| &x[..]).chain(ends.to_vec()).collect();
    let mut tree = BoxTree::default();
    all.iter().for_each(|x| tree.push(x));
    let is_shared = |own: usize| {
        tree.any(all[own], |other| other != own && boxes::overlap(all[other], all[own]))
    };
    let mut shared = (0..proved.len()).map(is_shared).collect::<Vec<_>>().into_iter();
    possible.extend(proved.extract_if(.., |_| shared.next() == Some(true)));
    HopfPoints { proved, possible, blurs }
}
