//! Boxes that could be neither proved nor excluded.

use std::collections::VecDeque;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::linear::BoxTree;
use crate::function::graph::NodeId;
use crate::guess::cut::gap;
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};

/// Why a box stayed undecided. It displays as a sentence that says what to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reason {
    /// The Jacobian is singular there, or nearly.
    Singular,
    /// Rounding errors or interval constants are as large as the equations' change over the box.
    Precision,
    /// An equation is undefined, jumps, or has an infinite derivative there.
    Irregular,
    /// The box or the equations go beyond the range of the number type.
    Overflow,
    /// Solutions seem to run right through it.
    Continuum,
    /// It holds a root of as many equations as there are unknowns, which is not proved to meet the others.
    Surplus,
    /// The number of its roots changes within the range of an interval constant.
    Tolerance,
}

impl Reason {
    pub(crate) const ALL: [Self; 7] = [
        Self::Singular,
        Self::Precision,
        Self::Irregular,
        Self::Overflow,
        Self::Continuum,
        Self::Surplus,
        Self::Tolerance,
    ];

    /// The fixed word that stands for it in a report.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Self::Singular => "singular",
            Self::Precision => "precision",
            Self::Irregular => "irregular",
            Self::Overflow => "overflow",
            Self::Continuum => "continuum",
            Self::Surplus => "surplus",
            Self::Tolerance => "tolerance",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Singular => {
                "the Jacobian is singular or nearly so: a multiple root, close roots or a near miss; \
                 a smaller tolerance or more precision settles all but the first"
            }
            Self::Precision => {
                "rounding errors or interval constants hide the sign of the equations; try more \
                 precision or narrower constants, unless it is a multiple root"
            }
            Self::Irregular => {
                "an equation is undefined, jumps or has an infinite derivative here; check this \
                 point by hand, or rewrite the equation without it"
            }
            Self::Overflow => "the numbers overflow here; bound the variables, or try more precision",
            Self::Continuum => "the solutions seem to form a curve or a surface here; try `cover`",
            Self::Surplus => {
                "a point here meets all the equations to within rounding errors, but there are more of \
                 them than unknowns; drop those that follow from the others"
            }
            Self::Tolerance => {
                "the number of roots here changes within the range of an interval constant; narrow it, \
                 or name it in `pave --parameters`"
            }
        })
    }
}

/// A box that may hold solutions.
#[derive(Clone, Debug, PartialEq)]
pub struct Undecided<I = F64> {
    enclosure: Vec<I>,
    reason: Reason,
    exists: bool,
    /// The interval constant that a [`Reason::Tolerance`] is of.
    blamed: Option<NodeId>,
}

impl<I> Undecided<I> {
    /// It claims nothing, so any box will do.
    pub(crate) fn new(enclosure: Vec<I>, reason: Reason) -> Self {
        Self { enclosure, reason, exists: false, blamed: None }
    }

    /// Given that it holds a solution if `exists`.
    pub(super) fn holding(self, exists: bool) -> Self {
        Self { exists, ..self }
    }

    pub(super) fn blame(&mut self, constant: NodeId) {
        (self.reason, self.blamed) = (Reason::Tolerance, Some(constant));
    }

    pub(crate) fn blamed(&self) -> Option<NodeId> {
        self.blamed
    }

    /// Whether it is proved to hold at least one solution.
    pub fn exists(&self) -> bool {
        self.exists
    }

    pub(crate) fn set_reason(&mut self, reason: Reason) {
        self.reason = reason;
    }

    /// The box.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Why nothing more is known.
    pub fn reason(&self) -> Reason {
        self.reason
    }
}

impl<I: Interval> Undecided<I> {
    /// For a box that holds a solution.
    pub(super) fn include_solution(&mut self, x: &[I]) {
        boxes::include(&mut self.enclosure, x);
        self.exists = true;
    }

    pub(super) fn converted<J: Interval>(&self) -> Undecided<J> {
        let Self { reason, exists, blamed, .. } = *self;
        Undecided { enclosure: outward_box(&self.enclosure), reason, exists, blamed }
    }

    pub(super) fn absorb(&mut self, x: &[I], reason: Reason) {
        boxes::include(&mut self.enclosure, x);
        self.reason = self.reason.max(reason);
    }
}

/// Joins boxes that are within `reach` of each other, or within their own size if they are small.
pub(crate) fn merge<I: Interval>(mut pieces: Vec<Undecided<I>>, reach: f64) -> Vec<Undecided<I>> {
    const SMALL: f64 = 1e-2;
    const LATEST: usize = 32;
    let in_order = |a: &Undecided<I>, b: &Undecided<I>| {
        boxes::compare(&a.enclosure, &b.enclosure).then(a.reason.cmp(&b.reason))
    };
    let reach_of = |piece: &Undecided<I>| boxes::size(&piece.enclosure).min(SMALL).max(reach);
    pieces.sort_by(in_order);
    // The latest few are scanned, since they still grow. The older are found through a tree.
    let (mut latest, mut older) = (VecDeque::<(Undecided<I>, f64)>::new(), Vec::new());
    let mut tree = BoxTree::default();
    for mut piece in pieces {
        let own = loop {
            let own = reach_of(&piece);
            let is_near = |(other, its): &(Undecided<I>, f64)| {
                gap(&piece.enclosure, &other.enclosure) <= own.max(*its)
            };
            let mut near = latest.iter().rposition(is_near).and_then(|place| latest.remove(place));
            if near.is_none() && !older.is_empty() {
                tree.any(&surroundings(&piece.enclosure, own), |place| {
                    near = Option::take_if(&mut older[place], |other| is_near(other));
                    near.is_some()
                });
            }
            let Some((other, _)) = near else { break own };
            piece.absorb(&other.enclosure, other.reason);
            (piece.exists, piece.blamed) =
                (piece.exists || other.exists, piece.blamed.or(other.blamed));
        };
        latest.push_back((piece, own));
        for (piece, own) in latest.drain(..latest.len().saturating_sub(LATEST)) {
            tree.push(&surroundings(&piece.enclosure, own));
            older.push(Some((piece, own)));
        }
    }
    let mut merged: Vec<_> = older.into_iter().flatten().chain(latest).map(|it| it.0).collect();
    merged.sort_by(in_order);
    merged
}

/// Holds every point whose [`gap`] from `x` is within a small `reach`.
fn surroundings<I: Interval>(x: &[I], reach: f64) -> Vec<I> {
    x.iter().map(|side| side.plus(&boxes::ball(2.0 * reach * side.mag_f64().max(1.0)))).collect()
}
