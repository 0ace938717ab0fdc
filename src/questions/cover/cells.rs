//! The answer of `cover`.

use std::sync::Arc;

use crate::interval::F64;
use crate::run::{Stats, Status, Stop, Undecided};

/// A box that may hold solutions. With interval constants, each claim holds for all their values.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell<I = F64> {
    pub(super) enclosure: Vec<I>,
    pub(super) claim: Claim,
    pub(super) has_small_residual: bool,
}

/// What is proved about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    Nothing,
    SomeSolution,
    AllSolutions,
}

impl<I> Cell<I> {
    /// The box. It is no wider than the resolution, unless it is inner or has a small residual.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Whether it is proved to hold a solution that lies in the search box.
    pub fn is_proved(&self) -> bool {
        self.claim != Claim::Nothing
    }

    /// Whether each of its points is proved to be a solution, which takes a system of inequalities
    /// alone.
    pub fn is_inner(&self) -> bool {
        self.claim == Claim::AllSolutions
    }

    /// Whether it is wider than the resolution, and was kept because of
    /// [`CoverOptions::residual`](super::CoverOptions::residual).
    pub fn has_small_residual(&self) -> bool {
        self.has_small_residual
    }
}

/// Every solution in the search box lies in one of the boxes, an undecided box or a pending box.
#[derive(Clone, Debug)]
pub struct Cover<I = F64> {
    /// Shared with reports, since there may be millions.
    pub(crate) cells: Arc<Vec<Cell<I>>>,
    pub(super) undecided: Vec<Undecided<I>>,
    pub(super) pending: Vec<Vec<I>>,
    pub(super) stop: Option<Stop>,
    pub(super) stats: Stats,
}

impl<I> Cover<I> {
    /// Whether all of the search box was excluded or brought to the resolution.
    pub fn status(&self) -> Status {
        Status::new(!self.pending.is_empty(), !self.undecided.is_empty())
    }

    /// The boxes, in rising order of their bounds; none if they were streamed. They may overlap.
    pub fn boxes(&self) -> &[Cell<I>] {
        &self.cells
    }

    /// The parts where the number type cannot resolve the widths asked for.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.undecided
    }

    /// The boxes that a stopped search did not reach or did not hand over.
    pub fn pending(&self) -> &[Vec<I>] {
        &self.pending
    }

    /// Why the search stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}
